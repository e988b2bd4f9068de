//! Lemmas that let a restriction on a non-simple role see the ends of longer paths.
//!
//! In a model of the ontology, the end of a path that implies the role is also one edge away. So an
//! element that counts may ask for a neighbour like each element that it reaches, and, along a transitive
//! role, as many neighbours of each cell as any successor has. Finer cells find more contradictions.
//!
//! The lemmas are made in advance, and serve any non-simple role. The SQ engine makes its own from
//! models, since it needs nested cells to be complete.

use crate::compiler::Compiler;
use crate::concept::Concept;
use crate::gap::NonSimpleUse;
use crate::roles::reached;
use crate::{State, Step};
use finowl_model::collections::{Numbering, sorted};
use finowl_model::limits::normalise::FEATURES;
use finowl_model::ontology::{Id, ObjectProperty, Role};
use finowl_model::theory::{Atom, Cardinality, Lit};

/// How fine the cells are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lifting {
    /// The most cells, for one restriction, of which one element is lifted.
    pub cells: usize,
    /// The most cells whose elements are counted, which takes a choice at every element in scope.
    pub counted_cells: usize,
}

impl Compiler {
    pub fn lift(&mut self, lifting: Lifting) {
        let uses = self.loose_ends.non_simple_uses.clone();
        let at_least = self.theory.at_least.clone();
        let before: Vec<_> = (uses.iter())
            .map(|&used| (self.features(used), self.counted_fillers(used.role, 4 * lifting.cells)))
            .collect();
        for (used, (features, counted)) in uses.into_iter().zip(before) {
            let NonSimpleUse { trigger, role, filler, count: Some(count) } = used else { continue };
            let is_transitive = self.roles.is_transitive(role);
            let mut scope = trigger;
            if is_transitive {
                scope = self.fresh();
                self.clause([trigger.negative(), scope.positive()]);
                self.universal(scope, role, scope.positive());
                self.theory.at_most.push(Cardinality { trigger: scope, count, role, filler });
            }
            if !self.roles.is_merely_transitive(role) {
                self.pass_along_chains(Cardinality { trigger, count, role, filler });
            }
            let told = (at_least.iter())
                .filter(|some| self.roles.is_sub_role(some.role, role))
                .map(|some| some.count)
                .chain(2..=8)
                .filter(|&number| (2..=count).contains(&number));
            let told = sorted(told);
            for (position, cell) in cells(&features, lifting.cells).into_iter().enumerate() {
                let cell = self.concepts.and(cell.into_iter().chain([filler]).map(Concept::from));
                let name = self.fresh();
                self.unfold(name, cell);
                self.include(cell, name.positive().into());
                self.shortcut(scope, role, name.positive());
                if is_transitive && position < lifting.counted_cells {
                    told.iter().for_each(|&number| self.lift_count(scope, number, role, name));
                }
            }
            for (triggers, some, cell) in counted {
                self.lift_at_least(scope, role, &triggers, some, &cell);
            }
        }
    }

    /// Where one more edge completes a path that implies the role, the restriction counts the ends
    /// of all such edges. So it holds of them there too.
    fn pass_along_chains(&mut self, at_most: Cardinality) {
        let automaton = self.roles.automaton(at_most.role);
        let start = self.fresh();
        self.clause([at_most.trigger.negative(), start.positive()]);
        let holds = self.state_literals(&automaton, start, Lit::TRUE);
        for (state, step, next) in automaton.all_transitions() {
            let here = holds[state.index()];
            self.follow(here, step, holds[next.index()]);
            if let Step::Role(role) = step
                && role.property() != ObjectProperty::TOP
                && (next == State::END
                    || automaton.transitions(next).contains(&(Step::EMPTY, State::END)))
            {
                self.theory.at_most.push(Cardinality { trigger: here.atom(), role, ..at_most });
            }
        }
    }

    /// `trigger ⊓ ∃role.end` has a single edge to such an end.
    pub fn shortcut(&mut self, trigger: Atom, role: Role, end: Lit) {
        let (reaches, lacks) = (self.fresh(), self.fresh());
        self.some_path(role, end, reaches);
        self.clause([trigger.negative(), reaches.negative(), lacks.positive()]);
        self.theory.at_least.push(Cardinality { trigger: lacks, count: 1, role, filler: end });
    }

    /// The at-least restrictions for several neighbours along a transitive role, alone and beside
    /// each universal on it. Each comes with the atoms that set it off, and all that these are told
    /// to put on the neighbours.
    fn counted_fillers(&self, role: Role, most: usize) -> Vec<(Vec<Atom>, Cardinality, Vec<Lit>)> {
        let mut told = vec![Vec::new(); self.theory.atoms.len()];
        for clause in &self.theory.clauses {
            if let [body, head] = clause[..]
                && !body.is_positive()
                && head.is_positive()
            {
                told[body.atom().index()].push(head.atom());
            }
        }
        let is_lifted =
            |some: &&Cardinality| some.count > 1 && self.roles.is_sub_role(some.role, role);
        let mut found = Vec::new();
        let at_least = self.theory.at_least.iter().filter(|_| self.roles.is_transitive(role));
        for &some in at_least.filter(is_lifted) {
            let mut universals = self.theory.universals.clone();
            universals.retain(|all| self.roles.is_sub_role(some.role, all.role));
            let mut cells = Vec::new();
            for beside in [Atom::THING].into_iter().chain(universals.iter().map(|all| all.trigger))
            {
                let atoms = [Atom::THING, some.trigger, beside].map(|a| reached(&told, a)).concat();
                let active = universals.iter().filter(|all| atoms.contains(&all.trigger));
                let cell: Vec<Lit> = active.map(|all| all.filler).chain([some.filler]).collect();
                if cells.len() == most {
                    break;
                } else if !cells.contains(&cell) {
                    cells.push(cell.clone());
                    found.push((vec![some.trigger, beside], some, cell));
                }
            }
        }
        found
    }

    /// Whatever is above an element with the triggers has as many neighbours of the cell.
    fn lift_at_least(
        &mut self,
        scope: Atom,
        role: Role,
        triggers: &[Atom],
        some: Cardinality,
        cell: &[Lit],
    ) {
        let source = self.concepts.and(triggers.iter().map(|atom| atom.positive().into()));
        let cell = self.concepts.and(cell.iter().map(|&literal| literal.into()));
        let (source, filler) = (self.implied_atom(source), self.implying(cell));
        let (above, lacks) = (self.fresh(), self.fresh());
        self.some_path(role, source, above);
        self.clause([scope.negative(), above.negative(), lacks.positive()]);
        self.theory.at_least.push(Cardinality { trigger: lacks, count: some.count, role, filler });
    }

    /// An element in scope has this many neighbours of the cell, or else nothing below it has.
    fn lift_count(&mut self, scope: Atom, count: u32, role: Role, cell: Atom) {
        let (fewer, enough, filler) = (self.fresh(), self.fresh(), cell.positive());
        self.clause([scope.negative(), fewer.positive(), enough.positive()]);
        self.theory.at_most.push(Cardinality { trigger: fewer, count: count - 1, role, filler });
        self.theory.at_least.push(Cardinality { trigger: enough, count, role, filler });
        self.universal(fewer, role, fewer.positive());
    }

    /// The literals by which a counted element can matter: what restrictions on the role put on it or
    /// read from it.
    fn features(&self, used: NonSimpleUse) -> Vec<Lit> {
        let automaton = self.roles.automaton(used.role);
        let steps: Vec<Role> = automaton.all_transitions().filter_map(|own| own.1.role()).collect();
        let is_related = |role: Role| {
            let is_sub_role = |sub, sup| self.roles.is_sub_role(sub, sup);
            steps.iter().any(|&step| is_sub_role(role, step) || is_sub_role(step, role))
        };
        let theory = &self.theory;
        let counted = theory.at_least.iter().chain(&theory.at_most).map(|c| (c.role, c.filler));
        let forward = theory.universals.iter().map(|all| (all.role, all.filler));
        let backward = theory.universals.iter().flat_map(|all| {
            [all.trigger.negative(), all.trigger.positive()].map(|sign| (all.role.inverse(), sign))
        });
        let all = counted.chain(forward).chain(backward).filter(|entry| is_related(entry.0));
        let all = all.map(|entry| entry.1).chain(theory.nominals().map(Atom::positive));
        let features =
            all.filter(|&literal| literal.atom() != Atom::THING && literal != used.filler);
        Numbering::from_iter(features).into_iter().take(FEATURES).collect()
    }
}

/// The first subsets of the features, the smallest first.
fn cells(features: &[Lit], most: usize) -> Vec<Vec<Lit>> {
    let mut found: Vec<(Vec<Lit>, usize)> = vec![(Vec::new(), 0)];
    let mut done = 0;
    while found.len() < most && done < found.len() {
        let (base, from) = found[done].clone();
        let larger =
            (from..features.len()).map(|at| ([&base[..], &[features[at]]].concat(), at + 1));
        found.extend(larger.take(most - found.len()));
        done += 1;
    }
    found.into_iter().map(|entry| entry.0).collect()
}
