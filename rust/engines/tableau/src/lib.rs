//! The classical engine: decides a [`Theory`] over models of any size.
//!
//! **Theorem.** A theory has a model if and only if it has one made of the individuals, finitely many
//! further nominals, and trees of unnamed elements (Horrocks and Sattler, *A Tableau Decision
//! Procedure for SHOIQ*, 2007). Here the trees are folded into a graph of *star types*: an element's
//! atoms with its edges. All parents and questions share them, which takes the place of blocking.
//!
//! **Invariant.** Every learned clause holds in all models that meet its premises. A check reports
//! only clauses that the present assignment violates, so no assignment is tried twice.
//!
//! 1. `search` and `propagate` choose the atoms of an element, by clause learning.
//! 2. `check`, `successors`, `packing` and `data` count its neighbours and values, and answer in clauses.
//! 3. `witness` and `establish` find a star type for each successor.
//! 4. `base` solves the individuals, `region` by `region`; `repair` adapts that model to a question.
//! 5. `naming` adds nominals where an at-most restriction of a nominal counts unnamed elements.

mod assertions;
mod base;
mod check;
mod clauses;
mod constraint;
mod context;
mod data;
mod establish;
mod failure;
mod first_fit;
mod graph;
mod index;
mod interner;
mod model;
mod naming;
mod packing;
mod propagate;
mod region;
mod repair;
mod search;
mod stars;
mod successors;
mod witness;

pub use constraint::{Feature, LinearConstraint, Scope, Term};
pub use model::{Adjacency, Label, Link, Model, Neighbour, Node, Port, Site, Star, Structure};
pub use stars::StarId;

use base::Base;
use clauses::Clauses;
use context::{Context, Interners, Stop, World};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted_small;
use finowl_model::ontology::{Id, Individual};
use finowl_model::theory::{Fact, Lit, Theory};
use index::Index;
use model::Patch;
use region::Goal;
use stars::{Key, Stars, State};
use std::sync::Arc;

/// How many atoms, roles and individuals the caller's theory has. The engine may add more.
#[derive(Clone, Copy)]
struct Given {
    atoms: usize,
    roles: usize,
    individuals: usize,
}

/// Each question leaves its model to be read, until the next question.
pub struct Tableau {
    given: Given,
    constraints: Vec<LinearConstraint>,
    generation: usize,
    /// The steps of indexing the theory, until a question spends them.
    setup: u64,
    index: Index,
    clauses: Clauses,
    stars: Stars,
    world: World,
    interners: Interners,
    base: Base,
    patch: Patch,
}

impl Tableau {
    pub fn new(theory: Arc<Theory>) -> Self {
        let individuals = theory.vocabulary.individuals.len();
        let given =
            Given { atoms: theory.atoms.len(), roles: theory.super_roles.len(), individuals };
        Self::start(given, theory, Vec::new(), 0)
    }

    fn start(
        given: Given,
        theory: Arc<Theory>,
        constraints: Vec<LinearConstraint>,
        generation: usize,
    ) -> Self {
        let setup = (theory.atoms.len() + theory.clauses.len() + theory.edges.len() / 4) as u64;
        let mut clauses = Clauses::new(&theory);
        let index = Index::new(theory, &constraints);
        index.domain_clauses().for_each(|clause| clauses.learn(clause));
        let (stars, world, interners, base, patch) = Default::default();
        Self {
            given,
            constraints,
            generation,
            setup,
            index,
            clauses,
            stars,
            world,
            interners,
            base,
            patch,
        }
    }

    pub fn theory(&self) -> &Arc<Theory> {
        &self.index.theory
    }

    /// Changes whenever the theory does. Stars and models of an earlier generation mean nothing.
    pub fn generation(&self) -> usize {
        self.generation
    }

    /// Goes on with a theory that extends the present one, and with further linear constraints that hold
    /// everywhere. Their `least` is 0, and one on edges reads the same from both ends.
    pub fn extend(&mut self, theory: Theory, constraints: Vec<LinearConstraint>) {
        let constraints =
            std::mem::take(&mut self.constraints).into_iter().chain(constraints).collect();
        *self = Self::start(self.given, Arc::new(theory), constraints, self.generation + 1);
    }

    /// Whether there is a model in which each clause of the goal has a true fact.
    pub fn solve(&mut self, goal: &[Vec<Fact>], budget: &Budget) -> Result<bool, Undecided> {
        if self.index.assertions.count == 0 {
            return Ok(goal.is_empty() && self.element(&[], budget)?.is_some());
        }
        let goal = Goal { clauses: goal, ..Goal::default() };
        self.ask(budget, |tableau| Ok(tableau.build_base(budget)? && tableau.repair(goal, budget)?))
    }

    /// An element with these literals. Without nominals, the assertions are taken to be consistent.
    pub fn element(&mut self, lits: &[Lit], budget: &Budget) -> Result<Option<Site>, Undecided> {
        let key = Key { own: sorted_small(lits.iter().copied()), ..Key::default() };
        self.ask(budget, |tableau| {
            if !tableau.prepare_nominals(budget)? {
                return Ok(None);
            }
            let mut cx = tableau.context(budget);
            cx.reset_world();
            let star = cx.star(&key);
            cx.establish(star)?;
            match &tableau.stars.get(star).state {
                State::Failed(failure)
                    if failure.nominals.is_empty() && failure.as_clause().is_some() =>
                {
                    Ok(None)
                }
                State::Failed(_) => {
                    let features: Vec<Feature> =
                        lits.iter().map(|&lit| Feature::Near(lit)).collect();
                    let goal = Goal { further: 1, features: &features, ..Goal::default() };
                    Ok(tableau.find_further(goal, budget)?.map(|pair| Site::Ground(pair[0])))
                }
                _ => Ok(Some(Site::Star(star))),
            }
        })
    }

    /// An element (given twice), or with `is_edge` two different ones, with the features and within
    /// the linear constraint. Without nominals, the assertions are taken to be consistent.
    pub fn find(
        &mut self,
        is_edge: bool,
        features: &[Feature],
        constraint: Option<&LinearConstraint>,
        budget: &Budget,
    ) -> Result<Option<[Individual; 2]>, Undecided> {
        let goal = Goal { clauses: &[], further: 1 + usize::from(is_edge), features, constraint };
        self.ask(budget, |tableau| {
            if tableau.prepare_nominals(budget)? {
                tableau.find_further(goal, budget)
            } else {
                Ok(None)
            }
        })
    }

    fn find_further(
        &mut self,
        goal: Goal<'_>,
        budget: &Budget,
    ) -> Result<Option<[Individual; 2]>, Stop> {
        let first = self.index.assertions.count;
        let pair = [first, first + goal.further - 1].map(Individual::from_index);
        Ok(self.repair(goal, budget)?.then(|| pair.map(|further| self.representative(further))))
    }

    /// Stars can be solved once the nominals have their atoms. Returns false if there is no model.
    fn prepare_nominals(&mut self, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.index.assertions.nominals.is_empty() || self.build_base(budget)?)
    }

    fn context<'a>(&'a mut self, budget: &'a Budget) -> Context<'a> {
        let Self { index, base, clauses, stars, world, interners, .. } = self;
        Context { index, budget, base: &base.records, clauses, stars, world, interners }
    }

    fn ask<T>(
        &mut self,
        budget: &Budget,
        mut question: impl FnMut(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, Undecided> {
        loop {
            budget.spend(4 + std::mem::take(&mut self.setup))?;
            self.patch = Patch::default();
            match question(self) {
                Ok(answer) => return Ok(answer),
                Err(Stop::Undecided(reason)) => return Err(reason),
                Err(Stop::Unnamed(at_mosts)) => {
                    let mut theory = Theory::clone(self.theory());
                    for (nominal, at_most) in at_mosts {
                        naming::name_neighbours(&mut theory, nominal, at_most, budget)?;
                    }
                    self.extend(theory, Vec::new());
                }
                Err(Stop::Outside(_)) => unreachable!("regions grow until they stand alone"),
            }
        }
    }
}
