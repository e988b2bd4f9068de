//! Closed names: their extents, and the axioms that keep them to those.

use crate::answer::is_final;
use crate::apart::Apart;
use crate::suspects::enumeration;
use crate::{Answer, Cache, Error, Reasoner};
use finowl_datatypes::Datatypes;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::limits::reasoner::{CLOSED_VALUES, MERGED_PAIRS, SUSPECTS_AT_ONCE};
use finowl_model::ontology::{
    Axiom, Class, ClassExpression as C, DataProperty, DataRange, Entity, Extent, Form, Individual,
    Literal, Population, Role,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::sync::Arc;

/// How far a reasoner has got with the closed names of its ontology.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Closings {
    /// Those with an extent keep it: the ontology may be a part of the one that it came from.
    Unseen,
    /// The extents are those of other axioms, or of the other semantics.
    Stale,
    /// There was no extent to work out.
    Given,
    /// This reasoner has worked them out.
    Own,
}

/// Sorted pairs, by their first halves.
fn rows<T: Copy>(pairs: &[(Individual, T)]) -> Vec<(Individual, Vec<T>)> {
    let row = |row: &[(Individual, T)]| (row[0].0, row.iter().map(|pair| pair.1).collect());
    pairs.chunk_by(|a, b| a.0 == b.0).map(row).collect()
}

fn sources<T>(rows: &[(Individual, T)]) -> C {
    C::OneOf(rows.iter().map(|row| row.0).collect())
}

/// Each source reaches its own targets only, and nothing else has the role.
fn row_by_row(role: Role, rows: Vec<(Individual, Vec<Individual>)>) -> Vec<Axiom> {
    let domain = Axiom::ObjectPropertyDomain(role, sources(&rows));
    let only = |(from, to)| Axiom::ClassAssertion(C::all(role, C::OneOf(to)), from);
    [domain].into_iter().chain(rows.into_iter().map(only)).collect()
}

/// As [`row_by_row`], but a source also reaches the targets of each source that it is equal to.
/// That takes a disjunct for every two sources.
fn with_merges(role: Role, rows: &[(Individual, Vec<Individual>)]) -> Vec<Axiom> {
    let only = |(from, own): &(Individual, Vec<Individual>)| {
        let through = rows.iter().filter_map(|(other, targets)| {
            let more = Vec::from_iter(targets.iter().copied().filter(|to| !own.contains(to)));
            let both = C::IntersectionOf(vec![C::OneOf(vec![*from]), C::OneOf(vec![*other])]);
            let is_reached = C::some(role.inverse(), both);
            (!more.is_empty()).then(|| C::IntersectionOf(vec![C::OneOf(more), is_reached]))
        });
        let targets = [C::OneOf(own.clone())].into_iter().chain(through).collect();
        Axiom::ClassAssertion(C::all(role, C::UnionOf(targets)), *from)
    };
    let domain = Axiom::ObjectPropertyDomain(role, sources(rows));
    [domain].into_iter().chain(rows.iter().map(only)).collect()
}

impl Reasoner {
    /// Works out the extent of each closed name, which changes [`Self::ontology`] but no index into
    /// its axioms. The tasks call it, and so must whoever reads the ontology before the first task.
    pub fn close(&mut self, budget: &Budget) -> Result<(), Undecided> {
        let before = self.closings;
        if matches!(before, Closings::Given | Closings::Own) {
            return Ok(());
        }
        let wanted = self.ontology.axioms.iter().enumerate().filter_map(|(index, axiom)| {
            let (name, extent) = axiom.closing()?;
            (before == Closings::Stale || *extent == Extent::Pending).then_some((index, name))
        });
        let wanted: Vec<(usize, Entity)> = wanted.collect();
        if wanted.is_empty() {
            self.closings = Closings::Given;
            return Ok(());
        }
        self.closings = Closings::Own;
        self.replace(wanted.iter().map(|&(at, _)| (at, Axiom::SubClassOf(C::NOTHING, C::THING))));
        let found: Result<Vec<Axiom>, Undecided> =
            wanted.iter().map(|&(_, name)| self.closing_of(name, budget)).collect();
        match found {
            Ok(axioms) => self.replace(wanted.iter().map(|pair| pair.0).zip(axioms)),
            Err(reason) => {
                self.replace(wanted.iter().map(|&(at, name)| (at, Axiom::closed(name))));
                self.closings = before;
                return Err(reason);
            }
        }
        Ok(())
    }

    /// A reasoner for the same ontology under other options. It closes the names anew.
    pub fn with_options(&self, options: crate::Options) -> Self {
        let mut other = Self::new(self.ontology.clone(), options);
        if matches!(self.closings, Closings::Own | Closings::Stale) {
            other.closings = Closings::Stale;
        }
        other
    }

    fn replace(&mut self, axioms: impl Iterator<Item = (usize, Axiom)>) {
        (self.cache, self.edits) = (Cache::default(), None);
        let ontology = Arc::make_mut(&mut self.ontology);
        axioms.for_each(|(index, axiom)| ontology.axioms[index] = axiom);
        // Rules compute values that no axiom spells.
        ontology.vocabulary.literals = self.vocabulary.literals.clone();
        ontology.vocabulary.datatypes = self.vocabulary.datatypes.clone();
    }

    /// The name closed to what follows of it from the present axioms.
    pub(crate) fn closing_of(&mut self, name: Entity, budget: &Budget) -> Result<Axiom, Undecided> {
        let found = match name {
            Entity::Class(class) => {
                let found = self.instances(&class.into(), budget);
                found.map(|answer| answer.map(|all| Extent::Members(sorted(all.iter().copied()))))
            }
            Entity::ObjectProperty(property) => {
                let found = self.pairs(property.into(), budget);
                found.map(|answer| answer.map(|all| Extent::Pairs(sorted(all.iter().copied()))))
            }
            Entity::DataProperty(property) => {
                let found = self.data_pairs(property, budget);
                found.map(|answer| answer.map(|all| Extent::Values(sorted(all.iter().copied()))))
            }
            _ => unreachable!("only classes and properties are closed"),
        };
        let extent = match found {
            Ok(Answer { known, open }) => {
                if let Some(limit) = open.iter().find(|open| !is_final(&open.reason)) {
                    return Err(limit.reason.clone());
                }
                open.first().map_or(known, |open| Extent::Unknown(open.reason.to_string()))
            }
            Err(Error::Inconsistent) => Extent::Unknown("the ontology is inconsistent".into()),
            Err(Error::Undecided(Undecided::Incomplete(why))) => Extent::Unknown(why),
            Err(Error::Undecided(reason)) => return Err(reason),
        };
        let axioms = if self.options.unique_names { &[][..] } else { &self.ontology.axioms };
        let apart = Apart::new(axioms, &self.vocabulary);
        let (mut meaning, assumes_distinct) = match (name, &extent) {
            (Entity::Class(class), Extent::Members(all)) => {
                let mut meaning = vec![Axiom::SubClassOf(class.into(), C::OneOf(all.clone()))];
                if all.len() > SUSPECTS_AT_ONCE {
                    meaning.extend(self.spoken_for(class, all, &apart, budget)?);
                }
                (meaning, false)
            }
            (Entity::ObjectProperty(p), Extent::Pairs(all)) => {
                self.only_pairs(p.into(), all, &apart)
            }
            (Entity::DataProperty(p), Extent::Values(all)) => self.only_values(p, all, &apart),
            _ => (Vec::new(), false),
        };
        // An engine would learn that an individual is outside by trying each member in turn.
        let long =
            meaning.iter().filter_map(enumeration).filter(|own| own.0.len() > SUSPECTS_AT_ONCE);
        let outside = long.flat_map(|(members, class)| {
            apart.outside(members).into_iter().map(move |a| Axiom::ClassAssertion(class.clone(), a))
        });
        let outside: Vec<Axiom> = outside.collect();
        meaning.extend(outside);
        let form = Form::Closed(name, extent);
        Ok(Axiom::Population(Population { form, meaning, assumes_distinct }.into()))
    }

    /// Lemmas for a closed class whose members all have an asserted value of a role with room for
    /// one: a member that leads to any other individual has two. Without them, a department that
    /// needs an employee would try each employee in turn.
    fn spoken_for(
        &mut self,
        class: Class,
        members: &[Individual],
        apart: &Apart,
        budget: &Budget,
    ) -> Result<Vec<Axiom>, Undecided> {
        let (ontology, mut lemmas) = (self.ontology.clone(), Vec::new());
        let single = ontology.axioms.iter().filter_map(|axiom| match axiom {
            Axiom::FunctionalObjectProperty(role) => Some((*role, C::THING)),
            Axiom::InverseFunctionalObjectProperty(role) => Some((role.inverse(), C::THING)),
            Axiom::SubClassOf(
                _,
                C::MaxCardinality(1, role, of) | C::ExactCardinality(1, role, of),
            ) if matches!(**of, C::Class(_)) => Some((*role, C::clone(of))),
            _ => None,
        });
        for (role, filler) in sorted(single) {
            budget.spend(ontology.axioms.len() as u64 / 16)?;
            let edges = ontology.axioms.iter().filter_map(|axiom| match *axiom {
                Axiom::ObjectPropertyAssertion(own, a, b) if own == role => Some((a, b)),
                Axiom::ObjectPropertyAssertion(own, a, b) if own == role.inverse() => Some((b, a)),
                _ => None,
            });
            let values: FxHashMap<Individual, Individual> = edges.collect();
            let values = members.iter().map(|member| values.get(member).copied());
            let Some(values) = values.collect::<Option<Vec<_>>>() else { continue };
            let values = sorted(values);
            let fillers = match self.instances(&filler, budget) {
                Ok(found) => sorted(found.known.iter().copied()),
                Err(_) => continue,
            };
            let is_filler = |individual: &Individual| fillers.binary_search(individual).is_ok();
            if !values.iter().all(is_filler) {
                continue;
            }
            let others = match self.options.unique_names {
                true => {
                    fillers.iter().copied().filter(|a| values.binary_search(a).is_err()).collect()
                }
                false => apart.outside(&values),
            };
            let two = C::MinCardinality(2, role, filler.into());
            let lemma = C::all(role.inverse(), C::UnionOf(vec![!C::from(class), two]));
            let others = others.into_iter().filter(is_filler);
            lemmas.extend(others.map(|other| Axiom::ClassAssertion(lemma.clone(), other)));
        }
        Ok(lemmas)
    }

    /// Whether no two of the rows can add to each other by being about one element.
    fn are_apart<T: PartialEq>(&self, rows: &[(Individual, T)], apart: &Apart) -> bool {
        self.options.unique_names
            || rows.windows(2).all(|pair| pair[0].1 == pair[1].1)
            || apart.covers(&Vec::from_iter(rows.iter().map(|row| row.0)))
    }

    /// The meaning of a closed object property, and whether it assumes distinct sources.
    fn only_pairs(
        &self,
        role: Role,
        pairs: &[(Individual, Individual)],
        apart: &Apart,
    ) -> (Vec<Axiom>, bool) {
        let mut reversed = Vec::from_iter(pairs.iter().map(|&(from, to)| (to, from)));
        reversed.sort_unstable();
        let mut ways = [(role, rows(pairs)), (role.inverse(), rows(&reversed))];
        if !self.options.unique_names {
            ways.sort_by_key(|way| way.1.len());
        }
        let is_small = !self.options.unique_names && ways[0].1.len() * pairs.len() <= MERGED_PAIRS;
        let exact = ways.iter().position(|way| is_small || self.are_apart(&way.1, apart));
        ways.rotate_left(exact.unwrap_or(0));
        let [(role, rows), (inverse, others)] = ways;
        let mut meaning = if is_small { with_merges(role, &rows) } else { row_by_row(role, rows) };
        meaning.push(Axiom::ObjectPropertyDomain(inverse, sources(&others)));
        (meaning, exact.is_none())
    }

    /// The same for a data property. Values never merge, so going value by value is always exact,
    /// but it puts a restriction for each value on every element.
    fn only_values(
        &self,
        p: DataProperty,
        pairs: &[(Individual, Literal)],
        apart: &Apart,
    ) -> (Vec<Axiom>, bool) {
        let rows = rows(pairs);
        let mut meaning = vec![Axiom::DataPropertyDomain(p, sources(&rows))];
        let datatypes = Datatypes::of(&self.vocabulary, []);
        let mut holders = BTreeMap::new();
        for &(from, literal) in pairs {
            if holders.len() > CLOSED_VALUES {
                break;
            }
            holders.entry(datatypes.value(literal)).or_insert((literal, Vec::new())).1.push(from);
        }
        if self.options.unique_names || holders.len() > CLOSED_VALUES {
            let assumes_distinct = !self.are_apart(&rows, apart);
            meaning.extend(rows.into_iter().map(|(from, values)| {
                // The values all follow, so their number is enough, and many sources share that.
                let datatype = |&value: &Literal| self.vocabulary.literals.parts(value).datatype;
                let only = if values.iter().any(|value| datatypes.rests_on_unknown(datatype(value)))
                {
                    C::DataAllValuesFrom(p, DataRange::OneOf(values).into())
                } else {
                    let distinct = FxHashSet::from_iter(values.iter().map(|&v| datatypes.value(v)));
                    C::DataMaxCardinality(distinct.len() as u32, p, DataRange::LITERAL.into())
                };
                Axiom::ClassAssertion(only, from)
            }));
            return (meaning, assumes_distinct);
        } else if !holders.is_empty() {
            let values = holders.values().map(|entry| entry.0).collect();
            meaning.push(Axiom::DataPropertyRange(p, DataRange::OneOf(values)));
        }
        let only = |(value, all)| Axiom::SubClassOf(C::DataHasValue(p, value), C::OneOf(all));
        meaning.extend(holders.into_values().map(only));
        (meaning, false)
    }

    /// Whether the name holds, in every model, of nothing but what it certainly holds of.
    pub(crate) fn is_closed(&mut self, name: Entity, budget: &Budget) -> Result<bool, Undecided> {
        let mut told = self.ontology.axioms.iter().filter_map(Axiom::closing);
        if told.any(|closing| closing.0 == name) {
            return Ok(true);
        }
        let Axiom::Population(closed) = self.closing_of(name, budget)? else { unreachable!() };
        if let Form::Closed(_, Extent::Unknown(why)) = closed.form {
            return Err(Undecided::Incomplete(why));
        }
        match self.entails(&closed.meaning, budget)? {
            false if closed.assumes_distinct => {
                let why = finowl_normalise::Reason::MergedNames.describe(&self.vocabulary);
                Err(Undecided::Incomplete(why))
            }
            verdict => Ok(verdict),
        }
    }
}
