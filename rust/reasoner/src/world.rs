//! What a model says of the individuals, whichever engine found it.

use crate::finder::Explicit;
use finowl_finite::{Model, Node};
use finowl_ontology::{Individual, Role};
use finowl_theory::{Atom, Lit};

pub(crate) enum World<'a> {
    /// `is_certain` unless the model comes from a strengthened theory.
    Graph {
        model: Model<'a>,
        is_certain: bool,
    },
    Explicit(&'a Explicit),
}

/// Whether an element with just these sorted atoms has the literal.
pub(crate) fn holds(atoms: &[Atom], literal: Lit) -> bool {
    let atom = literal.atom();
    literal.is_positive() == (atom == Atom::THING || atoms.binary_search(&atom).is_ok())
}

impl World<'_> {
    /// Sorted. Only the classes mean anything, and `owl:Thing` may be left out.
    pub fn atoms(&self, individual: Individual) -> &[Atom] {
        match self {
            Self::Graph { model, .. } => model.atoms(Node::Individual(individual)),
            Self::Explicit(model) => model.atoms(individual),
        }
    }

    pub fn is_member(&self, individual: Individual, literal: Lit) -> bool {
        holds(self.atoms(individual), literal)
    }

    /// Some of the atoms that the individual has in every model.
    pub fn certain(&self, individual: Individual) -> &[Atom] {
        match self {
            Self::Graph { model, is_certain: true } => model.certain(individual),
            _ => &[],
        }
    }

    pub fn representative(&self, individual: Individual) -> Individual {
        match self {
            Self::Graph { model, .. } => model.representative(individual),
            Self::Explicit(model) => model.representative(individual),
        }
    }

    /// The individuals that are worth another look.
    pub fn changed(&self) -> &[Individual] {
        match self {
            Self::Graph { model, .. } => model.changed(),
            Self::Explicit(model) => &model.individuals,
        }
    }

    /// The representatives that one edge leads to.
    pub fn successors(&self, individual: Individual, role: Role) -> Vec<Individual> {
        match self {
            Self::Graph { model, .. } => {
                let all = model.neighbours(Node::Individual(individual)).into_iter();
                let named = all.filter_map(|neighbour| match neighbour.node {
                    Node::Individual(other) if neighbour.roles.contains(&role) => Some(other),
                    _ => None,
                });
                named.collect()
            }
            Self::Explicit(model) => model.successors(individual, role),
        }
    }
}
