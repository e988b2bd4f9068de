//! Regular properties: their definitions, and existential restrictions on them.

use crate::compiler::Compiler;
use crate::concept::{Concept, Operands};

use crate::{Automaton, Reason, Roles, State, Step, Use};
use finowl_model::ontology::{Id, ObjectProperty, Path, Role};
use finowl_model::theory::{Atom, Cardinality, Lit};
use std::sync::Arc;

/// `trigger ⊑ ∃path.filler` for a path with a loop. The theory demands a next step in each state, and
/// so allows a walk that never ends.
#[derive(Clone, Debug)]
pub struct Eventuality {
    pub trigger: Atom,
    /// Its roles are not regular properties.
    pub automaton: Arc<Automaton>,
    /// By state, the literal that demands a way on to the end. That of the end is the filler.
    pub holds: Vec<Lit>,
}

impl Roles {
    /// Accepts the path of a regular property, over the other roles.
    pub(crate) fn definition(&self, role: Role) -> Option<Automaton> {
        Some(self.spelled(&[self.path(role)?]))
    }

    /// Accepts the union of the paths, with regular properties replaced by theirs.
    fn spelled(&self, paths: &[Path]) -> Automaton {
        let mut automaton = Automaton::new();
        for path in paths {
            automaton.add_path(
                State::START,
                path,
                State::END,
                &mut |all, from, role, to| match self.definition(role) {
                    Some(inner) => all.embed(from, &inner, to),
                    None => all.connect(from, Step::Role(role), to),
                },
            );
        }
        automaton.minimised(self)
    }

    /// Whether the path of a regular property covers everything else that implies the property.
    pub(crate) fn is_exactly_its_path(&self, property: ObjectProperty) -> bool {
        let role = Role::from(property);
        let Some(own) = self.path(role).filter(|_| property.index() > 1) else { return false };
        let leader = self.leader[role.index()];
        let chains = self.productions[leader.index()].iter().map(|p| p.body.clone());
        let subs = self.sub_roles(role).iter().filter(|sub| self.leader[sub.index()] != leader);
        let all: Vec<Path> = chains.chain(subs.map(|&sub| Path::Role(sub))).collect();
        self.spelled(&all).transitions == self.spelled(&[own]).transitions
    }
}

impl Compiler {
    /// `trigger ⊑ ≥count role.filler`. Edges of the property itself stand in for several paths.
    pub fn regular_at_least(&mut self, restriction: Cardinality) {
        let Cardinality { trigger, count, role, filler } = restriction;
        let Some(automaton) = self.roles.definition(role) else {
            return self.theory.at_least.push(restriction);
        };
        if count > 1 {
            let cause = self.roles.cause(role);
            self.gap(Reason::NonSimple { role, construct: Use::Cardinality, cause });
            self.theory.at_least.push(restriction);
            self.loose_ends.several_paths.push(restriction);
        }
        let start = self.fresh();
        self.clause([trigger.negative(), start.positive()]);
        let holds = self.state_literals(&automaton, start, filler);
        for state in automaton.states() {
            let mut ways: Operands = [(!holds[state.index()]).into()].into_iter().collect();
            for &(step, next) in automaton.transitions(state) {
                ways.push(self.after(step, holds[next.index()]));
            }
            self.disjunction(ways);
        }
        if automaton.has_cycle(|_| true) {
            self.gap(Reason::Eventuality(role.property()));
            let automaton = Arc::new(automaton);
            self.loose_ends.eventualities.push(Eventuality { trigger, automaton, holds });
        }
    }

    /// The elements from which the step leads to the literal.
    pub fn after(&mut self, step: Step, literal: Lit) -> Concept {
        match step {
            Step::Role(role) => self.concepts.some(role, literal.into()),
            Step::Test(class) => self.concepts.and([Lit::from(class).into(), literal.into()]),
        }
    }
}
