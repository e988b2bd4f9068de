//! Picks the data values of a draft.
//!
//! The data solver gives values that meet the constraints of a type. Each element then trades them
//! for others that no constraint of that type tells from them.

use super::draft::Draft;
use super::keys::{Key, Links};
use super::plausible::Source;
use fastrand::Rng;
use finowl_check::Element;
use finowl_datatypes::{DataSolver, Partition, Supply, Value, ValueSet};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::models::{LISTED_VALUES, RANDOM_VALUES, SPARE_TRIES, TRIES_PER_ELEMENT};
use finowl_model::limits::reasoner::KEY_TRIES;
use finowl_model::ontology::{Axiom, DataProperty, Entities, Entity, Id, Literal, groups};
use finowl_model::theory::{Atom, DataConstraint, Theory, has};
use finowl_write::render::local_name;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::hash::BuildHasher;

pub(super) struct Values<'a> {
    theory: &'a Theory,
    solver: DataSolver,
    /// By property, a number that it shares with those that may count or exclude its values.
    group: Vec<usize>,
    /// The groups with a property that is a key by itself.
    keyed: FxHashSet<usize>,
    /// The keys of several properties, a data property among them.
    compound: Vec<Key<'a>>,
}

/// One value that an element needs, for these properties.
struct Slot {
    group: usize,
    properties: Vec<DataProperty>,
    value: Value,
    /// The values that do as well.
    allowed: ValueSet,
    source: Option<Source>,
    /// The first allowed values, and how many of them keys have used up.
    listed: Vec<Value>,
    used: usize,
}

/// The values of the elements of one type.
struct Template {
    fixed: Vec<(DataProperty, Value)>,
    slots: Vec<Slot>,
}

impl Slot {
    fn list(&mut self, count: usize) {
        let Ok(partition) = Partition::new(std::slice::from_ref(&self.allowed)) else { return };
        if let Some(region) = partition.regions().iter().position(|region| region.inside[0]) {
            self.listed = partition.values(region, count);
        }
    }

    /// An allowed value that is free. `taken` is the number of values that a key has used, if it needs
    /// a new one for each element. `spread` is that of [`Source::sample`].
    fn draw(
        &mut self,
        is_free: impl Fn(&Value) -> bool,
        (taken, spread): (Option<usize>, usize),
        random: &mut Rng,
    ) -> Option<Value> {
        if let Some(source) = &self.source {
            let spread = |attempt| if attempt < 2 { spread } else { taken.unwrap_or(0) } as u64;
            let mut samples =
                (0..RANDOM_VALUES).map(|attempt| source.sample(spread(attempt), random));
            let found = samples.find(|v| is_free(v) && self.allowed.contains(v) == Ok(true));
            if found.is_some() {
                return found;
            }
        }
        if self.listed.is_empty() {
            self.list(LISTED_VALUES);
        }
        if taken.is_none() {
            let (early, late) = self.listed.split_at(random.usize(..self.listed.len().max(1)));
            return late.iter().chain(early).find(|value| is_free(value)).cloned();
        }
        loop {
            let value = self.listed.get(self.used)?.clone();
            self.used += 1;
            if self.used == self.listed.len() {
                self.list(2 * self.used);
            }
            if is_free(&value) {
                return Some(value);
            }
        }
    }
}

impl<'a> Values<'a> {
    pub fn new(theory: &'a Theory, axioms: &'a [Axiom]) -> Self {
        let above = theory.super_data_properties.iter().enumerate();
        let related = above
            .flat_map(|(sub, all)| all.iter().map(move |sup| (sub, sup.index())))
            .chain(theory.disjoint_data_properties.iter().map(|(p, q)| (p.index(), q.index())));
        let group =
            groups(theory.super_data_properties.len(), related.filter(|p| p.0.min(p.1) > 1));
        let keys = Key::all(axioms).filter(|key| !key.properties.is_empty());
        let (single, compound): (Vec<_>, Vec<_>) =
            keys.partition(|key| key.roles.len() + key.properties.len() == 1);
        let keyed = single.iter().map(|key| group[key.properties[0].index()]).collect();
        Self { theory, solver: DataSolver::new(theory), group, keyed, compound }
    }

    fn above(&self, property: DataProperty) -> &[DataProperty] {
        &self.theory.super_data_properties[property.index()]
    }

    /// The values of all elements, closed under the hierarchy of properties.
    pub fn pick(
        &self,
        draft: &Draft,
        seed: u64,
        budget: &Budget,
    ) -> Result<Vec<(DataProperty, Element, Value)>, Undecided> {
        let (mut facts, mut random) = (Vec::new(), Rng::with_seed(seed));
        let add = |facts: &mut Vec<_>, property, element, value: &Value| {
            facts.extend(self.above(property).iter().map(|&sup| (sup, element, value.clone())));
        };
        let mut asserted: FxHashMap<Element, Vec<DataConstraint>> = FxHashMap::default();
        let mut taken: FxHashMap<usize, FxHashSet<Value>> =
            self.keyed.iter().map(|&group| (group, FxHashSet::default())).collect();
        for &(individual, property, literal) in &self.theory.values {
            let element = draft.individuals[individual.index()];
            let value = self.solver.datatypes().value(literal);
            add(&mut facts, property, element, &value);
            asserted.entry(element).or_default().push(DataConstraint::Value(property, literal));
            taken.entry(self.group[property.index()]).and_modify(|all| _ = all.insert(value));
        }
        let (links, mut codes) = (Links::new(draft, &self.compound), FxHashSet::default());
        let mut tries = TRIES_PER_ELEMENT * draft.atoms.len() + SPARE_TRIES;
        let mut types: FxHashMap<&[Atom], (Vec<DataConstraint>, Option<Template>)> =
            FxHashMap::default();
        for (atoms, element) in draft.atoms.iter().zip(0..) {
            if element % 1024 == 1023 {
                budget.progress("Picking data values", element as usize, draft.atoms.len());
                budget.spend(1024)?;
            }
            let (constraints, shared) = types.entry(atoms).or_insert_with(|| {
                let all = self.theory.data_restrictions.iter();
                (all.filter(|r| has(atoms, r.trigger)).map(|r| r.constraint).collect(), None)
            });
            if constraints.iter().all(|own| matches!(own, DataConstraint::AtMost(..))) {
                continue;
            }
            let mut own;
            let template = match (asserted.get(&element), shared) {
                (Some(given), _) => {
                    own = self.template(&[&constraints[..], given].concat(), budget)?;
                    &mut own
                }
                (None, Some(shared)) => shared,
                (None, empty) => empty.insert(self.template(constraints, budget)?),
            };
            let first = facts.len();
            for attempt in 0..KEY_TRIES {
                facts.truncate(first);
                template.fixed.iter().for_each(|(p, value)| add(&mut facts, *p, element, value));
                let spread = if attempt < RANDOM_VALUES { 0 } else { codes.len() };
                self.fill(template, &mut taken, spread, &mut random, |property, value| {
                    add(&mut facts, property, element, value);
                });
                let column = |property: &DataProperty| {
                    let own = facts[first..].iter().filter(|fact| fact.0 == *property);
                    own.map(|fact| FxBuildHasher.hash_one(&fact.2)).collect()
                };
                let own = self.compound.iter().filter(|key| key.binds(atoms)).flat_map(|key| {
                    let partners = links.partners(draft, key, element);
                    key.codes(partners.chain(key.properties.iter().map(column)))
                });
                let own: Vec<u64> = own.collect();
                if tries == 0 || !own.iter().any(|code| codes.contains(code)) {
                    codes.extend(own);
                    break;
                }
                tries -= 1;
            }
        }
        Ok(facts)
    }

    /// Draws a value for each slot. `taken` has, by group, the values that keys have used.
    fn fill(
        &self,
        template: &mut Template,
        taken: &mut FxHashMap<usize, FxHashSet<Value>>,
        spread: usize,
        random: &mut Rng,
        mut add: impl FnMut(DataProperty, &Value),
    ) {
        let fixed = template.fixed.iter().map(|(p, v)| (self.group[p.index()], v.clone()));
        let slots = template.slots.iter().map(|slot| (slot.group, slot.value.clone()));
        let mut held: FxHashSet<(usize, Value)> = fixed.chain(slots).collect();
        for slot in &mut template.slots {
            let (group, taken) = (slot.group, taken.get_mut(&slot.group));
            held.remove(&(group, slot.value.clone()));
            let is_unheld = |value: &Value| !held.contains(&(group, value.clone()));
            let unused = taken.as_ref().and_then(|taken| {
                let is_free = |value: &Value| is_unheld(value) && !taken.contains(value);
                slot.draw(is_free, (Some(taken.len()), 0), random)
            });
            let value = unused.or_else(|| slot.draw(is_unheld, (None, spread), random));
            let value = value.unwrap_or_else(|| slot.value.clone());
            slot.properties.iter().for_each(|&property| add(property, &value));
            taken.into_iter().for_each(|taken| _ = taken.insert(value.clone()));
            held.insert((group, value));
        }
    }

    fn template(&self, all: &[DataConstraint], budget: &Budget) -> Result<Template, Undecided> {
        let given = all.iter().filter_map(|constraint| match *constraint {
            DataConstraint::Value(p, literal) => Some((p, self.solver.datatypes().value(literal))),
            _ => None,
        });
        let mut fixed: Vec<_> = given.collect();
        let mut free: BTreeMap<(usize, Value), Vec<DataProperty>> = BTreeMap::new();
        for (property, value) in Supply::new(&self.solver, []).witnesses(all, budget)? {
            let group = self.group[property.index()];
            if fixed.iter().any(|(p, given)| *given == value && self.group[p.index()] == group) {
                fixed.push((property, value));
            } else {
                free.entry((group, value)).or_default().push(property);
            }
        }
        let slots =
            free.into_iter().map(|((_, value), properties)| self.slot(all, properties, value));
        Ok(Template { fixed, slots: slots.collect::<Result<_, _>>()? })
    }

    /// Another value does as well if it is in each at-least range that this one is in, and in no
    /// at-most range that this one is not in.
    fn slot(
        &self,
        all: &[DataConstraint],
        properties: Vec<DataProperty>,
        value: Value,
    ) -> Result<Slot, Undecided> {
        let (mut sets, mut landmarks) = (Vec::new(), Vec::new());
        for &constraint in all {
            let (DataConstraint::AtLeast(_, counted, range)
            | DataConstraint::AtMost(_, counted, range)) = constraint
            else {
                continue;
            };
            if properties.iter().any(|&property| self.above(property).contains(&counted)) {
                let range = &self.theory.ranges[range.0 as usize];
                let set = self.solver.datatypes().set(range);
                match (matches!(constraint, DataConstraint::AtLeast(..)), set.contains(&value)?) {
                    (true, true) => sets.push(set),
                    (false, false) => sets.push(!set),
                    _ => {}
                }
                landmarks.extend(self.literals(range));
            }
        }
        let (names, allowed) = (&self.theory.vocabulary, ValueSet::intersection(sets));
        let landmarks: Vec<_> =
            landmarks.iter().map(|&l| names.literals.parts(l).lexical).collect();
        let lowest = properties.iter().max_by_key(|&&property| self.above(property).len());
        let lowest = *lowest.expect("a witness has a property");
        let name = local_name(names.data_properties.name(lowest));
        let source = Source::choose(name, &landmarks, &value, &allowed);
        let group = self.group[lowest.index()];
        Ok(Slot { group, properties, value, allowed, source, listed: Vec::new(), used: 0 })
    }

    /// The literals in a range and in the definitions that it uses.
    fn literals(&self, range: &impl Entities) -> Vec<Literal> {
        let (mut entities, mut seen, mut all) = (Vec::new(), FxHashSet::default(), Vec::new());
        range.visit(&mut |entity| entities.push(entity));
        while let Some(entity) = entities.pop() {
            match entity {
                _ if !seen.insert(entity) => {}
                Entity::Literal(literal) => all.push(literal),
                _ => (self.theory.datatype_definitions.iter())
                    .filter(|definition| Entity::Datatype(definition.0) == entity)
                    .for_each(|definition| definition.1.visit(&mut |used| entities.push(used))),
            }
        }
        all
    }
}
