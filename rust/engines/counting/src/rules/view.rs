//! The named part of a model, as rows that each say why they are there.

use crate::rules::compile::{Relation, Term};
use crate::rules::extension::Extension;
use crate::{Model, Node};
use finowl_datatypes::{DataSolver, Supply, Value, ValueSet, open_reading};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{DataProperty, DataRange, Id, Individual};
use finowl_model::theory::{Atom, DataConstraint, DataReading, Fact, Lit, Theory, has};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{Cell, OnceCell};
use std::collections::hash_map::Entry;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Why {
    /// It holds in every model.
    Certain,
    /// It holds in every model in which this is false.
    Unless(Fact),
    /// It is a data value that was picked to meet an at-least restriction.
    Picked,
}

/// What does not change from one model of a theory to the next.
pub(crate) struct Told {
    solver: DataSolver,
    /// Indexed by individual: the same number for those that are asserted to be the same.
    groups: Vec<u32>,
    /// By group, the sets of different individuals that it is in.
    apart: FxHashMap<u32, FxHashSet<usize>>,
    triggered: FxHashMap<Atom, Vec<DataConstraint>>,
    /// Those whose trigger is negative or always true.
    untriggered: Vec<(Lit, DataConstraint)>,
}

impl Told {
    pub(crate) fn new(theory: &Theory) -> Self {
        let mut same = vec![Vec::new(); theory.vocabulary.individuals.len()];
        for &(a, b) in &theory.same {
            same[a.index()].push(b.index());
            same[b.index()].push(a.index());
        }
        let groups =
            finowl_model::ontology::strong_components(same.len(), |a| same[a].iter().copied());
        let mut apart: FxHashMap<_, FxHashSet<_>> = FxHashMap::default();
        for (set, names) in theory.different.iter().enumerate() {
            for name in names {
                apart.entry(groups[name.index()]).or_default().insert(set);
            }
        }
        let (mut triggered, mut untriggered) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for restriction in &theory.data_restrictions {
            match restriction.trigger {
                lit if lit.is_positive() && lit != Lit::TRUE => {
                    triggered.entry(lit.atom()).or_default().push(restriction.constraint);
                }
                lit => untriggered.push((lit, restriction.constraint)),
            }
        }
        Self { solver: DataSolver::new(theory), groups, apart, triggered, untriggered }
    }

    pub(crate) fn same(&self, a: Individual, b: Individual) -> Why {
        let is_told = self.groups[a.index()] == self.groups[b.index()];
        if is_told { Why::Certain } else { Why::Unless(Fact::Different(a, b)) }
    }

    pub(crate) fn different(&self, a: Individual, b: Individual) -> Why {
        match [a, b].map(|name| self.apart.get(&self.groups[name.index()])) {
            [Some(first), Some(second)] if !first.is_disjoint(second) => Why::Certain,
            _ => Why::Unless(Fact::Same(a, b)),
        }
    }
}

#[derive(Default)]
pub(crate) struct Rows {
    pub(crate) why: FxHashMap<(Individual, Term), Why>,
    pub(crate) from: FxHashMap<Individual, Vec<Term>>,
    pub(crate) to: FxHashMap<Term, Vec<Individual>>,
}

pub(crate) struct View<'a> {
    model: Model<'a>,
    pub(crate) theory: &'a Theory,
    pub(crate) told: &'a Told,
    /// One name for each element that has any. Only these occur in rows.
    pub(crate) names: Vec<Individual>,
    /// Indexed by individual.
    name_of: Vec<Option<Individual>>,
    pub(crate) rows: FxHashMap<Relation, Rows>,
    /// Memberships that the rules have made certain since the model was found.
    pub(crate) derived: FxHashSet<(Individual, Lit)>,
    /// Why the model may break a rule though no instance shows it.
    pub(crate) doubt: OnceCell<Undecided>,
    /// The steps that the rule at work has left.
    pub(crate) steps: Cell<usize>,
}

impl<'a> View<'a> {
    pub(crate) fn new(model: Model<'a>, theory: &'a Theory, told: &'a Told) -> Self {
        let table = &theory.vocabulary.individuals;
        let (mut first, mut names) = (vec![None; table.len()], Vec::new());
        for name in table.ids().filter(|&name| table.is_named(name)) {
            first[model.representative(name).index()].get_or_insert_with(|| {
                names.push(name);
                name
            });
        }
        let name_of = table.ids().map(|name| first[model.representative(name).index()]).collect();
        Self {
            model,
            theory,
            told,
            names,
            name_of,
            rows: FxHashMap::default(),
            derived: FxHashSet::default(),
            doubt: OnceCell::new(),
            steps: Cell::new(0),
        }
    }

    pub(crate) fn name_of(&self, individual: Individual) -> Option<Individual> {
        self.name_of[individual.index()]
    }

    pub(crate) fn member(&self, name: Individual, lit: Lit) -> Option<Why> {
        let is_certain = lit.is_positive() && has(self.model.certain(name), lit);
        if is_certain || self.derived.contains(&(name, lit)) {
            return Some(Why::Certain);
        }
        has(self.atoms(name), lit).then_some(Why::Unless(Fact::Member(name, !lit)))
    }

    /// `set` is that of `range`.
    pub(crate) fn is_in(
        &self,
        value: &Value,
        range: &DataRange,
        set: &ValueSet,
    ) -> Result<bool, Undecided> {
        match (set.surely_contains(value), set.unknown_datatype(value)) {
            (Some(is_in), _) => Ok(is_in),
            (None, Some(iri)) if !matches!(self.theory.data_reading, DataReading::Chosen(_)) => {
                Err(open_reading(iri))
            }
            (None, _) => self.told.solver.datatypes().set(range).contains(value),
        }
    }

    /// Counts steps. Returns whether any were left.
    pub(crate) fn spend(&self, steps: usize) -> bool {
        self.steps.replace(self.steps.get().saturating_sub(steps)) > 0
    }

    fn atoms(&self, name: Individual) -> &'a [Atom] {
        self.model.atoms(Node::Individual(name))
    }

    /// Returns whether the row is new, or newly certain. Rows of other relations than those loaded
    /// are left out.
    pub(crate) fn insert(
        &mut self,
        relation: Relation,
        from: Individual,
        to: Term,
        why: Why,
    ) -> bool {
        let Some(rows) = self.rows.get_mut(&relation) else { return false };
        match rows.why.entry((from, to.clone())) {
            Entry::Occupied(mut known) => why < *known.get() && known.insert(why) != why,
            Entry::Vacant(place) => {
                place.insert(why);
                rows.from.entry(from).or_default().push(to.clone());
                rows.to.entry(to).or_default().push(from);
                true
            }
        }
    }

    /// The rows that a row of `relation` implies, as its relation and its two ends.
    pub(crate) fn implied(
        &self,
        relation: Relation,
        from: Individual,
        to: &Term,
    ) -> Vec<(Relation, Individual, Term)> {
        match (relation, to) {
            (Relation::Data(property), _) => {
                let above = &self.theory.super_data_properties[property.index()];
                above.iter().map(|&sup| (Relation::Data(sup), from, to.clone())).collect()
            }
            (Relation::Edge(role), &Term::Name(to)) => {
                let above = self.theory.super_roles[role.index()].iter();
                let both_ways = above.flat_map(|&sup| [(sup, from, to), (sup.inverse(), to, from)]);
                let rows = both_ways.flat_map(|(sup, from, to)| {
                    [Relation::Edge(sup), Relation::Walk(sup)]
                        .map(|kind| (kind, from, Term::Name(to)))
                });
                rows.filter(|row| self.rows.contains_key(&row.0)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn insert_implied(&mut self, relation: Relation, from: Individual, to: Term, why: Why) {
        for (relation, from, to) in self.implied(relation, from, &to) {
            self.insert(relation, from, to, why);
        }
    }

    pub(crate) fn load(
        &mut self,
        relations: &[Relation],
        extension: &Extension,
        budget: &Budget,
    ) -> Result<(), Undecided> {
        self.rows = relations.iter().map(|&relation| (relation, Rows::default())).collect();
        if relations.iter().any(|relation| !matches!(relation, Relation::Data(_))) {
            if self.model.is_outline() {
                let reason =
                    "a key or rule reads the edges of a model that is too large to write out";
                _ = self.doubt.set(Undecided::Incomplete(reason.into()));
            }
            self.load_edges(extension, budget)?;
        }
        if relations.iter().any(|relation| matches!(relation, Relation::Data(_))) {
            self.load_values(budget)?;
        }
        Ok(())
    }

    fn load_edges(&mut self, extension: &Extension, budget: &Budget) -> Result<(), Undecided> {
        for &(a, role, b) in &self.theory.edges {
            budget.check()?;
            let told =
                |end| self.name_of(end).filter(|&name| self.told.same(end, name) == Why::Certain);
            if let (Some(from), Some(to)) = (told(a), told(b)) {
                self.insert_implied(Relation::Edge(role), from, Term::Name(to), Why::Certain);
            }
        }
        for from in self.names.clone() {
            budget.check()?;
            for neighbour in self.model.neighbours(Node::Individual(from)) {
                let Node::Individual(other) = neighbour.node else { continue };
                let Some(to) = self.name_of(other) else { continue };
                for &role in neighbour.roles.iter() {
                    let why = Why::Unless(Fact::NoEdge(from, role, to));
                    self.insert(Relation::Edge(role), from, Term::Name(to), why);
                }
            }
            for atom in self.atoms(from) {
                if let Some(&(role, to)) = extension.trackers.get(atom)
                    && self.name_of(to) == Some(to)
                    && let Some(why) = self.member(from, atom.positive())
                {
                    self.insert(Relation::Walk(role), from, Term::Name(to), why);
                }
            }
        }
        Ok(())
    }

    /// Whether rows are kept of the property or of one above it.
    fn is_read(&self, property: DataProperty) -> bool {
        let mut above = self.theory.super_data_properties[property.index()].iter();
        above.any(|&sup| self.rows.contains_key(&Relation::Data(sup)))
    }

    fn load_values(&mut self, budget: &Budget) -> Result<(), Undecided> {
        let told = self.told;
        let mut asserted: FxHashMap<Individual, Vec<_>> = FxHashMap::default();
        for &(owner, property, literal) in &self.theory.values {
            if let Some(name) = self.name_of(owner) {
                let constraint = DataConstraint::Value(property, literal);
                asserted.entry(name).or_default().push((constraint, told.same(owner, name)));
            }
        }
        let mut needy = Vec::new();
        for name in self.names.clone() {
            budget.check()?;
            let mut all = asserted.remove(&name).unwrap_or_default();
            let triggered = self.atoms(name).iter().flat_map(|atom| {
                told.triggered
                    .get(atom)
                    .into_iter()
                    .flatten()
                    .map(|&constraint| (atom.positive(), constraint))
            });
            let restrictions = triggered.chain(told.untriggered.iter().copied());
            all.extend(
                restrictions
                    .filter_map(|(lit, constraint)| Some((constraint, self.member(name, lit)?))),
            );
            for &(constraint, why) in &all {
                if let DataConstraint::Value(property, literal) = constraint
                    && self.is_read(property)
                {
                    let value = Term::Value(told.solver.datatypes().value(literal));
                    self.insert_implied(Relation::Data(property), name, value, why);
                }
            }
            if all
                .iter()
                .any(|(c, _)| matches!(*c, DataConstraint::AtLeast(_, p, _) if self.is_read(p)))
            {
                needy.push((
                    name,
                    all.into_iter().map(|(constraint, _)| constraint).collect::<Vec<_>>(),
                ));
            }
        }
        let known =
            self.rows.values().flat_map(|rows| rows.to.keys()).filter_map(|term| match term {
                Term::Value(value) if !needy.is_empty() => Some(value.clone()),
                _ => None,
            });
        let mut supply = Supply::new(&told.solver, known);
        for (name, constraints) in needy {
            let witnesses = supply.witnesses(&constraints, budget);
            budget.check()?;
            let witnesses = witnesses.map_err(|why| self.doubt.set(why));
            for (property, value) in witnesses.unwrap_or_default() {
                self.insert_implied(
                    Relation::Data(property),
                    name,
                    Term::Value(value),
                    Why::Picked,
                );
            }
        }
        Ok(())
    }
}
