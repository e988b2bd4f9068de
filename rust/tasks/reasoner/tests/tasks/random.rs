//! Each bulk task against one consistency test for each of its answers, on random ontologies.

use finowl_model::budget::Budget;
use finowl_model::ontology::{
    Axiom, Class, ClassExpression as C, DataRange, Individual, Literal, ObjectProperty, Ontology,
    Role, Semantics,
};
use finowl_reasoner::{Answer, Error, Options, Outcome, Reasoner, Wish};
use finowl_testkit::{Fragment, Generator};
use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

const SEEDS: std::ops::Range<u64> = 0..20;

struct Trial {
    reasoner: Reasoner,
    generator: Generator,
    budget: Budget,
    context: String,
    compared: usize,
}

impl Trial {
    /// Compares a claim with the inconsistency of its negation, which may use two fresh individuals.
    fn check(&mut self, claim: bool, negation: impl FnOnce(Individual, Individual) -> Vec<Axiom>) {
        let mut vocabulary = self.reasoner.vocabulary().clone();
        let negation = negation(vocabulary.individuals.fresh(), vocabulary.individuals.fresh());
        if let Ok(consistent) =
            self.reasoner.extended(vocabulary, negation.clone()).is_consistent(&self.budget)
        {
            assert_eq!(claim, !consistent, "{}\nnegation: {negation:?}", self.context);
            self.compared += 1;
        }
    }

    fn subsumed(&mut self, claim: bool, sub: &C, sup: &C) {
        self.check(claim, |x, _| {
            vec![Axiom::ClassAssertion(sub.clone(), x), Axiom::ClassAssertion(!sup.clone(), x)]
        });
    }

    /// The superclasses, subclasses and disjoint classes of an expression, and then its instances.
    fn place(&mut self, class: &C) -> Option<()> {
        let hierarchy = whole(self.reasoner.class_hierarchy(&self.budget))?;
        let place = whole(self.reasoner.place(class, &self.budget))?;
        let disjoint = whole(self.reasoner.disjoint_classes(class, &self.budget))?;
        let own = place.equivalent.as_slice();
        let above = hierarchy.upwards(&[&place.parents, own].concat());
        let below = hierarchy.downwards(&[&place.children, own].concat());
        for a in self.classes() {
            let node = hierarchy.node(a).unwrap();
            self.subsumed(above.contains(&node), class, &a.into());
            self.subsumed(below.contains(&node), &a.into(), class);
            self.subsumed(disjoint.contains(&node), &a.into(), &!class.clone());
        }
        let instances = whole(self.reasoner.instances(class, &self.budget))?;
        for a in self.individuals() {
            let outside = Axiom::ClassAssertion(!class.clone(), a);
            self.check(instances.contains(&a), |_, _| vec![outside]);
        }
        Some(())
    }

    fn related(&mut self, claim: bool, role: Role, from: Individual, to: Individual) {
        self.check(claim, |_, _| vec![Axiom::NegativeObjectPropertyAssertion(role, from, to)]);
    }

    fn classes(&self) -> Vec<Class> {
        self.reasoner.vocabulary().classes.ids().collect()
    }

    fn individuals(&self) -> Vec<Individual> {
        self.reasoner.vocabulary().individuals.ids().collect()
    }

    fn roles(&self) -> Vec<Role> {
        (4..2 * self.reasoner.vocabulary().object_properties.len() as u32).map(Role).collect()
    }
}

fn whole<T>(outcome: Outcome<T>) -> Option<T> {
    outcome.ok().filter(Answer::is_complete).map(|answer| answer.known)
}

fn trials(run: impl Fn(&mut Trial) -> Option<()>) {
    let rules = Fragment { rules: true, ..Fragment::SROIQ_D };
    // Many individuals with few edges, so that a summary stands in for them.
    let crowd = Fragment {
        individuals: 7,
        classes: 3,
        axioms: 14,
        data: true,
        cycles: false,
        ..Fragment::ALCHIQ
    };
    let mut compared = 0;
    for (kind, fragment) in [Fragment::HORN_SRIQ, Fragment::ALCHIQ, Fragment::SROIQ_D, rules, crowd]
        .into_iter()
        .enumerate()
    {
        for seed in SEEDS {
            let mut generator = Generator::new(seed, fragment);
            let ontology = generator.ontology();
            let semantics = if seed % 3 == 0 { Semantics::Unrestricted } else { Semantics::Finite };
            let options =
                Options { semantics, unique_names: seed % 5 == 0, finder: false, threads: 0 };
            let mut text = Vec::new();
            finowl_write::render::write_functional(&ontology, &mut text).unwrap();
            let context = format!(
                "fragment {kind}, seed {seed}, {options:?}\n{}",
                String::from_utf8(text).unwrap()
            );
            let (reasoner, budget) = (
                Reasoner::new(Arc::new(ontology), options),
                Budget::default().with_timeout(Duration::from_secs(1)),
            );
            let mut trial = Trial { reasoner, generator, budget, context, compared: 0 };
            run(&mut trial);
            compared += trial.compared;
        }
    }
    assert!(compared > SEEDS.count(), "only {compared} answers were compared");
}

#[test]
fn class_hierarchies_and_places() {
    trials(|t| {
        let hierarchy = whole(t.reasoner.class_hierarchy(&t.budget))?;
        let node = |class| hierarchy.node(class).unwrap();
        for node in hierarchy.nodes() {
            assert_eq!(
                hierarchy.lowest(hierarchy.parents(node)).len(),
                hierarchy.parents(node).len().max(1)
            );
        }
        for a in t.classes() {
            for b in t.classes() {
                t.subsumed(hierarchy.is_below(node(a), node(b)), &a.into(), &b.into());
            }
        }
        let class = t.generator.class_expression();
        t.place(&class)
    });
}

/// Most classes here stand only in a taxonomy with links, so they share tests and fall outside modules.
#[test]
fn expressions_in_taxonomies() {
    let mut compared = 0;
    for (seed, fragment) in SEEDS.step_by(4).flat_map(|seed| {
        [Fragment::HORN_SRIQ, Fragment::ALCHIQ, Fragment::SROIQ_D].map(|fragment| (seed, fragment))
    }) {
        let sparse =
            Fragment { classes: 14, properties: 5, axioms: 4, depth: 1, cycles: false, ..fragment };
        let mut generator = Generator::new(seed, sparse);
        let mut ontology = generator.ontology();
        for round in 0..20 {
            let mut pair = [generator.class(), generator.class()];
            pair.sort();
            let [sup, sub] = pair.map(C::from);
            ontology.axioms.push(match round % 10 {
                0 if sub != sup => Axiom::DisjointClasses(vec![sub, sup]),
                1..=3 => Axiom::SubClassOf(sub, C::some(generator.role(), sup)),
                _ => Axiom::SubClassOf(sub, sup),
            });
        }
        let (context, budget) = (format!("seed {seed}, {sparse:?}"), Budget::default());
        let options = Options { finder: false, ..Options::default() };
        let reasoner = Reasoner::new(Arc::new(ontology), options);
        let mut trial = Trial { reasoner, generator, budget, context, compared: 0 };
        let (role, class) = (trial.generator.role(), trial.generator.class());
        for class in [class.into(), C::some(role, class), trial.generator.class_expression()] {
            trial.place(&class);
        }
        compared += trial.compared;
    }
    assert!(compared > SEEDS.count());
}

#[test]
fn role_hierarchies_and_domains() {
    trials(|t| {
        let classes = whole(t.reasoner.class_hierarchy(&t.budget))?;
        let hierarchy = whole(t.reasoner.role_hierarchy(&t.budget))?;
        let ends = [ObjectProperty::TOP, ObjectProperty::BOTTOM].map(Role::from);
        let sub = t.generator.role();
        for sup in t.roles().into_iter().chain(ends) {
            for (sub, sup) in [(sub, sup), (sup, sub)] {
                let claim = hierarchy.is_below(hierarchy.node(sub)?, hierarchy.node(sup)?);
                t.check(claim, |x, y| {
                    vec![
                        Axiom::ObjectPropertyAssertion(sub, x, y),
                        Axiom::NegativeObjectPropertyAssertion(sup, x, y),
                    ]
                });
            }
        }
        let domains = classes.upwards(&whole(t.reasoner.domains(sub, &t.budget))?);
        for class in t.classes() {
            t.subsumed(
                domains.contains(&classes.node(class)?),
                &C::some(sub, Class::THING),
                &class.into(),
            );
        }
        Some(())
    });
}

#[test]
fn types_and_equalities() {
    trials(|t| {
        let class = t.generator.class_expression();
        let instances = whole(t.reasoner.instances(&class, &t.budget))?;
        let realisation = whole(t.reasoner.realisation(&t.budget))?;
        let same = whole(t.reasoner.same_individuals(&t.budget))?;
        for a in t.individuals() {
            t.check(instances.contains(&a), |_, _| vec![Axiom::ClassAssertion(!class.clone(), a)]);
            for named in t.classes() {
                let claim =
                    realisation.instances(realisation.hierarchy().node(named)?, false).contains(&a);
                t.check(claim, |_, _| vec![Axiom::ClassAssertion(!C::from(named), a)]);
            }
            let different = whole(t.reasoner.different_individuals(a, &t.budget))?;
            for b in t.individuals().into_iter().filter(|&b| b != a) {
                let is_same = same.iter().any(|set| set.contains(&a) && set.contains(&b));
                t.check(is_same, |_, _| vec![Axiom::DifferentIndividuals(vec![a, b])]);
                t.check(different.contains(&b), |_, _| vec![Axiom::SameIndividual(vec![a, b])]);
            }
        }
        Some(())
    });
}

#[test]
fn property_values() {
    trials(|t| {
        for role in t.roles().into_iter().step_by(3) {
            let first = whole(t.reasoner.object_values(Individual(0), role, &t.budget))?;
            let pairs = whole(t.reasoner.pairs(role, &t.budget))?;
            for b in t.individuals() {
                assert_eq!(
                    first.contains(&b),
                    pairs.contains(&(Individual(0), b)),
                    "{}",
                    t.context
                );
                for a in t.individuals() {
                    t.related(pairs.contains(&(a, b)), role, a, b);
                }
            }
        }
        let vocabulary = t.reasoner.vocabulary().clone();
        let datatypes = finowl_datatypes::Datatypes::of(&vocabulary, []);
        let used = format!("{:?}", t.reasoner.ontology().axioms);
        let literals = (0..vocabulary.literals.len() as u32)
            .map(Literal)
            .filter(|l| used.contains(&format!("{l:?}")));
        for property in vocabulary.data_properties.ids().skip(2) {
            let pairs = whole(t.reasoner.data_pairs(property, &t.budget))?;
            for (literal, a) in literals.clone().zip(t.individuals().into_iter().cycle()) {
                let claim = pairs
                    .iter()
                    .any(|&(b, l)| a == b && datatypes.value(l) == datatypes.value(literal));
                let other = DataRange::ComplementOf(DataRange::OneOf(vec![literal]).into());
                t.check(claim, |_, _| {
                    vec![Axiom::ClassAssertion(C::DataAllValuesFrom(property, other.into()), a)]
                });
            }
        }
        Some(())
    });
}

/// The finder reads the axiom as written, so it checks the reduction of each kind to claims.
#[test]
fn no_entailed_axiom_has_a_countermodel() {
    trials(|t| {
        let axioms: Vec<Axiom> = (0..6).map(|_| t.generator.axiom()).collect();
        let verdicts = t.reasoner.entails_each(&axioms, &t.budget);
        let ontology = t.reasoner.ontology().clone();
        let premises: Vec<&Axiom> = ontology.axioms.iter().collect();
        for (axiom, verdict) in axioms.chunks(1).zip(verdicts) {
            let (Ok(verdict), Ok(alone)) = (verdict, t.reasoner.entails(axiom, &t.budget)) else {
                continue;
            };
            assert_eq!(verdict, alone, "{}\n{axiom:?}", t.context);
            let unique_names = t.reasoner.options().unique_names;
            let problem = finowl_finder::Problem {
                refute: axiom,
                unique_names,
                ..finowl_finder::Problem::new(&ontology.vocabulary, &premises)
            };
            if verdict {
                let found = finowl_finder::find(
                    &problem,
                    finowl_finder::Limits { unnamed: 2, ..finowl_finder::Limits::QUICK },
                    &t.budget,
                )
                .ok()?;
                assert!(found.is_none(), "{}\n{axiom:?}", t.context);
            } else if t.reasoner.options().semantics == Semantics::Finite {
                let found = t.reasoner.model(Wish { refute: axiom, ..Wish::default() }, &t.budget);
                assert_ne!(found, Ok(None), "{}\n{axiom:?}", t.context);

                t.compared += usize::from(found.is_ok());
            }
        }
        Some(())
    });
}

#[test]
fn an_edited_reasoner_agrees_with_a_new_one() {
    let sparse = |fragment: Fragment| Fragment {
        classes: 30,
        properties: 12,
        axioms: 25,
        depth: 1,
        cycles: fragment.horn,
        ..fragment
    };
    let (mut compared, budget) = (0, || Budget::default().with_timeout(Duration::from_secs(1)));
    let plain = SEEDS.flat_map(|seed| {
        [Fragment::HORN_ALCIF, Fragment::ALCHIQ, Fragment::HORN_SRIQ].map(|f| (seed, sparse(f)))
    });
    let named = sparse(Fragment { nominals: true, individuals: 2, ..Fragment::HORN_SRIQ });
    for (seed, fragment) in plain.chain(SEEDS.step_by(4).map(|seed| (seed, named))) {
        let mut generator = Generator::new(seed, fragment);
        let mut reasoner = Reasoner::new(Arc::new(generator.ontology()), Options::default());
        for round in 0..8 {
            let count = reasoner.ontology().axioms.len();
            let link = Axiom::SubClassOf(
                generator.class().into(),
                C::some(generator.role(), generator.class()),
            );
            let added = match round % 4 {
                1 => None,
                2 => Some(link),
                _ => Some(generator.axiom()),
            };
            let removed =
                (round % 2 == 1 && count > 0).then(|| (seed as usize + round * 7) % count);
            reasoner.update(added.into_iter().collect(), removed.as_slice());
            let mut new =
                Reasoner::new(Arc::new(Ontology::clone(reasoner.ontology())), Options::default());
            let [edited, new] = [&mut reasoner, &mut new].map(|reasoner| {
                let (budget, classes) = (budget(), reasoner.vocabulary().classes.ids());
                let hierarchy = match reasoner.class_hierarchy(&budget) {
                    Err(Error::Inconsistent) => return Some(None),
                    other => whole(other)?,
                };
                let parents = |class| {
                    let node = hierarchy.node(class).unwrap();
                    let mut all: Vec<_> = hierarchy
                        .parents(node)
                        .iter()
                        .map(|&p| hierarchy.members(p).to_vec())
                        .collect();
                    all.sort();
                    (hierarchy.members(node).to_vec(), all)
                };
                // Only with nominals can an edit keep the hierarchy of roles.
                let mut supers = Vec::new();
                for role in (4..2 * fragment.properties).filter(|_| fragment.nominals) {
                    let roles = whole(reasoner.role_hierarchy(&budget))?;
                    let above = roles.upwards(&[roles.node(Role(role)).unwrap()]);
                    supers.push(BTreeSet::from_iter(
                        above.iter().flat_map(|&n| roles.members(n).to_vec()),
                    ));
                }
                Some(Some((
                    classes.map(parents).collect::<Vec<_>>(),
                    supers,
                    whole(reasoner.finite_only_subsumptions(&budget))?,
                )))
            });
            if edited.is_some() && new.is_some() {
                assert_eq!(edited, new, "seed {seed}, round {round}, {fragment:?}");
                compared += 1;
            }
        }
    }
    assert!(compared > SEEDS.count());
}
