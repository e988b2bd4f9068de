//! Minimal subsets that pass a monotone test. Earlier items are preferred throughout.

use finowl_model::budget::Undecided;
use finowl_model::limits::explain::FIRST_PREFIX;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

pub(crate) type Test<'a> = dyn FnMut(&[usize]) -> Result<bool, Undecided> + 'a;

/// `first(n)` gives the first `n` items, or all if there are fewer.
pub(crate) type Items<'a> = dyn FnMut(usize) -> Result<Vec<usize>, Undecided> + 'a;

/// A prefix that passes. It doubles until it does, so far items are never looked at.
pub(crate) fn prefix(first: &mut Items, test: &mut Test) -> Result<Option<Vec<usize>>, Undecided> {
    let mut size = FIRST_PREFIX;
    loop {
        let items = first(size)?;
        if test(&items)? {
            return Ok(Some(items));
        } else if items.len() < size {
            return Ok(None);
        }
        size *= 2;
    }
}

/// A minimal passing subset of the items, if they pass at all.
pub(crate) fn minimal(first: &mut Items, test: &mut Test) -> Result<Option<Vec<usize>>, Undecided> {
    let (Some(items), mut needed) = (prefix(first, test)?, Vec::new()) else { return Ok(None) };
    shrink(&mut needed, true, &items, test)?;
    Ok(Some(needed))
}

/// The fewest first items with which `kept` passes, as it does with all of them.
pub(crate) fn shortest(
    kept: &[usize],
    items: &[usize],
    test: &mut Test,
) -> Result<usize, Undecided> {
    let (mut least, mut most) = (0, items.len());
    while least < most {
        let middle = (least + most) / 2;
        if test(&[kept, &items[..middle]].concat())? { most = middle } else { least = middle + 1 }
    }
    Ok(most)
}

pub(crate) fn minimal_among(
    items: &[usize],
    test: &mut Test,
) -> Result<Option<Vec<usize>>, Undecided> {
    minimal(&mut |size| Ok(items[..size.min(items.len())].to_vec()), test)
}

/// Adds to `kept` a minimal part of `items` with which it passes, as it does with all of them.
/// Unless `may_pass`, it is known to fail alone.
pub(crate) fn shrink(
    kept: &mut Vec<usize>,
    may_pass: bool,
    items: &[usize],
    test: &mut Test,
) -> Result<(), Undecided> {
    if items.is_empty() || may_pass && test(kept)? {
        return Ok(());
    } else if let [only] = items {
        kept.push(*only);
        return Ok(());
    }
    let (near, far) = items.split_at(items.len() / 2);
    let before = kept.len();
    kept.extend(near);
    shrink(kept, true, far, test)?;
    kept.drain(before..before + near.len());
    shrink(kept, kept.len() > before, near, test)
}

/// Further minimal subsets, up to `limit` in all: each lacks an item of every one found before.
pub(crate) fn more(
    found: &mut Vec<Vec<usize>>,
    items: &[usize],
    limit: usize,
    test: &mut Test,
) -> Result<(), Undecided> {
    let mut open = VecDeque::from([Vec::new()]);
    let (mut seen, mut dead) = (FxHashSet::default(), Vec::<Vec<usize>>::new());
    while let Some(without) = open.pop_front().filter(|_| found.len() < limit) {
        if dead.iter().any(|cut| cut.iter().all(|item| without.contains(item))) {
            continue;
        }
        let avoids = |set: &Vec<usize>| !set.iter().any(|item| without.contains(item));
        if !found.iter().any(avoids) {
            let rest: Vec<usize> = items.iter().copied().filter(|i| !without.contains(i)).collect();
            found.extend(minimal_among(&rest, test)?);
        }
        let Some(set) = found.iter().find(|set| avoids(set)) else {
            dead.push(without);
            continue;
        };
        for &item in set {
            let mut next = [&without[..], &[item]].concat();
            next.sort_unstable();
            open.extend(seen.insert(next.clone()).then_some(next));
        }
    }
    Ok(())
}
