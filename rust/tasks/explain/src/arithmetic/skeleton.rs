//! The axioms with their numbers taken out.
//!
//! Facts about sizes cannot be confirmed against the axioms of an explanation: those may be
//! inconsistent, and then every fact follows. So each at-least restriction and each list of names
//! becomes a new class. Every model of the axioms is one of this *skeleton*, with each new class
//! read as what it replaces, and no question to it takes longer for a larger number.

use crate::causes::signature;
use finowl_model::limits::explain::MOST_COUNTED;
use finowl_model::ontology::{
    Axiom, Class, ClassExpression as C, Entities, Entity, Individual, Role, Vocabulary,
};
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Skeleton {
    pub vocabulary: Vocabulary,
    pub axioms: Vec<Axiom>,
    /// By role and filler, the class for "at least so many", for each number above 1.
    pub restrictions: BTreeMap<(Role, C), BTreeMap<i64, Class>>,
    /// The class for each sorted list of two or more names.
    pub lists: BTreeMap<Vec<Individual>, Class>,
    /// The classes and expressions that the axioms speak of.
    pub sets: Vec<C>,
    /// The operands of each union and each disjointness.
    pub families: Vec<Vec<C>>,
    /// The individuals of which more is said than that they are listed and different.
    pub described: BTreeSet<Individual>,
    pub different: Vec<BTreeSet<Individual>>,
}

fn sorted(names: &[Individual]) -> Vec<Individual> {
    BTreeSet::from_iter(names.iter().copied()).into_iter().collect()
}

impl Skeleton {
    /// `asked` is a further class that questions may mention.
    pub fn new(vocabulary: &Vocabulary, own: &[Axiom], asked: &C, unique_names: bool) -> Self {
        let (axioms, restrictions, lists, sets, families, described, different) =
            Default::default();
        let vocabulary = vocabulary.clone();
        let mut skeleton =
            Self { vocabulary, axioms, restrictions, lists, sets, families, described, different };
        skeleton.read(asked);
        // Of a long closing, only the rows about the individuals of the other axioms are kept.
        let mentioned = signature(own.iter().filter(|axiom| axiom.closing().is_none()));
        for axiom in own {
            match axiom {
                Axiom::Population(closing) if closing.meaning.len() > MOST_COUNTED => {
                    let is_near = |row: &&Axiom| match row {
                        Axiom::ClassAssertion(_, name) => {
                            mentioned.contains(&Entity::Individual(*name))
                        }
                        _ => true,
                    };
                    closing.meaning.iter().filter(is_near).for_each(|row| skeleton.add(row));
                }
                _ => skeleton.add(axiom),
            }
        }
        if unique_names {
            let names = &skeleton.vocabulary.individuals;
            skeleton.different.push(names.ids().filter(|&name| names.is_named(name)).collect());
        }
        skeleton.relate_restrictions();
        let asked = skeleton.weaken(asked);
        let mut describe = |entity| {
            if let Entity::Individual(name) = entity {
                skeleton.described.insert(name);
            }
        };
        skeleton.axioms[..].visit(&mut describe);
        asked.visit(&mut describe);
        skeleton.relate_names();
        skeleton
    }

    fn add(&mut self, axiom: &Axiom) {
        let at_most_one = |role| C::MaxCardinality(1, role, C::THING.into());
        let weaker = match axiom {
            Axiom::SubClassOf(sub, sup) => Axiom::SubClassOf(self.set(sub), self.read(sup)),
            Axiom::EquivalentClasses(all) => {
                Axiom::EquivalentClasses(all.iter().map(|class| self.set(class)).collect())
            }
            Axiom::DisjointClasses(all) => Axiom::DisjointClasses(self.family(all)),
            Axiom::DisjointUnion(whole, all) => {
                self.sets.push((*whole).into());
                Axiom::DisjointUnion(*whole, self.family(all))
            }
            Axiom::ObjectPropertyDomain(role, class) => {
                Axiom::ObjectPropertyDomain(*role, self.read(class))
            }
            Axiom::ObjectPropertyRange(role, class) => {
                Axiom::ObjectPropertyRange(*role, self.read(class))
            }
            Axiom::ClassAssertion(class, name) => {
                if !matches!(class, C::Class(_)) {
                    self.sets.push(C::OneOf(vec![*name]));
                }
                Axiom::ClassAssertion(self.read(class), *name)
            }
            Axiom::FunctionalObjectProperty(role) => {
                Axiom::SubClassOf(C::THING, self.read(&at_most_one(*role)))
            }
            Axiom::InverseFunctionalObjectProperty(role) => {
                Axiom::SubClassOf(C::THING, self.read(&at_most_one(role.inverse())))
            }
            Axiom::DifferentIndividuals(names) => {
                return self.different.push(names.iter().copied().collect());
            }
            Axiom::Population(population) => {
                return population.meaning.iter().for_each(|axiom| self.add(axiom));
            }
            other => other.clone(),
        };
        self.axioms.push(weaker);
    }

    fn set(&mut self, class: &C) -> C {
        self.sets.push(class.clone());
        self.read(class)
    }

    fn family(&mut self, all: &[C]) -> Vec<C> {
        self.families.push(all.to_vec());
        all.iter().map(|class| self.set(class)).collect()
    }

    /// Makes the new classes that an expression needs, and weakens it.
    fn read(&mut self, class: &C) -> C {
        match class {
            C::Class(_) => self.sets.push(class.clone()),
            C::IntersectionOf(all) => all.iter().for_each(|class| _ = self.read(class)),
            C::UnionOf(all) => _ = self.family(all),
            C::ComplementOf(inner) => _ = self.read(inner),
            C::OneOf(names) => {
                let names = sorted(names);
                self.sets.push(C::OneOf(names.clone()));
                if names.len() > 1 {
                    self.lists.entry(names).or_insert_with(|| self.vocabulary.classes.fresh());
                }
            }
            C::HasValue(role, name) => self.count(*role, &C::OneOf(vec![*name]), &[]),
            C::SomeValuesFrom(role, filler) => self.count(*role, filler, &[]),
            C::AllValuesFrom(role, filler) => {
                self.set(filler);
                self.restrictions.entry((*role, !C::clone(filler))).or_default();
            }
            C::MinCardinality(n, role, filler) => self.count(*role, filler, &[i64::from(*n)]),
            C::MaxCardinality(n, role, filler) => self.count(*role, filler, &[i64::from(*n) + 1]),
            C::ExactCardinality(n, role, filler) => {
                self.count(*role, filler, &[i64::from(*n), i64::from(*n) + 1])
            }
            _ => {}
        }
        self.weaken(class)
    }

    fn count(&mut self, role: Role, filler: &C, numbers: &[i64]) {
        self.set(filler);
        let classes = self.restrictions.entry((role, filler.clone())).or_default();
        for &number in numbers.iter().filter(|&&number| number > 1) {
            classes.entry(number).or_insert_with(|| self.vocabulary.classes.fresh());
        }
    }

    pub fn at_least(&self, number: i64, role: Role, filler: &C) -> C {
        match number {
            0 => C::THING,
            1 => C::some(role, self.weaken(filler)),
            _ => self.restrictions[&(role, filler.clone())][&number].into(),
        }
    }

    /// The expression in the skeleton's classes. Its numbers and lists must be those of the axioms.
    pub fn weaken(&self, class: &C) -> C {
        let each = |all: &[C]| all.iter().map(|class| self.weaken(class)).collect();
        let at_most = |n: u32, role, filler| !self.at_least(i64::from(n) + 1, role, filler);
        match class {
            C::IntersectionOf(all) => C::IntersectionOf(each(all)),
            C::UnionOf(all) => C::UnionOf(each(all)),
            C::ComplementOf(inner) => !self.weaken(inner),
            C::OneOf(names) => self.lists.get(&sorted(names)).map_or(class.clone(), |&c| c.into()),
            C::SomeValuesFrom(role, filler) => C::some(*role, self.weaken(filler)),
            C::AllValuesFrom(role, filler) => C::all(*role, self.weaken(filler)),
            C::MinCardinality(n, role, filler) => self.at_least((*n).into(), *role, filler),
            C::MaxCardinality(n, role, filler) => at_most(*n, *role, filler),
            C::ExactCardinality(n, role, filler) => C::IntersectionOf(vec![
                self.at_least((*n).into(), *role, filler),
                at_most(*n, *role, filler),
            ]),
            other => other.clone(),
        }
    }

    /// What has at least a larger number has at least a smaller one.
    fn relate_restrictions(&mut self) {
        let mut axioms = Vec::new();
        for ((role, filler), classes) in &self.restrictions {
            let mut fewer = self.at_least(1, *role, filler);
            for &class in classes.values() {
                axioms.push(Axiom::SubClassOf(
                    class.into(),
                    std::mem::replace(&mut fewer, class.into()),
                ));
            }
        }
        self.axioms.extend(axioms);
    }

    /// What the lists and the differences say of each other, and of the described individuals.
    fn relate_names(&mut self) {
        let is_described = |name: &Individual| self.described.contains(name);
        for (names, &class) in &self.lists {
            let own: Vec<Individual> = names.iter().copied().filter(is_described).collect();
            self.axioms.extend(own.iter().map(|&name| Axiom::ClassAssertion(class.into(), name)));
            if own.len() == names.len() {
                self.axioms.push(Axiom::SubClassOf(class.into(), C::OneOf(own)));
            }
            let described = self.described.iter().map(|&name| (vec![name], C::OneOf(vec![name])));
            let lists = self.lists.iter().map(|(others, &other)| (others.clone(), other.into()));
            for (others, other) in described.chain(lists).filter(|other| other.0 != *names) {
                let shared = others.iter().filter(|name| names.binary_search(name).is_ok()).count();
                let has_both =
                    |all: &BTreeSet<_>| others.iter().chain(names).all(|n| all.contains(n));
                if shared == names.len() {
                    self.axioms.push(Axiom::SubClassOf(class.into(), other));
                } else if shared == 0 && self.different.iter().any(has_both) {
                    self.axioms.push(Axiom::DisjointClasses(vec![class.into(), other]));
                }
            }
        }
        for names in &self.different {
            let own: Vec<Individual> = names.iter().copied().filter(is_described).collect();
            self.axioms.extend((own.len() > 1).then_some(Axiom::DifferentIndividuals(own)));
        }
    }

    /// A number of these individuals that are known to be pairwise different.
    pub fn distinct(&self, names: &BTreeSet<Individual>) -> usize {
        let within =
            self.different.iter().map(|all| Vec::from_iter(all.intersection(names).copied()));
        let mut chosen = within.max_by_key(Vec::len).unwrap_or_default();
        let first = chosen.len();
        for &name in names {
            if chosen[..first].binary_search(&name).is_err() {
                let own: Vec<_> = self.different.iter().filter(|all| all.contains(&name)).collect();
                if chosen.iter().all(|other| own.iter().any(|all| all.contains(other))) {
                    chosen.push(name);
                }
            }
        }
        chosen.len()
    }
}
