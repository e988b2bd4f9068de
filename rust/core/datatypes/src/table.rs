//! Many data ranges over one numbering of the cells of the data domain.
//!
//! The cells are sorted into *chains*, along each of which a bound changes its result at most once.
//! A range of numbers or dates is then a few runs of cells, found by bisection, and comparing two
//! ranges costs the same however many others there are. The table knows which sets are empty, but
//! not their sizes: counting is left to a [`crate::Partition`] of the few ranges that matter.

use crate::cells;
use crate::runs::Runs;
use crate::set::{Node, Test, ValueSet};
use crate::value::{Space, Value};
use finowl_model::budget::Undecided;
use finowl_model::theory::Range;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Ordering;

pub(crate) struct Table {
    pub all: Runs,
    /// A range is missing if it cannot be decided, or rests on an unknown datatype.
    ranges: FxHashMap<Range, Runs>,
    listed: FxHashMap<Value, u32>,
}

/// Values of one chain are comparable, and lie in the same built-in datatypes as far as may be.
type Chain = (Space, i128);

fn chain(value: &Value) -> Chain {
    let within = match value {
        Value::Number(number) => number.fraction_digits().map_or(2, |digits| digits.min(1) as i128),
        Value::Irrational(_) => 3,
        Value::Float(_) | Value::Double(_) => value.compare(value).is_none().into(),
        Value::Moment(moment) => moment.offset.is_some().into(),
        Value::Duration(duration) => duration.months,
        _ => 0,
    };
    (value.space(), within)
}

fn order_in_chain(a: &Value, b: &Value) -> Ordering {
    a.compare(b).unwrap_or_else(|| a.cmp(b))
}

/// At least one value, none of them enumerated, or else one enumerated value.
struct Cell {
    chain: Chain,
    sample: Value,
    is_listed: bool,
    /// Of each test that is no bound.
    results: Vec<Option<bool>>,
}

/// The cells on which a set surely holds, and those on which it possibly does.
type Extent = [Runs; 2];

struct Numbering<'a> {
    cells: &'a [Cell],
    all: Runs,
    /// By space: the first cell of each chain, and its cells.
    chains: FxHashMap<Space, Vec<(u32, &'a [Cell])>>,
    listed: FxHashMap<&'a Value, u32>,
    tests: FxHashMap<*const Test, Extent>,
}

impl Table {
    pub fn new(ranges: impl Iterator<Item = (Range, ValueSet)>) -> Option<Self> {
        let ranges: Vec<_> = ranges.filter(|(_, set)| !set.rests_on_unknown()).collect();
        let (tests, listed) = ValueSet::tests_and_values(ranges.iter().map(|range| &range.1));
        let is_plain = |test: &&Test| !matches!(test, Test::Bound { .. });
        let plain: Vec<&Test> = tests.iter().copied().filter(is_plain).collect();
        let cells = sorted_cells(&tests, &plain, &listed).ok()?;
        let numbering = Numbering::new(&cells, &plain);
        let decided = ranges.iter().filter_map(|(range, set)| {
            let [sure, possible] = numbering.extent(set);
            (sure == possible).then_some((*range, sure))
        });
        let listed = numbering.listed.iter().map(|(&value, &cell)| (value.clone(), cell)).collect();
        Some(Self { ranges: decided.collect(), listed, all: numbering.all })
    }

    /// The cell of a value that some range enumerates.
    pub fn listed(&self, value: &Value) -> Option<u32> {
        self.listed.get(value).copied()
    }

    pub fn get(&self, range: Range) -> Option<&Runs> {
        self.ranges.get(&range)
    }
}

fn sorted_cells(
    tests: &[&Test],
    plain: &[&Test],
    listed: &FxHashSet<Value>,
) -> Result<Vec<Cell>, Undecided> {
    let cell = |sample: &Value, is_listed, holds: &dyn Fn(&Test) -> Option<bool>| Cell {
        chain: chain(sample),
        sample: sample.clone(),
        is_listed,
        results: plain.iter().map(|test| holds(test)).collect(),
    };
    let mut cells = Vec::new();
    cells::cut(tests, &mut |sample, holds, size, source| {
        if size <= listed.len() as u64 && source().all(|value| listed.contains(&value)) {
            let is_whole = source().count() as u64 == size;
            return is_whole
                .then_some(())
                .ok_or(Undecided::Incomplete("a value is too long".into()));
        }
        cells.push(cell(sample, false, holds));
        Ok(())
    })?;
    let mut in_order: Vec<_> = listed.iter().collect();
    in_order.sort_unstable();
    cells.extend(in_order.into_iter().map(|value| cell(value, true, &|test| test.holds(value))));
    cells.sort_by(|a, b| a.chain.cmp(&b.chain).then_with(|| order_in_chain(&a.sample, &b.sample)));
    Ok(cells)
}

impl<'a> Numbering<'a> {
    fn new(cells: &'a [Cell], plain: &[&Test]) -> Self {
        let (mut chains, mut first) = (FxHashMap::<_, Vec<_>>::default(), 0);
        for chain in cells.chunk_by(|a, b| a.chain == b.chain) {
            chains.entry(chain[0].chain.0).or_default().push((first, chain));
            first += chain.len() as u32;
        }
        let listed = cells.iter().zip(0..).filter(|(cell, _)| cell.is_listed);
        let listed = listed.map(|(cell, at)| (&cell.sample, at)).collect();
        let mut numbering =
            Self { cells, all: Runs::span(0, first), chains, listed, tests: FxHashMap::default() };
        for (at, &test) in plain.iter().enumerate() {
            let extent =
                [false, true].map(|open| numbering.such(|c| c.results[at].unwrap_or(open)));
            numbering.tests.insert(test, extent);
        }
        numbering
    }

    fn such(&self, that: impl Fn(&Cell) -> bool) -> Runs {
        let chosen = self.cells.iter().zip(0..).filter(|(cell, _)| that(cell));
        chosen.map(|(_, at)| (at, at + 1)).collect()
    }

    /// Kleene's three-valued logic, on all cells at once.
    fn extent(&self, set: &ValueSet) -> Extent {
        let exactly = |runs: Runs| [runs.clone(), runs];
        match &*set.0 {
            Node::Test(test @ Test::Bound { limit, .. }) => {
                let chains = self.chains.get(&limit.space()).into_iter().flatten();
                let runs = chains.map(|&(first, cells)| {
                    let holds = |cell: &Cell| test.holds(&cell.sample) == Some(true);
                    let at_first = holds(&cells[0]);
                    let change = first + cells.partition_point(|c| holds(c) == at_first) as u32;
                    if at_first { (first, change) } else { (change, first + cells.len() as u32) }
                });
                exactly(runs.collect())
            }
            Node::Test(test) => self.tests[&std::ptr::from_ref(test)].clone(),
            Node::OneOf(values) => {
                exactly(values.iter().map(|v| self.listed[v]).map(|at| (at, at + 1)).collect())
            }
            Node::Not(inner) => {
                let [sure, possible] = self.extent(inner);
                [self.all.minus(&possible), self.all.minus(&sure)]
            }
            Node::And(sets) => sets.iter().fold(exactly(self.all.clone()), |so_far, set| {
                let extent = self.extent(set);
                [0, 1].map(|side| so_far[side].and(&extent[side]))
            }),
            Node::Or(sets) => {
                let extents: Vec<_> = sets.iter().map(|set| self.extent(set)).collect();
                [0, 1].map(|side| Runs::union(extents.iter().map(|extent| &extent[side])))
            }
        }
    }
}
