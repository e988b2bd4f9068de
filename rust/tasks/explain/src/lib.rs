//! Why an inference holds: a minimal set of the user's axioms and, where it rests on totals or
//! holds in finite models only, the counting argument in words. Inconsistency is the axiom
//! `owl:Thing ⊑ owl:Nothing`.
//!
//! ```
//! use finowl_model::budget::Budget;
//! use finowl_reasoner::{Options, Reasoner};
//!
//! let ontology = finowl_load::load_str(
//!     "Prefix(:=<urn:x#>) Ontology(
//!         SubClassOf(:Node ObjectMinCardinality(2 :child :Node))
//!         SubClassOf(:Node :Item)
//!         InverseFunctionalObjectProperty(:child))",
//! )?;
//! let mut reasoner = Reasoner::new(ontology.into(), Options::default());
//!
//! let differences = finowl_explain::diff(&mut reasoner, &Budget::default())?.known;
//! assert_eq!(differences[0].explanation.axioms, [0, 2]);
//! assert!(differences[0].reason.contains("so Nodes ≥ 2 × Nodes"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod argument;
mod arithmetic;
mod causes;
mod counts;
mod dependants;
mod diff;
mod example;
pub mod lint;
mod minimal;
mod numbers;
mod surroundings;
mod words;

pub use diff::{Difference, diff};
pub use example::{Example, Style, example};

use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::explain::{ARITHMETIC_STEPS, ENGINE_STEPS};
use finowl_model::limits::explain::{MARKS, MARKS_PER_ITEM, MOST_COUNTED, MOST_SETS};
use finowl_model::ontology::{Axiom, Class, Entities, Entity, Ontology, Semantics, Vocabulary};
use finowl_reasoner::{Modules, Options, Reasoner, project};
use finowl_write::render::Renderer;
use std::collections::BTreeSet;
use std::sync::Arc;

/// The budget for a run under unrestricted semantics, which can be far harder than the finite one
/// that it marks: `base` steps, more for each of `size` axioms and rows, and half of the user's time
/// limit. The steps of the finite run play no part, since they vary with the number of threads.
/// Under an allowance the reasoner keeps to one thread, so the marks are the same on every machine.
pub fn budget_for_marks(budget: &Budget, base: u64, size: usize) -> Budget {
    budget.with_allowance(base + MARKS_PER_ITEM * size as u64 + budget.time_limit_in_steps() / 2)
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Explanation {
    /// Sorted indices into the ontology's axioms.
    pub axioms: Vec<usize>,
    /// Whether these axioms are known to give the inference in finite models only.
    pub finite_only: bool,
    /// Why it is not known whether the inference holds in all models: by these axioms or, if
    /// `finite_only`, by the whole ontology.
    pub mark_undecided: Option<Undecided>,
    /// The counting argument, a sentence for each step. If these axioms give the inference in all
    /// models, there is one only where it rests on totals.
    pub argument: Vec<String>,
    /// Whether it was left undecided, for one of these axioms, that the others are not enough.
    pub may_spare: bool,
}

fn part(vocabulary: &Vocabulary, axioms: Vec<Axiom>, options: Options) -> Reasoner {
    let ontology = Ontology { vocabulary: vocabulary.clone(), axioms, ..Ontology::default() };
    Reasoner::new(Arc::new(ontology), options)
}

/// Whether the inference follows from some axioms.
type Test<'a> = dyn FnMut(Vec<Axiom>, Options, &Budget) -> Result<bool, Undecided> + 'a;

/// One inference to explain.
struct Case<'a, 'r> {
    axioms: &'a [Axiom],
    vocabulary: &'a Vocabulary,
    renderer: &'a Renderer<'r>,
    options: Options,
    /// The inference, if it is an axiom.
    goal: Option<&'a Axiom>,
    test: &'a mut Test<'a>,
    budget: &'a Budget,
}

impl Case<'_, '_> {
    /// Only proofs matter here, so the finder has nothing to add.
    fn options(&self, semantics: Semantics) -> Options {
        Options { semantics, finder: false, ..self.options }
    }

    /// A part of a world with totals can be far harder for the engines than the whole, since it no
    /// longer keeps the classes apart. So where they are slow, the arithmetic gets a try.
    fn decide(
        &mut self,
        axioms: Vec<Axiom>,
        semantics: Semantics,
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        let options = self.options(semantics);
        if self.goal.is_some() && axioms.len() <= MOST_SETS && arithmetic::has_nominals(&axioms) {
            match (self.test)(axioms.clone(), options, &budget.with_allowance(ENGINE_STEPS)) {
                Err(Undecided::OutOfSteps) => {}
                verdict => return verdict,
            }
            let (is_finite, share) =
                (semantics == Semantics::Finite, &budget.with_allowance(ARITHMETIC_STEPS));
            if let Ok(Some(_)) = self.arithmetic_within(&axioms, is_finite, share) {
                return Ok(true);
            }
        }
        (self.test)(axioms, options, budget)
    }

    fn follows(&mut self, axioms: Vec<Axiom>, semantics: Semantics) -> Result<bool, Undecided> {
        self.budget.check()?;
        match self.decide(axioms, semantics, self.budget) {
            Err(Undecided::Incomplete(_)) => Ok(false),
            verdict => verdict,
        }
    }

    fn follows_from(&mut self, indices: &[usize], semantics: Semantics) -> Result<bool, Undecided> {
        self.follows(indices.iter().map(|&index| self.axioms[index].clone()).collect(), semantics)
    }

    /// Whether these axioms give the inference in all models, if that can be told with the steps for marks.
    fn is_classical(&mut self, indices: impl Iterator<Item = usize>) -> Result<bool, Undecided> {
        let axioms = indices.map(|index| self.axioms[index].clone()).collect();
        self.decide(
            axioms,
            Semantics::Unrestricted,
            &budget_for_marks(self.budget, MARKS, self.axioms.len()),
        )
    }

    /// The mark and the counting argument of a minimal set of axioms.
    fn argue(&mut self, axioms: Vec<usize>) -> Result<Explanation, Undecided> {
        let classical = match self.options.semantics {
            Semantics::Finite => self.is_classical(axioms.iter().copied()),
            Semantics::Unrestricted => Ok(true),
        };
        let argument = match classical {
            Err(Undecided::Cancelled) => return Err(Undecided::Cancelled),
            Ok(false) | Err(Undecided::Incomplete(_)) => self.argument(&axioms)?,
            _ => self.totals(&axioms, classical.is_err())?,
        };
        let (finite_only, mark_undecided) = (classical == Ok(false), classical.err());
        Ok(Explanation { axioms, finite_only, mark_undecided, argument, may_spare: false })
    }

    /// The first explanation is under `first`, and later ones under the reasoner's semantics.
    fn explain(
        &mut self,
        modules: &Modules,
        about: &[Axiom],
        limit: usize,
        first: Semantics,
    ) -> Result<Vec<Explanation>, Undecided> {
        let (mut signature, budget) = (Vec::<Entity>::new(), self.budget);
        about.visit(&mut |entity| signature.push(entity));
        let mut nearest = |most| modules.extract(signature.iter().copied(), most, budget);
        let module = nearest(MOST_COUNTED + 1)?;
        if limit == 1
            && module.len() <= MOST_COUNTED
            && let Some(found) = self.by_arithmetic(module)?
        {
            return Ok(vec![found]);
        }
        let found = minimal::minimal(&mut nearest, &mut |chosen| self.follows_from(chosen, first))?;
        let mut found: Vec<Vec<usize>> = found.into_iter().take(limit).collect();
        if !found.is_empty() && limit > 1 {
            let semantics = self.options.semantics;
            minimal::more(&mut found, &nearest(usize::MAX)?, limit, &mut |chosen| {
                self.follows_from(chosen, semantics)
            })?;
        }
        let mut explanations = Vec::new();
        for mut axioms in found {
            axioms.sort_unstable();
            explanations.push(self.argue(axioms)?);
        }
        Ok(explanations)
    }
}

/// Explains an axiom that is known to follow under `first`.
fn explanations(
    reasoner: &mut Reasoner,
    renderer: &Renderer,
    axiom: &Axiom,
    limit: usize,
    first: Semantics,
    budget: &Budget,
) -> Result<Vec<Explanation>, Undecided> {
    let modules = reasoner.modules(budget)?;
    let vocabulary = reasoner.vocabulary();
    let mut test = |axioms: Vec<Axiom>, options: Options, budget: &Budget| {
        let mut small = project(vocabulary, axioms.iter().chain([axiom]), options.unique_names);
        let goal = small.axioms.split_off(axioms.len());
        Reasoner::new(Arc::new(small), options).entails(&goal, budget)
    };
    let (axioms, options) = (&reasoner.ontology().axioms, reasoner.options());
    let mut case =
        Case { axioms, vocabulary, renderer, options, goal: Some(axiom), test: &mut test, budget };
    case.explain(&modules, std::slice::from_ref(axiom), limit, first)
}

/// Whether the first explanation is not known to be classical, so that a better one may exist.
fn may_count(found: &[Explanation]) -> bool {
    found.first().is_some_and(|first| first.finite_only || first.mark_undecided.is_some())
}

/// Records what is known of the inference in all models of the whole ontology. If it does not hold
/// there, it does not by any part.
fn settle(found: &mut [Explanation], classical: Result<bool, Undecided>) -> Result<(), Undecided> {
    for explanation in found {
        match &classical {
            Ok(true) => {}
            Ok(false) => (explanation.finite_only, explanation.mark_undecided) = (true, None),
            Err(Undecided::Cancelled) => return Err(Undecided::Cancelled),
            Err(reason) if explanation.finite_only => {
                explanation.mark_undecided = Some(reason.clone())
            }
            Err(_) => {}
        }
    }
    Ok(())
}

/// Up to `limit` explanations; none if the axiom does not follow. The first comes quickly, and is a
/// classical one if there is any.
pub fn explain(
    reasoner: &mut Reasoner,
    axiom: &Axiom,
    limit: usize,
    budget: &Budget,
) -> Result<Vec<Explanation>, Undecided> {
    let goal = std::slice::from_ref(axiom);
    if !reasoner.entails(goal, budget)? {
        return Ok(Vec::new());
    }
    if limit == 1
        && *axiom == Axiom::SubClassOf(Class::THING.into(), Class::NOTHING.into())
        && let Some((mut small, sources)) = reasoner.around_the_fault(budget)?
        && let [found] = &explain(&mut small, axiom, 1, budget)?[..]
        && !may_count(std::slice::from_ref(found))
        && found.argument.is_empty()
    {
        let axioms = BTreeSet::from_iter(found.axioms.iter().map(|&at| sources[at]));
        return Ok(vec![Explanation { axioms: Vec::from_iter(axioms), ..Explanation::default() }]);
    }
    let (ontology, vocabulary) = (reasoner.ontology().clone(), reasoner.vocabulary().clone());
    let renderer = Renderer::with_vocabulary(&ontology, &vocabulary);
    let mut found =
        explanations(reasoner, &renderer, axiom, limit, reasoner.options().semantics, budget)?;
    if may_count(&found) {
        let bounded = budget_for_marks(budget, MARKS, ontology.axioms.len());
        let classical = reasoner.unrestricted().entails(goal, &bounded);
        if classical == Ok(true) {
            let first = Semantics::Unrestricted;
            return explanations(reasoner, &renderer, axiom, limit, first, budget);
        }
        settle(&mut found, classical)?;
    }
    Ok(found)
}

/// As [`explain`], for any consequence. `follows` gets a reasoner for a part of the ontology, under
/// either semantics. `about` holds axioms that between them mention every name in the consequence.
pub fn explain_with(
    reasoner: &Reasoner,
    about: &[Axiom],
    follows: &mut dyn FnMut(&mut Reasoner, &Budget) -> Result<bool, Undecided>,
    limit: usize,
    budget: &Budget,
) -> Result<Vec<Explanation>, Undecided> {
    let (ontology, vocabulary, options) =
        (reasoner.ontology(), reasoner.vocabulary(), reasoner.options());
    let renderer = &Renderer::with_vocabulary(ontology, vocabulary);
    let modules = Modules::new(ontology.clone(), budget)?;
    let mut test =
        |axioms, options, budget: &Budget| follows(&mut part(vocabulary, axioms, options), budget);
    let axioms = &ontology.axioms;
    let mut case =
        Case { axioms, vocabulary, renderer, options, goal: None, test: &mut test, budget };
    let mut found = case.explain(&modules, about, limit, options.semantics)?;
    if may_count(&found) {
        let verdict = case.is_classical(0..axioms.len());
        let classical = match (verdict, ontology.unread.first()) {
            (Ok(false), Some(unread)) => {
                Err(Undecided::Incomplete(format!("part of the input was not read: {unread}")))
            }
            (verdict, _) => verdict,
        };
        if classical == Ok(true) {
            let better = case.explain(&modules, about, limit, Semantics::Unrestricted)?;
            return Ok(if better.is_empty() { found } else { better });
        }
        settle(&mut found, classical)?;
    }
    Ok(found)
}
