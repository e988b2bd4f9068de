mod random;

use finowl_bounds::Bounds;
use finowl_budget::Budget;
use finowl_normalise::{Options, normalise};
use finowl_ontology::{Ontology, Semantics};

fn read(axioms: &str) -> Ontology {
    finowl_load::load_str(&format!("Prefix(:=<urn:x#>) Ontology({axioms})")).unwrap()
}

fn is_consistent(ontology: &Ontology, semantics: Semantics) -> Option<bool> {
    let budget = Budget::default();
    let normal = normalise(ontology, Options { semantics, ..Options::default() }, &budget).unwrap();
    Bounds::new(normal.into(), Vec::new())
        .with_turn(std::time::Duration::from_secs(600))
        .solve(&[], &budget)
        .ok()
        .map(|model| model.is_some())
}

#[test]
fn cases() {
    let wrong = include_str!("cases.txt").split("\n\n").skip(1).filter_map(|case| {
        let (head, axioms) = case.split_once('\n').unwrap();
        let answers = [Semantics::Finite, Semantics::Unrestricted].map(|semantics| {
            let answer = is_consistent(&read(axioms), semantics);
            answer.map_or("unknown", |yes| if yes { "yes" } else { "no" })
        });
        (!head.ends_with(&format!(": {}", answers.join(", ")))).then_some((head, answers))
    });
    assert_eq!(wrong.collect::<Vec<_>>(), []);
}
