//! Sizes, closed names and counts, against all interpretations with at most two elements.

use finowl_check::{Checker, Interpretation};
use finowl_model::budget::Budget;
use finowl_model::ontology::{Class, Id, ObjectProperty, Ontology};
use finowl_reasoner::{Bound, Error, Options, Reasoner};
use std::collections::BTreeSet;

const DECLARATIONS: &str = "Declaration(Class(:A)) Declaration(Class(:B))
    Declaration(ObjectProperty(:r)) Declaration(NamedIndividual(:a))
    Declaration(NamedIndividual(:b)) Declaration(NamedIndividual(:c))
    AnnotationAssertion(<urn:finowl:size> owl:Thing \"1..2\")";

const AXIOMS: [&str; 14] = [
    "ClassAssertion(:A :a)",
    "ClassAssertion(:B :b)",
    "ClassAssertion(:A :c)",
    "ObjectPropertyAssertion(:r :a :b)",
    "ObjectPropertyAssertion(:r :c :a)",
    "ObjectPropertyAssertion(:r :b :b)",
    "DifferentIndividuals(:a :b)",
    "DisjointClasses(:A :B)",
    "SubClassOf(:A ObjectSomeValuesFrom(:r :B))",
    "SubClassOf(:B ObjectMinCardinality(2 :r))",
    "SubClassOf(:B ObjectSomeValuesFrom(ObjectInverseOf(:r) :A))",
    "InverseFunctionalObjectProperty(:r)",
    "AnnotationAssertion(<urn:finowl:size> :A \"2\")",
    "AnnotationAssertion(<urn:finowl:size> :B \"0..1\")",
];

fn load(axioms: &str) -> Ontology {
    finowl_load::load_str(&format!("Prefix(:=<urn:x#>) Ontology({axioms})")).unwrap()
}

const CLASSES: [Class; 2] = [Class(2), Class(3)];
const ROLE: ObjectProperty = ObjectProperty(2);

/// The first name is always the first element, which loses no model up to isomorphism.
fn models(ontology: &Ontology) -> Vec<Interpretation> {
    let (budget, mut found) = (Budget::default(), Vec::new());
    for size in [1u32, 2] {
        for mut bits in 0..1u32 << (2 * size + size * size + 2 * (size - 1)) {
            let mut next = || (bits & 1 == 1, bits >>= 1).0;
            let mut model = Interpretation { size, ..Default::default() };
            for x in 0..size {
                model.members.extend(CLASSES.into_iter().filter(|_| next()).map(|c| (c, x)));
                model.edges.extend((0..size).filter(|_| next()).map(|y| (ROLE, x, y)));
            }
            model.individuals = vec![0, next().into(), next().into(), 0];
            let checker = Checker::new(&ontology.vocabulary, [], &model, &budget);
            if checker.first_false(&ontology.axioms).unwrap().is_none() {
                found.push(model.clone());
            }
        }
    }
    found
}

/// The tuples of names that the class, or else the property, holds of. None is the property.
fn named(model: &Interpretation, class: Option<Class>) -> BTreeSet<(usize, usize)> {
    let pairs = (0..3).flat_map(|a| (0..3).map(move |b| (a, b)));
    let holds = |&(a, b): &(usize, usize)| match class {
        Some(class) => a == b && model.has_class(model.individuals[a], class),
        None => model.has_role(ROLE.into(), model.individuals[a], model.individuals[b]),
    };
    pairs.filter(holds).collect()
}

#[test]
fn counts_agree_with_brute_force() {
    let (mut rng, mut verdicts) = (fastrand::Rng::with_seed(17), [0, 0]);
    for _ in 0..60 {
        let axioms = AXIOMS.into_iter().filter(|_| rng.u8(..3) == 0);
        let mut text = Vec::from_iter([DECLARATIONS].into_iter().chain(axioms)).join("\n");
        let open = models(&load(&text));
        let mut closed = open.clone();
        for (name, class) in [(":A", Some(CLASSES[0])), (":r", None)] {
            if rng.bool() {
                continue;
            }
            text += &format!("\nAnnotationAssertion(<urn:finowl:closed> {name} \"true\")");
            let certain = open.iter().map(|model| named(model, class)).reduce(|a, b| &a & &b);
            closed.retain(|model| {
                let pairs = certain.iter().flatten();
                let allowed = pairs.map(|&(a, b)| (model.individuals[a], model.individuals[b]));
                let allowed = BTreeSet::from_iter(allowed);
                match class {
                    Some(c) => {
                        model.members.iter().all(|m| m.0 != c || allowed.contains(&(m.1, m.1)))
                    }
                    None => model.edges.iter().all(|edge| allowed.contains(&(edge.1, edge.2))),
                }
            });
        }
        let mut reasoner = Reasoner::new(load(&text).into(), Options::default());
        let counts = reasoner.count(None, &Budget::default());
        verdicts[usize::from(closed.is_empty())] += 1;
        if closed.is_empty() {
            assert_eq!(counts, Err(Error::Inconsistent), "{text}");
            continue;
        }
        let counts = counts.unwrap();
        assert!(counts.is_complete() && counts.known.len() == 2, "{text}\n{counts:?}");
        for count in counts.known {
            let members =
                |m: &Interpretation| m.members.iter().filter(|m| m.0 == count.class).count();
            let numbers = || closed.iter().map(|model| members(model) as u64);
            let expected = [numbers().min(), numbers().max()].map(|n| Bound::Exactly(n.unwrap()));
            assert_eq!(
                [count.least, count.most],
                expected,
                "class {} of\n{text}",
                count.class.index()
            );
        }
    }
    assert!(verdicts.iter().all(|&cases| cases >= 5), "{verdicts:?}");
}

/// The extent is past the limits up to which closings are spelled out in full.
#[test]
fn a_large_closing_finds_the_individual_without_a_value() {
    let facts = (0..1100).map(|n| {
        format!("ClassAssertion(:A :a{n}) ObjectPropertyAssertion(:r :a{n} :b{n}) DataPropertyAssertion(:d :a{n} \"{n}\")\n")
    });
    let facts = String::from_iter(facts);
    for (property, kind) in [(":r", "Object"), (":d", "Data")] {
        let schema = format!(
            "SubClassOf(:A {kind}MinCardinality(1 {property}))
             AnnotationAssertion(<urn:finowl:closed> {property} \"true\"^^xsd:boolean)"
        );
        let odd = "ClassAssertion(:A :odd)";
        for (more, unique_names, expected) in
            [("", false, true), ("", true, true), (odd, true, false)]
        {
            let options = Options { unique_names, ..Options::default() };
            let mut reasoner =
                Reasoner::new(load(&format!("{schema}{facts}{more}")).into(), options);
            assert_eq!(reasoner.is_consistent(&Budget::default()), Ok(expected), "{property}");
        }
    }
}

#[test]
fn a_large_closing_lets_names_merge_unless_they_are_known_apart() {
    let facts = (0..300).map(|n| {
        format!(
            "ObjectPropertyAssertion(:r :a{n} :b{n}) DataPropertyAssertion(:id :a{n} \"{n}\")\n"
        )
    });
    let facts = String::from_iter(facts) + "AnnotationAssertion(<urn:finowl:closed> :r \"true\")";
    let second = "ClassAssertion(ObjectMinCardinality(2 :r) :a7)";
    let first =
        "ClassAssertion(ObjectMinCardinality(1 :r) :odd) DataPropertyAssertion(:id :odd \"odd\")";
    for wish in [first, second] {
        for (ids, expected) in [("", true), ("FunctionalDataProperty(:id)", false)] {
            let ontology = load(&format!("{facts} {wish} {ids}"));
            let mut reasoner = Reasoner::new(ontology.into(), Options::default());
            assert_eq!(reasoner.is_consistent(&Budget::default()), Ok(expected), "{wish} {ids}");
        }
    }
}

#[test]
fn a_large_closed_class_has_no_member_to_spare() {
    let facts = (0..300).map(|n| {
        format!("ClassAssertion(:A :a{n}) ObjectPropertyAssertion(:r :a{n} :b{})\n", n / 10)
    });
    let schema = "FunctionalObjectProperty(:r) AnnotationAssertion(<urn:finowl:closed> :A \"true\")
        ClassAssertion(ObjectMinCardinality(1 ObjectInverseOf(:r) :A) :lone)";
    let facts = String::from_iter(facts) + schema;
    for (more, expected) in [("", false), ("ClassAssertion(:A :spare)", true)] {
        let options = Options { unique_names: true, ..Options::default() };
        let mut reasoner = Reasoner::new(load(&format!("{facts} {more}")).into(), options);
        assert_eq!(reasoner.is_consistent(&Budget::default()), Ok(expected), "{more}");
    }
}

#[test]
fn an_edit_changes_the_extent() {
    let text = "ClassAssertion(:A :a) ClassAssertion(:A :b) DifferentIndividuals(:a :b)
        AnnotationAssertion(<urn:finowl:closed> :A \"true\")";
    let (ontology, budget) = (load(text), &Budget::default());
    let second = ontology.axioms[1].clone();
    let mut reasoner = Reasoner::new(ontology.into(), Options::default());
    let most = |reasoner: &mut Reasoner| reasoner.count(None, budget).unwrap().known[0].most;
    assert_eq!(most(&mut reasoner), Bound::Exactly(2));
    reasoner.update(Vec::new(), &[1]);
    assert_eq!(most(&mut reasoner), Bound::Exactly(1));
    reasoner.update(vec![second], &[]);
    assert_eq!(most(&mut reasoner), Bound::Exactly(2));
}
