//! Turns the loops over a functional role into ordinary restrictions, given marks on some edges.
//!
//! A component of the role is a tree, or trees around one cycle. Unrolled, a walk in it goes up and then
//! down, with detours below each element. A detour is a literal of the element where it starts and ends.
//! Each part of the walk may cross only so many *cuts*. A shortest walk meets no element twice in one
//! state, so one cut on each cycle, and cuts far enough apart on infinite paths, leave every model its
//! walks. Conversely, if every cycle and every infinite path has cuts, then no walk is put off for ever.

use crate::plan::is_same;
use finowl_model::ontology::{Role, Semantics};
use finowl_model::theory::{Atom, Cardinality, Lit, Meaning, Theory};
use finowl_normalise::{Eventuality, State, Step};
use rustc_hash::{FxHashMap, FxHashSet};

/// The literals that mark the edge from an element to its parent. A cycle needs an edge with both.
#[derive(Clone, Copy)]
pub(crate) struct Cuts {
    /// It counts for walks towards the parent.
    pub up: Lit,
    pub down: Lit,
}

pub(crate) struct Marker {
    role: Role,
    semantics: Semantics,
    /// The atoms for the cuts up and down, once a loop needs them.
    marks: [Option<Atom>; 2],
}

/// An obligation of an element. The last number is how many cuts it may cross.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Walk {
    /// Any walk out of the loop.
    Up(State, usize),
    /// One that stays at and below the element.
    Down(State, usize),
    /// One that comes back to the element, in at most so many tests and excursions.
    Detour(State, State, usize, usize),
}

struct Writer<'a> {
    theory: &'a mut Theory,
    role: Role,
    cuts: Cuts,
    eventuality: &'a Eventuality,
    states: &'a [State],
    up: Vec<(State, State)>,
    down: Vec<(State, State)>,
    tests: Vec<(State, Lit, State)>,
    /// The pairs of states that the automaton has a detour for.
    detours: FxHashSet<(State, State)>,
    walks: FxHashMap<Walk, Lit>,
    undefined: Vec<Walk>,
    conjunctions: FxHashMap<[Lit; 2], Lit>,
    existentials: FxHashMap<(Role, Lit), Lit>,
}

impl Marker {
    pub fn new(role: Role, semantics: Semantics) -> Self {
        Self { role, semantics, marks: [None; 2] }
    }

    pub fn cuts(&self) -> Cuts {
        let [up, down] = self.marks.map(|mark| mark.map_or(Lit::TRUE, Atom::positive));
        Cuts { up, down }
    }

    /// Makes each of these states of a loop demand a walk out of it.
    pub fn bound(&mut self, theory: &mut Theory, eventuality: &Eventuality, states: &[State]) {
        let (mut up, mut down, mut tests) = (Vec::new(), Vec::new(), Vec::new());
        let transitions = eventuality.automaton.all_transitions();
        for (from, step, to) in
            transitions.filter(|t| states.contains(&t.0) && states.contains(&t.2))
        {
            match step {
                Step::Role(role) if is_same(theory, role, self.role) => up.push((from, to)),
                Step::Role(_) => down.push((from, to)),
                Step::Test(class) => tests.push((from, class.into(), to)),
            }
        }
        for (own, moves) in [&up, &down].into_iter().enumerate() {
            if !moves.is_empty() && self.marks[own].is_none() {
                let shared = self.marks[1 - own].filter(|_| self.semantics == Semantics::Finite);
                self.marks[own] = shared.or_else(|| Some(theory.add_atom(Meaning::Fresh)));
            }
        }
        let (detours, walks, undefined, conjunctions, existentials) = Default::default();
        let mut writer = Writer {
            theory,
            role: self.role,
            cuts: self.cuts(),
            eventuality,
            states,
            up,
            down,
            tests,
            detours,
            walks,
            undefined,
            conjunctions,
            existentials,
        };
        writer.find_detours();
        writer.write();
    }
}

/// How often a shortest walk can take these moves over one edge.
fn crossings(moves: &[(State, State)]) -> usize {
    moves.iter().map(|step| step.1).collect::<FxHashSet<_>>().len()
}

impl Writer<'_> {
    /// The ends and the inner ends of each way down an edge and back up.
    fn excursions(&self) -> Vec<[State; 4]> {
        let down = self.down.iter();
        let all = down.flat_map(|&(a, b)| self.up.iter().map(move |&(c, d)| [a, b, c, d]));
        all.filter(|way| self.detours.contains(&(way[1], way[2]))).collect()
    }

    fn find_detours(&mut self) {
        self.detours.extend(self.states.iter().map(|&state| (state, state)));
        loop {
            let excursions = self.excursions().into_iter().map(|way| (way[0], way[3]));
            let mut longer = Vec::new();
            for (from, to) in excursions.chain(self.tests.iter().map(|test| (test.0, test.2))) {
                let rest = self.detours.iter().filter(|rest| rest.0 == to);
                longer.extend(rest.map(|rest| (from, rest.1)));
            }
            longer.retain(|&pair| self.detours.insert(pair));
            if longer.is_empty() {
                return;
            }
        }
    }

    fn write(&mut self) {
        // The walks take the place of the existentials for a next step, which would only add choices.
        let own: Vec<Lit> = self.states.iter().map(|s| self.eventuality.holds[s.index()]).collect();
        self.theory.clauses.retain(|clause| !clause.iter().any(|&literal| own.contains(&!literal)));
        self.theory.at_least.retain(|some| !own.contains(&some.trigger.positive()));
        for &state in self.states {
            let walk = self.walk(Walk::Up(state, crossings(&self.up)));
            self.imply(self.eventuality.holds[state.index()], vec![walk]);
        }
        while let Some(walk) = self.undefined.pop() {
            let (own, ways) = (self.walks[&walk], self.ways(walk));
            self.imply(own, ways);
            if let Walk::Up(state, _) | Walk::Down(state, _) = walk {
                self.imply(own, vec![self.eventuality.holds[state.index()]]);
            }
        }
    }

    fn walk(&mut self, walk: Walk) -> Lit {
        match walk {
            Walk::Detour(from, to, ..) if from == to => Lit::TRUE,
            Walk::Detour(from, to, parts, _)
                if parts == 0 || !self.detours.contains(&(from, to)) =>
            {
                Lit::FALSE
            }
            _ => *self.walks.entry(walk).or_insert_with(|| {
                self.undefined.push(walk);
                self.theory.add_atom(Meaning::Fresh).positive()
            }),
        }
    }

    fn detour(&self, from: State, to: State, cuts: usize) -> Walk {
        Walk::Detour(from, to, self.states.len() - 1, cuts)
    }

    /// The alternatives that define a walk.
    fn ways(&mut self, walk: Walk) -> Vec<Lit> {
        let (most, mut ways) = (crossings(&self.down), Vec::new());
        match walk {
            Walk::Up(state, cuts) => {
                ways.push(self.walk(Walk::Down(state, most)));
                for (from, to) in self.up.clone() {
                    let detour = self.walk(self.detour(state, from, most));
                    if detour != Lit::FALSE {
                        let step = self.ascend(to, cuts);
                        ways.push(self.both(detour, step));
                    }
                }
            }
            Walk::Down(state, cuts) => {
                for &from in self.states {
                    let detour = self.walk(self.detour(state, from, cuts));
                    if detour == Lit::FALSE {
                        continue;
                    }
                    let mut steps = self.exits(from);
                    for (_, to) in self.down.clone().into_iter().filter(|step| step.0 == from) {
                        steps.push(self.descend(cuts, |cuts| Walk::Down(to, cuts)));
                    }
                    ways.extend(steps.into_iter().map(|step| self.both(detour, step)));
                }
            }
            Walk::Detour(from, to, parts, cuts) => {
                let tests = self.tests.iter().filter(|test| test.0 == from);
                let mut first: Vec<(Lit, State)> = tests.map(|test| (test.1, test.2)).collect();
                let most = self.states.len() - 1;
                for [_, a, b, next] in self.excursions().into_iter().filter(|way| way[0] == from) {
                    first.push((self.descend(cuts, |cuts| Walk::Detour(a, b, most, cuts)), next));
                }
                for (part, next) in first.into_iter().filter(|part| part.1 != from) {
                    let rest = self.walk(Walk::Detour(next, to, parts - 1, cuts));
                    ways.push(self.both(part, rest));
                }
            }
        }
        ways
    }

    /// The steps that leave the loop.
    fn exits(&mut self, state: State) -> Vec<Lit> {
        let (eventuality, states) = (self.eventuality, self.states);
        let steps = eventuality.automaton.transitions(state).iter();
        let exits = steps.filter(|step| !states.contains(&step.1)).map(|&(step, next)| {
            let rest = eventuality.holds[next.index()];
            match step {
                Step::Role(role) => self.some(role, rest),
                Step::Test(class) => self.both(class.into(), rest),
            }
        });
        exits.collect()
    }

    fn ascend(&mut self, state: State, cuts: usize) -> Lit {
        let mut step = |cuts: usize| {
            let walk = self.walk(Walk::Up(state, cuts));
            self.some(self.role, walk)
        };
        let (same, fewer) = (step(cuts), cuts.checked_sub(1).map_or(Lit::FALSE, step));
        self.unless_cut(self.cuts.up, same, fewer)
    }

    fn descend(&mut self, cuts: usize, walk: impl Fn(usize) -> Walk) -> Lit {
        let same = self.walk(walk(cuts));
        let fewer = cuts.checked_sub(1).map_or(Lit::FALSE, |cuts| self.walk(walk(cuts)));
        let child = self.unless_cut(self.cuts.down, same, fewer);
        self.some(self.role.inverse(), child)
    }

    /// The first literal, and the second in its place at a cut.
    fn unless_cut(&mut self, cut: Lit, same: Lit, fewer: Lit) -> Lit {
        if same == fewer {
            return same;
        }
        let own = self.theory.add_atom(Meaning::Fresh).positive();
        self.imply(own, vec![!cut, fewer]);
        self.imply(own, vec![cut, same]);
        own
    }

    fn both(&mut self, first: Lit, second: Lit) -> Lit {
        match [first, second] {
            [Lit::FALSE, _] | [_, Lit::FALSE] => Lit::FALSE,
            [Lit::TRUE, other] | [other, Lit::TRUE] => other,
            pair if self.conjunctions.contains_key(&pair) => self.conjunctions[&pair],
            pair => {
                let own = self.theory.add_atom(Meaning::Fresh).positive();
                pair.into_iter().for_each(|part| self.imply(own, vec![part]));
                *self.conjunctions.entry(pair).or_insert(own)
            }
        }
    }

    fn some(&mut self, role: Role, filler: Lit) -> Lit {
        if filler == Lit::FALSE {
            return filler;
        }
        *self.existentials.entry((role, filler)).or_insert_with(|| {
            let trigger = self.theory.add_atom(Meaning::Fresh);
            self.theory.at_least.push(Cardinality { trigger, count: 1, role, filler });
            trigger.positive()
        })
    }

    fn imply(&mut self, premise: Lit, alternatives: Vec<Lit>) {
        self.theory.clause([!premise].into_iter().chain(alternatives));
    }
}
