//! Compact containers: many short lists in one array, and shared copies of equal slices.

use rustc_hash::FxHashSet;
use std::hash::Hash;
use std::sync::Arc;

/// A list for each of the numbers below a bound.
pub(crate) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Each list keeps the order in which its items come.
    pub fn new(entries: impl Iterator<Item = (usize, T)>) -> Self {
        let entries: Vec<(u32, T)> = entries.map(|(key, item)| (key as u32, item)).collect();
        let bound = entries.iter().map(|entry| entry.0 as usize + 1).max().unwrap_or(0);
        let mut starts = vec![0; bound + 1];
        entries.iter().for_each(|entry| starts[entry.0 as usize] += 1);
        (1..=bound).for_each(|key| starts[key] += starts[key - 1]);
        let mut items: Vec<T> = entries.iter().map(|entry| entry.1).collect();
        for &(key, item) in entries.iter().rev() {
            starts[key as usize] -= 1;
            items[starts[key as usize] as usize] = item;
        }
        Self { starts, items }
    }

    #[inline]
    pub fn get(&self, key: usize) -> &[T] {
        match self.starts.get(key..key + 2) {
            Some(&[start, end]) => &self.items[start as usize..end as usize],
            _ => &[],
        }
    }
}

pub(crate) struct Pool<T>(FxHashSet<Arc<[T]>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(FxHashSet::default())
    }
}

impl<T: Clone + Eq + Hash> Pool<T> {
    pub fn share(&mut self, items: &[T]) -> Arc<[T]> {
        if let Some(shared) = self.0.get(items) {
            return shared.clone();
        }
        let shared: Arc<[T]> = items.into();
        self.0.insert(shared.clone());
        shared
    }
}

/// Disjoint sets of numbers. The smallest member stands for its set.
#[derive(Clone, Debug, Default)]
pub struct Partition(Vec<u32>);

impl Partition {
    /// Each of the numbers below `size` in a set of its own.
    pub fn new(size: usize) -> Self {
        Self((0..size as u32).collect())
    }

    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] as usize != member {
            self.0[member] = self.0[self.0[member] as usize];
            member = self.0[member] as usize;
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b) as u32;
    }
}

/// Whether a literal holds where exactly these atoms, which are sorted, are true.
#[inline]
pub fn has(atoms: &[finowl_theory::Atom], lit: finowl_theory::Lit) -> bool {
    let is_true =
        lit.atom() == finowl_theory::Atom::THING || atoms.binary_search(&lit.atom()).is_ok();
    is_true == lit.is_positive()
}
