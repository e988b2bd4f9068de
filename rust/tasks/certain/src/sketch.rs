//! The individuals of one model as a graph, with or without a rough picture of its unnamed part.

use crate::avoid::Survey;
use crate::matches::{Graph, Pairs};
use crate::summary::{SUMMARY, Summaries};
use finowl_counting::{Model, Node};
use finowl_model::budget::Budget;
use finowl_model::ontology::{
    Class, ClassExpression as C, DataProperty, Individual, ObjectProperty, Role,
};
use finowl_model::theory::{Atom, has};
use finowl_reasoner::Error;
use rustc_hash::FxHashMap;

/// The nodes are representatives and summary nodes. A summary node is in every class, and has every edge that an
/// unnamed element can have, so the model maps into the graph.
pub(crate) struct Sketch<'a> {
    pub model: Model<'a>,
    individuals: u32,
    budget: &'a Budget,
    unnamed: Option<(Summaries, &'a Survey)>,
    edges: FxHashMap<Role, Pairs>,
    /// The values of representatives, and the reverse.
    pub values: FxHashMap<(DataProperty, bool), Pairs>,
}

impl<'a> Sketch<'a> {
    pub fn new(model: Model<'a>, individuals: usize, budget: &'a Budget) -> Self {
        let (edges, values) = Default::default();
        Self { model, individuals: individuals as u32, budget, unnamed: None, edges, values }
    }

    /// `is_long` says that walks of any length must map too, from a finite model.
    pub fn with_summaries(mut self, survey: &'a Survey, is_long: bool) -> Result<Self, Error> {
        let summaries = Summaries::new(self.model, self.individuals, survey, is_long, self.budget)?;
        self.edges.clear();
        self.unnamed = Some((summaries, survey));
        Ok(self)
    }

    pub fn representative(&self, individual: u32) -> u32 {
        self.model.representative(Individual(individual)).0
    }

    fn representatives(&self) -> impl Iterator<Item = u32> {
        (0..self.individuals).filter(|&individual| self.representative(individual) == individual)
    }

    fn summaries(&self) -> impl Iterator<Item = u32> {
        let leaders = self.unnamed.iter().flat_map(|unnamed| (0..).zip(&unnamed.0.of));
        leaders
            .filter(|&(individual, &summary)| individual | SUMMARY == summary)
            .map(|leader| *leader.1)
    }

    fn has(&self, class: Class, node: u32) -> bool {
        node & SUMMARY != 0
            || has(self.model.atoms(Node::Individual(Individual(node))), Atom(class.0).positive())
    }

    fn edges(&mut self, role: Role) -> Result<&Pairs, Error> {
        if !self.edges.contains_key(&role) {
            let mut pairs = Vec::new();
            for a in self.representatives() {
                if a.is_multiple_of(1024) {
                    self.budget.check()?;
                }
                for neighbour in self.model.neighbours(Node::Individual(Individual(a))) {
                    let has = |role| neighbour.roles.binary_search(&role).is_ok();
                    match (neighbour.node, &self.unnamed) {
                        (Node::Individual(b), _) if b.0 < self.individuals => {
                            pairs.extend(has(role).then_some((a, b.0)));
                        }
                        (_, Some((summaries, _))) => {
                            pairs.extend(has(role).then_some((a, summaries.of[a as usize])));
                            pairs.extend(
                                has(role.inverse()).then_some((summaries.of[a as usize], a)),
                            );
                        }
                        (_, None) => {}
                    }
                }
            }
            self.edges.insert(role, pairs.into_iter().collect());
        }
        Ok(&self.edges[&role])
    }
}

impl Graph for Sketch<'_> {
    fn members(&mut self, class: &C, among: Option<&[u32]>) -> Result<Vec<u32>, Error> {
        let C::Class(class) = *class else { unreachable!("classes have names") };
        let mut nodes = match among {
            Some(among) => among.to_vec(),
            None => self.representatives().chain(self.summaries()).collect(),
        };
        nodes.retain(|&node| self.has(class, node));
        Ok(nodes)
    }

    fn is_member(&mut self, class: Class, node: u32) -> Result<bool, Error> {
        Ok(self.has(class, node))
    }

    fn neighbours(&mut self, node: u32, role: Role, found: &mut Vec<u32>) -> Result<(), Error> {
        if role.property() == ObjectProperty::TOP && self.unnamed.is_some() {
            found.extend(self.representatives().chain(self.summaries()));
            return Ok(());
        }
        let first = found.len();
        found.extend(self.edges(role)?.partners(node));
        let Some((summaries, survey)) = &self.unnamed else { return Ok(()) };
        if node & SUMMARY != 0 {
            found.extend(survey.can_link_unnamed(role).then_some(node));
            found.extend(survey.nominals_along(role).map(|nominal| self.representative(nominal.0)));
            found.extend(&summaries.tied);
        } else if summaries.tied.contains(&node)
            || survey.nominals_along(role.inverse()).any(|n| self.representative(n.0) == node)
        {
            found.extend(self.summaries());
        }
        if survey.enters_shared(role)
            && let Some(&summary) = found[first..].iter().find(|&&other| other & SUMMARY != 0)
        {
            found.extend(summaries.witnesses.partners(summary));
        }
        if node & SUMMARY == 0 && survey.enters_shared(role.inverse()) {
            let summary = summaries.of[node as usize];
            if summaries.witnesses.partners(summary).any(|witness| witness == node) {
                found.extend(self.edges[&role].partners(summary).chain([summary]));
            }
        }
        Ok(())
    }

    fn values(&mut self, property: DataProperty, backward: bool) -> Result<&Pairs, Error> {
        Ok(&self.values[&(property, backward)])
    }

    fn size(&mut self, role: Role) -> Result<usize, Error> {
        Ok(self.edges(role)?.len())
    }
}
