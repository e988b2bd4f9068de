//! Meets cardinalities by counting values region by region.
//!
//! Values of one region that have the same properties are alike, so the unknowns are how many values
//! of each region take each set of properties. A greedy choice settles most cases. The rest is an
//! integer program, whose size does not depend on the cardinalities.

use crate::partition::{INFINITE, Partition};
use crate::reading::Reading;
use crate::value::Value;
use finowl_budget::{Budget, Undecided};
use finowl_linear::System;
use finowl_ontology::DataProperty;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

const MAX_UNKNOWNS: usize = 3000;
const MAX_BRANCHES: usize = 2000;

pub(crate) struct Bound {
    pub(crate) at_most: bool,
    pub(crate) count: i64,
    pub(crate) property: DataProperty,
    /// An index into the sets of the partition.
    pub(crate) set: usize,
}

/// Values that are alike.
#[derive(Clone)]
struct Lot<'a> {
    inside: &'a [bool],
    properties: Vec<DataProperty>,
    size: i64,
}

struct Problem<'a> {
    reading: &'a Reading,
    bounds: &'a [Bound],
}

pub(crate) fn can_meet(
    reading: &Reading,
    partition: &Partition,
    bounds: &[Bound],
    given: FxHashMap<Value, Vec<DataProperty>>,
) -> Result<bool, Undecided> {
    let regions = partition.regions();
    let mut free: Vec<u64> = regions.iter().map(|region| region.size).collect();
    let mut taken = BTreeMap::new();
    for (value, properties) in given {
        let region = partition.region_of(&value)?;
        free[region] = free[region].saturating_sub(u64::from(free[region] < INFINITE));
        *taken.entry((region, properties)).or_insert(0) += 1;
    }
    let needed: i64 = bounds.iter().filter(|bound| !bound.at_most).map(|bound| bound.count).sum();
    let free = free
        .iter()
        .enumerate()
        .map(|(at, &size)| ((at, Vec::new()), size.min(needed as u64) as i64));
    let lots = taken.into_iter().chain(free).filter(|(_, size)| *size > 0);
    let lots: Vec<_> = lots
        .map(|((at, properties), size)| Lot { inside: &regions[at].inside, properties, size })
        .collect();
    let problem = Problem { reading, bounds };
    Ok(problem.greedy(lots.clone()) || problem.exact(&lots)?)
}

impl Problem<'_> {
    fn counts(&self, bound: &Bound, lot: &Lot<'_>) -> bool {
        lot.inside[bound.set]
            && lot.properties.iter().any(|&p| self.reading.is_below(p, bound.property))
    }

    fn total(&self, bound: &Bound, lots: &[Lot<'_>]) -> i64 {
        lots.iter().filter(|lot| self.counts(bound, lot)).map(|lot| lot.size).sum()
    }

    /// The bounds that count `after` but not `before`.
    fn gained<'b>(
        &'b self,
        before: &'b Lot<'_>,
        after: &'b Lot<'_>,
    ) -> impl Iterator<Item = &'b Bound> {
        self.bounds.iter().filter(|bound| self.counts(bound, after) && !self.counts(bound, before))
    }

    /// The lot with one more property, unless that is forbidden outright.
    fn with<'a>(&self, lot: &Lot<'a>, property: DataProperty) -> Option<Lot<'a>> {
        let mut more = lot.clone();
        more.properties.push(property);
        more.properties.sort_unstable();
        more.properties.dedup();
        let disjoint = more.properties.iter().any(|&p| self.reading.are_disjoint(p, property));
        let banned = self.gained(lot, &more).any(|bound| bound.at_most && bound.count == 0);
        (!disjoint && !banned).then_some(more)
    }

    fn greedy(&self, mut lots: Vec<Lot<'_>>) -> bool {
        for demand in self.bounds.iter().filter(|bound| !bound.at_most) {
            let mut missing = demand.count - self.total(demand, &lots);
            for at in 0..lots.len() {
                if missing <= 0 {
                    break;
                }
                let lot = &lots[at];
                let useful = lot.inside[demand.set] && !self.counts(demand, lot);
                let Some(mut more) = useful.then(|| self.with(lot, demand.property)).flatten()
                else {
                    continue;
                };
                let limits = self.gained(lot, &more).filter(|bound| bound.at_most);
                let room = limits.map(|bound| bound.count - self.total(bound, &lots));
                more.size = room.fold(missing.min(lot.size), i64::min);
                if more.size > 0 {
                    missing -= more.size;
                    lots[at].size -= more.size;
                    lots.push(more);
                }
            }
            if missing > 0 {
                return false;
            }
            lots.sort_by_key(|lot| lot.properties.is_empty());
        }
        true
    }

    /// The sets of properties that values of the lot may take. A property that costs nothing is
    /// always taken.
    fn choices<'a>(&self, lot: &Lot<'a>, room: usize) -> Result<Vec<Lot<'a>>, Undecided> {
        let demands = self.bounds.iter().filter(|bound| !bound.at_most && lot.inside[bound.set]);
        let wanted: BTreeSet<_> = demands.map(|bound| bound.property).collect();
        let (mut seen, mut found, mut stack) = (BTreeSet::new(), Vec::new(), vec![lot.clone()]);
        while let Some(mut choice) = stack.pop() {
            for &property in wanted.iter().filter(|&&p| !self.reading.has_exclusions(p)) {
                let more = self.with(&choice, property);
                let free =
                    more.filter(|more| !self.gained(&choice, more).any(|bound| bound.at_most));
                choice = free.unwrap_or(choice);
            }
            if seen.insert(choice.properties.clone()) {
                stack.extend(wanted.iter().filter_map(|&property| self.with(&choice, property)));
                found.push(choice);
            }
            if found.len() > room {
                let reason = "too many data properties of one element compete for values";
                return Err(Undecided::Incomplete(reason.to_owned()));
            }
        }
        Ok(found)
    }

    fn exact(&self, lots: &[Lot<'_>]) -> Result<bool, Undecided> {
        let mut system = System::default();
        let mut rows = vec![Vec::new(); self.bounds.len()];
        for lot in lots {
            let mut used = Vec::new();
            for choice in self.choices(lot, MAX_UNKNOWNS - system.lower.len())? {
                let variable = system.variable(0);
                used.push((variable, -1));
                for (bound, row) in self.bounds.iter().zip(&mut rows) {
                    if self.counts(bound, &choice) && !self.counts(bound, lot) {
                        row.push((variable, if bound.at_most { -1 } else { 1 }));
                    }
                }
            }
            system.at_least(used, -lot.size);
        }
        for (bound, row) in self.bounds.iter().zip(rows) {
            let rest = bound.count - self.total(bound, lots);
            system.at_least(row, if bound.at_most { -rest } else { rest });
        }
        Ok(system.solve_integer(MAX_BRANCHES, &Budget::default())?.is_some())
    }
}
