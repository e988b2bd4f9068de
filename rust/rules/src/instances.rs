//! Finds the instances of the rules that a model breaks.
//!
//! A certain conclusion is entered into the view at once and its consequences are followed, so a
//! recursive rule does not need a new model for each step.

use crate::compile::{Atom, Predicate, Relation, Rule, Term};
use crate::extension::Extension;
use crate::view::{View, Why};
use finowl_budget::{Budget, Undecided};
use finowl_datatypes::Value;
use finowl_ontology::{DataRange, Individual};
use finowl_theory::{Fact, Lit};

/// Rules that compute ever new values are given up on after this many steps in a row.
const MAX_COMPUTED_DEPTH: usize = 10_000;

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
}

/// A row that has become certain, to be matched against each premise of its predicate.
enum News {
    Member(Individual, Lit),
    Row(Relation, Individual, Term),
}

fn values(terms: &[Option<&Term>]) -> Option<Vec<Value>> {
    let value = |term: &Option<&Term>| match term {
        Some(Term::Value(value)) => Some(value.clone()),
        _ => None,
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
            (Predicate::Range(set), [Some(Term::Value(value))]) => {
                let unsure =
                    || Undecided::Incomplete("a rule tests a value of an unknown datatype".into());
                set.surely_contains(value).ok_or_else(unsure)?.then_some(Why::Certain)
            }
            (Predicate::Call(operator), _) => match values(&known) {
                Some(arguments) => operator.holds(&arguments)?.then_some(Why::Certain),
                None => None,
            },
            _ => None,
        })
    }

    /// How costly it is to go on with the atom, if that can be done yet.
    fn cost(&self, atom: &Atom, binding: &Binding) -> Option<usize> {
        let known = terms(atom, binding);
        Some(match (&atom.predicate, &known[..]) {
            _ if known.iter().all(Option::is_some) => 0,
            (Predicate::Is(_), _) | (Predicate::Same, [Some(_), _] | [_, Some(_)]) => 1,
            (Predicate::Call(operator), [None, rest @ ..]) if operator.is_function() => {
                rest.iter().all(Option::is_some).then_some(1)?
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
                let result =
                    values(&known[1..]).map(|operands| operator.result(&operands)).transpose()?;
                result.flatten().map(|value| vec![Term::Value(value)]).into_iter().collect()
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

    /// Adds the full bindings that meet the `open` premises and break the head.
    fn join(
        &self,
        rule: &Rule,
        open: &[&Atom],
        binding: &Binding,
        found: &mut Vec<Binding>,
        budget: &Budget,
    ) -> Result<(), Undecided> {
        budget.check()?;
        let costs =
            open.iter().enumerate().filter_map(|(at, atom)| Some((self.cost(atom, binding)?, at)));
        if let Some((_, at)) = costs.min() {
            let rest = [&open[..at], &open[at + 1..]].concat();
            for tuple in self.candidates(open[at], binding)? {
                if let Some(binding) = extended(binding, open[at], tuple)
                    && self.why(open[at], &binding)?.is_some()
                {
                    self.join(rule, &rest, &binding, found, budget)?;
                }
            }
        } else if let Some(&slot) = rule.names.iter().find(|&&slot| binding[slot].is_none()) {
            let any = Atom { predicate: Predicate::Member(Lit::TRUE), slots: vec![slot] };
            self.join(rule, &[open, &[&any]].concat(), binding, found, budget)?;
        } else if !open.is_empty()
            || rule.head.iter().any(|atom| terms(atom, binding).contains(&None))
        {
            let reason = "a rule has a data variable that nothing in its body binds";
            return Err(Undecided::Incomplete(reason.to_owned()));
        } else if rule.head.iter().any(|atom| !matches!(self.why(atom, binding), Ok(Some(_)))) {
            found.push(binding.clone());
        }
        Ok(())
    }
}

impl Round<'_, '_> {
    pub(crate) fn run(&mut self, rules: &[Rule]) -> Result<(), Undecided> {
        let mut news = Vec::new();
        for rule in rules {
            self.fire(rule, &rule.slots, &mut news)?;
        }
        let mut depth = 0;
        while !news.is_empty() {
            depth +=
                usize::from(news.iter().any(|row| matches!(row, News::Row(Relation::Data(_), ..))));
            if depth > MAX_COMPUTED_DEPTH + self.view.names.len() {
                return Err(Undecided::Incomplete(
                    "the rules keep computing new values".to_owned(),
                ));
            }
            for row in std::mem::take(&mut news) {
                for (rule, atom) in
                    rules.iter().flat_map(|rule| rule.body.iter().map(move |a| (rule, a)))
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
                    seeded.map_or(Ok(()), |binding| self.fire(rule, &binding, &mut news))?;
                }
            }
        }
        Ok(())
    }

    fn fire(&mut self, rule: &Rule, seed: &Binding, news: &mut Vec<News>) -> Result<(), Undecided> {
        let mut found = Vec::new();
        self.view.join(
            rule,
            &rule.body.iter().collect::<Vec<_>>(),
            seed,
            &mut found,
            self.budget,
        )?;
        for binding in found {
            self.budget.check()?;
            let escapes = self.escapes(rule, &binding)?;
            for atom in &rule.head {
                if self.view.why(atom, &binding)?.is_none() {
                    self.conclude(atom, &binding, escapes.clone(), news)?;
                }
            }
        }
        Ok(())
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
                clause.sort_unstable();
                clause.dedup();
                self.clauses.push(clause);
            }
        }
        Ok(())
    }
}
