//! The complete engine, for what the saturation leaves.
#![allow(dead_code)]
use finowl_budget::{Budget, Undecided};
use finowl_ontology::{Axiom, Individual, Role, Semantics};
use finowl_theory::{Atom, Fact, Lit, Theory};
use std::sync::Arc;
pub struct Engine;
pub struct Element {
    pub atoms: Vec<Atom>,
    pub certain: Vec<Atom>,
}
pub enum Node {
    Individual(Individual),
    Star,
}
pub struct Neighbour {
    pub roles: Vec<Role>,
    pub node: Node,
}
pub struct Model<'a>(&'a [Individual]);
fn open<T>() -> Result<T, Undecided> {
    Err(Undecided::Incomplete("the saturation does not settle it".into()))
}
impl Engine {
    pub fn new(_: Arc<Theory>, _: Vec<Axiom>, _: Semantics) -> Self {
        Self
    }
    pub fn has_counted(&self) -> bool {
        false
    }
    pub fn solve(&mut self, _: &[Vec<Fact>], _: &Budget) -> Result<Option<Model<'_>>, Undecided> {
        open()
    }
    pub fn element(&mut self, _: &[Lit], _: &Budget) -> Result<Option<Element>, Undecided> {
        open()
    }
}
impl Model<'_> {
    pub fn atoms(&self, _: Node) -> &[Atom] {
        &[]
    }
    pub fn certain(&self, _: Individual) -> &[Atom] {
        &[]
    }
    pub fn representative(&self, i: Individual) -> Individual {
        i
    }
    pub fn neighbours(&self, _: Node) -> Vec<Neighbour> {
        Vec::new()
    }
    pub fn changed(&self) -> &[Individual] {
        self.0
    }
}
