//! Property expressions, class expressions and data ranges.

use super::ids;
use crate::ontology::{Class, DataProperty, Datatype, Id, Individual, Literal, ObjectProperty};

ids! {
    /// An object property or its inverse. Property `p` has the numbers `2p` and `2p + 1`.
    Role
}

impl Role {
    #[must_use]
    #[inline]
    pub fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    #[inline]
    pub fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn property(self) -> ObjectProperty {
        ObjectProperty(self.0 >> 1)
    }
}

impl From<ObjectProperty> for Role {
    #[inline]
    fn from(property: ObjectProperty) -> Self {
        Self(property.0 << 1)
    }
}

/// An unqualified cardinality has `owl:Thing` or `rdfs:Literal` as its filler.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ClassExpression {
    Class(Class),
    IntersectionOf(Vec<Self>),
    UnionOf(Vec<Self>),
    ComplementOf(Box<Self>),
    OneOf(Vec<Individual>),
    SomeValuesFrom(Role, Box<Self>),
    AllValuesFrom(Role, Box<Self>),
    HasValue(Role, Individual),
    HasSelf(Role),
    MinCardinality(u32, Role, Box<Self>),
    MaxCardinality(u32, Role, Box<Self>),
    ExactCardinality(u32, Role, Box<Self>),
    DataSomeValuesFrom(DataProperty, Box<DataRange>),
    DataAllValuesFrom(DataProperty, Box<DataRange>),
    DataHasValue(DataProperty, Literal),
    DataMinCardinality(u32, DataProperty, Box<DataRange>),
    DataMaxCardinality(u32, DataProperty, Box<DataRange>),
    DataExactCardinality(u32, DataProperty, Box<DataRange>),
}

impl ClassExpression {
    pub const THING: Self = Self::Class(Class::THING);
    pub const NOTHING: Self = Self::Class(Class::NOTHING);

    pub fn some(role: Role, filler: impl Into<Self>) -> Self {
        Self::SomeValuesFrom(role, Box::new(filler.into()))
    }

    pub fn all(role: Role, filler: impl Into<Self>) -> Self {
        Self::AllValuesFrom(role, Box::new(filler.into()))
    }
}

impl From<Class> for ClassExpression {
    fn from(class: Class) -> Self {
        Self::Class(class)
    }
}

impl std::ops::Not for ClassExpression {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::ComplementOf(inner) => *inner,
            other => Self::ComplementOf(Box::new(other)),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum DataRange {
    Datatype(Datatype),
    IntersectionOf(Vec<Self>),
    UnionOf(Vec<Self>),
    ComplementOf(Box<Self>),
    OneOf(Vec<Literal>),
    Restriction(Datatype, Vec<(Facet, Literal)>),
}

impl DataRange {
    pub const LITERAL: Self = Self::Datatype(Datatype::LITERAL);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Facet {
    Length,
    MinLength,
    MaxLength,
    Pattern,
    MinInclusive,
    MinExclusive,
    MaxInclusive,
    MaxExclusive,
    TotalDigits,
    FractionDigits,
    LangRange,
}
