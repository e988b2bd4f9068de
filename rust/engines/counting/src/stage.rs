//! Confirms that the tableau's model has a finite counterpart, or makes the tableau look again.

use crate::collect::Collector;
use crate::endless::Endless;
use crate::extension::Extension;
use crate::families::{Families, Restriction};
use crate::lemma::Lemma;
use crate::pool::{Status, TypePool};
use crate::settle::{Attempt, Find, Prospect};
use crate::singles::{Room, Singles};
use crate::ties;
use crate::unravel::{Unravelling, unravel};
use finowl_check::certificate::{Blueprint, Checker};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::counting::SOLVES_BEFORE_SEEDING;
use finowl_model::theory::Lit;
use finowl_tableau::{Site, Tableau};
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

/// What part of the tableau's model is new.
#[derive(Clone, Copy)]
pub(crate) enum Root {
    Base,
    /// The individuals that differ from the base model.
    Patch,
    Star(Site),
}

/// The lemmas so far, and what is known of the present generation of the tableau's theory.
#[derive(Default)]
pub(crate) struct Stage {
    pub lemmas: Vec<Lemma>,
    converses: FxHashSet<Restriction>,
    pub generation: usize,
    pub is_base_confirmed: bool,
    families: OnceCell<Families>,
    endless: Endless,
    /// Takes nominals for classes like any other. Without nominals it is all that is needed.
    relaxed: TypePool,
    /// Takes nominals as they are.
    exact: TypePool,
    /// Elements that the relaxed pool has gained and the exact one has not seen.
    finds: Vec<Find>,
    /// Whether an endless star can be reached in the base model, and whether the pool has read it.
    is_base_endless: bool,
    is_base_read: bool,
    solves: usize,
    is_seeded: bool,
}

impl Stage {
    /// Forgets all that held of the last generation only.
    pub fn advance(&mut self, generation: usize) {
        let (lemmas, converses) =
            (std::mem::take(&mut self.lemmas), std::mem::take(&mut self.converses));
        // A theory that needed an instance of every class will need them again.
        let solves = if self.is_seeded { SOLVES_BEFORE_SEEDING } else { 0 };
        *self = Self { generation, lemmas, converses, solves, ..Self::default() };
    }

    pub fn has_balanced(&self) -> bool {
        self.families.get().is_some()
    }

    /// Returns false if the question must be put again: the tableau has been used since.
    pub fn confirm(
        &mut self,
        tableau: &mut Tableau,
        root: Root,
        checker: &Checker,
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        let mut sites: Vec<Site> = match root {
            Root::Star(site) => vec![site],
            _ => tableau
                .elements(matches!(root, Root::Patch))
                .into_iter()
                .map(Site::Ground)
                .collect(),
        };
        let is_endless = self.endless.is_reached(tableau, &sites);
        self.is_base_endless |= is_endless && matches!(root, Root::Base);
        if !(is_endless || matches!(root, Root::Patch) && self.is_base_endless && !sites.is_empty())
        {
            return Ok(true);
        }
        let has_nominals = self
            .families
            .get_or_init(|| Families::new(tableau.theory().clone(), &self.converses))
            .has_nominals;
        if matches!(root, Root::Patch) {
            sites = if self.is_base_read && !has_nominals {
                with_neighbours(tableau, &sites)
            } else {
                tableau.elements(false).into_iter().map(Site::Ground).collect()
            };
        }
        if has_nominals && !self.finds.is_empty() {
            return self.adopt_finds(tableau, checker, budget).map(|()| false);
        }
        let should_seed = has_nominals && self.solves >= SOLVES_BEFORE_SEEDING && !self.is_seeded;
        if has_nominals && !should_seed && self.confirm_exactly(tableau, &sites, checker, budget)? {
            return Ok(true);
        }
        let families = self.families.get().expect("made above");
        let mut collector =
            Collector::new((tableau, families, budget), &mut self.relaxed, Status::Wanted, false);
        if matches!(root, Root::Star(star) if !has_nominals && collector.is_shown(star)) {
            return Ok(true);
        }
        collector.read(&sites)?;
        self.is_base_read |= matches!(root, Root::Base);
        let outcome = match (self.relaxed.is_pending || should_seed, has_nominals) {
            (true, _) => self
                .settle(tableau, (!has_nominals).then_some(checker), budget)
                .map(|is_intact| is_intact && !has_nominals),
            (false, false) => Ok(true),
            (false, true) => {
                Err(Undecided::Incomplete("a counting cycle runs through a nominal".into()))
            }
        };
        if matches!(outcome, Err(Undecided::Incomplete(_)))
            && (self.relaxed.is_pending || should_seed)
        {
            // What could not be settled must not stand in the way of other questions.
            (self.relaxed, self.is_base_read, self.is_seeded) = (TypePool::default(), false, true);
        }
        outcome
    }

    /// Shows all that the relaxed pool wants, or extends the theory. Returns whether the tableau
    /// still holds the model it had.
    fn settle(
        &mut self,
        tableau: &mut Tableau,
        checker: Option<&Checker>,
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        let families = self.families.get().expect("the pool is not empty");
        let (pool, finds, extension) = (&mut self.relaxed, &mut self.finds, Extension::default());
        let mut prospect =
            Prospect { tableau, families, budget, pool, finds, lemmas: Vec::new(), extension };
        let (mut is_intact, mut should_seed) = (true, self.solves >= SOLVES_BEFORE_SEEDING);
        self.solves += 1;
        while prospect.extension.is_empty() && prospect.tableau.generation() == self.generation {
            if should_seed && !self.is_seeded {
                is_intact = false;
                prospect.seed()?;
                self.is_seeded = true;
                continue;
            }
            match prospect.pool.attempt(families, checker, budget)? {
                Attempt::Solved(_) => {
                    prospect.pool.mark_shown();
                    return Ok(is_intact);
                }
                Attempt::Split(splits) => prospect.extension.splits = splits,
                Attempt::Short(_) if !self.is_seeded => should_seed = true,
                Attempt::Short(scopes) => {
                    is_intact = false;
                    let explored = scopes.iter().try_for_each(|scope| prospect.explore(scope));
                    // Lemmas that are proved enter the theory even if the rest was interrupted.
                    if prospect.extension.is_empty() {
                        explored?;
                    }
                }
            }
        }
        if !prospect.extension.is_empty() {
            self.lemmas.append(&mut prospect.lemmas);
            self.converses.extend(prospect.extension.apply(prospect.tableau));
        }
        Ok(false)
    }

    /// Tries the known types with the nominals as they are. It works on a copy of the pool, since
    /// what fails here is not known to be impossible.
    fn confirm_exactly(
        &mut self,
        tableau: &Tableau,
        sites: &[Site],
        checker: &Checker,
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        let families = self.families.get().expect("made by the caller");
        let is_valid = self.exact.is_current(tableau);
        if let [star @ Site::Star(_)] = *sites
            && is_valid
            && Collector::new((tableau, families, budget), &mut self.exact, Status::Spare, true)
                .is_shown(star)
        {
            return Ok(true);
        }
        self.solves += 1;
        // First as much as possible is left to scale; failing that, nothing that the question names.
        for ties_all in [false, true] {
            let mut pool = if is_valid { self.exact.clone() } else { TypePool::default() };
            let mut collector =
                Collector::new((tableau, families, budget), &mut pool, Status::Wanted, true);
            let individuals = tableau.elements(false);
            let unravelling = match sites {
                _ if ties_all => {
                    let star = sites.iter().copied().filter(|site| matches!(site, Site::Star(_)));
                    let tied = individuals.into_iter().map(Site::Ground).chain(star).collect();
                    let unravelling = unravel(&mut collector, &mut self.endless, tied);
                    collector.finish().map(|()| unravelling)?
                }
                [Site::Star(_)] => collector.read(sites).map(|()| {
                    Some(Unravelling { singles: Singles::default(), is_portable: true })
                })?,
                _ => ties::read(collector, &mut self.endless, &individuals)?,
            };
            let Some(Unravelling { singles, is_portable }) = unravelling else { continue };
            while !pool.is_pending
                || matches!(pool.attempt(families, Some(checker), budget)?, Attempt::Solved(_))
            {
                pool.mark_shown();
                match pool.find_room(families, &singles, budget)? {
                    Room::Found => {
                        if is_portable {
                            self.exact = pool;
                        }
                        return Ok(true);
                    }
                    Room::With(types) => types.into_iter().for_each(|ty| pool.want(ty)),
                    Room::Missing => break,
                }
            }
        }
        Ok(false)
    }

    /// The numbers of a finite model that has these sites, which are confirmed.
    pub fn blueprint(
        &self,
        tableau: &Tableau,
        sites: &[Site],
        checker: &Checker,
        budget: &Budget,
    ) -> Result<Option<Blueprint>, Undecided> {
        let families =
            self.families.get_or_init(|| Families::new(tableau.theory().clone(), &self.converses));
        if families.has_nominals {
            return Ok(None);
        }
        let mut pool = self.relaxed.clone();
        pool.forget_wants();
        Collector::new((tableau, families, budget), &mut pool, Status::Wanted, false)
            .read(sites)?;
        Ok(match pool.attempt(families, Some(checker), budget)? {
            Attempt::Solved(blueprint) => blueprint,
            Attempt::Split(_) | Attempt::Short(_) => None,
        })
    }

    /// Adds to the exact pool the types that pricing found, where they can be unnamed elements of the
    /// base model. If one solution populates them all, later questions about them need no system.
    fn adopt_finds(
        &mut self,
        tableau: &mut Tableau,
        checker: &Checker,
        budget: &Budget,
    ) -> Result<(), Undecided> {
        let families = self.families.get().expect("the pool is not empty");
        self.finds.retain(|(atoms, _)| !atoms.iter().any(|&atom| families.is_nominal(atom)));
        while let Some((atoms, scope)) = self.finds.pop() {
            let lits: Vec<Lit> = atoms.iter().map(|atom| atom.positive()).collect();
            let site = tableau.element(&lits, budget)?;
            if tableau.generation() != self.generation {
                return Ok(());
            }
            let Some(site @ Site::Star(_)) = site else { continue };
            if !self.exact.is_current(tableau) {
                self.exact = TypePool::default();
            }
            let mut collector =
                Collector::new((tableau, families, budget), &mut self.exact, Status::Spare, true);
            collector.join(site, &scope);
            collector.read(&[site])?;
        }
        let mut all = self.exact.clone();
        (0..all.types.len()).for_each(|ty| all.want(ty));

        if all.is_pending
            && matches!(all.attempt(families, Some(checker), budget)?, Attempt::Solved(_))
        {
            all.mark_shown();
            self.exact = all;
        }
        Ok(())
    }
}

/// An individual next to a changed one may have gained or lost room.
fn with_neighbours(tableau: &Tableau, sites: &[Site]) -> Vec<Site> {
    let neighbours = sites.iter().flat_map(|&site| tableau.links(site));
    let neighbours = neighbours.map(|link| Site::Ground(tableau.representative(link.to)));
    let mut all: Vec<Site> = sites.iter().copied().chain(neighbours).collect();
    all.sort_unstable();
    all.dedup();
    all
}
