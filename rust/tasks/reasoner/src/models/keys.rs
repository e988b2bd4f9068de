//! The keys of an ontology, as they would bind the elements of a draft once each has a name.

use super::draft::Draft;
use finowl_check::Element;
use finowl_model::collections::sorted;
use finowl_model::limits::models::MOST_CODES;
use finowl_model::ontology::{Axiom, ClassExpression, DataProperty, Role};
use finowl_model::theory::{Atom, Lit, has};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

#[derive(Clone, Copy)]
pub(super) struct Key<'a> {
    number: usize,
    /// A class expression counts as `owl:Thing`.
    pub class: Lit,
    pub roles: &'a [Role],
    pub properties: &'a [DataProperty],
}

impl<'a> Key<'a> {
    pub fn all(axioms: &'a [Axiom]) -> impl Iterator<Item = Self> {
        axioms.iter().enumerate().filter_map(|(number, axiom)| {
            let Axiom::HasKey(class, roles, properties) = axiom else { return None };
            let class =
                if let ClassExpression::Class(own) = **class { own.into() } else { Lit::TRUE };
            Some(Self { number, class, roles, properties })
        })
    }

    /// Whether only the links of an element can tell it from another.
    pub fn is_of_links(&self) -> bool {
        self.properties.is_empty() && !self.roles.is_empty()
    }

    pub fn binds(&self, atoms: &[Atom]) -> bool {
        has(atoms, self.class)
    }

    /// A hash for each way to take one value from each column. Two elements clash if they share one.
    pub fn codes(&self, columns: impl Iterator<Item = Vec<u64>>) -> Vec<u64> {
        columns.fold(vec![self.number as u64], |codes, column| {
            let longer = codes.iter().flat_map(|code| column.iter().map(move |own| (code, own)));
            longer.take(MOST_CODES).map(|both| FxBuildHasher.hash_one(both)).collect()
        })
    }
}

/// For each element that a key binds, its edges with a role of that key.
pub(super) struct Links(FxHashMap<Element, Vec<usize>>);

impl Links {
    pub fn new(draft: &Draft, keys: &[Key<'_>]) -> Self {
        let mut lists: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (at, edge) in draft.edges.iter().enumerate() {
            for (end, is_back) in [(edge.from, false), (edge.to, true)] {
                let is_own =
                    |r: &Role| edge.roles.contains(&if is_back { r.inverse() } else { *r });
                let atoms = &draft.atoms[end as usize];
                if keys.iter().any(|key| key.roles.iter().any(is_own) && key.binds(atoms)) {
                    lists.entry(end).or_default().push(at);
                }
            }
        }
        Self(lists)
    }

    pub fn edges(&self, element: Element) -> &[usize] {
        self.0.get(&element).map_or(&[], Vec::as_slice)
    }

    /// For each role of the key, the elements that it leads to.
    pub fn partners(
        &self,
        draft: &Draft,
        key: &Key<'_>,
        element: Element,
    ) -> impl Iterator<Item = Vec<u64>> {
        key.roles.iter().map(move |role| {
            let edges = self.edges(element).iter().map(|&at| &draft.edges[at]);
            let ends = edges.flat_map(|e| {
                let forth = (e.from == element && e.roles.contains(role)).then_some(e.to);
                let back = (e.to == element && e.roles.contains(&role.inverse())).then_some(e.from);
                forth.or(back)
            });
            sorted(ends.map(u64::from))
        })
    }

    /// To be called before two edges trade their targets.
    pub fn trade(&mut self, draft: &Draft, first: usize, second: usize) {
        for (old, new) in [(first, second), (second, first)] {
            let own = self.0.get_mut(&draft.edges[old].to).into_iter().flatten();
            own.filter(|at| **at == old).for_each(|at| *at = new);
        }
    }
}
