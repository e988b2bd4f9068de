//! Finds the bindings under which an implication fails.
//!
//! The conditions are joined in a fixed order, tests first. A partial binding that led nowhere is
//! remembered by the variables that later steps read, so a long chain of atoms takes polynomial time.

use crate::relation::Relation;
use crate::{Checker, Condition, Element, Implication};
use finowl_datatypes::{Operator, Value, ValueSet};
use finowl_model::budget::Undecided;
use finowl_model::limits::check::MAX_REMEMBERED;
use finowl_model::ontology::{DataProperty, DataTerm, IndividualTerm, Path, RuleAtom};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    Element(Element),
    Value(Value),
}

/// Indexed by variable. A number that no condition uses has no value.
pub type Binding = Vec<Option<Bound>>;

enum Extension<'a> {
    Set(FixedBitSet),
    /// The relation and its inverse.
    Pairs(Rc<Relation>, Rc<Relation>),
    Equal(bool),
    /// With its pairs sorted by value.
    Values(DataProperty, Vec<(&'a Value, Element)>),
    Range(ValueSet),
    Call(Operator),
}

struct Step<'a> {
    extension: Extension<'a>,
    /// Indices into the binding, where constants follow the variables.
    slots: Vec<usize>,
    /// False for the head, which is tested once all its slots are bound.
    wanted: bool,
}

struct Join<'a, 'b> {
    checker: &'b Checker<'a>,
    named: bool,
    width: usize,
    limit: usize,
    /// For each step, the slots that it or a later one reads.
    live: Vec<Vec<usize>>,
    binding: Binding,
    barren: FxHashSet<(usize, Binding)>,
    found: Vec<Binding>,
}

impl Step<'_> {
    /// Lower is sooner. None if the step cannot bind what is unbound.
    fn rank(&self, bound: &[bool]) -> Option<usize> {
        let unbound = self.slots.iter().filter(|&&slot| !bound[slot]).count();
        match &self.extension {
            _ if unbound == 0 => Some(0),
            _ if !self.wanted => None,
            Extension::Call(operator) => {
                operator.cost(&self.slots.iter().map(|&slot| bound[slot]).collect::<Vec<_>>())
            }
            Extension::Equal(true) if unbound == 1 => Some(1),
            Extension::Values(DataProperty::TOP, _) => None,
            Extension::Pairs(..) | Extension::Values(..) if unbound == 1 => Some(2),
            Extension::Set(set) => Some(3 + set.count_ones(..)),
            Extension::Pairs(pairs, _) => Some(3 + pairs.pairs().len()),
            Extension::Values(_, pairs) => Some(3 + pairs.len()),
            _ => None,
        }
    }
}

impl<'a> Checker<'a> {
    /// At most `limit` bindings under which the body holds and the head does not.
    pub fn counterexamples(
        &self,
        implication: &Implication,
        limit: usize,
    ) -> Result<Vec<Binding>, Undecided> {
        let width = implication.width();
        let mut binding = vec![None; width];
        let mut waiting = Vec::new();
        for (index, condition) in implication.conditions().enumerate() {
            let wanted = index < implication.body.len();
            waiting.push(self.step(condition, wanted, &mut binding)?);
        }
        let mut bound: Vec<_> = binding.iter().map(Option::is_some).collect();
        let mut steps = Vec::new();
        while !waiting.is_empty() {
            let ranks =
                waiting.iter().enumerate().filter_map(|(at, s)| Some((s.rank(&bound)?, at)));
            let mut loose = implication.conditions().flat_map(Condition::element_variables);
            let step = match (ranks.min(), loose.find(|&variable| !bound[variable])) {
                (Some((_, at)), _) => waiting.remove(at),
                (None, Some(variable)) => {
                    let extension = Extension::Set(self.collect(0..self.model.size));
                    Step { extension, slots: vec![variable], wanted: true }
                }
                (None, None) => {
                    let reason = "a rule has a data variable that nothing in its body binds";
                    return Err(Undecided::Incomplete(reason.to_owned()));
                }
            };
            step.slots.iter().for_each(|&slot| bound[slot] = true);
            steps.push(step);
        }
        let read_from = |at: usize| {
            let is_read = |slot: &usize| steps[at..].iter().any(|step| step.slots.contains(slot));
            (0..width).filter(is_read).collect()
        };
        let live = (0..steps.len()).map(read_from).collect();
        let (named, barren, found) = (implication.named, FxHashSet::default(), Vec::new());
        let mut search = Join { checker: self, named, width, limit, live, binding, barren, found };
        search.run(&steps, 0)?;
        Ok(search.found)
    }

    fn step(
        &self,
        condition: &Condition,
        wanted: bool,
        binding: &mut Binding,
    ) -> Result<Step<'a>, Undecided> {
        let pairs = |path: &Path| {
            Ok::<_, Undecided>(Extension::Pairs(self.path(path)?, self.path(&path.inverse())?))
        };
        let extension = match condition {
            Condition::Path(path, ..) => pairs(path)?,
            Condition::Atom(atom) => match atom {
                RuleAtom::Class(class, _) => Extension::Set(self.set(class)?),
                RuleAtom::ObjectProperty(role, ..) => pairs(&Path::Role(*role))?,
                RuleAtom::SameIndividual(..) => Extension::Equal(true),
                RuleAtom::DifferentIndividuals(..) => Extension::Equal(false),
                RuleAtom::DataRange(range, _) => Extension::Range(self.datatypes.set(range)),
                RuleAtom::BuiltIn(iri, terms) => Extension::Call(Operator::new(iri, terms.len())?),
                RuleAtom::DataProperty(property, ..) => {
                    let mut pairs: Vec<_> =
                        self.values(*property).iter().map(|&(x, v)| (v, x)).collect();
                    pairs.sort_unstable();
                    Extension::Values(*property, pairs)
                }
            },
        };
        let elements = condition.individual_terms().into_iter().map(|term| match term {
            IndividualTerm::Variable(variable) => Ok(variable),
            IndividualTerm::Individual(a) => Err(Bound::Element(self.model.element(a))),
        });
        let values = condition.data_terms().iter().map(|term| match *term {
            DataTerm::Variable(variable) => Ok(variable),
            DataTerm::Literal(literal) => Err(Bound::Value(self.datatypes.value(literal))),
        });
        let slots = elements.chain(values).map(|term| match term {
            Ok(variable) => variable.0 as usize,
            Err(constant) => {
                binding.push(Some(constant));
                binding.len() - 1
            }
        });
        Ok(Step { extension, slots: slots.collect(), wanted })
    }
}

impl Join<'_, '_> {
    fn run(&mut self, steps: &[Step<'_>], at: usize) -> Result<(), Undecided> {
        let Some(step) = steps.get(at) else {
            self.found.push(self.binding[..self.width].to_vec());
            return Ok(());
        };
        self.checker.budget.check()?;
        let unbound: Vec<_> =
            step.slots.iter().copied().filter(|&s| self.binding[s].is_none()).collect();
        if unbound.is_empty() {
            let holds = !self.tuples(step)?.is_empty();
            return if holds == step.wanted { self.run(steps, at + 1) } else { Ok(()) };
        }
        let key = (at, self.live[at].iter().map(|&slot| self.binding[slot].clone()).collect());
        if self.barren.contains(&key) {
            return Ok(());
        }
        let before = self.found.len();
        for tuple in self.tuples(step)? {
            if self.found.len() < self.limit
                && step.slots.iter().zip(tuple).all(|(&s, b)| self.bind(s, b))
            {
                self.run(steps, at + 1)?;
            }
            unbound.iter().for_each(|&slot| self.binding[slot] = None);
        }
        if self.found.len() == before && self.barren.len() < MAX_REMEMBERED {
            self.barren.insert(key);
        }
        Ok(())
    }

    fn bind(&mut self, slot: usize, bound: Bound) -> bool {
        match (&self.binding[slot], &bound) {
            (Some(known), _) => *known == bound,
            (None, Bound::Element(x)) if self.named && !self.checker.named[*x as usize] => false,
            (None, _) => self.binding[slot].replace(bound).is_none(),
        }
    }

    /// The tuples of the extension that agree with the binding. Each may stop after the last slot
    /// that is unbound.
    fn tuples(&self, step: &Step<'_>) -> Result<Vec<Vec<Bound>>, Undecided> {
        use Bound::{Element as E, Value as V};
        let known: Vec<_> = step.slots.iter().map(|&slot| self.binding[slot].as_ref()).collect();
        let test = |holds: bool| if holds { vec![Vec::new()] } else { Vec::new() };
        Ok(match (&step.extension, &known[..]) {
            (Extension::Set(set), [Some(E(x))]) => test(set[*x as usize]),
            (Extension::Set(set), [None]) => set.ones().map(|x| vec![E(x as Element)]).collect(),
            (Extension::Pairs(pairs, _), [Some(E(x)), Some(E(y))]) => {
                test(pairs.contains((*x, *y)))
            }
            (Extension::Pairs(pairs, _), [Some(E(x)), None]) => {
                pairs.successors(*x).map(|y| vec![E(*x), E(y)]).collect()
            }
            (Extension::Pairs(_, inverse), [None, Some(E(y))]) => {
                inverse.successors(*y).map(|x| vec![E(x)]).collect()
            }
            (Extension::Pairs(pairs, _), [None, None]) => {
                pairs.pairs().map(|(x, y)| vec![E(x), E(y)]).collect()
            }
            (Extension::Equal(equal), [Some(a), Some(b)]) => test((a == b) == *equal),
            (Extension::Equal(_), [Some(one), None] | [None, Some(one)]) => {
                vec![vec![(*one).clone(); 2]]
            }
            (Extension::Values(p, _), [Some(E(x)), Some(V(v))]) => {
                test(self.checker.has_value(*p, *x, v))
            }
            (Extension::Values(p, _), [Some(E(x)), None]) => {
                let all = self.checker.values(*p);
                let own =
                    all[all.partition_point(|pair| pair.0 < *x)..].iter().take_while(|p| p.0 == *x);
                own.map(|&(x, value)| vec![E(x), V(value.clone())]).collect()
            }
            (Extension::Values(_, all), [None, Some(V(v))]) => {
                let owners = all[all.partition_point(|pair| pair.0 < v)..].iter();
                owners.take_while(|pair| pair.0 == v).map(|pair| vec![E(pair.1)]).collect()
            }
            (Extension::Values(_, all), [None, None]) => {
                all.iter().map(|&(value, x)| vec![E(x), V(value.clone())]).collect()
            }
            (Extension::Range(set), [Some(V(value))]) => test(set.contains(value)?),
            (Extension::Call(operator), _) if !known.iter().any(|b| matches!(b, Some(E(_)))) => {
                let given = known.iter().map(|bound| match bound {
                    Some(V(value)) => Some(value),
                    _ => None,
                });
                let mut tuples = Vec::new();
                for arguments in operator.solutions(&given.collect::<Vec<_>>())? {
                    if operator.holds(&arguments)? {
                        tuples.push(arguments.into_iter().map(V).collect());
                    }
                }
                tuples
            }
            // A variable that is used for both an individual and a value matches nothing.
            _ => Vec::new(),
        })
    }
}
