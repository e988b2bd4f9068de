//! XML catalogs, which say where the document of an IRI is kept. Protégé writes them.

use super::attribute;
use crate::error::{Error, Result};
use crate::iri;
use crate::text::Text;
use crate::xml::Feed;
use finowl_model::budget::Budget;
use oxiri::Iri;
use quick_xml::events::{BytesStart, Event};
use std::cell::Cell;

use std::path::{Path, PathBuf};

#[derive(Default)]
pub(crate) struct Catalog {
    entries: Vec<Entry>,
    /// The catalog files that have been read.
    pub(crate) files: Vec<PathBuf>,
}

struct Entry {
    name: String,
    /// Whether the entry rewrites every IRI that starts with the name.
    is_prefix: bool,
    target: String,
    base: Base,
}

/// What a relative target is relative to: a folder, and the `xml:base` if that is on the web.
#[derive(Clone, Default)]
struct Base {
    folder: PathBuf,
    address: Option<String>,
}

impl Base {
    fn on_web(&self, reference: &str) -> Option<String> {
        let absolute = match &self.address {
            Some(base) => {
                Iri::parse_unchecked(base.as_str()).resolve_unchecked(reference).into_inner()
            }
            None => reference.to_owned(),
        };
        iri::is_on_web(&absolute).then_some(absolute)
    }
}

impl Catalog {
    /// Adds the entries of a file, and of the catalogs that it names, after those already there.
    pub(crate) fn add(&mut self, path: &Path, budget: &Budget) -> Result<()> {
        let mut pending = vec![path.to_owned()];
        while let Some(path) = pending.pop() {
            let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
            if !self.files.contains(&identity) {
                self.files.push(identity);
                let read = self.read(&path, &mut pending, budget);
                read.map_err(|error| error.in_file(&path.to_string_lossy()))?;
            }
        }
        Ok(())
    }

    /// The files that the catalog gives for an IRI, best first.
    pub(crate) fn locate(&self, iri: &str) -> impl Iterator<Item = PathBuf> {
        self.targets(iri).filter_map(|(target, base)| iri::to_file(&target, &base.folder))
    }

    /// The best web address that the catalog gives for an IRI.
    pub(crate) fn on_web(&self, iri: &str) -> Option<String> {
        self.targets(iri).find_map(|(target, base)| base.on_web(&target))
    }

    fn targets(&self, iri: &str) -> impl Iterator<Item = (String, &Base)> {
        let exact = self.entries.iter().filter(move |entry| !entry.is_prefix && entry.name == iri);
        let mut rewrites: Vec<_> = self.entries.iter().filter(|entry| entry.is_prefix).collect();
        rewrites.sort_by_key(|entry| std::cmp::Reverse(entry.name.len()));
        exact.chain(rewrites).filter_map(move |entry| {
            let rest = iri.strip_prefix(&entry.name)?;
            Some((format!("{}{rest}", entry.target), &entry.base))
        })
    }

    fn read(&mut self, path: &Path, pending: &mut Vec<PathBuf>, budget: &Budget) -> Result<()> {
        let (mut text, line) = (Text::open(path, budget)?, Cell::new(0));
        let mut feed = Feed::new(&mut text, &line)?;
        let mut reader = quick_xml::Reader::from_reader(&mut feed);
        reader.config_mut().expand_empty_elements = true;
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        let mut bases = vec![Base { folder, address: None }];
        let mut buffer = Vec::new();
        let result = loop {
            buffer.clear();
            let step = match reader.read_event_into(&mut buffer) {
                Ok(Event::Start(element)) => self.element(&element, &mut bases, pending),
                Ok(Event::End(_)) => {
                    bases.pop();
                    Ok(())
                }
                Ok(Event::Eof) if bases.len() > 1 => break Err(super::cut_short(line.get())),
                Ok(Event::Eof) => break Ok(()),
                Ok(_) => Ok(()),
                Err(error) => Err(error.to_string()),
            };
            if let Err(cause) = step {
                break Err(Error::on_line(line.get(), 0, cause));
            }
        };
        feed.finish(result)
    }

    fn element(
        &mut self,
        element: &BytesStart<'_>,
        bases: &mut Vec<Base>,
        pending: &mut Vec<PathBuf>,
    ) -> std::result::Result<(), String> {
        let mut base = bases.last().cloned().unwrap_or_default();
        if let Some(given) = attribute(element, "xml:base")? {
            base.address = base.on_web(&given);
            base.folder = iri::to_file(&given, &base.folder).unwrap_or(base.folder);
        }
        bases.push(base.clone());
        let (name, target, is_prefix) = match element.local_name().as_ref() {
            b"uri" => ("name", "uri", false),
            b"system" => ("systemId", "uri", false),
            b"rewriteURI" => ("uriStartString", "rewritePrefix", true),
            b"rewriteSystem" => ("systemIdStartString", "rewritePrefix", true),
            b"nextCatalog" => {
                let next =
                    attribute(element, "catalog")?.and_then(|c| iri::to_file(&c, &base.folder));
                pending.extend(next.filter(|file| file.is_file()));
                return Ok(());
            }
            _ => return Ok(()),
        };
        if let (Some(name), Some(target)) = (attribute(element, name)?, attribute(element, target)?)
        {
            self.entries.push(Entry { name, is_prefix, target, base });
        }
        Ok(())
    }
}
