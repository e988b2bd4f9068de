//! A path of no steps stays at any term, also at a literal or at the value of an annotation, of
//! which the logic knows nothing. It also stays at an unnamed element, of which only the logic knows.

use crate::atoms::properties;
use crate::block::Evaluator;
use crate::facts::Pairs;
use crate::sparql::standard_iri;
use crate::triple::{Reading, Slot, Triple, Verb, built_in};
use crate::understood::states_axiom;
use spargebra::algebra::PropertyPathExpression as P;

fn can_stay(path: &P) -> bool {
    match path {
        P::NamedNode(_) | P::NegatedPropertySet(_) => false,
        P::ZeroOrMore(_) | P::ZeroOrOne(_) => true,
        P::Reverse(path) | P::OneOrMore(path) => can_stay(path),
        P::Sequence(a, b) => can_stay(a) && can_stay(b),
        P::Alternative(a, b) => can_stay(a) || can_stay(b),
    }
}

fn is_about_axioms(triple: &Triple) -> bool {
    match &triple.verb {
        Verb::Path(path) => properties(path).filter_map(built_in).any(states_axiom),
        Verb::Single(slot) => slot.built_in().is_some_and(states_axiom),
    }
}

impl Evaluator<'_> {
    /// Whether the triple can give the variable a value that is no individual.
    fn leaves_individuals(&self, triple: &Triple, variable: &Slot) -> bool {
        let is_end = triple.object == *variable
            || triple.subject == *variable && triple.predicate().is_none();
        is_end
            && !is_about_axioms(triple)
            && (!self.can_be_atom(triple)
                || self.data_property(triple).is_some()
                || triple.predicate().is_some_and(|slot| slot.number().is_some()))
    }

    /// A path of the branch that may stay at such a value, and its two readings.
    pub(crate) fn staying(&self, branch: &[Triple]) -> Option<(usize, Vec<Triple>)> {
        branch.iter().enumerate().find_map(|(index, triple)| {
            let Verb::Path(path) = &triple.verb else { return None };
            let is_value = |slot: &Slot| match slot {
                Slot::Constant(term) => term.is_literal(),
                _ => (branch.iter().enumerate())
                    .any(|(at, other)| at != index && self.leaves_individuals(other, slot)),
            };
            let stays = triple.reading.is_none()
                && can_stay(path)
                && !is_about_axioms(triple)
                && (is_value(&triple.subject) || is_value(&triple.object));
            let with = |reading| Triple { reading: Some(reading), ..triple.clone() };
            stays.then(|| (index, [Reading::Object, Reading::Stated].map(with).into()))
        })
    }

    /// A path of the branch that is no atom and may stay at an unnamed element, and its two readings.
    pub(crate) fn staying_unnamed(&self, branch: &[Triple]) -> Option<(usize, Vec<Vec<Triple>>)> {
        branch.iter().enumerate().find_map(|(index, triple)| {
            let Triple { subject, verb: Verb::Path(path), object, has_moved: false, .. } = triple
            else {
                return None;
            };
            let stays = can_stay(path)
                && triple.structure.is_empty()
                && matches!(triple.reading, None | Some(Reading::Object))
                && self.path(path).is_none()
                && [subject, object].into_iter().all(|end| self.may_be_unnamed(end));
            let same = Verb::Single(Slot::Constant(standard_iri(("owl", "sameAs")).into()));
            let ways = [
                Triple { has_moved: true, ..triple.clone() },
                Triple::new(subject.clone(), same, object.clone()),
            ];
            stays.then(|| (index, ways.map(|way| vec![way]).into()))
        })
    }

    /// Each literal and each name of an annotation, paired with itself.
    pub(crate) fn stays(&self) -> Pairs {
        self.literals().chain(self.all(|v| &v.resources)).map(|cell| [cell; 2]).collect()
    }
}
