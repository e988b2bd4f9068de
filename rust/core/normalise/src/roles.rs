//! The hierarchy of roles, and the chains and paths that imply them.

use crate::Step;
use crate::language::Family;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::{reachable, sorted};
use finowl_model::ontology::{
    Axiom, Id, ObjectProperty, Path, Role, Vocabulary, strong_components,
};
use std::sync::OnceLock;

/// `body ⊑ role`, from an axiom. A chain is a sequence of roles.
#[derive(Clone, Debug)]
pub(crate) struct Production {
    pub axiom: usize,
    pub body: Path,
}

/// What the property axioms say about roles. Automata are made on demand, from any thread.
#[derive(Debug, Default)]
pub struct Roles {
    pub(crate) super_roles: Vec<Vec<Role>>,
    sub_roles: Vec<Vec<Role>>,
    /// The least role equivalent to each. The tables below are filled for these only.
    pub(crate) leader: Vec<Role>,
    pub(crate) productions: Vec<Vec<Production>>,
    /// The leaders whose automata are parts of this one's.
    pub(crate) parts: Vec<Vec<Role>>,
    /// Leaders that are parts of each other share a component.
    pub(crate) component: Vec<u32>,
    pub(crate) automata: Vec<OnceLock<Family>>,
    /// By role, a sub-role with a production, or the top role.
    composite: Vec<Option<Role>>,
    /// The first path that defines the role, or one equivalent to it.
    paths: Vec<Option<Path>>,
    pub(crate) top_implies_others: bool,
}

/// The sorted nodes that `start` reaches, itself among them.
pub(crate) fn reached<I: Id + Ord + std::hash::Hash>(edges: &[Vec<I>], start: I) -> Vec<I> {
    match edges[start.index()].is_empty() {
        true => vec![start],
        false => sorted(reachable([start], |node| edges[node.index()].iter().copied())),
    }
}

pub(crate) fn roles_of(path: &Path) -> Vec<Role> {
    match path {
        Path::Role(role) => vec![*role],
        Path::Test(_) => Vec::new(),
        Path::Sequence(parts) | Path::Alternative(parts) => {
            parts.iter().flat_map(roles_of).collect()
        }
        Path::ZeroOrMore(path) | Path::OneOrMore(path) | Path::ZeroOrOne(path) => roles_of(path),
    }
}

impl Roles {
    pub fn new<'a>(
        vocabulary: &Vocabulary,
        axioms: impl Iterator<Item = &'a Axiom>,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let properties = vocabulary.object_properties.len();
        let is_top = |role: Role| role.property() == ObjectProperty::TOP;
        let mut inclusions = vec![(
            Role::from(ObjectProperty::BOTTOM),
            Role::from(ObjectProperty::BOTTOM).inverse(),
        )];
        let mut chains = Vec::new();
        let mut definitions = Vec::new();
        let chain = |roles: &[Role]| Path::Sequence(roles.iter().map(|&r| Path::Role(r)).collect());
        let both_ways = |a: Role, b: Role| [(a, b), (b, a)];
        for (index, axiom) in axioms.enumerate() {
            match *axiom {
                Axiom::SubObjectPropertyOf(sub, sup) => inclusions.push((sub, sup)),
                Axiom::SubPropertyChainOf(ref roles, sup) => match roles[..] {
                    [] => {}
                    [sub] => inclusions.push((sub, sup)),
                    _ => chains.push((index, chain(roles), sup)),
                },
                Axiom::EquivalentObjectProperties(ref roles) => {
                    inclusions.extend(roles.windows(2).flat_map(|p| both_ways(p[0], p[1])));
                }
                Axiom::InverseObjectProperties(a, b) => {
                    inclusions.extend(both_ways(a, b.inverse()))
                }
                Axiom::SymmetricObjectProperty(role) => inclusions.push((role, role.inverse())),
                Axiom::TransitiveObjectProperty(role) => {
                    chains.push((index, chain(&[role, role]), role));
                }
                Axiom::RegularProperty(property, ref path) => {
                    chains.push((index, path.clone(), property.into()));
                    definitions.push((Role::from(property), path));
                }
                _ => {}
            }
        }
        inclusions.retain(|&(sub, sup)| !is_top(sup) && sub != sup);
        chains.retain(|(.., sup)| !is_top(*sup));
        let top_implies_others = inclusions.iter().any(|&(sub, _)| is_top(sub))
            || chains.iter().flat_map(|chain| roles_of(&chain.1)).any(is_top);

        let all = || (0..2 * properties).map(Role::from_index);
        let mut above = vec![Vec::new(); 2 * properties];
        for (sub, sup) in inclusions {
            for sub in if is_top(sub) { vec![sub, sub.inverse()] } else { vec![sub] } {
                above[sub.index()].push(sup);
                above[sub.inverse().index()].push(sup.inverse());
            }
        }
        let mut super_roles = Vec::new();
        let mut sub_roles = vec![Vec::new(); 2 * properties];
        for role in all() {
            budget.check()?;
            let supers = reached(&above, role);
            supers.iter().for_each(|sup| sub_roles[sup.index()].push(role));
            super_roles.push(supers);
        }
        let equivalent = |role: Role| {
            let mut supers = super_roles[role.index()].iter().copied();
            supers.find(|sup| sub_roles[role.index()].binary_search(sup).is_ok())
        };
        let leader: Vec<Role> = all().map(|role| equivalent(role).expect("itself")).collect();

        let mut productions = vec![Vec::new(); 2 * properties];
        for (axiom, body, sup) in chains {
            let inverse = Production { axiom, body: body.inverse() };
            productions[leader[sup.inverse().index()].index()].push(inverse);
            productions[leader[sup.index()].index()].push(Production { axiom, body });
        }
        let is_composite = |role: Role| is_top(role) || !productions[role.index()].is_empty();
        let composite: Vec<Option<Role>> = all()
            .map(|role| {
                let own = [leader[role.index()]].into_iter();
                own.chain(sub_roles[role.index()].iter().copied()).find(|&sub| is_composite(sub))
            })
            .collect();
        let mut parts = vec![Vec::new(); 2 * properties];
        for role in all().filter(|role| composite[role.index()].is_some()) {
            let own = leader[role.index()];
            for sup in &above[role.index()] {
                parts[leader[sup.index()].index()].push(own);
            }
            let bodies = productions[role.index()].iter().flat_map(|own| roles_of(&own.body));
            let used = bodies.filter(|part| composite[part.index()].is_some());
            parts[role.index()].extend(used.map(|part| leader[part.index()]));
        }
        let parts: Vec<Vec<Role>> = parts.into_iter().map(sorted).collect();
        let component =
            strong_components(parts.len(), |role| parts[role].iter().map(|part| part.index()));
        let mut paths = vec![None; 2 * properties];
        for (role, path) in definitions.into_iter().filter(|entry| !is_top(entry.0)) {
            paths[leader[role.index()].index()].get_or_insert_with(|| path.clone());
            paths[leader[role.inverse().index()].index()].get_or_insert_with(|| path.inverse());
        }
        let automata = all().map(|_| OnceLock::new()).collect();
        Ok(Self {
            super_roles,
            sub_roles,
            leader,
            productions,
            parts,
            component,
            automata,
            composite,
            paths,
            top_implies_others,
        })
    }

    /// The sorted roles that include this one by the hierarchy alone, itself among them.
    pub fn super_roles(&self, role: Role) -> &[Role] {
        &self.super_roles[role.index()]
    }

    /// The sorted roles that this one includes by the hierarchy alone, itself among them.
    pub fn sub_roles(&self, role: Role) -> &[Role] {
        &self.sub_roles[role.index()]
    }

    pub fn is_sub_role(&self, sub: Role, sup: Role) -> bool {
        self.super_roles(sub).binary_search(&sup).is_ok()
    }

    /// Whether whatever takes the step `sub` also takes the step `sup`.
    pub fn is_sub_step(&self, sub: Step, sup: Step) -> bool {
        sub.role().zip(sup.role()).map_or(sub == sup, |(sub, sup)| self.is_sub_role(sub, sup))
    }

    /// Whether the role holds only along single edges of its sub-roles.
    pub fn is_simple(&self, role: Role) -> bool {
        self.composite[role.index()].is_none()
    }

    /// A chain, transitivity or path axiom that makes the role non-simple.
    pub fn cause(&self, role: Role) -> Option<usize> {
        let composite = self.composite[role.index()]?;
        self.productions[composite.index()].first().map(|production| production.axiom)
    }

    /// Whether a path defines the role's property.
    pub fn is_regular_property(&self, role: Role) -> bool {
        self.paths[self.leader[role.index()].index()].is_some()
    }

    /// Whether an axiom, or the form of its path, makes the role transitive.
    pub(crate) fn is_transitive(&self, role: Role) -> bool {
        let leader = self.leader[role.index()];
        let is_own =
            |path: &Path| matches!(path, Path::Role(r) if self.leader[r.index()] == leader);
        self.productions[leader.index()].iter().any(|production| match &production.body {
            Path::Sequence(steps) => steps.len() == 2 && steps.iter().all(is_own),
            body => matches!(body, Path::ZeroOrMore(_) | Path::OneOrMore(_)),
        })
    }

    /// Whether the role is transitive, and no path implies it but one of its own edges.
    pub fn is_merely_transitive(&self, role: Role) -> bool {
        self.is_transitive(role)
            && !self.sub_roles(role).iter().any(|&sub| self.is_regular_property(sub))
            && self.has_only_own_edges(role)
    }

    /// Whether each path that implies the role consists of edges of the role.
    pub(crate) fn has_only_own_edges(&self, role: Role) -> bool {
        self.automaton(role).all_transitions().all(|own| self.is_sub_step(own.1, Step::Role(role)))
    }

    /// The path of a regular property or its inverse, unless the path depends on the property.
    pub(crate) fn path(&self, role: Role) -> Option<Path> {
        let path = self.paths[self.leader[role.index()].index()].as_ref()?;
        let component = |role: Role| self.component[self.leader[role.index()].index()];
        let own = [role, role.inverse()].map(component);
        let is_recursive = roles_of(path).into_iter().any(|part| own.contains(&component(part)));
        (!is_recursive).then(|| path.clone())
    }
}
