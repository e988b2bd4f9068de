//! Triples with variables inside a class expression, such as `:C rdfs:subClassOf [ … ?t ]`.
//!
//! The expressions for all values are put to one reasoner together. The values for a class come
//! from a model in which every class outside a locality module is empty. In it such a class is
//! `owl:Nothing`, so it is tried only in the rows in which `owl:Nothing` will do.

use crate::Error;
use crate::block::Evaluator;
use crate::triple::{Slot, Triple};
use crate::understood::states_axiom;
use finowl_certain::Table;
use finowl_model::budget::Undecided;
use finowl_model::limits::sparql::GROWTH;
use finowl_model::ontology::{Axiom, Class, Entities, Entity, Id};
use finowl_reasoner::{Modules, Open};
use oxrdf::TermRef;
use rustc_hash::FxHashSet;

/// How the expression stands to the variable at the other end of its triple.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    Above,
    Below,
    Equivalent,
    Instance,
}

/// A variable for the subject or the object, which occurs nowhere else in the triple.
type End = (u32, Relation);

impl Evaluator<'_> {
    /// None if each value has to be tried by itself.
    pub(crate) fn fillers(&mut self, triple: &Triple) -> Result<Option<Table>, Error> {
        let Some(verb) = triple.built_in().filter(|&v| states_axiom(v) && triple.reading.is_none())
        else {
            return Ok(None);
        };
        let is_inner = |slot: &Slot| triple.structure.iter().any(|part| part[2] == *slot);
        let is_open =
            |slot: &Slot| slot.number().is_some() && !triple.is_spelt_out(slot) && !is_inner(slot);

        let (subject, object) = (&triple.subject, &triple.object);
        let (end, relation) = match (verb.1, is_open(subject), is_open(object)) {
            ("type", true, false) => (subject.number(), Relation::Instance),
            ("type", false, false) if self.is_individual(subject) => (None, Relation::Instance),
            ("subClassOf", true, false) => (subject.number(), Relation::Above),
            ("subClassOf", false, true) => (object.number(), Relation::Below),
            ("equivalentClass", false, true) => (object.number(), Relation::Equivalent),
            ("equivalentClass", true, false) => (subject.number(), Relation::Equivalent),
            ("subClassOf" | "equivalentClass" | "disjointWith", false, false)
                if self.can_be_class(subject) && self.can_be_class(object) =>
            {
                (None, Relation::Above)
            }
            ("domain" | "range", false, false) => (None, Relation::Above),
            _ => return Ok(None),
        };
        let mut variables = triple.variables();
        variables.retain(|&variable| Some(variable) != end);
        let mut values: Vec<Vec<u32>> =
            variables.iter().map(|&variable| self.candidates(triple, variable)).collect();
        // The module for a variable that ranges over all classes is the whole ontology.
        let outside = match end.is_none() || relation == Relation::Instance {
            true => self.outside_module(triple, &values)?,
            false => Vec::new(),
        };
        let is_outside: FxHashSet<u32> = outside.iter().copied().collect();
        let mut tuples = Table::unit();
        for (&variable, values) in variables.iter().zip(&mut values) {
            values.retain(|value| !is_outside.contains(value));
            let column = Table::column(variable, values).project(&[variable]);
            tuples = tuples.join(&column, self.budget)?;
        }
        let end = end.map(|variable| (variable, relation));
        let Some(mut rows) = self.test_tuples(triple, tuples, end)? else { return Ok(None) };
        let nothing = self.terms.entity(|v| &v.classes, Class::NOTHING);
        // Column by column, so that a row can gain such a class in several of them.
        for (place, &variable) in variables.iter().enumerate().filter(|_| !outside.is_empty()) {
            let mut others = rows.project(&variables);
            others.retain(|row| row[place] == nothing);
            let mut tuples = Table::new(variables.clone());
            let rest: Vec<u32> = variables.iter().copied().filter(|&v| v != variable).collect();
            let column = Table::column(variable, &outside);
            tuples.append(&others.project(&rest).join(&column, self.budget)?);
            let Some(more) = self.test_tuples(triple, tuples, end)? else { return Ok(None) };
            rows.append(&more);
        }
        Ok(Some(rows))
    }

    /// The cells of the classes that the module lacks, whose signature has the triple's constants and
    /// the properties that its variables can take.
    fn outside_module(&mut self, triple: &Triple, values: &[Vec<u32>]) -> Result<Vec<u32>, Error> {
        let nothing = self.terms.entity(|v| &v.classes, Class::NOTHING);
        let (classes, others): (Vec<_>, Vec<_>) = values.iter().partition(|v| v.contains(&nothing));
        if classes.is_empty() {
            return Ok(Vec::new());
        }
        let names = &self.ontology.vocabulary;
        let iris = others.into_iter().flatten().filter_map(|&cell| match self.terms.term(cell) {
            TermRef::NamedNode(iri) => Some(iri.as_str()),
            _ => None,
        });
        let signature = iris.chain(triple.slots().filter_map(Slot::iri)).flat_map(|iri| {
            [
                names.classes.get(iri).map(Entity::Class),
                names.object_properties.get(iri).map(Entity::ObjectProperty),
                names.data_properties.get(iri).map(Entity::DataProperty),
            ]
        });
        let mut inside: FxHashSet<Entity> = signature.flatten().collect();
        let ontology = self.reasoner.ontology();
        let modules = Modules::new(ontology.clone(), self.budget)?;
        for index in modules.extract(inside.iter().copied(), usize::MAX, self.budget)? {
            inside.extend(ontology.axioms[index].entities());
        }
        let outside = names.classes.ids().skip(2).filter(|&class| {
            names.classes.is_named(class)
                && !inside.contains(&Entity::Class(class))
                && names.datatypes.get(names.classes.name(class)).is_none()
        });
        let outside = outside.map(|class| self.terms.entity(|v| &v.classes, class));
        // A name that is also of another kind may be a value of another variable.
        let others = values.iter().filter(|all| !all.contains(&nothing)).flatten();
        let others: FxHashSet<u32> = others.copied().collect();
        Ok(outside.filter(|cell| !others.contains(cell)).collect())
    }

    /// The tuples for which the triple holds, with the values of its end. A LIMIT may need few, so
    /// then the batches start small.
    fn test_tuples(
        &mut self,
        triple: &Triple,
        tuples: Table,
        end: Option<End>,
    ) -> Result<Option<Table>, Error> {
        let columns = tuples.columns().iter().copied().chain(end.map(|end| end.0));
        let (mut rows, mut rest) = (Table::new(columns.collect()), tuples.rows());
        let mut size = self.enough.saturating_mul(GROWTH * GROWTH).max(1);
        while rest.len() > 0 && !self.has_enough(rows.len()) {
            log::debug!("testing {} of {} expressions", size.min(rest.len()), tuples.len());
            let batch = Table::of(tuples.columns().to_vec(), rest.by_ref().take(size));
            let found = match end {
                Some(end) => self.related(triple, &batch, end)?,
                None => match self.entailed_among(triple, batch) {
                    // Every name is of the wrong kind for its place.
                    Err(Error::Invalid { .. }) => Some(Table::new(tuples.columns().to_vec())),
                    found => Some(found?),
                },
            };
            let Some(found) = found else { return Ok(None) };
            rows.append(&found);
            size = size.saturating_mul(GROWTH);
        }
        Ok(Some(rows))
    }

    /// Gives each expression a name, and reads the rows off the reasoner for all those definitions.
    /// None if it is incomplete, for which a single expression may be to blame.
    fn related(
        &mut self,
        triple: &Triple,
        tuples: &Table,
        (variable, relation): End,
    ) -> Result<Option<Table>, Error> {
        let is_subject = triple.subject.number() == Some(variable);
        let slot = if is_subject { &triple.object } else { &triple.subject };
        let mut expressions = Vec::new();
        for row in tuples.rows() {
            self.budget.check()?;
            match self.class(&self.ground(triple, tuples.columns(), row), slot) {
                Err(Error::Invalid { .. }) => {}
                class => expressions.push((row, class?)),
            }
        }
        let (mut vocabulary, mut axioms) = (self.reasoner.vocabulary().clone(), Vec::new());
        let mut named = Vec::new();
        for (row, class) in expressions {
            // Only named classes stand in the hierarchy.
            let iri = format!("urn:finowl:expression:{}", vocabulary.classes.len());
            let name = vocabulary.classes.intern(&iri);
            named.push((row, name));
            axioms.push(match relation {
                Relation::Above | Relation::Instance => Axiom::SubClassOf(class, name.into()),
                Relation::Below => Axiom::SubClassOf(name.into(), class),
                Relation::Equivalent => Axiom::EquivalentClasses(vec![name.into(), class]),
            });
        }
        let mut reasoner = self.reasoner.extended(vocabulary, axioms);
        let mut rows = Table::new([tuples.columns(), &[variable]].concat());
        let mut add = |row: &[u32], cell: u32| rows.push(row.iter().copied().chain([cell]));
        let mut open: Vec<Open> = Vec::new();
        if relation == Relation::Instance {
            let own = self.ontology.vocabulary.individuals.len();
            for (row, name) in named {
                let members = reasoner.instances(&name.into(), self.budget)?;
                open.extend(members.open);
                members.known.iter().filter(|a| a.index() < own).for_each(|a| add(row, a.0));
            }
        } else {
            let answer = reasoner.class_hierarchy(self.budget)?;
            let hierarchy = answer.known;
            open = answer.open;
            for (row, name) in named {
                let node = Vec::from_iter(hierarchy.node(name));
                let nodes = match relation {
                    Relation::Above => hierarchy.downwards(&node),
                    Relation::Below => hierarchy.upwards(&node),
                    _ => node,
                };
                self.class_cells(&hierarchy, &nodes).into_iter().for_each(|cell| add(row, cell));
            }
        }
        if open.iter().any(|open| matches!(open.reason, Undecided::Incomplete(_))) {
            return Ok(None);
        }
        self.open.extend(open.into_iter().map(|open| open.reason));
        self.open.dedup();
        Ok(Some(rows))
    }
}

/// Whether the object of the triple can have a member only if the class for the variable has one.
pub(crate) fn needs_member(triple: &Triple, variable: u32) -> bool {
    let mut slot = triple.slots().find(|slot| slot.number() == Some(variable));
    for _ in 0..=triple.structure.len() {
        if slot == Some(&triple.object) {
            return true;
        }
        let holder = triple.structure.iter().find(|part| {
            Some(&part[2]) == slot
                && matches!(
                    part[1].built_in(),
                    Some(("owl", "someValuesFrom" | "intersectionOf") | ("rdf", "first" | "rest"))
                )
        });
        slot = holder.map(|part| &part[0]);
    }
    false
}
