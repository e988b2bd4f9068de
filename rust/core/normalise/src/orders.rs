//! Strict orders: transitive properties that are irreflexive or asymmetric, so that they have no cycle.
//!
//! A cycle through an individual would lead from the individual to itself, which a universal
//! forbids. An unravelled model has no other cycle. A finite model has none either if each demanded
//! edge leads to an element at and below which nothing makes that demand again. In a finite order
//! every `∃t.C` has such a witness: take the last element that makes the demand.
//!
//! A restriction on a proper sub-property need not have such a witness. Its models are then found in
//! stronger theories, which bound the height of the order.

use crate::compiler::Compiler;
use crate::{Gap, Reason, Step};
use finowl_model::ontology::{Axiom, Id, Individual, Role, Semantics};
use finowl_model::theory::{Atom, Cardinality, Lit};

#[derive(Clone, Debug, Default)]
pub(crate) struct Orders {
    /// Each order, with an axiom that makes it strict.
    pub roles: Vec<(Role, usize)>,
    /// How many of the theory's individuals and at-least restrictions have been dealt with.
    individuals: usize,
    restrictions: usize,
    pub rest_on_finiteness: bool,
    is_strengthened: bool,
}

impl Compiler {
    pub fn find_orders<'a>(&mut self, axioms: impl Iterator<Item = &'a Axiom>) {
        let (mut transitive, mut strict) = (Vec::new(), Vec::new());
        for (index, axiom) in axioms.enumerate() {
            match *axiom {
                Axiom::TransitiveObjectProperty(role) => transitive.push(role),
                Axiom::IrreflexiveObjectProperty(role) | Axiom::AsymmetricObjectProperty(role) => {
                    strict.push((role, index));
                }
                _ => {}
            }
        }
        for (role, index) in strict {
            let is_own = |step: Step| match step {
                Step::Role(edge) => self.roles.is_sub_role(edge, role) && edge.property().0 > 0,
                Step::Test(_) => step == Step::EMPTY,
            };
            if transitive.iter().any(|&other| self.is_same_order(role, other))
                && !self.is_order(role)
            {
                let paths = self.roles.automaton(role);
                if paths.missing().is_empty() && paths.all_transitions().all(|t| is_own(t.1)) {
                    self.orders.roles.push((role, index));
                }
            }
        }
    }

    fn is_same_order(&self, a: Role, b: Role) -> bool {
        let is_same = |b: Role| self.roles.is_sub_role(a, b) && self.roles.is_sub_role(b, a);
        is_same(b) || is_same(b.inverse())
    }

    pub fn is_order(&self, role: Role) -> bool {
        self.orders.roles.iter().any(|order| self.is_same_order(order.0, role))
    }

    /// No edge of an order is a loop or has an edge back.
    pub fn order_edges(&mut self, role: Role) {
        self.theory.disjoint_roles.push((role, role.inverse()));
    }

    /// Deals with the individuals and the restrictions that the theory has gained.
    pub fn keep_orders(&mut self) {
        let individuals = self.orders.individuals..self.theory.vocabulary.individuals.len();
        let restrictions = self.orders.restrictions..self.theory.at_least.len();
        for (order, axiom) in self.orders.roles.clone() {
            for individual in individuals.clone().map(Individual::from_index) {
                let own = self.fresh();
                self.theory.members.push((individual, own.positive()));
                self.universal(own, order, own.negative());
            }
            let gap = Gap { axiom: Some(axiom), reason: Reason::Order(order.property()) };
            if self.options.semantics == Semantics::Unrestricted && self.unravels() {
                continue;
            }
            for index in restrictions.clone() {
                let Cardinality { trigger, count, role, filler } = self.theory.at_least[index];
                let is_nominal = self.theory.individual(filler.atom()).is_some();
                let directions = [order, order.inverse()].into_iter();
                let directions: Vec<Role> =
                    directions.filter(|&t| self.roles.is_sub_role(role, t)).collect();
                // A role that runs both ways has no edges.
                let (&[along], false) = (&directions[..], is_nominal && filler.is_positive())
                else {
                    continue;
                };
                let is_finite = self.options.semantics == Semantics::Finite;
                self.orders.rest_on_finiteness |= is_finite;
                if self.orders.is_strengthened
                    || is_finite && count == 1 && self.roles.is_sub_role(along, role)
                {
                    let last = self.last(trigger, along);
                    self.clause([last.negative(), trigger.negative()]);
                    self.clause([last.negative(), filler]);
                    self.theory.at_least[index].filler = last.positive();
                } else {
                    self.report(gap.clone());
                    if is_finite {
                        self.require_last(trigger, along);
                    }
                }
            }
        }
        self.orders.individuals = individuals.end;
        if self.options.semantics == Semantics::Finite
            || self.orders.roles.is_empty()
            || !self.unravels()
        {
            self.orders.restrictions = self.theory.at_least.len();
        }
    }

    /// Leaves no gap. A `height` above 1 bounds the paths of each order, which every finite model does
    /// for some height. Otherwise it demands a last witness even where a model need not have one.
    pub fn strengthen_orders(&mut self, height: u32) {
        let is_order = |gap: &Gap| matches!(gap.reason, Reason::Order(_));
        let has_gap = self.gaps.iter().any(is_order);
        if has_gap && height > 1 {
            let may_unravel =
                self.options.semantics == Semantics::Unrestricted && self.gaps.iter().all(is_order);
            self.keep_orders();
            let bounded = if may_unravel { self.counted_from_nominals() } else { Atom::THING };
            for (order, _) in self.orders.roles.clone() {
                self.bound_height(bounded, order, height);
            }
            return;
        }
        self.orders.is_strengthened = true;
        if has_gap {
            self.orders.restrictions = 0;
        }
        self.keep_orders();
    }

    /// An atom for the elements that a nominal counts, those that they count, and so on. All other
    /// unnamed elements can be copied, so a model unravels into trees below these and the
    /// individuals, and any cycle then passes through one of them.
    fn counted_from_nominals(&mut self) -> Atom {
        let (root, counted) = (self.fresh(), self.fresh());
        self.clause([counted.negative(), root.positive()]);
        for nominal in Vec::from_iter(self.theory.nominals()) {
            self.clause([nominal.negative(), root.positive()]);
        }
        for at_most in self.theory.at_most.clone() {
            let (holder, neighbour) = (self.fresh(), self.fresh());
            self.clause([root.negative(), at_most.trigger.negative(), holder.positive()]);
            self.universal(holder, at_most.role, neighbour.positive());
            self.clause([neighbour.negative(), !at_most.filler, counted.positive()]);
        }
        counted
    }

    /// From an element with the atom, the order has no path of more than `height` edges, in the
    /// direction that the element chooses. So the element lies on no cycle.
    fn bound_height(&mut self, bounded: Atom, order: Role, height: u32) {
        let directions = [order, order.inverse()];
        let mut choice = vec![bounded.negative()];
        for along in &directions[..if bounded == Atom::THING { 1 } else { 2 }] {
            choice.push((0..=height).fold(Lit::FALSE, |shorter, _| {
                let level = self.fresh();
                // The paths of the order consist of its single edges, so those are enough.
                self.push_universal(level, *along, shorter);
                level.positive()
            }));
        }
        self.clause(choice);
    }

    /// Whether every model unravels into trees below its individuals.
    fn unravels(&self) -> bool {
        let theory = &self.theory;
        let is_counted =
            |role: Role| theory.at_most.iter().any(|most| theory.is_sub_role(role, most.role));
        !theory.has_nominals()
            || !theory.at_least.iter().any(|least| is_counted(least.role.inverse()))
    }

    /// An atom for elements below which the trigger never holds.
    fn last(&mut self, trigger: Atom, order: Role) -> Atom {
        let last = self.fresh();
        self.universal(last, order, trigger.negative());
        last
    }

    /// An element with the trigger is the last such, or has a last one below it.
    fn require_last(&mut self, trigger: Atom, order: Role) {
        let (last, above) = (self.last(trigger, order), self.fresh());
        self.clause([last.negative(), trigger.positive()]);
        self.clause([trigger.negative(), last.positive(), above.positive()]);
        let filler = last.positive();
        self.theory.at_least.push(Cardinality { trigger: above, count: 1, role: order, filler });
    }
}
