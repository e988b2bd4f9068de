//! Meets at-least restrictions within at-most restrictions, by types of successor and their numbers.
//!
//! A successor is described by what is asked of it: roles, and *goods* (fillers of at-least
//! restrictions, and complements of fillers of at-most ones). An at-most restriction counts it unless
//! it has the complement, so no successor has to decide anything that was not asked. Everything that
//! no known [`Obstacle`] rules out is taken to be possible. The best such types are listed, and an
//! integer system picks their numbers, so a cardinality of 1000 costs what one of 3 does.
//!
//! The best types can be exponentially many, so they are listed only for the restrictions that
//! [`FirstFit`] fails on. It extends their solution to the rest, or names more of them.

use crate::first_fit::{FirstFit, Misfit};
use crate::graph::Roles;
use crate::index::Index;
use crate::search::Prop;
use finowl_linear::System;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::{sorted, sorted_small};
use finowl_model::limits::tableau::CAREFUL_ROUNDS;
use finowl_model::ontology::Role;
use finowl_model::theory::{Atom, Cardinality, Lit};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

pub(crate) type Lits = SmallVec<[Lit; 6]>;

/// A type of successor. Both lists are sorted, and the roles are closed under super-roles.
#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub roles: Roles,
    pub goods: Lits,
    pub count: u32,
}

impl Column {
    /// The successor that meets `needs`, escapes `at_mosts` where it can, and has the `extra` roles.
    pub fn new(
        index: &Index,
        needs: &[Cardinality],
        at_mosts: &[Cardinality],
        extra: &[Role],
    ) -> Self {
        let generators = needs.iter().map(|need| need.role).chain(extra.iter().copied());
        let roles: Roles = sorted_small(generators.flat_map(|r| index.super_roles(r)).copied());
        let escapes = at_mosts.iter().filter(|at_most| roles.contains(&at_most.role));
        let fillers = needs.iter().map(|need| need.filler).filter(|&lit| lit != Lit::TRUE);
        let escapes = escapes.map(|at_most| !at_most.filler).filter(|&lit| lit != Lit::FALSE);
        let goods = sorted_small(fillers.chain(escapes));
        Self { roles, goods, count: needs.iter().map(|need| need.count).max().unwrap_or(0) }
    }

    /// So many successors that have all that either column has.
    pub fn joined(&self, other: &Self, count: u32) -> Self {
        let roles = sorted_small(self.roles.iter().chain(&other.roles).copied());
        let goods = sorted_small(self.goods.iter().chain(&other.goods).copied());
        Self { roles, goods, count }
    }

    pub fn has(&self, good: Lit) -> bool {
        self.goods.binary_search(&good).is_ok()
    }

    fn has_role(&self, role: Role) -> bool {
        self.roles.binary_search(&role).is_ok()
    }

    pub fn meets(&self, need: &Cardinality) -> bool {
        self.has_role(need.role) && (need.filler == Lit::TRUE || self.has(need.filler))
    }

    pub fn is_counted_by(&self, at_most: &Cardinality) -> bool {
        self.has_role(at_most.role) && !self.has(!at_most.filler)
    }
}

fn total(columns: &[Column], is_term: &dyn Fn(&Column) -> bool) -> u64 {
    columns.iter().filter(|column| is_term(column)).map(|column| u64::from(column.count)).sum()
}

/// While `because` holds, a successor with these goods and roles, and without the absent roles, can
/// only be one of the nominals or, if `may_loop`, the element itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Obstacle {
    pub goods: Vec<Lit>,
    pub roles: Vec<Role>,
    pub absent: Vec<Role>,
    pub nominals: Vec<Atom>,
    pub may_loop: bool,
    pub because: Vec<Prop>,
}

impl Obstacle {
    pub fn blocks(&self, column: &Column) -> bool {
        self.goods.iter().all(|&good| column.has(good))
            && self.roles.iter().all(|&role| column.has_role(role))
            && !self.absent.iter().any(|&role| column.has_role(role))
    }

    /// What is true of the successors that it blocks.
    fn cases(&self) -> impl Iterator<Item = Case> {
        (self.goods.iter().map(|&lit| Case::Good(lit, true)))
            .chain(self.roles.iter().map(|&role| Case::Role(role, true)))
            .chain(self.absent.iter().map(|&role| Case::Role(role, false)))
    }
}

/// A statement about a successor, by which the possible successors are split into cases.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Case {
    Good(Lit, bool),
    Role(Role, bool),
}

impl Case {
    fn opposite(self) -> Self {
        match self {
            Self::Good(lit, has) => Self::Good(lit, !has),
            Self::Role(role, has) => Self::Role(role, !has),
        }
    }
}

/// The counts are what is left after the neighbours that the element already has.
pub(crate) struct Packing<'a> {
    pub index: &'a Index,
    pub needs: &'a [Cardinality],
    pub at_mosts: &'a [Cardinality],
    pub obstacles: &'a [Obstacle],
}

/// The positions of restrictions and obstacles that together leave no successors.
pub(crate) struct Impasse {
    pub needs: Vec<usize>,
    pub at_mosts: Vec<usize>,
    pub obstacles: Vec<usize>,
}

type Cases = FxHashSet<Case>;

impl Packing<'_> {
    /// Successors that meet every restriction, or else why there are none.
    pub fn solve(&self, budget: &Budget) -> Result<Result<Vec<Column>, Impasse>, Undecided> {
        budget.spend(self.obstacles.len() as u64 / 16)?;
        let mut first_fit = FirstFit::new(self, budget);
        let (mut needs, mut at_mosts) = (Vec::new(), Vec::new());
        let (mut seeds, mut rounds) = (Vec::new(), 0);
        loop {
            let Misfit { need, at_mosts: full, rivals } = match first_fit.pack(seeds)? {
                Ok(columns) => return Ok(Ok(self.trimmed(columns, budget)?)),
                Err(misfit) => misfit,
            };
            let before = needs.len() + at_mosts.len();
            rounds += 1;
            needs.extend(rivals.into_iter().filter(|_| rounds > CAREFUL_ROUNDS).chain(need));
            at_mosts.extend(full);
            (needs, at_mosts) = (sorted(needs), sorted(at_mosts));
            assert!(
                needs.len() + at_mosts.len() > before,
                "the seeds meet what was packed exactly"
            );
            let pick = |all: &[Cardinality], positions: &[usize]| -> Vec<Cardinality> {
                positions.iter().map(|&at| all[at]).collect()
            };
            let (some_needs, some_at_mosts) =
                (pick(self.needs, &needs), pick(self.at_mosts, &at_mosts));
            let part = Packing { needs: &some_needs, at_mosts: &some_at_mosts, ..*self };
            let (columns, obstacles) = part.best_columns(budget)?;
            match part.choose(columns, budget)? {
                Some(chosen) => seeds = part.trimmed(chosen, budget)?,
                None => return Ok(Err(Impasse { needs, at_mosts, obstacles })),
            }
        }
    }

    fn trimmed(&self, columns: Vec<Column>, budget: &Budget) -> Result<Vec<Column>, Undecided> {
        let each = self.needs.len() + self.at_mosts.len() + self.obstacles.len() / 4;
        budget.spend((columns.len() * each / 16) as u64)?;
        let columns = self.trim(columns);
        let total = |is_term: &dyn Fn(&Column) -> bool| total(&columns, is_term);
        debug_assert!(self.needs.iter().all(|n| total(&|c| c.meets(n)) >= n.count.into()));
        debug_assert!(
            self.at_mosts.iter().all(|m| total(&|c| c.is_counted_by(m)) <= m.count.into())
        );
        Ok(columns)
    }

    /// The best successor in a case, or `None` if the case is empty or of no use.
    fn best_in(&self, cases: &Cases) -> Option<Column> {
        let allowed = |role: Role| {
            !self.index.super_roles(role).iter().any(|&r| cases.contains(&Case::Role(r, false)))
        };
        let possible = |lit: Lit| !cases.contains(&Case::Good(lit, false));
        let needs = self.needs.iter().filter(|need| possible(need.filler) && allowed(need.role));
        let needs: Vec<Cardinality> = needs.copied().collect();
        let at_mosts: Vec<Cardinality> =
            self.at_mosts.iter().filter(|at_most| possible(!at_most.filler)).copied().collect();
        let kept = cases.iter().filter_map(|case| match case {
            Case::Role(role, true) => Some(*role),
            _ => None,
        });
        let kept: Roles = kept.collect();
        (!needs.is_empty() && kept.iter().all(|&role| allowed(role)))
            .then(|| Column::new(self.index, &needs, &at_mosts, &kept))
    }

    /// Columns such that any unnamed successor, in any model, is no better than one of them.
    fn best_columns(&self, budget: &Budget) -> Result<(Vec<Column>, Vec<usize>), Undecided> {
        let (mut columns, mut used): (Vec<Column>, Vec<usize>) = (Vec::new(), Vec::new());
        let mut stack: Vec<Cases> = vec![Cases::default()];
        while let Some(mut cases) = stack.pop() {
            let restrictions = self.needs.len() + self.at_mosts.len();
            budget.spend(
                1 + ((restrictions * (4 + columns.len()) + self.obstacles.len()) / 32) as u64,
            )?;
            let Some(column) = self.best_in(&cases) else { continue };
            let clash = column.goods.windows(2).find(|two| two[0] == !two[1]);
            let open = |at: usize| self.obstacles[at].cases().filter(|case| !cases.contains(case));
            let blocking =
                (0..self.obstacles.len()).filter(|&at| self.obstacles[at].blocks(&column));
            let blocking: Vec<_> = blocking.map(|at| (open(at).count(), at)).collect();
            let splits: Vec<Case> = if let Some(&(ways @ (0 | 1), first)) = blocking.iter().min() {
                // An obstacle that leaves one way out needs no split, and one without ends the case.
                used.push(first);
                if ways == 1 {
                    let forcing = blocking.iter().filter(|entry| entry.0 == 1).map(|entry| entry.1);
                    used.extend(forcing.clone());
                    let forced: Vec<_> = forcing.flat_map(open).map(Case::opposite).collect();
                    cases.extend(forced);
                    stack.push(cases);
                }
                continue;
            } else if let Some(two) = clash {
                two.iter().map(|&lit| Case::Good(lit, true)).collect()
            } else if let Some(&(_, at)) = blocking.iter().min() {
                used.push(at);
                open(at).collect()
            } else {
                let counting = self.at_mosts.iter().filter(|at_most| column.is_counted_by(at_most));
                let splits = counting.map(|at_most| Case::Role(at_most.role, true)).collect();
                if !columns.iter().any(|other| self.is_as_good(other, &column)) {
                    columns.retain(|other| !self.is_as_good(&column, other));
                    columns.push(column);
                }
                splits
            };
            for split in splits {
                if !cases.contains(&split) {
                    stack.push(cases.iter().copied().chain([split.opposite()]).collect());
                    cases.insert(split);
                }
            }
        }
        Ok((columns, sorted(used)))
    }

    fn is_as_good(&self, column: &Column, other: &Column) -> bool {
        self.needs.iter().all(|need| column.meets(need) || !other.meets(need))
            && self.at_mosts.iter().all(|l| other.is_counted_by(l) || !column.is_counted_by(l))
    }

    /// Gives each column its number.
    fn choose(
        &self,
        columns: Vec<Column>,
        budget: &Budget,
    ) -> Result<Option<Vec<Column>>, Undecided> {
        let (mut counted, mut free): (Vec<Column>, Vec<Column>) = (columns.into_iter())
            .partition(|column| self.at_mosts.iter().any(|at_most| column.is_counted_by(at_most)));
        let open = self.needs.iter().filter(|need| !free.iter().any(|column| column.meets(need)));
        let open: Vec<&Cardinality> = open.collect();
        if open.iter().any(|need| !counted.iter().any(|column| column.meets(need))) {
            return Ok(None);
        }
        if open.is_empty() {
            return Ok(Some(free));
        }
        if let [only] = &mut counted[..] {
            only.count = open.iter().map(|need| need.count).max().unwrap_or(0);
            if self
                .at_mosts
                .iter()
                .any(|at_most| only.is_counted_by(at_most) && at_most.count < only.count)
            {
                return Ok(None);
            }
        } else {
            let mut system = System { lower: vec![0; counted.len()], rows: Vec::new() };
            let terms = |sign: i64, is_term: &dyn Fn(&Column) -> bool| {
                (0..counted.len())
                    .filter(|&at| is_term(&counted[at]))
                    .map(|at| (at, sign))
                    .collect()
            };
            for need in open {
                system.at_least(terms(1, &|column| column.meets(need)), need.count.into());
            }
            for at_most in self.at_mosts {
                let terms = terms(-1, &|column| column.is_counted_by(at_most));
                system.at_least(terms, -i64::from(at_most.count));
            }
            let Some(counts) = system.solve_integer(usize::MAX, budget)? else { return Ok(None) };
            for (column, count) in counted.iter_mut().zip(counts) {
                column.count =
                    count.to_integer().try_into().expect("an at-most restriction bounds it");
            }
        }
        free.extend(counted.into_iter().filter(|column| column.count > 0));
        Ok(Some(free))
    }

    /// Asks no more of each successor than the others leave to it: simpler stars fail less often.
    fn trim(&self, mut columns: Vec<Column>) -> Vec<Column> {
        let mut met: Vec<_> = self.needs.iter().map(|n| total(&columns, &|c| c.meets(n))).collect();
        let mut loads: Vec<_> =
            self.at_mosts.iter().map(|m| total(&columns, &|c| c.is_counted_by(m))).collect();
        let tally = |met: &mut [u64], loads: &mut [u64], column: &Column, sign: i64| {
            let met = met.iter_mut().zip(self.needs).filter(|(_, need)| column.meets(need));
            let loads =
                loads.iter_mut().zip(self.at_mosts).filter(|(_, m)| column.is_counted_by(m));
            for (sum, _) in met.chain(loads) {
                *sum = sum.wrapping_add_signed(sign * i64::from(column.count));
            }
        };
        for at in (0..columns.len()).rev() {
            let column = columns.swap_remove(at);
            tally(&mut met, &mut loads, &column, -1);
            let left = |(need, &others): (&Cardinality, &u64)| {
                let count = u64::from(need.count).saturating_sub(others) as u32;
                (count > 0).then_some(Cardinality { count, ..*need })
            };
            let needs: Vec<Cardinality> = self.needs.iter().zip(&met).filter_map(left).collect();
            let Some(count) = needs.iter().map(|need| u64::from(need.count)).max() else {
                continue;
            };
            let full =
                self.at_mosts.iter().zip(&loads).filter(|(m, load)| *load + count > m.count.into());
            let at_mosts: Vec<Cardinality> = full.map(|(at_most, _)| *at_most).collect();
            let trimmed = Column::new(self.index, &needs, &at_mosts, &[]);
            let is_simpler = trimmed.goods.iter().all(|&good| column.has(good));
            let is_blocked = self.obstacles.iter().any(|obstacle| obstacle.blocks(&trimmed));
            let count = trimmed.count;
            let column =
                if is_simpler && !is_blocked { trimmed } else { Column { count, ..column } };
            tally(&mut met, &mut loads, &column, 1);
            columns.push(column);
        }
        columns
    }
}
