//! Additions to the theory that change none of its finite models, but for fresh atoms and roles.

use crate::families::Restriction;
use crate::lemma::Weight;
use crate::rounding::Split;
use finowl_model::ontology::Role;
use finowl_model::theory::{Atom, Cardinality, Clause, Lit, Meaning, Theory, Universal};
use finowl_tableau::{LinearConstraint, Tableau};

#[derive(Default)]
pub(crate) struct Extension {
    pub constraints: Vec<LinearConstraint>,
    /// Restrictions that are met exactly.
    pub exact: Vec<Weight>,
    pub splits: Vec<Split>,
    /// Properties whose loops need an atom.
    pub loops: Vec<Role>,
}

impl Extension {
    pub fn is_empty(&self) -> bool {
        self.exact.is_empty() && self.splits.is_empty() && self.loops.is_empty()
    }

    /// Returns the restrictions that lemmas have added.
    pub fn apply(mut self, tableau: &mut Tableau) -> Vec<Restriction> {
        let mut theory = Theory::clone(tableau.theory());
        let converses =
            self.exact.iter().filter_map(|weight| add_converse(&mut theory, weight)).collect();
        self.splits.iter().for_each(|split| add_split(&mut theory, split));
        self.loops.sort_unstable();
        self.loops.dedup();
        theory.atoms.extend(self.loops.into_iter().map(Meaning::SelfLoop));
        tableau.extend(theory, self.constraints);
        converses
    }
}

fn add_clause(theory: &mut Theory, lits: impl IntoIterator<Item = Lit>) {
    let mut clause = Clause::new();
    for lit in lits {
        if lit == Lit::TRUE || clause.contains(&!lit) {
            return;
        }
        if lit != Lit::FALSE && !clause.contains(&lit) {
            clause.push(lit);
        }
    }
    theory.clauses.push(clause);
}

fn add_converse(theory: &mut Theory, weight: &Weight) -> Option<Restriction> {
    let trigger = match weight.conditions().collect::<Vec<Lit>>()[..] {
        [] => Atom::THING,
        [only] if only.is_positive() => only.atom(),
        ref conditions => {
            let trigger = theory.add_atom(Meaning::Fresh);
            add_clause(theory, conditions.iter().map(|&lit| !lit).chain([trigger.positive()]));
            trigger
        }
    };
    let Restriction { cardinality, is_at_most } = weight.restriction;
    let converse = Cardinality { trigger, ..cardinality };
    let list = if is_at_most { &mut theory.at_least } else { &mut theory.at_most };
    let is_new = !list.contains(&converse);
    list.extend(is_new.then_some(converse));
    is_new.then_some(Restriction { cardinality: converse, is_at_most: !is_at_most })
}

fn add_split(theory: &mut Theory, Split { triggers, role, filler, count }: &Split) {
    let [all, few, many] = [(); 3].map(|()| theory.add_atom(Meaning::Fresh));
    add_clause(theory, filler.iter().map(|&lit| !lit).chain([all.positive()]));
    filler.iter().for_each(|&lit| add_clause(theory, [all.negative(), lit]));
    add_clause(
        theory,
        triggers.iter().map(|a| a.negative()).chain([few.positive(), many.positive()]),
    );
    let (role, count, filler) = (*role, *count, all.positive());
    theory.at_least.push(Cardinality { trigger: many, count: count + 1, role, filler });
    match count {
        0 => theory.universals.push(Universal { trigger: few, role, filler: !filler }),
        _ => theory.at_most.push(Cardinality { trigger: few, count, role, filler }),
    }
}
