//! The pairs of individuals that certainly have a role.
//!
//! The saturation gives most. For a subject that it leaves open, a model shows the candidates. Only
//! if a path to a candidate can run through unnamed or doubtful edges does the subject get a fresh
//! class, `subject ⊑ ∀role.X`, whose instances are the answer.

use crate::answer::{Cached, is_final};
use crate::facts::subject;
use crate::individuals::{named, open_individuals};
use crate::prover::Prover;
use crate::question::Questions;
use crate::world::World;
use crate::{Answer, Open, Outcome, Reasoner};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Class, Id, Individual, ObjectProperty, Role};
use finowl_model::theory::{Cardinality, Fact};
use finowl_normalise::{Automaton, Step};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

type Pair = (Individual, Individual);

/// Sorted pairs of one role, and the sorted subjects whose pairs need a fresh class.
pub(crate) struct Draft {
    answer: Answer<Arc<[Pair]>>,
    hard: Vec<Individual>,
}

impl Prover {
    /// Whether no accepted path between individuals passes an unnamed element, in some model.
    fn stays_named(&self, steps: &[Role]) -> bool {
        let theory = self.saturation.theory();
        let is_step = |role: Role| steps.iter().any(|&step| theory.is_sub_role(role, step));
        let counted: FxHashSet<_> =
            theory.at_most.iter().map(|limit| limit.role.property()).collect();
        let (mut down, mut up) = (false, false);
        for &Cardinality { role, .. } in &theory.at_least {
            let (forth, back) = (is_step(role), is_step(role.inverse()));
            let can_merge = || {
                theory.super_roles[role.index()].iter().any(|sup| counted.contains(&sup.property()))
            };
            if (forth || back) && (self.has_nominals || can_merge()) {
                return false;
            }
            (down, up) = (down || forth, up || back);
        }
        !(down && up)
    }

    /// The edges and equalities of a model that the saturation lacks, as hypotheses about `roles`.
    fn doubtful_edges(
        &mut self,
        subjects: &[Individual],
        roles: &[Role],
        budget: &Budget,
    ) -> Result<Vec<Fact>, Undecided> {
        if self.has_fixed_edges() {
            return Ok(Vec::new());
        }
        let theory = self.normal.theory();
        // The finder's models lack the individuals that the normal form has added.
        let given = self.portfolio.input.vocabulary.individuals.len();
        let all = || (0..given).map(Individual::from_index);
        let subjects = &subjects[..subjects.partition_point(|subject| subject.index() < given)];
        let (saturation, mut doubtful, mut is_outline) = (&self.saturation, Vec::new(), false);
        self.portfolio.solve(&[], budget, &mut |world: &World| {
            is_outline = world.is_outline();
            let mut merged: FxHashMap<Individual, Vec<Individual>> = FxHashMap::default();
            for own in all().filter(|&i| saturation.representative(i) == i) {
                let head = world.representative(own);
                if saturation.representative(head) != own {
                    merged.entry(head).or_default().push(own);
                }
            }
            for (&role, &from) in roles.iter().flat_map(|r| subjects.iter().map(move |s| (r, s))) {
                let heads = world.successors(from, role);
                if heads.is_empty() || budget.check().is_err() {
                    continue;
                }
                let edges = saturation.edges(from).filter(|edge| theory.is_sub_role(edge.0, role));
                let known: FxHashSet<Individual> = edges.map(|edge| edge.1).collect();
                for head in heads.into_iter().filter(|head| head.index() < given) {
                    let others = merged.get(&head).into_iter().flatten().copied();
                    let ends = others.chain([saturation.representative(head)]);
                    doubtful.extend(
                        ends.filter(|to| !known.contains(to)).map(|to| Fact::Edge(from, role, to)),
                    );
                }
            }
        })?;
        if is_outline {
            return Err(Undecided::Incomplete("the model does not show its edges".into()));
        }
        budget.check().map(|()| doubtful)
    }

    fn draft(&mut self, role: Role, budget: &Budget) -> Result<Draft, Undecided> {
        let normal = self.normal.clone();
        let individuals = &normal.theory().vocabulary.individuals;
        let automaton = normal.roles().automaton(role);
        let heads: Vec<Individual> =
            individuals.ids().filter(|&i| self.representative(i) == i).collect();
        let mut found: Vec<Pair> = Vec::new();
        let mut walker = self.saturation.walker(&automaton, budget)?;
        for &from in &heads {
            found.extend(walker.ends(from, budget)?.into_iter().map(|to| (from, to)));
        }

        let is_simple = normal.roles().is_simple(role);
        let is_complete =
            |i| self.individual(i).settled && (is_simple || self.saturation.has_all_paths(i));
        let steps = steps(&automaton).filter(|_| normal.gaps().is_empty());
        let mut hard: Vec<Individual> =
            heads.iter().copied().filter(|&i| steps.is_none() || !is_complete(i)).collect();
        let mut open = Vec::new();
        match steps {
            Some(_) if hard.is_empty() => {}
            Some(_) if is_simple => match self.doubtful_edges(&hard, &[role], budget) {
                Ok(doubtful) => {
                    hard.clear();
                    let settled = self.settle(&doubtful, budget)?;
                    for fact in settled.proved {
                        let Fact::Edge(from, _, to) = fact else { continue };
                        found.push((from, to));
                    }
                    let undecided = settled.open.into_iter().flat_map(|(fact, why)| {
                        self.saturation.equals(subject(fact)).map(move |i| (i, why.clone()))
                    });
                    open = open_individuals(undecided);
                }
                Err(reason) if is_final(&reason) => {}
                Err(reason) => return Err(reason),
            },
            Some(steps) if self.stays_named(&steps) => {
                match self.doubtful_edges(&heads, &steps, budget) {
                    Ok(doubtful) => hard.retain(|_| !doubtful.is_empty()),
                    Err(reason) if is_final(&reason) => {}
                    Err(reason) => return Err(reason),
                }
            }
            _ => {}
        }

        let names = |head| self.saturation.equals(head).filter(|&i| individuals.is_named(i));
        if heads.len() < individuals.len() || heads.iter().any(|&i| !individuals.is_named(i)) {
            let spelled =
                |(from, to): Pair| names(from).flat_map(move |a| names(to).map(move |b| (a, b)));
            found = found.into_iter().flat_map(spelled).collect();
            hard = hard.into_iter().flat_map(names).collect();
        }
        found.sort_unstable();
        found.dedup();
        hard.sort_unstable();
        Ok(Draft { answer: Answer { known: found.into(), open }, hard })
    }
}

/// The roles of an automaton, unless edges alone do not decide what it accepts.
fn steps(automaton: &Automaton) -> Option<Vec<Role>> {
    let mut roles = Vec::new();
    for (_, step, _) in automaton.all_transitions() {
        match step {
            Step::Role(role) if role.property() != ObjectProperty::TOP => roles.push(role),
            Step::EMPTY => {}
            _ => return None,
        }
    }
    roles.sort_unstable();
    roles.dedup();
    automaton.missing().is_empty().then_some(roles)
}

impl Reasoner {
    fn draft(&mut self, role: Role, budget: &Budget) -> Result<&mut Draft, Undecided> {
        let kept = self.cache.pairs.remove(&role);
        let draft = match kept.filter(|draft| Some(draft.answer.clone()).reusable().is_some()) {
            Some(draft) => draft,
            None => self.prover(budget)?.draft(role, budget)?,
        };
        Ok(self.cache.pairs.entry(role).or_insert(draft))
    }

    /// What each individual reaches by its role, as the position of the question and the end.
    fn reached(
        &mut self,
        from: &[(Individual, Role)],
        budget: &Budget,
    ) -> Result<Answer<Vec<(usize, Individual)>>, Undecided> {
        let mut questions = Questions::new(&self.vocabulary);
        let first = questions.vocabulary.classes.len();
        for &(subject, role) in from {
            questions.reached(subject, Some(role));
        }
        let position = |class: Class| class.index().checked_sub(first).filter(|&n| n < from.len());
        let mut all: Vec<Individual> = named(&self.vocabulary).collect();
        let mut prover = self.side_prover(questions, true, budget)?;
        let mut known = Vec::new();
        for &end in &all {
            let atoms = prover.individual(end).atoms.iter();
            known.extend(atoms.filter_map(|atom| Some((position(Class(atom.0))?, end))));
        }
        all.retain(|&end| !prover.individual(end).settled);
        let open =
            match prover.further_types(&all, |class| position(class).map(|n| n as u32), budget) {
                Ok(further) => {
                    known.extend(
                        further.proved.into_iter().filter_map(|(end, c)| Some((position(c)?, end))),
                    );
                    open_individuals(
                        further
                            .open
                            .into_iter()
                            .filter_map(|((_, c), why)| Some((from[position(c)?].0, why))),
                    )
                }
                Err(reason) if is_final(&reason) => vec![Open::everything(reason)],
                Err(reason) => return Err(reason),
            };
        known.sort_unstable();
        Ok(Answer { known, open })
    }

    fn has_role(&self, role: Role) -> bool {
        (2..self.ontology.vocabulary.object_properties.len()).contains(&role.property().index())
    }

    /// All pairs of named individuals that certainly have the role.
    pub fn pairs(&mut self, role: Role, budget: &Budget) -> Outcome<Arc<[Pair]>> {
        let open = self.caveats(budget)?;
        if !self.has_role(role) {
            let all: Vec<Individual> = named(&self.ontology.vocabulary).collect();
            let mut pairs = Vec::new();
            for &from in all.iter().filter(|_| role.property() == ObjectProperty::TOP) {
                budget.check()?;
                pairs.extend(all.iter().map(|&to| (from, to)));
            }
            return Ok(Answer { known: pairs.into(), open });
        }
        let hard: Vec<_> =
            self.draft(role, budget)?.hard.iter().map(|&from| (from, role)).collect();
        if !hard.is_empty() {
            let more = self.reached(&hard, budget)?;
            let draft = self.draft(role, budget)?;
            let mut pairs = draft.answer.known.to_vec();
            pairs.extend(more.known.into_iter().map(|(n, to)| (hard[n].0, to)));
            pairs.sort();
            pairs.dedup();
            *draft =
                Draft { answer: Answer { known: pairs.into(), open: more.open }, hard: Vec::new() };
        }
        Ok(self.cache.pairs[&role].answer.clone().after(open))
    }

    pub fn object_values(
        &mut self,
        subject: Individual,
        role: Role,
        budget: &Budget,
    ) -> Outcome<Vec<Individual>> {
        let open = self.caveats(budget)?;
        let is_new = subject.index() >= self.ontology.vocabulary.individuals.len();
        if is_new || !self.has_role(role) || !self.vocabulary.individuals.is_named(subject) {
            return Ok(self
                .reached(&[(subject, role)], budget)?
                .map(|all| all.into_iter().map(|pair| pair.1).collect())
                .after(open));
        }
        let draft = self.draft(role, budget)?;
        if draft.hard.binary_search(&subject).is_err() {
            let pairs = &draft.answer.known;
            let own = pairs[pairs.partition_point(|pair| pair.0 < subject)..].iter();
            let known = own.take_while(|pair| pair.0 == subject).map(|pair| pair.1).collect();
            let mut own = draft.answer.open.clone();
            own.retain(|open| {
                [crate::About::Everything, crate::About::Individual(subject)].contains(&open.about)
            });
            return Ok(Answer { known, open: own }.after(open));
        }
        // Whoever asks for one role of an individual asks for the others next.
        if self.cache.values.get(&(subject, role)).cloned().reusable().is_none() {
            let normal = self.prover(budget)?.normal.clone();
            let may_be_hard = |role| !normal.gaps().is_empty() || !normal.roles().is_simple(role);
            let properties = self.ontology.vocabulary.object_properties.ids().skip(2);
            let alike = properties.map(Role::from).filter(|&r| r != role && may_be_hard(r));
            let asked: Vec<_> = alike.chain([role]).map(|role| (subject, role)).collect();
            let found = self.reached(&asked, budget)?;
            for (n, &key) in asked.iter().enumerate() {
                let known =
                    found.known.iter().filter(|pair| pair.0 == n).map(|pair| pair.1).collect();
                self.cache.values.insert(key, Answer { known, open: found.open.clone() });
            }
        }
        Ok(self.cache.values[&(subject, role)].clone().after(open))
    }
}
