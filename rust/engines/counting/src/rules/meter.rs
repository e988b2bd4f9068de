//! Bounds the work of rules that may compute new values without end.
//!
//! Such rules get their steps in stages, with a run of the engine after each, so an inconsistency
//! among the first values is found at once. No clock is read: the answer is the same on any machine.

use crate::rules::compile::{Atom, Predicate, Relation, Rule};
use finowl_model::budget::Undecided;
use finowl_model::limits::counting::{DIVISORS, FIRST_FACTS, RULE_STEPS, RULE_STEPS_PER_FACT};
use finowl_model::ontology::{DataProperty, Id};
use finowl_model::theory::Theory;
use rustc_hash::FxHashSet;

const ENDLESS: &str = "the rules keep computing new values";

/// Whether the rules were given up on for the number of values that they compute.
pub fn is_endless(reason: &Undecided) -> bool {
    matches!(reason, Undecided::Incomplete(text) if text == ENDLESS)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// It computes values that may come back to its own body.
    Source,
    /// It reads values that may stem from a source.
    Reader,
    Bystander,
}

#[derive(Clone)]
pub(crate) struct Meter {
    parts: Vec<Part>,
    quota: usize,
    stage: usize,
    /// The sources have come to rest, so reading their values will end.
    is_at_rest: bool,
}

/// The property and the slot of the value of each data atom.
fn data(atoms: &[Atom]) -> impl Iterator<Item = (DataProperty, usize)> {
    atoms.iter().filter_map(|atom| match atom.predicate {
        Predicate::Related(Relation::Data(property)) => Some((property, atom.slots[1])),
        _ => None,
    })
}

/// The rules that can read what this one concludes, at once or through others.
fn downstream(first: &Rule, rules: &[Rule], theory: &Theory) -> FxHashSet<usize> {
    let (mut reached, mut properties) = (FxHashSet::default(), FxHashSet::default());
    let mut stack = vec![first];
    while let Some(rule) = stack.pop() {
        let heads =
            data(&rule.head).flat_map(|(own, _)| &theory.super_data_properties[own.index()]);
        for &property in heads.filter(|&&property| properties.insert(property)) {
            for (at, other) in rules.iter().enumerate() {
                if data(&other.body).any(|read| read.0 == property) && reached.insert(at) {
                    stack.push(other);
                }
            }
        }
    }
    reached
}

impl Meter {
    pub(crate) fn new(rules: &[Rule], theory: &Theory) -> Self {
        let mut parts = vec![Part::Bystander; rules.len()];
        for (at, rule) in rules.iter().enumerate() {
            let is_computed = |slot: usize| {
                rule.slots[slot].is_none() && data(&rule.body).all(|read| read.1 != slot)
            };
            if data(&rule.head).any(|(_, slot)| is_computed(slot))
                && let readers = downstream(rule, rules, theory)
                && readers.contains(&at)
            {
                for reader in readers {
                    if parts[reader] == Part::Bystander {
                        parts[reader] = Part::Reader;
                    }
                }
                parts[at] = Part::Source;
            }
        }
        let size = theory.vocabulary.individuals.len() + theory.edges.len() + theory.values.len();
        let quota = RULE_STEPS + FIRST_FACTS * size.min(FIRST_FACTS) + RULE_STEPS_PER_FACT * size;
        Self { parts, quota, stage: 0, is_at_rest: false }
    }

    /// Whether the sources have been given up on.
    fn is_spent(&self) -> bool {
        self.stage >= DIVISORS.len()
    }

    /// Why no model is found, if the sources have run out of steps or, as `has_run_on` says, have
    /// brought new values to one model after another.
    pub(crate) fn refusal(&self, has_run_on: bool) -> Option<Undecided> {
        (self.is_spent() || has_run_on && self.parts.contains(&Part::Source))
            .then(|| Undecided::Incomplete(ENDLESS.to_owned()))
    }

    /// The steps that each rule may take on one model.
    pub(crate) fn steps(&self) -> Vec<usize> {
        let share = self.quota / DIVISORS.get(self.stage).unwrap_or(&DIVISORS[0]);
        let steps = self.parts.iter().map(|part| match part {
            Part::Source if self.is_spent() => 0,
            Part::Source => share,
            Part::Reader if !self.is_at_rest => share,
            _ => usize::MAX,
        });
        steps.collect()
    }

    /// Takes note of the steps that were left. Returns whether a rule ran out and now gets more.
    pub(crate) fn renew(&mut self, left: &[usize]) -> bool {
        let ran_out = |part| self.parts.iter().zip(left).any(|own| own == (&part, &0));
        let (source, reader) = (ran_out(Part::Source), ran_out(Part::Reader));
        if self.is_spent() || !source && !reader {
            return false;
        }
        self.stage += usize::from(source);
        self.is_at_rest = !source;
        true
    }
}
