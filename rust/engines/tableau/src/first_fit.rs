//! Packs successors without search, by first fit.
//!
//! Each at-least restriction gets successors of its own while the at-most restrictions have room,
//! and then shares those of others. A failure proves nothing. It names the restrictions that
//! [`Packing`] has to treat exactly.

use crate::packing::{Column, Packing};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::Numbering;
use finowl_model::theory::{Cardinality, Lists, Lit};

/// The positions of the restrictions that first fit could not reconcile.
pub(crate) struct Misfit {
    pub need: Option<usize>,
    pub at_mosts: Vec<usize>,
    /// The at-least restrictions whose successors take up the room under those.
    pub rivals: Vec<usize>,
}

struct Placed {
    /// What at-least restrictions ask of the successors. It only ever grows.
    asked: Column,
    /// The same with escapes from at-most restrictions. Its count is the one that holds.
    column: Column,
    /// The sorted positions of the at-most restrictions that count it.
    counted_by: Vec<usize>,
}

pub(crate) struct FirstFit<'a> {
    packing: &'a Packing<'a>,
    budget: &'a Budget,
    goods: Numbering<Lit>,
    /// By one more than the number of a good: the obstacles that have it. Those without goods are under 0.
    obstacles: Lists<u32>,
    placed: Vec<Placed>,
    rooms: Vec<u32>,
}

impl<'a> FirstFit<'a> {
    pub fn new(packing: &'a Packing<'a>, budget: &'a Budget) -> Self {
        let (mut goods, mut entries) = (Numbering::default(), Vec::new());
        for (obstacle, at) in packing.obstacles.iter().zip(0..) {
            entries.extend(obstacle.goods.is_empty().then_some((0, at)));
            entries.extend(obstacle.goods.iter().map(|&good| (1 + goods.insert_full(good).0, at)));
        }
        let obstacles = Lists::gather(entries.iter().copied());
        Self { packing, budget, goods, obstacles, placed: Vec::new(), rooms: Vec::new() }
    }

    /// Successors that meet every restriction, starting with the `seeds`, which no obstacle blocks.
    pub fn pack(&mut self, seeds: Vec<Column>) -> Result<Result<Vec<Column>, Misfit>, Undecided> {
        let Packing { needs, at_mosts, .. } = *self.packing;
        self.placed.clear();
        self.rooms = at_mosts.iter().map(|at_most| at_most.count).collect();
        for seed in seeds {
            let mut asked = seed.clone();
            asked.goods.retain(|good| needs.iter().any(|need| need.filler == *good));
            let new = self.escaping(asked, seed, &[])?;
            let counted_by = new.counted_by.iter().copied();
            let full: Vec<_> = counted_by.filter(|&at| self.rooms[at] < new.column.count).collect();
            if !full.is_empty() {
                return Ok(Err(self.misfit(None, full)));
            }
            self.place(new);
        }
        for (at, need) in needs.iter().enumerate() {
            if let Some(full) = self.meet(need)? {
                return Ok(Err(self.misfit(Some(at), full)));
            }
        }
        Ok(Ok(self.placed.drain(..).map(|placed| placed.column).collect()))
    }

    fn misfit(&self, need: Option<usize>, at_mosts: Vec<usize>) -> Misfit {
        let needs = self.packing.needs;
        let in_the_way = self.placed.iter().filter(|placed| placed.is_counted_by_any(&at_mosts));
        let in_the_way: Vec<_> = in_the_way.collect();
        let is_rival = |&at: &usize| in_the_way.iter().any(|placed| placed.asked.meets(&needs[at]));
        Misfit { need, rivals: (0..needs.len()).filter(is_rival).collect(), at_mosts }
    }

    /// If the need stays unmet, returns the at-most restrictions that left no room for new successors.
    fn meet(&mut self, need: &Cardinality) -> Result<Option<Vec<usize>>, Undecided> {
        let meeting = self.placed.iter().filter(|placed| placed.asked.meets(need));
        let mut missing = meeting.fold(need.count, |left, p| left.saturating_sub(p.column.count));
        if missing == 0 {
            return Ok(None);
        }
        let own = Column { count: missing, ..Column::new(self.packing.index, &[*need], &[], &[]) };
        let Some(new) = self.fitting(own.clone(), &[])? else { return Ok(Some(Vec::new())) };
        let counted_by = new.counted_by.iter().copied();
        let full: Vec<_> = counted_by.filter(|&at| self.rooms[at] < missing).collect();
        missing -= new.column.count;
        self.place(new);
        let mut at = 0;
        while missing > 0 && at < self.placed.len() {
            let old = &self.placed[at];
            at += 1;
            if old.asked.meets(need) || !old.is_counted_by_any(&full) {
                continue;
            }
            let both = old.asked.joined(&own, missing.min(old.column.count));
            let Some(new) = self.fitting(both, &old.counted_by)? else { continue };
            missing -= new.column.count;
            let old = &mut self.placed[at - 1];
            old.column.count -= new.column.count;
            old.counted_by.iter().for_each(|&at_most| self.rooms[at_most] += new.column.count);
            if old.column.count == 0 {
                at -= 1;
                self.placed.remove(at);
            }
            self.place(new);
        }
        Ok((missing > 0).then_some(full))
    }

    fn place(&mut self, new: Placed) {
        new.counted_by.iter().for_each(|&at| self.rooms[at] -= new.column.count);
        self.placed.extend((new.column.count > 0).then_some(new));
    }

    /// As many of these successors as there is room for, given that they are `counted` already by
    /// some at-most restrictions. `None` if there can be no such successor.
    fn fitting(&self, asked: Column, counted: &[usize]) -> Result<Option<Placed>, Undecided> {
        self.budget.spend(1 + asked.goods.len() as u64 / 8)?;
        if self.is_blocked(&asked, 0) || asked.goods.iter().any(|&g| self.is_spoilt_by(&asked, g)) {
            return Ok(None);
        }
        let mut new = self.escaping(asked.clone(), asked, counted)?;
        let gained = new.counted_by.iter().filter(|at| counted.binary_search(at).is_err());
        new.column.count = gained.map(|&at| self.rooms[at]).fold(new.column.count, u32::min);
        Ok(Some(new))
    }

    /// Lets the column escape every at-most restriction that it can, those without room first.
    fn escaping(
        &self,
        asked: Column,
        mut column: Column,
        counted: &[usize],
    ) -> Result<Placed, Undecided> {
        let at_mosts = self.packing.at_mosts;
        self.budget.spend(1 + at_mosts.len() as u64 / 8)?;
        let count = column.count;
        let has_room = |at: usize| self.rooms[at] >= count || counted.binary_search(&at).is_ok();
        let those = |room: bool| (0..at_mosts.len()).filter(move |&at| has_room(at) == room);
        let mut counted_by = Vec::new();
        for at in those(false).chain(those(true)) {
            if column.is_counted_by(&at_mosts[at]) {
                let escape = !at_mosts[at].filler;
                let place = column.goods.partition_point(|&good| good < escape);
                column.goods.insert(place, escape);
                if escape == Lit::FALSE || self.is_spoilt_by(&column, escape) {
                    column.goods.remove(place);
                    counted_by.push(at);
                }
            }
        }
        counted_by.sort_unstable();
        Ok(Placed { asked, column, counted_by })
    }

    /// Whether one of the column's goods takes part in a clash or an obstacle.
    fn is_spoilt_by(&self, column: &Column, good: Lit) -> bool {
        column.has(!good)
            || self.goods.get_index_of(&good).is_some_and(|at| self.is_blocked(column, 1 + at))
    }

    fn is_blocked(&self, column: &Column, list: usize) -> bool {
        self.obstacles
            .get(list)
            .iter()
            .any(|&at| self.packing.obstacles[at as usize].blocks(column))
    }
}

impl Placed {
    fn is_counted_by_any(&self, at_mosts: &[usize]) -> bool {
        at_mosts.iter().any(|at| self.counted_by.binary_search(at).is_ok())
    }
}
