//! Each file in `cases/` starts with its two answers. What the tableau leaves open goes to the totals.

use finowl_counting::{Engine, rules::Solver, totals::Questions};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::Semantics;

fn engine<S: Solver>(axioms: &str, semantics: Semantics) -> S {
    let text = format!(
        "Prefix(:=<urn:case#>)\nPrefix(owl:=<http://www.w3.org/2002/07/owl#>)\nOntology(\n{axioms}\n)"
    );
    S::new(crate::theory(&finowl_load::load_str(&text).unwrap()), semantics)
}

#[test]
fn consistency_is_as_the_files_say() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/engine/cases");
    let mut slow = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let axioms = std::fs::read_to_string(&path).unwrap();
        let [finite, unrestricted] =
            [Semantics::Finite, Semantics::Unrestricted].map(|semantics| {
                let ask = |own: &mut dyn Solver| Ok(own.solve(&[], &Budget::default())?.is_some());
                let first: Result<bool, Undecided> = ask(&mut engine::<Engine>(&axioms, semantics));
                match first.or_else(|_| ask(&mut engine::<Questions>(&axioms, semantics))) {
                    Ok(true) => "consistent".into(),
                    Ok(false) => "inconsistent".into(),
                    Err(reason) => reason.to_string(),
                }
            });
        let mut totals = engine::<Questions>(&axioms, Semantics::Finite);
        match totals.solve(&[], &Budget::default().with_allowance(300_000)) {
            Err(Undecided::OutOfSteps) => slow.push(path.clone()),
            found => {
                assert_eq!(found.unwrap().is_some(), finite == "consistent", "{}", path.display())
            }
        }
        let found = format!("# finite: {finite}; unrestricted: {unrestricted}");
        assert_eq!(axioms.lines().next(), Some(&*found), "{}", path.display());
    }
    assert!(slow.len() <= 1, "the totals alone are slow on {slow:?}");
}

#[test]
fn a_long_cycle_is_refuted_without_trying_its_subsets() {
    let step = |at: usize| {
        let (next, need) = ((at + 1) % 40, 2 + usize::from(at == 0));
        format!(
            "SubClassOf(:C{at} ObjectUnionOf(:L{at} :R{at}))
             SubClassOf(ObjectUnionOf(:L{at} :R{at}) ObjectMinCardinality({need} :p{at} :C{next}))
             SubClassOf(:C{next} ObjectMaxCardinality(2 ObjectInverseOf(:p{at}) owl:Thing))\n"
        )
    };
    let axioms = (0..40).map(step).collect::<String>() + "ClassAssertion(:C7 :a)";
    assert!(
        engine::<Engine>(&axioms, Semantics::Finite)
            .solve(&[], &Budget::default())
            .unwrap()
            .is_none()
    );
}

#[test]
fn a_blueprint_has_the_populations() {
    let mut engine =
        engine::<Engine>(include_str!("cases/thousand-players.axioms"), Semantics::Finite);
    assert!(engine.solve(&[], &Budget::default()).unwrap().is_some());
    let blueprint = engine.blueprint(&Budget::default()).unwrap().unwrap();
    let populations: Vec<String> =
        blueprint.types.iter().map(|k| k.population.to_string()).collect();
    assert_eq!(populations, ["1", "1000"]);
}
