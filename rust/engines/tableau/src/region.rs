//! Solves some of the individuals while the others stay as they are in the base model.
//!
//! A fixed neighbour keeps its link, and whatever it counts on at this end. All of that enters the
//! search as premises, so a refutation either holds outright or names the individuals to let go.

use crate::check::Report;
use crate::constraint::{Feature, LinearConstraint};
use crate::context::{Context, Stop};
use crate::failure::Premise;
use crate::graph::{Freeze, Graph, Node, NodeId, Roles};
use crate::model::{Link, Port, Record};
use crate::search::Prop;
use finowl_model::budget::Undecided;
use finowl_model::collections::sorted;
use finowl_model::ontology::{Id, Individual};
use finowl_model::theory::{Atom, Fact, has};

/// What a model is asked to have.
#[derive(Clone, Copy, Default)]
pub(crate) struct Goal<'g> {
    pub clauses: &'g [Vec<Fact>],
    /// How many further elements it has (one or two). They are numbered after the individuals.
    pub further: usize,
    /// Conditions on the first and the last of the further elements, which differ if they are two.
    pub features: &'g [Feature],
    pub constraint: Option<&'g LinearConstraint>,
}

/// The free individuals, in ascending order, each with what it has in the model.
pub(crate) type Solved = Vec<(Individual, Record)>;

struct Region<'r, 'a> {
    cx: &'r mut Context<'a>,
    graph: Graph<'a>,
    /// The free nodes come first.
    free: NodeId,
    /// The free nodes that are nominals.
    nominals: Vec<(NodeId, Individual)>,
}

impl Context<'_> {
    /// `members` are sorted, and hold every individual of the goal. `None` means that there is no
    /// model. Unless `is_repair`, no edge leads out of the region and the base model is not finished.
    pub fn solve_region(
        &mut self,
        members: &[Individual],
        goal: Goal<'_>,
        is_repair: bool,
    ) -> Result<Option<Solved>, Stop> {
        let (graph, count) = (Graph::new(self.index), self.index.assertions.count);
        let free = (members.len() + goal.further) as NodeId;
        let mut region = Region { cx: self, graph, free, nominals: Vec::new() };
        let further = (count..count + goal.further).map(Individual::from_index);
        for individual in members.iter().copied().chain(further) {
            region.add(individual);
        }
        for (node, &individual) in (0..).zip(members) {
            if node % 256 == 255 {
                region.cx.budget.spend(512)?;
            }
            region.assert_facts(node, individual, is_repair);
        }
        region.solve(goal)
    }
}

impl Region<'_, '_> {
    fn add(&mut self, individual: Individual) {
        let hint = self.cx.base.get(individual.index()).map(|record| record.atoms.clone());
        let node =
            self.graph.add_node(Node { individual: Some(individual), hint, ..Node::default() });
        self.graph.start(node, self.cx);
        if self.cx.index.assertions.nominals.binary_search(&individual).is_ok() {
            self.nominals.push((node, individual));
        }
    }

    fn free_node(&self, individual: Individual) -> Option<NodeId> {
        self.graph.individuals.get(&individual).copied().filter(|&node| node < self.free)
    }

    fn assert_facts(&mut self, node: NodeId, individual: Individual, is_repair: bool) {
        let (index, base) = (self.cx.index, self.cx.base);
        let record = &base[individual.index()];
        let certain = record.certain.iter().map(|atom| atom.positive());
        for lit in certain.chain(index.assertions.members.get(individual.index()).iter().copied()) {
            let prop = self.graph.lit(node, lit);
            self.graph.search.assume(prop, None);
        }
        for &(role, other) in index.assertions.edges.get(individual.index()) {
            let far = match self.free_node(other) {
                Some(far) if far < node => continue,
                Some(far) => far,
                None if base[other.index()].representative.is_some() => continue,
                None => self.cx.node_of(&mut self.graph, other),
            };
            for &role in index.super_roles(role) {
                let edge = self.graph.role(node, role, far);
                self.graph.search.assume(edge, None);
            }
        }
        for link in if is_repair { &record.links[..] } else { &[] } {
            if self.free_node(link.to).is_none() {
                self.freeze(node, record, link);
            }
        }
    }

    /// Keeps a link to a fixed individual, and each literal here that its cardinalities rely on.
    fn freeze(&mut self, node: NodeId, record: &Record, link: &Link) {
        let (index, premise) = (self.cx.index, Some(Premise::Outside(link.to)));
        let far = self.cx.node_of(&mut self.graph, link.to);
        for &role in link.roles.iter() {
            let edge = self.graph.role(node, role, far);
            self.graph.search.assume(edge, premise);
        }
        let id = self.graph.link(node, far);
        self.graph.links[id as usize].frozen = Some(Freeze::Outside(link.to));
        self.graph.node_mut(node).anchor = Some(link.to);

        let atoms = &self.cx.base[link.to.index()].atoms;
        let back: Roles = link.roles.iter().map(|role| role.inverse()).collect();
        let needs = atoms.iter().chain([&Atom::THING]).flat_map(|a| index.at_least.get(a.index()));
        let met = needs.filter(|need| back.contains(&need.role)).map(|need| need.filler);
        let at_mosts = index.at_mosts(atoms);
        let escaped = index.at_mosts_on(&at_mosts, &back).map(|at_most| !at_most.filler);
        for lit in met.chain(escaped).filter(|&lit| has(&record.atoms, lit)) {
            let prop = self.graph.lit(node, lit);
            self.graph.search.assume(prop, premise);
        }
    }

    fn fact(&mut self, fact: Fact) -> Prop {
        let node = |a: Individual| self.graph.individuals[&self.cx.index.assertions.canonical(a)];
        match fact {
            Fact::Member(a, lit) => self.graph.lit(node(a), lit),
            Fact::Edge(a, role, b) => self.graph.role(node(a), role, node(b)),
            Fact::NoEdge(a, role, b) => !self.graph.role(node(a), role, node(b)),
            Fact::Same(a, b) => self.graph.same(node(a), node(b)),
            Fact::Different(a, b) => !self.graph.same(node(a), node(b)),
        }
    }

    fn solve(&mut self, goal: Goal<'_>) -> Result<Option<Solved>, Stop> {
        let mut clauses: Vec<Vec<Prop>> = (goal.clauses.iter())
            .map(|clause| clause.iter().map(|&fact| self.fact(fact)).collect())
            .collect();
        let pair = [self.free - goal.further as NodeId, self.free - 1];
        clauses
            .extend(goal.features.iter().map(|&feature| vec![self.graph.feature(feature, pair)]));
        if goal.further == 2 {
            clauses.push(vec![!self.graph.same(pair[0], pair[1])]);
        }
        self.graph.search.require(&clauses);
        while self.graph.complete(self.cx)? {
            if let Some(clause) =
                goal.constraint.and_then(|constraint| self.graph.breach(constraint, pair))
            {
                self.graph.search.require(&[clause]);
            } else if let Some(ports) = self.check_all()? {
                return Ok(Some(self.read(ports)));
            }
        }
        let conflict = self.graph.search.refutation().expect("the search failed").clone();
        let (mut outside, mut unnamed) = (Vec::new(), Vec::new());
        for premise in self.graph.search.premises(&conflict) {
            match premise {
                Premise::World(individual, _) | Premise::Outside(individual) => {
                    outside.push(individual)
                }
                Premise::Unnamed(at_most) => unnamed.push(self.cx.world.at_mosts[at_most as usize]),
                _ => unreachable!("only stars have other premises"),
            }
        }

        match (outside.is_empty(), unnamed.is_empty()) {
            (false, _) => Err(Stop::Outside(outside)),
            (true, false) => Err(Stop::Unnamed(sorted(unnamed))),
            (true, true) => Ok(None),
        }
    }

    /// The ports of each free node, if the assignment passes every check. Otherwise the search has
    /// learned why not.
    fn check_all(&mut self) -> Result<Option<Vec<Vec<Port>>>, Undecided> {
        for &(node, nominal) in &self.nominals {
            let mut atoms = self.graph.node(node).atoms.clone();
            atoms.sort_unstable();
            self.cx.set_nominal(nominal, &atoms);
        }
        let (mut all, mut report) = (vec![Vec::new(); self.free as usize], Report::default());
        for node in 0..self.free {
            let before = report.clauses.len();
            while self.graph.representative(node) == node {
                let ports = self.graph.check(node, self.cx, &mut report)?;
                if report.clauses.len() > before || self.establish(node, &ports)? {
                    all[node as usize] = ports;
                    break;
                }
            }
        }
        if report.clauses.is_empty() {
            return Ok(Some(all));
        }
        self.graph.learn(report.clauses, self.cx)?;
        Ok(None)
    }

    /// Whether the stars of all ports are sound and fit the node.
    fn establish(&mut self, node: NodeId, ports: &[Port]) -> Result<bool, Undecided> {
        for port in ports {
            self.cx.establish(port.star)?;
            if !self.cx.fits(port.star, |lit| self.graph.holds(node, lit)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn read(&mut self, ports: Vec<Vec<Port>>) -> Solved {
        let (graph, interners) = (&self.graph, &mut *self.cx.interners);
        let name = |node: NodeId| graph.node(node).individual.expect("each node has a number");
        let records = (0..).zip(ports).map(|(node, ports)| {
            let (atoms, certain) = graph.labels(node);
            let representative = graph.representative(node);
            let neighbours =
                if representative == node { graph.neighbours(node) } else { Vec::new() };
            let links = (neighbours.into_iter())
                .map(|far| Link { roles: interners.roles.share(&far.roles), to: name(far.node) });
            let record = Record {
                links: links.collect(),
                atoms: interners.labels.share(&atoms),
                certain: interners.labels.share(&certain),
                ports: interners.ports.share(&ports),
                representative: (!graph.node(node).equals.is_empty()).then(|| name(representative)),
            };
            (name(node), record)
        });
        records.collect()
    }
}
