//! Triple patterns, and the blank nodes among them that spell out a class expression or a list.

use crate::sparql::STANDARD_PREFIXES;
use oxrdf::Term;
use spargebra::algebra::PropertyPathExpression;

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

/// A triple pattern, with the triples that spell out the expressions in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Triple {
    pub subject: Slot,
    pub verb: Verb,
    pub object: Slot,
    pub structure: Vec<[Slot; 3]>,
}

/// The prefix and the local name of a term of OWL, RDF, RDFS or XML Schema.
pub(crate) fn built_in(iri: &str) -> Option<(&'static str, &str)> {
    STANDARD_PREFIXES
        .iter()
        .find_map(|&(prefix, namespace)| Some((prefix, iri.strip_prefix(namespace)?)))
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
        Self { subject, verb, object, structure: Vec::new() }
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
        let mut triple = self.clone();
        let verb = match &mut triple.verb {
            Verb::Single(slot) => Some(slot),
            Verb::Path(_) => None,
        };
        let own = [Some(&mut triple.subject), verb, Some(&mut triple.object)].into_iter().flatten();
        for slot in own.chain(triple.structure.iter_mut().flatten()) {
            if slot.number() == Some(variable) {
                *slot = Slot::Constant(value.clone());
            }
        }
        triple
    }

    /// Whether it describes a part of an expression or a list, given that its subject is blank.
    fn is_structural(&self) -> bool {
        match self.built_in() {
            Some(("rdf", "first" | "rest") | ("xsd", _)) => true,
            Some(("owl", name)) => {
                name.ends_with("ardinality")
                    || name.ends_with("ValuesFrom")
                    || name.starts_with("on")
                    || name.starts_with("has") && name != "hasKey"
                    || matches!(name, "intersectionOf" | "unionOf" | "complementOf")
                    || matches!(name, "datatypeComplementOf" | "withRestrictions" | "inverseOf")
            }
            _ => false,
        }
    }

    fn declares_structure(&self) -> bool {
        self.built_in() == Some(("rdf", "type"))
            && matches!(
                self.object.built_in(),
                Some(
                    ("owl", "Restriction" | "Class")
                        | ("rdfs", "Datatype" | "Class")
                        | ("rdf", "List")
                )
            )
    }
}

/// Moves the triples that spell out an expression into each triple that uses it. Those that nothing
/// uses stay as they are.
pub(crate) fn gather_structure(triples: Vec<Triple>) -> Vec<Triple> {
    let is_blank = |triple: &&Triple| matches!(triple.subject, Slot::Blank(_));
    let spelt = triples.iter().filter(is_blank).filter(|triple| triple.is_structural());
    let spelt: Vec<Slot> = spelt.map(|triple| triple.subject.clone()).collect();
    let (parts, mut main): (Vec<Triple>, Vec<Triple>) = triples.into_iter().partition(|triple| {
        spelt.contains(&triple.subject) && (triple.is_structural() || triple.declares_structure())
    });
    let mut used = vec![false; parts.len()];
    for triple in &mut main {
        let mut nodes = vec![triple.subject.clone(), triple.object.clone()];
        while let Some(node) = nodes.pop() {
            if triple.is_spelt_out(&node) {
                continue;
            }
            for (index, part) in parts.iter().enumerate().filter(|part| part.1.subject == node) {
                let predicate = part.predicate().expect("a built-in predicate").clone();
                triple.structure.push([node.clone(), predicate, part.object.clone()]);
                nodes.push(part.object.clone());
                used[index] = true;
            }
        }
    }
    main.extend(parts.into_iter().zip(used).filter(|part| !part.1).map(|part| part.0));
    main
}
