//! Splits the roles into families that can be counted apart.
//!
//! Two properties are in one family if an at-most restriction sees both, in either direction. Once
//! each element has its atoms, the edges of one family do not bear on those of another. A property in
//! no family is *uncounted*: an at-least restriction on it only needs a witness to exist.

use finowl_model::collections::sorted_small;
use finowl_model::ontology::{Id, Partition, Role};
use finowl_model::theory::{Atom, Cardinality, Lit, Meaning, Theory, Universal, has};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::cell::OnceCell;
use std::sync::Arc;

pub(crate) type FamilyId = u32;
pub(crate) type Roles = SmallVec<[Role; 4]>;

/// A cardinality restriction of the theory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Restriction {
    pub cardinality: Cardinality,
    pub is_at_most: bool,
}

impl Restriction {
    /// Whether it counts an edge with these roles to an element with these atoms.
    pub(crate) fn sees(&self, roles: &[Role], far: &[Atom]) -> bool {
        roles.contains(&self.cardinality.role) && has(far, self.cardinality.filler)
    }

    /// +1 for what an element needs, −1 for what it has room for.
    pub(crate) fn sign(&self) -> i64 {
        if self.is_at_most { -1 } else { 1 }
    }
}

#[derive(Default)]
pub(crate) struct Family {
    /// Its properties, in both directions.
    pub roles: Vec<Role>,
    pub restrictions: Vec<Restriction>,
    sight: OnceCell<Sight>,
}

/// All that an edge of a family can tell about its ends.
pub(crate) struct Sight {
    /// Atoms that are asked of a far end, and those of loops.
    pub fillers: FxHashSet<Atom>,
    pub triggers: FxHashSet<Atom>,
    /// By trigger.
    pub universals: FxHashMap<Atom, Vec<Universal>>,
}

pub(crate) struct Families {
    pub theory: Arc<Theory>,
    pub all: Vec<Family>,
    pub has_nominals: bool,
    /// Whether the theory can tell a loop from an edge between two copies of an element.
    pub has_loops: bool,
    pub loop_atoms: FxHashMap<Role, Atom>,
    of_property: Vec<Option<FamilyId>>,
    by_trigger: FxHashMap<Atom, Vec<Restriction>>,
    universals_by_role: FxHashMap<Role, Vec<Universal>>,
    /// By atom: the families in which an element with it may be of use.
    interests: FxHashMap<Atom, Vec<FamilyId>>,
}

impl Families {
    /// The converses that lemmas have added steer the tableau, but follow from the other restrictions
    /// in a finite model. Counting them would only multiply the classes.
    pub fn new(theory: Arc<Theory>, converses: &FxHashSet<Restriction>) -> Self {
        let (of_property, mut all) = partition(&theory);
        let family = |role: Role| of_property[role.property().index()];
        let mut by_trigger: FxHashMap<Atom, Vec<Restriction>> = FxHashMap::default();
        let mut interests: FxHashMap<Atom, Vec<FamilyId>> = FxHashMap::default();
        let mut interest =
            |atom: Atom, family: FamilyId| interests.entry(atom).or_default().push(family);
        let needs = theory.at_least.iter().map(|&cardinality| (cardinality, false));
        for (cardinality, is_at_most) in needs.chain(theory.at_most.iter().map(|&c| (c, true))) {
            let (restriction, Cardinality { trigger, filler, role, .. }) =
                (Restriction { cardinality, is_at_most }, cardinality);
            if converses.contains(&restriction) {
                continue;
            }
            by_trigger.entry(trigger).or_default().push(restriction);
            let Some(id) = family(role) else { continue };
            all[id as usize].restrictions.push(restriction);
            if trigger != Atom::THING || !is_at_most {
                interest(trigger, id);
            }
            if filler.atom() != Atom::THING {
                interest(filler.atom(), id);
            }
        }
        let mut universals_by_role: FxHashMap<Role, Vec<Universal>> = FxHashMap::default();
        for universal in &theory.universals {
            universals_by_role.entry(universal.role).or_default().push(*universal);
            if let Some(id) =
                family(universal.role).filter(|_| universal.filler.atom() != Atom::THING)
            {
                interest(universal.filler.atom(), id);
            }
        }
        for family in &mut all {
            family.restrictions.sort_unstable();
            family.restrictions.dedup();
        }
        interests.values_mut().for_each(Vec::dedup);
        let loop_atoms: FxHashMap<Role, Atom> = theory.loop_atoms().collect();
        let has_nominals = theory.has_nominals();
        let has_loops = has_nominals || !loop_atoms.is_empty();
        Self {
            theory,
            all,
            has_nominals,
            has_loops,
            loop_atoms,
            of_property,
            by_trigger,
            universals_by_role,
            interests,
        }
    }

    pub fn of(&self, role: Role) -> Option<FamilyId> {
        self.of_property[role.property().index()]
    }

    pub fn is_nominal(&self, atom: Atom) -> bool {
        matches!(self.theory.atoms[atom.index()], Meaning::Nominal(_))
    }

    /// The restrictions in force at an element.
    pub fn restrictions<'s>(&'s self, atoms: &'s [Atom]) -> impl Iterator<Item = &'s Restriction> {
        [&Atom::THING]
            .into_iter()
            .chain(atoms)
            .filter_map(|atom| self.by_trigger.get(atom))
            .flatten()
    }

    /// Whether an at-most restriction of `near` counts its edge to `far`.
    pub fn is_counted(&self, near: &[Atom], roles: &[Role], far: &[Atom]) -> bool {
        self.restrictions(near)
            .any(|restriction| restriction.is_at_most && restriction.sees(roles, far))
    }

    pub fn universals(&self, role: Role) -> &[Universal] {
        self.universals_by_role.get(&role).map_or(&[], Vec::as_slice)
    }

    pub fn interests<'s>(&'s self, atoms: &'s [Atom]) -> impl Iterator<Item = FamilyId> + 's {
        let lists = [&Atom::THING].into_iter().chain(atoms).filter_map(|a| self.interests.get(a));
        lists.flatten().copied()
    }

    /// The sorted roles that these imply.
    pub fn closure(&self, roles: impl IntoIterator<Item = Role>) -> Roles {
        let implied = roles.into_iter().flat_map(|role| &self.theory.super_roles[role.index()]);
        let closure: Roles = implied.copied().collect();
        sorted_small(closure)
    }

    /// An edge as one edge for each family that it touches.
    pub fn split(&self, roles: &[Role]) -> SmallVec<[(FamilyId, Roles); 1]> {
        let ids: SmallVec<[FamilyId; 4]> = sorted_small(roles.iter().filter_map(|&r| self.of(r)));
        let part =
            |id| self.closure(roles.iter().copied().filter(|&role| self.of(role) == Some(id)));
        ids.into_iter().map(|id| (id, part(id))).collect()
    }

    pub fn sight(&self, id: FamilyId) -> &Sight {
        let family = &self.all[id as usize];
        family.sight.get_or_init(|| {
            let roles = self.closure(family.roles.iter().copied());
            let mut universals: FxHashMap<Atom, Vec<Universal>> = FxHashMap::default();
            let mut mentions: Vec<(Atom, Lit)> = (family.restrictions.iter())
                .map(|restriction| {
                    (restriction.cardinality.trigger, restriction.cardinality.filler)
                })
                .collect();
            for universal in roles.iter().flat_map(|&role| self.universals(role)) {
                universals.entry(universal.trigger).or_default().push(*universal);
                mentions.push((universal.trigger, universal.filler));
            }
            let loops = roles.iter().filter_map(|role| self.loop_atoms.get(role)).copied();
            Sight {
                fillers: mentions.iter().map(|mention| mention.1.atom()).chain(loops).collect(),
                triggers: mentions.iter().map(|mention| mention.0).collect(),
                universals,
            }
        })
    }
}

fn partition(theory: &Theory) -> (Vec<Option<FamilyId>>, Vec<Family>) {
    let properties = theory.super_roles.len() / 2;
    let mut is_limited = vec![false; properties];
    theory.at_most.iter().for_each(|at_most| is_limited[at_most.role.property().index()] = true);
    let (mut linked, mut is_counted) = (Partition::new(properties), vec![false; properties]);
    for (property, wider) in theory.super_roles.iter().step_by(2).enumerate() {
        for limited in wider.iter().map(|role| role.property().index()).filter(|&p| is_limited[p]) {
            linked.join(property, limited);
            is_counted[property] = true;
        }
    }
    let (mut of_property, mut all) = (vec![None; properties], Vec::<Family>::new());
    for property in (0..properties).filter(|&property| is_counted[property]) {
        let id = *of_property[linked.find(property)].get_or_insert_with(|| {
            all.push(Family::default());
            all.len() as FamilyId - 1
        });
        of_property[property] = Some(id);
        all[id as usize].roles.extend([2 * property, 2 * property + 1].map(Role::from_index));
    }
    (of_property, all)
}

pub(crate) fn reversed(roles: &[Role]) -> Roles {
    let mut back: Roles = roles.iter().map(|role| role.inverse()).collect();
    back.sort_unstable();
    back
}
