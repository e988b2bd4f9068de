//! Answers the blocks of a query, and then runs its operators on what is certain and on what is
//! possible.

use crate::block::Evaluator;
use crate::horn::Shape;
use crate::plan::{Block, Plan};
use crate::terms::Terms;
use crate::{Error, Variables, dataset};
use finowl_certain::{Rows, Table, with_all_named};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::scheduler::STEPS_PER_SECOND;
use finowl_model::limits::sparql::GRACE;
use finowl_model::ontology::Ontology;
use finowl_reasoner::Reasoner;
use oxrdf::Term;
use std::time::Duration;

/// Values for some variables, by their names.
pub type Bindings = [(String, Term)];

pub(crate) struct Run<'a> {
    pub plan: &'a Plan,
    pub ontology: &'a Ontology,
    pub variables: Variables,
    pub terms: Terms,
    pub notices: Vec<String>,
}

/// The values that the bindings give to the variables of a block.
pub(crate) fn given(block: &Block, bindings: &Bindings) -> Vec<(u32, Term)> {
    let values = block.kept.iter().filter(|_| !block.is_nested).filter_map(|&number| {
        let name = block.names[number as usize].as_ref()?.as_str();
        Some((number, bindings.iter().find(|binding| binding.0 == name)?.1.clone()))
    });
    values.collect()
}

impl<'a> Run<'a> {
    pub fn new(plan: &'a Plan, ontology: &'a Ontology, variables: Variables) -> Self {
        let terms = Terms::new(&ontology.vocabulary);
        Self { plan, ontology, variables, terms, notices: Vec::new() }
    }

    pub fn evaluator<'b>(
        &'b mut self,
        reasoner: &'b mut Reasoner,
        budget: &'b Budget,
    ) -> Evaluator<'b> {
        let (ontology, terms) = (self.ontology, &mut self.terms);
        let names = &reasoner.ontology().vocabulary;
        Evaluator {
            shape: Shape::of(reasoner.ontology()),
            is_existential: self.variables == Variables::Existential,
            has_anonymous: names.individuals.ids().any(|individual| names.is_anonymous(individual)),
            hides_anonymous: false,
            enough: usize::MAX,
            is_cut: false,
            is_convex: false,
            names: Vec::new(),
            read: Vec::new(),
            reasoner,
            ontology,
            terms,
            budget,
            notices: Vec::new(),
            open: Vec::new(),
        }
    }

    /// With a quota, each search first stops at that many rows. Joins and filters may leave too few of
    /// those, and then all are found.
    pub fn rows(
        &mut self,
        reasoner: &mut Reasoner,
        bindings: &Bindings,
        budget: &Budget,
    ) -> Result<Rows, Error> {
        if let Some(quota) = self.plan.quota {
            let enough = quota.offset.saturating_add(quota.rows);
            if let Some(rows) = self.rows_from(enough, reasoner, bindings, budget)? {
                return Ok(rows);
            }
        }
        Ok(self.rows_from(usize::MAX, reasoner, bindings, budget)?.expect("no search stops early"))
    }

    /// None if a search has stopped at `enough` rows, and the result falls short of the quota.
    fn rows_from(
        &mut self,
        enough: usize,
        reasoner: &mut Reasoner,
        bindings: &Bindings,
        budget: &Budget,
    ) -> Result<Option<Rows>, Error> {
        let plan = self.plan;
        // With names, anonymous individuals can join facts and be counted. That changes no model
        // unless keys or rules then apply to them, which the entailment regime asks for.
        let is_named = self.variables == Variables::Named;

        let may_rename = is_named || !reasoner.ontology().has_keys_or_rules();
        let mut renamed = may_rename.then(|| with_all_named(reasoner)).flatten();
        let hides_anonymous = renamed.is_some() && !is_named && !plan.has_aggregate;
        let mut evaluator = self.evaluator(renamed.as_mut().unwrap_or(reasoner), budget);
        (evaluator.hides_anonymous, evaluator.enough) = (hides_anonymous, enough);
        if !is_named {
            evaluator.note_subqueries(plan);
        }
        let (mut blocks, mut result) = (Vec::new(), Rows::default());
        for disjunction in &plan.disjunctions {
            evaluator.disjunction(plan, disjunction, bindings, &mut blocks)?;
        }
        blocks.iter().flat_map(|rows| &rows.open).for_each(|why| result.leave_open(why.clone()));
        let is_cut = evaluator.is_cut;
        self.notices = evaluator.notices;

        let budget = &match budget.check() {
            Err(Undecided::Timeout) => Budget::default().with_timeout(Duration::from_secs(GRACE)),
            Err(Undecided::OutOfSteps) => {
                Budget::default().with_allowance(GRACE * STEPS_PER_SECOND)
            }
            _ => budget.clone(),
        };
        let tables: Vec<&Table> = blocks.iter().map(|rows| &rows.certain).collect();
        result.certain =
            dataset::evaluate(plan, &tables, &mut self.terms, &mut self.notices, budget)?;
        result.undecided = Table::new(result.certain.columns().to_vec());
        if plan.quota.is_some_and(|quota| result.certain.len() >= quota.rows) {
            result.open.clear();
        } else if is_cut {
            return Ok(None);
        } else if !result.open.is_empty() && !plan.is_monotone {
            std::mem::swap(&mut result.certain, &mut result.undecided);
        } else if blocks.iter().any(|rows| !rows.undecided.is_empty()) {
            blocks.iter_mut().for_each(|rows| rows.certain.append(&rows.undecided));
            let tables: Vec<&Table> = blocks.iter().map(|rows| &rows.certain).collect();
            result.undecided =
                dataset::evaluate(plan, &tables, &mut self.terms, &mut self.notices, budget)?;
            result.undecided.retain_in(&result.certain, false);
        }
        Ok(Some(result))
    }
}
