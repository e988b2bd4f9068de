//! Finds the star for a planned successor.
//!
//! A star is solved without knowing its parent, so that many parents can share it, and it lists what
//! it *requires* of the parent. The parent never gives in. It asks instead for a star that knows of
//! the refusal; if there is none, that is an obstacle, and the clause it yields changes the parent.

use crate::context::Context;
use crate::failure::{Failure, Premise};
use crate::graph::{Graph, NodeId};
use crate::packing::{Column, Lits, Obstacle};
use crate::stars::{Key, StarId, State};
use finowl_model::collections::sorted_small;
use finowl_model::ontology::Id;
use finowl_model::theory::Universal;

impl Context<'_> {
    /// A star that fits the parent as far as it is solved, or why there is none.
    pub fn witness(
        &mut self,
        graph: &mut Graph<'_>,
        parent: NodeId,
        column: &Column,
    ) -> Result<StarId, Vec<Obstacle>> {
        let index = self.index;
        let fillers = self.universals_on(graph, parent, column).map(|universal| universal.filler);
        let own = sorted_small(fillers.chain(column.goods.iter().copied()));
        let back = column.roles.iter().map(|role| role.inverse());
        let roles = back.filter(|role| index.is_visible[role.index()]).collect();
        let mut key = Key { own, roles, parent: Lits::new() };
        loop {
            let star = self.star(&key);
            let solution = match &self.stars.get(star).state {
                State::Unsolved => return Ok(star),
                State::Failed(failure) => {
                    return Err(vec![self.lift(graph, parent, column, failure)]);
                }
                State::Solved(solution) => solution,
            };
            let unmet = solution
                .requirements
                .iter()
                .filter(|requirement| !graph.holds(parent, requirement.lit));
            let unmet: Vec<_> = unmet.collect();
            if unmet.is_empty() {
                return Ok(star);
            }
            let forced = unmet.iter().filter_map(|requirement| requirement.refusal.as_ref());
            let forced = forced.filter(|failure| self.world.agrees_with(failure));
            let obstacles: Vec<_> = forced.map(|f| self.lift(graph, parent, column, f)).collect();
            if !obstacles.is_empty() {
                return Err(obstacles);
            }
            key.parent.extend(unmet.iter().map(|requirement| !requirement.lit));
            key.parent.sort_unstable();
        }
    }

    /// The global universals come first, since they make the more general obstacle.
    fn universals_on<'s>(
        &'s self,
        graph: &'s Graph<'_>,
        parent: NodeId,
        column: &'s Column,
    ) -> impl Iterator<Item = Universal> + 's {
        let global = column.roles.iter().flat_map(|r| self.index.universals.by_role.get(r.index()));
        let triggered = graph.node(parent).universals.iter();
        global.chain(triggered.filter(|universal| column.roles.contains(&universal.role))).copied()
    }

    /// A star's failure in the terms of its parent.
    fn lift(
        &self,
        graph: &mut Graph<'_>,
        parent: NodeId,
        column: &Column,
        failure: &Failure,
    ) -> Obstacle {
        let mut obstacle = Obstacle {
            roles: failure.roles.iter().map(|role| role.inverse()).collect(),
            absent: failure.absent.iter().map(|role| role.inverse()).collect(),
            nominals: failure.nominals.clone(),
            may_loop: failure.not_loop,
            because: failure.parent.iter().map(|&lit| graph.lit(parent, lit)).collect(),
            goods: Vec::new(),
        };
        for &lit in &failure.own {
            let source = self.universals_on(graph, parent, column).find(|u| u.filler == lit);
            match source {
                Some(universal) => {
                    obstacle.roles.push(universal.role);
                    obstacle.because.push(graph.lit(parent, universal.trigger.positive()));
                }
                None => obstacle.goods.push(lit),
            }
        }
        for &(individual, lit) in &failure.world {
            let node = self.node_of(graph, individual);
            obstacle.because.push(graph.lit(node, lit));
        }
        // The parent may be that individual. What follows for it then holds of no other element.
        obstacle
            .because
            .extend((!failure.world.is_empty()).then(|| graph.search.constant(true, None)));
        let unnamed = failure.unnamed.iter().map(|&at_most| Some(Premise::Unnamed(at_most)));
        obstacle.because.extend(unnamed.map(|premise| graph.search.constant(true, premise)));
        debug_assert!(obstacle.blocks(column));
        obstacle
    }
}
