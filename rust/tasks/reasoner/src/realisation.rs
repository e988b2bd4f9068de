//! The types of individuals, worked out once for each set of types.

use crate::answer::{Cached, last_steps};
use crate::classes::Placed;
use crate::individuals::{named, open_individuals};
use crate::question::Questions;
use crate::{Answer, Hierarchy, Node, Open, Outcome, Reasoner};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Class, ClassExpression, Id, Individual};
use finowl_model::theory::{Atom, Lists};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The group of the individuals that have no name.
const UNNAMED: u32 = 0;

/// The types of all named individuals, as nodes of the class hierarchy.
#[derive(Clone, Debug)]
pub struct Realisation {
    hierarchy: Arc<Hierarchy<Class>>,
    /// By individual. Individuals of one group have the same types.
    group_of: Vec<u32>,
    /// By group.
    direct_types: Lists<Node>,
    members: Lists<Individual>,
    /// By node, the groups that have it as a direct type.
    groups: Lists<u32>,
}

impl Realisation {
    /// The hierarchy that the nodes belong to.
    pub fn hierarchy(&self) -> &Arc<Hierarchy<Class>> {
        &self.hierarchy
    }

    /// The most specific types. [`Hierarchy::upwards`] gives all.
    pub fn direct_types(&self, individual: Individual) -> &[Node] {
        self.direct_types.get(self.group(individual))
    }

    pub(crate) fn group(&self, individual: Individual) -> usize {
        self.group_of.get(individual.index()).copied().unwrap_or(UNNAMED) as usize
    }

    pub fn instances(&self, node: Node, direct: bool) -> Vec<Individual> {
        let nodes = if direct { vec![node] } else { self.hierarchy.downwards(&[node]) };
        let mut groups: Vec<u32> =
            nodes.iter().flat_map(|n| self.groups.get(n.index())).copied().collect();
        groups.retain(|&group| group != UNNAMED);
        groups.sort_unstable();
        groups.dedup();
        let mut all: Vec<Individual> =
            groups.iter().flat_map(|&k| self.members.get(k as usize)).copied().collect();
        all.sort();
        all
    }
}

impl Reasoner {
    pub fn realisation(&mut self, budget: &Budget) -> Outcome<Arc<Realisation>> {
        if let Some(answer) = self.cache.realisation.reusable() {
            return Ok(answer);
        }
        let Answer { known: hierarchy, mut open } = self.class_hierarchy(budget)?;
        let individuals: Vec<Individual> = named(&self.ontology.vocabulary).collect();
        let mut group_of = vec![UNNAMED; self.ontology.vocabulary.individuals.len()];
        let mut direct_types = Lists::default();
        direct_types.push([Node::TOP]);
        if !individuals.is_empty() {
            let prover = self.prover(budget)?;
            let mut unsettled = individuals.clone();
            unsettled.retain(|&individual| !prover.individual(individual).settled);
            let rank = |class| hierarchy.node(class).map(|node| node.0);
            let mut further = match prover.further_types(&unsettled, rank, budget) {
                Ok(settled) => {
                    open.extend(open_individuals(
                        settled.open.into_iter().map(|((i, _), why)| (i, why)),
                    ));
                    settled.proved
                }
                Err(Undecided::Cancelled) => return Err(Undecided::Cancelled.into()),
                Err(reason) => {
                    open.push(Open::everything(reason));
                    Vec::new()
                }
            };
            further.sort_unstable();
            let (subjects, further): (Vec<Individual>, Vec<Class>) = further.into_iter().unzip();

            let budget = last_steps(budget);
            let mut groups: FxHashMap<(&[Atom], &[Class]), u32> = FxHashMap::default();
            let mut next = 0;
            for &individual in &individuals {
                if individual.0 % 4096 == 0 {
                    budget.check()?;
                }
                let first = next;
                next += subjects[next..].iter().take_while(|&&other| other == individual).count();
                let key = (prover.individual(individual).atoms, &further[first..next]);
                group_of[individual.index()] = *groups.entry(key).or_insert_with(|| {
                    let classes =
                        key.0.iter().map(|atom| Class(atom.0)).chain(key.1.iter().copied());
                    let nodes: Vec<Node> =
                        classes.filter_map(|class| hierarchy.node(class)).collect();
                    direct_types.push(hierarchy.lowest(&nodes));
                    direct_types.keys() as u32 - 1
                });
            }
        }
        let by_group = individuals.iter().map(|&i| (group_of[i.index()] as usize, i));
        let members = Lists::new(direct_types.keys(), by_group);
        let by_node = direct_types.pairs().map(|(group, node)| (node.index(), group as u32));
        let groups = Lists::new(hierarchy.nodes().len(), by_node);
        let known = Arc::new(Realisation { hierarchy, group_of, direct_types, members, groups });
        Ok(self.cache.realisation.insert(Answer { known, open }).clone())
    }

    /// Needs no classification. An undecided individual is open as [`crate::About::Individual`].
    pub fn instances(
        &mut self,
        class: &ClassExpression,
        budget: &Budget,
    ) -> Outcome<Vec<Individual>> {
        if let (ClassExpression::Class(class), Some(all)) = (class, &self.cache.realisation)
            && let Some(node) = all.known.hierarchy.node(*class).filter(|_| all.is_complete())
        {
            return Ok(Answer::complete(all.known.instances(node, false)));
        }
        let candidates: Vec<Individual> = named(&self.ontology.vocabulary).collect();
        self.instances_among(class, &candidates, budget)
    }

    /// Those of the candidates, named or not, that are certainly in the class.
    pub fn instances_among(
        &mut self,
        class: &ClassExpression,
        candidates: &[Individual],
        budget: &Budget,
    ) -> Outcome<Vec<Individual>> {
        let open = self.caveats(budget)?;
        if candidates.is_empty() {
            return Ok(Answer { known: Vec::new(), open });
        }
        let each = candidates.iter().copied();
        let own = self.ontology.vocabulary.individuals.len();
        let found = match &mut self.cache.placed {
            Some(Placed { class: placed, prover: Some((prover, literal)), .. })
                if placed == class && each.clone().all(|i| i.index() < own) =>
            {
                prover.members(*literal, each, budget)?
            }
            _ => {
                let mut questions = Questions::new(&self.vocabulary);
                let literal = questions.implied(class.clone());
                questions.mention(candidates);
                self.ask(questions, true, budget)?.members(literal, each, budget)?
            }
        };
        Ok(Answer { known: found.proved, open: open_individuals(found.open) }.after(open))
    }

    /// The instances that are in no named class strictly below the expression.
    pub fn direct_instances(
        &mut self,
        class: &ClassExpression,
        budget: &Budget,
    ) -> Outcome<Vec<Individual>> {
        let Answer { known: realisation, open } = self.realisation(budget)?;
        let place = self.place(class, budget)?.after(open);
        if let Some(node) = place.known.equivalent {
            return Ok(place.map(|_| realisation.instances(node, true)));
        }
        let mut lower = realisation.hierarchy.downwards(&place.known.children);
        lower.sort_unstable();
        let mut all = self.instances(class, budget)?.after(place.open);
        all.known.retain(|&i| {
            realisation.direct_types(i).iter().all(|node| lower.binary_search(node).is_err())
        });
        Ok(all)
    }
}
