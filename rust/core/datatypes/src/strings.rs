//! Cells of strings: by the patterns that they match, their length and their language.
//!
//! The patterns run side by side in one deterministic automaton. Its letters are the classes of
//! characters that no pattern tells apart, so words are counted class by class and length by length.

use crate::cells::{Sink, Source, length_spans};
use crate::partition::INFINITE;
use crate::pattern::{Characters, Pattern, includes};
use crate::set::Test;
use crate::value::{Space, Value};
use finowl_model::budget::Undecided;
use finowl_model::collections::Numbering;
use finowl_model::limits::datatypes::{MAX_TRANSITIONS, MAX_WITNESS_LENGTH, MAX_WORK};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// The characters of XML, those first that make readable words.
const CHARACTERS: [(char, char); 9] = [
    ('a', '~'),
    ('A', '`'),
    ('0', '@'),
    (' ', '/'),
    ('\x7F', '\u{D7FF}'),
    ('\u{E000}', '\u{FFFD}'),
    ('\u{10000}', char::MAX),
    ('\t', '\n'),
    ('\r', '\r'),
];

fn too_large() -> Undecided {
    Undecided::Incomplete("the patterns and lengths of a data range are too large".to_owned())
}

struct Automaton {
    /// The characters of each letter, and how many they are.
    letters: Vec<(Characters, u64)>,
    /// By state and letter. State 0 is the start.
    next: Vec<Vec<usize>>,
    /// For each state, an index into `outcomes`.
    outcome: Vec<usize>,
    /// For each pattern, whether it matches.
    outcomes: Numbering<Vec<bool>>,
}

fn letters(patterns: &[&Pattern]) -> Vec<(Characters, u64)> {
    let classes: Vec<_> = patterns.iter().flat_map(|pattern| &pattern.classes).collect();
    let ranges = classes.iter().flat_map(|class| class.iter());
    let cuts: BTreeSet<u32> = ranges.flat_map(|&(a, b)| [a as u32, b as u32 + 1]).collect();
    let (mut letters, mut index) = (Vec::<(Characters, u64)>::new(), FxHashMap::default());
    for (first, last) in CHARACTERS {
        let (mut start, end) = (first as u32, last as u32 + 1);
        for &cut in cuts.range(start + 1..end).chain([&end]) {
            let [from, to] = [start, cut - 1].map(|c| char::from_u32(c).expect("no surrogate"));
            let key: Vec<_> = classes.iter().map(|class| includes(class, from)).collect();
            let at = *index.entry(key).or_insert(letters.len());
            letters.resize(letters.len().max(at + 1), (Vec::new(), 0));
            letters[at].0.push((from, to));
            letters[at].1 += u64::from(cut - start);
            start = cut;
        }
    }
    letters
}

impl Automaton {
    fn new(patterns: &[&Pattern]) -> Result<Self, Undecided> {
        let letters = letters(patterns);
        let mut states =
            Numbering::from_iter([Vec::from_iter(patterns.iter().map(|p| p.start.clone()))]);
        let (mut next, mut outcome, mut outcomes) = (Vec::new(), Vec::new(), Numbering::default());
        while let Some(state) = states.get_index(next.len()).cloned() {
            if states.len() * letters.len() > MAX_TRANSITIONS {
                return Err(too_large());
            }
            let row = letters.iter().map(|(characters, _)| {
                let moved = patterns.iter().zip(&state).map(|(p, at)| p.step(at, characters[0].0));
                states.insert_full(moved.collect()).0
            });
            next.push(row.collect());
            outcome.push(
                outcomes.insert_full(state.iter().map(|at| Pattern::accepts(at)).collect()).0,
            );
        }
        Ok(Self { letters, next, outcome, outcomes })
    }

    /// From the number of words of one length that end in each state, that of the next length.
    fn longer(&self, words: &[u64], work: &mut usize) -> Result<Vec<u64>, Undecided> {
        let mut longer = vec![0u64; words.len()];
        *work += words.len();
        for (row, &count) in self.next.iter().zip(words).filter(|(_, count)| **count > 0) {
            *work += row.len();
            for (&to, (_, width)) in row.iter().zip(&self.letters) {
                longer[to] = longer[to].saturating_add(count.saturating_mul(*width));
            }
        }
        if *work > MAX_WORK { Err(too_large()) } else { Ok(longer) }
    }

    /// The states that words of unbounded length reach from those in `words`.
    fn pumped(&self, words: &[u64]) -> Vec<bool> {
        let mut reached: Vec<_> = words.iter().map(|&count| count > 0).collect();
        let mut stack: Vec<_> = (0..words.len()).filter(|&state| reached[state]).collect();
        let mut entries = vec![0usize; words.len()];
        while let Some(state) = stack.pop() {
            for &to in &self.next[state] {
                entries[to] += 1;
                if !std::mem::replace(&mut reached[to], true) {
                    stack.push(to);
                }
            }
        }
        stack.extend((0..words.len()).filter(|&state| reached[state] && entries[state] == 0));
        while let Some(state) = stack.pop() {
            reached[state] = false;
            for &to in &self.next[state] {
                entries[to] -= 1;
                if entries[to] == 0 {
                    stack.push(to);
                }
            }
        }
        reached
    }

    /// For each span of lengths and each outcome, the number of words.
    fn count(&self, spans: &[(u64, Option<u64>)]) -> Result<Vec<Vec<u64>>, Undecided> {
        let (mut words, mut work) = (vec![0u64; self.next.len()], 0);
        words[0] = 1;
        let mut all = Vec::new();
        for &(first, end) in spans {
            let mut counts = vec![0u64; self.outcomes.len()];
            let pumped = end.is_none().then(|| self.pumped(&words));
            let mut left = end.map_or(u64::MAX, |end| end - first);
            while left > 0 {
                for state in (0..words.len()).filter(|&s| pumped.as_ref().is_some_and(|p| p[s])) {
                    counts[self.outcome[state]] = INFINITE;
                    words[state] = 0;
                }
                let longer = self.longer(&words, &mut work)?;
                let times = if longer == words { left } else { 1 };
                for (&outcome, &count) in self.outcome.iter().zip(&words) {
                    counts[outcome] = counts[outcome].saturating_add(count.saturating_mul(times));
                }
                (words, left) = (longer, left - times);
            }
            all.push(counts);
        }
        Ok(all)
    }

    /// The words with this outcome and a length in the span, the shortest first.
    fn words(
        self: Arc<Self>,
        outcome: usize,
        first: u64,
        end: u64,
    ) -> impl Iterator<Item = String> {
        // `ends[n][state]`: whether `n` more letters can give the outcome.
        let mut ends: Vec<Arc<[bool]>> = vec![self.outcome.iter().map(|&o| o == outcome).collect()];
        let lengths = first.max(1)..end.min(MAX_WITNESS_LENGTH);
        lengths.chain((first == 0).then_some(0)).flat_map(move |length| {
            while ends.len() as u64 <= length {
                let last = &ends[ends.len() - 1];
                ends.push(self.next.iter().map(|row| row.iter().any(|&to| last[to])).collect());
            }
            let possible = ends[length as usize][0];
            let ends = if possible { ends[..length as usize].to_vec() } else { Vec::new() };
            let automaton = Arc::clone(&self);
            (0..if possible { u64::MAX } else { 0 })
                .scan(Vec::new(), move |path, rank| automaton.advance(path, &ends, rank == 0))
        })
    }

    /// Moves `path`, which holds a state, a letter and a character's rank for each position, to the
    /// next word of its length.
    fn advance(
        &self,
        path: &mut Vec<(usize, usize, u64)>,
        ends: &[Arc<[bool]>],
        fresh: bool,
    ) -> Option<String> {
        let viable = |position: usize, state: usize, from: usize| {
            let rest = &ends[ends.len() - position - 1];
            (from..self.letters.len()).find(|&letter| rest[self.next[state][letter]])
        };
        let mut moved = fresh;
        while !moved {
            let (state, letter, rank) = path.pop()?;
            let next = if rank + 1 < self.letters[letter].1 {
                Some((state, letter, rank + 1))
            } else {
                viable(path.len(), state, letter + 1).map(|letter| (state, letter, 0))
            };
            moved = next.is_some();
            path.extend(next);
        }
        while path.len() < ends.len() {
            let state = path.last().map_or(0, |&(state, letter, _)| self.next[state][letter]);
            path.push((state, viable(path.len(), state, 0)?, 0));
        }
        let character = |&(_, letter, rank): &(usize, usize, u64)| {
            self.letters[letter].0.iter().flat_map(|&(first, last)| first..=last).nth(rank as usize)
        };
        path.iter().map(character).collect()
    }
}

/// One tag for each way to match the language ranges. A private-use suffix changes no match.
fn tags(tests: &[&Test]) -> Vec<String> {
    let ranges = tests.iter().filter_map(|test| match test {
        Test::Language(range) if range != "*" => Some(range.clone()),
        _ => None,
    });
    let mut tags: BTreeSet<String> = ranges.collect();
    let other = (0..).map(|n| format!("x-other{n}")).find(|tag| !tags.contains(tag));
    tags.extend(other);
    tags.into_iter().collect()
}

pub(crate) fn cut(
    tests: &[&Test],
    spaces: &BTreeSet<Space>,
    sink: &mut Sink<'_>,
) -> Result<(), Undecided> {
    let mut kinds = vec![Value::String("".into()), Value::Uri("".into())];
    kinds.extend(tags(tests).iter().map(|tag| Value::tagged("", tag)));
    kinds.retain(|kind| spaces.contains(&kind.space()));
    if kinds.is_empty() {
        return Ok(());
    }
    let patterns = tests.iter().filter_map(|test| match test {
        Test::Pattern(pattern) => Some((pattern.source.as_str(), &**pattern)),
        _ => None,
    });
    let patterns: Vec<&Pattern> = patterns.collect::<BTreeMap<_, _>>().into_values().collect();
    let automaton = Arc::new(Automaton::new(&patterns)?);
    let spans = length_spans(tests);
    let counts = automaton.count(&spans)?;
    for kind in &kinds {
        for (&(first, end), counts) in spans.iter().zip(&counts) {
            for (outcome, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
                let holds = |test: &Test| match test {
                    Test::MinLength(least) => Some(first >= *least),
                    Test::Pattern(pattern) => {
                        let at =
                            patterns.iter().position(|known| known.source == pattern.source)?;
                        Some(automaton.outcomes[outcome][at])
                    }
                    _ => test.holds(kind),
                };
                let size = if kind.space() == Space::Tagged { INFINITE } else { count };
                let source = source(kind.clone(), Arc::clone(&automaton), outcome, first, end);
                sink(kind, &holds, size, source)?;
            }
        }
    }
    Ok(())
}

fn source(kind: Value, of: Arc<Automaton>, outcome: usize, first: u64, end: Option<u64>) -> Source {
    Arc::new(move || {
        let mut words = Arc::clone(&of).words(outcome, first, end.unwrap_or(u64::MAX));
        match &kind {
            Value::Tagged(parts) => {
                let (word, tag) = (words.next(), parts.1.clone());
                Box::new((0u64..).map_while(move |n| {
                    let tag = if n == 0 { tag.clone() } else { format!("{tag}-x-{n}") };
                    Some(Value::tagged(word.as_ref()?, &tag))
                }))
            }
            Value::Uri(_) => Box::new(words.map(|word| Value::Uri(word.into()))),
            _ => Box::new(words.map(|word| Value::String(word.into()))),
        }
    })
}
