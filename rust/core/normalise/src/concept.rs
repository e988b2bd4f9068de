//! Class expressions as a shared graph, in which complement is a sign.
//!
//! Unions and universals are complements of intersections and existentials, so an expression and its
//! negation normal form are one node, and each has its names made once.

use finowl_model::collections::sorted_small;
use finowl_model::ontology::{DataProperty, Individual, Literal, ObjectProperty, Role};
use finowl_model::theory::{Lit, Range};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// From the lowest bit up: the sign, whether it is compound, and the number of the atom or node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Concept(u32);

pub(crate) type Operands = SmallVec<[Concept; 4]>;

impl Concept {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn literal(self) -> Option<Lit> {
        (self.0 & 2 == 0).then_some(Lit((self.0 >> 2) << 1 | self.0 & 1))
    }
}

impl From<Lit> for Concept {
    fn from(literal: Lit) -> Self {
        Self(literal.atom().0 << 2 | literal.0 & 1)
    }
}

impl std::ops::Not for Concept {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// At least two sorted operands, none of them an intersection.
    And(Operands),
    AtLeast(u64, Role, Concept),
    /// Sorted and not empty.
    OneOf(SmallVec<[Individual; 2]>),
    SelfLoop(Role),
    DataAtLeast(u64, DataProperty, Range),
    /// The range holds just the literal.
    DataValue(DataProperty, Literal, Range),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Concepts {
    /// Each node, and whether it and its complement are derivable.
    nodes: Vec<(Node, [bool; 2])>,
    index: FxHashMap<Node, Concept>,
    guards: FxHashMap<Concept, Concept>,
}

impl Concepts {
    /// The node under the sign, unless the concept is a literal.
    pub fn node(&self, concept: Concept) -> Option<&Node> {
        concept.literal().is_none().then(|| &self.nodes[concept.0 as usize >> 2].0)
    }

    /// Whether Horn clauses can make an atom true wherever the concept holds.
    pub fn is_derivable(&self, concept: Concept) -> bool {
        match concept.literal() {
            Some(literal) => literal.is_positive() || literal == Lit::FALSE,
            None => self.nodes[concept.0 as usize >> 2].1[concept.0 as usize & 1],
        }
    }

    pub fn intern(&mut self, node: Node) -> Concept {
        if let Some(&concept) = self.index.get(&node) {
            return concept;
        }
        let derivable = match &node {
            Node::And(operands) => [
                operands.iter().all(|&operand| self.is_derivable(operand)),
                operands.iter().all(|&operand| self.is_derivable(!operand)),
            ],
            Node::AtLeast(count, _, filler) => [*count == 1 && self.is_derivable(*filler), false],
            _ => [true, false],
        };
        let concept = Concept((self.nodes.len() as u32) << 2 | 2);
        self.nodes.push((node.clone(), derivable));
        self.index.insert(node, concept);
        concept
    }

    /// The operands of an intersection, or else the concept alone.
    pub fn conjuncts(&self, concept: Concept) -> Operands {
        match self.node(concept) {
            Some(Node::And(operands)) if concept.is_positive() => operands.clone(),
            _ => smallvec::smallvec![concept],
        }
    }

    pub fn disjuncts(&self, concept: Concept) -> Operands {
        let mut operands = self.conjuncts(!concept);
        operands.iter_mut().for_each(|operand| *operand = !*operand);
        operands
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Concept>) -> Concept {
        let flat = operands.into_iter().flat_map(|c| self.conjuncts(c));
        let flat: Operands = sorted_small(flat.filter(|&operand| operand != Concept::TRUE));
        match flat[..] {
            [] => Concept::TRUE,
            [only] => only,
            [Concept::FALSE, ..] => Concept::FALSE,
            _ if flat.windows(2).any(|pair| pair[0] == !pair[1]) => Concept::FALSE,
            _ => self.intern(Node::And(flat)),
        }
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Concept>) -> Concept {
        !self.and(operands.into_iter().map(|operand| !operand))
    }

    pub fn at_least(&mut self, count: u64, role: Role, filler: Concept) -> Concept {
        let top = role.property() == ObjectProperty::TOP;
        match count {
            0 => Concept::TRUE,
            _ if filler == Concept::FALSE || role.property() == ObjectProperty::BOTTOM => {
                Concept::FALSE
            }
            1 if top && filler == Concept::TRUE => Concept::TRUE,
            _ if top => self.intern(Node::AtLeast(count, ObjectProperty::TOP.into(), filler)),
            _ => self.intern(Node::AtLeast(count, role, filler)),
        }
    }

    pub fn some(&mut self, role: Role, filler: Concept) -> Concept {
        self.at_least(1, role, filler)
    }

    pub fn all(&mut self, role: Role, filler: Concept) -> Concept {
        !self.some(role, !filler)
    }

    pub fn one_of(&mut self, individuals: &[Individual]) -> Concept {
        let sorted = sorted_small(individuals.iter().copied());
        if sorted.is_empty() { Concept::FALSE } else { self.intern(Node::OneOf(sorted)) }
    }

    pub fn self_loop(&mut self, role: Role) -> Concept {
        match role.property() {
            ObjectProperty::TOP => Concept::TRUE,
            ObjectProperty::BOTTOM => Concept::FALSE,
            property => self.intern(Node::SelfLoop(property.into())),
        }
    }

    /// A derivable concept that includes this one: what is left when the rest is taken for true.
    pub fn guard(&mut self, concept: Concept) -> Concept {
        if self.is_derivable(concept) {
            return concept;
        }
        if let Some(&guard) = self.guards.get(&concept) {
            return guard;
        }
        let guard = match (self.node(concept).cloned(), concept.is_positive()) {
            (Some(Node::And(operands)), true) => {
                let guards: Operands = operands.iter().map(|&c| self.guard(c)).collect();
                self.and(guards)
            }
            (Some(Node::And(operands)), false) => {
                let guards: Operands = operands.iter().map(|&c| self.guard(!c)).collect();
                self.or(guards)
            }
            (Some(Node::AtLeast(_, role, filler)), true) => {
                let filler = self.guard(filler);
                self.some(role, filler)
            }
            _ => Concept::TRUE,
        };
        self.guards.insert(concept, guard);
        guard
    }
}
