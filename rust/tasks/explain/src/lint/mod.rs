//! The faults of a schema, each once, with the smallest repairs.
//!
//! One fault can hide another, in classes that are empty anyway. So when every consequence has a
//! cause, one axiom of each cause is set aside, and what still follows is traced again.

mod border;
mod drawing;
mod repair;
mod report;
mod trial;

pub use drawing::svg;
pub use repair::Repair;
pub use report::{Finding, Source, Suggestion};

use crate::causes::{Derivation, Parts, emptied, pair, signature, subsumption};
use crate::dependants::Dependants;
use crate::{Explanation, budget_for_marks, diff, numbers};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::explain::MARKS;
use finowl_model::ontology::{Axiom, Class, Entity, Ontology};
use finowl_reasoner::{About, Answer, Error, Node, Open, Reasoner};
use finowl_write::render::Renderer;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use trial::Trials;

/// One root cause.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fault {
    /// What it gives, the root first. A class that several faults empty stands under each.
    pub consequences: Vec<Axiom>,
    /// The classes of those subsumptions that are equivalences, in groups.
    pub equal: Vec<Vec<Class>>,
    /// Why the root follows. It has no axioms if no cause was found for these consequences.
    pub explanation: Explanation,
    /// The smallest first.
    pub repairs: Vec<Repair>,
    /// The other faults, by position, that were set aside to confirm the repairs. With none, a
    /// repair alone is enough.
    pub set_aside: Vec<usize>,
}

impl Fault {
    pub fn empty(&self) -> impl Iterator<Item = Class> + use<'_> {
        self.consequences.iter().filter_map(emptied)
    }

    pub fn is_inconsistency(&self) -> bool {
        self.empty().any(|class| class == Class::THING)
    }
}

/// A fault, with what the search knows of it.
struct Cause {
    fault: Fault,
    /// The consequences that rest on no other.
    roots: Vec<Axiom>,
    /// The axioms with numbers that the reasons of all roots share, the most suspect first.
    suspects: Vec<usize>,
}

impl Cause {
    /// Axioms of which any one can be left out to set the fault aside.
    fn cuts(&self) -> impl Iterator<Item = usize> + use<'_> {
        self.suspects.iter().chain(&self.fault.explanation.axioms).copied()
    }
}

/// The faults, the worst first: inconsistency, or else what empties classes, under either semantics,
/// and what gives a subsumption in finite models only.
pub fn lint(reasoner: &mut Reasoner, budget: &Budget) -> Result<Answer<Vec<Fault>>, Undecided> {
    if let Some(unread) = reasoner.ontology().unread.first() {
        // A fault of the part that was read is a fault of the whole.
        let reason = Undecided::Incomplete(format!(
            "part of the input was not read, and repairs are confirmed without it: {unread}"
        ));
        let read = Ontology { unread: Vec::new(), ..Ontology::clone(reasoner.ontology()) };
        let mut answer = lint(&mut Reasoner::new(read.into(), reasoner.options()), budget)?;
        answer.open.push(Open { about: About::Everything, reason });
        return Ok(answer);
    }
    let goals = diff::subsumptions(reasoner, budget).and_then(|Answer { known, open }| {
        let hierarchy = reasoner.class_hierarchy(budget)?.known;
        let empty = hierarchy.members(Node::BOTTOM).iter().filter(|&&c| c != Class::NOTHING);
        let mut goals = Vec::from_iter(empty.map(|&class| subsumption(class, Class::NOTHING)));
        // A class that is empty in all models is the plainer cause, so it is traced first.
        let finite_only: FxHashSet<&Axiom> = known.iter().collect();
        goals.sort_by_key(|goal| finite_only.contains(goal));
        goals.extend(known.iter().filter(|goal| emptied(goal).is_none()).cloned());
        Ok(Answer { known: goals, open })
    });
    let goals = match goals {
        Ok(goals) => goals,
        Err(Error::Undecided(reason)) => return Err(reason),
        Err(Error::Inconsistent) => {
            Answer::complete(vec![subsumption(Class::THING, Class::NOTHING)])
        }
    };
    faults(reasoner, goals, budget)
}

/// What [`diff`](crate::diff) lists, by cause.
pub fn finite_only_causes(
    reasoner: &mut Reasoner,
    budget: &Budget,
) -> Result<Answer<Vec<Fault>>, Undecided> {
    let goals = diff::inferences(reasoner, budget)?;
    faults(reasoner, goals, budget)
}

fn faults(
    reasoner: &mut Reasoner,
    Answer { known: goals, mut open }: Answer<Vec<Axiom>>,
    budget: &Budget,
) -> Result<Answer<Vec<Fault>>, Undecided> {
    if goals.is_empty() {
        return Ok(Answer { known: Vec::new(), open });
    }
    let (ontology, options) = (&*reasoner.ontology().clone(), reasoner.options());
    let classes = reasoner.class_hierarchy(budget).ok();
    let (mut causes, mut gaps) = (Vec::new(), Vec::new());
    let outcome = reasoner.modules(budget).and_then(|modules| {
        let renderer = &Renderer::new(ontology);
        let hierarchy = classes.as_ref().filter(|all| all.is_complete()).map(|all| &*all.known);
        let parts = &Parts { ontology, modules: &modules, hierarchy, renderer, options, budget };
        let found = match find(parts, &goals, &mut causes, &mut gaps) {
            Err(why @ Undecided::OutOfSteps) => budget.check().map(|()| {
                gaps.push(Undecided::Incomplete(format!(
                    "the faults shown may hide others: {why}"
                )));
            }),
            found => found,
        };
        add_dependants(parts, &goals, &mut causes);
        causes.sort_by_cached_key(|Cause { fault, .. }| {
            (
                Reverse((fault.empty().count(), fault.consequences.len())),
                fault.explanation.axioms.clone(),
            )
        });
        found.and_then(|()| repair::propose(parts, &mut causes, &mut gaps))
    });
    if outcome == Err(Undecided::Cancelled) {
        return Err(Undecided::Cancelled);
    }
    gaps.extend(outcome.err());

    let mut known: Vec<Fault> = causes.into_iter().map(|cause| cause.fault).collect();
    let explained: FxHashSet<&Axiom> = known.iter().flat_map(|fault| &fault.consequences).collect();
    let consequences = Vec::from_iter(goals.iter().filter(|g| !explained.contains(g)).cloned());
    if !consequences.is_empty() {
        known.push(Fault { consequences, ..Fault::default() });
        if gaps.is_empty() {
            gaps.push(Undecided::Incomplete("no cause was found for some faults".into()));
        }
    }
    for fault in &mut known {
        let mut groups: BTreeMap<Node, Vec<Class>> = BTreeMap::new();
        for (sub, sup) in fault.consequences.iter().filter_map(pair) {
            let node = |class| classes.as_ref()?.known.node(class);
            if let Some(node) = node(sub).filter(|&n| n != Node::BOTTOM && Some(n) == node(sup)) {
                groups.entry(node).or_default().extend([sub, sup]);
            }
        }
        for mut group in groups.into_values() {
            group.sort_unstable();
            group.dedup();
            fault.equal.push(group);
        }
    }
    gaps.dedup();
    open.extend(gaps.into_iter().map(|reason| Open { about: About::Everything, reason }));
    Ok(Answer { known, open })
}

/// Finds causes until no goal follows once they are set aside.
fn find(
    parts: &Parts,
    goals: &[Axiom],
    causes: &mut Vec<Cause>,
    gaps: &mut Vec<Undecided>,
) -> Result<(), Undecided> {
    let (all, mut goals) = (goals, goals.to_vec());
    let (mut cuts, mut given_up) = (FxHashSet::default(), FxHashSet::default());
    // There can be very many hidden faults, and they must not hold up the repairs of the first.
    let bounded = budget_for_marks(parts.budget, MARKS, parts.ontology.axioms.len());
    let (hidden, mut parts) = (Parts { budget: &bounded, ..*parts }, parts);
    while !goals.is_empty() {
        // Faults come in clusters, and a class close to its cause is quick to trace.
        let near = signature(causes.iter().flat_map(|cause| parts.axioms(&cause.suspects)));
        let near = FxHashSet::from_iter(near);
        goals.sort_by_key(|goal| !emptied(goal).is_some_and(|c| near.contains(&Entity::Class(c))));
        let (before, mut owners) = (causes.len(), Vec::new());
        Derivation::new(parts, &cuts).derive(&goals, &mut |derivation, at| {
            let inference = &derivation.inferences[at];
            let owner = match inference.premises.iter().map(|&premise| owners[premise]).max() {
                Some(owner) => owner,
                None => cause_of_root(parts, derivation, at, causes, before)?,
            };
            owners.push(owner);
            causes[owner].fault.consequences.push(inference.goal.clone());
            Ok(())
        })?;
        let known = cuts.len();
        cuts.extend(causes[before..].iter().filter_map(|cause| cause.cuts().next()));
        if cuts.len() == known {
            break;
        }
        parts = &hidden;
        parts.budget.progress("Looking for hidden faults", 0, 0);
        goals = remaining(parts, goals, &cuts, gaps)?;
        while goals.is_empty()
            && let Some(at) = covered(parts, all, causes, &mut given_up)
        {
            causes.remove(at);
            cuts = causes.iter().filter_map(|cause| cause.cuts().next()).collect();
            goals = remaining(parts, all.to_vec(), &cuts, gaps)?;
        }
    }
    Ok(())
}

/// The goals that still follow without these axioms.
fn remaining(
    parts: &Parts,
    mut goals: Vec<Axiom>,
    cuts: &FxHashSet<usize>,
    gaps: &mut Vec<Undecided>,
) -> Result<Vec<Axiom>, Undecided> {
    let edited = Vec::from_iter(cuts.iter().copied());
    let mut trials = Trials::new(parts, signature(&goals), &edited)?;
    let groups = trials.groups(&goals);
    let verdicts = trials.run(groups.len(), |trials, at| {
        trials.keeping(&groups[at], |index| !cuts.contains(&index))
    })?;
    let verdicts: FxHashMap<_, _> = groups.iter().flatten().zip(verdicts.concat()).collect();
    gaps.extend(
        goals.iter().find_map(|goal| verdicts[goal].as_ref().err()).map(|why| {
            Undecided::Incomplete(format!("the faults shown may hide others, as {why}"))
        }),
    );
    goals.retain(|goal| verdicts[goal] == Ok(true));
    Ok(goals)
}

/// A cause that goes when another is set aside, and gives nothing that the others do not. It is no
/// root, and may have no repair of its own. One is given up only once for each cut, so the search ends.
fn covered(
    parts: &Parts,
    goals: &[Axiom],
    causes: &mut [Cause],
    given_up: &mut FxHashSet<usize>,
) -> Option<usize> {
    add_dependants(parts, goals, causes);
    let cuts: FxHashSet<usize> = causes.iter().filter_map(|cause| cause.cuts().next()).collect();
    let mut givers: FxHashMap<&Axiom, FxHashSet<usize>> = FxHashMap::default();
    for (at, cause) in causes.iter().enumerate() {
        for goal in &cause.fault.consequences {
            givers.entry(goal).or_default().insert(at);
        }
    }
    causes.iter().position(|cause| {
        let Fault { explanation, consequences, .. } = &cause.fault;
        cause.cuts().next().is_some_and(|own| {
            explanation.axioms.iter().any(|index| *index != own && cuts.contains(index))
                && consequences.iter().all(|goal| givers[goal].len() > 1)
                && given_up.insert(own)
        })
    })
}

/// A counting argument that uses all the numbers of another has the same cause. Any other root
/// opens a new one. Only the causes from `first` on are compared.
fn cause_of_root(
    parts: &Parts,
    derivation: &Derivation,
    at: usize,
    causes: &mut Vec<Cause>,
    first: usize,
) -> Result<usize, Undecided> {
    let (goal, explanation) = (&derivation.inferences[at].goal, derivation.explain(at)?);
    // The highest lower bound is the likeliest to make a cycle grow.
    let suspicion = |&index: &usize| {
        let bounds = numbers::bounds(&parts.ontology.axioms[index]).into_iter();
        let highest = bounds.map(|bound| if bound.is_upper { 0 } else { bound.count }).max();
        Some((Reverse(highest?), index))
    };
    let mut ranked: Vec<_> = explanation.axioms.iter().filter_map(suspicion).collect();
    ranked.sort_unstable();
    let suspects: Vec<usize> = ranked.into_iter().map(|entry| entry.1).collect();
    let within = |a: &[usize], b: &[usize]| !a.is_empty() && a.iter().all(|item| b.contains(item));
    let same = causes.iter_mut().enumerate().skip(first).find(|(_, cause)| {
        explanation.finite_only
            && cause.fault.explanation.finite_only
            && (within(&suspects, &cause.suspects) || within(&cause.suspects, &suspects))
    });
    if let Some((position, cause)) = same {
        cause.suspects.retain(|index| suspects.contains(index));
        cause.roots.push(goal.clone());
        return Ok(position);
    }
    let fault = Fault { explanation, ..Fault::default() };
    causes.push(Cause { fault, roots: vec![goal.clone()], suspects });
    Ok(causes.len() - 1)
}

/// Gives each cause the classes that it empties too, although another was found first.
fn add_dependants(parts: &Parts, goals: &[Axiom], causes: &mut [Cause]) {
    let empty: Vec<Class> = goals.iter().filter_map(emptied).collect();
    let dependants = Dependants::new(parts.ontology, &empty, &FxHashSet::default());
    let order: FxHashMap<&Axiom, usize> = goals.iter().zip(0..).collect();
    for Cause { fault, .. } in causes {
        let more = dependants.spread(fault.empty(), &mut FxHashSet::default());
        fault.consequences.extend(more.iter().map(|more| subsumption(more.class, Class::NOTHING)));
        fault.consequences[1..].sort_by_key(|goal| order.get(goal).copied());
    }
}
