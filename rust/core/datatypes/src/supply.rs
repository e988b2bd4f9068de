//! Actual values for the at-least constraints that given values leave unmet.

use crate::counting::{self, Solution};
use crate::solver::DataSolver;
use crate::value::Value;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::datatypes::MAX_WITNESSES;
use finowl_model::ontology::DataProperty;
use finowl_model::theory::{DataConstraint, Range};
use rustc_hash::{FxHashMap, FxHashSet};

/// Gives each element values that no other has, for as long as there are any.
pub struct Supply<'a> {
    solver: &'a DataSolver,
    taken: FxHashSet<Value>,
    /// By the ranges of a partition and its region.
    streams: FxHashMap<(Vec<Range>, usize), Box<dyn Iterator<Item = Value>>>,
}

impl<'a> Supply<'a> {
    pub fn new(solver: &'a DataSolver, taken: impl IntoIterator<Item = Value>) -> Self {
        Self { solver, taken: taken.into_iter().collect(), streams: FxHashMap::default() }
    }

    /// Pairs that, with the given values and closed under the hierarchy, meet the constraints.
    pub fn witnesses(
        &mut self,
        all: &[DataConstraint],
        budget: &Budget,
    ) -> Result<Vec<(DataProperty, Value)>, Undecided> {
        let fail =
            || Undecided::Incomplete("no data values can be written out for an individual".into());
        let (reading, mut groups, mut found) = (&self.solver.narrow, Vec::new(), Vec::new());
        if let Some(core) = reading.unsorted_clash(all, Some(&mut groups), budget)? {
            return Err(self.solver.doubt(all, &core).unwrap_or_else(fail));
        }
        for group in groups {
            let group: Vec<_> = group.into_iter().map(|index| all[index]).collect();
            let Solution { ranges, mut given, shares } =
                counting::meet(reading, &group, budget)?.ok_or_else(fail)?;
            let partition = reading.partition(ranges.clone())?;
            let mut own: FxHashSet<_> = given.iter().flatten().cloned().collect();
            for share in shares {
                budget.spend(share.size.min(MAX_WITNESSES) as u64)?;
                let values: Vec<_> = if let Some(list) = share.given {
                    given[list].drain(..share.size).collect()
                } else {
                    let start = || Box::new(partition.stream(share.region).fuse()) as Box<_>;
                    let stream =
                        self.streams.entry((ranges.clone(), share.region)).or_insert_with(start);
                    let unused = stream.filter(|value| self.taken.insert(value.clone()));
                    let any = unused.chain(partition.stream(share.region));
                    any.filter(|value| own.insert(value.clone()))
                        .take(share.size.min(MAX_WITNESSES))
                        .collect()
                };
                if values.len() < share.size {
                    return Err(fail());
                }
                for value in values {
                    found
                        .extend(share.properties.iter().map(|&property| (property, value.clone())));
                }
            }
        }
        Ok(found)
    }
}
