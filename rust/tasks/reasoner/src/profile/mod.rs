//! Places an ontology among the logics whose finite models are understood.
//!
//! The test is syntactic: an axiom counts as it is written, even if it could be said more simply.
//!
//! ```
//! use finowl_model::ontology::{Axiom, Ontology};
//! use finowl_reasoner::profile::Profile;
//!
//! let mut ontology = Ontology::default();
//! let part = ontology.vocabulary.object_properties.intern("urn:part").into();
//! let owns = ontology.vocabulary.object_properties.intern("urn:owns").into();
//! ontology.axioms.push(Axiom::TransitiveObjectProperty(part));
//! ontology.axioms.push(Axiom::InverseFunctionalObjectProperty(owns));
//! assert_eq!(Profile::new(&ontology, &Default::default())?.name, "Horn-SIF");
//! # Ok::<(), finowl_model::budget::Undecided>(())
//! ```

mod features;
mod fragments;
mod guarantees;
mod report;

pub use features::Feature;
pub use fragments::{FRAGMENTS, Fragment};

use crate::portfolio::Portfolio;
use crate::prover::Input;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::ontology::{Axiom, Ontology, RuleAtom, Semantics};
use finowl_normalise::{NormalForm, Options, Reason, normalise};
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    /// The usual letters for the features in use, such as `Horn-SHIF(D)`.
    pub name: String,
    /// The axioms that use each feature.
    pub features: BTreeMap<Feature, Vec<usize>>,
    /// The axioms that break a restriction of OWL 2 DL, each with the reason.
    pub violations: Vec<(usize, String)>,
    /// Which questions are always decided, given time and memory: the task, then a sentence.
    pub guarantees: Vec<(&'static str, String)>,
    /// A complete engine for finite models, and one for all models.
    engines: [Option<String>; 2],
}

impl Profile {
    pub fn new(ontology: &Ontology, budget: &Budget) -> Result<Self, Undecided> {
        let mut features: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, axiom) in ontology.axioms.iter().enumerate() {
            budget.check()?;
            features::of(axiom)
                .into_iter()
                .for_each(|f| features.entry(f).or_default().push(index));
        }
        let mut violations = Vec::new();
        let normal = normalise(ontology, Options::default(), budget)?;
        for gap in normal.gaps() {
            if let Some(axiom) = gap.axiom.filter(|_| !matches!(gap.reason, Reason::Eventuality(_)))
            {
                violations.push((axiom, gap.reason.describe(&ontology.vocabulary)));
            }
        }
        let order = "a strict order is outside OWL 2 DL, but is reasoned with";
        violations
            .extend(normal.strict_orders().iter().map(|&(_, axiom)| (axiom, order.to_owned())));
        violations.sort_by_key(|violation| violation.0);
        violations.dedup_by_key(|violation| violation.0);
        if !violations.is_empty() {
            features.insert(Feature::Violation, violations.iter().map(|v| v.0).collect());
        }
        // No engine is complete for what the normal form does not show: input that was not read,
        // datatypes that are not known or beyond the limits, and values that rules compute.
        let computes = |axiom: &Axiom| {
            matches!(axiom, Axiom::Rule(rule)
            if !rule.is_query() && rule.body.iter().any(|atom| matches!(atom, RuleAtom::BuiltIn(..))))
        };
        let is_whole = ontology.unread.is_empty();
        let mut engines = [None, None];
        if is_whole
            && finowl_datatypes::warnings(ontology).is_empty()
            && finowl_datatypes::is_within_limits(normal.theory())
            && !ontology.axioms.iter().any(computes)
        {
            let ontology = Arc::new(ontology.clone());
            let classical = Options { semantics: Semantics::Unrestricted, ..Options::default() };
            let classical = normalise(&ontology, classical, budget)?;
            engines = [normal, classical].map(|normal| complete_engine(&ontology, normal));
        }
        let (name, guarantees) = Default::default();
        let mut profile = Self { name, features, violations, guarantees, engines };
        (profile.name, profile.guarantees) =
            (fragments::name(&profile), profile.guarantees(is_whole));
        Ok(profile)
    }

    pub fn uses(&self, feature: Feature) -> bool {
        self.features.contains_key(&feature)
    }

    /// The features in use that the fragment lacks. With none, the ontology is in the fragment.
    pub fn beyond(&self, fragment: &Fragment) -> Vec<Feature> {
        self.features.keys().copied().filter(|feature| !fragment.allows(*feature)).collect()
    }

    /// The axioms that take the ontology out of the fragment.
    pub fn axioms_beyond(&self, fragment: &Fragment) -> Vec<usize> {
        let beyond = self.beyond(fragment);
        sorted(beyond.iter().flat_map(|f| &self.features[f]).copied())
    }
}

fn complete_engine(ontology: &Arc<Ontology>, normal: NormalForm) -> Option<String> {
    let options = crate::Options { semantics: normal.options().semantics, ..Default::default() };
    let (ontology, vocabulary) = (ontology.clone(), ontology.vocabulary.clone());
    let input = Input { ontology, assertions: true, definitions: Vec::new(), vocabulary, options };
    let theory = normal.theory().clone();
    Portfolio::new(input.into(), normal.into(), theory).complete_engine()
}
