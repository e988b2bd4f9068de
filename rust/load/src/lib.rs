//! Reads ontologies.
#![allow(dead_code)]

mod builder;
mod error;
mod functional;
mod iri;
pub mod limits;
mod path;
mod scanner;

pub use error::{Error, InputError};
pub use path::regular_property;

use builder::Builder;
use finowl_budget::Budget;
use finowl_ontology::{Axiom, Ontology};
use std::path::Path;

/// How to load.
#[derive(Clone, Default)]
pub struct Options {
    /// Drops all annotations but `rdfs:label`, which saves time and memory.
    pub labels_only: bool,
    pub budget: Budget,
}

pub fn load_str(text: &str) -> Result<Ontology, Error> {
    let (mut ontology, options) = (Ontology::default(), Options::default());
    let mut builder = Builder::new(&mut ontology, &options);
    functional::read(&mut builder, text)?;
    let document = builder.document;
    Ok(Ontology { iri: document.iri, prefixes: document.prefixes, ..ontology })
}

pub fn load_file(path: impl AsRef<Path>) -> Result<Ontology, Error> {
    let text = std::fs::read_to_string(&path).map_err(Error::new);
    text.and_then(|text| load_str(&text)).map_err(|e| e.in_file(&path.as_ref().to_string_lossy()))
}

/// The logical axioms of a second document, in the vocabulary of `premise`, which gains its names.
pub fn load_conclusion_str(premise: &mut Ontology, text: &str) -> Result<Vec<Axiom>, Error> {
    let (options, known) = (Options::default(), premise.axioms.len());
    let mut builder = Builder::new(premise, &options);
    builder.document.blank_prefix = "conclusion-".into();
    functional::read(&mut builder, text)?;
    Ok(premise.axioms.split_off(known))
}
