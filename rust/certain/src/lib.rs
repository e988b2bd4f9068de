//! The certain answers of a union of conjunctive path queries: the rows that hold in every model.

#![allow(dead_code)]
mod known;
mod matches;
mod question;
mod table;

pub use question::{Branch, Question};
pub use table::{Index, Table};

use finowl_budget::{Budget, Undecided};
use finowl_ontology::{ClassExpression, IndividualTerm, QueryAtom, Variable};
use finowl_reasoner::{Error, Reasoner};

/// A cell is the number of an individual or of a literal.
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
}

impl From<Table> for Rows {
    fn from(certain: Table) -> Self {
        Self { undecided: Table::new(certain.columns().to_vec()), certain, open: Vec::new() }
    }
}

/// The rows of named individuals and literals. The question speaks of [`Reasoner::vocabulary`].
pub fn certain_answers(
    reasoner: &mut Reasoner,
    question: &Question,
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
    let mut rows = known::named_matches(reasoner, &question, budget)?;
    match &question.branches[..] {
        [] => {}
        [branch] if branch.is_ground(question.answers) => {}
        _ => rows.leave_open(Undecided::Incomplete("no procedure covers this query".into())),
    }
    Ok(rows)
}
