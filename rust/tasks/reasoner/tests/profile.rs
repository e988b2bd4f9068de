use finowl_model::ontology::Ontology;
use finowl_reasoner::profile::{FRAGMENTS, Profile};

fn profile(axioms: &str) -> (Ontology, Profile) {
    let ontology =
        finowl_load::load_str(&format!("Prefix(:=<urn:x#>) Ontology({axioms})")).unwrap();
    let profile = Profile::new(&ontology, &Default::default()).unwrap();
    (ontology, profile)
}

#[test]
fn ontologies_have_their_name_and_first_fragment() {
    for line in include_str!("names.tsv").lines() {
        let [name, fragment, axioms] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let (_, profile) = profile(axioms);
        let first = FRAGMENTS.iter().find(|fragment| profile.beyond(fragment).is_empty());
        assert_eq!(
            (profile.name.as_str(), first.map_or("-", |f| f.name)),
            (name, fragment),
            "{line}"
        );
    }
}

#[test]
fn the_report_names_the_axioms_that_leave_a_fragment() {
    let (ontology, profile) = profile(
        "SubClassOf(:A :B) SubClassOf(:A ObjectHasValue(:r :a)) FunctionalObjectProperty(:r)",
    );
    let sif = FRAGMENTS.iter().find(|fragment| fragment.name == "SIF").unwrap();
    assert_eq!(profile.axioms_beyond(sif), [1]);
    let report = profile.report(&ontology, 5);
    assert!(report.contains("SIF         no, by 1 axiom: nominals"), "{report}");
    assert!(report.contains("nominals (1 axiom)\n  A SubClassOf r value a"), "{report}");
}

#[test]
fn the_guarantees_name_the_procedure_beyond_dl() {
    let closure = r#"AnnotationAssertion(<urn:finowl:path> :p "(:r|:s)*") SubClassOf(:A ObjectHasValue(:p :a))"#;
    let count = "TransitiveObjectProperty(:t) SubClassOf(:A ObjectMaxCardinality(2 :t :B))";
    let pattern = |text| {
        format!("DataPropertyRange(:d DatatypeRestriction(xsd:string xsd:pattern {text:?}))")
    };
    for (axioms, more, promise) in [
        (closure, "FunctionalObjectProperty(:f)", "Decided by the procedure for ALCOIF"),
        (closure, "FunctionalObjectProperty(:r)", "A proof or a checked finite model may be found"),
        (count, "", "Decided by the procedure for SQ"),
        (
            count,
            "InverseFunctionalObjectProperty(:f) SubClassOf(:A ObjectSomeValuesFrom(:f :A))",
            "Decided over all models;",
        ),
        ("", "SubClassOf(:A :B)", "Decided by the tableau."),
        ("", "DataPropertyRange(:d :unknown)", "A proof or"),
        ("", &pattern("[A-Z]{2}[0-9]{1,30}"), "Decided by the tableau."),
        ("", &pattern("[ab]*a[ab]{17}"), "A proof or"),
        ("", &pattern("(a{200}){200}"), "A proof or"),
        ("HasKey(:A () (:d))", "SubClassOf(:A DataSomeValuesFrom(:d xsd:byte))", "A proof or"),
        (count, "SubClassOf(:B ObjectSomeValuesFrom(ObjectInverseOf(:t) :A))", "A proof or"),
    ] {
        let (_, profile) = profile(&format!("{axioms} {more}"));
        assert!(profile.guarantees[0].1.starts_with(promise), "{more}: {:?}", profile.guarantees);
    }
}
