//! The certain answers of a union of conjunctive path queries: the rows that hold in every model.
//!
//! **Theorem.** A row is certain exactly if no model avoids the query, and "avoids" can be said by
//! axioms: each model that avoids it extends to a model of them. The converse holds for queries
//! without cycles. For those with cycles it holds in the logics of these sources:
//!
//! - Gogacz, Ibáñez-García and Murlak, *Finite Query Answering in Expressive Description Logics with
//!   Transitive Roles* (2018): SOI, SOF and SIF.
//! - Murlak, *Graph Queries and Description Logics: From Unrestricted to Finite Entailment* (2024):
//!   path queries in ALC. That our search for it always ends is only sketched.
//! - Gutiérrez-Basulto, Ibáñez-García and Jung, *On Query Answering in Description Logics with Number
//!   Restrictions on Transitive Roles* (2017): SQ, over all models.
//!
//! **Invariant.** Each row in `certain` has a proof. Once the rows are bounded, each row that is in
//! neither `certain` nor `undecided` has a countermodel, and no row is in both.
//!
//! | Step | File |
//! |---|---|
//! | Roll trees up into classes | `question.rs`, `paths.rs` |
//! | Take the module and the core of a cyclic query | `reduce.rs`, `minimise.rs` |
//! | Prove the matches among named individuals | `known.rs` |
//! | Bound the rows by one model | `possible.rs`, `sketch.rs`, `summary.rs` |
//! | Compile "no match" into axioms | `avoid/` |
//! | Schedule the strategies for the rows between | `candidates.rs`, `strategies.rs` |
//! | Ask for models that avoid them | `attempt.rs`, `trial.rs`, `canonical.rs` |
//! | Prove more: by rank, by common cause, by unique or last witness | `ranks.rs`, `causes.rs`, `unique.rs`, `last.rs` |

mod attempt;
pub mod avoid;
mod candidates;
mod canonical;
mod causes;
mod known;
mod last;
mod matches;
mod minimise;
mod paths;
mod possible;
mod question;
mod ranks;
mod reduce;
mod sketch;
mod strategies;
mod summary;
mod table;
mod trial;
mod unique;
mod values;

pub use possible::{ANY_LITERAL, possible_answers};
pub use question::{Branch, Question};
pub use table::{Index, Table};

use crate::avoid::Survey;
use candidates::Candidates;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::ontology::{
    Axiom, Class, ClassExpression, Individual, IndividualTerm, QueryAtom, Semantics, Variable,
};
use finowl_reasoner::{Error, Reasoner};

/// An entry is the number of an individual or of a literal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rows {
    pub certain: Table,
    /// Rows with neither a proof nor a countermodel. There may be more of them than are listed.
    pub undecided: Table,
    /// Why. If there is no reason, no other row is certain.
    pub open: Vec<Undecided>,
}

impl Rows {
    pub fn new(columns: Vec<u32>) -> Self {
        Self::from(Table::new(columns))
    }

    pub fn leave_open(&mut self, reason: Undecided) {
        if !self.open.contains(&reason) {
            self.open.push(reason);
        }
    }

    /// Adds rows that have at least these columns. They may repeat those that are there.
    pub fn add(&mut self, more: Self) {
        self.certain.append(&more.certain);
        self.undecided.append(&more.undecided);
        more.open.into_iter().for_each(|reason| self.leave_open(reason));
    }

    /// Lists each row once.
    pub fn tidy(&mut self) {
        let columns = self.certain.columns().to_vec();
        self.certain.distinct_on(&columns);
        self.undecided.distinct_on(&columns);
        self.undecided.retain_in(&self.certain, false);
    }

    /// Adds a column with one value.
    pub fn with_column(self, column: u32, cell: u32, budget: &Budget) -> Result<Self, Undecided> {
        let one = Table::of(vec![column], [[cell]]);
        let (certain, undecided) =
            (self.certain.join(&one, budget)?, self.undecided.join(&one, budget)?);
        Ok(Self { certain, undecided, ..self })
    }
}

impl From<Table> for Rows {
    fn from(certain: Table) -> Self {
        Self { undecided: Table::new(certain.columns().to_vec()), certain, open: Vec::new() }
    }
}

/// A reasoner in which the anonymous individuals have names, and the same numbers. None if there
/// are no such individuals. It differs only in that keys and rules apply to them.
pub fn with_all_named(reasoner: &Reasoner) -> Option<Reasoner> {
    let (own, mut options) = (reasoner.ontology(), reasoner.options());
    let all = &reasoner.vocabulary().individuals;
    let is_anonymous = |individual| reasoner.vocabulary().is_anonymous(individual);
    if !own.vocabulary.individuals.ids().any(is_anonymous) {
        return None;
    }
    let mut vocabulary = reasoner.vocabulary().clone();
    vocabulary.individuals = Default::default();
    for individual in all.ids() {
        let prefix = if is_anonymous(individual) { "urn:finowl:anonymous:" } else { "" };
        vocabulary.individuals.intern(&format!("{prefix}{}", all.name(individual)));
    }
    let mut axioms = own.axioms.clone();
    if std::mem::take(&mut options.unique_names) {
        axioms.push(Axiom::DifferentIndividuals(all.ids().filter(|&i| all.is_named(i)).collect()));
    }
    Some(Reasoner::new(own.with_axioms(vocabulary, axioms).into(), options))
}

/// The classes that have a member in one model, in order. No other is certain to have one. None if
/// the model that is found may not show them all.
pub fn inhabited_classes(
    reasoner: &mut Reasoner,
    budget: &Budget,
) -> Result<Option<Vec<Class>>, Error> {
    let is_finite = reasoner.options().semantics == Semantics::Finite;
    if is_finite && Survey::new(reasoner.ontology(), budget)?.has_exclusive_edges() {
        return Ok(None);
    }
    let mut seeded = reasoner.ontology().vocabulary.individuals.is_empty().then(|| {
        let mut vocabulary = reasoner.vocabulary().clone();
        vocabulary.individuals.fresh();
        reasoner.extended(vocabulary, Vec::new())
    });
    let reasoner = seeded.as_mut().unwrap_or(reasoner);
    let vocabulary = &reasoner.ontology().vocabulary;
    let (individuals, classes) = (vocabulary.individuals.len(), vocabulary.classes.len() as u32);
    let labels = match reasoner.solve(&[], budget) {
        Ok(Some(model)) if model.is_outline() => return Ok(None),
        Ok(Some(model)) => ranks::labels_in(model, individuals, budget)?,
        Ok(None) => return Err(Error::Inconsistent),
        Err(Undecided::Incomplete(_)) => return Ok(None),
        Err(reason) => return Err(reason.into()),
    };
    let atoms = labels.iter().flatten().filter(|atom| atom.0 < classes).map(|atom| Class(atom.0));
    Ok(Some(sorted(atoms.chain([Class::THING]))))
}

/// The rows of named individuals and literals. The question speaks of [`Reasoner::vocabulary`].
pub fn certain_answers(
    reasoner: &mut Reasoner,
    question: &Question,
    budget: &Budget,
) -> Result<Rows, Error> {
    first_answers(reasoner, question, usize::MAX, budget)
}

/// Why [`first_answers`] leaves rows open that it has not tried.
pub fn enough_rows() -> Undecided {
    Undecided::Incomplete("no more rows were asked for".into())
}

/// As [`certain_answers`], but it may stop once about `enough` rows are proved.
pub fn first_answers(
    reasoner: &mut Reasoner,
    question: &Question,
    enough: usize,
    budget: &Budget,
) -> Result<Rows, Error> {
    let mut question = question.simplified();
    let only = IndividualTerm::Variable(Variable(0));
    if question.answers == 1 && question.branches.len() > 1 {
        let classes = question.branches.iter().map(|branch| branch.as_class(only));
        if let Some(classes) = classes.collect() {
            let atoms = vec![QueryAtom::Class(ClassExpression::UnionOf(classes), only)];
            question.branches = vec![Branch { atoms, values: Vec::new() }];
        }
    }
    match &question.branches[..] {
        [] => return Ok(Rows::new(question.columns())),
        [branch] if branch.is_ground(question.answers) => {
            return known::named_matches(reasoner, &question, budget);
        }
        _ => {}
    }
    let mut rows = match reduce::reduced(reasoner, &question, budget)? {
        Some((easier, mut other)) => {
            first_answers(other.as_mut().unwrap_or(reasoner), &easier, enough, budget)?
        }
        None => search_with_names(reasoner, &question, enough, budget)?,
    };
    if rows.certain.len() < enough
        && matches!(rows.open.first(), Some(Undecided::Incomplete(_)))
        && let Some(wider) = reduce::with_closed_walks(reasoner, &question, budget)?
    {
        let more = first_answers(reasoner, &wider, enough, budget)?;
        if more.open.is_empty() {
            rows = more;
        } else {
            rows.certain.append(&more.certain);
            rows.tidy();
        }
    }
    let names = &reasoner.ontology().vocabulary.individuals;
    let is_literal: Vec<bool> = (0..question.answers).map(|i| question.is_literal(i)).collect();
    let is_name = |cell: u32| (cell as usize) < names.len() && names.is_named(Individual(cell));
    let is_answer =
        |row: &[u32]| row.iter().zip(&is_literal).all(|(&cell, &literal)| literal || is_name(cell));
    rows.certain.retain(is_answer);
    rows.undecided.retain(is_answer);
    Ok(rows)
}

/// Anonymous individuals take part as if they had names, where that changes no model.
fn search_with_names(
    reasoner: &mut Reasoner,
    question: &Question,
    enough: usize,
    budget: &Budget,
) -> Result<Rows, Error> {
    match with_all_named(reasoner) {
        Some(mut renamed) if !reasoner.ontology().has_keys_or_rules() => {
            search(&mut renamed, question, enough, budget)
        }
        Some(_) if !question.hard_variables().is_empty() => {
            let mut rows = search(reasoner, question, enough, budget)?;
            let reason =
                "anonymous individuals may have the values asked for, and there are keys or rules";
            rows.leave_open(Undecided::Incomplete(reason.into()));
            Ok(rows)
        }
        _ => search(reasoner, question, enough, budget),
    }
}

fn search(
    reasoner: &mut Reasoner,
    question: &Question,
    enough: usize,
    budget: &Budget,
) -> Result<Rows, Error> {
    let variables = question.hard_variables();
    let joins_values = variables.iter().any(|variable| variable.0 as usize >= question.answers);
    let work = if joins_values { Candidates::decide_with_value_join } else { Candidates::decide };
    let mut candidates = Candidates::new(reasoner, question, budget)?;
    candidates.enough = enough;
    let mut rows = candidates.run(work)?;
    for variable in variables {
        let given = question.given(variable, reasoner, budget)?;
        let is_answer = (variable.0 as usize) < question.answers;
        if given.is_open || given.is_any && !is_answer {
            let reason = "the ontology can give an unnamed element a value that the query reads";
            rows.leave_open(Undecided::Incomplete(reason.into()));
        }
        given.open.into_iter().for_each(|reason| rows.leave_open(reason));
        for literal in given.literals.into_iter().filter(|_| is_answer) {
            let fixed = question.without(variable, |p| ClassExpression::DataHasValue(p, literal));
            let found = certain_answers(reasoner, &fixed, budget)?;
            let columns: Vec<u32> =
                question.columns().into_iter().filter(|&c| c != variable.0).collect();
            let recoded = |table: Table| table.recoded(columns.clone(), |_, cell| cell);
            let found = Rows {
                certain: recoded(found.certain),
                undecided: recoded(found.undecided),
                ..found
            };
            rows.add(found.with_column(variable.0, literal.0, budget)?);
            rows.tidy();
        }
    }
    Ok(rows)
}
