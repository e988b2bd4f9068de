//! Names and literals.

use super::Parser;
use crate::error::{Result, quote};
use crate::iri;
use finowl_model::collections::sorted;
use finowl_model::ontology::{
    AnnotationValue, DataProperty, Id, Individual, Literal, Role, Table, Vocabulary,
};

const KEYWORDS: [&str; 12] = [
    "and", "or", "not", "that", "some", "only", "value", "min", "max", "exactly", "Self", "inverse",
];

/// Whether an IRI ends in this local name.
fn has_local_name(iri: &str, name: &str) -> bool {
    iri.strip_suffix(name).is_some_and(|namespace| namespace.ends_with(['#', '/', ':']))
}

impl Parser<'_, '_> {
    pub(super) fn at_name(&self) -> bool {
        let word = self.word();
        matches!(self.scanner.peek(), Some(b'<' | b'\''))
            || !word.is_empty() && !KEYWORDS.contains(&word) && self.heading().is_none()
    }

    /// Reads a name and gives its IRI, or `_:label`.
    pub(super) fn name(&mut self) -> Result<String> {
        if !self.at_name() {
            return Err(self.scanner.expected("a name"));
        }
        let (start, word) = (self.scanner.offset, self.word());
        let found = match self.scanner.peek() {
            Some(b'<') => Ok(self.scanner.full_iri()?.to_owned()),
            Some(b'\'') => {
                let label = self.scanner.quoted(b'\'')?;
                self.look_up(&label)
            }
            _ => {
                self.scanner.advance(word.len());
                self.expand(word)
            }
        };
        found.map_err(|cause| self.scanner.error_at(start, cause))
    }

    fn expand(&self, word: &str) -> std::result::Result<String, String> {
        let (prefix, local) = word.split_once(':').unwrap_or(("", word));
        let is_bare = local.len() == word.len();
        match self.prefixes.get(prefix) {
            _ if prefix == "_" => Ok(self.builder.blank_name(local)),
            _ if is_bare && self.is_fragment => {
                self.look_up(word).or_else(|e| built_in(word).ok_or(e))
            }
            Some(namespace) => {
                let iri = [namespace, local].concat();
                let is_declared = self.builder.ontology.vocabulary.classes.get(&iri).is_some();
                Ok(built_in(word)
                    .filter(|_| !is_declared && !self.is_property(&iri))
                    .unwrap_or(iri))
            }
            None if is_bare => Ok(built_in(word).unwrap_or_else(|| {
                let ontology = self.builder.document.iri.as_ref();
                format!("{}#{word}", ontology.unwrap_or(&self.builder.document.base))
            })),
            None if self.is_fragment && local.starts_with("//") => Ok(word.to_owned()),
            None if self.is_fragment => self.look_up(&word.replacen(':', "_", 1)),
            None => Err(format!("the prefix of {} is not declared", quote(word))),
        }
    }

    /// The one entity with this local name, or else with this label.
    pub(super) fn look_up(&self, name: &str) -> std::result::Result<String, String> {
        fn names<I: Id>(table: &Table<I>) -> impl Iterator<Item = &str> {
            table.ids().map(|id| table.name(id))
        }
        let ontology = &*self.builder.ontology;
        let vocabulary = &ontology.vocabulary;
        let mut found: Vec<_> = names(&vocabulary.classes)
            .skip(2)
            .chain(names(&vocabulary.object_properties))
            .chain(names(&vocabulary.data_properties))
            .chain(names(&vocabulary.individuals))
            .chain(names(&vocabulary.datatypes).filter(|name| !iri::is_built_in_datatype(name)))
            .filter(|iri| has_local_name(iri, name))
            .collect();
        let label = vocabulary.resources.get(iri::LABEL);
        let labelled = ontology.annotations.iter().filter(|annotation| {
            Some(annotation.property) == label
                && matches!(annotation.value, AnnotationValue::Literal(value)
                    if vocabulary.literals.parts(value).lexical == name)
        });
        let labelled: Vec<_> = labelled.map(|a| vocabulary.resources.name(a.subject)).collect();
        if found.is_empty() {
            found = labelled;
        }
        let found = sorted(found);
        match found[..] {
            [iri] => Ok(iri.to_owned()),
            [] => Err(format!("the ontology has nothing called {}", quote(name))),
            [one, other, ..] => Err(format!("{} may be <{one}> or <{other}>", quote(name))),
        }
    }

    fn is_property(&self, iri: &str) -> bool {
        let vocabulary = &self.builder.ontology.vocabulary;
        vocabulary.object_properties.get(iri).is_some()
            || vocabulary.data_properties.get(iri).is_some()
    }

    /// Whether the name that stands here is in the table. It is not read.
    pub(super) fn at<I: Id>(&mut self, table: fn(&Vocabulary) -> &Table<I>) -> bool {
        let name = self.at_name().then(|| self.ahead(Self::name).ok()).flatten();
        name.is_some_and(|name| table(&self.builder.ontology.vocabulary).get(&name).is_some())
    }

    pub(super) fn entity<I: Id>(
        &mut self,
        table: fn(&mut Vocabulary) -> &mut Table<I>,
    ) -> Result<I> {
        if self.word().starts_with("_:") {
            return Err(self.scanner.expected("an IRI"));
        }
        let name = self.name()?;
        Ok(table(&mut self.builder.ontology.vocabulary).intern(&name))
    }

    pub(super) fn individual(&mut self) -> Result<Individual> {
        if self.scanner.peek() == Some(b'"') {
            return Err(self.scanner.expected("an individual"));
        }
        let name = self.name()?;
        Ok(self.builder.ontology.vocabulary.individuals.intern(&name))
    }

    pub(super) fn data_property(&mut self) -> Result<DataProperty> {
        self.entity(|v| &mut v.data_properties)
    }

    pub(super) fn role(&mut self) -> Result<Role> {
        if !self.eat_word("inverse") {
            return Ok(self.entity(|v| &mut v.object_properties)?.into());
        }
        self.scanner.enter()?;
        let is_bracketed = self.scanner.eat(b'(');
        let role = self.role()?;
        if is_bracketed {
            self.scanner.expect(b')')?;
        }
        self.scanner.leave();
        Ok(role.inverse())
    }

    pub(super) fn at_literal(&self) -> bool {
        self.scanner.peek() == Some(b'"') || bare_literal(self.word()).is_some()
    }

    pub(super) fn literal(&mut self) -> Result<Literal> {
        let word = self.word();
        if let Some((lexical, datatype)) = bare_literal(word) {
            self.scanner.advance(word.len());
            return Ok(self.builder.typed_literal(lexical, &[iri::XSD, datatype].concat()));
        }
        let lexical = self.scanner.quoted(b'"')?;
        if self.scanner.datatype_mark() {
            let datatype = self.name()?;
            Ok(self.builder.typed_literal(&lexical, &datatype))
        } else {
            Ok(self.builder.plain_literal(&lexical, self.scanner.language()))
        }
    }
}

fn built_in(word: &str) -> Option<String> {
    match word {
        "Thing" | "Nothing" => Some([iri::OWL, word].concat()),
        "Literal" => Some([iri::RDFS, word].concat()),
        "integer" | "decimal" | "float" | "string" | "int" | "double" | "boolean" | "dateTime" => {
            Some([iri::XSD, word].concat())
        }
        _ => None,
    }
}

/// The lexical form and the XSD datatype of a number or a truth value.
fn bare_literal(word: &str) -> Option<(&str, &'static str)> {
    let is_number = |text: &str| {
        text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte))
            && text.parse::<f64>().is_ok()
    };
    match word.strip_suffix(['f', 'F']) {
        _ if matches!(word, "true" | "false") => Some((word, "boolean")),
        Some(number) if is_number(number) || matches!(number, "INF" | "-INF" | "NaN") => {
            Some((number, "float"))
        }
        _ if !is_number(word) => None,
        _ if word.contains(['e', 'E']) => Some((word, "double")),
        _ => Some((word, if word.contains('.') { "decimal" } else { "integer" })),
    }
}
