//! The reserved namespaces, and prefixes.

use rustc_hash::FxHashMap;

pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

pub(crate) const LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
pub(crate) const PLAIN_LITERAL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral";
pub(crate) const PATH: &str = "urn:finowl:path";

/// The prefixes in force in a document. The standard ones need no declaration.
pub(crate) struct Prefixes(FxHashMap<String, String>);

impl Default for Prefixes {
    fn default() -> Self {
        let standard = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];
        Self(standard.into_iter().map(|(name, iri)| (name.to_owned(), iri.to_owned())).collect())
    }
}

impl Prefixes {
    pub(crate) fn insert(&mut self, name: &str, namespace: &str) {
        self.0.insert(name.to_owned(), namespace.to_owned());
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }
}
