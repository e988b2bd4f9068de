//! The reasoning tasks, on top of the engines.
//!
//! A question with a yes or no answer gives `Result<bool, Undecided>`, and an inconsistent ontology
//! entails everything. A task that lists things gives an [`Outcome`]: when time or memory runs out
//! on the way, what is known so far comes back with the rest marked open. Lists are sorted by
//! number and hold named entities only. Work is lazy and cached, and a call that fails leaves the
//! reasoner usable.
#![allow(unused_variables, dead_code)]

mod answer;
mod hierarchy;

pub use answer::{About, Answer, Error, Notice, Open, Outcome};
pub use hierarchy::{Hierarchy, Node, Place};

use finowl_budget::{Budget, Undecided};
use finowl_ontology::{
    Axiom, Class, ClassExpression, DataProperty, Individual, Literal, Ontology, Role, Semantics,
    Vocabulary,
};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub semantics: Semantics,
    /// Distinct named individuals are distinct elements.
    pub unique_names: bool,
    /// 0 means one for each core.
    pub threads: usize,
    /// Whether to search for small models where no complete procedure applies.
    pub finder: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { semantics: Semantics::Finite, unique_names: false, threads: 0, finder: true }
    }
}

/// The types of all individuals, as nodes of the class hierarchy.
#[derive(Clone, Debug)]
pub struct Realisation {}

impl Realisation {
    /// The hierarchy that the nodes belong to.
    pub fn hierarchy(&self) -> &Arc<Hierarchy<Class>> {
        unreachable!()
    }

    /// The most specific types. [`Hierarchy::upwards`] gives all.
    pub fn direct_types(&self, individual: Individual) -> &[Node] {
        &[]
    }

    pub fn instances(&self, node: Node, direct: bool) -> Vec<Individual> {
        Vec::new()
    }
}

pub struct Reasoner {
    ontology: Arc<Ontology>,
    vocabulary: Vocabulary,
    options: Options,
}

fn later<T, E: From<Undecided>>() -> Result<T, E> {
    Err(Undecided::Incomplete("no engine covers this task".into()).into())
}

impl Reasoner {
    /// Does no work.
    pub fn new(ontology: Arc<Ontology>, options: Options) -> Self {
        Self { vocabulary: ontology.vocabulary.clone(), ontology, options }
    }

    pub fn ontology(&self) -> &Arc<Ontology> {
        &self.ontology
    }

    pub fn options(&self) -> Options {
        self.options
    }

    /// The ontology's names, and those added for questions.
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// Adds names and literals for a question or an update, at no cost to the caches. Whatever is
    /// stored here must keep the numbers given so far.
    pub fn vocabulary_mut(&mut self) -> &mut Vocabulary {
        &mut self.vocabulary
    }

    /// A reasoner with the same options, for these axioms on top of this one's. `vocabulary`
    /// extends [`Self::vocabulary`].
    pub fn extended(&self, vocabulary: Vocabulary, axioms: Vec<Axiom>) -> Self {
        let axioms = self.ontology.axioms.iter().cloned().chain(axioms).collect();
        let unread = self.ontology.unread.clone();
        Self::new(
            Arc::new(Ontology { vocabulary, axioms, unread, ..Ontology::default() }),
            self.options,
        )
    }

    /// The same ontology under unrestricted semantics, with caches that last.
    pub fn unrestricted(&mut self) -> &mut Self {
        self
    }

    /// Removes one copy of each removed axiom, and makes the added names part of the ontology.
    /// It does no reasoning; the next task reuses what it can. Axiom indices change.
    pub fn update(&mut self, added: Vec<Axiom>, removed: &[Axiom]) {
        let ontology = Arc::make_mut(&mut self.ontology);
        ontology.vocabulary = self.vocabulary.clone();
        ontology.axioms.retain(|axiom| !removed.contains(axiom));
        ontology.axioms.extend(added);
    }

    /// Axioms set aside, input unread, datatypes treated as opaque.
    pub fn notices(&mut self, budget: &Budget) -> Result<Vec<Notice>, Undecided> {
        later()
    }

    pub fn is_consistent(&mut self, budget: &Budget) -> Result<bool, Undecided> {
        later()
    }

    pub fn is_satisfiable(
        &mut self,
        class: &ClassExpression,
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        later()
    }

    /// Whether all of these follow. Anonymous individuals are the ontology's own.
    pub fn entails(&mut self, axioms: &[Axiom], budget: &Budget) -> Result<bool, Undecided> {
        later()
    }

    /// Whether each of these follows: far cheaper than a call for each.
    pub fn entails_each(
        &mut self,
        axioms: &[Axiom],
        budget: &Budget,
    ) -> Vec<Result<bool, Undecided>> {
        axioms.iter().map(|_| later()).collect()
    }

    /// Whether all axioms of an ontology with a vocabulary of its own follow. Its anonymous
    /// individuals are existential variables.
    pub fn entails_ontology(
        &mut self,
        conclusion: &Ontology,
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        later()
    }

    pub fn class_hierarchy(&mut self, budget: &Budget) -> Outcome<Arc<Hierarchy<Class>>> {
        later()
    }

    /// It holds each named property and its inverse.
    pub fn role_hierarchy(&mut self, budget: &Budget) -> Outcome<Arc<Hierarchy<Role>>> {
        later()
    }

    pub fn data_property_hierarchy(
        &mut self,
        budget: &Budget,
    ) -> Outcome<Arc<Hierarchy<DataProperty>>> {
        later()
    }

    /// Where the expression stands among the nodes of [`Self::class_hierarchy`].
    pub fn place(&mut self, class: &ClassExpression, budget: &Budget) -> Outcome<Place> {
        later()
    }

    /// Nodes of [`Self::class_hierarchy`], the bottom one among them.
    pub fn disjoint_classes(
        &mut self,
        class: &ClassExpression,
        budget: &Budget,
    ) -> Outcome<Vec<Node>> {
        later()
    }

    /// Nodes of [`Self::role_hierarchy`].
    pub fn disjoint_roles(&mut self, role: Role, budget: &Budget) -> Outcome<Vec<Node>> {
        later()
    }

    /// Nodes of [`Self::data_property_hierarchy`].
    pub fn disjoint_data_properties(
        &mut self,
        property: DataProperty,
        budget: &Budget,
    ) -> Outcome<Vec<Node>> {
        later()
    }

    /// The most specific class nodes that hold whatever has the role. For ranges pass its inverse.
    pub fn domains(&mut self, role: Role, budget: &Budget) -> Outcome<Vec<Node>> {
        later()
    }

    pub fn data_domains(&mut self, property: DataProperty, budget: &Budget) -> Outcome<Vec<Node>> {
        later()
    }

    pub fn realisation(&mut self, budget: &Budget) -> Outcome<Arc<Realisation>> {
        later()
    }

    /// Needs no classification. An undecided individual is open as [`About::Individual`].
    pub fn instances(
        &mut self,
        class: &ClassExpression,
        budget: &Budget,
    ) -> Outcome<Vec<Individual>> {
        later()
    }

    /// Those of the candidates, named or not, that are certainly in the class.
    pub fn instances_among(
        &mut self,
        class: &ClassExpression,
        candidates: &[Individual],
        budget: &Budget,
    ) -> Outcome<Vec<Individual>> {
        later()
    }

    /// The instances that are in no named class strictly below the expression.
    pub fn direct_instances(
        &mut self,
        class: &ClassExpression,
        budget: &Budget,
    ) -> Outcome<Vec<Individual>> {
        later()
    }

    /// All pairs of named individuals that certainly have the role.
    pub fn pairs(
        &mut self,
        role: Role,
        budget: &Budget,
    ) -> Outcome<Arc<[(Individual, Individual)]>> {
        later()
    }

    pub fn object_values(
        &mut self,
        subject: Individual,
        role: Role,
        budget: &Budget,
    ) -> Outcome<Vec<Individual>> {
        later()
    }

    /// The certain values of each named individual, as the ontology's literals spell them.
    pub fn data_pairs(
        &mut self,
        property: DataProperty,
        budget: &Budget,
    ) -> Outcome<Arc<[(Individual, Literal)]>> {
        later()
    }

    pub fn data_values(
        &mut self,
        subject: Individual,
        property: DataProperty,
        budget: &Budget,
    ) -> Outcome<Vec<Literal>> {
        later()
    }

    /// The sets of two or more named individuals that are certainly one element.
    pub fn same_individuals(&mut self, budget: &Budget) -> Outcome<Arc<[Vec<Individual>]>> {
        later()
    }

    pub fn different_individuals(
        &mut self,
        individual: Individual,
        budget: &Budget,
    ) -> Outcome<Vec<Individual>> {
        later()
    }

    /// The pairs (subclass, superclass) of the transitive closure that hold in finite models only.
    /// A class that is empty in finite models only has the one pair with `owl:Nothing`.
    pub fn finite_only_subsumptions(&mut self, budget: &Budget) -> Outcome<Vec<(Class, Class)>> {
        later()
    }

    /// The types that hold in finite models only.
    pub fn finite_only_types(&mut self, budget: &Budget) -> Outcome<Vec<(Individual, Class)>> {
        later()
    }
}
