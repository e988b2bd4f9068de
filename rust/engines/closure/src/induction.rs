//! Lemmas that rule out the elements whose eventuality can only be put off.
//!
//! A *place* is a state of the automaton with the literals that the last edge carried. Suppose that
//! from some places no element can end the path, and every step leads to one of them again. By
//! induction on the length of the path, no element is in any of them. The engine lists the steps, the
//! least demanding first, so the places are made on demand.
//!
//! The search starts from any element that has the eventuality and is not yet known to have a way to the
//! end. If none is left, the edges are free and there is no nominal, then the ways can be joined to any
//! model of the lemmas, so the theory with them is exact.

use crate::finiteness::forces_finiteness;
use crate::moves::{Move, is_free, moves};
use crate::view::Carried;
use finowl_counting::{Engine, Node};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::{sorted, sorted_small};
use finowl_model::ontology::{Individual, Role, Semantics};
use finowl_model::theory::{Atom, Clause, Fact, Lit, Theory, has};
use finowl_normalise::{Eventuality, NormalForm, State, Step};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub struct Induction {
    pub lemmas: Vec<Clause>,
    /// Finite also if the ontology turns out to have no other models.
    pub semantics: Semantics,
    /// More steps would give no more lemmas.
    pub is_finished: bool,
    /// The theory with the lemmas has only models that can be made to meet their eventualities.
    pub is_complete: bool,
    /// Whether a lemma may rest on finiteness.
    pub has_counted: bool,
}

/// Whether the lemmas, once all are found, leave no eventuality open.
pub fn induction_decides(normal: &NormalForm) -> bool {
    let theory = normal.theory();
    let is_free = |(_, step, _)| !matches!(step, Step::Role(role) if !is_free(theory, role));
    !theory.has_nominals()
        && normal.eventualities().iter().all(|Eventuality { automaton, .. }| {
            automaton.all_transitions().all(is_free) && moves(automaton, Lit::TRUE).is_some()
        })
}

impl Induction {
    pub fn new(semantics: Semantics) -> Self {
        let (is_finished, is_complete, has_counted) = Default::default();
        Self { lemmas: Vec::new(), semantics, is_finished, is_complete, has_counted }
    }

    /// Finds further lemmas until there are no more, or the budget ends.
    pub fn advance(&mut self, normal: &NormalForm, budget: &Budget) {
        if self.is_finished {
            return;
        }
        if self.semantics == Semantics::Unrestricted
            && forces_finiteness(normal, budget) == Ok(true)
        {
            self.semantics = Semantics::Finite;
        }
        if budget.spend(normal.theory().atoms.len() as u64).is_err() {
            return;
        }
        let mut theory = Theory::clone(normal.theory());
        theory.clauses.extend_from_slice(&self.lemmas);
        if !theory.has_nominals() {
            let (members, edges, values, same, different) = Default::default();
            theory = Theory { members, edges, values, same, different, ..theory };
            theory.vocabulary.individuals = Default::default();
        }
        let probe = theory.vocabulary.individuals.fresh();
        // The classical engine always answers, so its lemmas are not lost if the finite one gives up.
        let counts = self.semantics == Semantics::Finite && !theory.at_most.is_empty();
        let mut passes =
            [Semantics::Unrestricted].into_iter().chain(counts.then_some(Semantics::Finite));
        let has_all =
            passes.all(|pass| self.gather(normal, (&mut theory, probe), pass, budget).is_some());
        self.is_complete = has_all && induction_decides(normal);
        self.is_finished = has_all || budget.check().is_ok();
    }

    /// Adds lemmas to the theory. None if it stops before it has them all.
    fn gather(
        &mut self,
        normal: &NormalForm,
        (theory, probe): (&mut Theory, Individual),
        semantics: Semantics,
        budget: &Budget,
    ) -> Option<()> {
        // A lemma can close a way that was found before it, so the search goes round until none is new.
        let mut eventualities = normal.eventualities().iter().cycle();
        let mut unchanged = 0;
        let mut engine = Engine::new(Arc::new(theory.clone()), semantics);
        while unchanged < normal.eventualities().len() {
            let eventuality = eventualities.next().expect("a cycle");
            let moves = moves(&eventuality.automaton, eventuality.holds[State::END.index()])?;
            let roles = moves.iter().flatten().filter_map(|step| Some(step.edge?.0));
            let carried = roles.map(|role| (role, Carried::new(theory, role).0)).collect();
            let mut exploration =
                Exploration { engine: &mut engine, probe, eventuality, carried, budget };
            let found = exploration.find_trap(&moves);
            self.has_counted |= !engine.is_classical();
            match found.ok()? {
                None => unchanged += 1,
                Some(lemmas) => {
                    theory.clauses.extend(lemmas.iter().cloned());
                    self.lemmas.extend(lemmas);
                    (engine, unchanged) = (Engine::new(Arc::new(theory.clone()), semantics), 0);
                }
            }
        }
        Some(())
    }
}

struct Place<'a> {
    state: State,
    literals: Vec<Lit>,
    /// The place before it, and the move from there.
    from: Option<(usize, &'a Move)>,
}

struct Exploration<'a> {
    engine: &'a mut Engine,
    /// An individual of which nothing is asserted.
    probe: Individual,
    eventuality: &'a Eventuality,
    carried: FxHashMap<Role, Vec<(Lit, Lit)>>,
    budget: &'a Budget,
}

impl Exploration<'_> {
    /// An element with all the literals, that lacks some literal of each of the `avoided` sets.
    fn element(
        &mut self,
        all: &[Lit],
        avoided: &[Vec<Lit>],
    ) -> Result<Option<Vec<Atom>>, Undecided> {
        self.budget.check()?;
        let fact = |literal| Fact::Member(self.probe, literal);
        let lacks = avoided.iter().map(|set| set.iter().map(|&l| fact(!l)).collect());
        let goal: Vec<Vec<Fact>> = all.iter().map(|&l| vec![fact(l)]).chain(lacks).collect();
        let model = self.engine.solve(&goal, self.budget)?;
        Ok(model.map(|model| model.atoms(Node::Individual(self.probe)).to_vec()))
    }

    /// As [`Self::element`], with a maximal set of the wished literals.
    fn best(
        &mut self,
        mut all: Vec<Lit>,
        avoided: &[Vec<Lit>],
        wished: &[Lit],
    ) -> Result<Option<Vec<Atom>>, Undecided> {
        let Some(mut best) = self.element(&all, avoided)? else { return Ok(None) };
        all.extend(wished.iter().filter(|&&literal| has(&best, literal)));
        let mut groups = vec![wished.to_vec()];
        while let Some(mut group) = groups.pop() {
            group.retain(|&literal| !has(&best, literal));
            if group.is_empty() {
            } else if let Some(better) = self.element(&[&all[..], &group].concat(), avoided)? {
                all.extend(wished.iter().filter(|&&l| has(&better, l) && !has(&best, l)));
                best = better;
            } else if group.len() > 1 {
                groups.push(group.split_off(group.len() / 2));
                groups.push(group);
            }
        }
        Ok(Some(best))
    }

    /// The lemmas of one set of places without a way out. None if every element has a way to the end.
    fn find_trap(&mut self, moves: &[Vec<Move>]) -> Result<Option<Vec<Clause>>, Undecided> {
        let trigger = self.eventuality.trigger.positive();
        let first = &moves[State::START.index()];
        let mut good: Vec<Vec<Lit>> =
            first.iter().filter(|m| m.edge.is_none()).map(|m| m.tests.clone()).collect();
        let roles = first.iter().filter_map(|step| Some(step.edge?.0));
        let causes = sorted(roles.flat_map(|r| &self.carried[&r]).map(|c| c.0));
        let wished: Vec<Lit> = causes.iter().map(|&cause| !cause).collect();
        while let Some(element) = self.best(vec![trigger], &good, &wished)? {
            let tests = first.iter().flat_map(|step| &step.tests);
            let mut literals: Vec<Lit> =
                causes.iter().copied().filter(|&c| has(&element, c)).collect();
            literals.extend(tests.map(|&test| if has(&element, test) { test } else { !test }));
            let mut places = vec![Place { state: State::START, literals, from: None }];
            match self.explore(moves, &mut places)? {
                Some(last) => good.push(self.condition(&places, last)?),
                None => return Ok(Some(places.iter().filter_map(|p| self.lemma(p)).collect())),
            }
        }
        Ok(None)
    }

    fn literals(&self, place: &Place, more: &[Lit]) -> Vec<Lit> {
        [&[self.eventuality.holds[place.state.index()]], &place.literals[..], more].concat()
    }

    fn lemma(&self, place: &Place) -> Option<Clause> {
        let lacks = self.literals(place, &[]).into_iter().map(|literal| !literal);
        let mut clause: Clause = sorted_small(lacks.filter(|&literal| literal != Lit::FALSE));
        let is_trivial = clause.contains(&Lit::TRUE) || clause.windows(2).any(|p| p[0] == !p[1]);
        clause.sort_by_key(|literal| literal.is_positive());
        (!is_trivial).then_some(clause)
    }

    /// Adds the places that the first leads to. Stops at one where a move ends the path.
    fn explore<'m>(
        &mut self,
        moves: &'m [Vec<Move>],
        places: &mut Vec<Place<'m>>,
    ) -> Result<Option<(usize, &'m Move)>, Undecided> {
        let mut taken: FxHashMap<(Role, State), Vec<Vec<Lit>>> = FxHashMap::default();
        let (mut tested, mut done) = (0, 0);
        // One new place at a time, so that a way out is seen as soon as it is there.
        'places: while done < places.len() {
            while let Some(place) = places.get(tested) {
                for end in moves[place.state.index()].iter().filter(|step| step.edge.is_none()) {
                    if self.element(&self.literals(place, &end.tests), &[])?.is_some() {
                        return Ok(Some((tested, end)));
                    }
                }
                tested += 1;
            }
            for step in &moves[places[done].state.index()] {
                let Some((role, state)) = step.edge else { continue };
                let taken = taken.entry((role, state)).or_default();
                let wished: Vec<Lit> = self.carried[&role].iter().map(|pair| !pair.0).collect();
                let literals = self.literals(&places[done], &step.tests);
                if let Some(element) = self.best(literals, taken, &wished)? {
                    let active = self.carried[&role].iter().filter(|pair| has(&element, pair.0));
                    let (causes, literals) = active.copied().unzip();
                    taken.push(causes);
                    places.push(Place { state, literals, from: Some((done, step)) });
                    continue 'places;
                }
            }
            done += 1;
        }
        Ok(None)
    }

    /// Walks back from the end, with the most tolerant element in each place. The result is enough for
    /// an element to take the same way from the start.
    fn condition(&mut self, places: &[Place], last: (usize, &Move)) -> Result<Vec<Lit>, Undecided> {
        let (mut place, mut condition) = (&places[last.0], last.1.tests.clone());
        while let Some((before, step)) = place.from {
            let carried = self.carried[&step.edge.expect("a move between places").0].clone();
            let wished: Vec<Lit> = carried.iter().map(|pair| pair.1).collect();
            let element = self.best(self.literals(place, &condition), &[], &wished)?;
            let element = element.expect("the element that led on from here");
            let refused = carried.iter().filter(|pair| !has(&element, pair.1)).map(|pair| !pair.0);
            (place, condition) = (&places[before], refused.chain(step.tests.clone()).collect());
        }
        Ok(condition)
    }
}
