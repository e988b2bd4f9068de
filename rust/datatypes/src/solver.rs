//! Whether one element can meet a set of data constraints.
//!
//! Nothing says how an unknown datatype relates to the others. Constraints are satisfiable if they
//! are so in a reading that suits the whole theory, and they clash only if they do in every reading.

use crate::map::Datatypes;
use crate::reading::Reading;
use crate::set::{Node, Test};
use crate::value::Value;
use finowl_budget::Undecided;
use finowl_theory::{DataConstraint, Theory};
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DataVerdict {
    Satisfiable,
    /// The sorted indices of a few constraints that already clash.
    Clash(Vec<usize>),
}

pub struct DataSolver {
    /// An unknown datatype holds its own literals and nothing else.
    pub(crate) narrow: Reading,
    /// The unknown datatypes whose growth breaks no restriction, and the reading in which they hold
    /// every value.
    wide: Option<(BTreeSet<String>, Reading)>,
    fault: Option<Undecided>,
}

/// What some constraints mention.
#[derive(Default)]
struct Mentions {
    opaque: BTreeSet<String>,
    /// The unknown datatypes that a constraint bounds from above.
    bounded: BTreeSet<String>,
    known: bool,
    unsupported: bool,
}

impl Mentions {
    fn of<'a>(
        reading: &Reading,
        constraints: impl IntoIterator<Item = &'a DataConstraint>,
    ) -> Self {
        let mut mentions = Self::default();
        for constraint in constraints {
            match *constraint {
                DataConstraint::Value(_, literal) => {
                    mentions.value(&reading.datatypes.value(literal))
                }
                DataConstraint::AtLeast(_, _, range) | DataConstraint::AtMost(_, _, range) => {
                    let at_most = matches!(constraint, DataConstraint::AtMost(..));
                    reading
                        .set(range)
                        .leaves(at_most, &mut |leaf, bounded| mentions.leaf(leaf, bounded));
                }
            }
        }
        mentions
    }

    fn leaf(&mut self, leaf: &Node, bounded: bool) {
        match leaf {
            Node::Test(Test::Opaque(iri)) => {
                self.opaque.insert(iri.clone());
                self.bounded.extend(bounded.then(|| iri.clone()));
            }
            Node::Test(Test::Unsupported(_)) => self.unsupported = true,
            Node::OneOf(values) => values.iter().for_each(|value| self.value(value)),
            _ => self.known = true,
        }
    }

    fn value(&mut self, value: &Value) {
        match value {
            Value::Opaque(parts) => _ = self.opaque.insert(parts.1.clone()),
            _ => self.known = true,
        }
    }

    /// An opaque datatype that is mentioned beside another datatype.
    fn mixed(&self) -> Option<&String> {
        self.opaque.first().filter(|_| self.known || self.opaque.len() > 1)
    }
}

impl DataSolver {
    pub fn new(theory: &Theory) -> Self {
        let definitions = || theory.datatype_definitions.iter().map(|(id, range)| (*id, range));
        let narrow = Reading::new(theory, Datatypes::new(&theory.vocabulary, definitions()));
        let fault = narrow.datatypes.unmet_definition(definitions());
        let all = narrow
            .datatypes
            .has_unknown()
            .then(|| Mentions::of(&narrow, theory.data_restrictions.iter().map(|r| &r.constraint)));
        let free = all.map(|all| &all.opaque - &all.bounded).filter(|free| !free.is_empty());
        let wide = free.map(|free| {
            let map =
                Datatypes::widened(&theory.vocabulary, definitions(), &|iri| free.contains(iri));
            (free, Reading::new(theory, map))
        });
        Self { narrow, wide, fault }
    }

    pub fn datatypes(&self) -> &Datatypes {
        &self.narrow.datatypes
    }

    /// Can one element meet all of these at once?
    pub fn check(&self, constraints: &[DataConstraint]) -> Result<DataVerdict, Undecided> {
        match (self.clash(constraints)?, &self.fault) {
            (Some(core), _) => Ok(DataVerdict::Clash(core)),
            (None, Some(fault)) => Err(fault.clone()),
            (None, None) => Ok(DataVerdict::Satisfiable),
        }
    }

    fn clash(&self, constraints: &[DataConstraint]) -> Result<Option<Vec<usize>>, Undecided> {
        let sure = |reading: &Reading| {
            let Some(core) = reading.clash(constraints)? else { return Ok(None) };
            match Mentions::of(reading, core.iter().map(|&index| &constraints[index])).mixed() {
                None => Ok(Some(core)),
                Some(iri) => Err(Undecided::Incomplete(format!(
                    "the answer depends on the unknown datatype or the ill-typed literals of <{iri}>"
                ))),
            }
        };
        let widened = |why| match &self.wide {
            Some((free, wide))
                if Mentions::of(&self.narrow, constraints).bounded.is_disjoint(free) =>
            {
                sure(wide)
            }
            _ => Err(why),
        };
        let among_plain = |why: Undecided| {
            let plain = constraints.iter().enumerate().filter(|(_, constraint)| {
                let mentions = Mentions::of(&self.narrow, [*constraint]);
                mentions.opaque.is_empty() && !mentions.unsupported
            });
            let (indices, plain): (Vec<_>, Vec<DataConstraint>) = plain.unzip();
            let core = self.narrow.clash(&plain)?.ok_or(why)?;
            Ok(Some(core.into_iter().map(|at| indices[at]).collect()))
        };
        sure(&self.narrow).or_else(widened).or_else(among_plain)
    }
}
