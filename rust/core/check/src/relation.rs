//! Binary relations over the elements.

use crate::Element;
use finowl_model::budget::{Budget, Undecided};
use fixedbitset::FixedBitSet;

/// Sorted pairs, each once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Relation(Vec<(Element, Element)>);

impl FromIterator<(Element, Element)> for Relation {
    fn from_iter<I: IntoIterator<Item = (Element, Element)>>(pairs: I) -> Self {
        let mut pairs: Vec<_> = pairs.into_iter().collect();
        pairs.sort_unstable();
        pairs.dedup();
        Self(pairs)
    }
}

impl Relation {
    pub(crate) fn pairs(&self) -> impl ExactSizeIterator<Item = (Element, Element)> {
        self.0.iter().copied()
    }

    pub(crate) fn successors(&self, from: Element) -> impl Iterator<Item = Element> {
        let rest = &self.0[self.0.partition_point(|pair| pair.0 < from)..];
        rest.iter().take_while(move |pair| pair.0 == from).map(|pair| pair.1)
    }

    pub(crate) fn contains(&self, pair: (Element, Element)) -> bool {
        self.0.binary_search(&pair).is_ok()
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        self.pairs().all(|pair| other.contains(pair))
    }

    pub(crate) fn is_functional(&self) -> bool {
        self.0.windows(2).all(|two| two[0].0 != two[1].0)
    }

    /// A step of this relation and then one of `next`, or with `repeat` any number of them.
    pub(crate) fn then(
        &self,
        next: &Self,
        repeat: bool,
        size: u32,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let (mut pairs, mut seen) = (Vec::new(), FixedBitSet::with_capacity(size as usize));
        for row in self.0.chunk_by(|a, b| a.0 == b.0) {
            let mut walked = 0;
            let mut stack: Vec<_> = row.iter().map(|pair| pair.1).collect();
            let mut reached = if repeat { stack.clone() } else { Vec::new() };
            seen.extend(reached.iter().map(|&element| element as usize));
            while let Some(middle) = stack.pop() {
                for to in next
                    .successors(middle)
                    .inspect(|_| walked += 1)
                    .filter(|&to| !seen.put(to as usize))
                {
                    reached.push(to);
                    stack.extend(repeat.then_some(to));
                }
            }
            budget.spend(4 + walked / 64)?;
            reached.sort_unstable();
            reached.iter().for_each(|&to| seen.remove(to as usize));
            pairs.extend(reached.into_iter().map(|to| (row[0].0, to)));
        }
        Ok(Self(pairs))
    }
}
