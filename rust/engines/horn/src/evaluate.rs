//! One step of one context: its label and its links, closed against the other contexts as they are.
//!
//! A link's target holds all that the source's universals put on it, so a target never learns from
//! its sources. When a link gains a literal, it moves to the context with the larger core.

use crate::contexts::{Context, ContextId, Contexts, Core, Link};
use crate::label::Label;
use crate::role_sets::RoleSetId;
use crate::rules::{is_functional, uses};
use finowl_model::ontology::Id;
use finowl_model::theory::{Atom, Cardinality, Lit};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// What an evaluation changes in a context. Links are named by position.
#[derive(Default)]
pub(crate) struct Outcome {
    pub unsatisfiable: bool,
    pub needs_choice: bool,
    /// The new ones only.
    pub atoms: Vec<Atom>,
    pub negative: Box<[Atom]>,
    pub links: Vec<Link>,
    /// The links with another target or other roles than before.
    pub moved: Vec<u32>,
    /// The targets that the store lacks.
    pub new_cores: Vec<(u32, Core)>,
    /// More roles for a link, which then has [`u32::MAX`] as its `seen` until the next evaluation.
    pub new_roles: Vec<(u32, RoleSetId)>,
}

struct Draft {
    /// Its count is 0 once it is merged into another.
    link: Link,
    /// Literals that the target lacks. The link has no valid target while there are any.
    lacks: Core,
    more_roles: SmallVec<[RoleSetId; 2]>,
    /// How many atoms of the label have had their effect on the target.
    sent: usize,
    moved: bool,
}

impl Draft {
    fn knows(&self, contexts: &Contexts, literal: Lit) -> bool {
        let target = &contexts[self.link.target];
        self.lacks.contains(&literal) || target.core.contains(&literal) || target.knows(literal)
    }

    /// The literal joins the core even if the target has derived it, since a source that is merged
    /// with the target gets only the core.
    fn require(&mut self, contexts: &Contexts, literal: Lit) {
        let core = &contexts[self.link.target].core;
        if literal != Lit::TRUE && !core.contains(&literal) && !self.lacks.contains(&literal) {
            self.lacks.push(literal);
        }
    }

    fn widen(&mut self, contexts: &Contexts, roles: RoleSetId) {
        let has = contexts.sets[self.link.roles].includes(&contexts.sets[roles]);
        if !has && !self.more_roles.contains(&roles) {
            self.more_roles.push(roles);
        }
    }

    fn core(&self, contexts: &Contexts) -> Core {
        let mut core = contexts[self.link.target].core.clone();
        core.extend_from_slice(&self.lacks);
        core.sort_unstable();
        core.dedup();
        core
    }

    /// Moves the link to the context that has what it lacks, if the store holds that one.
    fn resolve(&mut self, contexts: &Contexts) {
        let target = match self.lacks[..] {
            [] => return,
            [_] if self.link.target == ContextId::THING => contexts.find(&self.lacks),
            _ => contexts.find(&self.core(contexts)),
        };
        if let Some(target) = target {
            (self.link.target, self.link.seen, self.moved) = (target, 0, true);
            self.lacks.clear();
        }
    }
}

#[derive(Default)]
pub(crate) struct Evaluator {
    label: Label,
    drafts: Vec<Draft>,
    counted: Vec<(Cardinality, usize)>,
    witnessed: Witnessed,
}

/// Atoms that a link's target has, each with the roles of that link, which nothing counts.
///
/// A class defined by `∃r.B` is derived from such an atom `B`, and needs no link of its own. Without
/// this, a hierarchy of n such classes would take n³ steps. ELK does the same (Kazakov, Krötzsch and
/// Simančík, *The Incredible ELK*, 2014).
type Witnessed = FxHashMap<Atom, RoleSetId>;

impl Evaluator {
    pub fn evaluate(&mut self, contexts: &Contexts, context: &Context) -> Outcome {
        self.label.load(&contexts.rules, context);
        self.drafts.clear();
        self.witnessed.clear();
        let mut linked = context.atoms.len();
        for &link in &context.links {
            self.push(contexts, link, Core::new(), linked);
        }
        loop {
            self.label.close(contexts);
            if self.label.clash {
                return Outcome { unsatisfiable: true, ..Outcome::default() };
            }
            let size = self.label.size();
            while let Some(&atom) = self.label.atoms.get(linked) {
                if contexts.rules.has(atom, uses::AT_LEAST) {
                    contexts.rules.at_least.get(atom.index()).iter().for_each(|some| {
                        if self.is_witnessed(contexts, some) {
                            return;
                        }
                        let (roles, count) = (some.role.into(), some.count);
                        let link = Link { roles, count, target: ContextId::THING, seen: u32::MAX };
                        let filler = [some.filler].into_iter().filter(|&f| f != Lit::TRUE);
                        self.push(contexts, link, filler.collect(), 0);
                    });
                }
                linked += 1;
            }
            self.send(contexts);
            let merged = !contexts.rules.theory.at_most.is_empty() && self.merge_links(contexts);
            for draft in &mut self.drafts {
                draft.resolve(contexts);
                if draft.lacks.is_empty() {
                    receive(contexts, &mut self.label, &mut self.witnessed, draft);
                }
            }
            if self.label.size() == size && !merged && !self.label.clash {
                return self.outcome(contexts, context);
            }
        }
    }

    fn is_witnessed(&self, contexts: &Contexts, some: &Cardinality) -> bool {
        let roles = self.witnessed.get(&some.filler.atom());
        roles.is_some_and(|&roles| contexts.sets[roles].contains(some.role))
            && some.count == 1
            && some.filler.is_positive()
    }

    fn push(&mut self, contexts: &Contexts, link: Link, lacks: Core, sent: usize) {
        let mut draft = Draft { link, lacks, more_roles: SmallVec::new(), sent, moved: false };
        if link.seen == u32::MAX {
            (draft.link.seen, draft.sent, draft.moved) = (0, 0, true);
            contexts.sets[link.roles].ranges.iter().for_each(|&l| draft.require(contexts, l));
            contexts.sets[link.roles.inverse()].ranges.iter().for_each(|&l| self.label.add(l));
        }
        self.drafts.push(draft);
    }

    fn send(&mut self, contexts: &Contexts) {
        // The summary covers only the atoms that the label has fired.
        self.label.close(contexts);
        let label = &self.label;
        for draft in &mut self.drafts {
            let roles = &contexts.sets[draft.link.roles];
            if label.universal_roles & roles.summary != 0 {
                contexts.fillers(&label.atoms[draft.sent..], roles, |l| draft.require(contexts, l));
            }
            draft.sent = label.atoms.len();
        }
    }

    /// Applies the label's at-most restrictions to its links. Says whether any were merged.
    fn merge_links(&mut self, contexts: &Contexts) -> bool {
        let Self { label, drafts, counted, .. } = self;
        counted.clear();
        for (position, draft) in drafts.iter_mut().enumerate() {
            draft.resolve(contexts);
            let at_mosts =
                contexts.at_mosts(&label.atoms, label.uses, &contexts.sets[draft.link.roles]);
            let at_mosts = at_mosts.filter(|at_most| draft.knows(contexts, at_most.filler));
            counted.extend(at_mosts.map(|&at_most| (at_most, position)));
        }
        counted.sort_unstable();
        counted.dedup();
        let mut merged = false;
        for group in counted.chunk_by(|a, b| a.0 == b.0) {
            let at_most = group[0].0;
            label.clash |= group.iter().any(|entry| drafts[entry.1].link.count > at_most.count);
            if at_most.count > 1 {
                continue;
            }
            let own = contexts.rules.loop_atom(at_most.role).positive();
            let is_self = label.knows(own) && label.knows(at_most.filler);
            let mut kept: Option<usize> = None;
            for &(_, position) in group {
                let draft = &drafts[position];
                let (roles, more) = (draft.link.roles, draft.more_roles.clone());
                match kept {
                    _ if draft.link.count == 0 => {}
                    _ if is_self => {
                        draft.core(contexts).into_iter().for_each(|literal| label.add(literal));
                        add_loops(contexts, label, roles);
                    }
                    None => kept = Some(position),
                    Some(kept) => {
                        let core = draft.core(contexts);
                        let kept = &mut drafts[kept];
                        core.into_iter().for_each(|literal| kept.require(contexts, literal));
                        more.into_iter().chain([roles]).for_each(|r| kept.widen(contexts, r));
                        (drafts[position].link.count, merged) = (0, true);
                    }
                }
            }
        }
        drafts.retain(|draft| draft.link.count > 0);
        merged
    }

    fn outcome(&self, contexts: &Contexts, context: &Context) -> Outcome {
        let mut outcome = Outcome {
            needs_choice: self.label.needs_choice,
            atoms: self.label.atoms[context.atoms.len()..].to_vec(),
            negative: self.label.negative[..].into(),
            links: self.drafts.iter().map(|draft| draft.link).collect(),
            moved: Vec::with_capacity(self.drafts.len()),
            ..Outcome::default()
        };
        for (draft, position) in self.drafts.iter().zip(0..) {
            if !draft.lacks.is_empty() {
                outcome.new_cores.push((position, draft.core(contexts)));
                outcome.links[position as usize].seen = 0;
            }
            outcome.new_roles.extend(draft.more_roles.iter().map(|&roles| (position, roles)));
            if draft.moved || !draft.lacks.is_empty() {
                outcome.moved.push(position);
            }
        }
        outcome
    }
}

fn add_loops(contexts: &Contexts, label: &mut Label, roles: RoleSetId) {
    for &role in &contexts.sets[roles].roles {
        label.add(contexts.rules.loop_atom(role).positive());
    }
}

/// What the target of a link forces on its source.
fn receive(contexts: &Contexts, label: &mut Label, witnessed: &mut Witnessed, draft: &mut Draft) {
    let target = &contexts[draft.link.target];
    let back = &contexts.sets[draft.link.roles.inverse()];
    label.clash |= target.unsatisfiable;
    if target.unsatisfiable {
        return;
    }
    label.clash |= draft.link.count > 1 && target.uses & uses::NOMINAL != 0;
    if target.universal_roles & back.summary != 0 {
        let roles = draft.link.roles;
        let is_free = !back.counted && !contexts.sets[roles].counted;
        for &atom in &target.atoms[draft.link.seen as usize..] {
            contexts.fillers(&[atom], back, |literal| {
                if is_free && !label.knows(literal) {
                    witnessed.insert(atom, roles);
                }
                label.add(literal);
            });
        }
    }
    draft.link.seen = target.atoms.len() as u32;
    if !back.counted {
        return;
    }
    // Where the target may have one such neighbour only, that neighbour is the source.
    for at_most in contexts.at_mosts(&target.atoms, target.uses, back) {
        if !is_functional(at_most) || !label.knows(at_most.filler) {
            continue;
        }
        for onward in target.links.iter().filter(|onward| contexts.counts(at_most, onward)) {
            contexts[onward.target].core.iter().for_each(|&literal| label.add(literal));
            draft.widen(contexts, onward.roles.inverse());
        }
        if contexts.has_loop(target, at_most.role) && target.knows(at_most.filler) {
            label.clash |= draft.link.count > 1;
            target.core.iter().for_each(|&literal| label.add(literal));
            add_loops(contexts, label, draft.link.roles);
        }
    }
}
