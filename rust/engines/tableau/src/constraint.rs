//! Linear constraints on an element or an edge. The counting engine states its lemmas in them, and
//! asks for an element or edge that breaks a conjectured one.

use crate::check::Report;
use crate::graph::{Graph, NodeId, NodeKind};
use crate::search::Prop;
use crate::successors::Neighbour;
use finowl_linear::BigInt;
use finowl_model::collections::sorted;
use finowl_model::ontology::{Id, Role};
use finowl_model::theory::{Atom, Lists, Lit};

/// A statement about a pair of elements. In a linear constraint about one element, that element is both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Feature {
    Near(Lit),
    Far(Lit),
    /// Whether the role leads from the near element to the far one.
    Role(Role, bool),
}

impl std::ops::Not for Feature {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Near(lit) => Self::Near(!lit),
            Self::Far(lit) => Self::Far(!lit),
            Self::Role(role, present) => Self::Role(role, !present),
        }
    }
}

/// A weight that counts where `all` hold, but not where all of a non-empty `unless` hold too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub weight: BigInt,
    pub all: Vec<Feature>,
    pub unless: Vec<Feature>,
}

impl Term {
    pub fn counts(&self, holds: impl Fn(Feature) -> bool) -> bool {
        let all = |features: &[Feature]| features.iter().all(|&feature| holds(feature));
        all(&self.all) && (self.unless.is_empty() || !all(&self.unless))
    }

    fn is_negative(&self) -> bool {
        self.weight < BigInt::ZERO
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Elements,
    Edges,
    /// Edges between two different elements.
    EdgesButLoops,
}

/// The terms add up to `least` or more.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinearConstraint {
    pub scope: Scope,
    pub terms: Vec<Term>,
    pub least: BigInt,
}

impl LinearConstraint {
    fn features(&self) -> impl Iterator<Item = Feature> {
        self.terms.iter().flat_map(|term| term.all.iter().chain(&term.unless)).copied()
    }

    pub(crate) fn roles(&self) -> impl Iterator<Item = Role> {
        self.features().filter_map(|feature| match feature {
            Feature::Role(role, _) => Some(role),
            _ => None,
        })
    }
}

/// The constraints that hold everywhere. Each has `least` = 0, so only a negative term can break it,
/// and is found by an atom or role that such a term needs. One on edges reads alike from both ends.
pub(crate) struct LinearConstraints {
    all: Vec<LinearConstraint>,
    by_atom: Lists<u32>,
    by_role: Lists<u32>,
}

impl LinearConstraints {
    pub fn new(constraints: &[LinearConstraint]) -> Self {
        debug_assert!(constraints.iter().all(|constraint| constraint.least == BigInt::ZERO));
        let numbered = |on_edges: bool| {
            (0u32..)
                .zip(constraints)
                .filter(move |constraint| (constraint.1.scope != Scope::Elements) == on_edges)
        };
        let by_atom = numbered(false).flat_map(|(id, constraint)| {
            constraint.terms.iter().filter(|term| term.is_negative()).map(move |term| {
                let needed = term.all.iter().find_map(|feature| match feature {
                    Feature::Near(lit) if lit.is_positive() && *lit != Lit::TRUE => {
                        Some(lit.atom())
                    }
                    _ => None,
                });
                (needed.unwrap_or(Atom::THING).index(), id)
            })
        });
        let by_role = numbered(true)
            .flat_map(|(id, constraint)| constraint.roles().map(move |r| (r.index(), id)));
        Self {
            all: constraints.to_vec(),
            by_atom: Lists::gather(by_atom),
            by_role: Lists::gather(by_role),
        }
    }

    fn among<'s>(
        &'s self,
        ids: impl Iterator<Item = &'s u32>,
    ) -> impl Iterator<Item = &'s LinearConstraint> {
        sorted(ids.copied()).into_iter().map(|id| &self.all[id as usize])
    }
}

impl Graph<'_> {
    pub fn check_constraints(
        &mut self,
        node: NodeId,
        neighbours: &[Neighbour],
        report: &mut Report,
    ) {
        let constraints = &self.index.constraints;
        if constraints.all.is_empty() {
            return;
        }
        let atoms = self.node(node).atoms.clone();
        for constraint in constraints.among(
            atoms.iter().chain([&Atom::THING]).flat_map(|a| constraints.by_atom.get(a.index())),
        ) {
            report.clauses.extend(self.breach(constraint, [node, node]));
        }
        for neighbour in neighbours {
            let both_ways = neighbour.roles.iter().flat_map(|&role| [role, role.inverse()]);
            for constraint in
                constraints.among(both_ways.flat_map(|role| constraints.by_role.get(role.index())))
            {
                let spares_loops = constraint.scope == Scope::EdgesButLoops;
                if spares_loops && neighbour.node == node {
                    continue;
                }
                let breach = self.breach(constraint, [node, neighbour.node]);
                let same =
                    (spares_loops && breach.is_some()).then(|| self.same(node, neighbour.node));
                report
                    .clauses
                    .extend(breach.map(|clause| clause.into_iter().chain(same).collect()));
                if matches!(self.node(neighbour.node).kind, NodeKind::Parent) {
                    report.relied.extend(constraint.features().filter_map(
                        |feature| match feature {
                            Feature::Far(lit) if self.holds(neighbour.node, lit) => Some(lit),
                            Feature::Far(lit) => Some(!lit),
                            _ => None,
                        },
                    ));
                }
            }
        }
    }

    pub fn feature(&mut self, feature: Feature, [near, far]: [NodeId; 2]) -> Prop {
        match feature {
            Feature::Near(lit) => self.lit(near, lit),
            Feature::Far(lit) => self.lit(far, lit),
            Feature::Role(role, present) => self.role(near, role, far).signed(present),
        }
    }

    fn has_feature(&self, feature: Feature, [near, far]: [NodeId; 2]) -> bool {
        match feature {
            Feature::Near(lit) => self.holds(near, lit),
            Feature::Far(lit) => self.holds(far, lit),
            Feature::Role(role, present) => self.has_role(near, role, far) == present,
        }
    }

    /// If the pair breaks it, the ways to raise its sum, less those too small to matter together.
    pub fn breach(
        &mut self,
        constraint: &LinearConstraint,
        pair: [NodeId; 2],
    ) -> Option<Vec<Prop>> {
        let counts = |term: &Term| term.counts(|feature| self.has_feature(feature, pair));
        let sum: BigInt =
            constraint.terms.iter().filter(|term| counts(term)).map(|t| &t.weight).sum();
        let mut shortfall = &constraint.least - sum;
        if shortfall <= BigInt::ZERO {
            return None;
        }
        let mut gains: Vec<&Term> =
            constraint.terms.iter().filter(|t| counts(t) == t.is_negative()).collect();
        gains.sort_by_key(|term| (term.is_negative(), term.weight.magnitude()));
        let mut clause = Vec::new();
        for term in gains {
            let gain = BigInt::from(term.weight.magnitude().clone());
            if gain < shortfall {
                shortfall -= gain;
                continue;
            }
            let mut props = |features: &[Feature]| -> Vec<Prop> {
                features.iter().map(|&feature| self.feature(feature, pair)).collect()
            };
            let (all, unless) = (props(&term.all), props(&term.unless));
            if term.is_negative() {
                clause.extend(all.into_iter().map(|prop| !prop));
                clause.extend((!unless.is_empty()).then(|| self.all_of(unless)));
            } else if all.iter().all(|&prop| self.search.holds(prop)) {
                clause.extend(unless.into_iter().map(|prop| !prop));
            } else {
                clause.push(self.all_of(all));
            }
        }
        Some(clause)
    }
}
