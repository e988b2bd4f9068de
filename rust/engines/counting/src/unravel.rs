//! Follows the ports of tied elements until they end, or reach types that the balance system counts.

use crate::collect::Collector;
use crate::endless::Endless;
use crate::families::{Families, reversed};
use crate::pool::Given;
use crate::singles::Singles;
use finowl_model::limits::counting::{MOST_COPIES, MOST_UNRAVELLED};
use finowl_tableau::{Port, Site, StarId, Tableau};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct Unravelling {
    pub singles: Singles,
    /// No type leans on a single element that another model might lack.
    pub is_portable: bool,
}

/// `None` if a single element leads to a star that can neither stay single nor be counted.
pub(crate) fn unravel(
    collector: &mut Collector<'_>,
    endless: &mut Endless,
    tied: Vec<Site>,
) -> Option<Unravelling> {
    let (tableau, families) = (collector.tableau, collector.families);
    let mut result = Unravelling { singles: Singles::default(), is_portable: true };
    // Each entry has its edge to its parent, and its number of copies: 0 where it ends and needs no count.
    let mut stack: Vec<(Site, Given, i64)> =
        tied.into_iter().map(|site| (site, Given::new(), 1)).collect();
    let (mut ending, mut cycles, mut steps) = (FxHashSet::default(), FxHashMap::default(), 0);
    while let Some((parent, mut given, copies)) = stack.pop() {
        let near = tableau.atoms(parent);
        for port in tableau.ports(parent) {
            let (site, back) = (Site::Star(port.star), reversed(&port.roles));
            let far = tableau.atoms(site);
            let needs_parent =
                || families.restrictions(far).any(|r| !r.is_at_most && r.sees(&back, near));
            if !endless.contains(tableau, port.star) {
                stack.extend(ending.insert(port.star).then_some((site, Given::new(), 0)));
            } else if tableau.is_exclusive(port.star) {
                if let Some((last, closing)) =
                    *cycles.entry(port.star).or_insert_with(|| way_back(tableau, port.star))
                {
                    let from_cycle =
                        (reversed(&closing.roles), collector.type_of(Site::Star(last)), 1);
                    collector.star(port.star, Some(from_cycle));
                    result
                        .singles
                        .open
                        .extend(families.split(&port.roles).iter().map(|part| part.0));
                    continue;
                }
                steps += 1;
                let count = copies
                    .checked_mul(port.count.into())
                    .filter(|&n| n <= MOST_COPIES && steps <= MOST_UNRAVELLED)?;
                stack.push((site, vec![(back, near.clone(), 1)], count));
            } else if needs_parent() && !families.is_counted(near, &port.roles, far) {
                let ty = collector.type_with(site, far.clone(), vec![(back, near.clone(), 1)]);
                collector.star_as(port.star, ty);
                result.is_portable = false;
            } else {
                (!needs_parent() || stands_alone(tableau, families, site))
                    .then(|| collector.star(port.star, None))?;
            }
            given.push((port.roles[..].into(), far.clone(), port.count));
        }
        if copies > 0 {
            let links = tableau
                .links(parent)
                .iter()
                .map(|link| (&link.roles, tableau.atoms(Site::Ground(link.to))));
            let own = tableau
                .loops(parent)
                .filter(|_| matches!(parent, Site::Star(_)))
                .map(|roles| (roles, near));
            given.extend(links.chain(own).map(|(roles, far)| (roles[..].into(), far.clone(), 1)));
            given.sort_unstable();
            *result.singles.copies.entry((near.clone(), given)).or_default() += copies;
        }
    }
    result.singles.open.sort_unstable();
    result.singles.open.dedup();
    Some(result)
}

/// If a cycle of exclusive ports runs through the star, the star and the port that close it.
fn way_back(tableau: &Tableau, start: StarId) -> Option<(StarId, &Port)> {
    let (mut stack, mut seen) = (vec![start], FxHashSet::default());
    while let Some(star) = stack.pop() {
        for port in
            tableau.ports(Site::Star(star)).iter().filter(|port| tableau.is_exclusive(port.star))
        {
            if port.star == start {
                return Some((star, port));
            }
            stack.extend(seen.insert(port.star).then_some(port.star));
        }
    }
    None
}

/// Whether a star meets its needs on uncounted roles without its parent. The system sees to the rest.
fn stands_alone(tableau: &Tableau, families: &Families, site: Site) -> bool {
    let needs = families.restrictions(tableau.atoms(site)).filter(|need| !need.is_at_most);
    needs.filter(|need| families.of(need.cardinality.role).is_none()).all(|need| {
        let mut ports = tableau.ports(site).iter();
        ports.any(|port| need.sees(&port.roles, tableau.atoms(Site::Star(port.star))))
    })
}
