//! What a user should hear about the datatypes and literals of an ontology.

use crate::built_in::built_in;
use crate::map::{Datatypes, definition};
use crate::partition::Partition;
use crate::set::{Test, ValueSet};
use crate::value::Space;
use finowl_model::ontology::{Datatype, Entities, Entity, Id, Ontology};
use finowl_model::theory::Theory;
use std::collections::BTreeMap;

/// Whether no question about the theory's data ranges can meet a limit of this crate: a facet that
/// is not supported, a product of patterns that is too large, or a second definition. The
/// automaton for some of the patterns is a quotient of that for all, so one trial speaks for all.
pub fn is_within_limits(theory: &Theory) -> bool {
    let definitions = || theory.datatype_definitions.iter().map(|(id, range)| (*id, range));
    let map = Datatypes::new(&theory.vocabulary, definitions());
    let is_hard = |test: &&Test| match test {
        Test::Pattern(_) | Test::Digits { .. } | Test::MinLength(_) | Test::Unsupported(_) => true,
        Test::Bound { limit, .. } => limit.space() == Space::Duration,
        _ => false,
    };
    let mut sets = Vec::from_iter(theory.ranges.iter().map(|range| map.set(range)));
    sets.retain(|set| ValueSet::tests_and_values([set]).0.iter().any(is_hard));
    Partition::new(&sets).is_ok() && map.unmet_definition(definitions()).is_none()
}

/// One warning for each datatype of the logical axioms that is unknown or has ill-typed literals.
pub fn warnings(ontology: &Ontology) -> Vec<String> {
    let vocabulary = &ontology.vocabulary;
    let map = Datatypes::new(vocabulary, []);
    let names = &vocabulary.datatypes;
    let mut known: Vec<_> = names.ids().map(|id| built_in(names.name(id)).is_some()).collect();
    for (datatype, _) in ontology.axioms.iter().filter_map(definition) {
        known[datatype.index()] = true;
    }
    let mut found = BTreeMap::new();
    ontology.axioms.visit(&mut |entity| {
        let (datatype, literal) = match entity {
            Entity::Datatype(datatype) => (datatype, None),
            Entity::Literal(literal) => {
                (vocabulary.literals.parts(literal).datatype, Some(literal))
            }
            _ => return,
        };
        if datatype == Datatype::STRING || found.contains_key(&datatype) {
            return;
        }
        let name = names.name(datatype);
        if !known[datatype.index()] {
            let text = "it is opaque, so only its literals' spelling tells them apart";
            found.insert(datatype, format!("the datatype <{name}> is unknown: {text}"));
        } else if let Some(literal) = literal.filter(|&literal| map.value(literal).is_opaque()) {
            let lexical: String =
                vocabulary.literals.parts(literal).lexical.chars().take(60).collect();
            let text = "it and any other such literal stand for opaque values";
            found.insert(datatype, format!("{lexical:?} is not a valid <{name}>: {text}"));
        }
    });
    found.into_values().collect()
}
