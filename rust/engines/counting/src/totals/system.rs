//! The integer system of a list of cells: their populations, and the edges between them.
//!
//! Whatever a cell leaves open counts in its favour. So if the cells partition the elements, every
//! finite model gives a solution: drop the edges and roles that no sure at-least restriction asks
//! for, and count what is left. If the cells are types, nothing is open and the system is exact.

use super::cells::Cell;
use super::conditions::{Capacity, Condition, times};
use super::division::{Division, Place};
use super::families::RoleFamily;
use super::graph::{Band, Graph, Group, Span};
use finowl_check::certificate::Size;
use finowl_linear::{BigInt, Rational, Split, Sum, System, evaluate, negated, small};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::theory::{Lit, Theory};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// A terminology with sizes.
pub(super) struct Problem {
    pub theory: Arc<Theory>,
    pub families: Vec<RoleFamily>,
    pub sizes: Vec<Size>,
}

/// Variable `n` is the population of cell `n`.
pub(super) struct CountSystem<'a> {
    pub cells: &'a [Cell],
    pub graphs: Vec<Graph<'a>>,
    linear: System,
    conditions: Vec<Condition>,
    capacities: Vec<Capacity>,
}

fn sum(cells: impl IntoIterator<Item = usize>) -> Sum {
    cells.into_iter().map(|cell| (cell, 1)).collect()
}

impl<'a> CountSystem<'a> {
    /// A cell that is not `finite` may be infinite, so its at-least restrictions are not added up.
    pub fn new(
        problem: &'a Problem,
        cells: &'a [Cell],
        finite: &[bool],
        divisions: &[Division],
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let linear = System { lower: vec![0; cells.len()], rows: Vec::new() };
        let (graphs, conditions, capacities) = Default::default();
        let mut system = Self { cells, graphs, linear, conditions, capacities };
        let surely = |literals: &[Lit]| {
            sum((0..cells.len()).filter(|&n| literals.iter().all(|&l| cells[n].surely(l))))
        };
        let possibly = |literals: &[Lit]| {
            sum((0..cells.len()).filter(|&n| literals.iter().all(|&l| cells[n].possibly(l))))
        };
        budget.spend((cells.len() * (1 + problem.sizes.len()) / 16) as u64)?;
        system.linear.at_least(possibly(&[]), 1);
        for size in &problem.sizes {
            system
                .linear
                .at_least(possibly(&size.literals), small(&BigInt::from(size.least).into())?);
            if let Some(most) = size.most.and_then(|most| i64::try_from(most).ok()) {
                system.linear.at_least(negated(&surely(&size.literals)), -most);
            }
        }
        for (family, division) in problem.families.iter().zip(divisions) {
            budget.spend(
                (cells.len() * (family.atoms.len() + family.restrictions.len()) / 16) as u64,
            )?;
            let mut graph = Graph::new(family, cells, finite);
            system.add_witnesses(&graph, &problem.theory, budget)?;
            if family.is_counted {
                system.add_names(&mut graph, division, finite);
                system.add_edges(&mut graph, &problem.theory, budget)?;
                system.add_edges_of_names(&graph, division);
                system.add_degrees(&mut graph, problem, division, finite, budget)?;
            }
            system.graphs.push(graph);
        }
        Ok(system)
    }

    /// One element's neighbours are all different, so there must be so many of them.
    fn add_witnesses(
        &mut self,
        graph: &Graph<'_>,
        theory: &Theory,
        budget: &Budget,
    ) -> Result<(), Undecided> {
        for (near, group) in graph.groups.iter().enumerate() {
            for at_least in group.at_leasts().filter(|own| own.others(group.view) > 0) {
                budget.spend(1 + graph.groups.len() as u64 / 4)?;
                let targets = graph.targets(near, at_least, theory);
                let least = at_least.others(group.view) + i64::from(targets.contains(&near));
                let mut sum =
                    sum(targets.iter().flat_map(|&far| graph.groups[far].cells.iter().copied()));
                sum.sort_unstable();
                if sum.is_empty() {
                    self.linear.at_least(negated(&group.population), 0);
                } else {
                    self.conditions.push(Condition {
                        premise: group.population.clone(),
                        sum,
                        least,
                    });
                }
            }
        }
        Ok(())
    }

    /// Takes each name out of its group, as long as that has an element left.
    fn add_names(&mut self, graph: &mut Graph<'_>, division: &Division, finite: &[bool]) {
        for (number, name) in division.names.iter().enumerate().filter(|own| finite[own.1.cell]) {
            let [named, rest] = [(); 2].map(|()| sum([self.linear.variable(0)]));
            let group = &mut graph.groups[graph.homes[name.cell]];
            let before = std::mem::replace(&mut group.population, rest.clone());
            self.linear.equal([&named[..], &rest, &negated(&before)].concat(), 0);
            self.linear.at_least(negated(&named), -1);
            self.conditions.push(Condition { premise: rest, sum: named.clone(), least: 1 });
            let group = Group { place: Place::Named(number), population: named, ..group.clone() };
            graph.groups.push(group);
        }
    }

    /// A name has one of the edges that it stands for, if any is left between unnamed elements.
    fn add_edges_of_names(&mut self, graph: &Graph<'_>, division: &Division) {
        for group in &graph.groups {
            let Place::Named(number) = group.place else { continue };
            let (roles, far) =
                (&division.names[number].roles, graph.homes[division.names[number].far]);
            let edges = |group: &Group<'_>, is_far: &dyn Fn(usize) -> bool| {
                let ends = group.ends.iter().filter(|end| is_far(end.far) && end.roles == *roles);
                sum(ends.map(|end| end.term.0))
            };
            let premise = edges(&graph.groups[group.origin], &|own| own == far);
            let sum = edges(group, &|own| graph.groups[own].origin == far);
            self.conditions.push(Condition { premise, sum, least: 1 });
        }
    }

    fn add_edges(
        &mut self,
        graph: &mut Graph<'_>,
        theory: &Theory,
        budget: &Budget,
    ) -> Result<(), Undecided> {
        let count = graph.groups.len();
        for near in 0..count {
            budget.spend(count as u64 / 4)?;
            for far in (if graph.family.is_directed { 0 } else { near })..count {
                if near == far && graph.groups[near].is_named() {
                    continue;
                }
                let sets = graph.role_sets([near, far], theory, budget)?.into_iter();
                let edges: Sum = sets
                    .filter_map(|roles| graph.add_bundle([near, far], roles, &mut self.linear))
                    .collect();
                if !edges.is_empty() {
                    let [first, second] =
                        [near, far].map(|end| graph.groups[end].population.clone());
                    let asked = [near, far].map(|end| graph.groups[end].asked());
                    let second = (near != far).then_some(second);
                    self.capacities.push(Capacity { edges, first, second, asked });
                }
            }
        }
        Ok(())
    }

    fn add_degrees(
        &mut self,
        graph: &mut Graph<'_>,
        problem: &Problem,
        division: &Division,
        finite: &[bool],
        budget: &Budget,
    ) -> Result<(), Undecided> {
        // No element has more neighbours of a size than the size has other elements.
        let mut bounded: BTreeMap<Vec<bool>, i64> = BTreeMap::new();
        for size in &problem.sizes {
            let is_inside = |group: &Group<'_>| {
                group
                    .cells
                    .iter()
                    .all(|&cell| size.literals.iter().all(|&l| self.cells[cell].surely(l)))
            };
            if let Some(most) = size.most.and_then(|most| u32::try_from(most).ok()) {
                let least =
                    bounded.entry(graph.groups.iter().map(is_inside).collect()).or_insert(i64::MAX);
                *least = i64::from(most).min(*least);
            }
        }
        for near in 0..graph.groups.len() {
            let group = &graph.groups[near];
            let (mut spans, is_finite) = (graph.spans(group), finite[group.cells[0]]);
            for (inside, most) in &bounded {
                spans.extend(
                    graph.spans_within(group, most - i64::from(inside[near]), |far| inside[far]),
                );
            }
            spans.retain(|span| is_finite || span.most.is_some());
            let terms = group.ends.iter().map(|end| end.term).collect();
            let mut bands = vec![Band { population: group.population.clone(), terms }];
            if let Some(bounds) = division.bands(graph, near).filter(|_| is_finite) {
                bands = self.add_bands(&bands[0], &bounds);
            }
            budget.spend((bands.len() * spans.len() * group.ends.len() / 16) as u64)?;
            bands.iter().for_each(|band| self.add_spans(band, &spans));
            graph.groups[near].bands = bands;
        }
        Ok(())
    }

    /// Shares the elements and the edge ends of a group out among bands with these bounds.
    fn add_bands(&mut self, whole: &Band, bounds: &[Vec<Span>]) -> Vec<Band> {
        let mut bands = Vec::new();
        for spans in bounds {
            let population = sum([self.linear.variable(0)]);
            let terms = sum(whole.terms.iter().map(|_| self.linear.variable(0)));
            self.conditions.push(Condition {
                premise: terms.clone(),
                sum: population.clone(),
                least: 1,
            });
            let band = Band { population, terms };
            self.add_spans(&band, spans);
            bands.push(band);
        }
        let populations = bands.iter().map(|band| band.population[0]);
        self.linear.equal(populations.chain(negated(&whole.population)).collect(), 0);
        for (end, &term) in whole.terms.iter().enumerate() {
            let terms = bands.iter().map(|band| band.terms[end]);
            self.linear.equal(terms.chain(negated(&[term])).collect(), 0);
        }
        bands
    }

    /// What holds of each element of a band holds on average.
    fn add_spans(&mut self, band: &Band, spans: &[Span]) {
        for Span { ends, least, most } in spans {
            let surplus = |each: i64| {
                let ends = ends.iter().map(|&end| band.terms[end]);
                ends.chain(times(&band.population, -each)).collect::<Sum>()
            };
            if *least > 0 {
                self.linear.at_least(surplus(*least), 0);
            }
            if let Some(most) = most.filter(|_| !ends.is_empty()) {
                self.linear.at_least(negated(&surplus(most)), 0);
            }
        }
    }

    /// The values of the variables in a solution with at most so many elements, if there is one.
    pub fn solve(&self, most: Option<i64>, budget: &Budget) -> Result<Option<Vec<i64>>, Undecided> {
        // A total says more than any one cell, but only where restrictions bear on it.
        let counted = self.graphs.iter().filter(|graph| graph.family.is_counted);
        let groups =
            counted.flat_map(|graph| &graph.groups).filter(|own| !own.restrictions.is_empty());
        let groups: BTreeSet<Sum> = groups.map(|own| sum(own.cells.iter().copied())).collect();
        let mut sums =
            Vec::from_iter(groups.into_iter().chain((0..self.cells.len()).map(|cell| sum([cell]))));
        sums.sort_by_key(|sum| std::cmp::Reverse(sum.len()));
        let (rows, columns) = (self.linear.rows.len(), self.linear.lower.len());
        log::trace!("{rows} rows over {columns} numbers, after {} steps", budget.steps());
        let split = |values: &[Rational]| {
            budget
                .spend((sums.len() + self.conditions.len() + self.capacities.len()) as u64 / 16)?;
            if let Some(unmet) = self.conditions.iter().find_map(|own| own.split(values)) {
                return Ok(Some(unmet));
            }
            // Rounding a small number moves the others most, and leaves the fewest cases.
            let fractions = sums.iter().map(|sum| (evaluate(sum, values), sum));
            let fractions = fractions.filter(|own| !own.0.is_integer());
            match fractions.min_by_key(|own| own.0.floor()) {
                Some((_, sum)) => Split::rounding(sum, values),
                None => {
                    self.capacities.iter().find_map(|own| own.split(values).transpose()).transpose()
                }
            }
        };
        let Some(most) = most else { return self.linear.solve_by_cases(split, budget) };
        let mut linear = self.linear.clone();
        linear.at_least(negated(&sum(0..self.cells.len())), -most);
        linear.solve_by_cases(split, budget)
    }
}
