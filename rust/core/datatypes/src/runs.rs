//! Sets of numbered cells, kept as runs of consecutive numbers.

use smallvec::SmallVec;

/// Each run has its first number and the one after its last. They are sorted, and no two touch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Runs(SmallVec<[(u32, u32); 2]>);

impl FromIterator<(u32, u32)> for Runs {
    fn from_iter<I: IntoIterator<Item = (u32, u32)>>(runs: I) -> Self {
        let mut runs: SmallVec<[(u32, u32); 2]> =
            runs.into_iter().filter(|run| run.0 < run.1).collect();
        runs.sort();
        runs.dedup_by(|next, kept| {
            let touch = next.0 <= kept.1;
            if touch {
                kept.1 = kept.1.max(next.1);
            }
            touch
        });
        Self(runs)
    }
}

impl Runs {
    pub fn span(first: u32, end: u32) -> Self {
        Self::from_iter([(first, end)])
    }

    pub fn union<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        sets.into_iter().flat_map(|set| set.0.iter().copied()).collect()
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, u32)> {
        self.0.iter().copied()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> u32 {
        self.0.iter().map(|run| run.1 - run.0).sum()
    }

    pub fn first(&self) -> Option<u32> {
        self.0.first().map(|run| run.0)
    }

    pub fn last(&self) -> Option<u32> {
        self.0.last().map(|run| run.1 - 1)
    }

    /// The runs that overlap the given one.
    fn within(&self, (first, end): (u32, u32)) -> impl Iterator<Item = &(u32, u32)> {
        let skipped = self.0.partition_point(|run| run.1 <= first);
        self.0[skipped..].iter().take_while(move |run| run.0 < end)
    }

    pub fn contains(&self, cell: u32) -> bool {
        self.within((cell, cell + 1)).next().is_some()
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().any(|&run| other.within(run).next().is_some())
    }

    pub fn is_within(&self, other: &Self) -> bool {
        let covers = |run: (u32, u32), wider: &(u32, u32)| wider.0 <= run.0 && run.1 <= wider.1;
        self.0.iter().all(|&run| other.within(run).next().is_some_and(|wider| covers(run, wider)))
    }

    pub fn and(&self, other: &Self) -> Self {
        let parts = |&run: &(u32, u32)| {
            other.within(run).map(move |theirs| (run.0.max(theirs.0), run.1.min(theirs.1)))
        };
        Self(self.0.iter().flat_map(parts).collect())
    }

    pub fn minus(&self, other: &Self) -> Self {
        let mut left = SmallVec::new();
        for &(mut first, end) in &self.0 {
            for hole in other.within((first, end)) {
                left.extend((first < hole.0).then_some((first, hole.0)));
                first = hole.1;
            }
            left.extend((first < end).then_some((first, end)));
        }
        Self(left)
    }

    /// The positions of a few sets that cover as much of this one as all of them do. From the first
    /// uncovered cell, the run that reaches furthest is taken, which is best for intervals.
    pub fn cover(&self, sets: &[&Self]) -> Vec<usize> {
        let runs =
            sets.iter().enumerate().flat_map(|(at, set)| set.0.iter().map(move |&r| (r, at)));
        let mut runs: Vec<_> = runs.filter(|run| self.within(run.0).next().is_some()).collect();
        runs.sort_unstable();
        let (mut left, mut chosen, mut ahead) = (self.clone(), Vec::new(), &runs[..]);
        while let Some(cell) = left.first() {
            let (begun, later) = ahead.split_at(ahead.partition_point(|(run, _)| run.0 <= cell));
            ahead = later;
            match (begun.iter().max_by_key(|(run, _)| run.1), later.first()) {
                (Some(&(run, at)), _) if run.1 > cell => {
                    left = left.minus(sets[at]);
                    chosen.push(at);
                }
                (_, Some((next, _))) => left = left.minus(&Self::span(0, next.0)),
                (_, None) => break,
            }
        }
        chosen
    }
}
