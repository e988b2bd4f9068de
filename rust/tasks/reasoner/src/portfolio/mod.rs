//! All the engines that can look for a model of one normal form, under one scheduler.
//!
//! "There is none" may come from any theory that says no more than the ontology, and "here is one"
//! from any that says no less. `table.rs` lists the engines for a normal form, and each of the
//! other files puts some of them behind the scheduler's trait.

mod approximation;
mod base;
mod finder;
mod nonsimple;
mod table;
mod totals;

use crate::answer::is_final;
use crate::prover::Input;
use crate::readings::Readings;
use crate::scheduler::{Completeness, Engine, Scheduler, Verdict};
use crate::world::World;
use finowl_closure::Induction;
use finowl_counting::{Element, Model, rules};
use finowl_datatypes::is_open_reading;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::Axiom;
use finowl_model::theory::{Atom, Fact, Lit, Theory};
use finowl_normalise::NormalForm;
use std::fmt;
use std::sync::Arc;

#[derive(Clone, Copy)]
enum Goal<'a> {
    /// An element with these literals.
    Element(&'a [Lit]),
    /// A model in which each clause has a true fact.
    Facts(&'a [Vec<Fact>]),
}

/// The engines that a question is put to. Each level includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    /// The base engine, in its own reading of the unknown datatypes.
    Bare,
    /// The base engine, in other readings too.
    Base,
    /// Those that read the normal form, and so know all its atoms.
    Theories,
    /// The model finder too, which knows only the classes.
    All,
}

/// What the engines share.
struct Context {
    input: Arc<Input>,
    normal: Arc<NormalForm>,
    /// The theory with the saturation's lemmas, until the base engine is made.
    offered: Option<Arc<Theory>>,
    base: Option<rules::Engine>,
    readings: Option<Box<Readings>>,
    /// Why the whole input may have no model in the base engine's reading of the unknown datatypes.
    /// A part of a model then shows nothing.
    doubt: Option<Undecided>,
    induction: Induction,
}

impl Context {
    fn rules(&self) -> Vec<Axiom> {
        let mut wanted = self.normal.keys_and_rules().iter().peekable();
        let rules = self.input.axioms().enumerate().map_while(|(index, axiom)| {
            wanted.peek()?;
            Some(wanted.next_if_eq(&&index).map(|_| axiom.clone()))
        });
        rules.flatten().collect()
    }

    fn base(&mut self) -> &mut rules::Engine {
        if self.base.is_none() {
            let theory = self.offered.as_ref().unwrap_or(self.normal.theory()).clone();
            let semantics = self.input.options.semantics;
            self.base = Some(rules::Engine::new(&self.normal, theory, &self.rules(), semantics));
        }
        self.base.as_mut().expect("just made")
    }

    fn readings(&mut self) -> &mut Readings {
        if self.readings.is_none() {
            let is_apart = self.doubt.is_some();
            self.readings = Some(Readings::new(self.normal.clone(), self.rules(), is_apart).into());
        }
        self.readings.as_mut().expect("just made")
    }
}

struct Question<'a> {
    goal: Goal<'a>,
    reach: Reach,
    /// Whether a model of the normal form is to count, whatever the gaps.
    is_trusting: bool,
    context: &'a mut Context,
    /// The atoms of the element that the last engine found.
    atoms: Vec<Atom>,
    /// Atoms that the base engine has shown to follow from the literals of the goal.
    certain: Vec<Atom>,
}

impl Question<'_> {
    /// Turns an engine away unless the question reaches it.
    fn require(&self, reach: Reach) -> Result<(), Undecided> {
        if self.reach >= reach { Ok(()) } else { Err(declined()) }
    }

    fn report(&mut self, atoms: Option<Vec<Atom>>) -> Verdict {
        verdict(atoms.map(|atoms| self.atoms = atoms).is_some())
    }
}

impl fmt::Display for Question<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.goal {
            Goal::Facts([]) => f.write_str("consistency"),
            Goal::Facts(clauses) => write!(f, "{} clauses about individuals", clauses.len()),
            Goal::Element(literals) => {
                let classes = &self.context.input.vocabulary.classes;
                f.write_str("an element of")?;
                literals.iter().try_for_each(|literal| {
                    let (sign, atom) =
                        (if literal.is_positive() { "" } else { "¬" }, literal.atom());
                    match classes.ids().nth(atom.0 as usize).filter(|&id| classes.is_named(id)) {
                        Some(class) => write!(f, " {sign}<{}>", classes.name(class)),
                        None => write!(f, " {sign}#{}", atom.0),
                    }
                })
            }
        }
    }
}

fn verdict(has_model: bool) -> Verdict {
    if has_model { Verdict::Model } else { Verdict::Refutation }
}

/// A key or rule may read data values that no engine fixes.
fn may_turn_on_open_values(normal: &NormalForm) -> bool {
    !normal.keys_and_rules().is_empty() && !normal.theory().data_restrictions.is_empty()
}

fn declined() -> Undecided {
    Undecided::Incomplete("it does not apply".into())
}

/// An engine whose verdict can be looked into.
trait Member: for<'q> Engine<Question<'q>> + Send {
    /// The model that it has just found for a [`Goal::Facts`].
    fn world<'a>(&'a self, context: &'a Context) -> World<'a>;

    /// Whether every refutation so far also holds for infinite models.
    fn is_classical(&self) -> bool {
        true
    }
}

/// The theory with what keys and rules have added to it. It may have more literals.
pub(crate) struct Grounded {
    /// Its assertions hold in every model.
    pub certain: Arc<Theory>,
    /// It spells all the values that the rules conclude in some one model.
    pub possible: Result<Arc<Theory>, Undecided>,
}

pub(crate) struct Portfolio {
    pub input: Arc<Input>,
    context: Context,
    scheduler: Scheduler<dyn Member>,
    /// The caller reports every "no" as unknown anyway, so no model needs confirming.
    pub is_trusting: bool,
}

impl Portfolio {
    pub fn new(input: Arc<Input>, normal: Arc<NormalForm>, theory: Arc<Theory>) -> Self {
        let size = theory.atoms.len() + theory.vocabulary.individuals.len() + theory.edges.len();
        let scheduler = Scheduler::new(table::engines(&normal, input.options), size);
        let (offered, induction) = (Some(theory), Induction::new(input.options.semantics));
        let (base, readings, doubt) = Default::default();
        let context =
            Context { input: input.clone(), normal, offered, base, readings, doubt, induction };
        Self { input, context, scheduler, is_trusting: false }
    }

    pub fn fork(&self) -> Self {
        let Context { normal, offered, .. } = &self.context;
        let theory = offered.as_ref().unwrap_or(normal.theory()).clone();
        let mut fork = Self::new(self.input.clone(), normal.clone(), theory);
        (fork.is_trusting, fork.context.doubt) = (self.is_trusting, self.context.doubt.clone());
        fork
    }

    pub fn offer(&mut self, theory: Option<Arc<Theory>>) {
        self.context.offered = theory;
    }

    /// Whether the theory's models are to be taken for the ontology's.
    pub fn is_exact(&self) -> bool {
        self.is_trusting || self.context.normal.gaps().is_empty()
    }

    pub fn doubt_reading(&mut self, reason: Undecided) {
        (self.context.doubt, self.context.readings) = (Some(reason), None);
    }

    pub fn has_doubt(&self) -> bool {
        self.context.doubt.is_some()
    }

    /// Whether some refutation so far may rest on finiteness.
    pub fn has_counted(&self) -> bool {
        self.context.base.as_ref().is_some_and(|engine| !engine.is_classical())
            || self.context.readings.as_ref().is_some_and(|readings| readings.has_counted())
            || self.context.induction.has_counted
            || self.scheduler.engines().iter().any(|engine| !engine.is_classical())
    }

    /// The name of an engine that decides every question about this normal form.
    pub fn complete_engine(&mut self) -> Option<String> {
        let question = question(&mut self.context, Goal::Facts(&[]), Reach::All);
        let mut engines = self.scheduler.engines().iter();
        engines.find(|e| e.completeness(&question) == Completeness::Complete).map(|e| e.to_string())
    }

    pub fn grounded(&mut self, budget: &Budget) -> Result<Grounded, Undecided> {
        let context = &mut self.context;
        if context.normal.keys_and_rules().is_empty() {
            let certain = context.normal.theory().clone();
            return Ok(Grounded { possible: Ok(certain.clone()), certain });
        }
        let possible = match context.base().solve(&[], budget).map(drop) {
            Err(reason) if is_open_reading(&reason) => {
                let chosen = &mut context.readings().chosen;
                let has_model = chosen.solve(&[], budget).map(|model| model.is_some());
                has_model.and_then(|found| found.then(|| chosen.theory().clone()).ok_or(reason))
            }
            found => found.map(|()| context.base().theory().clone()),
        };
        match possible {
            Err(reason) if !is_final(&reason) => Err(reason),
            possible => Ok(Grounded { certain: context.base().theory().clone(), possible }),
        }
    }

    /// The engine that found a model, with the element if one was asked for.
    fn decide(
        &mut self,
        goal: Goal<'_>,
        reach: Reach,
        budget: &Budget,
    ) -> Result<Option<(usize, Element)>, Undecided> {
        let normal = self.context.normal.clone();
        let unsettled = || match normal.gaps().first() {
            Some(gap) => gap.reason.describe(&self.input.vocabulary),
            None => "neither a model nor a refutation was found".into(),
        };
        let is_trusting = reach == Reach::Bare || reach == Reach::Base && self.is_trusting;
        let mut question = Question { is_trusting, ..question(&mut self.context, goal, reach) };
        let (engine, verdict) = self.scheduler.decide(&mut question, unsettled, budget)?;
        let Question { mut atoms, certain, .. } = question;
        atoms.retain(|atom| (atom.0 as usize) < normal.theory().atoms.len());
        Ok((verdict == Verdict::Model).then_some((engine, Element { atoms, certain })))
    }

    fn reach(&self) -> Reach {
        if self.is_trusting { Reach::Base } else { Reach::All }
    }

    /// Whether the normal form alone refutes these literals, which may be of any atoms.
    pub fn refutes(&mut self, literals: &[Lit], budget: &Budget) -> bool {
        matches!(self.decide(Goal::Element(literals), Reach::Bare, budget), Ok(None))
    }

    /// As [`Self::refutes`], with the help of every theory.
    pub fn refutes_thoroughly(&mut self, literals: &[Lit], budget: &Budget) -> bool {
        matches!(self.decide(Goal::Element(literals), Reach::Theories, budget), Ok(None))
    }

    /// The atoms of an element of the normal form, if one is found.
    pub fn unconfirmed_atoms(
        &mut self,
        literals: &[Lit],
        budget: &Budget,
    ) -> Result<Vec<Atom>, Undecided> {
        let found = unless_incomplete(self.decide(Goal::Element(literals), Reach::Bare, budget))?;
        Ok(found.map(|(_, element)| element.atoms).unwrap_or_default())
    }

    /// An element of a model with these literals of classes. Only its classes mean anything.
    pub fn element(
        &mut self,
        literals: &[Lit],
        budget: &Budget,
    ) -> Result<Option<Element>, Undecided> {
        let reach = if self.has_doubt() { Reach::Base } else { self.reach() };
        Ok(self.decide(Goal::Element(literals), reach, budget)?.map(|(_, element)| element))
    }

    fn world(
        &mut self,
        goal: &[Vec<Fact>],
        reach: Reach,
        budget: &Budget,
    ) -> Result<Option<World<'_>>, Undecided> {
        let found = self.decide(Goal::Facts(goal), reach, budget)?;
        Ok(found.map(|(engine, _)| self.scheduler.engines()[engine].world(&self.context)))
    }

    /// Whether there is a model in which each clause has a true fact. `look` is shown that model.
    pub fn solve(
        &mut self,
        goal: &[Vec<Fact>],
        budget: &Budget,
        look: &mut dyn FnMut(&World),
    ) -> Result<bool, Undecided> {
        Ok(self.world(goal, self.reach(), budget)?.inspect(|world| look(world)).is_some())
    }

    /// As [`Self::solve`], without the finder.
    pub fn graph(
        &mut self,
        goal: &[Vec<Fact>],
        budget: &Budget,
    ) -> Result<Option<Model<'_>>, Undecided> {
        Ok(self.world(goal, Reach::Theories, budget)?.map(|world| match world {
            World::Graph { model, .. } => model,
            World::Explicit(_) => unreachable!("the finder was not asked"),
        }))
    }
}

fn question<'a>(context: &'a mut Context, goal: Goal<'a>, reach: Reach) -> Question<'a> {
    Question { goal, reach, is_trusting: false, context, atoms: Vec::new(), certain: Vec::new() }
}

pub(crate) fn unless_incomplete<T>(
    found: Result<Option<T>, Undecided>,
) -> Result<Option<T>, Undecided> {
    found.or_else(|reason| if is_final(&reason) { Ok(None) } else { Err(reason) })
}
