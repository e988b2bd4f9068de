//! Sets of rows that hold all the certain ones.

use crate::matches::{Conjunction, Matcher};
use crate::sketch::Sketch;
use crate::values::Holders;
use crate::{Question, Table};
use finowl_avoid::{Automaton, Survey};
use finowl_budget::{Budget, Undecided};
use finowl_ontology::{Individual, Ontology, Semantics, Vocabulary};
use finowl_reasoner::Error;

/// Every row of names and literals, unless there are more than `limit`.
pub(crate) fn all_tuples(
    question: &Question,
    vocabulary: &Vocabulary,
    limit: usize,
) -> Option<Table> {
    let names = vocabulary.individuals.ids().filter(|&i| vocabulary.individuals.is_named(i));
    let mut tuples = Table::unit();
    for answer in 0..question.answers {
        let values: Vec<u32> = match question.is_literal(answer) {
            true => (0..vocabulary.literals.len() as u32).collect(),
            false => names.clone().map(|individual| individual.0).collect(),
        };
        if tuples.len().saturating_mul(values.len()) > limit {
            return None;
        }
        let column = Table::of(vec![answer as u32], values.chunks(1));
        tuples = tuples.join(&column, &Budget::default()).ok()?;
    }
    Some(tuples)
}

/// The rows that have a match in the sketch of a model. Every class of the question has a name.
pub(crate) fn possible_rows(
    question: &Question,
    sketch: Sketch<'_>,
    holders: &Holders,
    survey: &Survey,
    ontology: &Ontology,
    semantics: Semantics,
    budget: &Budget,
) -> Result<Table, Error> {
    if sketch.model.is_outline() {
        return Err(Undecided::Incomplete("the model does not show its edges".into()).into());
    }
    let mut automaton = Automaton::default();
    let branches = question.branches.iter();
    let mut branches: Vec<_> =
        branches.map(|b| Conjunction::of(b, &mut automaton, Some(&survey.roles))).collect();
    let is_long = semantics == Semantics::Finite && automaton.has_cycle();
    let mut sketch = sketch.with_blobs(survey, is_long)?;
    for (&property, known) in &holders.known {
        let pairs = known.iter().map(|(value, holder)| (value, sketch.representative(holder)));
        let pairs: Vec<(u32, u32)> = pairs.collect();
        sketch.values.insert((property, false), pairs.iter().map(|&(v, h)| (h, v)).collect());
        sketch.values.insert((property, true), pairs.into_iter().collect());
    }
    for fixed in branches.iter_mut().flat_map(|branch| &mut branch.fixed) {
        fixed.1 = sketch.representative(fixed.1);
    }
    let columns = question.columns();
    let mut rows = Table::new(columns.clone());
    for branch in &branches {
        rows.append(&Matcher::new(&mut sketch, &automaton, budget).matches(branch, &columns)?);
    }
    rows.distinct_on(&columns);

    // Each representative stands for all the names of its element.
    let individuals = &ontology.vocabulary.individuals;
    let names = individuals.ids().filter(|&individual| individuals.is_named(individual));
    let names =
        Table::of(vec![0, 1], names.map(|Individual(name)| [sketch.representative(name), name]));
    for answer in columns.iter().copied().filter(|&answer| !question.is_literal(answer as usize)) {
        let renamed =
            columns.iter().map(|&column| if column == answer { u32::MAX } else { column });
        let names = names.clone().recoded(vec![u32::MAX, answer], |_, cell| cell);
        rows =
            rows.recoded(renamed.collect(), |_, cell| cell).join(&names, budget)?.project(&columns);
    }
    Ok(rows)
}
