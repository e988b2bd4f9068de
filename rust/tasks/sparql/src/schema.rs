//! The triple patterns that the reasoner's hierarchies answer in bulk.

use crate::Error;
use crate::block::Evaluator;
use crate::facts::Pairs;
use crate::sparql::standard_iri;
use crate::terms::{UNBOUND, name_of};
use crate::triple::{Slot, Triple, built_in};
use crate::understood::is_characteristic;
use finowl_model::ontology::{Axiom, Class, DataProperty, DataRange, Id, Individual, Role};
use finowl_reasoner::{Hierarchy, Node, Reasoner};
use oxrdf::NamedNodeRef;

/// The pairs of members of related nodes. `cell` leaves out a member by giving None.
fn related<T: Id>(
    hierarchy: &Hierarchy<T>,
    from: impl Iterator<Item = Node>,
    to: impl Fn(Node) -> Vec<Node>,
    cells: [&dyn Fn(T) -> Option<u32>; 2],
) -> Pairs {
    let mut pairs = Vec::new();
    for node in from {
        let members = |node| hierarchy.members(node).iter().copied();
        let objects: Vec<u32> =
            to(node).into_iter().flat_map(members).filter_map(cells[1]).collect();
        for subject in members(node).filter_map(cells[0]) {
            pairs.extend(objects.iter().map(|&object| [subject, object]));
        }
    }
    pairs
}

impl Evaluator<'_> {
    /// At least the pairs that fit the triple. None if there is no better way than to test each.
    pub(crate) fn schema(&mut self, triple: &Triple) -> Result<Option<Pairs>, Error> {
        let is_open = |slot: &Slot| slot.number().is_some() && !triple.is_spelt_out(slot);
        let open = [&triple.subject, &triple.object].map(is_open);
        Ok(match triple.built_in() {
            Some(("rdf", "type")) if open[1] => Some(self.types(triple)?),
            Some(("rdf", "type")) => triple.object.iri().and_then(|iri| self.declarations(iri)),
            Some(("owl", "equivalentClass")) if self.is_datatype(&triple.subject) => None,
            Some(
                ("rdfs", name @ "subClassOf")
                | ("owl", name @ ("equivalentClass" | "disjointWith")),
            ) => Some(self.classes(triple, name, open)?),
            _ if !triple.structure.is_empty() => None,
            Some(
                ("rdfs", name @ "subPropertyOf")
                | ("owl", name @ ("equivalentProperty" | "inverseOf")),
            ) => Some(self.properties(name)?),
            Some(("rdfs", name @ ("domain" | "range"))) if open[1] => {
                Some(self.domains(triple, name == "range")?)
            }
            Some(("owl", "sameAs")) => Some(self.same_individuals()?),
            Some(("owl", "differentFrom")) => Some(self.different_individuals(triple)?),
            _ => None,
        })
    }

    fn is_datatype(&self, slot: &Slot) -> bool {
        slot.iri().is_some_and(|iri| self.ontology.vocabulary.datatypes.get(iri).is_some())
    }

    pub(crate) fn class_cells(&self, hierarchy: &Hierarchy<Class>, nodes: &[Node]) -> Vec<u32> {
        let classes = nodes.iter().flat_map(|&node| hierarchy.members(node));
        classes.filter_map(|&class| self.class_cell(class)).collect()
    }

    fn class_cell(&self, class: Class) -> Option<u32> {
        let is_own = class.index() < self.ontology.vocabulary.classes.len();
        is_own.then(|| self.terms.entity(|v| &v.classes, class))
    }

    /// The individuals that the slot can stand for.
    fn individuals(&self, slot: &Slot) -> Vec<Individual> {
        let names = &self.ontology.vocabulary.individuals;
        let is_named =
            |&individual: &Individual| self.reasoner.vocabulary().individuals.is_named(individual);
        match slot {
            Slot::Constant(term) => {
                Vec::from_iter(name_of(term.as_ref()).and_then(|name| names.get(&name)))
            }
            _ => names.ids().filter(is_named).collect(),
        }
    }

    fn declarations(&mut self, iri: &str) -> Option<Pairs> {
        let annotation_properties = || {
            let all = self.ontology.annotation_properties.iter();
            all.map(|&property| self.terms.entity(|v| &v.resources, property)).collect::<Vec<_>>()
        };
        let object_properties = || self.all(|v| &v.object_properties).split_off(2);
        let data_properties = || self.all(|v| &v.data_properties).split_off(2);
        let entities = match built_in(iri)? {
            ("owl" | "rdfs", "Class") => self.all(|v| &v.classes),
            ("owl", "ObjectProperty") => object_properties(),
            ("owl", "DatatypeProperty") => data_properties(),
            ("owl", "AnnotationProperty") => annotation_properties(),
            ("rdf", "Property") => {
                [object_properties(), data_properties(), annotation_properties()].concat()
            }
            ("owl", "NamedIndividual") => self.all(|v| &v.individuals),
            ("rdfs", "Datatype") => self.all(|v| &v.datatypes),
            ("owl", "Ontology") => {
                let own = self.ontology.iri.as_deref().map(NamedNodeRef::new_unchecked);
                Vec::from_iter(own.map(|iri| self.terms.intern(iri.into())))
            }
            name if is_characteristic(name) => return None,
            _ if self.ontology.vocabulary.classes.get(iri).is_some() => return None,
            // Only a remark can give such a type.
            _ => Vec::new(),
        };
        let kind = self.terms.intern(NamedNodeRef::new_unchecked(iri).into());
        Some(entities.into_iter().map(|entity| [entity, kind]).collect())
    }

    /// The classes of individuals, and the kinds of the other entities.
    fn types(&mut self, triple: &Triple) -> Result<Pairs, Error> {
        let kinds = ["Class", "ObjectProperty", "DatatypeProperty", "AnnotationProperty"];
        let kinds = kinds.map(|kind| self.declarations(standard_iri(("owl", kind)).as_str()));
        let mut pairs: Pairs = kinds.into_iter().flatten().flatten().collect();
        let datatypes = self.declarations(standard_iri(("rdfs", "Datatype")).as_str());
        let is_own = |pair: &[u32; 2]| {
            name_of(self.terms.term(pair[0])).is_some_and(|iri| built_in(&iri).is_none())
        };
        pairs.extend(datatypes.into_iter().flatten().filter(is_own));
        pairs.extend(self.stated_axioms(triple)?);
        let individuals = self.individuals(&triple.subject);
        if !individuals.is_empty() {
            let realisation = self.ask(Reasoner::realisation)?;
            let mut known = rustc_hash::FxHashMap::default();
            for individual in individuals {
                let classes = known.entry(realisation.direct_types(individual)).or_insert_with_key(
                    |direct| {
                        self.class_cells(
                            realisation.hierarchy(),
                            &realisation.hierarchy().upwards(direct),
                        )
                    },
                );
                pairs.extend(classes.iter().map(|&class| [individual.0, class]));
            }
        }
        Ok(pairs)
    }

    fn classes(&mut self, triple: &Triple, name: &str, open: [bool; 2]) -> Result<Pairs, Error> {
        let ends = [&triple.subject, &triple.object];

        if let Some(Slot::Constant(stranger)) =
            ends.into_iter().find(|slot| !self.can_be_class(slot))
        {
            self.notice(format!("{stranger} is not a class of the ontology"));
            return Ok(Vec::new());
        }
        let cells =
            ends.map(|slot| slot.iri().and_then(|iri| self.terms.name(iri)).unwrap_or(UNBOUND));
        if open == [false; 2] {
            let axioms = self.axioms(triple)?;
            return Ok(Vec::from_iter(
                self.reasoner.entails(&axioms, self.budget)?.then_some(cells),
            ));
        }
        let hierarchy = self.ask(Reasoner::class_hierarchy)?;
        if open == [true; 2] && name != "disjointWith" {
            let to =
                |node| if name == "subClassOf" { hierarchy.upwards(&[node]) } else { vec![node] };
            let cell = |class| self.class_cell(class);
            return Ok(related(&hierarchy, hierarchy.nodes(), to, [&cell, &cell]));
        }
        let given = usize::from(open[0] && !open[1]);
        let classes = match open {
            [true, true] => self
                .ontology
                .vocabulary
                .classes
                .ids()
                .map(|c| (self.class_cell(c), c.into()))
                .collect(),
            _ => vec![(Some(cells[given]), self.class(triple, ends[given])?)],
        };
        let mut pairs = Vec::new();
        for (cell, class) in classes {
            if self.has_enough(pairs.len()) {
                break;
            }
            let nodes = if name == "disjointWith" {
                self.ask(|own, budget| own.disjoint_classes(&class, budget))?
            } else {
                let place = self.ask(|own, budget| own.place(&class, budget))?;
                let beyond = match (name, given) {
                    ("subClassOf", 0) => hierarchy.upwards(&place.parents),
                    ("subClassOf", _) => hierarchy.downwards(&place.children),
                    _ => Vec::new(),
                };
                place.equivalent.into_iter().chain(beyond).collect()
            };
            let (cell, others) = (cell.unwrap_or(UNBOUND), self.class_cells(&hierarchy, &nodes));
            pairs.extend(
                others
                    .into_iter()
                    .map(|other| if given == 0 { [cell, other] } else { [other, cell] }),
            );
        }
        Ok(pairs)
    }

    fn properties(&mut self, name: &str) -> Result<Pairs, Error> {
        let roles = self.ask(Reasoner::role_hierarchy)?;
        let data = self.ask(Reasoner::data_property_hierarchy)?;
        let (vocabulary, terms, below) =
            (&self.ontology.vocabulary, &*self.terms, name == "subPropertyOf");
        let role_cell = |role: Role| {
            let is_own =
                !role.is_inverse() && role.property().index() < vocabulary.object_properties.len();
            is_own.then(|| terms.entity(|v| &v.object_properties, role.property()))
        };
        let other_cell =
            |role: Role| role_cell(if name == "inverseOf" { role.inverse() } else { role });
        let to = |node| if below { roles.upwards(&[node]) } else { vec![node] };
        let mut pairs = related(&roles, roles.nodes(), to, [&role_cell, &other_cell]);
        if name != "inverseOf" {
            let cell = |p: DataProperty| {
                (p.index() < vocabulary.data_properties.len())
                    .then(|| terms.entity(|v| &v.data_properties, p))
            };
            let to = |node| if below { data.upwards(&[node]) } else { vec![node] };
            pairs.extend(related(&data, data.nodes(), to, [&cell, &cell]));
        }
        Ok(pairs)
    }

    fn domains(&mut self, triple: &Triple, is_range: bool) -> Result<Pairs, Error> {
        let (hierarchy, vocabulary) =
            (self.ask(Reasoner::class_hierarchy)?, &self.ontology.vocabulary);
        let fits =
            |name: &str| triple.subject.number().is_some() || triple.subject.iri() == Some(name);
        let mut pairs = Vec::new();
        let (object, data) = (&vocabulary.object_properties, &vocabulary.data_properties);
        for property in object.ids().filter(|&property| fits(object.name(property))) {
            let role = if is_range { Role::from(property).inverse() } else { property.into() };
            let nodes = hierarchy.upwards(&self.ask(|own, budget| own.domains(role, budget))?);
            let cell = self.terms.entity(|v| &v.object_properties, property);
            pairs.extend(
                self.class_cells(&hierarchy, &nodes).into_iter().map(|class| [cell, class]),
            );
        }
        for property in data.ids().filter(|&property| fits(data.name(property))) {
            let cell = self.terms.entity(|v| &v.data_properties, property);
            let objects = if is_range {
                let range =
                    |datatype| Axiom::DataPropertyRange(property, DataRange::Datatype(datatype));
                let axioms: Vec<_> = vocabulary.datatypes.ids().map(range).collect();
                let verdicts = self.reasoner.entails_each(&axioms, self.budget);
                self.open.extend(verdicts.iter().find_map(|verdict| verdict.clone().err()));
                let entailed =
                    vocabulary.datatypes.ids().zip(verdicts).filter(|pair| pair.1 == Ok(true));
                entailed
                    .map(|(datatype, _)| self.terms.entity(|v| &v.datatypes, datatype))
                    .collect()
            } else {
                let nodes =
                    hierarchy.upwards(&self.ask(|own, budget| own.data_domains(property, budget))?);
                self.class_cells(&hierarchy, &nodes)
            };
            pairs.extend(objects.into_iter().map(|object| [cell, object]));
        }
        Ok(pairs)
    }

    fn same_individuals(&mut self) -> Result<Pairs, Error> {
        let mut pairs: Pairs =
            self.individuals(&Slot::Variable(0)).iter().map(|i| [i.0, i.0]).collect();
        for set in self.ask(Reasoner::same_individuals)?.iter() {
            pairs.extend(set.iter().flat_map(|a| set.iter().map(|b| [a.0, b.0])));
        }
        Ok(pairs)
    }

    fn different_individuals(&mut self, triple: &Triple) -> Result<Pairs, Error> {
        let given =
            if triple.subject.number().is_some() { &triple.object } else { &triple.subject };
        let mut pairs = Vec::new();
        for individual in self.individuals(given) {
            if self.has_enough(pairs.len()) {
                break;
            }
            let others =
                self.ask(|own, budget| own.different_individuals(individual, budget))?.into_iter();
            let own =
                others.filter(|other| other.index() < self.ontology.vocabulary.individuals.len());
            pairs.extend(own.flat_map(|other| [[individual.0, other.0], [other.0, individual.0]]));
        }
        Ok(pairs)
    }
}
