//! The counting engine: decides a [`Theory`] over finite models, or over all models.
//!
//! **Theorem.** An ALCQI theory has a finite model if and only if a system of linear inequalities over
//! the populations of its types has a suitable solution (Lutz, Sattler and Tendera, *The Complexity of
//! Finite Model Reasoning in Description Logics*, 2005). That system is exponential, so its columns
//! are generated on demand. With nominals the engine is sound, and leaves the rest to [`totals`].
//!
//! **Invariant.** The tableau's theory has the finite models of the given one, up to fresh names.
//! `docs/theory/counting.md` gives the argument.
//!
//! 1. The tableau proposes a model. `endless` tests whether it is finite as it stands.
//! 2. If not, `collect` adds its types to a `pool`, and `balance` writes their system.
//! 3. A solution goes through `rounding` and `certificate` to the checker.
//! 4. A refutation gives weights (`cells`). `pricing` finds a type that escapes them, or else they are
//!    a [`Lemma`], which `extension` adds to the theory. `settle` and `stage` run this loop.

mod audit;
mod balance;
mod cells;
mod certificate;
mod collect;
mod endless;
mod extension;
mod families;
mod lemma;
mod pool;
mod pricing;
mod rounding;
pub mod rules;
mod settle;
mod singles;
mod stage;
mod ties;
pub mod totals;
mod unravel;

pub use families::Restriction;
pub use finowl_check::certificate::{Blueprint, Bundle, Group, Type};
pub use finowl_linear::BigInt;
pub use finowl_tableau::{Model, Neighbour, Node, Star, Structure};
pub use lemma::{Lemma, Weight};

use audit::Audit;
use finowl_check::certificate::{Checker, require};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::Semantics;
use finowl_model::theory::{Atom, Fact, Lit, Theory};
use finowl_tableau::{Site, Tableau};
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
    checker: Checker,
    /// Whether a classical model can fail to have a finite counterpart, and one is asked for.
    counts: bool,
    has_nominals: bool,
    stage: Stage,
    /// What has been checked in the tableau's present generation.
    audit: Audit,
    is_base_audited: bool,
    /// The star that the last question found, if it found one.
    star: Option<Site>,
}

impl Engine {
    pub fn new(theory: Arc<Theory>, semantics: Semantics) -> Self {
        let counts = semantics == Semantics::Finite && !theory.at_most.is_empty();
        let has_nominals = theory.has_nominals();
        let (tableau, checker) = (Tableau::new(theory.clone()), Checker::new(theory));
        let (stage, audit, is_base_audited, star) = Default::default();
        Self { tableau, checker, counts, has_nominals, stage, audit, is_base_audited, star }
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
        if is_satisfiable {
            let is_met =
                |clause: &Vec<Fact>| clause.iter().any(|&fact| audit::holds(&self.tableau, fact));
            require(goal.iter().all(is_met), "the goal is met").map_err(audit::rejected)?;
        }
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
        let found = root.and(found);
        let is_met = |site: Site| {
            lits.iter()
                .all(|&lit| finowl_check::certificate::satisfies(self.tableau.atoms(site), lit))
        };
        require(found.is_none_or(is_met), "the goal is met").map_err(audit::rejected)?;
        Ok(found.map(|site| Element {
            atoms: self.tableau.given_part(self.tableau.atoms(site)).to_vec(),
            certain: self.tableau.given_part(self.tableau.certain(site)).to_vec(),
        }))
    }

    /// The model of the last question, if that was a [`Self::solve`] that found one.
    pub fn model(&self) -> Model<'_> {
        self.tableau.model()
    }

    /// The checked blueprint of a finite model for the last question, which found a model. Some
    /// multiple of its populations is that model. There is none to show for a theory with nominals.
    pub fn blueprint(&self, budget: &Budget) -> Result<Option<Blueprint>, Undecided> {
        let individuals = self.tableau.elements(false).into_iter().map(Site::Ground);
        let sites: Vec<Site> = individuals.chain(self.star).collect();
        self.stage.blueprint(&self.tableau, &sites, &self.checker, budget)
    }

    /// The counting lemmas found so far, in order. They speak of [`Self::theory`].
    pub fn lemmas(&self) -> &[Lemma] {
        &self.stage.lemmas
    }

    /// The given theory with all that the engine has added.
    pub fn theory(&self) -> &Arc<Theory> {
        self.tableau.theory()
    }

    /// Whether the last model needs no other types of element than its stars.
    pub fn has_only_stars(&self) -> bool {
        !self.stage.has_balanced()
    }

    /// Whether every answer so far is also the classical one.
    pub fn is_classical(&self) -> bool {
        !self.counts || self.tableau.generation() == 0
    }

    fn decide(
        &mut self,
        mut ask: impl FnMut(&mut Tableau) -> Result<Option<Root>, Undecided>,
        needs_base: bool,
        budget: &Budget,
    ) -> Result<Option<Root>, Undecided> {
        loop {
            let Some(root) = ask(&mut self.tableau)? else { return Ok(None) };
            let Self { tableau, checker, stage, .. } = self;
            if stage.generation != tableau.generation() {
                let theory = tableau.theory();
                log::debug!(
                    "the theory now has {} atoms and {} individuals",
                    theory.atoms.len(),
                    theory.vocabulary.individuals.len()
                );
                stage.advance(tableau.generation());
                (self.audit, self.is_base_audited) = (Audit::default(), false);
            }
            if self.counts && needs_base && !stage.is_base_confirmed {
                tableau.solve(&[], budget)?;
                stage.is_base_confirmed = stage.confirm(tableau, Root::Base, checker, budget)?;
            } else if !self.counts || stage.confirm(tableau, root, checker, budget)? {
                self.star = if let Root::Star(site) = root { Some(site) } else { None };
                return self.check(needs_base, budget).map(|()| Some(root));
            }
        }
    }

    /// Checks all of the first model, and of each later one what is new.
    fn check(&mut self, has_base: bool, budget: &Budget) -> Result<(), Undecided> {
        let is_first = has_base && !self.is_base_audited;
        if is_first {
            audit::assertions(&self.checker, &self.tableau).map_err(audit::rejected)?;
        }
        let individuals = self.tableau.elements(!is_first).into_iter().map(Site::Ground);
        let sites: Vec<Site> = individuals.chain(self.star).collect();
        self.audit.sites(&self.checker, &self.tableau, &sites, budget)?;
        self.is_base_audited |= is_first;
        Ok(())
    }
}
