//! What a count along a transitive role has in common with a finite model: a last element.
//!
//! The holder of `≤n t.C` sees finitely many `C`, in any model. So if it sees one, it sees one that
//! sees no `C`, or else lies on a cycle and so has a loop. Naming witnesses proves the same, but
//! only after `n` levels and by the pigeonhole principle.

use crate::avoid::Blocks;
use crate::candidates::Candidates;
use crate::trial::{Naming, Trial};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::certain::FIRST_CASES;
use finowl_model::ontology::{Axiom, ClassExpression as C, Role, Semantics};
use finowl_transitive::{Engine, counted_roles};

impl Candidates<'_> {
    /// A trial that knows this of every such restriction. Only its refutations count.
    pub(crate) fn with_last_witnesses(&mut self, budget: &Budget) -> Result<Trial, Undecided> {
        let mut ontology = self.ontology();
        let mut loops = Vec::new();
        for role in counted_roles(self.base.normal_form(self.budget)?) {
            let declared = [role, role.inverse()].map(Axiom::TransitiveObjectProperty);
            if ontology.axioms.iter().any(|axiom| declared.contains(axiom)) {
                let edge = Role::from(ontology.vocabulary.object_properties.fresh());
                let looping = C::from(ontology.vocabulary.classes.fresh());
                ontology.axioms.push(Axiom::SubObjectPropertyOf(edge, role));
                ontology.axioms.push(Axiom::SubClassOf(looping.clone(), C::HasSelf(edge)));
                loops.push((role, looping));
            }
        }
        let blocks = Blocks::Kept(Semantics::Unrestricted);
        let compiled = self.compile_on(ontology, blocks, FIRST_CASES, budget)?;
        let mut normal = self.normalise(&compiled.0, budget)?;
        for at_most in normal.short_counts().collect::<Vec<_>>() {
            let Some((role, looping)) = loops.iter().find(|own| own.0 == at_most.role) else {
                continue;
            };
            let counted = C::from(at_most.filler);
            let sees_none = C::all(*role, !counted.clone());
            let is_last = C::UnionOf(vec![sees_none.clone(), looping.clone()]);
            let sees_last = C::some(*role, C::IntersectionOf(vec![counted, is_last]));
            let holder = C::from(at_most.trigger.positive());
            let lemma = Axiom::SubClassOf(holder, C::UnionOf(vec![sees_none, sees_last]));
            let is_added = normal.add(usize::MAX, &lemma);
            debug_assert!(is_added, "it is about classes");
        }
        Ok(self.trial(Naming(Engine::new(&normal), Vec::new()), compiled, budget))
    }
}
