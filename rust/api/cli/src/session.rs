//! What every command starts from: the loaded ontology, its reasoner, and the way to report.

use crate::arguments::{self, Arguments, Options};
use crate::{Failure, Status, console, output};
use clap::ValueEnum;
use finowl_load::{Diagrams, Loaded, Source};
use finowl_model::budget::Budget;
use finowl_model::ontology::{Annotation, Axiom, CLOSED, Ontology, SIZE, Semantics};
use finowl_reasoner::{Open, Reasoner};
use finowl_write::convert::Syntax;
use finowl_write::render::Renderer;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub struct Session<'a> {
    pub options: &'a Options,
    pub budget: Budget,
    loading: finowl_load::Options,
}

impl<'a> Session<'a> {
    pub fn new(arguments: &'a Arguments, labels_only: bool, budget: Budget) -> Self {
        let options = &arguments.options;
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = options.threads.unwrap_or_else(cores);
        crate::helpers::enlist(threads);
        let loading = finowl_load::Options {
            imports: options.import.clone(),
            catalogs: options.catalog.clone(),
            data: options.data.clone(),
            fetch: options.fetch_imports.then(|| Arc::new(crate::fetch::fetch) as _),
            skip_missing_imports: options.ignore_missing_imports,
            ignore_unread: options.ignore_unread,
            diagrams: match (options.diagram, arguments.command.expects_diagram()) {
                (true, _) => Diagrams::Required,
                (false, true) => Diagrams::Preferred,
                (false, false) => Diagrams::Detected,
            },
            strict: options.strict,
            labels_only,
            threads,
            budget: budget.clone(),
        };
        Self { options, budget, loading }
    }

    pub fn load(&self, file: &Path) -> Result<Ontology, Failure> {
        let mut ontology = self.read(file, |source| finowl_load::load(source, &self.loading))?;
        let sizes = self.options.size.iter().map(|(class, size)| ("--size", class, SIZE, &**size));
        let closed = self.options.closed.iter().map(|name| ("--closed", name, CLOSED, "true"));
        for (option, name, property, value) in sizes.chain(closed) {
            let added = finowl_load::annotate(&mut ontology, name, property, value);
            added.map_err(|error| Failure::Input(format!("{option}: {error}")))?;
        }
        Ok(ontology)
    }

    pub fn load_conclusion(&self, premise: &Ontology, file: &Path) -> Result<Ontology, Failure> {
        self.read(file, |source| finowl_load::load_conclusion(premise, source, &self.loading))
    }

    fn read(
        &self,
        file: &Path,
        load: impl FnOnce(Source<'_>) -> Result<Loaded, finowl_load::Error>,
    ) -> Result<Ontology, Failure> {
        let loaded = if file == Path::new("-") {
            let (mut bytes, limit) = (Vec::new(), finowl_load::limits::DOCUMENT_BYTES + 1);
            let read = io::stdin().take(limit).read_to_end(&mut bytes);
            read.map_err(|error| Failure::Input(format!("standard input: {error}")))?;
            load(Source::Bytes(&bytes))?
        } else {
            load(Source::File(file))?
        };
        self.protect(&loaded.files)?;
        self.warn(loaded.warnings);
        Ok(loaded.ontology)
    }

    /// Refuses to go on if the output would replace one of these files.
    pub fn protect(&self, inputs: &[PathBuf]) -> Result<(), Failure> {
        self.options.output.as_ref().map_or(Ok(()), |target| output::check(target, inputs))
    }

    pub fn reasoner(&self, ontology: Ontology) -> &'static mut Reasoner {
        let semantics = match self.options.semantics {
            arguments::Semantics::Finite => Semantics::Finite,
            arguments::Semantics::Unrestricted => Semantics::Unrestricted,
        };
        self.reasoner_under(semantics, ontology)
    }

    /// The reasoner is never freed, because the process is about to end.
    pub fn reasoner_under(
        &self,
        semantics: Semantics,
        ontology: Ontology,
    ) -> &'static mut Reasoner {
        let options = finowl_reasoner::Options {
            semantics,
            unique_names: self.options.unique_names,
            threads: self.options.threads.unwrap_or(0),
            finder: !self.options.no_finder,
        };
        let reasoner = Box::leak(Box::new(Reasoner::new(ontology.into(), options)));
        // If the budget runs out here, the command itself says so.
        if reasoner.close(&self.budget).is_ok() && !self.options.quiet {
            let notices = reasoner.notices(&self.budget).unwrap_or_default();
            let (ontology, renderer) = (reasoner.ontology(), Renderer::new(reasoner.ontology()));
            let texts = notices.into_iter().map(|notice| match notice.axiom {
                Some(axiom) => {
                    format!("{}: {}", renderer.readable(&ontology.axioms[axiom]), notice.text)
                }
                None => notice.text,
            });
            console::list(console::warning, texts, self.options.verbose > 0);
        }
        reasoner
    }

    pub fn warn(&self, warnings: Vec<String>) {
        console::list(console::warning, warnings.into_iter(), self.options.verbose > 0);
    }

    /// Says what is open, and gives the status that follows from it.
    pub fn conclude(&self, reasoner: &Reasoner, mut open: Vec<Open>) -> Status {
        open.sort_by_key(|open| open.about);
        open.dedup();
        let texts = open.iter().map(|open| open.describe(reasoner.vocabulary()));
        console::list(console::undecided, texts, self.options.verbose > 0);
        if open.is_empty() { Status::Decided } else { Status::Undecided }
    }

    pub fn write(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        output::write(self.options.output.as_deref(), content)
    }

    /// Says that there is provably nothing to write. An output file is left as it is.
    pub fn announce_none(&self, text: &str) -> Result<Status, Failure> {
        output::write(None, |out| writeln!(out, "{text}")).map(|()| Status::Decided)
    }

    /// The format that has the name of the output file's extension.
    pub fn format_of_output<F: ValueEnum>(&self) -> Option<F> {
        F::from_str(self.options.output.as_ref()?.extension()?.to_str()?, true).ok()
    }

    /// The syntax that an ontology is saved in.
    pub fn syntax(&self) -> Result<Syntax, Failure> {
        let path = self.options.output.as_deref().unwrap_or(Path::new(""));
        Syntax::of_file(path)
            .map_err(|cause| Failure::Input(format!("{}: {cause}", path.display())))
    }

    pub fn save(&self, ontology: &Ontology) -> Result<(), Failure> {
        let syntax = self.syntax()?;
        self.write(|out| finowl_write::convert::write(ontology, syntax, out))
    }

    /// Saves inferred axioms, with the declarations, labels and sizes of the ontology. A closing
    /// is left out: without the assertions it would say that its name is empty.
    pub fn save_inferences(&self, source: &Ontology, axioms: Vec<Axiom>) -> Result<(), Failure> {
        let names = &source.vocabulary;
        let is_about_entity = |annotation: &&Annotation| {
            let iri = names.resources.name(annotation.subject);
            if names.resources.name(annotation.property) == CLOSED {
                return false;
            }
            names.classes.get(iri).is_some()
                || names.object_properties.get(iri).is_some()
                || names.data_properties.get(iri).is_some()
                || names.individuals.get(iri).is_some_and(|one| names.individuals.is_named(one))
        };
        self.save(&Ontology {
            prefixes: source.prefixes.clone(),
            vocabulary: source.vocabulary.clone(),
            annotations: source.annotations.iter().filter(is_about_entity).copied().collect(),
            axioms,
            ..Ontology::default()
        })
    }
}
