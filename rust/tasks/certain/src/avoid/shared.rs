//! Cycles through the witnesses that a count along a transitive role makes elements share.
//!
//! A model unravels into trees, except that such witnesses stay one element with several parents. Each
//! is given a colour, and a query is taken to match if it would with witnesses of one colour joined.
//! That only adds matches, so a model without any is a countermodel. With enough colours, joining them
//! only below a common owner adds none.

use crate::avoid::automaton::State;
use crate::avoid::{PathAutomaton, Survey};
use finowl_model::ontology::{Axiom, Class, ClassExpression as C, Ontology, Role, Semantics};
use finowl_normalise::{NormalForm, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Palette {
    pub semantics: Semantics,
    pub colours: usize,
    /// Whether witnesses are joined only below a common owner. It takes a much larger automaton.
    pub is_local: bool,
}

/// The classes that `define_colours` defines.
#[derive(Clone, Debug, Default)]
pub struct Colouring {
    /// Each shared witness needs one of them.
    pub colours: Vec<Class>,
    /// By counted role and colour, the elements that have such a witness, or a witness that has one.
    pub owners: Vec<(Role, Vec<Class>)>,
}

impl Colouring {
    pub(crate) fn new(ontology: &mut Ontology, survey: &Survey, palette: Palette) -> Self {
        let classes = &mut ontology.vocabulary.classes;
        let mut fresh = || (0..palette.colours).map(|_| classes.fresh()).collect::<Vec<_>>();
        let roles = survey.shared_roles().filter(|_| palette.is_local);
        Self { colours: fresh(), owners: roles.map(|role| (role, fresh())).collect() }
    }

    /// Lets a walk at a witness go on from any other of its colour below the same owner.
    pub(crate) fn add_jumps(&self, automaton: &mut PathAutomaton, survey: &Survey) {
        for (from, step, to) in automaton.transitions().collect::<Vec<_>>() {
            let Step::Role(letter) = step else { continue };
            for (role, owners) in &self.owners {
                let ways = [(letter, step, Step::EMPTY), (letter.inverse(), Step::EMPTY, step)];
                for (_, before, after) in ways.into_iter().filter(|w| survey.overlap(w.0, *role)) {
                    let witness = automaton.add_state();
                    automaton.connect(from, before, witness);
                    automaton.connect(witness, after, to);
                    for (&colour, &owner) in self.colours.iter().zip(owners) {
                        jump(automaton, witness, *role, [colour, owner]);
                    }
                }
            }
        }
    }
}

/// Gives the colours and the owners their meaning.
pub(crate) fn define_colours(normal: &mut NormalForm, colouring: &Colouring) {
    let mut axioms = Vec::new();
    let both = |first: C, second: C| C::IntersectionOf(vec![first, second]);
    for at_most in normal.short_counts().collect::<Vec<_>>() {
        let (holder, counted) = (C::from(at_most.trigger.positive()), C::from(at_most.filler));
        let [below, deep] = [(); 2].map(|()| C::from(normal.fresh_class()));
        let colours = colouring.colours.iter().map(|&colour| colour.into());
        axioms.extend([
            Axiom::SubClassOf(holder.clone(), C::all(at_most.role, below.clone())),
            Axiom::SubClassOf(below.clone(), C::all(at_most.role, deep.clone())),
            Axiom::SubClassOf(both(deep, counted.clone()), C::UnionOf(colours.collect())),
        ]);
        let owners = colouring.owners.iter().filter(|owners| owners.0 == at_most.role);
        for (&owner, &colour) in owners.flat_map(|owners| owners.1.iter().zip(&colouring.colours)) {
            let witness = both(counted.clone(), C::UnionOf(vec![owner.into(), colour.into()]));
            let bound = C::UnionOf(vec![holder.clone(), below.clone()]);
            axioms
                .push(Axiom::SubClassOf(both(bound, C::some(at_most.role, witness)), owner.into()));
        }
    }
    for axiom in &axioms {
        let is_added = normal.add(usize::MAX, axiom);
        debug_assert!(is_added, "it is about classes");
    }
}

fn jump(automaton: &mut PathAutomaton, witness: State, role: Role, [colour, owner]: [Class; 2]) {
    let [up, down] = [(); 2].map(|()| automaton.add_state());
    automaton.connect(witness, Step::Test(colour), up);
    automaton.connect(up, Step::Role(role.inverse()), up);
    automaton.connect(up, Step::Test(owner), down);
    automaton.connect(down, Step::Role(role), down);
    automaton.connect(down, Step::Test(colour), witness);
}

/// Allows no path of these transitive roles to be long. Their components are then finite, and a
/// finite cover of the rest has no new short cycle.
pub(crate) fn bound_depth(ontology: &mut Ontology, roles: &[Role], depth: usize) {
    for &role in roles {
        let short = (0..=depth).fold(C::NOTHING, |rest, _| {
            let name = C::from(ontology.vocabulary.classes.fresh());
            ontology.axioms.push(Axiom::SubClassOf(name.clone(), C::all(role, rest)));
            name
        });
        ontology.axioms.push(Axiom::SubClassOf(C::THING, short));
    }
}
