//! The hierarchies of object and data properties, their disjointness, and their domains.
//!
//! Each is a classification of fresh classes: `r ⊑ s` exactly if `∃r.M ⊑ ∃s.M` for a free class `M`.

use crate::answer::{Cached, last_steps};
use crate::classes::nodes_above;
use crate::prover::Prover;
use crate::question::{Questions, has_data};
use crate::{About, Answer, Hierarchy, Node, Open, Outcome, Reasoner};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{
    Axiom, Class, ClassExpression, DataProperty, Entities, Entity, Id, ObjectProperty, Role,
};
use finowl_model::theory::{Lists, Meaning};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// A prover in which each role, or each data property, has a class below its domain.
pub(crate) struct Sources<T> {
    prover: Prover,
    roots: Vec<(T, Class)>,
    /// The classes that having a role implies.
    targets: FxHashMap<Class, T>,
    marker: Class,
}

impl<T: Id> Sources<T> {
    /// For each of these roots the targets above it, or `bottom` if it is empty.
    fn inclusions(
        &mut self,
        roots: &[(T, Class)],
        bottom: T,
        about: impl Fn(T) -> About,
        budget: &Budget,
    ) -> Result<Answer<Vec<(T, T)>>, Undecided> {
        let classes: Vec<Class> = roots.iter().map(|root| root.1).collect();
        let targets: FxHashSet<Class> = self.targets.keys().copied().collect();
        let found = self.prover.subsumers(&classes, |class| targets.contains(&class), budget)?;
        let target = |class| self.targets.get(&Class(class)).copied().unwrap_or(bottom);
        let known =
            found.above.pairs().map(|(root, class)| (roots[root].0, target(class))).collect();
        let open =
            found.open.into_iter().map(|(n, reason)| Open { about: about(roots[n].0), reason });
        Ok(Answer { known, open: open.collect() })
    }

    fn domains(
        &mut self,
        property: T,
        hierarchy: &Hierarchy<Class>,
        budget: &Budget,
    ) -> Result<Option<Answer<Vec<Node>>>, Undecided> {
        let Some(root) = self.roots.iter().find(|root| root.0.index() == property.index()) else {
            return Ok(None);
        };
        let found =
            self.prover.subsumers(&[root.1], |class| hierarchy.node(class).is_some(), budget)?;
        let known = hierarchy.lowest(&nodes_above(hierarchy, &found, 0));
        let open = found.open.into_iter().map(|(_, reason)| Open::everything(reason)).collect();
        Ok(Some(Answer { known, open }))
    }
}

fn reduce<T: Id>(
    size: usize,
    pairs: &[(T, T)],
    shown: impl Fn(T) -> bool,
    ends: [T; 2],
    budget: &Budget,
) -> Result<Arc<Hierarchy<T>>, Undecided> {
    let above = Lists::new(size, pairs.iter().map(|(sub, sup)| (sub.index(), sup.index() as u32)));
    Ok(Arc::new(Hierarchy::reduce(&above, shown, ends, &last_steps(budget))?))
}

impl Reasoner {
    fn sources<T: Id>(
        &mut self,
        properties: Vec<T>,
        has: impl Fn(&mut Questions, T) -> ClassExpression,
        budget: &Budget,
    ) -> Result<Sources<T>, Undecided> {
        let mut questions = Questions::new(&self.vocabulary);
        let (mut roots, mut targets) = (Vec::new(), FxHashMap::default());
        for property in properties {
            let class = has(&mut questions, property);
            roots.push((property, questions.below(class.clone())));
            targets.insert(questions.above(class), property);
        }
        let marker = questions.marker();
        let prover = self.prover_within(questions, false, Some(&[]), budget)?;
        Ok(Sources { prover, roots, targets, marker })
    }

    fn role_sources(&mut self, budget: &Budget) -> Result<&mut Sources<Role>, Undecided> {
        let sources = match self.cache.role_sources.take() {
            Some(sources) => sources,
            None => {
                let names = &self.ontology.vocabulary.object_properties;
                let own = names.ids().skip(2).filter(|&p| names.is_named(p)).map(Role::from);
                let roles = own.flat_map(|role| [role, role.inverse()]).collect();
                self.sources(roles, Questions::leads_to_marker, budget)?
            }
        };
        Ok(self.cache.role_sources.insert(sources))
    }

    fn data_sources(&mut self, budget: &Budget) -> Result<&mut Sources<DataProperty>, Undecided> {
        let sources = match self.cache.data_sources.take() {
            Some(sources) => sources,
            None => {
                let names = &self.ontology.vocabulary.data_properties;
                let own = names.ids().skip(2).filter(|&p| names.is_named(p)).collect();
                self.sources(own, |_, property| has_data(property), budget)?
            }
        };
        Ok(self.cache.data_sources.insert(sources))
    }

    /// Keeps the pairs whose axioms follow.
    fn confirm<T: Copy>(
        &mut self,
        candidates: Vec<T>,
        axiom: impl Fn(T) -> Axiom,
        about: impl Fn(T) -> About,
        budget: &Budget,
    ) -> Result<Answer<Vec<T>>, Undecided> {
        let axioms: Vec<Axiom> = candidates.iter().map(|&candidate| axiom(candidate)).collect();
        let mut answer = Answer::complete(Vec::new());
        for (candidate, verdict) in candidates.into_iter().zip(self.entails_each(&axioms, budget)) {
            match verdict {
                Ok(follows) => answer.known.extend(follows.then_some(candidate)),
                Err(Undecided::Cancelled) => return Err(Undecided::Cancelled),
                Err(reason) => answer.open.push(Open { about: about(candidate), reason }),
            }
        }
        Ok(answer)
    }

    /// Properties that are known to have an edge and no super-roles but the told ones. Nothing
    /// ties them to another property, so their edges can be crossed over between copies of a model.
    fn plain_roles(&mut self, budget: &Budget) -> Result<FxHashSet<ObjectProperty>, Undecided> {
        let Some(classes) = self.cache.classes.clone().filter(Answer::is_complete) else {
            return Ok(FxHashSet::default());
        };
        let ontology = self.ontology.clone();
        let prover = &self.role_sources(budget)?.prover;
        if prover.has_nominals || !prover.normal.gaps().is_empty() {
            return Ok(FxHashSet::default());
        }
        let (theory, roles) = (prover.theory(), prover.normal.roles());
        let mut tied: FxHashSet<Entity> = FxHashSet::default();
        let chains = ontology.axioms.iter().filter(|axiom| {
            matches!(axiom, Axiom::SubPropertyChainOf(..) | Axiom::RegularProperty(..))
        });
        chains.for_each(|axiom| axiom.visit(&mut |entity| tied.extend([entity])));
        for meaning in &theory.atoms {
            if let Meaning::SelfLoop(role) = meaning {
                tied.insert(Entity::ObjectProperty(role.property()));
            }
        }
        let is_free = |role: &Role| {
            role.property().index() > 1
                && ontology.vocabulary.object_properties.is_named(role.property())
                && !tied.contains(&Entity::ObjectProperty(role.property()))
        };
        let is_plain = |&role: &Role| {
            roles.is_simple(role)
                && roles.sub_roles(role) == roles.super_roles(role)
                && roles.super_roles(role).iter().all(is_free)
        };
        let has_member = |class| classes.known.node(class).is_some_and(|node| node != Node::BOTTOM);
        let used = theory
            .at_least
            .iter()
            .filter(|some| has_member(Class(some.trigger.0)))
            .map(|some| some.role);
        let own = used
            .filter(|role| role.property().index() < ontology.vocabulary.object_properties.len());
        Ok(own
            .filter(is_plain)
            .flat_map(|role| roles.super_roles(role))
            .map(|role| role.property())
            .collect())
    }

    /// It holds each named property and its inverse.
    pub fn role_hierarchy(&mut self, budget: &Budget) -> Outcome<Arc<Hierarchy<Role>>> {
        if let Some(answer) = self.cache.roles.reusable() {
            return Ok(answer);
        }
        let open = self.caveats(budget)?;
        if let Some(known) = self.unchanged_roles(budget)?.filter(|_| open.is_empty()) {
            return Ok(self.cache.roles.insert(Answer::complete(known)).clone());
        }
        let [top, bottom] = [ObjectProperty::TOP, ObjectProperty::BOTTOM].map(Role::from);
        let plain = self.plain_roles(budget)?;
        let sources = self.role_sources(budget)?;
        let mut roots = sources.roots.clone();
        roots.retain(|(role, _)| !role.is_inverse() && !plain.contains(&role.property()));
        // What lies above the marker itself is reflexive, as a universal role must be.
        roots.push((top, sources.marker));
        let mut answer = sources.inclusions(&roots, bottom, About::Role, budget)?.after(open);
        for role in plain.into_iter().map(Role::from) {
            let told = sources.prover.normal.roles().super_roles(role);
            answer.known.extend(told.iter().map(|&sup| (role, sup)));
        }
        let reflexive = answer.known.extract_if(.., |pair| pair.0 == top).collect();
        if self.is_connected() {
            let axiom = |(sub, sup)| Axiom::SubObjectPropertyOf(sub, sup);
            let universal = self.confirm(reflexive, axiom, |pair| About::Role(pair.1), budget)?;
            answer.known.extend(universal.known);
            answer.open.extend(universal.open);
        }
        let mut pairs = answer.known;
        pairs.extend(pairs.clone().into_iter().map(|(sub, sup)| (sub.inverse(), sup.inverse())));
        pairs.extend([(top, top.inverse()), (bottom.inverse(), bottom)]);
        let names = &self.ontology.vocabulary.object_properties;
        let shown = |role: Role| names.is_named(role.property());
        let known = reduce(2 * names.len(), &pairs, shown, [top, bottom], budget)?;
        Ok(self.cache.roles.insert(Answer { known, open: answer.open }).clone())
    }

    pub fn data_property_hierarchy(
        &mut self,
        budget: &Budget,
    ) -> Outcome<Arc<Hierarchy<DataProperty>>> {
        if let Some(answer) = self.cache.data_properties.reusable() {
            return Ok(answer);
        }
        let open = self.caveats(budget)?;
        let ends @ [_, bottom] = [DataProperty::TOP, DataProperty::BOTTOM];
        if self.ontology.vocabulary.data_properties.len() == ends.len() {
            return Ok(Answer { known: reduce(ends.len(), &[], |_| true, ends, budget)?, open });
        }
        let sources = self.data_sources(budget)?;
        let found =
            sources.inclusions(&sources.roots.clone(), bottom, About::DataProperty, budget)?;
        // Having the one implies having the other; whether it is the same value takes a test.
        let told = &sources.prover.theory().super_data_properties;
        let (mut pairs, candidates): (Vec<_>, Vec<_>) = found
            .known
            .into_iter()
            .partition(|(sub, sup)| *sup == bottom || told[sub.index()].contains(sup));
        let axiom = |(sub, sup)| Axiom::SubDataPropertyOf(sub, sup);
        let more = self.confirm(candidates, axiom, |pair| About::DataProperty(pair.0), budget)?;
        pairs.extend(more.known);
        let names = &self.ontology.vocabulary.data_properties;
        let known = reduce(names.len(), &pairs, |p| names.is_named(p), ends, budget)?;
        let answer = Answer { known, open: more.open }.after(found.open).after(open);
        Ok(self.cache.data_properties.insert(answer).clone())
    }

    fn disjoint_nodes<T: Id>(
        &mut self,
        hierarchy: Answer<Arc<Hierarchy<T>>>,
        axiom: impl Fn(T) -> Axiom,
        about: impl Fn(T) -> About,
        budget: &Budget,
    ) -> Outcome<Vec<Node>> {
        let first = |node| hierarchy.known.members(node)[0];
        let all = hierarchy.known.nodes().collect();
        let found =
            self.confirm(all, |node| axiom(first(node)), |node| about(first(node)), budget)?;
        Ok(found.after(hierarchy.open))
    }

    /// Nodes of [`Self::role_hierarchy`].
    pub fn disjoint_roles(&mut self, role: Role, budget: &Budget) -> Outcome<Vec<Node>> {
        let hierarchy = self.role_hierarchy(budget)?;
        let axiom = |other| Axiom::DisjointObjectProperties(vec![role, other]);
        self.disjoint_nodes(hierarchy, axiom, About::Role, budget)
    }

    /// Nodes of [`Self::data_property_hierarchy`].
    pub fn disjoint_data_properties(
        &mut self,
        property: DataProperty,
        budget: &Budget,
    ) -> Outcome<Vec<Node>> {
        let hierarchy = self.data_property_hierarchy(budget)?;
        let axiom = |other| Axiom::DisjointDataProperties(vec![property, other]);
        self.disjoint_nodes(hierarchy, axiom, About::DataProperty, budget)
    }

    /// The most specific class nodes that hold whatever has the role. For ranges pass its inverse.
    pub fn domains(&mut self, role: Role, budget: &Budget) -> Outcome<Vec<Node>> {
        let Answer { known: hierarchy, open } = self.class_hierarchy(budget)?;
        let found = self.role_sources(budget)?.domains(role, &hierarchy, budget)?;
        Ok(found
            .unwrap_or_else(|| plain_domain(role.property() == ObjectProperty::BOTTOM))
            .after(open))
    }

    pub fn data_domains(&mut self, property: DataProperty, budget: &Budget) -> Outcome<Vec<Node>> {
        let Answer { known: hierarchy, open } = self.class_hierarchy(budget)?;
        let found = self.data_sources(budget)?.domains(property, &hierarchy, budget)?;
        Ok(found.unwrap_or_else(|| plain_domain(property == DataProperty::BOTTOM)).after(open))
    }
}

/// The domain of a built-in property, or of one that the ontology does not mention.
fn plain_domain(is_bottom: bool) -> Answer<Vec<Node>> {
    Answer::complete(vec![if is_bottom { Node::BOTTOM } else { Node::TOP }])
}
