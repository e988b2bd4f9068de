use crate::{BOTH, saturated};
use finowl_counting::Engine;
use finowl_finder::{Limits, Problem, find};
use finowl_horn::{Known, Saturation};
use finowl_model::budget::Budget;
use finowl_model::ontology::{
    Axiom, Class, ClassExpression, Individual, Ontology, Role, Semantics,
};
use finowl_model::theory::{Atom, Fact, Lit};
use finowl_testkit::{Fragment, ontology, shrink};
use std::time::Duration;

/// Shrinks and prints the first random ontology that lacks the property.
fn holds(seeds: u64, fragment: Fragment, property: impl Fn(&Ontology) -> bool) {
    for seed in 0..seeds {
        let ontology = ontology(seed, fragment);
        if !property(&ontology) {
            let mut text = Vec::new();
            finowl_write::render::write_functional(&shrink(ontology, |o| !property(o)), &mut text)
                .unwrap();
            panic!("seed {seed}:\n{}", String::from_utf8_lossy(&text));
        }
    }
}

fn classes(ontology: &Ontology) -> impl Iterator<Item = Atom> {
    ontology.vocabulary.classes.ids().filter(|&c| c != Class::NOTHING).map(|class| Atom(class.0))
}

fn is_settled(ontology: &Ontology, semantics: Semantics) -> bool {
    let (_, saturation) = saturated(ontology, semantics);
    saturation.is_consistent().is_some()
        && classes(ontology).all(|class| saturation.class(class).settled)
        && ontology.vocabulary.individuals.ids().all(|i| saturation.individual(i).settled)
}

#[test]
fn horn_sriq_is_settled() {
    let fragment = Fragment { cardinality: 1, ..Fragment::HORN_SRIQ };
    holds(1000, fragment, |ontology| is_settled(ontology, Semantics::Unrestricted));
}

#[test]
fn horn_alcif_is_settled_over_finite_models() {
    holds(1000, Fragment::HORN_ALCIF, |ontology| is_settled(ontology, Semantics::Finite));
}

/// Whether what is known fits `follows`, which gives None where it cannot tell.
fn fits(ontology: &Ontology, known: Known, mut follows: impl FnMut(Lit) -> Option<bool>) -> bool {
    classes(ontology).map(Atom::positive).chain([Lit::FALSE]).all(|literal| {
        let is_known =
            known.unsatisfiable || literal.is_positive() && known.atoms.contains(&literal.atom());
        !(is_known || known.settled) || follows(literal).is_none_or(|truth| truth == is_known)
    })
}

fn agrees_with_engine(ontology: &Ontology, semantics: Semantics) -> bool {
    let (normal, saturation) = saturated(ontology, semantics);
    let budget = &Budget::default().with_timeout(Duration::from_millis(300));
    let mut engine = Engine::new(normal.theory().clone(), semantics);
    let Ok(consistent) = engine.solve(&[], budget).map(|model| model.is_some()) else {
        return true;
    };
    let individuals = || ontology.vocabulary.individuals.ids();
    let refuted =
        |engine: &mut Engine, fact| Some(engine.solve(&[vec![fact]], budget).ok()?.is_none());
    saturation.is_consistent().is_none_or(|answer| answer == consistent)
        && (!consistent
            || classes(ontology).all(|class| {
                fits(ontology, saturation.class(class), |literal| {
                    Some(engine.element(&[class.positive(), !literal], budget).ok()?.is_none())
                })
            }) && individuals().all(|a| {
                let known = saturation.individual(a);
                fits(ontology, known, |literal| refuted(&mut engine, Fact::Member(a, !literal)))
                    && individuals().all(|b| {
                        let same = saturation.representative(a) == saturation.representative(b);
                        !(same || known.settled)
                            || refuted(&mut engine, Fact::Different(a, b)).is_none_or(|s| s == same)
                    })
            }))
}

#[test]
fn answers_agree_with_the_complete_engine() {
    let horn = Fragment { horn: true, cardinality: 1, ..Fragment::SROIQ_D };
    let ratios = Fragment { horn: true, ..Fragment::ALCHIQ };
    for fragment in [Fragment::HORN_ALCIF, Fragment::HORN_SRIQ, horn, ratios, Fragment::SROIQ_D] {
        holds(40, fragment, |o| BOTH.iter().all(|&semantics| agrees_with_engine(o, semantics)));
    }
}

#[test]
fn the_descent_agrees_with_the_contexts() {
    let settled = std::cell::Cell::new(0);
    let agrees = |ontology: &Ontology, semantics| {
        let (normal, all) = saturated(ontology, semantics);
        let budget = Budget::default();
        let mut own = Saturation::new(normal.theory().clone(), semantics, &budget).unwrap();
        let is_class = vec![true; ontology.vocabulary.classes.len()];
        let wanted: Vec<Atom> = classes(ontology).collect();
        let added = own.descend(&is_class, &wanted, 0, &budget).unwrap();
        let mut reached = wanted.iter().filter(|class| !added.get(class.0 as usize).is_empty());
        all.is_consistent() != Some(true)
            || reached.all(|&class| {
                let (mut atoms, mut at) = (all.class(Atom::THING).atoms.to_vec(), class);
                while let [parent, more @ ..] = added.get(at.0 as usize) {
                    atoms.extend(more);
                    at = *parent;
                }
                atoms.sort_unstable();
                settled.set(settled.get() + 1);
                all.class(class).settled && atoms == all.class(class).atoms
            })
    };
    let free = Fragment { cardinality: 0, ..Fragment::HORN_SRIQ };
    for fragment in [free, Fragment::HORN_SRIQ, Fragment::HORN_ALCIF, Fragment::SROIQ_D] {
        holds(250, fragment, |o| BOTH.iter().all(|&semantics| agrees(o, semantics)));
    }
    assert!(settled.get() > 1000, "only {} classes were reached", settled.get());
}

fn has_model(ontology: &Ontology, refute: &[Axiom], limits: Limits) -> bool {
    let axioms: Vec<_> = ontology.axioms.iter().collect();
    let problem = Problem { refute, ..Problem::new(&ontology.vocabulary, &axioms) };
    find(&problem, limits, &Budget::default()).unwrap().is_some()
}

/// The finder reads the axioms as written, so this tests the normal form as well.
#[test]
fn classes_and_paths_agree_with_the_finder() {
    let agrees = |ontology: &Ontology| {
        let (normal, saturation) = saturated(ontology, Semantics::Finite);
        let budget = Budget::default();
        let confirms = |refute: &[Axiom], follows: bool| match follows {
            true => !has_model(ontology, refute, Limits { unnamed: 3, ..Limits::QUICK }),
            false => has_model(ontology, refute, Limits { unnamed: 24, ..Limits::THOROUGH }),
        };
        if saturation.is_consistent() != Some(true) {
            return saturation.is_consistent().is_none() || confirms(&[], true);
        }
        let (a, b, known) = (Individual(0), Individual(1), saturation.class(Atom(2)));
        let properties = ontology.vocabulary.object_properties.ids().skip(2);
        let mut roles = properties.map(Role::from);
        fits(ontology, known, |literal| {
            let sup = if literal == Lit::FALSE { Class::NOTHING } else { Class(literal.atom().0) };
            let axiom = Axiom::SubClassOf(Class(2).into(), ClassExpression::Class(sup));
            let is_known = known.unsatisfiable
                || literal != Lit::FALSE && known.atoms.contains(&literal.atom());
            Some(is_known == confirms(&[axiom], is_known))
        }) && roles.all(|role| {
            let mut walker = saturation.walker(&normal.roles().automaton(role), &budget).unwrap();
            let found = walker.ends(a, &budget).unwrap().contains(&saturation.representative(b));
            !(found || saturation.has_all_paths(a))
                || confirms(&[Axiom::ObjectPropertyAssertion(role, a, b)], found)
        })
    };
    let nominals = Fragment { nominals: true, ..Fragment::HORN_SRIQ };
    for fragment in [Fragment::HORN_ALCIF, Fragment::HORN_SRIQ, nominals, Fragment::SROIQ_D] {
        holds(40, fragment, agrees);
    }
}

/// Nominals beside every cardinality, where few axioms leave most contexts settled.
#[test]
fn nominals_agree_with_the_complete_engine() {
    let fragment = Fragment { horn: true, axioms: 4, cycles: false, ..Fragment::ALCHOIQ };
    for fragment in [fragment, Fragment { horn: false, ..fragment }] {
        holds(150, fragment, |ontology| agrees_with_engine(ontology, Semantics::Unrestricted));
    }
}
