//! DL-safe rules and keys, as a layer over a complete engine.
//!
//! They speak of named individuals only, so each stands for finitely many ground clauses. The engine
//! proposes a model, the instances that it breaks are added, and so on until none is broken. Every
//! added clause is an instance of a rule, so "no model" is a proof; the last model breaks no
//! instance, so it is a model of the rules too.

mod compile;
mod extension;
mod instances;
mod layer;
mod meter;
mod view;

pub use meter::is_endless;

use crate::{Element, Model};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Axiom, Semantics};
use finowl_model::theory::{Fact, Lit, Theory};
use finowl_normalise::NormalForm;
use layer::Layer;
use std::sync::Arc;

/// An engine that the rules can be laid over. The methods are those of [`crate::Engine`].
pub trait Solver {
    fn new(theory: Arc<Theory>, semantics: Semantics) -> Self
    where
        Self: Sized;
    fn solve(
        &mut self,
        goal: &[Vec<Fact>],
        budget: &Budget,
    ) -> Result<Option<Model<'_>>, Undecided>;
    fn element(&mut self, lits: &[Lit], budget: &Budget) -> Result<Option<Element>, Undecided>;
    fn model(&self) -> Model<'_>;
    fn is_classical(&self) -> bool;
}

impl Solver for crate::Engine {
    fn new(theory: Arc<Theory>, semantics: Semantics) -> Self {
        Self::new(theory, semantics)
    }

    fn solve(
        &mut self,
        goal: &[Vec<Fact>],
        budget: &Budget,
    ) -> Result<Option<Model<'_>>, Undecided> {
        self.solve(goal, budget)
    }

    fn element(&mut self, lits: &[Lit], budget: &Budget) -> Result<Option<Element>, Undecided> {
        self.element(lits, budget)
    }

    fn model(&self) -> Model<'_> {
        self.model()
    }

    fn is_classical(&self) -> bool {
        self.is_classical()
    }
}

/// [`crate::Engine`], for a theory with keys and rules.
pub type Engine = WithRules<crate::Engine>;

/// A solver for a theory with keys and rules. Without any it adds nothing.
pub struct WithRules<S> {
    inner: S,
    layer: Option<Box<Layer>>,
}

impl Engine {
    /// After a [`Self::solve`], it includes assertions that the rules derive, and their literals.
    pub fn theory(&self) -> &Arc<Theory> {
        self.inner.theory()
    }
}

impl<S: Solver> WithRules<S> {
    /// `theory` is that of `normal`, perhaps with lemmas. Questions use the atoms of `normal`, and
    /// models may have further atoms and individuals, with higher numbers.
    pub fn new(
        normal: &NormalForm,
        theory: Arc<Theory>,
        rules: &[Axiom],
        semantics: Semantics,
    ) -> Self {
        let layer = (!rules.is_empty()).then(|| Box::new(Layer::new(normal, rules, semantics)));
        Self { inner: S::new(theory, semantics), layer }
    }

    /// A model in which each clause of the goal has a true fact, if there is one.
    pub fn solve(
        &mut self,
        goal: &[Vec<Fact>],
        budget: &Budget,
    ) -> Result<Option<Model<'_>>, Undecided> {
        match &mut self.layer {
            None => self.inner.solve(goal, budget),
            Some(layer) => {
                Ok(layer.solve(&mut self.inner, goal, budget)?.then(|| self.inner.model()))
            }
        }
    }

    /// Just after a [`Self::solve`] that was incomplete: the model that it could not confirm, if it
    /// got that far. All that follows is true there.
    pub fn unconfirmed(&self) -> Option<Model<'_>> {
        self.layer.as_ref().is_some_and(|layer| layer.holds_model).then(|| self.inner.model())
    }

    /// An element with all these literals, if some model has one. It assumes consistency.
    pub fn element(&mut self, lits: &[Lit], budget: &Budget) -> Result<Option<Element>, Undecided> {
        match &mut self.layer {
            None => self.inner.element(lits, budget),
            Some(layer) => layer.element(&mut self.inner, lits, budget),
        }
    }

    /// The engine below.
    pub fn inner(&self) -> &S {
        &self.inner
    }

    /// Whether every answer so far is also the classical one.
    pub fn is_classical(&self) -> bool {
        self.inner.is_classical() && self.layer.as_ref().is_none_or(|layer| !layer.has_counted)
    }
}
