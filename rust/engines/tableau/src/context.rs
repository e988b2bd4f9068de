//! What all searches of one question share.

use crate::clauses::Clauses;
use crate::failure::{Failure, Premise};
use crate::graph::{Graph, Node, NodeId, NodeKind, PARENT};
use crate::index::Index;
use crate::interner::Interner;
use crate::model::{Label, Port, Record};
use crate::search::Prop;
use crate::stars::{Key, StarId, Stars, State};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::Numbering;
use finowl_model::ontology::{Id, Individual, Role};
use finowl_model::theory::{Atom, Cardinality, has};
use rustc_hash::FxHashMap;

/// Why a search ended without an answer.
pub(crate) enum Stop {
    Undecided(Undecided),
    /// There is no model unless one of these at-most restrictions of nominals counts an element without a name.
    Unnamed(Vec<(Atom, Cardinality)>),
    /// The answer depends on individuals that the search cannot change.
    Outside(Vec<Individual>),
}

impl From<Undecided> for Stop {
    fn from(reason: Undecided) -> Self {
        Self::Undecided(reason)
    }
}

/// What stars know of the nominals.
#[derive(Default)]
pub(crate) struct World {
    /// The atoms that each has at present.
    atoms: FxHashMap<Individual, Label>,
    /// Those that have changed since all had the atoms of the base model. `None` until they first do.
    changed: Option<Vec<Individual>>,
    /// Their at-most restrictions that have turned a star away.
    pub at_mosts: Numbering<(Atom, Cardinality)>,
}

impl World {
    pub fn agrees_with(&self, failure: &Failure) -> bool {
        failure.world.iter().all(|(individual, lit)| has(&self.atoms[individual], *lit))
    }

    pub fn unnamed(&mut self, nominal: Atom, at_most: Cardinality) -> Premise {
        Premise::Unnamed(self.at_mosts.insert_full((nominal, at_most)).0 as u32)
    }
}

#[derive(Default)]
pub(crate) struct Interners {
    pub labels: Interner<Atom>,
    pub roles: Interner<Role>,
    pub ports: Interner<Port>,
}

pub(crate) struct Context<'a> {
    pub index: &'a Index,
    pub budget: &'a Budget,
    /// The base model, as far as it is built.
    pub base: &'a [Record],
    pub clauses: &'a mut Clauses,
    pub stars: &'a mut Stars,
    pub world: &'a mut World,
    pub interners: &'a mut Interners,
}

impl Context<'_> {
    pub fn set_nominal(&mut self, nominal: Individual, atoms: &[Atom]) {
        if self.world.atoms.get(&nominal).is_none_or(|old| **old != *atoms) {
            self.world.atoms.insert(nominal, self.interners.labels.share(atoms));
            self.stars.retire_neighbours_of(nominal);
            self.world.changed.iter_mut().for_each(|changed| changed.push(nominal));
        }
    }

    /// Gives every nominal its atoms of the base model, which is complete.
    pub fn reset_world(&mut self) {
        let (base, changed) = (self.base, self.world.changed.take());
        for &nominal in changed.as_ref().unwrap_or(&self.index.assertions.nominals) {
            self.set_nominal(nominal, &base[nominal.index()].atoms);
        }
        self.world.changed = Some(Vec::new());
    }

    /// The star for a key. One that failed in another world gets a new try.
    pub fn star(&mut self, key: &Key) -> StarId {
        let star = self.stars.find_or_add(key);
        match &self.stars.get(star).state {
            State::Failed(failure) if !self.world.agrees_with(failure) => {
                self.stars.retire(vec![star]);
                self.stars.find_or_add(key)
            }
            _ => star,
        }
    }

    /// The node of an individual. It is fixed unless the graph already had it.
    pub fn node_of(&self, graph: &mut Graph<'_>, individual: Individual) -> NodeId {
        if let Some(&node) = graph.individuals.get(&individual) {
            return node;
        }
        let record = &self.base[individual.index()];
        let atoms = if graph.is_star() { &self.world.atoms[&individual] } else { &record.atoms };
        let kind = NodeKind::Fixed { atoms: atoms.clone(), certain: record.certain.clone() };
        graph.add_node(Node { kind, individual: Some(individual), ..Node::default() })
    }

    /// The one node, among those at which a nominal is true, that edges lead to. The ways in which it
    /// could fail to be that nominal go into `clause`.
    pub fn element_of(
        &self,
        graph: &mut Graph<'_>,
        nominal: Atom,
        clause: &mut Vec<Prop>,
    ) -> NodeId {
        let individual = self.index.nominal(nominal).expect("a nominal atom");
        let node = self.node_of(graph, individual);
        let element = if graph.node(node).is_free() {
            graph.representative(node)
        } else if graph.is_star() {
            let first = graph.nominal_atom(node).and_then(|first| self.index.nominal(first));
            self.node_of(graph, first.unwrap_or(individual))
        } else {
            self.node_of(graph, self.base[individual.index()].representative.unwrap_or(individual))
        };
        if element != node {
            clause.push(graph.lit(element, nominal.negative()));
        }
        match graph.nominal_atom(element) {
            Some(first) if graph.has_parent() && graph.holds(PARENT, first.positive()) => {
                clause.push(graph.lit(PARENT, first.negative()));
                PARENT
            }
            _ => element,
        }
    }
}
