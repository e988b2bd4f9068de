//! Why a query has no answers at all.

use finowl_model::budget::Undecided;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The query is malformed, too large, or asks for something that is not offered.
    Invalid {
        message: String,
        /// Line and column, from 1.
        place: Option<(usize, usize)>,
    },
    /// The ontology has no model, so every row would be an answer.
    Inconsistent,
    /// The work was cancelled, or a limit ran out before anything was known.
    Undecided(Undecided),
}

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid { message: message.into(), place: None }
    }

    /// The reason for leaving rows open, unless the error must end the query.
    pub(crate) fn reason(self) -> Result<Undecided, Self> {
        match self {
            Self::Undecided(reason) if reason != Undecided::Cancelled => Ok(reason),
            other => Err(other),
        }
    }

    /// Makes a refusal name the triple that it is about, unless it names one.
    pub(crate) fn about(self, triple: &str) -> Self {
        match self {
            Self::Invalid { message, place } if !message.contains('`') => {
                Self::Invalid { message: format!("{triple}: {message}"), place }
            }
            other => other,
        }
    }
}

impl From<Undecided> for Error {
    fn from(reason: Undecided) -> Self {
        Self::Undecided(reason)
    }
}

impl From<finowl_reasoner::Error> for Error {
    fn from(error: finowl_reasoner::Error) -> Self {
        match error {
            finowl_reasoner::Error::Inconsistent => Self::Inconsistent,
            finowl_reasoner::Error::Undecided(reason) => Self::Undecided(reason),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid { message, place: Some((line, column)) } => {
                write!(f, "line {line}, column {column}: {message}")
            }
            Self::Invalid { message, place: None } => f.write_str(message),
            Self::Inconsistent => {
                f.write_str("the ontology is inconsistent, so every row would be an answer")
            }
            Self::Undecided(reason) => reason.fmt(f),
        }
    }
}

impl std::error::Error for Error {}
