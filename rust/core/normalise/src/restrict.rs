//! Restrictions under a trigger, with the automata of non-simple roles spelled out in universals.

use crate::compiler::{Compiler, Name};
use crate::concept::{Concept, Node};
use crate::gap::NonSimpleUse;
use crate::{Automaton, Gap, Reason, State, Step, Use};
use finowl_model::ontology::{DataProperty, ObjectProperty, Role};
use finowl_model::theory::{Atom, Cardinality, DataConstraint, DataRestriction, Lit, Range};
use std::sync::Arc;

impl Compiler {
    /// `trigger ⊑ node`, for any node but an intersection.
    pub fn require(&mut self, trigger: Atom, node: &Node) {
        let constraint = match *node {
            Node::AtLeast(count, role, filler) => {
                let count = self.lower_bound(count);
                let filler = self.implying(filler);
                let restriction = Cardinality { trigger, count, role, filler };
                if self.roles.is_regular_property(role) {
                    return self.regular_at_least(restriction);
                }
                return self.theory.at_least.push(restriction);
            }
            Node::OneOf(ref individuals) => {
                let nominals: Vec<_> =
                    individuals.iter().map(|&i| self.nominal(i).positive()).collect();
                return self.clause([trigger.negative()].into_iter().chain(nominals));
            }
            Node::SelfLoop(role) => {
                if let Some(path) = self.roles.definition(role) {
                    if path.transitions(State::START).contains(&(Step::EMPTY, State::END)) {
                        return;
                    }
                    self.gap(Reason::Overdefined(role.property()));
                }
                let has_loop = self.named(Name::SelfLoop(role), |_, _| ()).positive();
                return self.clause([trigger.negative(), has_loop]);
            }
            Node::DataAtLeast(count, property, range) => {
                DataConstraint::AtLeast(self.lower_bound(count), property, range)
            }
            Node::DataValue(property, value, _) => DataConstraint::Value(property, value),
            Node::And(_) => unreachable!("intersections are unfolded"),
        };
        let trigger = trigger.positive();
        self.theory.data_restrictions.push(DataRestriction { trigger, constraint });
    }

    fn lower_bound(&mut self, count: u64) -> u32 {
        u32::try_from(count).unwrap_or_else(|_| {
            self.gap(Reason::CountTooLarge);
            u32::MAX
        })
    }

    /// `trigger ⊑ concept`, where the concept is the complement of the node.
    pub fn forbid(&mut self, trigger: Atom, concept: Concept, node: &Node) {
        match *node {
            Node::AtLeast(1, role, filler) => {
                let filler = self.implying(!filler);
                self.universal(trigger, role, filler);
            }
            Node::AtLeast(count, role, filler) => {
                self.at_most(trigger, (count - 1) as u32, role, filler);
            }
            Node::DataAtLeast(count, property, range) => {
                self.data_at_most(trigger.positive(), count - 1, property, range);
            }
            Node::DataValue(property, _, range) => {
                self.data_at_most(trigger.positive(), 0, property, range);
            }
            Node::OneOf(_) | Node::SelfLoop(_) => {
                let name = self.implied_atom(!concept);
                self.clause([trigger.negative(), !name]);
            }
            Node::And(_) => unreachable!("unions become clauses"),
        }
    }

    fn at_most(&mut self, mut trigger: Atom, count: u32, mut role: Role, counted: Concept) {
        let filler = self.implied(counted);
        if role.property() == ObjectProperty::TOP {
            self.need_hub();
            let hub = self.fresh();
            self.push_universal(trigger, role, hub.positive());
            (trigger, role) = (hub, role.inverse());
        } else {
            let used = NonSimpleUse { trigger, role, filler, count: Some(count) };
            self.note_non_simple_use(used, Use::Cardinality);
        }
        self.theory.at_most.push(Cardinality { trigger, count, role, filler });
    }

    pub fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.theory.clause(literals);
    }

    pub fn data_at_most(&mut self, trigger: Lit, count: u64, property: DataProperty, of: Range) {
        if property == DataProperty::TOP {
            self.gap(Reason::TopDataProperty);
        }
        let constraint = DataConstraint::AtMost(count as u32, property, of);
        self.theory.data_restrictions.push(DataRestriction { trigger, constraint });
    }

    /// The atom that is true at the elements with an edge of the role to themselves.
    pub fn has_loop(&mut self, role: Role) -> Lit {
        self.need_simple(role, Use::HasSelf);
        self.named(Name::SelfLoop(role.property().into()), |_, _| ()).positive()
    }

    /// For a construct that looks at all pairs of the role.
    pub fn need_simple(&mut self, role: Role, construct: Use) {
        let used = NonSimpleUse { trigger: Atom::THING, role, filler: Lit::TRUE, count: None };
        self.note_non_simple_use(used, construct);
    }

    fn note_non_simple_use(&mut self, used: NonSimpleUse, construct: Use) {
        let role = used.role;
        if !self.roles.is_simple(role) {
            self.gap(Reason::NonSimple { role, construct, cause: self.roles.cause(role) });
            if !self.loose_ends.non_simple_uses.contains(&used) {
                self.loose_ends.non_simple_uses.push(used);
            }
        }
    }

    pub fn automaton(&mut self, role: Role) -> Arc<Automaton> {
        let automaton = self.roles.automaton(role);
        for &(axiom, role) in automaton.missing() {
            self.report(Gap { axiom: Some(axiom), reason: Reason::Irregular(role) });
        }
        if role.property() == ObjectProperty::TOP {
            self.need_hub();
        }
        automaton
    }

    /// `trigger ⊑ ∀role.filler`, over all paths that imply the role.
    pub fn universal(&mut self, trigger: Atom, role: Role, filler: Lit) {
        if filler == Lit::TRUE {
        } else if self.roles.is_simple(role) {
            self.push_universal(trigger, role, filler);
        } else if trigger != Atom::THING {
            let start = self.all_paths(role, filler);
            self.clause([trigger.negative(), start.positive()]);
        } else if role.property() == ObjectProperty::TOP {
            self.clause([filler]);
        } else {
            self.everywhere(role, filler);
        }
    }

    /// `⊤ ⊑ ∀role.filler`. A state that accepts no more than the start holds everywhere, so it needs
    /// no atom: the range of a transitive role is one universal.
    fn everywhere(&mut self, role: Role, filler: Lit) {
        let automaton = self.automaton(role);
        let inner: Vec<State> =
            automaton.states().filter(|&s| !automaton.within_start(s)).collect();
        let holds = |first: Atom, state: State| match inner.binary_search(&state) {
            _ if state == State::END => filler,
            Ok(position) => Atom(first.0 + position as u32).positive(),
            Err(_) => Lit::TRUE,
        };
        let mut first = Atom::THING;
        if !inner.is_empty() {
            first = self.named(Name::Everywhere(role, filler), |this, first| {
                inner.iter().skip(1).for_each(|_| _ = this.fresh());
                for &state in &inner {
                    for &(step, next) in automaton.transitions(state) {
                        this.follow(holds(first, state), step, holds(first, next));
                    }
                }
            });
        }
        for &(step, next) in automaton.transitions(State::START) {
            self.follow(Lit::TRUE, step, holds(first, next));
        }
    }

    /// An atom that implies `∀role.filler`, for a non-simple role.
    pub fn all_paths(&mut self, role: Role, filler: Lit) -> Atom {
        self.named(Name::Paths(role, filler), |this, start| {
            let automaton = this.automaton(role);
            this.spell_out(&automaton, start, filler);
        })
    }

    /// The atom of a state says that every path accepted from it ends in the filler.
    pub fn spell_out(&mut self, automaton: &Automaton, start: Atom, filler: Lit) {
        let holds = self.state_literals(automaton, start, filler);
        for (state, step, next) in automaton.all_transitions() {
            self.follow(holds[state.index()], step, holds[next.index()]);
        }
    }

    /// `∃role.source ⊑ start`. The atom of a state says that some path accepted from it ends in the
    /// source, so the atoms travel against the edges.
    pub fn some_path(&mut self, role: Role, source: Lit, start: Atom) {
        if self.roles.is_simple(role) {
            return self.follow(source, Step::Role(role.inverse()), start.positive());
        }
        let automaton = self.automaton(role);
        let holds = self.state_literals(&automaton, start, source);
        for (state, step, next) in automaton.all_transitions() {
            self.follow(holds[next.index()], step.inverse(), holds[state.index()]);
        }
    }

    pub fn state_literals(&mut self, automaton: &Automaton, start: Atom, end: Lit) -> Vec<Lit> {
        let inner = automaton.states().skip(1).map(|_| self.fresh().positive());
        [start.positive(), end].into_iter().chain(inner).collect()
    }

    pub fn follow(&mut self, from: Lit, step: Step, to: Lit) {
        match step {
            _ if from == Lit::FALSE => {}
            Step::Role(role) => self.push_universal(from.atom(), role, to),
            Step::Test(class) => {
                self.clause([!from, !Lit::from(class), to]);
            }
        }
    }
}
