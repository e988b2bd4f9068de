//! The meaning of an ontology's literals and data ranges.

use crate::built_in::{BuiltIn, Syntax, bound, built_in};
use crate::number::Number;
use crate::partition::Partition;
use crate::pattern::Pattern;
use crate::set::{Node, Test, ValueSet};
use crate::value::{Space, Value};
use finowl_model::budget::Undecided;
use finowl_model::limits::datatypes::{MAX_DEFINITION_DEPTH, MAX_LEAVES};
use finowl_model::ontology::{
    Axiom, DataRange, Datatype, Facet, Id, Literal, Literals, Table, Vocabulary,
};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::sync::Arc;

/// The datatypes of one vocabulary, with their definitions.
#[derive(Clone, Debug)]
pub struct Datatypes {
    names: Table<Datatype>,
    literals: Literals,
    built_in: Vec<Option<&'static BuiltIn>>,
    defined: Vec<Datatype>,
    /// Indexed by datatype. None while its definition is being read.
    sets: Vec<Option<ValueSet>>,
}

impl Datatypes {
    /// The first definition of a datatype gives its meaning. Further ones, and definitions of
    /// built-in datatypes, are claims for [`Self::equivalent`] to test.
    pub fn new<'a>(
        vocabulary: &Vocabulary,
        definitions: impl IntoIterator<Item = (Datatype, &'a DataRange)>,
    ) -> Self {
        Self::widened(vocabulary, definitions, &|_| false, &[])
    }

    pub fn of<'a>(vocabulary: &Vocabulary, axioms: impl IntoIterator<Item = &'a Axiom>) -> Self {
        Self::new(vocabulary, axioms.into_iter().filter_map(definition))
    }

    /// Reads the unknown datatypes that `wide` picks as the whole data domain, and puts each
    /// value of `members` into its unknown datatype, or takes it out.
    pub(crate) fn widened<'a>(
        vocabulary: &Vocabulary,
        definitions: impl IntoIterator<Item = (Datatype, &'a DataRange)>,
        wide: &dyn Fn(&str) -> bool,
        members: &[(Datatype, Literal, bool)],
    ) -> Self {
        let names = vocabulary.datatypes.clone();
        let built_in: Vec<_> = names.ids().map(|id| built_in(names.name(id))).collect();
        let mut pending = FxHashMap::default();
        for (datatype, range) in definitions {
            if built_in[datatype.index()].is_none() {
                pending.entry(datatype).or_insert(range);
            }
        }
        let sets = names.ids().map(|id| match (built_in[id.index()], names.name(id)) {
            (Some(known), _) => Some(known.set.clone()),
            _ if pending.contains_key(&id) => None,
            (_, iri) if wide(iri) => Some(ValueSet::all()),
            (_, iri) => Some(Test::Opaque(iri.to_owned()).into()),
        });
        let (sets, defined) = (sets.collect(), pending.keys().copied().collect());
        let mut map =
            Self { names, literals: vocabulary.literals.clone(), built_in, defined, sets };
        for &(datatype, literal, is_member) in members {
            let (set, one) =
                (map.set(&DataRange::Datatype(datatype)), ValueSet::of([map.value(literal)]));
            map.sets[datatype.index()] = Some(if is_member {
                ValueSet::union([set, one])
            } else {
                ValueSet::intersection([set, !one])
            });
        }
        for datatype in map.names.ids() {
            map.define(datatype, &mut pending, 0);
        }
        map
    }

    fn define(
        &mut self,
        id: Datatype,
        pending: &mut FxHashMap<Datatype, &DataRange>,
        depth: usize,
    ) {
        let Some(range) = (depth < MAX_DEFINITION_DEPTH).then(|| pending.remove(&id)).flatten()
        else {
            return;
        };
        let mut stack = vec![range];
        while let Some(range) = stack.pop() {
            match range {
                DataRange::Datatype(used) | DataRange::Restriction(used, _) => {
                    self.define(*used, pending, depth + 1);
                }
                DataRange::IntersectionOf(parts) | DataRange::UnionOf(parts) => stack.extend(parts),
                DataRange::ComplementOf(part) => stack.push(part),
                DataRange::OneOf(_) => {}
            }
        }
        let (set, mut leaves) = (self.set(range), 0);
        set.leaves(true, &mut |_, _| leaves += 1);
        self.sets[id.index()] = (leaves <= MAX_LEAVES).then_some(set);
    }

    pub fn value(&self, literal: Literal) -> Value {
        let parts = self.literals.parts(literal);
        let (known, iri) = (self.built_in[parts.datatype.index()], self.names.name(parts.datatype));
        Value::parse_as(known, parts.lexical, iri, parts.language)
    }

    pub fn set(&self, range: &DataRange) -> ValueSet {
        match range {
            DataRange::Datatype(id) => self.sets[id.index()].clone().unwrap_or_else(|| {
                let name = self.names.name(*id);
                Test::Unsupported(format!("the definition of <{name}> is cyclic or too large"))
                    .into()
            }),
            DataRange::IntersectionOf(parts) => {
                ValueSet::intersection(parts.iter().map(|part| self.set(part)))
            }
            DataRange::UnionOf(parts) => ValueSet::union(parts.iter().map(|part| self.set(part))),
            DataRange::ComplementOf(part) => !self.set(part),
            DataRange::OneOf(literals) => ValueSet::of(literals.iter().map(|&l| self.value(l))),
            DataRange::Restriction(base, facets) => {
                let facets = facets.iter().map(|&(facet, literal)| {
                    self.facet(*base, facet, literal).unwrap_or_else(|| {
                        let lexical = self.literals.parts(literal).lexical;
                        let (iri, base) = (facet.iri(), self.names.name(*base));
                        Test::Unsupported(format!("<{iri}> {lexical:?} is no facet of <{base}>"))
                            .into()
                    })
                });
                let base = self.set(&DataRange::Datatype(*base));
                ValueSet::intersection([base].into_iter().chain(facets))
            }
        }
    }

    fn facet(&self, base: Datatype, facet: Facet, literal: Literal) -> Option<ValueSet> {
        let lexical = self.literals.parts(literal).lexical;
        let known = self.built_in[base.index()];
        // A defined datatype takes any facet, and an unknown one none.
        let syntax = known.map(|known| known.syntax);
        if known.is_none() && !self.defined.contains(&base) {
            return None;
        }
        let count = || Number::parse_integer(lexical.trim_ascii())?.ratio().to_integer().to_u64();
        let length = |extra: u64| {
            use Space::{Base64, Hex, String, Uri};
            let fits = matches!(
                syntax,
                None | Some(Syntax::Plain | Syntax::Of(String | Uri | Hex | Base64))
            ) || base == Datatype::LANG_STRING;
            Some(ValueSet::from(Test::MinLength(count().filter(|_| fits)?.checked_add(extra)?)))
        };
        let order = |side, inclusive| {
            let limit = self.limit(syntax, literal)?;
            Some(ValueSet::from(Test::Bound { side, inclusive, limit }))
        };
        let digits = |total, fraction| Some(ValueSet::from(Test::Digits { total, fraction }));
        match facet {
            Facet::MinInclusive => order(Ordering::Greater, true),
            Facet::MinExclusive => order(Ordering::Greater, false),
            Facet::MaxInclusive => order(Ordering::Less, true),
            Facet::MaxExclusive => order(Ordering::Less, false),
            Facet::MinLength => length(0),
            Facet::MaxLength => Some(!length(1)?),
            Facet::Length => Some(ValueSet::intersection([length(0)?, !length(1)?])),
            Facet::Pattern => Some(Test::Pattern(Arc::new(Pattern::new(lexical)?)).into()),
            Facet::LangRange => Some(Test::Language(lexical.to_ascii_lowercase()).into()),
            Facet::TotalDigits if syntax == Some(Syntax::Integer) => {
                let most: BigInt =
                    crate::number::power_of_ten(count().filter(|&n| n < 5000)? as usize) - 1;
                let bounds = [bound(Ordering::Greater, -&most), bound(Ordering::Less, most)];
                Some(ValueSet::intersection(bounds))
            }
            Facet::TotalDigits => digits(count()? as usize, usize::MAX),
            Facet::FractionDigits if syntax == Some(Syntax::Integer) || count()? == 0 => {
                Some(Test::Integer.into())
            }
            Facet::FractionDigits => digits(usize::MAX, count()? as usize),
        }
    }

    /// The value of a bound. One of the wrong type, as in `xsd:float[>= 5]`, is read in the base's.
    fn limit(&self, base: Option<Syntax>, literal: Literal) -> Option<Value> {
        let value = self.value(literal);
        let (space, syntax) = match base {
            None => (value.space(), Syntax::None),
            Some(Syntax::Of(space)) => (space, Syntax::Of(space)),
            Some(_) => (Space::Real, Syntax::Decimal),
        };
        let ordered = matches!(
            space,
            Space::Real | Space::Float | Space::Double | Space::Moment(_) | Space::Duration
        );
        if ordered && value.space() != space {
            return BuiltIn { syntax, set: ValueSet::all() }
                .parse(self.literals.parts(literal).lexical);
        }
        ordered.then_some(value)
    }

    /// Whether the datatype is unknown, or its definition uses an unknown one.
    pub fn rests_on_unknown(&self, datatype: Datatype) -> bool {
        let mut found = false;
        self.set(&DataRange::Datatype(datatype))
            .leaves(true, &mut |leaf, _| found |= matches!(leaf, Node::Test(Test::Opaque(_))));
        found
    }

    pub(crate) fn has_unknown(&self) -> bool {
        self.built_in.iter().filter(|known| known.is_none()).count() > self.defined.len()
    }

    /// Why some definition, such as a second one of a datatype, is not known to hold.
    pub(crate) fn unmet_definition<'a>(
        &self,
        definitions: impl Iterator<Item = (Datatype, &'a DataRange)>,
    ) -> Option<Undecided> {
        let mut first = FxHashMap::default();
        let mut claims = definitions.filter(|&(id, range)| {
            *first.entry(id).or_insert(range) != range || self.built_in[id.index()].is_some()
        });
        let (id, _) = claims
            .find(|&(id, range)| self.equivalent(&DataRange::Datatype(id), range) != Ok(true))?;
        let name = self.names.name(id);
        Some(Undecided::Incomplete(format!("the datatype <{name}> has two different definitions")))
    }

    /// Whether two ranges have the same values, with unknown datatypes read as in
    /// [`ValueSet::contains`].
    pub fn equivalent(&self, first: &DataRange, second: &DataRange) -> Result<bool, Undecided> {
        let (first, second) = (self.set(first), self.set(second));
        let partition = Partition::new(&[first, second])?;
        Ok(partition.regions().iter().all(|region| region.inside[0] == region.inside[1]))
    }
}

pub(crate) fn definition(axiom: &Axiom) -> Option<(Datatype, &DataRange)> {
    match axiom {
        Axiom::DatatypeDefinition(datatype, range) => Some((*datatype, range)),
        _ => None,
    }
}
