//! Shared copies of equal slices, and disjoint sets.

use rustc_hash::FxHashSet;
use std::hash::Hash;
use std::sync::Arc;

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
