//! Results that may be partial, and that say what is missing from them.

use finowl_budget::Undecided;
use finowl_ontology::{Class, DataProperty, Individual, Role, Vocabulary};
use std::fmt;

/// Everything in `known` follows from the ontology. If `open` is empty, nothing else does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Answer<T> {
    pub known: T,
    pub open: Vec<Open>,
}

impl<T> Answer<T> {
    pub fn complete(known: T) -> Self {
        Self { known, open: Vec::new() }
    }

    pub fn is_complete(&self) -> bool {
        self.open.is_empty()
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Answer<U> {
        Answer { known: change(self.known), open: self.open }
    }
}

/// A part of a result that has neither a proof nor a countermodel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Open {
    pub about: About,
    pub reason: Undecided,
}

/// Whose answers may be missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum About {
    /// Whatever is not among the known answers.
    Everything,
    Class(Class),
    Role(Role),
    DataProperty(DataProperty),
    Individual(Individual),
}

impl Open {
    /// One line for the user.
    pub fn describe(&self, vocabulary: &Vocabulary) -> String {
        let name = match self.about {
            About::Everything => return format!("more may follow: {}", self.reason),
            About::Class(class) => vocabulary.classes.name(class),
            About::Role(role) => vocabulary.object_properties.name(role.property()),
            About::DataProperty(property) => vocabulary.data_properties.name(property),
            About::Individual(individual) => vocabulary.individuals.name(individual),
        };
        format!("more may follow about <{name}>: {}", self.reason)
    }
}

/// Why a task has no result at all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The ontology has no model, so everything follows.
    Inconsistent,
    /// The work was cancelled, or a limit ran out before anything was known.
    Undecided(Undecided),
}

impl From<Undecided> for Error {
    fn from(reason: Undecided) -> Self {
        Self::Undecided(reason)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Inconsistent => f.write_str("the ontology is inconsistent"),
            Self::Undecided(reason) => reason.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

/// The result of a task that lists things.
pub type Outcome<T> = Result<Answer<T>, Error>;

/// Something that the user should hear once in a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    /// The axiom concerned, as an index into the ontology's axioms.
    pub axiom: Option<usize>,
    pub text: String,
}
