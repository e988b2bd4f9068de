//! Axioms, their normal form, and what a computation may spend.

pub mod budget;
pub mod collections;
pub mod limits;
pub mod ontology;
pub mod theory;
