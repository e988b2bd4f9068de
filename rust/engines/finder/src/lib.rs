//! Searches for a small finite model with a SAT solver.
//!
//! **Theorem.** A first-order theory has a model of at most `n` elements exactly if its grounding over
//! them is satisfiable. The search over `n` follows Claessen and Sörensson, *New Techniques that
//! Improve MACE-style Finite Model Finding* (2003). It reads the axioms as written, so it covers those
//! outside OWL 2 DL and owes nothing to the normal form.
//!
//! **Invariant.** A model is returned only when the checker finds nothing broken. So the encoding is
//! free to leave things out, and finding no model proves nothing.
//!
//! 1. `search.rs` picks a size, `layout.rs` places the individuals, `candidates.rs` picks data values.
//! 2. `lower.rs` turns the axioms that the last candidate broke into implications, and no others.
//! 3. `ground.rs` makes clauses of them, with `classes.rs`, `paths.rs` and `encoder.rs`.
//! 4. `sat.rs` solves, `tidy.rs` drops what is spare, and `search.rs` asks the checker.
//!
//! ```
//! use finowl_model::budget::Budget;
//! use finowl_finder::{Limits, Problem, find};
//! use finowl_model::ontology::{Axiom, ClassExpression, Ontology};
//!
//! let mut ontology = Ontology::default();
//! let next = ontology.vocabulary.object_properties.intern("urn:next").into();
//! let has_next = ClassExpression::some(next, ClassExpression::THING);
//! ontology.axioms.push(Axiom::SubClassOf(ClassExpression::THING, has_next));
//! ontology.axioms.push(Axiom::AsymmetricObjectProperty(next));
//!
//! let axioms: Vec<_> = ontology.axioms.iter().collect();
//! let problem = Problem::new(&ontology.vocabulary, &axioms);
//! let model = find(&problem, Limits::READABLE, &Budget::default())?;
//! assert_eq!(model.map(|model| model.size), Some(3));
//! # Ok::<(), finowl_model::budget::Undecided>(())
//! ```

mod candidates;
mod classes;
mod encoder;
mod ground;
mod layout;
mod lower;
mod paths;
mod sat;
mod search;
mod tidy;

use finowl_check::Interpretation;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::finder::{MOST_UNNAMED, QUICK, STEPS_PER_PAIR, THOROUGH};
use finowl_model::ontology::{Axiom, ClassExpression, Query, Vocabulary};

/// What the model must satisfy.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    pub vocabulary: &'a Vocabulary,
    pub axioms: &'a [&'a Axiom],
    pub unique_names: bool,
    /// A class that must have a member.
    pub instance: Option<&'a ClassExpression>,
    /// If there are any, one of them must be false.
    pub refute: &'a [Axiom],
    /// A query that must have no match.
    pub avoid: Option<&'a Query>,
}

impl<'a> Problem<'a> {
    /// Asks for any model.
    pub fn new(vocabulary: &'a Vocabulary, axioms: &'a [&'a Axiom]) -> Self {
        Self { vocabulary, axioms, unique_names: false, instance: None, refute: &[], avoid: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// The most elements, besides those of individuals that are kept apart.
    pub unnamed: u32,
    /// The steps, about a microsecond each, to spend on one size. Unlike a time limit, it gives the
    /// same result on every run.
    pub effort: u64,
    /// Whether to go on until no element or fact is found to be spare, and to keep individuals apart
    /// unless that fails.
    pub tidy: bool,
}

impl Limits {
    pub const QUICK: Self = Self { unnamed: QUICK.0, effort: QUICK.1, tidy: false };
    pub const THOROUGH: Self = Self { unnamed: THOROUGH.0, effort: THOROUGH.1, tidy: false };
    pub const READABLE: Self = Self { tidy: true, ..Self::THOROUGH };

    /// What suits an allowance of steps. The cost of a size grows at least with its square.
    pub fn within(steps: u64) -> Self {
        let unnamed = (steps / STEPS_PER_PAIR).isqrt().clamp(QUICK.0.into(), MOST_UNNAMED) as u32;
        Self { unnamed, effort: steps / 2, tidy: false }
    }
}

/// A checked model, or None if none turns up within the limits.
pub fn find(
    problem: &Problem<'_>,
    limits: Limits,
    budget: &Budget,
) -> Result<Option<Interpretation>, Undecided> {
    budget.spend(problem.axioms.len() as u64 / 2)?;
    search::Deepening::new(problem, limits, budget).run()
}
