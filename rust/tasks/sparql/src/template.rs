//! Reads triple patterns without variables as OWL axioms, and says which names a variable can take.

use crate::Error;
use crate::block::Evaluator;
use crate::sparql::standard_iri;
use crate::terms::literal_cell;
use crate::triple::{Slot, Triple, Verb};
use crate::understood::is_characteristic;
use finowl_model::collections::Numbering;
use finowl_model::ontology::{
    Axiom, ClassExpression, Entities, Entity, Id, Ontology, Table, Vocabulary,
};
use oxrdf::vocab::{rdf, rdfs, xsd};
use oxrdf::{Literal, NamedNode, Term};

/// What a place in a triple can hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Class,
    Property,
    Individual,
    Literal,
    /// The number of a cardinality restriction.
    Number,
    /// The `true` of `owl:hasSelf`.
    Truth,
    /// An individual or a literal.
    Value,
    /// A class or a datatype.
    Filler,
}

/// The kinds of the subject and of the object (or of its members, if it is a list).
fn kinds(predicate: &str) -> (Kind, Kind) {
    use Kind::{Class, Filler, Individual, Literal, Number, Property, Truth, Value};
    match predicate {
        "type" | "domain" => (Property, Class),
        "range" => (Property, Filler),
        "subPropertyOf" | "equivalentProperty" | "inverseOf" => (Property, Property),
        "propertyDisjointWith" | "propertyChainAxiom" => (Property, Property),
        "hasKey" | "onProperty" | "onProperties" => (Class, Property),
        "sameAs" | "differentFrom" | "distinctMembers" => (Individual, Individual),
        "hasValue" | "oneOf" => (Class, Value),
        "someValuesFrom" | "allValuesFrom" | "onDataRange" => (Class, Filler),
        "onDatatype" | "datatypeComplementOf" => (Filler, Filler),
        "hasSelf" => (Class, Truth),
        _ if predicate.ends_with("ardinality") => (Class, Number),
        _ if predicate.ends_with("clusive") || predicate.ends_with("Digits") => (Class, Literal),
        "length" | "minLength" | "maxLength" | "pattern" | "langRange" => (Class, Literal),
        _ => (Class, Class),
    }
}

fn kind(triple: &Triple, slot: &Slot) -> Kind {
    let name = |predicate: Option<&Slot>| {
        predicate.and_then(Slot::built_in).map_or("", |name| name.1).to_owned()
    };
    let own = match (name(triple.predicate()).as_str(), triple.object.built_in()) {
        ("type", class) if !class.is_some_and(is_characteristic) => (Kind::Individual, Kind::Class),
        (predicate, _) => kinds(predicate),
    };
    let mut place = slot;
    // A member of a list takes its kind from the triple that holds the list.
    for _ in 0..=triple.structure.len() {
        match triple.structure.iter().find(|part| part[2] == *place) {
            Some(part) if matches!(part[1].built_in(), Some(("rdf", "first" | "rest"))) => {
                place = &part[0]
            }
            Some(part) => return kinds(&name(Some(&part[1]))).1,
            None => break,
        }
    }
    if triple.object == *place { own.1 } else { own.0 }
}

fn no_axiom(triple: &Triple, fault: &str) -> Error {
    let (subject, object) = (&triple.subject, &triple.object);
    let verb = triple.predicate().map(Slot::to_string).unwrap_or_default();
    Error::invalid(format!("`{subject} {verb} {object}` is not an OWL axiom{fault}"))
}

impl Evaluator<'_> {
    /// The cells of the named entities of a table.
    pub(crate) fn all<I: Id>(&self, table: fn(&Vocabulary) -> &Table<I>) -> Vec<u32> {
        let names = table(&self.ontology.vocabulary);
        names
            .ids()
            .filter(|&id| names.is_named(id))
            .map(|id| self.terms.entity(table, id))
            .collect()
    }

    pub(crate) fn literals(&self) -> impl Iterator<Item = u32> {
        (0..self.ontology.vocabulary.literals.len()).map(Id::from_index).map(literal_cell)
    }

    /// The values of a variable in the place of a predicate.
    pub(crate) fn predicates(&self) -> Vec<NamedNode> {
        let vocabulary = &self.ontology.vocabulary;
        let (object, data) = (&vocabulary.object_properties, &vocabulary.data_properties);
        let names = object.ids().skip(2).map(|property| object.name(property));
        let names = names.chain(data.ids().skip(2).map(|property| data.name(property)));
        let built_in =
            [rdf::TYPE, rdfs::SUB_CLASS_OF, rdfs::SUB_PROPERTY_OF].map(|iri| iri.as_str());
        let all = built_in.into_iter().chain(names).map(NamedNode::new_unchecked);
        Vec::from_iter(Numbering::from_iter(all.chain(self.stated_predicates())))
    }

    /// The numbers of the ontology's cardinality restrictions, and 0 and 1, which other axioms imply.
    fn cardinalities(&mut self) -> Vec<u32> {
        use ClassExpression as C;
        let mut numbers = std::collections::BTreeSet::from([0, 1]);
        for axiom in &self.ontology.axioms {
            axiom.walk(&mut |class| {
                if let C::MinCardinality(n, ..)
                | C::MaxCardinality(n, ..)
                | C::ExactCardinality(n, ..)
                | C::DataMinCardinality(n, ..)
                | C::DataMaxCardinality(n, ..)
                | C::DataExactCardinality(n, ..) = class
                {
                    numbers.insert(*n);
                }
            });
        }
        let literal = |n: u32| Literal::new_typed_literal(n.to_string(), xsd::NON_NEGATIVE_INTEGER);
        numbers.into_iter().map(|n| self.terms.intern(literal(n).as_ref().into())).collect()
    }

    /// The cells of the names that can stand for a variable of the triple.
    pub(crate) fn candidates(&mut self, triple: &Triple, variable: u32) -> Vec<u32> {
        let slot =
            triple.slots().find(|slot| slot.number() == Some(variable)).expect("its variable");
        if triple.predicate() == Some(slot) {
            let all = self.predicates();
            return all.iter().map(|iri| self.terms.intern(iri.as_ref().into())).collect();
        }
        let literals = || self.literals().collect();
        match kind(triple, slot) {
            Kind::Class => self.all(|v| &v.classes),
            Kind::Filler => [self.all(|v| &v.classes), self.all(|v| &v.datatypes)].concat(),
            Kind::Property => {
                // In a restriction, the top property would repeat the class hierarchy.
                let skip = if triple.structure.is_empty() { 0 } else { 2 };
                let (object, data) =
                    (self.all(|v| &v.object_properties), self.all(|v| &v.data_properties));
                [&object[skip..], &data[skip..]].concat()
            }
            Kind::Number => self.cardinalities(),
            Kind::Truth => vec![self.terms.intern(Literal::from(true).as_ref().into())],
            Kind::Individual => self.all(|v| &v.individuals),
            Kind::Literal => literals(),
            Kind::Value => [self.all(|v| &v.individuals), literals()].concat(),
        }
    }

    /// The axioms that a triple without variables states.
    pub(crate) fn axioms(&mut self, triple: &Triple) -> Result<Vec<Axiom>, Error> {
        let fault = ": it uses a name as another kind of entity than the ontology does";
        self.well_typed_axioms(triple)?.ok_or_else(|| no_axiom(triple, fault))
    }

    /// Whether the axiom, with the names of `all`, uses each name of the ontology as the kind of
    /// entity that it is there. An individual may be a class too.
    fn is_well_typed(&self, axiom: &Axiom, all: &Vocabulary) -> bool {
        let own = &self.ontology.vocabulary;
        let is_property = |name| !self.kinds_of_property(name).is_empty();
        axiom.entities().into_iter().all(|entity| match entity {
            Entity::Class(id) if id.index() >= own.classes.len() => {
                let name = all.classes.name(id);
                own.datatypes.get(name).is_none() && !is_property(name)
            }
            Entity::Datatype(id) if id.index() >= own.datatypes.len() => {
                own.classes.get(all.datatypes.name(id)).is_none()
            }
            Entity::ObjectProperty(id) if id.index() >= own.object_properties.len() => {
                self.terms.name(all.object_properties.name(id)).is_none()
            }
            Entity::DataProperty(id) if id.index() >= own.data_properties.len() => {
                self.terms.name(all.data_properties.name(id)).is_none()
            }
            _ => true,
        })
    }

    /// None if they are not well typed. The reasoner then gains no names, since a name of two kinds
    /// would change how later triples are read.
    pub(crate) fn well_typed_axioms(
        &mut self,
        triple: &Triple,
    ) -> Result<Option<Vec<Axiom>>, Error> {
        let own =
            triple.predicate().map(|verb| [&triple.subject, verb, &triple.object].map(Slot::clone));
        let slots: Vec<&[Slot; 3]> = own.iter().chain(&triple.structure).collect();
        let label = |slot: &Slot| slot.number().map(|n| format!("query-{n}")).unwrap_or_default();
        let labels: Vec<[String; 3]> =
            slots.iter().map(|triple| triple.each_ref().map(label)).collect();
        let term = |triple: usize, place: usize| match &slots[triple][place] {
            Slot::Constant(Term::NamedNode(iri)) => finowl_load::Term::Iri(iri.as_str()),
            Slot::Constant(Term::BlankNode(blank)) => finowl_load::Term::Blank(blank.as_str()),
            Slot::Constant(Term::Literal(literal)) => finowl_load::Term::Literal {
                lexical: literal.value(),
                datatype: literal.datatype().as_str(),
                language: literal.language().unwrap_or(""),
            },
            Slot::Variable(_) | Slot::Blank(_) => finowl_load::Term::Blank(&labels[triple][place]),
        };
        let triples: Vec<_> =
            (0..slots.len()).map(|triple| [0, 1, 2].map(|place| term(triple, place))).collect();
        let mut scratch = Ontology::new(self.reasoner.vocabulary().clone(), Vec::new());
        let fault = match finowl_load::map_triples(&mut scratch, &triples) {
            Ok(mapped) if mapped.unread.is_empty() && !mapped.axioms.is_empty() => {
                if !mapped.axioms.iter().all(|axiom| self.is_well_typed(axiom, &scratch.vocabulary))
                {
                    return Ok(None);
                }
                *self.reasoner.vocabulary_mut() = scratch.vocabulary;
                return Ok(Some(mapped.axioms));
            }
            Ok(mapped) => mapped.unread.into_iter().next(),
            Err(error) => Some(error.to_string()),
        };
        Err(no_axiom(triple, &fault.map(|fault| format!(": {fault}")).unwrap_or_default()))
    }

    /// The class that a name or a spelt-out blank node of the triple stands for.
    pub(crate) fn class(&mut self, triple: &Triple, slot: &Slot) -> Result<ClassExpression, Error> {
        if let Some(iri) = slot.iri() {
            if self.ontology.vocabulary.classes.get(iri).is_none() {
                self.notice(format!("<{iri}> is not a class of the ontology"));
            }
            return Ok(self.reasoner.vocabulary_mut().classes.intern(iri).into());
        }
        let nothing = standard_iri(("owl", "Nothing"));
        let below = Verb::Single(Slot::Constant(rdfs::SUB_CLASS_OF.into_owned().into()));
        let mut wrapped = Triple::new(Slot::Constant(nothing.into()), below, slot.clone());
        let mut nodes = vec![slot];
        while let Some(node) = nodes.pop() {
            if !wrapped.is_spelt_out(node) {
                let parts = triple.structure.iter().filter(|part| part[0] == *node);
                wrapped.structure.extend(parts.clone().cloned());
                nodes.extend(parts.map(|part| &part[2]));
            }
        }
        let malformed = |fault: &str| {
            let parts =
                wrapped.structure.iter().map(|[_, verb, object]| format!("{verb} {object}"));
            let parts = parts.collect::<Vec<_>>().join(" ; ");
            Err(Error::invalid(format!("`[ {parts} ]` is not a class expression{fault}")))
        };
        match self.axioms(&wrapped) {
            Ok(mut axioms) => match axioms.pop() {
                Some(Axiom::SubClassOf(_, class)) => Ok(class),
                _ => malformed(""),
            },
            Err(Error::Invalid { message, .. }) => {
                malformed(message.split_once("is not an OWL axiom").map_or("", |parts| parts.1))
            }
            Err(error) => Err(error),
        }
    }
}
