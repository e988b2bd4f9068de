//! The entailment of an ontology whose anonymous individuals are existential variables.
//!
//! OWL 2 DL asks that they form a forest, and each tree rolls up into one class expression.

use crate::Reasoner;
use crate::entailment::Verdict;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::ontology::{
    Axiom, ClassExpression, Entities, Entity, Individual, ObjectProperty, Ontology, Role,
};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// What the conclusion says of one anonymous individual.
#[derive(Default)]
struct Variable {
    classes: Vec<ClassExpression>,
    to_named: Vec<(Role, Individual)>,
    to_anonymous: Vec<(Role, Individual)>,
}

#[derive(Default)]
struct Forest {
    variables: BTreeMap<Individual, Variable>,
    /// Something was left out, so the rolled-up axioms say less than the conclusion.
    is_weaker: bool,
}

impl Forest {
    /// Takes in the axiom, which mentions an anonymous individual.
    fn add(&mut self, axiom: Axiom, is_named: impl Fn(Individual) -> bool) {
        use ClassExpression as C;
        let (subject, class) = match axiom {
            Axiom::ObjectPropertyAssertion(role, a, b) if a == b => (a, C::HasSelf(role)),
            Axiom::ObjectPropertyAssertion(role, a, b) => {
                for (from, role, to) in [(a, role, b), (b, role.inverse(), a)] {
                    if !is_named(from) {
                        let variable = self.variables.entry(from).or_default();
                        if is_named(to) {
                            &mut variable.to_named
                        } else {
                            &mut variable.to_anonymous
                        }
                        .push((role, to));
                    }
                }
                return;
            }
            Axiom::ClassAssertion(class, a) => (a, class),
            Axiom::DataPropertyAssertion(p, a, value) => (a, C::DataHasValue(p, value)),
            Axiom::NegativeDataPropertyAssertion(p, a, value) => (a, !C::DataHasValue(p, value)),
            Axiom::NegativeObjectPropertyAssertion(role, a, b) if is_named(b) => {
                (a, !C::HasValue(role, b))
            }
            Axiom::NegativeObjectPropertyAssertion(role, a, b) => {
                (b, !C::HasValue(role.inverse(), a))
            }
            _ => return self.is_weaker = true,
        };
        if mentions(&class, |individual| !is_named(individual)) {
            self.is_weaker = true;
        } else {
            self.variables.entry(subject).or_default().classes.push(class);
        }
    }

    /// An axiom for each tree. A tree that touches a named individual hangs from it, which spares
    /// the top property. Subtrees get names from `define`, so that no expression nests deeply.
    fn roll_up(
        &mut self,
        mut define: impl FnMut(ClassExpression) -> ClassExpression,
    ) -> Vec<Axiom> {
        let mut roots: Vec<Individual> = self.variables.keys().copied().collect();
        roots.sort_by_key(|root| self.variables[root].to_named.is_empty());
        let mut axioms = Vec::new();
        for root in roots {
            let Some(mut variable) = self.variables.remove(&root) else { continue };
            let anchor = variable.to_named.pop();
            // Each variable, with the position of its parent and the role from there.
            let mut tree = vec![(root, variable, None::<(usize, Role)>)];
            let mut next = 0;
            while next < tree.len() {
                let back = tree[next].2.map(|(parent, role)| (role.inverse(), tree[parent].0));
                for (role, child) in std::mem::take(&mut tree[next].1.to_anonymous) {
                    match self.variables.remove(&child) {
                        Some(variable) => tree.push((child, variable, Some((next, role)))),
                        None => self.is_weaker |= back != Some((role, child)),
                    }
                }
                next += 1;
            }
            while let Some((_, Variable { mut classes, to_named, .. }, parent)) = tree.pop() {
                classes.extend(
                    to_named.into_iter().map(|(role, to)| ClassExpression::HasValue(role, to)),
                );
                let class = ClassExpression::IntersectionOf(classes);
                match (parent, anchor) {
                    (Some((parent, role)), _) => {
                        tree[parent].1.classes.push(ClassExpression::some(role, define(class)));
                    }
                    (None, Some((role, named))) => {
                        axioms.push(Axiom::ClassAssertion(
                            ClassExpression::some(role.inverse(), class),
                            named,
                        ));
                    }
                    (None, None) => axioms.push(Axiom::SubClassOf(
                        ClassExpression::THING,
                        ClassExpression::some(ObjectProperty::TOP.into(), class),
                    )),
                }
            }
        }
        axioms
    }
}

fn mentions(item: &impl Entities, test: impl Fn(Individual) -> bool) -> bool {
    item.mentions(|entity| matches!(entity, Entity::Individual(i) if test(i)))
}

impl Reasoner {
    /// Whether all axioms of an ontology with a vocabulary of its own follow. Its anonymous
    /// individuals are existential variables.
    pub fn entails_ontology(&mut self, conclusion: &Ontology, budget: &Budget) -> Verdict {
        self.close(budget)?;
        let (own, mut vocabulary) = (&conclusion.vocabulary, self.vocabulary.clone());
        let mut variables = FxHashMap::default();
        let (mut ground, mut existential) = (Vec::new(), Vec::new());
        for axiom in &conclusion.axioms {
            budget.check()?;
            let mut axiom = axiom.clone();
            if let Axiom::Population(population) = &mut axiom {
                // Only the form is asked about, and the individual that counts is no variable.
                population.meaning.clear();
            }
            let has_variable = mentions(&axiom, |individual| !own.individuals.is_named(individual));
            axiom.rename(&mut |entity| match entity {
                Entity::Individual(i) if !own.individuals.is_named(i) => Entity::Individual(
                    *variables.entry(i).or_insert_with(|| vocabulary.individuals.fresh()),
                ),
                _ => vocabulary.adopt(entity, own),
            });
            if has_variable { &mut existential } else { &mut ground }.push(axiom);
        }

        let mut forest = Forest::default();
        for axiom in sorted(existential) {
            forest.add(axiom, |individual| vocabulary.individuals.is_named(individual));
        }
        let mut definitions = Vec::new();
        ground.extend(forest.roll_up(|class| {
            let name = vocabulary.classes.fresh();
            definitions.push(Axiom::SubClassOf(class, name.into()));
            name.into()
        }));

        let verdict = if definitions.is_empty() {
            let before = std::mem::replace(&mut self.vocabulary, vocabulary.clone());
            let verdict = self.entails(&ground, budget);
            self.vocabulary = before;
            verdict
        } else {
            self.extended(vocabulary.clone(), definitions).entails(&ground, budget)
        };
        let unread = conclusion
            .unread
            .first()
            .map(|what| format!("part of the conclusion was not read: {what}"));
        let cyclic = forest.is_weaker.then(|| {
            "the anonymous individuals of the conclusion do not form a forest, as OWL 2 DL asks"
                .to_owned()
        });
        match (verdict, unread.or(cyclic)) {
            (Ok(true), Some(_)) if self.is_consistent(budget) == Ok(false) => Ok(true),
            (Ok(true), Some(why)) => Err(Undecided::Incomplete(why)),
            (verdict, _) => verdict,
        }
    }
}
