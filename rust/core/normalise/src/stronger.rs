//! Theories that say more than the ontology, and have no gaps.
//!
//! Each demands that its models meet the constructs outside OWL 2 DL in some way that ordinary
//! restrictions can check. So their models are models of the ontology, and their refutations say nothing.

use crate::compiler::Compiler;
use crate::concept::{Concept, Operands};
use crate::gap::NonSimpleUse;
use crate::{Eventuality, State, Step};
use finowl_model::limits::normalise::{DISTINCT_ENDS, SLOTS};
use finowl_model::ontology::Role;
use finowl_model::theory::{Atom, Cardinality, Lit};
use rustc_hash::FxHashMap;

/// What a stronger theory allows. With large enough numbers, some such theory has any given finite
/// model, provided that no regular property is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Strengthening {
    /// The most steps that an eventuality takes, and above 1 also a path of a strict order.
    pub steps: u32,
    /// An eventuality may also go any way up a tree-shaped model. The tree is in general infinite.
    pub upwards: bool,
    pub long_paths: LongPaths,
}

/// Where a path of several edges may end, if a restriction would count its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LongPaths {
    /// At one of this many individuals, to which there is also a single edge.
    Pool(u32),
    /// Anywhere, if no two such paths meet.
    Tree,
}

impl Compiler {
    /// Closes the gaps, or fails. The result is a literal that any element asked for must have.
    pub fn strengthen(&mut self, strengthening: Strengthening) -> Option<Lit> {
        for restriction in std::mem::take(&mut self.loose_ends.several_paths) {
            self.tell_ends_apart(restriction)?;
        }
        let size = if let LongPaths::Pool(size) = strengthening.long_paths { size } else { 0 };
        let mut pool = Vec::new();
        for used in std::mem::take(&mut self.loose_ends.non_simple_uses) {
            pool.resize_with(size as usize, || {
                let member = self.theory.vocabulary.individuals.fresh();
                self.nominal(member).positive()
            });
            if strengthening.long_paths != LongPaths::Tree || !self.share_out(used) {
                self.end_in_pool(used, &pool);
            }
        }
        let mut upward = FxHashMap::default();
        for eventuality in std::mem::take(&mut self.loose_ends.eventualities) {
            let unbounded = [eventuality.trigger.negative(), eventuality.holds[0]];
            let unbounded = unbounded.iter().filter(|&&literal| literal != Lit::FALSE);
            self.theory.clauses.retain(|clause| !clause.iter().eq(unbounded.clone()));
            let mut start = self.within(&eventuality, strengthening.steps);
            if strengthening.upwards {
                start = self.or_upwards(&eventuality, &start, &mut upward);
            }
            self.clause([eventuality.trigger.negative(), start[0]]);
        }
        self.strengthen_orders(strengthening.steps);
        for excuse in std::mem::take(&mut self.loose_ends.merged) {
            self.check_excuse(excuse);
        }
        let root = if upward.is_empty() { Lit::TRUE } else { self.orient(&upward)? };
        std::mem::take(&mut self.gaps).iter().all(|gap| gap.reason.can_be_closed()).then_some(root)
    }

    /// Several paths have different ends if those lie in disjoint classes.
    fn tell_ends_apart(&mut self, restriction: Cardinality) -> Option<()> {
        let count = Some(restriction.count).filter(|&count| count <= DISTINCT_ENDS)?;
        self.theory.at_least.retain(|other| *other != restriction);
        let ends: Vec<Atom> = (0..count).map(|_| self.fresh()).collect();
        for end in &ends {
            self.clause([end.negative(), restriction.filler]);
            self.regular_at_least(Cardinality { count: 1, filler: end.positive(), ..restriction });
        }
        self.theory.disjoint_atoms.push(ends);
        Some(())
    }

    fn end_in_pool(&mut self, used: NonSimpleUse, pool: &[Lit]) {
        let NonSimpleUse { trigger, role, filler, .. } = used;
        let end = self.fresh();
        self.clause([end.negative(), !filler].into_iter().chain(pool.to_vec()));
        let all = self.automaton(role);
        let longer = all.without_single_edges(|edge| self.roles.is_sub_role(edge, role));
        self.spell_out(&longer, trigger, end.positive());
        pool.iter().for_each(|&member| self.shortcut(trigger, role, member));
    }

    /// Gives each counted element a slot, and each slot one path from the trigger, at whose last step
    /// it may take its share of the count. It fails unless all the role's paths are of the role itself.
    fn share_out(&mut self, used: NonSimpleUse) -> bool {
        let NonSimpleUse { trigger, role, filler, count: Some(count) } = used else { return false };
        if !self.roles.has_only_own_edges(role) {
            return false;
        }
        let (scope, below) = (self.fresh(), self.fresh());
        self.clause([trigger.negative(), scope.positive()]);
        self.clause([below.negative(), scope.positive()]);
        self.push_universal(scope, role, below.positive());
        let mut choice = vec![below.negative(), !filler];
        let slots = count.min(SLOTS);
        for number in 0..slots {
            let [slot, near, far, above] = [(); 4].map(|()| self.fresh());
            choice.push(slot.positive());
            self.push_universal(slot, role.inverse(), near.positive());
            self.push_universal(above, role.inverse(), far.positive());
            for distance in [near, far] {
                self.clause([distance.negative(), scope.negative(), above.positive()]);
            }
            self.clause([near.negative(), far.negative(), scope.negative()]);
            let share = count / slots + u32::from(number < count % slots);
            for (count, filler) in [(share, slot.positive()), (1, above.positive())] {
                self.theory.at_most.push(Cardinality { trigger: scope, count, role, filler });
            }
        }
        self.clause(choice);
        true
    }

    /// By state, a literal that demands a way to the end in at most this many steps.
    fn within(&mut self, eventuality: &Eventuality, steps: u32) -> Vec<Lit> {
        let automaton = &eventuality.automaton;
        let mut reach = vec![Lit::FALSE; automaton.size()];
        reach[State::END.index()] = eventuality.holds[State::END.index()];
        for _ in 0..steps + automaton.size() as u32 {
            let sooner = reach.clone();
            for state in automaton.states() {
                let own = self.fresh();
                let transitions = automaton.transitions(state).iter();
                let mut ways: Operands = transitions
                    .map(|&(step, next)| self.after(step, sooner[next.index()]))
                    .collect();
                ways.push(own.negative().into());
                self.disjunction(ways);
                reach[state.index()] = own.positive();
            }
        }
        reach
    }

    /// As `bounded`, after any number of steps to the parent. `upward` gets, for each role of such a
    /// step, an atom that says that the role leads to the parent.
    fn or_upwards(
        &mut self,
        eventuality: &Eventuality,
        bounded: &[Lit],
        upward: &mut FxHashMap<Role, Atom>,
    ) -> Vec<Lit> {
        let automaton = &eventuality.automaton;
        let can_test = !automaton.has_cycle(|step| matches!(step, Step::Test(_)));
        let start = self.fresh();
        let holds = self.state_literals(automaton, start, bounded[State::END.index()]);
        for state in automaton.states() {
            let mut ways: Operands = [!holds[state.index()], bounded[state.index()]]
                .into_iter()
                .map(Concept::from)
                .collect();
            for &(step, next) in automaton.transitions(state) {
                match step {
                    Step::Test(_) => {
                        ways.extend(can_test.then(|| self.after(step, holds[next.index()])))
                    }
                    Step::Role(role) => {
                        let up = upward.entry(role).or_insert_with(|| self.fresh()).positive();
                        let parent = self.concepts.all(role, holds[next.index()].into());
                        ways.push(self.concepts.and([up.into(), parent]));
                    }
                }
            }
            self.disjunction(ways);
        }
        holds
    }

    /// Gives the atoms of `upward` their meaning in the tree that the existential restrictions unravel:
    /// each is false at the roots, and at a child that is made by an edge of another role.
    fn orient(&mut self, upward: &FxHashMap<Role, Atom>) -> Option<Lit> {
        if self.theory.has_nominals() {
            return None;
        }
        let mut children = FxHashMap::default();
        for position in 0..self.theory.at_least.len() {
            let Cardinality { role, filler, .. } = self.theory.at_least[position];
            let child = *children.entry((role, filler)).or_insert_with(|| {
                let child = self.fresh();
                self.clause([child.negative(), filler]);
                for (&step, up) in upward {
                    if !self.roles.is_sub_role(role.inverse(), step) {
                        self.clause([child.negative(), up.negative()]);
                    }
                }
                child
            });
            self.theory.at_least[position].filler = child.positive();
        }
        let root = self.fresh();
        for up in upward.values() {
            self.clause([root.negative(), up.negative()]);
        }
        if self.theory.vocabulary.individuals.is_empty() {
            self.theory.vocabulary.individuals.fresh();
        }
        let individuals = self.theory.vocabulary.individuals.ids();
        self.theory.members.extend(individuals.map(|individual| (individual, root.positive())));
        Some(root.positive())
    }
}
