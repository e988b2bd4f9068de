//! The built-in datatypes: the syntax and the values of each.

use crate::number::Number;
use crate::pattern::Pattern;
use crate::set::{Test, ValueSet};
use crate::time::{Calendar, Duration, Moment};
use crate::value::{OWL, RDF, Space, Value, XSD, parse_base64, parse_float, parse_hex};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::sync::{Arc, LazyLock, OnceLock};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Syntax {
    None,
    Integer,
    Decimal,
    Rational,
    Plain,
    Of(Space),
}

#[derive(Debug)]
pub(crate) struct BuiltIn {
    pub(crate) syntax: Syntax,
    pub(crate) set: ValueSet,
}

impl BuiltIn {
    pub(crate) fn parse(&self, lexical: &str) -> Option<Value> {
        let text = lexical.trim_ascii();
        let value = match self.syntax {
            Syntax::Integer => Value::Number(Number::parse_integer(text)?),
            Syntax::Decimal => Value::Number(Number::parse_decimal(text)?),
            Syntax::Rational => Value::Number(Number::parse_rational(text)?),
            Syntax::Plain => {
                let (text, tag) = lexical.rsplit_once('@').unwrap_or((lexical, ""));
                Value::tagged(text, tag)
            }
            Syntax::Of(Space::String) => Value::String(lexical.into()),
            Syntax::Of(Space::Uri) => Value::Uri(text.into()),
            Syntax::Of(Space::Xml) => Value::Xml(crate::xml::canonical(lexical)?.into()),
            Syntax::Of(Space::Float) => Value::float(parse_float(text)?),
            Syntax::Of(Space::Double) => Value::double(parse_float(text)?),
            Syntax::Of(Space::Boolean) => Value::Boolean(match text {
                "true" | "1" => true,
                "false" | "0" => false,
                _ => return None,
            }),
            Syntax::Of(Space::Hex) => Value::Hex(parse_hex(text)?),
            Syntax::Of(Space::Base64) => Value::Base64(parse_base64(text)?),
            Syntax::Of(Space::Moment(calendar)) => {
                Value::Moment(Box::new(Moment::parse(calendar, text)?))
            }
            Syntax::Of(Space::Duration) => Value::Duration(Box::new(Duration::parse(text)?)),
            Syntax::None | Syntax::Of(Space::Real | Space::Tagged | Space::Opaque) => return None,
        };
        (self.set.contains(&value) == Ok(true)).then_some(value)
    }
}

pub(crate) fn bound(side: Ordering, limit: BigInt) -> ValueSet {
    Test::Bound { side, inclusive: true, limit: Value::Number(limit.into()) }.into()
}

static BUILT_IN: LazyLock<FxHashMap<String, BuiltIn>> = LazyLock::new(|| {
    let mut map = FxHashMap::default();
    let mut add = |namespace: &str, name: &str, syntax, set| {
        map.insert(format!("{namespace}{name}"), BuiltIn { syntax, set });
    };
    let space = |space| ValueSet::from(Test::Space(space));
    let within = |outer, test: Test| ValueSet::intersection([space(outer), test.into()]);

    add("http://www.w3.org/2000/01/rdf-schema#", "Literal", Syntax::None, ValueSet::all());
    // The root of the types of XML Schema, from which all others are derived.
    add(XSD, "anyType", Syntax::None, ValueSet::all());
    add(OWL, "real", Syntax::None, space(Space::Real));
    add(OWL, "rational", Syntax::Rational, within(Space::Real, Test::Rational));
    add(XSD, "decimal", Syntax::Decimal, within(Space::Real, Test::Decimal));
    let signed = |bits: u32| (Some(-(1i128 << (bits - 1))), Some((1i128 << (bits - 1)) - 1));
    let unsigned = |bits: u32| (Some(0), Some((1i128 << bits) - 1));
    for (name, (least, most)) in [
        ("integer", (None, None)),
        ("nonNegativeInteger", (Some(0), None)),
        ("positiveInteger", (Some(1), None)),
        ("nonPositiveInteger", (None, Some(0))),
        ("negativeInteger", (None, Some(-1))),
        ("long", signed(64)),
        ("int", signed(32)),
        ("short", signed(16)),
        ("byte", signed(8)),
        ("unsignedLong", unsigned(64)),
        ("unsignedInt", unsigned(32)),
        ("unsignedShort", unsigned(16)),
        ("unsignedByte", unsigned(8)),
    ] {
        let least = least.map(|limit| bound(Ordering::Greater, limit.into()));
        let most = most.map(|limit| bound(Ordering::Less, limit.into()));
        let parts = [within(Space::Real, Test::Integer)].into_iter().chain(least).chain(most);
        add(XSD, name, Syntax::Integer, ValueSet::intersection(parts));
    }

    let plain = ValueSet::union([space(Space::String), space(Space::Tagged)]);
    add(RDF, "PlainLiteral", Syntax::Plain, plain);
    add(RDF, "langString", Syntax::None, space(Space::Tagged));
    add(RDF, "XMLLiteral", Syntax::Of(Space::Xml), space(Space::Xml));

    let moments = Calendar::ALL.map(|calendar| (calendar.syntax().0, Space::Moment(calendar)));
    for (name, whole) in moments.into_iter().chain([
        ("string", Space::String),
        ("float", Space::Float),
        ("double", Space::Double),
        ("boolean", Space::Boolean),
        ("anyURI", Space::Uri),
        ("hexBinary", Space::Hex),
        ("base64Binary", Space::Base64),
        ("duration", Space::Duration),
    ]) {
        add(XSD, name, Syntax::Of(whole), space(whole));
    }
    for (name, outer, test) in [
        ("dateTimeStamp", Space::Moment(Calendar::DateTime), Test::HasTimeZone),
        ("dayTimeDuration", Space::Duration, Test::NoMonths),
        ("yearMonthDuration", Space::Duration, Test::OnlyMonths),
    ] {
        add(XSD, name, Syntax::Of(outer), within(outer, test));
    }
    map
});

/// The strings that a pattern defines. Each is compiled when it is first named.
static PATTERNED: [(&str, &str, OnceLock<BuiltIn>); 6] = [
    ("normalizedString", r"[^\t\n\r]*", OnceLock::new()),
    ("token", r"(\S+( \S+)*)?", OnceLock::new()),
    ("language", "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*", OnceLock::new()),
    ("Name", r"\i\c*", OnceLock::new()),
    ("NCName", r"[\i-[:]][\c-[:]]*", OnceLock::new()),
    ("NMTOKEN", r"\c+", OnceLock::new()),
];

pub(crate) fn built_in(iri: &str) -> Option<&'static BuiltIn> {
    BUILT_IN.get(iri).or_else(|| {
        let name = iri.strip_prefix(XSD)?;
        let (_, source, compiled) = PATTERNED.iter().find(|entry| entry.0 == name)?;
        Some(compiled.get_or_init(|| {
            let pattern = Arc::new(Pattern::new(source).expect("a well-formed pattern"));
            let tests = [Test::Space(Space::String), Test::Pattern(pattern)];
            let set = ValueSet::intersection(tests.map(ValueSet::from));
            BuiltIn { syntax: Syntax::Of(Space::String), set }
        }))
    })
}
