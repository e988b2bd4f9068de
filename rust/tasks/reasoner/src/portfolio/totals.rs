//! Counting with totals, for theories in which nominals bound how many elements there are.

use super::{Context, Goal, Member, Question, Reach, declined, verdict};
use crate::scheduler::{Completeness, Engine, Soundness, Verdict};
use crate::world::World;
use finowl_counting::rules::{Solver, WithRules};
use finowl_counting::totals::Questions;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Id, Semantics};
use finowl_normalise::NormalForm;
use std::fmt;

pub(super) struct Totals {
    delay: u32,
    engine: Option<WithRules<Questions>>,
}

impl Totals {
    pub fn new(delay: u32) -> Self {
        Self { delay, engine: None }
    }
}

/// Whether every finite model of the theory and its rules is one of the ontology. A strict order is
/// kept free of cycles only in a model that is unravelled.
fn is_whole(normal: &NormalForm) -> bool {
    normal.gaps().is_empty() && normal.strict_orders().is_empty()
}

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("counting with totals")
    }
}

impl Engine<Question<'_>> for Totals {
    fn soundness(&self, question: &Question<'_>) -> Soundness {
        if is_whole(&question.context.normal) { Soundness::Both } else { Soundness::Refutations }
    }

    fn completeness(&self, question: &Question<'_>) -> Completeness {
        let normal = &question.context.normal;
        if !is_whole(normal) || normal.options().semantics != Semantics::Finite {
            Completeness::Heuristic
        } else if super::may_turn_on_open_values(normal) {
            Completeness::Terminating
        } else {
            Completeness::Complete
        }
    }

    fn delay(&self) -> u32 {
        self.delay
    }

    fn work(&mut self, question: &mut Question<'_>, budget: &Budget) -> Result<Verdict, Undecided> {
        let context @ Context { normal, doubt, .. } = &*question.context;
        if doubt.is_some() || question.reach < Reach::Theories && !is_whole(normal) {
            return Err(declined());
        }
        let (theory, semantics) = (normal.theory(), normal.options().semantics);
        let new = || WithRules::new(normal, theory.clone(), &context.rules(), semantics);
        let engine = self.engine.get_or_insert_with(new);
        match question.goal {
            Goal::Facts(clauses) => Ok(verdict(engine.solve(clauses, budget)?.is_some())),
            Goal::Element(lits)
                if lits.iter().all(|lit| lit.atom().index() < theory.atoms.len()) =>
            {
                Ok(question.report(engine.element(lits, budget)?.map(|element| element.atoms)))
            }
            Goal::Element(_) => Err(declined()),
        }
    }
}

impl Member for Totals {
    fn world<'a>(&'a self, _: &'a Context) -> World<'a> {
        let engine = self.engine.as_ref().expect("it has just answered");
        World::Graph { model: engine.inner().model(), is_certain: false }
    }

    fn is_classical(&self) -> bool {
        self.engine.as_ref().is_none_or(WithRules::is_classical)
    }
}
