//! The moves of an eventuality's automaton.

use finowl_model::collections::{Numbering, sorted};
use finowl_model::limits::closure::MOST_TESTS;
use finowl_model::ontology::{Id, Role};
use finowl_model::theory::{Lit, Theory};
use finowl_normalise::{Automaton, State, Step};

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
        let mut places = Numbering::from_iter([(start, Vec::new())]);
        let mut done = 0;
        while let Some((state, tests)) = places.get_index(done).cloned() {
            done = Some(done + 1).filter(|&done| done < MOST_TESTS)?;
            if state == State::END {
                found.push(Move { tests: [&tests[..], &[filler]].concat(), edge: None });
            }
            for &(step, next) in automaton.transitions(state) {
                let mut tests: Vec<Lit> = tests.clone();
                match step {
                    Step::Role(role) => found.push(Move { tests, edge: Some((role, next)) }),
                    Step::Test(class) => {
                        tests.push(class.into());
                        places.insert((next, sorted(tests)));
                    }
                }
            }
        }
        Some(found)
    };
    (0..automaton.size() as u32).map(|state| from(State(state))).collect()
}

/// Whether an edge of the role may join any two elements that agree on what it carries.
pub(crate) fn is_free(theory: &Theory, role: Role) -> bool {
    let supers = &theory.super_roles[role.index()];
    let watched = theory.watched_properties();
    !supers.iter().any(|sup| watched.contains(&sup.property()))
}
