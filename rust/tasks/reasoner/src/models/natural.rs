//! Models in which no two things are one without a reason.

use super::canonical::{Restrictions, unravel};
use super::choices::{plainest_first, without_counted_definitions};
use super::completion::Completion;
use super::counted::Improvements;
use super::draft::Draft;
use super::keys::Key;
use super::{Plan, Sample, Wish, counted};
use crate::Reasoner;
use crate::prover::Input;
use finowl_counting::{rules, totals};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::limits::models::{ALLOWANCES, MOST_NAMED, STEPS_PER_AXIOM};
use finowl_model::limits::reasoner::MOST_WRITTEN;
use finowl_model::ontology::{
    Axiom, ClassExpression, Id, Individual, ObjectProperty, Role, Semantics, Vocabulary,
};
use finowl_model::theory::{Cardinality, Lit, Meaning, Theory};
use finowl_normalise::{LongPaths, NormalForm, Reason, Strengthening};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// A model, or the blueprint of one that is too large to write out.
#[derive(Clone, Debug)]
pub enum Natural {
    Listed(Sample),
    Planned(Plan),
}

/// The ontology with an individual for the class that is to have a member.
struct Posed {
    normal: NormalForm,
    /// That of the normal form, with its choices in another order.
    theory: Arc<Theory>,
    rules: Vec<Axiom>,
    focus: Option<Individual>,
}

impl Posed {
    /// That nobody meets an at-least restriction alone, as their own mentor. Under a size that is the
    /// engines' easiest way out.
    fn no_loops(&self, names: &Vocabulary) -> impl Iterator<Item = Axiom> {
        let needed = sorted(self.theory.at_least.iter().map(|own| own.role.property()));
        let table = &names.object_properties;
        let is_own =
            move |p: &ObjectProperty| (2..table.len()).contains(&p.index()) && table.is_named(*p);
        let roles = needed.into_iter().filter(is_own).map(Role::from);
        roles
            .filter(|&role| self.normal.roles().is_simple(role))
            .map(Axiom::IrreflexiveObjectProperty)
    }

    /// The tableau names each element that a nominal counts, which suits small counts and short lists
    /// of names only.
    fn has_totals(&self) -> bool {
        let theory = &self.theory;
        let is_counted = |at_most: &Cardinality| at_most.count > MOST_NAMED;
        let is_listed = !theory.at_most.is_empty()
            && theory.clauses.iter().any(|clause| {
                let is_name = |literal: &&Lit| {
                    matches!(theory.atoms[literal.atom().0 as usize], Meaning::Nominal(_))
                };
                clause.iter().filter(is_name).count() > 2 * MOST_NAMED as usize
            });
        is_listed || theory.has_nominals() && theory.at_most.iter().any(is_counted)
    }
}

impl Reasoner {
    fn pose(&self, wish: Wish<'_>, more: Vec<Axiom>, budget: &Budget) -> Result<Posed, Undecided> {
        let mut vocabulary = self.vocabulary.clone();
        let any = vocabulary.individuals.is_empty().then_some(&ClassExpression::THING);
        let member = wish.instance.or(any).map(|class| (class, vocabulary.individuals.fresh()));
        let definitions = member.map(|(class, a)| Axiom::ClassAssertion(class.clone(), a));
        let input = Input {
            ontology: self.ontology.clone(),
            assertions: true,
            definitions: definitions.into_iter().chain(more).collect(),
            vocabulary,
            options: crate::Options { semantics: Semantics::Finite, ..self.options },
        };
        let mut normal = input.normalise(budget)?;
        let gaps = normal.gaps();
        if !gaps.is_empty() && gaps.iter().all(|gap| gap.reason == Reason::MergedNames) {
            let least = Strengthening { steps: 0, upwards: false, long_paths: LongPaths::Pool(0) };
            normal = normal.strengthened(least).map_or(normal, |stronger| stronger.0);
        }
        let rules = normal.keys_and_rules().iter().map(|&at| self.ontology.axioms[at].clone());
        let focus = wish.instance.and(member).map(|member| member.1);
        Ok(Posed { rules: rules.collect(), theory: plainest_first(normal.theory()), normal, focus })
    }

    /// What an engine that has to meet a size would not see to by itself: that different names are different
    /// elements, and that a key of one link holds of all elements.
    fn preferences(&self) -> Vec<Axiom> {
        let (mut more, mut equal) = (Vec::new(), FxHashSet::<Individual>::default());
        for axiom in &self.ontology.axioms {
            match axiom {
                Axiom::SameIndividual(all) => equal.extend(all),
                Axiom::HasKey(class, roles, data) if roles.len() == 1 && data.is_empty() => {
                    let (role, class) = (roles[0].inverse(), class.clone());
                    let one = ClassExpression::MaxCardinality(1, role, class);
                    more.push(Axiom::SubClassOf(ClassExpression::THING, one));
                }
                _ => {}
            }
        }
        let named = crate::individuals::named(&self.vocabulary);
        let named: Vec<_> = named.filter(|own| !equal.contains(own)).collect();
        if named.len() > 1 && !self.options.unique_names {
            more.push(Axiom::DifferentIndividuals(named));
        }
        more
    }

    /// A checked model in which each element has only the classes that it needs, as far as the
    /// axioms allow. None proves nothing. The seed picks the data values, and who is linked to whom.
    /// A model of more than `most` elements is given as a blueprint where there is one.
    pub fn natural_model(
        &self,
        wish: Wish<'_>,
        seed: Option<u64>,
        most: u32,
        budget: &Budget,
    ) -> Result<Option<Natural>, Undecided> {
        budget.progress("Building a model", 0, 0);
        let posed = self.pose(wish, Vec::new(), budget)?;
        let is_sized = self.ontology.axioms.iter().any(|axiom| axiom.size().is_some());
        let mut more = if is_sized || posed.has_totals() { self.preferences() } else { Vec::new() };
        let kept = more.len();
        more.extend(posed.no_loops(&self.vocabulary).filter(|_| is_sized));
        for length in sorted([kept, more.len()]).into_iter().rev().filter(|&length| length > 0) {
            let preferred = self.pose(wish, more[..length].to_vec(), budget)?;
            let found = Attempt::new(self, &preferred, wish, seed, most, budget).run(2)?;
            if found.is_some() {
                return Ok(found);
            }
        }
        // The finder is the next resort, but it reaches neither totals nor long paths.
        let has_paths = !posed.normal.eventualities().is_empty();
        let rounds = if posed.has_totals() { ALLOWANCES.len() } else { 2 + usize::from(has_paths) };
        Attempt::new(self, &posed, wish, seed, most, budget).run(rounds)
    }

    /// As [`Self::natural_model`], for a model that is known to exist where that has given up early.
    pub fn natural_model_at_length(
        &self,
        wish: Wish<'_>,
        seed: Option<u64>,
        most: u32,
        budget: &Budget,
    ) -> Result<Option<Natural>, Undecided> {
        let posed = self.pose(wish, Vec::new(), budget)?;
        let rounds = if posed.has_totals() { 0 } else { ALLOWANCES.len() };
        Attempt::new(self, &posed, wish, seed, most, budget).run(rounds)
    }
}

#[derive(Clone, Copy, Debug)]
enum Way {
    /// Unravels a weaker theory. The checker tells whether its model will do.
    Weaker,
    Unravel,
    Count,
    /// The procedure for ALCOIF with transitive closure.
    Closure,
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

impl<'a> Attempt<'a> {
    fn new(
        reasoner: &'a Reasoner,
        posed: &'a Posed,
        wish: Wish<'a>,
        seed: Option<u64>,
        most: u32,
        budget: &'a Budget,
    ) -> Self {
        let completion = Completion::new(reasoner, &posed.theory, wish, posed.focus, seed);
        Self { reasoner, posed, completion, wish, most, budget }
    }

    fn run(&self, rounds: usize) -> Result<Option<Natural>, Undecided> {
        let (mut hopeful, mut tableau, mut totals, mut closure) = (None, None, None, None);
        let mut ways = vec![Way::Unravel, Way::Count];
        ways.rotate_left(usize::from(self.posed.has_totals()));
        if finowl_closure::is_decided(&self.posed.normal) {
            let has_paths = !self.posed.normal.eventualities().is_empty();
            ways.insert(if has_paths { 1 } else { 2 }, Way::Closure);
        }
        let is_unravelled = !self.posed.has_totals();
        let weaker =
            is_unravelled.then(|| without_counted_definitions(&self.posed.theory)).flatten();
        ways.splice(..0, weaker.as_ref().map(|_| Way::Weaker));
        for steps in &ALLOWANCES[..rounds] {
            let steps = steps + STEPS_PER_AXIOM * self.reasoner.ontology.axioms.len() as u64;
            for way in std::mem::take(&mut ways) {
                let share = self.budget.with_allowance(steps);
                let found = match way {
                    Way::Weaker => {
                        self.unravel(weaker.as_ref().expect("it is a way"), &mut hopeful, &share)
                    }
                    Way::Unravel => self.unravel(&self.posed.theory, &mut tableau, &share),
                    Way::Count => self.count(&mut totals, &share),
                    Way::Closure => self.closure(&mut closure, &share),
                };
                match found {
                    Err(Undecided::OutOfSteps) if self.budget.steps_left() > 0 => ways.push(way),
                    Ok(None) | Err(Undecided::Incomplete(_)) => {
                        log::debug!("{way:?} gives no model")
                    }
                    other => return other,
                }
            }
        }
        Ok(None)
    }

    fn listed(&self, draft: Draft) -> Result<Option<Natural>, Undecided> {
        Ok(self.completion.finish(draft, self.budget)?.map(Natural::Listed))
    }

    fn unravel(
        &self,
        theory: &Arc<Theory>,
        engine: &mut Option<rules::Engine>,
        share: &Budget,
    ) -> Result<Option<Natural>, Undecided> {
        let Posed { normal, rules, focus, .. } = self.posed;
        let engine = engine.get_or_insert_with(|| {
            rules::Engine::new(normal, theory.clone(), rules, Semantics::Finite)
        });
        let Some(stars) = engine.solve(&[], share)? else { return Ok(None) };
        let (restrictions, names) = (Restrictions::new(theory), &self.reasoner.vocabulary);
        let whole =
            unravel(stars, &restrictions, names.classes.len(), *focus, self.most, self.budget)?;
        let Some(whole) = whole else { return Ok(None) };
        for draft in self.completion.pruned(&whole, self.budget)?.into_iter().chain([whole]) {
            if let Some(model) = self.listed(draft)? {
                return Ok(Some(model));
            }
        }
        Ok(None)
    }

    fn count(
        &self,
        engine: &mut Option<totals::Engine>,
        share: &Budget,
    ) -> Result<Option<Natural>, Undecided> {
        let (Posed { normal, theory, rules, .. }, names) = (self.posed, &self.reasoner.vocabulary);
        let engine = match engine {
            Some(engine) => engine,
            None => engine.insert(totals::Engine::new(theory, Semantics::Finite, &[], &[], share)?),
        };
        if engine.solve(&[], share)?.is_none() {
            return Ok(None);
        }
        let improvements = Improvements::new(theory, names.classes.len(), Key::all(rules));
        let Some(found) = improvements.make(engine, self.budget)? else { return Ok(None) };
        let unnamed = found.size().saturating_sub(names.individuals.len() as u64);
        if unnamed > self.most.into() {
            // A blueprint is checked against the normal form, which must then hold all that is asked.
            if normal.gaps().is_empty()
                && normal.strict_orders().is_empty()
                && (self.wish.avoid.is_none() && self.wish.refute.is_empty())
                && self.reasoner.are_idle(rules)
            {
                return Ok(Some(Natural::Planned(counted::plan(found, names))));
            } else if unnamed > MOST_WRITTEN.into() {
                return Ok(None);
            }
        }
        self.budget.progress("Laying the edges", 0, 0);
        self.listed(counted::draft(found, theory, self.budget)?)
    }

    fn closure(
        &self,
        engine: &mut Option<finowl_closure::Engine>,
        share: &Budget,
    ) -> Result<Option<Natural>, Undecided> {
        let engine =
            engine.get_or_insert_with(|| finowl_closure::Engine::new(&self.posed.normal, &[]));
        engine.solve(&[], share)?;
        let Some(model) = engine.checked_model() else { return Ok(None) };
        self.listed(Draft::of_explicit(model, &self.posed.theory))
    }
}
