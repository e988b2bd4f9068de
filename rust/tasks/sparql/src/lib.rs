//! SPARQL over the certain answers of an ontology.
//!
//! ```
//! use finowl_sparql::{Sparql, Variables, answer};
//! use finowl_reasoner::Reasoner;
//!
//! let ontology = finowl_load::load_str(
//!     "Prefix(:=<urn:>) Ontology(SubClassOf(owl:Thing ObjectSomeValuesFrom(:next owl:Thing)))",
//! )?;
//! let sparql = Sparql::parse("ASK { ?x :next+ ?x }", &ontology)?;
//! let mut reasoner = Reasoner::new(ontology.into(), Default::default());
//!
//! let answers = answer(&mut reasoner, &sparql, Variables::Existential, &Default::default())?;
//! assert_eq!(answers.truth(), Some(true));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod answers;
mod atoms;
mod block;
mod branches;
mod calendar;
mod cases;
mod dataset;
mod enumeration;
mod error;
mod exact;
mod facts;
mod fillers;
mod functions;
mod horn;
mod marks;
mod mixed;
mod plan;
mod run;
mod schema;
mod sparql;
mod stated;
mod staying;
mod structure;
mod template;
mod terms;
mod triple;
mod understood;
mod why;
mod write;

pub use answer::answer;
pub use answers::{Answers, Form, Row, Status};
pub use error::Error;
pub use oxrdf;
pub use run::Bindings;
pub use sparql::Sparql;
pub use why::{to_avoid, why};
pub use write::Format;

/// What the variables and blank nodes of a pattern can stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Variables {
    /// Those that nothing outside their pattern reads may stand for elements without a name.
    #[default]
    Existential,
    /// All bind to names and literals: the W3C entailment regime of the OWL 2 Direct Semantics.
    Named,
}
