//! Models in which no two things are one without a reason.

use super::canonical::{Restrictions, unravel};
use super::completion::Completion;
use super::{Plan, Sample, Wish, counted};
use crate::Reasoner;
use crate::prover::Input;
use finowl_counting::{rules, totals};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::models::{ALLOWANCES, MOST_NAMED, STEPS_PER_AXIOM};
use finowl_model::ontology::{Axiom, ClassExpression, Individual, Semantics};
use finowl_model::theory::{Cardinality, Lit, Meaning};
use finowl_normalise::NormalForm;

/// A model, or the blueprint of one that is too large to write out.
#[derive(Clone, Debug)]
pub enum Natural {
    Listed(Sample),
    Planned(Plan),
}

/// The ontology with an individual for the class that is to have a member.
struct Posed {
    normal: NormalForm,
    rules: Vec<Axiom>,
    focus: Option<Individual>,
}

impl Reasoner {
    fn pose(&self, wish: Wish<'_>, budget: &Budget) -> Result<Posed, Undecided> {
        let mut vocabulary = self.vocabulary.clone();
        let any = vocabulary.individuals.is_empty().then_some(&ClassExpression::THING);
        let member = wish.instance.or(any).map(|class| (class, vocabulary.individuals.fresh()));
        let definitions = member.map(|(class, a)| Axiom::ClassAssertion(class.clone(), a));
        let input = Input {
            ontology: self.ontology.clone(),
            assertions: true,
            definitions: definitions.into_iter().collect(),
            vocabulary,
            options: crate::Options { semantics: Semantics::Finite, ..self.options },
        };
        let normal = input.normalise(budget)?;
        let rules = normal.keys_and_rules().iter().map(|&at| self.ontology.axioms[at].clone());
        let focus = wish.instance.and(member).map(|member| member.1);
        Ok(Posed { rules: rules.collect(), normal, focus })
    }

    /// A checked model in which each element has only the classes that it needs, as far as the
    /// axioms allow. None proves nothing. The seed picks the data values, and who is linked to whom.
    /// A model of more than `most` elements is not written out.
    pub fn natural_model(
        &self,
        wish: Wish<'_>,
        seed: Option<u64>,
        most: u32,
        budget: &Budget,
    ) -> Result<Option<Natural>, Undecided> {
        budget.progress("Building a model", 0, 0);
        let posed = self.pose(wish, budget)?;
        let theory = posed.normal.theory();
        let completion = Completion::new(self, theory, wish, posed.focus, seed);
        let attempt = Attempt { reasoner: self, posed: &posed, completion, wish, most, budget };
        let (mut tableau, mut totals) = (None, None);
        // The tableau names each element that a nominal counts, which suits small counts and short
        // lists of names only.
        let is_counted = |at_most: &Cardinality| at_most.count > MOST_NAMED;
        let is_listed = !theory.at_most.is_empty()
            && theory.clauses.iter().any(|clause| {
                let is_name = |literal: &&Lit| {
                    matches!(theory.atoms[literal.atom().0 as usize], Meaning::Nominal(_))
                };
                clause.iter().filter(is_name).count() > 2 * MOST_NAMED as usize
            });
        let has_totals =
            is_listed || theory.has_nominals() && theory.at_most.iter().any(is_counted);
        let mut ways = vec![Way::Unravel, Way::Count];
        ways.rotate_left(usize::from(has_totals));
        // The finder is the next resort, but it cannot reach totals.
        for steps in &ALLOWANCES[..if has_totals { 4 } else { 2 }] {
            let steps = steps + STEPS_PER_AXIOM * self.ontology.axioms.len() as u64;
            for way in std::mem::take(&mut ways) {
                let share = budget.with_allowance(steps);
                let found = match way {
                    Way::Unravel => attempt.unravel(&mut tableau, &share),
                    Way::Count => attempt.count(&mut totals, &share),
                };
                match found {
                    Err(Undecided::OutOfSteps) if budget.steps_left() > 0 => ways.push(way),
                    Ok(None) | Err(Undecided::Incomplete(_)) => {
                        log::debug!("{way:?} gives no model")
                    }
                    other => return other,
                }
            }
        }
        Ok(None)
    }
}

#[derive(Clone, Copy, Debug)]
enum Way {
    Unravel,
    Count,
}

/// An engine searches within its share of the budget. What it finds is written out within the whole.
struct Attempt<'a> {
    reasoner: &'a Reasoner,
    posed: &'a Posed,
    completion: Completion<'a>,
    wish: Wish<'a>,
    most: u32,
    budget: &'a Budget,
}

impl Attempt<'_> {
    fn unravel(
        &self,
        engine: &mut Option<rules::Engine>,
        share: &Budget,
    ) -> Result<Option<Natural>, Undecided> {
        let Posed { normal, rules, focus } = self.posed;
        let engine = engine.get_or_insert_with(|| {
            rules::Engine::new(normal, normal.theory().clone(), rules, Semantics::Finite)
        });
        let Some(stars) = engine.solve(&[], share)? else { return Ok(None) };
        let (restrictions, names) = (Restrictions::new(normal.theory()), &self.reasoner.vocabulary);
        let whole =
            unravel(stars, &restrictions, names.classes.len(), *focus, self.most, self.budget)?;
        let Some(whole) = whole else { return Ok(None) };
        for draft in self.completion.pruned(&whole, self.budget)?.into_iter().chain([whole]) {
            if let Some(sample) = self.completion.finish(draft, self.budget)? {
                return Ok(Some(Natural::Listed(sample)));
            }
        }
        Ok(None)
    }

    fn count(
        &self,
        engine: &mut Option<totals::Engine>,
        share: &Budget,
    ) -> Result<Option<Natural>, Undecided> {
        let (normal, names) = (&self.posed.normal, &self.reasoner.vocabulary);
        let theory = normal.theory();
        let engine = match engine {
            Some(engine) => engine,
            None => engine.insert(totals::Engine::new(theory, Semantics::Finite, &[], &[], share)?),
        };
        if engine.solve(&[], share)?.is_none() {
            return Ok(None);
        }
        let found = counted::improved(engine, theory, names.classes.len(), self.budget)?;
        let Some(found) = found else { return Ok(None) };
        if found.size() <= u64::from(self.most) + names.individuals.len() as u64 {
            self.budget.progress("Laying the edges", 0, 0);
            let draft = counted::draft(found, theory, self.budget)?;
            return Ok(self.completion.finish(draft, self.budget)?.map(Natural::Listed));
        }
        // A blueprint is checked against the normal form, which must then hold all that is asked.
        let is_whole = normal.gaps().is_empty()
            && normal.keys_and_rules().is_empty()
            && normal.strict_orders().is_empty()
            && (self.wish.avoid.is_none() && self.wish.refute.is_empty());
        Ok(is_whole.then(|| Natural::Planned(counted::plan(found, names))))
    }
}
