//! The variables of an interpretation over a domain of bounded size.
//!
//! A fact has a variable only once some clause needs it, and is false until then. So an at-most
//! restriction watches its element, and counts each link that is made later. Elements past the
//! pinned ones may be absent, which lets one encoding cover all smaller sizes too.

use crate::candidates::Candidates;
use crate::classes::{Concept, Concepts};
use crate::layout::{Layout, Place};
use crate::sat::{Lit, Sat, Stop};
use finowl_check::{Element, Interpretation};
use finowl_datatypes::Value;
use finowl_model::collections::Numbering;
use finowl_model::ontology::{Class, DataProperty, Id, Individual, ObjectProperty, Path, Role};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Leads from an element to an element, or to a value by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Link {
    Role(Role),
    Data(DataProperty),
}

/// `guard` implies at most `most` links to the filler.
pub(crate) struct Counter {
    pub(crate) guard: Lit,
    pub(crate) most: usize,
    pub(crate) filler: Concept,
    /// Entry `n` is true if more than `n` links so far count.
    pub(crate) row: Vec<Lit>,
}

#[derive(Default)]
pub(crate) struct Links {
    pub(crate) targets: Vec<(u32, Lit)>,
    pub(crate) counters: Vec<usize>,
}

pub(crate) struct Encoder<'a> {
    pub(crate) sat: Sat,
    pub(crate) candidates: &'a Candidates,
    pub(crate) layout: &'a Layout,
    pub(crate) size: u32,
    pub(crate) present: Vec<Lit>,
    /// For each floating individual and each element that it may lie on, whether it does.
    floats: Vec<Vec<Lit>>,
    /// For each element, the individuals pinned to it.
    pub(crate) names: Vec<Vec<Individual>>,
    /// For each element, whether it has a name, once that is asked.
    pub(crate) named: Vec<Option<Lit>>,
    pub(crate) members: FxHashMap<(Class, Element), Lit>,
    pub(crate) facts: FxHashMap<(Link, Element, u32), Lit>,
    pub(crate) links: FxHashMap<(Link, Element), Links>,
    pub(crate) values: Numbering<Value>,
    /// For each element, the values that it may have under some property.
    pub(crate) owned: Vec<Vec<u32>>,

    pub(crate) counters: Vec<Counter>,
    /// Each counter with a link that it has yet to count.
    pub(crate) uncounted: Vec<(usize, u32, Lit)>,
    pub(crate) concepts: Concepts,
    pub(crate) matrices: FxHashMap<Path, Rc<[Lit]>>,
}

impl<'a> Encoder<'a> {
    pub(crate) fn new(
        mut sat: Sat,
        candidates: &'a Candidates,
        layout: &'a Layout,
        size: u32,
    ) -> Result<Self, Stop> {
        let mut present = vec![sat.truth; layout.pinned.max(1) as usize];
        while present.len() < size as usize {
            let next = sat.fresh();
            sat.add([!next, present[present.len() - 1]]);
            present.push(next);
        }
        let mut floats = Vec::new();
        for number in 0..layout.floating {
            sat.spend(0)?;
            let places = sat.choice(size.min(layout.pinned + number + 1) as usize);
            places.iter().zip(&present).for_each(|(&here, &present)| sat.add([!here, present]));
            floats.push(places);
        }
        let mut names = vec![Vec::new(); size as usize];
        for (index, place) in layout.places.iter().enumerate() {
            if let Place::Pinned(element) = place {
                names[*element as usize].push(Individual::from_index(index));
            }
        }
        Ok(Self {
            sat,
            candidates,
            layout,
            size,
            present,
            floats,
            names,
            named: vec![None; size as usize],
            members: FxHashMap::default(),
            facts: FxHashMap::default(),
            links: FxHashMap::default(),
            values: Numbering::default(),
            owned: vec![Vec::new(); size as usize],

            counters: Vec::new(),
            uncounted: Vec::new(),
            concepts: Concepts::default(),
            matrices: FxHashMap::default(),
        })
    }

    /// The elements that the individual may lie on, each with whether it does.
    pub(crate) fn places(&self, individual: Individual) -> Vec<(Element, Lit)> {
        match self.layout.places[individual.index()] {
            Place::Pinned(element) => vec![(element, self.sat.truth)],
            Place::Floating(number) => {
                (0..).zip(self.floats[number as usize].iter().copied()).collect()
            }
        }
    }

    pub(crate) fn lies_on(&self, individual: Individual, element: Element) -> Lit {
        match self.layout.places[individual.index()] {
            Place::Pinned(place) => self.sat.constant(place == element),
            Place::Floating(number) => self.floats[number as usize]
                .get(element as usize)
                .copied()
                .unwrap_or(!self.sat.truth),
        }
    }

    pub(crate) fn member(&mut self, class: Class, element: Element) -> Lit {
        *self.members.entry((class, element)).or_insert_with(|| self.sat.fresh())
    }

    pub(crate) fn number(&mut self, value: Value) -> u32 {
        self.values.insert_full(value).0 as u32
    }

    pub(crate) fn link(&mut self, link: Link, from: Element, to: u32) -> Lit {
        let ends = match link {
            Link::Role(role) if role.is_inverse() => {
                return self.link(Link::Role(role.inverse()), to, from);
            }
            Link::Role(role) if role.property() == ObjectProperty::TOP => {
                return self.present[from.max(to) as usize];
            }
            Link::Role(role) if role.property() == ObjectProperty::BOTTOM => {
                return !self.sat.truth;
            }
            Link::Data(DataProperty::TOP) => return self.sat.truth,
            Link::Data(DataProperty::BOTTOM) => return !self.sat.truth,
            Link::Role(role) => {
                [Some((link, from, to)), Some((Link::Role(role.inverse()), to, from))]
            }
            Link::Data(_) => [Some((link, from, to)), None],
        };
        if let Some(&lit) = self.facts.get(&(link, from, to)) {
            return lit;
        }
        let lit = self.sat.fresh();
        self.facts.insert((link, from, to), lit);
        for (link, from, to) in ends.into_iter().flatten() {
            if from >= self.layout.pinned {
                self.sat.add([!lit, self.present[from as usize]]);
            }
            let links = self.links.entry((link, from)).or_default();
            links.targets.push((to, lit));
            self.uncounted.extend(links.counters.iter().map(|&counter| (counter, to, lit)));
        }
        lit
    }

    /// Sorts interchangeable elements by the classes that they are in, as far as those are known.
    pub(crate) fn break_symmetry(&mut self, first: Element) {
        let mut classes: Vec<_> =
            self.members.keys().filter(|key| key.1 == first).map(|key| key.0).collect();
        classes.sort_unstable();
        classes.truncate(8);
        for later in first + 1..self.size {
            let mut level = self.present[later as usize];
            for &class in &classes {
                let (before, after) = (self.member(class, later - 1), self.member(class, later));
                self.sat.add([!level, before, !after]);
                let same = self.sat.or([!before, after]);
                level = self.sat.and([level, same]);
            }
        }
    }

    pub(crate) fn interpretation(&self) -> Interpretation {
        let size = self.present.iter().filter(|&&lit| self.sat.holds(lit)).count() as u32;
        let place = |index| {
            let places = self.places(Individual::from_index(index));
            places.into_iter().find(|place| self.sat.holds(place.1)).expect("a choice is made").0
        };
        let members =
            self.members.iter().filter(|(key, lit)| key.1 < size && self.sat.holds(**lit));
        let (mut edges, mut values) = (Vec::new(), Vec::new());
        for (&(link, from, to), _) in self.facts.iter().filter(|(_, lit)| self.sat.holds(**lit)) {
            match link {
                Link::Role(role) => edges.push((role.property(), from, to)),
                Link::Data(property) => {
                    values.push((property, from, self.values[to as usize].clone()))
                }
            }
        }
        Interpretation {
            size,
            individuals: (0..self.layout.places.len()).map(place).collect(),
            members: members.map(|(&key, _)| key).collect(),
            edges: edges.into_iter().collect(),
            values: values.into_iter().collect(),
        }
    }
}
