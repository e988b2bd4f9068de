//! The edges of one family: between which groups of cells they may run, and with which roles.

use super::cells::Cell;
use super::division::Place;
use super::families::{Restriction, RoleFamily};
use finowl_linear::{Sum, System};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Id, Role};
use finowl_model::theory::{Lit, Theory, Universal};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The unnamed elements of the cells that a family cannot tell apart, or one named element of them.
#[derive(Clone)]
pub(super) struct Group<'a> {
    pub cells: Vec<usize>,
    /// The group of the unnamed elements of these cells.
    pub origin: usize,
    pub place: Place,
    pub population: Sum,
    /// One of them.
    pub view: &'a Cell,
    /// The restrictions and universals that surely apply.
    pub restrictions: Vec<&'a Restriction>,
    pub universals: Vec<&'a Universal>,
    pub ends: Vec<End>,
    /// They partition its elements. Most often there is one.
    pub bands: Vec<Band>,
}

/// The elements of a group whose degrees lie within some bounds.
#[derive(Clone)]
pub(super) struct Band {
    pub population: Sum,
    /// For each end of the group, how many of its edge ends these elements have.
    pub terms: Vec<(usize, i64)>,
}

/// At each element, the degrees at these ends add up to between `least` and `most`.
#[derive(Clone)]
pub(super) struct Span {
    pub ends: Vec<usize>,
    pub least: i64,
    pub most: Option<i64>,
}

/// The edges with the same roles from one group to another.
pub(super) struct Bundle {
    pub groups: [usize; 2],
    pub roles: Vec<Role>,
    /// It stays in its group and reads the same both ways, so each edge counts there twice.
    pub is_mirrored: bool,
    pub variable: usize,
}

/// A bundle as one of its groups sees it.
#[derive(Clone)]
pub(super) struct End {
    pub bundle: usize,
    pub side: usize,
    pub far: usize,
    pub roles: Vec<Role>,
    /// The number of edge ends.
    pub term: (usize, i64),
}

pub(super) struct Graph<'a> {
    pub family: &'a RoleFamily,
    /// Those of unnamed elements come first.
    pub groups: Vec<Group<'a>>,
    /// The group of each cell's unnamed elements.
    pub homes: Vec<usize>,
    pub bundles: Vec<Bundle>,
}

fn inverses(roles: &[Role]) -> Vec<Role> {
    roles.iter().map(|role| role.inverse()).collect::<BTreeSet<_>>().into_iter().collect()
}

impl Restriction {
    /// Whether it counts a neighbour in this cell, with any doubt in favour of meeting it.
    pub(super) fn counts(&self, far: &Cell) -> bool {
        self.reads(far, self.cardinality.filler)
    }

    /// Its number, less the element's own loop.
    pub(super) fn others(&self, near: &Cell) -> i64 {
        i64::from(self.cardinality.count)
            - i64::from(self.counts(near) && self.reads(near, self.own_loop))
    }

    fn reads(&self, cell: &Cell, literal: Lit) -> bool {
        if self.is_at_most { cell.surely(literal) } else { cell.possibly(literal) }
    }
}

impl Group<'_> {
    pub fn is_named(&self) -> bool {
        matches!(self.place, Place::Named(_))
    }

    /// The most edges that one element asks for.
    pub fn asked(&self) -> i64 {
        self.at_leasts().map(|own| own.others(self.view)).sum()
    }

    /// The numbers of the ends that pass the test.
    pub fn ends_where(&self, is_in: impl Fn(&End) -> bool) -> Vec<usize> {
        (0..self.ends.len()).filter(|&end| is_in(&self.ends[end])).collect()
    }

    /// What its universals ask of a neighbour along these roles.
    pub fn fillers(&self, roles: &[Role]) -> impl Iterator<Item = Lit> {
        self.universals.iter().filter(|own| roles.contains(&own.role)).map(|own| own.filler)
    }

    pub fn at_leasts(&self) -> impl Iterator<Item = &Restriction> {
        self.restrictions.iter().copied().filter(|own| !own.is_at_most)
    }
}

impl<'a> Graph<'a> {
    /// The groups, with no names or bundles yet.
    pub fn new(family: &'a RoleFamily, cells: &'a [Cell], finite: &[bool]) -> Self {
        let (mut numbers, mut groups, mut homes) = (FxHashMap::default(), Vec::new(), Vec::new());
        for (number, cell) in cells.iter().enumerate() {
            let atoms = family.atoms.iter();
            let view =
                atoms.map(|atom| [cell.surely(atom.positive()), cell.surely(atom.negative())]);
            let group =
                *numbers.entry((view.collect::<Vec<_>>(), finite[number])).or_insert(groups.len());
            if group == groups.len() {
                let restrictions = family
                    .restrictions
                    .iter()
                    .filter(|r| cell.surely(r.cardinality.trigger.positive()));
                let universals =
                    family.universals.iter().filter(|u| cell.surely(u.trigger.positive()));
                let (restrictions, universals) = (restrictions.collect(), universals.collect());
                groups.push(Group {
                    cells: Vec::new(),
                    origin: group,
                    place: Place::Unnamed(number),
                    population: Vec::new(),
                    view: cell,
                    restrictions,
                    universals,
                    ends: Vec::new(),
                    bands: Vec::new(),
                });
            }
            groups[group].cells.push(number);
            groups[group].population.push((number, 1));
            homes.push(group);
        }
        Self { family, groups, homes, bundles: Vec::new() }
    }

    fn allows(&self, [near, far]: [usize; 2], roles: &[Role]) -> bool {
        let (near, far) = (&self.groups[near], &self.groups[far]);
        near.universals.iter().all(|u| !roles.contains(&u.role) || far.view.possibly(u.filler))
            && far
                .universals
                .iter()
                .all(|u| !roles.contains(&u.role.inverse()) || near.view.possibly(u.filler))
            && !self
                .family
                .disjoint_roles
                .iter()
                .any(|(r, s)| roles.contains(r) && roles.contains(s))
    }

    /// The groups in which an at-least restriction of this one may find its neighbours.
    pub fn targets(&self, near: usize, at_least: &Restriction, theory: &Theory) -> Vec<usize> {
        let roles = &theory.super_roles[at_least.cardinality.role.index()];
        let fits = |&far: &usize| {
            at_least.counts(self.groups[far].view) && self.allows([near, far], roles)
        };
        (0..self.groups.len()).filter(fits).collect()
    }

    /// The sets of roles that at-least restrictions at the two ends can ask of one edge.
    pub fn role_sets(
        &self,
        pair: [usize; 2],
        theory: &Theory,
        budget: &Budget,
    ) -> Result<BTreeSet<Vec<Role>>, Undecided> {
        let asked = |side: usize| {
            let (near, far) = (&self.groups[pair[side]], &self.groups[pair[1 - side]]);
            let own = near.at_leasts().filter(move |own| {
                own.counts(far.view) && (!self.family.is_directed || own.is_forward == (side == 0))
            });
            own.map(
                move |own| {
                    if side == 0 { own.cardinality.role } else { own.cardinality.role.inverse() }
                },
            )
        };
        let mut sets: BTreeSet<Vec<Role>> = BTreeSet::new();
        for role in asked(0).chain(asked(1)).collect::<BTreeSet<Role>>() {
            let own = &theory.super_roles[role.index()];
            if self.allows(pair, own) {
                budget.spend(1 + sets.len() as u64)?;
                let widen = |set: &Vec<Role>| {
                    Vec::from_iter(set.iter().chain(own).copied().collect::<BTreeSet<_>>())
                };
                let wider: Vec<_> =
                    sets.iter().map(widen).filter(|set| self.allows(pair, set)).collect();
                sets.extend(wider.into_iter().chain([own.clone()]));
            }
        }
        Ok(sets)
    }

    /// Returns what the bundle adds to the pairs of elements in use, unless it exists already.
    pub fn add_bundle(
        &mut self,
        groups: [usize; 2],
        roles: Vec<Role>,
        linear: &mut System,
    ) -> Option<(usize, i64)> {
        let (back, is_inner) =
            (inverses(&roles), groups[0] == groups[1] && !self.family.is_directed);
        if is_inner && back < roles {
            return None;
        }
        let (is_mirrored, variable) = (is_inner && back == roles, linear.variable(0));
        let (bundle, term) = (self.bundles.len(), (variable, 1 + i64::from(is_mirrored)));
        self.groups[groups[0]].ends.push(End {
            bundle,
            side: 0,
            far: groups[1],
            roles: roles.clone(),
            term,
        });
        if !is_mirrored {
            self.groups[groups[1]].ends.push(End {
                bundle,
                side: 1,
                far: groups[0],
                roles: back,
                term,
            });
        }
        self.bundles.push(Bundle { groups, roles, is_mirrored, variable });
        Some((variable, 1 + i64::from(is_inner)))
    }

    /// Whether the restriction counts the edges of this end.
    pub fn counts(&self, restriction: &Restriction, end: &End) -> bool {
        end.roles.contains(&restriction.cardinality.role)
            && restriction.counts(self.groups[end.far].view)
    }

    /// What each element of a group must meet: its restrictions, and one edge at most to a name.
    pub fn spans(&self, group: &Group<'_>) -> Vec<Span> {
        let restrictions = group.restrictions.iter().map(|&own| {
            let (ends, bound) =
                (group.ends_where(|end| self.counts(own, end)), own.others(group.view));
            let (least, most) = if own.is_at_most { (0, Some(bound)) } else { (bound, None) };
            Span { ends, least, most }
        });
        let names = (0..self.groups.len()).filter(|&far| self.groups[far].is_named());
        let names = names.flat_map(|far| self.spans_within(group, 1, move |own| own == far));
        restrictions.chain(names).collect()
    }

    /// An element has `most` neighbours at most in some groups, which in a directed graph holds for
    /// each direction.
    pub fn spans_within(
        &self,
        group: &Group<'_>,
        most: i64,
        is_inside: impl Fn(usize) -> bool,
    ) -> Vec<Span> {
        let is_directed = self.family.is_directed;
        let span = |side: usize| Span {
            ends: group.ends_where(|end| is_inside(end.far) && (end.side == side || !is_directed)),
            least: 0,
            most: Some(most),
        };
        (0..1 + usize::from(is_directed)).map(span).collect()
    }

    /// The group at a place, unless that is a name which this system leaves out.
    pub fn group_at(&self, place: Place) -> Option<usize> {
        match place {
            Place::Unnamed(cell) => Some(self.homes[cell]),
            Place::Named(_) => self.groups.iter().position(|group| group.place == place),
        }
    }
}
