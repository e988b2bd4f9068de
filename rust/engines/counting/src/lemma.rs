//! Counting lemmas: what holds in every finite model because a weighted count must come out even.

use crate::families::{Families, FamilyId, Restriction};
use finowl_linear::BigInt;
use finowl_model::collections::sorted;
use finowl_model::theory::{Cardinality, Lit};
use finowl_tableau::{Feature, LinearConstraint, Scope, Term};
use std::collections::BTreeMap;

/// A restriction, at the elements that have its trigger and the literals of the guard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weight {
    pub restriction: Restriction,
    pub guard: Vec<Lit>,
    /// Positive.
    pub weight: BigInt,
}

/// Weighted at-least restrictions say how many edges an element *needs*, and weighted at-most
/// restrictions how many it has *room* for. The tableau has proved that
///
/// 1. every element needs at least as much as it has room for, and
/// 2. every edge takes at least as much room, at its two ends, as it meets needs.
///
/// Summed over a finite model, needs ≤ needs met ≤ room taken ≤ room ≤ needs. So all are equal: both
/// statements hold with equality everywhere, and each weighted restriction is met exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lemma {
    pub weights: Vec<Weight>,
}

impl Weight {
    /// The trigger and the guard.
    pub(crate) fn conditions(&self) -> impl Iterator<Item = Lit> {
        let trigger = self.restriction.cardinality.trigger.positive();
        [trigger].into_iter().chain(self.guard.iter().copied()).filter(|&lit| lit != Lit::TRUE)
    }

    /// The features of an edge that the restriction counts at the end given first.
    fn counted(
        &self,
        here: fn(Lit) -> Feature,
        there: fn(Lit) -> Feature,
        role: Feature,
    ) -> Vec<Feature> {
        let filler = Some(self.restriction.cardinality.filler).filter(|&lit| lit != Lit::TRUE);
        self.conditions().map(here).chain(filler.map(there)).chain([role]).collect()
    }
}

fn constraint(scope: Scope, terms: Vec<(Vec<Feature>, BigInt)>) -> LinearConstraint {
    let mut sums: BTreeMap<Vec<Feature>, BigInt> = BTreeMap::new();
    for (features, weight) in terms {
        *sums.entry(sorted(features)).or_default() += weight;
    }
    let terms = sums.into_iter().filter(|entry| entry.1 != BigInt::ZERO);
    let terms = terms.map(|(all, weight)| Term { weight, all, unless: Vec::new() });
    LinearConstraint { scope, terms: terms.collect(), least: BigInt::ZERO }
}

impl Lemma {
    /// The two statements as sums that are nowhere positive. That about edges comes once a family.
    /// Where loops are not taken for edges, a loop is part of its element.
    pub(crate) fn constraints(&self, families: &Families) -> Vec<LinearConstraint> {
        let (mut on_elements, mut on_edges) =
            (Vec::new(), BTreeMap::<Option<FamilyId>, Vec<_>>::new());
        for weight in &self.weights {
            let Cardinality { count, role, .. } = weight.restriction.cardinality;
            let signed = &weight.weight * weight.restriction.sign();
            let (forward, back) = (Feature::Role(role, true), Feature::Role(role.inverse(), true));
            on_elements.push((weight.conditions().map(Feature::Near).collect(), -&signed * count));
            if families.has_loops {
                let own = Feature::Role(role.property().into(), true);
                on_elements
                    .push((weight.counted(Feature::Near, Feature::Near, own), signed.clone()));
            }
            on_edges.entry(families.of(role)).or_default().extend([
                (weight.counted(Feature::Near, Feature::Far, forward), signed.clone()),
                (weight.counted(Feature::Far, Feature::Near, back), signed),
            ]);
        }
        let edges = if families.has_loops { Scope::EdgesButLoops } else { Scope::Edges };
        let on_edges = on_edges.into_values().map(|terms| constraint(edges, terms));
        [constraint(Scope::Elements, on_elements)].into_iter().chain(on_edges).collect()
    }
}
