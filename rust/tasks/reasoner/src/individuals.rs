//! Which individuals are certainly the same, and which certainly differ.

use crate::answer::Cached;
use crate::facts::subject;
use crate::question::Questions;
use crate::world::World;
use crate::{About, Answer, Asked, Open, Outcome, Reasoner};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::limits::reasoner::LARGE_GROUP;
use finowl_model::ontology::{Axiom, Individual, Vocabulary};
use finowl_model::theory::{Fact, Lit};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

pub(crate) fn named(vocabulary: &Vocabulary) -> impl Iterator<Item = Individual> + Clone {
    vocabulary.individuals.ids().filter(|&individual| vocabulary.individuals.is_named(individual))
}

/// One entry for each individual, with its first reason.
pub(crate) fn open_individuals(
    all: impl IntoIterator<Item = (Individual, Undecided)>,
) -> Vec<Open> {
    let mut open: Vec<Open> =
        all.into_iter().map(|(i, reason)| Open { about: About::Individual(i), reason }).collect();
    open.sort_by_key(|open| open.about);
    open.dedup_by_key(|open| open.about);
    open
}

/// The sets of two or more items that share a key, in the order of their first items.
pub(crate) fn sets_by<T: Copy>(
    all: impl Iterator<Item = T>,
    key: impl Fn(T) -> Individual,
) -> Vec<Vec<T>> {
    let mut keyed: Vec<(Individual, T)> = all.map(|item| (key(item), item)).collect();
    keyed.sort_by_key(|pair| pair.0);
    let sets = keyed.chunk_by(|a, b| a.0 == b.0).filter(|set| set.len() > 1);
    sets.map(|set| set.iter().map(|pair| pair.1).collect()).collect()
}

impl Reasoner {
    /// The sets of two or more named individuals that are certainly one element.
    pub fn same_individuals(&mut self, budget: &Budget) -> Outcome<Arc<[Vec<Individual>]>> {
        if let Some(answer) = self.cache.same.reusable() {
            return Ok(answer);
        }
        let mut open = self.caveats(budget)?;
        let all: Vec<Individual> = named(&self.ontology.vocabulary).collect();
        if all.len() < 2 || self.options.unique_names {
            return Ok(Answer { known: Arc::default(), open });
        }
        let prover = self.prover(budget)?;
        // One individual stands for each set of the saturation. Then, within each set that a model
        // merges, the first is tried against the others, until none is left over.
        let heads = sorted(all.iter().map(|&i| prover.representative(i)));
        let mut doubtful = Vec::new();
        if heads.iter().any(|&head| !prover.individual(head).settled) && !prover.has_fixed_edges() {
            let mut look = |world: &World| {
                doubtful = sets_by(heads.iter().copied(), |i| world.representative(i))
            };
            prover.portfolio.solve(&[], budget, &mut look)?;
        }
        let mut joined = FxHashMap::default();
        while !doubtful.is_empty() {
            let hypotheses: Vec<Fact> = doubtful
                .iter()
                .flat_map(|set| set[1..].iter().map(|&other| Fact::Same(set[0], other)))
                .collect();
            let settled = prover.settle(&hypotheses, budget)?;
            for fact in settled.proved {
                let Fact::Same(first, other) = fact else { continue };
                joined.insert(other, first);
            }
            open.extend(open_individuals(
                settled.open.into_iter().map(|(fact, why)| (subject(fact), why)),
            ));
            for set in &mut doubtful {
                set.remove(0);
                set.retain(|other| !joined.contains_key(other));
            }
            doubtful.retain(|set| set.len() > 1 && budget.check().is_ok());
            // A model that parts as many as it can spares most of the pairs.
            doubtful = doubtful
                .into_iter()
                .flat_map(|set| {
                    let apart: Vec<Vec<Fact>> =
                        set.windows(2).map(|w| vec![Fact::Different(w[0], w[1])]).collect();
                    let mut parts = vec![set.clone()];
                    let mut look = |world: &World| {
                        parts = sets_by(set.iter().copied(), |i| world.representative(i))
                    };
                    let _unparted = prover.portfolio.solve(&apart, budget, &mut look);
                    parts
                })
                .collect();
            open.extend(budget.check().err().map(Open::everything));
        }
        let head = |individual| {
            let head = prover.representative(individual);
            joined.get(&head).copied().unwrap_or(head)
        };
        let mut sets = sets_by(all.into_iter(), head);
        sets.sort_unstable();
        Ok(self.cache.same.insert(Answer { known: sets.into(), open }).clone())
    }

    fn prover_for(
        &mut self,
        individual: Individual,
        budget: &Budget,
    ) -> Result<Asked<'_>, Undecided> {
        let mut questions = Questions::new(&self.vocabulary);
        questions.mention(&[individual]);
        self.ask(questions, true, budget)
    }

    pub fn different_individuals(
        &mut self,
        individual: Individual,
        budget: &Budget,
    ) -> Outcome<Vec<Individual>> {
        let open = self.caveats(budget)?;
        let others: Vec<Individual> =
            named(&self.ontology.vocabulary).filter(|&i| i != individual).collect();
        let mut prover = self.prover_for(individual, budget)?;
        let own = prover.representative(individual);
        let told = prover
            .theory()
            .different
            .iter()
            .filter(|set| set.iter().any(|&i| prover.representative(i) == own));
        let told: FxHashSet<Individual> =
            told.flatten().map(|&i| prover.representative(i)).collect();
        let others = others.into_iter().filter(|&other| prover.representative(other) != own);
        let (mut known, mut rest): (Vec<_>, Vec<_>) =
            others.partition(|&other| told.contains(&prover.representative(other)));
        rest.sort_by_key(|&other| prover.individual(other).ty);
        let (mut single, mut large) = (Vec::new(), Vec::new());
        let groups = rest.chunk_by(|&a, &b| prover.individual(a).ty == prover.individual(b).ty);
        for group in groups.collect::<Vec<_>>() {
            let atoms = [individual, group[0]].into_iter().flat_map(|i| prover.individual(i).atoms);
            let both: Vec<Lit> = atoms.map(|atom| atom.positive()).collect();
            if group.len() > 1 && prover.portfolio.refutes(&both, budget) {
                known.extend(group);
            } else if group.len() >= LARGE_GROUP {
                large.push(group);
            } else {
                single.extend(group);
            }
        }
        drop(prover);
        // The saturation merges a large group far faster than a search does.
        for group in large {
            let one = Axiom::SameIndividual([group, &[individual]].concat());
            if self.extended(self.vocabulary.clone(), vec![one]).is_consistent(budget) != Ok(true) {
                single.extend(group);
            }
        }
        let hypotheses: Vec<Fact> =
            single.into_iter().map(|other| Fact::Different(individual, other)).collect();
        let settled = self.prover_for(individual, budget)?.settle(&hypotheses, budget)?;
        known.extend(settled.proved.into_iter().map(subject));
        known.sort_unstable();
        let undecided = settled.open.into_iter().map(|(fact, why)| (subject(fact), why));
        Ok(Answer { known, open: open_individuals(undecided) }.after(open))
    }
}
