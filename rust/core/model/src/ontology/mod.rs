//! An OWL 2 ontology with its names interned: what the readers produce and every later stage reads.
//!
//! Types take their names from the [structural specification](https://www.w3.org/TR/owl2-syntax/).

mod axiom;
mod components;
mod entities;
mod expression;
mod facet;
mod origin;
mod parts;
mod population;
mod query;
mod table;
mod vocabulary;

pub use axiom::{Axiom, DataTerm, IndividualTerm, Path, Rule, RuleAtom, Variable};
pub use components::{Partition, groups, strong_components};
pub use entities::{Entities, Entity};
pub use expression::{ClassExpression, DataRange, Facet, Role};
pub use origin::{Bound, Element, Origin, Origins};
pub use population::{CLOSED, Extent, Form, Population, SIZE, Size};
pub use query::{Query, QueryAtom};
pub use table::{Id, Table};
pub(crate) use vocabulary::ids;
pub use vocabulary::{
    Class, DataProperty, Datatype, Individual, Literal, LiteralParts, Literals, ObjectProperty,
    Resource, Vocabulary,
};

/// Which interpretations count as models.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Semantics {
    /// The object domain is finite, of any size.
    #[default]
    Finite,
    /// The OWL 2 Direct Semantics.
    Unrestricted,
}

/// An ontology together with its imports closure.
#[derive(Clone, Debug, Default)]
pub struct Ontology {
    pub iri: Option<String>,
    /// Prefix names (without the colon) and their namespaces, as the document declares them.
    pub prefixes: Vec<(String, String)>,
    /// Every entity that is declared or used.
    pub vocabulary: Vocabulary,
    /// The logical axioms. Other stages name an axiom by its index here.
    pub axioms: Vec<Axiom>,
    pub origins: Origins,
    pub annotation_properties: Vec<Resource>,
    pub annotations: Vec<Annotation>,
    /// The other triples without logical meaning, which only queries read: the headers of the
    /// documents, and what is said of annotation properties.
    pub remarks: Vec<Annotation>,
    /// Input that may carry meaning but became no axiom, each with its place and cause. While there
    /// is any, a model of `axioms` is not known to be a model of the document.
    pub unread: Vec<String>,
}

impl Ontology {
    pub fn new(vocabulary: Vocabulary, axioms: Vec<Axiom>) -> Self {
        Self { vocabulary, axioms, ..Self::default() }
    }

    /// Other axioms in the place of these. What was not read stays unread.
    pub fn with_axioms(&self, vocabulary: Vocabulary, axioms: Vec<Axiom>) -> Self {
        Self { unread: self.unread.clone(), ..Self::new(vocabulary, axioms) }
    }

    /// Whether it has axioms that apply to named individuals only.
    pub fn has_keys_or_rules(&self) -> bool {
        self.axioms.iter().any(|axiom| matches!(axiom, Axiom::HasKey(..) | Axiom::Rule(_)))
    }
}

/// An annotation assertion. It has no logical meaning, but queries and labels read it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Annotation {
    pub subject: Resource,
    pub property: Resource,
    pub value: AnnotationValue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AnnotationValue {
    Resource(Resource),
    Literal(Literal),
}
