//! A fault in words and places, for people and for programs.

use super::{Fault, Repair};
use crate::causes::{emptied, pair};
use crate::numbers::{self, Counted};
use crate::words::plural;
use finowl_model::ontology::{Axiom, Class, ClassExpression, Ontology};
use finowl_write::render::Renderer;

/// An axiom, and where it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// In Manchester syntax.
    pub axiom: String,
    /// The file, unless the axiom was not read from one.
    pub file: Option<String>,
    /// The line, counted from 1.
    pub line: Option<usize>,
    /// The part of a class diagram that it stands for, such as `the Reviewer end of reviews`.
    pub element: Option<String>,
    /// The multiplicity there, if the axiom is one of its bounds.
    pub multiplicity: Option<String>,
    /// Whether the file leaves that bound out, so that it is the default of the language.
    pub is_default: bool,
}

/// A change to one number that is confirmed to remove a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion {
    /// In words, such as `allow each Reviewer 3 Papers (reviews)`.
    pub text: String,
    /// The axiom to change.
    pub source: Source,
    /// Whether the number is an upper bound.
    pub is_upper: bool,
    /// The number as it is.
    pub from: u32,
    /// The new number, or `None` for no upper bound.
    pub to: Option<u32>,
    /// The new multiplicity, in a class diagram.
    pub multiplicity: Option<String>,
    /// The new axiom in functional syntax with full IRIs, or `None` if the old one is to go.
    pub replacement: Option<String>,
}

/// One root cause of empty classes or of finite-only subsumptions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The fault in a line.
    pub summary: String,
    /// Whether its axioms are known to be faulty in finite models only.
    pub finite_only: bool,
    /// Why that is not known either way.
    pub mark_undecided: Option<String>,
    /// Whether there is no model at all.
    pub is_inconsistency: bool,
    /// The counting argument, a sentence for each step.
    pub argument: Vec<String>,
    /// The IRIs of the classes that it empties, the root first.
    pub empty: Vec<String>,
    /// The groups of classes that it makes equal.
    pub equal: Vec<Vec<String>>,
    /// The other subsumptions that it gives, each a subclass and a superclass.
    pub below: Vec<(String, String)>,
    /// A minimal set of axioms that has the fault. It is empty if a limit ran out first.
    pub sources: Vec<Source>,
    /// The smallest first.
    pub repairs: Vec<Suggestion>,
    /// The positions of the other faults that were set aside to confirm the repairs. With none, a
    /// repair alone is enough.
    pub set_aside: Vec<usize>,
}

impl Source {
    pub(super) fn new(index: usize, ontology: &Ontology, renderer: &Renderer) -> Self {
        let origin = ontology.origins.get(index);
        let element = origin.and_then(|origin| origin.element);
        let bound = element.and_then(|element| element.bound.as_ref());
        Self {
            axiom: renderer.readable(&ontology.axioms[index]),
            file: origin.map(|origin| origin.file.to_owned()).filter(|file| !file.is_empty()),
            line: origin.map(|origin| origin.line),
            element: element.map(|element| element.description.clone()),
            multiplicity: bound.map(|bound| bound.multiplicity.clone()),
            is_default: bound.is_some_and(|bound| !bound.is_written),
        }
    }
}

/// `count` of the things that a bound counts, with the property unless a diagram names the end.
fn amount(count: Option<u32>, counted: &Counted, is_drawn: bool, renderer: &Renderer) -> String {
    let (noun, way) = match counted {
        Counted::Neighbours(role, ClassExpression::THING) => {
            ("thing".to_owned(), renderer.readable(role))
        }
        Counted::Neighbours(role, filler @ ClassExpression::Class(_)) => {
            (renderer.readable(filler), renderer.readable(role))
        }
        Counted::Neighbours(role, filler) => {
            (format!("({})", renderer.readable(filler)), renderer.readable(role))
        }
        Counted::Members(class) => (renderer.readable(class), String::new()),
        Counted::Values(property) => ("value".to_owned(), renderer.readable(property)),
    };
    let amount = match count {
        Some(0) => format!("no {noun}"),
        Some(1) => format!("1 {noun}"),
        Some(count) => format!("{count} {}", plural(&noun)),
        None => format!("any number of {}", plural(&noun)),
    };
    if is_drawn || way.is_empty() { amount } else { format!("{amount} ({way})") }
}

impl Suggestion {
    /// The text, with the new multiplicity and its end in a class diagram.
    #[doc(hidden)]
    pub fn line(&self) -> String {
        match (&self.multiplicity, &self.source.element) {
            (Some(new), Some(element)) => format!("{}: {new} at {element}", self.text),
            _ => self.text.clone(),
        }
    }
}

impl Repair {
    /// The change in words and places.
    pub fn describe(&self, ontology: &Ontology, renderer: &Renderer) -> Suggestion {
        let (source, bound) = (Source::new(self.axiom, ontology, renderer), &self.bound);
        let axiom = &ontology.axioms[self.axiom];
        let amount = amount(self.count, &bound.counted, source.element.is_some(), renderer);
        let whom = match (numbers::subject(axiom), axiom) {
            _ if bound.is_nested => None,
            (Some(Class::THING), _) => Some("each thing".to_owned()),
            (Some(class), _) => Some(format!("each {}", renderer.readable(&class))),
            (_, Axiom::ClassAssertion(_, individual)) => Some(renderer.readable(individual)),
            _ => None,
        };
        let text = match (whom, bound.is_upper, self.count) {
            (Some(whom), true, _) => format!("allow {whom} {amount}"),
            (Some(whom), false, Some(0)) => {
                format!("let {} have {amount}", whom.replacen("each", "some", 1))
            }
            (Some(whom), false, _) => format!("ask for only {amount} for {whom}"),
            (None, true, _) if axiom.size().is_some() => format!("allow {amount} in all"),
            (None, false, _) if axiom.size().is_some() => format!("ask for {amount} in all"),
            (None, true, _) => format!("allow {amount} in “{}”", source.axiom),
            (None, false, _) => format!("ask for {amount} in “{}”", source.axiom),
        };
        let multiplicity = source.multiplicity.as_deref().map(|old| {
            let (lower, upper) = old.split_once("..").unwrap_or((old, old));
            let new = self.count.map_or("*".to_owned(), |count| count.to_string());
            if bound.is_upper { format!("{lower}..{new}") } else { format!("{new}..{upper}") }
        });
        let exact = Renderer::of(&ontology.vocabulary);
        let replacement = self.replacement.as_ref().map(|axiom| exact.functional(axiom));
        let (is_upper, from, to) = (bound.is_upper, bound.count, self.count);
        Suggestion { text, source, is_upper, from, to, multiplicity, replacement }
    }
}

impl Fault {
    /// The fault in a line.
    pub fn summary(&self, renderer: &Renderer) -> String {
        let (name, root) = (|class: Class| renderer.readable(&class), &self.consequences[0]);
        let others = |count: usize, one: &str, many: &str| match count.saturating_sub(1) {
            0 => String::new(),
            1 => format!(", {one}"),
            count => format!(", {}", many.replace('#', &count.to_string())),
        };
        match (emptied(root), pair(root)) {
            (Some(Class::THING), _) if self.explanation.finite_only => {
                "there is no finite model".to_owned()
            }
            (Some(Class::THING), _) => "the ontology is inconsistent".to_owned(),
            (Some(class), _) => {
                let more = others(
                    self.empty().count(),
                    "nor can 1 other class",
                    "nor can # other classes",
                );
                format!("{} can have no instance{more}", name(class))
            }
            (_, Some((sub, sup)))
                if self.equal.iter().any(|all| all.contains(&sub) && all.contains(&sup)) =>
            {
                format!("{} and {} always have the same instances", name(sub), name(sup))
            }
            (_, Some((sub, sup))) => {
                format!("every {} is among the {}", name(sub), plural(&name(sup)))
            }
            _ => renderer.readable(root),
        }
    }

    /// The fault in words and places.
    pub fn describe(&self, ontology: &Ontology, renderer: &Renderer) -> Finding {
        let iri = |class: Class| ontology.vocabulary.classes.name(class).to_owned();
        let is_below = |(sub, sup): &(Class, Class)| {
            *sup != Class::NOTHING
                && !self.equal.iter().any(|all| all.contains(sub) && all.contains(sup))
        };
        let below = self.consequences.iter().filter_map(pair).filter(is_below);
        let explanation = &self.explanation;
        Finding {
            summary: self.summary(renderer),
            finite_only: explanation.finite_only,
            mark_undecided: explanation.mark_undecided.as_ref().map(|why| why.to_string()),
            is_inconsistency: self.is_inconsistency(),
            argument: explanation.argument.clone(),
            empty: self.empty().filter(|&class| class != Class::THING).map(iri).collect(),
            equal: self.equal.iter().map(|all| all.iter().copied().map(iri).collect()).collect(),
            below: below.map(|(sub, sup)| (iri(sub), iri(sup))).collect(),
            sources: explanation
                .axioms
                .iter()
                .map(|&at| Source::new(at, ontology, renderer))
                .collect(),
            repairs: self
                .repairs
                .iter()
                .map(|repair| repair.describe(ontology, renderer))
                .collect(),
            set_aside: self.set_aside.clone(),
        }
    }
}
