//! Hands each model of the tableau to the checker before it counts as an answer.

use crate::families::Roles;
use finowl_check::certificate::{Checker, Flaw, Spoke, require, satisfies};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Id, Individual, Role};
use finowl_model::theory::{Atom, Fact, Meaning};
use finowl_tableau::{Label, Site, StarId, Tableau};
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub(crate) fn rejected(Flaw(condition): Flaw) -> Undecided {
    debug_assert!(false, "the checker rejected a model: {condition}");
    Undecided::Incomplete(format!("internal error: a model failed the check that {condition}"))
}

/// The edge from a parent: its atoms and the roles.
type Entry<'a> = (&'a Label, &'a Arc<[Role]>);

/// What has passed. The tableau shares equal lists and never frees them within a generation, so their
/// addresses name them. A list that it does not share is checked each time.
#[derive(Default)]
pub(crate) struct Audit {
    labels: FxHashSet<usize>,
    edges: FxHashSet<[usize; 3]>,
    entries: FxHashSet<(StarId, [usize; 2])>,
    stars: FxHashSet<StarId>,
}

fn address<T>(list: &Arc<[T]>) -> usize {
    list.as_ptr().addr()
}

fn has_edge(tableau: &Tableau, a: Individual, role: Role, b: Individual) -> bool {
    let [from_a, from_b] = [a, b].map(|end| tableau.links(Site::Ground(end)));
    let (links, role, to) =
        if from_a.len() <= from_b.len() { (from_a, role, b) } else { (from_b, role.inverse(), a) };
    let to = tableau.representative(to);
    links.iter().any(|link| link.to == to && link.roles.contains(&role))
}

pub(crate) fn holds(tableau: &Tableau, fact: Fact) -> bool {
    match fact {
        Fact::Member(a, lit) => {
            satisfies(tableau.atoms(Site::Ground(tableau.representative(a))), lit)
        }
        Fact::Edge(a, role, b) => has_edge(tableau, a, role, b),
        Fact::NoEdge(a, role, b) => !has_edge(tableau, a, role, b),
        Fact::Same(a, b) => tableau.representative(a) == tableau.representative(b),
        Fact::Different(a, b) => tableau.representative(a) != tableau.representative(b),
    }
}

pub(crate) fn assertions(checker: &Checker, tableau: &Tableau) -> Result<(), Flaw> {
    let theory = checker.theory();
    let nominals = theory.nominal_atoms().map(|(own, atom)| Fact::Member(own, atom.positive()));
    let mut facts = (theory.members.iter().map(|&(a, lit)| Fact::Member(a, lit)))
        .chain(theory.edges.iter().map(|&(a, role, b)| Fact::Edge(a, role, b)))
        .chain(theory.same.iter().map(|&(a, b)| Fact::Same(a, b)))
        .chain(nominals);
    let are_different = |all: &Vec<Individual>| {
        all.iter().map(|&a| tableau.representative(a)).collect::<FxHashSet<_>>().len() == all.len()
    };
    let hold = facts.all(|fact| holds(tableau, fact)) && theory.different.iter().all(are_different);
    require(hold, "every assertion holds")
}

impl Audit {
    /// Checks these sites and every star they reach.
    pub fn sites(
        &mut self,
        checker: &Checker,
        tableau: &Tableau,
        sites: &[Site],
        budget: &Budget,
    ) -> Result<(), Undecided> {
        let mut stack: Vec<(Site, Option<Entry<'_>>)> = Vec::new();
        // A star counts as checked once its children are on the stack, so steps are spent only when
        // the stack is empty.
        for chunk in sites.chunks(256) {
            stack.extend(chunk.iter().map(|&site| (site, None)));
            let mut steps = 0;
            while let Some((site, entry)) = stack.pop() {
                steps += 1;
                let checked = self.site(checker, tableau, site, entry).map_err(rejected);
                if checked.inspect_err(|_| *self = Self::default())? {
                    let (atoms, ports) = (tableau.atoms(site), tableau.ports(site).iter());
                    stack.extend(ports.map(|p| (Site::Star(p.star), Some((atoms, &p.roles)))));
                }
            }
            budget.spend(steps)?;
        }
        Ok(())
    }

    /// Returns whether the ports of the site are still to be followed.
    fn site(
        &mut self,
        checker: &Checker,
        tableau: &Tableau,
        site: Site,
        entry: Option<Entry<'_>>,
    ) -> Result<bool, Flaw> {
        let key = entry.map_or([0; 2], |(atoms, roles)| [address(atoms), address(roles)]);
        if matches!(site, Site::Star(star) if !self.entries.insert((star, key))) {
            return Ok(false);
        }
        let (atoms, links) = (tableau.atoms(site), tableau.links(site));
        let linked =
            links.iter().map(|link| (&link.roles, tableau.atoms(Site::Ground(link.to)), 1));
        let own = tableau
            .loops(site)
            .filter(|_| matches!(site, Site::Star(_)))
            .map(|roles| (roles, atoms, 1));
        let ports = tableau.ports(site).iter();
        let ports =
            ports.map(|port| (&port.roles, tableau.atoms(Site::Star(port.star)), port.count));
        let edges = linked.clone().chain(own).chain(ports);

        let nominals = |atoms: &'_ [Atom]| -> Vec<Individual> {
            let meanings = atoms.iter().filter_map(|atom| checker.theory().atoms.get(atom.index()));
            meanings
                .filter_map(|m| if let Meaning::Nominal(a) = m { Some(*a) } else { None })
                .collect()
        };
        let spokes = edges.clone().map(|(roles, atoms, count)| Spoke { roles, atoms, count });
        let (mut spokes, mut back): (Vec<Spoke<'_>>, _) = (spokes.collect(), Roles::new());
        if let (Site::Star(star), Some((parent, roles))) = (site, entry) {
            if !tableau.is_exclusive(star) {
                checker.shared(parent, roles, atoms)?;
            }
            back.extend(roles.iter().map(|role| role.inverse()));
            // A parent that is a nominal may be linked as well: the two are one edge.
            if let Some(at) =
                linked.clone().position(|link| link.1 == parent && !nominals(parent).is_empty())
            {
                back.extend(spokes.remove(at).roles.iter().copied());
                checker.edge(atoms, &back, parent)?;
            }
            spokes.push(Spoke { roles: &back, atoms: parent, count: 1 });
        }
        checker.cardinalities(atoms, &spokes)?;
        match site {
            Site::Star(star) if !self.stars.insert(star) => return Ok(false),
            Site::Star(_) => linked
                .into_iter()
                .try_for_each(|(roles, far, _)| checker.shared(atoms, roles, far))?,
            Site::Ground(_) => {}
        }
        let is_here = |a: &Individual| Site::Ground(tableau.representative(*a)) == site;
        require(nominals(atoms).iter().all(is_here), "a nominal is one element")?;
        checker.loops(atoms, tableau.loops(site).map_or(&[], |roles| roles))?;
        if self.labels.insert(address(atoms)) {
            checker.atoms(atoms)?;
        }
        for (roles, far, _) in edges {
            let is_shared = Arc::strong_count(roles) > 1;
            if !is_shared || self.edges.insert([address(atoms), address(roles), address(far)]) {
                checker.edge(atoms, roles, far)?;
            }
        }
        Ok(true)
    }
}
