//! A partition of all elements by a few literals, which the tableau keeps free of impossible cells.

use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::Id;
use finowl_model::theory::{Atom, Lists, Lit, Theory, has};
use finowl_tableau::{Label, Site, Tableau};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The elements that have some literals, or else one type.
#[derive(Clone)]
pub(super) struct Cell {
    chosen: Vec<Lit>,
    /// The type of an element that could be in it, with few atoms.
    pub sample: Label,
    /// The atoms on which all its elements agree with the sample. None for all atoms.
    decided: Option<FxHashSet<Atom>>,
}

impl Cell {
    pub fn of_type(sample: Label) -> Self {
        Self { chosen: Vec::new(), sample, decided: None }
    }

    pub fn decides(&self, atom: Atom) -> bool {
        atom == Atom::THING || self.decided.as_ref().is_none_or(|decided| decided.contains(&atom))
    }

    pub fn surely(&self, literal: Lit) -> bool {
        self.decides(literal.atom()) && has(&self.sample, literal)
    }

    pub fn possibly(&self, literal: Lit) -> bool {
        !self.surely(!literal)
    }
}

/// Finds types, over all models and with no regard to sizes. So what it rules out is in no model.
pub(super) struct Sampler {
    tableau: Tableau,
    /// By atom, the sets of disjoint atoms that it is in.
    disjoint_sets: Lists<usize>,
    /// The types of the samples, and of the neighbours that the tableau gave them.
    pub types: Vec<Label>,
    known: FxHashSet<Label>,
    visited: FxHashSet<Site>,
    seeded: FxHashSet<Vec<Lit>>,
}

impl Sampler {
    pub fn new(theory: Arc<Theory>) -> Self {
        let sets = theory.disjoint_atoms.iter().enumerate();
        let sets =
            sets.flat_map(|(number, set)| set.iter().map(move |atom| (atom.index(), number)));
        let disjoint_sets = Lists::new(theory.atoms.len(), sets.collect::<Vec<_>>().into_iter());
        let (types, known, visited, seeded) = Default::default();
        Self { tableau: Tableau::new(theory), disjoint_sets, types, known, visited, seeded }
    }

    /// The cell of the elements with these literals, unless there are none.
    pub fn cell(&mut self, chosen: Vec<Lit>, budget: &Budget) -> Result<Option<Cell>, Undecided> {
        let Some(site) = self.tableau.element(&chosen, budget)? else { return Ok(None) };
        let sample = self.tableau.atoms(site).clone();
        let mut decided: FxHashSet<Atom> = chosen.iter().map(|literal| literal.atom()).collect();
        decided.extend(self.tableau.certain(site).iter());
        for &atom in sample.iter() {
            if decided.contains(&atom) {
                let sets = self.disjoint_sets.get(atom.index()).iter();
                decided.extend(sets.flat_map(|&set| &self.tableau.theory().disjoint_atoms[set]));
            }
        }
        let mut sites = vec![site];
        while let Some(site) = sites.pop() {
            if matches!(site, Site::Ground(_)) || self.visited.insert(site) {
                let atoms = self.tableau.atoms(site);
                self.types.extend(self.known.insert(atoms.clone()).then(|| atoms.clone()));
                sites.extend(self.tableau.ports(site).iter().map(|port| Site::Star(port.star)));
            }
        }
        budget.spend(decided.len() as u64 / 8)?;
        Ok(Some(Cell { chosen, sample, decided: Some(decided) }))
    }

    /// Adds a type with these literals, if there is one.
    pub fn seed(&mut self, literals: &[Lit], budget: &Budget) -> Result<(), Undecided> {
        if !self.seeded.contains(literals) {
            self.cell(literals.to_vec(), budget)?;
            self.seeded.insert(literals.to_vec());
        }
        Ok(())
    }

    /// A cell for each atom that none before it has, and one for the rest.
    pub fn partition(&mut self, atoms: &[Atom], budget: &Budget) -> Result<Vec<Cell>, Undecided> {
        let (mut cells, mut rest) = (Vec::new(), Vec::new());
        for atom in atoms {
            cells.extend(self.cell([&rest[..], &[atom.positive()]].concat(), budget)?);
            rest.push(atom.negative());
        }
        cells.extend(self.cell(rest, budget)?);
        Ok(cells)
    }

    /// Makes the cell decide the atom. What disagrees with its sample goes to a new cell.
    pub fn refine(
        &mut self,
        cells: &mut Vec<Cell>,
        (number, atom): (usize, Atom),
        budget: &Budget,
    ) -> Result<(), Undecided> {
        let cell = &mut cells[number];
        if cell.decides(atom) {
            return Ok(());
        }
        let own =
            if has(&cell.sample, atom.positive()) { atom.positive() } else { atom.negative() };
        let mut other = self.cell([&cell.chosen[..], &[!own]].concat(), budget)?;
        let decided = cell.decided.as_mut().expect("a type decides every atom");
        if let Some(Cell { decided: Some(inherited), .. }) = &mut other {
            inherited.extend(decided.iter());
            cell.chosen.push(own);
        }
        decided.insert(atom);
        cells.extend(other);
        Ok(())
    }
}
