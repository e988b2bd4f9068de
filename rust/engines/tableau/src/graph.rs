//! A few elements and the links between them, as propositions.
//!
//! Variables are made when they are first needed. A search decides the atoms of its *free* nodes;
//! the others are its surroundings.

use crate::failure::Premise;
use crate::index::Index;
use crate::model::Label;
use crate::packing::Obstacle;
use crate::search::{Cdcl, Prop};
use finowl_model::collections::sorted;
use finowl_model::ontology::{Id, Individual, Role};
use finowl_model::theory::{Atom, Cardinality, Lit, Universal, has};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) type NodeId = u32;
pub(crate) type LinkId = u32;
pub(crate) type Roles = SmallVec<[Role; 4]>;

/// The free node of a star's graph, and the node of its parent if it has one.
pub(crate) const OWN: NodeId = 0;
pub(crate) const PARENT: NodeId = 1;

#[derive(Clone, Default)]
pub(crate) enum NodeKind {
    /// An individual, or an element that may turn out to be one.
    #[default]
    Ground,
    /// An element that is no nominal.
    Star,
    /// Its atoms are what the star asks of its parent. No axiom is applied to it.
    Parent,
    /// An individual whose atoms are given.
    Fixed { atoms: Label, certain: Label },
}

#[derive(Default)]
pub(crate) struct Node {
    pub kind: NodeKind,
    pub individual: Option<Individual>,
    /// The true atoms of a free node, and of a parent.
    pub atoms: Vec<Atom>,
    /// The universals that its atoms trigger.
    pub universals: Vec<Universal>,
    pub links: Vec<LinkId>,
    pub equals: Vec<(NodeId, Prop)>,
    /// A fixed neighbour. It counts on this node's staying apart from others.
    pub anchor: Option<Individual>,
    /// Atoms to try first: an earlier solution.
    pub hint: Option<Label>,
    pub obstacles: Vec<Obstacle>,
    /// Its needs that have been offered only some of the nominals, once for each such offer.
    pub offers: Vec<Cardinality>,
}

impl Node {
    pub fn is_free(&self) -> bool {
        matches!(self.kind, NodeKind::Ground | NodeKind::Star)
    }
}

pub(crate) struct Link {
    /// The smaller node comes first.
    pub ends: [NodeId; 2],
    /// The true roles, from the first end to the second. A loop lists both directions.
    pub roles: SmallVec<[(Role, Prop); 2]>,
    /// No role can be added; the premise says for whose sake.
    pub frozen: Option<Freeze>,
}

#[derive(Clone, Copy)]
pub(crate) enum Freeze {
    Parent,
    Outside(Individual),
}

/// What a variable says.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    Atom(NodeId, Atom),
    Role(LinkId, Role),
    Same(NodeId, NodeId),
    Other,
}

pub(crate) struct Graph<'a> {
    pub index: &'a Index,
    pub search: Cdcl,
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    pub individuals: FxHashMap<Individual, NodeId>,
    /// The atoms of the parent that have a variable.
    pub asked_of_parent: Vec<(Atom, Prop)>,
    /// Each true variable that has been entered in a node or link, with its place on the trail.
    pub entered: Vec<(usize, Prop)>,
    /// By node and shared clause: its instance in the search.
    pub instances: FxHashMap<(NodeId, u32), u32>,
    /// By node and set of disjoint atoms: the last of them to become true.
    pub holders: FxHashMap<(NodeId, u32), Prop>,
    /// Nodes that may need a value which the defaults of many ranges stand in the way of.
    pub needing_values: Vec<NodeId>,
    subjects: Vec<Subject>,
    atoms: FxHashMap<(NodeId, Atom), Prop>,
    relations: FxHashMap<Subject, Prop>,
    link_ids: FxHashMap<[NodeId; 2], LinkId>,
    conjunctions: FxHashMap<Vec<Prop>, Prop>,
}

impl<'a> Graph<'a> {
    pub fn new(index: &'a Index) -> Self {
        Self {
            index,
            search: Cdcl::new(),
            nodes: Vec::new(),
            links: Vec::new(),
            individuals: FxHashMap::default(),
            asked_of_parent: Vec::new(),
            entered: Vec::with_capacity(64),
            instances: FxHashMap::default(),
            holders: FxHashMap::default(),
            needing_values: Vec::new(),
            subjects: Vec::with_capacity(64),
            atoms: FxHashMap::with_capacity_and_hasher(56, Default::default()),
            relations: FxHashMap::default(),
            link_ids: FxHashMap::default(),
            conjunctions: FxHashMap::default(),
        }
    }

    #[inline]
    pub fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node as usize]
    }

    #[inline]
    pub fn node_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node as usize]
    }

    pub fn add_node(&mut self, mut node: Node) -> NodeId {
        let id = self.nodes.len() as NodeId;
        if let NodeKind::Fixed { atoms, .. } = &node.kind {
            let universals = &self.index.universals.by_atom;
            node.universals.extend(atoms.iter().flat_map(|atom| universals.get(atom.index())));
        }
        self.individuals.extend(node.individual.map(|individual| (individual, id)));
        self.nodes.push(node);
        id
    }

    pub fn is_star(&self) -> bool {
        matches!(self.node(OWN).kind, NodeKind::Star)
    }

    pub fn has_parent(&self) -> bool {
        self.nodes.get(PARENT as usize).is_some_and(|node| matches!(node.kind, NodeKind::Parent))
    }

    #[inline]
    pub fn subject(&self, prop: Prop) -> Subject {
        self.subjects.get(prop.variable()).copied().unwrap_or(Subject::Other)
    }

    fn describe(&mut self, prop: Prop, subject: Subject) {
        self.subjects.resize(prop.variable(), Subject::Other);
        self.subjects.push(subject);
    }

    /// The proposition for a literal at a node, if it has one.
    #[inline]
    pub fn find(&self, node: NodeId, lit: Lit) -> Option<Prop> {
        if lit.atom() == Atom::THING {
            return Some(Prop::TRUE.signed(lit.is_positive()));
        }
        self.atoms.get(&(node, lit.atom())).map(|prop| prop.signed(lit.is_positive()))
    }

    #[inline]
    pub fn holds(&self, node: NodeId, lit: Lit) -> bool {
        match (&self.node(node).kind, self.find(node, lit)) {
            (_, Some(prop)) => self.search.holds(prop),
            (NodeKind::Fixed { atoms, .. }, None) => has(atoms, lit),
            (_, None) => !lit.is_positive(),
        }
    }

    #[inline]
    pub fn lit(&mut self, node: NodeId, lit: Lit) -> Prop {
        self.find(node, lit)
            .unwrap_or_else(|| self.add_atom(node, lit.atom()).signed(lit.is_positive()))
    }

    fn add_atom(&mut self, id: NodeId, atom: Atom) -> Prop {
        let node = &self.nodes[id as usize];
        let prop = match (&node.kind, node.individual) {
            (NodeKind::Fixed { atoms, certain }, Some(individual)) => {
                let value = has(atoms, atom.positive());
                let lit = if value { atom.positive() } else { atom.negative() };
                let is_other =
                    |other: Individual| self.index.assertions.are_different(individual, other);
                let is_known =
                    has(certain, atom.positive()) || self.index.nominal(atom).is_some_and(is_other);
                self.search.constant(value, (!is_known).then_some(Premise::World(individual, lit)))
            }
            (NodeKind::Star, _) if self.index.nominal(atom).is_some() => {
                self.search.constant(false, Some(Premise::NotNominal(atom)))
            }
            _ => self.search.variable(node.hint.as_ref().is_some_and(|h| has(h, atom.positive()))),
        };
        if matches!(node.kind, NodeKind::Parent) {
            self.asked_of_parent.push((atom, prop));
        }
        self.describe(prop, Subject::Atom(id, atom));
        self.atoms.insert((id, atom), prop);
        prop
    }

    pub fn link(&mut self, a: NodeId, b: NodeId) -> LinkId {
        let ends = [a.min(b), a.max(b)];
        *self.link_ids.entry(ends).or_insert_with(|| {
            let id = self.links.len() as LinkId;
            self.links.push(Link { ends, roles: SmallVec::new(), frozen: None });
            self.nodes[a as usize].links.push(id);
            if a != b {
                self.nodes[b as usize].links.push(id);
            }
            id
        })
    }

    /// A role as its link stores it. A loop has one variable for both directions.
    fn stored(from: NodeId, role: Role, to: NodeId) -> Role {
        if from > to || (from == to && role.is_inverse()) { role.inverse() } else { role }
    }

    pub fn role(&mut self, from: NodeId, role: Role, to: NodeId) -> Prop {
        let (link, role) = (self.link(from, to), Self::stored(from, role, to));
        let subject = Subject::Role(link, role);
        if let Some(&prop) = self.relations.get(&subject) {
            return prop;
        }
        let prop = match self.links[link as usize].frozen {
            None => self.search.variable(false),
            Some(Freeze::Parent) => self.search.constant(false, Some(Premise::Absent(role))),
            Some(Freeze::Outside(other)) => {
                self.search.constant(false, Some(Premise::Outside(other)))
            }
        };
        self.describe(prop, subject);
        self.relations.insert(subject, prop);
        prop
    }

    pub fn has_role(&self, from: NodeId, role: Role, to: NodeId) -> bool {
        let link = self.link_ids.get(&[from.min(to), from.max(to)]);
        let subject = link.map(|&link| Subject::Role(link, Self::stored(from, role, to)));
        subject
            .and_then(|subject| self.relations.get(&subject))
            .is_some_and(|&p| self.search.holds(p))
    }

    /// The other end of a link, and its true roles as seen from `node`.
    #[inline]
    pub fn across(
        &self,
        node: NodeId,
        link: LinkId,
    ) -> (NodeId, impl Iterator<Item = (Role, Prop)> + use<'_>) {
        let Link { ends, roles, .. } = &self.links[link as usize];
        let forward = ends[0] == node;
        let turn =
            move |&(role, prop): &(Role, Prop)| (if forward { role } else { role.inverse() }, prop);
        (ends[usize::from(forward)], roles.iter().map(turn))
    }

    /// The first of the nominal atoms that are true at a fixed node.
    pub fn nominal_atom(&self, node: NodeId) -> Option<Atom> {
        let NodeKind::Fixed { atoms, .. } = &self.node(node).kind else { return None };
        atoms.iter().copied().find(|&atom| self.index.nominal(atom).is_some())
    }

    /// The proposition that two nodes are one element.
    pub fn same(&mut self, a: NodeId, b: NodeId) -> Prop {
        let (a, b) = (a.min(b), a.max(b));
        let subject = Subject::Same(a, b);
        let names = self.node(a).individual.zip(self.node(b).individual);
        if a == b || names.is_some_and(|(a, b)| self.index.assertions.are_different(a, b)) {
            return Prop::TRUE.signed(a == b);
        }
        if let Some(&prop) = self.relations.get(&subject) {
            return prop;
        }
        let obstacle = |node: &Node| if node.is_free() { node.anchor } else { node.individual };
        let prop = if !self.is_star() {
            match obstacle(self.node(b)).or(obstacle(self.node(a))) {
                Some(other) => self.search.constant(false, Some(Premise::Outside(other))),
                None => self.search.variable(false),
            }
        } else if let Some(nominal) = self.nominal_atom(b) {
            return self.lit(a, nominal.positive());
        } else {
            self.search.constant(false, Some(Premise::NotLoop))
        };
        self.describe(prop, subject);
        self.relations.insert(subject, prop);
        prop
    }

    /// The smallest node that is the same element.
    pub fn representative(&self, node: NodeId) -> NodeId {
        self.node(node).equals.iter().fold(node, |least, equal| least.min(equal.0))
    }

    /// A proposition that implies all of `props`, and that any model can make true where they are.
    /// It does not hold now if one of them does not.
    pub fn all_of(&mut self, props: impl IntoIterator<Item = Prop>) -> Prop {
        let props = sorted(props.into_iter().filter(|&prop| prop != Prop::TRUE));
        match props[..] {
            [] => return Prop::TRUE,
            [only] => return only,
            _ => {}
        }
        let excluded =
            |p: &&Prop| self.search.value(**p) == Some(false) && self.search.is_forced(**p);
        if let Some(&never) = props.iter().find(excluded) {
            return never;
        }
        *self.conjunctions.entry(props).or_insert_with_key(|props| {
            let all = self.search.variable(false);
            for &prop in props {
                self.search.store(&[!all, prop]);
            }
            all
        })
    }

    /// The sorted true atoms of a free node, and those among them that rest on no choice.
    pub fn labels(&self, node: NodeId) -> (Vec<Atom>, Vec<Atom>) {
        let mut atoms = self.node(node).atoms.clone();
        atoms.sort_unstable();
        let is_certain = |atom: &Atom| self.search.is_certain(self.atoms[&(node, *atom)]);
        let certain = atoms.iter().copied().filter(is_certain).collect();
        (atoms, certain)
    }
}
