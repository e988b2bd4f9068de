//! A conjunction of class tests and walks, seen from one of its variables.

use crate::avoid::Span;
use finowl_model::collections::sorted;
use finowl_model::ontology::{Class, groups};

/// Variable 0 is the root.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Pattern {
    /// By variable, the classes that it must be in.
    pub tests: Vec<Vec<Class>>,
    pub links: Vec<Link>,
}

/// A walk of the span leads from one variable to the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Link {
    pub span: Span,
    pub from: usize,
    pub to: usize,
}

impl Link {
    pub(crate) fn touches(self, variable: usize) -> bool {
        self.from == variable || self.to == variable
    }
}

/// Whether each pair lies on a cycle of the undirected graph that they form.
pub(crate) fn on_cycles(count: usize, pairs: &[(usize, usize)]) -> Vec<bool> {
    let without = |skipped: usize| {
        let others = pairs.iter().enumerate().filter(|other| other.0 != skipped);
        groups(count, others.map(|other| *other.1))
    };
    let cyclic = pairs.iter().enumerate().map(|(index, &(a, b))| {
        let group = without(index);
        group[a] == group[b]
    });
    cyclic.collect()
}

impl Pattern {
    pub fn add_variable(&mut self, tests: Vec<Class>) -> usize {
        self.tests.push(tests);
        self.tests.len() - 1
    }

    pub fn ends(&self) -> Vec<(usize, usize)> {
        self.links.iter().map(|link| (link.from, link.to)).collect()
    }

    /// Puts one variable in the place of another, which stays behind without tests or links.
    pub fn merge(&mut self, gone: usize, kept: usize) {
        let tests = std::mem::take(&mut self.tests[gone]);
        self.tests[kept].extend(tests);
        for end in self.links.iter_mut().flat_map(|link| [&mut link.from, &mut link.to]) {
            if *end == gone {
                *end = kept;
            }
        }
    }

    /// Leads a link's walk to `first`, where it is in `state`, and on from `second`.
    pub fn cut(&mut self, link: usize, first: usize, state: usize, second: usize) {
        let Link { span, from, to } = self.links[link];
        self.links[link] = Link { span: Span { end: state, ..span }, from, to: first };
        self.links.push(Link { span: Span { start: state, ..span }, from: second, to });
    }

    /// What is connected with `root`, numbered in the order of a search that goes by the spans, so
    /// that patterns which differ only in their numbering mostly come out equal.
    pub fn rooted_at(&self, root: usize) -> Self {
        // This is the compiler's inner loop, and for so few variables a list beats a hashed set.
        let (mut order, mut done) = (vec![root], 0);
        while let Some(&variable) = order.get(done) {
            let links = self.links.iter().filter(|link| link.touches(variable));
            let next = links.map(|l| (l.span, l.from == variable, l.from + l.to - variable));
            for (.., other) in sorted(next) {
                if !order.contains(&other) {
                    order.push(other);
                }
            }
            done += 1;
        }
        let number = |variable| order.iter().position(|&known| known == variable);
        let links = self.links.iter().filter(|l| l.from != l.to || l.span.start != l.span.end);
        let links =
            links.filter_map(|l| Some(Link { from: number(l.from)?, to: number(l.to)?, ..*l }));
        let tests = order.iter().map(|&variable| sorted(self.tests[variable].clone()));
        Self { tests: tests.collect(), links: sorted(links) }
    }

    /// The parts that meet only at the root, without the root's tests.
    pub fn parts(&self) -> Vec<Self> {
        let inner = self.ends().into_iter().filter(|&(from, to)| from != 0 && to != 0);
        let group = groups(self.tests.len(), inner);
        let part_of = |link: &Link| group[link.from].max(group[link.to]);
        let mut bare = Self { tests: self.tests.clone(), links: Vec::new() };
        bare.tests[0].clear();
        let with = |links: Vec<Link>| Self { links, ..bare.clone() }.rooted_at(0);
        let loops = self.links.iter().filter(|link| part_of(link) == 0).map(|&l| with(vec![l]));
        let leaders = (1..group.len()).filter(|&variable| group[variable] == variable);
        let others = leaders.map(|leader| {
            with(self.links.iter().copied().filter(|link| part_of(link) == leader).collect())
        });
        loops.chain(others).collect()
    }
}

/// Every way to pick one item from each list.
pub(crate) fn choices<T: Copy>(lists: &[Vec<T>]) -> impl Iterator<Item = Vec<T>> {
    let count = lists.iter().fold(1usize, |count, list| count.saturating_mul(list.len()));
    (0..count).map(move |mut number| {
        let picks = lists.iter().map(|list| {
            let pick = list[number % list.len()];
            number /= list.len();
            pick
        });
        picks.collect()
    })
}
