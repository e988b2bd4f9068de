//! A proof that a class can have any number of members, although there are nominals.
//!
//! Take a finite model, and a set of its elements that holds no nominal and into which no at-most
//! restriction of an element outside counts an edge. Add a copy of the set, with the same edges
//! within it and to the rest. Every element keeps its type, so this is a model again, and it can be
//! done any number of times. Mapping each copy to its original preserves edges, so no chain, strict
//! order, key or rule sees anything new.

use crate::Options;
use crate::portfolio::{Portfolio, unless_incomplete};
use crate::prover::{Input, Prover};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Axiom, Class, ClassExpression as C};
use finowl_normalise::{NormalForm, Reason, Use};
use std::sync::Arc;

/// The theory, with an atom for such a set.
pub(crate) struct Copies {
    portfolio: Portfolio,
    copied: Class,
}

/// Whether the theory lists every at-most restriction and every nominal, over single edges.
fn shows_all_counts(normal: &NormalForm, input: &Input) -> bool {
    let mut gaps = normal.gaps().iter().map(|gap| &gap.reason);
    let mut is_plain = true;
    for axiom in input.axioms().filter(|a| matches!(a, Axiom::HasKey(..) | Axiom::Rule(_))) {
        axiom.walk(&mut |class| is_plain &= matches!(class, C::Class(_)));
    }
    is_plain
        && !gaps.any(|gap| matches!(gap, Reason::NonSimple { construct: Use::Cardinality, .. }))
}

impl Copies {
    /// None where the argument does not hold.
    pub fn new(prover: &Prover) -> Option<Self> {
        let (input, theory) = (&prover.portfolio.input, prover.theory());
        if !shows_all_counts(&prover.normal, input) {
            return None;
        }
        let mut normal = NormalForm::clone(&prover.normal);
        let copied = normal.fresh_class();
        let outside = || !C::from(copied);
        let nominals = theory.nominals().map(|atom| (C::from(atom.positive()), outside()));
        let counts = theory.at_most.iter().map(|own| {
            let counter = C::IntersectionOf(vec![C::from(own.trigger.positive()), outside()]);
            (counter, C::all(own.role, C::UnionOf(vec![C::from(!own.filler), outside()])))
        });
        let index = input.axioms().count();
        for (sub, sup) in nominals.chain(counts) {
            let is_added = normal.add(index, &Axiom::SubClassOf(sub, sup));
            assert!(is_added, "an inclusion of classes changes no hierarchy");
        }
        // The finder reads the axioms as written, which know nothing of the set.
        let input = Input {
            ontology: input.ontology.clone(),
            assertions: true,
            definitions: Vec::new(),
            vocabulary: input.vocabulary.clone(),
            options: Options { finder: false, ..input.options },
        };
        let theory = normal.theory().clone();
        Some(Self { portfolio: Portfolio::new(input.into(), Arc::new(normal), theory), copied })
    }

    /// The classes of a member that can be copied, or none if no such member is found.
    pub fn classes_with(&mut self, class: Class, budget: &Budget) -> Result<Vec<Class>, Undecided> {
        let found = self.portfolio.element(&[class.into(), self.copied.into()], budget);
        let Some(element) = unless_incomplete(found)? else { return Ok(Vec::new()) };
        let classes = self.portfolio.input.vocabulary.classes.len() as u32;
        let others = element.atoms.iter().filter(|atom| atom.0 < classes).map(|atom| Class(atom.0));
        Ok(others.chain([class]).collect())
    }
}
