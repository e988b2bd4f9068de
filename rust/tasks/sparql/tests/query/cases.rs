//! Runs the queries of `*.txt`, without the finder.
//!
//! `# title` starts an ontology, whose axioms follow. `? query` (or `?named query`) asks it, and
//! `= rows` is the answer under both semantics; `finite= rows` and `unrestricted= rows` under one.
//! The axioms are in functional syntax, unless their first line is `turtle`.

use finowl_model::budget::Budget;
use finowl_model::ontology::{Ontology, Semantics};
use finowl_reasoner::Reasoner;
use finowl_sparql::{Form, Sparql, Status, Variables, answer};
use std::sync::Arc;

pub const TURTLE: &str = "PREFIX : <urn:x#> PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n";

pub fn load(axioms: &str) -> Arc<Ontology> {
    let document = match axioms.strip_prefix("turtle\n") {
        Some(triples) => format!("{TURTLE}{triples}"),
        None => format!("Prefix(:=<urn:x#>) Ontology({axioms})"),
    };
    Arc::new(finowl_load::load_str(&document).unwrap())
}

fn ask(axioms: &str, text: &str, variables: Variables, semantics: Semantics) -> String {
    // No complete procedure covers such a query, and a time limit keeps the search going.
    let hour =
        text.ends_with("# with a time limit").then_some(std::time::Duration::from_secs(3600));
    let budget = hour.into_iter().fold(Budget::default(), Budget::with_timeout);
    let ontology = load(axioms);
    let options = finowl_reasoner::Options { semantics, finder: false, ..Default::default() };
    let mut reasoner = Reasoner::new(ontology.clone(), options);
    let found = Sparql::parse(text, &ontology)
        .and_then(|sparql| answer(&mut reasoner, &sparql, variables, &budget));
    let answers = match found {
        Ok(answers) => answers,
        Err(error) => return format!("error: {error}"),
    };
    if answers.form == Form::Ask {
        return answers.truth().map_or("unknown", |truth| if truth { "yes" } else { "no" }).into();
    }
    let mut rows: Vec<String> = answers.with_names(|name| {
        let rows = answers.rows().map(|row| {
            let values: Vec<String> =
                row.values().map(|value| value.map_or("-".into(), name)).collect();
            values.join(" ") + if row.status == Status::Undecided { "?" } else { "" }
        });
        rows.collect()
    });
    if !text.contains("ORDER BY") {
        rows.sort();
    }
    rows.extend(answers.open.first().map(|_| "open".into()));
    rows.join("; ")
}

fn run(cases: &str) {
    let (mut title, mut axioms, mut query, mut failures) = ("", String::new(), None, Vec::new());
    for line in cases.lines() {
        let (key, rest) = line.split_once(' ').unwrap_or((line, ""));
        let semantics: &[Semantics] = match key {
            "=" => &[Semantics::Finite, Semantics::Unrestricted],
            "finite=" => &[Semantics::Finite],
            "unrestricted=" => &[Semantics::Unrestricted],
            _ => &[],
        };
        match key {
            "#" => (title, axioms) = (rest, String::new()),
            "?" => query = Some((rest, Variables::Existential)),
            "?named" => query = Some((rest, Variables::Named)),
            _ if semantics.is_empty() => axioms = axioms + line + "\n",
            _ => {}
        }
        for &semantics in semantics {
            let (text, variables) = query.expect("a query before its answer");
            let found = ask(&axioms, text, variables, semantics);
            if found != rest {
                failures.push(format!(
                    "{title}, {semantics:?}: {text}\n  expected {rest}\n  found    {found}"
                ));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn certain_answers() {
    run(include_str!("certain.txt"));
}

#[test]
fn no_lower_bound_is_the_answer() {
    run(include_str!("exact.txt"));
}

#[test]
fn sparql() {
    run(include_str!("sparql.txt"));
}

#[test]
fn dates_times_and_durations() {
    run(include_str!("calendar.txt"));
}

#[test]
fn stated_triples_and_expressions() {
    run(include_str!("stated.txt"));
}

#[test]
fn cycles_orders_and_schema_queries() {
    run(include_str!("cliffs.txt"));
}

/// The steps that a query takes, which must have so many rows and leave none open.
fn steps(axioms: &str, text: &str, rows: usize) -> u64 {
    let (ontology, budget) = (load(axioms), Budget::default());
    let mut reasoner = Reasoner::new(ontology.clone(), Default::default());
    let sparql = Sparql::parse(text, &ontology).unwrap();
    let answers = answer(&mut reasoner, &sparql, Variables::Existential, &budget).unwrap();
    assert_eq!((answers.rows().len(), &answers.open[..]), (rows, &[][..]), "{text}");
    budget.steps()
}

#[test]
fn a_schema_query_does_not_try_each_class() {
    let text = "SELECT ?t { :C0 rdfs:subClassOf [ owl:onProperty :in ; owl:someValuesFrom ?t ] }";
    let link = |n| format!("SubClassOf(:C{n} ObjectSomeValuesFrom(:in :D{n}))");
    let [few, many] = [30, 300].map(|n| steps(&(0..n).map(link).collect::<String>(), text, 2));
    assert!(many <= 10 * few, "{few} and {many}");
}

#[test]
fn a_limit_stops_early() {
    let axioms: String = (0..60).map(|n| format!("ClassAssertion(:C{n} :a{n})")).collect();
    let text = "SELECT ?c { [] a ?c }";
    let (all, first) = (steps(&axioms, text, 61), steps(&axioms, &format!("{text} LIMIT 2"), 2));
    assert!(3 * first < 2 * all, "{first} of {all}");
}

#[test]
fn a_pattern_says_what_it_does_not_infer() {
    let ontology =
        load("DisjointClasses(:A :B) SubClassOf(:C :A) SubClassOf(:C ObjectSomeValuesFrom(:r :B))");
    let notices = |text| {
        let mut reasoner = Reasoner::new(ontology.clone(), Default::default());
        let sparql = Sparql::parse(text, &ontology).unwrap();
        answer(&mut reasoner, &sparql, Variables::Existential, &Budget::default()).unwrap().notices
    };
    assert!(notices("SELECT ?p { :C ?p :B }")[0].contains("only where they are stated"));
    assert!(notices("SELECT ?p { ?x ?p ?y . ?p a owl:ObjectProperty }").is_empty());
    assert!(
        notices("SELECT ?x { { SELECT ?x ?y { ?x :r ?y } } ?y a :B }")[0].contains("selects ?y")
    );
    assert!(notices("SELECT ?x ?y { { SELECT ?x ?y { ?x :r ?y } } }").is_empty());
    assert!(
        notices("SELECT ?x { ?x :r ?y . ?y owl:differentFrom ?x }")[0]
            .contains("?y stands for names only")
    );
    assert!(
        notices("ASK { :C rdfs:subClassOf ?c . ?c owl:disjointWith :B }")[0]
            .contains("?c stands for names only")
    );
    assert!(notices("SELECT ?l { :C rdfs:subClassOf ?c . ?c rdfs:label ?l }").is_empty());
}

/// The rows of a query, where a hundred individuals have the class and a hundred lack it.
fn among_many(schema: &str, class: &str, query: &str) {
    let own = |n| {
        format!(
            "ClassAssertion({class} :yes{n:02}) ObjectPropertyAssertion(:knows :yes{n:02} :no{n})"
        )
    };
    let axioms = format!("{schema} {}", (0..100).map(own).collect::<String>());
    let rows: Vec<String> = (0..100).map(|n| format!(":yes{n:02}")).collect();
    for semantics in [Semantics::Finite, Semantics::Unrestricted] {
        assert_eq!(ask(&axioms, query, Variables::Existential, semantics), rows.join("; "));
    }
}

#[test]
fn one_proof_serves_the_rows_with_its_cause_and_no_others() {
    among_many(
        "TransitiveObjectProperty(:t) SubClassOf(:Hand ObjectMaxCardinality(1 :t :Thumb))
        SubClassOf(ObjectUnionOf(:Hand :Foot) ObjectIntersectionOf(ObjectSomeValuesFrom(:t :Palm) ObjectSomeValuesFrom(:t :Back)))
        SubClassOf(ObjectUnionOf(:Palm :Back) ObjectSomeValuesFrom(:t :Thumb))
        ObjectPropertyRange(:knows :Foot)",
        ":Hand",
        "SELECT ?x { ?x :t ?p . ?p a :Palm ; :t/^:t ?b ; ^:t/:t ?b . ?b a :Back }",
    );
    among_many(
        r#"AnnotationAssertion(<urn:finowl:path> :later ":next*") FunctionalObjectProperty(:next)
        SubClassOf(:Busy ObjectAllValuesFrom(:next :Busy)) SubClassOf(:Job :Busy)
        SubClassOf(owl:Thing ObjectUnionOf(:Stuck ObjectSomeValuesFrom(:later ObjectComplementOf(:Busy))))"#,
        ":Job",
        "SELECT ?x { ?x a :Stuck }",
    );
}
