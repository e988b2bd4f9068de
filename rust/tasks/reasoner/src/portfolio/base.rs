//! The tableau with the balance system and the rules, on the normal form as it stands.

use super::{Context, Goal, Member, Question, Reach, unless_incomplete, verdict};
use crate::scheduler::{Completeness, Engine, Soundness, Verdict};
use crate::world::World;
use finowl_counting::rules::{self, is_endless};
use finowl_datatypes::is_open_reading;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::Semantics;
use finowl_normalise::NormalForm;
use std::fmt;

/// Its state is in the [`Context`], where the tasks can read what the rules have derived.
#[derive(Clone, Copy)]
pub(super) enum Base {
    /// The last model is the engine's own. The others are those of [`crate::readings`].
    Own,
    Hopeful,
    Chosen,
}

impl Base {
    /// The balance system copies elements, which it cannot do to a nominal on a counting cycle.
    pub fn decides(normal: &NormalForm) -> bool {
        let theory = normal.theory();
        let counts =
            normal.options().semantics == Semantics::Finite && normal.counts_predecessors();
        normal.gaps().is_empty()
            && !(counts && theory.has_nominals())
            && !super::may_turn_on_open_values(normal)
    }
}

/// Whether the engine finds what the goal asks for.
fn finds(engine: &mut rules::Engine, goal: Goal<'_>, budget: &Budget) -> Result<bool, Undecided> {
    match goal {
        Goal::Facts(clauses) => Ok(engine.solve(clauses, budget)?.is_some()),
        Goal::Element(literals) => Ok(engine.element(literals, budget)?.is_some()),
    }
}

impl Base {
    /// Tries other readings of the unknown datatypes, after the engine has stopped at one.
    fn reread(
        &mut self,
        question: &mut Question<'_>,
        budget: &Budget,
    ) -> Result<Option<Verdict>, Undecided> {
        let (goal, counts) = (question.goal, self.soundness(question) == Soundness::Both);
        let readings = question.context.readings();
        if readings.refutes(budget, |engine| finds(engine, goal, budget))? {
            return Ok(Some(Verdict::Refutation));
        }
        let has_model = match goal {
            // Those who ask for a graph rely on what it calls certain.
            _ if !counts || question.reach == Reach::Theories => false,
            Goal::Facts(clauses) if question.is_trusting => {
                *self = Self::Hopeful;
                unless_incomplete(readings.hopeful.solve(clauses, budget))?.is_some()
                    || readings.hopeful.unconfirmed().is_some()
            }
            Goal::Facts(clauses) => {
                *self = Self::Chosen;
                unless_incomplete(readings.chosen.solve(clauses, budget))?.is_some()
            }
            Goal::Element(literals) => {
                unless_incomplete(readings.chosen.solve(&[], budget))?.is_some()
                    && unless_incomplete(readings.chosen.element(literals, budget))?
                        .map(|element| {
                            (question.atoms, question.certain) = (element.atoms, Vec::new())
                        })
                        .is_some()
            }
        };
        Ok(has_model.then_some(Verdict::Model))
    }
}

impl fmt::Display for Base {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the tableau")
    }
}

impl Engine<Question<'_>> for Base {
    fn soundness(&self, question: &Question<'_>) -> Soundness {
        let is_exact = question.is_trusting || question.context.normal.gaps().is_empty();
        if is_exact { Soundness::Both } else { Soundness::Refutations }
    }

    fn completeness(&self, question: &Question<'_>) -> Completeness {
        match Self::decides(&question.context.normal) {
            true => Completeness::Complete,
            false => Completeness::Terminating,
        }
    }

    fn work(&mut self, question: &mut Question<'_>, budget: &Budget) -> Result<Verdict, Undecided> {
        *self = Self::Own;
        let doubt = question.context.doubt.clone().filter(|_| question.reach > Reach::Bare);
        let engine = question.context.base();
        let found = match question.goal {
            Goal::Facts(_) => finds(engine, question.goal, budget),
            Goal::Element(literals) => engine.element(literals, budget).and_then(|found| {
                let Some(element) = found else { return Ok(false) };
                (question.atoms, question.certain) = (element.atoms, element.certain);
                doubt.map_or(Ok(true), Err)
            }),
        };
        let reason = match found {
            Err(reason @ Undecided::Incomplete(_)) if question.reach > Reach::Bare => reason,
            found => return found.map(verdict),
        };
        if is_open_reading(&reason) {
            return self.reread(question, budget)?.ok_or(reason);
        }
        if is_endless(&reason) {
            // The other engines would only spell the same values out more slowly.
            question.reach = Reach::Base;
        }
        let is_wanted = question.is_trusting && matches!(question.goal, Goal::Facts(_));
        let unconfirmed = question.context.base().unconfirmed().filter(|_| is_wanted);
        unconfirmed.map(|_| Verdict::Model).ok_or(reason)
    }
}

impl Member for Base {
    fn world<'a>(&'a self, context: &'a Context) -> World<'a> {
        let engine = match self {
            Self::Own => context.base.as_ref(),
            Self::Hopeful => context.readings.as_ref().map(|readings| &readings.hopeful),
            Self::Chosen => context.readings.as_ref().map(|readings| &readings.chosen),
        };
        let model = engine.expect("it has just answered").inner().model();
        World::Graph { model, is_certain: !matches!(self, Self::Chosen) }
    }
}
