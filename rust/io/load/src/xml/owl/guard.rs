//! Brings OWL/XML into the plain form that horned-owl reads correctly.
//!
//! horned-owl ignores `xml:base`, skips the elements of other namespaces, garbles a literal that is
//! empty or holds CDATA or a comment, and knows no limit on nesting. So it gets full IRIs, no
//! namespaces, plain text, and only axioms that have the right number of [operands](super::operands).

use super::operands::{Operand, Operands, empty_list};
use crate::builder::Document;
use crate::error::quote;
use crate::horned::MARK;
use crate::iri::{self, Prefixes};
use crate::limits;
use crate::xml::{CUT_SHORT, attribute};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use quick_xml::events::{BytesStart, Event};

type Step<T = ()> = std::result::Result<T, String>;

const ROOT: &str = "<Ontology>";
const INVERSE: &str = "ObjectInverseOf";
const ENTITIES: [&str; 6] = [
    "Class",
    "ObjectProperty",
    "DataProperty",
    "NamedIndividual",
    "Datatype",
    "AnnotationProperty",
];

/// A document with some of the axioms.
pub(super) struct Piece {
    pub(super) text: String,
    /// The line of each axiom.
    pub(super) axioms: Vec<usize>,
    /// Where each element starts in the text, and its line.
    elements: Vec<(usize, usize)>,
    /// The most elements that were open at once.
    depth: usize,
}

impl Default for Piece {
    fn default() -> Self {
        Self { text: ROOT.into(), axioms: Vec::new(), elements: Vec::new(), depth: 0 }
    }
}

impl Piece {
    /// The line of the last element that starts before this offset.
    pub(super) fn line_before(&self, offset: usize) -> usize {
        self.elements.iter().rfind(|&&(start, _)| start < offset).map_or(0, |&(_, line)| line)
    }
}

struct Open {
    /// What is left to do when the element ends.
    end: End,
    operands: Operands,
    /// The operands so far, without annotations.
    count: usize,
    start: usize,
    line: usize,
}

enum End {
    Nothing,
    Tag(&'static str),
    Import,
    /// The content is a name, which is to get this element.
    Name {
        element: &'static str,
        is_abbreviated: bool,
    },
}

#[derive(Default)]
pub(super) struct Guard {
    prefixes: Prefixes,
    open: Vec<Open>,
    has_root: bool,
    /// The text inside the innermost element.
    content: String,
    piece: Piece,
    /// The line of the first element whose list of operands is empty.
    pub(super) empty_list: Option<usize>,
}

impl Guard {
    /// The length of the text, if it can be cut here, or else 0.
    pub(super) fn ready(&self) -> usize {
        if self.open.len() > 1 { 0 } else { self.piece.text.len() }
    }

    /// How deep the elements are nested since the last cut.
    pub(super) fn depth(&self) -> usize {
        self.piece.depth
    }

    /// Whether the text that comes next means something.
    pub(super) fn wants_text(&self) -> bool {
        let innermost = self.open.last().map(|open| &open.end);
        matches!(innermost, Some(End::Tag("Literal") | End::Import | End::Name { .. }))
    }

    /// Takes the axioms that are whole.
    pub(super) fn cut(&mut self) -> Piece {
        let mut piece = std::mem::take(&mut self.piece);
        piece.text.truncate(self.open.get(1).map_or(piece.text.len(), |axiom| axiom.start));
        piece.text.push_str("</Ontology>");
        piece
    }

    /// Returns whether there are more events.
    pub(super) fn event(
        &mut self,
        event: Event<'_>,
        line: usize,
        document: &mut Document,
    ) -> Step<bool> {
        match event {
            Event::Start(ref element) | Event::Empty(ref element) => {
                self.content.clear();
                let start = self.piece.text.len();
                let (end, operands) = self.start(element, document)?;
                self.piece.elements.push((start, line));
                self.open.push(Open { end, operands, count: 0, start, line });
                self.piece.depth = self.piece.depth.max(self.open.len());
                if matches!(event, Event::Empty(_)) {
                    self.end(document)?;
                }
            }
            Event::End(_) => self.end(document)?,
            Event::Text(text) => {
                self.content.push_str(&text.unescape().map_err(|e| e.to_string())?)
            }
            Event::CData(text) => self.content.push_str(&String::from_utf8_lossy(&text)),
            Event::Eof if self.open.is_empty() => return Ok(false),
            Event::Eof => return Err(CUT_SHORT.into()),
            _ => {}
        }
        Ok(true)
    }

    fn start(&mut self, tag: &BytesStart<'_>, document: &mut Document) -> Step<(End, Operands)> {
        let name = tag.local_name();
        let name = std::str::from_utf8(name.as_ref()).unwrap_or_default();
        let required = |key: &str| -> Step<String> {
            attribute(tag, key)?.ok_or_else(|| format!("<{name}> lacks the attribute `{key}`"))
        };
        let depth = self.open.len();
        let Some(parent) = self.open.last_mut() else {
            if std::mem::replace(&mut self.has_root, true) {
                return Err("expected nothing after the end of the ontology".into());
            }
            document.iri = attribute(tag, "ontologyIRI")?;
            document.version = attribute(tag, "versionIRI")?;
            if let Some(base) = attribute(tag, "xml:base")?.or(document.iri.clone()) {
                document.base = base;
            }
            return Ok((End::Nothing, Operands::AXIOMS));
        };
        let operand = match (name, &parent.end) {
            (_, End::Tag("Literal")) => return Err("a literal holds an element".into()),
            ("Import", _) => return Ok((End::Import, Operands::NONE)),
            ("Prefix", _) => {
                let (prefix, namespace) = (required("name")?, required("IRI")?);
                self.prefixes.insert(&prefix, &namespace);
                document.prefixes.push((prefix, namespace));
                return Ok((End::Nothing, Operands::NONE));
            }
            ("Annotation", &End::Tag(annotated))
                if parent.count == 0 && (depth == 2 || annotated == "Annotation") =>
            {
                Operand::Axiom
            }
            _ => {
                parent.count += 1;
                let surplus = || format!("<{name}> is one operand too many");
                parent.operands.get(parent.count - 1).ok_or_else(surplus)?
            }
        };
        let misplaced = || format!("expected {}, found {}", operand.description(), quote(name));
        if let Some(entity) = ENTITIES.into_iter().find(|&entity| entity == name) {
            // A bare entity before the first axiom says nothing, and files with one have always opened.
            if depth == 1 && parent.count == 1 {
                parent.count = 0;
                return Ok((End::Nothing, Operands::NONE));
            }
            let element = operand.element_of_name(entity).ok_or_else(misplaced)?;
            match plain_name(tag, &self.prefixes, document).filter(|_| element != "IRI") {
                Some([head, tail]) => {
                    self.piece.text.extend(["<", element, " IRI=\"", head, tail, "\"/>"]);
                }
                None => self.write_name(element, &self.named(tag, document)?),
            }
            return Ok((End::Nothing, Operands::NONE));
        } else if let "IRI" | "AbbreviatedIRI" = name {
            let element = operand.element_of_name("IRI").ok_or_else(misplaced)?;
            return Ok((End::Name { element, is_abbreviated: name != "IRI" }, Operands::NONE));
        }
        let known = Operands::of(name).filter(|_| operand.admits(name));
        let (name, operands) = known.ok_or_else(misplaced)?;
        // The ontology, the axiom, a rule's part and its atom are no levels of an expression.
        let in_rule = matches!(self.open.get(1), Some(Open { end: End::Tag("DLSafeRule"), .. }));
        let is_level =
            !operands.required.is_empty() && !matches!(name, INVERSE | "FacetRestriction");
        if depth > limits::NESTING + 1 + 2 * usize::from(in_rule) + 2 * usize::from(!is_level) {
            return Err(limits::too_deep());
        }
        let value = match name {
            "Literal" => literal_attribute(tag, document)?,
            "AnonymousIndividual" => {
                let label = required("nodeID")?;
                Some(("nodeID", utf8_percent_encode(&label, NON_ALPHANUMERIC).to_string()))
            }
            "FacetRestriction" => Some(("facet", full(required("facet")?, document))),
            "Variable" | "BuiltInAtom" => Some(("IRI", self.named(tag, document)?)),
            _ if name.ends_with("Cardinality") => {
                Some(("cardinality", limits::cardinality(&required("cardinality")?)?.to_string()))
            }
            _ => None,
        };
        let out = &mut self.piece.text;
        out.extend(["<", name]);
        if let Some((key, value)) = value {
            out.extend([" ", key, "=\"", &escape(&value), "\""]);
        }
        out.push('>');
        Ok((End::Tag(name), operands))
    }

    fn end(&mut self, document: &mut Document) -> Step {
        let Some(open) = self.open.last() else { return Ok(()) };
        if let (End::Tag("DisjointUnion"), 1) = (&open.end, open.count) {
            self.empty_list.get_or_insert(open.line);
        } else if let (End::Tag(name), 0) = (&open.end, open.count)
            && let Some(substitute) = empty_list(name)
            && substitute.is_empty() == (self.open.len() == 2)
        {
            self.empty_list.get_or_insert(open.line);
            self.piece.text.replace_range(open.start.., &substitute);
            self.open.pop();
            return Ok(());
        } else if let Some(missing) = open.operands.required.get(open.count) {
            return Err(format!(
                "expected {}, found the end of the element",
                missing.description()
            ));
        }
        let out = &mut self.piece.text;
        match open.end {
            End::Nothing => {}
            End::Import => document.imports.push(self.content.trim().to_owned()),
            End::Name { element, is_abbreviated: true } => {
                self.write_name(element, &self.expanded(self.content.trim())?);
            }
            End::Name { element, .. } => {
                self.write_name(element, &full(self.content.trim().to_owned(), document));
            }
            // horned-owl has no inverse of an inverse.
            End::Tag(INVERSE) if out[open.start + INVERSE.len() + 3..].starts_with(INVERSE) => {
                out.truncate(out.len() - INVERSE.len() - 3);
                out.drain(open.start..open.start + 2 * (INVERSE.len() + 2));
            }
            End::Tag(name) => {
                match name {
                    "Literal" => out.push_str(&escape(&self.content)),
                    "InverseObjectProperties" if !out[open.start..].contains(INVERSE) => {}
                    "InverseObjectProperties" | "DataPropertyAtom" => {
                        let marked = with_marks(&out[open.start..]);
                        out.replace_range(open.start.., &marked);
                    }
                    _ => {}
                }
                out.extend(["</", name, ">"]);
                self.piece.axioms.extend((self.open.len() == 2).then_some(open.line));
            }
        }
        self.open.pop();
        Ok(())
    }

    fn write_name(&mut self, element: &str, iri: &str) {
        if element == "IRI" {
            self.piece.text.extend(["<IRI>", &escape(iri), "</IRI>"]);
        } else {
            self.piece.text.extend(["<", element, " IRI=\"", &escape(iri), "\"/>"]);
        }
    }

    fn named(&self, tag: &BytesStart<'_>, document: &Document) -> Step<String> {
        if let Some(iri) = attribute(tag, "IRI")? {
            return Ok(full(iri, document));
        }
        let short = attribute(tag, "abbreviatedIRI")?;
        self.expanded(&short.ok_or("an entity needs the attribute `IRI` or `abbreviatedIRI`")?)
    }

    fn expanded(&self, short: &str) -> Step<String> {
        let (prefix, local) = short.split_once(':').unwrap_or(("", short));
        let namespace = self.prefixes.get(prefix);
        let namespace =
            namespace.ok_or_else(|| format!("the prefix of {} is not declared", quote(short)))?;
        Ok(writable([namespace, local].concat()))
    }
}

/// The two parts of an entity's IRI, if it is the only attribute and has no character that needs
/// care. Half of a document's elements are such.
fn plain_name<'a>(
    tag: &'a BytesStart<'_>,
    prefixes: &'a Prefixes,
    document: &'a Document,
) -> Option<[&'a str; 2]> {
    let attributes = tag.attributes_raw().trim_ascii().strip_suffix(b"\"")?;
    let parts = if let Some(iri) = attributes.strip_prefix(b"IRI=\"") {
        let iri = std::str::from_utf8(iri).ok()?;
        [base_of(iri, document), iri]
    } else {
        let short = std::str::from_utf8(attributes.strip_prefix(b"abbreviatedIRI=\"")?).ok()?;
        let (prefix, local) = short.split_once(':').unwrap_or(("", short));
        [prefixes.get(prefix).filter(|_| is_plain(prefix))?, local]
    };
    parts.iter().all(|part| is_plain(part)).then_some(parts)
}

/// It reads on to the end, so that the loop takes many bytes at a time.
fn is_plain(text: &str) -> bool {
    let needs_care = |byte: u8| (byte < b'#') | (byte == b'&') | (byte == b'<') | (byte == b'>');
    !text.bytes().fold(false, |found, byte| found | needs_care(byte))
}

/// The operands, with a [`MARK`]ed name for each that horned-owl does not take here.
fn with_marks(operands: &str) -> String {
    let Some((annotations, operands)) = operands.rsplit_once("</Annotation>") else {
        return operands
            .replace(
                "<ObjectInverseOf><ObjectProperty IRI=\"",
                &format!("<ObjectProperty IRI=\"{MARK}"),
            )
            .replace("</ObjectInverseOf>", "")
            .replace("<NamedIndividual IRI=\"", &format!("<Variable IRI=\"{MARK}"))
            .replace("<AnonymousIndividual nodeID=\"", &format!("<Variable IRI=\"{MARK}_:"))
            .replace("</AnonymousIndividual>", "</Variable>");
    };
    [annotations, "</Annotation>", &with_marks(operands)].concat()
}

/// The language tag or the datatype.
fn literal_attribute(
    tag: &BytesStart<'_>,
    document: &Document,
) -> Step<Option<(&'static str, String)>> {
    let language = attribute(tag, "xml:lang")?.unwrap_or_default();
    if !language.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') {
        return Err(format!("{} is not a language tag", quote(&language)));
    } else if !language.is_empty() {
        return Ok(Some(("xml:lang", language)));
    }
    let datatype = attribute(tag, "datatypeIRI")?.filter(|datatype| datatype != iri::PLAIN_LITERAL);
    Ok(datatype.map(|datatype| ("datatypeIRI", full(datatype, document))))
}

/// A relative IRI is appended to the base: that undoes how the OWL API shortens it.
fn base_of<'d>(iri: &str, document: &'d Document) -> &'d str {
    match iri {
        _ if iri.starts_with('#') => document.base.trim_end_matches('#'),
        _ if iri::is_absolute(iri) => "",
        _ => &document.base,
    }
}

fn full(iri: String, document: &Document) -> String {
    writable([base_of(&iri, document), &iri].concat())
}

/// The IRI without the characters that would end it in the other syntaxes.
fn writable(iri: String) -> String {
    match memchr::memchr2(b'>', b'\n', iri.as_bytes()) {
        None => iri,
        Some(_) => iri.replace('>', "%3E").replace('\n', "%0A"),
    }
}

fn escape(text: &str) -> std::borrow::Cow<'_, str> {
    match memchr::memchr3(b'<', b'&', b'"', text.as_bytes()) {
        None => text.into(),
        Some(_) => quick_xml::escape::escape(text),
    }
}
