//! Gives names to the witnesses that may have to be shared, so that a query can be matched on them.
//!
//! Each name is a Skolem term: some model has it in the place of a witness. So whatever the names
//! prove is proved. Round by round they build the bags of a canonical decomposition from the root.

use crate::at_most::Counted;
use finowl_counting::{Model, Node};
use finowl_model::collections::reachable;
use finowl_model::limits::transitive::NAMES_AT_ONCE;
use finowl_model::ontology::{Id, Individual};
use finowl_model::theory::{Cardinality, Fact, Theory, has};
use rustc_hash::FxHashMap;

/// The individuals and at-least restrictions whose witnesses lead to an element that is counted from afar.
pub(crate) fn restrictions(
    model: Model<'_>,
    counted: &[Counted],
    told: &[Cardinality],
    individuals: usize,
) -> Vec<(Individual, Cardinality)> {
    let all = (0..individuals).map(Individual::from_index);
    let heads: Vec<Individual> = all.filter(|&own| model.representative(own) == own).collect();
    let mut parents: FxHashMap<Node, Vec<Node>> = FxHashMap::default();
    let mut todo: Vec<Node> = heads.iter().map(|&head| Node::Individual(head)).collect();
    let mut found = Vec::new();
    while let Some(node) = todo.pop() {
        for other in model.neighbours(node).into_iter().filter(|n| matches!(n.node, Node::Star(_)))
        {
            let (near, far) = (model.atoms(node), model.atoms(other.node));
            let is_counted = |own: &Counted| {
                other.roles.contains(&own.role) && own.counts(near, far)
                    || other.roles.contains(&own.role.inverse()) && own.binds(far)
            };
            found.extend(counted.iter().any(is_counted).then_some(other.node));
            let above = parents.entry(other.node).or_default();
            todo.extend(above.is_empty().then_some(other.node));
            above.push(node);
        }
    }
    let leading = reachable(found, |node| parents.get(&node).into_iter().flatten().copied());
    let mut restrictions = Vec::new();
    for head in heads.into_iter().filter(|&head| leading.contains(&Node::Individual(head))) {
        let mut ports = model.neighbours(Node::Individual(head));
        ports.retain(|port| matches!(port.node, Node::Star(_)) && leading.contains(&port.node));
        let is_open = |some: &&Cardinality| {
            let mut own = ports.iter().filter(|port| port.roles.contains(&some.role));
            has(model.atoms(Node::Individual(head)), some.trigger.positive())
                && own.any(|port| has(model.atoms(port.node), some.filler))
        };
        restrictions.extend(told.iter().filter(is_open).map(|&some| (head, some)));
    }
    restrictions
}

/// The facts that make fresh individuals further witnesses of a restriction, beside `names`.
pub(crate) fn name(
    theory: &mut Theory,
    own: Individual,
    at_least: Cardinality,
    names: &mut Vec<Individual>,
) -> Vec<Fact> {
    let mut facts = Vec::new();
    for _ in 0..NAMES_AT_ONCE.min(at_least.count - names.len() as u32) {
        let name = theory.vocabulary.individuals.fresh();
        facts.extend([Fact::Edge(own, at_least.role, name), Fact::Member(name, at_least.filler)]);
        facts.extend(names.iter().map(|&other| Fact::Different(other, name)));
        names.push(name);
    }
    facts
}
