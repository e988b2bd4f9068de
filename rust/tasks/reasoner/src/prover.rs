//! One set of axioms with its engines: the saturation first, and a search for what that leaves.

use crate::Options;
use crate::answer::is_final;
use crate::locality::is_assertion;
use crate::portfolio::Portfolio;
use crate::summary::{Summary, telling_properties};
use crate::world::{Labels, World};
use finowl_horn::{Known, Saturation};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::horn::DEEP;
use finowl_model::limits::scheduler::WORTH_A_THREAD;
use finowl_model::ontology::{Axiom, Class, Id, Individual, Ontology, Vocabulary};
use finowl_model::theory::{Atom, Fact, Lists, Lit, Meaning, Theory};
use finowl_normalise::NormalForm;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// An ontology, or its terminology alone, followed by the definitions for some questions.
pub(crate) struct Input {
    pub ontology: Arc<Ontology>,
    pub assertions: bool,
    pub definitions: Vec<Axiom>,
    pub vocabulary: Vocabulary,
    pub options: Options,
}

impl Input {
    pub fn axioms(&self) -> impl Iterator<Item = &Axiom> + Clone {
        let own = self.ontology.axioms.iter().filter(|a| self.assertions || !is_assertion(a));
        own.chain(&self.definitions)
    }

    pub fn normalise(&self, budget: &Budget) -> Result<NormalForm, Undecided> {
        let Options { semantics, unique_names, .. } = self.options;
        let options = finowl_normalise::Options { semantics, unique_names };
        NormalForm::new(&self.vocabulary, self.axioms(), options, budget)
    }
}

pub(crate) struct Prover {
    pub normal: Arc<NormalForm>,
    pub saturation: Saturation,
    pub portfolio: Portfolio,
    /// Searches for other threads.
    forks: Vec<Portfolio>,
    /// `Some(None)` if there is none to be had.
    summary: Option<Option<Summary>>,
    /// By class. After a failure the saturation says nothing until a call to it succeeds.
    saturated: Vec<bool>,
    was_interrupted: bool,
    pub has_nominals: bool,
}

impl Prover {
    pub fn of(
        ontology: Arc<Ontology>,
        options: Options,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let vocabulary = ontology.vocabulary.clone();
        Self::new(
            Input { ontology, assertions: true, definitions: Vec::new(), vocabulary, options },
            budget,
        )
    }

    pub fn new(input: Input, budget: &Budget) -> Result<Self, Undecided> {
        budget.progress("Normalising", 0, 0);
        let normal = Arc::new(input.normalise(budget)?);
        let theory = normal.theory();
        let saturation = Saturation::new(theory.clone(), input.options.semantics, budget)?;
        budget.progress("Reasoning", 0, 0);
        let has_nominals = theory.has_nominals();
        Ok(Self {
            saturated: vec![false; input.vocabulary.classes.len()],
            portfolio: Portfolio::new(Arc::new(input), normal.clone(), saturation.theory().clone()),
            normal,
            saturation,
            forks: Vec::new(),
            summary: None,
            was_interrupted: false,
            has_nominals,
        })
    }

    pub fn theory(&self) -> &Theory {
        self.normal.theory()
    }

    /// The atoms below this number are classes.
    pub fn classes(&self) -> u32 {
        self.saturated.len() as u32
    }

    /// Whether anything proved so far may rest on finiteness.
    pub fn has_counted(&self) -> bool {
        let mut searches = self.forks.iter().chain([&self.portfolio]);
        self.normal.rests_on_finiteness()
            || !self.saturation.reversals().is_empty()
            || searches.any(Portfolio::has_counted)
            || self.summary.iter().flatten().any(|summary| !summary.engine.is_classical())
    }

    /// Whether a definition, and not the ontology, is held only in part.
    pub fn has_gaps_of_its_own(&self) -> bool {
        let input = &self.portfolio.input;
        let first = || input.axioms().count() - input.definitions.len();
        self.normal
            .gaps()
            .iter()
            .filter_map(|gap| gap.axiom)
            .max()
            .is_some_and(|last| last >= first())
    }

    pub fn is_consistent(&mut self, budget: &Budget) -> Result<bool, Undecided> {
        match self.saturation.is_consistent() {
            Some(false) => Ok(false),
            Some(true) if self.is_whole() => Ok(true),
            _ => {
                budget.progress("Testing consistency", 0, 0);
                self.solve(&[], budget, &mut |_| ())
            }
        }
    }

    /// From now on, only whole models count. See [`crate::readings`].
    pub fn doubt_reading(&mut self, reason: Undecided) {
        self.portfolio.doubt_reading(reason);
        self.summary = None;
    }

    fn summarise(&mut self, budget: &Budget) -> Result<(), Undecided> {
        if self.summary.is_none() {
            let is_plain = self.normal.gaps().is_empty()
                && self.is_whole()
                && !self.has_nominals
                && self.saturation.is_consistent() != Some(false);
            let semantics = self.portfolio.input.options.semantics;
            self.summary = Some(if is_plain {
                Summary::new(&self.saturation, semantics, budget)?
            } else {
                None
            });
        }
        Ok(())
    }

    /// For each individual, one that is known to have the same types.
    pub fn leaders(
        &mut self,
        individuals: &[Individual],
        budget: &Budget,
    ) -> Result<Vec<Individual>, Undecided> {
        self.summarise(budget)?;
        let cast = self.summary.iter().flatten().map(|summary| &summary.cast).next();
        let leader = |own| cast.and_then(|cast| cast.leader(cast.stand_in(own))).unwrap_or(own);
        Ok(individuals.iter().copied().map(leader).collect())
    }

    /// Whether some model has all these facts; `look` is shown its atoms. A "no" for several
    /// facts means nothing unless their individuals have different leaders.
    pub fn solve(
        &mut self,
        facts: &[Fact],
        budget: &Budget,
        look: &mut dyn FnMut(&Labels),
    ) -> Result<bool, Undecided> {
        self.summarise(budget)?;
        let Self { saturation, portfolio, summary, .. } = self;
        if let Some(Some(Summary { engine, cast })) = summary {
            let small = facts.iter().map(|fact| match *fact {
                Fact::Member(individual, literal) => {
                    Some(vec![Fact::Member(cast.stand_in(individual), literal)])
                }
                _ => None,
            });
            match small.collect::<Option<Vec<_>>>().map(|goal| engine.solve(&goal, budget)) {
                Some(Ok(found)) => {
                    let world = found.map(|model| World::Graph { model, is_certain: true });
                    return Ok(world
                        .map(|world| look(&Labels { world: &world, cast: Some(cast), saturation }))
                        .is_some());
                }
                Some(Err(reason)) if !is_final(&reason) => return Err(reason),
                _ => {}
            }
        }
        let goal: Vec<Vec<Fact>> = facts.iter().map(|&fact| vec![fact]).collect();
        portfolio.solve(&goal, budget, &mut |world| look(&Labels { world, cast: None, saturation }))
    }

    /// Whether no model needs an equality or an edge between individuals that is not asserted.
    pub fn has_fixed_edges(&self) -> bool {
        let theory = self.saturation.theory();
        let watched = telling_properties(theory);
        self.is_whole()
            && !self.has_nominals
            && !theory.atoms.iter().any(|atom| matches!(atom, Meaning::SelfLoop(_)))
            && !theory.edges.iter().any(|edge| watched[edge.1.property().index()])
    }

    /// Whether the saturation's models count for classes, nominals aside.
    fn has_true_classes(&self) -> bool {
        self.portfolio.is_exact() && !self.portfolio.has_doubt()
    }

    /// Whether the saturation's models count for individuals.
    pub fn is_whole(&self) -> bool {
        self.has_true_classes() && self.normal.keys_and_rules().is_empty()
    }

    /// Prepares these classes for [`Self::class`].
    pub fn saturate(&mut self, classes: &[Class], budget: &Budget) -> Result<(), Undecided> {
        let is_new =
            |class: &&Class| !self.saturated[class.0 as usize] && **class != Class::NOTHING;
        let atoms: Vec<Atom> = classes.iter().filter(is_new).map(|class| Atom(class.0)).collect();
        if !atoms.is_empty() || self.was_interrupted {
            self.saturating(|saturation| saturation.saturate(&atoms, budget))?;
            atoms.iter().for_each(|atom| self.saturated[atom.0 as usize] = true);
        }
        Ok(())
    }

    /// The atoms of an element with these literals, or that there is none, if the saturation can tell.
    pub fn settled_element(
        &mut self,
        literals: &[Lit],
        budget: &Budget,
    ) -> Result<Option<Option<Vec<Atom>>>, Undecided> {
        let counts = self.classes_count();
        self.saturating(|saturation| {
            Ok(match saturation.element(literals, budget)? {
                Known { unsatisfiable: true, .. } => Some(None),
                known => (known.settled && counts).then(|| Some(known.atoms.to_vec())),
            })
        })
    }

    /// For some classes of deep hierarchies, a few subsumers from which all others are reached.
    pub fn descend(
        &mut self,
        is_shown: &[bool],
        classes: &[Class],
        budget: &Budget,
    ) -> Result<Lists<Atom>, Undecided> {
        if classes.len() < DEEP as usize || !self.classes_count() {
            return Ok(Lists::default());
        }
        let wanted: Vec<Atom> = classes.iter().map(|class| Atom(class.0)).collect();
        self.saturating(|saturation| saturation.descend(is_shown, &wanted, DEEP, budget))
    }

    /// Offers the portfolio the lemmas that the work adds to the theory.
    fn saturating<T>(
        &mut self,
        work: impl FnOnce(&mut Saturation) -> Result<T, Undecided>,
    ) -> Result<T, Undecided> {
        self.portfolio.offer(None);
        let done = work(&mut self.saturation);
        self.portfolio.offer(Some(self.saturation.theory().clone()));
        self.was_interrupted = done.is_err();
        done
    }

    /// Whether the saturation's models count for classes.
    fn classes_count(&self) -> bool {
        if self.has_nominals { self.is_whole() } else { self.has_true_classes() }
    }

    pub fn class(&self, class: Class) -> Known<'_> {
        if class == Class::NOTHING {
            return Known { atoms: &[], unsatisfiable: true, settled: true, ty: u32::MAX };
        }
        let known = self.saturation.class(Atom(class.0));
        Known { settled: known.settled && self.classes_count(), ..known }
    }

    pub fn individual(&self, individual: Individual) -> Known<'_> {
        let known = self.saturation.individual(individual);
        Known { settled: known.settled && self.is_whole(), ..known }
    }

    pub fn representative(&self, individual: Individual) -> Individual {
        self.saturation.representative(individual)
    }

    /// Does the jobs numbered below `count`, starting them in order. Other threads need engines of
    /// their own, so they join only when the work proves long enough to pay for that. They stay out
    /// where steps are rationed: which thread gets a job must not decide whether it is answered.
    pub fn share(
        &mut self,
        stage: &str,
        count: usize,
        job: impl Fn(&mut Portfolio, usize) -> Result<(), Undecided> + Sync,
        budget: &Budget,
    ) -> Result<(), Undecided> {
        let next = AtomicUsize::new(0);
        let work = |portfolio: &mut Portfolio, stop: &dyn Fn(usize) -> bool| loop {
            let n = next.fetch_add(1, Ordering::Relaxed);
            if n >= count {
                return Ok(());
            }
            budget.check().and_then(|()| job(portfolio, n)).inspect_err(|reason| {
                debug_assert!(!is_final(reason));
                next.store(count, Ordering::Relaxed);
            })?;
            if stop(n) {
                return Ok(());
            }
        };
        let may_fork = self.portfolio.is_exact() && budget.steps_left() == u64::MAX;
        let (start, setup) = (budget.steps(), std::cell::OnceCell::new());
        work(&mut self.portfolio, &|n| {
            budget.progress(stage, n, count);
            let first = *setup.get_or_init(|| budget.steps() - start);
            let since = budget.steps() - start - first;
            let expected = since * (count - n) as u64 / (n + 1) as u64;
            may_fork && since > WORTH_A_THREAD && expected > WORTH_A_THREAD + 4 * first
        })?;
        if next.load(Ordering::Relaxed) >= count {
            return Ok(());
        }
        let threads = match self.portfolio.input.options.threads {
            0 => rayon::current_num_threads(),
            limit => limit.min(rayon::current_num_threads()),
        };
        let Self { portfolio, forks, .. } = self;
        forks.resize_with(threads - 1, || portfolio.fork());
        let mut results = vec![Ok(()); forks.len()];
        let own = rayon::in_place_scope(|scope| {
            for (fork, result) in forks.iter_mut().zip(&mut results) {
                scope.spawn(|_| *result = work(fork, &|_| false));
            }
            work(portfolio, &|n| {
                budget.progress(stage, n, count);
                false
            })
        });
        results.into_iter().fold(own, Result::and)
    }
}
