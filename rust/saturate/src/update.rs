//! Moves a saturation to an edited theory, keeping the contexts that the edit cannot touch.

use crate::Saturation;
use crate::contexts::{Context, Contexts};
use crate::data::DataRules;
use crate::individuals::Individuals;
use crate::rules::Rules;
use finowl_budget::{Budget, Undecided};
use finowl_ontology::{Id, Role};
use finowl_theory::{Atom, Meaning, Theory};
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::sync::Arc;

/// The items that one list has and the other lacks.
fn difference<'a, T: Eq + Hash>(old: &'a [T], new: &'a [T]) -> Vec<&'a T> {
    let front = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let (old, new) = (&old[front..], &new[front..]);
    let back = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
    let mut sides: FxHashMap<&T, u8> = FxHashMap::default();
    for (list, side) in [(old, 1), (new, 2)] {
        list[..list.len() - back].iter().for_each(|item| *sides.entry(item).or_default() |= side);
    }
    sides.into_iter().filter(|&(_, sides)| sides != 3).map(|(item, _)| item).collect()
}

/// Where two theories differ, as far as contexts can tell.
pub(crate) struct Edit {
    /// A context is touched if it has all the atoms of one of these.
    bodies: Vec<Vec<Atom>>,
    /// Restrictions that hold everywhere have changed on these roles.
    roles: Vec<Role>,
    /// Something was taken away, so a clash may be gone. No context remembers what caused its own.
    weakens: bool,
}

impl Edit {
    pub fn between(old: &Theory, new: &Theory, weakens: bool) -> Self {
        let (mut bodies, mut roles) = (Vec::new(), Vec::new());
        for clause in difference(&old.clauses, &new.clauses) {
            bodies.push(clause.iter().filter(|l| !l.is_positive()).map(|l| l.atom()).collect());
        }
        let sets = difference(&old.disjoint_atoms, &new.disjoint_atoms);
        bodies.extend(sets.into_iter().flatten().map(|&atom| vec![atom]));
        bodies.extend(difference(&old.at_least, &new.at_least).iter().map(|c| vec![c.trigger]));
        let universals = difference(&old.universals, &new.universals).into_iter();
        let limits = difference(&old.at_most, &new.at_most).into_iter();
        for (trigger, role) in
            universals.map(|u| (u.trigger, u.role)).chain(limits.map(|l| (l.trigger, l.role)))
        {
            if trigger == Atom::THING { roles.push(role) } else { bodies.push(vec![trigger]) }
        }
        bodies.sort_unstable();
        bodies.dedup();
        Self { bodies, roles, weakens }
    }

    pub fn touches(&self, contexts: &Contexts, context: &Context) -> bool {
        let has_all = |body: &Vec<Atom>| body.iter().all(|&atom| context.has(atom));
        let by_atoms = if self.bodies.len() <= context.atoms.len() {
            self.bodies.iter().any(has_all)
        } else {
            context.atoms.iter().any(|atom| {
                let rest =
                    &self.bodies[self.bodies.partition_point(|body| body.first() < Some(atom))..];
                rest.iter().take_while(|body| body.first() == Some(atom)).any(has_all)
            }) || self.bodies[0].is_empty()
        };
        by_atoms
            || self.weakens && context.unsatisfiable
            || self.roles.iter().any(|&role| {
                let mut sets = context.links.iter().flat_map(|l| [l.roles, l.roles.inverse()]);
                contexts.has_loop(context, role) || sets.any(|s| contexts.sets[s].contains(role))
            })
    }
}

impl Saturation {
    /// Takes an edited theory, and saturates again what was asked for and may have changed. Gives the
    /// sorted atoms, among those asked for, whose answers may differ. It pays if the theories number
    /// their atoms alike, and is right in any case. After an error the saturation is of no further use.
    pub fn update(&mut self, new: Arc<Theory>, budget: &Budget) -> Result<Vec<Atom>, Undecided> {
        let old = self.theory().clone();
        let is_plain = |meaning: &Meaning| matches!(meaning, Meaning::Class(_) | Meaning::Fresh);
        let meanings = |theory: &Theory| -> Vec<(usize, Meaning)> {
            theory.atoms.iter().copied().enumerate().filter(|atom| !is_plain(&atom.1)).collect()
        };
        let same_data = old.data_restrictions == new.data_restrictions
            && new.ranges.starts_with(&old.ranges)
            && old.datatype_definitions == new.datatype_definitions
            && old.super_data_properties == new.super_data_properties
            && old.disjoint_data_properties == new.disjoint_data_properties;
        let first_spare = self.contexts.rules.first_spare;
        if self.broken
            || !self.unjudged.is_empty()
            || !self.reversals.is_empty()
            || !same_data
            || !(old.atoms.len()..=first_spare as usize).contains(&new.atoms.len())
            || old.super_roles != new.super_roles
            || old.disjoint_roles != new.disjoint_roles
            || old.at_most != new.at_most
            || !self.contexts.inherited.is_empty()
            || meanings(&old) != meanings(&new)
        {
            let mut asked = self.asked_atoms();
            asked.retain(|atom| atom.index() < new.atoms.len());
            self.broken = true;
            *self = Self::new(new, self.semantics, budget)?;
            self.saturate(&asked, budget)?;
            return Ok(asked);
        }
        self.broken = true;
        let edit = Edit::between(&old, &new, true);
        let forgotten = self.contexts.forget(|contexts, context| edit.touches(contexts, context));
        self.visible = new.atoms.len() as u32;
        let data = DataRules::new(&new).map(Arc::new);
        self.contexts.replace_rules(Rules::new(new, first_spare, data));
        self.individuals = Individuals::new(&self.contexts);
        let mut changed: Vec<Atom> = (forgotten.iter())
            .filter_map(|&id| match self.contexts[id].core[..] {
                [] => Some(Atom::THING),
                [only] => only.is_positive().then_some(only.atom()),
                _ => None,
            })
            .filter(|atom| self.asked.get(atom.index()) == Some(&true))
            .collect();
        changed.sort_unstable();
        self.unjudged.extend(forgotten.into_iter().filter(|id| self.roots.contains(id)));
        self.settle(true, budget)?;
        Ok(if self.reversals.is_empty() { changed } else { self.asked_atoms() })
    }

    fn asked_atoms(&self) -> Vec<Atom> {
        (0..self.asked.len()).filter(|&atom| self.asked[atom]).map(Atom::from_index).collect()
    }
}
