//! Decides what a normal form with gaps leaves open: eventualities of regular properties, and
//! restrictions on non-simple properties.
//!
//! It climbs a ladder of theories that close in on the ontology from both sides. A weaker one holds
//! only lemmas, so its refutations count. A stronger one has only models of the ontology, so its models
//! count. `docs/beyond-dl.md` says where one of them is certain to answer.
//!
//! ```
//! use finowl_bounds::Bounds;
//! use finowl_budget::Budget;
//! use finowl_normalise::{Options, normalise};
//!
//! let ontology = finowl_load::load_str(
//!     r#"Prefix(:=<urn:x#>) Ontology(
//!         AnnotationAssertion(<urn:finowl:path> :later ":next+")
//!         SubClassOf(:Busy ObjectAllValuesFrom(:next :Busy))
//!         ClassAssertion(:Busy :job)
//!         ClassAssertion(ObjectSomeValuesFrom(:later ObjectComplementOf(:Busy)) :job))"#,
//! )?;
//! let budget = Budget::default();
//! let mut bounds = Bounds::new(normalise(&ontology, Options::default(), &budget)?.into(), vec![]);
//! assert!(bounds.solve(&[], &budget)?.is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod finiteness;
mod induction;
mod moves;
mod rungs;

use finowl_budget::{Budget, Undecided};
use finowl_finite::{Element, Model};
use finowl_normalise::NormalForm;
use finowl_ontology::Axiom;
use finowl_rules::Engine;
use finowl_theory::{Fact, Lit};
use rungs::{Ladder, Side};
use std::sync::Arc;
use std::time::Duration;

/// A hard question on one rung must not keep the others from their turn. A rung gets this long, and
/// more for a large theory, and is given up once it has run out of time `STRIKES` times.
const TURN: Duration = Duration::from_secs(4);
const STRIKES: u8 = 3;

struct Rung {
    engine: Engine,
    side: Side,
    /// What any element asked for must also have.
    root: Lit,
    is_consistent: Option<bool>,
    strikes: u8,
}

/// Answers as [`Engine`] does, for the ontology itself.
pub struct Bounds {
    ladder: Ladder,
    /// Those made so far. None for one that has nothing to offer.
    rungs: Vec<Option<Rung>>,
    turn: Duration,
}

impl Bounds {
    /// `rules` are the keys and rules that the normal form lists.
    pub fn new(normal: Arc<NormalForm>, rules: Vec<Axiom>) -> Self {
        Self { ladder: Ladder::new(normal, rules), rungs: Vec::new(), turn: TURN }
    }

    /// Sets how long one rung may spend on a question about a small theory.
    #[must_use]
    pub fn with_turn(self, turn: Duration) -> Self {
        Self { turn, ..self }
    }

    /// An element with these literals of the normal form, if some model has one. `certain` is empty.
    pub fn element(&mut self, lits: &[Lit], budget: &Budget) -> Result<Option<Element>, Undecided> {
        let known = self.ladder.normal.theory().atoms.len() as u32;
        let found = self.climb(budget, |rung, budget| {
            let root = Some(rung.root).filter(|&root| root != Lit::TRUE);
            rung.engine.element(&lits.iter().copied().chain(root).collect::<Vec<_>>(), budget)
        })?;
        Ok(found.map(|(_, mut element)| {
            element.atoms.retain(|atom| atom.0 < known);
            Element { atoms: element.atoms, certain: Vec::new() }
        }))
    }

    /// A model in which each clause of the goal has a true fact. What it calls certain need not be.
    pub fn solve(
        &mut self,
        goal: &[Vec<Fact>],
        budget: &Budget,
    ) -> Result<Option<Model<'_>>, Undecided> {
        let ask = |rung: &mut Rung, budget: &Budget| Ok(rung.engine.solve(goal, budget)?.map(drop));
        let Some((number, ())) = self.climb(budget, ask)? else { return Ok(None) };
        self.rungs[number].as_mut().expect("it has just answered").engine.solve(goal, budget)
    }

    /// Whether every refutation so far also holds for infinite models.
    pub fn is_classical(&self) -> bool {
        let mut refuting = self.rungs.iter().flatten().filter(|rung| rung.side != Side::Stronger);
        !self.ladder.has_counted && refuting.all(|rung| rung.engine.is_classical())
    }

    /// The first answer that counts, and the number of the rung that found it.
    fn climb<T>(
        &mut self,
        budget: &Budget,
        mut ask: impl FnMut(&mut Rung, &Budget) -> Result<Option<T>, Undecided>,
    ) -> Result<Option<(usize, T)>, Undecided> {
        let theory = self.ladder.normal.theory();
        let size = theory.atoms.len() + theory.vocabulary.individuals.len() + theory.edges.len();
        let turn = self.turn + Duration::from_micros(200) * size as u32;
        let limited = || budget.clone().with_timeout(turn);
        for number in 0..Ladder::HEIGHT {
            if number == self.rungs.len() {
                let made = self.ladder.rung(number, &limited());
                // What was made in a hurry must not stay for later questions.
                if let Err(reason) = budget.check() {
                    let (normal, rules) = (self.ladder.normal.clone(), self.ladder.rules.clone());
                    *self = Self::new(normal, rules).with_turn(self.turn);
                    return Err(reason);
                }
                self.rungs.push(made.map(|(engine, side, root)| Rung {
                    engine,
                    side,
                    root,
                    is_consistent: None,
                    strikes: 0,
                }));
            }
            let Some(rung) = &mut self.rungs[number] else { continue };
            let budget_of_rung = if rung.side == Side::Exact { budget.clone() } else { limited() };
            let answer = rung.is_consistent(&budget_of_rung).and_then(|is_consistent| {
                if is_consistent { ask(rung, &budget_of_rung) } else { Ok(None) }
            });
            match answer {
                Ok(Some(found)) if rung.side != Side::Weaker => return Ok(Some((number, found))),
                Ok(None) if rung.side != Side::Stronger => return Ok(None),
                Ok(_) | Err(Undecided::Incomplete(_)) => {}
                Err(reason) => {
                    budget.check()?;
                    log::debug!("rung {number} is undecided: {reason}");
                    rung.strikes += 1;
                    if rung.strikes == STRIKES || reason != Undecided::Timeout {
                        self.ladder.has_counted |= !rung.engine.is_classical();
                        self.rungs[number] = None;
                    }
                }
            }
        }
        let normal = &self.ladder.normal;
        let reason =
            normal.gaps().first().map(|gap| gap.reason.describe(&normal.theory().vocabulary));
        Err(Undecided::Incomplete(reason.unwrap_or_else(|| "no engine decides it".to_owned())))
    }
}

impl Rung {
    fn is_consistent(&mut self, budget: &Budget) -> Result<bool, Undecided> {
        if self.is_consistent.is_none() {
            self.is_consistent = Some(self.engine.solve(&[], budget)?.is_some());
        }
        Ok(self.is_consistent == Some(true))
    }
}
