//! Refuses the triple patterns that mean nothing here. They must not pass for patterns without rows.

use crate::Error;
use crate::atoms::properties;
use crate::block::Evaluator;
use crate::structure::{Part, part};
use crate::triple::{Reading, Slot, Triple, Verb, built_in};
use finowl_model::ontology::AnnotationValue;

const UNUSED: &str = "it is part of a class expression or a list, which has to be written out in full \
    and used in an axiom, as in `?c rdfs:subClassOf [ owl:onProperty ?p ; owl:someValuesFrom ?d ]`";

/// Whether a triple with this predicate can be an axiom.
pub(crate) fn states_axiom(predicate: (&str, &str)) -> bool {
    part(predicate) == Some(Part::Operator)
        || matches!(
            predicate,
            ("rdf", "type")
                | ("rdfs", "subClassOf" | "subPropertyOf" | "domain" | "range")
                | ("owl", "equivalentClass" | "disjointWith" | "disjointUnionOf" | "hasKey")
                | ("owl", "equivalentProperty" | "propertyDisjointWith" | "propertyChainAxiom")
                | ("owl", "sameAs" | "differentFrom" | "distinctMembers")
        )
}

/// Whether the predicate is built in, and needs no declaration to be asked for.
fn is_standard_property(predicate: (&str, &str)) -> bool {
    matches!(
        predicate,
        ("rdfs", "label" | "comment" | "seeAlso" | "isDefinedBy")
            | ("owl", "deprecated" | "versionInfo" | "versionIRI" | "imports" | "priorVersion")
            | ("owl", "backwardCompatibleWith" | "incompatibleWith")
    )
}

pub(crate) fn is_characteristic(class: (&str, &str)) -> bool {
    let kinds = ["Functional", "InverseFunctional", "Reflexive", "Irreflexive"];
    let kinds = [&kinds[..], &["Symmetric", "Asymmetric", "Transitive"]].concat();
    class.0 == "owl" && class.1.strip_suffix("Property").is_some_and(|kind| kinds.contains(&kind))
}

fn takes_list(predicate: &Slot) -> bool {
    matches!(
        predicate.built_in(),
        Some(
            ("owl", "intersectionOf" | "unionOf" | "oneOf" | "withRestrictions" | "onProperties")
                | ("owl", "disjointUnionOf" | "hasKey" | "propertyChainAxiom" | "distinctMembers")
                | ("rdf", "rest")
        )
    )
}

/// What is wrong with a part of the triple's structure, or with the triple itself as such a part.
fn fault_of_part(triple: &Triple, [node, predicate, object]: [&Slot; 3]) -> Option<&'static str> {
    let beside =
        || triple.structure.iter().filter(|p| p[0] == *node).filter_map(|p| p[1].built_in());
    let lacks = |names: &[&str]| !beside().any(|name| names.contains(&name.1));
    let fillers = beside().filter(|&name| part(name) == Some(Part::Filler)).count();
    let is_list = |slot: &Slot| {
        slot.built_in() == Some(("rdf", "nil"))
            || triple
                .structure
                .iter()
                .any(|p| p[0] == *slot && p[1].built_in() == Some(("rdf", "first")))
    };
    let name = predicate.built_in()?;
    Some(match name.1 {
        _ if takes_list(predicate) && !is_list(object) => {
            "a list has to be written out in full, as in `( ?a ?b )`"
        }
        "first" if lacks(&["rest"]) => "the list lacks its rdf:rest",
        "onProperty" | "onProperties" | "onClass" | "onDataRange" if fillers != 1 => {
            "a restriction needs exactly one of owl:someValuesFrom, owl:allValuesFrom, \
            owl:hasValue, owl:hasSelf and the cardinalities"
        }
        _ if part(name) == Some(Part::Filler) && lacks(&["onProperty", "onProperties"]) => {
            "the restriction lacks its owl:onProperty, which may be a variable"
        }
        _ if name.1.ends_with("ualifiedCardinality") && lacks(&["onClass", "onDataRange"]) => {
            "the restriction lacks its owl:onClass or owl:onDataRange"
        }
        "onDatatype" if lacks(&["withRestrictions"]) => "it lacks its owl:withRestrictions",
        "withRestrictions" if lacks(&["onDatatype"]) => "it lacks its owl:onDatatype",
        _ => return None,
    })
}

impl Evaluator<'_> {
    pub(crate) fn understand(&self, triple: &Triple) -> Result<(), Error> {
        let name = |slot: &Slot| self.word(slot);
        let refusal = |subject, verb: String, object, fault| {
            let (subject, object) = (name(subject), name(object));
            Err(Error::invalid(format!("`{subject} {verb} {object}` is not understood: {fault}")))
        };
        for [node, predicate, object] in &triple.structure {
            if let Some(fault) = fault_of_part(triple, [node, predicate, object]) {
                return refusal(node, name(predicate), object, fault);
            }
        }
        let (verb, fault) = match &triple.verb {
            Verb::Single(slot) => (name(slot), self.fault(triple, slot)),
            Verb::Path(path) => {
                let faults = properties(path).filter_map(|iri| self.fault_of_step(iri));
                (path.to_string(), faults.min())
            }
        };
        fault.map_or(Ok(()), |fault| refusal(&triple.subject, verb, &triple.object, fault))
    }

    fn fault_of_step(&self, iri: &str) -> Option<&'static str> {
        let name = built_in(iri)?;
        let step = Slot::Constant(oxrdf::NamedNode::new_unchecked(iri).into());
        if takes_list(&step) { Some(UNUSED) } else { self.fault_of_predicate(iri, name) }
    }

    fn fault_of_predicate(&self, iri: &str, name: (&str, &str)) -> Option<&'static str> {
        match name {
            _ if states_axiom(name) || is_standard_property(name) => None,
            _ if !self.kinds_of_property(iri).is_empty() => None,
            _ if part(name).is_some() => Some(UNUSED),
            ("owl", "annotatedSource" | "annotatedProperty" | "annotatedTarget") => {
                Some("the annotations of axioms are not kept")
            }
            _ => Some("its predicate is neither that of an axiom nor a property of the ontology"),
        }
    }

    fn fault(&self, triple: &Triple, predicate: &Slot) -> Option<&'static str> {
        let iri = predicate.iri().filter(|_| triple.reading != Some(Reading::Expression))?;
        let name = built_in(iri);
        if let Some(fault) = name.and_then(|name| self.fault_of_predicate(iri, name)) {
            return Some(fault);
        }
        match name.filter(|&name| states_axiom(name)) {
            None if triple.structure.is_empty() => None,
            None => Some("only an axiom can have a class expression or a list"),
            Some(("rdf", "type")) => self.fault_of_type(&triple.object),
            Some(_) => fault_of_part(triple, [&triple.subject, predicate, &triple.object]),
        }
    }

    fn fault_of_type(&self, class: &Slot) -> Option<&'static str> {
        let (vocabulary, iri) = (&self.ontology.vocabulary, class.iri()?);
        let is_stated = || {
            let class = vocabulary.resources.get(iri).map(AnnotationValue::Resource);
            self.ontology.remarks.iter().any(|remark| Some(remark.value) == class)
        };
        match class.built_in()? {
            ("owl" | "rdfs", "Class") | ("rdfs", "Datatype") | ("rdf", "Property") => None,
            ("owl", "ObjectProperty" | "DatatypeProperty" | "AnnotationProperty") => None,
            ("owl", "NamedIndividual" | "Ontology") => None,
            name if is_characteristic(name) || vocabulary.classes.get(iri).is_some() => None,
            ("owl", "Restriction") | ("rdf", "List") => Some(UNUSED),
            _ if is_stated() => None,
            _ => Some("its class is neither a kind of entity nor a class of the ontology"),
        }
    }
}
