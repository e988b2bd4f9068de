//! Makes automata small: each state costs an atom for every filler.
//!
//! The result is the residual automaton: the states of the minimal
//! deterministic one, without those whose language is a union of the others'. Acceptance is put on
//! the transitions, which saves a state, and a step is left out where a super-role does its work.

use crate::roles::Roles;
use crate::{Automaton, State, Step};
use finowl_model::collections::{Numbering, reachable, sorted, stable_blocks};
use finowl_model::limits::normalise::{DETERMINISTIC_STATES, UNION_SETS};
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether the word so far is accepted, and the state that reads on.
type Move = (bool, Option<usize>);
/// By state and letter.
type Table = Vec<Vec<Move>>;

impl Automaton {
    pub(crate) fn minimised(self, roles: &Roles) -> Self {
        let letters =
            sorted(self.all_transitions().map(|t| t.1).filter(|&step| step != Step::EMPTY));
        let covers = |sup: Step, sub: Step| roles.is_sub_step(sub, sup);
        let covered: Vec<Vec<usize>> = (letters.iter())
            .map(|&sup| (0..letters.len()).filter(|&sub| covers(sup, letters[sub])).collect())
            .collect();
        let Some((table, accepts_empty)) = self.determinised(&letters, &covered) else {
            return self.without_empty_steps();
        };
        let within = inclusions(&table);
        let kept: Vec<usize> =
            (0..table.len()).filter(|&s| s == 0 || !is_union(&table, &within, s)).collect();

        let mut result = Self { missing: self.missing, within_start: Vec::new(), ..Self::new() };
        let mut states = FxHashMap::default();
        let first = if accepts_empty { result.add_state() } else { State::START };
        if accepts_empty {
            result.connect(State::START, Step::EMPTY, State::END);
            result.connect(State::START, Step::EMPTY, first);
        }
        states.insert(0, first);
        let mut open = std::collections::VecDeque::from([0]);
        while let Some(state) = open.pop_front() {
            let mut moves: Vec<(usize, Option<usize>)> = Vec::new();
            for (letter, &(accepts, next)) in table[state].iter().enumerate() {
                moves.extend(accepts.then_some((letter, None)));
                let below = kept.iter().filter(|&&s| next.is_some_and(|next| within[s][next]));
                moves.extend(below.map(|&s| (letter, Some(s))));
            }
            let does_work_of = |a: (usize, Option<usize>), b: (usize, Option<usize>)| {
                let target = a.1.zip(b.1).map_or(a.1 == b.1, |(a, b)| within[b][a]);
                target && covered[a.0].binary_search(&b.0).is_ok()
            };
            for &(letter, next) in &moves {
                let own = (letter, next);
                let beats =
                    |other| does_work_of(other, own) && (other < own || !does_work_of(own, other));
                if !moves.iter().any(|&other| other != own && beats(other)) {
                    let to = next.map_or(State::END, |next| {
                        *states.entry(next).or_insert_with(|| {
                            open.push_back(next);
                            result.add_state()
                        })
                    });
                    result.connect(states[&state], letters[letter], to);
                }
            }
        }
        result.within_start = vec![false; result.size()];
        result.within_start[0] = true;
        for (&state, own) in states.iter().filter(|_| !accepts_empty) {
            result.within_start[own.index()] = within[state][0];
        }
        result
    }

    /// The same automaton without empty steps, except one from the start to the end.
    fn without_empty_steps(self) -> Self {
        let mut result = Self { missing: self.missing.clone(), ..Self::new() };
        let mut states = FxHashMap::from_iter([(State::START, State::START)]);
        let mut open = vec![State::START];
        let accepts_empty = self.closure(vec![State::START]).0;
        if accepts_empty {
            result.connect(State::START, Step::EMPTY, State::END);
        }
        while let Some(state) = open.pop() {
            let from = states[&state];
            for member in self.closure(vec![state]).1 {
                for &(step, next) in self.transitions(member).iter().filter(|t| t.0 != Step::EMPTY)
                {
                    let (accepts, rest) = self.closure(vec![next]);
                    if accepts {
                        result.connect(from, step, State::END);
                    }
                    if !rest.is_empty() {
                        let to = *states.entry(next).or_insert_with(|| {
                            open.push(next);
                            result.add_state()
                        });
                        result.connect(from, step, to);
                    }
                }
            }
            let own = &mut result.transitions[from.index()];
            *own = sorted(own.drain(..));
        }
        result
    }

    /// Follows empty steps. Gives whether they reach the end, and the states that can read on.
    fn closure(&self, from: Vec<State>) -> (bool, Vec<State>) {
        let empty = |state| self.transitions(state).iter().filter(|t| t.0 == Step::EMPTY);
        let seen = reachable(from, |state| empty(state).map(|t| t.1));
        let accepts = seen.contains(&State::END);
        let reads = |state: &State| self.transitions(*state).iter().any(|t| t.0 != Step::EMPTY);
        (accepts, sorted(seen.into_iter().filter(reads)))
    }

    fn determinised(&self, letters: &[Step], covered: &[Vec<usize>]) -> Option<(Table, bool)> {
        let (accepts_empty, start) = self.closure(vec![State::START]);

        let mut known = FxHashMap::default();
        let (mut sets, mut table) = (Numbering::from_iter([start]), Table::new());
        while let Some(set) = sets.get_index(table.len()) {
            let mut targets = vec![Vec::new(); letters.len()];
            for &(step, next) in set.iter().flat_map(|&state| self.transitions(state)) {
                if let Ok(letter) = letters.binary_search(&step) {
                    covered[letter].iter().for_each(|&sub| targets[sub].push(next));
                }
            }
            let row = targets.into_iter().map(|target| {
                *known.entry(sorted(target)).or_insert_with_key(|target| {
                    let (accepts, set) = self.closure(target.clone());
                    (accepts, (!set.is_empty()).then(|| sets.insert_full(set).0))
                })
            });
            table.push(row.collect());
            if sets.len() > 8 * DETERMINISTIC_STATES {
                return None;
            }
        }
        let table = merge_equivalent(&table);
        (table.len() <= DETERMINISTIC_STATES).then_some((table, accepts_empty))
    }
}

/// The start stays state 0.
fn merge_equivalent(table: &Table) -> Table {
    let row = |state: usize, blocks: &[usize]| -> Vec<Move> {
        table[state].iter().map(|&(accepts, next)| (accepts, next.map(|s| blocks[s]))).collect()
    };
    let (blocks, mut merged) = (stable_blocks(table.len(), row), Table::new());
    for (state, &block) in blocks.iter().enumerate() {
        merged.extend((block == merged.len()).then(|| row(state, &blocks)));
    }
    merged
}

/// `within[a][b]`: state `b` accepts every word that `a` does.
fn inclusions(table: &Table) -> Vec<Vec<bool>> {
    let mut within = vec![vec![true; table.len()]; table.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for a in (0..table.len()).rev() {
            for b in 0..table.len() {
                let follows = |(x, y): (&Move, &Move)| {
                    (!x.0 || y.0) && x.1.is_none_or(|x| y.1.is_some_and(|y| within[x][y]))
                };
                if within[a][b] && !table[a].iter().zip(&table[b]).all(follows) {
                    within[a][b] = false;
                    changed = true;
                }
            }
        }
    }
    within
}

/// Whether the states with smaller languages together accept all that this one does. A search that
/// grows too long says no, which only keeps a state.
fn is_union(table: &Table, within: &[Vec<bool>], state: usize) -> bool {
    let smaller: Vec<usize> =
        (0..table.len()).filter(|&s| s != state && within[s][state]).collect();
    let mut seen = FxHashSet::default();
    let mut open = vec![(state, smaller)];
    while let Some((state, others)) = open.pop() {
        for (letter, &(accepts, next)) in table[state].iter().enumerate() {
            if accepts && !others.iter().any(|&other| table[other][letter].0) {
                return false;
            }
            let Some(next) = next else { continue };
            let rest = sorted(others.iter().filter_map(|&s| table[s][letter].1));
            if !rest.iter().any(|&s| within[next][s]) && seen.insert((next, rest.clone())) {
                open.push((next, rest));
            }
        }
        if seen.len() > UNION_SETS {
            return false;
        }
    }
    true
}
