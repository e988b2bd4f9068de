//! Meets cardinalities by counting values region by region.
//!
//! Values of one region that have the same properties are alike, so the unknowns are how many values
//! of each region take each set of properties. A greedy choice settles most cases. The constraints
//! that it fails on go into an integer program, whose size does not depend on the cardinalities, and
//! the greedy choice starts again from its solution. So only those that conflict cost a search.

use crate::partition::{INFINITE, Partition};
use crate::reading::Reading;
use crate::value::Value;
use finowl_linear::{Rational, Row, System};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::limits::datatypes::{BRIEF_ATTEMPT, CAREFUL_ROUNDS};
use finowl_model::ontology::DataProperty;
use finowl_model::theory::{DataConstraint, Range};
use num_traits::ToPrimitive;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy)]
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
    /// As in [`Share`].
    origin: (usize, Option<usize>),
    properties: Vec<DataProperty>,
    /// Those and all above them, sorted.
    implied: Vec<DataProperty>,
    size: i64,
}

impl<'a> Lot<'a> {
    fn new(
        reading: &Reading,
        inside: &'a [bool],
        origin: (usize, Option<usize>),
        properties: Vec<DataProperty>,
        size: i64,
    ) -> Self {
        let implied = sorted(properties.iter().flat_map(|&p| reading.at_or_above(p)));
        Self { inside, origin, properties, implied, size }
    }
}

struct Problem<'a> {
    reading: &'a Reading,
    bounds: &'a [Bound],
    budget: &'a Budget,
}

/// Values of one region that get the same properties.
pub(crate) struct Share {
    pub(crate) region: usize,
    /// The index of a list in [`Solution::given`], or None for values that were not given.
    pub(crate) given: Option<usize>,
    pub(crate) properties: Vec<DataProperty>,
    pub(crate) size: usize,
}

pub(crate) struct Solution {
    /// Those that the partition is of.
    pub(crate) ranges: Vec<Range>,
    pub(crate) given: Vec<Vec<Value>>,
    pub(crate) shares: Vec<Share>,
}

/// Assumes that the given values alone break nothing.
pub(crate) fn meet(
    reading: &Reading,
    all: &[DataConstraint],
    budget: &Budget,
) -> Result<Option<Solution>, Undecided> {
    let (mut bounds, mut ranges) = (Vec::new(), Vec::new());
    let mut properties: BTreeMap<Value, Vec<DataProperty>> = BTreeMap::new();
    for &constraint in all {
        match constraint {
            DataConstraint::Value(property, literal) => {
                properties.entry(reading.datatypes.value(literal)).or_default().push(property);
            }
            DataConstraint::AtLeast(count, property, range)
            | DataConstraint::AtMost(count, property, range) => {
                let set = ranges.iter().position(|&r| r == range).unwrap_or(ranges.len());
                ranges.extend((set == ranges.len()).then_some(range));
                let at_most = matches!(constraint, DataConstraint::AtMost(..));
                bounds.push(Bound { at_most, count: count.into(), property, set });
            }
        }
    }
    let partition = reading.partition(ranges.clone())?;
    let regions = partition.regions();
    let mut free: Vec<u64> = regions.iter().map(|region| region.size).collect();
    let mut alike: BTreeMap<_, Vec<Value>> = BTreeMap::new();
    for (value, properties) in properties {
        let region = partition.region_of(&value)?;
        free[region] = free[region].saturating_sub(u64::from(free[region] < INFINITE));
        alike.entry((region, properties)).or_default().push(value);
    }
    let (mut lots, mut given) = (Vec::new(), Vec::new());
    for ((region, properties), values) in alike {
        let (inside, size) = (&regions[region].inside, values.len() as i64);
        lots.push(Lot::new(reading, inside, (region, Some(given.len())), properties, size));
        given.push(values);
    }
    let needed: i64 = bounds.iter().filter(|bound| !bound.at_most).map(|bound| bound.count).sum();
    for (region, size) in free.into_iter().enumerate().filter(|(_, size)| *size > 0) {
        let (inside, size) = (&regions[region].inside, size.min(needed as u64) as i64);
        lots.push(Lot::new(reading, inside, (region, None), Vec::new(), size));
    }
    let problem = Problem { reading, bounds: &bounds, budget };
    Ok(problem.meet(&lots)?.map(|lots| {
        let used = lots.into_iter().filter(|lot| lot.size > 0 && !lot.properties.is_empty());
        let shares = used.map(|Lot { origin: (region, given), properties, size, .. }| Share {
            region,
            given,
            properties,
            size: size as usize,
        });
        Solution { ranges, given, shares: shares.collect() }
    }))
}

/// Whether the bounds can be met if each value may fall under any of several cases. The partition
/// is of one set for each bound, case after case.
pub(crate) fn meet_in_some_case(
    reading: &Reading,
    bounds: &[Bound],
    partition: &Partition,
    given: BTreeMap<Value, Vec<DataProperty>>,
) -> Result<bool, Undecided> {
    let regions = partition.regions();
    let needed: i64 = bounds.iter().filter(|bound| !bound.at_most).map(|bound| bound.count).sum();
    let mut sizes: BTreeMap<_, u64> =
        regions.iter().enumerate().map(|(at, region)| ((at, Vec::new()), region.size)).collect();
    for (value, properties) in given {
        let region = partition.region_of(&value)?;
        *sizes.entry((region, properties)).or_default() += 1;
        sizes.entry((region, Vec::new())).and_modify(|free| *free = free.saturating_sub(1));
    }
    let budget = &Budget::default().with_allowance(BRIEF_ATTEMPT);
    let (problem, mut system) = (Problem { reading, bounds, budget }, System::default());
    let mut choices = Vec::new();
    for ((region, properties), size) in sizes {
        let (is_given, first) = (!properties.is_empty(), choices.len());
        let size = if is_given { size } else { size.min(needed as u64) } as i64;
        for inside in regions[region].inside.chunks(bounds.len()).collect::<BTreeSet<_>>() {
            let lot = Lot::new(reading, inside, (region, None), properties.clone(), size);
            choices.extend(problem.choices(&lot)?);
        }
        let terms = (first..choices.len()).map(|at| (at, -1)).collect();
        system.rows.push(Row { terms, bound: -size, is_equation: is_given });
    }
    Ok(problem.solve(system, &choices, |_, _| false, &[])?.is_some())
}

impl Problem<'_> {
    fn counts(&self, bound: &Bound, lot: &Lot<'_>) -> bool {
        lot.inside[bound.set] && lot.implied.binary_search(&bound.property).is_ok()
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
        let mut all = lot.properties.iter().chain([&property]);
        if self.reading.has_exclusions(property)
            && all.any(|&p| self.reading.are_disjoint(p, property))
        {
            return None;
        }
        let mut properties = [&lot.properties[..], &[property]].concat();
        properties.sort_unstable();
        properties.dedup();
        let more = Lot::new(self.reading, lot.inside, lot.origin, properties, lot.size);
        let mut bans = self.bounds.iter().filter(|bound| bound.at_most && bound.count == 0);
        (!bans.any(|ban| self.counts(ban, &more) && !self.counts(ban, lot))).then_some(more)
    }

    /// Alternates between the greedy choice and an exact solution for the bounds that it failed on.
    fn meet<'a>(&self, lots: &[Lot<'a>]) -> Result<Option<Vec<Lot<'a>>>, Undecided> {
        let mut is_exact: Vec<_> = self.bounds.iter().map(|b| b.at_most && b.count == 0).collect();
        let (mut start, mut rounds) = (lots.to_vec(), 0);
        loop {
            let is_broken = |b: &Bound| b.at_most && self.total(b, &start) > b.count;
            let mut failed: Vec<_> =
                (0..self.bounds.len()).filter(|&at| is_broken(&self.bounds[at])).collect();
            if failed.is_empty() {
                match self.greedy(start)? {
                    Ok(chosen) => return Ok(Some(chosen)),
                    Err(bounds) => failed = bounds,
                }
            }
            if failed.iter().all(|&at| is_exact[at]) {
                return self.exact(lots);
            }
            failed.into_iter().for_each(|at| is_exact[at] = true);
            rounds += 1;
            let joins = |(bound, is_exact): &(&Bound, &bool)| {
                **is_exact || (rounds > CAREFUL_ROUNDS && !bound.at_most)
            };
            let bounds: Vec<_> =
                self.bounds.iter().zip(&is_exact).filter(joins).map(|b| *b.0).collect();
            let Some(solution) = Problem { bounds: &bounds, ..*self }.exact(lots)? else {
                return Ok(None);
            };
            start = solution;
            start.sort_by_key(|lot| lot.properties.is_empty());
        }
    }

    /// Fails with the positions of an at-least bound, and of the at-most bounds that were in its way.
    fn greedy<'a>(
        &self,
        mut lots: Vec<Lot<'a>>,
    ) -> Result<Result<Vec<Lot<'a>>, Vec<usize>>, Undecided> {
        for (position, at_least) in self.bounds.iter().enumerate().filter(|(_, b)| !b.at_most) {
            self.budget.spend(1 + (self.bounds.len() + lots.len()) as u64 / 16)?;
            let mut failed = vec![position];
            let mut missing = at_least.count - self.total(at_least, &lots);
            for at in 0..lots.len() {
                if missing <= 0 {
                    break;
                }
                let lot = &lots[at];
                let useful = lot.inside[at_least.set] && !self.counts(at_least, lot);
                let Some(mut more) = useful.then(|| self.with(lot, at_least.property)).flatten()
                else {
                    continue;
                };
                more.size = missing.min(lot.size);
                for (at, bound) in self.bounds.iter().enumerate().filter(|(_, b)| b.at_most) {
                    if self.counts(bound, &more) && !self.counts(bound, lot) {
                        let room = bound.count - self.total(bound, &lots);
                        failed.extend((room < missing.min(lot.size)).then_some(at));
                        more.size = more.size.min(room);
                    }
                }
                if more.size > 0 {
                    missing -= more.size;
                    lots[at].size -= more.size;
                    lots.push(more);
                }
            }
            if missing > 0 {
                return Ok(Err(failed));
            }
            lots.retain(|lot| lot.size > 0);
            lots.sort_by_key(|lot| lot.properties.is_empty());
        }
        Ok(Ok(lots))
    }

    /// The sets of properties that values of the lot may take. A property that costs nothing is
    /// always taken.
    fn choices<'a>(&self, lot: &Lot<'a>) -> Result<Vec<Lot<'a>>, Undecided> {
        let at_leasts = self.bounds.iter().filter(|bound| !bound.at_most && lot.inside[bound.set]);
        let wanted: BTreeSet<_> = at_leasts.map(|bound| bound.property).collect();
        let (mut seen, mut found, mut stack) = (BTreeSet::new(), Vec::new(), vec![lot.clone()]);
        while let Some(mut choice) = stack.pop() {
            self.budget.spend(1 + (wanted.len() * self.bounds.len() / 16) as u64)?;
            for &property in wanted.iter().filter(|&&p| !self.reading.has_exclusions(p)) {
                let more = self.with(&choice, property);
                let free =
                    more.filter(|more| !self.gained(&choice, more).any(|bound| bound.at_most));
                choice = free.unwrap_or(choice);
            }
            if seen.insert(choice.properties.clone()) {
                let lacking =
                    wanted.iter().filter(|property| !choice.properties.contains(property));
                stack.extend(lacking.filter_map(|&property| self.with(&choice, property)));
                found.push(choice);
            }
        }
        Ok(found)
    }

    /// How many values take each choice, within the rows of `system`. The values of `lots` count
    /// already, and `was_counted` says for which bounds a choice therefore adds nothing.
    fn solve(
        &self,
        mut system: System,
        choices: &[Lot<'_>],
        was_counted: impl Fn(&Bound, usize) -> bool,
        lots: &[Lot<'_>],
    ) -> Result<Option<Vec<Rational>>, Undecided> {
        system.lower = vec![0; choices.len()];
        for bound in self.bounds {
            let sign = if bound.at_most { -1 } else { 1 };
            let adds = |&at: &usize| self.counts(bound, &choices[at]) && !was_counted(bound, at);
            let terms = (0..choices.len()).filter(adds).map(|at| (at, sign)).collect();
            system.at_least(terms, sign * (bound.count - self.total(bound, lots)));
        }
        system.solve_integer(usize::MAX, self.budget)
    }

    /// The lots after they have been divided so as to meet all bounds.
    fn exact<'a>(&self, lots: &[Lot<'a>]) -> Result<Option<Vec<Lot<'a>>>, Undecided> {
        let (mut choices, mut sources, mut system) = (Vec::new(), Vec::new(), System::default());
        for lot in lots {
            choices.extend(self.choices(lot)?);
            system.at_least((sources.len()..choices.len()).map(|at| (at, -1)).collect(), -lot.size);
            sources.resize(choices.len(), lot);
        }
        let was_counted = |bound: &Bound, at: usize| self.counts(bound, sources[at]);
        Ok(self.solve(system, &choices, was_counted, lots)?.map(|sizes| {
            let sizes =
                sizes.iter().map(|size| size.to_integer().to_i64().expect("within its lot"));
            let chosen = choices.into_iter().zip(sizes).map(|(lot, size)| Lot { size, ..lot });
            let chosen: Vec<_> = chosen.filter(|lot| lot.size > 0).collect();
            let left = lots.iter().map(|lot| {
                let taken = chosen.iter().filter(|part| part.origin == lot.origin);
                Lot { size: lot.size - taken.map(|part| part.size).sum::<i64>(), ..lot.clone() }
            });
            chosen.iter().cloned().chain(left.filter(|lot| lot.size > 0)).collect()
        }))
    }
}
