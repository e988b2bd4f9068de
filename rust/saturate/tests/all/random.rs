use crate::saturated;
use finowl_ontology::{Class, Ontology, Semantics};
use finowl_testkit::{Fragment, ontology, shrink};
use finowl_theory::Atom;

/// Shrinks and prints the first random ontology that lacks the property.
fn holds(seeds: u64, fragment: Fragment, property: impl Fn(&Ontology) -> bool) {
    for seed in 0..seeds {
        let ontology = ontology(seed, fragment);
        if !property(&ontology) {
            let mut text = Vec::new();
            finowl_render::write_functional(&shrink(ontology, |o| !property(o)), &mut text)
                .unwrap();
            panic!("seed {seed}:\n{}", String::from_utf8_lossy(&text));
        }
    }
}

fn classes(ontology: &Ontology) -> impl Iterator<Item = Atom> {
    ontology.vocabulary.classes.ids().filter(|&c| c != Class::NOTHING).map(|class| Atom(class.0))
}

fn is_settled(ontology: &Ontology, semantics: Semantics) -> bool {
    let (_, saturation) = saturated(ontology, semantics);
    saturation.is_consistent().is_some()
        && classes(ontology).all(|class| saturation.class(class).settled)
        && ontology.vocabulary.individuals.ids().all(|i| saturation.individual(i).settled)
}

#[test]
fn horn_sriq_is_settled() {
    let fragment = Fragment { cardinality: 1, ..Fragment::HORN_SRIQ };
    holds(2000, fragment, |ontology| is_settled(ontology, Semantics::Unrestricted));
}

#[test]
fn horn_alcif_is_settled_over_finite_models() {
    holds(2000, Fragment::HORN_ALCIF, |ontology| is_settled(ontology, Semantics::Finite));
}
