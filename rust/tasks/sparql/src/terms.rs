//! One number for each RDF term of an ontology, so that rows are small and joins compare numbers.

use finowl_model::collections::Numbering;
use finowl_model::ontology::{
    Class, DataProperty, Datatype, Id, Individual, Literal, LiteralParts, ObjectProperty, Resource,
    Table, Vocabulary,
};
use oxrdf::{BlankNodeRef, LiteralRef, NamedNodeRef, TermRef};
use std::collections::BTreeSet;
use std::sync::OnceLock;

const SHIFT: u32 = 29;

/// The table that a term's number points into. A name that is in several takes the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Individual,
    Class,
    ObjectProperty,
    DataProperty,
    Datatype,
    Resource,
    Literal,
    /// A term that the ontology lacks.
    Other,
}

const KINDS: [Kind; 8] = [
    Kind::Individual,
    Kind::Class,
    Kind::ObjectProperty,
    Kind::DataProperty,
    Kind::Datatype,
    Kind::Resource,
    Kind::Literal,
    Kind::Other,
];

/// The cell of a variable without a value.
pub(crate) const UNBOUND: u32 = u32::MAX;

fn cell(kind: Kind, index: usize) -> u32 {
    debug_assert!(index < 1 << SHIFT);
    (kind as u32) << SHIFT | index as u32
}

pub(crate) fn literal_cell(literal: Literal) -> u32 {
    cell(Kind::Literal, literal.index())
}

/// An individual's cell is its own number.
#[derive(Clone, Debug)]
pub(crate) struct Terms {
    pub vocabulary: Vocabulary,
    others: Numbering<oxrdf::Term>,
    /// The ontology's language tags that have capitals. Case does not count in a tag.
    tags: OnceLock<BTreeSet<String>>,
}

impl Terms {
    pub fn new(vocabulary: &Vocabulary) -> Self {
        Self { vocabulary: vocabulary.clone(), others: Numbering::default(), tags: OnceLock::new() }
    }

    /// The cell of an IRI, or of `_:label`, that the ontology has.
    pub fn name(&self, name: &str) -> Option<u32> {
        fn find<I: Id>(table: &Table<I>, kind: Kind, name: &str) -> Option<u32> {
            table.get(name).map(|id| cell(kind, id.index()))
        }
        let vocabulary = &self.vocabulary;
        find(&vocabulary.individuals, Kind::Individual, name)
            .or_else(|| find(&vocabulary.classes, Kind::Class, name))
            .or_else(|| find(&vocabulary.object_properties, Kind::ObjectProperty, name))
            .or_else(|| find(&vocabulary.data_properties, Kind::DataProperty, name))
            .or_else(|| find(&vocabulary.datatypes, Kind::Datatype, name))
            .or_else(|| find(&vocabulary.resources, Kind::Resource, name))
    }

    /// The cell of an entity of one of the ontology's tables.
    pub fn entity<I: Id>(&self, table: impl Fn(&Vocabulary) -> &Table<I>, id: I) -> u32 {
        self.name(table(&self.vocabulary).name(id)).expect("a name of the ontology")
    }

    fn literal(&self, parts: LiteralParts<'_>) -> Option<Literal> {
        let literals = &self.vocabulary.literals;
        let exact = literals.get(parts);
        if exact.is_some() || parts.language.is_empty() {
            return exact;
        }
        let tags = self.tags.get_or_init(|| {
            let all = (0..literals.len()).map(|i| literals.parts(Literal::from_index(i)).language);
            all.filter(|tag| tag.contains(char::is_uppercase)).map(String::from).collect()
        });
        let mut same = tags.iter().filter(|tag| tag.eq_ignore_ascii_case(parts.language));
        same.find_map(|language| literals.get(LiteralParts { language, ..parts }))
    }

    pub fn find(&self, term: TermRef<'_>) -> Option<u32> {
        let known = match term {
            TermRef::NamedNode(iri) => self.name(iri.as_str()),
            TermRef::BlankNode(blank) => self.name(&blank.to_string()),
            TermRef::Literal(literal) => {
                let datatype = self.vocabulary.datatypes.get(literal.datatype().as_str());
                let parts = datatype.map(|datatype| parts(literal, datatype));
                parts.and_then(|parts| self.literal(parts)).map(literal_cell)
            }
        };
        known.or_else(|| Some(cell(Kind::Other, self.others.get_index_of(&term.into_owned())?)))
    }

    pub fn intern(&mut self, term: TermRef<'_>) -> u32 {
        let known = self.find(term);
        known.unwrap_or_else(|| cell(Kind::Other, self.others.insert_full(term.into_owned()).0))
    }

    pub fn term(&self, cell: u32) -> TermRef<'_> {
        let (vocabulary, index) = (&self.vocabulary, cell & ((1 << SHIFT) - 1));
        let name = match KINDS[(cell >> SHIFT) as usize] {
            Kind::Individual => vocabulary.individuals.name(Individual(index)),
            Kind::Class => vocabulary.classes.name(Class(index)),
            Kind::ObjectProperty => vocabulary.object_properties.name(ObjectProperty(index)),
            Kind::DataProperty => vocabulary.data_properties.name(DataProperty(index)),
            Kind::Datatype => vocabulary.datatypes.name(Datatype(index)),
            Kind::Resource => vocabulary.resources.name(Resource(index)),
            Kind::Other => return self.others[index as usize].as_ref(),
            Kind::Literal => return literal_term(vocabulary, Literal(index)),
        };
        match name.strip_prefix("_:") {
            Some(label) => BlankNodeRef::new_unchecked(label).into(),
            None => NamedNodeRef::new_unchecked(name).into(),
        }
    }
}

pub(crate) fn literal_term(vocabulary: &Vocabulary, literal: Literal) -> TermRef<'_> {
    let LiteralParts { lexical, datatype, language } = vocabulary.literals.parts(literal);
    if language.is_empty() {
        let datatype = NamedNodeRef::new_unchecked(vocabulary.datatypes.name(datatype));
        LiteralRef::new_typed_literal(lexical, datatype).into()
    } else {
        LiteralRef::new_language_tagged_literal_unchecked(lexical, language).into()
    }
}

pub(crate) fn parts(literal: LiteralRef<'_>, datatype: Datatype) -> LiteralParts<'_> {
    LiteralParts { lexical: literal.value(), datatype, language: literal.language().unwrap_or("") }
}

/// The IRI, or `_:label`. None for a literal.
pub(crate) fn name_of(term: TermRef<'_>) -> Option<String> {
    match term {
        TermRef::NamedNode(iri) => Some(iri.as_str().to_owned()),
        TermRef::BlankNode(blank) => Some(blank.to_string()),
        TermRef::Literal(_) => None,
    }
}
