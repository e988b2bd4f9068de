//! The normal form that the engines read: clauses over atoms, and restrictions that atoms trigger.
//!
//! A model of a [`Theory`] gives each element a set of atoms and each pair of elements a set of
//! roles. Chains and transitivity are already compiled into [`Universal`]s, so closing the roles of
//! such a model gives a model of the ontology over the same domain. Engines look for models in which
//! few atoms are true: an atom that nothing forces costs nothing.

mod least;
mod lists;
mod literal;

pub use least::least_part;
pub use lists::Lists;
pub use literal::{Atom, Lit, has};

use crate::ontology::{
    Class, DataProperty, DataRange, Datatype, Individual, Literal, ObjectProperty, Role, Vocabulary,
};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// A disjunction that holds at every element. It has no repeated atom and no [`Atom::THING`].
pub type Clause = SmallVec<[Lit; 4]>;

/// What an atom stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// Class number `n` of the vocabulary is atom number `n`.
    Class(Class),
    /// True at this individual and nowhere else. An individual has at most one such atom.
    Nominal(Individual),
    /// True exactly at the elements that have the role to themselves. The role is not an inverse,
    /// and has at most one such atom.
    SelfLoop(Role),
    /// Only the clauses and restrictions give it meaning.
    Fresh,
}

/// `trigger ⊑ ∀role.filler`. `∃r.A ⊑ B` is written `A ⊑ ∀r⁻.B`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Universal {
    pub trigger: Atom,
    pub role: Role,
    pub filler: Lit,
}

/// `trigger ⊑ ≥count role.filler` or `trigger ⊑ ≤count role.filler`, with `count ≥ 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cardinality {
    pub trigger: Atom,
    pub count: u32,
    pub role: Role,
    pub filler: Lit,
}

/// An index into [`Theory::ranges`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Range(pub u32);

/// A condition on the data values of one element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum DataConstraint {
    Value(DataProperty, Literal),
    AtLeast(u32, DataProperty, Range),
    /// The count may be 0, which is how `∀p.D` is written: no value in the complement of `D`.
    AtMost(u32, DataProperty, Range),
}

/// `trigger ⊑ constraint`. Only an at-most constraint may have a negative trigger, which is how
/// `∃p.D ⊑ A` is written without a disjunction at every element: `¬A ⊑ ≤0 p.D`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DataRestriction {
    pub trigger: Lit,
    pub constraint: DataConstraint,
}

/// A statement about individuals, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fact {
    Member(Individual, Lit),
    /// An edge of the theory's model, before roles are closed under chains.
    Edge(Individual, Role, Individual),
    NoEdge(Individual, Role, Individual),
    Same(Individual, Individual),
    Different(Individual, Individual),
}

/// What becomes of data constraints that are met under some readings of the unknown datatypes only.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum DataReading {
    /// They are undecided.
    #[default]
    Open,
    /// One reading decides, in which each of these values is, or is not, in its datatype. Its models
    /// are models, but what it refutes is not refuted.
    Chosen(Vec<(Datatype, Literal, bool)>),
    /// They count as met, so only refutations mean anything. Those hold in all readings that agree
    /// with the list.
    Hopeful(Vec<(Datatype, Literal, bool)>),
}

#[derive(Clone, Debug, Default)]
pub struct Theory {
    /// The ontology's names, and fresh properties and individuals. It numbers roles and individuals.
    pub vocabulary: Vocabulary,
    /// Indexed by atom. The atom of `owl:Nothing` occurs nowhere: [`Lit::FALSE`] stands for it.
    pub atoms: Vec<Meaning>,

    pub clauses: Vec<Clause>,
    /// Sets of atoms of which at most one holds at an element: wide disjointness, without its pairs.
    pub disjoint_atoms: Vec<Vec<Atom>>,
    pub universals: Vec<Universal>,
    pub at_least: Vec<Cardinality>,
    pub at_most: Vec<Cardinality>,

    /// Indexed by role: the sorted roles that include it, itself among them. The top and bottom
    /// properties are compiled away, and to the engines they are roles like any other.
    pub super_roles: Vec<Vec<Role>>,
    /// No pair of elements (or element with itself) has both roles. It covers their inverses too.
    pub disjoint_roles: Vec<(Role, Role)>,

    pub data_restrictions: Vec<DataRestriction>,
    pub ranges: Vec<DataRange>,
    pub datatype_definitions: Vec<(Datatype, DataRange)>,
    pub data_reading: DataReading,
    /// Indexed by data property: the sorted properties that include it, itself among them.
    pub super_data_properties: Vec<Vec<DataProperty>>,
    pub disjoint_data_properties: Vec<(DataProperty, DataProperty)>,

    pub members: Vec<(Individual, Lit)>,
    pub edges: Vec<(Individual, Role, Individual)>,
    pub values: Vec<(Individual, DataProperty, Literal)>,
    pub same: Vec<(Individual, Individual)>,
    /// Sets of pairwise different individuals. Unique names are one such set.
    pub different: Vec<Vec<Individual>>,
}

impl Theory {
    pub fn add_atom(&mut self, meaning: Meaning) -> Atom {
        self.atoms.push(meaning);
        Atom(self.atoms.len() as u32 - 1)
    }

    /// Keeps the order of the positive literals, and puts the negative ones before them.
    pub fn add_clause(&mut self, mut clause: Clause) {
        clause.retain(|literal| *literal != Lit::FALSE);
        let mut sorted = clause.clone();
        sorted.sort_unstable();
        if sorted.first() == Some(&Lit::TRUE) || sorted.windows(2).any(|pair| pair[0] == !pair[1]) {
            return;
        }
        if sorted.windows(2).any(|pair| pair[0] == pair[1]) {
            let mut seen = std::collections::BTreeSet::new();
            clause.retain(|literal| seen.insert(*literal));
        }
        clause.sort_by_key(|literal| literal.is_positive());
        self.clauses.push(clause);
    }

    /// [`Self::add_clause`] for these literals.
    pub fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.add_clause(literals.into_iter().collect());
    }

    /// The individual of a nominal.
    pub fn individual(&self, atom: Atom) -> Option<Individual> {
        if let Meaning::Nominal(own) = self.atoms[atom.0 as usize] { Some(own) } else { None }
    }

    pub fn nominal_atoms(&self) -> impl Iterator<Item = (Individual, Atom)> + Clone {
        (0..self.atoms.len() as u32)
            .map(Atom)
            .filter_map(|atom| Some((self.individual(atom)?, atom)))
    }

    pub fn loop_atoms(&self) -> impl Iterator<Item = (Role, Atom)> + Clone {
        self.atoms.iter().zip(0..).filter_map(|(meaning, atom)| match *meaning {
            Meaning::SelfLoop(role) => Some((role, Atom(atom))),
            _ => None,
        })
    }

    pub fn nominals(&self) -> impl Iterator<Item = Atom> {
        self.nominal_atoms().map(|(_, atom)| atom)
    }

    pub fn has_nominals(&self) -> bool {
        self.nominals().next().is_some()
    }

    /// The properties whose edges an at-most restriction counts, or a disjointness sets against others.
    pub fn watched_properties(&self) -> FxHashSet<ObjectProperty> {
        let disjoint = self.disjoint_roles.iter().flat_map(|&(first, second)| [first, second]);
        let counted = self.at_most.iter().map(|at_most| at_most.role);
        counted.chain(disjoint).map(Role::property).collect()
    }

    /// Whether every `sub` edge is a `sup` edge.
    #[inline]
    pub fn is_sub_role(&self, sub: Role, sup: Role) -> bool {
        self.super_roles[sub.0 as usize].binary_search(&sup).is_ok()
    }
}
