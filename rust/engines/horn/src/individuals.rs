//! The individuals, each with the context of the literals that it has been given: its type.
//!
//! A type takes care of all that happens at an individual and among its unnamed neighbours, once for
//! all individuals of that type. What is left here is to pass literals along the asserted edges, and
//! to merge individuals. An individual costs a few words, however many atoms it has.

use crate::contexts::{ContextId, Contexts, Core};
use crate::rules::uses;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{DataProperty, Id, Individual, Literal, Role};
use finowl_model::theory::{DataConstraint, Lists, Lit};
use rayon::slice::ParallelSliceMut;
use rustc_hash::{FxHashMap, FxHashSet};

/// A set of individuals, in the order in which they came.
pub(crate) struct Agenda {
    members: Vec<Individual>,
    present: Vec<bool>,
}

impl Agenda {
    fn full(size: usize) -> Self {
        Self { members: (0..size).map(Individual::from_index).collect(), present: vec![true; size] }
    }

    pub fn insert(&mut self, individual: Individual) {
        if !std::mem::replace(&mut self.present[individual.index()], true) {
            self.members.push(individual);
        }
    }

    fn take(&mut self) -> Vec<Individual> {
        self.members.iter().for_each(|member| self.present[member.index()] = false);
        std::mem::take(&mut self.members)
    }
}

pub(crate) struct Individuals {
    pub inconsistent: bool,
    /// Valid for representatives.
    types: Vec<ContextId>,
    representatives: Vec<Individual>,
    /// Equal individuals form a ring.
    next_equal: Vec<Individual>,
    /// For the representatives that stand for several.
    sizes: FxHashMap<Individual, usize>,
    /// Each edge, from both its ends.
    asserted: Lists<(Role, Individual)>,
    derived: FxHashMap<Individual, Vec<(Role, Individual)>>,
    known_derived: FxHashSet<(Individual, Role, Individual)>,
    /// The values that a restriction can bear on.
    values: Lists<(DataProperty, Literal)>,
    /// The individuals whose values need a choice.
    pub undecided_values: FxHashSet<Individual>,
    pending: Vec<(Individual, Lit)>,
    /// Those whose type or edges have changed since they last sent literals to their neighbours.
    changed: Agenda,
    /// Those whose at-most and data restrictions have to be applied again.
    unchecked: Agenda,
}

impl Individuals {
    pub fn new(contexts: &Contexts) -> Self {
        let theory = &contexts.rules.theory;
        let count = theory.vocabulary.individuals.len();
        let ends = theory.edges.iter().flat_map(|&(from, role, to)| {
            [(from.index(), (role, to)), (to.index(), (role.inverse(), from))]
        });
        let mut pending = theory.members.clone();
        let data = contexts.rules.data.as_deref();
        if let Some(data) = data {
            for &(individual, property, _) in &theory.values {
                pending.extend(data.domains(property).iter().map(|a| (individual, a.positive())));
            }
        }
        let values = theory.values.iter().filter(|v| data.is_some_and(|d| d.is_constrained(v.1)));
        let all: Vec<Individual> = theory.vocabulary.individuals.ids().collect();
        let mut individuals = Self {
            inconsistent: false,
            types: vec![ContextId::THING; count],
            representatives: all.clone(),
            next_equal: all,
            sizes: FxHashMap::default(),
            asserted: Lists::new(count, ends),
            derived: FxHashMap::default(),
            known_derived: FxHashSet::default(),
            values: Lists::new(count, values.map(|&(of, p, value)| (of.index(), (p, value)))),
            undecided_values: FxHashSet::default(),
            pending,
            changed: Agenda::full(count),
            unchecked: Agenda::full(count),
        };
        theory.same.iter().for_each(|&(a, b)| individuals.merge(contexts, a, b));
        individuals
    }

    pub fn len(&self) -> usize {
        self.types.len()
    }

    #[inline]
    pub fn representative(&self, individual: Individual) -> Individual {
        self.representatives[individual.index()]
    }

    pub fn all_representatives(&self) -> impl Iterator<Item = Individual> + Clone {
        (0..self.len()).map(Individual::from_index).filter(|&i| self.representative(i) == i)
    }

    #[inline]
    pub fn type_of(&self, individual: Individual) -> ContextId {
        self.types[self.representative(individual).index()]
    }

    /// The individual and those equal to it.
    pub fn equals(&self, first: Individual) -> impl Iterator<Item = Individual> + Clone {
        let next = move |at: &Individual| Some(self.next_equal[at.index()]).filter(|&n| n != first);
        std::iter::successors(Some(first), next)
    }

    /// The edges at an individual, each with the representative at its far end. Some may repeat.
    #[inline]
    pub fn edges(&self, individual: Individual) -> impl Iterator<Item = (Role, Individual)> {
        self.equals(individual)
            .flat_map(|member| {
                let derived =
                    if self.derived.is_empty() { None } else { self.derived.get(&member) };
                self.asserted.get(member.index()).iter().chain(derived.into_iter().flatten())
            })
            .map(|&(role, other)| (role, self.representative(other)))
    }

    pub fn give(&mut self, contexts: &Contexts, individual: Individual, core: &[Lit]) {
        let ty = &contexts[self.type_of(individual)];
        self.pending.extend(core.iter().filter(|&&l| !ty.knows(l)).map(|&l| (individual, l)));
    }

    pub fn connect(&mut self, from: Individual, role: Role, to: Individual) {
        let (from, to) = (self.representative(from), self.representative(to));
        if self.known_derived.insert((from, role, to)) {
            self.known_derived.insert((to, role.inverse(), from));
            self.derived.entry(from).or_default().push((role, to));
            self.derived.entry(to).or_default().push((role.inverse(), from));
            self.changed.insert(from);
            self.changed.insert(to);
        }
    }

    pub fn merge(&mut self, contexts: &Contexts, a: Individual, b: Individual) {
        let (a, b) = (self.representative(a), self.representative(b));
        if a == b {
            return;
        }
        let size = |individual| self.sizes.get(&individual).copied().unwrap_or(1);
        let (kept, gone) = if (size(a), b) > (size(b), a) { (a, b) } else { (b, a) };
        self.sizes.insert(kept, size(a) + size(b));
        self.sizes.remove(&gone);
        self.give(contexts, kept, &contexts[self.type_of(gone)].core);
        for member in self.equals(gone).collect::<Vec<_>>() {
            self.representatives[member.index()] = kept;
        }
        self.next_equal.swap(kept.index(), gone.index());
        self.changed.insert(kept);
    }

    /// Has the individuals of these types looked at again, as the types are saturated anew.
    pub fn revisit(&mut self, contexts: &mut Contexts, forgotten: &[ContextId]) {
        let forgotten: FxHashSet<ContextId> = forgotten.iter().copied().collect();
        for individual in (0..self.len()).map(Individual::from_index) {
            if forgotten.contains(&self.type_of(individual)) {
                contexts.demand(self.type_of(individual));
                self.changed.insert(individual);
            }
        }
    }

    pub fn is_at_rest(&self) -> bool {
        self.pending.is_empty() && self.changed.members.is_empty()
    }

    /// Draws all consequences. After an error the individuals are of no further use.
    pub fn run(&mut self, contexts: &mut Contexts, budget: &Budget) -> Result<(), Undecided> {
        let mut fillers = FxHashMap::default();
        contexts.run(budget)?;
        while !self.inconsistent {
            budget.check()?;
            if !self.is_at_rest() {
                self.take_pending(contexts, budget)?;
                contexts.run(budget)?;
                for (done, individual) in self.changed.take().into_iter().enumerate() {
                    poll(budget, done)?;
                    self.send(contexts, individual, &mut fillers);
                }
            } else if !self.unchecked.members.is_empty() {
                for (done, individual) in self.unchecked.take().into_iter().enumerate() {
                    poll(budget, done)?;
                    if self.representative(individual) == individual {
                        self.apply_at_mosts(contexts, individual);
                        self.check_values(contexts, individual);
                    }
                }
            } else {
                self.inconsistent = self.merges_different(contexts);
                break;
            }
        }
        Ok(())
    }

    /// Moves each individual to the type that has its pending literals.
    fn take_pending(&mut self, contexts: &mut Contexts, budget: &Budget) -> Result<(), Undecided> {
        let mut pending = std::mem::take(&mut self.pending);
        pending.iter_mut().for_each(|entry| entry.0 = self.representative(entry.0));
        if pending.len() > 1 << 14 {
            pending.par_sort_unstable()
        } else {
            pending.sort_unstable()
        }
        for (done, group) in pending.chunk_by(|a, b| a.0 == b.0).enumerate() {
            poll(budget, done)?;
            let individual = group[0].0;
            let ty = &contexts[self.type_of(individual)];
            let mut core: Core = group.iter().map(|entry| entry.1).collect();
            core.dedup();
            core.retain(|literal| !ty.knows(*literal));
            if !core.is_empty() && !ty.unsatisfiable {
                core.extend_from_slice(&ty.core);
                core.sort_unstable();
                core.dedup();
                self.types[individual.index()] = contexts.intern(&core);
                self.changed.insert(individual);
            }
        }
        Ok(())
    }

    fn send(
        &mut self,
        contexts: &Contexts,
        individual: Individual,
        fillers: &mut FxHashMap<(ContextId, Role), Vec<Lit>>,
    ) {
        if self.representative(individual) != individual {
            return self.changed.insert(self.representative(individual));
        }
        let id = self.type_of(individual);
        let ty = &contexts[id];
        self.inconsistent |= ty.unsatisfiable;
        self.unchecked.insert(individual);
        let mut pending = std::mem::take(&mut self.pending);
        let mut counting = Vec::new();
        for (role, other) in self.edges(individual) {
            let roles = &contexts.sets[role.into()];
            let far = &contexts[self.type_of(other)];
            let own: &[Lit] = if ty.universal_roles & roles.summary == 0 {
                &roles.ranges
            } else {
                fillers.entry((id, role)).or_insert_with(|| {
                    let mut found = roles.ranges.clone();
                    contexts.fillers(&ty.atoms, roles, |filler| found.push(filler));
                    found
                })
            };
            pending.extend(own.iter().filter(|&&l| !far.knows(l)).map(|&l| (other, l)));
            if other == individual && !contexts.has_loop(ty, role) {
                pending.push((other, contexts.rules.loop_atom(role).positive()));
            }
            counting.extend(contexts.sets[role.inverse().into()].counted.then_some(other));
        }
        self.pending = pending;
        counting.into_iter().for_each(|other| self.unchecked.insert(other));
        if contexts.inherited.is_empty() {
            return;
        }
        let named = |atom| contexts.rules.nominal(atom).expect("a nominal");
        contexts.nominals(ty).for_each(|atom| self.merge(contexts, individual, named(atom)));
        for link in &ty.links {
            if let Some(other) = contexts.nominals(&contexts[link.target]).next().map(named) {
                self.follow(contexts, individual, link, other);
            }
        }
    }

    fn check_values(&mut self, contexts: &Contexts, individual: Individual) {
        let Some(data) = contexts.rules.data.as_ref().filter(|_| !self.values.is_empty()) else {
            return;
        };
        let values = self.equals(individual).flat_map(|member| self.values.get(member.index()));
        let mut required: Vec<_> = values.map(|&(p, v)| DataConstraint::Value(p, v)).collect();
        if required.is_empty() {
            return;
        }
        let ty = &contexts[self.type_of(individual)];
        if ty.uses & uses::DATA != 0 {
            required.extend(ty.atoms.iter().flat_map(|&atom| data.required(atom)));
        }
        let mut derived = Vec::new();
        if data.consequences(required, |literal| ty.knows(literal), &mut derived) {
            self.undecided_values.remove(&individual);
        } else {
            self.undecided_values.insert(individual);
        }
        self.give(contexts, individual, &derived);
    }

    fn merges_different(&self, contexts: &Contexts) -> bool {
        !self.sizes.is_empty()
            && contexts.rules.theory.different.iter().any(|set| {
                let mut seen = FxHashSet::default();
                let mut members = set.iter().map(|&member| self.representative(member));
                members.any(|member| self.sizes.contains_key(&member) && !seen.insert(member))
            })
    }
}

pub(crate) fn poll(budget: &Budget, done: usize) -> Result<(), Undecided> {
    if done % 256 == 255 { budget.spend(64) } else { Ok(()) }
}
