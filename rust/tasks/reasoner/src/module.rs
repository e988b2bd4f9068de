//! Locality modules.
//!
//! A model of a module becomes a model of the whole ontology over the same domain, so the module has
//! the ontology's consequences in its signature under both semantics.

use crate::locality::{Signature, connects, is_assertion, is_global, triggers};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Axiom, Class, Entities, Entity, Id, Ontology, Vocabulary};
use finowl_model::theory::Lists;
use std::sync::Arc;

/// Numbers the classes, properties and individuals of a vocabulary in one row.
#[derive(Clone, Copy)]
struct Symbols([usize; 4]);

impl Symbols {
    fn new(vocabulary: &Vocabulary) -> Self {
        let classes = vocabulary.classes.len();
        let roles = classes + vocabulary.object_properties.len();
        let properties = roles + vocabulary.data_properties.len();
        Self([classes, roles, properties, properties + vocabulary.individuals.len()])
    }

    fn len(self) -> usize {
        self.0[3]
    }

    /// None for what locality ignores, and for an entity that the vocabulary lacks.
    fn number(self, entity: Entity) -> Option<usize> {
        let (number, kind) = match entity {
            Entity::Class(Class::THING | Class::NOTHING) => return None,
            Entity::Class(id) => (id.index(), 0),
            Entity::ObjectProperty(id) => (self.0[0] + id.index(), 1),
            Entity::DataProperty(id) => (self.0[1] + id.index(), 2),
            Entity::Individual(id) => (self.0[2] + id.index(), 3),
            Entity::Datatype(_) | Entity::Literal(_) => return None,
        };
        (number < self.0[kind]).then_some(number)
    }
}

/// A set of symbols that remembers the order in which they came.
struct Worklist {
    symbols: Symbols,
    seen: Vec<bool>,
    order: Vec<usize>,
    done: usize,
}

impl Worklist {
    fn new(symbols: Symbols) -> Self {
        Self { symbols, seen: vec![false; symbols.len()], order: Vec::new(), done: 0 }
    }

    fn add(&mut self, entity: Entity) {
        if let Some(n) = self.symbols.number(entity).filter(|&n| !self.seen[n]) {
            self.seen[n] = true;
            self.order.push(n);
        }
    }

    fn contains(&self, entity: Entity) -> bool {
        self.symbols.number(entity).is_some_and(|n| self.seen[n])
    }

    fn next(&mut self) -> Option<usize> {
        let next = self.order.get(self.done).copied();
        self.done += usize::from(next.is_some());
        next
    }
}

/// An index of an ontology, from which modules are drawn in time close to their size.
pub struct Modules {
    ontology: Arc<Ontology>,
    symbols: Symbols,
    /// By symbol, its axioms. An assertion that every module holds is under its individuals only.
    mentions: Lists<u32>,
    /// The axioms of every module, the assertions among them last.
    global: Vec<u32>,
}

impl Modules {
    pub fn new(ontology: Arc<Ontology>, budget: &Budget) -> Result<Self, Undecided> {
        Self::without(ontology, |_| false, budget)
    }

    /// The index of the ontology less some axioms.
    pub(crate) fn without(
        ontology: Arc<Ontology>,
        is_left_out: impl Fn(&Axiom) -> bool,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let symbols = Symbols::new(&ontology.vocabulary);
        let (mut pairs, mut global, mut facts) = (Vec::new(), Vec::new(), Vec::new());
        for (index, axiom) in (0u32..).zip(&ontology.axioms) {
            if index % 4096 == 0 {
                budget.check()?;
            }
            if is_left_out(axiom) {
                continue;
            }
            let is_global = is_global(axiom);
            let is_fact = is_global && is_assertion(axiom);
            if is_global {
                if is_fact { &mut facts } else { &mut global }.push(index);
            }
            axiom.visit(&mut |entity| {
                if !is_fact || matches!(entity, Entity::Individual(_)) {
                    pairs.extend(symbols.number(entity).map(|n| (n as u32, index)));
                }
            });
        }
        global.append(&mut facts);
        let mentions = Lists::new(symbols.len(), pairs.iter().map(|&(n, a)| (n as usize, a)));
        Ok(Self { ontology, symbols, mentions, global })
    }

    /// The module for a signature, as axiom indices with the nearest to the signature first.
    /// It stops at `most` of them.
    pub fn extract(
        &self,
        signature: impl IntoIterator<Item = Entity>,
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<usize>, Undecided> {
        let mut work = Worklist::new(self.symbols);
        signature.into_iter().for_each(|entity| work.add(entity));
        let (mut module, mut taken) = (Vec::new(), vec![false; self.ontology.axioms.len()]);
        let mut global = self.global.chunks(1);
        for round in 0.. {
            if round % 1024 == 0 {
                budget.check()?;
            }
            let near = work.next().map(|symbol| self.mentions.get(symbol));
            let Some(axioms) = near.or_else(|| global.next()) else { break };
            for index in axioms.iter().map(|&index| index as usize) {
                let axiom = &self.ontology.axioms[index];
                if !taken[index] && !Signature(|entity| work.contains(entity)).is_local(axiom) {
                    taken[index] = true;
                    module.push(index);
                    if module.len() == most {
                        return Ok(module);
                    }
                    axiom.visit(&mut |entity| work.add(entity));
                }
            }
        }
        Ok(module)
    }

    /// The module for some classes and the names in some axioms, over the whole vocabulary.
    pub(crate) fn around(
        &self,
        axioms: &[Axiom],
        classes: &[Class],
        budget: &Budget,
    ) -> Result<Ontology, Undecided> {
        let mut signature: Vec<Entity> = classes.iter().map(|&c| Entity::Class(c)).collect();
        axioms.iter().for_each(|axiom| axiom.visit(&mut |entity| signature.push(entity)));
        let mut module = self.extract(signature, usize::MAX, budget)?;
        module.sort_unstable();
        let axioms = module.into_iter().map(|index| self.ontology.axioms[index].clone()).collect();
        Ok(Ontology { vocabulary: self.ontology.vocabulary.clone(), axioms, ..Ontology::default() })
    }

    /// The classes whose modules may hold one of these axioms, be it in the ontology or just
    /// removed from it. None if every module may.
    pub fn affected<'a>(
        &self,
        changed: impl Iterator<Item = &'a Axiom>,
        budget: &Budget,
    ) -> Result<Option<Vec<Class>>, Undecided> {
        let mut work = Worklist::new(self.symbols);
        let spread = |axiom: &Axiom, work: &mut Worklist| {
            let is_local = !is_global(axiom);
            // What is mentioned least is likely to be reached by the fewest classes.
            let mentions = |n: usize| if work.seen[n] { 0 } else { self.mentions.get(n).len() };
            let cost = |entity| self.symbols.number(entity).map_or(0, mentions);
            let mut triggers = if is_local { triggers(axiom, cost) } else { Vec::new() };
            triggers.drain(..).for_each(|entity| work.add(entity));
            is_local
        };
        if !changed.into_iter().all(|axiom| spread(axiom, &mut work)) {
            return Ok(None);
        }
        let mut taken = vec![false; self.ontology.axioms.len()];
        while let Some(symbol) = work.next() {
            budget.check()?;
            for index in self.mentions.get(symbol).iter().map(|&index| index as usize) {
                let axiom = &self.ontology.axioms[index];
                // An axiom that a module takes in only after the symbol does not bring it in.
                let others = Signature(|entity| self.symbols.number(entity) != Some(symbol));
                if !taken[index]
                    && !others.is_local(axiom)
                    && !std::mem::replace(&mut taken[index], true)
                    && !spread(axiom, &mut work)
                {
                    return Ok(None);
                }
            }
        }
        let classes = work.order.into_iter().filter(|&n| n < self.symbols.0[0]);
        Ok(Some(classes.map(Class::from_index).collect()))
    }
}

/// Copies of some axioms, over a vocabulary that holds nothing else. Work on it costs what the
/// axioms cost, however large the ontology that they come from.
pub fn project<'a>(
    from: &Vocabulary,
    axioms: impl Iterator<Item = &'a Axiom>,
    unique_names: bool,
) -> Ontology {
    let mut part = Ontology::default();
    let mut renamed = rustc_hash::FxHashMap::default();
    for axiom in axioms {
        let mut axiom = axiom.clone();
        axiom.rename(&mut |old| {
            *renamed.entry(old).or_insert_with(|| part.vocabulary.adopt(old, from))
        });
        part.axioms.push(axiom);
    }
    // Where nominals can bound the domain, even a name that no axiom mentions takes up an element.
    if unique_names && part.axioms.iter().any(connects) {
        for individual in crate::individuals::named(from) {
            part.vocabulary.adopt(Entity::Individual(individual), from);
        }
    }
    part
}
