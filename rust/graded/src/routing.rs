//! Chooses the witnesses near individuals.
//!
//! An edge between individuals cannot move, so they cannot simply share the first elements of each
//! sort. Here an edge to a star goes to the individuals of that sort that are nearest, and then to
//! unnamed elements. The outcome is counted exactly. If it breaks a limit, the individuals involved
//! get sorts of their own, and once all have, sharing the first elements is enough again.

use crate::picture::Picture;
use finowl_budget::{Budget, Undecided};
use finowl_ontology::groups;
use rustc_hash::{FxHashMap, FxHashSet};

/// An element of the picture, with the individual whose witnesses it uses.
struct Place {
    element: usize,
    home: Option<usize>,
    parents: Vec<usize>,
}

/// The first places are the elements of the picture themselves.
struct Routing<'a> {
    picture: &'a Picture<'a>,
    sorts: &'a [usize],
    component: Vec<usize>,
    places: Vec<Place>,
    /// The place of a star that nothing above it counts, by its home.
    copies: FxHashMap<(usize, Option<usize>, usize), usize>,
    /// The unnamed elements of a sort, by component, and by home if the home does not count them.
    stocks: FxHashMap<(usize, usize, Option<usize>), Vec<usize>>,
    /// By home and sort, the individuals that can be witnesses.
    nearby: FxHashMap<(usize, usize), Vec<usize>>,
}

/// The individuals that need sorts of their own. `is_alone` says which have one.
pub(crate) fn entangled(
    picture: &Picture<'_>,
    sorts: &[usize],
    is_alone: impl Fn(usize) -> bool,
    budget: &Budget,
) -> Result<Vec<usize>, Undecided> {
    let (elements, all) = (&picture.elements, 0..picture.elements.len());
    let mut reaches: Vec<bool> = elements.iter().map(|own| own.individual.is_some()).collect();
    let (mut todo, mut edges) = (Vec::from_iter(all.clone().filter(|&at| reaches[at])), Vec::new());
    while let Some(child) = todo.pop() {
        for &parent in &elements[child].parents {
            edges.push((parent, child));
            todo.extend((!std::mem::replace(&mut reaches[parent], true)).then_some(parent));
        }
    }
    let component = groups(elements.len(), edges);
    let is_shared = |&at: &usize| {
        elements[at].individual.is_some()
            && elements[at].parents.iter().any(|&parent| picture.counts(parent, at))
            && !is_alone(at)
    };
    let shared: FxHashSet<usize> = all.clone().filter(is_shared).collect();
    let open: FxHashSet<usize> = shared.iter().map(|&at| component[at]).collect();
    let todo: Vec<usize> = all.clone().filter(|&at| open.contains(&component[at])).collect();

    let place = |at: usize| Place {
        element: at,
        home: elements[at].individual.map(|_| at),
        parents: vec![],
    };
    let (places, (copies, stocks, nearby)) = (all.map(place).collect(), Default::default());
    let mut routing = Routing { picture, sorts, component, places, copies, stocks, nearby };
    routing.route(todo, budget)?;
    let mut found = FxHashSet::default();
    for (place, seen) in routing.crowded(budget)? {
        let mut involved: Vec<usize> = seen.into_iter().filter(|at| shared.contains(at)).collect();
        if involved.is_empty() {
            let own = routing.component[place];
            involved.extend(shared.iter().filter(|&&at| routing.component[at] == own));
        }
        found.extend(involved);
    }
    Ok(found.into_iter().collect())
}

impl Routing<'_> {
    fn route(&mut self, mut todo: Vec<usize>, budget: &Budget) -> Result<(), Undecided> {
        let picture = self.picture;
        while let Some(place) = todo.pop() {
            let (element, before) = (self.places[place].element, self.places.len());
            let mut taken: FxHashMap<usize, usize> = FxHashMap::default();
            for link in picture.links(element) {
                *taken.entry(self.sorts[link]).or_default() += 1;
                self.places[link].parents.push(place);
            }
            for &(star, count) in &picture.elements[element].children {
                if picture.elements[star].individual.is_some() {
                } else if picture.counts(element, star) {
                    for _ in 0..count {
                        budget.check()?;
                        let position = taken.entry(self.sorts[star]).or_default();
                        let witness = self.witness(place, star, *position);
                        self.places[witness].parents.push(place);
                        *position += 1;
                    }
                } else {
                    let key = (self.component[place], self.places[place].home, star);
                    let copy =
                        self.copies.get(&key).copied().unwrap_or_else(|| self.copy(place, star));
                    self.copies.insert(key, copy);
                    self.places[copy].parents.push(place);
                }
            }
            todo.extend(before..self.places.len());
        }
        Ok(())
    }

    fn copy(&mut self, parent: usize, star: usize) -> usize {
        self.component.push(self.component[parent]);
        self.places.push(Place { element: star, home: self.places[parent].home, parents: vec![] });
        self.places.len() - 1
    }

    /// The witness at a position among those of the star's sort. An individual's own come first.
    fn witness(&mut self, place: usize, star: usize, mut position: usize) -> usize {
        let (home, sort) = (self.places[place].home, self.sorts[star]);
        let counting = home.filter(|&home| self.picture.counts(home, star));
        if let Some(home) = counting {
            let (picture, sorts) = (self.picture, self.sorts);
            let nearby = self.nearby.entry((home, sort));
            let nearby = nearby.or_insert_with(|| nearest(picture, sorts, home, star));
            match nearby.get(position) {
                Some(&individual) => return individual,
                None => position -= nearby.len(),
            }
        }
        let key = (self.component[place], sort, home.filter(|_| counting.is_none()));
        while self.stocks.entry(key).or_default().len() <= position {
            let copy = self.copy(place, star);
            self.stocks.entry(key).or_default().push(copy);
        }
        self.stocks[&key][position]
    }

    /// The places that break a limit, each with the places that it counts for that limit.
    fn crowded(&self, budget: &Budget) -> Result<Vec<(usize, FxHashSet<usize>)>, Undecided> {
        let atoms = |place: usize| self.picture.elements[self.places[place].element].atoms;
        let mut crowded = Vec::new();
        for limit in &self.picture.counted.limits {
            let mut seen = vec![FxHashSet::default(); self.places.len()];
            let is_full = |seen: &FxHashSet<usize>| seen.len() > limit.count as usize;
            for end in (0..self.places.len()).filter(|&end| limit.counts(atoms(end), atoms(end))) {
                budget.check()?;
                let mut todo = self.places[end].parents.clone();
                while let Some(at) = todo.pop() {
                    if limit.binds(atoms(at)) && !is_full(&seen[at]) && seen[at].insert(end) {
                        todo.extend(&self.places[at].parents);
                    }
                }
            }
            crowded.extend(seen.into_iter().enumerate().filter(|entry| is_full(&entry.1)));
        }
        Ok(crowded)
    }
}

/// The individuals of the star's sort that the home has edges to, and then those that the individuals
/// above it count.
fn nearest(picture: &Picture<'_>, sorts: &[usize], home: usize, star: usize) -> Vec<usize> {
    let limits = picture.counted.limits.iter();
    let own =
        limits.filter(|l| l.counts(picture.elements[home].atoms, picture.elements[star].atoms));
    let most = own.map(|limit| limit.count as usize).min().unwrap_or(0);
    let (mut above, mut done, mut found) = (vec![home], 0, Vec::new());
    let (mut visited, mut listed) = (FxHashSet::from_iter([home]), FxHashSet::default());
    while let Some(&at) = above.get(done).filter(|_| found.len() < most) {
        done += 1;
        found.extend(picture.links(at).filter(|&to| sorts[to] == sorts[star] && listed.insert(to)));
        let parents = picture.elements[at].parents.iter();
        above.extend(parents.filter(|&&up| picture.counts(up, star) && visited.insert(up)));
    }
    found
}
