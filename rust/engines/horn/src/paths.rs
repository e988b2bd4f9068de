//! The pairs of individuals that a role connects, by any path that implies it.
//!
//! A path may leave an individual for its unnamed neighbours, which form a tree, so it comes back to
//! the same individual. What such a detour can do to the automaton is worked out once for each context.

use crate::Saturation;
use crate::contexts::{Context, ContextId, Contexts};
use crate::individuals::poll;
use crate::role_sets::RoleSetId;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Id, Individual, Role};
use finowl_model::theory::Lit;
use finowl_normalise::{Automaton, State, Step};
use rustc_hash::{FxHashMap, FxHashSet};

/// Sorted pairs of states.
type Moves = Vec<(State, State)>;

/// Follows one automaton through the individuals.
pub struct Walker<'a> {
    saturation: &'a Saturation,
    /// By role, what one edge does to the state.
    along: Vec<Moves>,
    /// By type, what tests, loops and detours do to it, one at a time.
    in_place: FxHashMap<ContextId, Moves>,
    states: usize,
    seen: Vec<u64>,
    reached: Vec<(Individual, State)>,
}

fn after(moves: &Moves, state: State) -> impl Iterator<Item = State> {
    let rest = &moves[moves.partition_point(|pair| pair.0 < state)..];
    rest.iter().take_while(move |pair| pair.0 == state).map(|pair| pair.1)
}

fn moves(automaton: &Automaton, mut takes: impl FnMut(Step) -> bool) -> Moves {
    let taken = automaton.all_transitions().filter(|transition| takes(transition.1));
    let mut moves: Moves = taken.map(|(from, _, to)| (from, to)).collect();
    moves.sort_unstable();
    moves.dedup();
    moves
}

impl<'a> Walker<'a> {
    pub(crate) fn new(
        saturation: &'a Saturation,
        automaton: &Automaton,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let contexts = &saturation.contexts;
        let roles = (0..contexts.rules.theory.super_roles.len()).map(Role::from_index);
        let states = automaton.size();
        Ok(Self {
            saturation,
            along: roles.map(|role| edge_moves(contexts, automaton, role.into())).collect(),
            in_place: detours(contexts, automaton, &saturation.types, budget)?,
            states,
            seen: vec![0; (states * saturation.individuals.len()).div_ceil(64)],
            reached: Vec::new(),
        })
    }

    /// The sorted representatives at the ends of the accepted paths from an individual. They are all
    /// that follow if [`Saturation::has_all_paths`] says so.
    pub fn ends(
        &mut self,
        from: Individual,
        budget: &Budget,
    ) -> Result<Vec<Individual>, Undecided> {
        let Self { saturation, along, in_place, states, seen, reached } = self;
        let individuals = &saturation.individuals;
        let slot = |(individual, state): (Individual, State)| {
            let index = individual.index() * *states + state.index();
            (index / 64, 1u64 << (index % 64))
        };
        reached.drain(..).for_each(|node| seen[slot(node).0] = 0);
        let mut visit = |reached: &mut Vec<_>, node| {
            let (word, bit) = slot(node);
            if seen[word] & bit == 0 {
                seen[word] |= bit;
                reached.push(node);
            }
        };
        visit(reached, (individuals.representative(from), State::START));
        let (mut done, mut ends) = (0, Vec::new());
        while let Some(&(at, state)) = reached.get(done) {
            poll(budget, done)?;
            done += 1;
            if state == State::END {
                ends.push(at);
                continue;
            }
            if let Some(moves) = in_place.get(&individuals.type_of(at)) {
                after(moves, state).for_each(|next| visit(reached, (at, next)));
            }
            individuals.edges(at).for_each(|(role, other)| {
                after(&along[role.index()], state).for_each(|next| visit(reached, (other, next)));
            });
        }
        ends.sort_unstable();
        Ok(ends)
    }
}

fn edge_moves(contexts: &Contexts, automaton: &Automaton, roles: RoleSetId) -> Moves {
    moves(automaton, |step| matches!(step, Step::Role(role) if contexts.sets[roles].contains(role)))
}

/// The least fixpoint of: a link down, any moves in place there, and the link up again.
fn detours(
    contexts: &Contexts,
    automaton: &Automaton,
    types: &[ContextId],
    budget: &Budget,
) -> Result<FxHashMap<ContextId, Moves>, Undecided> {
    let stays = |context: &Context| {
        moves(automaton, |step| match step {
            Step::Role(role) => contexts.has_loop(context, role),
            Step::Test(class) => context.knows(Lit::from(class)),
        })
    };
    let mut along: FxHashMap<RoleSetId, Moves> = FxHashMap::default();
    let mut found: FxHashMap<ContextId, Moves> = FxHashMap::default();
    let mut sources: FxHashMap<ContextId, Vec<(ContextId, RoleSetId)>> = FxHashMap::default();
    let mut open = types.to_vec();
    while let Some(id) = open.pop() {
        if found.contains_key(&id) {
            continue;
        }
        budget.check()?;
        found.insert(id, stays(&contexts[id]));
        for link in &contexts[id].links {
            let usable = [link.roles, link.roles.inverse()].map(|roles| {
                !along
                    .entry(roles)
                    .or_insert_with(|| edge_moves(contexts, automaton, roles))
                    .is_empty()
            });
            if usable == [true; 2] {
                sources.entry(link.target).or_default().push((id, link.roles));
                open.push(link.target);
            }
        }
    }
    open.extend(sources.keys());
    while let Some(id) = open.pop() {
        budget.check()?;
        let below = found[&id].clone();
        for &(source, roles) in sources.get(&id).into_iter().flatten() {
            let own = found.get_mut(&source).expect("it was met before its links");
            let before = own.len();
            for &(from, down) in &along[&roles] {
                let (mut seen, mut states) = (FxHashSet::from_iter([down]), vec![down]);
                while let Some(state) = states.pop() {
                    own.extend(after(&along[&roles.inverse()], state).map(|to| (from, to)));
                    states.extend(after(&below, state).filter(|&next| seen.insert(next)));
                }
            }
            own.sort_unstable();
            own.dedup();
            open.extend((own.len() > before).then_some(source));
        }
    }
    found.retain(|_, moves| !moves.is_empty());
    Ok(found)
}
