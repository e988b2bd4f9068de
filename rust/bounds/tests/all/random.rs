//! Random ontologies against the finder, which reads the axioms as written.

use crate::{is_consistent, read};
use fastrand::Rng;
use finowl_budget::Budget;
use finowl_finder::{Limits, Problem, find};
use finowl_normalise::{Options, normalise};
use finowl_ontology::{Ontology, Semantics};

const PATHS: [&str; 8] =
    [":r*", ":r+", "(:r/:r)*", "(:r|:s)*", "(:r/^:s)+", "([:A]/:r)*", "(:r|^:r)*", ":s/(:r/[:B])*"];

fn class(rng: &mut Rng, depth: u32, roles: &[&str], most: u32) -> String {
    let role = roles[rng.usize(..roles.len())];
    let (kind, count) = (if depth == 0 { rng.u32(..2) } else { rng.u32(1..10) }, rng.u32(..=most));
    let name = [":A", ":B", ":C"][rng.usize(..3)];
    let mut inner = || class(rng, depth - 1, roles, most);
    match kind {
        0 => name.to_owned(),
        1 => format!("ObjectComplementOf({name})"),
        2 => format!("ObjectIntersectionOf({} {})", inner(), inner()),
        3 => format!("ObjectUnionOf({} {})", inner(), inner()),
        4 | 5 if count > 0 => format!("ObjectMaxCardinality({count} {role} {})", inner()),
        4..=6 => format!("ObjectAllValuesFrom({role} {})", inner()),
        7 if count > 0 => format!("ObjectMinCardinality({} {role} {})", count + 1, inner()),
        _ => format!("ObjectSomeValuesFrom({role} {})", inner()),
    }
}

fn ontology(rng: &mut Rng, head: &str, roles: &[&str], most: u32) -> Ontology {
    let mut text = head.to_owned();
    for _ in 0..rng.u32(1..4) {
        let (sub, sup) = (class(rng, 0, roles, most), class(rng, 2, roles, most));
        text += &format!(" SubClassOf({sub} {sup})");
    }
    for _ in 0..rng.u32(2..5) {
        text += &format!(" ClassAssertion({} :a)", class(rng, 2, roles, most));
    }
    read(&text)
}

/// Compares the answers, and gives the number that stay unknown.
fn unknown_among(seeds: u64, make: impl Fn(&mut Rng) -> Ontology) -> usize {
    let has_model = |ontology: &Ontology, limits| {
        let axioms: Vec<_> = ontology.axioms.iter().collect();
        let problem = Problem::new(&ontology.vocabulary, &axioms);
        find(&problem, limits, &Budget::default()).unwrap().is_some()
    };
    let agrees = |ontology: &Ontology, answer| match answer {
        Some(true) => has_model(ontology, Limits::QUICK) || has_model(ontology, Limits::THOROUGH),
        Some(false) => !has_model(ontology, Limits { unnamed: 4, ..Limits::QUICK }),
        None => true,
    };
    let mut unknown = 0;
    for seed in 0..seeds {
        let ontology = make(&mut Rng::with_seed(seed));
        let normal = normalise(&ontology, Options::default(), &Budget::default()).unwrap();
        if normal.gaps().is_empty() {
            continue;
        }
        let answer = is_consistent(&ontology, Semantics::Finite);
        unknown += usize::from(answer.is_none());
        if !agrees(&ontology, answer) {
            let fails = |o: &Ontology| !agrees(o, is_consistent(o, Semantics::Finite));
            let small = finowl_testkit::shrink(ontology, fails);
            let renderer = finowl_render::Renderer::new(&small);
            let axioms: Vec<_> = small.axioms.iter().map(|a| renderer.readable(a)).collect();
            panic!("seed {seed}: {axioms:#?}");
        }
    }
    unknown
}

fn with_path(rng: &mut Rng, more: &str) -> Ontology {
    let path = PATHS[rng.usize(..PATHS.len())];
    let head = format!("AnnotationAssertion(<urn:finowl:path> :p \"{path}\") {more}");
    ontology(rng, &head, &[":p", ":p", ":r", ":r", ":s", "ObjectInverseOf(:r)"], 0)
}

#[test]
fn regular_properties() {
    assert_eq!(unknown_among(40, |rng| with_path(rng, "")), 0);
}

#[test]
fn regular_properties_over_a_function() {
    assert_eq!(unknown_among(40, |rng| with_path(rng, "FunctionalObjectProperty(:r)")), 0);
}

#[test]
fn counting_over_a_transitive_property() {
    let make = |rng: &mut Rng| ontology(rng, "TransitiveObjectProperty(:r)", &[":r"], 2);
    assert_eq!(unknown_among(40, make), 0);
}
