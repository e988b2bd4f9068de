//! Turns a solution over types into a blueprint, by sharing each group's edges out among its elements.
//!
//! The degrees stay as even as they can be: each, and each sum of them that matters, is the average
//! rounded up or down. Such degrees can nearly always be laid as a graph. Where they cannot be had or
//! laid, the groups are divided further.

use super::division::{Division, Measure};
use super::graph::{Band, End, Graph, Group, Span};
use super::system::CountSystem;
use super::wiring::wire;
use finowl_check::certificate::{ExactBlueprint, Join, Multigraph, Part, Run};
use finowl_linear::{Sum, System, negated};
use finowl_model::budget::{Budget, Undecided};
use std::collections::{BTreeMap, BTreeSet};

/// A degree for each end of a group that has edges, and the number of elements that have them.
type Degrees = (Vec<i64>, i64);

/// The degrees of the next element, and how many elements can have them so that the rest still can
/// meet the spans on average.
fn next_run(
    spans: &[Span],
    totals: &[i64],
    population: i64,
    budget: &Budget,
) -> Result<Option<Degrees>, Undecided> {
    let total = |span: &Span| span.ends.iter().map(|&end| i128::from(totals[end])).sum::<i128>();
    let most = |span: &Span| span.most.map_or(total(span), i128::from);
    let others = i128::from(population - 1);
    let mut system = System { lower: vec![0; totals.len()], rows: Vec::new() };
    for span in spans {
        let terms: Vec<(usize, i64)> = span.ends.iter().map(|&end| (end, 1)).collect();
        let least = (total(span) - others * most(span)).max(span.least.into());
        let most = (total(span) - others * i128::from(span.least)).min(most(span));
        system.at_least(negated(&terms), -(most as i64));
        system.at_least(terms, least as i64);
    }
    let Some(degrees) = system.solve_by_cases(|_| Ok(None), budget)? else { return Ok(None) };
    let mut length = i128::from(population);
    for span in spans {
        let own: i128 = span.ends.iter().map(|&end| i128::from(degrees[end])).sum();
        let (least, most, all) = (i128::from(span.least), most(span), i128::from(population));
        for (slack, used) in
            [(total(span) - all * least, own - least), (all * most - total(span), most - own)]
        {
            length = if used > 0 { length.min(slack / used) } else { length };
        }
    }
    debug_assert!(length > 0, "the system leaves room for one element");
    Ok(Some((degrees, length as i64)))
}

struct Allotment<'a> {
    graph: &'a Graph<'a>,
    values: &'a [i64],
    /// The groups that have elements. Each becomes a part.
    groups: Vec<usize>,
    /// The bundles that have edges. Each becomes a join.
    bundles: Vec<usize>,
}

impl<'a> Allotment<'a> {
    fn new(graph: &'a Graph<'a>, values: &'a [i64]) -> Self {
        let mut own = Self { graph, values, groups: Vec::new(), bundles: Vec::new() };
        own.groups = (0..graph.groups.len()).filter(|&group| own.population(group) > 0).collect();
        own.bundles =
            (0..graph.bundles.len()).filter(|&at| values[graph.bundles[at].variable] > 0).collect();
        own
    }

    fn value(&self, sum: &Sum) -> i64 {
        sum.iter().map(|term| self.values[term.0] * term.1).sum()
    }

    fn population(&self, group: usize) -> i64 {
        self.value(&self.graph.groups[group].population)
    }

    /// The runs of a band, for the ends that it `uses`, of which it has these totals.
    fn share(
        &self,
        (number, population): (usize, i64),
        uses: &[usize],
        mut totals: Vec<i64>,
        budget: &Budget,
    ) -> Result<Option<Vec<Degrees>>, Undecided> {
        if totals.iter().all(|total| total % population == 0) {
            let degrees = totals.iter().map(|total| total / population).collect();
            return Ok(Some(vec![(degrees, population)]));
        }
        let group = &self.graph.groups[number];
        let in_use = |ends: &[usize]| -> Vec<usize> {
            ends.iter().filter_map(|end| uses.binary_search(end).ok()).collect()
        };
        let even = |ends: Vec<usize>| {
            let total: i128 = ends.iter().map(|&end| i128::from(totals[end])).sum();
            let least = (total / i128::from(population)) as i64;
            Span { ends, least, most: Some(least + i64::from(total % i128::from(population) > 0)) }
        };
        let mut spans: Vec<Span> = (0..uses.len()).map(|end| even(vec![end])).collect();
        for end in uses.iter().map(|&end| &group.ends[end]) {
            let alike = group.ends_where(|other| other.far == end.far && other.side == end.side);
            spans.push(even(in_use(&alike)));
        }
        spans.push(even(in_use(&group.ends_where(|end| end.far == number))));
        let own = self.graph.spans(group).into_iter();
        spans.extend(own.map(|span| Span { ends: in_use(&span.ends), ..span }));
        let (mut runs, mut left) = (Vec::new(), population);
        while left > 0 {
            let Some((degrees, length)) = next_run(&spans, &totals, left, budget)? else {
                return Ok(None);
            };
            totals.iter_mut().zip(&degrees).for_each(|(total, degree)| *total -= degree * length);
            left -= length;
            runs.push((degrees, length));
        }
        Ok(Some(runs))
    }

    /// The runs of a band. If its edges cannot be shared out, it is split on a degree whose average is
    /// no whole number: if possible that of the edges on which two restrictions overlap.
    fn runs(
        &self,
        [number, band]: [usize; 2],
        division: &mut Division,
        budget: &Budget,
    ) -> Result<Option<Vec<Run>>, Undecided> {
        let group = &self.graph.groups[number];
        let Band { population, terms } = &group.bands[band];
        let (population, total) =
            (self.value(population), |end: usize| self.values[terms[end].0] * terms[end].1);
        if population == 0 {
            return Ok(Some(Vec::new()));
        }
        let uses = Vec::from_iter((0..terms.len()).filter(|&end| total(end) > 0));
        let totals = uses.iter().map(|&end| total(end)).collect();
        let Some(runs) = self.share((number, population), &uses, totals, budget)? else {
            let ends = uses.iter().map(|&end| &group.ends[end]);
            let overlaps = group.restrictions.iter().enumerate().flat_map(|(at, &&one)| {
                group.restrictions[..at].iter().map(move |&&other| Measure::Overlap([one, other]))
            });
            let ends =
                ends.map(|end| Measure::End(self.graph.groups[end.far].place, end.roles.clone()));
            let largest = group.restrictions.iter().map(|own| own.cardinality.count).max();
            let uneven = overlaps.chain(ends).find_map(|measure| {
                let total: i64 = measure.ends(self.graph, group).into_iter().map(total).sum();
                let most = total / population;
                (total % population > 0 && most <= largest.unwrap_or(0).into())
                    .then_some((measure, most))
            });
            let (measure, most) = uneven.expect("rounding harms only an average below some number");
            division.split(self.graph, [number, band], &measure, most);
            return Ok(None);
        };
        let run = |(degrees, length): Degrees| {
            let ends = uses.iter().map(|&end| &group.ends[end]).zip(degrees);
            let degree = |(end, degree): (&End, i64)| {
                let join = self.bundles.binary_search(&end.bundle).expect("it has edges");
                (join, end.side, degree as u64)
            };
            Run {
                length: length as u64,
                degrees: ends.filter(|end| end.1 > 0).map(degree).collect(),
            }
        };
        Ok(Some(runs.into_iter().map(run).collect()))
    }

    /// Its parts have no types yet. None if the division has been refined.
    fn multigraph(
        &self,
        division: &mut Division,
        budget: &Budget,
    ) -> Result<Option<Multigraph>, Undecided> {
        let part_of = |group: usize| self.groups.binary_search(&group).expect("an edge has ends");
        let joins = self.bundles.iter().map(|&at| &self.graph.bundles[at]).map(|bundle| Join {
            parts: bundle.groups.map(part_of),
            roles: bundle.roles.clone(),
            is_mirrored: bundle.is_mirrored,
            count: self.values[bundle.variable] as u64,
            listed: None,
        });
        let is_directed = self.graph.family.is_directed;
        let mut multigraph = Multigraph { is_directed, parts: Vec::new(), joins: joins.collect() };
        for &group in &self.groups {
            let mut part = Part::default();
            for band in 0..self.graph.groups[group].bands.len() {
                let Some(runs) = self.runs([group, band], division, budget)? else {
                    return Ok(None);
                };
                part.runs.extend(runs);
            }
            multigraph.parts.push(part);
        }
        let mut doubtful =
            Vec::from_iter((0..self.bundles.len()).filter(|&join| !multigraph.can_lay(join)));
        doubtful.sort_by_key(|&join| multigraph.joins[join].count);
        let mut failed = BTreeSet::new();
        for join in doubtful {
            if !failed.contains(&join) {
                multigraph.joins[join].listed = wire(&multigraph, join, budget)?;
                if multigraph.joins[join].listed.is_none() {
                    let rivals = multigraph.rivals(join);
                    division.name(self.graph, &self.ends(join, &rivals));
                    failed.extend(rivals);
                }
            }
        }
        Ok(failed.is_empty().then_some(multigraph))
    }

    /// The ends of these rivals. The first is that of `join` in its smaller group.
    fn ends(&self, join: usize, rivals: &[usize]) -> Vec<(&Group<'a>, &End)> {
        let mut all = Vec::new();
        for bundle in rivals.iter().map(|&rival| self.bundles[rival]) {
            for group in self.graph.bundles[bundle].groups.map(|group| &self.graph.groups[group]) {
                debug_assert!(!group.is_named(), "edges at a name can always be laid");
                all.extend(
                    group.ends.iter().filter(|end| end.bundle == bundle).map(|end| (group, end)),
                );
            }
        }
        all.sort_by_key(|(group, end)| {
            (end.bundle != self.bundles[join], self.value(&group.population))
        });
        all
    }

    /// The names in use among the elements of a group's cells.
    fn names(&self, origin: usize) -> impl Iterator<Item = usize> {
        (0..self.groups.len()).filter(move |&part| {
            let group = &self.graph.groups[self.groups[part]];
            group.is_named() && group.origin == origin
        })
    }
}

/// The blueprint of a solution whose cells decide all that the families read. None if `divisions`
/// have been refined, since it could not be built.
pub(super) fn allot(
    system: &CountSystem<'_>,
    values: &[i64],
    divisions: &mut [Division],
    budget: &Budget,
) -> Result<Option<ExactBlueprint>, Undecided> {
    let (mut built, mut is_whole) = (Vec::new(), true);
    for (graph, division) in system.graphs.iter().zip(divisions) {
        let allotment = Allotment::new(graph, values);
        if !allotment.bundles.is_empty() {
            let multigraph = allotment.multigraph(division, budget)?;
            is_whole &= multigraph.is_some();
            built.extend(multigraph.map(|multigraph| (allotment, multigraph)));
        }
    }
    if !is_whole {
        return Ok(None);
    }
    // A name is a part, and parts are made of types. So the first elements of a cell stand alone.
    let (mut blueprint, mut types) = (ExactBlueprint::default(), BTreeMap::new());
    for (number, cell) in system.cells.iter().enumerate().filter(|own| values[own.0] > 0) {
        let names = built.iter().map(|(own, _)| own.names(own.graph.homes[number]).count() as i64);
        let alone = names.max().unwrap_or(0).min(values[number] - 1);
        let populations = std::iter::repeat_n(1, alone as usize).chain([values[number] - alone]);
        let first = blueprint.types.len();
        blueprint.types.extend(populations.map(|own| (cell.sample.to_vec(), own as u64)));
        types.insert(number, first..blueprint.types.len());
    }
    for (allotment, mut multigraph) in built {
        for (origin, group) in allotment.graph.groups.iter().enumerate().filter(|g| !g.1.is_named())
        {
            let mut own = group.cells.iter().filter_map(|cell| types.get(cell).cloned()).flatten();
            allotment
                .names(origin)
                .for_each(|part| multigraph.parts[part].types.extend(own.next()));
            if let Ok(part) = allotment.groups.binary_search(&origin) {
                multigraph.parts[part].types.extend(own);
            }
        }
        blueprint.graphs.push(multigraph);
    }
    Ok(Some(blueprint))
}
