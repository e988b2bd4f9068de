//! Consequence-based reasoning over a [`Theory`], with cycle reversal for finite models.
//!
//! **Theorems.** Saturation derives every subsumption of a Horn theory (Kazakov, *Consequence-Driven
//! Reasoning for Horn SHIQ Ontologies*, 2009). In Horn-ALCFI, reversing the cycles of functional roles
//! reduces finite entailment to unrestricted entailment (Ibáñez-García, Lutz and Schneider, *Finite
//! Model Reasoning in Horn Description Logics*, 2014).
//!
//! **Invariant.** All that is derived follows from the theory, Horn or not. [`Known::settled`] says
//! where that is everything: always for Horn-SRIQ, and over finite models for Horn-ALCFI.
//!
//! `contexts` and `evaluate` saturate classes, `individuals` the assertions, and `reversal` reverses
//! cycles. `settle` repeats the three until nothing is new, and `judge` tests for a model. `descent`
//! classifies deep hierarchies without a context for each class.
//!
//! ```
//! use finowl_model::budget::Budget;
//! use finowl_normalise::{Options, normalise};
//! use finowl_model::ontology::Semantics;
//! use finowl_horn::Saturation;
//! use finowl_model::theory::Atom;
//!
//! let ontology = finowl_load::load_str(
//!     "Prefix(:=<urn:>) Ontology(
//!         SubClassOf(:Node ObjectMinCardinality(2 :child :Node))
//!         InverseFunctionalObjectProperty(:child))",
//! )?;
//! let node = Atom(ontology.vocabulary.classes.get("urn:Node").unwrap().0);
//! let budget = Budget::default();
//! let theory = normalise(&ontology, Options::default(), &budget)?.theory().clone();
//!
//! let mut saturation = Saturation::new(theory, Semantics::Finite, &budget)?;
//! saturation.classify(&budget)?;
//! assert!(saturation.class(node).unsatisfiable);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod contexts;
mod data;
mod descent;
mod edit;
mod evaluate;
mod individuals;
mod judge;
mod label;
mod neighbours;
mod paths;
mod reversal;
mod role_sets;
mod rules;
mod settle;

pub use paths::Walker;
pub use reversal::{Injection, Reversal};

use contexts::{ContextId, Contexts, Core, Stage};
use data::DataRules;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Class, Id, Individual, Role, Semantics};
use finowl_model::theory::{Atom, Lit, Meaning, Theory};
use finowl_normalise::Automaton;
use individuals::Individuals;
use judge::flags;
use rules::Rules;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// What holds at every element of a class, or at an individual, in every model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Known<'a> {
    /// Sorted, from [`Atom::THING`] on. Empty if there is no such element.
    pub atoms: &'a [Atom],
    pub unsatisfiable: bool,
    /// If the theory has a model at all, then either there is no such element, or one model has an
    /// element with just these atoms.
    pub settled: bool,
    /// Those that share this number share their atoms.
    pub ty: u32,
}

pub struct Saturation {
    contexts: Contexts,
    individuals: Individuals,
    semantics: Semantics,
    /// The atoms of the given theory are those below this number.
    visible: u32,
    /// The contexts that were asked for, and by atom whether its own was.
    roots: FxHashSet<ContextId>,
    asked: Vec<bool>,
    unjudged: Vec<ContextId>,
    /// The distinct types of the individuals, the flags of each individual, and their union.
    types: Vec<ContextId>,
    individual_flags: Vec<u8>,
    all_flags: u8,
    reversals: Vec<Reversal>,
    names: reversal::Names,
    reversed: reversal::Had,
    /// Work on the individuals was cut off, so they have to start again.
    broken: bool,
}

impl Saturation {
    /// Saturates `owl:Thing` and the individuals. Classes wait until they are asked for.
    pub fn new(
        theory: Arc<Theory>,
        semantics: Semantics,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let mut saturation = Self::unsaturated(theory, semantics);
        saturation.settle(true, budget)?;
        Ok(saturation)
    }

    fn unsaturated(theory: Arc<Theory>, semantics: Semantics) -> Self {
        let visible = theory.atoms.len() as u32;
        let data = DataRules::new(&theory).map(Arc::new);
        let mut contexts = Contexts::new(Rules::new(theory, visible + visible / 4 + 1024, data));
        let atoms = contexts.rules.theory.atoms.iter().zip(0..);
        let nominals = atoms.filter(|(meaning, _)| matches!(meaning, Meaning::Nominal(_)));
        contexts.inherited = nominals.map(|(_, atom)| (Atom(atom), Vec::new())).collect();
        Self {
            individuals: Individuals::new(&contexts),
            contexts,
            semantics,
            visible,
            roots: FxHashSet::from_iter([ContextId::THING]),
            asked: vec![true],
            unjudged: vec![ContextId::THING],
            types: Vec::new(),
            individual_flags: Vec::new(),
            all_flags: 0,
            reversals: Vec::new(),
            names: reversal::Names::default(),
            reversed: reversal::Had::default(),
            broken: false,
        }
    }

    /// The given theory, followed by the lemmas found so far. It has the same finite models.
    pub fn theory(&self) -> &Arc<Theory> {
        &self.contexts.rules.theory
    }

    /// The cycles behind the lemmas, in the order in which they were found. If there is none, all
    /// that was derived holds in infinite models too.
    pub fn reversals(&self) -> &[Reversal] {
        &self.reversals
    }

    /// Whether the theory has a model, or None if that takes another engine.
    pub fn is_consistent(&self) -> Option<bool> {
        if self.individuals.inconsistent || self.contexts[ContextId::THING].unsatisfiable {
            Some(false)
        } else {
            (self.all_flags & flags::OPEN == 0).then_some(true)
        }
    }

    /// Saturates every class of the vocabulary.
    pub fn classify(&mut self, budget: &Budget) -> Result<(), Undecided> {
        let classes = self.theory().vocabulary.classes.ids().filter(|&c| c != Class::NOTHING);
        self.saturate(&classes.map(|class| Atom(class.0)).collect::<Vec<_>>(), budget)
    }

    /// Makes these atoms ready for [`Self::class`]. After an error, no answer is valid until a later
    /// call succeeds; that call keeps most of the work.
    pub fn saturate(&mut self, atoms: &[Atom], budget: &Budget) -> Result<(), Undecided> {
        self.asked.resize(self.visible as usize, false);
        for &atom in atoms {
            if !std::mem::replace(&mut self.asked[atom.index()], true) {
                self.ask(&[atom.positive()]);
            }
        }
        self.settle(false, budget)
    }

    fn ask(&mut self, core: &[Lit]) -> ContextId {
        let id = self.contexts.intern(core);
        if self.roots.insert(id) {
            self.unjudged.push(id);
        }
        id
    }

    /// # Panics
    /// If the atom was not saturated.
    pub fn class(&self, atom: Atom) -> Known<'_> {
        let id = self.contexts.find(&[atom.positive()]);
        let id = if atom == Atom::THING { ContextId::THING } else { id.expect("a saturated atom") };
        self.known(id, self.contexts[id].flags)
    }

    /// What holds at every element with all these literals.
    pub fn element(&mut self, literals: &[Lit], budget: &Budget) -> Result<Known<'_>, Undecided> {
        let mut core: Core = literals.iter().copied().filter(|&l| l != Lit::TRUE).collect();
        core.sort_unstable();
        core.dedup();
        let id = self.ask(&core);
        self.settle(false, budget)?;
        Ok(self.known(id, self.contexts[id].flags))
    }

    pub fn individual(&self, individual: Individual) -> Known<'_> {
        self.known(self.individuals.type_of(individual), self.flags_of(individual))
    }

    fn flags_of(&self, individual: Individual) -> u8 {
        self.individual_flags.get(self.representative(individual).index()).copied().unwrap_or(0)
    }

    fn known(&self, id: ContextId, own: u8) -> Known<'_> {
        let (context, ty) = (&self.contexts[id], id.0);
        if context.unsatisfiable || self.is_consistent() == Some(false) {
            return Known { atoms: &[], unsatisfiable: true, settled: true, ty };
        }
        let all = if own & flags::NOMINAL != 0 { own | self.all_flags } else { own };
        let settled = context.stage == Stage::Judged && all & flags::OPEN == 0;
        let visible = context.atoms.partition_point(|atom| atom.0 < self.visible);
        Known { atoms: &context.atoms[..visible], unsatisfiable: false, settled, ty }
    }

    /// One of the individuals known to be equal to this one. A settled individual is equal to no more.
    pub fn representative(&self, individual: Individual) -> Individual {
        self.individuals.representative(individual)
    }

    /// The individual, and those known to be equal to it.
    pub fn equals(&self, individual: Individual) -> impl Iterator<Item = Individual> + Clone {
        self.individuals.equals(individual)
    }

    /// The edges from an individual to representatives, inverse edges and loops included. Super-roles
    /// are left out, and an edge may repeat. A settled individual has no more.
    pub fn edges(&self, individual: Individual) -> impl Iterator<Item = (Role, Individual)> {
        let (own, rules) = (self.representative(individual), &self.contexts.rules);
        let ty = &self.contexts[self.individuals.type_of(individual)];
        let atoms = if ty.uses & rules::uses::LOOP != 0 { &ty.atoms[..] } else { &[] };
        let loops = atoms.iter().filter(|&&atom| rules.has(atom, rules::uses::LOOP));
        let loops = loops.map(|&atom| rules.loop_role(atom));
        self.individuals.edges(own).chain(loops.flat_map(move |r| [(r, own), (r.inverse(), own)]))
    }

    /// Finds the individuals that a role, or any other automaton, leads to.
    pub fn walker(&self, automaton: &Automaton, budget: &Budget) -> Result<Walker<'_>, Undecided> {
        Walker::new(self, automaton, budget)
    }

    /// Whether a [`Walker`] finds every individual that must be at the end of a path from this one.
    /// It misses paths that pass from an unnamed element to a nominal, and those that only
    /// finiteness closes.
    pub fn has_all_paths(&self, individual: Individual) -> bool {
        let own = self.flags_of(individual);
        let all = if own & flags::NOMINAL != 0 { own | self.all_flags } else { own };
        all & (flags::OPEN | flags::REACHES_ENDLESS | flags::HIDDEN_NOMINAL) == 0
    }
}
