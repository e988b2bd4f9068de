//! The smallest changes to one number that remove a fault.
//!
//! A looser bound has fewer consequences, so the least change is found by bisection: first on the
//! axioms of the fault, which is cheap, and from there on the whole ontology, which confirms it.

use super::Cause;
use super::trial::{Trial, Trials, any};
use crate::Explanation;
use crate::causes::{Parts, emptied, pair, projected, signature, subsumption};
use crate::numbers::{self, Bound};
use finowl_model::budget::Undecided;
use finowl_model::limits::explain::REPAIRS;
use finowl_model::ontology::{Axiom, Class};
use finowl_reasoner::Options;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// A change to one number of one axiom. With it, there is a model in which the fault's root fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    /// An index into the ontology's axioms.
    pub axiom: usize,
    /// What stands in its place, if anything.
    pub replacement: Option<Axiom>,
    /// The new number, or `None` for no upper bound.
    pub count: Option<u32>,
    pub(crate) bound: Bound,
}

/// The distance that lifts an upper bound altogether.
const UNBOUNDED: u32 = u32::MAX;

/// The search for the least distance by which one number has to move.
struct Candidate {
    axiom: usize,
    position: usize,
    bound: Bound,
    /// No finite distance beyond this is tried for an upper bound.
    farthest: u32,
    too_short: u32,
    enough: Option<u32>,
    is_fresh: bool,
}

impl Candidate {
    fn loosest(&self) -> u32 {
        if self.bound.is_upper { UNBOUNDED } else { self.bound.count }
    }

    /// The distance to try next: the shortest, then the longest, then those between.
    fn next(&self) -> Option<u32> {
        match self.enough {
            None if self.too_short == self.loosest() => None,
            None if self.is_fresh => Some(self.too_short + 1),
            None => Some(self.loosest()),
            Some(UNBOUNDED) => (self.too_short < self.farthest)
                .then(|| self.too_short.saturating_mul(2).clamp(1, self.farthest)),
            Some(enough) => (enough - self.too_short > 1)
                .then(|| self.too_short + (enough - self.too_short) / 2),
        }
    }

    fn learn(&mut self, distance: u32, is_enough: bool) {
        self.is_fresh = false;
        if is_enough { self.enough = Some(distance) } else { self.too_short = distance }
    }

    /// Starts again with the distance found, since with more axioms no shorter one can do.
    fn restart(&mut self) {
        self.too_short = self.enough.take().map_or(self.loosest(), |enough| enough - 1);
        self.is_fresh = true;
    }

    fn repair(&self, parts: &Parts, distance: u32) -> Repair {
        let count = match self.bound.is_upper {
            true => self.bound.count.checked_add(distance).filter(|_| distance != UNBOUNDED),
            false => Some(self.bound.count - distance),
        };
        let replacement =
            numbers::loosened(&parts.ontology.axioms[self.axiom], self.position, count);
        Repair { axiom: self.axiom, replacement, count, bound: self.bound.clone() }
    }

    /// Short distances first, and then changes that keep a requirement, to the least usual numbers.
    fn rank(&self, distance: u32) -> impl Ord + use<> {
        (distance, distance == self.loosest(), Reverse(self.bound.count), self.axiom, self.position)
    }
}

/// The work on one fault.
struct Task {
    cause: usize,
    /// None of these may follow after a repair.
    goals: Vec<Axiom>,
    /// The best first.
    candidates: Vec<Candidate>,
    module: Vec<usize>,
    /// The other faults in the module, each with an axiom that sets it aside.
    others: Vec<(usize, usize)>,
}

fn edited(parts: &Parts, indices: impl Iterator<Item = usize>, repair: &Repair) -> Vec<Axiom> {
    let axiom = |index: usize| match index == repair.axiom {
        true => repair.replacement.clone(),
        false => Some(parts.ontology.axioms[index].clone()),
    };
    indices.filter_map(axiom).collect()
}

fn undecided(why: &Undecided) -> Undecided {
    Undecided::Incomplete(format!("there may be other or smaller repairs, as {why}"))
}

/// The converse of each stated subsumption on the way to an empty class: a repair should not leave
/// a cycle so tight that it makes a class equal to its subclass.
fn converses(parts: &Parts, cause: &Cause) -> Vec<Axiom> {
    let Explanation { axioms, finite_only, .. } = &cause.fault.explanation;
    let stated = parts.axioms(axioms).filter_map(pair).filter(|pair| pair.1 != Class::NOTHING);
    let stated = stated.filter(|_| *finite_only && emptied(&cause.roots[0]).is_some());
    stated.map(|(sub, sup)| subsumption(sup, sub)).collect()
}

/// The numbers that can remove the fault from its own axioms, each ready to be confirmed. Each
/// moves so far that those of the converses go too that it can remove.
fn candidates(
    parts: &Parts,
    cause: &Cause,
    converses: &[Axiom],
    gaps: &mut Vec<Undecided>,
) -> Result<Vec<Candidate>, Undecided> {
    let (axioms, options) =
        (&cause.fault.explanation.axioms, Options { threads: 1, ..parts.options });
    // Room for all that the lower bounds can ask for, even if they add up and multiply.
    let lower = parts.axioms(axioms).flat_map(numbers::bounds).filter(|bound| !bound.is_upper);
    let farthest =
        lower.fold(1, |room: u32, bound| room.saturating_mul(bound.count.saturating_add(1)));
    let farthest = farthest.min(i32::MAX as u32 / 2);
    let mut found = Vec::new();
    for &axiom in &cause.suspects {
        for (position, bound) in
            numbers::bounds(&parts.ontology.axioms[axiom]).into_iter().enumerate()
        {
            let (too_short, enough, is_fresh) = (0, None, true);
            let mut candidate =
                Candidate { axiom, position, bound, farthest, too_short, enough, is_fresh };
            let follow = |repair: Repair, goals: &[Axiom]| {
                let own = edited(parts, axioms.iter().copied(), &repair);
                let (mut reasoner, asked) =
                    projected(&parts.ontology.vocabulary, &own, goals, options);
                reasoner.entails_each(&asked, parts.budget)
            };
            let lifted = follow(candidate.repair(parts, candidate.loosest()), converses);
            let avoidable = converses.iter().zip(lifted).filter(|entry| entry.1 == Ok(false));
            let goals = Vec::from_iter(cause.roots.iter().chain(avoidable.map(|e| e.0)).cloned());
            while let Some(distance) = candidate.next() {
                let stays = any(&follow(candidate.repair(parts, distance), &goals));
                parts.budget.check()?;
                gaps.extend(stays.as_ref().err().map(undecided));
                candidate.learn(distance, stays == Ok(false));
            }
            found.extend(candidate.enough.is_some().then_some(candidate));
        }
    }
    found.sort_by_key(|candidate| candidate.enough.map(|distance| candidate.rank(distance)));
    found.iter_mut().for_each(Candidate::restart);
    Ok(found)
}

/// Gives each fault its repairs.
pub(super) fn propose(
    parts: &Parts,
    causes: &mut [Cause],
    gaps: &mut Vec<Undecided>,
) -> Result<(), Undecided> {
    let due = causes.iter().enumerate().filter(|entry| !entry.1.suspects.is_empty());
    let due = Vec::from_iter(due.map(|(at, cause)| (at, converses(parts, cause))));
    if due.is_empty() {
        return Ok(());
    }
    let mut cut_by: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    let mut editable = Vec::new();
    for (at, cause) in causes.iter().enumerate() {
        cause.cuts().take(1).for_each(|cut| cut_by.entry(cut).or_default().push(at));
        editable.extend(cause.cuts().take(cause.suspects.len().max(1)));
    }
    let about = due.iter().flat_map(|(at, converses)| causes[*at].roots.iter().chain(converses));
    let trials = &mut Trials::new(parts, signature(about), &editable)?;
    // A converse that holds without any number is meant.
    let meant = trials.run(due.len(), |trials, at| {
        let is_plain = |index: usize| numbers::bounds(&parts.ontology.axioms[index]).is_empty();
        trials.keeping(&due[at].1, is_plain)
    })?;
    let mut tasks = Vec::new();
    for ((at, converses), meant) in due.into_iter().zip(meant) {
        parts.budget.progress("Looking for repairs", at, causes.len());
        let new = converses.into_iter().zip(meant).filter(|entry| entry.1 == Ok(false));
        let (goals, new) = (causes[at].roots.clone(), Vec::from_iter(new.map(|entry| entry.0)));
        let candidates = candidates(parts, &causes[at], &new, gaps)?;
        let (module, own) =
            (trials.module(signature(&goals))?, &causes[at].fault.explanation.axioms);
        let others = module.iter().filter_map(|index| cut_by.get(index)).flatten();
        let cut =
            |&other: &usize| Some((other, causes[other].cuts().find(|cut| !own.contains(cut))?));
        let mut others: Vec<_> = others.filter_map(cut).collect();
        others.sort_unstable();
        tasks.push(Task { cause: at, goals, candidates, module, others });
    }

    // Where a root follows without any number of its fault, no repair can do alone.
    parts.budget.progress("Confirming repairs", 0, 0);
    let (entangled, mut alone): (Vec<_>, Vec<_>) =
        tasks.into_iter().partition(|task| !task.others.is_empty());
    let verdicts = trials.run(entangled.len(), |trials, at| {
        let Task { cause, goals, .. } = &entangled[at];
        trials.keeping(goals, |index| !causes[*cause].suspects.contains(&index))
    })?;
    let mut together = Vec::new();
    for (task, verdicts) in entangled.into_iter().zip(verdicts) {
        if any(&verdicts) == Ok(false) { &mut alone } else { &mut together }.push(task);
    }
    let starts = |task: &Task| Vec::from_iter(task.candidates.iter().map(|c| c.too_short));
    let before: Vec<Vec<u32>> = alone.iter().map(starts).collect();
    confirm(parts, trials, &mut alone, causes, gaps)?;
    for (mut task, starts) in alone.into_iter().zip(before) {
        if causes[task.cause].fault.repairs.is_empty() && !task.others.is_empty() {
            for (candidate, start) in task.candidates.iter_mut().zip(starts) {
                (candidate.too_short, candidate.is_fresh) = (start, true);
            }
            together.push(task);
        }
    }
    for task in &mut together {
        let cuts: FxHashSet<usize> = task.others.iter().map(|other| other.1).collect();
        task.module.retain(|index| !cuts.contains(index));
        causes[task.cause].fault.set_aside = task.others.iter().map(|other| other.0).collect();
    }
    confirm(parts, trials, &mut together, causes, gaps)
}

/// Tries the best candidates of all tasks at once, until each has enough or none is left.
fn confirm(
    parts: &Parts,
    trials: &mut Trials,
    tasks: &mut [Task],
    causes: &mut [Cause],
    gaps: &mut Vec<Undecided>,
) -> Result<(), Undecided> {
    loop {
        let mut due = Vec::new();
        for (at, task) in tasks.iter().enumerate() {
            let mut live = Vec::from_iter(
                task.candidates
                    .iter()
                    .enumerate()
                    .filter(|(_, c)| c.enough.is_some() || c.next().is_some()),
            );
            live.sort_by_key(|(_, candidate)| candidate.rank(candidate.too_short + 1));
            let best = live.into_iter().take(REPAIRS);
            due.extend(best.filter_map(|(n, candidate)| Some((at, n, candidate.next()?))));
        }
        if due.is_empty() {
            return Ok(());
        }
        let verdicts = trials.run(due.len(), |_, next| {
            let (at, n, distance) = due[next];
            let Task { goals, candidates, module, .. } = &tasks[at];
            let axioms =
                edited(parts, module.iter().copied(), &candidates[n].repair(parts, distance));
            Ok(Trial { axioms, goals: goals.clone() })
        })?;
        for ((at, n, distance), verdicts) in due.into_iter().zip(verdicts) {
            let stays = any(&verdicts);
            gaps.extend(stays.as_ref().err().map(undecided));
            tasks[at].candidates[n].learn(distance, stays == Ok(false));
        }
        for task in tasks.iter() {
            let mut found = Vec::from_iter(
                task.candidates
                    .iter()
                    .filter(|c| c.next().is_none())
                    .filter_map(|c| Some((c, c.enough?))),
            );
            found.sort_by_key(|&(candidate, distance)| candidate.rank(distance));
            let best = found.into_iter().take(REPAIRS);
            causes[task.cause].fault.repairs =
                best.map(|(candidate, distance)| candidate.repair(parts, distance)).collect();
        }
    }
}
