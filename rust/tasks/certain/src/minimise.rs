//! Drops the variables and atoms of a cyclic branch that the rest of it implies.
//!
//! This is the core of a conjunctive query, modulo the role axioms. The compilation is exponential
//! in the size of a cycle, and along a transitive role a cycle of any length shrinks to a loop.

use crate::Branch;
use crate::avoid::PathAutomaton;
use crate::matches::{Conjunction, Edge, Graph, Matcher};
use crate::question::is_existential;
use finowl_model::budget::Budget;
use finowl_model::collections::sorted;
use finowl_model::ontology::{
    Class, ClassExpression, IndividualTerm as Term, Path, QueryAtom, Role,
};
use finowl_normalise::Roles;
use finowl_reasoner::Error;
use rustc_hash::{FxHashMap, FxHashSet};

/// The atoms of a branch read as assertions about its terms: its canonical database.
struct Frozen<'a> {
    atoms: Vec<QueryAtom>,
    /// A node is a position in this list.
    terms: &'a [Term],
    roles: &'a Roles,
    budget: &'a Budget,
    ends: FxHashMap<(Path, Term), FxHashSet<Term>>,
}

impl<'a> Frozen<'a> {
    fn new(atoms: Vec<QueryAtom>, terms: &'a [Term], roles: &'a Roles, budget: &'a Budget) -> Self {
        Self { atoms, terms, roles, budget, ends: FxHashMap::default() }
    }

    fn node(&self, term: Term) -> u32 {
        self.terms.iter().position(|&known| known == term).expect("a term of the branch") as u32
    }

    /// Whether the atom holds in every match of the branch. It may miss that.
    fn implies(&mut self, atom: &QueryAtom) -> Result<bool, Error> {
        let &QueryAtom::Path(ref path, from, to) = atom else {
            let is_trivial = matches!(atom, QueryAtom::Class(ClassExpression::THING, _));
            return Ok(is_trivial || self.atoms.contains(atom));
        };
        let key = (path.clone(), from);
        if !self.ends.contains_key(&key) {
            let is_repeated = matches!(path, Path::OneOrMore(_) | Path::ZeroOrMore(_));
            let (mut todo, mut ends) = (vec![from], FxHashSet::default());
            while let Some(term) = todo.pop() {
                let next = self.walk(path, term)?.into_iter();
                todo.extend(next.filter(|&end| ends.insert(end) && is_repeated));
            }
            self.ends.insert(key.clone(), ends);
        }
        Ok(self.ends[&key].contains(&to))
    }

    /// Where the path leads along role atoms, or by an atom of its own.
    fn walk(&mut self, path: &Path, from: Term) -> Result<Vec<Term>, Error> {
        self.budget.spend(self.atoms.len() as u64)?;
        let (mut automaton, budget) = (PathAutomaton::default(), self.budget);
        let links = vec![(0, Edge::Walk(automaton.add_path(path, Some(self.roles))), 1)];
        let walk = Conjunction { fixed: vec![(0, self.node(from))], tests: Vec::new(), links };
        let ends = Matcher::new(self, &automaton, budget).matches(&walk, &[1])?.values(1);
        let stated = self.atoms.iter().filter_map(|atom| match atom {
            QueryAtom::Path(own, start, end) if own == path && *start == from => Some(*end),
            _ => None,
        });
        Ok(ends.into_iter().map(|node| self.terms[node as usize]).chain(stated).collect())
    }
}

impl Graph for Frozen<'_> {
    fn members(&mut self, _: &ClassExpression, _: Option<&[u32]>) -> Result<Vec<u32>, Error> {
        unreachable!("only walks from a given node are matched")
    }

    fn is_member(&mut self, class: Class, node: u32) -> Result<bool, Error> {
        self.implies(&QueryAtom::Class(class.into(), self.terms[node as usize]))
    }

    fn neighbours(&mut self, node: u32, role: Role, found: &mut Vec<u32>) -> Result<(), Error> {
        for atom in &self.atoms {
            let QueryAtom::Path(Path::Role(own), a, b) = *atom else { continue };
            for (from, own, to) in [(a, own, b), (b, own.inverse(), a)] {
                if from == self.terms[node as usize] && self.roles.is_sub_role(own, role) {
                    found.push(self.node(to));
                }
            }
        }
        Ok(())
    }

    fn size(&mut self, _: Role) -> Result<usize, Error> {
        Ok(self.atoms.len())
    }
}

/// A branch with the same matches in every model of the role axioms.
pub(crate) fn minimised(
    branch: &Branch,
    answers: usize,
    roles: &Roles,
    budget: &Budget,
) -> Result<Branch, Error> {
    let terms = sorted(branch.atoms.iter().flat_map(QueryAtom::terms));
    let (mut atoms, mut left) = (branch.atoms.clone(), terms.clone());
    // A retraction fixes the terms that are left, so what the whole implies of them stays true.
    let mut whole = Frozen::new(atoms.clone(), &terms, roles, budget);
    for &gone in terms.iter().rev().filter(|&&term| is_existential(term, answers)) {
        if branch.values.iter().any(|value| value.0 == gone) {
            continue;
        }
        'images: for kept in left.clone().into_iter().filter(|&kept| kept != gone) {
            budget.check()?;
            let image = |atom: &QueryAtom| atom.map_terms(|t| if t == gone { kept } else { t });
            for atom in atoms.iter().filter(|atom| atom.terms().any(|term| term == gone)) {
                if !whole.implies(&image(atom))? {
                    continue 'images;
                }
            }
            atoms = atoms.iter().map(image).collect();
            left.retain(|&term| term != gone);
            break;
        }
    }
    for index in (0..atoms.len()).rev() {
        let atom = atoms.remove(index);
        // An answer variable has to occur.
        let stays = |term| atoms.iter().flat_map(QueryAtom::terms).any(|other| other == term);
        if !(atom.terms().all(stays)
            && Frozen::new(atoms.clone(), &terms, roles, budget).implies(&atom)?)
        {
            atoms.insert(index, atom);
        }
    }
    Ok(Branch { atoms, values: branch.values.clone() })
}
