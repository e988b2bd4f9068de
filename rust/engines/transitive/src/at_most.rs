//! The at-most restrictions on transitive roles, and what the engine needs of the rest of a theory.

use finowl_model::collections::sorted;
use finowl_model::ontology::{Id, Role, Semantics};
use finowl_model::theory::{Atom, Cardinality, Lit, Meaning, Theory, Universal, has};
use finowl_normalise::{NormalForm, Reason, Use};
use rustc_hash::{FxHashMap, FxHashSet};

/// `≤count role.filler`. Whatever is below an element with it has it too, and so is in its scope.
#[derive(Clone, Copy)]
pub(crate) struct AtMost {
    pub scope: Atom,
    pub count: u32,
    pub filler: Lit,
}

impl AtMost {
    pub fn binds(&self, atoms: &[Atom]) -> bool {
        has(atoms, self.scope.positive())
    }

    pub fn counts(&self, above: &[Atom], below: &[Atom]) -> bool {
        self.binds(above) && has(below, self.filler)
    }
}

/// A transitive role with its at-most restrictions.
pub(crate) struct Counted {
    pub role: Role,
    pub at_most: Vec<AtMost>,
    /// The literals that an element may need of the far end of an edge.
    pub wanted: FxHashSet<Lit>,
    /// By trigger, the literals that an element needs of the near end.
    upward: FxHashMap<Atom, Vec<Lit>>,
    /// Whether an element can ask for a neighbour above it.
    pub grows_upward: bool,
}

impl Counted {
    fn new(theory: &Theory, role: Role, at_most: Vec<AtMost>) -> Self {
        let roles = companions(theory, role);
        let is_down = |other: Role| roles.binary_search(&other).is_ok();
        let (mut wanted, mut upward) = (FxHashSet::default(), FxHashMap::<_, Vec<_>>::default());
        for all in &theory.universals {
            wanted.extend(is_down(all.role).then_some(all.filler));
            if is_down(all.role.inverse()) {
                upward.entry(all.trigger).or_default().push(all.filler);
            }
        }
        wanted.extend(theory.at_least.iter().filter(|c| is_down(c.role)).map(|c| c.filler));
        wanted.extend(theory.at_most.iter().filter(|c| is_down(c.role)).map(|c| !c.filler));
        wanted.extend(theory.nominals().map(Atom::positive));
        Self { role, at_most, wanted, upward, grows_upward: grows_upward(theory, role) }
    }

    /// An edge may move to any element that agrees on the atoms that it sees.
    pub fn sees(&self, atom: Atom) -> bool {
        [atom.positive(), atom.negative()].iter().any(|literal| self.wanted.contains(literal))
            || self.upward.contains_key(&atom)
    }

    /// Whether one edge may move from the old far end to the new.
    pub fn can_move(&self, near: &[Atom], old: &[Atom], new: &[Atom]) -> bool {
        let is_met =
            |atom: &Atom| self.upward.get(atom).into_iter().flatten().all(|&l| has(near, l));
        let mut lost = old.iter().filter(|atom| new.binary_search(atom).is_err());
        let mut gained = new.iter().filter(|atom| old.binary_search(atom).is_err());
        lost.all(|atom| !self.wanted.contains(&atom.positive()))
            && gained.all(|atom| !self.wanted.contains(&atom.negative()) && is_met(atom))
    }
    pub fn binds(&self, atoms: &[Atom]) -> bool {
        self.at_most.iter().any(|restriction| restriction.binds(atoms))
    }

    pub fn counts(&self, above: &[Atom], below: &[Atom]) -> bool {
        self.at_most.iter().any(|restriction| restriction.counts(above, below))
    }
}

/// The sorted transitive roles that are counted.
pub fn counted_roles(normal: &NormalForm) -> Vec<Role> {
    let mut roles = sorted(normal.short_counts().map(|restriction| restriction.role));
    roles.retain(|&role| normal.roles().is_merely_transitive(role));
    roles
}

/// The roles that an edge of this one can have.
fn companions(theory: &Theory, role: Role) -> Vec<Role> {
    let all = (0..theory.super_roles.len()).map(Role::from_index);
    let below = all.filter(|&sub| theory.is_sub_role(sub, role));
    sorted(below.flat_map(|sub| &theory.super_roles[sub.index()]).copied())
}

/// Whether the counts are all that the normal form misses, and nothing else minds where an edge of a
/// counted role ends, or how many end there.
pub(crate) fn can_move_edges(normal: &NormalForm) -> bool {
    let (theory, counted) = (normal.theory(), counted_roles(normal));
    let is_count = |reason: &Reason| match reason {
        Reason::NonSimple { role, construct: Use::Cardinality, .. } => counted.contains(role),
        _ => false,
    };
    let stands_alone = |&role: &Role| {
        let own = companions(theory, role);
        let touches = |other: Role| own.contains(&other) || own.contains(&other.inverse());
        let is_within =
            |other: Role| theory.is_sub_role(other, role) && !own.contains(&other.inverse());
        let several =
            theory.at_least.iter().filter(|some| some.count > 1 && own.contains(&some.role));
        let mut numbers = several.chain(&theory.at_most).map(|restriction| restriction.role);
        let mut watched = theory.disjoint_roles.iter().flat_map(|&(a, b)| [a, b]);

        numbers.all(|other| !touches(other) || is_within(other))
            && !watched.any(touches)
            && !normal.strict_orders().iter().any(|order| touches(order.0))
            && !theory.loop_atoms().any(|(other, _)| touches(other))
            && counted.iter().all(|&other| other == role || !touches(other))
    };
    normal.gaps().iter().all(|gap| is_count(&gap.reason))
        && normal.keys_and_rules().is_empty()
        && counted.iter().all(stands_alone)
}

/// Whether the normal form is in the logic that the engine decides: its edges can move, and no
/// element asks for a neighbour above it.
pub fn is_decided(normal: &NormalForm) -> bool {
    can_move_edges(normal)
        && !counted_roles(normal).into_iter().any(|role| grows_upward(normal.theory(), role))
}

/// Whether the engine answers every question. Over finite models a counting cycle on other roles can
/// give a model that is no tree of stars, in which witnesses cannot be shared.
pub fn is_complete(normal: &NormalForm) -> bool {
    is_decided(normal)
        && (normal.options().semantics == Semantics::Unrestricted || !normal.counts_predecessors())
}

fn grows_upward(theory: &Theory, role: Role) -> bool {
    theory.at_least.iter().any(|some| theory.is_sub_role(some.role.inverse(), role))
}

/// Gives each at-most restriction its scope, and passes it down.
pub(crate) fn counted(normal: &NormalForm, theory: &mut Theory) -> Vec<Counted> {
    let mut all = Vec::new();
    for role in counted_roles(normal) {
        let mut at_most: Vec<AtMost> = Vec::new();
        for told in normal.short_counts().filter(|told| told.role == role) {
            let Cardinality { trigger, count, filler, .. } = told;
            let known = at_most
                .iter()
                .find(|restriction| (restriction.count, restriction.filler) == (count, filler));
            let scope = known.map(|restriction| restriction.scope).unwrap_or_else(|| {
                let scope = theory.add_atom(Meaning::Fresh);
                theory.universals.push(Universal {
                    trigger: scope,
                    role,
                    filler: scope.positive(),
                });
                theory.at_most.push(Cardinality { trigger: scope, ..told });
                at_most.push(AtMost { scope, count, filler });
                scope
            });
            theory.clause([trigger.negative(), scope.positive()]);
        }
        all.push(Counted::new(theory, role, at_most));
    }
    all
}
