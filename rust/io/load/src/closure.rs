//! Reads a document, the documents that it imports, and the data files, into one ontology.
//!
//! RDF and Manchester syntax do not say what kind of entity a name is where they use it. So their
//! declarations are read at once, and the rest when every document's declarations are known.

use crate::builder::{Builder, Document};
use crate::diagram::{self, Diagrams};
use crate::error::{Error, Result};
use crate::imports::{Location, Locator};
use crate::rdf::{self, Graph};
use crate::syntax::{self, Syntax};
use crate::text::Text;
use crate::{Download, Options, Source, functional, iri, limits, manchester, obo, population, xml};
use finowl_model::ontology::Ontology;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

use std::path::{Path, PathBuf};

pub(crate) struct Closure<'a> {
    builder: Builder<'a>,
    locator: Locator<'a>,
    graph: Graph,
    manchester: Vec<(Document, String)>,
    documents: Vec<Document>,
    /// Makes the blank nodes of this closure differ from those already in the ontology.
    blank_prefix: String,
    /// The IRIs that need no more reading: those of the documents read, and the imports followed.
    settled: FxHashSet<String>,
    files: Vec<PathBuf>,
    pending: VecDeque<Import>,
}

struct Import {
    iri: String,
    /// The index of the importing document, and its folder if it is a file.
    document: usize,
    folder: Option<PathBuf>,
}

/// What is left of a closure when the ontology has got its content.
pub(crate) struct Report {
    pub(crate) documents: Vec<Document>,
    pub(crate) warnings: Vec<String>,
    pub(crate) files: Vec<PathBuf>,
}

impl<'a> Closure<'a> {
    pub(crate) fn new(ontology: &'a mut Ontology, options: &'a Options) -> Result<Self> {
        let known = ontology.vocabulary.individuals.len();
        Ok(Self {
            blank_prefix: if known == 0 { String::new() } else { format!("c{known}-") },
            settled: ontology.iri.iter().cloned().collect(),
            builder: Builder::new(ontology, options),
            locator: Locator::new(options)?,
            graph: Graph::default(),
            manchester: Vec::new(),
            documents: Vec::new(),
            files: Vec::new(),
            pending: VecDeque::new(),
        })
    }

    /// Reads the source and the data files, then all that they import.
    pub(crate) fn read(mut self, source: Source<'_>, data: &[PathBuf]) -> Result<Report> {
        let budget = &self.builder.options.budget;
        let known_puns: FxHashSet<_> = self.builder.puns().into_iter().collect();
        match source {
            Source::File(path) => self.file(path)?,
            Source::Text(text) => {
                let text = Text::new(text.as_bytes(), text.len() as u64, true, budget);
                self.document(text, "", NO_BASE, None)?;
            }
            Source::Bytes(bytes) => {
                let text = Text::new(bytes, bytes.len() as u64, false, budget);
                self.document(text, "", NO_BASE, None)?;
            }
        }
        self.follow_imports(false)?;
        data.iter().try_for_each(|path| self.file(path))?;
        self.follow_imports(true)?;
        for (document, text) in std::mem::take(&mut self.manchester) {
            self.builder.file = document.file;
            self.builder.document = document;
            let read = manchester::read(&mut self.builder, &text);
            read.map_err(|error| error.in_file(&self.builder.document.name))?;
            self.builder.require_iris()?;
        }
        for pun in self.builder.puns().into_iter().filter(|pun| !known_puns.contains(pun)) {
            self.builder.warn(Error::new(pun).in_file(&self.documents[0].name));
        }
        self.graph.map(&mut self.builder, &self.documents)?;
        self.builder.require_iris()?;
        let populations = population::read(&mut self.builder, &self.documents);
        populations.map_err(|error| error.in_file(&self.documents[0].name))?;
        self.documents.iter().for_each(|document| self.builder.header(document));
        self.files.extend(self.locator.catalogs());
        Ok(Report { documents: self.documents, warnings: self.builder.warnings, files: self.files })
    }

    fn file(&mut self, path: &Path) -> Result<()> {
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if self.files.contains(&identity) {
            return Ok(());
        }
        self.files.push(identity);
        let text = Text::open(path, &self.builder.options.budget);
        let folder = path.parent().unwrap_or(Path::new(""));
        self.document(text, &path.to_string_lossy(), &iri::of_file(path), Some(folder))
    }

    fn document(
        &mut self,
        text: Result<Text<'_>>,
        name: &str,
        base: &str,
        folder: Option<&Path>,
    ) -> Result<()> {
        let index = self.documents.len();
        if index == limits::DOCUMENTS {
            return Err(Error::new(format!("more than {index} documents, which is the limit")));
        }
        let blank_prefix = match index {
            0 => self.blank_prefix.clone(),
            _ => format!("{}d{index}-", self.blank_prefix),
        };
        let file = self.builder.ontology.origins.file(name);
        self.builder.file = file;
        self.builder.document = Document {
            name: name.into(),
            file,
            base: base.into(),
            blank_prefix,
            ..Document::default()
        };
        text.and_then(|text| self.parse(text)).map_err(|error| error.in_file(name))?;
        let document = std::mem::take(&mut self.builder.document);
        self.settled.extend(document.iri.iter().chain(&document.version).cloned());
        self.pending.extend(document.imports.iter().map(|iri| Import {
            iri: iri.clone(),
            document: index,
            folder: folder.map(Path::to_owned),
        }));
        self.documents.push(document);
        Ok(())
    }

    fn parse(&mut self, mut text: Text<'_>) -> Result<()> {
        let (builder, index) = (&mut self.builder, self.documents.len());
        let (syntax, first_axiom) = (syntax::detect(&mut text), builder.ontology.axioms.len());
        let wanted = if index == 0 { builder.options.diagrams } else { Diagrams::Detected };
        if diagram::read(builder, &mut text, &syntax, wanted, &mut self.files)? {
            return Ok(());
        }
        text.forget_bytes();
        let result = syntax.clone().and_then(|syntax| match syntax {
            Syntax::Functional => functional::read(builder, &text.rest()?),
            Syntax::Obo => obo::read(builder, &text.rest()?),
            Syntax::OwlXml => xml::owl::read(builder, &mut text),
            Syntax::RdfXml => rdf::xml::read(self.graph.sink(builder, index), &mut text),
            Syntax::Turtle => rdf::turtle::read(self.graph.sink(builder, index), &mut text),
            Syntax::JsonLd => rdf::json::read(self.graph.sink(builder, index), &mut text),
            Syntax::Manchester => {
                let text = text.rest()?;
                manchester::declare(builder, &text)?;
                self.manchester.push((builder.document.clone(), text));
                Ok(())
            }
        });
        if !matches!(syntax, Ok(Syntax::Functional | Syntax::Obo | Syntax::OwlXml)) {
            builder.document.streamed = first_axiom..builder.ontology.axioms.len();
        }
        match text.malformed() {
            // Published OBO files have stray bytes in their prose. The reader refuses them in names.
            Some(complaint) if syntax == Ok(Syntax::Obo) => builder.warn(complaint),
            Some(complaint) => return Err(complaint),
            None => {}
        }
        if index == 0 {
            diagram::hint(builder);
        }
        result.and_then(|()| builder.require_iris())
    }

    /// An import that is not found waits for the others, since one of them may have its IRI.
    fn follow_imports(&mut self, is_last_chance: bool) -> Result<()> {
        let mut missing = Vec::new();
        while let Some(import) = self.pending.pop_front() {
            if self.is_settled(&import.iri) {
                continue;
            }
            let location = self.locator.locate(&import.iri, import.folder.as_deref())?;
            if location != Location::Unknown {
                self.settled.insert(import.iri.clone());
            }
            match location {
                Location::File(path) => self.file(&path)?,
                Location::BuiltIn => {}
                Location::Unknown => missing.push(import),
            }
        }
        self.pending = missing.into();
        while is_last_chance && let Some(import) = self.pending.pop_front() {
            if !self.is_settled(&import.iri) {
                self.settled.insert(import.iri.clone());
                self.fetch(&import)?;
                self.follow_imports(false)?;
            }
        }
        Ok(())
    }

    fn is_settled(&self, iri: &str) -> bool {
        let bare = iri.trim_end_matches(['#', '/']);
        ["", "#", "/"].iter().any(|end| self.settled.contains(&format!("{bare}{end}")))
    }

    fn fetch(&mut self, import: &Import) -> Result<()> {
        let (options, iri) = (self.builder.options, &import.iri);
        let cause = match (&options.fetch, self.locator.on_web(iri)) {
            (Some(fetch), Some(address)) => {
                let cause = match fetch(&address) {
                    Ok(Download { address, body }) => {
                        let text = Text::new(body, 0, false, &options.budget);
                        if !text.as_ref().is_ok_and(syntax::is_web_page) {
                            return self.document(text, iri, &address, None);
                        }
                        "the server sends a web page, not an ontology".into()
                    }
                    Err(cause) => cause,
                };
                let from =
                    if address == *iri { String::new() } else { format!(" from <{address}>") };
                format!("the import <{iri}> cannot be downloaded{from}: {cause}")
            }
            (_, address) => format!(
                "the import <{iri}> is not found; name its file with --import or in a catalog{}",
                if address.is_some() { ", or allow --fetch-imports" } else { "" }
            ),
        };
        let error = Error::new(cause).in_file(&self.documents[import.document].name);
        if !options.skip_missing_imports && !options.ignore_unread {
            return Err(error);
        }
        self.builder.unread(error);
        Ok(())
    }
}

/// The base of a document that is not a file.
const NO_BASE: &str = "file:///ontology";

/// The ontology IRI and the version IRI of a file, if it is an ontology.
pub(crate) fn names_of(path: &Path, options: &Options) -> Result<Vec<String>> {
    let options =
        Options { labels_only: true, budget: options.budget.clone(), ..Options::default() };
    let mut scratch = Ontology::default();
    let mut closure = Closure::new(&mut scratch, &options)?;
    match closure.file(path) {
        Err(error @ Error::Undecided(_)) => Err(error),
        _ => Ok(closure.settled.into_iter().collect()),
    }
}
