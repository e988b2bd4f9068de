//! Joins single elements to the counting cycles that they lead into or that end at them.
//!
//! Their number does not grow with the populations, so they enter the balance system as constants
//! and it needs a solution in whole numbers. Adding a large multiple of a solution without them then
//! makes every other type plentiful, so that the edges can be kept apart.

use crate::balance::Balance;
use crate::families::{Families, FamilyId};
use crate::pool::{ClassId, Given, Status, TypeId, TypePool};
use crate::rounding::is_unimodular;
use finowl_linear::Rational;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::counting::MOST_BRANCHES;
use finowl_tableau::Label;
use rustc_hash::FxHashMap;

/// Elements that stay out of the scaling, with all their edges but those into a cycle.
#[derive(Default)]
pub(crate) struct Singles {
    pub copies: FxHashMap<(Label, Given), i64>,
    /// The families of the edges that were left out. There are none if all needs are met.
    pub open: Vec<FamilyId>,
}

pub(crate) enum Room {
    Found,
    /// There is room if these spare types can be shown.
    With(Vec<TypeId>),
    Missing,
}

impl TypePool {
    /// Everything that is wanted has been shown.
    pub fn find_room(
        &self,
        families: &Families,
        singles: &Singles,
        budget: &Budget,
    ) -> Result<Room, Undecided> {
        if singles.open.is_empty() {
            return Ok(Room::Found);
        }
        let mut pool = self.clone();
        let types = singles.copies.iter().map(|((atoms, given), &copies)| {
            let ty = pool.single(families, atoms.clone(), given.clone());
            singles.open.iter().for_each(|&family| _ = pool.class(families, ty, family));
            (ty, copies)
        });
        let types: Vec<(TypeId, i64)> = types.collect();
        for class in 0..pool.classes.len() {
            budget.check()?;
            let is_new = |pool: &Self, far: ClassId| pool.may_join(class, far, self.classes.len());
            pool.add_edges_from(class, usize::MAX, |pool, _, far| {
                i64::from(is_new(pool, far)).into()
            });
        }
        let mut balance = Balance::new(&pool, &pool.families());
        for (ty, copies) in types {
            balance
                .types
                .get(&ty)
                .inspect(|&&variable| _ = balance.system.equal(vec![(variable, 1)], copies));
        }
        let (mut without_spares, spare) = (balance.system.clone(), balance.spare_variables(&pool));
        without_spares.equal((0..spare.len()).filter(|&v| spare[v]).map(|v| (v, 1)).collect(), 0);
        for system in [&without_spares, &balance.system] {
            let sizes = match system.solve_integer(MOST_BRANCHES, budget) {
                Ok(Some(values)) => balance.sizes(&pool, &values),
                Ok(None) | Err(Undecided::Incomplete(_)) => continue,
                Err(reason) => return Err(reason),
            };
            if pool.want_used_spares(&sizes) {
                let wanted =
                    (0..self.types.len()).filter(|&ty| pool.types[ty].status == Status::Wanted);
                return Ok(Room::With(wanted.collect()));
            }
            let is_shared_out = |id: ClassId| {
                let class = &pool.classes[id];
                let is_used = |edge: usize| sizes.edges[edge].is_positive();
                let ends = class
                    .ends
                    .iter()
                    .filter(|end| end.edge < self.edges.len() || is_used(end.edge));
                let counted = class
                    .bounds
                    .iter()
                    .map(|b| ends.clone().map(|&end| pool.counts(b, end)).collect());
                !class.ends.iter().any(|end| is_used(end.edge))
                    || id >= self.classes.len() && sizes.of_class(&pool, id) == Rational::ONE
                    || is_unimodular(&counted.collect::<Vec<_>>())
            };
            return Ok(if (0..pool.classes.len()).all(is_shared_out) {
                Room::Found
            } else {
                Room::Missing
            });
        }
        Ok(Room::Missing)
    }

    /// Whether one class is single and the other is not, and no element of the latter is already
    /// joined to one of the former. The single classes are those from `first_single` on.
    fn may_join(&self, a: ClassId, b: ClassId, first_single: ClassId) -> bool {
        let (plentiful, single) = (a.min(b), a.max(b));
        let types = |class: ClassId| self.classes[class].members.iter().map(|&ty| &self.types[ty]);
        let mut given = types(plentiful).flat_map(|ty| &ty.given);
        plentiful < first_single
            && single >= first_single
            && !given.any(|given| types(single).any(|ty| ty.atoms == given.1))
    }
}
