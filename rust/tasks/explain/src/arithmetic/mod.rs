//! The arithmetic behind an explanation, to its last step: "52 Guests = 8 × Tables, and 8 does not
//! divide 52".
//!
//! 1. `skeleton.rs` takes the numbers out of the axioms, and `sets.rs` asks what still follows.
//! 2. `facts.rs` turns the answers into linear constraints on the sizes of sets.
//! 3. `selection.rs` picks a minimal set of them that contradicts the denial of the inference.
//! 4. `elimination.rs` derives the contradiction, and `sentences.rs` writes it out.
//!
//! Either each step is there, or there is no argument at all.

mod elimination;
mod facts;
mod selection;
mod sentences;
mod sets;
mod skeleton;
mod sum;
mod worlds;

use crate::{Case, budget_for_marks};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::explain::MARKS;
use finowl_model::ontology::{Axiom, ClassExpression as C, Entities, Entity, Semantics};
use sentences::Wording;
use sets::{Oracle, Sets, both};
use skeleton::Skeleton;

/// One way for the inference to fail.
enum Denial {
    /// The class has a member. With `owl:Thing` that denies only inconsistency.
    Member(C),
    Axiom(Axiom),
}

enum Outcome {
    /// The skeleton rules it out.
    WithoutCounting,
    Refuted(Vec<String>),
    Open,
}

/// Classes whose intersection is this one.
fn conjuncts(class: &C) -> Vec<C> {
    match class {
        C::IntersectionOf(all) => all.iter().flat_map(conjuncts).collect(),
        C::ExactCardinality(n, role, filler) => {
            vec![
                C::MinCardinality(*n, *role, filler.clone()),
                C::MaxCardinality(*n, *role, filler.clone()),
            ]
        }
        other => vec![other.clone()],
    }
}

/// All the ways for a goal to fail. Where it has no such list, only inconsistency can be shown.
fn denials(goal: Option<&Axiom>) -> Vec<Denial> {
    let outside = |sub: &C, sup: &C| {
        let rest = |sup: C| if sup == C::NOTHING { sub.clone() } else { both(sub, !sup) };
        Vec::from_iter(conjuncts(sup).into_iter().map(rest).map(Denial::Member))
    };
    match goal {
        Some(Axiom::SubClassOf(sub, sup)) => outside(sub, sup),
        Some(Axiom::EquivalentClasses(all)) => {
            all.iter().zip(all.iter().cycle().skip(1)).flat_map(|(a, b)| outside(a, b)).collect()
        }
        Some(Axiom::DisjointClasses(all)) if all.len() == 2 => {
            vec![Denial::Member(both(&all[0], all[1].clone()))]
        }
        Some(Axiom::ClassAssertion(class, name)) => {
            let denial = |class: C| Denial::Axiom(Axiom::ClassAssertion(!class, *name));
            conjuncts(class).into_iter().map(denial).collect()
        }
        Some(Axiom::SameIndividual(names)) if names.len() == 2 => {
            vec![Denial::Axiom(Axiom::DifferentIndividuals(names.clone()))]
        }
        Some(Axiom::DifferentIndividuals(names)) if names.len() == 2 => {
            vec![Denial::Axiom(Axiom::SameIndividual(names.clone()))]
        }
        Some(&Axiom::ObjectPropertyAssertion(role, from, to)) => {
            vec![Denial::Axiom(Axiom::ClassAssertion(!C::HasValue(role, to), from))]
        }
        Some(&Axiom::NegativeObjectPropertyAssertion(role, from, to)) => {
            vec![Denial::Axiom(Axiom::ClassAssertion(C::HasValue(role, to), from))]
        }
        _ => vec![Denial::Member(C::THING)],
    }
}

/// Whether a class expression of these axioms names an individual. Without one there is no total.
pub(crate) fn has_nominals(axioms: &[Axiom]) -> bool {
    let mut found = false;
    let mut look = |entity| found |= matches!(entity, Entity::Individual(_));
    for axiom in axioms {
        match axiom {
            Axiom::ClassAssertion(class, _) => class.visit(&mut look),
            Axiom::SameIndividual(_)
            | Axiom::DifferentIndividuals(_)
            | Axiom::ObjectPropertyAssertion(..)
            | Axiom::NegativeObjectPropertyAssertion(..)
            | Axiom::DataPropertyAssertion(..)
            | Axiom::NegativeDataPropertyAssertion(..) => {}
            other => other.visit(&mut look),
        }
    }
    found
}

impl Case<'_, '_> {
    /// The whole argument from these axioms, if there is one. It has the steps for marks. Unless
    /// `is_finite`, it holds in infinite models too.
    pub(crate) fn arithmetic(
        &self,
        own: &[Axiom],
        is_finite: bool,
    ) -> Result<Option<Vec<String>>, Undecided> {
        self.arithmetic_within(
            own,
            is_finite,
            &budget_for_marks(self.budget, MARKS, self.axioms.len()),
        )
    }

    pub(crate) fn arithmetic_within(
        &self,
        own: &[Axiom],
        is_finite: bool,
        budget: &Budget,
    ) -> Result<Option<Vec<String>>, Undecided> {
        let (mut sentences, mut has_counted) = (Vec::new(), false);
        for denial in denials(self.goal) {
            let supposition = match &denial {
                Denial::Member(class) if *class == C::THING => None,
                Denial::Member(class) => Some(format!(
                    "Suppose there is some {}.",
                    crate::words::one(self.renderer, class)
                )),
                Denial::Axiom(axiom) => Some(format!("Suppose {}.", self.renderer.readable(axiom))),
            };
            sentences.extend(supposition);
            match self.refute(own, denial, is_finite, budget)? {
                Outcome::Refuted(steps) => {
                    sentences.extend(steps);
                    has_counted = true;
                }
                Outcome::WithoutCounting => {
                    sentences.push("The axioms rule that out without counting.".to_owned())
                }
                Outcome::Open => return Ok(None),
            }
        }
        sentences.push(match self.goal {
            Some(Axiom::SubClassOf(sub, sup)) if *sup == C::NOTHING && *sub != C::THING => {
                format!("So there can be no {}.", crate::words::one(self.renderer, sub))
            }
            Some(goal) if sentences[0].starts_with("Suppose") => {
                format!("So {}.", self.renderer.readable(goal))
            }
            _ => "So the axioms contradict each other.".to_owned(),
        });
        Ok(has_counted.then_some(sentences))
    }

    fn refute(
        &self,
        own: &[Axiom],
        denial: Denial,
        is_finite: bool,
        budget: &Budget,
    ) -> Result<Outcome, Undecided> {
        let (own, supposed) = match denial {
            Denial::Member(class) => (own.to_vec(), class),
            Denial::Axiom(axiom) => ([own, &[axiom]].concat(), C::THING),
        };
        let skeleton = Skeleton::new(self.vocabulary, &own, &supposed, self.options.unique_names);
        let oracle = &mut Oracle::new(&skeleton, self.options(Semantics::Unrestricted), budget);
        if !oracle.within([()], |()| (supposed.clone(), C::NOTHING))?.is_empty() {
            return Ok(Outcome::WithoutCounting);
        }
        let roles = oracle.roles()?;
        let mut candidates = skeleton.sets.clone();
        candidates.extend([supposed.clone(), C::THING]);
        candidates.sort_by_key(|set| match set {
            C::OneOf(names) => 2 * usize::from(names.len() > 1),
            C::Class(_) if *set != C::THING => 1,
            _ => 3 - usize::from(*set == supposed || *set == C::THING),
        });
        // First the modeller's own sets, then what is left of a class without some individual, and
        // then all that two sets make.
        for stage in 0..3 {
            let sets = Sets::new(oracle, &candidates)?;
            let facts =
                facts::facts(oracle, (&sets, &roles), sets.position.get(&supposed).copied())?;
            let width = sets.all.len() + facts.pairs.len();
            let wording = Wording {
                renderer: self.renderer,
                vocabulary: self.vocabulary,
                sets: &sets,
                pairs: &facts.pairs,
            };
            let chosen = selection::contradiction(&facts.all, (width, is_finite), budget)?;
            if let Some(steps) = chosen.and_then(|chosen| wording.refutation(&chosen)) {
                return Ok(Outcome::Refuted(steps));
            }
            for (whole, part) in sets.overlaps() {
                let (name, whole, part) = (sets.single(part), &sets.all[whole], &sets.all[part]);
                match name {
                    Some(name) if self.vocabulary.individuals.is_named(name) => {
                        candidates.push(both(whole, !part.clone()))
                    }
                    None if stage > 0 && *whole != C::THING && matches!(part, C::Class(_)) => {
                        candidates.extend([both(whole, !part.clone()), both(whole, part.clone())])
                    }
                    _ => {}
                }
            }
            if stage > 0 {
                candidates.extend(roles.iter().map(|role| C::some(role, C::THING)));
            }
        }
        Ok(Outcome::Open)
    }
}
