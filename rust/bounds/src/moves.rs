//! The moves of an eventuality's automaton, and what an edge carries from one element to the next.

use finowl_normalise::{Automaton, State, Step};
use finowl_ontology::{Id, Role};
use finowl_theory::{Atom, Lit, Theory};

/// Some tests, and then an edge or the end. The filler is a test of every move that ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub tests: Vec<Lit>,
    pub edge: Option<(Role, State)>,
}

/// The moves from each state. None if tests combine in too many ways.
pub(crate) fn moves(automaton: &Automaton, filler: Lit) -> Option<Vec<Vec<Move>>> {
    let from = |start: State| {
        let mut found = Vec::new();
        let mut places = vec![(start, Vec::new())];
        let mut done = 0;
        while let Some((state, tests)) = places.get(done).cloned() {
            done = Some(done + 1).filter(|&done| done < 512)?;
            if state == State::END {
                found.push(Move { tests: [&tests[..], &[filler]].concat(), edge: None });
            }
            for &(step, next) in automaton.transitions(state) {
                let mut tests: Vec<Lit> = tests.clone();
                match step {
                    Step::Role(role) => found.push(Move { tests, edge: Some((role, next)) }),
                    Step::Test(class) => {
                        tests.push(class.into());
                        tests.sort_unstable();
                        tests.dedup();
                        let place = (next, tests);
                        if !places.contains(&place) {
                            places.push(place);
                        }
                    }
                }
            }
        }
        Some(found)
    };
    (0..automaton.size() as u32).map(|state| from(State(state))).collect()
}

/// Where the first literal holds, the second holds at the far end of any edge of the role.
pub(crate) fn carried(theory: &Theory, role: Role) -> Vec<(Lit, Lit)> {
    let mut pairs = Vec::new();
    for all in &theory.universals {
        if theory.is_sub_role(role, all.role) {
            pairs.push((all.trigger.positive(), all.filler));
        }
        if theory.is_sub_role(role.inverse(), all.role) {
            pairs.push((!all.filler, all.trigger.negative()));
        }
    }
    for limit in &theory.at_most {
        let is_global = limit.trigger == Atom::THING && limit.filler == Lit::TRUE;
        if is_global && limit.count == 1 && theory.is_sub_role(role, limit.role) {
            let same = theory.at_least.iter().filter(|s| theory.is_sub_role(s.role, limit.role));
            pairs.extend(same.map(|some| (some.trigger.positive(), some.filler)));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// Whether an edge of the role may join any two elements that agree on what it carries.
pub(crate) fn is_free(theory: &Theory, role: Role) -> bool {
    let supers = &theory.super_roles[role.index()];
    let counted = theory.at_most.iter().map(|limit| limit.role);
    let mut watched = counted.chain(theory.disjoint_roles.iter().flat_map(|&(a, b)| [a, b]));
    !watched.any(|other| supers.contains(&other) || supers.contains(&other.inverse()))
}
