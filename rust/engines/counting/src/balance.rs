//! The balance system: how many elements of each type, and how many edges of each sort.
//!
//! For each class and each of its bounds, the edges that the bound counts are at least (or at most)
//! its count times the population of the class. An edge is one variable for both its ends, which is
//! the balance. The system is homogeneous, so any solution scales up to whole numbers, and to as many
//! elements as it takes to keep all edges apart.

use crate::families::{FamilyId, Roles, reversed};
use crate::pool::{ClassId, EdgeId, Status, TypeId, TypePool};
use finowl_linear::{Rational, Refutation, System};
use finowl_model::collections::sorted;
use finowl_model::limits::counting::{EDGES_AT_ONCE, FEW_CLASSES};
use rustc_hash::FxHashMap;

pub(crate) struct Balance {
    pub system: System,
    pub types: FxHashMap<TypeId, usize>,
    pub edges: FxHashMap<EdgeId, usize>,
    /// For each row, its class and the number of the bound there.
    pub bounds: Vec<(ClassId, usize)>,
}

/// The size of each type and of each sort of edge.
pub(crate) struct Sizes {
    pub types: Vec<Rational>,
    pub edges: Vec<Rational>,
}

impl Sizes {
    pub fn of_class(&self, pool: &TypePool, class: ClassId) -> Rational {
        pool.classes[class].members.iter().fold(Rational::ZERO, |sum, &ty| &sum + &self.types[ty])
    }
}

impl TypePool {
    pub fn families(&self) -> Vec<FamilyId> {
        let mut all: Vec<FamilyId> = self.parts.keys().copied().collect();
        all.sort_unstable();
        all
    }

    pub fn add_edges_in_small_families(&mut self) {
        for family in self.families() {
            let classes = self.parts[&family].classes.clone();
            for &class in if classes.len() <= FEW_CLASSES { &classes[..] } else { &[] } {
                self.add_edges_from(class, usize::MAX, |_, _, _| Rational::ONE);
            }
        }
    }
}

impl Balance {
    pub fn new(pool: &TypePool, scope: &[FamilyId]) -> Self {
        let (system, types, edges, bounds) = Default::default();
        let mut balance = Self { system, types, edges, bounds };
        for part in scope.iter().filter_map(|family| pool.parts.get(family)) {
            balance.edges.extend(part.edges.iter().map(|&edge| (edge, balance.system.variable(0))));
            part.classes.iter().for_each(|&class| balance.add_class(pool, class));
        }
        balance
    }

    /// A wanted individual makes each of its edges occur, and keeps slack each bound that it leaves
    /// slack. Then it can be one of the elements, however its class's totals are shared out.
    fn add_class(&mut self, pool: &TypePool, id: ClassId) {
        let class = &pool.classes[id];
        let members = class.members.iter().map(|&ty| {
            let lower = i64::from(pool.types[ty].status == Status::Wanted);
            *self.types.entry(ty).or_insert_with(|| self.system.variable(lower))
        });
        let members: Vec<usize> = members.collect();
        for (end, _) in class.wanted.iter().flatten() {
            self.system.lower[self.edges[&end.edge]] = 1;
        }
        for (at, bound) in class.bounds.iter().enumerate() {
            let sign = bound.restriction.sign();
            let ends = class.ends.iter().filter(|&&end| pool.counts(bound, end));
            let terms = (ends.map(|end| (self.edges[&end.edge], sign)))
                .chain(members.iter().map(|&member| (member, -sign * bound.count)));
            let is_slack = class.wanted.iter().any(|degrees| {
                let counted = degrees.iter().filter(|(end, _)| pool.counts(bound, *end));
                counted.map(|degree| degree.1).sum::<i64>() != bound.count
            });
            self.system.at_least(terms.collect(), i64::from(is_slack));
            self.bounds.push((id, at));
        }
    }

    /// Whether each variable is a spare type or an edge to a class of spare types.
    pub fn spare_variables(&self, pool: &TypePool) -> Vec<bool> {
        let is_spare = |ty: &TypeId| pool.types[*ty].status == Status::Spare;
        let mut spare = vec![false; self.system.lower.len()];
        self.types.iter().for_each(|(ty, &variable)| spare[variable] = is_spare(ty));
        for (&edge, &variable) in &self.edges {
            let mut classes = pool.edges[edge].classes.iter();
            spare[variable] =
                classes.any(|&class| pool.classes[class].members.iter().all(is_spare));
        }
        spare
    }

    pub fn sizes(&self, pool: &TypePool, values: &[Rational]) -> Sizes {
        let size = |variable: Option<&usize>, or: bool| {
            variable.map_or(i64::from(or).into(), |&variable| values[variable].clone())
        };
        let types = pool.types.iter().enumerate();
        Sizes {
            types: types
                .map(|(id, k)| size(self.types.get(&id), k.status == Status::Wanted))
                .collect(),
            edges: (0..pool.edges.len()).map(|id| size(self.edges.get(&id), false)).collect(),
        }
    }

    /// The families whose rows a refutation uses.
    pub fn scope_of(&self, pool: &TypePool, refutation: &Refutation) -> Vec<FamilyId> {
        let classes = refutation.iter().map(|(row, _)| self.bounds[*row].0);
        sorted(classes.map(|class| pool.classes[class].family))
    }

    /// Adds the edges between known classes that would undo a refutation. Returns whether there are any.
    pub fn add_helpful_edges(&self, pool: &mut TypePool, refutation: &Refutation) -> bool {
        let mut weights: FxHashMap<ClassId, Vec<(usize, &Rational)>> = FxHashMap::default();
        for (row, weight) in refutation {
            weights.entry(self.bounds[*row].0).or_default().push((self.bounds[*row].1, weight));
        }
        let gain = |pool: &TypePool, near: ClassId, roles: &[_], far: ClassId| {
            weights.get(&near).into_iter().flatten().fold(Rational::ZERO, |sum, (at, weight)| {
                let restriction = pool.classes[near].bounds[*at].restriction;
                let sign = restriction.sign()
                    * i64::from(restriction.sees(roles, &pool.classes[far].atoms));
                &sum + &(*weight * &sign.into())
            })
        };
        let before = pool.edges.len();
        for &near in weights.keys() {
            pool.add_edges_from(near, EDGES_AT_ONCE, |pool, roles, far| {
                let back = if weights.contains_key(&far) { reversed(roles) } else { Roles::new() };
                &gain(pool, near, roles, far) + &gain(pool, far, &back, near)
            });
        }
        pool.edges.len() > before
    }
}

impl TypePool {
    /// Wants the spare types that a solution has, or sends an edge to. Returns whether there are any.
    pub fn want_used_spares(&mut self, sizes: &Sizes) -> bool {
        let is_spare = |pool: &Self, ty: TypeId| pool.types[ty].status == Status::Spare;
        let used =
            (0..sizes.types.len()).filter(|&k| sizes.types[k].is_positive() && is_spare(self, k));
        let used: Vec<TypeId> = used.collect();
        let mut is_any_new = !used.is_empty();
        used.into_iter().for_each(|ty| self.want(ty));
        for edge in (0..sizes.edges.len()).filter(|&edge| sizes.edges[edge].is_positive()) {
            for class in self.edges[edge].classes {
                let members = &self.classes[class].members;
                if members.iter().all(|&ty| is_spare(self, ty)) {
                    self.want(members[0]);
                    is_any_new = true;
                }
            }
        }
        is_any_new
    }
}
