//! The search for a small explicit model, which is checked against the axioms as written.

use super::{Context, Goal, Member, Question, Reach};
use crate::explicit::Explicit;
use crate::scheduler::{Completeness, Engine, Soundness, Verdict};
use crate::world::World;
use finowl_finder::{Limits, Problem, find};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Axiom, ClassExpression};
use finowl_model::theory::Fact;
use std::fmt;

fn assertion(fact: Fact) -> Axiom {
    match fact {
        Fact::Member(a, literal) => Axiom::ClassAssertion(ClassExpression::from(literal), a),
        Fact::Edge(a, role, b) => Axiom::ObjectPropertyAssertion(role, a, b),
        Fact::NoEdge(a, role, b) => Axiom::NegativeObjectPropertyAssertion(role, a, b),
        Fact::Same(a, b) => Axiom::SameIndividual(vec![a, b]),
        Fact::Different(a, b) => Axiom::DifferentIndividuals(vec![a, b]),
    }
}

pub(super) struct Finder {
    delay: u32,
    /// The last model found. Any model answers the empty goal.
    model: Option<Explicit>,
}

impl Finder {
    pub fn new(delay: u32) -> Self {
        Self { delay, model: None }
    }
}

impl fmt::Display for Finder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the model finder")
    }
}

impl Engine<Question<'_>> for Finder {
    fn soundness(&self, _: &Question<'_>) -> Soundness {
        Soundness::Models
    }

    fn completeness(&self, _: &Question<'_>) -> Completeness {
        Completeness::Heuristic
    }

    fn delay(&self) -> u32 {
        self.delay
    }

    fn work(&mut self, question: &mut Question<'_>, budget: &Budget) -> Result<Verdict, Undecided> {
        question.require(Reach::All)?;
        let (facts, class): (Vec<Axiom>, _) = match question.goal {
            Goal::Facts([]) if self.model.is_some() => return Ok(Verdict::Model),
            // The first fact of each clause is enough for a model.
            Goal::Facts(goal) => (goal.iter().map(|clause| assertion(clause[0])).collect(), None),
            Goal::Element(literals) => {
                let parts = literals.iter().copied().map(ClassExpression::from).collect();
                (Vec::new(), Some(ClassExpression::IntersectionOf(parts)))
            }
        };
        let input = &question.context.input;
        let axioms: Vec<&Axiom> = input.axioms().chain(&facts).collect();
        let (unique_names, instance) = (input.options.unique_names, class.as_ref());
        let problem =
            Problem { unique_names, instance, ..Problem::new(&input.vocabulary, &axioms) };
        let found = find(&problem, Limits::within(budget.steps_left()), budget)?;
        let model = self.model.insert(Explicit::new(found.ok_or(Undecided::OutOfSteps)?));
        if let Goal::Element(literals) = question.goal {
            question.atoms = model.plainest(literals).expect("the model was checked").to_vec();
        }
        Ok(Verdict::Model)
    }
}

impl Member for Finder {
    fn world<'a>(&'a self, _: &'a Context) -> World<'a> {
        World::Explicit(self.model.as_ref().expect("it has just answered"))
    }
}
