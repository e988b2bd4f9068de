//! Orders the choices of a theory so that the tableau's first model is a plain one.
//!
//! The tableau takes the first alternative of a clause that works. The normal form puts named classes
//! last, which suits classification, but gives a pizza meat only to keep it from being vegetarian.

use finowl_model::collections::{reachable, sorted};
use finowl_model::limits::models::{COST_DEPTH, ELEMENT_COST};
use finowl_model::ontology::Id;
use finowl_model::theory::{Atom, Lists, Lit, Meaning, Theory};
use std::cmp::Reverse;
use std::sync::Arc;

/// Estimates what an atom brings into a model.
struct Costs<'a> {
    theory: &'a Theory,
    /// By atom, those that it implies by one clause.
    implied: Lists<Atom>,
    /// By trigger, a filler and how many new elements have it. To give the neighbours a class counts
    /// as one new element without any.
    fillers: Lists<(Lit, u32)>,
    /// By atom, the cost of a new element with it.
    known: Vec<Option<u64>>,
}

impl Costs<'_> {
    fn closure(&self, atoms: impl IntoIterator<Item = Atom>) -> Vec<Atom> {
        sorted(reachable(atoms, |atom: Atom| self.implied.get(atom.index()).iter().copied()))
    }

    /// What the atom adds to an element that has the `given` ones, which are sorted.
    fn beyond(&mut self, atom: Atom, given: &[Atom], depth: u32) -> u64 {
        let mut cost = 0u64;
        for own in self.closure([atom]).into_iter().filter(|own| given.binary_search(own).is_err())
        {
            cost = cost.saturating_add((self.theory.atoms[own.index()] != Meaning::Fresh).into());
            for (filler, count) in self.fillers.get(own.index()).to_vec() {
                let each = self.element(filler, depth + 1);
                cost = cost.saturating_add(each.saturating_mul(count.into()));
            }
        }
        cost
    }

    fn element(&mut self, filler: Lit, depth: u32) -> u64 {
        let at = filler.atom().index();
        if !filler.is_positive() || depth >= COST_DEPTH {
            return ELEMENT_COST;
        } else if self.known[at].is_none() {
            // This ends cycles.
            self.known[at] = Some(ELEMENT_COST);
            let cost = self.beyond(filler.atom(), &[Atom::THING], depth);
            self.known[at] = Some(cost.saturating_add(ELEMENT_COST));
        }
        self.known[at].unwrap_or(ELEMENT_COST)
    }
}

fn negatives(clause: &[Lit]) -> usize {
    clause.iter().take_while(|literal| !literal.is_positive()).count()
}

fn is_choice(clause: &[Lit]) -> bool {
    clause.len() > negatives(clause) + 1
}

/// The same theory, with the alternative that brings in the least first in each clause. To be one of
/// the individuals stays the last resort.
pub(super) fn plainest_first(theory: &Arc<Theory>) -> Arc<Theory> {
    if !theory.clauses.iter().any(|clause| is_choice(clause)) {
        return theory.clone();
    }
    let implied = theory.clauses.iter().filter(|own| own.len() == 2 && negatives(own) == 1);
    let fillers = theory.at_least.iter().map(|own| (own.trigger.index(), (own.filler, own.count)));
    let giving = theory.universals.iter().filter(|own| own.filler.is_positive());
    let fillers = fillers.chain(giving.map(|own| (own.trigger.index(), (Lit::FALSE, 1))));
    // Of two that cost the same, the one that also settles other choices.
    let mut choices = vec![0u32; theory.atoms.len()];
    for clause in theory.clauses.iter().filter(|clause| is_choice(clause)) {
        clause[negatives(clause)..].iter().for_each(|head| choices[head.atom().index()] += 1);
    }
    let mut costs = Costs {
        theory,
        implied: Lists::gather(implied.map(|own| (own[0].atom().index(), own[1].atom()))),
        fillers: Lists::gather(fillers),
        known: vec![None; theory.atoms.len()],
    };
    let mut ordered = Theory::clone(theory);
    for clause in ordered.clauses.iter_mut().filter(|clause| is_choice(clause)) {
        let first = negatives(clause);
        let (body, heads) = clause.split_at_mut(first);
        let given = costs.closure(body.iter().map(|literal| literal.atom()));
        heads.sort_by_cached_key(|head| match theory.atoms[head.atom().index()] {
            Meaning::Nominal(_) => (u64::MAX, Reverse(0)),
            _ => (costs.beyond(head.atom(), &given, 0), Reverse(choices[head.atom().index()])),
        });
    }
    ordered.into()
}

/// The theory without the choices between a class and an at-most restriction, if it has any. They come
/// from definitions such as "an interesting pizza has three toppings". The class would give every
/// pizza three, and the restriction would merge two of three, so a model that needs neither is best.
pub(super) fn without_counted_definitions(theory: &Theory) -> Option<Arc<Theory>> {
    let triggers = sorted(theory.at_most.iter().map(|at_most| at_most.trigger));
    let is_counted = |clause: &[Lit]| {
        let heads = || clause[negatives(clause)..].iter().map(|head| head.atom());
        let is_class = |atom: Atom| matches!(theory.atoms[atom.index()], Meaning::Class(_));
        heads().any(is_class)
            && heads().any(|atom| !is_class(atom) && triggers.binary_search(&atom).is_ok())
    };
    theory.clauses.iter().any(|clause| is_counted(clause)).then(|| {
        let mut weaker = theory.clone();
        weaker.clauses.retain(|clause| !is_counted(clause));
        weaker.into()
    })
}
