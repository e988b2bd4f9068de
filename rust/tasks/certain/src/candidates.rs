//! The rows of one question: those that are proved, and those that may still be certain.

use crate::avoid::{Avoidance, Blocks, Root, Survey, avoid};
use crate::possible::{all_tuples, possible_rows};
use crate::trial::{Oracle, Trial};
use crate::values::Holders;
use crate::{Question, Rows, Table, enough_rows, known};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::{certain::STEPS_PER_TUPLE, scheduler::PATIENCE};
use finowl_model::ontology::{Axiom, ClassExpression as C, Ontology, Query, QueryAtom};
use finowl_normalise::{NormalForm, normalise};
use finowl_reasoner::{Error, Options, Reasoner};
use std::sync::Arc;

/// The ontology with the axioms for a query, and what else its models must meet.
pub(crate) type Compiled = (Arc<Ontology>, Arc<Avoidance>);

pub(crate) struct Candidates<'a> {
    pub base: &'a mut Reasoner,
    pub question: &'a Question,
    /// For the whole question. A strategy spends from that of its turn.
    pub budget: &'a Budget,
    /// The question with a name for each class, and the axioms and vocabulary that adds.
    pub named: Question,
    names: Ontology,
    query: Query,
    pub holders: Holders,
    /// `rows.undecided` holds all rows that may still be certain, unless this says why not.
    pub unbounded: Option<Undecided>,
    /// Why the undecided rows are undecided.
    pub reason: Option<Undecided>,
    pub has_named_matches: bool,
    pub rows: Rows,
    /// The work may stop once so many rows are proved.
    pub enough: usize,
}

impl<'a> Candidates<'a> {
    pub fn new(
        base: &'a mut Reasoner,
        question: &'a Question,
        budget: &'a Budget,
    ) -> Result<Self, Error> {
        let mut holders = Holders::new(base, question, budget)?;
        let mut names = Ontology::new(base.vocabulary().clone(), Vec::new());
        if names.vocabulary.individuals.is_empty() {
            names.vocabulary.individuals.fresh();
        }
        let mut named = question.clone();
        for atom in named.branches.iter_mut().flat_map(|branch| &mut branch.atoms) {
            if let QueryAtom::Class(class, _) = atom
                && !matches!(class, C::Class(_))
            {
                let name = C::from(names.vocabulary.classes.fresh());
                names.axioms.push(Axiom::SubClassOf(std::mem::replace(class, name.clone()), name));
            }
        }
        let branches =
            named.branches.iter().map(|branch| holders.atoms(branch, &mut names.vocabulary));
        let query = Query { branches: branches.collect() };
        let mut rows = Rows::new(question.columns());
        // The rows are bounded by the values that are certain, so a doubt about those is one here.
        for &property in holders.known.keys() {
            let open = base.data_pairs(property, budget)?.open;
            open.into_iter().for_each(|open| rows.leave_open(open.reason));
        }
        let unbounded = Some(Undecided::Incomplete("the rows were not bounded".into()));
        Ok(Self {
            base,
            question,
            budget,
            named,
            names,
            query,
            holders,
            unbounded,
            reason: None,
            has_named_matches: false,
            rows,
            enough: usize::MAX,
        })
    }

    /// Runs `work`, and returns what is known by then. Running out of budget is no error.
    pub fn run(mut self, work: impl FnOnce(&mut Self) -> Result<(), Error>) -> Result<Rows, Error> {
        match work(&mut self) {
            Err(Error::Undecided(reason)) if reason != Undecided::Cancelled => {
                self.unbounded = self.unbounded.map(|_| reason.clone());
                self.reason = Some(reason);
            }
            done => done?,
        }
        debug_assert!(
            self.rows.undecided.is_empty() || {
                let mut both = self.rows.undecided.clone();
                both.retain_in(&self.rows.certain, true);
                both.is_empty()
            }
        );
        if self.rows.certain.len() >= self.enough {
            self.unbounded = self.unbounded.map(|_| enough_rows());
            self.reason = Some(enough_rows());
        }
        let reason = self.reason.filter(|_| !self.rows.undecided.is_empty());
        self.unbounded.or(reason).into_iter().for_each(|reason| self.rows.leave_open(reason));
        Ok(self.rows)
    }

    /// The number of rows that are left, once they are bounded.
    pub fn undecided(&self) -> Option<usize> {
        self.unbounded.is_none().then(|| self.rows.undecided.len())
    }

    pub fn is_done(&self) -> bool {
        self.undecided() == Some(0) || self.rows.certain.len() >= self.enough
    }

    pub fn ontology(&self) -> Ontology {
        let own = self.base.ontology();
        let axioms = own.axioms.iter().chain(&self.names.axioms).cloned().collect();
        own.with_axioms(self.names.vocabulary.clone(), axioms)
    }

    pub fn compile(
        &self,
        blocks: Blocks,
        cases: u64,
        budget: &Budget,
    ) -> Result<Compiled, Undecided> {
        self.compile_on(self.ontology(), blocks, cases, budget)
    }

    /// `ontology` extends [`Self::ontology`].
    pub fn compile_on(
        &self,
        mut ontology: Ontology,
        blocks: Blocks,
        cases: u64,
        budget: &Budget,
    ) -> Result<Compiled, Undecided> {
        let answers = self.question.answers;
        let avoidance = avoid(&mut ontology, &self.query, answers, blocks, cases, budget)?;
        for &(root, class) in avoidance.branches.iter().flatten() {
            if root == Root::Anywhere {
                ontology.axioms.push(Axiom::SubClassOf(class.into(), C::NOTHING));
            }
        }
        log::debug!(
            "the query adds {} axioms",
            ontology.axioms.len() - self.base.ontology().axioms.len()
        );
        Ok((Arc::new(ontology), Arc::new(avoidance)))
    }

    pub fn normalise(&self, ontology: &Ontology, budget: &Budget) -> Result<NormalForm, Undecided> {
        let Options { semantics, unique_names, .. } = self.base.options();
        normalise(ontology, finowl_normalise::Options { semantics, unique_names }, budget)
    }

    pub fn trial(
        &self,
        oracle: impl Oracle + 'static,
        compiled: Compiled,
        budget: &Budget,
    ) -> Trial {
        Trial::new(Box::new(oracle), compiled, self.holders.clone(), budget.clone())
    }

    /// A trial that asks the reasoner.
    pub fn plain(&self, compiled: Compiled, budget: &Budget) -> Trial {
        let options = Options { finder: false, ..self.base.options() };
        self.trial(Reasoner::new(compiled.0.clone(), options), compiled, budget)
    }

    pub fn prove(&mut self, rows: &Table) {
        self.rows.certain.append(rows);
        self.rows.certain.distinct_on(&self.question.columns());
        self.rows.undecided.retain_in(rows, false);
    }

    pub fn add_named_matches(&mut self) -> Result<(), Error> {
        if !std::mem::replace(&mut self.has_named_matches, true) {
            let found = known::named_matches(self.base, self.question, self.budget)?;
            self.prove(&found.certain);
        }
        Ok(())
    }

    pub fn bound(&mut self, mut possible: Table) {
        possible.retain_in(&self.rows.certain, false);
        (self.rows.undecided, self.unbounded) = (possible, None);
    }

    /// Decides every row that it can.
    pub fn decide(&mut self) -> Result<(), Error> {
        if self.question.answers == 0 {
            self.bound(Table::unit());
        }
        if let Some(halves) = self.question.split() {
            return self.decide_both(&halves);
        }
        if self.question.answers != 1 || !self.holders.is_empty() {
            self.add_named_matches()?;
        }
        if self.is_done() {
            return Ok(());
        }
        self.schedule()
    }

    /// A row is certain if it is certain for both halves.
    fn decide_both(&mut self, halves: &[Question; 2]) -> Result<(), Error> {
        self.enclose()?;
        let mut proved = self.rows.undecided.clone();
        for half in halves {
            if !self.rows.undecided.is_empty() {
                let mut search = Candidates::new(self.base, half, self.budget)?;
                search.bound(self.rows.undecided.clone());
                search.has_named_matches = half.answers > 0;
                let rows = search.run(Candidates::decide)?;
                proved.retain_in(&rows.certain, true);
                self.reason = rows.open.into_iter().next().or(self.reason.take());
                self.rows.undecided = rows.undecided;
                self.rows.undecided.append(&rows.certain);
            }
        }
        self.prove(&proved);
        Ok(())
    }

    /// Where an existential variable joins data values, the rows can only be bounded.
    pub fn decide_with_value_join(&mut self) -> Result<(), Error> {
        self.reason =
            Some(Undecided::Incomplete("an existential variable joins data values".into()));
        self.enclose()
    }

    /// Bounds the rows from both sides: by the named matches, and by a model of the ontology alone.
    pub fn enclose(&mut self) -> Result<(), Error> {
        self.add_named_matches()?;
        if self.unbounded.is_none() {
            return Ok(());
        }
        self.bound_by_model(&mut self.plain((self.ontology().into(), Arc::default()), self.budget))
    }

    /// The rows of other questions in one model. They may use the classes and values of this one.
    pub fn possible_in_a_model(&mut self, questions: &[Question]) -> Result<Vec<Table>, Error> {
        let mut trial = self.plain((self.ontology().into(), Arc::default()), self.budget);
        self.possible(questions, &mut trial)
    }

    /// A certain row has a match in every model, and so in the sketch of one.
    pub fn possible(&self, questions: &[Question], trial: &mut Trial) -> Result<Vec<Table>, Error> {
        let (ontology, semantics) = (trial.ontology.clone(), self.base.options().semantics);
        let survey = Survey::new(&ontology, self.budget)?;
        let mut has_model = false;
        let found = trial.solve(&[], |sketch| {
            has_model = true;
            possible_rows(
                questions,
                sketch,
                &self.holders,
                &survey,
                &ontology,
                semantics,
                self.budget,
            )
        });
        let Err(Error::Undecided(reason @ Undecided::Incomplete(_))) = found else {
            return found?.ok_or(Error::Inconsistent);
        };
        // Any tuple may be certain. If the reasoner found no model at all, nothing complete applies,
        // and the tuples are listed only if there is the patience to test them.
        let patience = PATIENCE + self.budget.time_limit_in_steps() / 2;
        let limit = if has_model { u64::MAX } else { patience / STEPS_PER_TUPLE };
        let tuples =
            |question| all_tuples(question, &self.base.ontology().vocabulary, limit, self.budget);
        questions.iter().map(|question| Ok(tuples(question)?.ok_or(reason.clone())?)).collect()
    }
}
