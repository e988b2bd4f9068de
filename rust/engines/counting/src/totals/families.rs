//! Sorts the roles into families whose edges can be laid without regard to each other.
//!
//! Two roles are in one family if an at-most restriction or a disjointness sees both. A family and
//! its inverses are one graph, which is directed unless the two overlap.

use finowl_model::ontology::{Id, Partition, Role};
use finowl_model::theory::{Atom, Cardinality, Lit, Meaning, Theory, Universal};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy)]
pub(super) struct Restriction {
    pub cardinality: Cardinality,
    pub is_at_most: bool,
    /// Whether it counts edges at their start, rather than at their end.
    pub is_forward: bool,
    /// True where an element has the role to itself.
    pub own_loop: Lit,
}

#[derive(Default)]
pub(super) struct RoleFamily {
    pub is_directed: bool,
    /// Whether anything counts or excludes its edges. If not, witnesses only have to exist.
    pub is_counted: bool,
    pub restrictions: Vec<Restriction>,
    /// Those that can apply to its edges, at either end.
    pub universals: Vec<Universal>,
    pub disjoint_roles: Vec<(Role, Role)>,
    /// The atoms that all these read.
    pub atoms: Vec<Atom>,
}

pub(super) fn families(theory: &Theory) -> Vec<RoleFamily> {
    let watched = theory.watched_properties();
    let mut partition = Partition::new(theory.super_roles.len());
    let mut unite = |r: Role, s: Role| {
        partition.join(r.index(), s.index());
        partition.join(r.inverse().index(), s.inverse().index());
    };
    for role in theory.at_least.iter().map(|at_least| at_least.role) {
        let above = theory.super_roles[role.index()].iter();
        above.filter(|up| watched.contains(&up.property())).for_each(|&up| unite(role, up));
    }
    theory.disjoint_roles.iter().for_each(|&(r, s)| unite(r, s));

    let loops = (0..).map(Atom).zip(&theory.atoms).filter_map(|(atom, meaning)| match meaning {
        Meaning::SelfLoop(role) => Some((role.property(), atom.positive())),
        _ => None,
    });
    let loops: FxHashMap<_, _> = loops.collect();
    let mut families: BTreeMap<usize, RoleFamily> = BTreeMap::new();
    for (all, is_at_most) in [(&theory.at_least, false), (&theory.at_most, true)] {
        for &cardinality in all.iter().collect::<BTreeSet<_>>() {
            let [own, inverse] =
                [cardinality.role, cardinality.role.inverse()].map(|r| partition.find(r.index()));
            let family = families.entry(own.min(inverse)).or_default();
            let (is_forward, own_loop) = (own <= inverse, loops[&cardinality.role.property()]);
            family.is_directed = own != inverse;
            family.restrictions.push(Restriction { cardinality, is_at_most, is_forward, own_loop });
        }
    }
    let mut universals: FxHashMap<_, Vec<Universal>> = FxHashMap::default();
    theory
        .universals
        .iter()
        .for_each(|u| universals.entry(u.role.property()).or_default().push(*u));
    for family in families.values_mut() {
        let wanted = family.restrictions.iter().filter(|own| !own.is_at_most);
        let above = wanted.flat_map(|own| &theory.super_roles[own.cardinality.role.index()]);
        let properties: BTreeSet<_> = above.map(|role| role.property()).collect();
        family.is_counted = properties.iter().any(|property| watched.contains(property));
        family.universals =
            properties.iter().filter_map(|p| universals.get(p)).flatten().copied().collect();
        let disjoint =
            theory.disjoint_roles.iter().filter(|pair| properties.contains(&pair.0.property()));
        family.disjoint_roles =
            disjoint.flat_map(|&(r, s)| [(r, s), (r.inverse(), s.inverse())]).collect();
        let counted = family.restrictions.iter().flat_map(|own| {
            [own.cardinality.trigger, own.cardinality.filler.atom(), own.own_loop.atom()]
        });
        let atoms =
            counted.chain(family.universals.iter().flat_map(|u| [u.trigger, u.filler.atom()]));
        family.atoms =
            atoms.filter(|&a| a != Atom::THING).collect::<BTreeSet<_>>().into_iter().collect();
    }
    families.into_values().collect()
}
