//! Counting with totals: decides theories in which nominals fix how many elements there are.
//!
//! "The wedding has 48 guests" is a number in an integer system here, and never 48 names. The
//! approach is that of Pratt-Hartmann, *Complexity of the Two-Variable Fragment with Counting
//! Quantifiers* (2005), with the types made on demand. `docs/theory/totals.md` has the argument.
//!
//! **Invariant.** The cells partition the elements of every model, and every finite model is a
//! solution of their system. So no solution is a refutation. A model is reported only as a blueprint
//! that the independent checker accepts.
//!
//! 1. `sized.rs` turns the individuals into atoms with sizes.
//! 2. `cells.rs` keeps the partition, and `families.rs` the roles that are counted together.
//! 3. `system.rs` solves for populations and for the edges of `graph.rs`, under `conditions.rs`.
//! 4. `faults.rs` says which cells to split where a solution leans on what they leave open.
//! 5. `allot.rs` and `wiring.rs` build a blueprint, or else `division.rs` divides a group.
//! 6. `domain.rs` settles the case of a very small domain apart.
//! 7. `expansion.rs` writes the model out. `search.rs` runs this loop, for `questions.rs`.
//!
//! ```
//! use finowl_counting::totals::Engine;
//! use finowl_model::{budget::Budget, ontology::Semantics};
//!
//! let ontology = finowl_load::load_str(
//!     "Prefix(:=<urn:x#>) Ontology(
//!         ClassAssertion(ObjectExactCardinality(1000001 :member :Player) :club)
//!         SubClassOf(:Player ObjectHasValue(ObjectInverseOf(:member) :club))
//!         SubClassOf(:Player ObjectExactCardinality(1 :plays :Player))
//!         SymmetricObjectProperty(:plays) IrreflexiveObjectProperty(:plays))",
//! )?;
//! let budget = Budget::default();
//! let normal = finowl_normalise::normalise(&ontology, Default::default(), &budget)?;
//! let mut engine = Engine::new(normal.theory(), Semantics::Finite, &[], &[], &budget)?;
//! assert!(engine.solve(&[], &budget)?.is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod allot;
mod cells;
mod conditions;
mod division;
mod domain;
mod expansion;
mod families;
mod faults;
mod graph;
mod questions;
mod search;
mod sized;
mod system;
mod wiring;

pub use expansion::{Edges, Expansion};
pub use finowl_check::certificate::{ExactBlueprint, Size};
pub use questions::Questions;
pub use search::Engine;
