//! Which model `finowl model` shows, and the test data that it writes.

use crate::{Scratch, run};
use std::collections::BTreeSet;
use std::fs::read_to_string;
use std::path::PathBuf;

const CELL: &str = r#"
    TransitiveObjectProperty(:partOf) AnnotationAssertion(rdfs:label :C1 "nucleolus"@en)
    SubClassOf(:C1 ObjectSomeValuesFrom(:partOf :Nucleus))
    SubClassOf(:C1 ObjectSomeValuesFrom(:partOf :Cell))
    SubClassOf(:Nucleus ObjectSomeValuesFrom(:partOf :Cell)) ClassAssertion(:Lab :elsewhere)"#;

const SHOP: &str = r#"
    SubClassOf(:Order ObjectExactCardinality(1 :placedBy :Customer))
    SubClassOf(:Customer ObjectExactCardinality(3 ObjectInverseOf(:placedBy) :Order))
    SubClassOf(:Customer DataExactCardinality(1 :email xsd:string))
    SubClassOf(:Customer DataHasValue(:motto "<a> & \"b\" \\"@en))
    SubClassOf(:Order DataSomeValuesFrom(:status DataOneOf("new" "sent")))
    SubClassOf(:Order DataSomeValuesFrom(:code
        DatatypeRestriction(xsd:string xsd:pattern "[A-Z]{2}/[0-9]{3}")))
    HasKey(:Order () (:code))"#;

fn schema(scratch: &Scratch, axioms: &str) -> PathBuf {
    scratch.file("schema.ofn", format!("Prefix(:=<http://example.org/x#>) Ontology({axioms})"))
}

fn count(text: &str, part: &str) -> usize {
    text.matches(part).count()
}

#[test]
fn an_example_keeps_things_apart_and_has_nothing_spare() {
    let scratch = Scratch::new();
    let file = schema(&scratch, CELL);
    let expected = r##"digraph model {
  node [shape=box, style=rounded];
  n0 [label="#1\nnucleolus"];
  n1 [label="#2\nNucleus"];
  n2 [label="#3\nCell"];
  n0 -> n1 [label="partOf"];
  n1 -> n2 [label="partOf"];
}
"##;
    assert_eq!(run(&[&"model", &file, &"--class", &"C1", &"--format", &"dot"]).decided(), expected);
    let whole = run(&[&"model", &file, &"--class", &"C1"]).decided();
    assert_eq!((count(&whole, "ObjectPropertyAssertion"), count(&whole, "ClassAssertion")), (3, 4));
    let smallest = run(&[&"model", &file, &"--class", &"C1", &"--smallest"]).decided();
    assert!(count(&smallest, "Declaration(NamedIndividual") < 4, "{smallest}");
}

#[test]
fn a_cycle_closes_without_a_loop() {
    let scratch = Scratch::new();
    let axioms = "SubClassOf(:Day ObjectSomeValuesFrom(:next :Day))
        InverseFunctionalObjectProperty(:next)";
    let file = schema(&scratch, axioms);
    let ring = run(&[&"model", &file, &"--class", &"Day", &"--format", &"dot"]).decided();
    assert_eq!((count(&ring, "Day"), count(&ring, "next")), (3, 3), "{ring}");
}

#[test]
fn test_data_has_the_size_and_varied_values() {
    let scratch = Scratch::new();
    let file = schema(&scratch, SHOP);
    let data = |seed: &str| run(&[&"model", &file, &"--size", &"Order=300", &"--seed", &seed]);
    assert_eq!(data("1").err, "");
    let first = data("1").decided();
    assert_eq!(count(&first, "ClassAssertion(:Order"), 300);
    assert_eq!(count(&first, "ClassAssertion(:Customer"), 100);
    assert_eq!(count(&first, "Declaration(NamedIndividual"), 400);
    let values = |property: &str| {
        let lines = first.lines().filter(|line| line.contains(&format!("Assertion(:{property} ")));
        lines.map(|line| line.split_once('"').unwrap().1).collect::<BTreeSet<_>>().len()
    };
    assert_eq!((values("code"), values("status")), (300, 2));
    assert!(values("email") > 90 && first.contains("@example.org"));
    assert_eq!(first, data("1").decided());
    let links = |text: &str| {
        String::from_iter(text.lines().filter(|line| line.starts_with("ObjectPropertyAssertion")))
    };
    assert_ne!(links(&first), links(&data("2").decided()));
}

#[test]
fn every_syntax_holds_the_same_facts() {
    let scratch = Scratch::new();
    let file = schema(&scratch, &format!("{SHOP} SameIndividual(:a :b) ClassAssertion(:Order :a)"));
    let facts = |name: &str| {
        let (data, again) = (scratch.path(name), scratch.path("again.ofn"));
        run(&[&"model", &file, &"-o", &data]).decided();
        run(&[&"convert", &data, &"-o", &again]).decided();
        let text = read_to_string(again).unwrap().replace("<http://example.org/x#", ":");
        let text = text.replace("<urn:finowl:model#", "model:").replace('>', "");
        let words =
            |line: &str| BTreeSet::from_iter(line.split([' ', '(', ')']).map(str::to_owned));
        text.lines().filter(|line| !line.starts_with("Prefix")).map(words).collect::<BTreeSet<_>>()
    };
    let expected = facts("data.ofn");
    assert!(expected.len() > 20);
    for name in ["data.ttl", "data.nt", "data.owl", "data.owx", "data.omn"] {
        assert_eq!(facts(name), expected, "{name}");
    }
}

#[test]
fn a_large_model_is_drawn_as_its_blueprint() {
    let scratch = Scratch::new();
    let axioms = "SubClassOf(:Guest ObjectExactCardinality(1 :sitsAt :Table))
        SubClassOf(:Table ObjectExactCardinality(8 ObjectInverseOf(:sitsAt) :Guest))";
    let file = schema(&scratch, axioms);
    for guests in [80, 80_000_000] {
        let size = format!("Guest={guests}");
        let dot = run(&[&"model", &file, &"--size", &size, &"--format", &"dot"]).decided();
        assert!(dot.contains(&format!(r"{guests} ×\nGuest")), "{dot}");
        assert!(dot.contains(&format!(r"{} ×\nTable", guests / 8)), "{dot}");
        assert_eq!((count(&dot, "×"), count(&dot, "1 sitsAt")), (2, 1), "{dot}");
    }
}

#[test]
fn a_choice_brings_in_nothing_that_it_need_not() {
    let scratch = Scratch::new();
    let axioms = "EquivalentClasses(:Plain ObjectIntersectionOf(:Pizza
        ObjectComplementOf(ObjectSomeValuesFrom(:topping :Meat))))";
    let model = run(&[&"model", &schema(&scratch, axioms), &"--class", &"Pizza"]).decided();
    assert_eq!((count(&model, "Assertion(:Plain"), count(&model, "Meat")), (1, 0), "{model}");
}

#[test]
fn test_data_keeps_every_kind_of_key() {
    let scratch = Scratch::new();
    let links = "SubClassOf(:Seat ObjectExactCardinality(1 :in :Row))
        SubClassOf(:Seat ObjectExactCardinality(1 :for :Show))
        SubClassOf(:Seat DataSomeValuesFrom(:side DataOneOf(\"left\" \"right\")))
        SubClassOf(:Seat DataSomeValuesFrom(:number DatatypeRestriction(xsd:integer
            xsd:minInclusive \"1\"^^xsd:integer xsd:maxInclusive \"70\"^^xsd:integer)))";
    for (key, rows) in [
        ("(:in :for) ()", "0..*"),
        ("(:in :for) ()", "8"),
        ("(:in) ()", "0..*"),
        ("(:in) (:number)", "2"),
        ("() (:side :number)", "0..*"),
    ] {
        let file = schema(&scratch, &format!("{links} HasKey(:Seat {key})"));
        let rows = format!("Row={rows}");
        let data = run(&[&"model", &file, &"--size", &"Seat=120", &"--size", &rows]);
        assert_eq!(data.err, "", "{key} {rows}");
        assert_eq!(count(&data.decided(), "ClassAssertion(:Seat"), 120);
    }
}

#[test]
fn names_stay_apart_beside_a_size() {
    let scratch = Scratch::new();
    let file = schema(&scratch, "ClassAssertion(:Guest :ann) ClassAssertion(:Guest :bo)");
    let model = run(&[&"model", &file, &"--size", &"Guest=20"]).decided();
    assert_eq!((count(&model, "ClassAssertion"), count(&model, "SameIndividual")), (20, 0));
}

#[test]
fn the_smallest_model_has_no_element_for_a_size() {
    let scratch = Scratch::new();
    for (axioms, elements) in [("Declaration(Class(:A))", 2), ("ClassAssertion(:A :a)", 2)] {
        let file = schema(&scratch, axioms);
        let model = run(&[&"model", &file, &"--size", &"A=2", &"--smallest"]).decided();
        assert_eq!(count(&model, "Declaration(NamedIndividual"), elements, "{model}");
    }
}

/// The path leads around a ring whose length is a multiple of 2 and of 3.
#[test]
fn a_path_is_shown_to_its_end() {
    let scratch = Scratch::new();
    let mut axioms = r#"AnnotationAssertion(<urn:finowl:path> :later ":next+")
        FunctionalObjectProperty(:next) InverseFunctionalObjectProperty(:next)
        ClassAssertion(ObjectIntersectionOf(:R2x0 :R3x0) :start)
        ClassAssertion(ObjectSomeValuesFrom(:later ObjectOneOf(:start)) :start)"#
        .to_owned();
    for ring in [2, 3] {
        let class = |at: u32| format!(":R{ring}x{} ", at % ring);
        axioms += &format!("DisjointClasses({})", String::from_iter((0..ring).map(class)));
        for (own, next) in (0..ring).map(|at| (class(at), class(at + 1))) {
            axioms += &format!("SubClassOf({own} ObjectAllValuesFrom(:next {next}))");
        }
    }
    let model = run(&[&"model", &schema(&scratch, &axioms)]).decided();
    let steps = count(&model, "ObjectPropertyAssertion(:next");
    assert!(steps > 0 && steps.is_multiple_of(6), "{model}");
}

#[test]
fn a_large_closing_is_explained_by_the_individual_that_breaks_it() {
    let scratch = Scratch::new();
    let facts = (0..600)
        .map(|n| format!("ClassAssertion(:A :a{n}) ObjectPropertyAssertion(:r :a{n} :b{n})"));
    let axioms = "SubClassOf(:A ObjectMinCardinality(1 :r)) ClassAssertion(:A :odd)";
    let file = schema(&scratch, &(String::from_iter(facts) + axioms));
    let why = run(&[&"explain", &file, &"inconsistent", &"--closed", &"r", &"--unique-names"]);
    let expected = "follows from\n  A SubClassOf r min 1\n  odd Type A\n  Closed: r\n";
    assert_eq!(why.decided().split_once('\n').unwrap().1, expected);
}
