//! Unravels the tableau's star types into the canonical model, made finite.
//!
//! Each neighbour that an at-least restriction asks for is a new element. An old one serves only
//! where the tree would go on for ever or grow too large to read, and then one with the same classes.
//! The choice is greedy and may fail, so the result is only a draft for the checker.

use super::draft::{Draft, Edge, pair};
use finowl_check::Element;
use finowl_check::certificate::Checker;
use finowl_counting::{Model, Neighbour, Node};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::models::{MOST_CANDIDATES, MOST_REPEATS, ROOM};
use finowl_model::ontology::{Individual, Role};
use finowl_model::theory::{Atom, Cardinality, Lit, Meaning, Theory, has};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The cardinality restrictions of a theory by trigger, and the test for an edge.
pub(super) struct Restrictions {
    at_least: FxHashMap<Atom, Vec<Cardinality>>,
    at_most: FxHashMap<Atom, Vec<Cardinality>>,
    /// The atoms that trigger a restriction, or that mean more than the clauses say.
    active: FxHashSet<Atom>,
    checker: Checker,
}

impl Restrictions {
    pub fn new(theory: &Arc<Theory>) -> Self {
        let by_trigger = |all: &[Cardinality]| {
            let mut map: FxHashMap<_, Vec<_>> = FxHashMap::default();
            all.iter().for_each(|own| map.entry(own.trigger).or_default().push(*own));
            map
        };
        let (at_least, at_most) = (by_trigger(&theory.at_least), by_trigger(&theory.at_most));
        let meant = (0..).map(Atom).zip(&theory.atoms).filter(|atom| *atom.1 != Meaning::Fresh);
        let active = (at_least.keys().chain(at_most.keys()).copied())
            .chain(theory.universals.iter().map(|universal| universal.trigger))
            .chain(theory.data_restrictions.iter().map(|own| own.trigger.atom()))
            .chain(meant.map(|atom| atom.0))
            .collect();
        Self { at_least, at_most, active, checker: Checker::new(theory.clone()) }
    }
}

/// Those restrictions of the `near` element that count an edge with these roles.
fn on<'a>(
    restrictions: &'a FxHashMap<Atom, Vec<Cardinality>>,
    near: &'a [Atom],
    roles: &'a [Role],
) -> impl Iterator<Item = &'a Cardinality> {
    let own = near.iter().chain([&Atom::THING]).filter_map(|atom| restrictions.get(atom));
    own.flatten().filter(|own| roles.contains(&own.role))
}

fn reversed(roles: &[Role]) -> Arc<[Role]> {
    let mut back: Vec<Role> = roles.iter().map(|role| role.inverse()).collect();
    back.sort_unstable();
    back.into()
}

/// Where an element stands in the forest.
struct Place {
    node: Node,
    parent: Option<Element>,
    root: Element,
    /// Its edges, from its own end.
    spokes: Vec<(Arc<[Role]>, Element)>,
    /// For a root, how often its tree has repeated a star type.
    repeats: u32,
}

struct Unravelling<'a> {
    model: Model<'a>,
    restrictions: &'a Restrictions,
    /// The atoms below this number are the ontology's classes.
    classes: u32,
    focus: Option<Element>,
    /// The new elements left, for the other individuals and for the focus.
    room: [usize; 2],
    most: usize,
    /// Whether an element of a star type could have a passive atom too.
    passive: FxHashMap<(Node, Atom), bool>,
    draft: Draft,
    places: Vec<Place>,
    labels: FxHashMap<Node, Arc<[Atom]>>,
    roots: FxHashMap<Node, Element>,
    joined: FxHashSet<(Element, Element)>,
    /// The unnamed elements, by whether they hang from the focus and by their classes.
    alike: FxHashMap<(bool, &'a [Atom]), Vec<Element>>,
}

/// None if a cycle does not close. Likewise if it takes more than `most` unnamed elements.
pub(super) fn unravel(
    model: Model<'_>,
    restrictions: &Restrictions,
    classes: usize,
    focus: Option<Individual>,
    most: u32,
    budget: &Budget,
) -> Result<Option<Draft>, Undecided> {
    let (draft, places, labels, roots, joined, alike) = Default::default();
    let mut forest = Unravelling {
        model,
        restrictions,
        classes: classes as u32,
        focus: None,
        room: ROOM,
        most: most as usize + restrictions.checker.theory().vocabulary.individuals.len(),
        passive: FxHashMap::default(),
        draft,
        places,
        labels,
        roots,
        joined,
        alike,
    };
    for individual in restrictions.checker.theory().vocabulary.individuals.ids() {
        let element = forest.root(Node::Individual(model.representative(individual)));
        forest.draft.individuals.push(element);
    }
    forest.focus = focus.map(|focus| forest.draft.individuals[focus.0 as usize]);
    let mut next = 0;
    while next < forest.places.len() as Element {
        if !forest.expand(next, budget)? {
            return Ok(None);
        }
        next += 1;
    }
    Ok(Some(forest.draft))
}

impl<'a> Unravelling<'a> {
    fn atoms(&self, element: Element) -> &[Atom] {
        &self.draft.atoms[element as usize]
    }

    fn classes_of(&self, node: Node) -> &'a [Atom] {
        let atoms = self.model.atoms(node);
        &atoms[..atoms.partition_point(|atom| atom.0 < self.classes)]
    }

    fn add(&mut self, node: Node, parent: Option<Element>) -> Element {
        let element = self.places.len() as Element;
        let root = parent.map_or(element, |parent| self.places[parent as usize].root);
        let atoms = self.labels.entry(node).or_insert_with(|| self.model.atoms(node).into());
        self.draft.atoms.push(atoms.clone());
        self.places.push(Place { node, parent, root, spokes: Vec::new(), repeats: 0 });
        element
    }

    fn root(&mut self, node: Node) -> Element {
        self.roots.get(&node).copied().unwrap_or_else(|| {
            let element = self.add(node, None);
            self.roots.insert(node, element);
            element
        })
    }

    fn join(&mut self, from: Element, roles: &Arc<[Role]>, back: &Arc<[Role]>, to: Element) {
        // Both ends of an edge between individuals list it.
        if self.joined.insert(pair(from, to)) {
            self.places[from as usize].spokes.push((roles.clone(), to));
            if from != to {
                self.places[to as usize].spokes.push((back.clone(), from));
            }
        }
        self.draft.edges.push(Edge { from, roles: roles.clone(), to });
    }

    /// The neighbours that the restriction counts so far.
    fn count(&self, element: Element, restriction: &Cardinality) -> u32 {
        let counted = self.places[element as usize].spokes.iter().filter(|(roles, far)| {
            roles.contains(&restriction.role) && has(self.atoms(*far), restriction.filler)
        });
        counted.count() as u32
    }

    fn is_passive(&self, filler: Lit) -> bool {
        filler.is_positive() && !self.restrictions.active.contains(&filler.atom())
    }

    /// How many neighbours an at-least restriction still lacks. A passive filler mostly names a union,
    /// and then any member of that serves, whether or not the tableau has given it the atom.
    fn lacking(&mut self, element: Element, need: &Cardinality) -> u32 {
        if !self.is_passive(need.filler) {
            return need.count.saturating_sub(self.count(element, need));
        }
        let (spokes, atom) = (self.places[element as usize].spokes.iter(), need.filler.atom());
        let serving = spokes.filter(|spoke| spoke.0.contains(&need.role)).filter(|spoke| {
            let node = self.places[spoke.1 as usize].node;
            *self.passive.entry((node, atom)).or_insert_with(|| {
                let mut atoms = self.model.atoms(node).to_vec();
                if let Err(at) = atoms.binary_search(&atom) {
                    atoms.insert(at, atom);
                }
                self.restrictions.checker.atoms(&atoms).is_ok()
            })
        });
        need.count.saturating_sub(serving.count() as u32)
    }

    fn has_room_for(&self, near: Element, roles: &[Role], far: Element) -> bool {
        on(&self.restrictions.at_most, self.atoms(near), roles)
            .filter(|at_most| has(self.atoms(far), at_most.filler))
            .all(|at_most| self.count(near, at_most) < at_most.count)
    }

    /// The element itself comes first.
    fn ancestors(&self, element: Element) -> impl Iterator<Item = Element> {
        std::iter::successors(Some(element), |&at| self.places[at as usize].parent)
    }

    /// Gives the element the neighbours that it still needs. False if its tree does not end.
    fn expand(&mut self, element: Element, budget: &Budget) -> Result<bool, Undecided> {
        let node = self.places[element as usize].node;
        let (links, mut ports): (Vec<_>, Vec<_>) =
            self.model.neighbours(node).into_iter().partition(|far| far.is_shared);
        budget.spend(1 + (links.len() + ports.len()) as u64)?;
        for link in links {
            let far = if link.node == node { element } else { self.root(link.node) };
            self.join(element, &link.roles, &reversed(&link.roles), far);
        }
        // A neighbour may serve for a less specific one too, or for a choice from a union.
        let weight = |port: &Neighbour| {
            let far = self.model.atoms(port.node);
            let mut needs = on(&self.restrictions.at_least, self.atoms(element), &port.roles);
            let is_choice = needs.any(|need| self.is_passive(need.filler) && has(far, need.filler));
            (!is_choice, far.len() + port.roles.len())
        };
        ports.sort_by_cached_key(|port| std::cmp::Reverse(weight(port)));
        for port in ports {
            if !self.fill(element, &port, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn fill(
        &mut self,
        near: Element,
        port: &Neighbour,
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        let (far, back) = (self.model.atoms(port.node), reversed(&port.roles));
        let needs = on(&self.restrictions.at_least, self.atoms(near), &port.roles);
        let needs: Vec<Cardinality> = needs.filter(|need| has(far, need.filler)).copied().collect();
        let lacking = needs.iter().map(|need| self.lacking(near, need));
        let wanted = lacking.max().unwrap_or(0).min(port.count);

        let root = self.places[near as usize].root;
        let is_focal = Some(root) == self.focus;
        let key = (is_focal, self.classes_of(port.node));
        let repeats = self.ancestors(near).any(|at| self.places[at as usize].node == port.node);
        let is_shareable =
            self.restrictions.checker.shared(self.atoms(near), &port.roles, far).is_ok();
        for _ in 0..wanted {
            budget.spend(2)?;
            let is_full = self.room[usize::from(is_focal)] == 0;
            let serves = |&old: &Element| {
                let atoms = self.atoms(old);
                old != near
                    && !self.joined.contains(&pair(near, old))
                    && needs.iter().all(|need| has(atoms, need.filler))
                    && self.has_room_for(old, &back, near)
                    && self.has_room_for(near, &port.roles, old)
                    && self.restrictions.checker.edge(self.atoms(near), &port.roles, atoms).is_ok()
            };
            let old = (repeats || is_full && is_shareable).then(|| {
                let is_alike =
                    |&at: &Element| self.classes_of(self.places[at as usize].node) == key.1;
                let ancestors = self.ancestors(near).filter(|at| repeats && is_alike(at));
                let others = self.alike.get(&key).map_or(&[][..], Vec::as_slice);
                // A cycle closes nearby. Elements that are shared for lack of room take turns.
                let start = match repeats {
                    true => others.len().saturating_sub(MOST_CANDIDATES),
                    false => self.draft.edges.len() % others.len().max(1),
                };
                let others = others[start..].iter().chain(&others[..start]).take(MOST_CANDIDATES);
                ancestors.chain(others.copied()).find(serves)
            });
            let far = match old.flatten() {
                Some(old) => old,
                None => {
                    let repeated = &mut self.places[root as usize].repeats;
                    *repeated += u32::from(repeats);
                    if *repeated > MOST_REPEATS || self.places.len() >= self.most {
                        return Ok(false);
                    }
                    self.room[usize::from(is_focal)] -= usize::from(!is_full);
                    let new = self.add(port.node, Some(near));
                    self.alike.entry(key).or_default().push(new);
                    new
                }
            };
            self.join(near, &port.roles, &back, far);
        }
        Ok(true)
    }
}
