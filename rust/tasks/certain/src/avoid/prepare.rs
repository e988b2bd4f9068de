//! Readies an ontology for a query with cycles, and judges whether the compilation is exact.

use crate::avoid::branch::Branch;
use crate::avoid::finite::{self, Cycles, Transition};
use crate::avoid::shared::bound_depth;
use crate::avoid::{Colouring, Palette, PathAutomaton, Survey};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::ontology::{ObjectProperty, Ontology, Path, Role, Semantics};
use finowl_normalise::Step;

#[derive(Default)]
pub(crate) struct Prepared {
    pub automaton: PathAutomaton,
    pub survey: Option<Survey>,
    pub transitions: Vec<Transition>,
    pub colouring: Colouring,
    pub inexact: Option<String>,
    pub is_partial: bool,
}

/// Gives the cyclic walks their spans.
fn spell(
    branches: &mut [Branch],
    survey: &Survey,
    colouring: &Colouring,
    budget: &Budget,
) -> Result<PathAutomaton, Undecided> {
    let mut spelt = PathAutomaton::default();
    let mut spans = Vec::new();
    let mut walks: Vec<_> = branches.iter_mut().flat_map(|b| &mut b.walks).collect();
    walks.retain(|walk| walk.cyclic);
    for walk in &mut walks {
        if runs_upwards(&walk.path, survey) {
            (walk.path, walk.from, walk.to) = (walk.path.inverse(), walk.to, walk.from);
        }
        spans.push(spelt.add_path(&walk.path, Some(&survey.roles)));
    }
    colouring.add_jumps(&mut spelt, survey);
    let (automaton, spans) = spelt.determinised(&spans, &survey.edges(), &survey.roles, budget)?;
    walks.iter_mut().zip(&spans).for_each(|(walk, &span)| walk.span = Some(span));
    Ok(automaton)
}

pub(crate) fn prepare_shared(
    ontology: &mut Ontology,
    branches: &mut [Branch],
    palette: Palette,
    budget: &Budget,
) -> Result<Prepared, Undecided> {
    let mut survey = Survey::new(ontology, budget)?;
    survey.tangled.take_if(|_| survey.only_shares);
    let plain = spell(branches, &survey, &Colouring::default(), budget)?;
    let mut inexact = obstacle(&survey, &plain.roles());
    if palette.semantics == Semantics::Finite {
        let mut roles: Vec<Role> = survey.shared_roles().collect();
        match Cycles::of(&plain, &survey, ontology) {
            Cycles::None => {}
            Cycles::Transitive(more) => roles.extend(more),
            Cycles::General(_) => {
                inexact = Some("a path on a cycle of the query has a loop".into())
            }
        }
        let roles = sorted(roles.into_iter().map(|role| role.property().into()));
        bound_depth(ontology, &roles, 4 * (palette.colours + 1));
    }
    let colouring = Colouring::new(ontology, &survey, palette);
    let automaton = spell(branches, &survey, &colouring, budget)?;
    Ok(Prepared { automaton, survey: Some(survey), colouring, inexact, ..Prepared::default() })
}

pub(crate) fn prepare(
    ontology: &mut Ontology,
    branches: &mut [Branch],
    semantics: Semantics,
    cases: u64,
    budget: &Budget,
) -> Result<Prepared, Undecided> {
    let (survey, colouring) = (Survey::new(ontology, budget)?, Colouring::default());
    let mut automaton = spell(branches, &survey, &colouring, budget)?;
    let mut inexact = obstacle(&survey, &automaton.roles());
    let (mut transitions, mut is_partial) = (Vec::new(), false);
    let cycles = match semantics {
        Semantics::Finite => Cycles::of(&automaton, &survey, ontology),
        Semantics::Unrestricted => Cycles::None,
    };
    let (reason, survey) = match cycles {
        Cycles::None => (None, survey),
        Cycles::Transitive(roles) => {
            let complete = finite::last_cliques(ontology, &roles);
            ((!complete).then_some(finite::MISSED), Survey::new(ontology, budget)?)
        }
        Cycles::General(cycles) => {
            let reason;
            (transitions, reason, is_partial) =
                finite::split_edges(ontology, &mut automaton, &cycles, &survey, cases, budget)?;
            let survey = Survey::new(ontology, budget)?;
            let under = |role, sup| survey.roles.is_sub_role(role, sup);
            let missed = survey.generating.iter().any(|&role| {
                cycles.iter().any(|cycle| matches!(cycle.1, Step::Role(sup) if under(role, sup)))
                    && !transitions
                        .iter()
                        .any(|taken| under(role, taken.strict) || under(role, taken.returning))
            });
            (reason.or((missed && !is_partial).then_some(finite::MISSED)), survey)
        }
    };
    inexact = inexact.or(reason.map(String::from));
    Ok(Prepared { automaton, survey: Some(survey), transitions, colouring, inexact, is_partial })
}

/// Whether the path can follow the edges of existential restrictions only from the witness back.
fn runs_upwards(path: &Path, survey: &Survey) -> bool {
    let mut automaton = PathAutomaton::default();
    automaton.add_path(path, Some(&survey.roles));
    let letters = automaton.roles();
    let takes = |edge: Role| letters.iter().any(|&letter| survey.roles.is_sub_role(edge, letter));
    let generating = || survey.generating.iter().copied();
    generating().any(|role| takes(role.inverse())) && !generating().any(takes)
}

/// Why a model may not unravel into trees below the individuals, with one kind of edge each.
fn obstacle(survey: &Survey, letters: &[Role]) -> Option<String> {
    let reason = if let Some(reason) = &survey.tangled {
        reason
    } else if letters.iter().any(|letter| letter.property() == ObjectProperty::TOP) {
        "a path on it has owl:topObjectProperty"
    } else if !survey.nominals.is_empty() && survey.has_exclusive_edges() {
        "the ontology has nominals, inverse properties and at-most restrictions together"
    } else if survey.merges_edges(letters) {
        "an at-most restriction can merge edges of different properties on it"
    } else {
        return None;
    };
    Some(format!("the query has a cycle of existential variables, and {reason}"))
}
