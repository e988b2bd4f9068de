//! What the data values of one element force on it.

use finowl_datatypes::{Bans, DataSolver, DataVerdict};
use finowl_model::budget::Budget;
use finowl_model::ontology::{DataProperty, DataRange, Id};
use finowl_model::theory::{Atom, DataConstraint, DataRestriction, Lists, Lit, Theory};

pub(crate) struct DataRules {
    solver: DataSolver,
    /// By atom, the constraints that it triggers. The at-most restrictions of `THING` are left out.
    required: Lists<DataConstraint>,
    /// By property, the atoms that any value of it makes true.
    domains: Lists<Atom>,
    /// By property, the other at-most restrictions that count its values.
    bounds: Vec<Bans>,
    /// By property: its asserted values can take part in a clash.
    constrained: Vec<bool>,
}

fn property(constraint: DataConstraint) -> usize {
    let (DataConstraint::Value(property, _)
    | DataConstraint::AtLeast(_, property, _)
    | DataConstraint::AtMost(_, property, _)) = constraint;
    property.index()
}

impl DataRules {
    /// None if nothing in the theory restricts data.
    pub fn new(theory: &Theory) -> Option<Self> {
        if theory.data_restrictions.is_empty()
            && theory.disjoint_data_properties.is_empty()
            && theory.datatype_definitions.is_empty()
        {
            return None;
        }
        let properties = theory.super_data_properties.len();
        let pairs = theory.super_data_properties.iter().enumerate();
        let pairs = pairs.flat_map(|(sub, supers)| supers.iter().map(move |p| (p.index(), sub)));
        let below = Lists::new(properties, pairs);
        let (mut required, mut domains) = (Vec::new(), Vec::new());
        let mut bounds = vec![Vec::new(); properties];
        let mut constrained = vec![false; properties];
        for restriction in &theory.data_restrictions {
            let (trigger, constraint) = (restriction.trigger, restriction.constraint);
            let DataConstraint::AtMost(count, _, range) = constraint else {
                required.push((trigger.atom().index(), constraint));
                continue;
            };
            let any = count == 0 && theory.ranges[range.0 as usize] == DataRange::LITERAL;
            let is_own = trigger.is_positive() && trigger != Lit::TRUE;
            required.extend(is_own.then_some((trigger.atom().index(), constraint)));
            for &sub in below.get(property(constraint)) {
                if any && !trigger.is_positive() {
                    domains.push((sub, trigger.atom()));
                } else {
                    bounds[sub].extend((!is_own).then_some(*restriction));
                    constrained[sub] = true;
                }
            }
        }
        for disjoint in theory.disjoint_data_properties.iter().flat_map(|&(a, b)| [a, b]) {
            below.get(disjoint.index()).iter().for_each(|&sub| constrained[sub] = true);
        }
        Some(Self {
            solver: DataSolver::new(theory).brief(),
            required: Lists::new(theory.atoms.len(), required.iter().copied()),
            domains: Lists::new(properties, domains.iter().copied()),
            bounds: (0..).map(DataProperty).zip(bounds).map(|(p, all)| Bans::new(p, all)).collect(),
            constrained,
        })
    }

    pub fn required(&self, atom: Atom) -> &[DataConstraint] {
        self.required.get(atom.index())
    }

    pub fn domains(&self, property: DataProperty) -> &[Atom] {
        self.domains.get(property.index())
    }

    pub fn is_constrained(&self, property: DataProperty) -> bool {
        self.constrained[property.index()]
    }

    /// Whether the datatype definitions are known to hold.
    pub fn definitions_hold(&self) -> bool {
        self.solver.check(&[], &Budget::default()) == Ok(DataVerdict::Satisfiable)
    }

    /// Reports the literals that an element with these requires must have. If there is none, the
    /// result says whether it can meet the requires with every other atom false.
    pub fn consequences(
        &self,
        mut constraints: Vec<DataConstraint>,
        knows: impl Fn(Lit) -> bool,
        derived: &mut Vec<Lit>,
    ) -> bool {
        let filling = constraints.iter().filter(|c| !matches!(c, DataConstraint::AtMost(..)));
        let mut properties: Vec<usize> = filling.map(|&c| property(c)).collect();
        if properties.is_empty() {
            return true;
        }
        properties.sort_unstable();
        properties.dedup();
        let (mut defaults, mut firm) = (Vec::new(), Vec::new());
        for property in properties {
            let domains = self.domains.get(property).iter().map(|atom| atom.positive());
            derived.extend(domains.filter(|&literal| !knows(literal)));
            self.bounds[property].bearing_on(&constraints, &self.solver, |restriction| {
                let DataRestriction { trigger, constraint: bound } = *restriction;
                if knows(trigger) {
                    firm.push(bound);
                } else if !knows(!trigger) {
                    defaults.push((!trigger, bound));
                }
            });
        }
        constraints.append(&mut firm);
        let bounds: Vec<_> = defaults.iter().map(|default| default.1).collect();
        let refuted = self.solver.refuted_defaults(&constraints, &bounds);
        derived.extend(refuted.iter().flatten().rev().map(|&at| defaults.swap_remove(at).0));
        let (certain, budget) = (constraints.len(), Budget::default());
        constraints.extend(defaults.iter().map(|default| default.1));
        loop {
            let core = match self.solver.check(&constraints, &budget) {
                Ok(DataVerdict::Satisfiable) => return true,
                Ok(DataVerdict::Clash(core)) => core,
                Err(_) => break,
            };
            match core[core.partition_point(|&index| index < certain)..] {
                [] => {
                    derived.push(Lit::FALSE);
                    return true;
                }
                [only] => {
                    constraints.swap_remove(only);
                    derived.push(defaults.swap_remove(only - certain).0);
                }
                _ => break,
            }
        }
        constraints.truncate(certain);
        let clashes =
            |all: &[_]| matches!(self.solver.check(all, &budget), Ok(DataVerdict::Clash(_)));
        derived.extend(clashes(&constraints).then_some(Lit::FALSE));
        // Many defaults are not tried one by one. What the solver has missed is left to the tableau.
        for (literal, bound) in defaults.into_iter().filter(|_| refuted.is_none()) {
            constraints.push(bound);
            derived.extend(clashes(&constraints).then_some(literal));
            constraints.pop();
        }
        false
    }
}
