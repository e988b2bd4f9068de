//! One automaton for all the paths of a query. A path is a pair of its states.
//!
//! It holds copies of the normal form's automata. Those have one start and one end and are read
//! forwards, while the compiler cuts walks between any two states and reads them both ways.

use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::{Numbering, reachable, sorted, stable_blocks};
use finowl_model::ontology::{Path, Role, strong_components};
use finowl_normalise::{Automaton, Roles, Step};
use std::collections::BTreeSet;

pub type State = usize;

/// The walks that take an [`PathAutomaton`] from one state to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: State,
    pub end: State,
}

#[derive(Clone, Debug, Default)]
pub struct PathAutomaton {
    forward: Vec<Vec<(Step, State)>>,
    backward: Vec<Vec<(Step, State)>>,
}

impl PathAutomaton {
    pub fn size(&self) -> usize {
        self.forward.len()
    }

    /// The steps that leave a state or, `backward`, the inverses of those that enter it.
    pub fn steps(&self, state: State, backward: bool) -> &[(Step, State)] {
        if backward { &self.backward[state] } else { &self.forward[state] }
    }

    pub fn transitions(&self) -> impl Iterator<Item = (State, Step, State)> {
        let states = self.forward.iter().enumerate();
        states.flat_map(|(from, steps)| steps.iter().map(move |&(step, to)| (from, step, to)))
    }

    pub(crate) fn add_state(&mut self) -> State {
        self.forward.push(Vec::new());
        self.backward.push(Vec::new());
        self.size() - 1
    }

    pub(crate) fn connect(&mut self, from: State, step: Step, to: State) {
        if !self.forward[from].contains(&(step, to)) {
            self.forward[from].push((step, to));
            self.backward[to].push((step.inverse(), from));
        }
    }

    /// Given `roles`, a role is spelt out as the walks over single edges that imply it.
    pub fn add_path(&mut self, path: &Path, roles: Option<&Roles>) -> Span {
        let (part, start) = (Automaton::of_path(path, roles), self.size());
        (0..part.size()).for_each(|_| _ = self.add_state());
        for (from, step, to) in part.all_transitions() {
            self.connect(start + from.index(), step, start + to.index());
        }
        Span { start, end: start + finowl_normalise::State::END.index() }
    }

    /// The roles of its transitions, sorted.
    pub(crate) fn roles(&self) -> Vec<Role> {
        sorted(self.transitions().filter_map(|transition| transition.1.role()))
    }

    /// The states that the allowed steps reach from these, themselves among them.
    pub fn reached(
        &self,
        from: impl IntoIterator<Item = State>,
        backward: bool,
        allowed: impl Fn(Step) -> bool,
    ) -> BTreeSet<State> {
        let steps = |state| self.steps(state, backward).iter().filter(|step| allowed(step.0));
        reachable(from, |state| steps(state).map(|step| step.1)).into_iter().collect()
    }

    /// The states on some walk of the span. None if it has no walk.
    pub fn within(&self, span: Span) -> BTreeSet<State> {
        &self.reached([span.start], false, |_| true) & &self.reached([span.end], true, |_| true)
    }

    /// Whether its walks can be of any length.
    pub fn has_cycle(&self) -> bool {
        !self.cycles(|_| true).is_empty()
    }

    /// The transitions that lie on a cycle of allowed steps.
    pub(crate) fn cycles(&self, allowed: impl Fn(Step) -> bool) -> Vec<(State, Step, State)> {
        let next = |state: State| self.forward[state].iter().filter(|s| allowed(s.0)).map(|s| s.1);
        let component = strong_components(self.size(), next);
        let transitions = self.transitions().filter(|transition| allowed(transition.1));
        transitions.filter(|&(from, _, to)| component[from] == component[to]).collect()
    }

    /// The steps that matter for edges of these roles: each of them fires the same transitions as
    /// one letter that includes it.
    fn letters(&self, edges: &[Role], roles: &Roles) -> Vec<Step> {
        let mut letters =
            sorted(self.transitions().map(|t| t.1).filter(|&step| step != Step::EMPTY));
        let labels = letters.clone();
        let fired =
            |letter| labels.iter().filter(|&&label| roles.is_sub_step(letter, label)).count();
        for edge in edges.iter().map(|&role| Step::Role(role)) {
            let known =
                |&letter: &Step| roles.is_sub_step(edge, letter) && fired(letter) == fired(edge);
            if fired(edge) > 0 && !letters.iter().any(known) {
                letters.push(edge);
            }
        }
        let mut distinct: Vec<Step> = Vec::new();
        for letter in letters {
            if !distinct
                .iter()
                .any(|&d| roles.is_sub_step(d, letter) && roles.is_sub_step(letter, d))
            {
                distinct.push(letter);
            }
        }
        distinct
    }

    /// The least deterministic automaton for these spans, whose ends must have no way out, and the
    /// spans in it.
    pub(crate) fn determinised(
        &self,
        spans: &[Span],
        edges: &[Role],
        roles: &Roles,
        budget: &Budget,
    ) -> Result<(Self, Vec<Span>), Undecided> {
        let letters = self.letters(edges, roles);
        let close = |states: Vec<State>| self.reached(states, false, |step| step == Step::EMPTY);
        let mut sets = Numbering::from_iter([BTreeSet::new()]);
        let starts: Vec<_> =
            spans.iter().map(|s| sets.insert_full(close(vec![s.start])).0).collect();
        let mut table: Vec<Vec<usize>> = Vec::new();
        while let Some(set) = sets.get_index(table.len()).cloned() {
            // The compiler goes on to relate every pair of states.
            budget.spend((sets.len() + letters.len() * set.len()) as u64)?;
            let row = letters.iter().map(|&letter| {
                let steps = set.iter().flat_map(|&state| &self.forward[state]);
                let next =
                    steps.filter(|step| roles.is_sub_step(letter, step.0)).map(|step| step.1);
                sets.insert_full(close(next.collect())).0
            });
            table.push(row.collect());
        }
        let accepts: Vec<bool> =
            sets.iter().map(|set| spans.iter().any(|span| set.contains(&span.end))).collect();
        let block = stable_blocks(table.len(), |set, blocks| {
            (accepts[set], Vec::from_iter(table[set].iter().map(|&next| blocks[next])))
        });

        let mut least = Self::default();
        while least.size() <= block.iter().copied().max().unwrap_or(0) {
            least.add_state();
        }
        for (set, row) in table.iter().enumerate() {
            for (&letter, &next) in letters.iter().zip(row).filter(|t| block[*t.1] != block[0]) {
                least.connect(block[set], letter, block[next]);
            }
        }
        let finals = (0..sets.len()).filter(|&set| accepts[set]).map(|set| block[set]).collect();
        let shared_end = least.add_state();
        let spans = starts.into_iter().map(|set| {
            let start = block[set];
            let ends = Vec::from_iter(&least.reached([start], false, |_| true) & &finals);
            if let [end] = ends[..] {
                return Span { start, end };
            }
            ends.into_iter().for_each(|end| least.connect(end, Step::EMPTY, shared_end));
            Span { start, end: shared_end }
        });
        let spans = spans.collect();
        Ok((least, spans))
    }
}
