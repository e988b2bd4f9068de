//! The clauses that hold at every element: the theory's, and those learned since.

use finowl_model::collections::sorted_small;
use finowl_model::ontology::Id;
use finowl_model::theory::{Atom, Clause, Lit, Theory};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

pub(crate) struct Clauses {
    all: Vec<Clause>,
    /// By atom: the clauses in which it is negative. Those with no such atom are under `owl:Thing`.
    by_body: Vec<SmallVec<[u32; 4]>>,
    learned: FxHashSet<Clause>,
    /// By atom: whether it sets off an at-most restriction, by itself or in one step.
    is_limiting: Vec<bool>,
}

impl Clauses {
    pub fn new(theory: &Theory) -> Self {
        let by_body = vec![SmallVec::new(); theory.atoms.len().max(1)];
        let mut is_limiting = vec![false; by_body.len()];
        theory.at_most.iter().for_each(|at_most| is_limiting[at_most.trigger.index()] = true);
        for clause in &theory.clauses {
            if let [a, b] = clause[..]
                && a.is_positive() != b.is_positive()
            {
                let (body, head) = if a.is_positive() { (b, a) } else { (a, b) };
                is_limiting[body.atom().index()] |= is_limiting[head.atom().index()];
            }
        }
        let mut clauses =
            Self { all: Vec::new(), by_body, learned: FxHashSet::default(), is_limiting };
        theory.clauses.iter().for_each(|clause| clauses.push(clause.clone()));
        clauses
    }

    /// An at-most restriction is the last disjunct to try: it makes neighbours merge and edges exclusive.
    fn push(&mut self, mut clause: Clause) {
        clause.sort_by_key(|lit| self.is_limiting[lit.atom().index()]);
        let id = self.all.len() as u32;
        let body = clause.iter().filter(|lit| !lit.is_positive()).map(|lit| lit.atom());
        for atom in body.chain(clause.iter().all(|lit| lit.is_positive()).then_some(Atom::THING)) {
            self.by_body[atom.index()].push(id);
        }
        self.all.push(clause);
    }

    /// Adds a consequence of the theory. A search under way may miss it, which costs time only.
    pub fn learn(&mut self, lits: impl IntoIterator<Item = Lit>) {
        let clause: Clause = sorted_small(lits.into_iter().filter(|&lit| lit != Lit::FALSE));
        let trivial = clause.contains(&Lit::TRUE) || clause.windows(2).any(|two| two[0] == !two[1]);
        if !trivial && self.learned.insert(clause.clone()) {
            self.push(clause);
        }
    }

    #[inline]
    pub fn with_body(&self, atom: Atom) -> impl Iterator<Item = (u32, &[Lit])> {
        self.by_body[atom.index()].iter().map(|&id| (id, &*self.all[id as usize]))
    }
}
