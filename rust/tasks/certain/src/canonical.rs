//! Tries the canonical finite model as a countermodel.
//!
//! It is checked against the axioms as written, so it refutes rows in any logic. It has a cycle only
//! where its trees would not end, and one model serves all rows.

use crate::avoid::PathAutomaton;
use crate::candidates::Candidates;
use crate::matches::{Conjunction, Graph, Matcher, Pairs};
use crate::{Branch, Index};
use finowl_check::{Checker, Interpretation};
use finowl_model::budget::Budget;
use finowl_model::collections::sorted;
use finowl_model::limits::certain::MOST_ELEMENTS;
use finowl_model::ontology::{
    Class, ClassExpression as C, IndividualTerm, ObjectProperty, Role, Variable,
};
use finowl_reasoner::{Error, Natural, Wish};
use rustc_hash::FxHashMap;

/// A model as a graph. Its properties are closed under the role axioms already.
struct Listed<'a> {
    model: &'a Interpretation,
    checker: Checker<'a>,
    edges: FxHashMap<Role, Pairs>,
}

impl Listed<'_> {
    fn edges(&mut self, role: Role) -> &Pairs {
        self.edges.entry(role).or_insert_with(|| {
            let property = role.property();
            let own = self.model.edges.range((property, 0, 0)..=(property, u32::MAX, u32::MAX));
            own.map(|&(_, a, b)| if role.is_inverse() { (b, a) } else { (a, b) }).collect()
        })
    }
}

impl Graph for Listed<'_> {
    fn members(&mut self, class: &C, among: Option<&[u32]>) -> Result<Vec<u32>, Error> {
        let mut members = sorted(self.checker.extension(class)?);
        members.retain(|node| among.is_none_or(|among| among.binary_search(node).is_ok()));
        Ok(members)
    }

    fn is_member(&mut self, class: Class, node: u32) -> Result<bool, Error> {
        Ok(self.model.has_class(node, class))
    }

    fn neighbours(&mut self, node: u32, role: Role, found: &mut Vec<u32>) -> Result<(), Error> {
        match role.property() {
            ObjectProperty::TOP => found.extend(0..self.model.size),
            _ => found.extend(self.edges(role).partners(node)),
        }
        Ok(())
    }

    fn size(&mut self, role: Role) -> Result<usize, Error> {
        Ok(self.edges(role).len())
    }
}

impl Candidates<'_> {
    /// Drops the rows that have no match in the canonical model, if there is one.
    pub(crate) fn refute_with_canonical_model(&mut self, budget: &Budget) -> Result<(), Error> {
        let found = self.base.natural_model(Wish::default(), None, MOST_ELEMENTS, budget)?;
        let Some(Natural::Listed(sample)) = found else { return Ok(()) };
        let (model, axioms) = (&sample.model, &self.base.ontology().axioms);
        let checker = Checker::new(self.base.vocabulary(), axioms, model, budget);
        let mut graph = Listed { model, checker, edges: FxHashMap::default() };
        let mut matches = Vec::new();
        for branch in &self.question.branches {
            // Without its atoms about values a branch has more matches, so no row is lost.
            let branch = Branch { atoms: branch.atoms.clone(), values: Vec::new() };
            let mut columns = self.question.columns();
            columns.retain(|&v| branch.terms().any(|t| t == IndividualTerm::Variable(Variable(v))));
            let mut automaton = PathAutomaton::default();
            let mut conjunction = Conjunction::of(&branch, &mut automaton, None);
            for fixed in &mut conjunction.fixed {
                fixed.1 = model.individuals[fixed.1 as usize];
            }
            let mut matcher = Matcher::new(&mut graph, &automaton, budget);
            let table = matcher.matches(&conjunction, &columns)?.project(&columns);
            matches.push((Index::new(&table, &columns), table));
        }
        self.rows.undecided.retain(|row| {
            matches.iter().any(|(index, table)| {
                let element = |&v: &u32| model.individuals.get(row[v as usize] as usize).copied();
                let elements: Option<Vec<u32>> = table.columns().iter().map(element).collect();
                // An individual that the vocabulary lacks is no answer.
                elements.is_some_and(|key| {
                    index.find(table, &key, &Vec::from_iter(0..key.len())).next().is_some()
                })
            })
        });
        Ok(())
    }
}
