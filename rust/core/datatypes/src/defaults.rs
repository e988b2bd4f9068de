//! Which of many bans an element has to give up, found for all of them at once.
//!
//! The engines keep a ban by default: as long as nothing says that the element is in the class that
//! the range defines. Giving them up one clash at a time would take a round for each class.

use crate::ranges::Ranges;
use crate::reading::property;
use crate::runs::Runs;
use crate::solver::DataSolver;
use crate::table::Table;
use finowl_model::collections::sorted;
use finowl_model::limits::datatypes::FEW_CONSTRAINTS;
use finowl_model::ontology::DataProperty;
use finowl_model::theory::DataConstraint;

/// A value that every solution has.
struct Needed {
    properties: Vec<DataProperty>,
    /// The cells that it may lie in.
    allowed: Runs,
    /// What its at-least constraints leave, before any ban.
    asked: Runs,
}

impl DataSolver {
    /// The indices of a given value and of a ban that it breaks, once for each such ban.
    pub fn broken_bans(&self, all: &[DataConstraint]) -> Vec<[usize; 2]> {
        let reading = &self.narrow;
        let given = all.iter().enumerate().filter_map(|(index, constraint)| match *constraint {
            DataConstraint::Value(own, literal) => {
                Some((index, own, reading.datatypes.value(literal)))
            }
            _ => None,
        });
        let given: Vec<_> = given.filter(|(.., value)| !value.is_opaque()).collect();
        let broken = all.iter().enumerate().filter_map(|(ban, constraint)| {
            let DataConstraint::AtMost(0, banned, range) = *constraint else { return None };
            let breaking = given.iter().find(|(_, own, value)| {
                reading.is_below(*own, banned)
                    && reading.set(range).surely_contains(value) == Some(true)
            });
            Some([breaking?.0, ban])
        });
        broken.collect()
    }

    /// The positions of some `defaults` that each clash with the `firm` constraints. `None` if they
    /// are so few that [`Self::check`] can find them, or if their ranges have no table.
    pub fn refuted_defaults(
        &self,
        firm: &[DataConstraint],
        defaults: &[DataConstraint],
    ) -> Option<Vec<usize>> {
        if defaults.len() <= FEW_CONSTRAINTS {
            return None;
        }
        let mut refuted = Vec::new();
        if firm.iter().any(|constraint| matches!(constraint, DataConstraint::Value(..))) {
            let broken = self.broken_bans(&[firm, defaults].concat());
            refuted.extend(broken.into_iter().filter_map(|[_, ban]| ban.checked_sub(firm.len())));
        }
        for table in self.tables(firm) {
            let table = table?;
            let needed = self.needed(table, firm);
            let defaults = Ranges::new(&self.narrow, table, defaults.iter().copied().enumerate());
            let bans = defaults.bans.iter().filter(|ban| {
                let is_inside = |value: &&Needed| value.allowed.is_within(ban.runs);
                needed.iter().filter(is_inside).any(|value| self.has_property(value, ban.property))
            });
            refuted.extend(bans.map(|ban| ban.index));
        }
        Some(sorted(refuted))
    }

    /// Advice for a search: the positions of the `defaults` that stand in the way of one value which
    /// the `firm` constraints ask for. It is empty if each such value has a place, or if one has none
    /// among the defaults that `may_go`.
    pub fn defaults_in_the_way(
        &self,
        firm: &[DataConstraint],
        defaults: &[DataConstraint],
        may_go: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        for table in self.tables(firm).into_iter().flatten() {
            let needed = self.needed(table, firm);
            let defaults = Ranges::new(&self.narrow, table, defaults.iter().copied().enumerate());
            for value in &needed {
                let is_given = |constraint: &DataConstraint| matches!(constraint, DataConstraint::Value(own, _) if value.properties.contains(own));
                let bans = defaults.bans.iter().filter(|ban| value.allowed.meets(ban.runs));
                let bans = bans.filter(|ban| self.has_property(value, ban.property));
                let bans: Vec<_> = bans.collect();
                if firm.iter().any(is_given)
                    || !value.allowed.is_within(&Runs::union(bans.iter().map(|ban| ban.runs)))
                {
                    continue;
                }
                let staying = bans.iter().filter(|ban| !may_go(ban.index)).map(|ban| ban.runs);
                let mut open = value.allowed.minus(&Runs::union(staying));
                // One value for all makes a small model, and the ends of a range lie in few others.
                for other in &needed {
                    let common = open.and(&other.allowed);
                    open = if common.is_empty() { open } else { common };
                }
                let is_last =
                    open.first() != value.asked.first() && open.last() == value.asked.last();
                let cell = if is_last { open.last() } else { open.first() };
                let bans = bans.iter().filter(|ban| cell.is_some_and(|at| ban.runs.contains(at)));
                return bans.map(|ban| ban.index).collect();
            }
        }
        Vec::new()
    }

    fn has_property(&self, value: &Needed, property: DataProperty) -> bool {
        value.properties.iter().any(|&own| self.narrow.is_below(own, property))
    }

    /// The tables of the properties that have at-least constraints.
    fn tables(&self, firm: &[DataConstraint]) -> Vec<Option<&Table>> {
        let at_leasts = firm.iter().filter(|c| matches!(c, DataConstraint::AtLeast(..)));
        let families = sorted(at_leasts.map(|&c| self.narrow.family(property(c))));
        families.into_iter().map(|family| self.narrow.table(family)).collect()
    }

    /// Narrowest first, and without those that a narrower one stands for.
    fn needed(&self, table: &Table, firm: &[DataConstraint]) -> Vec<Needed> {
        let ranges = Ranges::new(&self.narrow, table, firm.iter().copied().enumerate());
        let allowed = ranges.allowed();
        let mut groups: Vec<_> = ranges.sharing().map(|(_, sharing)| sharing).collect();
        groups.retain(|sharing| !sharing.is_empty());
        groups.extend((0..allowed.len()).map(|at| vec![at]));
        let values = groups.into_iter().map(|group| {
            let properties = sorted(group.iter().map(|&at| ranges.at_leasts[at].property));
            let asked = ranges.common(group.iter().map(|&at| ranges.at_leasts[at].runs));
            Needed {
                properties,
                allowed: ranges.common(group.iter().map(|&at| &allowed[at])),
                asked,
            }
        });
        let mut values: Vec<_> = values.collect();
        values.sort_by_cached_key(|value| value.allowed.len());
        let mut narrowest: Vec<Needed> = Vec::new();
        for value in values {
            let stands_for = |other: &Needed| {
                other.allowed.is_within(&value.allowed)
                    && value.properties.iter().all(|&own| self.has_property(other, own))
            };
            if !narrowest.iter().any(stands_for) {
                narrowest.push(value);
            }
        }
        narrowest
    }
}
