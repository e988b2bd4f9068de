//! Repeated paths that mix object properties with types, data values, annotations or schema triples.
//!
//! Only object properties lead on from an unnamed element, and annotations and schema triples join
//! terms only. So a walk of a repeated choice of steps falls, at its terms, into *hops*: a run of object
//! properties with at most one attribute step at each end. The logic follows a hop as a whole, and the
//! hops between terms are closed here. On Horn axioms that finds every certain walk, since a union of
//! finitely many positive queries is certain only if one of them is.

use crate::Error;
use crate::atoms::steps;
use crate::block::Evaluator;
use crate::triple::{Reading, Slot, Triple, Verb};
use finowl_certain::Table;
use finowl_model::limits::sparql::READINGS;
use spargebra::algebra::PropertyPathExpression as P;

/// The steps of a path that depend on the model.
#[derive(Default)]
pub(crate) struct Steps {
    /// From an individual to an individual.
    pub has_role: bool,
    /// From an individual to a class or a literal. Those that the path takes backwards come second.
    attributes: [Vec<P>; 2],
    pub is_one_way: bool,
    /// Whether the path repeats a choice of single steps, and its hops make up all its walks.
    pub has_hops: bool,
}

impl Steps {
    pub fn has_attribute(&self) -> bool {
        self.attributes.iter().any(|all| !all.is_empty())
    }
}

fn is_one_step(path: &P) -> bool {
    match path {
        P::NamedNode(_) | P::NegatedPropertySet(_) => true,
        P::Reverse(path) => is_one_step(path),
        P::Alternative(a, b) => is_one_step(a) && is_one_step(b),
        _ => false,
    }
}

fn walk(from: &Slot, path: P, to: &Slot) -> Triple {
    Triple::new(from.clone(), Verb::Path(path), to.clone())
}

impl Evaluator<'_> {
    /// None unless the triple has a path that is no atom, with a step that is one.
    pub(crate) fn logical_steps(&self, triple: &Triple) -> Option<Steps> {
        let Verb::Path(path) = &triple.verb else { return None };
        self.steps_of(path)
    }

    fn steps_of(&self, path: &P) -> Option<Steps> {
        if self.path(path).is_some() {
            return None;
        }
        let (all, mut found) = (steps(path), Steps::default());
        let (mut has_data, mut is_punned) = ([false; 2], false);
        for &(step, is_reversed) in &all {
            let step = walk(&Slot::Variable(0), step.clone(), &Slot::Variable(1));
            for way in self.alternatives(&[step]).iter().filter(|way| self.can_be_atom(&way[0])) {
                let is_data = self.is_value(way, 1);
                is_punned |= way[0].reading.is_some();
                has_data[usize::from(is_reversed)] |= is_data;
                match way[0].predicate().and_then(Slot::iri) {
                    Some(iri) if is_data || way[0].built_in() == Some(("rdf", "type")) => {
                        let step = P::NamedNode(oxrdf::NamedNode::new_unchecked(iri));
                        let step = if is_reversed { P::Reverse(step.into()) } else { step };
                        found.attributes[usize::from(is_reversed)].push(step);
                    }
                    _ => found.has_role = true,
                }
            }
        }
        found.is_one_way = all.iter().all(|step| step.1 == all[0].1);
        // A walk into an unnamed value and out again is no hop.
        found.has_hops = matches!(path, P::ZeroOrMore(step) | P::OneOrMore(step) if is_one_step(step))
            && !is_punned
            && has_data != [true; 2];
        (found.has_role || found.has_attribute()).then_some(found)
    }

    /// The hops of a repeated step, without those of one attribute step unless `is_at_end`.
    fn hops(&self, step: &P, is_at_end: bool) -> Vec<P> {
        let found = self.steps_of(&P::OneOrMore(step.clone().into())).filter(|own| own.has_hops);
        let [forward, backward] = found.unwrap_or_default().attributes;
        let object = self.object_part(step).filter(|part| self.has_walks(part)).map(Box::new);
        let mut hops = Vec::from_iter(object.clone().map(P::OneOrMore));
        let run = object.map(P::ZeroOrMore);
        let or_none =
            |all: Vec<P>| Vec::from_iter([None].into_iter().chain(all.into_iter().map(Some)));
        let (forward, backward) = (or_none(forward), or_none(backward));
        for ends in backward.iter().flat_map(|a| forward.iter().map(move |b| [a, b])).skip(1) {
            let parts = [ends[0], &run, ends[1]].into_iter().flatten().cloned();
            let hop = parts.reduce(|a, b| P::Sequence(a.into(), b.into()));
            hops.extend(hop.filter(|hop| is_at_end || matches!(hop, P::Sequence(..))));
        }
        hops
    }

    /// The pairs of terms that a hop joins, if it may leave the names.
    pub(crate) fn hop_pairs(&mut self, step: &P) -> Result<Table, Error> {
        let mut pairs = Table::new(vec![0, 1]);
        if self.is_existential && self.shape.demands_elements {
            for hop in self.hops(step, false) {
                let hop = walk(&Slot::Variable(0), hop, &Slot::Variable(1));
                let rows = self.union(vec![vec![hop]], &[0, 1])?;
                self.open.extend(rows.open);
                pairs.append(&rows.certain);
            }
        }
        Ok(pairs)
    }

    /// Whether the slot may stand for an element or a value without a name.
    pub(crate) fn may_be_unnamed(&self, slot: &Slot) -> bool {
        self.is_existential && slot.number().is_some_and(|variable| !self.read.contains(&variable))
    }

    /// A mixed path of the branch with an end that may be unnamed, and the triples that can take
    /// its place: its walks between terms, and those with a hop at one such end or at both. `fresh` and
    /// the next variable are unused. None if there would be more than `READINGS` with the `others`.
    pub(crate) fn with_hops(
        &self,
        branch: &[Triple],
        fresh: u32,
        others: usize,
    ) -> Option<(usize, Vec<Vec<Triple>>)> {
        if !self.is_convex || !self.shape.demands_elements && !self.shape.demands_values {
            return None;
        }
        branch.iter().enumerate().find_map(|(index, triple)| {
            let Triple {
                subject,
                verb: Verb::Path(P::OneOrMore(step) | P::ZeroOrMore(step)),
                object,
                reading: None | Some(Reading::Object),
                ..
            } = triple
            else {
                return None;
            };
            let is_open = [subject, object].map(|end| self.may_be_unnamed(end));
            if is_open == [false; 2]
                || !triple.structure.is_empty()
                || !self.logical_steps(triple)?.has_hops
            {
                return None;
            }
            let hops = self.hops(step, true);
            let between = |triple| Triple { reading: Some(Reading::Terms), ..triple };
            let mut ways = vec![vec![between(triple.clone())]];
            ways.extend(hops.iter().map(|hop| vec![walk(subject, hop.clone(), object)]));
            let (first, last) = (Slot::Blank(fresh), Slot::Blank(fresh + 1));
            let choices = |is_open: bool| {
                [None].into_iter().chain(hops.iter().map(Some).filter(move |_| is_open))
            };
            for (head, tail) in choices(is_open[0])
                .flat_map(|a| choices(is_open[1]).map(move |b| (a, b)))
                .skip(1)
                .take(READINGS)
            {
                let (from, to) = (head.map_or(subject, |_| &first), tail.map_or(object, |_| &last));
                let head = head.map(|hop| walk(subject, hop.clone(), from));
                let tail = tail.map(|hop| walk(to, hop.clone(), object));
                let middle = between(walk(from, P::ZeroOrMore(step.clone()), to));
                ways.push([head, Some(middle), tail].into_iter().flatten().collect());
            }
            (others + ways.len() <= READINGS).then_some((index, ways))
        })
    }
}
