//! At-most restrictions and disjoint roles at individuals, whose neighbours are named and unnamed.

use crate::contexts::{Context, Contexts, Link};
use crate::individuals::{Individuals, poll};
use crate::judge::flags;
use crate::role_sets::RoleSetId;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Id, Individual, Role};
use finowl_model::theory::Cardinality;

impl Individuals {
    /// Makes a named individual the far end of a link.
    pub fn follow(&mut self, contexts: &Contexts, from: Individual, link: &Link, to: Individual) {
        self.give(contexts, to, &contexts[link.target].core);
        let roles = &contexts.sets[link.roles].roles;
        let is_sub_role = |sub, sup| contexts.rules.theory.is_sub_role(sub, sup);
        for &role in roles {
            if !roles
                .iter()
                .any(|&r| r != role && is_sub_role(r, role) && (r < role || !is_sub_role(role, r)))
            {
                self.connect(from, role, to);
            }
        }
    }

    /// Each restriction of an individual with a named neighbour that it counts, sorted.
    fn counted_neighbours(
        &self,
        contexts: &Contexts,
        individual: Individual,
        holds: impl Fn(&Context, &Cardinality) -> bool,
    ) -> Vec<(Cardinality, Individual)> {
        let ty = &contexts[self.type_of(individual)];
        let mut counted = Vec::new();
        for (role, other) in self.edges(individual).filter(|edge| edge.1 != individual) {
            let at_mosts = contexts.at_mosts(&ty.atoms, ty.uses, &contexts.sets[role.into()]);
            let at_mosts =
                at_mosts.filter(|at_most| holds(&contexts[self.type_of(other)], at_most));
            counted.extend(at_mosts.map(|&at_most| (at_most, other)));
        }
        counted.sort_unstable();
        counted.dedup();
        counted
    }

    pub fn apply_at_mosts(&mut self, contexts: &Contexts, individual: Individual) {
        if !contexts.rules.disjoint_roles.is_empty() {
            self.inconsistent |= self.has_disjoint_edges(contexts, individual);
        }
        if contexts.rules.theory.at_most.is_empty() {
            return;
        }
        let ty = &contexts[self.type_of(individual)];
        let holds = |other: &Context, at_most: &Cardinality| {
            at_most.count == 1 && other.knows(at_most.filler)
        };
        for group in
            self.counted_neighbours(contexts, individual, holds).chunk_by(|a, b| a.0 == b.0)
        {
            let (at_most, first) = group[0];
            group[1..].iter().for_each(|&(_, other)| self.merge(contexts, first, other));
            if contexts.has_loop(ty, at_most.role) && ty.knows(at_most.filler) {
                self.merge(contexts, individual, first);
            }
            for link in ty.links.iter().filter(|link| contexts.counts(&at_most, link)) {
                self.follow(contexts, individual, link, first);
            }
        }
    }

    fn has_disjoint_edges(&self, contexts: &Contexts, individual: Individual) -> bool {
        let guarded = self.edges(individual).filter(|edge| contexts.sets[edge.0.into()].guarded);
        let mut edges: Vec<(Individual, Role)> = guarded.map(|(role, to)| (to, role)).collect();
        edges.sort_unstable();
        edges.dedup();
        edges.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1).any(|group| {
            let sets = || group.iter().map(|edge| &contexts.sets[edge.1.into()]);
            let roles = sets().flat_map(|set| &set.roles);
            let mut rivals = roles.flat_map(|role| contexts.rules.disjoint_roles.get(role.index()));
            rivals.any(|&rival| sets().any(|set| set.contains(rival)))
        })
    }

    /// Whether a restriction counts too many once the links that no named neighbour serves get new ones.
    fn breaks_at_most(&self, contexts: &Contexts, individual: Individual) -> bool {
        let ty = &contexts[self.type_of(individual)];
        let holds = |other: &Context, at_most: &Cardinality| other.satisfies(at_most.filler);
        let counted = self.counted_neighbours(contexts, individual, holds);
        if counted.is_empty() {
            return false;
        }
        let mut edges: Vec<(Individual, Role)> = Vec::new();
        if !ty.links.is_empty() {
            edges.extend(self.edges(individual).filter(|e| e.1 != individual).map(|e| (e.1, e.0)));
            edges.sort_unstable();
        }
        let needed = |link: &Link| {
            let serving = edges.chunk_by(|a, b| a.0 == b.0).filter(|group| {
                let has =
                    |role: &Role| group.iter().any(|e| contexts.sets[e.1.into()].contains(*role));
                contexts.sets[link.roles].roles.iter().all(has)
                    && contexts.fits(&contexts[self.type_of(group[0].0)], link)
            });
            contexts.needed(ty, link, None).saturating_sub(serving.count() as u32)
        };
        counted.chunk_by(|a, b| a.0 == b.0).any(|group| {
            let room = u64::from(group[0].0.count).checked_sub(group.len() as u64);
            room.is_none_or(|room| contexts.exceeds(ty, &group[0].0, room, needed))
        })
    }

    /// The flags of each representative: those of every individual that edges connect it with.
    pub fn judge(&self, contexts: &Contexts, budget: &Budget) -> Result<Vec<u8>, Undecided> {
        let counting = !contexts.rules.theory.at_most.is_empty();
        let mut all = vec![0; self.len()];
        let mut open = Vec::new();
        for (done, individual) in self.all_representatives().enumerate() {
            poll(budget, done)?;
            let mut own = contexts[self.type_of(individual)].flags;
            let is_plain = |edge: (Role, _)| contexts.is_plain(RoleSetId::from(edge.0));
            if own & flags::OPEN == 0
                && (self.undecided_values.contains(&individual)
                    || counting && self.breaks_at_most(contexts, individual)
                    || own & flags::ENDLESS != 0 && !self.edges(individual).all(is_plain))
            {
                own |= flags::OPEN;
            }
            all[individual.index()] = own & (flags::OPEN | flags::NOMINAL | flags::REACHES_ENDLESS);
            open.extend((all[individual.index()] != 0).then_some(individual));
        }
        for done in 0.. {
            poll(budget, done)?;
            let Some(individual) = open.pop() else { break };
            let own = all[individual.index()];
            for (_, other) in self.edges(individual) {
                if all[other.index()] & own != own {
                    all[other.index()] |= own;
                    open.push(other);
                }
            }
        }
        Ok(all)
    }
}
