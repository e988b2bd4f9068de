//! Checks a solution over cells against its *specimens*: the samples and the individuals' types.
//!
//! The solution takes whatever a cell leaves open in the cell's favour. Where a specimen does not bear
//! that out, its cell has to decide the atom. Without such a fault, the specimens are a solution too.

use crate::cells::Cells;
use crate::existentials::{Existential, Move, Reachability};
use crate::grammar::Grammar;
use crate::ground::Ground;
use crate::parikh::Parikh;
use crate::plan::Plan;
use crate::view::{Type, View};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::theory::{Atom, Lit, has};
use rustc_hash::FxHashMap;

/// A specimen, and an atom for its cell to decide.
pub(crate) type Fault = (Type, Atom);

struct Audit<'a> {
    plan: &'a Plan,
    parikh: &'a Parikh<'a>,
    positive: &'a [bool],
    /// Each with its cell. The individuals' types come first.
    specimens: Vec<(&'a Type, usize)>,
}

pub(crate) fn faults<'a>(
    plan: &'a Plan,
    (cells, ground): (&'a Cells, &'a Ground),
    parikh: &'a Parikh<'a>,
    positive: &'a [bool],
    budget: &Budget,
) -> Result<Vec<Fault>, Undecided> {
    let unnamed = parikh.unnamed(positive);
    let samples = cells.0.iter().map(|cell| &cell.sample).zip(0..).filter(|own| unnamed[own.1]);
    let specimens = ground.types.iter().zip(parikh.located.iter().copied()).chain(samples);
    let audit = Audit { plan, parikh, positive, specimens: specimens.collect() };
    let mut faults = audit.hidden();
    for (number, grammar) in parikh.grammars.iter().enumerate() {
        faults.extend(audit.misfits(grammar));
        faults.extend(audit.named_children(ground, number));
    }
    // The other roles matter least to a refutation, and may need a cell for every class.
    if faults.is_empty() {
        faults = audit.unfinished(budget)?;
    }
    let has_faults = !faults.is_empty();
    faults.retain(|(atoms, atom)| {
        let view = parikh.reachability.views[cells.locate(atoms).expect("a specimen of a cell")];
        view.allows(atom.positive()) && view.allows(atom.negative())
    });
    assert_eq!(has_faults, !faults.is_empty(), "the solution is one for the cells");
    Ok(faults)
}

impl Audit<'_> {
    fn fault(&self, specimen: usize, literal: Lit) -> Fault {
        (self.specimens[specimen].0.clone(), literal.atom())
    }

    /// What the specimens are, need or lack without their cells saying so.
    fn hidden(&self) -> Vec<Fault> {
        let burdens = self.plan.functions.iter().flat_map(|function| {
            let demands = function.downward.iter().map(|demand| &demand.0).chain(&function.upward);
            demands.copied().chain([!function.cuts.up, !function.cuts.down])
        });
        let mut faults = Vec::new();
        for literal in self.plan.nominals.iter().copied().chain(burdens) {
            for (number, &(atoms, cell)) in self.specimens.iter().enumerate() {
                let is_hidden =
                    has(atoms, literal) && !self.parikh.reachability.views[cell].says(literal);
                faults.extend(is_hidden.then(|| self.fault(number, literal)));
            }
        }
        faults
    }

    /// Why some child and parent may not be able to follow a rule that is used.
    fn misfits(&self, grammar: &Grammar<'_>) -> Vec<Fault> {
        let (mut children, mut parents) = (FxHashMap::default(), FxHashMap::default());
        for (number, &(atoms, cell)) in self.specimens.iter().enumerate() {
            let (class, function) = (grammar.class(cell), grammar.function);
            for &literal in function.as_child.iter().filter(|&&literal| has(atoms, literal)) {
                children.entry((class.head, literal)).or_insert(number);
            }
            for &literal in function.as_parent.iter().filter(|&&literal| has(atoms, literal)) {
                parents.entry((grammar.slots[class.slot].host, literal)).or_insert(number);
            }
        }
        let mut faults = Vec::new();
        let rules = grammar.slots.iter().flat_map(|slot| slot.rules.iter().map(move |r| (slot, r)));
        for (slot, rule) in
            rules.filter(|r| self.positive[r.1.variable] || r.1.is_endless(self.positive))
        {
            for &(near, far) in &grammar.function.carried.0 {
                let pair = children.get(&(rule.head, near)).zip(parents.get(&(slot.host, !far)));
                if let Some((&child, &parent)) = pair {
                    faults.extend([self.fault(child, near), self.fault(parent, far)]);
                }
            }
            for &filler in slot.open.iter().filter(|&&f| grammar.heads[rule.head].view().allows(f))
            {
                faults
                    .extend(children.get(&(rule.head, !filler)).map(|&at| self.fault(at, filler)));
            }
        }
        faults
    }

    /// The individuals that lack a filler which their parents count on them for.
    fn named_children(&self, ground: &Ground, function: usize) -> Vec<Fault> {
        let grammar = &self.parikh.grammars[function];
        let class = |type_index: usize| grammar.class(self.specimens[type_index].1);
        let pairs = sorted((ground.members.iter()).filter_map(|child| {
            Some((child.type_index, ground.members[child.parents[function]?].type_index))
        }));
        let mut faults = Vec::new();
        for (child, parent) in pairs {
            let open = grammar.slots[class(parent).slot].open.iter().copied();
            let served = open.filter(|&f| grammar.heads[class(child).head].view().allows(f));
            let lacking = served.filter(|&filler| !has(&ground.types[child], filler));
            faults.extend(lacking.map(|filler| self.fault(child, filler)));
        }
        faults
    }

    fn unfinished(&self, budget: &Budget) -> Result<Vec<Fault>, Undecided> {
        let views = self.specimens.iter().map(|specimen| View::Type(specimen.0)).collect();
        let (exact, mut faults) = (Reachability::new(self.plan, views, budget)?, Vec::new());
        for (specimen, existential, stage) in exact.failures(&vec![true; self.specimens.len()]) {
            budget.check()?;
            faults.extend(self.obstacle(existential, stage, specimen));
        }
        Ok(faults)
    }

    /// The first step of the cells' way through an existential that the specimens cannot take.
    fn obstacle(&self, existential: &Existential, mut stage: usize, mut own: usize) -> Vec<Fault> {
        let (reachability, trigger) = (&self.parikh.reachability, existential.0[stage].trigger);
        if !reachability.views[self.specimens[own].1].says(trigger) {
            return vec![self.fault(own, trigger)];
        }
        let ways = reachability.ways(existential, &self.parikh.inhabited(self.positive));
        loop {
            let (atoms, cell) = self.specimens[own];
            let (choice, far) = ways[stage][cell].expect("the solution is supported");
            let (step, next) = existential.0[stage].moves[choice];
            match step {
                Move::Test(literal) if has(atoms, literal) => {}
                Move::Test(literal) => return vec![self.fault(own, literal)],
                Move::Edge(role) => {
                    let other = self.specimens.iter().position(|specimen| specimen.1 == far);
                    let other = other.expect("an inhabited cell");
                    match self.plan.carried[&role].broken(atoms, self.specimens[other].0) {
                        Some((a, b)) => return vec![self.fault(own, a), self.fault(other, b)],
                        None => own = other,
                    }
                }
            }
            stage = next.expect("the specimens cannot finish");
        }
    }
}
