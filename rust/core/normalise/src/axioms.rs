//! Each kind of axiom, as inclusions and assertions.

use crate::compiler::{Compiler, Name};
use crate::concept::{Concept, Node};
use crate::roles::reached;
use crate::{Reason, Use};
use finowl_model::ontology::{
    Axiom, ClassExpression, DataProperty, DataRange, Id, Individual, ObjectProperty, Role,
};
use finowl_model::theory::{Atom, Clause, Lit};

impl Compiler {
    /// Whether the axiom takes only a few instructions.
    pub fn is_plain_assertion(axiom: &Axiom) -> bool {
        matches!(
            axiom,
            Axiom::ClassAssertion(ClassExpression::Class(_), _)
                | Axiom::SubClassOf(ClassExpression::Class(_), ClassExpression::Class(_))
                | Axiom::ObjectPropertyAssertion(..)
                | Axiom::DataPropertyAssertion(..)
        )
    }

    pub fn shapes_hierarchy(axiom: &Axiom) -> bool {
        matches!(
            axiom,
            Axiom::SubObjectPropertyOf(..)
                | Axiom::SubPropertyChainOf(..)
                | Axiom::EquivalentObjectProperties(_)
                | Axiom::InverseObjectProperties(..)
                | Axiom::SymmetricObjectProperty(_)
                | Axiom::TransitiveObjectProperty(_)
                | Axiom::RegularProperty(..)
                | Axiom::SubDataPropertyOf(..)
                | Axiom::EquivalentDataProperties(_)
        )
    }

    pub fn data_hierarchy<'a>(&mut self, axioms: impl Iterator<Item = &'a Axiom>) {
        let mut above = vec![Vec::new(); self.theory.vocabulary.data_properties.len()];
        let mut include = |sub: DataProperty, sup: DataProperty| {
            if sup != DataProperty::TOP {
                above[sub.index()].push(sup);
            }
        };
        for axiom in axioms {
            match axiom {
                Axiom::SubDataPropertyOf(sub, sup) => include(*sub, *sup),
                Axiom::EquivalentDataProperties(all) => {
                    for pair in all.windows(2) {
                        include(pair[0], pair[1]);
                        include(pair[1], pair[0]);
                    }
                }
                _ => {}
            }
        }
        if above.iter().flatten().any(|&sup| sup == DataProperty::BOTTOM) {
            let values = self.range(DataRange::LITERAL);
            self.data_at_most(Lit::TRUE, 0, DataProperty::BOTTOM, values);
        }
        let properties = self.theory.vocabulary.data_properties.ids();
        self.theory.super_data_properties = properties.map(|p| reached(&above, p)).collect();
    }

    pub fn axiom(&mut self, index: usize, axiom: &Axiom) {
        self.current = Some(index);
        match axiom {
            Axiom::SubClassOf(sub, sup) => {
                let (sub, sup) = (self.concept(sub), self.concept(sup));
                self.include(sub, sup);
            }
            Axiom::EquivalentClasses(classes) => {
                let concepts = self.concepts_of(classes);
                self.equivalent(&concepts);
            }
            Axiom::DisjointClasses(classes) => {
                let concepts = self.concepts_of(classes);
                self.disjoint(&concepts);
            }
            Axiom::DisjointUnion(class, parts) => {
                let parts = self.concepts_of(parts);
                let union = self.concepts.or(parts.iter().copied());
                self.equivalent(&[Lit::from(*class).into(), union]);
                self.disjoint(&parts);
            }

            Axiom::SubPropertyChainOf(chain, role) if chain.is_empty() => self.reflexive(*role),
            Axiom::SubObjectPropertyOf(..)
            | Axiom::SubPropertyChainOf(..)
            | Axiom::EquivalentObjectProperties(_)
            | Axiom::InverseObjectProperties(..)
            | Axiom::SymmetricObjectProperty(_)
            | Axiom::TransitiveObjectProperty(_) => {}
            Axiom::RegularProperty(property, _) => {
                if !self.roles.is_exactly_its_path(*property) {
                    self.gap(Reason::Overdefined(*property));
                }
            }
            Axiom::DisjointObjectProperties(roles) => {
                for (position, &first) in roles.iter().enumerate() {
                    for &second in &roles[..position] {
                        self.disjoint_roles(first, second, Use::Disjoint);
                    }
                }
            }
            Axiom::ObjectPropertyDomain(role, class) => self.range_of(role.inverse(), class),
            Axiom::ObjectPropertyRange(role, class) => self.range_of(*role, class),
            Axiom::FunctionalObjectProperty(role) => self.functional(*role),
            Axiom::InverseFunctionalObjectProperty(role) => self.functional(role.inverse()),
            Axiom::ReflexiveObjectProperty(role) => self.reflexive(*role),
            Axiom::IrreflexiveObjectProperty(role) | Axiom::AsymmetricObjectProperty(role)
                if self.is_order(*role) =>
            {
                self.order_edges(*role);
            }
            Axiom::IrreflexiveObjectProperty(role) => self.irreflexive(*role),
            Axiom::AsymmetricObjectProperty(role) => {
                self.disjoint_roles(*role, role.inverse(), Use::Asymmetric);
            }

            Axiom::SubDataPropertyOf(sub, sup) => {
                if *sub == DataProperty::TOP && sub != sup {
                    self.gap(Reason::TopDataProperty);
                }
            }
            Axiom::EquivalentDataProperties(all) => {
                if all.contains(&DataProperty::TOP) && all.iter().any(|&p| p != DataProperty::TOP) {
                    self.gap(Reason::TopDataProperty);
                }
            }
            Axiom::DisjointDataProperties(all) => {
                for (position, &first) in all.iter().enumerate() {
                    for &second in &all[..position] {
                        self.disjoint_data_properties(first, second);
                    }
                }
            }
            Axiom::DataPropertyDomain(property, class) => {
                let has_value = self.data_at_least(1, *property, &DataRange::LITERAL);
                let class = self.concept(class);
                self.include(has_value, class);
            }
            Axiom::DataPropertyRange(property, range) => {
                let all = self.data_all(*property, range);
                self.unfold(Atom::THING, all);
            }
            Axiom::FunctionalDataProperty(property) => {
                let two = self.data_at_least(2, *property, &DataRange::LITERAL);
                self.unfold(Atom::THING, !two);
            }
            Axiom::DatatypeDefinition(datatype, range) => {
                self.theory.datatype_definitions.push((*datatype, range.clone()));
            }
            Axiom::Population(population) => self.population(index, population),
            Axiom::Rule(rule) if rule.is_query() => {}
            Axiom::HasKey(..) | Axiom::Rule(_) => self.keys_and_rules.push(index),

            Axiom::SameIndividual(all) => {
                self.theory.same.extend(all.windows(2).map(|pair| (pair[0], pair[1])));
            }
            Axiom::DifferentIndividuals(all) => self.different(all.clone()),
            Axiom::ClassAssertion(ClassExpression::Class(class), individual) => {
                self.theory.members.push((*individual, (*class).into()));
            }
            Axiom::ClassAssertion(class, individual) => {
                let concept = self.concept(class);
                self.assert(*individual, concept);
            }
            Axiom::ObjectPropertyAssertion(role, from, to) => self.edge(*from, *role, *to),
            Axiom::NegativeObjectPropertyAssertion(role, from, to) => {
                let edge = self.concept(&ClassExpression::HasValue(*role, *to));
                self.assert(*from, !edge);
            }
            Axiom::DataPropertyAssertion(property, individual, value) => match *property {
                DataProperty::TOP => {}
                DataProperty::BOTTOM => self.theory.members.push((*individual, Lit::FALSE)),
                _ => self.theory.values.push((*individual, *property, *value)),
            },
            Axiom::NegativeDataPropertyAssertion(property, individual, value) => {
                let has_value = self.data_value(*property, *value);
                self.assert(*individual, !has_value);
            }
        }
    }

    fn equivalent(&mut self, concepts: &[Concept]) {
        let named = concepts.iter().find(|c| c.is_positive() && c.literal().is_some());
        let Some(&centre) = named.or(concepts.first()) else { return };
        for &other in concepts {
            self.include(centre, other);
            self.include(other, centre);
        }
    }

    fn disjoint(&mut self, concepts: &[Concept]) {
        if let [first, second] = *concepts {
            let both = self.concepts.and([first, second]);
            return self.include(both, Concept::FALSE);
        }
        let mut members: Vec<Lit> = concepts.iter().map(|&c| self.implied_atom(c)).collect();
        members.retain(|&member| member != Lit::FALSE);
        members.sort_unstable();
        let everything = members.first() == Some(&Lit::TRUE);
        for pair in members.windows(2).filter(|pair| everything || pair[0] == pair[1]) {
            self.clause([!pair[1]]);
        }
        members.dedup();
        if !everything && members.len() > 1 {
            self.theory.disjoint_atoms.push(members.into_iter().map(Lit::atom).collect());
        }
    }

    fn range_of(&mut self, role: Role, class: &ClassExpression) {
        let filler = self.concept(class);
        let all = self.concepts.all(role, filler);
        self.unfold(Atom::THING, all);
    }

    fn functional(&mut self, role: Role) {
        let two = self.concepts.at_least(2, role, Concept::TRUE);
        self.unfold(Atom::THING, !two);
    }

    fn reflexive(&mut self, role: Role) {
        let has_loop = self.concepts.self_loop(role);
        self.unfold(Atom::THING, has_loop);
    }

    fn irreflexive(&mut self, role: Role) {
        if role.property() == ObjectProperty::TOP || self.roles.is_sub_role(TOP, role) {
            return self.theory.add_clause(Clause::new());
        }
        self.need_simple(role, Use::Irreflexive);
        let has_loop = self.named(Name::SelfLoop(role.property().into()), |_, _| ());
        self.clause([has_loop.negative()]);
    }

    fn disjoint_roles(&mut self, first: Role, second: Role, construct: Use) {
        let roles = self.roles.clone();
        let is_top = |role: Role| role.property() == TOP.property() || roles.is_sub_role(TOP, role);
        let is_bottom = |role: Role| roles.is_sub_role(role, ObjectProperty::BOTTOM.into());
        if is_bottom(first) || is_bottom(second) {
        } else if is_top(first) || roles.is_sub_role(second, first) {
            self.universal(Atom::THING, second, Lit::FALSE);
        } else if is_top(second) || roles.is_sub_role(first, second) {
            self.universal(Atom::THING, first, Lit::FALSE);
        } else {
            self.need_simple(first, construct);
            if second != first.inverse() {
                self.need_simple(second, construct);
            }
            self.theory.disjoint_roles.push((first, second));
        }
    }

    fn disjoint_data_properties(&mut self, first: DataProperty, second: DataProperty) {
        if first == DataProperty::TOP || second == DataProperty::TOP {
            let has_value = self.data_at_least(1, first.max(second), &DataRange::LITERAL);
            self.unfold(Atom::THING, !has_value);
        } else {
            self.theory.disjoint_data_properties.push((first, second));
        }
    }

    fn different(&mut self, mut individuals: Vec<Individual>) {
        individuals.sort_unstable();
        if individuals.windows(2).any(|pair| pair[0] == pair[1]) {
            self.theory.add_clause(Clause::new());
        } else if individuals.len() > 1 {
            self.theory.different.push(individuals);
        }
    }

    fn edge(&mut self, from: Individual, role: Role, to: Individual) {
        if self.roles.is_regular_property(role) {
            let has_value = self.concept(&ClassExpression::HasValue(role, to));
            let member = self.implying(has_value);
            self.theory.members.push((from, member));
        } else if role.property() != ObjectProperty::TOP {
            self.theory.edges.push((from, role, to));
        }
    }

    /// Takes the concept apart as far as plain assertions go, which spares nominals.
    fn assert(&mut self, individual: Individual, concept: Concept) {
        let only = |node: Option<&Node>| match node {
            Some(Node::OneOf(all)) if all.len() == 1 => Some(all[0]),
            _ => None,
        };
        match (self.concepts.node(concept).cloned(), concept.is_positive()) {
            (Some(Node::And(operands)), true) => {
                return operands.into_iter().for_each(|operand| self.assert(individual, operand));
            }
            (Some(Node::OneOf(all)), true) if all.contains(&individual) => return,
            (Some(Node::OneOf(all)), true) if all.len() == 1 => {
                return self.theory.same.push((individual, all[0]));
            }
            (Some(Node::AtLeast(1, role, filler)), true) if filler.is_positive() => {
                if let Some(other) = only(self.concepts.node(filler)) {
                    return self.edge(individual, role, other);
                }
            }
            (Some(Node::DataValue(property, value, _)), true) => {
                return self.theory.values.push((individual, property, value));
            }
            _ => {}
        }
        let member = self.implying(concept);
        self.theory.members.push((individual, member));
    }
}

const TOP: Role = Role(ObjectProperty::TOP.0 << 1);
