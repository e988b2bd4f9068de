//! The theory's restrictions, found by what sets them off.

use crate::assertions::Assertions;
use crate::constraint::{LinearConstraint, LinearConstraints};
use finowl_datatypes::{Bans, DataSolver};
use finowl_model::limits::datatypes::FEW_CONSTRAINTS;
use finowl_model::ontology::{DataProperty, Id, Individual, Role};
use finowl_model::theory::{
    Atom, Cardinality, DataConstraint, DataRestriction, Lists, Lit, Theory, Universal,
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Restrictions under their trigger. Those on every element are under their role instead: there are
/// many (each domain, range and functional property), and few matter to any one element.
pub(crate) struct Triggered<T> {
    pub by_atom: Lists<T>,
    pub by_role: Lists<T>,
}

impl<T: Copy> Triggered<T> {
    fn new(items: impl Iterator<Item = (Atom, Role, T)> + Clone) -> Self {
        let (guarded, global) = (items.clone(), items);
        let guarded = guarded.filter(|item| item.0 != Atom::THING);
        let global = global.filter(|item| item.0 == Atom::THING);
        Self {
            by_atom: Lists::gather(guarded.map(|(atom, _, item)| (atom.index(), item))),
            by_role: Lists::gather(global.map(|(_, role, item)| (role.index(), item))),
        }
    }
}

pub(crate) struct Index {
    pub theory: Arc<Theory>,
    pub assertions: Assertions,
    pub universals: Triggered<Universal>,
    pub at_most: Triggered<Cardinality>,
    pub at_least: Lists<Cardinality>,
    /// By atom: the numbers of its sets in `Theory::disjoint_atoms`.
    pub disjoint_sets: Lists<u32>,
    pub disjoint_roles: Lists<Role>,
    pub loop_atoms: FxHashMap<Role, Atom>,
    /// By role: whether a star can tell that the edge to its parent has it.
    pub is_visible: Vec<bool>,
    pub data: DataSolver,
    pub data_by_atom: Lists<DataRestriction>,
    /// By data property: the at-most constraints that hold without any true atom.
    pub data_by_property: Vec<Bans>,
    /// By data property: whether there are many of those on it or above it.
    has_many_defaults: Vec<bool>,
    pub constraints: LinearConstraints,
}

impl Index {
    pub fn new(theory: Arc<Theory>, constraints: &[LinearConstraint]) -> Self {
        let disjoint_roles = theory.disjoint_roles.iter().flat_map(|&(r, s)| {
            [(r, s), (s, r), (r.inverse(), s.inverse()), (s.inverse(), r.inverse())]
        });
        let mut is_visible = vec![false; theory.super_roles.len()];
        let counted = theory.at_least.iter().chain(&theory.at_most).map(|counted| counted.role);
        let weighed = constraints
            .iter()
            .flat_map(LinearConstraint::roles)
            .flat_map(|role| [role, role.inverse()]);
        (theory.universals.iter().map(|universal| universal.role))
            .chain(counted.chain(weighed).chain(disjoint_roles.clone().map(|pair| pair.0)))
            .for_each(|role| is_visible[role.index()] = true);

        let by_default = |restriction: &DataRestriction| match restriction.constraint {
            DataConstraint::AtMost(_, property, _)
                if restriction.trigger == Lit::TRUE || !restriction.trigger.is_positive() =>
            {
                Some(property)
            }
            _ => None::<DataProperty>,
        };
        let data = theory.data_restrictions.iter().filter(|data| data.trigger != Lit::FALSE);
        let at_most = theory.at_most.iter().filter(|at_most| at_most.filler != Lit::FALSE);
        let sets = (0u32..).zip(&theory.disjoint_atoms);

        let data_by_property =
            Lists::gather(data.clone().filter_map(|data| Some((by_default(data)?.index(), *data))));
        let has_many_defaults = theory.super_data_properties.iter().map(|above| {
            above.iter().map(|p| data_by_property.get(p.index()).len()).sum::<usize>()
                > FEW_CONSTRAINTS
        });
        Self {
            has_many_defaults: has_many_defaults.collect(),
            assertions: Assertions::new(&theory),
            universals: Triggered::new(theory.universals.iter().map(|u| (u.trigger, u.role, *u))),
            at_most: Triggered::new(
                at_most.map(|at_most| (at_most.trigger, at_most.role, *at_most)),
            ),
            at_least: Lists::gather(
                theory.at_least.iter().map(|need| (need.trigger.index(), *need)),
            ),
            disjoint_sets: Lists::gather(
                sets.flat_map(|(set, atoms)| atoms.iter().map(move |atom| (atom.index(), set))),
            ),
            disjoint_roles: Lists::gather(disjoint_roles.map(|(r, s)| (r.index(), s))),
            loop_atoms: theory.loop_atoms().collect(),
            is_visible,
            data: DataSolver::new(&theory),
            data_by_atom: Lists::gather(
                (data.clone().filter(|data| by_default(data).is_none()))
                    .map(|data| (data.trigger.atom().index(), *data)),
            ),
            data_by_property: (0..theory.super_data_properties.len().max(data_by_property.keys()))
                .map(|p| Bans::new(Id::from_index(p), data_by_property.get(p).to_vec()))
                .collect(),
            constraints: LinearConstraints::new(constraints),
            theory,
        }
    }

    #[inline]
    pub fn super_roles(&self, role: Role) -> &[Role] {
        &self.theory.super_roles[role.index()]
    }

    /// The individual of a nominal atom.
    #[inline]
    pub fn nominal(&self, atom: Atom) -> Option<Individual> {
        self.theory.individual(atom).map(|own| self.assertions.canonical(own))
    }

    /// Whether the atom asks for a value of a property that many ranges look at.
    #[inline]
    pub fn asks_for_ranged_value(&self, atom: Atom) -> bool {
        self.data_by_atom.get(atom.index()).iter().any(|data| {
            matches!(data.constraint, DataConstraint::AtLeast(_, p, _) if self.has_many_defaults[p.index()])
        })
    }

    /// The at-most restrictions that these atoms trigger.
    pub fn at_mosts(&self, atoms: &[Atom]) -> Vec<Cardinality> {
        atoms.iter().flat_map(|atom| self.at_most.by_atom.get(atom.index())).copied().collect()
    }

    /// The at-most restrictions, among `at_mosts` and the global ones, that look at an edge.
    pub fn at_mosts_on<'s>(
        &'s self,
        at_mosts: &'s [Cardinality],
        roles: &'s [Role],
    ) -> impl Iterator<Item = Cardinality> + 's {
        let global = roles.iter().flat_map(|role| self.at_most.by_role.get(role.index()));
        at_mosts.iter().filter(|at_most| roles.contains(&at_most.role)).chain(global).copied()
    }

    /// What each existential implies by the domains of its role. Each would otherwise be found
    /// through a failed star.
    pub fn domain_clauses(&self) -> impl Iterator<Item = [Lit; 2]> {
        self.theory.at_least.iter().flat_map(move |need| {
            let inverses = self.super_roles(need.role).iter().map(|role| role.inverse());
            let domains = inverses.flat_map(|role| self.universals.by_role.get(role.index()));
            domains.map(|domain| [need.trigger.negative(), domain.filler])
        })
    }
}
