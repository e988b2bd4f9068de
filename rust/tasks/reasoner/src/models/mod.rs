//! Models and certificates for people to look at.

mod canonical;
mod choices;
mod completion;
mod counted;
mod draft;
mod keys;
mod natural;
mod plausible;
mod trades;
mod values;

pub use natural::Natural;

use crate::Reasoner;
use crate::answer::is_final;
use crate::individuals::named;
use crate::portfolio::unless_incomplete;
use crate::question::{Claim, Questions};
use finowl_check::{Element, Interpretation};
use finowl_counting::{BigInt, Blueprint, Engine, Node};
use finowl_finder::{Limits, Problem, find};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{
    Axiom, Class, ClassExpression, Individual, ObjectProperty, Query, Role, Semantics,
};
use finowl_model::theory::{Fact, Lit};

/// What a model is to show, besides the ontology.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wish<'a> {
    /// A class that has a member.
    pub instance: Option<&'a ClassExpression>,
    /// If there are any, one of them is false.
    pub refute: &'a [Axiom],
    /// A query without a match.
    pub avoid: Option<&'a Query>,
}

/// A checked model, with what a drawing needs to know of it.
#[derive(Clone, Debug)]
pub struct Sample {
    pub model: Interpretation,
    /// The member of the class that was wished for, if one was made for the purpose.
    pub focus: Option<Element>,
    /// The edges that are there only because a chain or a path of others implies them.
    pub derived: Vec<(ObjectProperty, Element, Element)>,
}

/// A cardinality restriction's part in a counting lemma.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weight {
    pub is_at_most: bool,
    pub count: u32,
    pub role: Role,
    pub weight: BigInt,
}

/// The checked blueprint of a finite model.
#[derive(Clone, Debug)]
pub struct Plan {
    pub blueprint: Blueprint,
    /// The named individuals with their classes. Those past the vocabulary's mean nothing.
    pub individuals: Vec<(Individual, Vec<Class>)>,
}

/// Whether the engine has found a model in which the claim is false.
fn refutes(engine: &mut Engine, claim: Claim, budget: &Budget) -> Result<bool, Undecided> {
    Ok(match claim {
        Claim::Subsumed(sub, sup) => {
            engine.element(&[sub.into(), !Lit::from(sup)], budget)?.is_some()
        }
        Claim::Member(a, literal) => {
            engine.solve(&[vec![Fact::Member(a, !literal)]], budget)?.is_some()
        }
    })
}

impl Reasoner {
    /// Whether these keys and rules say nothing: a key is about two named individuals.
    pub(crate) fn are_idle<'a>(&self, rules: impl IntoIterator<Item = &'a Axiom>) -> bool {
        let has_two = named(&self.vocabulary).nth(1).is_some();
        rules.into_iter().all(|axiom| !has_two && matches!(axiom, Axiom::HasKey(..)))
    }

    /// Whether it is proved that no model has what is wished for, the query aside.
    pub fn rules_out(&mut self, wish: Wish<'_>, budget: &Budget) -> Result<bool, Undecided> {
        let instance = wish.instance.cloned().unwrap_or(ClassExpression::THING);
        let empty = [Axiom::SubClassOf(instance, ClassExpression::NOTHING)];
        // A model of the ontology has an element, so there is no need to look for one.
        let is_met = wish.instance.is_none() && self.is_consistent(budget) == Ok(true);
        let empty = if is_met { &[][..] } else { &empty };
        for goal in [empty, wish.refute].into_iter().filter(|goal| !goal.is_empty()) {
            match self.entails(goal, budget) {
                Ok(true) => return Ok(true),
                Err(reason) if !is_final(&reason) => return Err(reason),
                _ => {}
            }
        }
        Ok(false)
    }

    /// A small finite model over [`Self::vocabulary`], checked against the axioms as written. None
    /// if there is provably no such model.
    pub fn model(
        &mut self,
        wish: Wish<'_>,
        budget: &Budget,
    ) -> Result<Option<Interpretation>, Undecided> {
        if self.rules_out(wish, budget)? {
            return Ok(None);
        }
        self.small_model(wish, Limits::READABLE, budget).map(Some)
    }

    /// What the finder turns up within the limits.
    pub fn small_model(
        &self,
        wish: Wish<'_>,
        limits: Limits,
        budget: &Budget,
    ) -> Result<Interpretation, Undecided> {
        let axioms: Vec<&Axiom> = self.ontology.axioms.iter().collect();
        let Wish { instance, refute, avoid } = wish;
        let (vocabulary, unique_names) = (&self.vocabulary, self.options.unique_names);
        let problem =
            Problem { vocabulary, axioms: &axioms, unique_names, instance, refute, avoid };
        let found = find(&problem, limits, budget)?;
        found.ok_or_else(|| Undecided::Incomplete("no small model was found".into()))
    }

    /// None if there is no such model, or no blueprint to show: there is none for a query, for
    /// nominals, for keys and rules, or outside OWL 2 DL.
    pub fn blueprint(
        &mut self,
        wish: Wish<'_>,
        budget: &Budget,
    ) -> Result<Option<Plan>, Undecided> {
        let mut questions = Questions::new(&self.vocabulary);
        let claims: Vec<Claim> = match wish {
            Wish { avoid: Some(_), .. } | Wish { instance: Some(_), refute: [_, ..], .. } => {
                return Ok(None);
            }
            Wish { instance: Some(class), .. } => {
                vec![Claim::Subsumed(questions.below(class.clone()), Class::NOTHING)]
            }
            Wish { refute, .. } => {
                refute.iter().filter_map(|axiom| questions.claims(axiom)).flatten().collect()
            }
        };
        let prover = self.side_prover(questions, true, budget)?;
        if prover.has_nominals
            || !prover.normal.gaps().is_empty()
            || !prover.normal.keys_and_rules().is_empty()
        {
            return Ok(None);
        }
        let mut engine = Engine::new(prover.normal.theory().clone(), Semantics::Finite);
        let draw_up = || {
            let is_consistent = engine.solve(&[], budget)?.is_some();
            let mut is_found = is_consistent && wish.instance.is_none() && wish.refute.is_empty();
            for claim in claims {
                is_found = is_found || is_consistent && refutes(&mut engine, claim, budget)?;
            }
            if is_found { engine.blueprint(budget) } else { Ok(None) }
        };
        let Some(blueprint) = unless_incomplete(draw_up())? else { return Ok(None) };
        let classes = |individual| {
            engine
                .model()
                .atoms(Node::Individual(individual))
                .iter()
                .map(|atom| Class(atom.0))
                .collect()
        };
        let individuals = named(&self.vocabulary).map(|i| (i, classes(i))).collect();
        Ok(Some(Plan { blueprint, individuals }))
    }

    /// The lemmas that the complete engine, on its own, learns on the way to an axiom.
    pub fn weights_behind(
        &mut self,
        axiom: &Axiom,
        budget: &Budget,
    ) -> Result<Vec<Vec<Weight>>, Undecided> {
        let mut questions = Questions::new(&self.vocabulary);
        let claims = questions.claims(axiom).unwrap_or_default();
        let theory = self.side_prover(questions, true, budget)?.normal.theory().clone();
        let mut engine = Engine::new(theory, self.options.semantics);
        if engine.solve(&[], budget)?.is_some() {
            for claim in claims {
                if refutes(&mut engine, claim, budget)? {
                    break;
                }
            }
        }
        let roles = 2 * self.vocabulary.object_properties.len() as u32;
        let weights = |lemma: &finowl_counting::Lemma| {
            let all = lemma.weights.iter().map(|weight| Weight {
                is_at_most: weight.restriction.is_at_most,
                count: weight.restriction.cardinality.count,
                role: weight.restriction.cardinality.role,
                weight: weight.weight.clone(),
            });
            all.filter(|weight| weight.role.0 < roles).collect()
        };
        Ok(engine.lemmas().iter().map(weights).collect())
    }
}
