//! The classes that lie within a class expression, found with few tests.
//!
//! A class can lie within the expression only if its locality module reaches the expression's names.
//! Of those that may, most need no test of their own. Call a class *passive* if no axiom draws a
//! conclusion from it but a named superclass or an [existential-only](crate::existential_only) link.
//! Any element of all its other superclasses can be put into it, and the model stays a model. So it
//! lies within the expression exactly if the intersection of those superclasses does, and all classes
//! with the same intersection share one test.

use crate::answer::is_final;
use crate::existential_only::existential_only_axioms;
use crate::locality::connects;
use crate::prover::Prover;
use crate::question::Questions;
use crate::{About, Answer, Asked, Hierarchy, Node, Open, Reasoner};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::reasoner::{LARGEST_BATCH, LARGEST_INTERSECTION};
use finowl_model::ontology::{Axiom, Class, ClassExpression, Entities, Entity, Id, Ontology};
use finowl_model::theory::Lit;
use rustc_hash::FxHashMap;

/// The tests that decide which nodes of a hierarchy lie within one expression.
pub(crate) struct Tests {
    /// True on all of the expression.
    pub literal: Lit,
    /// By node, its test. A node without one is not within the expression, but for the bottom.
    test_of: Vec<Option<usize>>,
    /// By test, the highest node that it decides, and that node's class. Parents come first.
    nodes: Vec<Node>,
    classes: Vec<Class>,
}

impl Tests {
    /// The classes whose module a prover needs.
    pub fn signature(&self) -> Vec<Class> {
        self.classes.iter().copied().chain([Class(self.literal.atom().0)]).collect()
    }
}

/// By class, whether it is passive once the question is added to the ontology.
fn passive_classes(ontology: &Ontology, question: &Axiom, is_connected: bool) -> Vec<bool> {
    let names = &ontology.vocabulary.classes;
    let mut passive: Vec<bool> =
        names.ids().map(|class| class > Class::NOTHING && names.is_named(class)).collect();
    let mut mark = |entity| {
        if let Entity::Class(class) = entity
            && let Some(is_passive) = passive.get_mut(class.index())
        {
            *is_passive = false;
        }
    };
    question.visit(&mut mark);
    let is_link = existential_only_axioms(ontology, std::slice::from_ref(question));
    for axiom in &ontology.axioms {
        match axiom {
            Axiom::SubClassOf(ClassExpression::Class(_), ClassExpression::Class(sup))
                if names.is_named(*sup) => {}
            Axiom::ClassAssertion(ClassExpression::Class(_), _) => {}
            _ if !is_connected && is_link(axiom) => {}
            _ => axiom.visit(&mut mark),
        }
    }
    passive
}

/// By node, a number for the intersection that decides it.
fn intersections(hierarchy: &Hierarchy<Class>, passive: &[bool]) -> Vec<usize> {
    let (mut all, mut number_of) = (vec![Vec::new()], vec![0, 0]);
    let mut numbers = FxHashMap::default();
    for node in hierarchy.nodes().skip(2) {
        let above = hierarchy.parents(node).iter().map(|parent| number_of[parent.index()]);
        let first = above.clone().next().unwrap_or(0);
        let mut parts = if hierarchy.members(node).iter().any(|class| !passive[class.index()]) {
            vec![node]
        } else if above.clone().all(|other| other == first) {
            number_of.push(first);
            continue;
        } else {
            above.flat_map(|other| &all[other]).copied().collect()
        };
        parts.sort_unstable();
        parts.dedup();
        number_of.push(*numbers.entry(parts).or_insert_with_key(|parts| {
            all.push(parts.clone());
            all.len() - 1
        }));
    }
    number_of
}

impl Reasoner {
    /// Adds to the questions what the tests need.
    pub(crate) fn tests_within(
        &mut self,
        class: &ClassExpression,
        hierarchy: &Hierarchy<Class>,
        questions: &mut Questions,
        budget: &Budget,
    ) -> Result<Tests, Undecided> {
        let question = Axiom::SubClassOf(class.clone(), ClassExpression::NOTHING);
        let is_connected = self.is_connected() || connects(&question);
        let reaching = match is_connected {
            true => None,
            false => self.terminology(budget)?.affected([&question].into_iter(), budget)?,
        };
        let mut candidates: Vec<Node> = match reaching {
            Some(classes) => classes.into_iter().filter_map(|c| hierarchy.node(c)).collect(),
            None => hierarchy.nodes().collect(),
        };
        candidates.retain(|&node| node != Node::BOTTOM);
        candidates.sort_unstable();
        let passive = passive_classes(&self.ontology, &question, is_connected);
        let intersection = intersections(hierarchy, &passive);
        let (mut test_of, mut nodes) = (vec![None; intersection.len()], Vec::new());
        let mut test_for = test_of.clone();
        for node in candidates {
            let test = test_for[intersection[node.index()]].get_or_insert_with(|| {
                nodes.push(node);
                nodes.len() - 1
            });
            test_of[node.index()] = Some(*test);
        }
        let classes = nodes.iter().map(|&node| hierarchy.members(node)[0]).collect();
        Ok(Tests { literal: questions.implied(class.clone()), test_of, nodes, classes })
    }

    /// The sorted nodes within the expression, the bottom among them.
    pub(crate) fn nodes_within(
        &mut self,
        class: &ClassExpression,
        hierarchy: &Hierarchy<Class>,
        budget: &Budget,
    ) -> Result<Answer<Vec<Node>>, Undecided> {
        let mut questions = Questions::new(&self.vocabulary);
        let tests = self.tests_within(class, hierarchy, &mut questions, budget)?;
        // The ontology's own prover has most contexts already, but it would keep each new one. So
        // it serves where they are few.
        let is_cheap = self.cache.prover.as_ref().is_some_and(Prover::takes_large_intersections);
        let mut asked = match is_cheap && questions.definitions.is_empty() {
            true => self.ask(questions, false, budget)?,
            false => self.ask_in_module(questions, &tests.signature(), budget)?,
        };
        let saturates = matches!(asked, Asked::Side(_)) || asked.takes_large_intersections();
        asked.nodes_within(&tests, hierarchy, |_| true, saturates, budget)
    }
}

impl Prover {
    /// An at-most restriction would merge the successors of all the classes into new contexts.
    fn takes_large_intersections(&self) -> bool {
        self.theory().at_most.is_empty()
    }

    /// The sorted nodes within the expression, of which all must be `possible`. Unless it
    /// `saturates`, the saturation is asked about no intersection.
    ///
    /// Goes top-down, as a proof for a node serves all below it. One element outside the literal
    /// refutes all its classes, so several are asked of it at once, for as long as that works.
    pub fn nodes_within(
        &mut self,
        Tests { literal, test_of, nodes, classes }: &Tests,
        hierarchy: &Hierarchy<Class>,
        possible: impl Fn(Node) -> bool,
        saturates: bool,
        budget: &Budget,
    ) -> Result<Answer<Vec<Node>>, Undecided> {
        let mut verdicts: Vec<_> = nodes.iter().map(|&n| (!possible(n)).then_some(false)).collect();
        if literal.is_positive() {
            let asked: Vec<usize> = (0..nodes.len()).filter(|&n| verdicts[n].is_none()).collect();
            self.saturate(&Vec::from_iter(asked.iter().map(|&n| classes[n])), budget)?;
            for n in asked {
                let bounds = self.class(classes[n]);
                let follows =
                    bounds.unsatisfiable || bounds.atoms.binary_search(&literal.atom()).is_ok();
                verdicts[n] = (follows || bounds.settled).then_some(follows);
            }
        }
        let is_within = |node: Node, verdicts: &[Option<bool>]| {
            test_of[node.index()].is_some_and(|test| verdicts[test] == Some(true))
        };
        let saturates = saturates && !literal.is_positive();
        let (mut open, mut next, mut size) = (FxHashMap::default(), 0, 1);
        loop {
            let mut batch = Vec::new();
            for n in next..nodes.len() {
                if hierarchy.parents(nodes[n]).iter().any(|&up| is_within(up, &verdicts)) {
                    verdicts[n] = Some(true);
                } else if verdicts[n].is_none() {
                    batch.push(n);
                    if batch.len() == size {
                        break;
                    }
                }
            }
            let Some(&first) = batch.first() else { break };
            next = first;
            budget.progress("Testing classes", next, nodes.len());
            let goal = Vec::from_iter(batch.iter().map(|&n| classes[n].into()).chain([!*literal]));
            let is_saturated = saturates && (batch.len() == 1 || self.takes_large_intersections());
            let settled = if is_saturated { self.settled_element(&goal, budget)? } else { None };
            let largest = match settled {
                Some(_) if self.takes_large_intersections() => LARGEST_INTERSECTION,
                Some(_) => 1,
                None => LARGEST_BATCH,
            };
            if batch.len() > largest {
                size = largest;
                continue;
            }
            let searched = || Ok(self.portfolio.element(&goal, budget)?.map(|found| found.atoms));
            match settled.map_or_else(searched, Ok) {
                Ok(Some(atoms)) => {
                    // A prover for a module knows only the classes that are tested.
                    let met = atoms.iter().filter_map(|atom| {
                        let test = test_of[hierarchy.node(Class(atom.0))?.index()]?;
                        (classes[test].0 == atom.0).then_some(test)
                    });
                    met.chain(batch).for_each(|n| verdicts[n] = Some(false));
                    size = largest.min(size * 2);
                }
                Err(reason) if !is_final(&reason) => return Err(reason),
                _ if batch.len() > 1 => size = batch.len() / 2,
                Ok(None) => verdicts[first] = Some(true),
                Err(reason) => {
                    open.insert(first, reason);
                    next += 1;
                }
            }
        }
        let undecided = |node: Node| {
            let reason = open.get(&test_of[node.index()]?)?.clone();
            Some(Open { about: About::Class(hierarchy.members(node)[0]), reason })
        };
        let known = hierarchy.nodes().filter(|&n| n == Node::BOTTOM || is_within(n, &verdicts));
        Ok(Answer {
            known: known.collect(),
            open: hierarchy.nodes().filter_map(undecided).collect(),
        })
    }
}
