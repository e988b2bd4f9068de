//! What is known of an element, and which edges that allows.

use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::ontology::Role;
use finowl_model::theory::{Atom, Lit, Theory, has};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The sorted true atoms of an element.
pub(crate) type Type = Arc<[Atom]>;

/// By near and far end, whether an edge may join them.
pub(crate) type Table = Vec<Arc<[bool]>>;

/// Whatever a view leaves open is taken in the element's favour.
#[derive(Clone, Copy)]
pub(crate) enum View<'a> {
    /// Some sorted literals.
    Cube(&'a [Lit]),
    Type(&'a [Atom]),
}

impl View<'_> {
    pub fn says(self, literal: Lit) -> bool {
        match self {
            Self::Cube(cube) => literal == Lit::TRUE || cube.binary_search(&literal).is_ok(),
            Self::Type(atoms) => has(atoms, literal),
        }
    }

    pub fn allows(self, literal: Lit) -> bool {
        !self.says(!literal)
    }
}

/// Where the first literal of a pair holds, the second holds at the far end of any edge of a role.
pub struct Carried(pub Vec<(Lit, Lit)>);

impl Carried {
    pub fn new(theory: &Theory, role: Role) -> Self {
        let mut pairs = Vec::new();
        for all in &theory.universals {
            if theory.is_sub_role(role, all.role) {
                pairs.push((all.trigger.positive(), all.filler));
            }
            if theory.is_sub_role(role.inverse(), all.role) {
                pairs.push((!all.filler, all.trigger.negative()));
            }
        }
        for function in functional_roles(theory).filter(|&sup| theory.is_sub_role(role, sup)) {
            pairs.extend(demands(theory, function));
        }
        Self(sorted(pairs))
    }

    /// The literals that an element asks of the far end.
    pub(crate) fn wants(&self, near: View<'_>) -> Vec<Lit> {
        self.0.iter().filter(|pair| near.says(pair.0)).map(|pair| pair.1).collect()
    }

    pub(crate) fn table(&self, views: &[View<'_>], budget: &Budget) -> Result<Table, Undecided> {
        let (mut rows, mut table) = (FxHashMap::<_, Arc<[bool]>>::default(), Table::new());
        for &near in views {
            budget.spend(1 + (self.0.len() + views.len()) as u64 / 32)?;
            let row = rows.entry(self.wants(near)).or_insert_with_key(|wants| {
                views.iter().map(|far| wants.iter().all(|&want| far.allows(want))).collect()
            });
            table.push(row.clone());
        }
        Ok(table)
    }

    /// A pair that an edge between the two would break.
    pub(crate) fn broken(&self, near: &[Atom], far: &[Atom]) -> Option<(Lit, Lit)> {
        self.0.iter().copied().find(|pair| has(near, pair.0) && !has(far, pair.1))
    }
}

pub(crate) fn functional_roles(theory: &Theory) -> impl Iterator<Item = Role> {
    let limits = theory.at_most.iter();
    let global = limits.filter(|c| (c.trigger, c.count, c.filler) == (Atom::THING, 1, Lit::TRUE));
    global.map(|limit| limit.role)
}

/// The trigger and the filler of each existential restriction of the role.
pub(crate) fn demands(theory: &Theory, role: Role) -> Vec<(Lit, Lit)> {
    let own = theory.at_least.iter().filter(|some| theory.is_sub_role(some.role, role));
    own.map(|some| (some.trigger.positive(), some.filler)).collect()
}
