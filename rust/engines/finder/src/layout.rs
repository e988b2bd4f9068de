//! Where the individuals may lie in the domain.
//!
//! Individuals that are kept apart are pinned to the first elements. Each other one may lie on any
//! element up to one that is new to it, which loses no model and breaks their symmetry.

use crate::Problem;
use finowl_check::Element;
use finowl_model::ontology::{Axiom, Entities, Entity, Id, Individual};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Pinned(Element),
    /// Individuals with the same number lie together.
    Floating(u32),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    /// Indexed by individual.
    pub(crate) places: Vec<Place>,
    pub(crate) pinned: u32,
    pub(crate) floating: u32,
}

/// For each individual, the least one that is asserted to be the same.
fn leaders(problem: &Problem<'_>) -> Vec<usize> {
    fn root(parents: &mut [usize], mut at: usize) -> usize {
        while parents[at] != at {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        at
    }
    let mut parents: Vec<_> = (0..problem.vocabulary.individuals.len()).collect();
    for axiom in problem.axioms {
        let Axiom::SameIndividual(names) = axiom else { continue };
        for pair in names.windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|name| root(&mut parents, name.index()));
            parents[a.max(b)] = a.min(b);
        }
    }
    (0..parents.len()).map(|at| root(&mut parents, at)).collect()
}

impl Layout {
    /// Keeps all individuals apart unless they are asserted to be the same. It can miss models.
    pub(crate) fn apart(problem: &Problem<'_>) -> Self {
        // The individual that counts a size may be any element, and needs none of its own.
        let (names, mut leaders) = (problem.vocabulary, leaders(problem));
        let is_own = |&a: &Individual| names.individuals.is_named(a) || names.is_anonymous(a);
        let (own, counting): (Vec<_>, Vec<_>) = names.individuals.ids().partition(is_own);
        if let (Some(host), Some(counting)) = (own.first(), counting.first()) {
            leaders[counting.index()] = leaders[host.index()];
        }
        Self::new(&leaders, own.into_iter())
    }

    /// Keeps apart only individuals that must be.
    pub(crate) fn merging(problem: &Problem<'_>) -> Self {
        let (names, mut leaders) = (&problem.vocabulary.individuals, leaders(problem));
        if problem.unique_names {
            return Self::new(&leaders, names.ids().filter(|&name| names.is_named(name)));
        }
        // An individual that nothing mentions does least harm on top of a named one.
        let mut mentioned = vec![false; names.len()];
        problem.visit(&mut |entity| {
            if let Entity::Individual(name) = entity {
                mentioned[name.index()] = true;
            }
        });
        let named_element_needed =
            problem.refute.iter().any(|a| matches!(a, Axiom::Rule(_) | Axiom::HasKey(..)));
        let host = names.ids().max_by_key(|&name| (names.is_named(name), mentioned[name.index()]));
        if let Some(host) = host.filter(|_| !named_element_needed) {
            for at in (0..names.len()).filter(|&at| !mentioned[at]) {
                leaders[at] = leaders[host.index()];
            }
        }
        let different = problem.axioms.iter().filter_map(|axiom| match axiom {
            Axiom::DifferentIndividuals(names) => Some(names),
            _ => None,
        });
        Self::new(
            &leaders,
            different.max_by_key(|names| names.len()).into_iter().flatten().copied(),
        )
    }

    fn new(leaders: &[usize], apart: impl Iterator<Item = Individual>) -> Self {
        let (mut of_leader, mut pinned, mut floating) = (vec![None; leaders.len()], 0, 0);
        let next = |count: &mut u32| std::mem::replace(count, *count + 1);
        for name in apart {
            of_leader[leaders[name.index()]]
                .get_or_insert_with(|| Place::Pinned(next(&mut pinned)));
        }
        let place = |&leader: &usize| {
            *of_leader[leader].get_or_insert_with(|| Place::Floating(next(&mut floating)))
        };
        let places = leaders.iter().map(place).collect();
        Self { places, pinned, floating }
    }
}

impl Problem<'_> {
    fn visit(&self, f: &mut impl FnMut(Entity)) {
        self.axioms.iter().copied().chain(self.refute).for_each(|axiom| axiom.visit(f));
        self.instance.inspect(|class| class.visit(f));
        for atom in self.avoid.iter().flat_map(|query| query.branches.iter().flatten()) {
            atom.terms().for_each(|term| term.visit(f));
            if let finowl_model::ontology::QueryAtom::Class(class, _) = atom {
                class.visit(f);
            }
        }
    }
}
