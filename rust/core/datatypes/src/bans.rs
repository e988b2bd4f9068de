//! Finds, among the many bans on one property, the few that an element's values can meet.
//!
//! Constraints that can be met at all can be met with the given values and with values from the ranges
//! of the at-least constraints. A ban that meets none of those is kept for free. So an element of one
//! age group need not look at the thousands of others.

use crate::reading::{Reading, property};
use crate::runs::Runs;
use crate::solver::DataSolver;
use crate::table::Table;
use finowl_model::limits::datatypes::FEW_CONSTRAINTS;
use finowl_model::ontology::DataProperty;
use finowl_model::theory::{DataConstraint, DataRestriction};
use std::sync::OnceLock;

/// At-most restrictions that all count the values of one property.
pub struct Bans {
    property: DataProperty,
    all: Vec<DataRestriction>,
    tree: OnceLock<IntervalTree>,
}

/// The runs of cells that are banned, sorted. The middle of each part is its root, as in bisection.
struct IntervalTree {
    runs: Vec<BannedRun>,
    /// The positions of the restrictions that are no bans, or whose range is not in the table.
    others: Vec<u32>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct BannedRun {
    first: u32,
    end: u32,
    position: u32,
    /// The greatest end in the part that this is the root of.
    reach: u32,
}

impl Bans {
    pub fn new(property: DataProperty, all: Vec<DataRestriction>) -> Self {
        Self { property, all, tree: OnceLock::new() }
    }

    /// Visits some of them, in order. With any others added to those, the `firm` constraints can be
    /// met just as well. Every call must bring the same solver.
    pub fn bearing_on(
        &self,
        firm: &[DataConstraint],
        solver: &DataSolver,
        mut visit: impl FnMut(&DataRestriction),
    ) {
        match self.positions(firm, &solver.narrow) {
            Some(positions) => positions.into_iter().for_each(|at| visit(&self.all[at as usize])),
            None => self.all.iter().for_each(visit),
        }
    }

    fn positions(&self, firm: &[DataConstraint], reading: &Reading) -> Option<Vec<u32>> {
        if self.all.len() <= FEW_CONSTRAINTS || reading.is_universal(self.property) {
            return None;
        }
        let table = reading.table(self.property)?;
        let mut asked = Vec::new();
        for &constraint in firm.iter().filter(|&&c| reading.is_below(property(c), self.property)) {
            match constraint {
                DataConstraint::AtLeast(_, _, range) => asked.extend(table.get(range)?.iter()),
                DataConstraint::Value(_, literal) => {
                    let cell = table.listed(&reading.datatypes.value(literal))?;
                    asked.push((cell, cell + 1));
                }
                DataConstraint::AtMost(..) => {}
            }
        }
        let tree =
            self.tree.get_or_init(|| IntervalTree::new(&self.all, reading, table, self.property));
        let mut found = tree.others.clone();
        Runs::from_iter(asked).iter().for_each(|run| overlapping(&tree.runs, run, &mut found));
        found.sort_unstable();
        found.dedup();
        Some(found)
    }
}

impl IntervalTree {
    fn new(all: &[DataRestriction], reading: &Reading, table: &Table, own: DataProperty) -> Self {
        let (mut runs, mut others) = (Vec::new(), Vec::new());
        for (restriction, position) in all.iter().zip(0..) {
            if let DataConstraint::AtMost(0, banned, range) = restriction.constraint
                && reading.family(banned) == reading.family(own)
                && !reading.is_universal(banned)
                && let Some(cells) = table.get(range)
            {
                let run = |(first, end)| BannedRun { first, end, position, reach: 0 };
                runs.extend(cells.iter().map(run));
            } else {
                others.push(position);
            }
        }
        runs.sort_unstable();
        set_reach(&mut runs);
        Self { runs, others }
    }
}

fn set_reach(runs: &mut [BannedRun]) -> u32 {
    let (before, [root, after @ ..]) = runs.split_at_mut(runs.len() / 2) else { return 0 };
    root.reach = root.end.max(set_reach(before)).max(set_reach(after));
    root.reach
}

fn overlapping(runs: &[BannedRun], (first, end): (u32, u32), found: &mut Vec<u32>) {
    let (before, [root, after @ ..]) = runs.split_at(runs.len() / 2) else { return };
    if root.reach > first {
        overlapping(before, (first, end), found);
        if root.first < end {
            found.extend((root.end > first).then_some(root.position));
            overlapping(after, (first, end), found);
        }
    }
}
