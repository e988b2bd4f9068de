//! The ontology under construction: what every reader writes to.

use crate::error::{Error, Result, printable, quote};
use crate::{Options, iri, path, population};
use finowl_model::collections::Numbering;
use finowl_model::ontology::{
    Annotation, AnnotationValue, Axiom, Datatype, Id, Individual, Literal, LiteralParts, Ontology,
    Resource, Rule, RuleAtom, Table, Variable, Vocabulary,
};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct Builder<'a> {
    pub(crate) ontology: &'a mut Ontology,
    pub(crate) options: &'a Options,
    pub(crate) document: Document,
    pub(crate) warnings: Vec<String>,
    /// The origin of the axioms that come next: a [`Document::file`] and a line.
    pub(crate) file: u32,
    pub(crate) line: usize,
    pub(crate) has_diagram: bool,
    pub(crate) variables: Numbering<String>,
    /// The file and line of each size and closing, by subject and property, which are resolved last.
    pub(crate) populations: FxHashMap<[Resource; 2], (u32, usize)>,
    annotation_properties: FxHashSet<Resource>,
    steps: u32,
    /// The classes, object properties, data properties and datatypes whose names have been checked.
    checked: [usize; 4],
}

/// What is known of the document being read.
#[derive(Clone, Default)]
pub(crate) struct Document {
    /// The file, as messages name it.
    pub(crate) name: String,
    /// Its number in [`Ontology::origins`].
    pub(crate) file: u32,
    /// What relative IRIs are resolved against.
    pub(crate) base: String,
    /// Starts the name of each blank node, so that no two documents share one.
    pub(crate) blank_prefix: String,
    pub(crate) iri: Option<String>,
    pub(crate) version: Option<String>,
    pub(crate) imports: Vec<String>,
    pub(crate) prefixes: Vec<(String, String)>,
    /// The annotation properties that it declares, if it is not RDF.
    pub(crate) annotation_properties: Vec<Resource>,
    /// The indices of the axioms that its triples became as they arrived, if it is RDF.
    pub(crate) streamed: std::ops::Range<usize>,
}

/// Ends the label of the blank node that stands for an ontology without an IRI.
const HEADER: &str = "finowl-header";

impl Document {
    /// The subject of the ontology's own annotations.
    pub(crate) fn header(&self) -> String {
        self.iri.clone().unwrap_or_else(|| format!("_:{}{HEADER}", self.blank_prefix))
    }
}

fn sizes(vocabulary: &Vocabulary) -> [usize; 4] {
    let Vocabulary { classes, object_properties, data_properties, datatypes, .. } = vocabulary;
    [classes.len(), object_properties.len(), data_properties.len(), datatypes.len()]
}

impl<'a> Builder<'a> {
    pub(crate) fn new(ontology: &'a mut Ontology, options: &'a Options) -> Self {
        let annotation_properties = ontology.annotation_properties.iter().copied().collect();
        let (document, warnings, file, line) = Default::default();
        let checked = sizes(&ontology.vocabulary);
        Self {
            ontology,
            options,
            document,
            warnings,
            file,
            line,
            annotation_properties,
            has_diagram: false,
            variables: Numbering::default(),
            populations: FxHashMap::default(),
            steps: 0,
            checked,
        }
    }

    /// Readers call this once for each statement.
    #[inline]
    pub(crate) fn step(&mut self) -> Result<()> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(1024) {
            self.options.budget.check()?;
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn axiom(&mut self, axiom: Axiom) {
        self.ontology.origins.place(self.ontology.axioms.len(), self.file, self.line);
        self.ontology.axioms.push(axiom);
    }

    /// Records input that may carry meaning and became no axiom, or drops it if the user says so.
    pub(crate) fn unread(&mut self, place_and_cause: Error) {
        let text = place_and_cause.in_file(&self.document.name).to_string();
        if self.options.ignore_unread {
            self.warnings.push(format!("ignored: {text}"));
        } else {
            self.ontology.unread.push(text);
        }
    }

    /// Records a doubt about the input that does not bear on the answers' validity.
    pub(crate) fn warn(&mut self, place_and_cause: Error) {
        self.warnings.push(place_and_cause.in_file(&self.document.name).to_string());
    }

    /// Refuses the new names that look like blank nodes. A prefix can make one in any syntax, and the
    /// entity would pass for one of the reasoner's own and be left out of every result.
    pub(crate) fn require_iris(&mut self) -> Result<()> {
        fn blank<I: Id>(table: &Table<I>, from: usize) -> Option<&str> {
            table.ids().skip(from).find(|&id| !table.is_named(id)).map(|id| table.name(id))
        }
        let vocabulary = &self.ontology.vocabulary;
        let from = std::mem::replace(&mut self.checked, sizes(vocabulary));
        let found = (blank(&vocabulary.classes, from[0]))
            .or_else(|| blank(&vocabulary.object_properties, from[1]))
            .or_else(|| blank(&vocabulary.data_properties, from[2]))
            .or_else(|| blank(&vocabulary.datatypes, from[3]))
            .or_else(|| {
                let mut properties = self.ontology.annotation_properties.iter();
                let blank = properties.find(|&&property| !vocabulary.resources.is_named(property));
                blank.map(|&property| vocabulary.resources.name(property))
            });
        found.map_or(Ok(()), |name| {
            let cause =
                format!("{} is no IRI, and only an individual can be anonymous", quote(name));
            Err(Error::new(cause).in_file(&self.document.name))
        })
    }

    /// A complaint about each property that has more than one kind.
    pub(crate) fn puns(&self) -> Vec<String> {
        let Vocabulary { object_properties: roles, data_properties: data, .. } =
            &self.ontology.vocabulary;
        let only_data = data.ids().map(|id| data.name(id)).filter(|name| roles.get(name).is_none());
        let complaint = |name: &str| {
            let kinds = [
                (roles.get(name).is_some(), "an object property"),
                (data.get(name).is_some(), "a data property"),
                (self.is_annotation_property(name), "an annotation property"),
            ];
            let kinds: Vec<_> = kinds.iter().filter(|kind| kind.0).map(|kind| kind.1).collect();
            (kinds.len() > 1).then(|| {
                let (name, kinds) = (iri::show(name), kinds.join(" and "));
                format!("{name} is {kinds}, which OWL 2 DL forbids; each use is read as the OWL API reads it")
            })
        };
        roles.ids().map(|id| roles.name(id)).chain(only_data).filter_map(complaint).collect()
    }

    /// The number of a variable of the rule in hand.
    pub(crate) fn variable(&mut self, iri: &str) -> Variable {
        Variable(self.variables.insert_full(iri.to_owned()).0 as u32)
    }

    /// Ends the rule in hand.
    pub(crate) fn rule(&mut self, body: Vec<RuleAtom>, head: Vec<RuleAtom>) -> Rule {
        Rule { variables: self.variables.drain(..).collect(), body, head }
    }

    pub(crate) fn blank_name(&self, label: &str) -> String {
        format!("_:{}{label}", self.document.blank_prefix)
    }

    pub(crate) fn anonymous(&mut self, label: &str) -> Individual {
        let name = self.blank_name(label);
        self.ontology.vocabulary.individuals.intern(&name)
    }

    /// A string, with a language tag unless that is empty.
    pub(crate) fn plain_literal(&mut self, lexical: &str, language: &str) -> Literal {
        let datatype = if language.is_empty() { Datatype::STRING } else { Datatype::LANG_STRING };
        self.ontology.vocabulary.literals.intern(LiteralParts { lexical, datatype, language })
    }

    pub(crate) fn typed_literal(&mut self, lexical: &str, datatype: &str) -> Literal {
        if datatype == iri::PLAIN_LITERAL {
            let tag = |text: &str| text.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-');
            let parts = lexical.rsplit_once('@').filter(|(_, language)| tag(language));
            let (text, language) = parts.unwrap_or((lexical, ""));
            return self.plain_literal(text, language);
        }
        let vocabulary = &mut self.ontology.vocabulary;
        let datatype = vocabulary.datatypes.intern(datatype);
        vocabulary.literals.intern(LiteralParts { lexical, datatype, language: "" })
    }

    pub(crate) fn resource(&mut self, name: &str) -> Resource {
        self.ontology.vocabulary.resources.intern(name)
    }

    /// Keeps a triple for [`Ontology::remarks`].
    pub(crate) fn remark(&mut self, triple: [&str; 3]) {
        if !self.options.labels_only {
            let [subject, property, value] = triple.map(|name| self.resource(name));
            let value = AnnotationValue::Resource(value);
            self.ontology.remarks.push(Annotation { subject, property, value });
        }
    }

    /// Keeps the header of a document, as the triples that RDF has for it.
    pub(crate) fn header(&mut self, document: &Document) {
        let subject = document.header();
        let version = document.version.iter().map(|version| ("versionIRI", version));
        for (name, object) in version.chain(document.imports.iter().map(|iri| ("imports", iri))) {
            self.remark([&subject, &[iri::OWL, name].concat(), object]);
        }
        if document.iri.is_some() || self.ontology.vocabulary.resources.get(&subject).is_some() {
            self.remark([&subject, &[iri::RDF, "type"].concat(), &[iri::OWL, "Ontology"].concat()]);
        }
    }

    pub(crate) fn annotation_property(&mut self, iri: &str) -> Resource {
        let property = self.resource(iri);
        if self.annotation_properties.insert(property) {
            self.ontology.annotation_properties.push(property);
        }
        property
    }

    /// As [`Self::annotation_property`], for a declaration outside RDF.
    pub(crate) fn declare_annotation_property(&mut self, iri: &str) {
        let property = self.annotation_property(iri);
        self.document.annotation_properties.push(property);
    }

    pub(crate) fn is_annotation_property(&self, iri: &str) -> bool {
        let resource = self.ontology.vocabulary.resources.get(iri);
        resource.is_some_and(|resource| self.annotation_properties.contains(&resource))
    }

    /// Whether annotations with this property are to be passed to [`Self::annotation`].
    pub(crate) fn keeps(&self, property: &str) -> bool {
        !self.options.labels_only
            || property == iri::UNREAD
            || property == iri::LABEL
            || property == iri::PATH
            || population::is_property(property)
    }

    /// Adds an annotation assertion, or the axiom that it stands for. The error is a cause.
    pub(crate) fn annotation(
        &mut self,
        subject: &str,
        property: &str,
        value: AnnotationValue,
    ) -> std::result::Result<(), String> {
        if population::is_property(property) {
            population::check(&self.ontology.vocabulary, subject, property, value)?;
            let names = [subject, property].map(|name| self.resource(name));
            self.populations.entry(names).or_insert((self.file, self.line));
        }
        if let (iri::UNREAD, AnnotationValue::Literal(text)) = (property, value) {
            let text = printable(self.ontology.vocabulary.literals.parts(text).lexical);
            self.unread(Error::new(format!("saved as unread: {text}")));
        } else if subject.starts_with("_:")
            && subject.ends_with(HEADER)
            && !population::is_property(property)
        {
            let (subject, property) = (self.resource(subject), self.resource(property));
            self.ontology.remarks.push(Annotation { subject, property, value });
        } else if property == iri::PATH {
            let AnnotationValue::Literal(text) = value else {
                return Err(format!("the path of <{subject}> has to be a string"));
            };
            let vocabulary = &mut self.ontology.vocabulary;
            let text = vocabulary.literals.parts(text).lexical.to_owned();
            let axiom = path::regular_property(vocabulary, subject, &text);
            self.axiom(axiom.map_err(|error| error.to_string())?);
        } else {
            let (subject, property) = (self.resource(subject), self.annotation_property(property));
            self.ontology.annotations.push(Annotation { subject, property, value });
        }
        Ok(())
    }
}
