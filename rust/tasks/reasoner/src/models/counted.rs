//! Models from the engine for totals, whose blueprints have absolute populations.

use super::Plan;
use super::draft::{Draft, Edge};
use super::keys::Key;
use finowl_check::Element;
use finowl_counting::totals::{Engine, Expansion, Size};
use finowl_counting::{Blueprint, Bundle, Group, Structure, Type};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::models::{IMPROVEMENTS, POPULOUS, STEPS_PER_TRY};
use finowl_model::ontology::{Class, Id, Role, Vocabulary};
use finowl_model::theory::{Atom, Lit, Theory, has};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// What would make a blueprint more like real data.
pub(super) struct Improvements {
    /// The atoms below this number are the ontology's classes.
    classes: usize,
    above: FxHashMap<Atom, Vec<Atom>>,
    /// The atoms that are alternatives of a choice.
    chosen: FxHashSet<Atom>,
    /// The classes whose members need different combinations of neighbours.
    keyed: Vec<Lit>,
}

impl Improvements {
    pub fn new<'a>(theory: &Theory, classes: usize, keys: impl Iterator<Item = Key<'a>>) -> Self {
        let (mut above, mut chosen) = (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default());
        for clause in &theory.clauses {
            let heads = || clause.iter().filter(|own| own.is_positive()).map(|own| own.atom());
            match (&clause[..], heads().count()) {
                (&[sub, sup], 1) => above.entry(sub.atom()).or_default().push(sup.atom()),
                (_, 2..) => chosen.extend(heads()),
                _ => {}
            }
        }
        let keyed = keys.filter(Key::is_of_links).map(|key| key.class).collect();
        Self { classes, above, chosen, keyed }
    }

    fn is_class(&self, atom: &Atom) -> bool {
        (2..self.classes).contains(&atom.index())
    }

    /// The most specific of the classes that pass the test.
    fn lowest(&self, label: &[Atom], counts: impl Fn(&Atom) -> bool) -> Vec<Lit> {
        let own = || label.iter().copied().filter(|atom| self.is_class(atom) && counts(atom));
        let implied: FxHashSet<_> = own().filter_map(|a| self.above.get(&a)).flatten().collect();
        own().filter(|atom| !implied.contains(atom)).map(Atom::positive).collect()
    }

    /// That two classes have no common member. A case of a class does not count: a manager is one of
    /// the permanent or of the temporary staff for a reason.
    fn apart(&self, found: &Expansion) -> Vec<Size> {
        let is_case = |atom: &Atom| {
            self.chosen.contains(atom)
                && self.above.get(atom).is_some_and(|all| all.iter().any(|a| self.is_class(a)))
        };
        let mut sizes = Vec::new();
        for number in 0..found.blueprint.types.len() {
            let lowest = self.lowest(found.label(number), |atom| !is_case(atom));
            for (at, &first) in lowest.iter().enumerate() {
                let apart = |&other| Size { literals: vec![first, other], least: 0, most: Some(0) };
                sizes.extend(lowest[at + 1..].iter().map(apart));
            }
        }
        sizes
    }

    /// That a class has more than a handful of members where others have thousands, and enough to
    /// give the members of a class with a key a pair each.
    fn populated(&self, found: &Expansion) -> Vec<Size> {
        let types = &found.blueprint.types;
        let members = |&class: &Lit| -> u64 {
            types
                .iter()
                .filter(|own| has(&own.0, class))
                .map(|own| own.1)
                .fold(0, u64::saturating_add)
        };
        let keyed = self.keyed.iter().map(members).filter(|&members| members > 1);
        // A power of two, so that the aim does not creep up with each class that meets it.
        let usual = (found.size() >= POPULOUS).then(|| 1 << found.size().isqrt().ilog2());
        let least = keyed.map(|members| 2 * members.isqrt()).chain(usual).max().unwrap_or(0);
        let classes =
            (0..types.len()).flat_map(|number| self.lowest(found.label(number), |_| true));
        classes.map(|own| Size { literals: vec![own], least, most: None }).collect()
    }

    /// The engine's model, with the improvements that the axioms allow. None if there is no model.
    /// They are tried together, and in halves where that fails.
    pub fn make<'a>(
        &self,
        engine: &'a mut Engine,
        budget: &Budget,
    ) -> Result<Option<&'a Expansion>, Undecided> {
        let (mut granted, mut tried, mut batches) = (Vec::new(), FxHashSet::default(), Vec::new());
        for _ in 0..IMPROVEMENTS {
            let Some(found) = engine.solve(&granted, budget)? else { return Ok(None) };
            let mut new = |mut sizes: Vec<Size>| {
                sizes.retain(|own| {
                    !found.blueprint.meets(own) && tried.insert(own.literals.clone())
                });
                Some(sizes).filter(|sizes| !sizes.is_empty())
            };
            let next = batches.pop().or_else(|| new(self.apart(found)));
            let Some(batch) = next.or_else(|| new(self.populated(found))) else { break };
            let before = granted.len();
            granted.extend(batch);
            match engine.solve(&granted, &budget.with_allowance(STEPS_PER_TRY)) {
                Ok(Some(_)) => continue,
                Ok(None) | Err(Undecided::OutOfSteps | Undecided::Incomplete(_)) => {}
                Err(reason) => return Err(reason),
            }
            let mut batch = granted.split_off(before);
            if batch.len() > 1 {
                batches.extend([batch.split_off(batch.len() / 2), batch]);
            } else if batch[0].least > 3 {
                batch[0].least /= 2;
                batches.insert(0, batch);
            }
        }
        engine.solve(&granted, budget)
    }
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
