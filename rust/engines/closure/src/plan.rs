//! Splits a theory into one part for each functional role, and the rest.

use crate::cuts::{Cuts, Marker};
use crate::existentials::{Existential, Move, Stage};
use crate::view::{Carried, demands, functional_roles};
use finowl_model::collections::sorted;
use finowl_model::ontology::{Id, Role, Semantics, strong_components};
use finowl_model::theory::{Atom, Lit, Meaning, Theory};
use finowl_normalise::{Eventuality, NormalForm, Reason, State, Step};
use rustc_hash::FxHashMap;

/// A functional role, seen as leading from a child to its parent.
pub(crate) struct Function {
    pub role: Role,
    pub is_injective: bool,
    pub cuts: Cuts,
    pub carried: Carried,
    /// The triggers that demand a parent.
    pub upward: Vec<Lit>,
    /// The triggers and fillers of the existentials for a child.
    pub downward: Vec<(Lit, Lit)>,
    /// The sorted literals that narrow what an element can do as a child, and as a parent.
    pub as_child: Vec<Lit>,
    pub as_parent: Vec<Lit>,
}

pub(crate) struct Plan {
    pub semantics: Semantics,
    /// The number of atoms, with those that the plan has added.
    pub atoms: usize,
    pub functions: Vec<Function>,
    pub existentials: Vec<Existential>,
    /// For the roles of the existentials.
    pub carried: FxHashMap<Role, Carried>,
    pub nominals: Vec<Lit>,
}

/// The functional roles, without those that are equivalent or inverse to an earlier one, and whether
/// each is injective.
fn functions(theory: &Theory) -> Vec<(Role, bool)> {
    let mut found: Vec<(Role, bool)> = Vec::new();
    for role in functional_roles(theory) {
        if !found.iter().any(|known| is_along(theory, role, known.0)) {
            let mut all = functional_roles(theory);
            found.push((role, all.any(|sup| theory.is_sub_role(role.inverse(), sup))));
        }
    }
    found
}

pub(crate) fn is_same(theory: &Theory, first: Role, second: Role) -> bool {
    theory.is_sub_role(first, second) && theory.is_sub_role(second, first)
}

fn is_along(theory: &Theory, role: Role, function: Role) -> bool {
    is_same(theory, role, function) || is_same(theory, role.inverse(), function)
}

/// The sets of states that lie on a loop together, each with the roles that keep a path inside.
fn loops(eventuality: &Eventuality) -> Vec<(Vec<State>, Vec<Role>)> {
    let automaton = &eventuality.automaton;
    let next = |state| automaton.transitions(State(state as u32)).iter().map(|t| t.1.index());
    let component = strong_components(automaton.size(), next);
    let mut found = vec![(Vec::new(), Vec::new()); automaton.size()];
    for (from, step, to) in automaton.all_transitions() {
        if component[from.index()] == component[to.index()] {
            let (states, roles) = &mut found[component[from.index()] as usize];
            if !states.contains(&from) {
                states.push(from);
            }
            roles.extend(if let Step::Role(role) = step { Some(role) } else { None });
        }
    }
    found.retain(|entry| !entry.0.is_empty());
    found
}

/// Whether the normal form is in the logic that the engine decides. Elsewhere it can only refute.
pub fn is_decided(normal: &NormalForm) -> bool {
    let theory = normal.theory();
    let all: Vec<Role> = functions(theory).into_iter().map(|function| function.0).collect();
    let stands_alone = |&function: &Role| {
        let roles = (0..theory.super_roles.len()).map(Role::from_index);
        let mut below = roles.filter(|&role| theory.is_sub_role(role, function));
        below.all(|role| is_same(theory, role, function) && !is_same(theory, role.inverse(), role))
    };
    let is_pure = |(_, roles): (Vec<State>, Vec<Role>)| {
        all.iter().all(|&function| {
            let along = roles.iter().filter(|&&role| is_along(theory, role, function)).count();
            along == 0 || along == roles.len()
        })
    };
    normal.gaps().iter().all(|gap| matches!(gap.reason, Reason::Eventuality(_)))
        && normal.keys_and_rules().is_empty()
        && normal.strict_orders().is_empty()
        && functional_roles(theory).count() == theory.at_most.len()
        && theory.at_least.iter().all(|some| some.count == 1)
        && theory.disjoint_roles.is_empty()
        && !theory.atoms.iter().any(|atom| matches!(atom, Meaning::SelfLoop(_)))
        && all.iter().all(stands_alone)
        && normal.eventualities().iter().flat_map(loops).all(is_pure)
}

impl Plan {
    /// Adds to the theory the atoms that make a loop over a functional role end.
    pub fn new(theory: &mut Theory, eventualities: &[Eventuality], semantics: Semantics) -> Self {
        let roles = functions(theory);
        let mut markers: Vec<Marker> = roles.iter().map(|f| Marker::new(f.0, semantics)).collect();
        let is_free = |theory: &Theory, role| !roles.iter().any(|f| is_along(theory, role, f.0));
        let mut existentials = Vec::new();
        for eventuality in eventualities {
            for (states, steps) in loops(eventuality) {
                let is_own = |f: &(Role, bool)| steps.iter().all(|&s| is_along(theory, s, f.0));
                match roles.iter().position(is_own) {
                    Some(number) => markers[number].bound(theory, eventuality, &states),
                    None => existentials.push(Existential::of_loop(
                        theory,
                        eventuality,
                        &states,
                        is_free,
                    )),
                }
            }
        }
        for some in theory.at_least.iter().filter(|some| is_free(theory, some.role)) {
            existentials.push(Existential(vec![
                Stage::new(some.trigger.positive(), vec![(Move::Edge(some.role), Some(1))]),
                Stage::new(Lit::FALSE, vec![(Move::Test(some.filler), None)]),
            ]));
        }
        let mut carried = FxHashMap::default();
        for role in existentials.iter().flat_map(Existential::roles) {
            carried.entry(role).or_insert_with(|| Carried::new(theory, role));
        }
        let functions = roles.into_iter().zip(markers);
        Self {
            semantics,
            atoms: theory.atoms.len(),
            functions: functions.map(|(role, by)| Function::new(theory, role, by.cuts())).collect(),
            existentials,
            carried,
            nominals: theory.nominals().map(Atom::positive).collect(),
        }
    }
}

impl Function {
    fn new(theory: &Theory, (role, is_injective): (Role, bool), cuts: Cuts) -> Self {
        let (carried, downward) = (Carried::new(theory, role), demands(theory, role.inverse()));
        let upward = demands(theory, role).into_iter().map(|demand| demand.0).collect();
        let lacks = downward.iter().map(|demand| !demand.1).chain([!cuts.up, !cuts.down]);
        let as_child = sorted(carried.0.iter().map(|pair| pair.0).chain(lacks));
        let as_parent = sorted(carried.0.iter().map(|pair| !pair.1));
        Self { role, is_injective, cuts, carried, upward, downward, as_child, as_parent }
    }
}
