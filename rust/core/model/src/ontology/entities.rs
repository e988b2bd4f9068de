//! Listing and replacing the entities in an axiom or an expression.

use crate::ontology::{
    Axiom, Class, ClassExpression, DataProperty, DataRange, DataTerm, Datatype, Extent, Facet,
    Form, Individual, IndividualTerm, Literal, LiteralParts, ObjectProperty, Path, Population,
    Role, Rule, RuleAtom, Vocabulary,
};

/// Anything that a [`Vocabulary`] numbers for the logical axioms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Entity {
    Class(Class),
    ObjectProperty(ObjectProperty),
    DataProperty(DataProperty),
    Individual(Individual),
    Datatype(Datatype),
    Literal(Literal),
}

/// Syntax that mentions entities.
pub trait Entities {
    /// Calls `f` on each occurrence.
    fn visit(&self, f: &mut impl FnMut(Entity));

    /// Replaces each occurrence. `f` must keep the kind of the entity.
    fn rename(&mut self, f: &mut impl FnMut(Entity) -> Entity);

    /// Each occurrence, in order.
    fn entities(&self) -> Vec<Entity> {
        let mut all = Vec::new();
        self.visit(&mut |entity| all.push(entity));
        all
    }

    fn mentions(&self, is_sought: impl Fn(Entity) -> bool) -> bool {
        let mut is_found = false;
        self.visit(&mut |entity| is_found |= is_sought(entity));
        is_found
    }
}

impl Vocabulary {
    /// The number here of an entity of another vocabulary. It is added if need be.
    pub fn adopt(&mut self, entity: Entity, from: &Self) -> Entity {
        match entity {
            Entity::Class(id) => Entity::Class(self.classes.intern(from.classes.name(id))),
            Entity::ObjectProperty(id) => Entity::ObjectProperty(
                self.object_properties.intern(from.object_properties.name(id)),
            ),
            Entity::DataProperty(id) => {
                Entity::DataProperty(self.data_properties.intern(from.data_properties.name(id)))
            }
            Entity::Individual(id) => {
                Entity::Individual(self.individuals.intern(from.individuals.name(id)))
            }
            Entity::Datatype(id) => {
                Entity::Datatype(self.datatypes.intern(from.datatypes.name(id)))
            }
            Entity::Literal(id) => {
                let parts = from.literals.parts(id);
                let datatype = self.datatypes.intern(from.datatypes.name(parts.datatype));
                Entity::Literal(self.literals.intern(LiteralParts { datatype, ..parts }))
            }
        }
    }
}

macro_rules! leaves {
    ($($kind:ident),*) => {$(
        impl Entities for $kind {
            fn visit(&self, f: &mut impl FnMut(Entity)) {
                f(Entity::$kind(*self));
            }

            fn rename(&mut self, f: &mut impl FnMut(Entity) -> Entity) {
                let Entity::$kind(new) = f(Entity::$kind(*self)) else {
                    panic!("a renaming keeps the kind of each entity")
                };
                *self = new;
            }
        }
    )*};
}

leaves!(Class, ObjectProperty, DataProperty, Individual, Datatype, Literal);

impl Entities for Entity {
    fn visit(&self, f: &mut impl FnMut(Entity)) {
        f(*self);
    }

    fn rename(&mut self, f: &mut impl FnMut(Entity) -> Entity) {
        *self = f(*self);
    }
}

impl Entities for Role {
    fn visit(&self, f: &mut impl FnMut(Entity)) {
        self.property().visit(f);
    }

    fn rename(&mut self, f: &mut impl FnMut(Entity) -> Entity) {
        let mut property = self.property();
        property.rename(f);
        let role = Self::from(property);
        *self = if self.is_inverse() { role.inverse() } else { role };
    }
}

impl<T: Entities> Entities for [T] {
    fn visit(&self, f: &mut impl FnMut(Entity)) {
        self.iter().for_each(|part| part.visit(f));
    }

    fn rename(&mut self, f: &mut impl FnMut(Entity) -> Entity) {
        self.iter_mut().for_each(|part| part.rename(f));
    }
}

/// Each pattern, with those of its bindings that hold entities.
macro_rules! parts {
    ($type:ty: $($pattern:pat => [$($part:ident),*]),* $(,)?) => {
        impl Entities for $type {
            fn visit(&self, f: &mut impl FnMut(Entity)) {
                match self {
                    $($pattern => { $($part.visit(f);)* })*
                }
            }

            fn rename(&mut self, f: &mut impl FnMut(Entity) -> Entity) {
                match self {
                    $($pattern => { $($part.rename(f);)* })*
                }
            }
        }
    };
}

parts!((Facet, Literal): (_, a) => [a]);
parts!(IndividualTerm: Self::Variable(_) => [], Self::Individual(a) => [a]);
parts!(DataTerm: Self::Variable(_) => [], Self::Literal(a) => [a]);
parts!((Individual, Individual): (a, b) => [a, b]);
parts!((Individual, Literal): (a, b) => [a, b]);
parts!(Population: Self { form, meaning, .. } => [form, meaning]);
parts!(Form: Self::Size(a, _) => [a], Self::Closed(a, b) => [a, b]);
parts!(Rule: Self { body, head, .. } => [body, head]);

parts! { Extent:
    Self::Pending | Self::Unknown(_) => [],
    Self::Members(a) => [a],
    Self::Pairs(a) => [a],
    Self::Values(a) => [a],
}

parts! { RuleAtom:
    Self::Class(a, b) => [a, b],
    Self::DataRange(a, b) => [a, b],
    Self::ObjectProperty(a, b, c) => [a, b, c],
    Self::DataProperty(a, b, c) => [a, b, c],
    Self::SameIndividual(a, b) | Self::DifferentIndividuals(a, b) => [a, b],
    Self::BuiltIn(_, a) => [a],
}

parts! { Path:
    Self::Role(a) => [a],
    Self::Test(a) => [a],
    Self::Sequence(a) | Self::Alternative(a) => [a],
    Self::ZeroOrMore(a) | Self::OneOrMore(a) | Self::ZeroOrOne(a) => [a],
}

parts! { DataRange:
    Self::Datatype(a) => [a],
    Self::IntersectionOf(a) | Self::UnionOf(a) => [a],
    Self::ComplementOf(a) => [a],
    Self::OneOf(a) => [a],
    Self::Restriction(a, b) => [a, b],
}

parts! { ClassExpression:
    Self::Class(a) => [a],
    Self::IntersectionOf(a) | Self::UnionOf(a) => [a],
    Self::ComplementOf(a) => [a],
    Self::OneOf(a) => [a],
    Self::HasValue(a, b) => [a, b],
    Self::HasSelf(a) => [a],
    Self::SomeValuesFrom(a, b)
    | Self::AllValuesFrom(a, b)
    | Self::MinCardinality(_, a, b)
    | Self::MaxCardinality(_, a, b)
    | Self::ExactCardinality(_, a, b) => [a, b],
    Self::DataHasValue(a, b) => [a, b],
    Self::DataSomeValuesFrom(a, b)
    | Self::DataAllValuesFrom(a, b)
    | Self::DataMinCardinality(_, a, b)
    | Self::DataMaxCardinality(_, a, b)
    | Self::DataExactCardinality(_, a, b) => [a, b],
}

parts! { Axiom:
    Self::SubClassOf(a, b) => [a, b],
    Self::EquivalentClasses(a) | Self::DisjointClasses(a) => [a],
    Self::DisjointUnion(a, b) => [a, b],
    Self::SubObjectPropertyOf(a, b) | Self::InverseObjectProperties(a, b) => [a, b],
    Self::SubPropertyChainOf(a, b) => [a, b],
    Self::EquivalentObjectProperties(a) | Self::DisjointObjectProperties(a) => [a],
    Self::ObjectPropertyDomain(a, b) | Self::ObjectPropertyRange(a, b) => [a, b],
    Self::FunctionalObjectProperty(a)
    | Self::InverseFunctionalObjectProperty(a)
    | Self::ReflexiveObjectProperty(a)
    | Self::IrreflexiveObjectProperty(a)
    | Self::SymmetricObjectProperty(a)
    | Self::AsymmetricObjectProperty(a)
    | Self::TransitiveObjectProperty(a) => [a],
    Self::RegularProperty(a, b) => [a, b],
    Self::SubDataPropertyOf(a, b) => [a, b],
    Self::EquivalentDataProperties(a) | Self::DisjointDataProperties(a) => [a],
    Self::DataPropertyDomain(a, b) => [a, b],
    Self::DataPropertyRange(a, b) => [a, b],
    Self::FunctionalDataProperty(a) => [a],
    Self::DatatypeDefinition(a, b) => [a, b],
    Self::HasKey(a, b, c) => [a, b, c],
    Self::SameIndividual(a) | Self::DifferentIndividuals(a) => [a],
    Self::ClassAssertion(a, b) => [a, b],
    Self::ObjectPropertyAssertion(a, b, c) | Self::NegativeObjectPropertyAssertion(a, b, c) => [a, b, c],
    Self::DataPropertyAssertion(a, b, c) | Self::NegativeDataPropertyAssertion(a, b, c) => [a, b, c],
    Self::Rule(a) => [a],
    Self::Population(a) => [a],
}
