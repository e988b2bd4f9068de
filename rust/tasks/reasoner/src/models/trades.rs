//! Changes who is linked to whom in a draft.
//!
//! Two edges with the same roles and the same types at their ends can trade targets. No element can
//! tell, so a model of the theory stays one.

use super::draft::{Draft, Edge, pair};
use super::keys::{Key, Links};
use fastrand::Rng;
use finowl_check::Element;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::limits::models::{SPARE_TRIES, TRIES_PER_ELEMENT};
use finowl_model::limits::reasoner::KEY_TRIES;
use finowl_model::ontology::Role;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Trades<'a> {
    draft: &'a mut Draft,
    random: Rng,
    named: FxHashSet<Element>,
    /// How many edges join two elements.
    joined: FxHashMap<(Element, Element), u32>,
    /// The edges that can trade with each other, and whether both ends are of one type.
    groups: Vec<(Vec<usize>, bool)>,
    group_of: Vec<Option<u32>>,
}

impl<'a> Trades<'a> {
    /// Edges between individuals stay.
    pub fn new(draft: &'a mut Draft, may_move: impl Fn(&[Role]) -> bool, seed: u64) -> Self {
        let mut numbers = FxHashMap::default();
        let mut number = |atoms| {
            let next = numbers.len();
            *numbers.entry(atoms).or_insert(next)
        };
        let types: Vec<usize> = draft.atoms.iter().map(&mut number).collect();
        let named: FxHashSet<Element> = draft.individuals.iter().copied().collect();
        let mut joined: FxHashMap<_, u32> = FxHashMap::default();
        draft.edges.iter().for_each(|e| *joined.entry(pair(e.from, e.to)).or_default() += 1);
        let (mut alike, mut groups) = (FxHashMap::default(), Vec::new());
        let mut group_of = vec![None; draft.edges.len()];
        for (at, Edge { from, roles, to }) in draft.edges.iter().enumerate() {
            let ends = (types[*from as usize], types[*to as usize]);
            let is_fixed = from == to || named.contains(from) && named.contains(to);
            if !is_fixed && joined[&pair(*from, *to)] == 1 && may_move(roles) {
                let group = *alike.entry((ends, roles.clone())).or_insert_with(|| {
                    groups.push((Vec::new(), ends.0 == ends.1));
                    groups.len() - 1
                });
                groups[group].0.push(at);
                group_of[at] = Some(group as u32);
            }
        }
        Self { draft, random: Rng::with_seed(seed), named, joined, groups, group_of }
    }

    /// A random edge with which this one can trade.
    fn partner(&mut self, at: usize) -> Option<usize> {
        let group = &self.groups[self.group_of[at]? as usize].0;
        let other = group[self.random.usize(..group.len())];
        let is_new = |from: usize, to: usize| {
            let (from, to) = (self.draft.edges[from].from, self.draft.edges[to].to);
            from != to
                && !(self.named.contains(&from) && self.named.contains(&to))
                && !self.joined.contains_key(&pair(from, to))
        };
        (is_new(at, other) && is_new(other, at)).then_some(other)
    }

    /// Doing it twice undoes it.
    fn trade(&mut self, at: usize, other: usize) {
        let edges = &mut self.draft.edges;
        let [(a, b), (c, d)] = [at, other].map(|at| (edges[at].from, edges[at].to));
        self.joined.remove(&pair(a, b));
        self.joined.remove(&pair(c, d));
        self.joined.extend([(pair(a, d), 1), (pair(c, b), 1)]);
        (edges[at].to, edges[other].to) = (d, b);
    }

    /// Trades at random, but not within one type, where that would turn trees into cycles.
    pub fn shuffle(&mut self) {
        for at in 0..self.group_of.len() {
            if self.group_of[at].is_some_and(|group| !self.groups[group as usize].1)
                && let Some(other) = self.partner(at)
            {
                self.trade(at, other);
            }
        }
    }

    /// Trades until no two elements agree on one of these keys, which have no data properties. It is
    /// a local search: an element that finds a free value may pass its clash on to its partner. It
    /// gives up after a few tries for each element.
    pub fn separate(&mut self, keys: &[Key<'_>], budget: &Budget) -> Result<(), Undecided> {
        let mut links = Links::new(self.draft, keys);
        let codes = |draft: &Draft, links: &Links, element: Element| -> Vec<u64> {
            let own = keys.iter().filter(|key| key.binds(&draft.atoms[element as usize]));
            own.flat_map(|key| key.codes(links.partners(draft, key, element))).collect()
        };
        let (mut holders, mut open) = (FxHashMap::<u64, i32>::default(), Vec::new());
        for element in 0..self.draft.atoms.len() as Element {
            for code in codes(self.draft, &links, element) {
                let holders = holders.entry(code).or_default();
                open.extend((*holders > 0).then_some(element));
                *holders += 1;
            }
        }
        let mut tries = TRIES_PER_ELEMENT * open.len() + SPARE_TRIES;
        while let Some(element) = open.pop() {
            let is_free = |draft: &Draft, links: &Links, holders: &FxHashMap<u64, i32>| {
                codes(draft, links, element).iter().all(|code| holders[code] == 1)
            };
            for _ in 0..KEY_TRIES.min(tries) {
                if is_free(self.draft, &links, &holders) {
                    break;
                }
                budget.spend(2)?;
                tries -= 1;
                let own = links.edges(element);
                let at = own[self.random.usize(..own.len())];
                let Some(other) = self.partner(at) else { continue };
                let ends = [at, other].map(|at| &self.draft.edges[at]).map(|e| [e.from, e.to]);
                let ends = sorted(ends.concat());
                for is_undoing in [false, true] {
                    for change in [-1, 1] {
                        for code in ends.iter().flat_map(|&end| codes(self.draft, &links, end)) {
                            *holders.entry(code).or_default() += change;
                        }
                        if change < 0 {
                            links.trade(self.draft, at, other);
                            self.trade(at, other);
                        }
                    }
                    if !is_undoing && is_free(self.draft, &links, &holders) {
                        open.extend(&ends);
                        break;
                    }
                }
            }
        }
        Ok(())
    }
}
