//! Edits, and reclassification after them.
//!
//! A class keeps its subsumers unless its locality module holds a changed axiom. The others are
//! classified again within their module, apart from the rest of the ontology.

use crate::closing::Closings;
use crate::existential_only::existential_only_axioms;
use crate::locality::{Signature, is_assertion, is_global};
use crate::module::{Modules, project};
use crate::prover::Prover;
use crate::{Cache, Hierarchy, Node, Reasoner, classes};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{
    Annotation, Axiom, Class, Entities, Entity, Id, Ontology, Resource, Role,
};
use finowl_model::theory::Lists;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The last complete hierarchy, and the axioms added or removed since.
pub(crate) struct Edits {
    hierarchy: Arc<Hierarchy<Class>>,
    changed: Vec<Axiom>,
    /// Whether assertions could bear on that hierarchy.
    was_connected: bool,
}

/// The last complete hierarchy of roles, and the axioms added or removed since.
pub(crate) struct RoleEdits {
    hierarchy: Arc<Hierarchy<Role>>,
    changed: Vec<Axiom>,
}

impl Reasoner {
    /// Removes the axioms at these sorted indices and appends the added ones; the others keep their
    /// order. Names added through [`Self::vocabulary_mut`] become part of the ontology. It does no
    /// reasoning: the next task reuses what it can.
    pub fn update(&mut self, added: Vec<Axiom>, removed: &[usize]) {
        assert!(removed.is_sorted(), "the indices are sorted");
        if let Some(answer) = self.cache.classes.take().filter(|answer| answer.is_complete()) {
            let was_connected = self.is_connected();
            self.edits =
                Some(Edits { hierarchy: answer.known, changed: Vec::new(), was_connected });
        }
        self.closings = match self.closings {
            Closings::Own | Closings::Stale => Closings::Stale,
            Closings::Given | Closings::Unseen => Closings::Unseen,
        };
        let stays_apart =
            self.cache.connected == Some(false) && !added.iter().any(crate::locality::connects);
        let roles = self.cache.roles.take().filter(|answer| answer.is_complete());
        let roles = roles.map(|answer| RoleEdits { hierarchy: answer.known, changed: Vec::new() });
        let (own, all) = (&self.ontology.vocabulary, &self.vocabulary);
        let role_edits = roles.or(self.cache.role_edits.take()).filter(|_| {
            own.object_properties.len() == all.object_properties.len()
                && own.individuals.len() == all.individuals.len()
        });
        self.cache =
            Cache { role_edits, connected: stays_apart.then_some(false), ..Cache::default() };

        let ontology = Arc::make_mut(&mut self.ontology);
        ontology.vocabulary = self.vocabulary.clone();
        let mut index = removed.first().copied().unwrap_or(ontology.axioms.len());
        let gone: Vec<Axiom> = ontology
            .axioms
            .extract_if(index.., |_| {
                index += 1;
                removed.binary_search(&(index - 1)).is_ok()
            })
            .collect();
        let lists = self.edits.iter_mut().map(|edits| &mut edits.changed);
        for changed in lists.chain(self.cache.role_edits.iter_mut().map(|edits| &mut edits.changed))
        {
            changed.extend(gone.iter().chain(&added).cloned());
        }
        ontology.axioms.extend(added);
    }

    /// Replaces the parts of the ontology that have no logical meaning, and keeps every cache. The
    /// resources and literals are those of [`Self::vocabulary`].
    pub fn annotate(
        &mut self,
        prefixes: Vec<(String, String)>,
        properties: Vec<Resource>,
        annotations: Vec<Annotation>,
        remarks: Vec<Annotation>,
    ) {
        let ontology = Arc::make_mut(&mut self.ontology);
        ontology.vocabulary.resources = self.vocabulary.resources.clone();
        ontology.vocabulary.literals = self.vocabulary.literals.clone();
        ontology.vocabulary.datatypes = self.vocabulary.datatypes.clone();
        ontology.prefixes = prefixes;
        ontology.annotation_properties = properties;
        (ontology.annotations, ontology.remarks) = (annotations, remarks);
        self.cache.unrestricted = None;
    }

    /// The part of the ontology that decides its consistency, if that is a small part.
    pub(crate) fn core_after_edits(
        &mut self,
        budget: &Budget,
    ) -> Result<Option<Ontology>, Undecided> {
        let axioms = &self.ontology.axioms;
        if self.edits.is_none() {
            return Ok(None);
        }
        match axioms.iter().filter(|axiom| is_global(axiom)).count() {
            0 => return Ok(Some(Ontology::default())),
            global if global > axioms.len() / 2 => return Ok(None),
            _ => {}
        }
        let ontology = self.ontology.clone();
        let module = self.modules(budget)?.extract([], usize::MAX, budget)?;
        let axioms = module.iter().map(|&index| &ontology.axioms[index]);
        Ok((module.len() <= ontology.axioms.len() / 2)
            .then(|| project(&ontology.vocabulary, axioms, self.options.unique_names)))
    }

    /// The index from which locality modules are drawn.
    pub fn modules(&mut self, budget: &Budget) -> Result<Arc<Modules>, Undecided> {
        self.close(budget)?;
        let modules = match self.cache.modules.take() {
            Some(modules) => modules,
            None => Arc::new(Modules::new(self.ontology.clone(), budget)?),
        };
        Ok(self.cache.modules.insert(modules).clone())
    }

    /// As [`Self::modules`], without the assertions.
    pub(crate) fn terminology(&mut self, budget: &Budget) -> Result<Arc<Modules>, Undecided> {
        let modules = match self.cache.terminology.take() {
            Some(modules) => modules,
            None => Arc::new(Modules::without(self.ontology.clone(), is_assertion, budget)?),
        };
        Ok(self.cache.terminology.insert(modules).clone())
    }

    /// The hierarchy of roles from before the edits, if they lie outside the module of all roles.
    /// That is looked into only where a new run would have to find a model of the assertions.
    pub(crate) fn unchanged_roles(
        &mut self,
        budget: &Budget,
    ) -> Result<Option<Arc<Hierarchy<Role>>>, Undecided> {
        let Some(edits) = self.cache.role_edits.take().filter(|_| self.is_connected()) else {
            return Ok(None);
        };
        let roles = self.ontology.vocabulary.object_properties.ids().map(Entity::ObjectProperty);
        let mut names: FxHashSet<Entity> = roles.clone().collect();
        for index in self.modules(budget)?.extract(roles, usize::MAX, budget)? {
            self.ontology.axioms[index].visit(&mut |entity| names.extend([entity]));
        }
        let signature = Signature(|entity| names.contains(&entity));
        Ok(edits.changed.iter().all(|axiom| signature.is_local(axiom)).then_some(edits.hierarchy))
    }

    /// None if a run from the start is as good.
    pub(crate) fn reclassify(
        &mut self,
        budget: &Budget,
    ) -> Result<Option<Arc<Hierarchy<Class>>>, Undecided> {
        if self.edits.as_ref().is_none_or(|edits| edits.was_connected)
            || self.is_connected()
            || self.is_consistent(budget) != Ok(true)
        {
            return Ok(None);
        }
        let Some(Edits { hierarchy: old, changed, .. }) = &self.edits else { return Ok(None) };
        let is_existential_only = (old.members(Node::BOTTOM).len() == 1)
            .then(|| existential_only_axioms(&self.ontology, changed));
        let is_left_out = |axiom: &Axiom| {
            is_assertion(axiom) || is_existential_only.as_ref().is_some_and(|test| test(axiom))
        };
        let modules = Modules::without(self.ontology.clone(), is_left_out, budget)?;
        let Some(mut affected) =
            modules.affected(changed.iter().filter(|axiom| !is_left_out(axiom)), budget)?
        else {
            return Ok(None);
        };
        let Ontology { vocabulary, axioms, .. } = &*self.ontology;
        let names = &vocabulary.classes;
        affected.extend(names.ids().filter(|&class| old.node(class).is_none()));
        affected.retain(|&class| names.is_named(class));
        affected.sort_unstable();
        affected.dedup();
        if affected.is_empty() {
            return Ok(Some(old.clone()));
        } else if affected.len() > names.len() / 2 {
            return Ok(None);
        }

        let module = modules.extract(
            affected.iter().map(|&class| Entity::Class(class)),
            usize::MAX,
            budget,
        )?;
        let mut part = project(vocabulary, module.iter().map(|&index| &axioms[index]), false);
        let roots: Vec<Class> = affected
            .iter()
            .map(|&class| part.vocabulary.classes.intern(names.name(class)))
            .collect();
        let own = &part.vocabulary.classes;
        let original: Vec<Option<Class>> =
            own.ids().map(|c| names.get(own.name(c)).filter(|&c| names.is_named(c))).collect();
        let mut prover = Prover::of(Arc::new(part), self.options, budget)?;
        let found = prover.subsumers(&roots, |class| original[class.index()].is_some(), budget)?;
        let has_emptied = found
            .above
            .pairs()
            .any(|(root, class)| class == Class::NOTHING.0 && roots[root] != Class::NOTHING);
        if !found.open.is_empty() || has_emptied && is_existential_only.is_some() {
            return Ok(None);
        }
        self.classes_were_counted |= prover.has_counted();

        // Whatever subsumes an unaffected class lies in its module, and so is unaffected too.
        let mut above = Lists::default();
        let mut roots = affected.iter().enumerate().peekable();
        for class in names.ids() {
            if let Some((root, _)) = roots.next_if(|root| *root.1 == class) {
                above.push(
                    found.above.get(root).iter().filter_map(|&c| Some(original[c as usize]?.0)),
                );
            } else {
                above.push(old.links(class).map(|other| other.0));
            }
        }
        classes::reduce(vocabulary, &above, budget).map(Some)
    }
}

impl Hierarchy<Class> {
    /// Classes above this one, enough to give back the hierarchy.
    fn links(&self, class: Class) -> impl Iterator<Item = Class> {
        let node = self.node(class).unwrap_or(Node::TOP);
        let members = self.members(node);
        let (ring, parents) = match members.binary_search(&class) {
            Err(_) => (None, &[][..]),
            Ok(_) if node == Node::BOTTOM => (Some(Class::NOTHING), &[][..]),
            Ok(at) => (Some(members[(at + 1) % members.len()]), self.parents(node)),
        };
        ring.into_iter().chain(parents.iter().map(|&parent| self.members(parent)[0]))
    }
}
