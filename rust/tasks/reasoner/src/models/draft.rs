//! A finite model of the normal form, written out: what the engines hand over for completion.

use finowl_check::Element;
use finowl_check::certificate::ExplicitModel;
use finowl_model::ontology::{Id, Role};
use finowl_model::theory::{Atom, Lists, Theory};
use std::sync::Arc;

/// The roles are sorted and closed under super-roles. In an unravelling it leads from the element
/// that needs it.
#[derive(Clone)]
pub(super) struct Edge {
    pub from: Element,
    pub roles: Arc<[Role]>,
    pub to: Element,
}

#[derive(Clone, Default)]
pub(super) struct Draft {
    /// The sorted true atoms of each element.
    pub atoms: Vec<Arc<[Atom]>>,
    /// Indexed by the theory's individuals.
    pub individuals: Vec<Element>,
    pub edges: Vec<Edge>,
}

/// Two elements, whichever way an edge joins them.
pub(super) fn pair(a: Element, b: Element) -> (Element, Element) {
    (a.min(b), a.max(b))
}

impl Draft {
    /// The model may have more atoms, roles and individuals than the theory.
    pub fn of_explicit(model: &ExplicitModel, theory: &Theory) -> Self {
        let roles: Vec<Arc<[Role]>> = theory.super_roles.iter().map(|own| own[..].into()).collect();
        let edges = model.edges.iter().filter_map(|&(from, role, to)| {
            Some(Edge { from, roles: roles.get(role.index())?.clone(), to })
        });
        Self {
            atoms: model.elements.iter().map(|&own| model.types[own].clone()).collect(),
            individuals: model.individuals[..theory.vocabulary.individuals.len()].to_vec(),
            edges: edges.collect(),
        }
    }

    /// For each element, whether the edges that `is_followed` picks lead to it from the roots.
    pub fn reached(&self, roots: &[Element], is_followed: impl Fn(usize) -> bool) -> Vec<bool> {
        let edges = self.edges.iter().enumerate().filter(|edge| is_followed(edge.0));
        let edges: Vec<_> = edges.map(|(_, edge)| (edge.from as usize, edge.to)).collect();
        let successors = Lists::new(self.atoms.len(), edges.into_iter());
        let (mut reached, mut stack) = (vec![false; self.atoms.len()], roots.to_vec());
        while let Some(element) = stack.pop() {
            if !std::mem::replace(&mut reached[element as usize], true) {
                stack.extend(successors.get(element as usize));
            }
        }
        reached
    }

    /// Only these elements and edges. An individual whose element goes is put on the first.
    pub fn restricted(&self, is_kept: &[bool], keeps_edge: impl Fn(usize) -> bool) -> Self {
        let (mut atoms, mut numbers) = (Vec::new(), Vec::new());
        for (own, &is_kept) in self.atoms.iter().zip(is_kept) {
            numbers.push(is_kept.then_some(atoms.len() as Element));
            atoms.extend(is_kept.then(|| own.clone()));
        }
        let number = |element: Element| numbers[element as usize];
        let edges = self.edges.iter().enumerate().filter(|edge| keeps_edge(edge.0));
        let edges = edges.filter_map(|(_, edge)| {
            Some(Edge { from: number(edge.from)?, roles: edge.roles.clone(), to: number(edge.to)? })
        });
        let individuals = self.individuals.iter().map(|&at| number(at).unwrap_or(0)).collect();
        Self { atoms, individuals, edges: edges.collect() }
    }
}
