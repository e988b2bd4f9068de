//! [RDF/XML](https://www.w3.org/TR/rdf-syntax-grammar/).
//!
//! Published ontologies break the grammar in ways that the OWL API lets pass, such as an `rdf:ID`
//! that is no XML name, and strict parsers refuse them. This one takes whatever has a single reading.

use super::markup::{self, Markup};
use super::sink::Sink;
use super::terms::{FIRST_IRI, NIL_IRI, REST_IRI, TYPE_IRI};
use super::{Term, term};
use crate::error::{Error, Result, quote};
use crate::iri::{self, RDF};
use crate::limits;
use crate::text::Text;
use crate::xml::Feed;
use oxiri::Iri;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::QName;
use std::cell::Cell;
use std::rc::Rc;

const XML_LITERAL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral";

pub(crate) fn read(sink: Sink<'_, '_>, text: &mut Text<'_>) -> Result<()> {
    let line = Cell::new(0);
    let mut feed = Feed::new(text, &line)?;
    let base = Rc::new(Iri::parse_unchecked(sink.document().base.clone()));
    let mut parser = Parser {
        sink,
        line: &line,
        scope: Scope { base, language: Rc::from(""), namespaces: 0 },
        namespaces: Vec::new(),
        prefixes: Vec::new(),
        open: Vec::new(),
        content: String::new(),
        markup: Markup::default(),
        blanks: 0,
    };
    let result = parser.run(&mut feed);
    feed.finish(result)?;
    parser.sink.finish(parser.prefixes);
    Ok(())
}

/// An IRI, or `_:label`.
type Resource = String;

/// What an element inherits.
#[derive(Clone)]
struct Scope {
    base: Rc<Iri<String>>,
    language: Rc<str>,
    /// How many namespace declarations are in force.
    namespaces: usize,
}

enum Element {
    Root,
    /// Its children are properties of the subject. `items` counts the `rdf:li` among them.
    Node {
        subject: Resource,
        items: usize,
    },
    /// Its object is one child node, or else its text.
    Property {
        subject: Resource,
        predicate: String,
        datatype: String,
        has_object: bool,
    },
    /// Its children are the members of a list, which goes on from this subject and predicate.
    Collection {
        subject: Resource,
        predicate: String,
    },
    /// Its content is an XML literal.
    Markup {
        subject: Resource,
        predicate: String,
    },
    WithinMarkup,
}

#[derive(Default)]
struct Attributes {
    /// From `rdf:about`, `rdf:resource` or `rdf:nodeID`.
    resource: Option<Resource>,
    id: Option<Resource>,
    parse_type: Option<String>,
    datatype: String,
    properties: Vec<(String, String)>,
}

struct Parser<'s, 'b> {
    sink: Sink<'s, 'b>,
    line: &'s Cell<usize>,
    scope: Scope,
    namespaces: Vec<(String, String)>,
    /// The namespaces of the root element.
    prefixes: Vec<(String, String)>,
    /// Each with the scope around it.
    open: Vec<(Element, Scope)>,
    /// The text of the innermost property element.
    content: String,
    markup: Markup,
    blanks: usize,
}

impl Parser<'_, '_> {
    fn run(&mut self, feed: &mut Feed<'_, '_>) -> Result<()> {
        let mut reader = quick_xml::Reader::from_reader(feed);
        reader.config_mut().expand_empty_elements = true;
        let mut buffer = Vec::new();
        loop {
            buffer.clear();
            let event = reader.read_event_into(&mut buffer).map_err(|e| self.error(e))?;
            match (event, self.open.last().map(|open| &open.0)) {
                (Event::Eof, None) => return Ok(()),
                (Event::Eof, _) => return Err(crate::xml::cut_short(self.line.get())),
                (Event::Start(tag), Some(Element::Markup { .. } | Element::WithinMarkup)) => {
                    self.open.push((Element::WithinMarkup, self.scope.clone()));
                    let written = self.markup.start(&tag, &mut self.namespaces, &mut self.content);
                    written.map_err(|e| self.error(e))?;
                    self.enter_namespaces()?;
                    if self.markup.depth() > limits::NESTING {
                        return Err(self.error(limits::too_deep()));
                    }
                }
                (Event::Text(text), Some(Element::Markup { .. } | Element::WithinMarkup)) => {
                    let text = text.unescape().map_err(|e| self.error(e))?;
                    markup::write_text(&text, &mut self.content);
                }
                (Event::Start(tag), _) => self.start(&tag)?,
                (Event::End(tag), _) => self.end(&tag)?,
                (Event::Text(text), Some(Element::Property { has_object: false, .. })) => {
                    self.content.push_str(&text.unescape().map_err(|e| self.error(e))?);
                }
                (Event::CData(text), Some(Element::Property { has_object: false, .. })) => {
                    self.content.push_str(&String::from_utf8_lossy(&text));
                }
                (Event::CData(text), Some(Element::Markup { .. } | Element::WithinMarkup)) => {
                    markup::write_text(&String::from_utf8_lossy(&text), &mut self.content);
                }
                (Event::Text(text), _) => self.no_text(&text)?,
                (Event::CData(text), _) => self.no_text(&text)?,
                _ => {}
            }
        }
    }

    fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::on_line(self.line.get(), 0, cause)
    }

    fn no_text(&self, text: &[u8]) -> Result<()> {
        match text.trim_ascii() {
            [] => Ok(()),
            text => {
                let text = quote(&String::from_utf8_lossy(text));
                Err(self.error(format!("expected an element of RDF/XML, found the text {text}")))
            }
        }
    }

    fn emit(&mut self, subject: &str, predicate: &str, object: Term<'_>) -> Result<()> {
        self.sink.triple([term(subject), Term::Iri(predicate), object], self.line.get())
    }

    /// No `rdf:nodeID` can clash with these, because those get a prefix too.
    fn blank(&mut self) -> Resource {
        self.blanks += 1;
        format!("_:b{}", self.blanks)
    }

    fn resolve(&self, reference: String) -> Resource {
        if iri::is_absolute(&reference) {
            return reference;
        }
        self.scope.base.resolve_unchecked(&reference).into_inner()
    }

    fn expand(&self, name: QName<'_>) -> Result<String> {
        let name = std::str::from_utf8(name.into_inner()).unwrap_or_default();
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        match self.namespaces.iter().rfind(|namespace| namespace.0 == prefix) {
            Some((_, namespace)) if !namespace.is_empty() => {
                Ok(self.resolve([namespace, local].concat()))
            }
            _ => Err(self.error(format!("{} has no namespace, which RDF/XML needs", quote(name)))),
        }
    }

    fn enter_namespaces(&mut self) -> Result<()> {
        self.scope.namespaces = self.namespaces.len();
        if self.namespaces.len() > limits::NAMESPACES {
            let limit = limits::NAMESPACES;
            return Err(self.error(format!("more than {limit} namespaces, which is the limit")));
        }
        Ok(())
    }

    /// Enters the scope of the element, and sorts its other attributes.
    fn attributes(&mut self, tag: &BytesStart<'_>) -> Result<Attributes> {
        let mut others = Vec::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|e| self.error(e))?;
            let value = markup::attribute_value(&attribute).map_err(|e| self.error(e))?;
            match attribute.key.into_inner() {
                b"xml:base" => self.scope.base = Iri::parse_unchecked(self.resolve(value)).into(),
                b"xml:lang" => self.scope.language = value.to_ascii_lowercase().into(),
                key if key.starts_with(b"xmlns") => {
                    let prefix = String::from_utf8_lossy(key.get(6..).unwrap_or_default());
                    self.namespaces.push((prefix.into_owned(), value));
                }
                key if key.starts_with(b"xml:") => {}
                _ => others.push((attribute.key, value)),
            }
        }
        self.enter_namespaces()?;
        let mut found = Attributes::default();
        for (key, value) in others {
            let name = match key.prefix() {
                Some(_) => self.expand(key)?,
                None => [RDF, &String::from_utf8_lossy(key.into_inner())].concat(),
            };
            let is_repeated = match name.strip_prefix(RDF).unwrap_or_default() {
                "about" | "resource" => found.resource.replace(self.resolve(value)).is_some(),
                "nodeID" => found.resource.replace(format!("_:n-{value}")).is_some(),
                "ID" => found.id.replace(self.resolve(format!("#{value}"))).is_some(),
                "parseType" => found.parse_type.replace(value).is_some(),
                "datatype" => {
                    !std::mem::replace(&mut found.datatype, self.resolve(value)).is_empty()
                }
                _ => {
                    found.properties.push((name, value));
                    continue;
                }
            };
            if is_repeated {
                return Err(self.error("two attributes of this element say the same thing"));
            }
        }
        Ok(found)
    }

    fn start(&mut self, tag: &BytesStart<'_>) -> Result<()> {
        let outer = self.scope.clone();
        let (attributes, mut name) = (self.attributes(tag)?, self.expand(tag.name())?);
        if self.open.is_empty() {
            self.prefixes.clone_from(&self.namespaces);
        }
        let element = match self.open.last_mut() {
            None if name.strip_prefix(RDF) == Some("RDF") => Element::Root,
            None if self.namespaces.iter().all(|(_, iri)| iri != RDF) => {
                return Err(self.error("this is XML, but neither RDF/XML nor OWL/XML"));
            }
            Some((Element::Node { subject, items }, _)) => {
                if name.strip_prefix(RDF) == Some("li") {
                    *items += 1;
                    name = format!("{RDF}_{items}");
                }
                let subject = subject.clone();
                self.property(subject, name, attributes)?
            }
            _ => self.node(&name, attributes)?,
        };
        self.open.push((element, outer));
        self.content.clear();
        Ok(())
    }

    fn node(&mut self, name: &str, attributes: Attributes) -> Result<Element> {
        let node = attributes.resource.or(attributes.id).unwrap_or_else(|| self.blank());
        if let Some((mut parent, scope)) = self.open.pop() {
            match &mut parent {
                Element::Property { has_object: true, .. } => {
                    return Err(self.error("a property element has two objects"));
                }
                Element::Property { subject, predicate, has_object, .. } => {
                    self.no_text(self.content.as_bytes())?;
                    self.emit(subject, predicate, term(&node))?;
                    *has_object = true;
                }
                Element::Collection { subject, predicate } => {
                    let cell = self.blank();
                    self.emit(subject, predicate, term(&cell))?;
                    self.emit(&cell, FIRST_IRI, term(&node))?;
                    (*subject, *predicate) = (cell, REST_IRI.into());
                }
                _ => {}
            }
            self.open.push((parent, scope));
        }
        if name.strip_prefix(RDF) != Some("Description") {
            self.emit(&node, TYPE_IRI, Term::Iri(name))?;
        }
        self.describe(&node, attributes.properties)?;
        Ok(Element::Node { subject: node, items: 0 })
    }

    /// The triples that property attributes stand for.
    fn describe(&mut self, subject: &str, properties: Vec<(String, String)>) -> Result<()> {
        for (predicate, value) in properties {
            if predicate == TYPE_IRI {
                self.emit(subject, TYPE_IRI, Term::Iri(&self.resolve(value)))?;
            } else {
                self.literal(subject, &predicate, &value, "")?;
            }
        }
        Ok(())
    }

    fn literal(
        &mut self,
        subject: &str,
        predicate: &str,
        lexical: &str,
        datatype: &str,
    ) -> Result<()> {
        let language = Rc::clone(&self.scope.language);
        let language = if datatype.is_empty() { &language } else { "" };
        self.emit(subject, predicate, Term::Literal { lexical, datatype, language })
    }

    /// An `rdf:ID` here would reify the triple, which means nothing in OWL.
    fn property(
        &mut self,
        subject: Resource,
        predicate: String,
        found: Attributes,
    ) -> Result<Element> {
        Ok(match found.parse_type.as_deref() {
            Some("Resource") => {
                let node = self.blank();
                self.emit(&subject, &predicate, term(&node))?;
                Element::Node { subject: node, items: 0 }
            }
            Some("Collection" | "daml:collection" | "owl:collection") => {
                Element::Collection { subject, predicate }
            }
            Some(_) => Element::Markup { subject, predicate },
            None => {
                let has_object = found.resource.is_some() || !found.properties.is_empty();
                if has_object {
                    let node = found.resource.unwrap_or_else(|| self.blank());
                    self.emit(&subject, &predicate, term(&node))?;
                    self.describe(&node, found.properties)?;
                }
                Element::Property { subject, predicate, datatype: found.datatype, has_object }
            }
        })
    }

    fn end(&mut self, name: &[u8]) -> Result<()> {
        let Some((element, outer)) = self.open.pop() else { return Ok(()) };
        let mut content = std::mem::take(&mut self.content);
        match element {
            Element::Property { subject, predicate, datatype, has_object: false } => {
                self.literal(&subject, &predicate, &content, &datatype)?;
            }
            Element::Markup { subject, predicate } => {
                self.literal(&subject, &predicate, &content, XML_LITERAL)?;
            }
            Element::Collection { subject, predicate } => {
                self.emit(&subject, &predicate, Term::Iri(NIL_IRI))?;
            }
            Element::WithinMarkup => self.markup.end(name, &mut content),
            _ => {}
        }
        self.content = content;
        self.namespaces.truncate(outer.namespaces);
        self.scope = outer;
        Ok(())
    }
}
