//! Refines the cells and divides the groups, until the system has no solution or one is built.

use super::allot::allot;
use super::cells::{Cell, Sampler};
use super::division::Division;
use super::domain::types_of_domain;
use super::expansion::Expansion;
use super::families::families;
use super::faults::{Faults, finite_cells};
use super::sized::{Names, SizedTheory};
use super::system::{CountSystem, Problem};
use crate::audit::rejected;
use finowl_check::certificate::{Checker, ExactBlueprint, Size};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::counting::{
    LARGEST_NAMED_DOMAIN, ROUNDS_ON_AN_ATOM, STEPS_BEFORE_NAMING,
};
use finowl_model::ontology::{Individual, Semantics};
use finowl_model::theory::{Atom, Fact, Theory};
use finowl_tableau::{Label, Model};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::Arc;

/// Keeps its partition between questions, also when one runs out of budget.
pub struct Engine {
    problem: Problem,
    semantics: Semantics,
    names: Vec<Names>,
    nominals: FxHashMap<Individual, Atom>,
    given_atoms: usize,
    checker: Arc<Checker>,
    sampler: Sampler,
    /// None until the first partition is made.
    cells: Option<Vec<Cell>>,
    found: Option<Expansion>,
    /// The steps of the attempts that have been interrupted since the last answer.
    lost: u64,
}

/// What has been learnt from the solutions that could not be built.
struct Divisions {
    families: Vec<Division>,
    /// Once there are names, a solution with at most so many elements is preferred. Otherwise ever
    /// larger ones could slip past each new name.
    ceiling: i64,
}

impl Divisions {
    fn new(problem: &Problem) -> Self {
        Self {
            families: problem.families.iter().map(|_| Division::default()).collect(),
            ceiling: 0,
        }
    }

    fn solve(
        &mut self,
        system: &CountSystem<'_>,
        budget: &Budget,
    ) -> Result<Option<Vec<i64>>, Undecided> {
        let Some(values) = system.solve(None, budget)? else { return Ok(None) };
        let total =
            values[..system.cells.len()].iter().fold(0i64, |sum, &own| sum.saturating_add(own));
        if total > self.ceiling && self.families.iter().any(|own| !own.names.is_empty()) {
            if let Some(smaller) = system.solve(Some(self.ceiling), budget)? {
                return Ok(Some(smaller));
            }
            self.ceiling = total.saturating_mul(2);
        }
        Ok(Some(values))
    }
}

impl Engine {
    /// An engine for the models in which each clause of the goal has a true fact. The sizes of later
    /// questions may mention the nominals of the `unique` individuals, and no others.
    pub fn new(
        theory: &Theory,
        semantics: Semantics,
        goal: &[Vec<Fact>],
        unique: &[Individual],
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let given_atoms = theory.atoms.len();
        let SizedTheory { theory, sizes, names, nominals } =
            SizedTheory::new(theory, goal, unique, budget)?;
        let (families, theory) = (families(&theory), Arc::new(theory));
        let (checker, sampler) =
            (Checker::new(theory.clone()).into(), Sampler::new(theory.clone()));
        let (problem, cells, found) = (Problem { theory, families, sizes }, None, None);
        Ok(Self {
            problem,
            semantics,
            names,
            nominals,
            given_atoms,
            checker,
            sampler,
            cells,
            found,
            lost: 0,
        })
    }

    /// A finite model that also has these sizes, or None if there is no model. Under unrestricted
    /// semantics it is [`Undecided::Incomplete`] where only an infinite model may exist.
    pub fn solve(
        &mut self,
        sizes: &[Size],
        budget: &Budget,
    ) -> Result<Option<&Expansion>, Undecided> {
        if self
            .found
            .as_ref()
            .is_some_and(|found| sizes.iter().all(|size| found.blueprint.meets(size)))
        {
            return Ok(self.found.as_ref());
        }
        // The last size is that of the domain, whose least rises as small domains are ruled out.
        let (given, before) = (self.problem.sizes.len(), budget.steps());
        self.problem.sizes.extend_from_slice(sizes);
        self.problem.sizes.push(Size { literals: Vec::new(), least: 1, most: None });
        let outcome = self.refine(budget).and_then(|found| {
            let check = |own| self.checker.exact(&own, &self.problem.sizes).map(|()| own);
            found.map(check).transpose().map_err(rejected)
        });
        self.problem.sizes.truncate(given);
        self.lost = if outcome.is_ok() { 0 } else { self.lost + budget.steps() - before };
        let Some(blueprint) = outcome? else { return Ok(None) };
        let names = (&self.names[..], &self.nominals);
        let found = Expansion::new(blueprint, self.checker.clone(), names, self.given_atoms);
        Ok(Some(self.found.insert(found)))
    }

    /// The model that the last question found.
    pub fn model(&self) -> Model<'_> {
        Model::of(self.found.as_ref().expect("a model was found"))
    }

    fn refine(&mut self, budget: &Budget) -> Result<Option<ExactBlueprint>, Undecided> {
        self.prepare(budget)?;
        // Finiteness is assumed until it has given a refutation, since only finite models are built.
        let (mut assumes_finite, mut tried) = (true, 0);
        let mut divisions = Divisions::new(&self.problem);
        let mut rounds: FxHashMap<Atom, usize> = FxHashMap::default();
        let (before, mut due) = (budget.steps(), STEPS_BEFORE_NAMING);
        loop {
            let spent = self.lost + budget.steps() - before;
            if spent >= due {
                due = 4 * spent;
                let share = budget.with_allowance(spent.min(budget.steps_left()) / 2);
                if let Some(blueprint) = within_share(self.try_small_domains(&share))? {
                    return Ok(Some(blueprint));
                }
            }
            if assumes_finite && self.sampler.types.len() > tried + tried / 2 {
                tried = self.sampler.types.len();
                if let Some(blueprint) = self.attempt(self.sampler.types.clone(), budget)? {
                    return Ok(Some(blueprint));
                }
            }
            let (problem, cells) = (&self.problem, self.cells.as_ref().expect("prepared"));
            let mut finite = vec![true; cells.len()];
            if !assumes_finite {
                let whole = Divisions::new(problem).families;
                finite = finite_cells(
                    &CountSystem::new(problem, cells, &finite, &whole, budget)?,
                    problem,
                );
            }
            let system = CountSystem::new(problem, cells, &finite, &divisions.families, budget)?;
            let Some(values) = divisions.solve(&system, budget)? else {
                if self.semantics == Semantics::Finite || !assumes_finite {
                    return Ok(None);
                }
                assumes_finite = false;
                continue;
            };
            let populated = || (0..cells.len()).filter(|&cell| values[cell] > 0);
            let mut faults = Faults::new(&system, problem, &values);
            faults.add_infinite(&finite);
            let is_borne_out = faults.found.is_empty();
            log::trace!("{} cells leave {} faults", cells.len(), faults.found.len());
            if is_borne_out {
                faults.add_all();
            }
            let built = if faults.found.is_empty() {
                if populated().any(|cell| !finite[cell]) {
                    return Err(Undecided::Incomplete("a model would have to be infinite".into()));
                }
                allot(&system, &values, &mut divisions.families, budget)?
            } else if is_borne_out && assumes_finite {
                self.attempt(populated().map(|cell| cells[cell].sample.clone()).collect(), budget)?
            } else {
                None
            };
            if built.is_some() {
                return Ok(built);
            }
            let mut found = faults.found;
            let cells = self.cells.as_mut().expect("prepared");
            for atom in BTreeSet::from_iter(found.iter().map(|fault| fault.1)) {
                // Solutions that keep leaning on one atom would try it in each cell in turn.
                let count = rounds.entry(atom).or_default();
                *count += 1;
                found.extend(
                    (0..cells.len())
                        .filter(|_| *count == ROUNDS_ON_AN_ATOM)
                        .map(|cell| (cell, atom)),
                );
            }
            found.into_iter().try_for_each(|fault| self.sampler.refine(cells, fault, budget))?;
        }
    }

    /// Makes the first partition, and finds a type for each size that wants an element.
    fn prepare(&mut self, budget: &Budget) -> Result<(), Undecided> {
        for size in self.problem.sizes.iter().filter(|size| size.least > 0) {
            self.sampler.seed(&size.literals, budget)?;
        }
        if self.cells.is_none() {
            let atoms: Vec<Atom> = self.names.iter().map(|names| names.atom).collect();
            self.cells = Some(self.sampler.partition(&atoms, budget)?);
        }
        Ok(())
    }

    /// Rules out the smallest domains one by one, until one of them has a model.
    fn try_small_domains(&mut self, budget: &Budget) -> Result<Option<ExactBlueprint>, Undecided> {
        let domain = self.problem.sizes.len() - 1;
        for elements in self.problem.sizes[domain].least as usize..=LARGEST_NAMED_DOMAIN {
            if let Some(types) = types_of_domain(&self.problem, elements, budget)? {
                return self.build(types, budget);
            }
            self.problem.sizes[domain].least += 1;
        }
        Ok(None)
    }

    /// As [`Self::build`]. This is only a short cut, so it must not hold up the cells.
    fn attempt(
        &self,
        types: Vec<Label>,
        budget: &Budget,
    ) -> Result<Option<ExactBlueprint>, Undecided> {
        let share = (budget.steps_left() / 4).min(budget.steps().max(1 << 20));
        within_share(self.build(types, &budget.with_allowance(share)))
    }

    /// A model of these types alone, if there is one.
    fn build(
        &self,
        types: Vec<Label>,
        budget: &Budget,
    ) -> Result<Option<ExactBlueprint>, Undecided> {
        let cells: Vec<Cell> = types.into_iter().map(Cell::of_type).collect();
        let (finite, mut divisions) = (vec![true; cells.len()], Divisions::new(&self.problem));
        loop {
            let system =
                CountSystem::new(&self.problem, &cells, &finite, &divisions.families, budget)?;
            let Some(values) = divisions.solve(&system, budget)? else { return Ok(None) };
            if let Some(blueprint) = allot(&system, &values, &mut divisions.families, budget)? {
                return Ok(Some(blueprint));
            }
        }
    }
}

/// A side attempt that runs out of its share has found nothing.
fn within_share<T>(outcome: Result<Option<T>, Undecided>) -> Result<Option<T>, Undecided> {
    outcome.or_else(|reason| if reason == Undecided::OutOfSteps { Ok(None) } else { Err(reason) })
}
