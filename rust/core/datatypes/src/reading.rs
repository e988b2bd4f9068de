//! Data constraints under one reading of the datatypes.
//!
//! Given values are tested against the at-most constraints directly, and a literal is parsed only if
//! some constraint could count it. Only at-least constraints that the given values leave unmet go on
//! to [`crate::counting`], in groups that cannot affect one another.

use crate::counting;
use crate::map::Datatypes;
use crate::partition::Partition;
use crate::ranges::{Finding, Ranges};
use crate::set::ValueSet;
use crate::table::Table;
use crate::value::Value;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::datatypes::{BRIEF_ATTEMPT, FEW_CONSTRAINTS, MAX_CACHED, MAX_MINIMISED};
use finowl_model::ontology::{DataProperty, DataRange, Id, Literal};
use finowl_model::theory::{DataConstraint, Range, Theory};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::hash::Hash;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

/// It is emptied when it holds this many entries.
pub(crate) struct Cache<K, V>(RwLock<FxHashMap<K, V>>, usize);

impl<K: Eq + Hash, V: Clone> Cache<K, V> {
    pub(crate) fn new(capacity: usize) -> Self {
        Self(RwLock::default(), capacity)
    }

    pub(crate) fn get(&self, key: K, make: impl FnOnce(&K) -> V) -> V {
        self.get_if(key, make, |_| true)
    }

    fn get_if(&self, key: K, make: impl FnOnce(&K) -> V, is_final: impl Fn(&V) -> bool) -> V {
        if let Some(value) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return value.clone();
        }
        let value = make(&key);
        let mut map = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if map.len() >= self.1 {
            map.clear();
        }
        map.extend(is_final(&value).then(|| (key, value.clone())));
        value
    }
}

pub(crate) struct Reading {
    pub(crate) datatypes: Datatypes,
    /// Whether counting gets [`BRIEF_ATTEMPT`] in place of the caller's budget.
    pub(crate) is_brief: bool,
    ranges: Vec<(DataRange, OnceLock<ValueSet>)>,
    above: Vec<Vec<DataProperty>>,
    /// For each property, those that it or a property above it is said to be disjoint with.
    excluded: Vec<Vec<DataProperty>>,
    /// For each property, the least one that the hierarchy connects it with, other than through the top.
    families: Vec<DataProperty>,
    /// By family: the ranges of its restrictions, and their table once it is needed.
    tables: Vec<(Vec<Range>, OnceLock<Option<Table>>)>,
    /// By family, the number of its at-most restrictions. With many, the engines need the table anyway.
    at_mosts: Vec<usize>,
    partitions: Cache<Vec<Range>, Result<Arc<Partition>, Undecided>>,
    verdicts: Cache<Vec<DataConstraint>, Result<bool, Undecided>>,
}

struct Given {
    index: usize,
    property: DataProperty,
    literal: Literal,
    value: OnceCell<Value>,
}

pub(crate) fn property(constraint: DataConstraint) -> DataProperty {
    let (DataConstraint::Value(property, _)
    | DataConstraint::AtLeast(_, property, _)
    | DataConstraint::AtMost(_, property, _)) = constraint;
    property
}

fn families(above: &[Vec<DataProperty>]) -> Vec<DataProperty> {
    let mut families: Vec<_> = (0..above.len()).map(DataProperty::from_index).collect();
    let mut is_stable = false;
    while !std::mem::replace(&mut is_stable, true) {
        for (own, above) in above.iter().enumerate().skip(DataProperty::BOTTOM.index() + 1) {
            for other in above.iter().filter(|&&p| p != DataProperty::TOP).map(|p| p.index()) {
                let least = families[own].min(families[other]);
                is_stable &= families[own] == families[other];
                (families[own], families[other]) = (least, least);
            }
        }
    }
    families
}

impl Reading {
    pub(crate) fn new(theory: &Theory, datatypes: Datatypes) -> Self {
        let mut above = theory.super_data_properties.clone();
        above.extend(theory.vocabulary.data_properties.ids().skip(above.len()).map(|p| vec![p]));
        let mut said = vec![Vec::new(); above.len()];
        said[DataProperty::BOTTOM.index()].push(DataProperty::BOTTOM);
        for &(a, b) in &theory.disjoint_data_properties {
            said[a.index()].push(b);
            said[b.index()].push(a);
        }
        let inherited =
            |all: &Vec<DataProperty>| all.iter().flat_map(|p| &said[p.index()]).copied().collect();
        let families = families(&above);
        let mut tables: Vec<_> = above.iter().map(|_| (Vec::new(), OnceLock::new())).collect();
        let mut at_mosts = vec![0; above.len()];
        for restriction in &theory.data_restrictions {
            if let DataConstraint::AtLeast(_, own, range) | DataConstraint::AtMost(_, own, range) =
                restriction.constraint
            {
                let family = families[own.index()].index();
                tables[family].0.push(range);
                at_mosts[family] +=
                    usize::from(matches!(restriction.constraint, DataConstraint::AtMost(..)));
            }
        }
        Self {
            families,
            tables,
            at_mosts,
            datatypes,
            is_brief: false,
            ranges: theory.ranges.iter().map(|range| (range.clone(), OnceLock::new())).collect(),
            excluded: above.iter().map(inherited).collect(),
            above,
            partitions: Cache::new(MAX_CACHED),
            verdicts: Cache::new(MAX_CACHED),
        }
    }

    pub(crate) fn set(&self, range: Range) -> &ValueSet {
        let (range, set) = &self.ranges[range.0 as usize];
        set.get_or_init(|| self.datatypes.set(range))
    }

    pub(crate) fn family(&self, property: DataProperty) -> DataProperty {
        self.families[property.index()]
    }

    /// `None` if the patterns of the property's family are too large together.
    pub(crate) fn table(&self, property: DataProperty) -> Option<&Table> {
        let (ranges, table) = &self.tables[self.family(property).index()];
        let make = || {
            let ranges: BTreeSet<Range> = ranges.iter().copied().collect();
            Table::new(ranges.into_iter().map(|range| (range, self.set(range).clone())))
        };
        table.get_or_init(make).as_ref()
    }

    /// The property and those above it.
    pub(crate) fn at_or_above(&self, property: DataProperty) -> impl Iterator<Item = DataProperty> {
        self.above[property.index()].iter().copied().chain([property])
    }

    pub(crate) fn is_below(&self, sub: DataProperty, sup: DataProperty) -> bool {
        sub == sup || self.above[sub.index()].binary_search(&sup).is_ok()
    }

    /// Whether the property relates every element to every value.
    pub(crate) fn is_universal(&self, property: DataProperty) -> bool {
        self.is_below(DataProperty::TOP, property)
    }

    pub(crate) fn are_disjoint(&self, a: DataProperty, b: DataProperty) -> bool {
        self.excluded[a.index()].iter().any(|&p| self.is_below(b, p) || self.is_universal(p))
    }

    pub(crate) fn has_exclusions(&self, property: DataProperty) -> bool {
        !self.excluded[property.index()].is_empty()
    }

    fn value<'a>(&self, given: &'a Given) -> &'a Value {
        given.value.get_or_init(|| self.datatypes.value(given.literal))
    }

    /// The indices of `wanted` constraints that give distinct values of the property in the range.
    fn find(
        &self,
        given: &[Given],
        (wanted, property, range): (usize, DataProperty, Range),
    ) -> Result<Option<Vec<usize>>, Undecided> {
        let candidates = given.iter().filter(|given| self.is_below(given.property, property));
        if candidates.clone().take(wanted).count() < wanted {
            return Ok(None);
        }
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        for given in candidates {
            let value = self.value(given);
            if found.len() < wanted && self.set(range).contains(value)? && seen.insert(value) {
                found.push(given.index);
            }
        }
        Ok((found.len() == wanted).then_some(found))
    }

    /// Two values of disjoint properties that are the same.
    fn shared_value(&self, given: &[Given]) -> Option<Vec<usize>> {
        let mut by_value: FxHashMap<&Value, Vec<&Given>> = FxHashMap::default();
        for given in given.iter().filter(|given| self.has_exclusions(given.property)) {
            let same = by_value.entry(self.value(given)).or_default();
            same.push(given);
            if let Some(other) = same.iter().find(|g| self.are_disjoint(g.property, given.property))
            {
                return Some(vec![other.index, given.index]);
            }
        }
        None
    }

    /// The sorted indices of some constraints that clash.
    pub(crate) fn clash(
        &self,
        all: &[DataConstraint],
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, Undecided> {
        let mut core = self.unsorted_clash(all, None, budget)?;
        if let Some(core) = &mut core {
            core.sort_unstable();
            core.dedup();
        }
        Ok(core)
    }

    /// `met` gets what matters of each group that needs more values than are given, and can have them.
    pub(crate) fn unsorted_clash(
        &self,
        all: &[DataConstraint],
        mut met: Option<&mut Vec<Vec<usize>>>,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, Undecided> {
        let mut given = SmallVec::<[Given; 8]>::new();
        // A bit for each property that has a given value, modulo 128.
        let (mut filter, bit) = (0u128, |property: DataProperty| 1u128 << (property.0 % 128));
        for (index, constraint) in all.iter().enumerate() {
            if let DataConstraint::Value(property, literal) = *constraint {
                given.push(Given { index, property, literal, value: OnceCell::new() });
                filter = self.above[property.index()].iter().fold(filter, |bits, &p| bits | bit(p));
            }
        }
        if let Some(core) = self.shared_value(&given) {
            return Ok(Some(core));
        }
        let mut unmet = Vec::new();
        for (index, constraint) in all.iter().enumerate() {
            match *constraint {
                DataConstraint::Value(..) => {}
                DataConstraint::AtLeast(count, p, range)
                | DataConstraint::AtMost(count, p, range)
                    if self.is_universal(p) =>
                {
                    let partition = self.partition(vec![range])?;
                    let region = partition.regions().iter().find(|region| region.inside[0]);
                    let (size, count) = (region.map_or(0, |region| region.size), u64::from(count));
                    let at_most = matches!(constraint, DataConstraint::AtMost(..));
                    if if at_most { size > count } else { size < count } {
                        return Ok(Some(vec![index]));
                    }
                }
                DataConstraint::AtMost(_, p, _) if filter & bit(p) == 0 => {}
                DataConstraint::AtMost(count, p, range) => {
                    if let Some(mut core) = self.find(&given, (count as usize + 1, p, range))? {
                        core.push(index);
                        return Ok(Some(core));
                    }
                }
                DataConstraint::AtLeast(count, p, range) => {
                    if self.find(&given, (count as usize, p, range))?.is_none() {
                        unmet.push(index);
                    }
                }
            }
        }
        while let Some(first) = unmet.pop() {
            let group = self.group(all, first, &mut unmet);
            let at_mosts = self.at_mosts[self.family(property(all[first])).index()];
            let is_large = group.len().max(at_mosts) > FEW_CONSTRAINTS;
            let table = is_large.then(|| self.table(property(all[first]))).flatten();
            let ranges = || Some(Ranges::new(self, table?, group.iter().map(|&at| (at, all[at]))));
            match ranges().map_or_else(|| Finding::Depends(group.clone()), Ranges::decide) {
                Finding::Clash(core) => return Ok(Some(core)),
                Finding::Depends(part) if !self.can_meet(all, &part, budget)? => {
                    return Ok(Some(self.minimise(all, part, budget)));
                }
                Finding::Met | Finding::Depends(_) => {}
            }
            if let Some(met) = &mut met {
                met.push(ranges().map_or_else(|| group.clone(), |ranges| ranges.relevant()));
            }
        }
        Ok(None)
    }

    /// An at-least constraint, those of `unmet` that compete with it, and all that bears on them.
    /// Solutions of two groups can be united: no at-most constraint counts both, and they may share
    /// values.
    fn group(&self, all: &[DataConstraint], first: usize, unmet: &mut Vec<usize>) -> Vec<usize> {
        let (mut group, mut next) = (vec![first], 0);
        let (mut is_member, mut is_unmet) = (vec![false; all.len()], vec![false; all.len()]);
        is_member[first] = true;
        unmet.iter().for_each(|&index| is_unmet[index] = true);
        let mut followed = FxHashSet::default();
        while let Some(&index) = group.get(next) {
            next += 1;
            let (own, is_at_least) = match all[index] {
                DataConstraint::AtLeast(_, own, _) => (own, true),
                DataConstraint::AtMost(1.., own, _) => (own, false),
                _ => continue,
            };
            if !followed.insert((own, is_at_least)) {
                continue;
            }
            for (other, &constraint) in all.iter().enumerate() {
                let theirs = property(constraint);
                let bears = match constraint {
                    DataConstraint::AtMost(..) => is_at_least && self.is_below(own, theirs),
                    DataConstraint::AtLeast(..) if !is_unmet[other] => false,
                    _ => {
                        self.is_below(theirs, own)
                            || (is_at_least && self.are_disjoint(own, theirs))
                    }
                };
                if bears && !std::mem::replace(&mut is_member[other], true) {
                    group.push(other);
                }
            }
        }
        unmet.retain(|&index| !is_member[index]);
        group
    }

    /// Drops what the clash does not need, from a long list in ever smaller pieces.
    fn minimise(
        &self,
        all: &[DataConstraint],
        mut core: Vec<usize>,
        budget: &Budget,
    ) -> Vec<usize> {
        let budget = budget.with_allowance(BRIEF_ATTEMPT);
        let mut piece = if core.len() > FEW_CONSTRAINTS { core.len() / 2 } else { 1 };
        while piece > 0 {
            for start in (0..core.len()).step_by(piece).rev().take(MAX_MINIMISED) {
                let rest = [&core[..start], &core[core.len().min(start + piece)..]].concat();
                if self.can_meet(all, &rest, &budget) == Ok(false) {
                    core = rest;
                }
            }
            piece /= 2;
        }
        core
    }

    pub(crate) fn partition(&self, ranges: Vec<Range>) -> Result<Arc<Partition>, Undecided> {
        self.partitions.get(ranges, |ranges| {
            let sets: Vec<_> = ranges.iter().map(|&range| self.set(range).clone()).collect();
            Partition::new(&sets).map(Arc::new)
        })
    }

    /// Assumes that the given values alone break nothing.
    fn can_meet(
        &self,
        all: &[DataConstraint],
        group: &[usize],
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        let mut constraints: Vec<_> = group.iter().map(|&index| all[index]).collect();
        constraints.sort_unstable();
        let brief = self.is_brief.then(|| Budget::default().with_allowance(BRIEF_ATTEMPT));
        let meet = |all: &Vec<_>| {
            Ok(counting::meet(self, all, brief.as_ref().unwrap_or(budget))?.is_some())
        };
        self.verdicts.get_if(constraints, meet, |verdict| {
            self.is_brief || matches!(verdict, Ok(_) | Err(Undecided::Incomplete(_)))
        })
    }
}
