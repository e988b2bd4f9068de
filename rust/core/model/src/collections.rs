//! The small set and graph routines that every stage needs.

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{Array, SmallVec};
use std::hash::Hash;

/// A set that numbers its members in the order of their arrival.
pub type Numbering<T> = indexmap::IndexSet<T, FxBuildHasher>;

/// The items in order, each once.
pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items.dedup();
    items
}

/// The same for a short list, which needs no allocation.
pub fn sorted_small<A: Array<Item: Ord>>(items: impl IntoIterator<Item = A::Item>) -> SmallVec<A> {
    let mut items = SmallVec::from_iter(items);
    items.sort_unstable();
    items.dedup();
    items
}

/// The starts, and all that `next` leads to from them, breadth first.
///
/// ```
/// let orbit = finowl_model::collections::reachable([1], |n| [2 * n % 7]);
/// assert_eq!(Vec::from_iter(orbit), [1, 2, 4]);
/// ```
pub fn reachable<T: Copy + Eq + Hash, I: IntoIterator<Item = T>>(
    starts: impl IntoIterator<Item = T>,
    mut next: impl FnMut(T) -> I,
) -> Numbering<T> {
    let (mut found, mut done) = (Numbering::from_iter(starts), 0);
    while let Some(&node) = found.get_index(done) {
        found.extend(next(node));
        done += 1;
    }
    found
}

/// Moore's refinement. Two of the states share a block if they have the same signature under the
/// blocks that result. Blocks are numbered in the order of their first states.
pub fn stable_blocks<K: Eq + Hash>(
    states: usize,
    signature: impl Fn(usize, &[usize]) -> K,
) -> Vec<usize> {
    let mut blocks = vec![0; states];
    loop {
        let mut numbers = FxHashMap::default();
        let finer = (0..states).map(|state| {
            let next = numbers.len();
            *numbers.entry((blocks[state], signature(state, &blocks))).or_insert(next)
        });
        let finer: Vec<usize> = finer.collect();
        if finer == blocks {
            return blocks;
        }
        blocks = finer;
    }
}
