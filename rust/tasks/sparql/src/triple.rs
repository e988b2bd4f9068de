//! Triple patterns.

use crate::understood::states_axiom;
use finowl_write::render::STANDARD_PREFIXES;
use oxrdf::Term;
use spargebra::algebra::PropertyPathExpression;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    Variable(u32),
    Blank(u32),
    Constant(Term),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verb {
    Single(Slot),
    Path(PropertyPathExpression),
}

/// What a triple is matched against, where its predicate does not settle that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    Object,
    Data,
    /// The annotations and axioms as they are written. For a path, its walk of no steps.
    Stated,
    /// For a mixed path, its walks between terms. Other branches have the rest.
    Terms,
    /// The subject is the blank node of the expression that the object spells out.
    Expression,
}

/// A triple pattern, with the triples that spell out the expressions in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Triple {
    pub subject: Slot,
    pub verb: Verb,
    pub object: Slot,
    pub structure: Vec<[Slot; 3]>,
    pub reading: Option<Reading>,
    /// For a path, whether another branch has its walk of no steps at an unnamed element.
    pub has_moved: bool,
}

/// The prefix and the local name of a term of OWL, RDF, RDFS or XML Schema. Containers and
/// reification mean nothing in OWL, so their terms are ordinary names.
pub(crate) fn built_in(iri: &str) -> Option<(&'static str, &str)> {
    let mut prefixes = STANDARD_PREFIXES.iter();
    match prefixes.find_map(|&(prefix, namespace)| Some((prefix, iri.strip_prefix(namespace)?)))? {
        (
            "rdf",
            "value" | "subject" | "predicate" | "object" | "Statement" | "Bag" | "Seq" | "Alt",
        )
        | ("rdfs", "member" | "Container" | "ContainerMembershipProperty") => None,
        ("rdf", name) if name.starts_with('_') => None,
        name => Some(name),
    }
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, self.built_in()) {
            (_, Some((prefix, name))) => write!(f, "{prefix}:{name}"),
            (Self::Constant(term), _) => term.fmt(f),
            _ => f.write_str("[]"),
        }
    }
}

impl Slot {
    /// Blank nodes are numbered with the variables.
    pub fn number(&self) -> Option<u32> {
        match *self {
            Self::Variable(number) | Self::Blank(number) => Some(number),
            Self::Constant(_) => None,
        }
    }

    pub fn iri(&self) -> Option<&str> {
        match self {
            Self::Constant(Term::NamedNode(iri)) => Some(iri.as_str()),
            _ => None,
        }
    }

    pub fn built_in(&self) -> Option<(&'static str, &str)> {
        built_in(self.iri()?)
    }
}

impl Triple {
    pub fn new(subject: Slot, verb: Verb, object: Slot) -> Self {
        Self { subject, verb, object, structure: Vec::new(), reading: None, has_moved: false }
    }

    pub fn predicate(&self) -> Option<&Slot> {
        match &self.verb {
            Verb::Single(slot) => Some(slot),
            Verb::Path(_) => None,
        }
    }

    pub fn built_in(&self) -> Option<(&'static str, &str)> {
        self.predicate()?.built_in()
    }

    /// Whether the slot stands for an expression or a list rather than for a term.
    pub fn is_spelt_out(&self, slot: &Slot) -> bool {
        self.structure.iter().any(|triple| triple[0] == *slot)
    }

    pub fn slots(&self) -> impl Iterator<Item = &Slot> {
        let own = [Some(&self.subject), self.predicate(), Some(&self.object)].into_iter().flatten();
        own.chain(self.structure.iter().flatten())
    }

    /// Its variables and blank nodes, in order, without those that are spelt out.
    pub fn variables(&self) -> Vec<u32> {
        let mut numbers = Vec::new();
        for number in self.slots().filter(|slot| !self.is_spelt_out(slot)).filter_map(Slot::number)
        {
            if !numbers.contains(&number) {
                numbers.push(number);
            }
        }
        numbers
    }

    #[must_use]
    pub fn with(&self, variable: u32, value: &Term) -> Self {
        let mut triple = match self.predicate().and_then(Slot::number) == Some(variable) {
            true => self.with_predicate(value.clone()),
            false => self.clone(),
        };
        let own = [&mut triple.subject, &mut triple.object].into_iter();
        for slot in own.chain(triple.structure.iter_mut().flatten()) {
            if slot.number() == Some(variable) && !self.is_spelt_out(slot) {
                *slot = Slot::Constant(value.clone());
            }
        }
        triple
    }

    /// The triple with one of the predicates that a variable or a negated set runs through. Of
    /// OWL's own, only the types and the two hierarchies are inferred then: the others, such as
    /// `owl:disjointWith`, would relate nearly all names.
    #[must_use]
    pub fn with_predicate(&self, predicate: Term) -> Self {
        let mut triple = Self { verb: Verb::Single(Slot::Constant(predicate)), ..self.clone() };
        let is_stated = match triple.built_in() {
            None | Some((_, "type" | "subClassOf" | "subPropertyOf")) => false,
            Some(("owl", "topObjectProperty" | "topDataProperty")) => true,
            Some(name) => states_axiom(name) && self.structure.is_empty(),
        };
        triple.reading = is_stated.then_some(Reading::Stated);
        triple
    }
}
