//! The deterministic rules: what a true atom, role or equality implies in a graph.
//!
//! Only true variables set rules off. A rule that would make an atom false does so only if the atom
//! already has a variable; otherwise the conflict shows when something makes it true.

use crate::context::Context;
use crate::graph::{Graph, Node, NodeId, NodeKind, Subject};
use crate::search::{Conflict, Prop};
use finowl_model::budget::Undecided;
use finowl_model::ontology::{Id, Role};
use finowl_model::theory::{Atom, Lit, Meaning};
use smallvec::SmallVec;

impl Graph<'_> {
    /// Applies the clauses that hold without any true atom to a new free node.
    pub fn start(&mut self, node: NodeId, cx: &Context<'_>) {
        if let Err(conflict) = self.apply_clauses(node, Atom::THING, cx) {
            self.search.resolve(conflict);
        }
    }

    /// Searches until every clause holds, or returns false if that cannot be.
    pub fn complete(&mut self, cx: &Context<'_>) -> Result<bool, Undecided> {
        for round in 1u64.. {
            self.leave_undone();
            if self.search.refutation().is_some() {
                break;
            }
            if round % 64 == 1 {
                cx.budget.spend(round.min(16) + std::mem::take(&mut self.search.visits) / 32)?;
            }
            match self.search.next() {
                Ok(Some(prop)) => {
                    if let Err(conflict) = self.enter(prop, cx) {
                        self.search.resolve(conflict);
                    }
                }
                Ok(None) => {
                    if !self.search.has_advice() {
                        self.steer_by_value(cx)?;
                    }
                    if !self.search.decide() {
                        return Ok(true);
                    }
                }
                Err(conflict) => self.search.resolve(conflict),
            }
        }
        Ok(false)
    }

    /// Takes out of the nodes and links whatever the search has taken back.
    #[inline]
    fn leave_undone(&mut self) {
        while let Some((_, prop)) = self.entered.pop_if(|last| last.0 > self.search.propagated()) {
            match self.subject(prop) {
                Subject::Atom(node, atom) => {
                    let triggered = self.index.universals.by_atom.get(atom.index()).len();
                    let node = self.node_mut(node);
                    node.atoms.pop();
                    node.universals.truncate(node.universals.len().saturating_sub(triggered));
                }
                Subject::Role(link, _) => {
                    let link = &mut self.links[link as usize];
                    let listed = 1 + usize::from(link.ends[0] == link.ends[1]);
                    link.roles.truncate(link.roles.len() - listed);
                }
                Subject::Same(a, b) => {
                    self.node_mut(a).equals.pop();
                    self.node_mut(b).equals.pop();
                }
                Subject::Other => {}
            }
        }
    }

    fn enter(&mut self, prop: Prop, cx: &Context<'_>) -> Result<(), Conflict> {
        if !prop.is_positive() {
            return Ok(());
        }
        self.entered.push((self.search.propagated(), prop));
        match self.subject(prop) {
            Subject::Atom(node, atom) => self.enter_atom(node, atom, prop, cx),
            Subject::Role(link, role) => {
                let link = &mut self.links[link as usize];
                let [from, to] = link.ends;
                link.roles.push((role, prop));
                link.roles.extend((from == to).then_some((role.inverse(), prop)));
                self.enter_role(from, role, to, prop)
            }
            Subject::Same(a, b) => {
                self.node_mut(a).equals.push((b, prop));
                self.node_mut(b).equals.push((a, prop));
                self.copy(a, b, prop)?;
                self.copy(b, a, prop)
            }
            Subject::Other => Ok(()),
        }
    }

    fn enter_atom(
        &mut self,
        node: NodeId,
        atom: Atom,
        prop: Prop,
        cx: &Context<'_>,
    ) -> Result<(), Conflict> {
        let index = self.index;
        self.node_mut(node).atoms.push(atom);
        if matches!(self.node(node).kind, NodeKind::Parent) {
            return Ok(());
        }
        if index.asks_for_ranged_value(atom) && self.needing_values.last() != Some(&node) {
            self.needing_values.push(node);
        }
        let universals = index.universals.by_atom.get(atom.index());
        self.node_mut(node).universals.extend(universals);
        for &set in index.disjoint_sets.get(atom.index()) {
            let holder = self.holders.entry((node, set)).or_insert(prop);
            if *holder != prop && self.search.holds(*holder) {
                return Err(vec![*holder, prop]);
            }
            *holder = prop;
        }
        self.apply_clauses(node, atom, cx)?;
        for at in 0..if universals.is_empty() { 0 } else { self.node(node).links.len() } {
            for universal in universals {
                let (far, mut roles) = self.across(node, self.node(node).links[at]);
                let edge = roles.find(|edge| edge.0 == universal.role);
                drop(roles);
                if let Some((_, edge)) = edge {
                    self.imply_lit(far, universal.filler, &[prop, edge])?;
                }
            }
        }
        for at in 0..self.node(node).equals.len() {
            let (other, same) = self.node(node).equals[at];
            self.imply_lit(other, atom.positive(), &[prop, same])?;
        }
        let consequence = match index.theory.atoms[atom.index()] {
            Meaning::SelfLoop(role) => self.role(node, role, node),
            Meaning::Nominal(individual) => {
                let nominal = cx.node_of(self, index.assertions.canonical(individual));
                self.same(node, nominal)
            }
            Meaning::Class(_) | Meaning::Fresh => return Ok(()),
        };
        self.search.imply(consequence, &[prop])
    }

    #[inline]
    fn imply_lit(&mut self, node: NodeId, lit: Lit, because: &[Prop]) -> Result<(), Conflict> {
        let prop = self.lit(node, lit);
        self.search.imply(prop, because)
    }

    fn apply_clauses(
        &mut self,
        node: NodeId,
        atom: Atom,
        cx: &Context<'_>,
    ) -> Result<(), Conflict> {
        let mut body: SmallVec<[Prop; 8]> = SmallVec::new();
        'clauses: for (id, lits) in cx.clauses.with_body(atom) {
            self.search.visits += 1 + lits.len() as u64 / 4;
            body.clear();
            let (mut missing, mut head, mut heads) = (None, Lit::FALSE, 0);
            for &lit in lits {
                if lit.is_positive() {
                    (head, heads) = (lit, heads + 1);
                    continue;
                }
                let Some(prop) = self.find(node, !lit) else { continue 'clauses };
                match self.search.value(prop) {
                    Some(true) => body.push(prop),
                    None if missing.is_none() => missing = Some(prop),
                    _ => continue 'clauses,
                }
            }
            match (missing, heads) {
                (Some(prop), 0) => self.search.imply(!prop, &body)?,
                (Some(_), _) => {}
                (None, 0 | 1) => self.imply_lit(node, head, &body)?,
                (None, _) => self.open_disjunction(node, id, lits)?,
            }
        }
        Ok(())
    }

    fn open_disjunction(&mut self, node: NodeId, id: u32, lits: &[Lit]) -> Result<(), Conflict> {
        let instance = match self.instances.get(&(node, id)) {
            Some(&instance) => instance,
            None if lits.iter().any(|&lit| lit.is_positive() && self.holds(node, lit)) => {
                return Ok(());
            }
            None => {
                let props: SmallVec<[Prop; 8]> = lits.iter().map(|&l| self.lit(node, l)).collect();
                let instance = self.search.store(&props);
                self.instances.insert((node, id), instance);
                instance
            }
        };
        self.search.open(instance)
    }

    fn enter_role(
        &mut self,
        from: NodeId,
        role: Role,
        to: NodeId,
        prop: Prop,
    ) -> Result<(), Conflict> {
        let index = self.index;
        // A frozen link already has every role that a rule could read.
        let link = self.link(from, to);
        let is_frozen = self.links[link as usize].frozen.is_some();
        for &wider in if is_frozen { &[] } else { index.super_roles(role) } {
            let wider = self.role(from, wider, to);
            self.search.imply(wider, &[prop])?;
        }
        for &other in index.disjoint_roles.get(role.index()) {
            if self.has_role(from, other, to) {
                return Err(vec![prop, self.role(from, other, to)]);
            }
        }
        if from == to
            && let Some(atom) = index.loop_atoms.get(&role)
        {
            self.imply_lit(from, atom.positive(), &[prop])?;
        }
        self.send(from, role, to, prop)?;
        self.send(to, role.inverse(), from, prop)
    }

    /// Applies the universals and equalities of the near end to a new edge.
    fn send(&mut self, near: NodeId, role: Role, far: NodeId, edge: Prop) -> Result<(), Conflict> {
        if matches!(self.node(near).kind, NodeKind::Parent) {
            return Ok(());
        }
        for universal in self.index.universals.by_role.get(role.index()) {
            self.imply_lit(far, universal.filler, &[edge])?;
        }
        for at in 0..self.node(near).universals.len() {
            let universal = self.node(near).universals[at];
            if universal.role == role {
                let trigger = self.lit(near, universal.trigger.positive());
                self.imply_lit(far, universal.filler, &[trigger, edge])?;
            }
        }
        for at in 0..self.node(near).equals.len() {
            let (other, same) = self.node(near).equals[at];
            let copy = self.role(other, role, far);
            self.search.imply(copy, &[edge, same])?;
        }
        Ok(())
    }

    /// Gives `to` the atoms, edges and equalities of `from`.
    fn copy(&mut self, from: NodeId, to: NodeId, same: Prop) -> Result<(), Conflict> {
        let Node { equals, atoms, links, .. } = self.node(from);
        self.search.visits += 2 * (equals.len() + atoms.len() + links.len()) as u64;
        for (other, also) in self.node(from).equals.clone() {
            let implied = self.same(other, to);
            self.search.imply(implied, &[same, also])?;
        }
        for atom in self.node(from).atoms.clone() {
            let cause = self.lit(from, atom.positive());
            self.imply_lit(to, atom.positive(), &[same, cause])?;
        }
        for link in self.node(from).links.clone() {
            let (far, roles) = self.across(from, link);
            for (role, edge) in roles.collect::<Vec<_>>() {
                let copy = self.role(to, role, far);
                self.search.imply(copy, &[same, edge])?;
            }
        }
        Ok(())
    }
}
