//! The lemmas: an element has edges to as many elements of a cell as anything below it has.
//!
//! They hold because the role is transitive. Each comes with an atom that is true exactly where so
//! many are seen, so that later cells can test it. That nesting makes them complete for SQ. The
//! normaliser's `Lifting` has flat cells, chosen in advance, but serves any non-simple role.

use crate::at_most::Counted;
use crate::cells::{AtLeast, Test};
use finowl_model::ontology::Role;
use finowl_model::theory::{Atom, Cardinality, Lit, Meaning, Theory, Universal};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Lemmas {
    cells: FxHashMap<(Role, Vec<Lit>), Atom>,
    /// By role, cell and count.
    seeing: FxHashMap<(Role, Atom, u32), Atom>,
}

impl Lemmas {
    pub fn len(&self) -> usize {
        self.seeing.len()
    }

    /// The atom of the elements that meet the at-least restriction.
    pub fn lift(&mut self, theory: &mut Theory, counted: &Counted, at_least: &AtLeast) -> Atom {
        let restriction = counted.at_most[at_least.restriction];
        let mut literals = vec![restriction.scope.positive(), restriction.filler];
        for (test, passes) in &at_least.tests {
            let atom = match test {
                Test::Atom(atom) => *atom,
                Test::Sees(inner) => self.lift(theory, counted, inner),
            };
            literals.push(if *passes { atom.positive() } else { atom.negative() });
        }
        let cell =
            *self.cells.entry((counted.role, literals)).or_insert_with_key(|(_, literals)| {
                let cell = theory.add_atom(Meaning::Fresh);
                let denied = literals.iter().map(|&literal| !literal);
                theory.clause([cell.positive()].into_iter().chain(denied));
                for &literal in literals {
                    theory.clause([cell.negative(), literal]);
                }
                cell
            });
        self.seeing_atom(theory, (counted.role, cell, at_least.count), restriction.scope)
    }

    fn seeing_atom(&mut self, theory: &mut Theory, key: (Role, Atom, u32), scope: Atom) -> Atom {
        if let Some(&known) = self.seeing.get(&key) {
            return known;
        }
        let (role, cell, count) = key;
        let [sees, above] = [(); 2].map(|()| theory.add_atom(Meaning::Fresh));
        let upward =
            |trigger| Universal { trigger, role: role.inverse(), filler: above.positive() };
        let number = |trigger, count| Cardinality { trigger, count, role, filler: cell.positive() };
        theory.universals.push(upward(sees));
        theory.at_least.push(number(sees, count));
        theory.clause([above.negative(), scope.negative(), sees.positive()]);
        theory.clause([sees.negative(), scope.positive()]);
        if count == 1 {
            theory.universals.push(upward(cell));
        } else {
            let (some, fewer) =
                (self.seeing_atom(theory, (role, cell, 1), scope), theory.add_atom(Meaning::Fresh));
            theory.at_most.push(number(fewer, count - 1));
            theory.clause([some.negative(), fewer.positive(), sees.positive()]);
        }
        *self.seeing.entry(key).or_insert(sees)
    }
}
