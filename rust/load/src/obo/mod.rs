//! [OBO 1.2 and 1.4](https://owlcollab.github.io/oboformat/doc/obo-syntax.html), with the IRIs and
//! the axioms that the OWL API gives it.
//!
//! A `[Typedef]` decides the IRI of a relation and comes last in most files, so those stanzas are
//! looked up first, and the text is then read once.

mod annotation;
mod clause;
mod logic;

use crate::builder::Builder;
use crate::error::{Error, Result, quote};
use crate::{functional, iri};
use clause::{Clause, Stanza, for_each_stanza, unescape};
use finowl_ontology::{Id, Table, Vocabulary};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashMap;

const OBO: &str = "http://purl.obolibrary.org/obo/";

pub(crate) fn read(builder: &mut Builder<'_>, text: &str) -> Result<()> {
    let mut reader = Reader {
        builder,
        ontology: "TEMP".into(),
        id_spaces: iri::Prefixes::default(),
        relations: FxHashMap::default(),
        iri: String::new(),
    };
    let (mut line, mut counted) = (1, 0);
    for start in memchr::memmem::find_iter(text.as_bytes(), "[Typedef]") {
        if text[..start].trim_end_matches([' ', '\t']).ends_with('\n') || start == 0 {
            line += memchr::memchr_iter(b'\n', &text.as_bytes()[counted..start]).count();
            counted = start;
            for_each_stanza(&text[start..], line, |stanza| reader.learn_relation(stanza))?;
        }
    }
    let mut is_ontology = false;
    for_each_stanza(text, 1, |stanza| {
        reader.builder.step()?;
        is_ontology |= !stanza.kind.is_empty()
            || ["ontology", "import", "owl-axioms"].iter().any(|t| stanza.all(t).next().is_some());
        match stanza.kind {
            "" => stanza.clauses.iter().try_for_each(|clause| reader.header(clause))?,
            "Term" => reader.term(stanza)?,
            "Typedef" => reader.typedef(stanza)?,
            "Instance" => reader.instance(stanza)?,
            kind => {
                let cause = format!("OBO has no stanza {}", quote(kind));
                reader.builder.unread(Error::on_line(stanza.line, 0, cause));
            }
        }
        Ok(true)
    })?;
    if !is_ontology {
        return Err(Error::new("this reads as an OBO header, but it has no stanza and no name"));
    }
    if !text.ends_with('\n') {
        let cause = "the last line has no ending; check that the file is not cut short";
        reader.builder.warn(Error::at(text, text.len(), cause));
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Relation<'t> {
    /// The identifier that a relation with a bare name stands for.
    expansion: Option<&'t str>,
    is_metadata: bool,
    is_class_level: bool,
}

struct Reader<'r, 'b> {
    builder: &'r mut Builder<'b>,
    /// The value of the `ontology` tag.
    ontology: String,
    id_spaces: iri::Prefixes,
    relations: FxHashMap<&'r str, Relation<'r>>,
    /// The IRI that [`Self::iri`] made last.
    iri: String,
}

impl<'r> Reader<'r, '_> {
    /// Whether to go on: only past the empty header that comes before the stanza.
    fn learn_relation(&mut self, stanza: &Stanza<'r>) -> Result<bool> {
        if stanza.kind.is_empty() {
            return Ok(true);
        }
        let [id] = stanza.id()?.exactly()?;
        let xrefs: Vec<_> = stanza.all("xref").filter_map(|clause| clause.words().next()).collect();
        let preferred =
            xrefs.iter().rfind(|xref| xref.starts_with("BFO:") || xref.starts_with("RO:"));
        let relation = self.relations.entry(id).or_default();
        if !id.contains(':') {
            relation.expansion = preferred.or(xrefs.first()).copied().or(relation.expansion);
        }
        relation.is_metadata |= stanza.is("is_metadata_tag");
        relation.is_class_level |= stanza.is("is_class_level");
        Ok(false)
    }

    fn relation(&self, id: &str) -> Relation<'r> {
        self.relations.get(id).copied().unwrap_or_default()
    }

    fn header(&mut self, clause: &Clause<'_>) -> Result<()> {
        let document = &mut self.builder.document;
        let whole = |name: &str| match name {
            _ if iri::is_absolute(name) => name.to_owned(),
            _ => format!("{OBO}{}.owl", name.trim_end_matches(".owl")),
        };
        match clause.tag {
            "ontology" => {
                self.ontology = clause.text().into_owned();
                document.iri = Some(whole(&self.ontology));
                document.prefixes.push(("obo".into(), OBO.into()));
            }
            "import" => {
                let import = clause.text();
                let is_file = import.contains('.');
                document.imports.push(if is_file { import.into() } else { whole(&import) });
            }
            "idspace" => {
                if let [name, namespace, ..] = clause.words().collect::<Vec<_>>()[..] {
                    self.id_spaces.insert(name, namespace);
                    document.prefixes.push((name.into(), namespace.into()));
                }
            }
            "owl-axioms" => {
                let (iri, version) = (document.iri.clone(), document.version.clone());
                let read = functional::read(self.builder, &unescape(clause.rest));
                (self.builder.document.iri, self.builder.document.version) = (iri, version);
                read.map_err(|error| match error {
                    Error::Input(error) => {
                        clause.error(format!("in `owl-axioms`: {}", error.cause))
                    }
                    other => other,
                })?;
            }
            tag if tag.starts_with("treat-xrefs-as-") => {
                self.builder
                    .warn(clause.error(format!("the macro {} is not expanded", quote(tag))));
            }
            _ => {}
        }
        Ok(())
    }

    fn iri(&mut self, id: &str, clause: &Clause<'_>) -> Result<&str> {
        const ESCAPED: &AsciiSet =
            &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'*').remove(b'_');
        if !id.is_ascii() && id.contains(char::REPLACEMENT_CHARACTER) {
            return Err(clause.error("an identifier is not valid UTF-8; save the file as UTF-8"));
        }
        let has_prefix = id.as_bytes().contains(&b':');
        let id = unescape(if has_prefix { id } else { self.relation(id).expansion.unwrap_or(id) });
        self.iri.clear();
        let local = match id.split_once(':') {
            Some(("http" | "https" | "ftp" | "urn", _)) => {
                self.iri.push_str(&id);
                ""
            }
            Some((space, local)) => {
                match self.id_spaces.get(space) {
                    Some(namespace) => self.iri.push_str(namespace),
                    None if local.contains('_') => self.iri.extend([OBO, space, "#_"]),
                    None => self.iri.extend([OBO, space, "_"]),
                }
                local
            }
            None => {
                let start = if iri::is_absolute(&self.ontology) { "" } else { OBO };
                self.iri.extend([start, &self.ontology, "#"]);
                &id
            }
        };
        self.iri.extend(utf8_percent_encode(local, ESCAPED));
        Ok(&self.iri)
    }

    fn entity<I: Id>(
        &mut self,
        id: &str,
        clause: &Clause<'_>,
        table: fn(&mut Vocabulary) -> &mut Table<I>,
    ) -> Result<I> {
        self.iri(id, clause)?;
        Ok(table(&mut self.builder.ontology.vocabulary).intern(&self.iri))
    }

    /// The IRI of what a stanza describes.
    fn subject(&mut self, stanza: &Stanza<'_>) -> Result<String> {
        let clause = stanza.id()?;
        let [id] = clause.exactly()?;
        Ok(self.iri(id, clause)?.to_owned())
    }
}
