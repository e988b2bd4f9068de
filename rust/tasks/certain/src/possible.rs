//! Sets of rows that hold all the certain ones.

use crate::avoid::{PathAutomaton, Survey};
use crate::candidates::Candidates;
use crate::matches::{Conjunction, Matcher};
use crate::sketch::Sketch;
use crate::values::Holders;
use crate::{Question, Table};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{
    ClassExpression, DataRange, Individual, Ontology, Semantics, Vocabulary,
};
use finowl_reasoner::{Error, Reasoner};

/// In a row of [`possible_answers`], it stands for each literal of the ontology or of its rules.
pub const ANY_LITERAL: u32 = u32::MAX;

/// Every row of names and literals, unless there are more than `limit`.
pub(crate) fn all_tuples(
    question: &Question,
    vocabulary: &Vocabulary,
    limit: u64,
    budget: &Budget,
) -> Result<Option<Table>, Undecided> {
    let names = vocabulary.individuals.ids().filter(|&i| vocabulary.individuals.is_named(i));
    let mut tuples = Table::unit();
    for answer in 0..question.answers {
        let values: Vec<u32> = match question.is_literal(answer) {
            true => (0..vocabulary.literals.len() as u32).collect(),
            false => names.clone().map(|individual| individual.0).collect(),
        };
        if tuples.len().saturating_mul(values.len()) as u64 > limit {
            return Ok(None);
        }
        let column = Table::column(answer as u32, &values);
        tuples = tuples.join(&column, budget)?;
    }
    Ok(Some(tuples))
}

/// For each question, at least the rows that have a match in one model, the same for all. So a row
/// that is certain for any union of them is among these.
pub fn possible_answers(
    reasoner: &mut Reasoner,
    questions: &[Question],
    budget: &Budget,
) -> Result<Vec<Table>, Error> {
    let mut variants = Vec::new();
    for (number, question) in questions.iter().enumerate() {
        for branch in question.simplified().branches {
            let question = Question { answers: question.answers, branches: vec![branch] };
            variants.extend(Variant::all(number, question, reasoner, budget)?);
        }
    }
    let mut found: Vec<Table> = questions.iter().map(|q| Table::new(q.columns())).collect();
    if variants.is_empty() {
        return Ok(found);
    }
    let branches = variants.iter().flat_map(|variant| variant.question.branches.clone());
    let all = Question { answers: 0, branches: branches.collect() };
    let mut search = Candidates::new(reasoner, &all, budget)?;
    if let Some(reason) = search.rows.open.pop() {
        return Err(reason.into());
    }
    let named = variants.iter().zip(&search.named.branches).map(|(variant, branch)| Question {
        answers: variant.question.answers,
        branches: vec![branch.clone()],
    });
    let named: Vec<Question> = named.collect();
    let tables = search.possible_in_a_model(&named)?;
    for (variant, table) in variants.into_iter().zip(tables) {
        let mut table = table.recoded(variant.columns, |_, cell| cell);
        for values in &variant.values {
            table = table.join(values, budget)?;
        }
        found[variant.owner].append(&table);
    }
    Ok(found)
}

/// A model shows only the values that individuals certainly have. For those that the ontology can
/// give beside them, a variant of the question asks for any value, and is paired with each.
#[derive(Clone)]
struct Variant {
    owner: usize,
    question: Question,
    /// The answer variables of the owner that it still has.
    columns: Vec<u32>,
    values: Vec<Table>,
}

impl Variant {
    /// The question has one branch.
    fn all(
        owner: usize,
        question: Question,
        reasoner: &mut Reasoner,
        budget: &Budget,
    ) -> Result<Vec<Self>, Error> {
        // The branch is doubled, since in a union every value variable is hard.
        let union = Question { branches: [&question.branches[..]; 2].concat(), ..question };
        let columns = question.columns();
        let mut variants = vec![Self { owner, question, columns, values: Vec::new() }];
        for variable in union.hard_variables().into_iter().rev() {
            let given = union.given(variable, reasoner, budget)?;
            let is_answer = (variable.0 as usize) < union.answers;
            let literals: Vec<u32> = match given.is_open {
                true => vec![ANY_LITERAL],
                false => given.literals.iter().map(|literal| literal.0).collect(),
            };
            if !given.is_any || is_answer && literals.is_empty() {
                continue;
            }
            for mut variant in variants.clone() {
                let any = |p| ClassExpression::DataSomeValuesFrom(p, Box::new(DataRange::LITERAL));
                variant.question = variant.question.without(variable, any);
                if is_answer {
                    variant.columns.retain(|&column| column != variable.0);
                    variant.values.push(Table::column(variable.0, &literals));
                }
                variants.push(variant);
                budget.check()?;
            }
        }
        Ok(variants)
    }
}

/// For each question, the rows that have a match in the sketch of a model. Every class of the
/// questions has a name.
pub(crate) fn possible_rows(
    questions: &[Question],
    sketch: Sketch<'_>,
    holders: &Holders,
    survey: &Survey,
    ontology: &Ontology,
    semantics: Semantics,
    budget: &Budget,
) -> Result<Vec<Table>, Error> {
    if sketch.model.is_outline() {
        return Err(Undecided::Incomplete("the model does not show its edges".into()).into());
    }
    let mut automaton = PathAutomaton::default();
    let mut conjunctions = |question: &Question| -> Vec<Conjunction> {
        let branches = question.branches.iter();
        branches.map(|b| Conjunction::of(b, &mut automaton, Some(&survey.roles))).collect()
    };
    let mut branches: Vec<_> = questions.iter().map(&mut conjunctions).collect();
    let is_long = semantics == Semantics::Finite && automaton.has_cycle();
    let mut sketch = sketch.with_summaries(survey, is_long)?;
    for (&property, known) in &holders.known {
        let pairs = known.iter().map(|(value, holder)| (value, sketch.representative(holder)));
        let pairs: Vec<(u32, u32)> = pairs.collect();
        sketch.values.insert((property, false), pairs.iter().map(|&(v, h)| (h, v)).collect());
        sketch.values.insert((property, true), pairs.into_iter().collect());
    }
    for fixed in branches.iter_mut().flatten().flat_map(|branch| &mut branch.fixed) {
        fixed.1 = sketch.representative(fixed.1);
    }
    let individuals = &ontology.vocabulary.individuals;
    let names = individuals.ids().filter(|&individual| individuals.is_named(individual));
    let names =
        Table::of(vec![0, 1], names.map(|Individual(name)| [sketch.representative(name), name]));
    let mut matcher = Matcher::new(&mut sketch, &automaton, budget);
    let rows = |(question, branches): (&Question, &Vec<Conjunction>)| {
        budget.check()?;
        let mut rows = Table::new(question.columns());
        for branch in branches {
            rows.append(&matcher.matches(branch, &question.columns())?);
        }
        with_names(question, rows, &names, budget)
    };
    questions.iter().zip(&branches).map(rows).collect()
}

/// Each representative stands for all the names of its element, which `names` pairs it with.
fn with_names(
    question: &Question,
    mut rows: Table,
    names: &Table,
    budget: &Budget,
) -> Result<Table, Error> {
    let columns = question.columns();
    if rows.is_empty() {
        return Ok(rows);
    }
    rows.distinct_on(&columns);
    for answer in columns.iter().copied().filter(|&answer| !question.is_literal(answer as usize)) {
        let renamed =
            columns.iter().map(|&column| if column == answer { u32::MAX } else { column });
        let names = names.clone().recoded(vec![u32::MAX, answer], |_, cell| cell);
        rows =
            rows.recoded(renamed.collect(), |_, cell| cell).join(&names, budget)?.project(&columns);
    }
    Ok(rows)
}
