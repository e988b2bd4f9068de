//! The part of a large ontology in which the cause of a consequence is sought first.
//!
//! A class with a fault often needs sound classes, and through them most of the schema. Their
//! axioms are near, so they would fill every test, although a cycle seldom runs through them.

use crate::causes::{Parts, pair};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Axiom, Entity, Ontology};
use finowl_reasoner::Modules;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The axioms outside the module of the classes that lead to no goal.
pub(crate) struct Surroundings {
    indices: Vec<usize>,
    modules: Modules,
}

impl Surroundings {
    /// None unless they are the smaller part of the ontology.
    pub fn new(parts: &Parts, goals: &[Axiom]) -> Result<Option<Self>, Undecided> {
        let Parts { ontology, modules, budget, .. } = *parts;
        let subsumptions = goals.iter().filter(|goal| pair(goal).is_some());
        let Some(affected) = modules.affected(subsumptions, budget)? else { return Ok(None) };
        let affected = FxHashSet::from_iter(affected);
        let sound = ontology.vocabulary.classes.ids().filter(|class| !affected.contains(class));
        let sound = modules.extract(sound.map(Entity::Class), usize::MAX, budget)?;
        if 2 * sound.len() <= ontology.axioms.len() {
            return Ok(None);
        }
        let sound = FxHashSet::from_iter(sound);
        let indices = Vec::from_iter((0..ontology.axioms.len()).filter(|at| !sound.contains(at)));
        let (vocabulary, axioms) =
            (ontology.vocabulary.clone(), parts.axioms(&indices).cloned().collect());
        let own = Arc::new(Ontology { vocabulary, axioms, ..Ontology::default() });
        Ok(Some(Self { indices, modules: Modules::new(own, budget)? }))
    }

    /// As [`Modules::extract`].
    pub fn extract(
        &self,
        about: &[Entity],
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<usize>, Undecided> {
        let module = self.modules.extract(about.iter().copied(), most, budget)?;
        Ok(module.into_iter().map(|at| self.indices[at]).collect())
    }
}
