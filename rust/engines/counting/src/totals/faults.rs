//! Finds where a solution over cells has leaned on something that the samples do not bear out.
//!
//! A fault is a cell with an atom that it leaves open. Each one that is mended decides that atom
//! there, so there are only finitely many.

use super::cells::Cell;
use super::graph::Graph;
use super::system::{CountSystem, Problem};
use finowl_model::ontology::{Id, Role};
use finowl_model::theory::{Atom, Lit, has};
use std::collections::BTreeSet;

pub(super) struct Faults<'a> {
    system: &'a CountSystem<'a>,
    problem: &'a Problem,
    values: &'a [i64],
    pub found: BTreeSet<(usize, Atom)>,
}

impl<'a> Faults<'a> {
    pub fn new(system: &'a CountSystem<'a>, problem: &'a Problem, values: &'a [i64]) -> Self {
        let mut faults = Self { system, problem, values, found: BTreeSet::new() };
        faults.in_sizes();
        for graph in &system.graphs {
            (0..graph.groups.len()).for_each(|group| faults.in_group(graph, group));
        }
        faults
    }

    fn populated(&self, cells: impl IntoIterator<Item = usize>) -> Vec<(usize, &'a Cell)> {
        let populated = cells.into_iter().filter(|&cell| self.values[cell] > 0);
        populated.map(|cell| (cell, &self.system.cells[cell])).collect()
    }

    fn ask(&mut self, cell: usize, atom: Atom) {
        if !self.system.cells[cell].decides(atom) {
            self.found.insert((cell, atom));
        }
    }

    /// Blames the cells whose samples lack the literal.
    fn lacking(&mut self, cells: &[(usize, &Cell)], literal: Lit) {
        let lacking = cells.iter().filter(|cell| !has(&cell.1.sample, literal));
        lacking.for_each(|cell| self.ask(cell.0, literal.atom()));
    }

    fn in_sizes(&mut self) {
        let all = self.populated(0..self.system.cells.len());
        let inside = |literals: &[Lit]| -> Vec<(usize, &Cell)> {
            all.iter()
                .copied()
                .filter(|cell| literals.iter().all(|&l| has(&cell.1.sample, l)))
                .collect()
        };
        for size in &self.problem.sizes {
            let inside = inside(&size.literals);
            let population = inside
                .iter()
                .fold(0u64, |sum, cell| sum.saturating_add(self.values[cell.0] as u64));
            let mut hopeful = all.clone();
            hopeful.retain(|cell| size.literals.iter().all(|&literal| cell.1.possibly(literal)));
            for &literal in &size.literals {
                if population < size.least {
                    self.lacking(&hopeful, literal);
                } else if size.most.is_some_and(|most| population > most) {
                    self.lacking(&inside, !literal);
                }
            }
        }
    }

    fn in_group(&mut self, graph: &Graph<'_>, number: usize) {
        let (group, theory) = (&graph.groups[number], &self.problem.theory);
        let near = self.populated(group.cells.iter().copied());
        if near.is_empty() {
            return;
        }
        for own in &graph.family.restrictions {
            self.lacking(&near, own.cardinality.trigger.negative());
        }
        let used: Vec<_> = group.ends.iter().filter(|end| self.values[end.term.0] > 0).collect();
        for end in &used {
            let far = self.populated(graph.groups[end.far].cells.iter().copied());
            self.in_edges(graph, &near, &end.roles, &far);
        }
        for &own in &group.restrictions {
            let (role, filler) = (own.cardinality.role, own.cardinality.filler);
            // An at-most restriction hopes that the filler and the loop are absent.
            let hoped = |literal: Lit| if own.is_at_most { !literal } else { literal };
            if own.is_at_most || own.others(group.view) < own.cardinality.count.into() {
                let with_loop = near
                    .iter()
                    .copied()
                    .filter(|cell| !own.is_at_most || has(&cell.1.sample, own.own_loop));
                let cells: Vec<_> = with_loop.collect();
                [filler, own.own_loop]
                    .into_iter()
                    .for_each(|literal| self.lacking(&cells, hoped(literal)));
            }
            for end in used.iter().filter(|end| end.roles.contains(&role)) {
                let far = self.populated(graph.groups[end.far].cells.iter().copied());
                self.lacking(&far, hoped(filler));
            }
            if !graph.family.is_counted && !own.is_at_most && own.others(group.view) > 0 {
                let targets = graph.targets(number, own, theory).into_iter();
                let far =
                    self.populated(targets.flat_map(|far| graph.groups[far].cells.iter().copied()));
                let (roles, mut missing) =
                    (&theory.super_roles[role.index()], own.others(group.view) + 1);
                // The witnesses with the fewest faults, as many as are needed.
                let mut options: Vec<_> = far
                    .iter()
                    .map(|&far| {
                        let mut own = Self { found: BTreeSet::new(), ..*self };
                        own.lacking(&[far], filler);
                        own.in_edges(graph, &near, roles, &[far]);
                        own.in_edges(
                            graph,
                            &[far],
                            &roles.iter().map(|r| r.inverse()).collect::<Vec<_>>(),
                            &near,
                        );
                        (own.found, far.0)
                    })
                    .collect();
                options.sort_by_key(|option| option.0.len());
                let mut is_own = false;
                for (found, far) in options {
                    self.found.extend(found);
                    (missing, is_own) =
                        (missing - self.values[far], is_own || group.cells.contains(&far));
                    if missing <= i64::from(!is_own) {
                        break;
                    }
                }
            }
        }
    }

    /// The universals that the near samples apply to the far ones.
    fn in_edges(
        &mut self,
        graph: &Graph<'_>,
        near: &[(usize, &Cell)],
        roles: &[Role],
        far: &[(usize, &Cell)],
    ) {
        for universal in graph.family.universals.iter().filter(|u| roles.contains(&u.role)) {
            let is_triggered =
                near.iter().any(|cell| has(&cell.1.sample, universal.trigger.positive()));
            if is_triggered && far.iter().any(|cell| !has(&cell.1.sample, universal.filler)) {
                self.lacking(near, universal.trigger.negative());
                self.lacking(far, universal.filler);
            }
        }
    }

    /// Whatever makes the populated cells coarser than their samples, for any family.
    pub fn add_all(&mut self) {
        let families = self.problem.families.iter().flat_map(|family| family.atoms.iter().copied());
        let sized =
            self.problem.sizes.iter().flat_map(|size| &size.literals).map(|literal| literal.atom());
        let cells = self.populated(0..self.system.cells.len());
        families.chain(sized).for_each(|atom| cells.iter().for_each(|cell| self.ask(cell.0, atom)));
    }

    /// Whatever may keep the cells that the solution uses from being shown finite.
    pub fn add_infinite(&mut self, finite: &[bool]) {
        let mut open: Vec<usize> =
            (0..finite.len()).filter(|&c| !finite[c] && self.values[c] > 0).collect();
        let mut seen: BTreeSet<usize> = open.iter().copied().collect();
        while let Some(cell) = open.pop() {
            for graph in self.system.graphs.iter().filter(|graph| graph.family.is_counted) {
                let near = graph.homes[cell];
                for at_least in graph.groups[near].at_leasts() {
                    let roles = &self.problem.theory.super_roles[at_least.cardinality.role.index()];
                    let counting = graph.family.restrictions.iter();
                    let counting = counting.filter(|own| {
                        own.is_at_most && roles.contains(&own.cardinality.role.inverse())
                    });
                    self.ask(cell, at_least.own_loop.atom());
                    counting
                        .clone()
                        .for_each(|at_most| self.ask(cell, at_most.cardinality.filler.atom()));
                    let targets = graph.targets(near, at_least, &self.problem.theory).into_iter();
                    for &far in targets.flat_map(|far| &graph.groups[far].cells) {
                        let fillers =
                            graph.groups[near].fillers(roles).chain([at_least.cardinality.filler]);
                        let atoms = fillers
                            .map(Lit::atom)
                            .chain(counting.clone().map(|own| own.cardinality.trigger));
                        // The first open atom may be all that it takes to rule the target out.
                        let mut atoms = atoms.filter(|&atom| !self.system.cells[far].decides(atom));
                        match atoms.next() {
                            Some(atom) => self.ask(far, atom),
                            None => open.extend((!finite[far] && seen.insert(far)).then_some(far)),
                        }
                    }
                }
            }
        }
    }
}

/// The cells that are finite in every model, infinite ones too: those within a size, and those whose
/// elements each have a neighbour in a finite cell that counts them with an at-most restriction.
pub(super) fn finite_cells(system: &CountSystem<'_>, problem: &Problem) -> Vec<bool> {
    let is_bounded = |cell: &Cell| {
        problem
            .sizes
            .iter()
            .any(|size| size.most.is_some() && size.literals.iter().all(|&l| cell.surely(l)))
    };
    let mut finite: Vec<bool> = system.cells.iter().map(is_bounded).collect();
    let mut rules: Vec<(&[usize], Vec<usize>)> = Vec::new();
    for graph in system.graphs.iter().filter(|graph| graph.family.is_counted) {
        for (near, group) in graph.groups.iter().enumerate() {
            for at_least in group.at_leasts().filter(|own| own.others(group.view) > 0) {
                let roles = &problem.theory.super_roles[at_least.cardinality.role.index()];
                let targets = graph.targets(near, at_least, &problem.theory);
                let counts_back = |&far: &usize| {
                    graph.groups[far].restrictions.iter().any(|own| {
                        own.is_at_most
                            && roles.contains(&own.cardinality.role.inverse())
                            && own.counts(group.view)
                    })
                };
                if targets.iter().all(counts_back) {
                    let cells = targets.iter().flat_map(|&far| &graph.groups[far].cells);
                    rules.push((&group.cells, cells.copied().collect()));
                }
            }
        }
    }
    while let Some(rule) = rules.iter().position(|rule| rule.1.iter().all(|&cell| finite[cell])) {
        rules.swap_remove(rule).0.iter().for_each(|&cell| finite[cell] = true);
    }
    finite
}
