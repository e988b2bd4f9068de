//! Turns a refutation over the known classes into weights that speak of all elements.
//!
//! The elements under a restriction are cut into *cells* by a few literals, and a cell gets one
//! weight. Cells start as coarse as can be, because a coarse lemma says more and is easier to prove.
//! A cell is cut only when summing its rows has hidden the contradiction.

use crate::balance::Balance;
use crate::families::{Families, Restriction};
use crate::lemma::Weight;
use crate::pool::Pool;
use finowl_budget::{Budget, Undecided};
use finowl_linear::{Outcome, Rational, Refutation, System};
use finowl_ontology::Id;
use finowl_tableau::has;
use finowl_theory::{Atom, Lit, Meaning};
use rustc_hash::FxHashMap;

/// For each restriction that has been cut, the literals of each of its cells.
#[derive(Default)]
pub(crate) struct Cells(FxHashMap<Restriction, Vec<Vec<Lit>>>);

type Cell = (Restriction, Vec<Lit>);

impl Cells {
    fn of(&self, restriction: Restriction, atoms: &[Atom]) -> Cell {
        let mut cells = self.0.get(&restriction).into_iter().flatten();
        let guard = cells.find(|guard| guard.iter().all(|&lit| has(atoms, lit)));
        (restriction, guard.cloned().unwrap_or_default())
    }

    fn cut(&mut self, (restriction, guard): &Cell, by: Lit) {
        let cells = self.0.entry(*restriction).or_default();
        cells.retain(|cell| cell != guard);
        cells.extend([by, !by].map(|lit| guard.iter().copied().chain([lit]).collect()));
    }

    /// Weights on cells that refute the system, which `refutation` refutes row by row. `None` if two
    /// classes must be told apart that differ only in a loop without an atom.
    pub fn weigh(
        &mut self,
        families: &Families,
        pool: &Pool,
        balance: &Balance,
        refutation: &Refutation,
        budget: &Budget,
    ) -> Result<Option<Vec<Weight>>, Undecided> {
        let atoms_of = |row: usize| &pool.classes[balance.bounds[row].0].atoms[..];
        loop {
            let (mut cells, mut ids): (Vec<(Cell, Vec<usize>)>, FxHashMap<Cell, usize>) =
                Default::default();
            for (row, &(class, at)) in balance.bounds.iter().enumerate() {
                let cell = self.of(pool.classes[class].bounds[at].restriction, atoms_of(row));
                let id = *ids.entry(cell).or_insert_with_key(|cell| {
                    cells.push((cell.clone(), Vec::new()));
                    cells.len() - 1
                });
                cells[id].1.push(row);
            }
            let mut coarse = System { lower: balance.system.lower.clone(), rows: Vec::new() };
            for (_, rows) in &cells {
                let rows = rows.iter().map(|&row| &balance.system.rows[row]);
                let terms = rows.clone().flat_map(|row| &row.terms).copied().collect();
                coarse.at_least(terms, rows.map(|row| row.bound).sum());
            }
            let values = match coarse.solve(budget)? {
                Outcome::Feasible(values) => values,
                Outcome::Infeasible(multipliers) => {
                    let (rows, weights): (Vec<usize>, Vec<Rational>) =
                        multipliers.into_iter().unzip();
                    let scale = Rational::common_denominator(&weights);
                    let weights = rows
                        .into_iter()
                        .zip(weights.iter().map(|weight| (weight * &scale).to_integer()));
                    let weights = weights.map(|(row, weight)| {
                        let (restriction, guard) = cells[row].0.clone();
                        Weight { restriction, guard, weight }
                    });
                    return Ok(Some(weights.collect()));
                }
            };
            let surplus = |row: usize| {
                let row = &balance.system.rows[row];
                let terms = row.terms.iter().map(|term| &values[term.0] * &term.1.into());
                terms.fold(Rational::from(-row.bound), |sum, term| &sum + &term)
            };
            let mut is_cut = false;
            for (cell, rows) in &cells {
                let is_used = |row: &usize| refutation.iter().any(|entry| entry.0 == *row);
                let Some(&short) =
                    rows.iter().find(|row| is_used(row) && surplus(**row).is_negative())
                else {
                    continue;
                };
                let lenders = rows.iter().filter(|&&row| surplus(row).is_positive());
                let lenders: Vec<&[Atom]> = lenders.map(|&row| atoms_of(row)).collect();
                if let Some(by) = best_cut(families, atoms_of(short), &lenders) {
                    self.cut(cell, by);
                    is_cut = true;
                }
            }
            if !is_cut {
                return Ok(None);
            }
        }
    }
}

/// The literal of `atoms` that most of the others lack. A class that it has reads best in a lemma.
fn best_cut(families: &Families, atoms: &[Atom], others: &[&[Atom]]) -> Option<Lit> {
    let candidates = atoms.iter().chain(others.iter().copied().flatten());
    let lits =
        candidates.map(|a| if has(atoms, a.positive()) { a.positive() } else { a.negative() });
    let ranked = lits.map(|lit| {
        let parted = others.iter().filter(|other| !has(other, lit)).count();
        let is_class = matches!(families.theory.atoms[lit.atom().index()], Meaning::Class(_));
        (parted, lit.is_positive(), is_class, std::cmp::Reverse(lit))
    });
    ranked.max().filter(|best| best.0 > 0).map(|best| best.3.0)
}
