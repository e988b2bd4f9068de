//! Tries edits on the whole ontology, at about the cost of the parts that they can affect.
//!
//! The locality module of the classes that no edit affects is the same in every trial. So many
//! trials run as one ontology: that module once, and a copy of the rest of each trial's module
//! under names of its own. The module of a goal there is that of its trial, up to those names.
//! Most trials need not even that: see `border.rs`.

use super::border::Border;
use crate::causes::{Parts, projected, signature};
use finowl_model::budget::Undecided;
use finowl_model::ontology::{
    Axiom, Entities, Entity, Id, Ontology, Table, Vocabulary, strong_components,
};
use finowl_reasoner::Modules;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Whether each goal of a trial follows.
pub(super) type Verdicts = Vec<Result<bool, Undecided>>;

/// Asks which of the goals follow from the shared module and these axioms.
pub(super) struct Trial {
    pub axioms: Vec<Axiom>,
    pub goals: Vec<Axiom>,
}

pub(super) struct Trials<'a, 'r> {
    parts: &'a Parts<'a, 'r>,
    shared: Vec<usize>,
    shared_names: FxHashSet<Entity>,
    border: Option<Border<'a, 'r>>,
    /// The other axioms that the goals need, their index, and the shared names in them.
    rest: Vec<usize>,
    modules: Modules,
    common: Vec<Entity>,
}

/// One yes decides, and otherwise one unknown does.
pub(super) fn any(verdicts: &[Result<bool, Undecided>]) -> Result<bool, Undecided> {
    match verdicts.contains(&Ok(true)) {
        true => Ok(true),
        false => verdicts.iter().find(|verdict| verdict.is_err()).cloned().unwrap_or(Ok(false)),
    }
}

/// The entity's twin in a copy. Built-in names, individuals and data values have none.
fn twin(vocabulary: &mut Vocabulary, entity: Entity, copy: usize) -> Entity {
    fn of<I: Id>(table: &mut Table<I>, id: I, copy: usize) -> I {
        if id.index() < 2 {
            id
        } else {
            table.intern(&format!("urn:finowl:copy:{copy}:{}", id.index()))
        }
    }
    match entity {
        Entity::Class(id) => Entity::Class(of(&mut vocabulary.classes, id, copy)),
        Entity::ObjectProperty(id) => {
            Entity::ObjectProperty(of(&mut vocabulary.object_properties, id, copy))
        }
        Entity::DataProperty(id) => {
            Entity::DataProperty(of(&mut vocabulary.data_properties, id, copy))
        }
        other => other,
    }
}

impl<'a, 'r> Trials<'a, 'r> {
    /// For trials that ask about these names, and loosen or drop only these axioms.
    pub fn new(
        parts: &'a Parts<'a, 'r>,
        about: Vec<Entity>,
        edited: &[usize],
    ) -> Result<Self, Undecided> {
        let Parts { ontology, modules, budget, .. } = *parts;
        let mut rest = modules.extract(about, usize::MAX, budget)?;
        let mut shared = Vec::new();
        if let Some(affected) = modules.affected(parts.axioms(edited), budget)? {
            let affected = FxHashSet::from_iter(affected);
            let mut sound = signature(parts.axioms(&rest));
            sound.retain(|name| matches!(name, Entity::Class(class) if !affected.contains(class)));
            shared = modules.extract(sound, usize::MAX, budget)?;
        }
        let is_shared: FxHashSet<usize> = shared.iter().copied().collect();
        if edited.iter().any(|index| is_shared.contains(index)) {
            shared.clear();
        } else {
            rest.retain(|index| !is_shared.contains(index));
        }
        let shared_names = FxHashSet::from_iter(signature(parts.axioms(&shared)));
        let border = Border::new(parts, &shared, &shared_names);
        let mut common = signature(parts.axioms(&rest));
        common.retain(|name| shared_names.contains(name));
        let (vocabulary, axioms) =
            (ontology.vocabulary.clone(), parts.axioms(&rest).cloned().collect());
        let modules =
            Modules::new(Arc::new(Ontology { vocabulary, axioms, ..Ontology::default() }), budget)?;
        Ok(Self { parts, shared, shared_names, border, rest, modules, common })
    }

    /// The axioms that a trial about these names needs beside the shared ones.
    pub fn module(&self, about: Vec<Entity>) -> Result<Vec<usize>, Undecided> {
        let names = about.into_iter().chain(self.common.iter().copied());
        let module = self.modules.extract(names, usize::MAX, self.parts.budget)?;
        Ok(module.into_iter().map(|index| self.rest[index]).collect())
    }

    /// A trial of the ontology with those axioms that are kept.
    pub fn keeping(
        &self,
        goals: &[Axiom],
        is_kept: impl Fn(usize) -> bool,
    ) -> Result<Trial, Undecided> {
        let mut module = self.module(signature(goals))?;
        module.retain(|&index| is_kept(index));
        Ok(Trial { axioms: self.parts.axioms(&module).cloned().collect(), goals: goals.to_vec() })
    }

    /// The goals in groups, which have little in common but the shared module.
    pub fn groups(&self, goals: &[Axiom]) -> Vec<Vec<Axiom>> {
        let (mut first, mut linked) = (FxHashMap::default(), Vec::<Vec<usize>>::new());
        for (at, axiom) in goals.iter().chain(self.parts.axioms(&self.rest)).enumerate() {
            linked.push(Vec::new());
            axiom.visit(&mut |name| {
                if matches!(name, Entity::Class(class) if class.index() >= 2)
                    && !self.shared_names.contains(&name)
                {
                    let other = *first.entry(name).or_insert(at);
                    linked[at].push(other);
                    linked[other].push(at);
                }
            });
        }
        let component = strong_components(linked.len(), |at| linked[at].iter().copied());
        let mut groups: BTreeMap<_, Vec<Axiom>> = BTreeMap::new();
        for (goal, component) in goals.iter().zip(component) {
            groups.entry(component).or_default().push(goal.clone());
        }
        groups.into_values().collect()
    }

    /// The trials are made as they are needed, since each may be as large as the ontology.
    pub fn run(
        &mut self,
        count: usize,
        trial: impl Fn(&Self, usize) -> Result<Trial, Undecided>,
    ) -> Result<Vec<Verdicts>, Undecided> {
        let mut verdicts = Vec::new();
        while verdicts.len() < count {
            let (mut batch, mut size) = (Vec::new(), 0);
            while size <= self.shared.len() && verdicts.len() + batch.len() < count {
                let next = trial(self, verdicts.len() + batch.len())?;
                size += next.axioms.len().max(1);
                batch.push(next);
            }
            let known = match &mut self.border {
                Some(border) => border.decide(&batch, &self.shared_names),
                None => vec![None; batch.len()],
            };
            let mut is_known = known.iter().map(Option::is_some);
            batch.retain(|_| is_known.next() == Some(false));
            let mut others = self.together(batch).into_iter();
            verdicts.extend(known.into_iter().filter_map(|known| known.or_else(|| others.next())));
            self.parts.budget.check()?;
        }
        Ok(verdicts)
    }

    fn together(&self, mut batch: Vec<Trial>) -> Vec<Verdicts> {
        if batch.iter().all(|trial| trial.goals.is_empty()) {
            return vec![Vec::new(); batch.len()];
        }
        let mut vocabulary = std::borrow::Cow::Borrowed(&self.parts.ontology.vocabulary);
        for (copy, trial) in batch.iter_mut().enumerate().skip(1) {
            for axiom in trial.axioms.iter_mut().chain(&mut trial.goals) {
                axiom.rename(&mut |name| match self.shared_names.contains(&name) {
                    true => name,
                    false => twin(vocabulary.to_mut(), name, copy),
                });
            }
        }
        let goals: Vec<Axiom> = batch.iter().flat_map(|trial| trial.goals.clone()).collect();
        let mut axioms: Vec<&Axiom> = self.parts.axioms(&self.shared).collect();
        axioms.extend(batch.iter().flat_map(|trial| &trial.axioms));
        let (mut reasoner, goals) = projected(&vocabulary, axioms, &goals, self.parts.options);
        let mut all = reasoner.entails_each(&goals, self.parts.budget).into_iter();
        batch.iter().map(|trial| all.by_ref().take(trial.goals.len()).collect()).collect()
    }
}
