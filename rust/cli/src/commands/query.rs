//! `query`.

use crate::arguments::{ResultFormat, Variables};
use crate::session::Session;
use crate::{Failure, Status, console};
use finowl_ontology::Ontology;
use finowl_query::{Error, Format, Options, Sparql};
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
    query: &QueryText,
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
    let sparql = query.parse(&ontology)?;
    let options = Options { variables, mark_finite_only: format == Format::Table };
    let answers =
        finowl_query::answer(session.reasoner(ontology), &sparql, options, &session.budget);
    let answers = Box::leak(Box::new(answers.map_err(|error| query.failure(error))?));
    session.warn(answers.notices.clone());
    session.write(|out| answers.write(format, out))?;
    let open = answers.open.iter().map(ToString::to_string);
    console::list(console::undecided, open, session.options.verbose);
    Ok(if answers.open.is_empty() { Status::Decided } else { Status::Undecided })
}
