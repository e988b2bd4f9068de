//! Decides a trial without the shared module, where the two have only classes in common.
//!
//! Take a model of the trial's own axioms. If the common classes of each element are exactly those
//! of some element in a model of the module, glue a copy of that model to it there. Without nominals
//! the copies do not disturb each other, and the trial's axioms hold on the rest of each copy
//! because they are local. The result is a model of both, and finite if its parts are.
//!
//! So two small theories stand in for the module. The weaker one has its subsumptions between the
//! common classes. The stronger one allows only sets of them that an element is known to have.

use super::trial::{Trial, Verdicts};
use crate::arithmetic::has_nominals;
use crate::causes::{Parts, projected, signature, subsumption};
use finowl_datatypes::Datatypes;
use finowl_model::ontology::{
    Axiom, Class, ClassExpression, DataProperty, Entity, Id, ObjectProperty,
};
use finowl_reasoner::{Hierarchy, Options, Reasoner};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Border<'a, 'r> {
    parts: &'a Parts<'a, 'r>,
    hierarchy: &'a Hierarchy<Class>,
    datatypes: Datatypes,
    module: Reasoner,
    /// Whether the module is known to have a model in which such an axiom fails.
    escapes: FxHashMap<Axiom, bool>,
}

/// What stands in for the module in one trial.
#[derive(Default)]
struct Theories {
    subsumptions: Vec<Axiom>,
    /// With these, the classes of an element are one class and those above it.
    disjoint: Vec<Axiom>,
    /// Each rules out one such set, and is needed unless an element of the module escapes it.
    covers: Vec<Axiom>,
}

impl<'a, 'r> Border<'a, 'r> {
    /// None if models of the module cannot be put side by side, or its hierarchy is not known.
    pub fn new(
        parts: &'a Parts<'a, 'r>,
        shared: &[usize],
        names: &FxHashSet<Entity>,
    ) -> Option<Self> {
        let (hierarchy, vocabulary) = (parts.hierarchy?, &parts.ontology.vocabulary);
        let axioms: Vec<Axiom> = parts.axioms(shared).cloned().collect();
        let tops =
            [Entity::ObjectProperty(ObjectProperty::TOP), Entity::DataProperty(DataProperty::TOP)];
        (!has_nominals(&axioms) && !tops.iter().any(|top| names.contains(top))).then(|| Self {
            parts,
            hierarchy,
            datatypes: Datatypes::of(vocabulary, []),
            module: crate::part(vocabulary, axioms, parts.options),
            escapes: FxHashMap::default(),
        })
    }

    /// The common classes and `owl:Thing`, unless more connects the trial with the module.
    fn classes(&self, trial: &Trial, shared: &FxHashSet<Entity>) -> Option<Vec<Class>> {
        let (mut classes, literals) =
            (vec![Class::THING], &self.parts.ontology.vocabulary.literals);
        for name in signature(trial.axioms.iter().chain(&trial.goals)) {
            let connects = match name {
                Entity::Class(Class::THING | Class::NOTHING) => false,
                Entity::Class(class) => {
                    classes.extend(shared.contains(&name).then_some(class));
                    false
                }
                Entity::ObjectProperty(id) => id.index() < 2 || shared.contains(&name),
                Entity::DataProperty(id) => id.index() < 2 || shared.contains(&name),
                Entity::Individual(_) => true,
                Entity::Datatype(id) => self.datatypes.rests_on_unknown(id),
                Entity::Literal(id) => self.datatypes.rests_on_unknown(literals.parts(id).datatype),
            };
            if connects {
                return None;
            }
        }
        Some(classes)
    }

    fn theories(&self, trial: &Trial, shared: &FxHashSet<Entity>) -> Option<Theories> {
        let classes = self.classes(trial, shared)?;
        if trial.axioms.len() + classes.len().pow(2) > self.module.ontology().axioms.len() {
            return None;
        }
        let node = |class| Some((class, self.hierarchy.node(class)?));
        let nodes: Vec<_> = classes.into_iter().map(node).collect::<Option<_>>()?;
        let (nothing, mut theories) = (self.hierarchy.node(Class::NOTHING)?, Theories::default());
        for &(class, own) in &nodes {
            if own == nothing {
                theories.subsumptions.push(subsumption(class, Class::NOTHING));
                continue;
            }
            let mut others: Vec<ClassExpression> = Vec::new();
            for &(other, at) in nodes.iter().filter(|other| other.0 != class) {
                if self.hierarchy.is_below(own, at) {
                    theories.subsumptions.push(subsumption(class, other));
                    continue;
                }
                others.push(other.into());
                if class < other && !self.hierarchy.is_below(at, own) {
                    theories
                        .disjoint
                        .push(Axiom::DisjointClasses(vec![class.into(), other.into()]));
                }
            }
            // The hierarchy has shown an element outside any one of them.
            if others.len() > 1 {
                let union = ClassExpression::UnionOf(others);
                theories.covers.push(Axiom::SubClassOf(class.into(), union));
            }
        }
        Some(theories)
    }

    /// The verdicts of each trial on which the two theories agree.
    pub fn decide(
        &mut self,
        trials: &[Trial],
        shared: &FxHashSet<Entity>,
    ) -> Vec<Option<Verdicts>> {
        let Parts { ontology, options, budget, .. } = *self.parts;
        let all: Vec<_> = trials.iter().map(|trial| self.theories(trial, shared)).collect();
        let covers = all.iter().flatten().flat_map(|theories| &theories.covers);
        let new = Vec::from_iter(covers.filter(|&c| !self.escapes.contains_key(c)).cloned());
        let verdicts = self.module.entails_each(&new, budget);
        self.escapes.extend(new.into_iter().zip(verdicts.into_iter().map(|v| v == Ok(false))));

        let decide = |(trial, theories): (&Trial, Option<Theories>)| {
            let Theories { subsumptions, disjoint: mut stronger, covers } = theories?;
            stronger.extend(covers.into_iter().filter(|cover| !self.escapes[cover]));
            let ask = |more: &[Axiom]| {
                let axioms = trial.axioms.iter().chain(&subsumptions).chain(more);
                let options = Options { threads: 1, ..options };
                let (mut reasoner, goals) =
                    projected(&ontology.vocabulary, axioms, &trial.goals, options);
                reasoner.entails_each(&goals, budget)
            };
            let verdicts = ask(&stronger);
            let fails = verdicts.iter().all(|verdict| *verdict == Ok(false));
            (fails || stronger.is_empty() || ask(&[]) == verdicts).then_some(verdicts)
        };
        trials.iter().zip(all).map(decide).collect()
    }
}
