//! The stars and the edges that occur in some model.

use super::stars::{Catalogue, Kind};
use finowl_linear::{Outcome, System};
use finowl_model::budget::Budget;
use finowl_model::ontology::Semantics;
use std::collections::{BTreeMap, BTreeSet};

const MAX_UNKNOWNS: usize = 700;

/// Each belongs to the type with that index.
pub(super) struct Support {
    pub(super) stars: BTreeSet<(usize, usize)>,
    pub(super) ports: BTreeSet<(usize, Kind)>,
    /// The free groups in which an element can have more edges than its star asks for.
    pub(super) slacks: BTreeSet<(usize, usize)>,
}

impl Support {
    pub(super) fn all(catalogue: &Catalogue) -> Self {
        let types = catalogue.types.iter().enumerate();
        let stars =
            types.clone().flat_map(|(at, t)| (0..t.stars.len()).map(move |star| (at, star)));
        let slacks = types.clone().flat_map(|(at, t)| {
            (0..t.groups.len())
                .filter(|&index| t.groups[index].is_free)
                .map(move |index| (at, index))
        });
        let ports =
            types.flat_map(|(at, t)| t.groups.iter().flat_map(|g| &g.kinds).map(move |&k| (at, k)));
        Self { stars: stars.collect(), ports: ports.collect(), slacks: slacks.collect() }
    }

    fn size(&self) -> usize {
        self.stars.len() + self.ports.len()
    }

    pub(super) fn stars_of<'a>(
        &'a self,
        catalogue: &'a Catalogue,
        at: usize,
    ) -> impl Iterator<Item = &'a Vec<u32>> {
        self.stars.range((at, 0)..(at + 1, 0)).map(move |star| &catalogue.types[at].stars[star.1])
    }

    /// A star needs a port for each of its edges. A port needs a star with room for it, and a port
    /// of the opposite kind.
    pub(super) fn eliminate(&mut self, catalogue: &Catalogue) {
        loop {
            let (before, sent): (_, BTreeSet<_>) =
                (self.size(), self.ports.iter().map(|port| port.1).collect());
            let mut ports = BTreeSet::new();
            for (at, of) in catalogue.types.iter().enumerate() {
                for (index, group) in of.groups.iter().enumerate() {
                    if self.stars_of(catalogue, at).any(|star| group.is_free || star[index] > 0) {
                        let answered =
                            group.kinds.iter().filter(|kind| sent.contains(&kind.inverse()));
                        ports.extend(
                            answered
                                .map(|&kind| (at, kind))
                                .filter(|port| self.ports.contains(port)),
                        );
                    }
                }
            }
            self.stars.retain(|&(at, star)| {
                let mut edges =
                    catalogue.types[at].groups.iter().zip(&catalogue.types[at].stars[star]);
                edges.all(|(group, &count)| {
                    count == 0 || group.kinds.iter().any(|&k| ports.contains(&(at, k)))
                })
            });
            self.ports = ports;
            if self.size() == before {
                return;
            }
        }
    }

    /// The unknowns are the populations of the stars, the edges that leave each port, and the slacks.
    fn system(&self, catalogue: &Catalogue) -> Option<System> {
        let mut system =
            System { lower: vec![0; self.size() + self.slacks.len()], rows: Vec::new() };
        let ports: BTreeMap<_, _> = self.ports.iter().zip(self.stars.len()..).collect();
        let slacks: BTreeMap<_, _> = self.slacks.iter().zip(self.size()..).collect();
        for (at, of) in catalogue.types.iter().enumerate() {
            for (index, group) in of.groups.iter().enumerate() {
                let stars = self.stars.iter().enumerate().filter(|(_, star)| star.0 == at);
                let needed =
                    stars.map(|(unknown, star)| (unknown, -i64::from(of.stars[star.1][index])));
                let sent =
                    group.kinds.iter().filter_map(|&kind| Some((*ports.get(&(at, kind))?, 1)));
                let slack = slacks.get(&(at, index)).map(|&unknown| (unknown, -1));
                system.equal(needed.chain(sent).chain(slack).collect(), 0);
            }
        }
        // An edge that is its own inverse may be a loop, so it needs no partner.
        let mut balances: BTreeMap<Kind, Vec<_>> = BTreeMap::new();
        for (&&(_, kind), &unknown) in ports.iter().filter(|port| port.0.1 != port.0.1.inverse()) {
            let first = kind.min(kind.inverse());
            balances.entry(first).or_default().push((unknown, if kind == first { 1 } else { -1 }));
        }
        for terms in balances.into_values() {
            system.equal(terms, 0);
        }
        (self.size() <= MAX_UNKNOWNS).then_some(system)
    }

    /// Keeps what is positive in some solution. A sum of solutions is one, so one has it all.
    pub(super) fn balance(&mut self, catalogue: &Catalogue) -> Option<()> {
        loop {
            let system = self.system(catalogue)?;
            let before = system.lower.len();
            let mut zero: BTreeSet<usize> = (0..before).collect();
            let everything = System { lower: vec![1; before], ..system.clone() };
            if let Outcome::Feasible(_) = everything.solve(&Budget::default()).ok()? {
                return Some(());
            }
            loop {
                let mut more = system.clone();
                more.at_least(zero.iter().map(|&unknown| (unknown, 1)).collect(), 1);
                let Outcome::Feasible(values) = more.solve(&Budget::default()).ok()? else { break };
                zero.retain(|&unknown| values[unknown].is_zero());
            }
            let mut unknowns = 0..;
            self.stars.retain(|_| unknowns.next().is_some_and(|unknown| !zero.contains(&unknown)));
            self.ports.retain(|_| unknowns.next().is_some_and(|unknown| !zero.contains(&unknown)));
            self.slacks.retain(|_| unknowns.next().is_some_and(|unknown| !zero.contains(&unknown)));
            self.eliminate(catalogue);
        }
    }

    /// Whether each nominal has a star, and over finite models, whether it can have just one element.
    pub(super) fn may_have_nominals(
        &self,
        catalogue: &Catalogue,
        nominals: u32,
        semantics: Semantics,
    ) -> Option<bool> {
        let rows = (0..32).filter(|bit| nominals >> bit & 1 == 1).map(|bit| {
            let own = self
                .stars
                .iter()
                .enumerate()
                .filter(|(_, s)| catalogue.types[s.0].nominals >> bit & 1 == 1);
            own.map(|(unknown, _)| (unknown, 1)).collect::<Vec<_>>()
        });
        if semantics == Semantics::Unrestricted {
            return Some(rows.into_iter().all(|terms| !terms.is_empty()));
        }
        let mut system = self.system(catalogue)?;
        for terms in rows {
            system.equal(terms, 1);
        }
        Some(system.solve_integer(50, &Budget::default()).ok()?.is_some())
    }
}
