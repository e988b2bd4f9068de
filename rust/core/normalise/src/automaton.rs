//! Automata over roles and class tests.

use finowl_model::ontology::{Class, Role, strong_components};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// Follows one edge of the role or of a sub-role.
    Role(Role),
    /// Stays at an element of the class. `owl:Thing` makes this the empty step.
    Test(Class),
}

impl Step {
    pub const EMPTY: Self = Self::Test(Class::THING);

    pub fn role(self) -> Option<Role> {
        if let Self::Role(role) = self { Some(role) } else { None }
    }

    #[must_use]
    pub fn inverse(self) -> Self {
        match self {
            Self::Role(role) => Self::Role(role.inverse()),
            test @ Self::Test(_) => test,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(pub u32);

impl State {
    pub const START: Self = Self(0);
    /// The one accepting state. No transition leaves it.
    pub const END: Self = Self(1);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A nondeterministic automaton. Transitions may lead back to the start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    pub(crate) transitions: Vec<Vec<(Step, State)>>,
    /// By state: it is known to accept only what the start accepts. It may be shorter than that.
    pub(crate) within_start: Vec<bool>,
    pub(crate) missing: Vec<(usize, Role)>,
}

impl Automaton {
    /// Accepts nothing.
    pub(crate) fn new() -> Self {
        Self { transitions: vec![Vec::new(); 2], within_start: vec![true], missing: Vec::new() }
    }

    pub(crate) fn single(role: Role) -> Self {
        let mut automaton = Self::new();
        automaton.connect(State::START, Step::Role(role), State::END);
        automaton
    }

    /// The number of states, with the start and the end.
    pub fn size(&self) -> usize {
        self.transitions.len()
    }

    /// Every state but the end, the start first.
    pub fn states(&self) -> impl Iterator<Item = State> + use<> {
        (0..self.size() as u32).map(State).filter(|&state| state != State::END)
    }

    pub fn transitions(&self, state: State) -> &[(Step, State)] {
        &self.transitions[state.index()]
    }

    pub fn all_transitions(&self) -> impl Iterator<Item = (State, Step, State)> {
        self.states().flat_map(|from| self.transitions(from).iter().map(move |t| (from, t.0, t.1)))
    }

    /// The axioms, each with the role it implies, whose paths the automaton may accept only in part.
    /// If there are none, it accepts exactly the paths that imply its role.
    pub fn missing(&self) -> &[(usize, Role)] {
        &self.missing
    }

    pub(crate) fn within_start(&self, state: State) -> bool {
        self.within_start.get(state.index()) == Some(&true)
    }

    pub(crate) fn add_state(&mut self) -> State {
        self.transitions.push(Vec::new());
        State(self.size() as u32 - 1)
    }

    pub(crate) fn connect(&mut self, from: State, step: Step, to: State) {
        self.transitions[from.index()].push((step, to));
    }

    /// Lets a copy of `part` lead from one state to another.
    pub(crate) fn embed(&mut self, from: State, part: &Self, to: State) {
        let copy: Vec<State> =
            (0..part.size()).map(|s| if s == 1 { to } else { self.add_state() }).collect();
        self.connect(from, Step::EMPTY, copy[0]);
        for (state, step, next) in part.all_transitions() {
            self.connect(copy[state.index()], step, copy[next.index()]);
        }
        self.missing.extend(&part.missing);
    }

    /// Whether steps of this kind form a cycle.
    pub(crate) fn has_cycle(&self, of_kind: impl Fn(Step) -> bool) -> bool {
        let next = |state: usize| {
            self.transitions[state].iter().filter(|t| of_kind(t.0)).map(|t| t.1.index())
        };
        let component = strong_components(self.size(), next);
        (0..self.size()).any(|state| next(state).any(|other| component[other] == component[state]))
    }

    /// Accepts the same paths, but for those that are one edge of the role itself or a sub-role.
    pub(crate) fn without_single_edges(&self, is_own: impl Fn(Role) -> bool) -> Self {
        let mut longer = Self::new();
        let copy: Vec<State> = (0..self.size())
            .map(|state| if state == 1 { State::END } else { longer.add_state() })
            .collect();
        for (state, step, next) in self.all_transitions() {
            longer.connect(copy[state.index()], step, copy[next.index()]);
            let single = next == State::END && matches!(step, Step::Role(role) if is_own(role));
            if state == State::START && !single {
                longer.connect(State::START, step, copy[next.index()]);
            }
        }
        longer
    }
}
