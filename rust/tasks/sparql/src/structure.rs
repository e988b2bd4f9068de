//! The triples of a pattern that spell out a class expression or a list, as the
//! [mapping to RDF](https://www.w3.org/TR/owl2-mapping-to-rdf/) writes them.

use crate::triple::{Reading, Slot, Triple, Verb};
use finowl_model::collections::sorted;
use oxrdf::{BlankNode, NamedNode};
use std::hash::{DefaultHasher, Hash, Hasher};

/// The predicate from a variable that the query reads to the expression that it stands for.
const STANDS_FOR: &str = "urn:finowl:expression";

/// What a predicate contributes to an expression or a list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    /// It is a whole expression, and also an axiom about a name.
    Operator,
    /// It gives a restriction its filler or its number.
    Filler,
    Other,
}

pub(crate) fn part(predicate: (&str, &str)) -> Option<Part> {
    Some(match predicate {
        ("owl", "intersectionOf" | "unionOf" | "complementOf" | "oneOf")
        | ("owl", "datatypeComplementOf" | "inverseOf") => Part::Operator,
        ("owl", "someValuesFrom" | "allValuesFrom" | "hasValue" | "hasSelf")
        | ("owl", "cardinality" | "minCardinality" | "maxCardinality" | "qualifiedCardinality")
        | ("owl", "minQualifiedCardinality" | "maxQualifiedCardinality") => Part::Filler,
        ("owl", "onProperty" | "onProperties" | "onClass" | "onDataRange")
        | ("owl", "onDatatype" | "withRestrictions")
        | ("rdf", "first" | "rest" | "langRange")
        | ("xsd", _) => Part::Other,
        _ => return None,
    })
}

fn part_of(triple: &Triple) -> Option<Part> {
    part(triple.built_in()?)
}

fn declares_structure(triple: &Triple) -> bool {
    triple.built_in() == Some(("rdf", "type"))
        && matches!(
            triple.object.built_in(),
            Some(
                ("owl", "Restriction" | "Class") | ("rdfs", "Datatype" | "Class") | ("rdf", "List")
            )
        )
}

/// Whether the variable stands for an expression or a list. No name is a restriction or a list. An
/// operator also fits a name, and a variable keeps to names if anything needs a name of it.
fn is_expression(node: &Slot, triples: &[Triple], is_read: bool) -> bool {
    let about = || triples.iter().filter(|triple| triple.subject == *node);
    let is_logical = |triple: &Triple| {
        declares_structure(triple)
            || part_of(triple).is_some()
            || matches!(
                triple.built_in(),
                Some(("rdfs", "subClassOf") | ("owl", "equivalentClass" | "disjointWith"))
            )
    };
    let is_operator = |triple: &Triple| part_of(triple) == Some(Part::Operator);
    let is_used = triples.iter().any(|triple| triple.object == *node)
        || about().any(|triple| part_of(triple).is_none() && !declares_structure(triple));
    let is_inverse = about().any(|triple| triple.built_in() == Some(("owl", "inverseOf")));
    about().any(|triple| matches!(part_of(triple), Some(Part::Filler | Part::Other)))
        || about().any(is_operator) && about().all(is_logical) && is_used && !is_read && !is_inverse
}

/// Moves the triples that spell out an expression into each triple that uses it. Those that nothing
/// uses stay as they are. A variable for an expression works like a blank node, and if the query
/// reads it, one more triple gives it its value.
pub(crate) fn gather_structure(
    mut triples: Vec<Triple>,
    is_read: impl Fn(&u32) -> bool,
) -> Vec<Triple> {
    let variables = sorted(triples.iter().filter_map(|triple| match triple.subject {
        Slot::Variable(n) if is_expression(&triple.subject, &triples, is_read(&n)) => Some(n),
        _ => None,
    }));
    for slot in triples.iter_mut().flat_map(|triple| [&mut triple.subject, &mut triple.object]) {
        if let Some(number) = slot.number().filter(|number| variables.contains(number)) {
            *slot = Slot::Blank(number);
        }
    }
    let is_blank = |triple: &&Triple| matches!(triple.subject, Slot::Blank(_));
    let spelt = triples.iter().filter(is_blank).filter(|triple| part_of(triple).is_some());
    let spelt: Vec<Slot> = spelt.map(|triple| triple.subject.clone()).collect();
    let (parts, mut main): (Vec<Triple>, Vec<Triple>) = triples.into_iter().partition(|triple| {
        spelt.contains(&triple.subject) && (part_of(triple).is_some() || declares_structure(triple))
    });
    let mut used = vec![false; parts.len()];
    let attach = |triple: &mut Triple, used: &mut [bool]| {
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
    };
    main.iter_mut().for_each(|triple| attach(triple, &mut used));
    main.extend(parts.iter().zip(&used).filter(|part| !part.1).map(|part| part.0.clone()));
    for number in variables.into_iter().filter(is_read) {
        let verb = Verb::Single(Slot::Constant(NamedNode::new_unchecked(STANDS_FOR).into()));
        let mut triple = Triple::new(Slot::Variable(number), verb, Slot::Blank(number));
        triple.reading = Some(Reading::Expression);
        attach(&mut triple, &mut used);
        main.push(triple);
    }
    main
}

/// The blank node for the expression at the object of a triple, once its variables have values.
/// Expressions that are written alike get the same node.
pub(crate) fn node_of(triple: &Triple) -> BlankNode {
    fn hash(triple: &Triple, slot: &Slot, known: &mut Vec<(Slot, u64)>) -> u64 {
        if let Some(found) = known.iter().find(|found| found.0 == *slot) {
            return found.1;
        }
        let (index, mut hasher) = (known.len(), DefaultHasher::new());
        known.push((slot.clone(), 0));
        let parts = triple.structure.iter().filter(|part| part[0] == *slot);
        let parts = parts.filter(|part| part[1].built_in() != Some(("rdf", "type")));
        let mut parts: Vec<_> = parts.map(|p| (p[1].iri(), hash(triple, &p[2], known))).collect();
        parts.sort_unstable();
        parts.hash(&mut hasher);
        if let Slot::Constant(term) = slot {
            term.hash(&mut hasher);
        }
        known[index].1 = hasher.finish();
        known[index].1
    }
    let hash = hash(triple, &triple.object, &mut Vec::new());
    BlankNode::new_unchecked(format!("expression-{hash:016x}"))
}
