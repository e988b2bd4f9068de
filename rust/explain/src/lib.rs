//! Why an inference holds: a minimal set of the user's axioms and, where it holds in finite models
//! only, the counting argument in words. Inconsistency is the axiom `owl:Thing ⊑ owl:Nothing`.
#![allow(unused_variables)]

use finowl_budget::{Budget, Undecided};
use finowl_ontology::{Axiom, Ontology};
use finowl_reasoner::{Answer, Reasoner};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    /// Sorted indices into the ontology's axioms.
    pub axioms: Vec<usize>,
    /// Whether these axioms give the inference in finite models only.
    pub finite_only: bool,
    /// The counting argument, a sentence for each step. Empty unless `finite_only`.
    pub argument: Vec<String>,
}

/// An inference that a classical reasoner would miss.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    pub axiom: Axiom,
    /// The reason in a line.
    pub reason: String,
    pub explanation: Explanation,
}

fn later<T>() -> Result<T, Undecided> {
    Err(Undecided::Incomplete("no engine covers this task".into()))
}

/// Up to `limit` explanations; none if the axiom does not follow. The first comes quickly.
pub fn explain(
    reasoner: &mut Reasoner,
    axiom: &Axiom,
    limit: usize,
    budget: &Budget,
) -> Result<Vec<Explanation>, Undecided> {
    later()
}

/// As [`explain`], for any consequence. `follows` gets a reasoner for a part of the ontology, under
/// either semantics. `about` holds axioms that between them mention every name in the consequence.
pub fn explain_with(
    reasoner: &Reasoner,
    about: &[Axiom],
    follows: &mut dyn FnMut(&mut Reasoner) -> Result<bool, Undecided>,
    limit: usize,
    budget: &Budget,
) -> Result<Vec<Explanation>, Undecided> {
    let _: &Arc<Ontology> = reasoner.ontology();
    later()
}

/// What holds in finite models only: inconsistency, or else empty classes, direct subsumptions and
/// direct types.
pub fn diff(
    reasoner: &mut Reasoner,
    budget: &Budget,
) -> Result<Answer<Vec<Difference>>, Undecided> {
    later()
}
