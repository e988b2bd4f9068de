//! `query`.

use crate::arguments::{ResultFormat, Variables};
use crate::session::Session;
use crate::{Failure, Status, console};
use finowl_ontology::Ontology;
use finowl_query::{Error, Format, Options, Sparql};
use std::fmt::Display;
use std::path::Path;

/// The text of a query, and what messages call it.
pub struct QueryText {
    text: String,
    name: String,
}

impl QueryText {
    pub fn inline(text: &str) -> Self {
        Self { text: text.to_owned(), name: "the query".into() }
    }

    pub fn read(session: &Session<'_>, file: &Path) -> Result<Self, Failure> {
        session.protect(&[file.to_owned()])?;
        let text = finowl_load::read_text(file, &session.budget)?;
        Ok(Self { text, name: file.display().to_string() })
    }

    pub fn parse(&self, ontology: &Ontology) -> Result<Sparql, Failure> {
        Sparql::parse(&self.text, ontology).map_err(|error| self.failure(error))
    }

    pub fn failure(&self, error: Error) -> Failure {
        Failure::Input(match error {
            Error::Undecided(reason) => return reason.into(),
            Error::Invalid { message, place: Some((line, column)) } => {
                format!("{}:{line}:{column}: {message}", self.name)
            }
            Error::Invalid { message, place: None } => format!("{}: {message}", self.name),
            Error::Inconsistent => format!("{error}; {}", super::WHY_INCONSISTENT),
        })
    }
}

pub fn run(
    session: &Session<'_>,
    ontology: Ontology,
    queries: &[QueryText],
    format: Option<ResultFormat>,
    variables: Variables,
) -> Result<Status, Failure> {
    let format = match format.or_else(|| session.format_of_output()) {
        None | Some(ResultFormat::Table) => Format::Table,
        Some(ResultFormat::Xml) => Format::Xml,
        Some(ResultFormat::Json) => Format::Json,
        Some(ResultFormat::Csv) => Format::Csv,
        Some(ResultFormat::Tsv) => Format::Tsv,
    };
    let variables = match variables {
        Variables::Existential => finowl_query::Variables::Existential,
        Variables::Named => finowl_query::Variables::Named,
    };
    let parsed =
        queries.iter().map(|query| query.parse(&ontology)).collect::<Result<Vec<_>, _>>()?;
    let options = Options { variables, mark_finite_only: format == Format::Table };
    let (reasoner, results) = (session.reasoner(ontology), Box::leak(Box::new(Vec::new())));
    let mut open = Vec::new();
    for (query, sparql) in queries.iter().zip(&parsed) {
        let named = |text: &dyn Display| match queries.len() {
            1 => text.to_string(),
            _ => format!("{}: {text}", query.name),
        };
        match finowl_query::answer(reasoner, sparql, options, &session.budget) {
            Ok(answers) => {
                session.warn(answers.notices.iter().map(|notice| named(notice)).collect());
                open.extend(answers.open.iter().map(|reason| named(reason)));
                results.push(answers);
            }
            Err(Error::Undecided(reason)) if !results.is_empty() => {
                open.push(named(&reason));
                break;
            }
            Err(error) => return Err(query.failure(error)),
        }
    }
    session.write(|out| {
        results.iter().enumerate().try_for_each(|(index, answers)| {
            out.write_all(if index > 0 { b"\n" } else { b"" })?;
            answers.write(format, &mut *out)
        })
    })?;

    let status = if open.is_empty() { Status::Decided } else { Status::Undecided };
    console::list(console::undecided, open.into_iter(), session.options.verbose);
    Ok(status)
}
