use finowl_counting::rules::{Engine, Solver, WithRules};
use finowl_counting::totals::Questions;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Ontology, Semantics};
use finowl_model::theory::Lit;
use finowl_normalise::{Options, normalise};

fn load(axioms: &str) -> Ontology {
    let variables = ["x", "y", "v", "w"].iter();
    let axioms = variables.fold(axioms.to_owned(), |text, v| {
        text.replace(&format!("?{v}"), &format!("Variable(:{v})"))
    });
    let prefixes = "Prefix(:=<urn:x#>) Prefix(swrlb:=<http://www.w3.org/2003/11/swrlb#>)";
    finowl_load::load_str(&format!("{prefixes} Ontology({axioms})")).unwrap()
}

fn engine<S: Solver>(ontology: &Ontology) -> WithRules<S> {
    let normal = normalise(ontology, Options::default(), &Budget::default()).unwrap();
    let rules: Vec<_> =
        normal.keys_and_rules().iter().map(|&at| ontology.axioms[at].clone()).collect();
    WithRules::new(&normal, normal.theory().clone(), &rules, Semantics::Finite)
}

#[test]
fn cases_have_their_verdicts_over_the_tableau() {
    cases::<finowl_counting::Engine>();
}

#[test]
fn cases_have_their_verdicts_over_the_totals() {
    cases::<Questions>();
}

fn cases<S: Solver>() {
    for case in include_str!("cases.txt").replace('\r', "").split("\n\n").skip(1) {
        let (title, axioms) = case.split_once('\n').unwrap();
        let verdict = match engine::<S>(&load(axioms)).solve(&[], &Budget::default()) {
            Ok(Some(_)) => "consistent",
            Ok(None) => "inconsistent",
            Err(Undecided::Incomplete(_)) => "unknown",
            Err(other) => panic!("{other}"),
        };
        assert_eq!(verdict, title.split(':').next().unwrap(), "{title}");
    }
}

#[test]
fn a_long_recursion_ends_as_certain_assertions() {
    let chain: String =
        (0..5000).map(|n| format!("ObjectPropertyAssertion(:r :a{n} :a{})", n + 1)).collect();
    let ontology = load(&format!(
        "{chain} ClassAssertion(:A :a0)
         DLSafeRule(Body(ClassAtom(:A ?x) ObjectPropertyAtom(:r ?x ?y)) Head(ClassAtom(:A ?y)))"
    ));
    let last = ontology.vocabulary.individuals.get("urn:x#a5000").unwrap();
    let class = Lit::from(ontology.vocabulary.classes.get("urn:x#A").unwrap());
    let mut engine: Engine = engine(&ontology);
    assert_eq!(
        engine.solve(&[], &Budget::default()).unwrap().unwrap().certain(last),
        [class.atom()]
    );
}

#[test]
fn rules_reach_classes_through_nominals_only() {
    let ontology = load(
        "SubClassOf(:A :C) SubClassOf(:B :C) SubClassOf(:B ObjectOneOf(:a)) DLSafeRule(Body(ClassAtom(:C ?x)) Head())",
    );
    let mut engine: Engine = engine(&ontology);
    let satisfiable = ["urn:x#A", "urn:x#B"].map(|iri| {
        let class = ontology.vocabulary.classes.get(iri).unwrap();
        engine.element(&[class.into()], &Budget::default()).unwrap().is_some()
    });
    assert_eq!(satisfiable, [true, false]);
}
