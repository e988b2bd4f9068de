//! The decision procedures, without the finder, against the finder.

use crate::random::{Logic, Random, document};
use finowl_budget::Budget;
use finowl_finder::{Limits, Problem, find};
use finowl_ontology::Semantics;
use finowl_query::oxrdf::{NamedNode, Term};
use finowl_query::{Error, Sparql, Status, answer, to_avoid};
use finowl_reasoner::{Options, Reasoner};
use std::sync::Arc;
use std::time::Duration;

/// Only there so that a search that does not end fails.
const PATIENCE: Duration = Duration::from_secs(10);

#[derive(Debug, Default)]
struct Tally {
    certain: usize,
    finite_only: usize,
    refuted: usize,
    unknown: usize,
}

/// Compares the verdict on every tuple of names. `complete` forbids an unknown.
fn compare(
    axioms: &[String],
    text: &str,
    variables: &[&str],
    complete: bool,
    tally: &mut Tally,
) -> Result<(), String> {
    let ontology = Arc::new(finowl_load::load_str(&document(axioms)).unwrap());
    let sparql = Sparql::parse(text, &ontology).unwrap();
    let reasoner = |semantics| {
        Reasoner::new(ontology.clone(), Options { semantics, finder: false, ..Options::default() })
    };
    let run = |semantics| {
        let budget = Budget::default().with_timeout(PATIENCE);
        answer(&mut reasoner(semantics), &sparql, Default::default(), &budget)
    };
    let (finite, classical) = match (run(Semantics::Finite), run(Semantics::Unrestricted)) {
        (Ok(finite), Ok(classical)) => (Some(finite), Some(classical)),
        (Err(Error::Inconsistent), classical) => (None, classical.ok()),
        (Ok(finite), _) if !complete && !finite.open.is_empty() => return Ok(()),
        (finite, classical) => {
            return Err(format!("errors: {:?}, {:?}", finite.err(), classical.err()));
        }
    };
    for (name, answers) in [("finite", &finite), ("unrestricted", &classical)] {
        if let Some(reason) =
            answers.as_ref().and_then(|answers| answers.open.first()).filter(|_| complete)
        {
            return Err(format!("unknown ({name}): {reason}"));
        }
    }
    for number in 0..3usize.pow(variables.len() as u32) {
        let value = |i: usize| {
            NamedNode::new_unchecked(format!(
                "urn:x#{}",
                ["a", "b", "c"][number / 3usize.pow(i as u32) % 3]
            ))
        };
        let row: Vec<(String, Term)> = variables
            .iter()
            .enumerate()
            .map(|(i, v)| (v[1..].to_owned(), value(i).into()))
            .collect();
        let verdict = |answers: &Option<finowl_query::Answers>| {
            let Some(answers) = answers else { return Some(true) };
            let mut rows = answers.rows();
            match rows
                .find(|found| found.values().eq(row.iter().map(|value| Some(value.1.as_ref()))))
            {
                Some(found) => (found.status != Status::Undecided).then_some(true),
                None => (answers.open.is_empty()
                    || answers.rows().any(|r| r.status == Status::Undecided))
                .then_some(false),
            }
        };
        let mut scratch = reasoner(Semantics::Finite);
        let query = to_avoid(&mut scratch, &sparql, &row).unwrap();
        let axioms: Vec<_> = ontology.axioms.iter().collect();
        let problem =
            Problem { avoid: Some(&query), ..Problem::new(scratch.vocabulary(), &axioms) };
        let has_model = |unnamed, effort| {
            let budget = Budget::default().with_timeout(PATIENCE);
            matches!(find(&problem, Limits { unnamed, effort, tidy: false }, &budget), Ok(Some(_)))
        };
        match (verdict(&finite), verdict(&classical)) {
            (Some(false), Some(true)) => {
                return Err(format!("certain in all models but not in finite ones: {row:?}"));
            }
            (Some(true), _) if has_model(4, 20_000) => {
                return Err(format!("certain but has a countermodel: {row:?}"));
            }
            (Some(false), _) if !has_model(16, 2_000_000) => {
                return Err(format!("refuted but has no small countermodel: {row:?}"));
            }
            (Some(true), Some(false)) => tally.finite_only += 1,
            (Some(true), _) => tally.certain += 1,
            (Some(false), _) => tally.refuted += 1,
            (None, _) => tally.unknown += 1,
        }
    }
    Ok(())
}

fn run(logic: Logic, seeds: u64, complete: bool) -> Tally {
    let (mut tally, mut failures) = (Tally::default(), Vec::new());
    for seed in 0..seeds {
        let mut random = Random::new(seed, logic);
        let (mut axioms, (text, variables)) = (random.ontology(), random.query());
        let Err(mut fault) = compare(&axioms, &text, variables, complete, &mut tally) else {
            continue;
        };
        for index in (0..axioms.len())
            .rev()
            .filter(|_| !fault.contains("time limit") && !fault.contains("no small"))
            .collect::<Vec<_>>()
        {
            let removed = axioms.remove(index);
            match compare(&axioms, &text, variables, complete, &mut Tally::default()) {
                Err(same) if same[..6] == fault[..6] => fault = same,
                _ => axioms.insert(index, removed),
            }
        }
        failures.push(format!("seed {seed}: {fault}\n{}\n{text}\n", axioms.join("\n")));
        if failures.len() == 3 {
            break;
        }
    }
    println!("{logic:?}: {tally:?}");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(tally.certain > 0 && tally.refuted > 0);
    tally
}

const S: Logic = Logic { transitive: true, ..ALC };
const ALC: Logic = Logic {
    transitive: false,
    nominals: false,
    inverses: false,
    functional: false,
    hierarchy: false,
    paths: false,
    two_way: false,
    strict: false,
    counted: false,
    wide: false,
};

#[test]
fn soi() {
    assert!(run(Logic { nominals: true, inverses: true, ..S }, 50, true).finite_only > 0);
}

#[test]
fn sof() {
    assert!(run(Logic { nominals: true, functional: true, ..S }, 50, true).finite_only > 0);
}

#[test]
fn sif() {
    assert!(run(Logic { inverses: true, functional: true, ..S }, 50, true).finite_only > 0);
}

#[test]
fn alc_with_paths() {
    assert!(run(Logic { paths: true, ..ALC }, 50, true).finite_only > 0);
}

#[test]
fn wide_unions() {
    run(Logic { paths: true, wide: true, ..ALC }, 10, true);
    run(Logic { inverses: true, functional: true, wide: true, ..S }, 10, true);
}

#[test]
fn two_way_trees() {
    let all = Logic { nominals: true, inverses: true, functional: true, ..S };
    run(Logic { paths: true, two_way: true, ..all }, 30, true);
}

#[test]
fn strict_orders() {
    assert!(
        run(Logic { strict: true, nominals: true, inverses: true, ..S }, 30, true).finite_only > 0
    );
}

#[test]
fn beyond_the_fragments_nothing_is_wrong() {
    let all = Logic { nominals: true, inverses: true, functional: true, ..S };
    run(all, 15, false);
    run(Logic { paths: true, ..all }, 15, false);
    run(Logic { hierarchy: true, functional: false, ..all }, 15, false);
    run(Logic { hierarchy: true, strict: true, functional: false, ..all }, 15, false);
    run(Logic { counted: true, ..S }, 15, false);
}
