//! [OWL/XML](https://www.w3.org/TR/owl2-xml-serialization/) has the structure of the functional
//! syntax, so it is rewritten into that, line for line, and one parser checks both.

use super::attribute;
use crate::builder::{Builder, Document};
use crate::error::{Error, Result, quote};
use crate::iri::{self, Prefixes};
use crate::text::Text;
use crate::xml::Feed;
use crate::{functional, limits};
use quick_xml::events::{BytesStart, Event};
use std::cell::Cell;
use std::io::BufReader;

type Step<T = ()> = std::result::Result<T, String>;

pub(crate) fn read(builder: &mut Builder<'_>, text: &mut Text<'_>) -> Result<()> {
    let line = Cell::new(0);
    let mut feed = Feed::new(text, &line)?;
    let mut rewriter = Rewriter {
        document: &mut builder.document,
        prefixes: Prefixes::default(),
        open: Vec::new(),
        content: String::new(),
        out: String::new(),
    };
    let result = rewriter.run(&mut feed, &line);
    let rewritten = rewriter.out;
    feed.finish(result)?;
    functional::read(builder, &rewritten).map_err(|mut error| {
        if let Error::Input(error) = &mut error {
            error.column = 0;
        }
        error
    })
}

/// What is left to write when an element ends.
enum Open {
    Nothing,
    Bracket,
    Declaration,
    Import,
    Iri,
    AbbreviatedIri,
    /// With the language tag or the datatype, as it is to be written.
    Literal(String),
    /// The data properties wait here, because they get brackets of their own.
    Key {
        has_class: bool,
        data_properties: String,
    },
}

struct Rewriter<'a> {
    document: &'a mut Document,
    prefixes: Prefixes,
    open: Vec<Open>,
    /// The text inside the innermost element.
    content: String,
    out: String,
}

impl Rewriter<'_> {
    fn run(&mut self, feed: &mut Feed<'_, '_>, line: &Cell<usize>) -> Result<()> {
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(feed));
        reader.config_mut().expand_empty_elements = true;
        let (mut buffer, mut lines) = (Vec::new(), 1);
        loop {
            buffer.clear();
            let event = reader.read_event_into(&mut buffer);
            let in_literal = matches!(self.open.last(), Some(Open::Literal(_)));
            while lines < line.get() && !in_literal {
                self.out.push('\n');
                lines += 1;
            }
            let step = match event {
                Ok(Event::Start(_)) if in_literal => Err("a literal holds an element".into()),
                Ok(Event::Start(element)) => self.start(&element),
                Ok(Event::End(_)) => {
                    lines += if in_literal { self.content.matches('\n').count() } else { 0 };
                    self.end()
                }
                Ok(Event::Text(text)) => {
                    text.unescape().map(|t| self.content.push_str(&t)).map_err(|e| e.to_string())
                }
                Ok(Event::CData(text)) => {
                    self.content.push_str(&String::from_utf8_lossy(&text));
                    Ok(())
                }
                Ok(Event::Eof) if self.open.is_empty() => return Ok(()),
                Ok(Event::Eof) => return Err(super::cut_short(line.get())),
                Ok(_) => Ok(()),
                Err(error) => Err(error.to_string()),
            };
            step.map_err(|cause| Error::on_line(line.get(), 0, cause))?;
        }
    }

    fn start(&mut self, element: &BytesStart<'_>) -> Step {
        self.content.clear();
        let name = element.local_name();
        let name = std::str::from_utf8(name.as_ref()).unwrap_or_default();
        if !name.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            return Err(format!("OWL/XML has no element {}", quote(name)));
        }
        let required = |key: &str| -> Step<String> {
            attribute(element, key)?.ok_or_else(|| format!("<{name}> lacks the attribute `{key}`"))
        };
        if let Some(Open::Key { has_class, .. }) = self.open.last_mut()
            && name != "Annotation"
        {
            *has_class = true;
        }
        let open = match name {
            "Ontology" if self.open.is_empty() => {
                self.document.iri = attribute(element, "ontologyIRI")?;
                self.document.version = attribute(element, "versionIRI")?;
                if let Some(base) = attribute(element, "xml:base")?.or(self.document.iri.clone()) {
                    self.document.base = base;
                }
                self.bracket(name)
            }
            "Prefix" => {
                let (prefix, namespace) = (required("name")?, required("IRI")?);
                self.prefixes.insert(&prefix, &namespace);
                self.document.prefixes.push((prefix, namespace));
                Open::Nothing
            }
            "Class" | "ObjectProperty" | "DataProperty" | "NamedIndividual" | "Datatype"
            | "AnnotationProperty" => {
                let iri = self.named(element)?;
                match self.open.last_mut() {
                    Some(Open::Declaration) => self.out.extend([name, "(", &iri, ")"]),
                    Some(Open::Key { data_properties, .. }) if name == "DataProperty" => {
                        data_properties.push_str(&iri);
                    }
                    _ => self.out.push_str(&iri),
                }
                Open::Nothing
            }
            "AnonymousIndividual" => {
                let label = required("nodeID")?;
                let escaped = percent_encoding::NON_ALPHANUMERIC;
                self.out.push_str("_:");
                self.out.extend(percent_encoding::utf8_percent_encode(&label, escaped));
                self.out.push(' ');
                Open::Nothing
            }
            "Literal" => Open::Literal(self.literal_suffix(element)?),
            "Import" => Open::Import,
            "IRI" => Open::Iri,
            "AbbreviatedIRI" => Open::AbbreviatedIri,
            "FacetRestriction" => {
                self.out.push_str(&self.full(&required("facet")?));
                Open::Nothing
            }
            "Variable" | "BuiltInAtom" => {
                self.out.extend([name, "(", &self.named(element)?]);
                Open::Bracket
            }
            "Declaration" => {
                self.bracket(name);
                Open::Declaration
            }
            "HasKey" => {
                self.bracket(name);
                Open::Key { has_class: false, data_properties: String::new() }
            }
            _ if name.ends_with("Cardinality") => {
                let number = limits::cardinality(&required("cardinality")?)?;
                self.out.extend([name, "(", &number.to_string(), " "]);
                Open::Bracket
            }
            _ => self.bracket(name),
        };
        self.open.push(open);
        Ok(())
    }

    fn bracket(&mut self, name: &str) -> Open {
        self.out.extend([name, "("]);
        Open::Bracket
    }

    fn end(&mut self) -> Step {
        match self.open.pop() {
            None | Some(Open::Nothing) => {}
            Some(Open::Bracket | Open::Declaration) => self.out.push(')'),
            Some(Open::Import) => self.document.imports.push(self.content.trim().to_owned()),
            Some(Open::Iri) => self.out.push_str(&self.full(self.content.trim())),
            Some(Open::AbbreviatedIri) => self.out.push_str(&self.expanded(self.content.trim())?),
            Some(Open::Literal(suffix)) => {
                let escaped = self.content.replace('\\', "\\\\").replace('"', "\\\"");
                self.out.extend(["\"", &escaped, "\"", &suffix, " "]);
            }
            Some(Open::Key { data_properties, .. }) => {
                let properties = data_properties.strip_prefix('(').ok_or("a key needs a class")?;
                self.out.extend([")(", properties, "))"]);
            }
        }
        if let Some(Open::Key { has_class: true, data_properties }) = self.open.last_mut()
            && data_properties.is_empty()
        {
            self.out.push('(');
            data_properties.push('(');
        }
        Ok(())
    }

    fn literal_suffix(&self, element: &BytesStart<'_>) -> Step<String> {
        let language = attribute(element, "xml:lang")?.unwrap_or_default();
        if !language.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') {
            return Err(format!("{} is not a language tag", quote(&language)));
        }
        Ok(match attribute(element, "datatypeIRI")? {
            _ if !language.is_empty() => format!("@{language}"),
            Some(datatype) if datatype != iri::PLAIN_LITERAL => {
                format!("^^{}", self.full(&datatype))
            }
            _ => String::new(),
        })
    }

    fn named(&self, element: &BytesStart<'_>) -> Step<String> {
        if let Some(iri) = attribute(element, "IRI")? {
            return Ok(self.full(&iri));
        }
        let short = attribute(element, "abbreviatedIRI")?;
        self.expanded(&short.ok_or("an entity needs the attribute `IRI` or `abbreviatedIRI`")?)
    }

    /// A relative IRI is appended to the base: that undoes how the OWL API shortens it.
    fn full(&self, iri: &str) -> String {
        let base = &self.document.base;
        match iri {
            _ if iri::is_absolute(iri) => bracketed("", iri),
            _ if iri.starts_with('#') => bracketed(base.trim_end_matches('#'), iri),
            _ => bracketed(base, iri),
        }
    }

    fn expanded(&self, short: &str) -> Step<String> {
        let (prefix, local) = short.split_once(':').unwrap_or(("", short));
        let namespace = self.prefixes.get(prefix);
        let namespace =
            namespace.ok_or_else(|| format!("the prefix of {} is not declared", quote(short)))?;
        Ok(bracketed(namespace, local))
    }
}

fn bracketed(start: &str, end: &str) -> String {
    if [start, end].iter().all(|part| memchr::memchr2(b'>', b'\n', part.as_bytes()).is_none()) {
        return ["<", start, end, ">"].concat();
    }
    bracketed("", &[start, end].concat().replace('>', "%3E").replace('\n', "%0A"))
}
