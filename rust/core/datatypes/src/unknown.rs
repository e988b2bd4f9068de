//! Clashes that hold however the unknown datatypes are read.
//!
//! Each unknown datatype, and each opaque literal of an enumeration, becomes a property that any
//! value may have or lack. An opaque literal that is given becomes the demand for a value with that
//! property. Every reading meets the constraints only if some such choice does.

use crate::counting::{self, Bound};
use crate::partition::Partition;
use crate::reading::{Reading, property};
use crate::set::{Node, Test, ValueSet};
use crate::value::Value;
use finowl_model::limits::datatypes::{MAX_MINIMISED, MAX_UNKNOWNS};
use finowl_model::ontology::DataProperty;
use finowl_model::theory::DataConstraint;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Unknown {
    Datatype(String),
    Literal(Value),
}

fn unknowns(set: &ValueSet) -> Vec<Unknown> {
    let mut found = Vec::new();
    set.leaves(true, &mut |leaf, _| match leaf {
        Node::Test(Test::Opaque(iri)) => found.push(Unknown::Datatype(iri.clone())),
        Node::OneOf(values) => {
            found.extend(values.iter().filter(|v| v.is_opaque()).cloned().map(Unknown::Literal));
        }
        _ => {}
    });
    found
}

/// The set as it is for values that have exactly the unknowns that `has` picks.
fn settled(set: &ValueSet, has: &dyn Fn(&Unknown) -> bool) -> ValueSet {
    let each = |sets: &[ValueSet]| sets.iter().map(|set| settled(set, has)).collect::<Vec<_>>();
    match &*set.0 {
        Node::Not(inner) => !settled(inner, has),
        Node::And(sets) => ValueSet::intersection(each(sets)),
        Node::Or(sets) => ValueSet::union(each(sets)),
        _ if unknowns(set).iter().any(has) => ValueSet::all(),
        Node::Test(Test::Opaque(_)) => ValueSet::of([]),
        Node::OneOf(values) => ValueSet::of(values.iter().filter(|v| !v.is_opaque()).cloned()),
        Node::Test(_) => set.clone(),
    }
}

/// The sorted indices of some constraints that are proved to clash in every reading.
pub(crate) fn clash(reading: &Reading, all: &[DataConstraint]) -> Option<Vec<usize>> {
    let is_opaque = |constraint: DataConstraint| match constraint {
        DataConstraint::Value(_, literal) => reading.datatypes.value(literal).is_opaque(),
        DataConstraint::AtLeast(_, _, range) | DataConstraint::AtMost(_, _, range) => {
            !unknowns(reading.set(range)).is_empty()
        }
    };
    // Only properties that have a value can clash, and those bear on others through shared ones.
    let valued = all.iter().filter(|constraint| !matches!(constraint, DataConstraint::AtMost(..)));
    let valued: BTreeSet<_> = valued.map(|&constraint| property(constraint)).collect();
    let is_live =
        |own| !reading.is_universal(own) && valued.iter().any(|&p| reading.is_below(p, own));
    let live: Vec<_> = (0..all.len()).filter(|&at| is_live(property(all[at]))).collect();
    let around = |seeds: &[DataProperty]| {
        let (mut family, mut next) = (seeds.to_vec(), 0);
        while let Some(&own) = family.get(next) {
            next += 1;
            for other in live.iter().map(|&at| property(all[at])) {
                let bears = reading.is_below(own, other)
                    || reading.is_below(other, own)
                    || reading.are_disjoint(own, other);
                if bears && !family.contains(&other) {
                    family.push(other);
                }
            }
        }
        live.iter().copied().filter(|&at| family.contains(&property(all[at]))).collect::<Vec<_>>()
    };
    let seeds = live.iter().map(|&at| all[at]).filter(|&c| is_opaque(c)).map(property);
    let seeds: Vec<_> = seeds.collect::<BTreeSet<_>>().into_iter().collect();
    let mut groups: Vec<_> = seeds.chunks(1).chain([&seeds[..]]).map(around).collect();
    groups.dedup();
    let clashes = |core: &[usize]| is_refuted(reading, core.iter().map(|&at| all[at]));
    let mut core = groups.into_iter().find(|group| clashes(group))?;
    for at in (0..core.len()).rev().take(MAX_MINIMISED) {
        let removed = core.remove(at);
        if !clashes(&core) {
            core.insert(at, removed);
        }
    }
    Some(core)
}

fn is_refuted(reading: &Reading, constraints: impl Iterator<Item = DataConstraint>) -> bool {
    let (mut sets, mut bounds) = (Vec::new(), Vec::new());
    let mut bound = |at_most, count, property, set| {
        bounds.push(Bound { at_most, count, property, set: sets.len() });
        sets.push(set);
    };
    let (mut given, mut opaque) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, BTreeSet<_>>::new());
    let mut mentioned = BTreeSet::new();
    for constraint in constraints {
        match constraint {
            DataConstraint::Value(property, literal) => match reading.datatypes.value(literal) {
                Value::Opaque(parts) => {
                    let own = opaque.entry((property, parts.1.clone())).or_default();
                    own.insert(Value::Opaque(parts));
                }
                value => given.entry(value).or_default().push(property),
            },
            DataConstraint::AtLeast(count, property, range)
            | DataConstraint::AtMost(count, property, range) => {
                let at_most = matches!(constraint, DataConstraint::AtMost(..));
                mentioned.extend(unknowns(reading.set(range)));
                bound(at_most, i64::from(count), property, reading.set(range).clone());
            }
        }
    }
    for ((property, iri), values) in opaque {
        let is_mentioned = mentioned.contains(&Unknown::Datatype(iri.clone()));
        let datatype = if is_mentioned { Test::Opaque(iri).into() } else { ValueSet::all() };
        bound(false, values.len() as i64, property, datatype.clone());
        for value in values.into_iter().filter(|v| mentioned.contains(&Unknown::Literal(v.clone())))
        {
            bound(
                false,
                1,
                property,
                ValueSet::intersection([datatype.clone(), ValueSet::of([value])]),
            );
        }
    }
    let mentioned: Vec<_> = mentioned.into_iter().collect();
    if mentioned.len() > MAX_UNKNOWNS || sets.is_empty() {
        return false;
    }
    let cases = (0..1usize << mentioned.len()).flat_map(|case| {
        let mentioned = &mentioned;
        let has =
            move |own: &Unknown| mentioned.binary_search(own).is_ok_and(|at| case >> at & 1 == 1);
        sets.iter().map(move |set| settled(set, &has))
    });
    Partition::new(&cases.collect::<Vec<_>>())
        .and_then(|partition| counting::meet_in_some_case(reading, &bounds, &partition, given))
        == Ok(false)
}
