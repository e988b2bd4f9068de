//! Class expressions as literals.
//!
//! The literal of a concept at an element implies that the element is in it. The converse is the
//! business of the complement's literal, which is made only if it is needed.

use crate::encoder::{Counter, Encoder, Link};
use crate::sat::{Lit, Stop};
use finowl_check::Element;
use finowl_datatypes::{Partition, ValueSet};
use finowl_model::collections::{Numbering, sorted};
use finowl_model::limits::finder::{DENSE, MAX_NOMINALS, WINDOW};
use finowl_model::ontology::{
    Class, ClassExpression as C, DataProperty, DataRange, Id, Individual, ObjectProperty, Role,
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A node or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Concept {
    node: u32,
    positive: bool,
}

impl std::ops::Not for Concept {
    type Output = Self;

    fn not(self) -> Self {
        Self { positive: !self.positive, ..self }
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
enum Node {
    Class(Class),
    OneOf(Vec<Individual>),
    HasSelf(Role),
    And(Vec<Concept>),
    AtLeast(u64, Link, Concept),
    /// Holds of values, not of elements.
    Range(DataRange),
}

#[derive(Default)]
pub(crate) struct Concepts {
    nodes: Numbering<Rc<Node>>,

    lits: FxHashMap<(Concept, u32), Lit>,
    sets: FxHashMap<u32, ValueSet>,
    witnesses: FxHashMap<(u32, usize), Rc<[u32]>>,
}

impl Concepts {
    fn add(&mut self, node: Node) -> Concept {
        Concept { node: self.nodes.insert_full(Rc::new(node)).0 as u32, positive: true }
    }

    fn between(&mut self, least: u32, most: Option<u32>, link: Link, filler: Concept) -> Concept {
        let enough = (least > 0).then(|| self.add(Node::AtLeast(least.into(), link, filler)));
        let few = most.map(|most| !self.add(Node::AtLeast(u64::from(most) + 1, link, filler)));
        enough
            .xor(few)
            .unwrap_or_else(|| self.add(Node::And(enough.into_iter().chain(few).collect())))
    }

    fn objects(&mut self, least: u32, most: Option<u32>, role: Role, filler: &C) -> Concept {
        let filler = self.of(filler);
        self.between(least, most, Link::Role(role), filler)
    }

    fn values(
        &mut self,
        least: u32,
        most: Option<u32>,
        of: DataProperty,
        range: DataRange,
    ) -> Concept {
        let filler = self.add(Node::Range(range));
        self.between(least, most, Link::Data(of), filler)
    }

    pub(crate) fn of(&mut self, class: &C) -> Concept {
        match class {
            C::Class(Class::THING) => self.add(Node::And(Vec::new())),
            C::Class(Class::NOTHING) => !self.add(Node::And(Vec::new())),
            C::Class(class) => self.add(Node::Class(*class)),
            C::IntersectionOf(parts) => {
                let parts = parts.iter().map(|part| self.of(part)).collect();
                self.add(Node::And(parts))
            }
            C::UnionOf(parts) => {
                let parts = parts.iter().map(|part| !self.of(part)).collect();
                !self.add(Node::And(parts))
            }
            C::ComplementOf(part) => !self.of(part),
            C::OneOf(names) => self.add(Node::OneOf(names.clone())),
            C::HasSelf(role) => self.add(Node::HasSelf(*role)),
            C::HasValue(role, name) => self.objects(1, None, *role, &C::OneOf(vec![*name])),
            C::SomeValuesFrom(role, filler) => self.objects(1, None, *role, filler),
            C::AllValuesFrom(role, filler) => {
                let outside = !self.of(filler);
                self.between(0, Some(0), Link::Role(*role), outside)
            }
            C::MinCardinality(n, role, filler) => self.objects(*n, None, *role, filler),
            C::MaxCardinality(n, role, filler) => self.objects(0, Some(*n), *role, filler),
            C::ExactCardinality(n, role, filler) => self.objects(*n, Some(*n), *role, filler),
            C::DataHasValue(p, literal) => {
                self.values(1, None, *p, DataRange::OneOf(vec![*literal]))
            }
            C::DataSomeValuesFrom(p, range) => self.values(1, None, *p, (**range).clone()),
            C::DataAllValuesFrom(p, range) => {
                self.values(0, Some(0), *p, DataRange::ComplementOf(range.clone()))
            }
            C::DataMinCardinality(n, p, range) => self.values(*n, None, *p, (**range).clone()),
            C::DataMaxCardinality(n, p, range) => self.values(0, Some(*n), *p, (**range).clone()),
            C::DataExactCardinality(n, p, range) => {
                self.values(*n, Some(*n), *p, (**range).clone())
            }
        }
    }
}

impl Encoder<'_> {
    /// `at` is an element, or for a range the number of a value.
    pub(crate) fn within(&mut self, concept: Concept, mut at: u32) -> Result<Lit, Stop> {
        let node = Rc::clone(&self.concepts.nodes[concept.node as usize]);
        let signed = |lit: Lit| if concept.positive { lit } else { !lit };
        match *node {
            Node::Class(class) => return Ok(signed(self.member(class, at))),
            Node::AtLeast(_, Link::Role(role), _) if role.property() == ObjectProperty::TOP => {
                at = 0
            }
            Node::AtLeast(_, Link::Data(DataProperty::TOP), _) => at = 0,
            _ => {}
        }
        if let Some(&lit) = self.concepts.lits.get(&(concept, at)) {
            return Ok(lit);
        }
        self.sat.spend(1)?;
        let lit = match &*node {
            Node::Class(_) => unreachable!("it has a variable"),
            Node::OneOf(names) => {
                let places: Vec<_> = names.iter().map(|&name| self.lies_on(name, at)).collect();
                signed(self.sat.or(places))
            }
            Node::HasSelf(role) => signed(self.link(Link::Role(*role), at, at)),
            Node::And(parts) => {
                let part = |&part: &Concept| if concept.positive { part } else { !part };
                let lits = parts.iter().map(part).map(|part| self.within(part, at).map(signed));
                let lits: Vec<_> = lits.collect::<Result<_, _>>()?;
                signed(self.sat.and(lits))
            }
            Node::Range(_) => {
                let inside = self.set(concept).contains(&self.values[at as usize]);
                self.sat.constant(inside == Ok(concept.positive))
            }
            &Node::AtLeast(count, Link::Data(DataProperty::TOP), range) => {
                let partition = Partition::new(&[self.set(range)])?;
                let enough = partition.regions().iter().any(|r| r.inside[0] && r.size >= count);
                signed(self.sat.constant(enough))
            }
            &Node::AtLeast(count, link, filler) if concept.positive => {
                self.at_least(count as usize, link, filler, at)?
            }
            &Node::AtLeast(count, link, filler) => {
                self.at_most(count as usize - 1, link, filler, at)
            }
        };
        self.concepts.lits.insert((concept, at), lit);
        Ok(lit)
    }

    fn set(&mut self, range: Concept) -> ValueSet {
        let Node::Range(written) = &*self.concepts.nodes[range.node as usize] else {
            unreachable!("the filler of a data restriction")
        };
        self.concepts
            .sets
            .entry(range.node)
            .or_insert_with(|| self.candidates.datatypes.set(written))
            .clone()
    }

    fn at_least(
        &mut self,
        count: usize,
        link: Link,
        filler: Concept,
        from: Element,
    ) -> Result<Lit, Stop> {
        let mut witnesses = Vec::new();
        let targets = self.targets(count, link, filler, from)?;
        if targets.len() < count {
            return Ok(!self.sat.truth);
        }
        for to in targets {
            let fits = self.within(filler, to)?;
            if !self.sat.is_false(fits) {
                let linked = self.link(link, from, to);
                witnesses.push(self.sat.and([linked, fits]));
            }
        }
        let guard = self.sat.fresh();
        self.sat.at_least(guard, count, &witnesses)?;
        Ok(guard)
    }

    /// Where the element may find members of the filler. Only in a small domain is that everywhere.
    fn targets(
        &mut self,
        count: usize,
        link: Link,
        filler: Concept,
        from: Element,
    ) -> Result<Vec<u32>, Stop> {
        let node = Rc::clone(&self.concepts.nodes[filler.node as usize]);
        let known = self.links.get(&(link, from)).into_iter().flat_map(|links| &links.targets);
        let mut targets: Vec<_> = known.map(|target| target.0).collect();
        let places = |name: &Individual| self.places(*name).into_iter().map(|place| place.0);
        match (&*node, link) {
            (Node::Range(range), _) => {
                let key = (filler.node, count);
                if !self.concepts.witnesses.contains_key(&key) {
                    self.sat.spend((count as u64).saturating_mul(count as u64))?;
                    let values = self.candidates.values(range, count as u32, self.size)?;
                    self.sat.spend(values.len() as u64)?;
                    let numbers = values.into_iter().map(|value| self.number(value)).collect();
                    self.concepts.witnesses.insert(key, numbers);
                }
                targets.extend(self.concepts.witnesses[&key].iter());
                targets.extend(&self.owned[from as usize]);
                // A rule may bring any value here.
                let shared = if self.candidates.compared { DENSE } else { 0 };
                targets.extend(0..shared.min(self.values.len() as u32));
            }
            (Node::OneOf(names), _) if filler.positive => {
                targets = names.iter().flat_map(places).collect()
            }
            (_, Link::Role(role))
                if self.size > DENSE && role.property() != ObjectProperty::TOP =>
            {
                let linked = self.names[from as usize]
                    .iter()
                    .flat_map(|name| &self.candidates.linked[name.index()]);
                targets.extend(
                    linked
                        .chain(self.candidates.nominals.iter().take(MAX_NOMINALS))
                        .flat_map(places),
                );
                let (first, unnamed) = (self.layout.pinned, self.size - self.layout.pinned);
                let own = (0..unnamed.min(WINDOW.saturating_add(count as u32)))
                    .map(|n| (from + n) % unnamed);
                let shared = if unnamed > 8 * WINDOW { WINDOW } else { unnamed };
                targets.extend((0..shared).chain(own).map(|n| first + n).chain([from]));
            }
            _ => targets = (0..self.size).collect(),
        }
        self.sat.spend(targets.len() as u64 / 8)?;
        Ok(sorted(targets))
    }

    fn at_most(&mut self, most: usize, link: Link, filler: Concept, from: Element) -> Lit {
        let (guard, counter) = (!self.sat.fresh(), self.counters.len());
        self.counters.push(Counter { guard, most, filler, row: Vec::new() });
        if matches!(link, Link::Role(role) if role.property() == ObjectProperty::TOP) {
            self.uncounted.extend((0..).zip(&self.present).map(|(to, &lit)| (counter, to, lit)));
        } else {
            let links = self.links.entry((link, from)).or_default();
            links.counters.push(counter);
            self.uncounted.extend(links.targets.iter().map(|&(to, lit)| (counter, to, lit)));
        }
        guard
    }

    /// Brings every counter up to date. It must come before each solving.
    pub(crate) fn count_links(&mut self) -> Result<(), Stop> {
        while let Some((counter, to, linked)) = self.uncounted.pop() {
            self.sat.spend(0)?;
            let outside = self.within(!self.counters[counter].filler, to)?;
            if self.sat.is_false(!outside) {
                continue;
            }
            let (sat, Counter { guard, most, row, .. }) =
                (&mut self.sat, &mut self.counters[counter]);
            let reached = |n: usize, row: &[Lit], truth: Lit| match n.checked_sub(1) {
                None => truth,
                Some(n) => row.get(n).copied().unwrap_or(!truth),
            };
            sat.add([!*guard, !linked, outside, !reached(*most, row, sat.truth)]);
            row.extend((row.len() < *most).then_some(!sat.truth));
            for n in (0..row.len()).rev() {
                let next = sat.fresh();
                sat.add([!row[n], next]);
                sat.add([!linked, outside, !reached(n, row, sat.truth), next]);
                row[n] = next;
            }
        }
        Ok(())
    }
}
