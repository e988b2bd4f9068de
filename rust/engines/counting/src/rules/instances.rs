//! Finds the instances of the rules that a model breaks.
//!
//! A certain conclusion is entered into the view at once and its consequences are followed, so a
//! recursive rule does not need a new model for each step.

use crate::rules::compile::{Atom, Predicate, Relation, Rule, Term};
use crate::rules::extension::Extension;
use crate::rules::view::{View, Why};
use finowl_datatypes::Value;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::limits::counting::{STEPS_PER_ASSERTION, STEPS_PER_CLAUSE};
use finowl_model::ontology::{DataRange, Id, Individual};
use finowl_model::theory::{Fact, Lit};

type Binding = Vec<Option<Term>>;

/// The rules' objections to one model.
pub(crate) struct Round<'a, 'b> {
    pub(crate) view: View<'a>,
    pub(crate) extension: &'b mut Extension,
    pub(crate) budget: &'b Budget,
    /// Whether certain conclusions become assertions, which costs a new engine.
    pub(crate) asserts: bool,
    pub(crate) clauses: Vec<Vec<Fact>>,
    /// Whether a clause rules out a value that was merely picked.
    pub(crate) has_picked: bool,
    /// By rule, the steps that it has left.
    pub(crate) steps: Vec<usize>,
}

/// A row that has become certain, to be matched against each premise of its predicate.
enum News {
    Member(Individual, Lit),
    Row(Relation, Individual, Term),
}

/// None if an individual is among them.
fn values<'a>(terms: &[Option<&'a Term>]) -> Option<Vec<Option<&'a Value>>> {
    let value = |term: &Option<&'a Term>| match term {
        Some(Term::Value(value)) => Some(Some(value)),
        Some(Term::Name(_)) => None,
        None => Some(None),
    };
    terms.iter().map(value).collect()
}

fn terms<'a>(atom: &Atom, binding: &'a Binding) -> Vec<Option<&'a Term>> {
    atom.slots.iter().map(|&slot| binding[slot].as_ref()).collect()
}

/// The binding with these terms in the atom's first slots, if they agree with it.
fn extended(
    binding: &Binding,
    atom: &Atom,
    tuple: impl IntoIterator<Item = Term>,
) -> Option<Binding> {
    let mut binding = binding.clone();
    let mut pairs = atom.slots.iter().zip(tuple);
    pairs
        .all(|(&slot, term)| *binding[slot].get_or_insert_with(|| term.clone()) == term)
        .then_some(binding)
}

impl View<'_> {
    /// Why an atom with all its slots bound holds, if it does.
    fn why(&self, atom: &Atom, binding: &Binding) -> Result<Option<Why>, Undecided> {
        use Term::Name;
        let known = terms(atom, binding);
        Ok(match (&atom.predicate, &known[..]) {
            (Predicate::Member(lit), [Some(Name(a)), ..]) => self.member(*a, *lit),
            (Predicate::Related(relation), [Some(Name(a)), Some(to)]) => {
                self.rows[relation].why.get(&(*a, (*to).clone())).copied()
            }
            (Predicate::Is(name), [Some(Name(a))]) => {
                (self.name_of(*name) == Some(*a)).then(|| self.told.same(*name, *a))
            }
            (Predicate::Same, [Some(a), Some(b)]) => (a == b).then_some(Why::Certain),
            (Predicate::Different, [Some(Name(a)), Some(Name(b))]) => {
                (a != b).then(|| self.told.different(*a, *b))
            }
            (Predicate::Range(range, set), [Some(Term::Value(value))]) => {
                self.is_in(value, range, set)?.then_some(Why::Certain)
            }
            (Predicate::Call(operator), _) => match values(&known) {
                Some(arguments) => {
                    let arguments: Vec<_> = arguments.into_iter().flatten().cloned().collect();
                    operator.holds(&arguments)?.then_some(Why::Certain)
                }
                None => None,
            },
            _ => None,
        })
    }

    /// Whether a conclusion holds already. A value that was merely picked has yet to be concluded, or
    /// it would not be listed, unless the hierarchy may have handed it over from a premise.
    fn is_met(&self, rule: &Rule, atom: &Atom, binding: &Binding) -> Result<bool, Undecided> {
        let above = |atom: &Atom| match atom.predicate {
            Predicate::Related(Relation::Data(own)) => {
                &self.theory.super_data_properties[own.index()][..]
            }
            _ => &[],
        };
        let hands_over = |premise: &Atom| {
            above(premise).iter().any(|shared| above(atom).contains(shared))
                && terms(premise, binding) == terms(atom, binding)
        };
        let is_enough = |why| why != Why::Picked || rule.body.iter().any(hands_over);
        Ok(self.why(atom, binding)?.is_some_and(is_enough))
    }

    /// How costly it is to go on with the atom, if that can be done yet.
    fn cost(&self, atom: &Atom, binding: &Binding) -> Option<usize> {
        let known = terms(atom, binding);
        Some(match (&atom.predicate, &known[..]) {
            _ if known.iter().all(Option::is_some) => 0,
            (Predicate::Is(_), _) | (Predicate::Same, [Some(_), _] | [_, Some(_)]) => 1,
            (Predicate::Call(operator), _) => {
                operator.cost(&known.iter().map(Option::is_some).collect::<Vec<_>>())?
            }
            (Predicate::Related(relation), [None, None]) => 3 + self.rows[relation].why.len(),
            (Predicate::Related(_), _) => 2,
            (Predicate::Member(_), [None]) => 3 + self.names.len(),
            _ => return None,
        })
    }

    /// Terms for the atom's first slots, among which are all that make it hold.
    fn candidates(&self, atom: &Atom, binding: &Binding) -> Result<Vec<Vec<Term>>, Undecided> {
        use Term::Name;
        let known = terms(atom, binding);
        Ok(match (&atom.predicate, &known[..]) {
            _ if known.iter().all(Option::is_some) => vec![Vec::new()],
            (Predicate::Is(name), _) => {
                self.name_of(*name).map(|a| vec![Name(a)]).into_iter().collect()
            }
            (Predicate::Same, [Some(one), _] | [_, Some(one)]) => vec![vec![(*one).clone(); 2]],
            (Predicate::Call(operator), _) => {
                let found = values(&known).map(|given| operator.solutions(&given)).transpose()?;
                let tuples = found.into_iter().flatten();
                tuples.map(|tuple| tuple.into_iter().map(Term::Value).collect()).collect()
            }
            (Predicate::Related(relation), [None, None]) => {
                self.rows[relation].why.keys().map(|(a, to)| vec![Name(*a), to.clone()]).collect()
            }
            (Predicate::Related(relation), [Some(Name(a)), None]) => {
                let ends = self.rows[relation].from.get(a).into_iter().flatten();
                ends.map(|to| vec![Name(*a), to.clone()]).collect()
            }
            (Predicate::Related(relation), [None, Some(to)]) => self.rows[relation]
                .to
                .get(to)
                .into_iter()
                .flatten()
                .map(|&a| vec![Name(a)])
                .collect(),
            (Predicate::Member(lit), _) => {
                let members = self.names.iter().filter(|&&a| self.member(a, *lit).is_some());
                members.map(|&a| vec![Name(a)]).collect()
            }
            _ => Vec::new(),
        })
    }

    /// Adds the full bindings that meet the `open` premises and break the head. A premise that cannot
    /// be evaluated is passed over with a `doubt`, which counts only if the rest does not settle it.
    fn join(
        &self,
        rule: &Rule,
        open: &[&Atom],
        (binding, doubt): (&Binding, Option<&Undecided>),
        found: &mut Vec<Binding>,
        budget: &Budget,
    ) -> Result<(), Undecided> {
        budget.spend(1 + open.len() as u64 / 2)?;
        let costs =
            open.iter().enumerate().filter_map(|(at, atom)| Some((self.cost(atom, binding)?, at)));
        let is_bound = |atom: &Atom| !terms(atom, binding).contains(&None);
        if let Some((_, at)) = costs.min() {
            let rest = [&open[..at], &open[at + 1..]].concat();
            let tuples = match self.candidates(open[at], binding) {
                Ok(tuples) => tuples,
                Err(why) => return self.join(rule, &rest, (binding, Some(&why)), found, budget),
            };
            for tuple in tuples.into_iter().take_while(|_| self.spend(1)) {
                let Some(binding) = extended(binding, open[at], tuple) else { continue };
                match self.why(open[at], &binding) {
                    Ok(None) => {}
                    Ok(Some(_)) => self.join(rule, &rest, (&binding, doubt), found, budget)?,
                    Err(why) => self.join(rule, &rest, (&binding, Some(&why)), found, budget)?,
                }
            }
        } else if let Some(&slot) = rule.names.iter().find(|&&slot| binding[slot].is_none()) {
            let any = Atom { predicate: Predicate::Member(Lit::TRUE), slots: vec![slot] };
            self.join(rule, &[open, &[&any]].concat(), (binding, doubt), found, budget)?;
        } else if rule
            .head
            .iter()
            .all(|atom| is_bound(atom) && self.is_met(rule, atom, binding) == Ok(true))
        {
        } else if let Some(why) = doubt {
            self.doubt.get_or_init(|| why.clone());
        } else if !open.is_empty() || !rule.head.iter().all(is_bound) {
            let reason = "a rule has a data variable that nothing in its body binds";
            self.doubt.get_or_init(|| Undecided::Incomplete(reason.to_owned()));
        } else {
            found.push(binding.clone());
            self.spend(STEPS_PER_ASSERTION + binding.iter().flatten().map(bulk).sum::<usize>());
        }
        Ok(())
    }
}

/// The further steps that it takes to handle a long value.
fn bulk(term: &Term) -> usize {
    match term {
        Term::Value(Value::Number(number)) => number.bits() as usize / 16,
        Term::Value(value) => value.text().map_or(0, |text| text.len() / 16),
        Term::Name(_) => 0,
    }
}

impl Round<'_, '_> {
    pub(crate) fn run(&mut self, rules: &[Rule]) -> Result<(), Undecided> {
        let mut news = Vec::new();
        for (at, rule) in rules.iter().enumerate() {
            self.fire(at, rule, &rule.slots, &mut news)?;
        }
        while !news.is_empty() {
            for row in std::mem::take(&mut news) {
                let numbered = rules.iter().enumerate();
                for (at, rule, atom) in
                    numbered.flat_map(|(at, rule)| rule.body.iter().map(move |a| (at, rule, a)))
                {
                    let seeded = match (&row, &atom.predicate) {
                        (News::Member(a, lit), Predicate::Member(wanted)) if lit == wanted => {
                            extended(&rule.slots, atom, [Term::Name(*a)])
                        }
                        (News::Row(relation, a, to), Predicate::Related(wanted))
                            if relation == wanted =>
                        {
                            extended(&rule.slots, atom, [Term::Name(*a), to.clone()])
                        }
                        _ => None,
                    };
                    seeded.map_or(Ok(()), |binding| self.fire(at, rule, &binding, &mut news))?;
                }
            }
        }
        Ok(())
    }

    /// `at` is the number of the rule.
    fn fire(
        &mut self,
        at: usize,
        rule: &Rule,
        seed: &Binding,
        news: &mut Vec<News>,
    ) -> Result<(), Undecided> {
        let (mut found, body) = (Vec::new(), rule.body.iter().collect::<Vec<_>>());
        self.view.steps.set(self.steps[at]);
        self.view.join(rule, &body, (seed, None), &mut found, self.budget)?;
        for binding in found {
            self.budget.check()?;
            if let Err(why) = self.apply(rule, &binding, news) {
                self.view.doubt.get_or_init(|| why);
            }
        }
        self.steps[at] = self.view.steps.get();
        Ok(())
    }

    fn apply(
        &mut self,
        rule: &Rule,
        binding: &Binding,
        news: &mut Vec<News>,
    ) -> Result<(), Undecided> {
        let escapes = self.escapes(rule, binding)?;
        let adds_clause = !self.asserts || !escapes.is_empty();
        if adds_clause && !self.view.spend(STEPS_PER_CLAUSE) {
            return Ok(());
        }
        let mut result = Ok(());
        for atom in &rule.head {
            result = result.and(match self.view.is_met(rule, atom, binding) {
                Ok(false) => self.conclude(atom, binding, escapes.clone(), news),
                met => met.map(drop),
            });
        }
        result
    }

    /// Facts of which one is true wherever the body is false.
    fn escapes(&mut self, rule: &Rule, binding: &Binding) -> Result<Vec<Fact>, Undecided> {
        let mut escapes = Vec::new();
        for atom in &rule.body {
            match (self.view.why(atom, binding)?, &atom.predicate, &terms(atom, binding)[..]) {
                (Some(Why::Certain), ..) => {}
                (Some(Why::Unless(fact)), ..) => escapes.push(fact),
                (
                    _,
                    Predicate::Related(Relation::Data(p)),
                    [Some(Term::Name(a)), Some(Term::Value(v))],
                ) => {
                    let range = DataRange::OneOf(vec![self.extension.literal(v)?]);
                    escapes.push(Fact::Member(*a, !self.extension.has_some(*p, range)));
                    self.has_picked = true;
                }
                _ => unreachable!("the premise holds, and only values are picked"),
            }
        }
        Ok(escapes)
    }

    fn conclude(
        &mut self,
        atom: &Atom,
        binding: &Binding,
        mut clause: Vec<Fact>,
        news: &mut Vec<News>,
    ) -> Result<(), Undecided> {
        use Term::Name;
        let is_certain = self.asserts && clause.is_empty();
        let known = terms(atom, binding);
        let fact = match (&atom.predicate, &known[..]) {
            (&Predicate::Member(lit), &[Some(&Name(a)), ..]) if lit != Lit::FALSE => {
                if is_certain && self.view.derived.insert((a, lit)) {
                    news.push(News::Member(a, lit));
                }
                Some(Fact::Member(a, lit))
            }
            (&Predicate::Related(relation), &[Some(&Name(a)), Some(to)]) => {
                for (relation, a, to) in
                    if is_certain { self.view.implied(relation, a, to) } else { vec![] }
                {
                    if self.view.insert(relation, a, to.clone(), Why::Certain) {
                        news.push(News::Row(relation, a, to));
                    }
                }
                match (relation, to) {
                    (Relation::Edge(role), &Name(b)) => Some(Fact::Edge(a, role, b)),
                    (Relation::Data(property), Term::Value(value)) => {
                        let literal = self.extension.literal(value)?;
                        if is_certain {
                            self.extension.assert_value(a, property, literal);
                            return Ok(());
                        }
                        Some(Fact::Member(a, self.extension.giving(property, literal)))
                    }
                    _ => None,
                }
            }
            (Predicate::Same, &[Some(&Name(a)), Some(&Name(b))]) => Some(Fact::Same(a, b)),
            (Predicate::Different, &[Some(&Name(a)), Some(&Name(b))]) if a != b => {
                Some(Fact::Different(a, b))
            }
            _ => None,
        };
        match fact {
            Some(fact) if is_certain => self.extension.assert(fact),
            _ => {
                clause.extend(fact);
                self.clauses.push(sorted(clause));
            }
        }
        Ok(())
    }
}
