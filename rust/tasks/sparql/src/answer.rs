//! Answers a query.

use crate::plan::Plan;
use crate::run::Run;
use crate::{Answers, Error, Form, Sparql, Status, Variables, dataset};
use finowl_certain::{Rows, Table};
use finowl_model::budget::Budget;
use finowl_reasoner::Reasoner;

/// The rows of one run. A limit that runs out leaves them open.
pub(crate) fn rows(
    run: &mut Run<'_>,
    reasoner: &mut Reasoner,
    form: Form,
    budget: &Budget,
) -> Result<Rows, Error> {
    match run.rows(reasoner, &[], budget) {
        Err(Error::Inconsistent) if form == Form::Ask => {
            run.notices.push("the ontology is inconsistent, so everything follows".into());
            Ok(Rows::from(Table::unit()))
        }
        Err(error) => {
            let columns = dataset::heading(&run.plan.query).len() as u32;
            Ok(Rows { open: vec![error.reason()?], ..Rows::new((0..columns).collect()) })
        }
        other => other,
    }
}

/// Answers a query. Running out of time or memory gives what is known, with [`Answers::open`] set.
/// Names that only the query has are added to [`Reasoner::vocabulary`].
pub fn answer(
    reasoner: &mut Reasoner,
    sparql: &Sparql,
    variables: Variables,
    budget: &Budget,
) -> Result<Answers, Error> {
    let (plan, ontology) = (Plan::new(&sparql.query, variables)?, reasoner.ontology().clone());
    let mut run = Run::new(&plan, &ontology, variables);
    let Rows { certain: mut table, undecided, mut open } =
        rows(&mut run, reasoner, sparql.form(), budget)?;
    if sparql.form() == Form::Ask && !table.is_empty() {
        open.clear();
    }

    let mut statuses = vec![Status::Certain; table.len()];
    table.append(&undecided);
    statuses.resize(table.len(), Status::Undecided);
    Ok(Answers {
        form: sparql.form(),
        variables: dataset::heading(&plan.query),
        open,
        notices: run.notices,
        marks_undecided: None,
        table,
        statuses,
        terms: run.terms,
        prefixes: sparql.prefixes.clone(),
    })
}
