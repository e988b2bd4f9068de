//! Finds the axioms of an explanation by the arithmetic, where that gives the inference.
//!
//! A part of a world with totals can be far harder for the engines than the whole: it no longer
//! keeps the classes apart, and may have infinite models only. So the axioms are left out one at a
//! time, which keeps the parts large, and the engines get only a few turns with each.

use super::has_nominals;
use crate::{Case, Explanation};
use finowl_model::budget::Undecided;
use finowl_model::limits::explain::{ARITHMETIC_STEPS, ENGINE_STEPS};
use finowl_model::ontology::{Axiom, Semantics};

impl Case<'_, '_> {
    /// An explanation within these axioms that holds in all models. Earlier axioms are preferred.
    pub(crate) fn by_arithmetic(
        &mut self,
        mut kept: Vec<usize>,
    ) -> Result<Option<Explanation>, Undecided> {
        let (axioms, budget) = (self.axioms, self.budget);
        let own = |indices: &[usize]| -> Vec<Axiom> {
            indices.iter().map(|&index| axioms[index].clone()).collect()
        };
        let (whole, first) = (own(&kept), budget.with_allowance(ARITHMETIC_STEPS));
        if self.goal.is_none()
            || !has_nominals(&whole)
            || !matches!(self.arithmetic_within(&whole, false, &first), Ok(Some(_)))
        {
            return budget.check().map(|()| None);
        }
        // With one axiom less, the same argument takes about the same steps.
        let (steps, mut may_spare) = (first.steps() + first.steps() / 2, false);
        for at in (0..kept.len()).rev() {
            budget.check()?;
            let rest = [&kept[..at], &kept[at + 1..]].concat();
            let verdict =
                match self.arithmetic_within(&own(&rest), false, &budget.with_allowance(steps)) {
                    Ok(Some(_)) => Ok(true),
                    _ => {
                        let options = self.options(Semantics::Unrestricted);
                        (self.test)(own(&rest), options, &budget.with_allowance(ENGINE_STEPS))
                    }
                };
            may_spare |= verdict.is_err();
            if verdict == Ok(true) {
                kept = rest;
            }
        }
        budget.check()?;
        kept.sort_unstable();
        let argument = self.totals(&kept, false)?;
        Ok(Some(Explanation { axioms: kept, argument, may_spare, ..Explanation::default() }))
    }
}
