//! The loop between the engine and the rules.

use crate::rules::Solver;
use crate::rules::compile::{Predicate, Relation, Rule, compile};
use crate::rules::extension::Extension;
use crate::rules::instances::Round;
use crate::rules::meter::Meter;
use crate::rules::view::{Told, View};
use crate::{Element, Model, Node};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::counting::{MAX_VALUE_ROUNDS, STEPS_PER_VALUE_ROUND};
use finowl_model::ontology::{Axiom, Id, Individual, ObjectProperty, Role, Semantics};
use finowl_model::theory::{Fact, Lit, Meaning, Theory};
use finowl_normalise::{NormalForm, State, Step};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// What the rules make of one model.
struct Objections {
    /// The instances that it breaks.
    clauses: Vec<Vec<Fact>>,
    /// Whether one of them is about a picked value.
    has_picked: bool,
    /// Why it may break others.
    doubt: Option<Undecided>,
    /// By rule, the steps that were left.
    steps: Vec<usize>,
}

pub(crate) struct Layer {
    semantics: Semantics,
    extension: Extension,
    rules: Vec<Rule>,
    meter: Meter,
    relations: Vec<Relation>,
    /// Each non-simple role of a body, with the roles by which its paths can end, read backwards.
    /// None if a path need not end in an edge that the model lists.
    walks: Vec<(Role, Option<FxHashSet<Role>>)>,
    /// Why some rule is left out. No model can then be confirmed.
    refusal: Option<Undecided>,
    given_atoms: usize,
    given_gaps: usize,
    /// Stands for the element that a question asks for.
    probe: Individual,
    built: Option<(Arc<Theory>, Told)>,
    clauses: Vec<Vec<Fact>>,
    known: FxHashSet<Vec<Fact>>,
    is_base_tried: bool,
    /// Whether the last search ended on a model that breaks no instance that could be found.
    pub(crate) holds_model: bool,
    /// Whether an engine that has been replaced used finiteness.
    pub(crate) has_counted: bool,
}

fn last_steps(normal: &NormalForm, role: Role) -> Option<FxHashSet<Role>> {
    let automaton = normal.roles().automaton(role.inverse());
    let (mut steps, mut stack) = (FxHashSet::default(), vec![State::START]);
    let mut seen = FxHashSet::default();
    while let Some(state) = stack.pop() {
        for &(step, next) in automaton.transitions(state) {
            match step {
                Step::Role(role) if role.property() != ObjectProperty::TOP => {
                    steps.insert(role);
                }
                Step::Test(_) if next != State::END => {
                    stack.extend(seen.insert(next).then_some(next))
                }
                _ => return None,
            }
        }
    }
    Some(steps)
}

fn nominals(theory: &Theory) -> impl Iterator<Item = Individual> {
    theory.atoms.iter().filter_map(|meaning| match meaning {
        Meaning::Nominal(individual) => Some(*individual),
        _ => None,
    })
}

impl Layer {
    pub(crate) fn new(normal: &NormalForm, axioms: &[Axiom], semantics: Semantics) -> Self {
        let (mut extension, mut refusal) = (Extension::new(normal), None);
        let compiled = axioms.iter().map(|axiom| compile(axiom, &mut extension));
        let rules: Vec<_> =
            compiled.filter_map(|rule| rule.map_err(|why| refusal = Some(why)).ok()).collect();
        let (mut relations, mut walks) = (Vec::new(), Vec::new());
        for atom in rules.iter().flat_map(|rule| rule.body.iter().chain(&rule.head)) {
            if let Predicate::Related(relation) = atom.predicate
                && !relations.contains(&relation)
            {
                relations.push(relation);
                if let Relation::Walk(role) = relation {
                    walks.push((role, last_steps(normal, role)));
                }
            }
        }
        Self {
            semantics,
            probe: extension.normal.fresh_individual(),
            extension,
            meter: Meter::new(&rules, normal.theory()),
            rules,
            relations,
            walks,
            refusal,
            given_atoms: normal.theory().atoms.len(),
            given_gaps: normal.gaps().len(),
            built: None,
            clauses: Vec::new(),
            known: FxHashSet::default(),
            is_base_tried: false,
            holds_model: false,
            has_counted: false,
        }
    }

    fn refresh<S: Solver>(&mut self, engine: &mut S) {
        if self.extension.is_dirty {
            let theory = Arc::new(self.extension.theory());
            self.built = Some((Arc::clone(&theory), Told::new(&theory)));
            self.has_counted |= !engine.is_classical();
            *engine = S::new(theory, self.semantics);
        }
    }

    /// If the result is true, the engine holds the model.
    pub(crate) fn solve(
        &mut self,
        engine: &mut impl Solver,
        goal: &[Vec<Fact>],
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        // What is certain is best found once, before any goal.
        if !std::mem::replace(&mut self.is_base_tried, true) && !goal.is_empty() {
            match self.solve(engine, &[], budget) {
                Ok(false) => return Ok(false),
                Ok(true) | Err(Undecided::Incomplete(_)) => {}
                Err(why) => return Err(why),
            }
        }
        self.holds_model = false;
        let mut has_ever_picked = false;
        let (mut value_rounds, mut meter) = (0, self.meter.clone());
        let more_rounds = (budget.time_limit_in_steps() / STEPS_PER_VALUE_ROUND) as usize;
        while value_rounds < MAX_VALUE_ROUNDS + more_rounds {
            self.refresh(engine);
            if self.known.contains(&Vec::new()) {
                return Ok(false);
            }
            let Some(model) = engine.solve(&[goal, &self.clauses].concat(), budget)? else {
                return Ok(false);
            };
            let literals = self.extension.names.literals.len();
            let Objections { clauses, has_picked, doubt, steps } =
                self.objections(model, goal.is_empty(), meter.steps(), budget)?;
            has_ever_picked |= has_picked;
            let has_more_steps = meter.renew(&steps);
            // What a goal has set off says nothing about other goals.
            if goal.is_empty() {
                self.meter = meter.clone();
            }
            value_rounds +=
                usize::from(has_picked || self.extension.names.literals.len() > literals);
            let is_stable = !has_more_steps && !self.extension.is_dirty;
            if clauses.is_empty() && is_stable {
                let gap = self.extension.normal.gaps().get(self.given_gaps);
                let gap = gap
                    .map(|gap| Undecided::Incomplete(gap.reason.describe(&self.extension.names)));
                self.holds_model = true;
                return self
                    .refusal
                    .clone()
                    .or(meter.refusal(false))
                    .or(doubt)
                    .or(gap)
                    .map_or(Ok(true), Err);
            }
            let before = self.clauses.len();
            self.clauses
                .extend(clauses.into_iter().filter(|clause| self.known.insert(clause.clone())));
            if self.clauses.len() == before && is_stable {
                return Err(Undecided::Incomplete(
                    "a model breaks a rule that it was given".to_owned(),
                ));
            }
        }
        let reason = "a key or rule turns on data values that the ontology leaves open";
        Err(meter.refusal(!has_ever_picked).unwrap_or_else(|| Undecided::Incomplete(reason.into())))
    }

    fn objections(
        &mut self,
        model: Model<'_>,
        asserts: bool,
        steps: Vec<usize>,
        budget: &Budget,
    ) -> Result<Objections, Undecided> {
        let (theory, told) = self.built.as_ref().expect("the engine is fresh");
        let mut view = View::new(model, theory, told);
        // Unnamed elements may have edges to a nominal that its own neighbours do not show.
        let exposed: FxHashSet<_> =
            nominals(theory).filter_map(|name| view.name_of(name)).collect();
        for &name in view.names.iter().filter(|_| !self.walks.is_empty()) {
            budget.check()?;
            let neighbours = model.neighbours(Node::Individual(name));
            let roles: FxHashSet<_> =
                neighbours.iter().flat_map(|n| n.roles.iter().copied()).collect();
            for (role, steps) in &self.walks {
                if exposed.contains(&name)
                    || steps.as_ref().is_none_or(|steps| !steps.is_disjoint(&roles))
                {
                    self.extension.track(*role, name);
                }
            }
        }
        view.load(&self.relations, &self.extension, budget)?;
        let extension = &mut self.extension;
        let mut round = Round {
            view,
            extension,
            budget,
            asserts,
            clauses: Vec::new(),
            has_picked: false,
            steps,
        };
        round.run(&self.rules)?;
        let Round { view, clauses, has_picked, steps, .. } = round;
        Ok(Objections { clauses, has_picked, doubt: view.doubt.into_inner(), steps })
    }

    pub(crate) fn element(
        &mut self,
        engine: &mut impl Solver,
        lits: &[Lit],
        budget: &Budget,
    ) -> Result<Option<Element>, Undecided> {
        self.refresh(engine);
        let Some(mut element) = engine.element(lits, budget)? else { return Ok(None) };
        // Without nominals, the element can stand apart from all that has a name.
        if nominals(self.extension.normal.theory()).next().is_some() {
            let goal: Vec<_> =
                lits.iter().map(|&lit| vec![Fact::Member(self.probe, lit)]).collect();
            if !self.solve(engine, &goal, budget)? {
                return Ok(None);
            }
            element.atoms = engine.model().atoms(Node::Individual(self.probe)).to_vec();
        }
        element.atoms.retain(|atom| atom.index() < self.given_atoms);
        element.certain.retain(|atom| atom.index() < self.given_atoms);
        Ok(Some(element))
    }
}
