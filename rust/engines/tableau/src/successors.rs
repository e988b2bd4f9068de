//! Checks the cardinality restrictions of one element, and plans the successors that it still needs.
//!
//! A check that fails gives a clause that holds in every model and that the present assignment
//! violates. That is the only way in which counting talks to the search: merging two neighbours,
//! or using one as a witness, is a disjunct of such a clause.

use crate::check::Report;
use crate::context::Context;
use crate::graph::{Graph, NodeId, NodeKind, PARENT, Roles};
use crate::model::Port;
use crate::packing::{Column, Impasse, Obstacle, Packing};
use crate::search::Prop;
use finowl_model::budget::Undecided;
use finowl_model::collections::sorted;
use finowl_model::limits::tableau::FIRST_OFFER;
use finowl_model::ontology::Id;
use finowl_model::theory::{Atom, Cardinality, Lit};
use std::collections::BTreeMap;

pub(crate) struct Neighbour {
    pub node: NodeId,
    pub roles: Roles,
}

/// At-least restrictions that are met together, because the same at-most restrictions count them.
#[derive(Default)]
struct Group {
    needs: Vec<Cardinality>,
    at_mosts: Vec<Cardinality>,
    columns: Vec<Column>,
    /// One for each column, once the stars are known to fit as far as they are solved.
    ports: Vec<Port>,
}

impl Group {
    fn is_unpacked(&self) -> bool {
        self.columns.is_empty() && !self.needs.is_empty()
    }
}

pub(crate) struct Planner<'p, 'a> {
    graph: &'p mut Graph<'a>,
    cx: &'p mut Context<'a>,
    report: &'p mut Report,
    node: NodeId,
    neighbours: &'p [Neighbour],
    /// The at-most restrictions that the element's atoms trigger.
    at_mosts: Vec<Cardinality>,
    /// The neighbours that each at-most restriction counts.
    counted: Vec<(Cardinality, Vec<NodeId>)>,
    obstacles: Vec<Obstacle>,
}

impl<'p, 'a> Planner<'p, 'a> {
    /// Returns the ports. They mean nothing if a clause was reported.
    pub fn plan(
        graph: &'p mut Graph<'a>,
        cx: &'p mut Context<'a>,
        node: NodeId,
        neighbours: &'p [Neighbour],
        report: &'p mut Report,
    ) -> Result<Vec<Port>, Undecided> {
        let at_mosts = graph.index.at_mosts(&graph.node(node).atoms);
        let (obstacles, dormant) = (std::mem::take(&mut graph.node_mut(node).obstacles)
            .into_iter())
        .partition(|obstacle| obstacle.because.iter().all(|&prop| graph.search.holds(prop)));
        graph.node_mut(node).obstacles = dormant;
        let counted = Vec::new();
        let mut planner =
            Self { graph, cx, report, node, neighbours, at_mosts, counted, obstacles };
        let ports = if planner.count_neighbours()? { planner.find_ports()? } else { Vec::new() };
        planner.graph.node_mut(node).obstacles.append(&mut planner.obstacles);
        Ok(ports)
    }

    /// Whether a neighbour has the filler. If the answer helps and is the parent's, it is relied on.
    fn has_filler(&mut self, neighbour: NodeId, restriction: &Cardinality, helps: bool) -> bool {
        let holds = self.graph.holds(neighbour, restriction.filler);
        if holds == helps && matches!(self.graph.node(neighbour).kind, NodeKind::Parent) {
            self.report.relied.push(if holds { restriction.filler } else { !restriction.filler });
        }
        holds
    }

    /// Returns false if the neighbours alone are too many.
    fn count_neighbours(&mut self) -> Result<bool, Undecided> {
        let at_mosts = std::mem::take(&mut self.at_mosts);
        for neighbour in self.neighbours {
            for at_most in self.graph.index.at_mosts_on(&at_mosts, &neighbour.roles) {
                if !self.has_filler(neighbour.node, &at_most, false) {
                    continue;
                }
                self.report.counts_parent |= neighbour.node == PARENT && self.graph.has_parent();
                match self.counted.iter_mut().find(|entry| entry.0 == at_most) {
                    Some((_, nodes)) if nodes.last() == Some(&neighbour.node) => {}
                    Some((_, nodes)) => nodes.push(neighbour.node),
                    None => self.counted.push((at_most, vec![neighbour.node])),
                }
            }
        }
        self.at_mosts = at_mosts;
        let before = self.report.clauses.len();
        for at in 0..self.counted.len() {
            let at_most = self.counted[at].0;
            if self.counted[at].1.len() > at_most.count as usize {
                let nodes = self.counted[at].1.clone();
                for too_many in nodes.chunks_exact(at_most.count as usize + 1) {
                    let mut clause = Vec::new();
                    self.escapes_from_at_most(&at_most, too_many, &mut clause)?;
                    self.report.clauses.push(clause);
                }
            }
        }
        Ok(self.report.clauses.len() == before)
    }

    /// The ways in which these neighbours could take up less of an at-most restriction than they do.
    fn escapes_from_at_most(
        &mut self,
        at_most: &Cardinality,
        nodes: &[NodeId],
        clause: &mut Vec<Prop>,
    ) -> Result<(), Undecided> {
        clause.push(self.graph.lit(self.node, at_most.trigger.negative()));
        for (at, &counted) in nodes.iter().enumerate() {
            self.cx.budget.spend(1 + at as u64 / 8)?;
            clause.push(!self.graph.role(self.node, at_most.role, counted));
            clause.push(self.graph.lit(counted, !at_most.filler));
            let merges = nodes[..at].iter().map(|&other| self.graph.same(other, counted));
            clause.extend(merges.filter(|&same| same != Prop::FALSE));
        }
        Ok(())
    }

    fn counted_by(&self, at_most: &Cardinality) -> &[NodeId] {
        self.counted.iter().find(|entry| entry.0 == *at_most).map_or(&[], |entry| &entry.1)
    }

    fn room_under(&self, at_most: &Cardinality) -> u32 {
        at_most.count - self.counted_by(at_most).len() as u32
    }

    /// A group for each at-least restriction that the neighbours do not meet.
    fn open_needs(&mut self) -> Vec<Group> {
        let (index, mut groups) = (self.graph.index, Vec::new());
        for at in 0..=self.graph.node(self.node).atoms.len() {
            let atom = self.graph.node(self.node).atoms.get(at).copied().unwrap_or(Atom::THING);
            for mut need in index.at_least.get(atom.index()).iter().copied() {
                for neighbour in self.neighbours {
                    if need.count == 0 {
                        break;
                    }
                    if neighbour.roles.contains(&need.role) {
                        need.count -= u32::from(self.has_filler(neighbour.node, &need, true));
                    }
                }
                if need.count > 0 {
                    let columns = vec![Column::new(index, &[need], &[], &[])];
                    groups.push(Group { needs: vec![need], columns, ..Group::default() });
                }
            }
        }
        groups
    }

    fn find_ports(&mut self) -> Result<Vec<Port>, Undecided> {
        let mut groups = self.open_needs();
        let mut is_settled = false;
        while !is_settled {
            while self.merge_overrun(&mut groups) {
                for group in groups.iter_mut().filter(|group| group.is_unpacked()) {
                    self.pack(group)?;
                }
            }
            is_settled = true;
            for group in groups.iter_mut().filter(|group| group.ports.len() < group.columns.len()) {
                if !self.attach_stars(group) {
                    self.pack(group)?;
                    is_settled &= group.columns.is_empty();
                }
            }
        }
        Ok(groups.into_iter().flat_map(|group| group.ports).collect())
    }

    /// Joins the groups that together break an at-most restriction, and leaves them without columns.
    fn merge_overrun(&self, groups: &mut Vec<Group>) -> bool {
        let overrun = self.overrun(groups);
        let mut changed = Vec::new();
        for &at_most in &overrun {
            let is_affected = |group: &mut Group| {
                group.at_mosts.contains(&at_most)
                    || group.columns.iter().any(|column| column.is_counted_by(&at_most))
            };
            let affected: Vec<_> = changed
                .extract_if(.., is_affected)
                .chain(groups.extract_if(.., is_affected))
                .collect();
            let mut affected = affected.into_iter();
            let mut merged = affected.next().expect("some column is counted");
            for group in affected {
                merged.needs.extend(group.needs);
                merged.at_mosts.extend(group.at_mosts);
                merged.columns.extend(group.columns);
            }
            merged.at_mosts.push(at_most);
            changed.push(merged);
        }
        for mut group in changed {
            group.at_mosts = sorted(group.at_mosts);
            group.columns.clear();
            groups.push(group);
        }
        !overrun.is_empty()
    }

    /// The at-most restrictions that the planned successors break.
    fn overrun(&self, groups: &[Group]) -> Vec<Cardinality> {
        let mut loads: BTreeMap<Cardinality, u64> = BTreeMap::new();
        for column in groups.iter().flat_map(|group| &group.columns) {
            let at_mosts = self.graph.index.at_mosts_on(&self.at_mosts, &column.roles);
            for at_most in sorted(at_mosts.filter(|at_most| column.is_counted_by(at_most))) {
                *loads.entry(at_most).or_default() += u64::from(column.count);
            }
        }
        loads.retain(|at_most, load| *load > self.room_under(at_most).into());
        loads.into_keys().collect()
    }

    /// Looks up a star for each column. Returns false if one of them meets an obstacle.
    fn attach_stars(&mut self, group: &mut Group) -> bool {
        for column in &group.columns {
            if self.obstacles.iter().any(|obstacle| obstacle.blocks(column)) {
                continue;
            }
            match self.cx.witness(self.graph, self.node, column) {
                Ok(star) => {
                    let roles = self.cx.interners.roles.share(&column.roles);
                    group.ports.push(Port { roles, count: column.count, star });
                }
                Err(obstacles) => {
                    // Each of several obstacles to a lone successor gives a clause of its own.
                    let is_final = |obstacle: &&Obstacle| obstacle.absent.is_empty();
                    if let ([need], []) = (&group.needs[..], &group.at_mosts[..])
                        && column.roles[..] == *self.graph.index.super_roles(need.role)
                    {
                        for obstacle in obstacles.iter().skip(1).filter(is_final) {
                            let clause =
                                self.escapes_from_obstacles(&[*need], &[obstacle], Vec::new());
                            self.report.clauses.push(clause);
                        }
                    }
                    self.obstacles.extend(obstacles);
                }
            }
        }
        group.ports.len() == group.columns.len()
    }

    /// Finds columns for a group. If there are none it reports why, and empties the group.
    fn pack(&mut self, group: &mut Group) -> Result<(), Undecided> {
        let room =
            |at_most: &Cardinality| Cardinality { count: self.room_under(at_most), ..*at_most };
        let at_mosts: Vec<Cardinality> = group.at_mosts.iter().map(room).collect();
        let (index, needs) = (self.graph.index, &group.needs[..]);
        let packing = Packing { index, needs, at_mosts: &at_mosts, obstacles: &self.obstacles };
        group.ports.clear();
        match packing.solve(self.cx.budget)? {
            Ok(columns) if self.note_disjoint_fillers(needs, &columns) => self.pack(group)?,
            Ok(columns) => group.columns = columns,
            Err(Impasse { needs: open, at_mosts, obstacles: used }) => {
                let needs: Vec<_> = open.into_iter().map(|at| needs[at]).collect();
                let (mut clause, mut helpers) = (Vec::new(), Vec::new());
                for at_most in at_mosts.into_iter().map(|at| &group.at_mosts[at]) {
                    let nodes = self.counted_by(at_most).to_vec();
                    self.escapes_from_at_most(at_most, &nodes, &mut clause)?;
                    helpers.extend(nodes);
                }
                let obstacles = std::mem::take(&mut self.obstacles);
                let used: Vec<&Obstacle> = used.into_iter().map(|at| &obstacles[at]).collect();
                let mut escapes = self.escapes_from_obstacles(&needs, &used, helpers);
                self.obstacles = obstacles;
                escapes.append(&mut clause);
                self.report.clauses.push(escapes);
                *group = Group::default();
            }
        }
        Ok(())
    }

    /// If a column joins fillers that are said to be disjoint, adds an obstacle for every such pair
    /// among the needs. Each would otherwise be found through a failed star.
    fn note_disjoint_fillers(&mut self, needs: &[Cardinality], columns: &[Column]) -> bool {
        let fillers = sorted(needs.iter().map(|need| need.filler));
        let joins_some = |column: &Column| {
            let own: Vec<Lit> = fillers.iter().copied().filter(|&lit| column.has(lit)).collect();
            !self.disjoint_pairs(&own).is_empty()
        };
        if !columns.iter().any(joins_some) {
            return false;
        }
        let pairs = sorted(self.disjoint_pairs(&fillers));
        let obstacle = |pair: [Lit; 2]| Obstacle { goods: pair.into(), ..Obstacle::default() };
        self.obstacles.extend(pairs.into_iter().map(obstacle));
        true
    }

    /// Of sorted literals, the pairs of atoms that a clause or a set of disjoint atoms keeps apart.
    fn disjoint_pairs(&self, lits: &[Lit]) -> Vec<[Lit; 2]> {
        let sets = |lit: Lit| self.graph.index.disjoint_sets.get(lit.atom().index());
        let atoms: Vec<Lit> = lits.iter().copied().filter(|lit| lit.is_positive()).collect();
        let mut pairs = Vec::new();
        for (at, &lit) in atoms.iter().enumerate().skip(1) {
            let shares_set = |other: &&Lit| sets(lit).iter().any(|set| sets(**other).contains(set));
            pairs.extend(atoms[..at].iter().filter(shares_set).map(|&other| [other, lit]));
            for (_, clause) in self.cx.clauses.with_body(lit.atom()) {
                if let [a, b] = *clause {
                    let other = if a == !lit { !b } else { !a };
                    pairs.extend(atoms[..at].binary_search(&other).ok().map(|_| [other, lit]));
                }
            }
        }
        pairs
    }

    /// The ways in which the needs could be met in spite of the obstacles: one of these goes away,
    /// or a helper, a nominal or the element itself becomes a witness.
    fn escapes_from_obstacles(
        &mut self,
        needs: &[Cardinality],
        obstacles: &[&Obstacle],
        mut helpers: Vec<NodeId>,
    ) -> Vec<Prop> {
        let (mut clause, mut rest) = (Vec::new(), None);
        // Of a long enumeration any few will usually do. A free variable stands for the others, and
        // if the search has to take it, the next clause offers more.
        let offers = &mut self.graph.nodes[self.node as usize].offers;
        let offered = FIRST_OFFER
            .saturating_pow(1 + offers.iter().filter(|need| needs.contains(need)).count() as u32);
        if obstacles.iter().any(|obstacle| obstacle.nominals.len() > offered) {
            offers.push(needs[0]);
            rest = Some(self.graph.search.variable(false));
        }
        for obstacle in obstacles {
            clause.extend(obstacle.because.iter().map(|&prop| !prop));
            helpers.extend(obstacle.may_loop.then_some(self.node));
            for &nominal in obstacle.nominals.iter().take(offered) {
                let helper = self.cx.element_of(self.graph, nominal, &mut clause);
                // What follows for the nominal itself holds of no other element.
                clause.extend(
                    (helper == self.node).then(|| self.graph.lit(helper, nominal.negative())),
                );
                helpers.push(helper);
            }
        }
        let helpers = sorted(helpers);
        for need in needs {
            clause.push(self.graph.lit(self.node, need.trigger.negative()));
            for &helper in &helpers {
                let edge = self.graph.role(self.node, need.role, helper);
                let filler = self.graph.lit(helper, need.filler);
                match (self.graph.search.holds(edge), self.graph.search.holds(filler)) {
                    (true, true) => debug_assert!(self.neighbours.iter().any(|n| n.node == helper)),
                    (true, false) => clause.push(filler),
                    (false, true) => clause.push(edge),
                    (false, false) => clause.push(self.graph.all_of([edge, filler])),
                }
            }
        }
        clause.extend(rest);
        clause
    }
}
