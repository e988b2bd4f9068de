//! `lint`.

use super::marks::{self, MARK, MARK_UNDECIDED};
use crate::arguments::LintFormat;
use crate::session::Session;
use crate::{Failure, Status, console};
use finowl_explain::lint::{Finding, Source, Suggestion};
use finowl_model::ontology::Ontology;
use finowl_write::render::Renderer;
use serde_json::{Value, json};

/// The most names in one line of the text, unless it is verbose.
const NAMES: usize = 12;

pub fn run(
    session: &Session<'_>,
    ontology: Ontology,
    format: Option<LintFormat>,
) -> Result<Status, Failure> {
    let reasoner = session.reasoner(ontology);
    let answer = match finowl_explain::lint::lint(reasoner, &session.budget) {
        Ok(answer) => answer,
        // A job that reads the JSON gets it in any case.
        Err(reason) => {
            let open = finowl_reasoner::Open { about: finowl_reasoner::About::Everything, reason };
            finowl_reasoner::Answer { known: Vec::new(), open: vec![open] }
        }
    };
    let (ontology, renderer) = (reasoner.ontology(), &Renderer::new(reasoner.ontology()));
    let findings = || answer.known.iter().map(|fault| fault.describe(ontology, renderer));
    let text = match format.or_else(|| session.format_of_output()).unwrap_or(LintFormat::Text) {
        LintFormat::Text | LintFormat::Svg if answer.known.is_empty() && !answer.is_complete() => {
            return Ok(session.conclude(reasoner, answer.open));
        }
        LintFormat::Text if answer.known.is_empty() => "no faults\n".to_owned(),
        LintFormat::Text => {
            let most = if session.options.verbose > 0 { usize::MAX } else { NAMES };
            let each = findings().enumerate().map(|(at, found)| text(at, &found, renderer, most));
            console::printable(&Vec::from_iter(each).join("\n"))
        }
        LintFormat::Json => {
            let open = answer.open.iter().map(|open| open.describe(reasoner.vocabulary()));
            let faults = findings().map(|found| fault_json(&found));
            let all = json!({"faults": Vec::from_iter(faults), "undecided": Vec::from_iter(open)});
            format!("{all:#}\n")
        }
        LintFormat::Svg => finowl_explain::lint::svg(&answer.known, ontology, renderer),
    };
    session.write(|out| out.write_all(text.as_bytes()))?;
    marks::conclude(
        answer.known.iter().find_map(|fault| fault.explanation.mark_undecided.as_ref()),
    );
    let status = session.conclude(reasoner, answer.open);
    Ok(if answer.known.is_empty() { status } else { Status::Faulty })
}

/// `file:line: `, as editors and CI logs link it.
fn place(source: &Source) -> String {
    match (&source.file, source.line) {
        (Some(file), Some(line)) => format!("{file}:{line}: "),
        (None, Some(line)) => format!("line {line}: "),
        _ => String::new(),
    }
}

fn source_text(source: &Source) -> String {
    let what = match (&source.element, &source.multiplicity) {
        (Some(element), Some(multiplicity)) => format!("{multiplicity} at {element}"),
        (Some(element), None) => element.clone(),
        _ => source.axiom.clone(),
    };
    let default = if source.is_default { " (a default: this bound is not written)" } else { "" };
    format!("{}{what}{default}", place(source))
}

fn repair_text(repair: &Suggestion) -> String {
    format!("{}{}", place(&repair.source), repair.line())
}

fn text(at: usize, found: &Finding, renderer: &Renderer, most: usize) -> String {
    let list = |mut names: Vec<String>| {
        let more = names.len().saturating_sub(most);
        names.truncate(most);
        names.extend((more > 0).then(|| format!("and {more} more, which --verbose lists")));
        names.join(", ")
    };
    let short = |iris: &[String]| Vec::from_iter(iris.iter().map(|iri| renderer.short(iri)));
    let mark = match (found.finite_only, &found.mark_undecided) {
        (true, _) if !found.is_inconsistency => MARK,
        (false, Some(_)) => MARK_UNDECIDED,
        _ => "",
    };
    let mut lines = vec![format!("fault {}: {}{mark}", at + 1, found.summary)];
    let is_summed_up = found.empty.len() + found.equal.concat().len() / 2 + found.below.len() <= 1
        && found.equal.iter().all(|group| group.len() == 2);
    if !is_summed_up {
        lines.extend(
            (!found.empty.is_empty()).then(|| format!("  empty: {}", list(short(&found.empty)))),
        );
        lines.extend(found.equal.iter().map(|group| format!("  equal: {}", list(short(group)))));
        let below = found.below.iter().map(|(sub, sup)| {
            format!("{} SubClassOf {}", renderer.short(sub), renderer.short(sup))
        });
        lines.extend(
            (!found.below.is_empty()).then(|| format!("  gives: {}", list(below.collect()))),
        );
    }
    let mut section = |title: &str, items: Vec<String>| {
        lines.extend((!items.is_empty()).then(|| format!("  {title}")));
        let mut seen = rustc_hash::FxHashSet::default();
        let items = items.iter().filter(|item| title == "by counting" || seen.insert(*item));
        lines.extend(items.map(|item| format!("    {}", item.replace('\n', " "))));
    };
    section("by counting", found.argument.clone());
    section("from", found.sources.iter().map(source_text).collect());
    let others = Vec::from_iter(found.set_aside.iter().map(|other| (other + 1).to_string()));
    let title = match others.len() {
        0 => "repairs, any one of".to_owned(),
        1 => format!("repairs, with fault {} set aside, any one of", others[0]),
        _ => format!("repairs, with faults {} set aside, any one of", list(others)),
    };
    section(&title, found.repairs.iter().map(repair_text).collect());
    if found.sources.is_empty() {
        lines.push("  the cause was not found".to_owned());
    } else if found.repairs.is_empty() {
        lines.push("  no repair to one number was found".to_owned());
    }
    lines.join("\n") + "\n"
}

fn source_json(source: &Source) -> Value {
    json!({
        "axiom": source.axiom,
        "file": source.file,
        "line": source.line,
        "element": source.element,
        "multiplicity": source.multiplicity,
        "default": source.is_default,
    })
}

fn fault_json(found: &Finding) -> Value {
    let repairs = found.repairs.iter().map(|repair| {
        json!({
            "text": repair.text,
            "source": source_json(&repair.source),
            "bound": if repair.is_upper { "upper" } else { "lower" },
            "from": repair.from,
            "to": repair.to,
            "multiplicity": repair.multiplicity,
            "replacement": repair.replacement,
        })
    });
    let is_marked = found.mark_undecided.is_none() && !found.sources.is_empty();
    json!({
        "kind": match (found.is_inconsistency, found.empty.is_empty()) {
            (true, _) => "inconsistent",
            (_, false) => "empty",
            _ => "subsumption",
        },
        "summary": found.summary,
        "finite_only": is_marked.then_some(found.finite_only),
        "argument": found.argument,
        "empty": found.empty,
        "equal": found.equal,
        "below": found.below,
        "sources": Vec::from_iter(found.sources.iter().map(source_json)),
        "repairs": Vec::from_iter(repairs),
        "set_aside": found.set_aside,
    })
}
