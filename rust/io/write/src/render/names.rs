//! Names for IRIs. No two entities get the same short name.

use crate::render::Renderer;
use finowl_model::ontology::{AnnotationValue, Id, Table};
use rustc_hash::FxHashMap;

pub const STANDARD_PREFIXES: [(&str, &str); 4] = [
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];

/// What follows the last `#`, `/` or `:`.
pub fn local_name(iri: &str) -> &str {
    iri.rfind(['#', '/', ':']).map_or(iri, |at| &iri[at + 1..])
}

/// Whether the text may follow a prefix in every syntax.
pub(crate) fn is_plain(local: &str) -> bool {
    let start = |c: char| c.is_ascii_alphanumeric() || c == '_' || c.is_alphabetic() && c >= 'À';
    local.starts_with(start) && local.chars().all(|c| start(c) || c == '-')
}

/// Identifiers such as `GO_0008150` tell a reader nothing, and the encoded names of a class diagram
/// are hard to read.
fn is_opaque(iri: &str) -> bool {
    match iri.strip_prefix("urn:finowl:diagram#") {
        Some(local) => !is_plain(local),
        None => iri.bytes().rev().take_while(u8::is_ascii_digit).count() >= 4,
    }
}

pub(crate) struct ShortNames<'a> {
    /// The IRI that has each local name, or `None` if several do.
    locals: FxHashMap<&'a str, Option<&'a str>>,
    /// The labels that stand in for opaque names, by IRI.
    labels: FxHashMap<&'a str, &'a str>,
}

fn claim<'a>(owners: &mut FxHashMap<&'a str, Option<&'a str>>, name: &'a str, iri: &'a str) {
    let owner = owners.entry(name).or_insert(Some(iri));
    *owner = owner.filter(|&owner| owner == iri);
}

impl<'a> ShortNames<'a> {
    fn new(renderer: &Renderer<'a>) -> Self {
        fn names<I: Id>(table: &Table<I>, built_in: usize) -> impl Iterator<Item = &str> {
            table.ids().skip(built_in).filter(|&id| table.is_named(id)).map(|id| table.name(id))
        }
        let vocabulary = renderer.vocabulary;
        let mut locals = FxHashMap::default();
        names(&vocabulary.classes, 2)
            .chain(names(&vocabulary.object_properties, 2))
            .chain(names(&vocabulary.data_properties, 2))
            .chain(names(&vocabulary.individuals, 0))
            .chain(names(&vocabulary.datatypes, 3))
            .for_each(|iri| claim(&mut locals, local_name(iri), iri));

        let label = vocabulary.resources.get("http://www.w3.org/2000/01/rdf-schema#label");
        let (mut labels, mut owners) = (FxHashMap::default(), FxHashMap::default());
        for annotation in renderer.annotations.iter().filter(|a| Some(a.property) == label) {
            let iri = vocabulary.resources.name(annotation.subject);
            let AnnotationValue::Literal(value) = annotation.value else { continue };
            let value = vocabulary.literals.parts(value);
            claim(&mut owners, value.lexical, iri);
            if is_opaque(iri)
                && !value.lexical.contains(char::is_control)
                && (value.language.starts_with("en") || !labels.contains_key(iri))
            {
                labels.insert(iri, value.lexical);
            }
        }
        labels.retain(|_, label| owners[label].is_some());
        Self { locals, labels }
    }
}

impl Renderer<'_> {
    /// The local name, or the label in quotes if the local name is a mere number. Where that is
    /// ambiguous, and for the built-in entities, it is the [prefixed](Self::prefixed) name.
    pub fn short(&self, iri: &str) -> String {
        if let Some(naming) = self.naming {
            return naming(iri);
        }
        if iri.starts_with("_:") || STANDARD_PREFIXES.iter().any(|known| iri.starts_with(known.1)) {
            return self.prefixed(iri);
        }
        let names = self.short_names.get_or_init(|| ShortNames::new(self));
        let local = local_name(iri);
        match (names.labels.get(iri), names.locals.get(local)) {
            (Some(label), _) => format!("'{}'", label.replace('\\', "\\\\").replace('\'', "\\'")),
            (_, None) if is_plain(local) => local.to_owned(),
            (_, Some(&owner)) if owner == Some(iri) && is_plain(local) => local.to_owned(),
            _ => self.prefixed(iri),
        }
    }

    /// `prefix:local` or `<iri>`. A blank node stays as it is.
    pub fn prefixed(&self, iri: &str) -> String {
        let mut text = String::new();
        self.write_prefixed(iri, &mut text);
        text
    }

    /// The prefixes that texts may use: the standard ones, and the ontology's first of each name.
    pub(crate) fn usable_prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        let own = self.prefixes.iter().enumerate().filter(|(index, (name, _))| {
            (name.is_empty() || name.starts_with(char::is_alphabetic) && is_plain(name))
                && STANDARD_PREFIXES.iter().all(|known| known.0 != name)
                && self.prefixes[..*index].iter().all(|earlier| earlier.0 != *name)
        });
        STANDARD_PREFIXES.into_iter().chain(own.map(|(_, (name, iri))| (&**name, &**iri)))
    }

    pub(crate) fn write_prefixed(&self, iri: &str, out: &mut String) {
        if iri.starts_with("_:") {
            return out.push_str(iri);
        }
        for (name, namespace) in self.usable_prefixes() {
            if let Some(local) = iri.strip_prefix(namespace).filter(|local| is_plain(local)) {
                return out.extend([name, ":", local]);
            }
        }
        write_full(iri, out);
    }
}

/// Characters that no IRI may hold are percent-encoded, so that a name cannot end its brackets.
pub(crate) fn write_full(iri: &str, out: &mut String) {
    let is_illegal = |c: char| (c <= ' ') | (c == '<') | (c == '>') | (c == '"') | (c == '\x7f');
    if !iri.bytes().fold(false, |found, byte| found | is_illegal(byte.into())) {
        return out.extend(["<", iri, ">"]);
    }
    out.push('<');
    for c in iri.chars() {
        if is_illegal(c) { out.push_str(&format!("%{:02X}", c as u32)) } else { out.push(c) }
    }
    out.push('>');
}
