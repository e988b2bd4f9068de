//! Traces many consequences back to few causes.
//!
//! Each consequence becomes a lemma for those after it. So only a root needs a search through its
//! module, and what depends on a root costs a few axioms.

use crate::dependants::Dependants;
use crate::minimal::{minimal_among, prefix, shortest, shrink};
use crate::surroundings::Surroundings;
use crate::{Case, Explanation, numbers};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::explain::FIRST_PREFIX;
use finowl_model::ontology::{
    Axiom, Class, ClassExpression, Entities, Entity, Individual, Ontology, Vocabulary,
};
use finowl_reasoner::{Hierarchy, Modules, Options, Reasoner, project};
use finowl_write::render::Renderer;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

pub(crate) fn subsumption(sub: Class, sup: Class) -> Axiom {
    Axiom::SubClassOf(sub.into(), sup.into())
}

/// The two classes of a subsumption between names.
pub(crate) fn pair(axiom: &Axiom) -> Option<(Class, Class)> {
    match *axiom {
        Axiom::SubClassOf(ClassExpression::Class(sub), ClassExpression::Class(sup)) => {
            Some((sub, sup))
        }
        _ => None,
    }
}

/// The class that the axiom says is empty.
pub(crate) fn emptied(axiom: &Axiom) -> Option<Class> {
    pair(axiom).filter(|pair| pair.1 == Class::NOTHING).map(|pair| pair.0)
}

pub(crate) fn signature<'a>(axioms: impl IntoIterator<Item = &'a Axiom>) -> Vec<Entity> {
    let (mut seen, mut entities) = (FxHashSet::default(), Vec::new());
    for axiom in axioms {
        axiom.visit(&mut |entity| entities.extend(seen.insert(entity).then_some(entity)));
    }
    entities
}

/// An ontology whose parts are to be reasoned about.
pub(crate) struct Parts<'a, 'r> {
    pub ontology: &'a Ontology,
    pub modules: &'a Modules,
    /// Its class hierarchy, if that is complete.
    pub hierarchy: Option<&'a Hierarchy<Class>>,
    pub renderer: &'a Renderer<'r>,
    pub options: Options,
    pub budget: &'a Budget,
}

/// A reasoner for some axioms, and the goals in its vocabulary, which holds nothing else.
pub(crate) fn projected<'a>(
    vocabulary: &Vocabulary,
    axioms: impl IntoIterator<Item = &'a Axiom>,
    goals: &'a [Axiom],
    options: Options,
) -> (Reasoner, Vec<Axiom>) {
    let mut small = project(vocabulary, axioms.into_iter().chain(goals), options.unique_names);
    let goals = small.axioms.split_off(small.axioms.len() - goals.len());
    (Reasoner::new(Arc::new(small), options), goals)
}

impl<'a> Parts<'a, '_> {
    pub fn axioms<'i>(
        &self,
        indices: &'i [usize],
    ) -> impl Iterator<Item = &'a Axiom> + use<'a, 'i> {
        let axioms = &self.ontology.axioms;
        indices.iter().map(move |&index| &axioms[index])
    }

    fn follows(&self, axioms: &[&Axiom], goal: &Axiom) -> Result<bool, Undecided> {
        self.with_case(axioms, goal, |case, all| case.follows_from(all, self.options.semantics))
    }

    /// The work gets these axioms over a vocabulary of their own, so that the size of the ontology
    /// plays no part, and their indices.
    fn with_case<T>(
        &self,
        axioms: &[&Axiom],
        goal: &Axiom,
        work: impl FnOnce(&mut Case, &[usize]) -> T,
    ) -> T {
        let options = Options { threads: 1, ..self.options };
        let all = axioms.iter().copied().chain([goal]);
        let small = project(&self.ontology.vocabulary, all, options.unique_names);
        let (axioms, goals) = small.axioms.split_at(axioms.len());
        let (vocabulary, short) = (&small.vocabulary, |iri: &str| self.renderer.short(iri));
        let mut test = |axioms: Vec<Axiom>, options: Options, budget: &Budget| {
            crate::part(vocabulary, axioms, options).entails(goals, budget)
        };
        let (renderer, budget) = (&Renderer::naming(vocabulary, &short), self.budget);
        let goal = goals.first();
        let mut case =
            Case { axioms, vocabulary, renderer, options, goal, test: &mut test, budget };
        work(&mut case, &Vec::from_iter(0..axioms.len()))
    }
}

/// A consequence, with what it follows from.
pub(crate) struct Inference {
    pub goal: Axiom,
    /// Sorted.
    pub axioms: Vec<usize>,
    /// Earlier inferences. A root has none.
    pub premises: Vec<usize>,
    /// Whether it is seen to follow in all models without reasoning.
    is_evident: bool,
}

/// The inferences found so far, each after its premises.
pub(crate) struct Derivation<'a, 'r> {
    parts: &'a Parts<'a, 'r>,
    /// Axioms that may not be used.
    without: &'a FxHashSet<usize>,
    pub inferences: Vec<Inference>,
    pub by_goal: FxHashMap<Axiom, usize>,
    /// The inferences that are subsumptions, by their subclass.
    by_subclass: FxHashMap<Class, Vec<usize>>,
    empty: FxHashSet<Class>,
    surroundings: Option<Surroundings>,
}

impl<'a, 'r> Derivation<'a, 'r> {
    pub fn new(parts: &'a Parts<'a, 'r>, without: &'a FxHashSet<usize>) -> Self {
        let (by_goal, by_subclass, empty, surroundings) = Default::default();
        Self { parts, without, inferences: Vec::new(), by_goal, by_subclass, empty, surroundings }
    }

    /// Derives goals that are known to follow. A goal is left out if no engine can prove it again.
    /// `found` hears of each inference in turn, so that it has a result if the budget runs out.
    pub fn derive(
        &mut self,
        goals: &[Axiom],
        found: &mut dyn FnMut(&Self, usize) -> Result<(), Undecided>,
    ) -> Result<(), Undecided> {
        let (ontology, budget) = (self.parts.ontology, self.parts.budget);
        self.surroundings = Surroundings::new(self.parts, goals)?;
        let empty: Vec<Class> = goals.iter().filter_map(emptied).collect();
        let dependants = Dependants::new(ontology, &empty, self.without);
        let ordered = dependants.roots_first().map(|class| subsumption(class, Class::NOTHING));
        let others = goals.iter().filter(|goal| emptied(goal).is_none()).cloned();
        let mut told: FxHashMap<Individual, Vec<(usize, Class)>> = FxHashMap::default();
        if goals.iter().any(|goal| matches!(goal, Axiom::ClassAssertion(..))) {
            for (index, axiom) in ontology.axioms.iter().enumerate() {
                if let Axiom::ClassAssertion(ClassExpression::Class(class), individual) = *axiom
                    && !self.without.contains(&index)
                {
                    told.entry(individual).or_default().push((index, class));
                }
            }
        }
        for goal in ordered.chain(others) {
            while !self.by_goal.contains_key(&goal) {
                budget.progress("Explaining", self.inferences.len(), goals.len());
                let inference = match self.by_asserted_class(&goal, &told) {
                    None => self.search(&goal, &dependants)?,
                    found => found,
                };
                let Some(inference) = inference else { break };
                let (class, first) = (emptied(&inference.goal), self.inferences.len());
                self.record(inference);
                for dependant in dependants.spread(class, &mut self.empty) {
                    let of = |&class: &Class| self.by_goal[&subsumption(class, Class::NOTHING)];
                    self.record(Inference {
                        goal: subsumption(dependant.class, Class::NOTHING),
                        axioms: vec![dependant.axiom],
                        premises: dependant.needs.iter().map(of).collect(),
                        is_evident: true,
                    });
                }
                (first..self.inferences.len()).try_for_each(|at| found(self, at))?;
            }
        }
        Ok(())
    }

    fn record(&mut self, inference: Inference) {
        let at = self.inferences.len();
        if let Some((sub, _)) = pair(&inference.goal) {
            self.by_subclass.entry(sub).or_default().push(at);
        }
        self.by_goal.insert(inference.goal.clone(), at);
        self.inferences.push(inference);
    }

    /// All individuals that owe a type to one asserted class share that class's inference.
    fn by_asserted_class(
        &self,
        goal: &Axiom,
        told: &FxHashMap<Individual, Vec<(usize, Class)>>,
    ) -> Option<Inference> {
        let Axiom::ClassAssertion(ClassExpression::Class(sup), individual) = *goal else {
            return None;
        };
        told.get(&individual)?.iter().find_map(|&(index, sub)| {
            let premises = vec![*self.by_goal.get(&subsumption(sub, sup))?];
            Some(Inference { goal: goal.clone(), axioms: vec![index], premises, is_evident: true })
        })
    }

    /// The earlier inferences that can bear on the goal and these axioms.
    fn lemmas(&self, axioms: &[usize], goal: &Axiom) -> Vec<usize> {
        let mut waiting = signature(self.parts.axioms(axioms).chain([goal]));
        waiting.push(Entity::Class(Class::THING));
        let (mut seen, mut lemmas) = (FxHashSet::default(), Vec::new());
        while let Some(entity) = waiting.pop() {
            let Entity::Class(class) = entity else { continue };
            for &lemma in
                self.by_subclass.get(&class).filter(|_| seen.insert(class)).into_iter().flatten()
            {
                lemmas.push(lemma);
                waiting
                    .extend(pair(&self.inferences[lemma].goal).map(|pair| Entity::Class(pair.1)));
            }
        }
        lemmas.sort_unstable();
        lemmas
    }

    fn grounds(&self, axioms: &[usize], lemmas: &[usize]) -> Vec<&Axiom> {
        let mut grounds: Vec<&Axiom> = self.parts.axioms(axioms).collect();
        grounds.extend(lemmas.iter().map(|&lemma| &self.inferences[lemma].goal));
        grounds
    }

    fn gives(&self, axioms: &[usize], goal: &Axiom) -> Result<bool, Undecided> {
        self.parts.follows(&self.grounds(axioms, &self.lemmas(axioms, goal)), goal)
    }

    /// Axioms near the goal that give it with the lemmas, if the nearest `most` do.
    fn nearest(&self, goal: &Axiom, most: usize) -> Result<Option<Vec<usize>>, Undecided> {
        let (Parts { modules, budget, .. }, about) = (self.parts, signature([goal]));
        let among = |part: Option<&Surroundings>| {
            let mut first = |size: usize| {
                let wanted = size.min(most).saturating_add(self.without.len());
                let mut module = match part {
                    Some(part) => part.extract(&about, wanted, budget)?,
                    None => modules.extract(about.iter().copied(), wanted, budget)?,
                };
                module.retain(|index| !self.without.contains(index));
                module.truncate(size.min(most));
                Ok(module)
            };
            prefix(&mut first, &mut |chosen| self.gives(chosen, goal))
        };
        match among(self.surroundings.as_ref())? {
            None if self.surroundings.is_some() => among(None),
            found => Ok(found),
        }
    }

    /// The goals for those classes of the axioms that are empty and have no inference yet.
    fn open<'x>(&self, axioms: impl Iterator<Item = &'x Axiom>, empty: &Dependants) -> Vec<Axiom> {
        let open = signature(axioms).into_iter().filter_map(|entity| match entity {
            Entity::Class(class) if empty.contains(class) && !self.empty.contains(&class) => {
                Some(subsumption(class, Class::NOTHING))
            }
            _ => None,
        });
        open.collect()
    }

    /// A minimal part of these axioms for the goal, or for an empty class nearer to its cause.
    ///
    /// Where hundreds of classes need each other, most are far from the cause, and each test for them
    /// is large. The farthest axiom that they need is likely to be a part of the cause, so the search
    /// moves to a class of that axiom if half as many will do there.
    fn narrow(
        &self,
        goal: &Axiom,
        mut rest: Vec<usize>,
        empty: &Dependants,
    ) -> Result<(Axiom, Vec<usize>), Undecided> {
        let (mut needed, mut tried) = (Vec::new(), FxHashSet::from_iter([goal.clone()]));
        let test = &mut |chosen: &[usize]| self.gives(chosen, goal);
        while emptied(goal).is_some() && rest.len() > 4 * FIRST_PREFIX {
            rest.truncate(shortest(&needed, &rest, test)?);
            let Some(farthest) = rest.pop() else { break };
            needed.push(farthest);
            for other in self.open(self.parts.axioms(&[farthest]), empty) {
                if tried.insert(other.clone())
                    && let Some(fewer) = self.nearest(&other, rest.len().div_ceil(2))?
                {
                    return self.narrow(&other, fewer, empty);
                }
            }
        }
        shrink(&mut needed, true, &rest, test)?;
        Ok((goal.clone(), needed))
    }

    /// An inference of the goal, or of an empty class that it rests on.
    fn search(&self, goal: &Axiom, empty: &Dependants) -> Result<Option<Inference>, Undecided> {
        let Some(nearest) = self.nearest(goal, usize::MAX)? else { return Ok(None) };
        let (goal, axioms) = self.narrow(goal, nearest, empty)?;
        let (parts, goal) = (self.parts, &goal);
        let lemmas = self.lemmas(&axioms, goal);
        let mut test = |chosen: &[usize]| parts.follows(&self.grounds(&axioms, chosen), goal);
        let premises = match lemmas.is_empty() {
            true => lemmas,
            false => minimal_among(&lemmas, &mut test)?.unwrap_or(lemmas),
        };
        let (goal, mut axioms) = match premises.is_empty() && emptied(goal).is_some() {
            true => self.root(goal, axioms, empty)?,
            false => (goal.clone(), axioms),
        };
        axioms.sort_unstable();
        Ok(Some(Inference { goal, axioms, premises, is_evident: false }))
    }

    /// Of the classes that these axioms empty, one that needs the fewest, with those that it needs.
    fn root(
        &self,
        goal: &Axiom,
        axioms: Vec<usize>,
        empty: &Dependants,
    ) -> Result<(Axiom, Vec<usize>), Undecided> {
        let (parts, budget) = (self.parts, self.parts.budget);
        let goals = self.open([goal].into_iter().chain(parts.axioms(&axioms)), empty);
        let options = Options { finder: false, threads: 1, ..parts.options };
        let (mut reasoner, own) =
            projected(&parts.ontology.vocabulary, parts.axioms(&axioms), &goals, options);
        let (verdicts, modules) = (reasoner.entails_each(&own, budget), reasoner.modules(budget)?);
        let mut best = None;
        for (at, _) in verdicts.iter().enumerate().filter(|verdict| *verdict.1 == Ok(true)) {
            let module = modules.extract(signature([&own[at]]), usize::MAX, budget)?;
            // A class that a number is about makes a better start for the argument.
            let is_aside = !parts.axioms(&axioms).any(|axiom| {
                numbers::subject(axiom) == emptied(&goals[at]) && !numbers::bounds(axiom).is_empty()
            });
            let rank = (module.len(), is_aside, at, module);
            best = best.into_iter().chain([rank]).min();
        }
        if let Some((_, _, at @ 1.., module)) = best {
            let module: Vec<usize> = module.into_iter().map(|index| axioms[index]).collect();
            let mut test = |chosen: &[usize]| parts.follows(&self.grounds(chosen, &[]), &goals[at]);
            if let Some(fewer) = minimal_among(&module, &mut test)? {
                return Ok((goals[at].clone(), fewer));
            }
        }
        Ok((goal.clone(), axioms))
    }

    /// How an inference follows from its own axioms and its premises.
    pub fn explain(&self, at: usize) -> Result<Explanation, Undecided> {
        let Inference { goal, axioms, premises, is_evident } = &self.inferences[at];
        let mut explanation = match is_evident {
            true => Explanation::default(),
            false => {
                let grounds = self.grounds(axioms, premises);
                self.parts.with_case(&grounds, goal, |case, all| case.argue(all.to_vec()))?
            }
        };
        if explanation.argument.is_empty() && !premises.is_empty() {
            let renderer = self.parts.renderer;
            let stated: Vec<String> =
                self.parts.axioms(axioms).map(|axiom| renderer.readable(axiom)).collect();
            let outcome = match emptied(goal) {
                Some(class) => format!("there can be no {}", renderer.readable(&class)),
                None => renderer.readable(goal),
            };
            explanation.argument.push(match (goal, stated.join(", and ")) {
                (_, stated) if stated.is_empty() => format!("So {outcome}."),
                (Axiom::ClassAssertion(..), stated) if *is_evident => format!("And {stated}."),
                (_, stated) => format!("And {stated}, so {outcome}."),
            });
        }
        Ok(Explanation { axioms: axioms.clone(), ..explanation })
    }

    /// The inference and all that it rests on, each after its premises.
    pub fn ancestry(&self, at: usize) -> Vec<usize> {
        let (mut seen, mut waiting) = (FxHashSet::default(), vec![at]);
        while let Some(next) = waiting.pop() {
            if seen.insert(next) {
                waiting.extend(&self.inferences[next].premises);
            }
        }
        let mut all = Vec::from_iter(seen);
        all.sort_unstable();
        all
    }
}
