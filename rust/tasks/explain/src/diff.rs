//! What a classical reasoner would miss.

use crate::Explanation;
use crate::causes::{Derivation, Parts, subsumption};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Axiom, Class, Semantics};
use finowl_reasoner::{About, Answer, Error, Node, Open, Outcome, Reasoner};
use finowl_write::render::Renderer;
use rustc_hash::FxHashSet;

/// An inference that holds in finite models only.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    pub axiom: Axiom,
    /// The reason in a line.
    pub reason: String,
    /// Its axioms are those of its cause and of the steps from there, which suffice but need not be
    /// minimal. It has none if a limit ran out before they were found.
    pub explanation: Explanation,
}

/// The finite-only subsumptions that are direct in the finite hierarchy.
pub(crate) fn subsumptions(reasoner: &mut Reasoner, budget: &Budget) -> Outcome<Vec<Axiom>> {
    let Answer { known: pairs, open } = reasoner.finite_only_subsumptions(budget)?;
    let hierarchy = reasoner.class_hierarchy(budget)?.known;
    let node = |class| hierarchy.node(class).unwrap_or(Node::TOP);
    // What holds of everything is said once, of `owl:Thing`.
    let is_direct = |&(sub, sup): &(Class, Class)| {
        let is_near = node(sub) == node(sup) || hierarchy.parents(node(sub)).contains(&node(sup));
        is_near && (sub == Class::THING || node(sup) != Node::TOP)
    };
    let known = pairs.into_iter().filter(is_direct).map(|(sub, sup)| subsumption(sub, sup));
    Ok(Answer { known: known.collect(), open })
}

/// The same, and the finite-only types that are direct.
fn subsumptions_and_types(reasoner: &mut Reasoner, budget: &Budget) -> Outcome<Vec<Axiom>> {
    let Answer { mut known, mut open } = subsumptions(reasoner, budget)?;
    let types = reasoner.finite_only_types(budget)?;
    let realisation = reasoner.realisation(budget)?.known;
    let node = |class| realisation.hierarchy().node(class).unwrap_or(Node::TOP);
    let direct = types.known.into_iter().filter(|&(i, class)| {
        node(class) != Node::TOP && realisation.direct_types(i).contains(&node(class))
    });
    known.extend(direct.map(|(individual, class)| Axiom::ClassAssertion(class.into(), individual)));
    let seen: FxHashSet<About> = open.iter().map(|open| open.about).collect();
    open.extend(types.open.into_iter().filter(|open| !seen.contains(&open.about)));
    Ok(Answer { known, open })
}

/// The axioms that [`diff`] lists.
pub(crate) fn inferences(
    reasoner: &mut Reasoner,
    budget: &Budget,
) -> Result<Answer<Vec<Axiom>>, Undecided> {
    if reasoner.options().semantics == Semantics::Unrestricted {
        return Ok(Answer::complete(Vec::new()));
    }
    match subsumptions_and_types(reasoner, budget) {
        Ok(answer) => Ok(answer),
        Err(Error::Undecided(reason)) => Err(reason),
        Err(Error::Inconsistent) => {
            let is_new = reasoner.unrestricted().is_consistent(budget)?;
            let contradiction = is_new.then(|| subsumption(Class::THING, Class::NOTHING));
            Ok(Answer::complete(Vec::from_iter(contradiction)))
        }
    }
}

/// What holds in finite models only: inconsistency, or else empty classes, direct subsumptions and
/// direct types. Each cause is argued once, and all that depends on it repeats that argument.
pub fn diff(
    reasoner: &mut Reasoner,
    budget: &Budget,
) -> Result<Answer<Vec<Difference>>, Undecided> {
    let Answer { known: goals, mut open } = inferences(reasoner, budget)?;
    let (ontology, options) = (&*reasoner.ontology().clone(), reasoner.options());
    let renderer = &Renderer::new(ontology);
    let mut stopped = None;
    let mut found = vec![None; goals.len()];
    if !goals.is_empty() {
        let explained = reasoner.modules(budget).and_then(|modules| {
            let parts =
                Parts { ontology, modules: &modules, hierarchy: None, renderer, options, budget };
            explain_each(&parts, &goals, &mut found)
        });
        stopped = explained.err();
    }
    if stopped == Some(Undecided::Cancelled) {
        return Err(Undecided::Cancelled);
    }
    let known = goals.into_iter().zip(found).map(|(axiom, found)| {
        // What fails in some model of the ontology fails in a model of each part.
        let explanation = Explanation { finite_only: true, ..found.unwrap_or_default() };
        let reason = match &stopped {
            Some(why) if explanation.argument.is_empty() => format!("Not explained: {why}."),
            _ => explanation.argument.join(" "),
        };
        Difference { axiom, reason, explanation }
    });
    let known = known.collect();
    open.extend(stopped.map(|reason| Open { about: About::Everything, reason }));
    Ok(Answer { known, open })
}

/// Fills in the explanation of each goal, as far as the budget goes.
fn explain_each(
    parts: &Parts,
    goals: &[Axiom],
    found: &mut [Option<Explanation>],
) -> Result<(), Undecided> {
    let none = FxHashSet::default();
    let mut derivation = Derivation::new(parts, &none);
    let mut steps = Vec::new();
    let outcome = derivation
        .derive(goals, &mut |derivation, at| derivation.explain(at).map(|step| steps.push(step)));
    for (goal, found) in goals.iter().zip(found) {
        let Some(&at) = derivation.by_goal.get(goal).filter(|&&at| at < steps.len()) else {
            continue;
        };
        let whole = found.insert(Explanation::default());
        for step in derivation.ancestry(at).into_iter().map(|at| &steps[at]) {
            whole.axioms.extend(&step.axioms);
            whole.argument.extend_from_slice(&step.argument);
        }
        whole.axioms.sort_unstable();
        whole.axioms.dedup();
    }
    outcome
}
