//! The data restrictions of one element: checking them, and steering the search by a value.

use crate::check::Report;
use crate::context::Context;
use crate::graph::{Graph, NodeId};
use crate::search::Prop;
use finowl_datatypes::DataVerdict;
use finowl_model::budget::Undecided;
use finowl_model::limits::datatypes::FEW_CONSTRAINTS;
use finowl_model::ontology::{DataProperty, Id};
use finowl_model::theory::{Atom, DataConstraint, Lit};
use smallvec::SmallVec;

/// Where a data constraint comes from.
enum Source {
    Trigger(Lit),
    /// An assertion about a node, which is this element if the proposition holds.
    Assertion(Prop),
}

impl Graph<'_> {
    fn data_constraints(
        &self,
        node: NodeId,
    ) -> (SmallVec<[DataConstraint; 8]>, SmallVec<[Source; 8]>) {
        let index = self.index;
        let mut constraints: SmallVec<[DataConstraint; 8]> = SmallVec::new();
        let mut sources: SmallVec<[Source; 8]> = SmallVec::new();
        for atom in self.node(node).atoms.iter().chain([&Atom::THING]) {
            for restriction in index.data_by_atom.get(atom.index()) {
                constraints.push(restriction.constraint);
                sources.push(Source::Trigger(restriction.trigger));
            }
        }
        for &(equal, same) in self.node(node).equals.iter().chain([&(node, Prop::TRUE)]) {
            let values =
                self.node(equal).individual.map(|a| index.assertions.values.get(a.index()));
            for &(property, value) in values.unwrap_or_default() {
                constraints.push(DataConstraint::Value(property, value));
                sources.push(Source::Assertion(same));
            }
        }
        let filled = constraints.iter().filter_map(|constraint| match constraint {
            DataConstraint::Value(property, _) | DataConstraint::AtLeast(_, property, _) => {
                Some(&index.theory.super_data_properties[property.index()])
            }
            DataConstraint::AtMost(..) => None,
        });
        let mut filled: SmallVec<[DataProperty; 8]> = filled.flatten().copied().collect();
        filled.push(DataProperty::TOP);
        filled.sort_unstable();
        filled.dedup();
        let firm = constraints.clone();
        for bans in filled.iter().filter_map(|p| index.data_by_property.get(p.index())) {
            bans.bearing_on(&firm, &index.data, |restriction| {
                if self.holds(node, restriction.trigger) {
                    constraints.push(restriction.constraint);
                    sources.push(Source::Trigger(restriction.trigger));
                }
            });
        }
        (constraints, sources)
    }

    pub fn check_data(
        &mut self,
        node: NodeId,
        report: &mut Report,
        cx: &Context<'_>,
    ) -> Result<(), Undecided> {
        let (data, (constraints, sources)) = (&self.index.data, self.data_constraints(node));
        if constraints.is_empty() {
            return Ok(());
        }
        let DataVerdict::Clash(mut core) = data.check(&constraints, cx.budget)? else {
            return Ok(());
        };
        let mut cores = Vec::new();
        if constraints.len() > FEW_CONSTRAINTS {
            self.needing_values.push(node);
            cores.extend(data.broken_bans(&constraints).into_iter().map(Vec::from));
            // A clash that no default can mend spares the search from trying those that seem to.
            let stays = |&at: &usize| {
                self.default_of(node, &sources[at])
                    .is_none_or(|atom| self.is_refused(node, atom, cx))
            };
            let staying: Vec<_> = (0..constraints.len()).filter(stays).collect();
            if cores.is_empty() && !core.iter().all(stays) {
                let firm: Vec<_> = staying.iter().map(|&at| constraints[at]).collect();
                if let Ok(DataVerdict::Clash(within)) = data.check(&firm, cx.budget) {
                    core = within.into_iter().map(|at| staying[at]).collect();
                }
            }
        }
        cores.extend(cores.is_empty().then_some(core));
        for core in cores {
            let clause = core.into_iter().map(|at| match sources[at] {
                Source::Trigger(trigger) => self.lit(node, !trigger),
                // A variable of its own keeps the clause from being taken for a general one.
                Source::Assertion(Prop::TRUE) => self.search.constant(false, None),
                Source::Assertion(same) => !same,
            });
            report.clauses.push(clause.collect());
        }
        Ok(())
    }

    /// Picks a value for a node that needs one, and has the search try the atoms of all the ranges
    /// that it lies in. Clauses would find them one by one, and for a different value each time.
    pub fn steer_by_value(&mut self, cx: &Context<'_>) -> Result<(), Undecided> {
        while let Some(&node) = self.needing_values.last() {
            let (constraints, sources) = self.data_constraints(node);
            cx.budget.spend(1 + constraints.len() as u64 / 4)?;
            let (mut firm, mut defaults, mut atoms) = (Vec::new(), Vec::new(), Vec::new());
            for (constraint, source) in constraints.into_iter().zip(sources) {
                match self.default_of(node, &source) {
                    Some(atom) => {
                        defaults.push(constraint);
                        atoms.push(atom);
                    }
                    None => firm.push(constraint),
                }
            }
            let may_go = |at: usize| !self.is_refused(node, atoms[at], cx);
            let in_the_way = self.index.data.defaults_in_the_way(&firm, &defaults, may_go);
            if !in_the_way.is_empty() {
                let props = in_the_way.into_iter().map(|at| self.lit(node, atoms[at].positive()));
                let props = props.collect();
                self.search.advise(props);
                break;
            }
            self.needing_values.pop();
        }
        Ok(())
    }

    /// The atom that a constraint holds for lack of, if the search may yet make it true.
    fn default_of(&self, node: NodeId, source: &Source) -> Option<Atom> {
        match *source {
            Source::Trigger(trigger) if self.value(node, trigger).is_none() => Some(trigger.atom()),
            _ => None,
        }
    }

    fn value(&self, node: NodeId, lit: Lit) -> Option<bool> {
        self.search.value(self.find(node, lit)?)
    }

    /// Whether making the atom true would break a clause at once.
    fn is_refused(&self, node: NodeId, atom: Atom, cx: &Context<'_>) -> bool {
        let is_false = |&lit: &Lit| lit == atom.negative() || self.value(node, lit) == Some(false);
        cx.clauses.with_body(atom).any(|(_, lits)| lits.iter().all(is_false))
    }
}
