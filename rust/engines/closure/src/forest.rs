//! Builds the forest of one functional role from the numbers that its grammar has found.
//!
//! Heads and slots are *places*, which hold the parents on offer. An element takes a parent from its
//! head and offers itself in its slot. A rule passes a parent from a slot on to a head. The numbers
//! balance, so all these *productions* can be used up as long as those that remain can be reached from
//! a place with an offer (Verma, Seidl and Schwentick 2005, Theorem 4). Each choice keeps that true.

use crate::grammar::Grammar;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use std::collections::BTreeMap;

/// By element.
pub(crate) type Parents = Vec<Option<usize>>;

/// An open leaf: its head and its parent.
pub(crate) type Leaf = (usize, Option<usize>);

/// The parent of an open root, which lies beyond the finite part.
pub(crate) const OPEN_ROOT: usize = usize::MAX;

/// An element without a parent yet, and the places in which it and the individuals below it offer
/// themselves.
type Piece = (usize, Vec<(usize, usize)>);

enum Uses {
    Rule(u64),
    Pieces(Vec<Piece>),
}

struct Production {
    outputs: Vec<usize>,
    left: Uses,
}

struct Derivation {
    /// By place. An offer of no parent makes a root.
    offers: Vec<Vec<Option<usize>>>,
    /// By the place that they take from.
    productions: Vec<Vec<Production>>,
    parents: Parents,
}

impl Production {
    fn left(&self) -> u64 {
        match &self.left {
            Uses::Rule(count) => *count,
            Uses::Pieces(pieces) => pieces.len() as u64,
        }
    }
}

impl Derivation {
    /// Whether all that remains can be reached once this production has taken its place's last offer.
    fn is_safe(&self, place: usize, choice: usize) -> bool {
        let mut is_reached = vec![false; self.offers.len()];
        let others =
            (0..self.offers.len()).filter(|&at| at != place && !self.offers[at].is_empty());
        let mut todo: Vec<usize> = others.collect();
        todo.extend(&self.productions[place][choice].outputs);
        while let Some(at) = todo.pop() {
            if !std::mem::replace(&mut is_reached[at], true) {
                todo.extend(self.productions[at].iter().flat_map(|own| &own.outputs));
            }
        }
        self.productions
            .iter()
            .zip(is_reached)
            .all(|(own, is_reached)| is_reached || own.is_empty())
    }

    fn run(&mut self, budget: &Budget) -> Result<(), Undecided> {
        let mut todo: Vec<usize> = (0..self.offers.len()).collect();
        while let Some(place) = todo.pop() {
            let (offers, choices) = (self.offers[place].len(), self.productions[place].len());
            if offers == 0 || choices == 0 {
                continue;
            }
            let is_forced = offers > 1 || choices == 1;
            budget.spend(1 + if is_forced { 0 } else { self.offers.len() as u64 / 32 })?;
            let choice = (0..choices).find(|&choice| is_forced || self.is_safe(place, choice));
            let Some(choice) = choice else { continue };
            let parent = self.offers[place].pop().flatten();
            let production = &mut self.productions[place][choice];
            match &mut production.left {
                Uses::Rule(count) => {
                    *count -= 1;
                    production.outputs.iter().for_each(|&at| self.offers[at].push(parent));
                }
                Uses::Pieces(pieces) => {
                    let (top, offers) = pieces.pop().expect("a production that is used up is gone");
                    self.parents[top] = parent;
                    offers
                        .into_iter()
                        .for_each(|(at, element)| self.offers[at].push(Some(element)));
                }
            }
            todo.push(place);
            todo.extend(&production.outputs);
            if production.left() == 0 {
                self.productions[place].swap_remove(choice);
            }
        }
        Ok(())
    }
}

impl Grammar<'_> {
    /// Completes the parents that the individuals have, given the cell of each element and a solution
    /// with its open roots by head. Whether that has worked is for the checker to say.
    pub fn forest(
        &self,
        cells: &[usize],
        parents: Parents,
        (values, roots): (&[u64], &[u64]),
        budget: &Budget,
    ) -> Result<(Parents, Vec<Leaf>), Undecided> {
        let (slot_place, head) =
            (|slot| self.heads.len() + slot, |at: usize| self.class(cells[at]).head);
        let mut offers = vec![Vec::new(); slot_place(self.slots.len())];
        let mut productions: Vec<Vec<Production>> = offers.iter().map(|_| Vec::new()).collect();
        for (place, head) in self.heads.iter().enumerate() {
            offers[place] = vec![None; head.orphans.map_or(0, |at| values[at] as usize)];
        }
        for (place, &count) in roots.iter().enumerate() {
            offers[place].extend(std::iter::repeat_n(Some(OPEN_ROOT), count as usize));
        }
        for (number, slot) in self.slots.iter().enumerate() {
            for rule in slot.rules.iter().filter(|rule| values[rule.variable] > 0) {
                let outputs = [rule.head].into_iter().chain(rule.next.map(slot_place)).collect();
                let left = Uses::Rule(values[rule.variable]);
                productions[slot_place(number)].push(Production { outputs, left });
            }
        }

        let mut children = vec![Vec::new(); cells.len()];
        for (child, parent) in parents.iter().enumerate() {
            parent.inspect(|&parent| children[parent].push(child));
        }
        let (mut alike, mut cuts) = (BTreeMap::<_, Vec<Piece>>::new(), Vec::new());
        for top in (0..cells.len()).filter(|&at| parents[at].is_none() || self.is_cut(head(at))) {
            let (mut own, mut todo) = (Vec::new(), vec![top]);
            while let Some(element) = todo.pop() {
                let children = &children[element];
                todo.extend(children.iter().filter(|&&child| !self.is_cut(head(child))));
                let slot = self.slot_beside(cells[element], children.iter().map(|&c| head(c)));
                own.extend(slot.map(|slot| (slot_place(slot), element)));
            }
            if self.is_cut(head(top)) {
                // A cut is a root until the end, when it closes a cycle or hangs below a parent.
                own.into_iter().for_each(|(place, element)| offers[place].push(Some(element)));
                cuts.extend(parents[top].is_none().then_some(top));
            } else {
                let outputs = sorted(own.iter().map(|offer| offer.0));
                alike.entry((head(top), outputs)).or_default().push((top, own));
            }
        }
        for ((place, outputs), pieces) in alike {
            productions[place].push(Production { outputs, left: Uses::Pieces(pieces) });
        }
        let mut derivation = Derivation { offers, productions, parents };
        derivation.run(budget)?;
        for cut in cuts {
            derivation.parents[cut] = derivation.offers[head(cut)].pop().flatten();
        }
        let left = derivation.offers.into_iter().take(self.heads.len()).enumerate();
        let leaves = left.flat_map(|(head, offers)| offers.into_iter().map(move |own| (head, own)));
        Ok((derivation.parents, leaves.collect()))
    }
}
