//! The graph of what is certain about the named individuals. Every match in it is certain.

use crate::avoid::PathAutomaton;
use crate::matches::{Conjunction, Graph, Matcher, Pairs};
use crate::{Question, Rows, Table};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::limits::certain::SINGLE_CALLS;
use finowl_model::ontology::{Class, ClassExpression as C, DataProperty, Individual, Role};
use finowl_reasoner::{About, Answer, Error, Reasoner};
use rustc_hash::FxHashMap;

struct Known<'a> {
    reasoner: &'a mut Reasoner,
    budget: &'a Budget,
    /// Whether an undecided individual counts as a member.
    hopeful: bool,
    open: Vec<Undecided>,
    calls: usize,
    pairs: FxHashMap<Role, Pairs>,
    values: FxHashMap<(DataProperty, bool), Pairs>,
    classes: FxHashMap<Class, Vec<u32>>,
}

/// The rows that have a match among the named individuals.
pub(crate) fn named_matches(
    reasoner: &mut Reasoner,
    question: &Question,
    budget: &Budget,
) -> Result<Rows, Error> {
    let (open, calls, pairs, values, classes) = Default::default();
    let mut graph = Known { reasoner, budget, hopeful: false, open, calls, pairs, values, classes };
    let mut rows = Rows::new(question.columns());
    rows.certain = graph.matches(question)?;
    if !graph.open.is_empty() {
        graph.hopeful = true;
        rows.undecided = graph.matches(question)?;
        rows.undecided.retain_in(&rows.certain, false);
        graph.open.into_iter().for_each(|reason| rows.leave_open(reason));
    }
    Ok(rows)
}

impl Known<'_> {
    fn matches(&mut self, question: &Question) -> Result<Table, Error> {
        let (columns, budget) = (question.columns(), self.budget);
        let mut rows = Table::new(columns.clone());
        for branch in &question.branches {
            let mut automaton = PathAutomaton::default();
            let conjunction = Conjunction::of(branch, &mut automaton, None);
            let found = Matcher::new(self, &automaton, budget).matches(&conjunction, &columns)?;
            if !found.is_empty() {
                rows.append(&found);
            }
        }
        if question.branches.len() > 1 {
            rows.distinct_on(&columns);
        }
        Ok(rows)
    }

    fn take<T>(&mut self, answer: Answer<T>) -> T {
        self.open.extend(answer.open.into_iter().map(|open| open.reason));
        self.open.dedup();
        answer.known
    }

    fn pairs(&mut self, role: Role) -> Result<&Pairs, Error> {
        if !self.pairs.contains_key(&role) {
            let answer = self.reasoner.pairs(role.property().into(), self.budget)?;
            let pairs = self.take(answer);
            let turned =
                pairs.iter().map(|&(a, b)| if role.is_inverse() { (b.0, a.0) } else { (a.0, b.0) });
            self.pairs.insert(role, turned.collect());
        }
        Ok(&self.pairs[&role])
    }
}

impl Graph for Known<'_> {
    fn members(&mut self, class: &C, among: Option<&[u32]>) -> Result<Vec<u32>, Error> {
        let answer = match among {
            Some(among) if *class == C::THING => return Ok(among.to_vec()),
            Some(among) => {
                let among: Vec<Individual> = among.iter().copied().map(Individual).collect();
                self.reasoner.instances_among(class, &among, self.budget)?
            }
            None if *class == C::THING => {
                let all = &self.reasoner.ontology().vocabulary.individuals;
                return Ok(all.ids().filter(|&i| all.is_named(i)).map(|i| i.0).collect());
            }
            None => self.reasoner.instances(class, self.budget)?,
        };
        let hopes = answer.open.iter().filter_map(|open| match open.about {
            About::Individual(individual) if self.hopeful => Some(individual.0),
            _ => None,
        });
        let mut members: Vec<u32> = hopes.collect();
        members.extend(self.take(answer).into_iter().map(|individual| individual.0));
        Ok(sorted(members))
    }

    fn is_member(&mut self, class: Class, node: u32) -> Result<bool, Error> {
        if !self.classes.contains_key(&class) {
            let members = self.members(&class.into(), None)?;
            self.classes.insert(class, members);
        }
        Ok(self.classes[&class].binary_search(&node).is_ok())
    }

    fn neighbours(&mut self, node: u32, role: Role, found: &mut Vec<u32>) -> Result<(), Error> {
        self.calls += 1;
        let is_new = node as usize >= self.reasoner.ontology().vocabulary.individuals.len();
        if is_new || self.calls <= SINGLE_CALLS && !self.pairs.contains_key(&role) {
            let answer = self.reasoner.object_values(Individual(node), role, self.budget)?;
            found.extend(self.take(answer).into_iter().map(|individual| individual.0));
        } else {
            found.extend(self.pairs(role)?.partners(node));
        }
        Ok(())
    }

    fn values(&mut self, property: DataProperty, backward: bool) -> Result<&Pairs, Error> {
        if !self.values.contains_key(&(property, backward)) {
            let answer = self.reasoner.data_pairs(property, self.budget)?;
            let pairs = self.take(answer);
            let turned = pairs.iter().map(|&(a, v)| if backward { (v.0, a.0) } else { (a.0, v.0) });
            self.values.insert((property, backward), turned.collect());
        }
        Ok(&self.values[&(property, backward)])
    }

    fn size(&mut self, role: Role) -> Result<usize, Error> {
        Ok(self.pairs(role)?.len())
    }
}
