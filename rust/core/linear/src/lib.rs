//! Feasibility of linear systems over the rationals and the integers, in exact arithmetic.
//!
//! Both answers of a counting argument are proofs, so no rounding can be allowed: a solution becomes
//! the populations of a model, and a refutation becomes the weights of a lemma.
//!
//! ```
//! use finowl_linear::{Outcome, System};
//!
//! let mut system = System::default();
//! let (teams, players) = (system.variable(1), system.variable(0));
//! system.at_least(vec![(players, 1), (teams, -3)], 0);
//! system.at_least(vec![(teams, 2), (players, -1)], 0);
//! assert!(matches!(system.solve(&Default::default()), Ok(Outcome::Infeasible(_))));
//! ```

mod branching;
mod columns;
mod integer;
mod lattice;
mod parts;
mod rational;
mod simplex;
mod sparse;
mod support;

pub use branching::{Split, Sum, evaluate, negated, small};
pub use num_bigint::BigInt;
pub use rational::Rational;
pub use support::Support;

use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::linear::{ENTRIES_PER_STEP, LARGE, RAISES};
use simplex::Simplex;

/// Pays for arithmetic on so many entries.
fn spend(entries: usize, budget: &Budget) -> Result<(), Undecided> {
    budget.spend(1 + (entries / ENTRIES_PER_STEP) as u64)
}

/// `Σ coefficient · variable ≥ bound`, or `= bound`. No variable occurs twice.
#[derive(Clone, Debug)]
pub struct Row {
    pub terms: Vec<(usize, i64)>,
    pub bound: i64,
    pub is_equation: bool,
}

/// Variables with lower bounds, and rows over them.
#[derive(Clone, Debug, Default)]
pub struct System {
    pub lower: Vec<i64>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug)]
pub enum Outcome {
    Feasible(Vec<Rational>),
    Infeasible(Refutation),
}

/// Farkas multipliers of rows, positive for inequalities. The weighted sum of those rows has no
/// positive coefficient, and fails with every variable at its lower bound.
pub type Refutation = Vec<(usize, Rational)>;

impl System {
    pub fn variable(&mut self, lower: i64) -> usize {
        self.lower.push(lower);
        self.lower.len() - 1
    }

    pub fn at_least(&mut self, terms: Vec<(usize, i64)>, bound: i64) -> usize {
        self.add(terms, bound, false)
    }

    pub fn equal(&mut self, terms: Vec<(usize, i64)>, bound: i64) -> usize {
        self.add(terms, bound, true)
    }

    fn add(&mut self, mut terms: Vec<(usize, i64)>, bound: i64, is_equation: bool) -> usize {
        terms.sort_unstable();
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += next.1;
            }
            same
        });
        terms.retain(|term| term.1 != 0);
        self.rows.push(Row { terms, bound, is_equation });
        self.rows.len() - 1
    }

    pub fn solve(&self, budget: &Budget) -> Result<Outcome, Undecided> {
        if self.rows.len() > LARGE {
            let mut simplex = Simplex::new(self);
            simplex.eliminate_equations(budget)?;
            if simplex.check_raising(RAISES, budget)?.is_none() {
                return Ok(Outcome::Feasible(simplex.solution().to_vec()));
            }
        }
        let mut simplex = Simplex::new(self);
        Ok(match simplex.check(budget)? {
            None => Outcome::Feasible(simplex.solution().to_vec()),
            Some(row) => Outcome::Infeasible(simplex.multipliers(row)),
        })
    }
}

#[cfg(test)]
mod tests;
