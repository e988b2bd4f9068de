//! The model that the last question found: individuals, and stars for the unnamed elements.

use crate::Tableau;
use crate::stars::{Solution, StarId};
use finowl_model::collections::sorted;
use finowl_model::ontology::{Id, Individual, Role};
use finowl_model::theory::Atom;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Sorted true atoms, without `owl:Thing`.
pub type Label = Arc<[Atom]>;

/// Edges to `count` new elements of one type. The roles are sorted and closed under super-roles.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Port {
    pub roles: Arc<[Role]>,
    pub count: u32,
    pub star: StarId,
}

/// An edge to an individual that is its own representative.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Link {
    pub roles: Arc<[Role]>,
    pub to: Individual,
}

/// What an individual has in a model. Of several that are one element, one has the edges.
#[derive(Clone, Default)]
pub(crate) struct Record {
    pub atoms: Label,
    pub certain: Label,
    pub ports: Arc<[Port]>,
    pub links: Vec<Link>,
    /// `None` if no other individual is this element.
    pub representative: Option<Individual>,
}

/// Where a model differs from the base model.
#[derive(Default)]
pub(crate) struct Patch {
    pub records: FxHashMap<Individual, Record>,
    pub changed: Vec<Individual>,
}

/// An element as the engine sees it. It may be an individual that the engine added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Site {
    Ground(Individual),
    Star(StarId),
}

/// A type of unnamed element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Star(Origin);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Origin {
    Site(Site),
    /// An element of a [`Structure`], which shows its edges only if it is small.
    Element(u32),
}

/// The roles of an edge, and the element that it leads to.
pub type Adjacency = (Arc<[Role]>, u64);

/// A finite model that another engine has written out, with its elements numbered.
pub trait Structure: Sync {
    fn individuals(&self) -> &[Individual];
    fn element(&self, individual: Individual) -> u64;
    /// The first individual that is this element.
    fn name(&self, element: u64) -> Option<Individual>;
    fn atoms(&self, element: u64) -> &[Atom];
    /// None if the model is too large to show any edges.
    fn neighbours(&self, element: u64) -> Option<&[Adjacency]>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    Individual(Individual),
    Star(Star),
}

#[derive(Clone, Debug)]
pub struct Neighbour {
    /// Sorted, and closed under super-roles.
    pub roles: Arc<[Role]>,
    pub node: Node,
    /// How many different elements of that type are reached.
    pub count: u32,
    /// The edge leads to the very element at `node`. Otherwise it leads to new elements of that
    /// type, which do not list the edge back.
    pub is_shared: bool,
}

/// A model in the terms of the theory as it was given: what the engine added to it is hidden.
#[derive(Clone, Copy)]
pub struct Model<'a> {
    source: Source<'a>,
    is_outline: bool,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Tableau(&'a Tableau),
    Structure(&'a dyn Structure),
}

impl Node {
    fn site(self) -> Site {
        match self {
            Self::Individual(individual) => Site::Ground(individual),
            Self::Star(Star(Origin::Site(site))) => site,
            Self::Star(_) => unreachable!("a node of another model"),
        }
    }

    fn element(self, structure: &dyn Structure) -> u64 {
        match self {
            Self::Individual(individual) => structure.element(individual),
            Self::Star(Star(Origin::Element(element))) => element.into(),
            Self::Star(_) => unreachable!("a node of another model"),
        }
    }
}

impl<'a> Model<'a> {
    pub fn of(structure: &'a dyn Structure) -> Self {
        Self { source: Source::Structure(structure), is_outline: false }
    }

    /// For a model that shares with this one only the atoms and the equalities of the individuals.
    #[must_use]
    pub fn as_outline(self) -> Self {
        Self { is_outline: true, ..self }
    }

    pub fn is_outline(&self) -> bool {
        self.is_outline
            || matches!(self.source, Source::Structure(own) if own.neighbours(0).is_none())
    }

    /// Whether each node is one element, so that its unnamed part need not be made of trees.
    pub fn is_explicit(&self) -> bool {
        matches!(self.source, Source::Structure(_))
    }

    /// The true atoms, sorted, without `owl:Thing`.
    pub fn atoms(&self, node: Node) -> &'a [Atom] {
        match self.source {
            Source::Tableau(tableau) => tableau.given_part(tableau.atoms(node.site())),
            Source::Structure(structure) => structure.atoms(node.element(structure)),
        }
    }

    /// Atoms that the individual has in every model, whatever the goal; not necessarily all of them.
    pub fn certain(&self, individual: Individual) -> &'a [Atom] {
        let Source::Tableau(tableau) = self.source else { return &[] };
        let canonical = tableau.index.assertions.canonical(individual);
        tableau.given_part(&tableau.base.records[canonical.index()].certain)
    }

    /// The smallest individual that is the same element.
    pub fn representative(&self, individual: Individual) -> Individual {
        match self.source {
            Source::Tableau(tableau) => tableau.representative(individual),
            Source::Structure(own) => own.name(own.element(individual)).unwrap_or(individual),
        }
    }

    pub fn neighbours(&self, node: Node) -> Vec<Neighbour> {
        let structure = match self.source {
            Source::Tableau(tableau) => return tableau.given_neighbours(node.site()),
            Source::Structure(structure) => structure,
        };
        let neighbour = |(roles, far): &Adjacency| {
            let unnamed = Node::Star(Star(Origin::Element(*far as u32)));
            let node = structure.name(*far).map_or(unnamed, Node::Individual);
            Neighbour { roles: roles.clone(), node, count: 1, is_shared: true }
        };
        let all = structure.neighbours(node.element(structure)).unwrap_or_default();
        all.iter().map(neighbour).collect()
    }

    /// The individuals, sorted, that may differ from the base model.
    pub fn changed(&self) -> &'a [Individual] {
        match self.source {
            Source::Tableau(tableau) => &tableau.patch.changed,
            Source::Structure(structure) => structure.individuals(),
        }
    }
}

/// The model with all that the engine added, for the finite stage.
impl Tableau {
    pub fn model(&self) -> Model<'_> {
        Model { source: Source::Tableau(self), is_outline: false }
    }

    fn given_neighbours(&self, site: Site) -> Vec<Neighbour> {
        let neighbour = |roles: &Arc<[Role]>, site: Site, count: u32, is_shared: bool| Neighbour {
            roles: match roles.partition_point(|role| role.index() < self.given.roles) {
                given if given < roles.len() => roles[..given].into(),
                _ => roles.clone(),
            },
            node: match site {
                Site::Ground(a) if a.index() < self.given.individuals => Node::Individual(a),
                other => Node::Star(Star(Origin::Site(other))),
            },
            count,
            is_shared,
        };
        let links = self.links(site).iter().map(|link| {
            neighbour(&link.roles, Site::Ground(self.representative(link.to)), 1, true)
        });
        let loops = self.loops(site).filter(|_| matches!(site, Site::Star(_)));
        let ports = self.ports(site).iter();
        (links.chain(loops.map(|roles| neighbour(roles, site, 1, true))))
            .chain(
                ports.map(|port| neighbour(&port.roles, Site::Star(port.star), port.count, false)),
            )
            .filter(|neighbour| !neighbour.roles.is_empty())
            .collect()
    }

    /// Those of some sorted atoms that the given theory has.
    pub fn given_part<'s>(&self, atoms: &'s [Atom]) -> &'s [Atom] {
        &atoms[..atoms.partition_point(|atom| atom.index() < self.given.atoms)]
    }

    fn record(&self, individual: Individual) -> &Record {
        let canonical = self.index.assertions.canonical(individual);
        self.patch.records.get(&canonical).unwrap_or_else(|| &self.base.records[canonical.index()])
    }

    fn solution(&self, star: StarId) -> &Solution {
        self.stars.get(star).solution().expect("a sound star")
    }

    pub fn representative(&self, individual: Individual) -> Individual {
        let merged = self.record(individual).representative;
        merged.unwrap_or_else(|| self.index.assertions.canonical(individual))
    }

    /// The representatives: all of them, or only those that may differ from the base model.
    pub fn elements(&self, changed_only: bool) -> Vec<Individual> {
        let base = 0..if changed_only { 0 } else { self.base.records.len() };
        let mut all =
            sorted(base.map(Individual::from_index).chain(self.patch.records.keys().copied()));
        all.retain(|&individual| self.representative(individual) == individual);
        all
    }

    pub fn atoms(&self, site: Site) -> &Label {
        match site {
            Site::Ground(individual) => &self.record(individual).atoms,
            Site::Star(star) => &self.solution(star).atoms,
        }
    }

    /// The atoms that follow without a choice for the site that [`Self::element`] found. An
    /// individual may be that element by choice, so its own certain atoms do not count.
    pub fn certain(&self, site: Site) -> &Label {
        match site {
            Site::Ground(_) => {
                &self.record(Individual::from_index(self.index.assertions.count)).certain
            }
            Site::Star(star) => &self.solution(star).certain,
        }
    }

    pub fn ports(&self, site: Site) -> &[Port] {
        match site {
            Site::Ground(individual) => &self.record(self.representative(individual)).ports,
            Site::Star(star) => &self.solution(star).ports,
        }
    }

    /// The links of an individual include its loop.
    pub fn links(&self, site: Site) -> &[Link] {
        match site {
            Site::Ground(individual) => &self.record(self.representative(individual)).links,
            Site::Star(star) => &self.solution(star).links,
        }
    }

    /// The roles that the element has to itself.
    pub fn loops(&self, site: Site) -> Option<&Arc<[Role]>> {
        match site {
            Site::Ground(individual) => {
                let own = self.representative(individual);
                self.links(site).iter().find(|link| link.to == own).map(|link| &link.roles)
            }
            Site::Star(star) => self.solution(star).loops.as_ref(),
        }
    }

    /// Whether an at-most restriction of the star counts the edge from its parent.
    pub fn is_exclusive(&self, star: StarId) -> bool {
        self.solution(star).counts_parent
    }
}
