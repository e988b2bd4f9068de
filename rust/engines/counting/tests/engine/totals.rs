//! Counting with totals, on its own: against the model finder, the tableau and planted numbers.

use fastrand::Rng;
use finowl_counting::totals::Engine;
use finowl_finder::{Limits, Problem, find};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Ontology, Semantics};
use finowl_testkit::Fragment;
use std::ops::Range;

fn read(axioms: &[String]) -> Ontology {
    let text = format!("Prefix(:=<urn:x#>) Ontology({})", axioms.join("\n"));
    finowl_load::load_str(&text).unwrap()
}

/// The size of the model found. The edges of a small one are laid as well.
fn size(ontology: &Ontology, semantics: Semantics) -> Result<Option<u64>, Undecided> {
    let budget = Budget::default().with_allowance(3_000_000);
    let mut engine = Engine::new(&crate::theory(ontology), semantics, &[], &[], &budget)?;
    let Some(found) = engine.solve(&[], &budget)? else { return Ok(None) };
    if found.size() < 1000 {
        found.edges(&Budget::default()).unwrap();
    }
    Ok(Some(found.size()))
}

fn finder_finds(ontology: &Ontology, unnamed: u32) -> bool {
    let axioms: Vec<_> = ontology.axioms.iter().collect();
    let limits = Limits { unnamed, ..Limits::THOROUGH };
    find(&Problem::new(&ontology.vocabulary, &axioms), limits, &Budget::default())
        .unwrap()
        .is_some()
}

fn total(class: &str, side: &str, number: u64) -> String {
    format!(
        "ClassAssertion(Object{side}Cardinality({number} :has{class} :{class}) :owner)
        SubClassOf(:{class} ObjectHasValue(ObjectInverseOf(:has{class}) :owner))"
    )
}

/// Every element is in A, B or C, and these have six members at most between them.
fn small_world(rng: &mut Rng) -> Vec<String> {
    let mut axioms = vec!["SubClassOf(owl:Thing ObjectUnionOf(:A :B :C))".to_owned()];
    for (class, number) in [("A", rng.u64(1..4)), ("B", rng.u64(1..3)), ("C", 1)] {
        axioms.push(total(class, if rng.u8(..3) > 0 { "Exact" } else { "Max" }, number));
    }
    for _ in 0..rng.usize(2..7) {
        let [c, d] = [(); 2].map(|()| rng.choice([":A", ":B", ":C", ":D", "owl:Thing"]).unwrap());
        let [r, s] =
            [(); 2].map(|()| rng.choice([":r", ":r", ":s", "ObjectInverseOf(:r)"]).unwrap());
        let (side, number) = (rng.choice(["Min", "Max", "Exact"]).unwrap(), rng.u8(1..4));
        axioms.push(match rng.u8(..16) {
            0 => "DisjointClasses(:A :B :C)".to_owned(),
            1 => format!("SymmetricObjectProperty({r})"),
            2 => format!("IrreflexiveObjectProperty({r})"),
            3 => format!("AsymmetricObjectProperty({r})"),
            4 => format!("SubObjectPropertyOf({r} {s})"),
            5 => "DisjointObjectProperties(:r :s)".to_owned(),
            6 => format!("SubClassOf({c} ObjectAllValuesFrom({r} {d}))"),
            7 => format!("SubClassOf({c} ObjectAllValuesFrom({r} ObjectComplementOf({d})))"),
            _ => format!("SubClassOf({c} Object{side}Cardinality({number} {r} {d}))"),
        });
    }
    axioms
}

/// The finder is exact here, since no model is larger than the sizes that it tries.
/// Returns the seeds on which the engine ran out of steps.
fn small_worlds(seeds: impl Iterator<Item = u64>) -> Vec<u64> {
    let (mut verdicts, mut slow) = ([0; 2], Vec::new());
    for seed in seeds {
        let axioms = small_world(&mut Rng::with_seed(seed));
        let ontology = read(&axioms);
        let expected = finder_finds(&ontology, 6);
        for semantics in [Semantics::Finite, Semantics::Unrestricted] {
            let found = size(&ontology, semantics).map(|size| size.is_some());
            if found == Err(Undecided::OutOfSteps) {
                slow.push(seed);
                break;
            }
            assert_eq!(found, Ok(expected), "seed {seed}, {semantics:?}\n{}", axioms.join("\n"));
        }
        verdicts[usize::from(expected)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 0), "{verdicts:?}");
    slow
}

/// With nominals, assertions, hierarchies and loops, and with no bound on the size.
fn random_ontologies(seeds: Range<u64>) {
    let (mut compared, mut open) = (0, Vec::new());
    for seed in seeds {
        let fragment = [Fragment::ALCHOIQ, Fragment::SROIQ, Fragment::SROIQ_D][seed as usize % 3];
        let ontology = finowl_testkit::ontology(seed, fragment);
        for semantics in [Semantics::Finite, Semantics::Unrestricted] {
            let budget = Budget::default().with_allowance(300_000);
            let mut tableau = finowl_counting::Engine::new(crate::theory(&ontology), semantics);
            match (size(&ontology, semantics), tableau.solve(&[], &budget)) {
                (Ok(size), Ok(model)) => {
                    assert_eq!(size.is_some(), model.is_some(), "seed {seed}, {semantics:?}");
                    compared += 1;
                }
                (Ok(None), Err(_)) => assert!(!finder_finds(&ontology, 4), "seed {seed}"),
                (Err(reason), _) if semantics == Semantics::Finite => open.push((seed, reason)),
                _ => {}
            }
        }
    }
    println!("{compared} compared");
    assert!(compared > 0 && open.is_empty(), "{open:?}");
}

/// Classes in a row, each linked to the next by degrees that their planted populations meet.
fn planted_world(rng: &mut Rng) -> (Vec<String>, Vec<u64>) {
    let unit = 10u64.pow(rng.u32(1..7)) + rng.u64(..10);
    let shares: Vec<u64> = (0..rng.usize(2..6)).map(|_| rng.u64(1..9)).collect();
    let names: Vec<String> = (0..shares.len()).map(|n| format!(":C{n}")).collect();
    let mut axioms = vec![format!("DisjointClasses({})", names.join(" "))];
    for n in 1..shares.len() {
        let (near, far, role) = (&names[n - 1], &names[n], format!(":r{n}"));
        axioms.push(format!(
            "ObjectPropertyDomain({role} {near}) ObjectPropertyRange({role} {far})
            SubClassOf({near} ObjectExactCardinality({} {role}))
            SubClassOf({far} ObjectExactCardinality({} ObjectInverseOf({role})))",
            shares[n],
            shares[n - 1]
        ));
    }
    (axioms, shares.iter().map(|share| share * unit).collect())
}

/// What holds in a random graph of three classes, with their totals and tight bounds on degrees. The
/// domain is too large to be named as a whole, so groups must be divided.
fn planted_graph(rng: &mut Rng) -> Vec<String> {
    let totals = [rng.usize(1..4), rng.usize(2..6), rng.usize(6..12)];
    let classes: Vec<usize> = (0..3).flat_map(|class| vec![class; totals[class]]).collect();
    let (size, is_symmetric) = (classes.len(), rng.bool());
    let density = [(); 9].map(|()| rng.choice([0, 1, 3, 8]).unwrap());
    let mut roles = vec![vec![None; size]; size];
    for (a, b) in (0..size).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let role = (rng.u8(..8) < density[3 * classes[a] + classes[b]]).then(|| rng.usize(..2));
        let (a, b) = if rng.bool() { (a, b) } else { (b, a) };
        (roles[a][b], roles[b][a]) = (role, role.filter(|_| is_symmetric));
    }
    let kind = if is_symmetric { "Symmetric" } else { "Asymmetric" };
    let mut axioms = vec![format!(
        "DisjointClasses(:C0 :C1 :C2) DisjointObjectProperties(:r0 :r1) IrreflexiveObjectProperty(:r2)
        SubObjectPropertyOf(:r0 :r2) SubObjectPropertyOf(:r1 :r2) {kind}ObjectProperty(:r0)
        {kind}ObjectProperty(:r1) SubClassOf(owl:Thing ObjectUnionOf(:C0 :C1 :C2))"
    )];
    axioms.extend((0..3).map(|class| total(&format!("C{class}"), "Exact", totals[class] as u64)));
    for _ in 0..rng.usize(3..10) {
        let (near, role, far) = (rng.usize(..3), rng.usize(..3), rng.usize(..4));
        let is_counted = |a: usize, b: usize| {
            roles[a][b].is_some_and(|own| role == 2 || own == role)
                && (far == 3 || classes[b] == far)
        };
        let members = (0..size).filter(|&a| classes[a] == near);
        let degrees = members.map(|a| (0..size).filter(|&b| is_counted(a, b)).count());
        let filler = if far == 3 { "owl:Thing".to_owned() } else { format!(":C{far}") };
        for (side, number) in [("Min", degrees.clone().min()), ("Max", degrees.max())] {
            let number = number.unwrap();
            axioms.push(format!(
                "SubClassOf(:C{near} Object{side}Cardinality({number} :r{role} {filler}))"
            ));
        }
    }
    axioms
}

fn planted_graphs(seeds: Range<u64>) {
    let outcome =
        |seed| (seed, size(&read(&planted_graph(&mut Rng::with_seed(seed))), Semantics::Finite));
    let missed: Vec<_> = seeds.map(outcome).filter(|own| !matches!(own.1, Ok(Some(_)))).collect();
    assert_eq!(missed, []);
}

#[test]
fn planted_graphs_are_built() {
    planted_graphs(0..40);
}

#[test]
#[ignore = "a soak"]
fn soak_planted_graphs() {
    planted_graphs(40..1000);
}

/// Each file in `worlds/` starts with its answer, which holds under both semantics.
#[test]
fn worlds_are_as_the_files_say() {
    for entry in
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/engine/worlds")).unwrap()
    {
        let path = entry.unwrap().path();
        let axioms = std::fs::read_to_string(&path).unwrap();
        let (expected, ontology) = (axioms.starts_with("# consistent"), read(&[axioms]));
        for semantics in [Semantics::Finite, Semantics::Unrestricted] {
            let found = size(&ontology, semantics).map(|size| size.is_some());
            assert_eq!(found, Ok(expected), "{}, {semantics:?}", path.display());
        }
    }
}

#[test]
fn small_worlds_agree_with_the_finder() {
    assert_eq!(small_worlds((0..80).chain([128, 205, 207, 231, 268])), []);
}

#[test]
fn random_ontologies_agree_with_the_tableau() {
    random_ontologies(0..150);
}

#[test]
fn planted_populations_are_found_at_any_size_and_no_others() {
    for seed in 0..25 {
        let (axioms, populations) = planted_world(&mut Rng::with_seed(seed));
        let last = populations.len() - 1;
        for (off, semantics) in
            [(0, Semantics::Finite), (1, Semantics::Finite), (1, Semantics::Unrestricted)]
        {
            let first = total("C0", "Exact", populations[0]);
            let totals = [first, total(&format!("C{last}"), "Exact", populations[last] + off)];
            let found = size(&read(&[&axioms[..], &totals].concat()), semantics).unwrap();
            // The owner may or may not be in one of the classes.
            let extra = found.map(|size| size - populations.iter().sum::<u64>());
            assert_eq!(extra.map(|extra| extra <= 1), (off == 0).then_some(true), "seed {seed}");
        }
    }
}

#[test]
#[ignore = "a soak"]
fn soak_small_worlds() {
    assert_eq!(small_worlds(80..3000), []);
}

#[test]
#[ignore = "a soak"]
fn soak_random_ontologies() {
    random_ontologies(150..6000);
}
