//! Models from the engine for totals, whose blueprints have absolute populations.

use super::Plan;
use super::draft::{Draft, Edge};
use finowl_check::Element;
use finowl_counting::totals::{Engine, Expansion, Size};
use finowl_counting::{Blueprint, Bundle, Group, Structure, Type};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::models::{IMPROVEMENTS, POPULOUS, STEPS_PER_TRY};
use finowl_model::ontology::{Class, Id, Role, Vocabulary};
use finowl_model::theory::{Atom, Theory};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// What would make the blueprint more like real data, the most important first: that two classes
/// have no common member, and that a class has more than a handful where others have thousands.
fn improvements(found: &Expansion, theory: &Theory, classes: usize) -> Vec<Size> {
    let (mut sizes, mut populated) = (Vec::new(), Vec::new());
    let mut above: FxHashMap<Atom, Vec<Atom>> = FxHashMap::default();
    for clause in &theory.clauses {
        if let [sub, sup] = clause[..]
            && !sub.is_positive()
            && sup.is_positive()
        {
            above.entry(sub.atom()).or_default().push(sup.atom());
        }
    }
    for label in (0..found.blueprint.types.len()).map(|number| found.label(number)) {
        let own = || label.iter().copied().filter(|atom| (2..classes).contains(&atom.index()));
        let implied: FxHashSet<_> = own().filter_map(|atom| above.get(&atom)).flatten().collect();
        let lowest: Vec<_> = own().filter(|a| !implied.contains(a)).map(Atom::positive).collect();
        for (at, &first) in lowest.iter().enumerate() {
            let apart = |&other| Size { literals: vec![first, other], least: 0, most: Some(0) };
            sizes.extend(lowest[at + 1..].iter().map(apart));
        }
        populated.extend(lowest);
    }
    if found.size() >= POPULOUS {
        // A power of two, so that the aim does not creep up with each class that meets it.
        let least = 1 << found.size().isqrt().ilog2();
        sizes.extend(populated.into_iter().map(|own| Size {
            literals: vec![own],
            least,
            most: None,
        }));
    }
    sizes.retain(|size| !found.blueprint.meets(size));
    sizes
}

/// The engine's model, with the improvements that the axioms allow. None if there is no model.
pub(super) fn improved<'a>(
    engine: &'a mut Engine,
    theory: &Theory,
    classes: usize,
    budget: &Budget,
) -> Result<Option<&'a Expansion>, Undecided> {
    let (mut granted, mut tried) = (Vec::new(), FxHashSet::default());
    for _ in 0..IMPROVEMENTS {
        let Some(found) = engine.solve(&granted, budget)? else { return Ok(None) };
        let mut wanted = improvements(found, theory, classes).into_iter();
        let Some(next) = wanted.find(|size| tried.insert(size.literals.clone())) else { break };
        granted.push(next);
        match engine.solve(&granted, &budget.with_allowance(STEPS_PER_TRY)) {
            Ok(Some(_)) => {}
            Ok(None) | Err(Undecided::OutOfSteps | Undecided::Incomplete(_)) => _ = granted.pop(),
            Err(reason) => return Err(reason),
        }
    }
    engine.solve(&granted, budget)
}

/// The model element by element. Its size must fit an [`Element`].
pub(super) fn draft(
    found: &Expansion,
    theory: &Theory,
    budget: &Budget,
) -> Result<Draft, Undecided> {
    let mut draft = Draft::default();
    for (number, own) in found.blueprint.types.iter().enumerate() {
        budget.spend(own.1)?;
        draft.atoms.extend(std::iter::repeat_n(found.label(number).into(), own.1 as usize));
    }
    for element in theory.vocabulary.individuals.ids().map(|individual| found.element(individual)) {
        draft.atoms[element as usize] = found.atoms(element).into();
        draft.individuals.push(element as Element);
    }
    for (roles, pairs) in found.edges(budget)? {
        let roles: Arc<[Role]> = roles.into();
        draft.edges.extend(pairs.into_iter().map(|[from, to]| Edge {
            from: from as Element,
            roles: roles.clone(),
            to: to as Element,
        }));
    }
    Ok(draft)
}

/// The blueprint, as far as a drawing needs it.
pub(super) fn plan(found: &Expansion, names: &Vocabulary) -> Plan {
    let types = found.blueprint.types.iter().enumerate().map(|(number, own)| Type {
        atoms: found.label(number).into(),
        population: own.1.into(),
        given: Vec::new(),
        witnesses: found.witnesses(number),
    });
    let mut blueprint =
        Blueprint { types: types.collect(), groups: Vec::new(), bundles: Vec::new() };
    for graph in &found.blueprint.graphs {
        let first = blueprint.groups.len();
        blueprint.groups.extend(graph.parts.iter().map(|part| Group {
            types: part.types.clone(),
            shares: Vec::new(),
            individuals: Vec::new(),
        }));
        blueprint.bundles.extend(graph.joins.iter().map(|join| Bundle {
            groups: join.parts.map(|part| first + part),
            roles: join.roles.clone(),
            count: join.count.into(),
        }));
    }
    let classes = |a| found.atoms(found.element(a)).iter().map(|atom| Class(atom.0)).collect();
    let individuals = crate::individuals::named(names).map(|a| (a, classes(a))).collect();
    Plan { blueprint, individuals }
}
