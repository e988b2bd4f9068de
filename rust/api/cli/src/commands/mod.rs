//! One module for each command.

mod classify;
mod convert;
mod count;
mod decide;
mod explain;
mod lint;
mod marks;
mod model;
mod query;
mod realize;

use crate::arguments::{Arguments, Command};
use crate::session::Session;
use crate::{Failure, Status};
use finowl_model::budget::Budget;
use finowl_model::ontology::{Id, Ontology, Table};
use finowl_reasoner::{Answer, Error, Options, Outcome, Reasoner};
use query::QueryText;

const WHY_INCONSISTENT: &str = "`finowl explain FILE inconsistent` says why";

pub fn run(arguments: &Arguments, budget: Budget) -> Result<Status, Failure> {
    let labels_only = !matches!(arguments.command, Command::Query { .. } | Command::Convert { .. });
    let session = &Session::new(arguments, labels_only, budget);
    let ontology = session.load(arguments.command.file())?;
    match &arguments.command {
        Command::Consistent { .. } => decide::consistent(session, ontology),
        Command::Entails { conclusion, .. } => decide::entails(session, ontology, conclusion),
        Command::Classify { format, .. } => classify::run(session, ontology, *format),
        Command::Realize { format, .. } => realize::run(session, ontology, *format),
        Command::Query { query, text, format, variables, .. } => {
            let files = query.iter().map(|file| QueryText::read(session, file));
            let inline = text.as_deref().map(|text| Ok(QueryText::inline(text)));
            let queries = files.chain(inline).collect::<Result<Vec<_>, _>>()?;
            query::run(session, ontology, &queries, *format, *variables)
        }
        Command::Model { format, class, avoid, smallest, seed, .. } => {
            let avoid = avoid.as_ref().map(|file| QueryText::read(session, file)).transpose()?;
            model::run(
                session,
                ontology,
                *format,
                class.as_deref(),
                avoid.as_ref(),
                *smallest,
                *seed,
            )
        }
        Command::Convert { .. } => convert::run(session, ontology),
        Command::Count { format, class, .. } => {
            count::run(session, ontology, *format, class.as_deref())
        }
        Command::Profile { .. } => profile(session, ontology),
        Command::Diff { .. } => explain::diff(session, ontology),
        Command::Lint { format, .. } => lint::run(session, ontology, *format),
        Command::Explain { axiom, limit, .. } => explain::run(session, ontology, axiom, *limit),
    }
}

fn profile(session: &Session<'_>, ontology: Ontology) -> Result<Status, Failure> {
    let unique_names = session.options.unique_names;
    let mut reasoner =
        Reasoner::new(ontology.into(), Options { unique_names, ..Options::default() });
    reasoner.close(&session.budget)?;
    let ontology = &**reasoner.ontology();
    session.warn(ontology.unread.clone());
    let most = if session.options.verbose > 0 { usize::MAX } else { 5 };
    let report =
        finowl_reasoner::profile::Profile::new(ontology, &session.budget)?.report(ontology, most);
    session.write(|out| writeln!(out, "{}", report.trim_end())).map(|()| Status::Decided)
}

/// The answer, or `None` if the ontology is inconsistent.
fn unless_inconsistent<T>(outcome: Outcome<T>) -> Result<Option<Answer<T>>, Failure> {
    match outcome {
        Ok(answer) => Ok(Some(answer)),
        Err(Error::Inconsistent) => Ok(None),
        Err(Error::Undecided(reason)) => Err(reason.into()),
    }
}

/// The named entities in the order of their IRIs.
fn sorted<I: Id>(table: &Table<I>) -> Vec<I> {
    let mut named: Vec<_> =
        table.ids().filter(|&id| table.is_named(id)).map(|id| (table.name(id), id)).collect();
    named.sort_unstable_by_key(|entry| entry.0);
    named.into_iter().map(|entry| entry.1).collect()
}
