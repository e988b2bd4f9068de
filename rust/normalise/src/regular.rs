//! Existential restrictions on regular properties.

use crate::compiler::Compiler;
use crate::concept::Operands;
use crate::{Reason, Step};
use finowl_ontology::Role;
use finowl_theory::{Atom, Cardinality, Lit};

impl Compiler {
    /// `trigger ⊑ ≥count role.filler`. The atom of a state demands one of its transitions.
    pub fn regular_at_least(&mut self, trigger: Atom, count: u32, role: Role, filler: Lit) {
        if count > 1 {
            self.gap(Reason::Overdefined(role.property()));
            self.push_cardinality(Cardinality { trigger, count, role, filler }, false);
        }
        let Some(automaton) = self.roles.definition(role) else {
            return self.push_cardinality(Cardinality { trigger, count, role, filler }, false);
        };
        if automaton.has_cycle() {
            self.gap(Reason::Eventuality(role.property()));
        }
        let start = self.fresh();
        self.push_clause([trigger.negative(), start.positive()].into_iter().collect());
        let holds = self.state_literals(&automaton, start, filler);
        for state in automaton.states() {
            let mut ways: Operands = [(!holds[state.index()]).into()].into_iter().collect();
            for &(step, next) in automaton.transitions(state) {
                let next = holds[next.index()].into();
                ways.push(match step {
                    Step::Role(role) => self.concepts.some(role, next),
                    Step::Test(class) => self.concepts.and([Lit::from(class).into(), next]),
                });
            }
            self.disjunction(ways);
        }
    }
}
