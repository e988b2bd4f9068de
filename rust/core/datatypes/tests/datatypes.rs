use finowl_datatypes::{
    Bans, DataSolver, DataVerdict, Datatypes, INFINITE, Operator, Partition, Value, warnings,
};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Axiom, DataProperty, DataRange, Literal, Ontology};
use finowl_model::theory::DataConstraint::{self, AtLeast, AtMost};
use finowl_model::theory::{DataRestriction, Lit, Range, Theory};
use finowl_testkit::{Fragment, Generator};
use std::collections::HashSet;

const P: DataProperty = DataProperty(2);
const Q: DataProperty = DataProperty(3);
const S: DataProperty = DataProperty(4);

fn load(axioms: &str) -> Ontology {
    let declare =
        ["p", "q", "s"].map(|name| format!("Declaration(DataProperty(:{name}))")).concat();
    finowl_load::load_str(&format!("Prefix(:=<urn:x:>) Ontology({declare} {axioms})")).unwrap()
}

/// The ranges, numbered as given. `p` and `q` are below `s`.
fn theory(ranges: &[&str]) -> Theory {
    let axioms: String = ranges.iter().map(|r| format!("DataPropertyRange(:p {r})")).collect();
    let Ontology { vocabulary, axioms, .. } = load(&axioms);
    let ranges = axioms.into_iter().map(|axiom| match axiom {
        Axiom::DataPropertyRange(_, range) => range,
        other => panic!("{other:?}"),
    });
    let above = vec![vec![DataProperty::TOP], vec![DataProperty::BOTTOM], vec![P, S], vec![Q, S]];
    Theory {
        vocabulary,
        ranges: ranges.collect(),
        super_data_properties: above,
        ..Theory::default()
    }
}

fn restrictions(constraints: &[DataConstraint]) -> Vec<DataRestriction> {
    constraints
        .iter()
        .map(|&constraint| DataRestriction { trigger: Lit::TRUE, constraint })
        .collect()
}

#[test]
fn ranges_have_their_sizes_and_witnesses() {
    for line in include_str!("sizes.tsv").lines() {
        let (size, range) = line.split_once('\t').unwrap();
        let theory = theory(&[range]);
        let set = Datatypes::new(&theory.vocabulary, []).set(&theory.ranges[0]);
        let partition = Partition::new(std::slice::from_ref(&set)).unwrap();
        let inside = partition.regions().iter().find(|region| region.inside[0]);
        assert_eq!(inside.map_or(0, |r| r.size), size.parse().unwrap_or(INFINITE), "{line}");
        for (index, region) in partition.regions().iter().enumerate() {
            let values = partition.values(index, 300);
            let distinct = values.iter().collect::<HashSet<_>>().len() as u64;
            assert!(distinct == region.size.min(300) || line.contains("1000000000"), "{line}");
            for value in values {
                assert_eq!(set.contains(&value), Ok(region.inside[0]), "{line}: {value:?}");
                if let Some(text) = value.written() {
                    assert_eq!(Value::parse(&text.lexical, &text.datatype, &text.language), value);
                }
            }
        }
    }
}

#[test]
fn large_cardinalities_are_counted() {
    let mut theory = theory(&["xsd:int", "xsd:unsignedShort", "rdfs:Literal"]);
    theory.disjoint_data_properties.push((P, Q));
    let solver = DataSolver::new(&theory);
    let (int, short, any) = (Range(0), Range(1), Range(2));
    let check = |constraints: &[_]| solver.check(constraints, &Budget::default()).unwrap();
    let both = |most| {
        [
            AtLeast(600_000_000, P, int),
            AtMost(0, S, short),
            AtLeast(400_000_000, Q, int),
            AtMost(most, S, any),
        ]
    };
    assert_eq!(check(&both(1_000_000_000)), DataVerdict::Satisfiable);
    assert_eq!(check(&both(999_999_999)), DataVerdict::Clash(vec![0, 2, 3]));
    assert_eq!(check(&[AtLeast(65_535, P, short), AtLeast(1, Q, short)]), DataVerdict::Satisfiable);
    assert_eq!(
        check(&[AtLeast(65_535, P, short), AtLeast(2, Q, short)]),
        DataVerdict::Clash(vec![0, 1])
    );
    assert_eq!(check(&[AtMost(65_535, DataProperty::TOP, short)]), DataVerdict::Clash(vec![0]));
    assert_eq!(check(&[AtLeast(1, DataProperty::BOTTOM, any)]), DataVerdict::Clash(vec![0]));
}

#[test]
fn built_ins_give_their_values() {
    let value = |text: &str| {
        let (lexical, name) = match text.strip_prefix('\'') {
            Some(rest) => (&rest[..rest.len() - 1], "string"),
            None => text.split_once('^').unwrap_or((text, "decimal")),
        };
        let owl = "http://www.w3.org/2002/07/owl#";
        let namespace = if name == "rational" { owl } else { finowl_datatypes::XSD };
        Value::parse(lexical, &format!("{namespace}{name}"), "")
    };
    let mut wrong = Vec::new();
    for line in include_str!("built-ins.tsv").lines().filter(|line| !line.starts_with('#')) {
        let cells: Vec<_> = line.split('\t').collect();
        let given: Vec<_> =
            cells[2..].iter().map(|&cell| (cell != "?").then(|| value(cell))).collect();
        let iri = format!("http://www.w3.org/2003/11/swrlb#{}", cells[0]);
        let operator = Operator::new(&iri, given.len()).unwrap();
        let is_bound: Vec<_> = given.iter().map(Option::is_some).collect();
        assert!(!is_bound.contains(&false) || operator.cost(&is_bound).is_some(), "{line}");
        let solve = || {
            let mut found: Option<Vec<Value>> = None;
            for all in operator.solutions(&given.iter().map(Option::as_ref).collect::<Vec<_>>())? {
                if operator.holds(&all)? {
                    let new = all.into_iter().zip(&is_bound).filter(|pair| !pair.1);
                    found.get_or_insert_default().extend(new.map(|pair| pair.0));
                }
            }
            Ok::<_, Undecided>(found)
        };
        let wanted = match cells[1] {
            "unknown" => None,
            "no" => Some(None),
            "yes" => Some(Some(Vec::new())),
            all if all.contains("' '") || !all.starts_with('\'') => {
                Some(Some(all.split(' ').map(value).collect()))
            }
            one => Some(Some(vec![value(one)])),
        };
        if solve().ok() != wanted {
            wrong.push(format!("{line}: {:?}", solve()));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn nothing_is_guessed_about_an_unknown_datatype() {
    let mut theory = theory(&[":unit", "DataComplementOf(:unit)", "xsd:int", "DataOneOf(\"1\")"]);
    let text = DataConstraint::Value(P, Literal(0));
    let range = AtMost(0, P, Range(1));
    theory.data_restrictions.push(DataRestriction { trigger: Lit::TRUE, constraint: range });
    assert_eq!(
        DataSolver::new(&theory).check(&[text, range], &Budget::default()),
        Ok(DataVerdict::Satisfiable)
    );
    let constraint = AtMost(0, Q, Range(0));
    theory.data_restrictions.push(DataRestriction { trigger: Lit::TRUE, constraint });
    let solver = DataSolver::new(&theory);
    assert!(matches!(
        solver.check(&[text, range], &Budget::default()),
        Err(Undecided::Incomplete(_))
    ));
    assert_eq!(
        solver.check(&[AtLeast(1, Q, Range(0)), constraint], &Budget::default()),
        Ok(DataVerdict::Clash(vec![0, 1]))
    );
}

#[test]
fn each_doubtful_datatype_gets_one_warning() {
    let values = [
        r#""1"^^:unit"#,
        r#""2"^^:unit"#,
        r#""x"^^xsd:int"#,
        r#""y"^^xsd:int"#,
        r#""1"^^xsd:byte"#,
    ];
    let found =
        warnings(&load(&values.map(|v| format!("DataPropertyAssertion(:p :a {v})")).concat()));
    assert_eq!(found.len(), 2, "{found:?}");
}

#[test]
fn definitions_nest_and_cycles_are_undecided() {
    let ontology = load(
        "DatatypeDefinition(:a DataUnionOf(:b xsd:byte)) DatatypeDefinition(:b xsd:short)
         DatatypeDefinition(:c DataComplementOf(:c))",
    );
    let map = Datatypes::of(&ontology.vocabulary, &ontology.axioms);
    let named = |iri| DataRange::Datatype(ontology.vocabulary.datatypes.get(iri).unwrap());
    assert_eq!(map.equivalent(&named("urn:x:a"), &named("urn:x:b")), Ok(true));
    assert!(map.equivalent(&named("urn:x:a"), &named("urn:x:c")).is_err());
}

/// Tries every way to give five values to two properties.
fn brute_force(theory: &Theory, pool: &[Value], constraints: &[DataConstraint]) -> bool {
    let map = Datatypes::new(&theory.vocabulary, []);
    let mask = |holds: &dyn Fn(&Value) -> bool| {
        (0..5).filter(|&i| holds(&pool[i])).map(|i| 1u32 << i).sum::<u32>()
    };
    let sets = theory.ranges.iter().map(|range| map.set(range));
    let ranges: Vec<_> = sets.map(|set| mask(&|value| set.contains(value).unwrap())).collect();
    (0..1u32 << 10).any(|bits| {
        let (p, q) = (bits & 31, bits >> 5);
        let of = |property: DataProperty| [p, q, p | q][property.0 as usize - 2];
        (theory.disjoint_data_properties.is_empty() || p & q == 0)
            && constraints.iter().all(|&constraint| match constraint {
                DataConstraint::Value(of_, literal) => {
                    of(of_) >> pool.iter().position(|v| *v == map.value(literal)).unwrap() & 1 == 1
                }
                AtLeast(n, property, range) => {
                    (of(property) & ranges[range.0 as usize]).count_ones() >= n
                }
                AtMost(n, property, range) => {
                    (of(property) & ranges[range.0 as usize]).count_ones() <= n
                }
            })
    })
}

#[test]
fn the_solver_agrees_with_brute_force() {
    let literals = [0, 1, 2, 3, 5].map(Literal);
    let mut clashes = 0;
    for seed in 0..1500 {
        let mut generator = Generator::new(seed, Fragment::SROIQ_D);
        let mut rng = fastrand::Rng::with_seed(seed);
        let within =
            |range| DataRange::IntersectionOf(vec![DataRange::OneOf(literals.to_vec()), range]);
        let mut theory =
            Theory { vocabulary: generator.ontology().vocabulary, ..Theory::default() };
        theory.vocabulary.data_properties.fresh();
        theory.super_data_properties =
            vec![vec![DataProperty::TOP], vec![DataProperty::BOTTOM], vec![P, S], vec![Q, S]];
        theory.ranges = (0..3)
            .map(|_| within(generator.data_range()))
            .chain([within(DataRange::LITERAL)])
            .collect();
        theory.disjoint_data_properties.extend(rng.bool().then_some((P, Q)));
        let mut constraints: Vec<_> = (0..rng.u32(2..7))
            .map(|_| match (rng.u32(..5), Range(rng.u32(..5).min(3))) {
                (0, _) => DataConstraint::Value([P, Q][rng.usize(..2)], Literal(rng.u32(..6))),
                (1..=2, range) => AtLeast(rng.u32(1..4), [P, Q][rng.usize(..2)], range),
                (_, range) => AtMost(rng.u32(..4), [P, Q, S][rng.usize(..3)], range),
            })
            .collect();
        // Repeats change no answer, but make the group large enough for a table.
        if seed % 2 == 0 {
            constraints = constraints.repeat(5);
            theory.data_restrictions = restrictions(&constraints);
        }
        let solver = DataSolver::new(&theory);
        let pool = literals.map(|literal| solver.datatypes().value(literal));
        match solver.check(&constraints, &Budget::default()).unwrap() {
            DataVerdict::Satisfiable => {
                assert!(brute_force(&theory, &pool, &constraints), "seed {seed}")
            }
            DataVerdict::Clash(core) => {
                let core: Vec<_> = core.iter().map(|&index| constraints[index]).collect();
                assert!(!brute_force(&theory, &pool, &core), "seed {seed}");
                clashes += 1;
            }
        }
    }
    assert!((300..1200).contains(&clashes), "{clashes}");
}

#[test]
fn many_properties_may_compete_for_values() {
    let mut theory = theory(&["xsd:integer"]);
    let own: Vec<_> = (5..55).map(DataProperty).collect();
    theory.super_data_properties.push(vec![S]);
    theory.super_data_properties.extend(own.iter().map(|&property| vec![S, property]));
    theory.disjoint_data_properties.push((own[3], own[40]));
    let solver = DataSolver::new(&theory);
    let check = |most, steps| {
        let two = own.iter().flat_map(|&p| [AtLeast(2, p, Range(0)), AtMost(2, p, Range(0))]);
        let all: Vec<_> = two.chain([AtMost(most, S, Range(0))]).collect();
        solver.check(&all, &Budget::default().with_allowance(steps))
    };
    assert_eq!(check(3, 10), Err(Undecided::OutOfSteps));
    assert_eq!(check(3, 100_000), Ok(DataVerdict::Clash(vec![6, 80, 100])));
    assert_eq!(check(4, 100_000), Ok(DataVerdict::Satisfiable));
}

/// Datatypes, each with values that lie close together.
const LIMITS: [(&str, &str); 7] = [
    ("integer", "-2 0 1 2 4 5"),
    ("decimal", "-2 0 0.5 1 1.5 4"),
    ("float", "-INF -0.0 0.0 1.0 1.0000001 INF"),
    ("date", "2020-01-01 2020-01-01Z 2020-01-02+14:00 2020-01-01-10:00 2020-01-02 2020-01-04Z"),
    ("time", "00:00:00Z 00:00:00+14:00 12:00:00 13:00:00+01:00 23:00:00-14:00"),
    ("dateTime", "2020-01-01T00:00:00Z 2020-01-01T14:00:00 2020-01-02T00:00:00+01:00"),
    ("duration", "-P1D P0D P30D P1M P1M1D P32D"),
];

fn random_range(rng: &mut fastrand::Rng, (datatype, limits): (&str, &str)) -> String {
    let limits: Vec<_> = limits.split(' ').collect();
    let [a, b] = [(); 2].map(|()| format!("\"{}\"^^xsd:{datatype}", rng.choice(&limits).unwrap()));
    let [low, high] = [(); 2].map(|()| if rng.bool() { "Inclusive" } else { "Exclusive" });
    let range = match rng.u32(..6) {
        0 => format!("DataOneOf({a} {b})"),
        1 => format!("DatatypeRestriction(xsd:{datatype} xsd:min{low} {a})"),
        _ => format!("DatatypeRestriction(xsd:{datatype} xsd:min{low} {a} xsd:max{high} {b})"),
    };
    if rng.u32(..8) == 0 { format!("DataComplementOf({range})") } else { range }
}

/// A solver has a table only for the ranges of the theory's restrictions, and else makes partitions.
#[test]
fn tables_agree_with_partitions() {
    let (mut clashes, mut refuted) = (0, 0);
    for seed in 0..42 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let ranges: Vec<_> =
            (0..10).map(|_| random_range(&mut rng, LIMITS[seed as usize % 7])).collect();
        let mut theory =
            theory(&ranges.iter().map(String::as_str).chain(["rdfs:Literal"]).collect::<Vec<_>>());
        let plain = DataSolver::new(&theory);
        let bans: Vec<_> = (0..11).map(|range| AtMost(0, S, Range(range))).collect();
        theory.data_restrictions = restrictions(&bans);
        let tabled = DataSolver::new(&theory);
        let clash = |solver: &DataSolver, all: &[_]| match solver.check(all, &Budget::default()) {
            Ok(DataVerdict::Clash(core)) => {
                Some(core.iter().map(|&at| all[at]).collect::<Vec<_>>())
            }
            verdict => verdict.map(|_| None).unwrap(),
        };
        for _ in 0..4 {
            let [a, b, c, d] = [(); 4].map(|()| Range(rng.u32(..10)));
            let mut firm = vec![AtLeast(rng.u32(1..3), P, a), AtLeast(1, Q, b)];
            firm.extend([AtMost(0, P, c), AtMost(0, S, d), AtMost(rng.u32(1..3), S, Range(10))]);
            let core = clash(&tabled, &firm.repeat(3));
            assert_eq!(core.is_some(), clash(&plain, &firm).is_some(), "seed {seed}");
            if let Some(core) = core {
                assert!(clash(&plain, &core).is_some(), "seed {seed}");
                clashes += 1;
                continue;
            }
            for at in tabled.refuted_defaults(&firm, &bans).unwrap() {
                assert!(clash(&plain, &[&firm[..], &[bans[at]]].concat()).is_some(), "seed {seed}");
                refuted += 1;
            }
        }
    }
    assert!((20..150).contains(&clashes) && refuted > 20, "{clashes} {refuted}");
}

#[test]
fn the_bans_that_are_passed_over_change_no_verdict() {
    let (mut passed_over, mut clashes) = (0, 0);
    for seed in 0..70 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let ranges: Vec<_> =
            (0..12).map(|_| random_range(&mut rng, LIMITS[seed as usize % 7])).collect();
        let mut theory = theory(&ranges.iter().map(String::as_str).collect::<Vec<_>>());
        let all: Vec<_> = (0..12).map(|range| AtMost(0, S, Range(range))).collect();
        theory.data_restrictions = restrictions(&all);
        let (solver, bans) = (DataSolver::new(&theory), Bans::new(S, restrictions(&all)));
        let literal = Literal(rng.u32(..theory.vocabulary.literals.len() as u32));
        for firm in [AtLeast(1, P, Range(rng.u32(..12))), DataConstraint::Value(Q, literal)] {
            let mut kept = Vec::new();
            bans.bearing_on(&[firm], &solver, |ban| kept.push(ban.constraint));
            let others = all.iter().copied().filter(|ban| !kept.contains(ban));
            let others: Vec<_> = others.collect();
            passed_over += others.len();
            let is_met = |bans: &[DataConstraint]| {
                let verdict = solver.check(&[bans, &[firm]].concat(), &Budget::default());
                verdict.unwrap() == DataVerdict::Satisfiable
            };
            for ban in kept {
                let alone = is_met(&[ban]);
                assert_eq!(alone, is_met(&[&others[..], &[ban]].concat()), "seed {seed}");
                clashes += usize::from(!alone);
            }
            assert_eq!(is_met(&[]), is_met(&others), "seed {seed}");
        }
    }
    assert!(passed_over > 100 && clashes > 50, "{passed_over} {clashes}");
}
