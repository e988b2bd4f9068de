//! Finds the few individuals at which a large closed name makes an ontology inconsistent.
//!
//! An explanation tests many parts of the ontology, and each would hold the whole extent. But a
//! closing implies an assertion about each individual, and those about a few are mostly enough.

use crate::locality::is_assertion;
use crate::{Options, Reasoner, project};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::limits::reasoner::SUSPECTS_AT_ONCE;
use finowl_model::limits::scheduler::{FIRST_ALLOWANCE, STEPS_PER_ITEM};
use finowl_model::ontology::{Axiom, ClassExpression as C, Entities, Entity, Id, Individual};
use finowl_model::theory::Lists;
use rustc_hash::FxHashSet;

fn individuals(axiom: &Axiom) -> Vec<Individual> {
    let mut all = Vec::new();
    axiom.visit(&mut |entity| {
        if let Entity::Individual(individual) = entity {
            all.push(individual);
        }
    });
    all
}

/// For an axiom that keeps a name to some individuals, those and the class of all other elements.
pub(crate) fn enumeration(axiom: &Axiom) -> Option<(&[Individual], C)> {
    match axiom {
        Axiom::SubClassOf(class @ C::Class(_), C::OneOf(all)) => Some((all, !class.clone())),
        Axiom::ObjectPropertyDomain(role, C::OneOf(all)) => Some((all, C::all(*role, C::NOTHING))),
        Axiom::DataPropertyDomain(p, C::OneOf(all)) => Some((all, !crate::question::has_data(*p))),
        _ => None,
    }
}

impl Reasoner {
    /// A reasoner for a small inconsistent ontology without closed names, and for each of its axioms
    /// the index of the one here that implies it. None if there is no large closed name, or if the
    /// fault does not lie around a few individuals. The time is linear in the ontology.
    pub fn around_the_fault(
        &self,
        budget: &Budget,
    ) -> Result<Option<(Self, Vec<usize>)>, Undecided> {
        let (axioms, names) = (&self.ontology.axioms, &self.ontology.vocabulary);
        if names.individuals.len() <= SUSPECTS_AT_ONCE
            || !axioms.iter().any(|a| a.closing().is_some())
        {
            return Ok(None);
        }
        let (mut schema, mut facts, mut enumerations) = (Vec::new(), Vec::new(), Vec::new());
        for (index, axiom) in axioms.iter().enumerate() {
            match axiom {
                Axiom::Population(closed) if axiom.closing().is_some() => {
                    for own in &closed.meaning {
                        match own {
                            Axiom::ClassAssertion(_, a) if !closed.assumes_distinct => {
                                facts.push((a.index(), (index, own)));
                            }
                            _ => enumerations.extend(enumeration(own).map(|own| (index, own))),
                        }
                    }
                }
                Axiom::HasKey(..) | Axiom::Rule(_) => {}
                _ if !is_assertion(axiom) => schema.push((index, axiom)),
                _ => {
                    let own = Some(individuals(axiom)).filter(|own| own.len() <= SUSPECTS_AT_ONCE);
                    facts.extend(own.iter().flatten().map(|a| (a.index(), (index, axiom))));
                }
            }
        }
        // Only a unique name is outside for not being listed.
        enumerations.retain(|_| self.options.unique_names);
        let facts = Lists::gather(facts.into_iter());
        // What breaks an at-least restriction lacks something, so the least described come first.
        let mut order: Vec<Individual> = names.individuals.ids().collect();
        order.sort_by_key(|individual| facts.get(individual.index()).len());
        let chunks = order.chunks(SUSPECTS_AT_ONCE.max(schema.len()));
        let total = chunks.len();
        for (done, suspects) in chunks.enumerate() {
            budget.progress("Looking for the individual at fault", done, total);
            let mut part: Vec<_> = suspects.iter().flat_map(|a| facts.get(a.index())).collect();
            let near = sorted(part.iter().flat_map(|fact| individuals(fact.1)));
            let is_plain = |fact: &&(usize, &Axiom)| {
                matches!(fact.1, Axiom::ClassAssertion(C::Class(_) | C::ComplementOf(_), _))
            };
            part.extend(near.iter().flat_map(|a| facts.get(a.index())).filter(is_plain));
            let mut seen = FxHashSet::default();
            let part =
                schema.iter().chain(part).filter(|fact| seen.insert(std::ptr::from_ref(fact.1)));
            let mut part: Vec<(usize, Axiom)> = part.map(|own| (own.0, own.1.clone())).collect();
            for (index, (members, outside)) in &enumerations {
                let others = near.iter().filter(|&&a| {
                    names.individuals.is_named(a) && members.binary_search(&a).is_err()
                });
                part.extend(others.map(|&a| (*index, Axiom::ClassAssertion(outside.clone(), a))));
            }
            let small = project(names, part.iter().map(|own| &own.1), false);
            let mut small = Self::new(small.into(), Options { finder: false, ..self.options });
            let steps = 4 * (FIRST_ALLOWANCE + STEPS_PER_ITEM * part.len() as u64);
            match small.is_consistent(&budget.with_allowance(steps)) {
                Ok(false) => return Ok(Some((small, part.iter().map(|own| own.0).collect()))),
                _ => budget.check()?,
            }
        }
        Ok(None)
    }
}
