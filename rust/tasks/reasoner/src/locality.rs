//! Syntactic ⊥-locality: an axiom is local if it holds whenever the classes and properties outside
//! a signature are empty.

use finowl_model::collections::sorted;
use finowl_model::limits::reasoner::WIDEST_AXIOM;
use finowl_model::ontology::{
    Axiom, Class, ClassExpression, DataProperty, Entities, Entity, Form, ObjectProperty, Path,
    Role, RuleAtom,
};

/// Whether the axiom speaks of individuals only. Such axioms bear on classes through nominals and
/// the top property, and otherwise only by making the ontology inconsistent.
pub(crate) fn is_assertion(axiom: &Axiom) -> bool {
    matches!(
        axiom,
        Axiom::SameIndividual(_)
            | Axiom::DifferentIndividuals(_)
            | Axiom::ClassAssertion(..)
            | Axiom::ObjectPropertyAssertion(..)
            | Axiom::NegativeObjectPropertyAssertion(..)
            | Axiom::DataPropertyAssertion(..)
            | Axiom::NegativeDataPropertyAssertion(..)
            | Axiom::HasKey(..)
            | Axiom::Rule(_)
    )
}

/// Whether the axiom can fail in the disjoint union of a model with a model that has no individuals.
pub(crate) fn connects(axiom: &Axiom) -> bool {
    let top = ObjectProperty::TOP;
    let nominals_count = !is_assertion(axiom);
    let mut found = false;
    axiom.visit(&mut |entity| {
        found |= entity == Entity::ObjectProperty(top)
            || nominals_count && matches!(entity, Entity::Individual(_));
    });
    found && !matches!(axiom, Axiom::SubObjectPropertyOf(_, sup) if sup.property() == top)
}

/// A signature, as a test on entities.
pub(crate) struct Signature<F>(pub F);

impl<F: Fn(Entity) -> bool> Signature<F> {
    fn lacks_class(&self, class: Class) -> bool {
        class == Class::NOTHING || class != Class::THING && !self.0(Entity::Class(class))
    }

    fn lacks(&self, role: Role) -> bool {
        let property = role.property();
        property != ObjectProperty::TOP && !self.0(Entity::ObjectProperty(property))
    }

    fn lacks_data(&self, property: DataProperty) -> bool {
        property != DataProperty::TOP && !self.0(Entity::DataProperty(property))
    }

    fn is_empty(&self, class: &ClassExpression) -> bool {
        use ClassExpression as C;
        match class {
            C::Class(class) => self.lacks_class(*class),
            C::IntersectionOf(all) => all.iter().any(|class| self.is_empty(class)),
            C::UnionOf(all) => all.iter().all(|class| self.is_empty(class)),
            C::ComplementOf(inner) => self.is_full(inner),
            C::OneOf(all) => all.is_empty(),
            C::HasValue(role, _) | C::HasSelf(role) => self.lacks(*role),
            C::SomeValuesFrom(role, filler)
            | C::MinCardinality(1.., role, filler)
            | C::ExactCardinality(1.., role, filler) => self.lacks(*role) || self.is_empty(filler),
            C::DataSomeValuesFrom(property, _)
            | C::DataHasValue(property, _)
            | C::DataMinCardinality(1.., property, _)
            | C::DataExactCardinality(1.., property, _) => self.lacks_data(*property),
            _ => false,
        }
    }

    fn is_full(&self, class: &ClassExpression) -> bool {
        use ClassExpression as C;
        match class {
            C::Class(class) => *class == Class::THING,
            C::IntersectionOf(all) => all.iter().all(|class| self.is_full(class)),
            C::UnionOf(all) => all.iter().any(|class| self.is_full(class)),
            C::ComplementOf(inner) => self.is_empty(inner),
            C::AllValuesFrom(role, filler) => self.lacks(*role) || self.is_full(filler),
            C::MinCardinality(0, ..) | C::DataMinCardinality(0, ..) => true,
            C::MaxCardinality(_, role, filler) | C::ExactCardinality(0, role, filler) => {
                self.lacks(*role) || self.is_empty(filler)
            }
            C::DataAllValuesFrom(property, _)
            | C::DataMaxCardinality(_, property, _)
            | C::DataExactCardinality(0, property, _) => self.lacks_data(*property),
            _ => false,
        }
    }

    fn has_no_walk(&self, path: &Path) -> bool {
        match path {
            Path::Role(role) => self.lacks(*role),
            Path::Test(class) => self.lacks_class(*class),
            Path::Sequence(steps) => steps.iter().any(|step| self.has_no_walk(step)),
            Path::Alternative(ways) => ways.iter().all(|way| self.has_no_walk(way)),
            Path::OneOrMore(path) => self.has_no_walk(path),
            Path::ZeroOrMore(_) | Path::ZeroOrOne(_) => false,
        }
    }

    pub fn is_local(&self, axiom: &Axiom) -> bool {
        use Axiom as A;
        fn at_most_one<T>(all: &[T], lacks: impl Fn(&T) -> bool) -> bool {
            all.iter().filter(|item| !lacks(item)).nth(1).is_none()
        }
        let all_empty = |all: &[ClassExpression]| all.iter().all(|class| self.is_empty(class));
        match axiom {
            A::SubClassOf(sub, sup) => self.is_empty(sub) || self.is_full(sup),
            A::EquivalentClasses(all) => all_empty(all) || all.iter().all(|c| self.is_full(c)),
            A::DisjointClasses(all) => at_most_one(all, |class| self.is_empty(class)),
            A::DisjointUnion(class, parts) => self.lacks_class(*class) && all_empty(parts),
            A::SubPropertyChainOf(chain, _) => chain.iter().any(|&role| self.lacks(role)),
            A::EquivalentObjectProperties(all) => all.iter().all(|&role| self.lacks(role)),
            A::DisjointObjectProperties(all) => at_most_one(all, |&role| self.lacks(role)),
            A::InverseObjectProperties(a, b) => self.lacks(*a) && self.lacks(*b),
            A::ObjectPropertyDomain(role, class) | A::ObjectPropertyRange(role, class) => {
                self.lacks(*role) || self.is_full(class)
            }
            A::SubObjectPropertyOf(role, _)
            | A::FunctionalObjectProperty(role)
            | A::InverseFunctionalObjectProperty(role)
            | A::IrreflexiveObjectProperty(role)
            | A::SymmetricObjectProperty(role)
            | A::AsymmetricObjectProperty(role)
            | A::TransitiveObjectProperty(role)
            | A::NegativeObjectPropertyAssertion(role, ..) => self.lacks(*role),
            A::RegularProperty(property, path) => {
                self.lacks((*property).into()) && self.has_no_walk(path)
            }
            A::EquivalentDataProperties(all) => all.iter().all(|&p| self.lacks_data(p)),
            A::DisjointDataProperties(all) => at_most_one(all, |&p| self.lacks_data(p)),
            A::DataPropertyDomain(p, class) => self.lacks_data(*p) || self.is_full(class),
            A::SubDataPropertyOf(p, _)
            | A::DataPropertyRange(p, _)
            | A::FunctionalDataProperty(p)
            | A::NegativeDataPropertyAssertion(p, ..) => self.lacks_data(*p),
            A::HasKey(class, roles, properties) => {
                self.is_empty(class)
                    || roles.iter().any(|&role| self.lacks(role))
                    || properties.iter().any(|&p| self.lacks_data(p))
            }
            A::Population(population) => match population.form {
                Form::Size(class, size) => size.least == 0 && self.lacks_class(class),
                Form::Closed(Entity::Class(class), _) => self.lacks_class(class),
                Form::Closed(name, _) => !self.0(name),
            },
            A::ClassAssertion(class, _) => self.is_full(class),
            A::Rule(rule) => rule.body.iter().any(|atom| match atom {
                RuleAtom::Class(class, _) => self.is_empty(class),
                RuleAtom::ObjectProperty(role, ..) => self.lacks(*role),
                RuleAtom::DataProperty(property, ..) => self.lacks_data(*property),
                _ => false,
            }),
            A::ReflexiveObjectProperty(_)
            | A::DatatypeDefinition(..)
            | A::SameIndividual(_)
            | A::DifferentIndividuals(_)
            | A::ObjectPropertyAssertion(..)
            | A::DataPropertyAssertion(..) => false,
        }
    }
}

/// Whether every module holds the axiom.
pub(crate) fn is_global(axiom: &Axiom) -> bool {
    !Signature(|_| false).is_local(axiom)
}

/// Entities of which a module must hold one before it takes in the axiom, which is not global.
/// Where there is a choice, it keeps those of the lowest cost.
pub(crate) fn triggers(axiom: &Axiom, cost: impl Fn(Entity) -> usize) -> Vec<Entity> {
    let mut needed = sorted(axiom.entities());
    if needed.len() <= WIDEST_AXIOM {
        needed.sort_by_key(|&entity| cost(entity));
        for position in (0..needed.len()).rev() {
            let entity = needed.remove(position);
            if !Signature(|other| !needed.contains(&other)).is_local(axiom) {
                needed.insert(position, entity);
            }
        }
    }
    needed
}
