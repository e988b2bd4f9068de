//! Which statements about individuals hold in every model.
//!
//! One model refutes a whole batch of hypotheses, and only a single hypothesis can be proved. So the
//! batch doubles after each model and halves after each failure, and a proof that needs nothing but
//! an individual's known atoms is made once for all individuals of that kind.

use crate::answer::is_final;
use crate::prover::Prover;
use crate::world::Labels;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::reasoner::MANY_HYPOTHESES;
use finowl_model::ontology::{Class, Id, Individual};
use finowl_model::theory::{Atom, Fact, Lit, least_part};
use rustc_hash::FxHashMap;
use std::convert::Infallible;

/// The hypotheses that are proved, and those that are undecided. All others are refuted.
pub(crate) struct Settled<T> {
    pub proved: Vec<T>,
    pub open: Vec<(T, Undecided)>,
}

impl<T> Default for Settled<T> {
    fn default() -> Self {
        Self { proved: Vec::new(), open: Vec::new() }
    }
}

fn negation(fact: Fact) -> Fact {
    match fact {
        Fact::Member(a, literal) => Fact::Member(a, !literal),
        Fact::Edge(a, role, b) => Fact::NoEdge(a, role, b),
        Fact::NoEdge(a, role, b) => Fact::Edge(a, role, b),
        Fact::Same(a, b) => Fact::Different(a, b),
        Fact::Different(a, b) => Fact::Same(a, b),
    }
}

pub(crate) fn subject(fact: Fact) -> Individual {
    let (Fact::Member(a, _) | Fact::Edge(a, ..) | Fact::NoEdge(a, ..)) = fact else {
        let (Fact::Same(_, b) | Fact::Different(_, b)) = fact else { unreachable!() };
        return b;
    };
    a
}

impl Prover {
    /// Neighbours in the list are refuted together, so like should stand by like.
    pub fn settle(
        &mut self,
        hypotheses: &[Fact],
        budget: &Budget,
    ) -> Result<Settled<Fact>, Undecided> {
        let mut settled = Settled::default();
        let mut pending = vec![true; hypotheses.len()];
        let mut by_subject: Vec<(Individual, u32)> =
            hypotheses.iter().map(|&fact| subject(fact)).zip(0..).collect();
        by_subject.sort_unstable();
        let mut grouped = None;
        // Beyond OWL 2 DL each question is dear, so a proof is sought first and is made to go far.
        let mut is_thrifty = !self.portfolio.is_exact() && hypotheses.len() > MANY_HYPOTHESES;
        let (mut next, mut size) = (0, if is_thrifty { 1 } else { hypotheses.len() });
        loop {
            next += pending[next..].iter().take_while(|&&pending| !pending).count();
            let batch: Vec<usize> =
                (next..pending.len()).filter(|&n| pending[n]).take(size).collect();
            if batch.is_empty() {
                return Ok(settled);
            }
            budget.progress("Testing individuals", next, hypotheses.len());
            let goal: Vec<Fact> = batch.iter().map(|&n| negation(hypotheses[n])).collect();
            let found = self.solve(&goal, budget, &mut |world| {
                batch.iter().for_each(|&n| pending[n] = false);
                for individual in world.changed() {
                    let first = by_subject.partition_point(|&(other, _)| other < individual);
                    let own = by_subject[first..].iter().take_while(|pair| pair.0 == individual);
                    for n in own.map(|pair| pair.1 as usize) {
                        if let (true, Fact::Member(_, literal)) = (pending[n], hypotheses[n]) {
                            pending[n] = world.is_member(individual, literal);
                        }
                    }
                }
            });
            match found {
                Ok(true) if is_thrifty && batch == [0] => size = hypotheses.len(),
                Ok(true) => size = batch.len() * 2,
                Err(Undecided::Cancelled) => return Err(Undecided::Cancelled),
                Err(reason) if !is_final(&reason) => {
                    let rest = (next..pending.len()).filter(|&n| pending[n]);
                    settled.open.extend(rest.map(|n| (hypotheses[n], reason.clone())));
                    return Ok(settled);
                }
                // Halving all of them would cost twice as much again, and most often end at a few.
                _ if batch.len() == hypotheses.len() && batch.len() > MANY_HYPOTHESES => size = 1,
                _ if batch.len() > 1 => size = batch.len() / 2,
                Err(reason) => {
                    pending[next] = false;
                    settled.open.push((hypotheses[next], reason));
                }
                Ok(false) => {
                    pending[next] = false;
                    settled.proved.push(hypotheses[next]);
                    if is_thrifty {
                        let caused = self.with_same_cause(hypotheses, next, &pending, budget);
                        is_thrifty = !caused.is_empty();
                        caused.iter().for_each(|&n| pending[n] = false);
                        settled.proved.extend(caused.iter().map(|&n| hypotheses[n]));
                    }
                    let grouped = grouped.get_or_insert_with(|| Groups::new(self, hypotheses));
                    let mut alike = grouped.take(next);
                    alike.retain(|&n| pending[n]);
                    if alike.len() > 1 && self.follows_from_atoms(hypotheses[next], budget) {
                        alike.iter().for_each(|&n| pending[n] = false);
                        settled.proved.extend(alike.iter().map(|&n| hypotheses[n]));
                    }
                }
            }
        }
    }

    /// The pending hypotheses that follow from the few known atoms that a proved one follows from.
    fn with_same_cause(
        &mut self,
        hypotheses: &[Fact],
        proved: usize,
        pending: &[bool],
        budget: &Budget,
    ) -> Vec<usize> {
        let Fact::Member(individual, literal) = hypotheses[proved] else { return Vec::new() };
        let mut cause = self.individual(individual).atoms.to_vec();
        cause.retain(|atom| atom.index() < self.theory().atoms.len());
        let mut is_enough = |atoms: &[Atom]| {
            let goal: Vec<Lit> =
                atoms.iter().map(|atom| atom.positive()).chain([!literal]).collect();
            self.portfolio.refutes_thoroughly(&goal, budget)
        };
        if cause.len() > MANY_HYPOTHESES || !is_enough(&cause) {
            return Vec::new();
        }
        let Ok(cause) = least_part(cause, |atoms| Ok::<_, Infallible>(is_enough(atoms)));
        let has_cause = |&n: &usize| {
            let has = |own, atom| self.individual(own).atoms.binary_search(atom).is_ok();
            matches!(hypotheses[n], Fact::Member(own, same)
                if same == literal && cause.iter().all(|atom| has(own, atom)))
        };
        (0..hypotheses.len()).filter(|&n| pending[n]).filter(has_cause).collect()
    }

    fn follows_from_atoms(&mut self, fact: Fact, budget: &Budget) -> bool {
        let Fact::Member(individual, literal) = fact else { return false };
        let known = self.individual(individual).atoms.iter().map(|atom| atom.positive());
        let goal: Vec<Lit> = known.chain([!literal]).collect();
        self.portfolio.refutes(&goal, budget)
    }

    /// The literals that the individuals have in every model, of those that `asked` picks from
    /// one model. It gives each a rank, and literals of one rank are tried together.
    fn certain_literals(
        &mut self,
        individuals: &[Individual],
        asked: impl Fn(&Labels, Individual, &mut dyn FnMut(u32, Lit)),
        budget: &Budget,
    ) -> Result<Settled<(Individual, Lit)>, Undecided> {
        let mut found = Settled::default();
        if individuals.is_empty() {
            return Ok(found);
        }
        let leaders = self.leaders(individuals, budget)?;
        let mut distinct = leaders.clone();
        distinct.sort();
        distinct.dedup();
        let (mut proved, mut contested) = (Vec::new(), Vec::new());
        self.solve(&[], budget, &mut |labels| {
            for &leader in &distinct {
                let certain = labels.certain(leader);
                asked(labels, leader, &mut |rank, literal| {
                    if literal.is_positive() && certain.binary_search(&literal.atom()).is_ok() {
                        proved.push(Fact::Member(leader, literal));
                    } else {
                        contested.push((rank, Fact::Member(leader, literal)));
                    }
                });
            }
        })?;
        contested.sort_unstable();
        let contested: Vec<Fact> = contested.into_iter().map(|(_, fact)| fact).collect();
        let settled = self.settle(&contested, budget)?;

        let mut verdicts: FxHashMap<Individual, Vec<(Lit, Option<Undecided>)>> =
            FxHashMap::default();
        let proved = proved.into_iter().chain(settled.proved).map(|fact| (fact, None));
        for (fact, open) in
            proved.chain(settled.open.into_iter().map(|(fact, why)| (fact, Some(why))))
        {
            if let Fact::Member(leader, literal) = fact {
                verdicts.entry(leader).or_default().push((literal, open));
            }
        }
        for (&individual, leader) in individuals.iter().zip(&leaders) {
            for (literal, open) in verdicts.get(leader).into_iter().flatten() {
                match open {
                    None => found.proved.push((individual, *literal)),
                    Some(why) => found.open.push(((individual, *literal), why.clone())),
                }
            }
        }
        Ok(found)
    }

    /// The candidates in the class or its complement. The ontology is taken to be consistent.
    pub fn members(
        &mut self,
        literal: Lit,
        candidates: impl Iterator<Item = Individual>,
        budget: &Budget,
    ) -> Result<Settled<Individual>, Undecided> {
        let (mut found, mut unsettled) = (Settled::default(), Vec::new());
        for (count, individual) in candidates.enumerate() {
            if count % 4096 == 4095 {
                budget.check()?;
            }
            let bounds = self.individual(individual);
            let has_atom = literal.atom() == Atom::THING
                || bounds.atoms.binary_search(&literal.atom()).is_ok();
            if has_atom && literal.is_positive() {
                found.proved.push(individual);
            } else if !(has_atom || bounds.settled && literal.is_positive()) {
                unsettled.push(individual);
            }
        }
        let asked = |labels: &Labels, individual, ask: &mut dyn FnMut(u32, Lit)| {
            if labels.is_member(individual, literal) {
                ask(0, literal);
            }
        };
        match self.certain_literals(&unsettled, asked, budget) {
            Ok(settled) => {
                found.proved.extend(settled.proved.into_iter().map(|pair| pair.0));
                found.open.extend(settled.open.into_iter().map(|(pair, why)| (pair.0, why)));
            }
            Err(Undecided::Cancelled) => return Err(Undecided::Cancelled),
            Err(why) => found.open.extend(unsettled.into_iter().map(|i| (i, why.clone()))),
        }
        found.proved.sort_unstable();
        Ok(found)
    }

    /// The target classes of these individuals, beyond those that the saturation gives them.
    /// `order` ranks the classes, the general ones first.
    pub fn further_types(
        &mut self,
        individuals: &[Individual],
        order: impl Fn(Class) -> Option<u32>,
        budget: &Budget,
    ) -> Result<Settled<(Individual, Class)>, Undecided> {
        let classes = self.classes();
        let asked = |labels: &Labels, individual, ask: &mut dyn FnMut(u32, Lit)| {
            let known = labels.saturation.individual(individual).atoms;
            for atom in labels.atoms(individual).iter().take_while(|atom| atom.0 < classes) {
                if let Some(rank) =
                    order(Class(atom.0)).filter(|_| known.binary_search(atom).is_err())
                {
                    ask(rank, atom.positive());
                }
            }
        };
        let Settled { proved, open } = self.certain_literals(individuals, asked, budget)?;
        let pair = |(individual, literal): (Individual, Lit)| (individual, Class(literal.atom().0));
        Ok(Settled {
            proved: proved.into_iter().map(pair).collect(),
            open: open.into_iter().map(|(fact, why)| (pair(fact), why)).collect(),
        })
    }
}

/// Groups the hypotheses that ask one literal of individuals with the same known atoms.
struct Groups {
    group_of: Vec<u32>,
    groups: Vec<Vec<usize>>,
}

impl Groups {
    fn new(prover: &Prover, hypotheses: &[Fact]) -> Self {
        let mut numbers = FxHashMap::default();
        let mut grouped = Self { group_of: Vec::new(), groups: vec![Vec::new()] };
        for (n, &fact) in hypotheses.iter().enumerate() {
            let mut group = 0;
            if let Fact::Member(individual, literal) = fact {
                group = *numbers
                    .entry((prover.individual(individual).atoms, literal))
                    .or_insert_with(|| {
                        grouped.groups.push(Vec::new());
                        grouped.groups.len() - 1
                    });
                grouped.groups[group].push(n);
            }
            grouped.group_of.push(group as u32);
        }
        grouped
    }

    /// The group of a hypothesis. Each group is given out once.
    fn take(&mut self, hypothesis: usize) -> Vec<usize> {
        std::mem::take(&mut self.groups[self.group_of[hypothesis] as usize])
    }
}
