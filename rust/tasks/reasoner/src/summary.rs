//! A small theory in which one individual stands for each kind of individual.
//!
//! An edge is *inert* if nothing counts it and its ends already have all that it could bring them:
//! it can be added to any model afterwards. An individual with inert edges only is alone, and those
//! alone with the same literals and like data values have the same types. Without nominals, a model
//! of the summary becomes one of the theory by a disjoint copy for each further individual.

use finowl_counting::Engine;
use finowl_datatypes::{Datatypes, Value, ValueSet};
use finowl_horn::Saturation;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{
    DataProperty, DataRange, Id, Individual, Literal, Role, Semantics, Table,
};
use finowl_model::theory::{DataConstraint, Lists, Lit, Theory};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

pub(crate) struct Summary {
    pub engine: Engine,
    pub cast: Cast,
}

pub(crate) struct Cast {
    /// By individual of the theory, the one of the summary.
    stand_ins: Vec<Individual>,
    /// By individual of the summary, one that it stands for.
    leaders: Vec<Individual>,
}

impl Cast {
    pub fn stand_in(&self, individual: Individual) -> Individual {
        self.stand_ins[individual.index()]
    }

    pub fn leader(&self, stand_in: Individual) -> Option<Individual> {
        self.leaders.get(stand_in.index()).copied()
    }
}

/// By property, whether its edges can be counted, be loops that matter, or clash with other edges.
pub(crate) fn telling_properties(theory: &Theory) -> Vec<bool> {
    let mut watched = theory.watched_properties();
    watched.extend(theory.loop_atoms().map(|(role, _)| role.property()));
    let forwards = theory.super_roles.iter().step_by(2);
    forwards.map(|supers| supers.iter().any(|role| watched.contains(&role.property()))).collect()
}

/// The told edges that are not inert, between representatives.
fn live_edges(
    saturation: &Saturation,
    budget: &Budget,
) -> Result<Vec<(Individual, Role, Individual)>, Undecided> {
    let theory = saturation.theory();
    let watched = telling_properties(theory);
    let fillers = theory.universals.iter().map(|all| (all.role.index(), all.filler));
    let fillers = Lists::new(theory.super_roles.len(), fillers);
    let mut has_all = FxHashMap::default();
    let mut brings_nothing = |role: Role, to: Individual| {
        let known = saturation.individual(to);
        *has_all.entry((role, known.ty)).or_insert_with(|| {
            let mut all =
                theory.super_roles[role.index()].iter().flat_map(|sup| fillers.get(sup.index()));
            all.all(|filler| {
                filler.is_positive() && known.atoms.binary_search(&filler.atom()).is_ok()
            })
        })
    };
    let mut live = Vec::new();
    for edges in theory.edges.chunks(4096) {
        budget.check()?;
        for &(from, role, to) in edges {
            if watched[role.property().index()]
                || !brings_nothing(role, to)
                || !brings_nothing(role.inverse(), from)
            {
                live.push((saturation.representative(from), role, saturation.representative(to)));
            }
        }
    }
    Ok(live)
}

/// Tells data values apart only as far as the theory's restrictions can.
struct Regions {
    datatypes: Datatypes,
    /// By property, its family: the properties that inclusion or disjointness connects it to.
    family: Vec<u32>,
    /// By family, the ranges of its restrictions. None if its values do not matter.
    ranges: Vec<Option<Vec<ValueSet>>>,
    numbers: FxHashMap<Vec<Option<bool>>, u32>,
}

impl Regions {
    fn new(theory: &Theory) -> Self {
        let supers = &theory.super_data_properties;
        let inclusions =
            supers.iter().enumerate().flat_map(|(p, all)| all.iter().map(move |q| (p, q.index())));
        let disjoint = theory.disjoint_data_properties.iter().map(|(p, q)| (p.index(), q.index()));
        let links = Lists::new(
            supers.len(),
            inclusions.chain(disjoint.clone()).flat_map(|(p, q)| [(p, q), (q, p)]),
        );
        let family = finowl_model::ontology::strong_components(supers.len(), |p| {
            links.get(p).iter().copied()
        });
        let datatypes = Datatypes::new(
            &theory.vocabulary,
            theory.datatype_definitions.iter().map(|(name, range)| (*name, range)),
        );
        let mut ranges: Vec<Option<Vec<ValueSet>>> = supers.iter().map(|_| None).collect();
        for (property, _) in disjoint {
            ranges[family[property] as usize].get_or_insert_default();
        }
        let constraints: FxHashSet<_> =
            theory.data_restrictions.iter().map(|all| all.constraint).collect();
        for constraint in constraints {
            let (property, set) = match constraint {
                DataConstraint::Value(p, value) => {
                    (p, datatypes.set(&DataRange::OneOf(vec![value])))
                }
                DataConstraint::AtLeast(_, p, range) | DataConstraint::AtMost(_, p, range) => {
                    (p, datatypes.set(&theory.ranges[range.0 as usize]))
                }
            };
            ranges[family[property.index()] as usize].get_or_insert_default().push(set);
        }
        Self { datatypes, family, ranges, numbers: FxHashMap::default() }
    }

    fn matters(&self, property: DataProperty) -> bool {
        self.ranges[self.family[property.index()] as usize].is_some()
    }

    /// Adds to a key each value's property, its region, and the first value equal to it.
    fn describe(&mut self, values: &[(DataProperty, Literal)], key: &mut Vec<u32>) {
        let mut seen: FxHashMap<Value, u32> = FxHashMap::default();
        for &(property, literal) in values {
            let value = self.datatypes.value(literal);
            let sets = self.ranges[self.family[property.index()] as usize].iter().flatten();
            let region: Vec<Option<bool>> = sets.map(|set| set.surely_contains(&value)).collect();
            let is_unclear = matches!(value, Value::Opaque(_)) || region.contains(&None);
            let (regions, position) = (self.numbers.len() as u32, seen.len() as u32);
            let region =
                if is_unclear { literal.0 } else { *self.numbers.entry(region).or_insert(regions) };
            key.extend([
                property.0,
                u32::from(is_unclear),
                region,
                *seen.entry(value).or_insert(position),
            ]);
        }
    }
}

impl Summary {
    /// None unless it is a good deal smaller. The theory has no nominals, and no known clash.
    pub fn new(
        saturation: &Saturation,
        semantics: Semantics,
        budget: &Budget,
    ) -> Result<Option<Self>, Undecided> {
        let theory = &**saturation.theory();
        let count = theory.vocabulary.individuals.len();
        let head = |individual: Individual| saturation.representative(individual).index();
        let edges = live_edges(saturation, budget)?;
        let mut is_alone = vec![true; count];
        edges
            .iter()
            .flat_map(|edge| [edge.0, edge.2])
            .for_each(|end| is_alone[end.index()] = false);
        let most = count * 3 / 4;
        if is_alone.iter().filter(|&&alone| !alone).count() >= most {
            return Ok(None);
        }
        let negative = theory.members.iter().filter(|member| !member.1.is_positive());
        let negative = Lists::new(count, negative.map(|&(i, literal)| (head(i), literal)));
        let mut regions = Regions::new(theory);
        let values = theory.values.iter().filter(|value| regions.matters(value.1));
        let values = Lists::new(count, values.map(|&(i, p, literal)| (head(i), (p, literal))));

        let mut cast = Cast { stand_ins: vec![Individual(0); count], leaders: Vec::new() };
        let (mut kinds, mut key) = (FxHashMap::<Vec<u32>, Individual>::default(), Vec::new());
        for own in theory.vocabulary.individuals.ids().filter(|&i| head(i) == i.index()) {
            if own.0 % 1024 == 0 {
                budget.check()?;
            }
            let new = Individual::from_index(cast.leaders.len());
            let mut stand_in = new;
            if is_alone[own.index()] {
                let literals = negative.get(own.index());
                key.clear();
                key.extend([saturation.individual(own).ty, literals.len() as u32]);
                key.extend(literals.iter().map(|literal| literal.0));
                regions.describe(values.get(own.index()), &mut key);
                stand_in = kinds
                    .get(&key)
                    .copied()
                    .unwrap_or_else(|| *kinds.entry(key.clone()).or_insert(new));
            }
            cast.leaders.extend((stand_in == new).then_some(own));
            saturation.equals(own).for_each(|equal| cast.stand_ins[equal.index()] = stand_in);
        }
        if cast.leaders.len() > most {
            return Ok(None);
        }

        let mut small = terminology(theory);
        for &leader in &cast.leaders {
            let own = small.vocabulary.individuals.fresh();
            let known = saturation.individual(leader).atoms.iter().map(|atom| atom.positive());
            let literals = known.chain(negative.get(leader.index()).iter().copied());
            small
                .members
                .extend(literals.filter(|&l| l != Lit::TRUE).map(|literal| (own, literal)));
            small
                .values
                .extend(values.get(leader.index()).iter().map(|&(p, literal)| (own, p, literal)));
        }
        small.edges.extend(
            edges.into_iter().map(|(a, role, b)| (cast.stand_in(a), role, cast.stand_in(b))),
        );
        for set in &theory.different {
            let mergeable = set.iter().filter(|&&i| !is_alone[head(i)]);
            let set: Vec<Individual> = mergeable.map(|&i| cast.stand_in(i)).collect();
            small.different.extend((set.len() > 1).then_some(set));
        }
        small.different.iter_mut().for_each(|set| set.sort_unstable());
        log::debug!("{} individuals stand for {count}", cast.leaders.len());
        Ok(Some(Self { engine: Engine::new(Arc::new(small), semantics), cast }))
    }
}

fn terminology(theory: &Theory) -> Theory {
    let mut vocabulary = theory.vocabulary.clone();
    vocabulary.individuals = Table::default();
    Theory {
        data_reading: theory.data_reading.clone(),
        vocabulary,
        atoms: theory.atoms.clone(),
        clauses: theory.clauses.clone(),
        disjoint_atoms: theory.disjoint_atoms.clone(),
        universals: theory.universals.clone(),
        at_least: theory.at_least.clone(),
        at_most: theory.at_most.clone(),
        super_roles: theory.super_roles.clone(),
        disjoint_roles: theory.disjoint_roles.clone(),
        data_restrictions: theory.data_restrictions.clone(),
        ranges: theory.ranges.clone(),
        datatype_definitions: theory.datatype_definitions.clone(),
        super_data_properties: theory.super_data_properties.clone(),
        disjoint_data_properties: theory.disjoint_data_properties.clone(),
        members: Vec::new(),
        edges: Vec::new(),
        values: Vec::new(),
        same: Vec::new(),
        different: Vec::new(),
    }
}
