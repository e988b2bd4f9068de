//! The reasoning tasks, on top of the engines.
//!
//! A question with a yes or no answer gives `Result<bool, Undecided>`, and an inconsistent ontology
//! entails everything. A task that lists things gives an [`Outcome`]: when time or memory runs out
//! on the way, what is known so far comes back with the rest marked open. Lists are sorted by
//! number and hold named entities only. Work is lazy and cached, and a call that fails leaves the
//! reasoner usable.
//!
//! ```
//! use finowl_model::budget::Budget;
//! use finowl_reasoner::{Options, Reasoner};
//!
//! let ontology = finowl_load::load_str(
//!     "Prefix(:=<urn:>) Ontology(
//!         SubClassOf(:Node ObjectMinCardinality(2 :child :Node))
//!         InverseFunctionalObjectProperty(:child))",
//! )?;
//! let node = ontology.vocabulary.classes.get("urn:Node").unwrap().into();
//! let mut reasoner = Reasoner::new(ontology.into(), Options::default());
//!
//! assert!(!reasoner.is_satisfiable(&node, &Budget::default())?);
//! assert!(reasoner.unrestricted().is_satisfiable(&node, &Budget::default())?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod apart;
mod classes;
mod closing;
mod conclusion;
mod copies;
mod count;
mod data_values;
mod entailment;
mod existential_only;
mod explicit;
mod facts;
mod finite_only;
mod hierarchy;
mod individuals;
mod locality;
mod models;
mod module;
mod named;
mod pairs;
mod portfolio;
pub mod profile;
mod properties;
mod prover;
mod question;
mod readings;
mod realisation;
pub mod scheduler;
mod subsumers;
mod summary;
mod suspects;
mod told;
mod update;
mod within;
mod world;

pub use answer::{About, Answer, Error, Notice, Open, Outcome};
pub use count::{Bound, Count};
pub use hierarchy::{Hierarchy, Node, Place};
pub use models::{Natural, Plan, Sample, Weight, Wish};
pub use module::{Modules, project};
pub use realisation::Realisation;

use answer::is_final;
use closing::Closings;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{
    Axiom, Class, DataProperty, Id, Individual, Literal, Ontology, Role, Semantics, Table,
    Vocabulary,
};
use finowl_model::theory::Fact;
use finowl_normalise::{NormalForm, Reason};
use prover::{Input, Prover};
use question::Questions;
use rustc_hash::FxHashMap;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub semantics: Semantics,
    /// Distinct named individuals are distinct elements.
    pub unique_names: bool,
    /// The most threads to use, out of rayon's global pool. 0 means all.
    pub threads: usize,
    /// Whether to search for small models where no complete procedure applies.
    pub finder: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { semantics: Semantics::Finite, unique_names: false, threads: 0, finder: true }
    }
}

pub struct Reasoner {
    ontology: Arc<Ontology>,
    vocabulary: Vocabulary,
    options: Options,
    cache: Cache,
    edits: Option<update::Edits>,
    /// Whether the latest class hierarchy may rest on finiteness.
    classes_were_counted: bool,
    closings: Closings,
}

type Shared<T> = Answer<Arc<T>>;

/// All that an edit makes void.
#[derive(Default)]
struct Cache {
    prover: Option<Prover>,
    consistent: Option<Result<bool, Undecided>>,
    connected: Option<bool>,
    modules: Option<Arc<Modules>>,
    /// The same index without the assertions.
    terminology: Option<Arc<Modules>>,
    placed: Option<classes::Placed>,
    unrestricted: Option<Box<Reasoner>>,
    classes: Option<Shared<Hierarchy<Class>>>,
    roles: Option<Shared<Hierarchy<Role>>>,
    /// The one thing here that an edit adds to.
    role_edits: Option<update::RoleEdits>,
    data_properties: Option<Shared<Hierarchy<DataProperty>>>,
    role_sources: Option<properties::Sources<Role>>,
    data_sources: Option<properties::Sources<DataProperty>>,
    realisation: Option<Shared<Realisation>>,
    same: Option<Shared<[Vec<Individual>]>>,
    pairs: FxHashMap<Role, pairs::Draft>,
    values: FxHashMap<(Individual, Role), Answer<Vec<Individual>>>,
    data_pairs: FxHashMap<DataProperty, Shared<[(Individual, Literal)]>>,
}

/// The prover for some questions: the ontology's own if they define nothing.
enum Asked<'a> {
    Main(&'a mut Prover),
    Side(Box<Prover>),
}

impl Deref for Asked<'_> {
    type Target = Prover;

    fn deref(&self) -> &Prover {
        match self {
            Self::Main(prover) => prover,
            Self::Side(prover) => prover,
        }
    }
}

impl DerefMut for Asked<'_> {
    fn deref_mut(&mut self) -> &mut Prover {
        match self {
            Self::Main(prover) => prover,
            Self::Side(prover) => prover,
        }
    }
}

impl Reasoner {
    /// Does no work.
    pub fn new(ontology: Arc<Ontology>, options: Options) -> Self {
        let (vocabulary, cache) = (ontology.vocabulary.clone(), Cache::default());
        let (edits, classes_were_counted, closings) = (None, false, Closings::Unseen);
        Self { ontology, vocabulary, options, cache, edits, classes_were_counted, closings }
    }

    pub fn ontology(&self) -> &Arc<Ontology> {
        &self.ontology
    }

    pub fn options(&self) -> Options {
        self.options
    }

    /// The ontology's names, and those added for questions.
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// Adds names and literals for a question or an update, at no cost to the caches. Whatever is
    /// stored here must keep the numbers given so far.
    pub fn vocabulary_mut(&mut self) -> &mut Vocabulary {
        &mut self.vocabulary
    }

    /// A reasoner with the same options, for these axioms on top of this one's. `vocabulary`
    /// extends [`Self::vocabulary`].
    pub fn extended(&self, vocabulary: Vocabulary, axioms: Vec<Axiom>) -> Self {
        let axioms = self.ontology.axioms.iter().cloned().chain(axioms).collect();
        let unread = self.ontology.unread.clone();
        let ontology = Ontology { vocabulary, axioms, unread, ..Ontology::default() };
        Self::new(Arc::new(ontology), self.options)
    }

    /// Axioms held only in part, input unread, datatypes treated as opaque, saved queries.
    pub fn notices(&mut self, budget: &Budget) -> Result<Vec<Notice>, Undecided> {
        self.close(budget)?;
        let ontology = self.ontology.clone();
        let general = ontology.unread.iter().cloned().chain(finowl_datatypes::warnings(&ontology));
        let mut notices: Vec<Notice> =
            general.map(|text| Notice { axiom: None, cause: None, text }).collect();
        for (at, axiom) in ontology.axioms.iter().enumerate() {
            if matches!(axiom, Axiom::Rule(rule) if rule.is_query()) {
                let text = "this rule is a saved SQWRL query, and asserts nothing".to_owned();
                notices.push(Notice { axiom: Some(at), cause: None, text });
            }
        }
        let normal = self.normal_form(budget)?;
        let is_covered = !normal.gaps().is_empty() && finowl_closure::is_decided(normal);
        notices.extend(normal.gaps().iter().filter(|_| !is_covered).map(|gap| Notice {
            axiom: gap.axiom,
            cause: if let Reason::NonSimple { cause, .. } = gap.reason { cause } else { None },
            text: gap.reason.describe(&ontology.vocabulary),
        }));
        Ok(notices)
    }

    pub fn is_consistent(&mut self, budget: &Budget) -> Result<bool, Undecided> {
        self.close(budget)?;
        if let Some(verdict) = &self.cache.consistent {
            return verdict.clone();
        }
        let verdict = match self.core_after_edits(budget)? {
            Some(core) => Prover::of(Arc::new(core), self.options, budget)?.is_consistent(budget),
            None => self.prover(budget)?.is_consistent(budget),
        };
        let verdict = match (verdict, self.ontology.unread.first()) {
            (Err(reason), _) if !is_final(&reason) => return Err(reason),
            (Ok(true), Some(unread)) => {
                Err(Undecided::Incomplete(format!("part of the input was not read: {unread}")))
            }
            (verdict, _) => verdict,
        };
        self.cache.consistent.insert(verdict).clone()
    }

    /// The compiled ontology, for the query engine.
    #[doc(hidden)]
    pub fn normal_form(&mut self, budget: &Budget) -> Result<&NormalForm, Undecided> {
        Ok(&self.prover(budget)?.normal)
    }

    /// A model of the ontology in which each clause has a true fact, for the query engine. Only the
    /// atoms of classes mean anything, and `certain` does only if the normal form has no gaps.
    #[doc(hidden)]
    pub fn solve(
        &mut self,
        goal: &[Vec<Fact>],
        budget: &Budget,
    ) -> Result<Option<finowl_counting::Model<'_>>, Undecided> {
        let unread = self
            .ontology
            .unread
            .first()
            .map(|unread| format!("part of the input was not read: {unread}"));
        let prover = self.prover(budget)?;
        if prover.saturation.is_consistent() == Some(false) {
            return Ok(None);
        }
        match (prover.portfolio.graph(goal, budget)?, unread) {
            (Some(_), Some(unread)) => Err(Undecided::Incomplete(unread)),
            (found, _) => Ok(found),
        }
    }

    /// What every list has to leave open: all the rest, if consistency is not known.
    fn caveats(&mut self, budget: &Budget) -> Result<Vec<Open>, Error> {
        match self.is_consistent(budget) {
            Ok(true) => Ok(Vec::new()),
            Ok(false) => Err(Error::Inconsistent),
            Err(reason)
                if reason == Undecided::Cancelled
                    || self.cache.prover.is_none() && !is_final(&reason) =>
            {
                Err(reason.into())
            }
            Err(reason) => Ok(vec![Open::everything(reason)]),
        }
    }

    fn is_trusting(&self) -> bool {
        matches!(self.cache.consistent, Some(Err(_)))
    }

    /// Whether assertions can bear on classes, other than by an inconsistency.
    fn is_connected(&mut self) -> bool {
        let axioms = &self.ontology.axioms;
        *self.cache.connected.get_or_insert_with(|| axioms.iter().any(locality::connects))
    }

    fn prover(&mut self, budget: &Budget) -> Result<&mut Prover, Undecided> {
        self.close(budget)?;
        let is_trusting = self.is_trusting();
        let prover = match &mut self.cache.prover {
            Some(prover) => prover,
            empty => empty.insert(Prover::of(self.ontology.clone(), self.options, budget)?),
        };
        prover.portfolio.is_trusting = is_trusting;
        prover.saturate(&[], budget)?;
        Ok(prover)
    }

    /// `about_individuals` unless the questions concern classes only.
    fn ask(
        &mut self,
        questions: Questions,
        about_individuals: bool,
        budget: &Budget,
    ) -> Result<Asked<'_>, Undecided> {
        let (class, individual) = questions.highest;
        let own = &self.ontology.vocabulary;
        if questions.definitions.is_empty()
            && class.index() < own.classes.len()
            && individual.is_none_or(|i| i.index() < own.individuals.len())
        {
            return self.prover(budget).map(Asked::Main);
        }
        Ok(Asked::Side(Box::new(self.side_prover(questions, about_individuals, budget)?)))
    }

    /// For questions about no named classes but these, those that they mention, and superclasses.
    fn ask_in_module(
        &mut self,
        questions: Questions,
        classes: &[Class],
        budget: &Budget,
    ) -> Result<Asked<'_>, Undecided> {
        if self.is_connected() {
            return self.ask(questions, false, budget);
        }
        Ok(Asked::Side(Box::new(self.prover_within(questions, false, Some(classes), budget)?)))
    }

    fn side_prover(
        &mut self,
        questions: Questions,
        about_individuals: bool,
        budget: &Budget,
    ) -> Result<Prover, Undecided> {
        self.prover_within(questions, about_individuals, None, budget)
    }

    /// If it needs no assertions, it has only the module for the questions and the given classes.
    fn prover_within(
        &mut self,
        questions: Questions,
        about_individuals: bool,
        classes: Option<&[Class]>,
        budget: &Budget,
    ) -> Result<Prover, Undecided> {
        self.close(budget)?;
        let Questions { mut vocabulary, definitions, .. } = questions;
        let is_about_them = |axiom| locality::is_assertion(axiom) || locality::connects(axiom);
        let assertions =
            about_individuals || definitions.iter().any(is_about_them) || self.is_connected();
        let left_out =
            self.ontology.axioms.iter().filter(|a| !assertions && locality::is_assertion(a));
        let rereads = readings::mention_unknown(
            definitions.iter().chain(left_out),
            &vocabulary,
            &self.ontology,
        );
        let assertions = assertions || rereads;
        if !assertions {
            vocabulary.individuals = Table::default();
        }
        let (mut ontology, options) = (self.ontology.clone(), self.options);
        if let Some(classes) = classes.filter(|_| !assertions) {
            ontology = Arc::new(self.terminology(budget)?.around(&definitions, classes, budget)?);
        }
        let mut prover =
            Prover::new(Input { ontology, assertions, definitions, vocabulary, options }, budget)?;
        // The reading that suits the questions may not suit the assertions.
        if rereads && let Err(reason) = prover.is_consistent(budget) {
            if !is_final(&reason) {
                return Err(reason);
            } else if finowl_datatypes::is_open_reading(&reason) {
                prover.doubt_reading(reason);
            }
        }
        prover.portfolio.is_trusting = self.is_trusting();
        Ok(prover)
    }
}
