//! The case that the whole domain has just a few elements.
//!
//! So few make every fraction matter, and the integer system a poor guide. They all get names
//! instead, and the tableau decides the case by propositional search.

use super::system::Problem;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Id, Individual};
use finowl_model::theory::{Fact, Lit, Meaning, Theory};
use finowl_tableau::{Label, Site, Tableau};

/// The types of the elements in a model with exactly so many, if there is one.
pub(super) fn types_of_domain(
    problem: &Problem,
    elements: usize,
    budget: &Budget,
) -> Result<Option<Vec<Label>>, Undecided> {
    if problem.sizes.iter().any(|size| size.least > elements as u64) {
        return Ok(None);
    }
    let mut theory = Theory::clone(&problem.theory);
    budget.spend(
        (theory.atoms.len() + theory.clauses.len() + (problem.sizes.len() << elements) / 8) as u64,
    )?;
    let names: Vec<Individual> =
        (0..elements).map(|_| theory.vocabulary.individuals.fresh()).collect();
    let nominals = names.iter().map(|&name| theory.add_atom(Meaning::Nominal(name)).positive());
    let nominals: Vec<Lit> = nominals.collect();
    theory.members.extend(names.iter().copied().zip(nominals.iter().copied()));
    theory.add_clause(nominals.into_iter().collect());
    theory.different.push(names.clone());

    let subsets = |length: u64| {
        let masks =
            (0u32..1 << elements).filter(move |mask| u64::from(mask.count_ones()) == length);
        masks.map(|mask| names.iter().copied().filter(move |name| mask >> name.index() & 1 == 1))
    };
    let mut goal: Vec<Vec<Fact>> = Vec::new();
    for size in &problem.sizes {
        let member = theory.add_atom(Meaning::Fresh).positive();
        size.literals
            .iter()
            .for_each(|&own| theory.add_clause([!member, own].into_iter().collect()));
        theory.add_clause(size.literals.iter().map(|&own| !own).chain([member]).collect());
        // Any subset that is too large to lie outside has a member, and likewise the other way round.
        let too_many = size.most.map_or(u64::MAX, |most| most.saturating_add(1));
        for (length, literal) in [(elements as u64 + 1 - size.least, member), (too_many, !member)] {
            goal.extend(
                subsets(length).map(|some| some.map(|a| Fact::Member(a, literal)).collect()),
            );
        }
    }
    let mut tableau = Tableau::new(theory.into());
    if !tableau.solve(&goal, budget)? {
        return Ok(None);
    }
    let atoms = |&name: &Individual| {
        let atoms = tableau.atoms(Site::Ground(name)).iter().copied();
        atoms.filter(|atom| atom.index() < problem.theory.atoms.len()).collect()
    };
    let mut types: Vec<Label> = names.iter().map(atoms).collect();
    types.sort_unstable();
    types.dedup();
    Ok(Some(types))
}
