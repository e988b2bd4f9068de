//! The components of one functional role, as the trees of a grammar.
//!
//! Each element has a *head*, which hangs below a parent or is a root, and opens a *slot* with its
//! existentials for children. A *rule* fills a slot with one head, and leaves a slot for those that
//! remain. Numbers of elements and rules belong to some forest exactly if heads and slots balance, and
//! all of them can be reached from a root. A cut counts as a root, so each cycle that the forest closes
//! up to has a cut. Cells share a head or a slot wherever the role cannot tell them apart.

use crate::ground::Ground;
use crate::plan::Function;
use crate::view::View;
use finowl_linear::System;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::{Numbering, sorted};
use finowl_model::theory::Lit;
use std::collections::BTreeMap;

/// The cells with one head and one slot.
pub(crate) struct Class {
    pub head: usize,
    pub slot: usize,
    pub cells: Vec<usize>,
    /// The variables that count its unnamed elements.
    pub instances: Vec<usize>,
}

pub(crate) struct Head {
    /// What holds it back as a child.
    literals: Vec<Lit>,
    /// The variable for the elements without a parent, if there can be any.
    pub orphans: Option<usize>,
    /// The terms of its balance that only infinite models have.
    pub loose: Vec<(usize, i64)>,
}

pub(crate) struct Slot {
    /// An index into [`Grammar::hosts`].
    pub host: usize,
    /// The fillers that no child has yet. Without any, a further child is optional.
    pub open: Vec<Lit>,
    pub rules: Vec<Rule>,
}

pub(crate) struct Rule {
    pub variable: usize,
    /// The variable that says that it is used beyond the finite part.
    pub endless: Option<usize>,
    pub head: usize,
    pub next: Option<usize>,
}

/// Individuals that edges join, up to the cuts. Equal pieces share a variable.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Piece {
    /// That of the topmost individual, unless it is a cut below another one.
    head: Option<usize>,
    /// With the number of each.
    slots: BTreeMap<usize, i64>,
}

pub(crate) struct Grammar<'a> {
    pub function: &'a Function,
    pub classes: Vec<Class>,
    /// By cell.
    pub class_of: Vec<usize>,
    pub heads: Vec<Head>,
    /// What holds an element back as a parent.
    pub hosts: Vec<Vec<Lit>>,
    pub slots: Vec<Slot>,
    pieces: Vec<(Piece, usize)>,
    slot_numbers: Numbering<(usize, Vec<Lit>)>,
}

impl Head {
    pub fn view(&self) -> View<'_> {
        View::Cube(&self.literals)
    }
}

impl Rule {
    pub fn is_endless(&self, positive: &[bool]) -> bool {
        self.endless.is_some_and(|variable| positive[variable])
    }
}

impl<'a> Grammar<'a> {
    /// The first variables of the system count the unnamed elements of each cell.
    pub fn new(function: &'a Function, views: &[View<'_>], system: &mut System) -> Self {
        let (classes, class_of, heads, hosts, slots, pieces, slot_numbers) = Default::default();
        let mut grammar =
            Self { function, classes, class_of, heads, hosts, slots, pieces, slot_numbers };
        let (mut heads, mut hosts, mut classes): (Numbering<_>, Numbering<_>, Numbering<_>) =
            Default::default();
        for (position, view) in views.iter().enumerate() {
            let said = |all: &[Lit]| Vec::from_iter(all.iter().copied().filter(|&l| view.says(l)));
            let (as_child, as_parent) = (said(&function.as_child), said(&function.as_parent));
            let head = heads.insert_full(as_child.clone()).0;
            if head == grammar.heads.len() {
                let orphans = said(&function.upward).is_empty().then(|| system.variable(0));
                grammar.heads.push(Head { literals: as_child, orphans, loose: Vec::new() });
            }
            let host = hosts.insert_full(as_parent.clone()).0;
            grammar.hosts.extend((host == grammar.hosts.len()).then_some(as_parent));
            let demands = function.downward.iter().filter(|demand| view.says(demand.0));
            let open = sorted(demands.map(|demand| demand.1));
            let slot = grammar.slot(host, open);
            let class = classes.insert_full((head, slot)).0;
            if class == grammar.classes.len() {
                grammar.classes.push(Class { head, slot, cells: vec![], instances: vec![] });
            }
            grammar.classes[class].cells.push(position);
            grammar.classes[class].instances.push(position);
            grammar.class_of.push(class);
        }
        grammar
    }

    pub fn class(&self, cell: usize) -> &Class {
        &self.classes[self.class_of[cell]]
    }

    fn slot(&mut self, host: usize, open: Vec<Lit>) -> usize {
        let slot = self.slot_numbers.insert_full((host, open.clone())).0;
        self.slots.extend((slot == self.slots.len()).then_some(Slot { host, open, rules: vec![] }));
        slot
    }

    /// The fillers that a child with the head is known to lack.
    fn left_by(&self, head: usize, open: &[Lit]) -> Vec<Lit> {
        open.iter().copied().filter(|&filler| !self.heads[head].view().allows(filler)).collect()
    }

    pub fn is_cut(&self, head: usize) -> bool {
        let (view, cuts) = (self.heads[head].view(), self.function.cuts);
        view.allows(cuts.up) && view.allows(cuts.down)
    }

    /// The slot that an element of the cell has beside named children with these heads, if any.
    pub fn slot_beside(&self, cell: usize, heads: impl Iterator<Item = usize>) -> Option<usize> {
        self.slot_numbers.get_index_of(&self.left_beside(cell, heads)?)
    }

    /// The host and the open fillers of that slot.
    fn left_beside(
        &self,
        cell: usize,
        heads: impl Iterator<Item = usize>,
    ) -> Option<(usize, Vec<Lit>)> {
        let (Slot { host, open, .. }, mut heads) =
            (&self.slots[self.class(cell).slot], heads.peekable());
        let has_room = heads.peek().is_none() || !self.function.is_injective;
        has_room.then(|| (*host, heads.fold(open.clone(), |open, head| self.left_by(head, &open))))
    }

    /// Adds the individuals, given the cell and the parent of each.
    fn add_pieces(&mut self, members: &[(usize, Option<usize>)], system: &mut System) {
        let heads: Vec<usize> = members.iter().map(|member| self.class(member.0).head).collect();
        let mut children = vec![Vec::new(); members.len()];
        for (child, member) in members.iter().enumerate() {
            member.1.inspect(|&parent| children[parent].push(child));
        }
        let is_top = |at: usize| members[at].1.is_none() || self.is_cut(heads[at]);
        let tops: Vec<bool> = (0..members.len()).map(is_top).collect();
        let (mut pieces, mut placed) = (BTreeMap::<Piece, i64>::new(), 0);
        for top in (0..members.len()).filter(|&member| tops[member]) {
            let head = members[top].1.is_none().then_some(heads[top]);
            let (mut piece, mut todo) = (Piece { head, ..Piece::default() }, vec![top]);
            while let Some(member) = todo.pop() {
                placed += 1;
                let children = &children[member];
                todo.extend(children.iter().filter(|&&child| !tops[child]));
                let below = children.iter().map(|&child| heads[child]);
                if let Some((host, left)) = self.left_beside(members[member].0, below) {
                    *piece.slots.entry(self.slot(host, left)).or_default() += 1;
                }
            }
            *pieces.entry(piece).or_default() += 1;
        }
        for (piece, count) in pieces {
            let variable = system.variable(0);
            system.equal(vec![(variable, 1)], count);
            self.pieces.push((piece, variable));
        }
        let has_uncut_cycle = placed < members.len();
        if has_uncut_cycle {
            system.equal(Vec::new(), 1);
        }
    }

    /// Adds the individuals, the rules and the balance. `number` is that of the functional role.
    pub fn finish(
        &mut self,
        (ground, located, number): (&Ground, &[usize], usize),
        system: &mut System,
        budget: &Budget,
    ) -> Result<(), Undecided> {
        let members = ground.members.iter().map(|m| (located[m.type_index], m.parents[number]));
        self.add_pieces(&members.collect::<Vec<_>>(), system);
        let carried = &self.function.carried;
        let wants: Vec<Vec<Lit>> =
            self.heads.iter().map(|head| carried.wants(head.view())).collect();
        let mut done = 0;
        while let Some(slot) = self.slots.get(done) {
            budget.spend(1 + wants.len() as u64 / 2)?;
            let (host, open) = (slot.host, slot.open.clone());
            for (head, wants) in wants.iter().enumerate() {
                if !wants.iter().all(|&want| View::Cube(&self.hosts[host]).allows(want)) {
                    continue;
                }
                let left = self.left_by(head, &open);
                let next = match self.function.is_injective {
                    true if left.is_empty() => None,
                    false if open.is_empty() || left.first() != open.first() => {
                        Some(self.slot(host, left))
                    }
                    _ => continue,
                };
                let endless = (!self.heads[head].loose.is_empty()).then(|| system.variable(0));
                let rule = Rule { variable: system.variable(0), endless, head, next };
                self.slots[done].rules.push(rule);
            }
            done += 1;
        }
        self.balance(system);
        Ok(())
    }

    fn balance(&self, system: &mut System) {
        let own = |head: &Head| {
            head.loose.iter().copied().chain(head.orphans.map(|at| (at, -1))).collect()
        };
        let mut heads: Vec<Vec<(usize, i64)>> = self.heads.iter().map(own).collect();
        let mut slots = vec![Vec::new(); self.slots.len()];
        for class in &self.classes {
            for terms in [&mut heads[class.head], &mut slots[class.slot]] {
                terms.extend(class.instances.iter().map(|&variable| (variable, 1)));
            }
        }
        for (piece, variable) in &self.pieces {
            piece.head.inspect(|&head| heads[head].push((*variable, 1)));
            piece.slots.iter().for_each(|(&slot, &count)| slots[slot].push((*variable, count)));
        }
        for (number, slot) in self.slots.iter().enumerate() {
            for rule in &slot.rules {
                heads[rule.head].push((rule.variable, -1));
                slots[number].push((rule.variable, -1));
                rule.next.inspect(|&next| slots[next].push((rule.variable, 1)));
            }
        }
        for terms in heads {
            system.equal(terms, 0);
        }
        for (slot, terms) in self.slots.iter().zip(slots) {
            if !slot.open.is_empty() {
                system.equal(terms, 0);
            } else if self.function.is_injective {
                system.at_least(terms, 0);
            }
        }
    }

    /// Clears the variables that no root leads to. `open_roots` are further heads to start from.
    pub fn keep_connected(&self, positive: &mut [bool], open_roots: &[usize]) {
        let (mut heads, mut slots) = (vec![false; self.heads.len()], vec![false; self.slots.len()]);
        let is_root = |&head: &usize| {
            self.is_cut(head) || self.heads[head].orphans.is_some_and(|at| positive[at])
        };
        let mut new_heads: Vec<usize> = (0..heads.len()).filter(is_root).collect();
        new_heads.extend(open_roots);
        let (mut opened, mut new_slots) = (vec![Vec::new(); heads.len()], Vec::new());
        for (piece, _) in self.pieces.iter().filter(|piece| positive[piece.1]) {
            piece.head.map_or(&mut new_slots, |head| &mut opened[head]).extend(piece.slots.keys());
        }
        for class in self.classes.iter().filter(|c| c.instances.iter().any(|&at| positive[at])) {
            opened[class.head].push(class.slot);
        }
        loop {
            if let Some(slot) = new_slots.pop() {
                if !std::mem::replace(&mut slots[slot], true) {
                    for rule in self.slots[slot].rules.iter().filter(|r| positive[r.variable]) {
                        new_heads.push(rule.head);
                        new_slots.extend(rule.next);
                    }
                }
            } else if let Some(head) = new_heads.pop() {
                heads[head] = true;
                new_slots.append(&mut opened[head]);
            } else {
                break;
            }
        }
        for class in &self.classes {
            class.instances.iter().for_each(|&at| positive[at] &= heads[class.head]);
        }
        for (slot, is_reached) in self.slots.iter().zip(slots) {
            slot.rules.iter().for_each(|rule| positive[rule.variable] &= is_reached);
        }
        for (piece, variable) in &self.pieces {
            positive[*variable] &= piece.head.is_none_or(|head| heads[head]);
        }
    }
}
