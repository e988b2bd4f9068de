//! Which statements about individuals hold in every model.
//!
//! One model refutes a whole batch of hypotheses, and only a single hypothesis can be proved. So the
//! batch doubles after each model and halves after each failure, and a proof that needs nothing but
//! an individual's known atoms is made once for all individuals of that kind.

use crate::answer::is_final;
use crate::prover::Prover;
use crate::world::World;
use finowl_budget::{Budget, Undecided};
use finowl_ontology::{Class, Individual};
use finowl_theory::{Atom, Fact, Lit};
use rustc_hash::FxHashMap;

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
        let mut kinds = None;
        let (mut next, mut size) = (0, hypotheses.len());
        loop {
            next += pending[next..].iter().take_while(|&&pending| !pending).count();
            let batch: Vec<usize> =
                (next..pending.len()).filter(|&n| pending[n]).take(size).collect();
            if batch.is_empty() {
                return Ok(settled);
            }
            budget.progress("Testing individuals", next, hypotheses.len());
            let goal: Vec<Vec<Fact>> =
                batch.iter().map(|&n| vec![negation(hypotheses[n])]).collect();
            let found = self.search.solve(&goal, budget, &mut |world| {
                batch.iter().for_each(|&n| pending[n] = false);
                // Looking at the rest must not cost more than the model did.
                for &individual in world.changed() {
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
                Ok(true) => size = batch.len() * 2,
                Err(Undecided::Cancelled) => return Err(Undecided::Cancelled),
                Err(reason) if !is_final(&reason) => {
                    let rest = (next..pending.len()).filter(|&n| pending[n]);
                    settled.open.extend(rest.map(|n| (hypotheses[n], reason.clone())));
                    return Ok(settled);
                }
                _ if batch.len() > 1 => size = batch.len() / 2,
                Err(reason) => {
                    pending[next] = false;
                    settled.open.push((hypotheses[next], reason));
                }
                Ok(false) => {
                    pending[next] = false;
                    settled.proved.push(hypotheses[next]);
                    let kinds = kinds.get_or_insert_with(|| Kinds::new(self, hypotheses));
                    let mut alike = kinds.take(next);
                    alike.retain(|&n| pending[n]);
                    if alike.len() > 1 && self.follows_from_kind(hypotheses[next], budget) {
                        alike.iter().for_each(|&n| pending[n] = false);
                        settled.proved.extend(alike.iter().map(|&n| hypotheses[n]));
                    }
                }
            }
        }
    }

    fn follows_from_kind(&mut self, fact: Fact, budget: &Budget) -> bool {
        let Fact::Member(individual, literal) = fact else { return false };
        let known = self.individual(individual).atoms.iter().map(|atom| atom.positive());
        let goal: Vec<Lit> = known.chain([!literal]).collect();
        self.search.refutes(&goal, budget)
    }

    /// Shows a model to `look`, which gives the hypotheses that are true in it, and settles those.
    /// The error says that there was no model to look at.
    pub fn settle_from_model(
        &mut self,
        mut look: impl FnMut(&World) -> Vec<Fact>,
        budget: &Budget,
    ) -> Result<Settled<Fact>, Undecided> {
        let mut hypotheses = Vec::new();
        self.search.solve(&[], budget, &mut |world| hypotheses = look(world))?;
        self.settle(&hypotheses, budget)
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
            } else if !has_atom && !(bounds.settled && literal.is_positive()) {
                unsettled.push(individual);
            }
        }
        if unsettled.is_empty() {
            return Ok(found);
        }
        let look = |world: &World| {
            let mut contested = Vec::new();
            for &individual in unsettled.iter().filter(|&&i| world.is_member(i, literal)) {
                if literal.is_positive()
                    && world.certain(individual).binary_search(&literal.atom()).is_ok()
                {
                    found.proved.push(individual);
                } else {
                    contested.push(Fact::Member(individual, literal));
                }
            }
            contested
        };
        match self.settle_from_model(look, budget) {
            Ok(settled) => {
                found.proved.extend(settled.proved.into_iter().map(subject));
                found.open.extend(settled.open.into_iter().map(|(fact, why)| (subject(fact), why)));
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
        let (mut found, mut contested) = (Settled::default(), Vec::new());
        if individuals.is_empty() {
            return Ok(found);
        }
        let Self { saturation, search, .. } = self;
        search.solve(&[], budget, &mut |world| {
            for &individual in individuals {
                let (known, certain) =
                    (saturation.individual(individual).atoms, world.certain(individual));
                for atom in world.atoms(individual).iter().take_while(|atom| atom.0 < classes) {
                    let class = Class(atom.0);
                    let Some(rank) = order(class).filter(|_| known.binary_search(atom).is_err())
                    else {
                        continue;
                    };
                    if certain.binary_search(atom).is_ok() {
                        found.proved.push((individual, class));
                    } else {
                        contested.push((rank, class, individual));
                    }
                }
            }
        })?;
        contested.sort_unstable();
        let contested: Vec<Fact> =
            contested.into_iter().map(|(_, class, i)| Fact::Member(i, class.into())).collect();
        let settled = self.settle(&contested, budget)?;
        let pair = |fact| match fact {
            Fact::Member(individual, literal) => (individual, Class(literal.atom().0)),
            _ => unreachable!("only memberships were asked"),
        };
        found.proved.extend(settled.proved.into_iter().map(pair));
        found.open.extend(settled.open.into_iter().map(|(fact, why)| (pair(fact), why)));
        Ok(found)
    }
}

/// Groups the hypotheses that ask one literal of individuals with the same known atoms.
struct Kinds {
    group_of: Vec<u32>,
    groups: Vec<Vec<usize>>,
}

impl Kinds {
    fn new(prover: &Prover, hypotheses: &[Fact]) -> Self {
        let mut numbers = FxHashMap::default();
        let mut kinds = Self { group_of: Vec::new(), groups: vec![Vec::new()] };
        for (n, &fact) in hypotheses.iter().enumerate() {
            let mut group = 0;
            if let Fact::Member(individual, literal) = fact {
                group = *numbers
                    .entry((prover.individual(individual).atoms, literal))
                    .or_insert_with(|| {
                        kinds.groups.push(Vec::new());
                        kinds.groups.len() - 1
                    });
                kinds.groups[group].push(n);
            }
            kinds.group_of.push(group as u32);
        }
        kinds
    }

    /// The group of a hypothesis. Each group is given out once.
    fn take(&mut self, hypothesis: usize) -> Vec<usize> {
        std::mem::take(&mut self.groups[self.group_of[hypothesis] as usize])
    }
}
