//! Writes out the model that a solution over whole types stands for, or its blueprint if it is infinite.

use crate::existentials::{Existential, Move, Reachability};
use crate::ground::Ground;
use crate::parikh::Parikh;
use crate::view::Type;
use finowl_check::Element;
use finowl_check::certificate::{ExplicitModel, RegularModel, Walks};
use finowl_counting::{Model, Node};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::Numbering;
use finowl_model::ontology::{Id, Individual, Role};
use finowl_model::theory::Lit;
use finowl_normalise::{Eventuality, State, Step};
use std::collections::BTreeSet;

/// The eventuality as the checker reads it.
pub(crate) fn walks(eventuality: &Eventuality) -> Walks {
    let holds = eventuality.holds.clone();
    let mut walks = Walks { holds, end: State::END.index(), ..Walks::default() };
    for (from, step, to) in eventuality.automaton.all_transitions() {
        match step {
            Step::Role(role) => walks.steps.push((from.index(), role, to.index())),
            Step::Test(class) => walks.tests.push((from.index(), class.into(), to.index())),
        }
    }
    walks
}

/// The same for a loop over uncounted roles. Finishing leads to a further state.
pub(crate) fn uncounted_walks(Existential(stages): &Existential) -> Walks {
    let holds = stages.iter().map(|stage| stage.trigger).chain([Lit::TRUE]).collect();
    let mut walks = Walks { holds, end: stages.len(), ..Walks::default() };
    for (from, stage) in stages.iter().enumerate() {
        for &(step, next) in &stage.moves {
            let to = next.unwrap_or(walks.end);
            match step {
                Move::Edge(role) => walks.steps.push((from, role, to)),
                Move::Test(literal) => walks.tests.push((from, literal, to)),
            }
        }
    }
    walks
}

pub(crate) enum Built {
    Finite(ExplicitModel),
    Infinite(RegularModel),
}

/// By type, the uncounted roles and the types that its elements need an edge to.
fn witnesses(reachability: &Reachability<'_>, present: &[bool]) -> Vec<BTreeSet<(Role, usize)>> {
    let mut witnesses = vec![BTreeSet::new(); present.len()];
    for (existential, bound) in &reachability.existentials {
        let (ways, mut seen) = (reachability.ways(existential, present), BTreeSet::new());
        let mut todo: Vec<(usize, usize)> =
            bound.iter().copied().filter(|b| present[b.1]).collect();
        while let Some((stage, near)) = todo.pop() {
            if let Some((choice, far)) = ways[stage][near].filter(|_| seen.insert((stage, near))) {
                let (step, next) = existential.0[stage].moves[choice];
                if let Move::Edge(role) = step {
                    witnesses[near].insert((role, far));
                }
                todo.extend(next.map(|next| (next, far)));
            }
        }
    }
    witnesses
}

/// `tableau` is the model from which the ground was read, with so many individuals.
pub(crate) fn build(
    (parikh, values): (&Parikh<'_>, &[u64]),
    types: &Numbering<Type>,
    (ground, tableau, individuals): (&Ground, Model<'_>, usize),
    budget: &Budget,
) -> Result<Built, Undecided> {
    let named = ground.members.iter().map(|member| parikh.located[member.type_index]);
    let unnamed = (0..types.len()).flat_map(|own| std::iter::repeat_n(own, values[own] as usize));
    let cells: Vec<usize> = named.chain(unnamed).collect();
    let element = |individual: Individual| {
        let own = tableau.representative(individual);
        let at = ground.members.binary_search_by_key(&own, |member| member.individual);
        at.ok().map(|at| at as Element)
    };

    let mut edges = Vec::new();
    for (from, member) in (0..).zip(&ground.members) {
        for neighbour in tableau.neighbours(Node::Individual(member.individual)) {
            if let Node::Individual(other) = neighbour.node
                && let Some(to) = element(other).filter(|&to| from <= to)
            {
                edges.extend(neighbour.roles.iter().map(|&role| (from, role, to)));
            }
        }
    }
    let all = (0..individuals).map(Individual::from_index);
    let individuals =
        all.map(|own| element(own).expect("its representative is a member")).collect();
    let mut core = ExplicitModel {
        types: types.iter().cloned().collect(),
        elements: cells.clone(),
        individuals,
        edges,
    };

    let is_infinite = parikh.is_infinite(values);
    let mut first: Vec<Option<Element>> = vec![None; types.len()];
    (0..).zip(&cells).for_each(|(element, &cell)| _ = first[cell].get_or_insert(element));
    let present: Vec<bool> =
        first.iter().zip(&is_infinite).map(|own| own.0.is_some() || *own.1).collect();
    budget.spend((parikh.reachability.cost() + cells.len()) as u64)?;
    let witnesses = witnesses(&parikh.reachability, &present);
    let parents = |function: usize| {
        let named = ground.members.iter().map(|member| member.parents[function]);
        Vec::from_iter(named.chain(std::iter::repeat(None)).take(cells.len()))
    };
    let grammars = parikh.grammars.iter().enumerate();
    if is_infinite.contains(&true) {
        let forests = grammars.map(|(number, grammar)| {
            parikh.infinite[number].forest(
                grammar,
                (cells.clone(), parents(number)),
                values,
                budget,
            )
        });
        let forests = forests.collect::<Result<_, _>>()?;
        return Ok(Built::Infinite(RegularModel { core, is_infinite, witnesses, forests }));
    }
    for (number, grammar) in grammars {
        let (parents, _) = grammar.forest(&cells, parents(number), (values, &[]), budget)?;
        for (child, parent) in (0..).zip(parents) {
            core.edges
                .extend(parent.map(|parent| (child, grammar.function.role, parent as Element)));
        }
    }
    for (from, &cell) in (0..).zip(&cells) {
        budget.spend(witnesses[cell].len() as u64)?;
        let own = witnesses[cell].iter();
        core.edges.extend(own.filter_map(|&(role, far)| Some((from, role, first[far]?))));
    }
    Ok(Built::Finite(core))
}
