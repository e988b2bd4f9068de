//! The classes of a deep hierarchy, each as what it adds to its parent.
//!
//! A context lists all its atoms, so a chain of n classes would take n² of them. Here one label walks
//! down a tree of told parents, and takes back on the way up what it gained on the way down. Only the
//! targets of its links are contexts. A class whose links would have to change, or be counted, is left
//! to a context of its own, and so is all below it.

use crate::Saturation;
use crate::contexts::{Context, Core, Stage};
use crate::judge::flags;
use crate::label::{Label, Mark};
use crate::role_sets::RoleSetId;
use crate::rules::{Rules, uses};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Id, strong_components};
use finowl_model::theory::{Atom, Cardinality, Lists, Lit};

/// The element in hand, and the role sets of its links.
#[derive(Default)]
struct Descent {
    label: Label,
    linked: Vec<RoleSetId>,
}

/// By class, its children in a tree that has the `wanted` classes at this depth or lower. Each class
/// hangs below the deepest of its told parents.
fn tree(rules: &Rules, is_class: &[bool], wanted: &[Atom], depth: u32) -> Lists<Atom> {
    let told = |class: usize| {
        let above = rules.implies.get(class).iter().filter(|literal| literal.is_positive());
        above.map(|literal| literal.atom().index()).filter(|&up| is_class.get(up) == Some(&true))
    };
    let count = is_class.len();
    let component = strong_components(count, told);
    let order = Lists::new(count, (1..count).map(|class| (component[class] as usize, class)));
    let (mut depths, mut parents) = (vec![0; count], vec![0; count]);
    for (_, class) in order.pairs() {
        let parent = told(class).filter(|&up| depths[up] > 0).max_by_key(|&up| depths[up]);
        parents[class] = parent.unwrap_or(Atom::THING.index());
        depths[class] = depths[parents[class]] + 1;
    }
    let mut edges = Vec::new();
    let deep: Vec<_> = wanted.iter().filter(|class| depths[class.index()] >= depth).collect();
    for mut class in deep.into_iter().map(|class| class.index()) {
        while std::mem::take(&mut depths[class]) > 0 {
            edges.push((parents[class], Atom::from_index(class)));
            class = parents[class];
        }
    }
    Lists::new(count, edges.iter().copied())
}

impl Saturation {
    /// Settles some of the `wanted` classes that lie at least so deep, and the classes on the way to
    /// them. `is_class` tells, by atom, those that may be on the way.
    ///
    /// Each class that is settled gets a list: its parent, and the atoms that the parent lacks. The
    /// topmost have [`Atom::THING`] for their parent. None of them is unsatisfiable, unless the theory is.
    pub fn descend(
        &mut self,
        is_class: &[bool],
        wanted: &[Atom],
        depth: u32,
        budget: &Budget,
    ) -> Result<Lists<Atom>, Undecided> {
        let children = tree(&self.contexts.rules, is_class, wanted, depth);
        if children.is_empty() {
            return Ok(Lists::default());
        }
        let (mut descent, mut found) = (Descent::default(), Vec::new());
        descent.label.load(&self.contexts.rules, &Context::default());
        let mut open: Vec<(Atom, Atom, Mark, usize)> = Vec::new();
        let mut next = self.close(&mut descent, 0, budget)?.then_some(Atom::THING);
        loop {
            if let Some(parent) = next.take() {
                let (mark, linked) = (descent.label.mark(), descent.linked.len());
                open.extend(
                    children.get(parent.index()).iter().map(|&c| (c, parent, mark, linked)),
                );
            }
            let Some((class, parent, mark, linked)) = open.pop() else { break };
            descent.label.rewind(mark);
            descent.linked.truncate(linked);
            descent.label.add(class.positive());
            if self.close(&mut descent, mark.atoms, budget)? {
                let added = descent.label.atoms[mark.atoms..].iter().filter(|a| a.0 < self.visible);
                found.extend([&parent].into_iter().chain(added).map(|&atom| (class.index(), atom)));
                next = Some(class);
            }
        }
        Ok(Lists::new(is_class.len(), found.iter().copied()))
    }

    /// Draws the consequences of the atoms from `first` on. Says whether they describe an element.
    fn close(
        &mut self,
        descent: &mut Descent,
        first: usize,
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        let (mut sent, mut linked) = (first, first);
        loop {
            let (Descent { label, linked: sets }, contexts) = (&mut *descent, &self.contexts);
            label.close(contexts);
            budget.spend(1 + (label.atoms.len() - sent) as u64 / 16)?;
            let mut changes_link = false;
            for &roles in &*sets {
                contexts
                    .fillers(&label.atoms[sent..], &contexts.sets[roles], |_| changes_link = true);
            }
            sent = label.atoms.len();
            if changes_link || label.clash || label.uses & uses::NOMINAL != 0 {
                return Ok(false);
            }
            let has_link = |&atom: &Atom| contexts.rules.has(atom, uses::AT_LEAST);
            let Some(skipped) = label.atoms[linked..].iter().position(has_link) else {
                return Ok(!label.needs_choice);
            };
            linked += skipped + 1;
            for some in contexts.rules.at_least.get(label.atoms[linked - 1].index()).to_vec() {
                if !self.link(descent, &some, budget)? {
                    return Ok(false);
                }
            }
        }
    }

    /// Gives the label what its neighbour for a restriction forces. Says whether that neighbour is
    /// settled, and can have any number of such links.
    fn link(
        &mut self,
        Descent { label, linked }: &mut Descent,
        some: &Cardinality,
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        let roles = RoleSetId::from(some.role);
        let (forth, back) = (&self.contexts.sets[roles], &self.contexts.sets[roles.inverse()]);
        if forth.counted || back.counted {
            return Ok(false);
        }
        let mut core: Core = forth.ranges.iter().copied().chain([some.filler]).collect();
        if label.universal_roles & forth.summary != 0 {
            self.contexts.fillers(&label.atoms, forth, |literal| core.push(literal));
        }
        core.retain(|literal| *literal != Lit::TRUE);
        core.sort_unstable();
        core.dedup();
        let target = self.ask(&core);
        if self.contexts[target].stage != Stage::Judged {
            self.settle(false, budget)?;
        }
        let (target, back) = (&self.contexts[target], &self.contexts.sets[roles.inverse()]);
        back.ranges.iter().for_each(|&literal| label.add(literal));
        self.contexts.fillers(&target.atoms, back, |literal| label.add(literal));
        linked.extend((!linked.contains(&roles)).then_some(roles));
        Ok(target.stage == Stage::Judged
            && !target.unsatisfiable
            && target.flags & (flags::OPEN | flags::NOMINAL) == 0)
    }
}
