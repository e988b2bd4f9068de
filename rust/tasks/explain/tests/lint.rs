//! Faults beside their repairs, and every repair applied to the whole ontology.

use finowl_explain::lint::{Fault, lint, svg};
use finowl_model::budget::Budget;
use finowl_model::ontology::Ontology;
use finowl_reasoner::{Options, Reasoner};
use finowl_write::render::Renderer;

/// The faults. A repair that claims to do alone is applied, and the root must then not follow.
fn checked(ontology: &Ontology) -> Vec<Fault> {
    let (budget, options) = (&Budget::default(), Options::default());
    let answer = lint(&mut Reasoner::new(ontology.clone().into(), options), budget).unwrap();
    assert_eq!(answer.open, []);
    for fault in answer.known.iter().filter(|fault| fault.set_aside.is_empty()) {
        for repair in &fault.repairs {
            let mut repaired = ontology.clone();
            repaired.axioms.splice(repair.axiom..=repair.axiom, repair.replacement.clone());
            let root = &fault.consequences[..1];
            assert_eq!(Reasoner::new(repaired.into(), options).entails(root, budget), Ok(false));
        }
    }
    answer.known
}

fn load(axioms: &str) -> Ontology {
    finowl_load::load_str(&format!("Prefix(:=<urn:x#>) Ontology({axioms})")).unwrap()
}

/// A line for each fault: its summary, the faults set aside, and its repairs.
fn report(axioms: &str) -> Vec<String> {
    let ontology = load(axioms);
    let line = |fault: &Fault| {
        let found = fault.describe(&ontology, &Renderer::new(&ontology));
        let repairs = Vec::from_iter(found.repairs.into_iter().map(|repair| repair.text));
        format!("{} {:?}: {}", found.summary, found.set_aside, repairs.join("; "))
    };
    checked(&ontology).iter().map(line).collect()
}

const TREE: &str = "SubClassOf(:Node ObjectMinCardinality(40 :child :Node))
    SubClassOf(:Node ObjectMaxCardinality(3 ObjectInverseOf(:child) :Node))";

#[test]
fn dependants_share_their_root_and_the_change_is_the_least() {
    let axioms = "SubClassOf(:Park ObjectSomeValuesFrom(:has :Tree))
        SubClassOf(:Tree ObjectSomeValuesFrom(:top :Leaf)) SubClassOf(:Leaf :Node)";
    assert_eq!(
        report(&format!("{axioms} {TREE}")),
        [
            "Node can have no instance, nor can 3 other classes []: ask for only 3 Nodes (child) for \
          each Node; allow each Node 40 Nodes (inverse child)"
        ]
    );
}

#[test]
fn a_fault_is_found_behind_another() {
    let axioms = "SubClassOf(:Bud :Node) SubClassOf(:Bud ObjectMinCardinality(2 :next :Bud))
        InverseFunctionalObjectProperty(:next)";
    let found = report(&format!("{TREE} {axioms}"));
    assert_eq!(
        found[1..],
        [
            "Bud can have no instance [0]: ask for only 1 Bud (next) for each Bud; allow each thing 2 \
          things (inverse next)"
        ]
    );
}

#[test]
fn classical_faults_count_too() {
    assert_eq!(
        report(
            "SubClassOf(:Cat :Pet) SubClassOf(:Cat :Pest) DisjointClasses(:Pet :Pest)
            SubClassOf(:Trike :Bike) SubClassOf(:Bike ObjectExactCardinality(2 :on :Wheel))
            SubClassOf(:Trike ObjectMinCardinality(3 :on :Wheel)) SubClassOf(:Toy :Trike)"
        ),
        [
            "Trike can have no instance, nor can 1 other class []: ask for only 2 Wheels (on) for \
             each Trike; allow each Bike 3 Wheels (on)",
            "Cat can have no instance []: "
        ]
    );
}

#[test]
fn a_size_is_a_number() {
    let found = report(
        r#"AnnotationAssertion(<urn:finowl:size> :Seat "2") Declaration(Class(:Seat))
        SubClassOf(:Car ObjectMinCardinality(4 :has :Seat))"#,
    );
    let repairs = "ask for only 2 Seats (has) for each Car; allow 4 Seats in all";
    assert_eq!(found, [format!("Car can have no instance []: {repairs}")]);
}

/// Small faults on a large sound part, so that their repairs are tried together.
#[test]
fn repairs_hold_in_the_whole_ontology() {
    let mut axioms = String::new();
    for n in 0..20 {
        axioms += &format!("SubClassOf(:S{n} ObjectSomeValuesFrom(:s{n} :S{}))", n + 1);
    }
    for n in 0..2 {
        axioms += &format!(
            "SubClassOf(:A{n} :S0) SubClassOf(:A{n} ObjectMinCardinality(3 :r{n} :A{n}))
            InverseFunctionalObjectProperty(:r{n})"
        );
    }
    // This bound is in no smallest reason, but makes the repair of the other one useless.
    axioms += "SubClassOf(:A1 ObjectMaxCardinality(2 ObjectInverseOf(:r1) :A1))";
    let faults = checked(&load(&axioms));
    let counts = |fault: &Fault| Vec::from_iter(fault.repairs.iter().map(|repair| repair.count));
    assert_eq!(Vec::from_iter(faults.iter().map(counts)), [vec![Some(1), Some(3)], vec![Some(1)]]);
}

/// The sound part leaves no B outside C and D, and keeps C from D. A repair has to respect both.
#[test]
fn a_sound_part_binds_through_its_classes() {
    let chain =
        (0..60).map(|n| format!("SubClassOf(:S{n} ObjectSomeValuesFrom(:s{n} :S{}))", n + 1));
    let sound = String::from_iter(chain) + "SubClassOf(:B :S0) DisjointUnion(:B :C :D)";
    let fault = "SubClassOf(:A ObjectMinCardinality(3 :r :A)) InverseFunctionalObjectProperty(:r)";
    let at_most =
        |class| format!("SubClassOf(:{class} ObjectMaxCardinality(2 ObjectInverseOf(:r) :A))");
    for (more, repairs) in [
        ("SubClassOf(:A :B)".to_owned(), 2),
        (format!("SubClassOf(:A :B) {}", at_most("C")), 2),
        (format!("SubClassOf(:A :B) {} {}", at_most("C"), at_most("D")), 1),
    ] {
        let faults = checked(&load(&format!("{fault} {sound} {more}")));
        assert_eq!(Vec::from_iter(faults.iter().map(|f| f.repairs.len())), [repairs], "{more}");
    }
    let both = "SubClassOf(:A ObjectIntersectionOf(:C :D))";
    assert_eq!(checked(&load(&format!("{fault} {sound} {both}"))).len(), 2);
}

/// Each class needs the next, so all are empty, and most are far from the cause.
#[test]
fn a_cause_is_found_in_a_long_circle_of_dependants() {
    let needs = |n| format!("SubClassOf(:N{n} ObjectSomeValuesFrom(:p{n} :N{}))", (n + 1) % 150);
    let circle = String::from_iter((0..150).map(needs));
    let faults = checked(&load(&(circle + &TREE.replace("Node", "N140"))));
    let sizes = |fault: &Fault| (fault.empty().count(), fault.explanation.axioms.len());
    assert_eq!(Vec::from_iter(faults.iter().map(sizes)), [(150, 2)]);
}

#[test]
fn the_picture_marks_both_ends_of_a_loop() {
    let ontology = load(TREE);
    let picture = svg(&checked(&ontology), &ontology, &Renderer::new(&ontology));
    assert!(picture.contains(">≥ 40<") && picture.contains(">≤ 3<"), "{picture}");
}
