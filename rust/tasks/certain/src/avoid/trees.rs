//! Finds the matches of a cyclic pattern inside a tree of unnamed elements.
//!
//! Seen from its root, such a match puts a variable on the root, or falls into parts that lie beyond
//! different neighbours, or lies wholly beyond one neighbour, to which all its walks move together.
//! A walk that leaves an element and comes back is a class of that element. Each case is a Horn
//! axiom that is true in every model, tree or not.

use crate::avoid::automaton::State;
use crate::avoid::compiler::{Compiler, all_of};
use crate::avoid::pattern::{Link, Pattern, choices};
use crate::avoid::{Span, Survey};
use finowl_model::budget::Undecided;
use finowl_model::collections::{Numbering, sorted};
use finowl_model::ontology::{Class, ClassExpression as C, Role, groups};
use finowl_normalise::Step;
use std::collections::BTreeMap;

#[derive(Default)]
pub(crate) struct Trees {
    /// The class of the elements that have a walk of the span to themselves, where any can.
    pub loops: BTreeMap<Span, Class>,
    /// The patterns of the parts.
    patterns: Numbering<Pattern>,
    parts: Vec<Part>,
    explored: usize,
}

/// A pattern that does not fall apart at its root.
#[derive(Default)]
struct Part {
    ways: Vec<Way>,
    can_match: bool,
    class: Option<Class>,
}

/// An element, or with a role one of its neighbours, passes the tests and matches the parts.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Way {
    role: Option<Role>,
    tests: Vec<Class>,
    parts: Vec<usize>,
}

/// A loop of the first span exists where the element, or with a role one of its neighbours, passes
/// the test or has the other loops.
type LoopWay = (Span, Option<C>, Option<Role>, Vec<Span>);

/// A role that includes `edge` and that all of `labels` include. The widest is taken, so that
/// edges of several kinds share an axiom.
fn widest(survey: &Survey, edge: Role, labels: &[Role]) -> Role {
    let roles = &survey.roles;
    let fits = |role: &&Role| labels.iter().all(|&label| roles.is_sub_role(**role, label));
    let fitting = roles.super_roles(edge).iter().filter(fits);
    *fitting.min_by_key(|&&role| roles.super_roles(role).len()).expect("the edge itself")
}

impl Compiler<'_> {
    /// Defines the classes of [`Trees::loops`].
    pub fn find_loops(&mut self) -> Result<(), Undecided> {
        let Some(survey) = self.survey.clone() else { return Ok(()) };
        let span = |start, end| Span { start, end };
        let mut moves = Vec::new();
        let mut ways: Vec<LoopWay> = Vec::new();
        for (from, step, to) in self.automaton.transitions() {
            match step {
                Step::Test(class) => ways.push((span(from, to), Some(class.into()), None, vec![])),
                Step::Role(label) => {
                    moves.push((from, label, to));
                    let looping = survey.looping.iter().copied();
                    for role in looping.filter(|&role| survey.roles.is_sub_role(role, label)) {
                        ways.push((span(from, to), Some(C::HasSelf(role)), None, vec![]));
                    }
                }
            }
        }
        for edge in survey.edges() {
            let taking = |edge| {
                let roles = &survey.roles;
                moves.iter().filter(move |transition| roles.is_sub_role(edge, transition.1))
            };
            for &(start, out, there) in taking(edge) {
                self.budget.check()?;
                for &(back, home, end) in taking(edge.inverse()) {
                    let role = widest(&survey, edge, &[out, home.inverse()]);
                    let inner = Vec::from_iter((there != back).then_some(span(there, back)));
                    ways.push((span(start, end), None, Some(role), inner));
                }
            }
        }
        let mut ways = sorted(ways);
        let mut found: Vec<Span> = Vec::new();
        while !ways.is_empty() {
            self.budget.check()?;
            let known = |inner: &Span| self.trees.loops.contains_key(inner);
            let (ready, waiting): (Vec<_>, _) =
                ways.into_iter().partition(|w| w.3.iter().all(known));
            ways = waiting;
            if ready.is_empty() {
                break;
            }
            for (whole, test, role, inner) in ready.into_iter().filter(|w| w.0.start != w.0.end) {
                if !self.trees.loops.contains_key(&whole) {
                    let class = self.fresh();
                    self.trees.loops.insert(whole, class);
                    for pair in found.iter().flat_map(|&other| [[whole, other], [other, whole]]) {
                        if pair[0].end == pair[1].start {
                            ways.push((span(pair[0].start, pair[1].end), None, None, pair.into()));
                        }
                    }
                    found.push(whole);
                }
                let inner: Vec<Class> = inner.iter().map(|span| self.trees.loops[span]).collect();
                let premise = test.unwrap_or_else(|| all_of(&inner));
                let premise = role.into_iter().fold(premise, |inner, role| C::some(role, inner));
                self.imply(premise, self.trees.loops[&whole]);
            }
        }
        Ok(())
    }

    /// Makes `class` hold wherever the pattern matches within a tree.
    pub fn in_tree(&mut self, pattern: &Pattern, class: Class) -> Result<(), Undecided> {
        if let Some(way) = self.tree(pattern)? {
            let classes = self.classes(&way);
            self.imply(all_of(&classes), class);
        }
        Ok(())
    }

    /// What the root of a match within a tree has to meet. None if there can be no such match.
    pub fn tree(&mut self, pattern: &Pattern) -> Result<Option<Way>, Undecided> {
        let Some(way) = self.way(pattern.clone(), None) else { return Ok(None) };
        let first = self.trees.explored;
        while self.trees.explored < self.trees.parts.len() {
            let number = self.trees.explored;
            self.trees.explored += 1;
            self.trees.parts[number].ways = self.ways(&self.trees.patterns[number].clone())?;
        }
        let parts = &mut self.trees.parts;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            self.budget.check()?;
            for number in (first..parts.len()).rev() {
                let works = |way: &Way| way.parts.iter().all(|&part| parts[part].can_match);
                if !parts[number].can_match && parts[number].ways.iter().any(works) {
                    (parts[number].can_match, changed) = (true, true);
                }
            }
        }
        Ok(way.parts.iter().all(|&part| parts[part].can_match).then_some(way))
    }

    /// The classes of a way that can match. It defines those that are new.
    pub fn classes(&mut self, way: &Way) -> Vec<Class> {
        let mut todo = Vec::new();
        let classes = self.name(way, &mut todo);
        while let Some((number, class)) = todo.pop() {
            for way in std::mem::take(&mut self.trees.parts[number].ways) {
                if way.parts.iter().all(|&part| self.trees.parts[part].can_match) {
                    let premise = all_of(&self.name(&way, &mut todo));
                    self.imply(way.role.into_iter().fold(premise, |c, r| C::some(r, c)), class);
                }
            }
        }
        classes
    }

    fn name(&mut self, way: &Way, new: &mut Vec<(usize, Class)>) -> Vec<Class> {
        let parts = way.parts.iter().map(|&number| {
            *self.trees.parts[number].class.get_or_insert_with(|| {
                new.push((number, self.ontology.vocabulary.classes.fresh()));
                new[new.len() - 1].1
            })
        });
        parts.chain(way.tests.iter().copied()).collect()
    }

    /// Takes a pattern apart at its root. None if it needs a loop that no element can have.
    fn way(&mut self, mut pattern: Pattern, role: Option<Role>) -> Option<Way> {
        let root = self.tighten(&mut pattern, 0);
        let mut pattern = pattern.rooted_at(root);
        for link in pattern.links.extract_if(.., |link| link.from == link.to) {
            pattern.tests[link.from].push(*self.trees.loops.get(&link.span)?);
        }
        let parts =
            sorted(pattern.parts().into_iter().map(|p| self.trees.patterns.insert_full(p).0));
        self.trees.parts.resize_with(self.trees.patterns.len(), Part::default);
        Some(Way { role, parts, tests: sorted(pattern.tests[0].clone()) })
    }

    fn ways(&mut self, pattern: &Pattern) -> Result<Vec<Way>, Undecided> {
        let at_root: Vec<usize> =
            (0..pattern.links.len()).filter(|&link| pattern.links[link].touches(0)).collect();
        let mut next: Vec<(Pattern, Option<Role>)> = Vec::new();
        // With one walk at the root, only its own far end need be tried on the root.
        let alone = at_root.len() == 1;
        for variable in 1..pattern.tests.len() {
            if !alone || pattern.links[at_root[0]].touches(variable) {
                let mut merged = pattern.clone();
                merged.merge(variable, 0);
                next.push((merged, None));
            }
        }
        for &index in &at_root {
            for (&span, &class) in &self.trees.loops {
                let link = pattern.links[index];
                let (here, there) =
                    if link.from == 0 { (span.start, span.end) } else { (span.end, span.start) };
                if let Some(link) = self.advanced(link, there).filter(|_| here == at_root_of(link))
                {
                    let mut looped = pattern.clone();
                    looped.links[index] = link;
                    looped.tests[0].push(class);
                    next.push((looped, None));
                }
            }
        }
        if !alone {
            self.splits(pattern, &mut next)?;
        }
        self.steps(pattern, &at_root, &mut next)?;
        let mut ways = Vec::new();
        for (pattern, role) in next {
            if self.spend()? {
                ways.extend(self.way(pattern, role));
            }
        }
        Ok(sorted(ways))
    }

    /// A link at the root whose walk has got to `state` there, if it can still finish.
    fn advanced(&self, mut link: Link, state: State) -> Option<Link> {
        *(if link.from == 0 { &mut link.span.start } else { &mut link.span.end }) = state;
        self.leads(link.span.start, link.span.end).then_some(link)
    }

    /// The variables lie on two sides of the root, and the walks between the sides pass through it.
    fn splits(
        &mut self,
        pattern: &Pattern,
        next: &mut Vec<(Pattern, Option<Role>)>,
    ) -> Result<(), Undecided> {
        let inner = |link: &Link| !link.touches(0);
        let passing = |link: &Link| {
            let moves = |&state: &State| {
                self.moves(Span { end: state, ..link.span })
                    && self.moves(Span { start: state, ..link.span })
            };
            self.between(link.span).into_iter().filter(moves).collect::<Vec<_>>()
        };
        let passing: Vec<Vec<State>> = pattern.links.iter().map(passing).collect();
        let rigid = pattern.links.iter().zip(&passing).filter(|(l, p)| inner(l) && p.is_empty());
        let group = groups(pattern.tests.len(), rigid.map(|(l, _)| (l.from, l.to)));
        let leaders: Vec<usize> = (2..group.len()).filter(|&v| group[v] == v).collect();
        for sides in choices(&vec![vec![false, true]; leaders.len()]).skip(1) {
            let side = |v: usize| leaders.binary_search(&group[v]).is_ok_and(|i| sides[i]);
            let crosses = |link: &Link| inner(link) && side(link.from) != side(link.to);
            let crossing: Vec<usize> =
                (0..pattern.links.len()).filter(|&i| crosses(&pattern.links[i])).collect();
            for states in choices(&Vec::from_iter(crossing.iter().map(|&i| passing[i].clone()))) {
                if !self.spend()? {
                    return Ok(());
                }
                let mut split = pattern.clone();
                crossing.iter().zip(states).for_each(|(&link, state)| split.cut(link, 0, state, 0));
                next.push((split, None));
            }
        }
        Ok(())
    }

    /// All walks at the root take the same edge.
    fn steps(
        &mut self,
        pattern: &Pattern,
        at_root: &[usize],
        next: &mut Vec<(Pattern, Option<Role>)>,
    ) -> Result<(), Undecided> {
        for edge in self.survey.as_ref().map(Survey::edges).unwrap_or_default() {
            let options = at_root.iter().map(|&index| {
                let (link, survey) = (pattern.links[index], self.survey.as_ref());
                let steps = self.automaton.steps(at_root_of(link), link.from != 0).iter();
                let taken = steps.filter_map(|&(step, state)| match step {
                    Step::Role(label) if survey?.roles.is_sub_role(edge, label) => {
                        Some((label, self.advanced(link, state)?))
                    }
                    _ => None,
                });
                taken.collect::<Vec<_>>()
            });
            for choice in choices(&options.collect::<Vec<_>>()) {
                if !self.spend()? {
                    return Ok(());
                }
                let mut moved = pattern.clone();
                at_root.iter().zip(&choice).for_each(|(&index, step)| moved.links[index] = step.1);
                let labels: Vec<Role> = choice.iter().map(|step| step.0).collect();
                next.push((moved, self.survey.as_ref().map(|s| widest(s, edge, &labels))));
            }
        }
        Ok(())
    }
}

fn at_root_of(link: Link) -> State {
    if link.from == 0 { link.span.start } else { link.span.end }
}
