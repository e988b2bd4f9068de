//! Eventualities that leave an ontology no infinite model, so that counting arguments apply to it.
//!
//! Let `r` be inverse functional, and let every element reach a nominal by `r` edges. Then the domain is
//! the union of finitely many chains that lead back from the nominals. Those are finite if every element
//! also reaches a nominal the other way. They are finite too if `r` is functional and total: from a
//! nominal one then runs into a cycle, and nothing outside a cycle leads into it.

use finowl_counting::Engine;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Role, Semantics};
use finowl_model::theory::{Atom, Cardinality, Lit};
use finowl_normalise::{NormalForm, State};

pub(crate) fn forces_finiteness(normal: &NormalForm, budget: &Budget) -> Result<bool, Undecided> {
    let theory = normal.theory();
    let unnamed: Vec<Lit> = theory.nominals().map(Atom::negative).collect();
    if unnamed.is_empty() || theory.at_most.is_empty() || normal.eventualities().is_empty() {
        return Ok(false);
    }
    let mut engine = Engine::new(theory.clone(), Semantics::Unrestricted);
    let mut is_empty = |all: &[Lit]| engine.element(all, budget).map(|found| found.is_none());
    let mut homeward = Vec::new();
    for eventuality in normal.eventualities() {
        let mut roles = eventuality.automaton.all_transitions().filter_map(|own| own.1.role());
        if let Some(role) = roles.next().filter(|&first| roles.all(|role| role == first))
            && is_empty(&[eventuality.trigger.negative()])?
            && is_empty(&[&unnamed[..], &[eventuality.holds[State::END.index()]]].concat())?
        {
            homeward.push(role);
        }
    }
    let mut everywhere = |list: &[Cardinality], fits: &dyn Fn(&Cardinality) -> bool| {
        let absent: Vec<Lit> =
            list.iter().filter(|c| fits(c)).map(|c| c.trigger.negative()).collect();
        Ok::<_, Undecided>(!absent.is_empty() && is_empty(&absent)?)
    };
    let functional = |role: Role| {
        move |c: &Cardinality| {
            c.count == 1 && c.filler == Lit::TRUE && theory.is_sub_role(role, c.role)
        }
    };
    for &role in &homeward {
        if everywhere(&theory.at_most, &functional(role.inverse()))?
            && (homeward.contains(&role.inverse())
                || everywhere(&theory.at_most, &functional(role))?
                    && everywhere(&theory.at_least, &|some| theory.is_sub_role(some.role, role))?)
        {
            return Ok(true);
        }
    }
    Ok(false)
}
