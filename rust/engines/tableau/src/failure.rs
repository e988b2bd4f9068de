//! What a search takes for granted, and which of it a refutation needed.

use finowl_model::collections::sorted;
use finowl_model::ontology::{Individual, Role};
use finowl_model::theory::{Atom, Lit};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Premise {
    Own(Lit),
    Parent(Lit),
    /// The edge from a star to its parent has this role.
    Role(Role),
    Absent(Role),
    /// A star is not the individual with this nominal.
    NotNominal(Atom),
    /// A star is not its own parent.
    NotLoop,
    /// An individual that this search cannot change has the literal.
    World(Individual, Lit),
    /// Anything else that stays as it is for the sake of such an individual.
    Outside(Individual),
    /// An at-most restriction of a nominal counts no star. The number is that of `World::at_mosts`.
    Unnamed(u32),
}

impl Premise {
    pub fn is_about_world(self) -> bool {
        !matches!(self, Self::Own(_) | Self::Parent(_) | Self::Role(_) | Self::Absent(_))
    }
}

/// Premises of a star that no element of any model meets together.
#[derive(Clone, Debug, Default)]
pub(crate) struct Failure {
    pub own: Vec<Lit>,
    pub parent: Vec<Lit>,
    pub roles: Vec<Role>,
    pub absent: Vec<Role>,
    pub nominals: Vec<Atom>,
    pub not_loop: bool,
    pub world: Vec<(Individual, Lit)>,
    pub unnamed: Vec<u32>,
}

impl Failure {
    pub fn new(premises: Vec<Premise>) -> Self {
        let mut failure = Self::default();
        for premise in premises {
            match premise {
                Premise::Own(lit) => failure.own.push(lit),
                Premise::Parent(lit) => failure.parent.push(lit),
                Premise::Role(role) => failure.roles.push(role),
                Premise::Absent(role) => failure.absent.push(role),
                Premise::NotNominal(atom) => failure.nominals.push(atom),
                Premise::NotLoop => failure.not_loop = true,
                Premise::World(individual, lit) => failure.world.push((individual, lit)),
                Premise::Unnamed(at_most) => failure.unnamed.push(at_most),
                Premise::Outside(_) => unreachable!("only regions have an outside"),
            }
        }
        Self { unnamed: sorted(failure.unnamed), ..failure }
    }

    /// The failure as a clause that holds at every element, if it speaks of the star alone.
    pub fn as_clause(&self) -> Option<Vec<Lit>> {
        let alone = self.parent.is_empty() && self.roles.is_empty() && self.absent.is_empty();
        (alone && !self.not_loop && self.world.is_empty() && self.unnamed.is_empty()).then(|| {
            let nominals = self.nominals.iter().map(|atom| atom.positive());
            self.own.iter().map(|&lit| !lit).chain(nominals).collect()
        })
    }
}
