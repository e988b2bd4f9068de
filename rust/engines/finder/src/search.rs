//! Tries domains of rising size, and in each grounds what the last candidate broke.

use crate::candidates::Candidates;
use crate::encoder::Encoder;
use crate::layout::Layout;
use crate::lower::lower;
use crate::sat::{Sat, Stop};
use crate::{Limits, Problem};
use finowl_check::{Binding, Checker, Implication, Interpretation};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::finder::{BROKEN_PER_ELEMENT, DENSE, MAX_BROKEN, MAX_SPARED, MAX_WHOLE};
use finowl_model::ontology::{Axiom, ClassExpression};
use rustc_hash::FxHashSet;

pub(crate) struct Deepening<'a> {
    problem: &'a Problem<'a>,
    limits: Limits,
    budget: &'a Budget,
    candidates: Candidates,
    /// Each goal is met if one of its implications fails.
    goals: Vec<Vec<Implication>>,
    /// The implications that some candidate has broken, at any size.
    relevant: Vec<Implication>,
    known: FxHashSet<Implication>,
}

type Broken = Vec<(Implication, Vec<Binding>)>;

/// The assertions that are grounded from the start. Links come first, so that restrictions can use
/// them.
fn assertions<'a>(axioms: &'a [&'a Axiom]) -> impl Iterator<Item = &'a &'a Axiom> {
    let links = axioms.iter().filter(|axiom| {
        matches!(axiom, Axiom::ObjectPropertyAssertion(..) | Axiom::DataPropertyAssertion(..))
    });
    links.chain(axioms.iter().filter(|axiom| matches!(axiom, Axiom::ClassAssertion(..))))
}

impl<'a> Deepening<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>, limits: Limits, budget: &'a Budget) -> Self {
        let candidates = Candidates::new(problem);
        let empty = problem
            .instance
            .map(|class| Axiom::SubClassOf(class.clone(), ClassExpression::NOTHING));
        let false_anyway = problem.refute.iter().any(|axiom| {
            matches!(axiom, Axiom::DatatypeDefinition(datatype, range)
                if candidates.datatypes.equivalent(&finowl_model::ontology::DataRange::Datatype(*datatype), range) == Ok(false))
        });
        let goals = [empty.as_slice(), if false_anyway { &[] } else { problem.refute }];
        let goals = goals.into_iter().filter(|axioms| !axioms.is_empty());
        let goals =
            goals.map(|axioms| axioms.iter().flat_map(|axiom| lower(axiom, &|_| true)).collect());
        let goals = goals.collect();
        Self {
            problem,
            limits,
            budget,
            candidates,
            goals,
            relevant: Vec::new(),
            known: FxHashSet::default(),
        }
    }

    pub(crate) fn run(mut self) -> Result<Option<Interpretation>, Undecided> {
        let (apart, merging) = (Layout::apart(self.problem), Layout::merging(self.problem));
        let mut sizes = vec![0];
        while let Some(&last) = sizes.last().filter(|&&last| last < self.limits.unnamed) {
            sizes.push((last + (last / 2).max(1)).min(self.limits.unnamed));
        }
        // Merging is tried a few sizes behind when a reader would rather see the names apart.
        let lag = if self.limits.tidy { 6 } else { 0 };
        let mut attempts: Vec<_> =
            (0..sizes.len()).map(|position| (position + lag, 1, position)).collect();
        if apart != merging && (self.limits.tidy || merging.floating > 4) {
            attempts.extend((0..sizes.len()).map(|position| (position, 0, position)));
        }
        attempts.sort_unstable();
        // How often each layout has run out of effort. A larger domain may be easier, but seldom is.
        let mut exhausted = [0; 2];
        for (_, which, position) in attempts {
            let layout = [&apart, &merging][which];
            let size = layout.pinned + sizes[position];
            // Each encoding of many individuals is costly, and covers the smaller sizes anyway.
            let is_skipped = layout.pinned + layout.floating > DENSE
                && position % 4 != 3
                && position + 1 < sizes.len();
            if size == 0 || is_skipped || exhausted[which] >= 3 {
                continue;
            }
            self.budget.progress("searching for a model", size as usize, 0);
            match self.attempt(layout, size, false) {
                Ok(model) if self.limits.tidy && (1..=MAX_SPARED).contains(&layout.pinned) => {
                    let roomy = model.size + layout.pinned.min(6);
                    return match self.attempt(layout, roomy, true) {
                        Err(Stop::Undecided(Undecided::Cancelled)) => Err(Undecided::Cancelled),
                        plainer => Ok(Some(plainer.unwrap_or(model))),
                    };
                }
                Ok(model) => return Ok(Some(model)),
                Err(Stop::Refuted) => {}
                Err(Stop::Exhausted) => exhausted[which] += 1,
                Err(Stop::Undecided(why)) => return Err(why),
            }
        }
        Ok(None)
    }

    /// With `spares_names`, only a fully tidied model will do, and it is tidied of the individuals'
    /// classes first: the smallest pizza has a country for its base, which helps no reader.
    fn attempt(
        &mut self,
        layout: &Layout,
        size: u32,
        spares_names: bool,
    ) -> Result<Interpretation, Stop> {
        let (problem, names) = (self.problem, &self.problem.vocabulary.individuals);
        self.budget.spend(problem.axioms.len() as u64 / 8 + u64::from(size))?;
        let mut encoder = Encoder::new(
            Sat::new(self.limits.effort, self.budget),
            &self.candidates,
            layout,
            size,
        )?;
        for axiom in assertions(problem.axioms) {
            for implication in lower(axiom, &|_| true) {
                encoder.enforce(&implication, &Vec::new(), names)?;
            }
        }
        // The elements from here on are interchangeable.
        let mut reach = layout.pinned + layout.floating;
        for goal in &self.goals {
            let failures =
                goal.iter().map(|implication| encoder.failure(implication, reach + 1, names));
            let failures: Vec<_> = failures.collect::<Result<_, _>>()?;
            encoder.sat.add(failures);
            reach += goal.iter().map(Implication::width).max().unwrap_or(0) as u32;
        }
        for implication in &self.relevant {
            encoder.enforce_all(implication, MAX_WHOLE, names)?;
        }
        if !self.limits.tidy {
            encoder.break_symmetry(reach);
        }
        let mut best: Option<Interpretation> = None;
        let mut round = |encoder: &mut Encoder<'_>, best: &mut Option<Interpretation>| {
            encoder.count_links()?;
            match encoder.sat.decide()? {
                true if best.is_some() => encoder.tidy(spares_names)?,
                true => {}
                false => return Err(Stop::Refuted),
            }
            let model = encoder.interpretation();
            encoder.sat.spend(
                (problem.axioms.len() + model.members.len() + model.edges.len()) as u64 / 8,
            )?;
            // Reading the candidate visits every variable of a fact, true or not.
            self.budget.spend((encoder.members.len() + encoder.facts.len()) as u64 / 32)?;
            let broken = broken(problem, &model, self.budget)?;
            if broken.is_empty() {
                encoder.sat.refill(self.limits.effort / 4);
                return Ok(best.replace(model).is_some() || !self.limits.tidy);
            }
            for (implication, bindings) in broken {
                if !encoder.enforce_all(&implication, MAX_WHOLE, names)? {
                    bindings
                        .iter()
                        .try_for_each(|binding| encoder.enforce(&implication, binding, names))?;
                } else if implication.width() > 0 && self.known.insert(implication.clone()) {
                    self.relevant.push(implication);
                }
            }
            Ok(false)
        };
        loop {
            match round(&mut encoder, &mut best) {
                Ok(false) => {}
                Ok(true) => return best.ok_or(Stop::Refuted),
                Err(
                    stop @ (Stop::Exhausted
                    | Stop::Undecided(Undecided::Timeout | Undecided::OutOfSteps)),
                ) => {
                    return best.filter(|_| !spares_names).ok_or(stop);
                }
                Err(stop) => return Err(stop),
            }
        }
    }
}

/// The instances that the candidate breaks. There are none only if the checker accepts it.
fn broken(problem: &Problem<'_>, model: &Interpretation, budget: &Budget) -> Result<Broken, Stop> {
    let checker = Checker::new(problem.vocabulary, problem.axioms.iter().copied(), model, budget);
    let names = &problem.vocabulary.individuals;
    debug_assert!(model.individuals.iter().all(|&element| element < model.size));
    let mut tenants = vec![0; model.size as usize];
    model.individuals.iter().for_each(|&element| tenants[element as usize] += 1);
    let inhabited = |class: &ClassExpression, must_share: bool| match class {
        ClassExpression::OneOf(one) if one.len() == 1 && must_share => {
            tenants[model.element(one[0]) as usize] > 1
        }
        _ => checker.extension(class).map_or(true, |members| !members.is_empty()),
    };
    let named =
        problem.unique_names.then(|| names.ids().filter(|&name| names.is_named(name)).collect());
    let mut suspects = problem.avoid.map(Implication::avoiding).unwrap_or_default();
    let mut accepted = true;
    for axiom in problem.axioms.iter().copied().chain(&named.map(Axiom::DifferentIndividuals)) {
        // An assertion is looked up. Any other axiom may visit each element and edge.
        if assertions(&[axiom]).next().is_none() {
            budget.spend((model.size as usize + model.edges.len()) as u64 / 128)?;
        }
        if !checker.satisfies(axiom)? {
            accepted = false;
            let different = matches!(axiom, Axiom::DifferentIndividuals(all) if all.iter().collect::<FxHashSet<_>>().len() == all.len());
            suspects.extend(lower(axiom, &|class| inhabited(class, different)));
        }
    }
    let mut broken = Vec::new();
    for implication in suspects {
        let most = if implication.head.is_some() {
            MAX_BROKEN
        } else {
            MAX_BROKEN.min(BROKEN_PER_ELEMENT * model.size as usize)
        };
        let bindings = checker.counterexamples(&implication, most)?;
        budget.spend(1 + bindings.len() as u64)?;
        broken.extend((!bindings.is_empty()).then_some((implication, bindings)));
    }
    if broken.is_empty() {
        let empty = problem.instance.map(|class| checker.extension(class)).transpose()?;
        let refuted = problem.refute.is_empty() || checker.first_false(problem.refute)?.is_some();
        if !accepted || !refuted || empty.is_some_and(|members| members.is_empty()) {
            return Err(Stop::Refuted);
        }
    }
    Ok(broken)
}
