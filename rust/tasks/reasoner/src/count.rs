//! The least and the greatest number of members that each class has in a finite model.
//!
//! A bound is a number that one model has, and that a refutation shows no model to pass. That there
//! is no greatest is shown by a model in which a member can be copied: see [`crate::copies`].

use crate::answer::is_final;
use crate::copies::Copies;
use crate::{About, Answer, Open, Options, Outcome, Reasoner};
use finowl_counting::totals;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::reasoner::{FIRST_COUNT, LARGEST_COUNT};
use finowl_model::ontology::{Axiom, Class, ClassExpression, Id, Semantics, Size, Vocabulary};
use finowl_model::theory::Theory;
use std::sync::Arc;

/// One end of the numbers that a class's members can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    Exactly(u64),
    /// There is no greatest number.
    Unbounded,
    Undecided,
}

/// `48`, `*` or `?`.
impl std::fmt::Display for Bound {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Exactly(number) => number.fmt(f),
            Self::Unbounded => f.pad("*"),
            Self::Undecided => f.pad("?"),
        }
    }
}

/// Not every number between the bounds need be possible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    pub class: Class,
    pub least: Bound,
    pub most: Bound,
}

impl Open {
    /// One line for the user, about a bound that [`Reasoner::count`] left undecided.
    pub fn describe_count(&self, vocabulary: &Vocabulary) -> String {
        match self.about {
            About::Class(class) => {
                format!("a bound of <{}> is open: {}", vocabulary.classes.name(class), self.reason)
            }
            _ => format!("the bounds marked `?` are open: {}", self.reason),
        }
    }
}

impl Reasoner {
    /// The bounds of each named class over the finite models, whatever the semantics. With
    /// `inhabited`, over those in which that class has a member; if there is none, the error is
    /// [`crate::Error::Inconsistent`].
    pub fn count(
        &mut self,
        inhabited: Option<&ClassExpression>,
        budget: &Budget,
    ) -> Outcome<Vec<Count>> {
        if self.options.semantics != Semantics::Finite {
            let mut finite =
                self.with_options(Options { semantics: Semantics::Finite, ..self.options });
            finite.vocabulary = self.vocabulary.clone();
            return finite.count(inhabited, budget);
        }
        self.close(budget)?;
        let names = &self.ontology.vocabulary.classes;
        let classes: Vec<Class> = names.ids().skip(2).filter(|&c| names.is_named(c)).collect();
        let Some(inhabited) = inhabited else { return self.count_classes(&classes, budget) };
        let mut vocabulary = self.vocabulary.clone();
        let member = Axiom::ClassAssertion(inhabited.clone(), vocabulary.individuals.fresh());
        self.extended(vocabulary, vec![member]).count_classes(&classes, budget)
    }

    fn count_classes(&mut self, classes: &[Class], budget: &Budget) -> Outcome<Vec<Count>> {
        let undecided = |&class| Count { class, least: Bound::Undecided, most: Bound::Undecided };
        let mut known: Vec<Count> = classes.iter().map(undecided).collect();
        let mut open = self.caveats(budget)?;
        if open.is_empty() {
            match Tally::new(self, budget).and_then(|own| own.fill(&mut known, &mut open)) {
                Err(Undecided::Cancelled) => return Err(Undecided::Cancelled.into()),
                Err(reason) => open.push(Open::everything(reason)),
                Ok(()) => {}
            }
        }
        open.dedup();
        Ok(Answer { known, open })
    }
}

/// The search for the bounds, with what the models so far have shown.
struct Tally<'a> {
    reasoner: &'a mut Reasoner,
    budget: &'a Budget,
    /// The theory, as long as counting with totals decides it.
    theory: Option<Arc<Theory>>,
    totals: Option<totals::Engine>,
    sizes: Vec<(Class, Size)>,
    /// Whether that engine answered the last question, and so gets the next one first.
    totals_lead: bool,
    /// By class: some model has at most so many members.
    fewest: Vec<Option<u64>>,
    /// By class: some model has at least so many.
    greatest: Vec<u64>,
    is_unbounded: Vec<bool>,
    copies: Option<Option<Copies>>,
}

impl<'a> Tally<'a> {
    fn new(reasoner: &'a mut Reasoner, budget: &'a Budget) -> Result<Self, Undecided> {
        let classes = reasoner.ontology.vocabulary.classes.len();
        let prover = reasoner.prover(budget)?;
        let (normal, has_doubt) = (prover.normal.clone(), prover.portfolio.has_doubt());
        let axioms = &reasoner.ontology.axioms;
        let is_whole = !has_doubt
            && normal.gaps().is_empty()
            && normal.strict_orders().is_empty()
            && reasoner.are_idle(normal.keys_and_rules().iter().map(|&at| &axioms[at]));
        Ok(Self {
            theory: is_whole.then(|| normal.theory().clone()),
            sizes: axioms.iter().filter_map(Axiom::size).collect(),
            reasoner,
            budget,
            totals: None,
            totals_lead: false,
            fewest: vec![None; classes],
            greatest: vec![0; classes],
            is_unbounded: vec![false; classes],
            copies: None,
        })
    }

    fn fill(mut self, counts: &mut [Count], open: &mut Vec<Open>) -> Result<(), Undecided> {
        if !self.reasoner.ontology.vocabulary.individuals.is_empty() {
            let first = self.by_totals(&[], &self.budget.with_allowance(FIRST_COUNT))?;
            self.totals_lead = first.is_some();
        }
        let unseen = counts.iter().map(|count| count.class);
        let unseen: Vec<Class> = unseen.filter(|c| self.fewest[c.index()].is_none()).collect();
        self.find_empty(&unseen)?;
        if !self.reasoner.is_connected() {
            self.find_unbounded()?;
        }
        let total = counts.len();
        for (done, count) in counts.iter_mut().enumerate() {
            self.budget.progress("Counting", done, total);
            let about = About::Class(count.class);
            let mut settle = |bound: Result<Bound, Undecided>| match bound {
                Err(reason) if is_final(&reason) => {
                    open.push(Open { about, reason });
                    Ok(Bound::Undecided)
                }
                other => other,
            };
            count.least = settle(self.least(count.class))?;
            count.most = settle(self.most(count.class))?;
        }
        Ok(())
    }

    /// Most classes of a schema can be empty, and all at once. So they are tried in groups.
    fn find_empty(&mut self, classes: &[Class]) -> Result<(), Undecided> {
        if classes.len() < 2 {
            return Ok(());
        }
        let empty = |&class: &Class| Axiom::SubClassOf(class.into(), ClassExpression::NOTHING);
        let vocabulary = self.reasoner.ontology.vocabulary.clone();
        let mut trial = self.reasoner.extended(vocabulary, classes.iter().map(empty).collect());
        match trial.is_consistent(self.budget) {
            Ok(true) => classes.iter().for_each(|class| self.fewest[class.index()] = Some(0)),
            Err(reason) if !is_final(&reason) => return Err(reason),
            _ => {
                drop(trial);
                let (left, right) = classes.split_at(classes.len() / 2);
                self.find_empty(left)?;
                self.find_empty(right)?;
            }
        }
        Ok(())
    }

    /// Without nominals, any model can be put beside another. So whatever is satisfiable has no
    /// bound, and the class hierarchy tells that of all classes at once.
    fn find_unbounded(&mut self) -> Result<(), Undecided> {
        match self.reasoner.class_hierarchy(self.budget) {
            Ok(Answer { known, open }) if open.is_empty() => {
                for (index, is_unbounded) in self.is_unbounded.iter_mut().enumerate() {
                    let node = known.node(Class::from_index(index));
                    *is_unbounded = node.is_some_and(|node| node != crate::Node::BOTTOM);
                }
                Ok(())
            }
            _ => self.budget.check(),
        }
    }

    /// The numbers that the stated sizes of a class leave.
    fn stated(&self, class: Class) -> (u64, Option<u64>) {
        let sizes = self.sizes.iter().filter(|own| own.0 == class).map(|own| own.1);
        let least = sizes.clone().map(|size| size.least).max().unwrap_or(0);
        (least.into(), sizes.filter_map(|size| size.most).min().map(u64::from))
    }

    /// Gallops from the nearer end, and bisects once both are known.
    fn least(&mut self, class: Class) -> Result<Bound, Undecided> {
        let (mut lower, mut step, mut is_bracketed) = (self.stated(class).0, 1, false);
        loop {
            let fewest = self.fewest[class.index()];
            let most = match fewest {
                Some(fewest) if fewest <= lower => return Ok(Bound::Exactly(lower)),
                Some(fewest) if is_bracketed => lower + (fewest - 1 - lower) / 2,
                Some(fewest) => lower.max(fewest.saturating_sub(step)),
                None => lower + step - 1,
            };
            step = step.saturating_mul(2);
            if self.has_model(class, 0, Some(most))? {
                let own = &mut self.fewest[class.index()];
                *own = Some(own.map_or(most, |own| own.min(most)));
                is_bracketed |= fewest.is_none();
            } else {
                lower = most + 1;
                is_bracketed |= fewest.is_some();
            }
        }
    }

    fn most(&mut self, class: Class) -> Result<Bound, Undecided> {
        let (at, mut upper, mut step) = (class.index(), self.stated(class).1, 1);
        if self.is_unbounded[at] {
            return Ok(Bound::Unbounded);
        } else if self.greatest[at] == 0 {
            if !self.reasoner.is_satisfiable(&class.into(), self.budget)? {
                return Ok(Bound::Exactly(0));
            }
            self.greatest[at] = 1;
        } else if self.totals_lead && !self.has_model(class, self.greatest[at] + 1, None)? {
            return Ok(Bound::Exactly(self.greatest[at]));
        }
        match upper {
            Some(most) if self.has_model(class, most, None)? => return Ok(Bound::Exactly(most)),
            None if self.can_be_copied(class)? => return Ok(Bound::Unbounded),
            _ => {}
        }
        loop {
            let greatest = self.greatest[at];
            let least = match upper {
                Some(upper) if upper <= greatest => return Ok(Bound::Exactly(greatest)),
                Some(upper) => upper - (upper - greatest - 1) / 2,
                None => greatest.saturating_add(step),
            };
            step = step.saturating_mul(2);
            if self.has_model(class, least, None)? {
                self.greatest[at] = self.greatest[at].max(least);
            } else {
                upper = Some(least - 1);
            }
        }
    }

    /// Whether a satisfiable class is proved to have no bound.
    fn can_be_copied(&mut self, class: Class) -> Result<bool, Undecided> {
        if !self.reasoner.is_connected() {
            return Ok(true);
        } else if self.copies.is_none() {
            self.copies = Some(Copies::new(self.reasoner.prover(self.budget)?));
        }
        if let Some(Some(copies)) = &mut self.copies {
            for class in copies.classes_with(class, self.budget)? {
                self.is_unbounded[class.index()] = true;
            }
        }
        Ok(self.is_unbounded[class.index()])
    }

    /// Whether some finite model has so many members. Counting with totals keeps its work between
    /// questions and tells the numbers of all classes, but the whole portfolio is often quicker on
    /// a large terminology. So the two take turns.
    fn has_model(
        &mut self,
        class: Class,
        least: u64,
        most: Option<u64>,
    ) -> Result<bool, Undecided> {
        let too_large = || Undecided::Incomplete("its numbers are too large to be tried".into());
        let small = |number: u64| u32::try_from(number).ok().filter(|&n| n <= Size::LARGEST);
        if most.unwrap_or(least) > LARGEST_COUNT {
            return Err(too_large());
        }
        let stated = small(most.unwrap_or(least)).map(|number| match most {
            Some(_) => Size { least: 0, most: Some(number) },
            None => Size { least: number, most: None },
        });
        let sizes = [totals::Size { literals: vec![class.into()], least, most }];
        let (mut sized, mut allowance) = (None, FIRST_COUNT);
        loop {
            for is_totals in [self.totals_lead, !self.totals_lead] {
                let turn = self.budget.with_allowance(allowance);
                let verdict = match stated {
                    _ if is_totals => self.by_totals(&sizes, &turn)?,
                    Some(size) => {
                        let sized = sized.get_or_insert_with(|| self.with_size(class, size));
                        self.unless_out_of_steps(sized.is_consistent(&turn))?
                    }
                    None if self.theory.is_none() => return Err(too_large()),
                    None => None,
                };
                if let Some(verdict) = verdict {
                    self.totals_lead = is_totals;
                    return Ok(verdict);
                }
            }
            allowance = allowance.saturating_mul(2);
        }
    }

    fn with_size(&self, class: Class, size: Size) -> Reasoner {
        let mut vocabulary = self.reasoner.ontology.vocabulary.clone();
        let axiom = match size.most {
            Some(0) => Axiom::SubClassOf(class.into(), ClassExpression::NOTHING),
            _ => Axiom::sized(&mut vocabulary, class, size),
        };
        self.reasoner.extended(vocabulary, vec![axiom])
    }

    /// None if a turn has ended, and the budget as a whole has not.
    fn unless_out_of_steps<T>(&self, found: Result<T, Undecided>) -> Result<Option<T>, Undecided> {
        match found {
            Err(Undecided::OutOfSteps) => self.budget.check().map(|()| None),
            found => found.map(Some),
        }
    }

    /// None if the engine does not apply, or needs another turn.
    fn by_totals(
        &mut self,
        sizes: &[totals::Size],
        turn: &Budget,
    ) -> Result<Option<bool>, Undecided> {
        let Some(theory) = &self.theory else { return Ok(None) };
        let mut solve = || {
            let engine = match &mut self.totals {
                Some(engine) => engine,
                empty => {
                    empty.insert(totals::Engine::new(theory, Semantics::Finite, &[], &[], turn)?)
                }
            };
            let Some(model) = engine.solve(sizes, turn)? else { return Ok(false) };
            let mut members = vec![0u64; self.greatest.len()];
            for (atoms, population) in &model.blueprint.types {
                for atom in atoms.iter().filter(|atom| atom.index() < self.greatest.len()) {
                    members[atom.index()] = members[atom.index()].saturating_add(*population);
                }
            }
            for (class, members) in members.into_iter().enumerate() {
                self.fewest[class] =
                    Some(self.fewest[class].map_or(members, |own| own.min(members)));
                self.greatest[class] = self.greatest[class].max(members);
            }
            Ok(true)
        };
        match solve() {
            Err(reason) if is_final(&reason) => {
                (self.theory, self.totals) = (None, None);
                Ok(None)
            }
            found => self.unless_out_of_steps(found),
        }
    }
}
