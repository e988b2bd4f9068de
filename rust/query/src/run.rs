//! Answers the blocks of a query, and then runs its operators on what is certain and on what is
//! possible.

use crate::block::Evaluator;
use crate::plan::{Block, Plan};
use crate::terms::Terms;
use crate::{Answers, Error, Form, Options, Sparql, Status, Variables, dataset};
use finowl_budget::{Budget, Undecided};
use finowl_certain::{Rows, Table, with_all_named};
use finowl_ontology::{Ontology, Semantics};
use finowl_reasoner::Reasoner;
use oxrdf::Term;
use std::time::Duration;

/// How long the operators may still run when reasoning has used up the time.
const GRACE: Duration = Duration::from_secs(2);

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
        Self {
            plan,
            ontology,
            variables,
            terms: Terms::new(&ontology.vocabulary),
            notices: Vec::new(),
        }
    }

    pub fn evaluator<'b>(
        &'b mut self,
        reasoner: &'b mut Reasoner,
        budget: &'b Budget,
    ) -> Evaluator<'b> {
        let (ontology, terms) = (self.ontology, &mut self.terms);
        Evaluator { reasoner, ontology, terms, budget, notices: Vec::new(), open: Vec::new() }
    }

    pub fn rows(
        &mut self,
        reasoner: &mut Reasoner,
        bindings: &Bindings,
        budget: &Budget,
    ) -> Result<Rows, Error> {
        let plan = self.plan;
        // The entailment regime gives anonymous individuals names, so that variables bind to them.
        let mut renamed =
            (self.variables == Variables::Named).then(|| with_all_named(reasoner)).flatten();
        let mut evaluator = self.evaluator(renamed.as_mut().unwrap_or(reasoner), budget);
        let (mut blocks, mut result) = (Vec::new(), Rows::default());
        for block in &plan.blocks {
            let rows = match evaluator.block(block, &given(block, bindings)) {
                Err(Error::Undecided(reason)) if reason != Undecided::Cancelled => {
                    Rows { open: vec![reason], ..Rows::new(block.kept.clone()) }
                }
                rows => rows?,
            };
            rows.open.iter().for_each(|reason| result.leave_open(reason.clone()));
            blocks.push(rows);
        }
        self.notices = evaluator.notices;

        let grace = Budget::default().with_timeout(GRACE);
        let budget = if budget.check() == Err(Undecided::Timeout) { &grace } else { budget };
        let tables: Vec<&Table> = blocks.iter().map(|rows| &rows.certain).collect();
        result.certain = dataset::evaluate(plan, &tables, &mut self.terms, budget)?;
        result.undecided = Table::new(result.certain.columns().to_vec());
        if !result.open.is_empty() && !plan.is_monotone {
            std::mem::swap(&mut result.certain, &mut result.undecided);
        } else if blocks.iter().any(|rows| !rows.undecided.is_empty()) {
            blocks.iter_mut().for_each(|rows| rows.certain.append(&rows.undecided));
            let tables: Vec<&Table> = blocks.iter().map(|rows| &rows.certain).collect();
            result.undecided = dataset::evaluate(plan, &tables, &mut self.terms, budget)?;
            result.undecided.retain_in(&result.certain, false);
        }
        Ok(result)
    }
}

/// Answers a query. Running out of time or memory gives what is known, with [`Answers::open`] set.
/// Names that only the query has are added to [`Reasoner::vocabulary`].
pub fn answer(
    reasoner: &mut Reasoner,
    sparql: &Sparql,
    options: Options,
    budget: &Budget,
) -> Result<Answers, Error> {
    let (plan, ontology) =
        (Plan::new(&sparql.query, options.variables)?, reasoner.ontology().clone());
    let mut run = Run::new(&plan, &ontology, options.variables);
    let variables = dataset::heading(&plan.query);
    let is_ask = sparql.form() == Form::Ask;
    let rows_of = |run: &mut Run<'_>, reasoner: &mut Reasoner| match run.rows(reasoner, &[], budget)
    {
        Err(Error::Inconsistent) if is_ask => {
            run.notices.push("the ontology is inconsistent, so everything follows".into());
            Ok(Rows::from(Table::unit()))
        }
        Err(Error::Undecided(reason)) if reason != Undecided::Cancelled => {
            Ok(Rows { open: vec![reason], ..Rows::new((0..variables.len() as u32).collect()) })
        }
        other => other,
    };
    let Rows { certain: mut table, undecided, mut open } = rows_of(&mut run, reasoner)?;
    let notices = std::mem::take(&mut run.notices);
    if is_ask && !table.is_empty() {
        open.clear();
    }

    let mut statuses = vec![Status::Certain; table.len()];
    if options.mark_finite_only
        && reasoner.options().semantics == Semantics::Finite
        && !table.is_empty()
    {
        let classical = match rows_of(&mut run, reasoner.unrestricted()) {
            Err(cancelled @ Error::Undecided(_)) => return Err(cancelled),
            found => found.ok().filter(|rows| rows.open.is_empty()),
        };
        if let Some(Rows { certain, .. }) = classical {
            let (index, all) = (
                finowl_certain::Index::new(&certain, certain.columns()),
                Vec::from_iter(0..variables.len()),
            );
            // The blank nodes that a CONSTRUCT makes differ from run to run.
            let is_new = |cell: u32| {
                sparql.form() == Form::Construct && run.terms.term(cell).is_blank_node()
            };
            for (status, row) in statuses.iter_mut().zip(table.rows()) {
                if index.find(&certain, row, &all).next().is_none()
                    && !row.iter().any(|&cell| is_new(cell))
                {
                    *status = Status::FiniteOnly;
                }
            }
        }
    }
    table.append(&undecided);
    statuses.resize(table.len(), Status::Undecided);
    let prefixes = sparql.prefixes.clone();
    Ok(Answers {
        form: sparql.form(),
        variables,
        open,
        notices,
        table,
        statuses,
        terms: run.terms,
        prefixes,
    })
}
