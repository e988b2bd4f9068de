//! The individuals that are plainly different from each other, although names are not unique.

use finowl_datatypes::{Datatypes, Value};
use finowl_model::collections::sorted;
use finowl_model::ontology::{
    Axiom, Class, ClassExpression as C, DataProperty, DataRange, Individual, Vocabulary,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// Sets of pairwise different individuals: those of a `DifferentIndividuals`, and those with different
/// values of a data property that is functional, in general or in a class that they are asserted of.
pub(crate) struct Apart(Vec<FxHashSet<Individual>>);

/// A data property with at most one value in a range, for the members of a class.
fn single_values(axiom: &Axiom) -> Option<(DataProperty, (Class, &DataRange))> {
    match axiom {
        Axiom::FunctionalDataProperty(p) => Some((*p, (Class::THING, &DataRange::LITERAL))),
        Axiom::SubClassOf(
            C::Class(class),
            C::DataMaxCardinality(1, p, range) | C::DataExactCardinality(1, p, range),
        ) => Some((*p, (*class, range))),
        _ => None,
    }
}

impl Apart {
    /// It leaves out the sets of fewer than two.
    pub fn new(axioms: &[Axiom], names: &Vocabulary) -> Self {
        let listed = axioms.iter().filter_map(|axiom| match axiom {
            Axiom::DifferentIndividuals(all) => Some(all.iter().copied().collect()),
            _ => None,
        });
        let mut sets: Vec<FxHashSet<Individual>> = listed.collect();
        let single: Vec<_> = axioms.iter().filter_map(single_values).collect();
        if !single.is_empty() {
            let (mut members, mut values) =
                (FxHashSet::default(), FxHashMap::<_, Vec<_>>::default());
            for axiom in axioms {
                match *axiom {
                    Axiom::ClassAssertion(C::Class(class), a) => _ = members.insert((class, a)),
                    Axiom::DataPropertyAssertion(p, a, v) => {
                        values.entry(p).or_default().push((a, v))
                    }
                    _ => {}
                }
            }
            let datatypes = Datatypes::of(names, axioms);
            for (property, (class, range)) in single {
                let (range, mut holders) = (datatypes.set(range), FxHashMap::<Value, _>::default());
                for &(holder, literal) in values.get(&property).into_iter().flatten() {
                    let value = datatypes.value(literal);
                    if (class == Class::THING || members.contains(&(class, holder)))
                        && !value.is_opaque()
                        && range.contains(&value) == Ok(true)
                    {
                        holders.entry(value).or_insert(holder);
                    }
                }
                sets.push(holders.into_values().collect());
            }
        }
        sets.retain(|set| set.len() > 1);
        Self(sets)
    }

    fn around<'a>(&'a self, all: &[Individual]) -> impl Iterator<Item = &'a FxHashSet<Individual>> {
        self.0
            .iter()
            .filter(move |set| set.len() >= all.len() && all.iter().all(|a| set.contains(a)))
    }

    /// Whether these individuals are pairwise different.
    pub fn covers(&self, all: &[Individual]) -> bool {
        self.around(all).next().is_some()
    }

    /// Individuals that differ from each of these, which are sorted.
    pub fn outside(&self, all: &[Individual]) -> Vec<Individual> {
        let others = self.around(all).flatten().copied();
        sorted(others.filter(|other| all.binary_search(other).is_err()))
    }
}
