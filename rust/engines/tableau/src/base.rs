//! The base model: one model of the assertions, which later questions repair where they must.

use crate::Tableau;
use crate::context::Stop;
use crate::model::{Link, Record};
use crate::region::{Goal, Solved};
use crate::stars::{StarId, Stars};
use finowl_model::budget::Budget;
use finowl_model::limits::tableau::BATCH;
use finowl_model::ontology::{Id, Individual, Partition};
use finowl_model::theory::Lists;
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::take;

#[derive(Default)]
pub(crate) struct Base {
    pub records: Vec<Record>,
    /// By representative: the individuals that are one element, if they are several.
    pub classes: FxHashMap<Individual, Vec<Individual>>,
    /// `None` until the model is built or refuted.
    pub is_consistent: Option<bool>,
    users: FxHashMap<Individual, Vec<Individual>>,
    uses: Option<StarUses>,
    /// While the model is being built: the individuals connected to a nominal, then the others.
    batches: Vec<Vec<Individual>>,
    /// The batches before this one are solved, or are `misfits`. An interrupted build goes on here.
    next: usize,
    misfits: Vec<usize>,
}

impl Base {
    fn store(&mut self, solved: Solved) {
        for link in links_out(&solved) {
            self.records[link.0.index()].links.push(link.1);
        }
        for (individual, record) in solved {
            if let Some(representative) = record.representative {
                self.classes.entry(representative).or_default().push(individual);
            }
            self.records[individual.index()] = record;
        }
    }

    /// The individuals from whose ports a star with an edge to the nominal can be reached.
    pub fn users(&mut self, nominal: Individual, stars: &Stars) -> &[Individual] {
        let uses = self.uses.get_or_insert_with(|| StarUses::new(&self.records, stars));
        self.users.entry(nominal).or_insert_with(|| {
            let (mut stack, mut seen) =
                (uses.linked.get(nominal.index()).to_vec(), FxHashSet::default());
            let mut users = Vec::new();
            while let Some(star) = stack.pop() {
                if seen.insert(star) {
                    stack.extend(uses.parents.get(star.0 as usize));
                    users.extend(uses.holders.get(star.0 as usize));
                }
            }
            users.sort_unstable();
            users.dedup();
            users
        })
    }
}

/// The edges of the base model that involve stars, turned round.
struct StarUses {
    /// By nominal, the stars with an edge to it.
    linked: Lists<StarId>,
    /// By star, the stars and the individuals with a port to it.
    parents: Lists<StarId>,
    holders: Lists<Individual>,
}

impl StarUses {
    fn new(records: &[Record], stars: &Stars) -> Self {
        let ports = (0..).map(Individual).zip(records).flat_map(|(individual, record)| {
            record.ports.iter().map(move |port| (port.star, individual))
        });
        let mut seen = FxHashSet::default();
        let mut stack: Vec<StarId> =
            ports.clone().map(|p| p.0).filter(|&s| seen.insert(s)).collect();
        let (mut parents, mut linked) = (Vec::new(), Vec::new());
        while let Some(star) = stack.pop() {
            let solution = stars.get(star).solution().expect("a sound star");
            linked.extend(solution.links.iter().map(|link| (link.to.index(), star)));
            for port in &solution.ports {
                parents.push((port.star.0 as usize, star));
                stack.extend(seen.insert(port.star).then_some(port.star));
            }
        }
        Self {
            linked: Lists::gather(linked.into_iter()),
            parents: Lists::gather(parents.into_iter()),
            holders: Lists::gather(ports.map(|(star, individual)| (star.0 as usize, individual))),
        }
    }
}

/// The links that leave a region, each under the individual at its far end and as seen from there.
pub(crate) fn links_out(solved: &Solved) -> Vec<(Individual, Link)> {
    let mut links = Vec::new();
    for (individual, record) in solved {
        for link in &record.links {
            if solved.binary_search_by_key(&link.to, |entry| entry.0).is_err() {
                let mut roles: Vec<_> = link.roles.iter().map(|role| role.inverse()).collect();
                roles.sort_unstable();
                links.push((link.to, Link { roles: roles.into(), to: *individual }));
            }
        }
    }
    links
}

impl Tableau {
    /// Builds the base model. Returns false if there is none.
    ///
    /// The individuals connected to nominals come first. The rest follow in batches that must fit
    /// them; a batch that cannot joins them, and all starts again.
    pub(crate) fn build_base(&mut self, budget: &Budget) -> Result<bool, Stop> {
        if let Some(is_consistent) = self.base.is_consistent {
            return Ok(is_consistent);
        }
        if self.base.batches.is_empty() {
            self.base.batches = self.batches();
            self.base.records.resize_with(self.index.assertions.count, Record::default);
        }
        while let Some(members) = self.base.batches.get(self.base.next).cloned() {
            if self.base.next % 1024 == 1023 {
                budget.progress("checking the assertions", self.base.next, self.base.batches.len());
            }
            if !members.is_empty() {
                match self.context(budget).solve_region(&members, Goal::default(), false) {
                    Ok(Some(solved)) => self.base.store(solved),
                    Ok(None) => break,
                    Err(Stop::Outside(_)) => self.base.misfits.push(self.base.next),
                    Err(stop) => return Err(stop),
                }
            }
            let Base { batches, next, misfits, classes, .. } = &mut self.base;
            *next += 1;
            if *next == batches.len() && !misfits.is_empty() {
                let joined: Vec<_> =
                    misfits.drain(..).flat_map(|at| take(&mut batches[at])).collect();
                batches[0].extend(joined);
                batches[0].sort_unstable();
                classes.clear();
                *next = 0;
            }
        }
        Ok(*self.base.is_consistent.insert(self.base.next == take(&mut self.base.batches).len()))
    }

    /// The individuals connected to a nominal, and the others in batches of whole components.
    fn batches(&self) -> Vec<Vec<Individual>> {
        let assertions = &self.index.assertions;
        let mut connected = Partition::new(assertions.count);
        for index in 0..assertions.count {
            assertions
                .edges
                .get(index)
                .iter()
                .for_each(|edge| connected.join(index, edge.1.index()));
        }
        assertions
            .nominals
            .windows(2)
            .for_each(|two| connected.join(two[0].index(), two[1].index()));
        let core = assertions.nominals.first().map(|nominal| connected.find(nominal.index()));
        let individuals = (0..assertions.count).map(Individual::from_index);
        let canonical = individuals.filter(|&a| assertions.canonical(a) == a);
        let components = Lists::gather(canonical.map(|a| (connected.find(a.index()), a)));
        let mut batches =
            vec![core.map_or(Vec::new(), |at| components.get(at).to_vec()), Vec::new()];
        for component in (0..assertions.count).filter(|&component| Some(component) != core) {
            match batches.last_mut().filter(|batch| batch.len() < BATCH) {
                Some(batch) => batch.extend(components.get(component)),
                None => batches.push(components.get(component).to_vec()),
            }
        }
        batches.iter_mut().for_each(|batch: &mut Vec<Individual>| batch.sort_unstable());
        batches
    }
}
