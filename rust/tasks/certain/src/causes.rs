//! Proves many rows from the proof of one.
//!
//! A row is proved from the few assertions around it, with their individuals taken for any. Read as a
//! pattern, those that the proof needs make certain every row that they match.

use crate::avoid::Root;
use crate::candidates::{Candidates, Compiled};
use crate::trial::Naming;
use crate::{Branch, Question, Table, known};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::Numbering;
use finowl_model::limits::certain::{CAUSE_ASSERTIONS, CAUSE_LEVELS, CAUSE_STEPS};
use finowl_model::ontology::{
    Axiom, ClassExpression as C, Entities, Entity, Individual, IndividualTerm, Ontology, Path,
    QueryAtom, Variable,
};
use finowl_model::theory::least_part;
use finowl_reasoner::Error;
use finowl_transitive::Engine;

fn has_individuals(syntax: &impl Entities) -> bool {
    syntax.mentions(|entity| matches!(entity, Entity::Individual(_)))
}

/// The assertions nearest to the row, and how many individuals they have. Those are numbered anew, the
/// row's first.
fn surroundings(axioms: &[Axiom], row: &[u32]) -> (Vec<Axiom>, usize) {
    let mut names: Numbering<Individual> = row.iter().copied().map(Individual).collect();
    let (mut found, mut done) = (Vec::new(), 0);
    while let Some(&own) = names.get_index(done).filter(|_| found.len() < CAUSE_ASSERTIONS) {
        for axiom in axioms {
            let mut number = |name| Individual(names.insert_full(name).0 as u32);
            let renamed = match *axiom {
                _ if found.len() == CAUSE_ASSERTIONS => break,
                Axiom::ClassAssertion(ref class, a) if a == own && !has_individuals(class) => {
                    Axiom::ClassAssertion(class.clone(), number(a))
                }
                Axiom::ObjectPropertyAssertion(role, a, b) if a == own || b == own => {
                    Axiom::ObjectPropertyAssertion(role, number(a), number(b))
                }
                _ => continue,
            };
            if !found.contains(&renamed) {
                found.push(renamed);
            }
        }
        done += 1;
    }
    (found, names.len())
}

/// The first individuals become the answer variables.
fn pattern(assertions: &[Axiom], answers: usize) -> Branch {
    let term = |own: Individual| IndividualTerm::Variable(Variable(own.0));
    let atoms = assertions.iter().map(|axiom| match *axiom {
        Axiom::ClassAssertion(ref class, a) => QueryAtom::Class(class.clone(), term(a)),
        Axiom::ObjectPropertyAssertion(role, a, b) => {
            QueryAtom::Path(Path::Role(role), term(a), term(b))
        }
        _ => unreachable!("only these are gathered"),
    });
    let any =
        (0..answers as u32).map(|answer| QueryAtom::Class(C::THING, term(Individual(answer))));
    Branch { atoms: atoms.chain(any).collect(), values: Vec::new() }
}

impl Candidates<'_> {
    /// Goes on while a proof reaches other rows than its own. The query must be compiled for all models.
    pub(crate) fn prove_by_causes(
        &mut self,
        compiled: &Compiled,
        budget: &Budget,
    ) -> Result<(), Error> {
        let mut roots = compiled.1.branches.iter().flatten();
        if !self.holders.is_empty() || roots.any(|root| matches!(root.0, Root::Individual(_))) {
            return Ok(());
        }
        let axioms = compiled.0.axioms.iter().filter(|axiom| !has_individuals(*axiom));
        let schema = Ontology::new(compiled.0.vocabulary.clone(), axioms.cloned().collect());
        while let Some(before) = self.undecided().filter(|&rows| rows > 1) {
            let row = self.rows.undecided.row(0);
            if (0..row.len()).any(|at| row[..at].contains(&row[at])) {
                break;
            }
            let (assertions, individuals) = surroundings(&self.base.ontology().axioms, row);
            let is_enough =
                |part: &[Axiom]| self.follows(&schema, compiled, (part, individuals), budget);
            if !is_enough(&assertions)? {
                break;
            }
            let branches =
                vec![pattern(&least_part(assertions, is_enough)?, self.question.answers)];
            let question = Question { branches, ..self.question.clone() };
            let rows = known::named_matches(self.base, &question, self.budget)?;
            self.prove(&rows.certain);
            if self.rows.undecided.len() + 1 >= before {
                break;
            }
        }
        Ok(())
    }

    /// Whether the row of the first individuals is soon proved from the schema and these assertions.
    fn follows(
        &self,
        schema: &Ontology,
        compiled: &Compiled,
        (assertions, individuals): (&[Axiom], usize),
        budget: &Budget,
    ) -> Result<bool, Error> {
        let mut ontology = schema.clone();
        ontology.axioms.extend_from_slice(assertions);
        ontology.vocabulary.individuals = Default::default();
        (0..individuals).for_each(|_| _ = ontology.vocabulary.individuals.fresh());
        let oracle = Naming(Engine::new(&self.normalise(&ontology, budget)?), Vec::new());
        let allowance = budget.with_allowance(CAUSE_STEPS);
        let mut trial = self.trial(oracle, (ontology.into(), compiled.1.clone()), &allowance);
        let columns = self.question.columns();
        for _ in 0..CAUSE_LEVELS {
            match trial.settle(Table::of(columns.clone(), [&columns]), 1) {
                Ok(verdicts) if !verdicts.unavoidable.is_empty() => return Ok(true),
                Ok(_) if trial.oracle.deepen() => {}
                Ok(_) | Err(Error::Undecided(Undecided::OutOfSteps)) => break,
                Err(error) => return Err(error),
            }
        }
        Ok(budget.check().map(|()| false)?)
    }
}
