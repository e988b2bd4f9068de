//! The entities and literals of an ontology. A punned IRI has a number in each of its tables.

use crate::ontology::{Id, Table};

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident),* $(,)?) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl Id for $name {
            #[inline]
            fn from_index(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

pub(crate) use ids;

ids! {
    Class,
    ObjectProperty,
    DataProperty,
    /// A named or an anonymous individual.
    Individual,
    Datatype,
    /// A literal as written. Two literals may denote one value.
    Literal,
    /// An IRI or a blank node in an annotation.
    Resource,
}

impl Class {
    pub const THING: Self = Self(0);
    pub const NOTHING: Self = Self(1);
}

impl ObjectProperty {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);
}

impl DataProperty {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);
}

impl Datatype {
    /// `rdfs:Literal`.
    pub const LITERAL: Self = Self(0);
    /// `xsd:string`.
    pub const STRING: Self = Self(1);
    /// `rdf:langString`, the datatype of every literal with a language tag.
    pub const LANG_STRING: Self = Self(2);
}

/// The default holds the built-in entities, at the numbers of their constants.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    pub classes: Table<Class>,
    pub object_properties: Table<ObjectProperty>,
    pub data_properties: Table<DataProperty>,
    pub individuals: Table<Individual>,
    pub datatypes: Table<Datatype>,
    pub literals: Literals,
    pub resources: Table<Resource>,
}

impl Default for Vocabulary {
    fn default() -> Self {
        fn table<I: Id>(iris: &[&str]) -> Table<I> {
            let mut table = Table::default();
            for iri in iris {
                table.intern(&format!("http://www.w3.org/{iri}"));
            }
            table
        }
        Self {
            classes: table(&["2002/07/owl#Thing", "2002/07/owl#Nothing"]),
            object_properties: table(&[
                "2002/07/owl#topObjectProperty",
                "2002/07/owl#bottomObjectProperty",
            ]),
            data_properties: table(&[
                "2002/07/owl#topDataProperty",
                "2002/07/owl#bottomDataProperty",
            ]),
            individuals: Table::default(),
            datatypes: table(&[
                "2000/01/rdf-schema#Literal",
                "2001/XMLSchema#string",
                "1999/02/22-rdf-syntax-ns#langString",
            ]),
            literals: Literals::default(),
            resources: Table::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LiteralParts<'a> {
    pub lexical: &'a str,
    pub datatype: Datatype,
    /// Empty unless the datatype is [`Datatype::LANG_STRING`].
    pub language: &'a str,
}

/// Each literal is stored as one text: `datatype number@language"lexical form`.
#[derive(Clone, Debug, Default)]
pub struct Literals {
    table: Table<Literal>,
    key: String,
}

impl Literals {
    pub fn intern(&mut self, parts: LiteralParts<'_>) -> Literal {
        self.key.clear();
        write_key(&mut self.key, parts);
        self.table.intern(&self.key)
    }

    pub fn get(&self, parts: LiteralParts<'_>) -> Option<Literal> {
        let mut key = String::new();
        write_key(&mut key, parts);
        self.table.get(&key)
    }

    pub fn parts(&self, literal: Literal) -> LiteralParts<'_> {
        let parts = self.table.name(literal).split_once('@').and_then(|(datatype, rest)| {
            let (language, lexical) = rest.split_once('"')?;
            Some(LiteralParts { lexical, datatype: Datatype(datatype.parse().ok()?), language })
        });
        parts.expect("a key from write_key")
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn is_empty(&self) -> bool {
        self.table.is_empty()
    }
}

fn write_key(key: &mut String, parts: LiteralParts<'_>) {
    use std::fmt::Write;
    write!(key, "{}@", parts.datatype.0).expect("a string takes any text");
    key.extend(parts.language.chars().filter(|&c| c != '"'));
    key.push('"');
    key.push_str(parts.lexical);
}
