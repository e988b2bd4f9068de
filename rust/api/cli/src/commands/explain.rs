//! `explain` and `diff`.

use super::marks::{self, MARK, MARK_UNDECIDED};
use crate::session::Session;
use crate::{Failure, Status, console};
use finowl_model::ontology::{Axiom, ClassExpression, Ontology, Semantics};
use finowl_write::render::Renderer;

/// An axiom, or a class that is to be unsatisfiable, or the word for inconsistency.
fn question(ontology: &mut Ontology, text: &str) -> Result<Axiom, Failure> {
    if text.eq_ignore_ascii_case("inconsistent") || text.eq_ignore_ascii_case("inconsistency") {
        return Ok(Axiom::SubClassOf(ClassExpression::THING, ClassExpression::NOTHING));
    }
    finowl_load::parse_axiom(ontology, text).or_else(|error| {
        let class = finowl_load::parse_class(ontology, text);
        let class = class.map_err(|_| Failure::Input(format!("in the axiom, {error}")))?;
        Ok(Axiom::SubClassOf(class, ClassExpression::NOTHING))
    })
}

pub fn run(
    session: &Session<'_>,
    mut ontology: Ontology,
    text: &str,
    limit: usize,
) -> Result<Status, Failure> {
    let axiom = question(&mut ontology, text)?;
    let reasoner = session.reasoner(ontology);
    let explanations = finowl_explain::explain(reasoner, &axiom, limit, &session.budget)?;
    let (ontology, renderer) = (reasoner.ontology(), Renderer::new(reasoner.ontology()));
    let claim = renderer.readable(&axiom);
    session.write(|out| {
        if explanations.is_empty() {
            return writeln!(out, "{claim}\ndoes not follow");
        }
        writeln!(out, "{claim}")?;
        for (index, explanation) in explanations.iter().enumerate() {
            let mark = match (explanation.finite_only, &explanation.mark_undecided) {
                (true, _) => MARK,
                (false, Some(_)) => MARK_UNDECIDED,
                (false, None) => "",
            };
            match (index, explanation.axioms.is_empty()) {
                (_, true) => writeln!(out, "holds with no axiom at all{mark}")?,
                (0, _) => writeln!(out, "follows{mark} from")?,
                _ => writeln!(out, "\nalso follows{mark} from")?,
            }
            for &axiom in &explanation.axioms {
                writeln!(out, "  {}", renderer.readable(&ontology.axioms[axiom]))?;
            }
            if !explanation.argument.is_empty() {
                writeln!(out, "by counting")?;
            }
            for step in &explanation.argument {
                writeln!(out, "  {}", console::printable(step))?;
            }
        }
        Ok(())
    })?;
    if explanations.iter().any(|found| found.may_spare) {
        console::note("these axioms suffice; whether each of them is needed was left undecided");
    }
    Ok(marks::conclude(explanations.iter().find_map(|found| found.mark_undecided.as_ref())))
}

pub fn diff(session: &Session<'_>, ontology: Ontology) -> Result<Status, Failure> {
    let reasoner = session.reasoner(ontology);
    let answer = finowl_explain::diff(reasoner, &session.budget)?;
    let renderer = Renderer::new(reasoner.ontology());
    session.write(|out| {
        answer.known.iter().try_for_each(|difference| {
            let reason = console::printable(&difference.reason);
            writeln!(out, "{}: {reason}", renderer.readable(&difference.axiom))
        })
    })?;
    if answer.known.is_empty() && answer.is_complete() {
        console::note(match reasoner.options().semantics {
            Semantics::Finite => "no subsumption and no type holds in finite models only",
            Semantics::Unrestricted => "with --semantics unrestricted there is nothing to compare",
        });
    }
    Ok(session.conclude(reasoner, answer.open))
}
