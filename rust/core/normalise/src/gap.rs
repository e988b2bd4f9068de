//! The parts of an ontology that a theory holds only in a weaker form.

use crate::Eventuality;
use finowl_model::ontology::{Individual, ObjectProperty, Role, Vocabulary};
use finowl_model::theory::{Atom, Cardinality, Lit};

/// The theory holds consequences of this axiom, but a model of the theory may break it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Gap {
    /// None for a class expression that was compiled on its own.
    pub axiom: Option<usize>,
    pub reason: Reason,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    /// The construct sees single edges of the role, and not the paths that imply it. `cause` is the
    /// chain, transitivity or path axiom behind those; None stands for `owl:topObjectProperty`.
    NonSimple { role: Role, construct: Use, cause: Option<usize> },
    /// No automaton was found for all the paths that imply the role.
    Irregular(Role),
    /// A model may put off for ever the end of a path of this regular property.
    Eventuality(ObjectProperty),
    /// The regular property also holds for another reason than its path.
    Overdefined(ObjectProperty),
    /// The edges that elements demand may close a cycle of this strict order.
    Order(ObjectProperty),
    /// `owl:topDataProperty` is treated as any other property.
    TopDataProperty,
    /// "More than 2³² − 1" is held as "at least 2³² − 1".
    CountTooLarge,
    /// What a closed name holds of is not known, for this reason.
    OpenExtent(String),
    /// A large closed property is held only for the models in which its subjects are distinct.
    MergedNames,
}

/// The constructs that OWL 2 DL allows on simple roles only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Use {
    Cardinality,
    HasSelf,
    Irreflexive,
    Asymmetric,
    Disjoint,
}

/// A construct under `trigger` that sees only single edges of a non-simple role, and so misses the
/// longer paths that end in `filler`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NonSimpleUse {
    pub trigger: Atom,
    pub role: Role,
    pub filler: Lit,
    /// The most that it allows, if it is an at-most restriction.
    pub count: Option<u32>,
}

/// The places in the theory behind the gaps.
#[derive(Clone, Debug, Default)]
pub(crate) struct LooseEnds {
    pub non_simple_uses: Vec<NonSimpleUse>,
    pub eventualities: Vec<Eventuality>,
    /// At-least restrictions, for two or more, on regular properties.
    pub several_paths: Vec<Cardinality>,
    pub merged: Vec<Excuse>,
}

/// An atom that excuses a pair of a closed property from being in the row of its first end.
#[derive(Clone, Debug)]
pub(crate) struct Excuse {
    pub atom: Atom,
    /// The extent of an object property, from the second end: the role, that end and the first.
    pub back: Vec<(Role, Individual, Individual)>,
}

impl Reason {
    /// Whether a stronger theory can be rid of the gap.
    pub fn can_be_closed(&self) -> bool {
        matches!(
            self,
            Self::NonSimple { .. } | Self::Eventuality(_) | Self::Order(_) | Self::MergedNames
        )
    }

    /// The reason in words, for the user.
    pub fn describe(&self, vocabulary: &Vocabulary) -> String {
        let name = |property| vocabulary.object_properties.name(property);
        match *self {
            Self::NonSimple { role, construct, .. } => {
                let construct = match construct {
                    Use::Cardinality => "a cardinality restriction",
                    Use::HasSelf => "a self restriction",
                    Use::Irreflexive => "irreflexivity",
                    Use::Asymmetric => "asymmetry",
                    Use::Disjoint => "disjointness",
                };
                let name = name(role.property());
                format!("{construct} on the non-simple property <{name}> is outside OWL 2 DL")
            }
            Self::Irregular(role) => format!(
                "the property chains below <{}> are not regular, or their automaton is too large",
                name(role.property())
            ),
            Self::Eventuality(property) => format!(
                "beyond ALCOIF it is not always decided whether a path of the regular property <{}> \
                 comes to an end",
                name(property)
            ),
            Self::Overdefined(property) => format!(
                "the regular property <{}> is also implied by something other than its path",
                name(property)
            ),
            Self::Order(property) => format!(
                "nothing checks that the edges demanded of the strict order <{}>, or of a property \
                 below it, close no cycle",
                name(property)
            ),
            Self::OpenExtent(ref why) => format!("the extent of a closed name is not known: {why}"),
            Self::MergedNames => {
                "with a closed property this large, the models in which two of its \
                 individuals are one element are not all tried; unique names rule them out"
                    .to_owned()
            }
            Self::CountTooLarge => "a cardinality is too large to be negated".to_owned(),
            Self::TopDataProperty => {
                "a restriction on owl:topDataProperty is outside OWL 2 DL".to_owned()
            }
        }
    }
}
