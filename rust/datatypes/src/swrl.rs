//! The [SWRL built-ins](https://www.w3.org/submissions/SWRL/#8) for comparison, arithmetic and
//! strings. As in XPath, a decimal beside a float is promoted to one, and a float to a double.

use crate::number::Number;
use crate::value::{OWL, Value};
use finowl_budget::Undecided;
use finowl_ontology::{DataRange, Facet, Vocabulary};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use std::cmp::Ordering;

const NAMESPACE: &str = "http://www.w3.org/2003/11/swrlb#";
/// Rules that feed on their own results stop at values of this size.
const MAX_BITS: u64 = 16_000;
const MAX_TEXT: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// The orders in which it holds, and whether it holds between unrelated values.
    Comparison(&'static [Ordering], bool),
    Arithmetic,
    Text,
    TextTest,
}

/// Each built-in, with the fewest and the most arguments that it takes.
const OPERATORS: [(&str, Kind, usize, usize); 27] = [
    ("equal", Kind::Comparison(&[Ordering::Equal], false), 2, 2),
    ("notEqual", Kind::Comparison(&[Ordering::Less, Ordering::Greater], true), 2, 2),
    ("lessThan", Kind::Comparison(&[Ordering::Less], false), 2, 2),
    ("lessThanOrEqual", Kind::Comparison(&[Ordering::Less, Ordering::Equal], false), 2, 2),
    ("greaterThan", Kind::Comparison(&[Ordering::Greater], false), 2, 2),
    ("greaterThanOrEqual", Kind::Comparison(&[Ordering::Greater, Ordering::Equal], false), 2, 2),
    ("add", Kind::Arithmetic, 2, usize::MAX),
    ("multiply", Kind::Arithmetic, 2, usize::MAX),
    ("subtract", Kind::Arithmetic, 3, 3),
    ("divide", Kind::Arithmetic, 3, 3),
    ("integerDivide", Kind::Arithmetic, 3, 3),
    ("mod", Kind::Arithmetic, 3, 3),
    ("pow", Kind::Arithmetic, 3, 3),
    ("unaryPlus", Kind::Arithmetic, 2, 2),
    ("unaryMinus", Kind::Arithmetic, 2, 2),
    ("abs", Kind::Arithmetic, 2, 2),
    ("ceiling", Kind::Arithmetic, 2, 2),
    ("floor", Kind::Arithmetic, 2, 2),
    ("round", Kind::Arithmetic, 2, 2),
    ("stringConcat", Kind::Text, 1, usize::MAX),
    ("stringLength", Kind::Text, 2, 2),
    ("upperCase", Kind::Text, 2, 2),
    ("lowerCase", Kind::Text, 2, 2),
    ("stringEqualIgnoreCase", Kind::TextTest, 2, 2),
    ("contains", Kind::TextTest, 2, 2),
    ("startsWith", Kind::TextTest, 2, 2),
    ("endsWith", Kind::TextTest, 2, 2),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    name: &'static str,
    kind: Kind,
}

fn as_double(value: &Value) -> Option<f64> {
    match value {
        Value::Number(number) => number.ratio().to_f64(),
        Value::Float(bits) => Some(f32::from_bits(*bits).into()),
        Value::Double(bits) => Some(f64::from_bits(*bits)),
        _ => None,
    }
}

/// Makes a value of the widest floating-point type among these, if there is one.
fn floating(values: &[Value]) -> Option<fn(f64) -> Value> {
    if values.iter().any(|value| matches!(value, Value::Double(_))) {
        Some(Value::double)
    } else if values.iter().any(|value| matches!(value, Value::Float(_))) {
        Some(|number| Value::float(number as f32))
    } else {
        None
    }
}

fn order(pair: &[Value]) -> Option<Ordering> {
    match (&pair[0], &pair[1], floating(pair)) {
        (a, b, Some(make)) => make(as_double(a)?).compare(&make(as_double(b)?)),
        (Value::String(a), Value::String(b), _) => Some(a.cmp(b)),
        (Value::Boolean(a), Value::Boolean(b), _) => Some(a.cmp(b)),
        (a, b, _) => a.compare(b).or((a == b).then_some(Ordering::Equal)),
    }
}

impl Operator {
    pub fn new(iri: &str, arguments: usize) -> Result<Self, Undecided> {
        let name = iri.strip_prefix(NAMESPACE).unwrap_or("");
        let known = OPERATORS.iter().find(|o| o.0 == name && (o.2..=o.3).contains(&arguments));
        known.map(|&(name, kind, ..)| Self { name, kind }).ok_or_else(|| {
            let call = format!("<{iri}> with {arguments} arguments");
            Undecided::Incomplete(format!("the built-in {call} is not supported"))
        })
    }

    /// Whether the other arguments give the first one its value.
    pub fn is_function(self) -> bool {
        matches!(self.kind, Kind::Arithmetic | Kind::Text) || self.name == "equal"
    }

    /// For a comparison with a number, date or duration: the values of its other argument for which
    /// it holds.
    pub fn as_range(
        self,
        constant: &Value,
        is_first: bool,
        names: &mut Vocabulary,
    ) -> Option<DataRange> {
        let Kind::Comparison(orders, unrelated) = self.kind else { return None };
        let limits = match constant {
            Value::Number(_) => {
                let double = as_double(constant)?;
                vec![constant.clone(), Value::float(double as f32), Value::double(double)]
            }
            Value::Moment(_) | Value::Duration(_) => vec![constant.clone()],
            _ => return None,
        };
        let orders = if unrelated { &[Ordering::Equal] } else { orders };
        let [less, level, greater] = [Ordering::Less, Ordering::Equal, Ordering::Greater]
            .map(|order| orders.contains(&if is_first { order.reverse() } else { order }));
        let low = if level { Facet::MinInclusive } else { Facet::MinExclusive };
        let high = if level { Facet::MaxInclusive } else { Facet::MaxExclusive };
        let restrictions = limits.iter().map(|limit| {
            let literal = limit.intern(names)?;
            let base = match limit {
                Value::Number(_) => names.datatypes.intern(&format!("{OWL}real")),
                _ => names.literals.parts(literal).datatype,
            };
            let facets = [(!less).then_some((low, literal)), (!greater).then_some((high, literal))];
            Some(DataRange::Restriction(base, facets.into_iter().flatten().collect()))
        });
        let range = DataRange::UnionOf(restrictions.collect::<Option<_>>()?);
        Some(if unrelated { DataRange::ComplementOf(range.into()) } else { range })
    }

    fn refuse(self, what: &str) -> Undecided {
        Undecided::Incomplete(format!("the built-in swrlb:{} meets {what}", self.name))
    }

    fn known(self, values: &[Value]) -> Result<(), Undecided> {
        let unknown = values.iter().any(|v| matches!(v, Value::Opaque(_) | Value::Irrational(_)));
        if unknown { Err(self.refuse("a value of which too little is known")) } else { Ok(()) }
    }

    pub fn holds(self, arguments: &[Value]) -> Result<bool, Undecided> {
        self.known(arguments)?;
        Ok(match self.kind {
            Kind::Comparison(orders, unrelated) => {
                order(arguments).map_or(unrelated, |order| orders.contains(&order))
            }
            Kind::TextTest => {
                (arguments[0].text().zip(arguments[1].text())).is_some_and(|(a, b)| {
                    match self.name {
                        "contains" => a.contains(b),
                        "startsWith" => a.starts_with(b),
                        "endsWith" => a.ends_with(b),
                        _ => a.to_lowercase() == b.to_lowercase(),
                    }
                })
            }
            Kind::Arithmetic | Kind::Text => self.result(&arguments[1..])?.is_some_and(|result| {
                result == arguments[0]
                    || order(&[result, arguments[0].clone()]) == Some(Ordering::Equal)
            }),
        })
    }

    /// The first argument of a function, given the others. None where the function is not defined.
    pub fn result(self, operands: &[Value]) -> Result<Option<Value>, Undecided> {
        self.known(operands)?;
        let result = match (self.kind, floating(operands)) {
            (Kind::Text, _) => self.on_text(operands),
            (Kind::Arithmetic, Some(make)) => self.on_floats(operands, make),
            (Kind::Arithmetic, None) => self.on_numbers(operands)?,
            _ => operands.first().cloned(),
        };
        let too_large = match &result {
            Some(Value::Number(n)) => {
                n.ratio().numer().bits() + n.ratio().denom().bits() > MAX_BITS
            }
            Some(Value::String(text)) => text.len() > MAX_TEXT,
            _ => false,
        };
        if too_large { Err(self.refuse("a result that is too large")) } else { Ok(result) }
    }

    fn on_text(self, operands: &[Value]) -> Option<Value> {
        let text = match self.name {
            "stringLength" => {
                return Some(Value::Number((operands[0].text()?.chars().count() as i64).into()));
            }
            "upperCase" => operands[0].text()?.to_uppercase(),
            "lowerCase" => operands[0].text()?.to_lowercase(),
            _ => operands.iter().map(|v| Some(v.written()?.lexical)).collect::<Option<String>>()?,
        };
        Some(Value::String(text.into()))
    }

    fn on_floats(self, operands: &[Value], make: fn(f64) -> Value) -> Option<Value> {
        let promoted = operands.iter().map(|value| as_double(&make(as_double(value)?)));
        let all: Vec<f64> = promoted.collect::<Option<_>>()?;
        let (a, b) = (all[0], all[all.len() - 1]);
        Some(make(match self.name {
            "add" => all.iter().sum(),
            "multiply" => all.iter().product(),
            "subtract" => a - b,
            "divide" => a / b,
            "integerDivide" => {
                return Some(Value::Number(BigRational::from_float((a / b).trunc())?.into()));
            }
            "mod" => a % b,
            "pow" => a.powf(b),
            "unaryMinus" => -a,
            "abs" => a.abs(),
            "ceiling" => a.ceil(),
            "floor" => a.floor(),
            "round" => (a + 0.5).floor(),
            _ => a,
        }))
    }

    fn on_numbers(self, operands: &[Value]) -> Result<Option<Value>, Undecided> {
        let ratios = operands.iter().map(|value| match value {
            Value::Number(number) => Some(number.ratio()),
            _ => None,
        });
        let Some(all) = ratios.collect::<Option<Vec<_>>>() else {
            let temporal =
                operands.iter().any(|v| matches!(v, Value::Moment(_) | Value::Duration(_)));
            return if temporal { Err(self.refuse("a date or a duration")) } else { Ok(None) };
        };
        let (a, b) = (&all[0], &all[all.len() - 1]);
        let result = match self.name {
            "add" => all.iter().sum(),
            "multiply" => all.iter().product(),
            "subtract" => a - b,
            "divide" | "integerDivide" | "mod" if b.is_zero() => return Ok(None),
            "divide" => a / b,
            "integerDivide" => (a / b).trunc(),
            "mod" => a - (a / b).trunc() * b,
            "pow" if a.is_zero() && b.is_negative() => return Ok(None),
            "pow" if !b.is_integer() => return Ok(self.on_floats(operands, Value::double)),
            "pow" => {
                let bits = a.numer().bits() + a.denom().bits();
                let fits = |power: &i32| u64::from(power.unsigned_abs()) * bits <= 2 * MAX_BITS;
                let power = b.to_integer().to_i32().filter(fits);
                a.pow(power.ok_or_else(|| self.refuse("a result that is too large"))?)
            }
            "unaryMinus" => -a,
            "abs" => a.abs(),
            "ceiling" => a.ceil(),
            "floor" => a.floor(),
            "round" => (a + BigRational::new(1.into(), 2.into())).floor(),
            _ => a.clone(),
        };
        Ok(Some(Value::Number(Number::from(result))))
    }
}
