//! Makes a star sound or shows that it fails, by a depth-first walk over the stars it needs.
//!
//! A star on the stack is taken to be sound, which is how cycles close. If it then fails or requires
//! more, every star that trusted it is opened again. Each star on the stack keeps its search, so what
//! it has learned survives the failure of a child.

use crate::check::Report;
use crate::context::Context;
use crate::failure::{Failure, Premise};
use crate::graph::{Freeze, Graph, Node, NodeKind, OWN, PARENT};
use crate::model::{Link, Port};
use crate::stars::{Requirement, Solution, StarId, State, Visit};
use finowl_model::budget::Undecided;
use finowl_model::collections::sorted;
use finowl_model::theory::{Lit, has};

struct Frame<'a> {
    star: StarId,
    graph: Option<Box<Graph<'a>>>,
    /// The ports before this one are in order.
    next: usize,
}

impl<'a> Context<'a> {
    pub fn establish(&mut self, root: StarId) -> Result<(), Undecided> {
        if self.stars.get(root).visit == Visit::Closed {
            return Ok(());
        }
        let mut stack = Vec::new();
        self.push(root, &mut stack);
        let outcome = self.walk(&mut stack);
        for frame in &stack {
            self.stars.get_mut(frame.star).visit = Visit::Open;
        }
        stack.iter().for_each(|frame| self.stars.disturb_parents(frame.star));
        outcome
    }

    /// Whether a star is not known to fail under a parent with these literals.
    pub fn fits(&self, star: StarId, parent_has: impl Fn(Lit) -> bool) -> bool {
        match &self.stars.get(star).state {
            State::Unsolved => true,
            State::Solved(solution) => {
                solution.requirements.iter().all(|requirement| parent_has(requirement.lit))
            }
            State::Failed(_) => false,
        }
    }

    fn push(&mut self, star: StarId, stack: &mut Vec<Frame<'a>>) {
        self.stars.get_mut(star).visit = Visit::Active;
        stack.push(Frame { star, graph: None, next: 0 });
    }

    fn walk(&mut self, stack: &mut Vec<Frame<'a>>) -> Result<(), Undecided> {
        while let Some(frame) = stack.last_mut() {
            let star = self.stars.get_mut(frame.star);
            if std::mem::replace(&mut star.visit, Visit::Active) == Visit::Disturbed {
                frame.next = 0;
            }
            let (atoms, port) = match &self.stars.get(frame.star).state {
                State::Unsolved => {
                    self.solve(frame)?;
                    continue;
                }
                State::Solved(solution) => (&solution.atoms[..], solution.ports.get(frame.next)),
                State::Failed(_) => (&[][..], None),
            };
            match port.map(|port| port.star) {
                None => {
                    self.stars.get_mut(frame.star).visit = Visit::Closed;
                    stack.pop();
                }
                Some(child) if !self.fits(child, |lit| has(atoms, lit)) => self.solve(frame)?,
                Some(child) if self.stars.get(child).visit == Visit::Open => {
                    self.push(child, stack)
                }
                Some(_) => frame.next += 1,
            }
        }
        Ok(())
    }

    /// Finds a solution that fits all that is known of the other stars.
    fn solve(&mut self, frame: &mut Frame<'a>) -> Result<(), Undecided> {
        let graph = frame.graph.get_or_insert_with(|| Box::new(self.graph_for(frame.star)));
        frame.next = 0;
        while graph.complete(self)? {
            let mut report = Report::default();
            let ports = graph.check(OWN, self, &mut report)?;
            if !report.clauses.is_empty() {
                graph.learn(report.clauses, self)?;
                continue;
            }
            let solution = self.read_solution(frame.star, graph, ports, report);
            let requires_more = self.stars.get(frame.star).solution().is_some_and(|old| {
                solution
                    .requirements
                    .iter()
                    .any(|new| old.requirements.iter().all(|old| old.lit != new.lit))
            });
            self.stars.set_solution(frame.star, solution);
            if requires_more {
                self.stars.disturb_parents(frame.star);
            }
            return Ok(());
        }
        let conflict = graph.search.refutation().expect("the search failed").clone();
        let failure = Failure::new(graph.search.premises(&conflict));
        if let Some(clause) = failure.as_clause() {
            self.clauses.learn(clause);
        }
        let state = &mut self.stars.get_mut(frame.star).state;
        if matches!(std::mem::replace(state, State::Failed(Box::new(failure))), State::Solved(_)) {
            self.stars.disturb_parents(frame.star);
        }
        Ok(())
    }

    fn graph_for(&self, star: StarId) -> Graph<'a> {
        let star = self.stars.get(star);
        let mut graph = Graph::new(self.index);
        let hint = star.solution().map(|solution| solution.atoms.clone());
        graph.add_node(Node { kind: NodeKind::Star, hint, ..Node::default() });
        graph.start(OWN, self);
        if !star.key.roles.is_empty() {
            graph.add_node(Node { kind: NodeKind::Parent, ..Node::default() });
            for &role in &star.key.roles {
                let edge = graph.role(OWN, role, PARENT);
                graph.search.assume(edge, Some(Premise::Role(role)));
            }
            let link = graph.link(OWN, PARENT);
            graph.links[link as usize].frozen = Some(Freeze::Parent);
        }
        let own = star.key.own.iter().map(|&lit| (OWN, lit, Premise::Own(lit)));
        let parent = star.key.parent.iter().map(|&lit| (PARENT, lit, Premise::Parent(lit)));
        for (node, lit, premise) in own.chain(parent) {
            let prop = graph.lit(node, lit);
            graph.search.assume(prop, Some(premise));
        }
        graph
    }

    fn read_solution(
        &mut self,
        star: StarId,
        graph: &mut Graph<'a>,
        ports: Vec<Port>,
        report: Report,
    ) -> Solution {
        let known = &self.stars.get(star).key.parent;
        let mut requirements = Vec::new();
        for (atom, prop) in graph.asked_of_parent.clone() {
            let Some(value) = graph.search.value(prop) else { continue };
            let lit = if value { atom.positive() } else { atom.negative() };
            if !known.contains(&lit) {
                let refusal = graph.search.is_forced(prop).then(|| {
                    let mut premises = graph.search.premises(&[prop]);
                    premises.push(Premise::Parent(!lit));
                    Failure::new(premises)
                });
                requirements.push(Requirement { lit, refusal });
            }
        }

        let is_default =
            |lit: &Lit| graph.find(PARENT, *lit).is_none_or(|p| graph.search.value(p).is_none());
        let relied = sorted(report.relied).into_iter().filter(is_default);
        requirements.extend(relied.map(|lit| Requirement { lit, refusal: None }));

        let (mut links, mut loops) = (Vec::new(), None);
        for neighbour in graph.neighbours(OWN) {
            let is_parent = |nominal: finowl_model::theory::Atom| {
                graph.has_parent() && graph.holds(PARENT, nominal.positive())
            };
            match graph.node(neighbour.node).individual {
                Some(_) if graph.nominal_atom(neighbour.node).is_some_and(is_parent) => {}
                Some(to) => {
                    links.push(Link { roles: self.interners.roles.share(&neighbour.roles), to })
                }
                None if neighbour.node == OWN => {
                    loops = Some(self.interners.roles.share(&neighbour.roles))
                }
                None => {}
            }
        }
        let (atoms, certain) = graph.labels(OWN);
        let (atoms, certain) =
            (self.interners.labels.share(&atoms), self.interners.labels.share(&certain));
        Solution {
            atoms,
            certain,
            requirements,
            ports,
            links,
            loops,
            counts_parent: report.counts_parent,
        }
    }
}
