//! Inclusions as clauses, with as much as possible absorbed into their negative literals.
//!
//! An engine pays for a clause only where all its negative literals are false. So whatever Horn
//! clauses can derive goes to that side, and what they cannot leaves its guard there.

use crate::compiler::{Compiler, Name};
use crate::concept::{Concept, Node, Operands};
use finowl_model::collections::sorted_small;
use finowl_model::theory::{Atom, Clause, Lit};

impl Compiler {
    /// `left ⊑ right`.
    pub fn include(&mut self, left: Concept, right: Concept) {
        if left == Concept::FALSE || right == Concept::TRUE || left == right {
            return;
        }
        if let Some(trigger) = left.literal().filter(|literal| literal.is_positive()) {
            return self.unfold(trigger.atom(), right);
        }
        let cases = self.concepts.disjuncts(left);
        if cases.len() > 1 {
            let simple = right.literal().is_some();
            let right = if simple { right } else { self.implying_atom(right).positive().into() };
            return cases.into_iter().for_each(|case| self.include(case, right));
        }
        if self.concepts.is_derivable(left) {
            let is_data = matches!(
                self.concepts.node(left),
                Some(Node::DataAtLeast(..) | Node::DataValue(..))
            );
            match self.concepts.node(left) {
                Some(Node::And(_) | Node::SelfLoop(_)) => {}
                _ if is_data && right == Concept::FALSE => return self.unfold(Atom::THING, !left),
                _ if is_data => {}
                _ => {
                    let head = self.head(right);
                    return self.derive(left, head);
                }
            }
        }
        let mut alternatives = self.concepts.disjuncts(!left);
        alternatives.extend(self.concepts.disjuncts(right));
        self.disjunction(alternatives);
    }

    /// A literal that implies the concept, and adds nothing where the literal is not derived.
    fn head(&mut self, concept: Concept) -> Lit {
        concept.literal().unwrap_or_else(|| self.implying_atom(concept).positive())
    }

    /// `trigger ⊑ concept`.
    pub fn unfold(&mut self, trigger: Atom, concept: Concept) {
        if let Some(literal) = concept.literal() {
            return self.clause([trigger.negative(), literal]);
        }
        match self.concepts.node(concept).cloned() {
            Some(Node::And(operands)) if concept.is_positive() => {
                operands.into_iter().for_each(|operand| self.unfold(trigger, operand));
            }
            Some(Node::And(_)) => {
                let mut alternatives = self.concepts.disjuncts(concept);
                alternatives.push(trigger.negative().into());
                self.disjunction(alternatives);
            }
            Some(node) if concept.is_positive() => self.require(trigger, &node),
            Some(node) => self.forbid(trigger, concept, &node),
            None => unreachable!("literals are handled above"),
        }
    }

    /// One of the alternatives holds at every element.
    pub fn disjunction(&mut self, alternatives: Operands) {
        let alternatives: Operands =
            sorted_small(alternatives.into_iter().filter(|&c| c != Concept::FALSE));
        if alternatives.first() == Some(&Concept::TRUE)
            || alternatives.windows(2).any(|pair| pair[0] == !pair[1])
        {
            return;
        }
        let (mut body, mut heads): (Operands, Operands) =
            alternatives.into_iter().partition(|&c| self.concepts.is_derivable(!c));
        if heads.len() > 1 {
            for &head in &heads {
                let guard = self.concepts.guard(!head);
                body.extend(self.concepts.disjuncts(!guard));
            }
        }
        let mut clause: Clause = body.into_iter().map(|c| !self.implied_atom(!c)).collect();
        clause.retain(|literal| *literal != Lit::FALSE);
        match (&clause[..], &heads[..]) {
            (&[], &[head]) if self.concepts.disjuncts(head).len() == 1 => {
                self.unfold(Atom::THING, head);
            }
            (&[trigger], &[head]) if !trigger.is_positive() => self.unfold(trigger.atom(), head),
            _ => {
                heads.sort_by_key(|&head| self.cost(head));
                for head in heads {
                    match self.concepts.node(head).cloned() {
                        Some(Node::OneOf(individuals)) if head.is_positive() => {
                            clause.extend(individuals.iter().map(|&i| self.nominal(i).positive()));
                        }
                        _ => clause.push(self.head(head)),
                    }
                }
                self.theory.add_clause(clause);
            }
        }
    }

    /// The order in which to try alternatives. One that makes no named class true leaves fewer
    /// possible subsumers, and one that makes no element is cheaper still.
    fn cost(&self, concept: Concept) -> u8 {
        match (self.concepts.node(concept), concept.is_positive()) {
            (Some(Node::AtLeast(1, ..)), false) => 0,
            (Some(Node::DataAtLeast(..) | Node::DataValue(..)), _) => 1,
            (Some(Node::AtLeast(..)), _) | (Some(Node::SelfLoop(_)), _) => 2,
            (Some(Node::And(_)), _) => 3,
            (None, _) => 4,
            (Some(Node::OneOf(_)), _) => 5,
        }
    }

    /// A literal that implies the concept.
    pub fn implying(&mut self, concept: Concept) -> Lit {
        match self.concepts.node(concept) {
            Some(Node::OneOf(_) | Node::SelfLoop(_)) if !concept.is_positive() => {
                !self.implied_atom(!concept)
            }
            _ => self.head(concept),
        }
    }

    /// A literal that the concept implies.
    pub fn implied(&mut self, concept: Concept) -> Lit {
        if self.concepts.is_derivable(concept) {
            self.implied_atom(concept)
        } else {
            !self.implying(!concept)
        }
    }

    pub fn implying_atom(&mut self, concept: Concept) -> Atom {
        match (self.concepts.node(concept), concept.is_positive()) {
            (None, true) => concept.literal().expect("no node").atom(),
            (Some(Node::OneOf(individuals)), true) if individuals.len() == 1 => {
                self.nominal(individuals[0])
            }
            (Some(&Node::SelfLoop(role)), true) if !self.roles.is_regular_property(role) => {
                self.named(Name::SelfLoop(role), |_, _| ())
            }
            (Some(&Node::AtLeast(1, role, filler)), false) if !self.roles.is_simple(role) => {
                let filler = self.implying(!filler);
                self.all_paths(role, filler)
            }
            _ => self.named(Name::Implying(concept), |this, atom| this.unfold(atom, concept)),
        }
    }

    /// A positive literal that the concept implies, or [`Lit::FALSE`].
    pub fn implied_atom(&mut self, concept: Concept) -> Lit {
        match (concept.literal(), self.concepts.node(concept)) {
            (Some(literal), _) if self.concepts.is_derivable(concept) => literal,
            (_, Some(&Node::SelfLoop(role))) if concept.is_positive() => self.has_loop(role),
            _ => {
                let define = |this: &mut Self, atom: Atom| this.define_implied(concept, atom);
                self.named(Name::Implied(concept), define).positive()
            }
        }
    }

    fn define_implied(&mut self, concept: Concept, atom: Atom) {
        match (self.concepts.node(concept).cloned(), concept.is_positive()) {
            (Some(Node::DataAtLeast(count, property, range)), true) => {
                self.data_at_most(atom.negative(), count - 1, property, range);
            }
            (Some(Node::DataValue(property, _, range)), true) => {
                self.data_at_most(atom.negative(), 0, property, range);
            }
            (Some(Node::AtLeast(1, role, filler)), true) if self.concepts.is_derivable(filler) => {
                let source = self.implied_atom(filler);
                self.some_path(role, source, atom);
            }
            _ => self.include(concept, atom.positive().into()),
        }
    }

    /// `concept ⊑ head`, for a derivable existential or enumeration.
    fn derive(&mut self, concept: Concept, head: Lit) {
        match self.concepts.node(concept).cloned() {
            Some(Node::OneOf(individuals)) => {
                self.theory.members.extend(individuals.iter().map(|&member| (member, head)));
            }
            Some(Node::AtLeast(1, role, filler))
                if self.roles.is_simple(role) || filler == Concept::TRUE =>
            {
                let source = self.implied_atom(filler);
                if source != Lit::FALSE {
                    self.universal(source.atom(), role.inverse(), head);
                }
            }
            _ => {
                let name = self.implied_atom(concept);
                self.clause([!name, head]);
            }
        }
    }
}
