//! The class hierarchy, and where a class expression stands in it.

use crate::answer::{Cached, last_steps};
use crate::prover::Prover;
use crate::question::{Questions, is_derivable};
use crate::subsumers::Subsumers;
use crate::told::Told;
use crate::within::Tests;
use crate::{About, Answer, Asked, Hierarchy, Node, Open, Outcome, Place, Reasoner};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Class, ClassExpression, Vocabulary};
use finowl_model::theory::{Lists, Lit};
use std::sync::Arc;

/// `above` has a list for every class of the vocabulary.
pub(crate) fn reduce(
    vocabulary: &Vocabulary,
    above: &Lists<u32>,
    budget: &Budget,
) -> Result<Arc<Hierarchy<Class>>, Undecided> {
    let shown = |class| vocabulary.classes.is_named(class);
    Ok(Arc::new(Hierarchy::reduce(above, shown, [Class::THING, Class::NOTHING], budget)?))
}

/// The nodes of the classes that subsume one root.
pub(crate) fn nodes_above(
    hierarchy: &Hierarchy<Class>,
    found: &Subsumers,
    root: usize,
) -> Vec<Node> {
    found.above.get(root).iter().filter_map(|&class| hierarchy.node(Class(class))).collect()
}

impl Reasoner {
    pub fn class_hierarchy(&mut self, budget: &Budget) -> Outcome<Arc<Hierarchy<Class>>> {
        if let Some(answer) = self.cache.classes.reusable() {
            return Ok(answer);
        }
        let answer = match self.reclassify(budget)? {
            Some(hierarchy) => Answer::complete(hierarchy),
            None => self.classify(budget)?,
        };
        self.edits = None;
        self.cache.classes = Some(answer.clone());
        Ok(answer)
    }

    fn classify(&mut self, budget: &Budget) -> Outcome<Arc<Hierarchy<Class>>> {
        let vocabulary = self.ontology.vocabulary.clone();
        let shown: Vec<bool> =
            vocabulary.classes.ids().map(|c| vocabulary.classes.is_named(c)).collect();
        let is_shown = |class: Class| shown[class.0 as usize];
        let told = Told::new(&self.ontology);
        let mut roots: Vec<Class> =
            vocabulary.classes.ids().filter(|&c| is_shown(c) && !told.contains(c)).collect();
        let deep = self.prover(budget)?.descend(&shown, &roots, budget)?;
        roots.retain(|class| deep.get(class.0 as usize).is_empty());
        // This comes first, so that a hard consistency test leaves something to show.
        self.prover(budget)?.saturate(&roots, budget)?;
        let mut open = self.caveats(budget)?;
        let prover = self.prover(budget)?;
        let found = prover.subsumers(&roots, is_shown, budget)?;
        self.classes_were_counted = prover.has_counted();
        let mut classes =
            found.open.iter().map(|(root, why)| (roots[*root], why.clone())).collect();
        told.hand_down(&mut classes);
        open.extend(
            classes.into_iter().map(|(class, reason)| Open { about: About::Class(class), reason }),
        );
        let pairs = found.above.pairs().map(|(root, class)| (roots[root].0 as usize, class));
        let deep = deep.pairs().map(|(class, atom)| (class, atom.0));
        let deep = deep.filter(|&(_, atom)| shown.get(atom as usize) == Some(&true));
        let above = Lists::new(shown.len(), pairs.chain(told.pairs()).chain(deep));
        Ok(Answer { known: reduce(&vocabulary, &above, &last_steps(budget))?, open })
    }

    /// Where the expression stands among the nodes of [`Self::class_hierarchy`].
    pub fn place(&mut self, class: &ClassExpression, budget: &Budget) -> Outcome<Place> {
        let Answer { known: hierarchy, mut open } = self.class_hierarchy(budget)?;
        if let ClassExpression::Class(class) = class
            && let Some(node) = hierarchy.node(*class)
        {
            return Ok(Answer { known: hierarchy.place(node), open });
        }
        let latest = self.cache.placed.as_ref().filter(|placed| placed.class == *class);
        if let Some(answer) = latest.map(|placed| placed.answer.clone()).reusable() {
            return Ok(answer);
        }
        self.cache.placed = None;
        let mut questions = Questions::new(&self.vocabulary);
        let root = questions.below(class.clone());
        // Where Horn clauses derive the expression, one prover serves all that is asked about it.
        let tests = is_derivable(class)
            .then(|| self.tests_within(class, &hierarchy, &mut questions, budget))
            .transpose()?;
        let signature = tests.iter().flat_map(Tests::signature).collect::<Vec<_>>();
        let mut asked = self.ask_in_module(questions, &signature, budget)?;
        let found = asked.subsumers(&[root], |class| hierarchy.node(class).is_some(), budget)?;
        let parents = hierarchy.lowest(&nodes_above(&hierarchy, &found, 0));
        open.extend(found.open.into_iter().map(|(_, reason)| Open::everything(reason)));
        let mut times = vec![0; hierarchy.nodes().len()];
        for &parent in &parents {
            hierarchy.downwards(&[parent]).into_iter().for_each(|node| times[node.index()] += 1);
        }
        let is_below_all = |node: Node| times[node.index()] == parents.len();
        let below = (tests.as_ref())
            .map(|tests| asked.nodes_within(tests, &hierarchy, is_below_all, false, budget));
        let prover = match (asked, tests) {
            (Asked::Side(prover), Some(tests)) if prover.portfolio.input.assertions => {
                Some((prover, tests.literal))
            }
            _ => None,
        };
        let below = below.unwrap_or_else(|| self.nodes_within(class, &hierarchy, budget))?;
        let answer = below.after(open).map(|below| match hierarchy.highest(&below) {
            children if children == parents || parents == [Node::BOTTOM] => {
                hierarchy.place(parents[0])
            }
            children => Place { equivalent: None, parents, children },
        });
        Ok(self.cache.placed.insert(Placed { class: class.clone(), answer, prover }).answer.clone())
    }

    /// Nodes of [`Self::class_hierarchy`], the bottom one among them.
    pub fn disjoint_classes(
        &mut self,
        class: &ClassExpression,
        budget: &Budget,
    ) -> Outcome<Vec<Node>> {
        let Answer { known: hierarchy, open } = self.class_hierarchy(budget)?;
        Ok(self.nodes_within(&!class.clone(), &hierarchy, budget)?.after(open))
    }
}

/// The expression that was placed last. A DL query asks about one expression several times.
pub(crate) struct Placed {
    pub class: ClassExpression,
    answer: Answer<Place>,
    /// Its prover, if that has the assertions too, and the literal for its instances there.
    pub prover: Option<(Box<Prover>, Lit)>,
}

impl Hierarchy<Class> {
    fn place(&self, node: Node) -> Place {
        let (parents, children) = (self.parents(node).to_vec(), self.children(node).to_vec());
        Place { equivalent: Some(node), parents, children }
    }
}
