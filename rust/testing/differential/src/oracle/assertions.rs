//! Whether the assertions fit into a model without nominals.
//!
//! Such a model can be copied at will and its edges exchanged for others of their kind. So it is
//! enough that each individual has a supported star with room for its asserted edges.

use super::stars::{Catalogue, bit, inverse};
use super::support::Support;
use super::syntax::Problem;
use std::collections::BTreeSet;

/// Whether `test` passes for some choice of one option from each list.
fn any_choice(
    lists: &[Vec<usize>],
    chosen: &mut Vec<usize>,
    test: &dyn Fn(&[usize]) -> bool,
) -> bool {
    let Some(options) = lists.get(chosen.len()) else { return test(chosen) };
    options.iter().any(|&option| {
        chosen.push(option);
        let found = any_choice(lists, chosen, test);
        chosen.pop();
        found
    })
}

pub(super) fn fit(problem: &Problem, catalogue: &Catalogue, support: &Support) -> bool {
    let places: Vec<Vec<_>> =
        (0..problem.individuals.len()).map(|name| (0..=name).collect()).collect();
    let asserted: Vec<_> = problem.edges.iter().filter(|edge| edge.3).collect();
    let with_role = |role| catalogue.role_sets.iter().filter(move |&&set| set & bit(role) != 0);
    let role_sets: Vec<Vec<_>> =
        asserted.iter().map(|e| with_role(e.1).map(|&set| set as usize).collect()).collect();
    let with_places = |place: &[usize]| {
        place.iter().all(|&element| place[element] == element)
            && problem.equalities.iter().all(|&(a, b, same)| (place[a] == place[b]) == same)
            && any_choice(&role_sets, &mut Vec::new(), &|sets| {
                let both_ways = asserted.iter().zip(sets).flat_map(|(edge, &set)| {
                    let (a, b) = (place[edge.0], place[edge.2]);
                    [(a, b, set as u32), (b, a, inverse(set as u32))]
                });
                fits_with(problem, catalogue, support, place, &both_ways.collect())
            })
    };
    !support.stars.is_empty() && any_choice(&places, &mut Vec::new(), &with_places)
}

fn fits_with(
    problem: &Problem,
    catalogue: &Catalogue,
    support: &Support,
    place: &[usize],
    edges: &BTreeSet<(usize, usize, u32)>,
) -> bool {
    let between = |a, b, roles: u32| {
        edges.iter().filter(|e| (e.0, e.1) == (a, b) && e.2 & roles != 0).count()
    };
    let mut denied = problem.edges.iter().filter(|edge| !edge.3);
    if edges.iter().any(|&(a, b, roles)| between(a, b, roles) > 1)
        || denied.any(|&(a, role, b, _)| between(place[a], place[b], bit(role)) > 0)
    {
        return false;
    }
    let types_of = |element| {
        let wanted = problem
            .members
            .iter()
            .filter(|m| place[m.0] == element)
            .fold(0, |mask, m| mask | 1 << m.1);
        let fits = |&at: &usize| {
            wanted & !catalogue.types[at].labels == 0 && support.stars_of(catalogue, at).count() > 0
        };
        let is_linked = edges.iter().any(|edge| edge.0 == element);
        (0..catalogue.types.len())
            .filter(fits)
            .take(if is_linked { usize::MAX } else { 1 })
            .collect()
    };
    any_choice(&(0..place.len()).map(types_of).collect::<Vec<_>>(), &mut Vec::new(), &|types| {
        (0..place.len()).all(|element| {
            let (at, own) = (types[element], &catalogue.types[types[element]]);
            let out = edges.iter().filter(|edge| edge.0 == element);
            let kinds: Vec<_> = out
                .map(|e| Catalogue::kind(problem, e.2, own, &catalogue.types[types[e.1]]))
                .collect();
            let has_room = |star: &Vec<u32>| {
                own.groups.iter().zip(star).enumerate().all(|(index, (group, &count))| {
                    support.slacks.contains(&(at, index))
                        || kinds.iter().filter(|kind| group.kinds.contains(kind)).count()
                            <= count as usize
                })
            };
            kinds.iter().all(|&kind| support.ports.contains(&(at, kind)))
                && support.stars_of(catalogue, at).any(has_room)
        })
    })
}
