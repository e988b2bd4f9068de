//! The literals of one element, closed under the rules that involve no other element.
//!
//! Each thread has one label, with a slot for every literal, and loads a context into it to work on
//! it. A slot counts only if it bears the present stamp, so nothing is cleared between contexts.

use crate::contexts::{Context, Contexts};
use crate::rules::{Rules, uses};
use finowl_model::ontology::{Id, Role};
use finowl_model::theory::{Atom, Lit};

#[derive(Default)]
pub(crate) struct Label {
    pub atoms: Vec<Atom>,
    pub negative: Vec<Atom>,
    pub clash: bool,
    pub needs_choice: bool,
    /// The unions of [`Rules::uses`] and [`Rules::universal_roles`] over the atoms.
    pub uses: u8,
    pub universal_roles: u64,
    stamp: u32,
    known: Vec<u32>,
    occupied: Vec<u32>,
    /// The occupied sets of disjoint atoms, each with the number of atoms done by then.
    occupiers: Vec<(u32, usize)>,
    /// By atom, a stamp and the head of the list of the clauses that wait for it.
    first_watch: Vec<(u32, u32)>,
    /// A clause, the next entry of its list, and the atom that they wait for.
    watches: Vec<(u32, u32, Atom)>,
    /// The clauses with several positive literals whose negative ones are all false.
    disjunctions: Vec<u32>,
    loops: Vec<Role>,
    /// How many atoms have set off their rules since the load.
    done: usize,
    /// How many literals there were when the label was last closed.
    closed: usize,
}

/// The state of a closed label that has no clash and needs no choice.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub atoms: usize,
    negative: usize,
    watches: usize,
    disjunctions: usize,
    loops: usize,
    uses: u8,
    universal_roles: u64,
}

impl Label {
    pub fn load(&mut self, rules: &Rules, context: &Context) {
        if self.stamp == u32::MAX {
            *self = Self::default();
        }
        self.known.resize(2 * rules.uses.len(), 0);
        self.first_watch.resize(rules.uses.len(), (0, 0));
        self.occupied.resize(rules.theory.disjoint_atoms.len(), 0);
        self.stamp += 1;
        self.atoms.clear();
        self.negative.clear();
        self.occupiers.clear();
        self.watches.clear();
        self.disjunctions.clear();
        self.loops.clear();
        (self.clash, self.needs_choice) = (false, context.needs_choice);
        (self.uses, self.universal_roles) = (context.uses, context.universal_roles);
        context.atoms.iter().for_each(|atom| self.add(atom.positive()));
        context.negative.iter().for_each(|atom| self.add(atom.negative()));
        (self.done, self.closed) = (0, self.size());
        if context.atoms.is_empty() {
            self.add(Lit::TRUE);
            context.core.iter().for_each(|&literal| self.add(literal));
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            atoms: self.atoms.len(),
            negative: self.negative.len(),
            watches: self.watches.len(),
            disjunctions: self.disjunctions.len(),
            loops: self.loops.len(),
            uses: self.uses,
            universal_roles: self.universal_roles,
        }
    }

    /// Takes back all that was added since the mark.
    pub fn rewind(&mut self, mark: Mark) {
        for atom in self.atoms.drain(mark.atoms..) {
            self.known[atom.positive().index()] = 0;
        }
        for atom in self.negative.drain(mark.negative..) {
            self.known[atom.negative().index()] = 0;
        }
        while let Some((set, _)) = self.occupiers.pop_if(|last| last.1 > mark.atoms) {
            self.occupied[set as usize] = 0;
        }
        for (_, next, atom) in self.watches.drain(mark.watches..).rev() {
            self.first_watch[atom.index()].1 = next;
        }
        self.disjunctions.truncate(mark.disjunctions);
        self.loops.truncate(mark.loops);
        (self.uses, self.universal_roles) = (mark.uses, mark.universal_roles);
        (self.clash, self.needs_choice) = (false, false);
        (self.done, self.closed) = (mark.atoms, self.size());
    }

    pub fn size(&self) -> usize {
        self.atoms.len() + self.negative.len()
    }

    #[inline]
    pub fn knows(&self, literal: Lit) -> bool {
        self.known[literal.index()] == self.stamp
    }

    #[inline]
    pub fn add(&mut self, literal: Lit) {
        if !self.knows(literal) {
            self.known[literal.index()] = self.stamp;
            self.clash |= self.knows(!literal);
            let list = if literal.is_positive() { &mut self.atoms } else { &mut self.negative };
            list.push(literal.atom());
        }
    }

    pub fn close(&mut self, contexts: &Contexts) {
        let rules = &contexts.rules;
        while self.size() > self.closed && !self.clash {
            while let Some(&atom) = self.atoms.get(self.done) {
                self.done += 1;
                self.fire(contexts, atom);
            }
            self.closed = self.size();
            self.follow_loops(contexts);
            self.needs_choice = false;
            for position in 0..self.disjunctions.len() {
                self.narrow(&rules.theory.clauses[self.disjunctions[position] as usize]);
            }
            if self.uses & uses::DATA != 0 && self.size() == self.closed {
                self.check_data(rules);
            }
        }
    }

    #[inline]
    fn fire(&mut self, contexts: &Contexts, atom: Atom) {
        let rules = &contexts.rules;
        rules.implies.get(atom.index()).iter().for_each(|&literal| self.add(literal));
        if !self.watches.is_empty() {
            let (stamp, mut watch) = self.first_watch[atom.index()];
            while let Some(&(clause, next, _)) = self.watches.get(watch as usize) {
                if stamp != self.stamp {
                    break;
                }
                self.try_clause(rules, clause);
                watch = next;
            }
        }
        let uses = rules.uses[atom.index()];
        self.uses |= uses;
        self.universal_roles |= rules.universal_roles[atom.index()];
        if uses & uses::CLAUSE != 0 {
            rules.clauses.get(atom.index()).iter().for_each(|&index| self.try_clause(rules, index));
        }
        if uses & uses::DISJOINT != 0 {
            for &set in rules.disjoint.get(atom.index()) {
                let before = std::mem::replace(&mut self.occupied[set as usize], self.stamp);
                self.clash |= before == self.stamp;
                self.occupiers.extend((before != self.stamp).then_some((set, self.done)));
            }
        }
        if uses & uses::LOOP != 0 {
            self.loops.push(rules.loop_role(atom));
        }
        if uses & uses::NOMINAL != 0 {
            let inherited = contexts.inherited.get(&atom).into_iter().flatten();
            inherited.for_each(|atom| self.add(atom.positive()));
        }
    }

    /// Applies the clause, or has it wait for one of the atoms that it still lacks.
    fn try_clause(&mut self, rules: &Rules, index: u32) {
        let (mut head, mut heads) = (Lit::FALSE, 0);
        for &literal in &rules.theory.clauses[index as usize] {
            if literal.is_positive() {
                (head, heads) = (literal, heads + 1);
            } else if !self.knows(!literal) {
                let first = &mut self.first_watch[literal.atom().index()];
                let next = if first.0 == self.stamp { first.1 } else { u32::MAX };
                self.watches.push((index, next, literal.atom()));
                *first = (self.stamp, self.watches.len() as u32 - 1);
                return;
            }
        }
        if heads > 1 { self.disjunctions.push(index) } else { self.add(head) }
    }

    fn narrow(&mut self, clause: &[Lit]) {
        if clause.iter().any(|&literal| self.knows(literal)) {
            return;
        }
        let mut possible = clause.iter().filter(|&&literal| !self.knows(!literal));
        match (possible.next(), possible.next()) {
            (only, None) => self.add(only.copied().unwrap_or(Lit::FALSE)),
            _ => self.needs_choice = true,
        }
    }

    /// An element with a loop is its own neighbour, by the role and by its inverse.
    fn follow_loops(&mut self, contexts: &Contexts) {
        let rules = &contexts.rules;
        let mut found = Vec::new();
        for role in self.loops.iter().flat_map(|&role| [role, role.inverse()]) {
            let set = &contexts.sets[role.into()];
            found.extend(set.roles.iter().map(|&sup| rules.loop_atom(sup).positive()));
            found.extend(&set.ranges);
            if self.universal_roles & set.summary != 0 {
                contexts.fillers(&self.atoms, set, |filler| found.push(filler));
            }
            let mut rivals = rules.disjoint_roles.get(role.index()).iter();
            if rivals.any(|&rival| self.knows(rules.loop_atom(rival).positive())) {
                found.push(Lit::FALSE);
            }
        }
        found.into_iter().for_each(|literal| self.add(literal));
    }

    fn check_data(&mut self, rules: &Rules) {
        let data = rules.data.as_ref().expect("an atom has a data restriction");
        let required: Vec<_> = self.atoms.iter().flat_map(|&a| data.required(a)).copied().collect();
        if !required.is_empty() {
            let mut derived = Vec::new();
            self.needs_choice |= !data.consequences(required, |l| self.knows(l), &mut derived);
            derived.into_iter().for_each(|literal| self.add(literal));
        }
    }
}
