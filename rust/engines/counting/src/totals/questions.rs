//! Puts the tableau's kinds of question to the engine for totals.

use super::{Engine, Size};
use crate::rules::Solver;
use crate::{Element, Model};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::{counting::FEW_INDIVIDUALS, scheduler::PATIENCE};
use finowl_model::ontology::{Id, Individual, Semantics};
use finowl_model::theory::{Fact, Lit, Meaning, Theory, has};
use std::sync::Arc;

/// The clauses about individuals that an engine is made for, and the individuals that it keeps apart.
type Premises = (Vec<Vec<Fact>>, Vec<Individual>);

pub struct Questions {
    theory: Arc<Theory>,
    semantics: Semantics,
    /// The engine for no premises, which most questions share, and that for the last others.
    engines: [Option<(Premises, Engine)>; 2],
    last: usize,
    has_counted: bool,
    /// For the theory without its data, if that is much. Each individual costs the system a cell.
    schema: Option<Box<Self>>,
}

/// The theory without what it asserts of individuals that are no nominals, if those are many.
fn without_data(theory: &Theory) -> Option<Theory> {
    let mut is_kept = vec![false; theory.vocabulary.individuals.len()];
    for meaning in &theory.atoms {
        if let Meaning::Nominal(individual) = meaning {
            is_kept[individual.index()] = true;
        }
    }
    (is_kept.iter().filter(|&&is_kept| !is_kept).count() > FEW_INDIVIDUALS).then(|| {
        let (mut schema, is_kept) = (theory.clone(), |own: Individual| is_kept[own.index()]);
        schema.members.retain(|own| is_kept(own.0));
        schema.values.retain(|own| is_kept(own.0));
        schema.edges.retain(|own| is_kept(own.0) && is_kept(own.2));
        schema.same.retain(|own| is_kept(own.0) && is_kept(own.1));
        schema
    })
}

impl Questions {
    fn of(theory: Arc<Theory>, semantics: Semantics, schema: Option<Box<Self>>) -> Self {
        Self { theory, semantics, engines: [None, None], last: 0, has_counted: false, schema }
    }

    /// Whether the schema alone is seen to have no model, in a share of the steps.
    fn is_refuted_by_schema(
        &mut self,
        budget: &Budget,
        finds: impl FnOnce(&mut Self, &Budget) -> Result<bool, Undecided>,
    ) -> bool {
        let share = budget.with_allowance((budget.steps_left() / 2).min(PATIENCE));
        self.schema.as_mut().is_some_and(|schema| finds(schema, &share) == Ok(false))
    }

    fn engine(&mut self, premises: Premises, budget: &Budget) -> Result<&mut Engine, Undecided> {
        self.last = usize::from(premises != Premises::default());
        let slot = &mut self.engines[self.last];
        if slot.as_ref().is_none_or(|made| made.0 != premises) {
            let engine =
                Engine::new(&self.theory, self.semantics, &premises.0, &premises.1, budget)?;
            *slot = Some((premises, engine));
        }
        Ok(&mut slot.as_mut().expect("just made").1)
    }
}

impl Solver for Questions {
    fn new(theory: Arc<Theory>, semantics: Semantics) -> Self {
        let schema = without_data(&theory).map(|own| Self::of(own.into(), semantics, None).into());
        Self::of(theory, semantics, schema)
    }

    fn solve(
        &mut self,
        goal: &[Vec<Fact>],
        budget: &Budget,
    ) -> Result<Option<Model<'_>>, Undecided> {
        if self.is_refuted_by_schema(budget, |own, share| Ok(own.solve(goal, share)?.is_some())) {
            return Ok(None);
        }
        let is_found =
            self.engine((goal.to_vec(), Vec::new()), budget)?.solve(&[], budget)?.is_some();
        self.has_counted |= !is_found && self.semantics == Semantics::Finite;
        Ok(is_found.then(|| self.model()))
    }

    fn element(&mut self, lits: &[Lit], budget: &Budget) -> Result<Option<Element>, Undecided> {
        if self.is_refuted_by_schema(budget, |own, share| Ok(own.element(lits, share)?.is_some())) {
            return Ok(None);
        }
        let unique = lits.iter().filter_map(|lit| match self.theory.atoms[lit.atom().index()] {
            Meaning::Nominal(individual) => Some(individual),
            _ => None,
        });
        let size = Size { literals: lits.to_vec(), least: 1, most: None };
        let found = self.engine((Vec::new(), unique.collect()), budget)?.solve(&[size], budget)?;
        let element = found.map(|found| {
            let types = found.blueprint.types.iter().enumerate();
            let fitting = types.filter(|(_, own)| lits.iter().all(|&lit| has(&own.0, lit)));
            let plainest = fitting.map(|own| found.label(own.0)).min_by_key(|atoms| atoms.len());
            Element { atoms: plainest.expect("the size is met").to_vec(), certain: Vec::new() }
        });
        self.has_counted |= element.is_none() && self.semantics == Semantics::Finite;
        Ok(element)
    }

    fn model(&self) -> Model<'_> {
        self.engines[self.last].as_ref().expect("it has just answered").1.model()
    }

    fn is_classical(&self) -> bool {
        !self.has_counted && self.schema.as_ref().is_none_or(|schema| schema.is_classical())
    }
}
