//! The [SWRL built-ins](https://www.w3.org/submissions/SWRL/#8), but for those on lists. Each means
//! what the XPath function behind it means, and is false of arguments of the wrong type.

mod arithmetic;
mod parts;
mod temporal;
mod text;

use crate::solver::open_reading;
use crate::value::{OWL, Value};
use arithmetic::{as_double, floating};
use finowl_model::budget::Undecided;
use finowl_model::limits::datatypes::{MAX_BITS, MAX_TEXT};
use finowl_model::ontology::{DataRange, Facet, Vocabulary};
use std::cmp::Ordering::{self, Equal, Greater, Less};

const NAMESPACE: &str = "http://www.w3.org/2003/11/swrlb#";
const TOO_LARGE: Refusal = "a result that is too large";
const MANY: usize = usize::MAX;

/// What a built-in has met and cannot evaluate.
type Refusal = &'static str;
/// The value of a function, or None where it is not defined.
type Computed = Result<Option<Value>, Refusal>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// The orders in which it holds, and whether it holds between unrelated values.
    Comparison(&'static [Ordering], bool),
    Arithmetic,
    Negation,
    Text,
    TextTest,
    Tokens,
    /// The first argument is made of the others.
    Parts,
    Temporal(temporal::Signature),
}

/// The built-ins that [`temporal`] does not list, with the fewest and the most arguments.
const OPERATORS: &[(&[&str], Kind, usize, usize)] = &[
    (&["equal"], Kind::Comparison(&[Equal], false), 2, 2),
    (&["notEqual"], Kind::Comparison(&[Less, Greater], true), 2, 2),
    (&["lessThan"], Kind::Comparison(&[Less], false), 2, 2),
    (&["lessThanOrEqual"], Kind::Comparison(&[Less, Equal], false), 2, 2),
    (&["greaterThan"], Kind::Comparison(&[Greater], false), 2, 2),
    (&["greaterThanOrEqual"], Kind::Comparison(&[Greater, Equal], false), 2, 2),
    (&["add", "multiply"], Kind::Arithmetic, 2, MANY),
    (&["subtract", "divide", "integerDivide", "mod", "pow"], Kind::Arithmetic, 3, 3),
    (&["unaryPlus", "unaryMinus", "abs", "ceiling", "floor", "round"], Kind::Arithmetic, 2, 2),
    (&["roundHalfToEven"], Kind::Arithmetic, 2, 3),
    (&["sin", "cos", "tan"], Kind::Arithmetic, 2, 2),
    (&["booleanNot"], Kind::Negation, 2, 2),
    (&["stringConcat"], Kind::Text, 1, MANY),
    (&["stringLength", "upperCase", "lowerCase", "normalizeSpace"], Kind::Text, 2, 2),
    (&["substringBefore", "substringAfter", "resolveURI"], Kind::Text, 3, 3),
    (&["substring"], Kind::Text, 3, 4),
    (&["translate"], Kind::Text, 4, 4),
    (&["replace"], Kind::Text, 4, 5),
    (&["stringEqualIgnoreCase", "contains", "containsIgnoreCase"], Kind::TextTest, 2, 2),
    (&["startsWith", "endsWith"], Kind::TextTest, 2, 2),
    (&["matches"], Kind::TextTest, 2, 3),
    (&["tokenize"], Kind::Tokens, 3, 4),
    (&["yearMonthDuration"], Kind::Parts, 3, 3),
    (&["dayTimeDuration"], Kind::Parts, 5, 5),
    (&["date", "time"], Kind::Parts, 4, 5),
    (&["dateTime"], Kind::Parts, 7, 8),
    (&["anyURI"], Kind::Parts, 7, 7),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    name: &'static str,
    kind: Kind,
}

/// As in XPath, a decimal beside a float is promoted to one, and a float to a double.
fn order(pair: &[Value]) -> Option<Ordering> {
    match (&pair[0], &pair[1], floating(pair)) {
        (a, b, Some(make)) => make(as_double(a)?).compare(&make(as_double(b)?)),
        (Value::String(a), Value::String(b), _) => Some(a.cmp(b)),
        (Value::Boolean(a), Value::Boolean(b), _) => Some(a.cmp(b)),
        (a, b, _) => a.compare(b).or((a == b).then_some(Ordering::Equal)),
    }
}

fn is_level(a: &Value, b: &Value) -> bool {
    a == b || order(&[a.clone(), b.clone()]) == Some(Equal)
}

impl Operator {
    pub fn new(iri: &str, arguments: usize) -> Result<Self, Undecided> {
        let wanted = iri.strip_prefix(NAMESPACE).unwrap_or("");
        let fitting = OPERATORS.iter().filter(|row| (row.2..=row.3).contains(&arguments));
        let mut all = fitting.flat_map(|row| row.0.iter().map(|&name| Self { name, kind: row.1 }));
        let temporal = || {
            let (name, signature) = temporal::signature(wanted, arguments)?;
            Some(Self { name, kind: Kind::Temporal(signature) })
        };
        all.find(|operator| operator.name == wanted).or_else(temporal).ok_or_else(|| {
            let call = format!("<{iri}> with {arguments} arguments");
            Undecided::Incomplete(format!("the built-in {call} is not supported"))
        })
    }

    /// The cost of [`Self::solutions`], if these arguments are enough for it: 1, or the highest if
    /// it should wait for all else that could bind them, as a duration has many sets of parts.
    pub fn cost(self, is_bound: &[bool]) -> Option<usize> {
        let has_operands = !is_bound[1..].contains(&false);
        match self.kind {
            Kind::Parts if !has_operands && self.name.ends_with("Duration") => {
                is_bound[0].then_some(usize::MAX)
            }
            Kind::Parts | Kind::Negation | Kind::Comparison([Equal], _) => {
                (has_operands || is_bound[0]).then_some(1)
            }
            Kind::Comparison(..) | Kind::TextTest => None,
            _ => has_operands.then_some(1),
        }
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
        let orders = if unrelated { &[Equal] } else { orders };
        let [less, level, greater] = [Less, Equal, Greater]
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

    fn refuse(self, what: Refusal) -> Undecided {
        Undecided::Incomplete(format!("the built-in swrlb:{} meets {what}", self.name))
    }

    fn known(self, values: &[Value]) -> Result<(), Undecided> {
        values.iter().try_for_each(|value| match value {
            Value::Opaque(parts) => Err(open_reading(&parts.1)),
            Value::Irrational(_) => Err(self.refuse("a value of which too little is known")),
            _ => Ok(()),
        })
    }

    pub fn holds(self, arguments: &[Value]) -> Result<bool, Undecided> {
        if let [Value::Opaque(a), Value::Opaque(b)] = arguments
            && a.1 == b.1
            && matches!(self.name, "equal" | "notEqual")
        {
            return Ok((a == b) == (self.name == "equal"));
        }
        self.known(arguments)?;
        let (first, operands) = (&arguments[0], &arguments[1..]);
        Ok(match self.kind {
            Kind::Comparison(orders, unrelated) => {
                order(arguments).map_or(unrelated, |order| orders.contains(&order))
            }
            Kind::TextTest => text::test(self.name, arguments).map_err(|why| self.refuse(why))?,
            Kind::Parts => {
                parts::fit(self.name, first, operands).map_err(|why| self.refuse(why))?
            }
            _ => self.results(operands)?.iter().any(|result| is_level(result, first)),
        })
    }

    /// Full lists of arguments that keep the given ones, among which are those of which it
    /// [holds](Self::holds). The given ones must have a [cost](Self::cost).
    pub fn solutions(self, given: &[Option<&Value>]) -> Result<Vec<Vec<Value>>, Undecided> {
        let operands: Vec<Value> = given.iter().flatten().copied().cloned().collect();
        if operands.len() == given.len() {
            return Ok(vec![operands]);
        }
        let Some(first) = given[0] else {
            let results = self.results(&operands)?.into_iter();
            return Ok(results.map(|result| [&[result], &operands[..]].concat()).collect());
        };
        let whole = std::slice::from_ref(first);
        let rest = match self.kind {
            Kind::Parts => self.known(whole).map(|()| parts::split(self.name, first))?,
            // The others that bind their last argument are symmetric.
            _ => Some(self.results(whole)?).filter(|results| !results.is_empty()),
        };
        let all = rest.map(|rest| {
            let pairs = given.iter().zip(whole.iter().chain(&rest));
            pairs.map(|(given, found)| given.unwrap_or(found).clone()).collect()
        });
        Ok(all.into_iter().collect())
    }

    /// The first argument, given the others. Only `tokenize` has more than one.
    fn results(self, operands: &[Value]) -> Result<Vec<Value>, Undecided> {
        if !matches!(self.kind, Kind::Comparison(..)) {
            self.known(operands)?;
        }
        let result = match (self.kind, operands) {
            (Kind::Tokens, _) => return text::tokens(operands).map_err(|why| self.refuse(why)),
            (Kind::Text, _) => text::compute(self.name, operands),
            (Kind::Parts, _) => parts::join(self.name, operands),
            (Kind::Temporal(signature), _) => signature.compute(operands),
            (Kind::Arithmetic, _) if operands.iter().any(temporal::is_temporal) => {
                temporal::compute(self.name, operands)
            }
            (Kind::Arithmetic, _) => arithmetic::compute(self.name, operands),
            (Kind::Negation, [Value::Boolean(truth)]) => Ok(Some(Value::Boolean(!truth))),
            (Kind::Negation | Kind::TextTest, _) => Ok(None),
            (Kind::Comparison(..), _) => Ok(operands.first().cloned()),
        };
        match result.map_err(|why| self.refuse(why))? {
            Some(Value::Number(n)) if n.bits() > MAX_BITS => Err(self.refuse(TOO_LARGE)),
            Some(Value::String(text)) if text.len() > MAX_TEXT => Err(self.refuse(TOO_LARGE)),
            result => Ok(result.into_iter().collect()),
        }
    }
}
