mod cases;
mod planted;
mod questions;

use finowl_budget::Budget;
use finowl_normalise::{Options, normalise};
use finowl_ontology::Ontology;
use finowl_theory::Theory;
use std::sync::Arc;

fn theory(ontology: &Ontology) -> Arc<Theory> {
    normalise(ontology, Options::default(), &Budget::default()).unwrap().theory().clone()
}
