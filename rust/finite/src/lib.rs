//! The complete engine: decides a [`Theory`] over finite models, or over all models.
//!
//! The tableau proposes a model. If it has no cycle of exclusive edges, it is finite as it stands.
//! Otherwise a system of linear inequalities says how many elements of each kind would balance it.
//! If there is no solution, the refutation leads to more kinds or to a [`Lemma`], and the tableau
//! looks again. `docs/guarantees.md` gives the argument.

mod balance;
mod cells;
mod census;
mod endless;
mod extension;
mod families;
mod harvest;
mod lemma;
mod pool;
mod pricing;
mod settle;
mod sharing;
mod stage;
mod ties;

pub use families::Restriction;
pub use finowl_linear::BigInt;
pub use finowl_tableau::{Model, Neighbour, Node, Star};
pub use lemma::{Lemma, Weight};

use finowl_budget::{Budget, Undecided};
use finowl_ontology::Semantics;
use finowl_tableau::{Site, Tableau};
use finowl_theory::{Atom, Fact, Lit, Meaning, Theory};
use stage::{Root, Stage};
use std::sync::Arc;

/// An element of some model. Both lists are sorted and leave out `owl:Thing`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Element {
    pub atoms: Vec<Atom>,
    /// Atoms that follow from the literals asked for; not necessarily all of them.
    pub certain: Vec<Atom>,
}

/// Keeps what it learns between questions, also when one runs out of budget.
pub struct Engine {
    tableau: Tableau,
    /// `None` where every model has a finite counterpart, or any model will do.
    stage: Option<Stage>,
    lemmas: Vec<Lemma>,
    has_nominals: bool,
}

impl Engine {
    pub fn new(theory: Arc<Theory>, semantics: Semantics) -> Self {
        let counts = semantics == Semantics::Finite && !theory.at_most.is_empty();
        let has_nominals =
            theory.atoms.iter().any(|meaning| matches!(meaning, Meaning::Nominal(_)));
        let (tableau, stage) = (Tableau::new(theory), counts.then(Stage::default));
        Self { tableau, stage, lemmas: Vec::new(), has_nominals }
    }

    /// A model in which each clause of the goal has a true fact, if there is one.
    ///
    /// The empty goal tests consistency and gives the base model. Other goals change that model only
    /// where they must. Under finite semantics the result is a classical model; a finite one has the
    /// same atoms on the individuals, the same edges between them, and the atoms of every star.
    pub fn solve(
        &mut self,
        goal: &[Vec<Fact>],
        budget: &Budget,
    ) -> Result<Option<Model<'_>>, Undecided> {
        let is_satisfiable = if self.theory().vocabulary.individuals.is_empty() {
            goal.is_empty() && self.element(&[], budget)?.is_some()
        } else {
            let ask =
                |tableau: &mut Tableau| Ok(tableau.solve(goal, budget)?.then_some(Root::Patch));
            self.decide(ask, true, budget)?.is_some()
        };
        Ok(is_satisfiable.then(|| self.tableau.model()))
    }

    /// An element with all these literals, if some model has one. It assumes that the theory is
    /// consistent.
    pub fn element(&mut self, lits: &[Lit], budget: &Budget) -> Result<Option<Element>, Undecided> {
        let mut found = None;
        let ask = |tableau: &mut Tableau| {
            found = tableau.element(lits, budget)?;
            Ok(found.map(|site| {
                if matches!(site, Site::Star(_)) { Root::Star(site) } else { Root::Patch }
            }))
        };
        let root = self.decide(ask, self.has_nominals, budget)?;
        Ok(root.and(found).map(|site| Element {
            atoms: self.tableau.given_part(self.tableau.atoms(site)).to_vec(),
            certain: self.tableau.given_part(self.tableau.certain(site)).to_vec(),
        }))
    }

    /// The model of the last question, if that was a [`Self::solve`] that found one.
    pub fn model(&self) -> Model<'_> {
        self.tableau.model()
    }

    /// The counting lemmas found so far, in order. They speak of [`Self::theory`].
    pub fn lemmas(&self) -> &[Lemma] {
        &self.lemmas
    }

    /// The given theory with all that the engine has added.
    pub fn theory(&self) -> &Arc<Theory> {
        self.tableau.theory()
    }

    /// Whether every answer so far is also the classical one.
    pub fn is_classical(&self) -> bool {
        self.stage.is_none() || self.tableau.generation() == 0
    }

    fn decide(
        &mut self,
        mut ask: impl FnMut(&mut Tableau) -> Result<Option<Root>, Undecided>,
        needs_base: bool,
        budget: &Budget,
    ) -> Result<Option<Root>, Undecided> {
        loop {
            let Some(root) = ask(&mut self.tableau)? else { return Ok(None) };
            let Some(stage) = &mut self.stage else { return Ok(Some(root)) };
            if stage.generation != self.tableau.generation() {
                *stage = Stage::new(self.tableau.generation());
            }
            if needs_base && !stage.is_base_confirmed {
                self.tableau.solve(&[], budget)?;
                stage.is_base_confirmed =
                    stage.confirm(&mut self.tableau, Root::Base, &mut self.lemmas, budget)?;
            } else if stage.confirm(&mut self.tableau, root, &mut self.lemmas, budget)? {
                return Ok(Some(root));
            }
        }
    }
}
