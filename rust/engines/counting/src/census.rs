//! Refutes a choice of atoms for the nominals by counting in whole numbers.
//!
//! Each nominal is exactly one element, so the system is no longer homogeneous: a size can be even
//! for one reason and odd for another. No weights show that. This is the last resort: it lists the
//! classes that the families on the counting cycles can tell apart, in any model, and solves over the
//! integers with every allowed edge. No solution there means no finite model.

use crate::balance::Balance;
use crate::endless::Endless;
use crate::extension::Nogood;
use crate::families::{Families, FamilyId, Roles, reversed};
use crate::pool::{TypeId, TypePool};
use crate::settle::Find;
use finowl_linear::System;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::counting::{MOST_BRANCHES, MOST_ROLES, MOST_TYPES};
use finowl_model::ontology::Role;
use finowl_model::theory::{Atom, Lit, has};
use finowl_tableau::{Feature, Label, Site, Tableau};
use rustc_hash::FxHashSet;

pub(crate) struct Census<'a> {
    families: &'a Families,
    budget: &'a Budget,
    scope: Vec<FamilyId>,
    /// Atoms that can make an element more useful, and those that only bind it.
    fillers: Vec<Atom>,
    triggers: Vec<Atom>,
    /// The atoms of each element of the model.
    nominals: Vec<Label>,
    others: Vec<Label>,
}

impl<'a> Census<'a> {
    /// Looks at the model that holds these sites.
    pub fn new(
        (tableau, families, budget): (&Tableau, &'a Families, &'a Budget),
        endless: &mut Endless,
        mut sites: Vec<Site>,
    ) -> Self {
        sites.extend(tableau.elements(false).into_iter().map(Site::Ground));
        let (mut seen, mut scope) = (FxHashSet::default(), Vec::new());
        let (mut nominals, mut others): (Vec<Label>, Vec<Label>) = (Vec::new(), Vec::new());
        while let Some(site) = sites.pop() {
            if !seen.insert(site) {
                continue;
            }
            let atoms = tableau.atoms(site);
            let is_nominal = atoms.iter().any(|&atom| families.is_nominal(atom));
            if is_nominal { &mut nominals } else { &mut others }.push(atoms.clone());
            for port in tableau.ports(site) {
                if tableau.is_exclusive(port.star) && endless.contains(tableau, port.star) {
                    scope.extend(port.roles.iter().filter_map(|&role| families.of(role)));
                }
                sites.push(Site::Star(port.star));
            }
        }
        let sights = || scope.iter().map(|&family| families.sight(family));
        let mut fillers: Vec<Atom> = sights().flat_map(|sight| &sight.fillers).copied().collect();
        let mut triggers: Vec<Atom> = sights().flat_map(|sight| &sight.triggers).copied().collect();
        triggers.retain(|atom| !fillers.contains(atom));
        for atoms in [&mut fillers, &mut triggers] {
            atoms.retain(|&atom| atom != Atom::THING);
            atoms.sort_unstable();
            atoms.dedup();
        }
        scope.sort_unstable();
        scope.dedup();
        Self { families, budget, scope, fillers, triggers, nominals, others }
    }

    /// The literals that make an element no more useful than one with these atoms.
    fn signature(&self, atoms: &[Atom]) -> Vec<Lit> {
        let sign = |atom: &Atom| {
            if has(atoms, atom.positive()) { atom.positive() } else { atom.negative() }
        };
        let triggers = self.triggers.iter().map(sign).filter(|lit| lit.is_positive());
        self.fillers.iter().map(sign).chain(triggers).collect()
    }

    fn nominal_atoms(&self) -> impl Iterator<Item = Atom> {
        self.nominals
            .iter()
            .flat_map(|atoms| atoms.iter().copied())
            .filter(|&a| self.families.is_nominal(a))
    }

    /// Types such that every element that is no nominal has the signature of one. `None` if too many.
    fn list(&self, tableau: &mut Tableau) -> Result<Option<Vec<Label>>, Undecided> {
        let mut cases: Vec<Vec<Lit>> = vec![self.nominal_atoms().map(Atom::negative).collect()];
        let (mut types, generation) = (Vec::new(), tableau.generation());
        while let Some(mut case) = cases.pop() {
            let features: Vec<Feature> = case.iter().copied().map(Feature::Near).collect();
            let Some([found, _]) = tableau.find(false, &features, None, self.budget)? else {
                continue;
            };
            if types.len() == MOST_TYPES || tableau.generation() != generation {
                return Ok(None);
            }
            let atoms = tableau.atoms(Site::Ground(found)).clone();
            for lit in self.signature(&atoms) {
                if !case.contains(&lit) {
                    cases.push(case.iter().copied().chain([!lit]).collect());
                    case.push(lit);
                }
            }
            types.push(atoms);
        }
        Ok(Some(types))
    }

    /// Each set of roles that an edge could usefully have. `None` if too many.
    fn role_sets(&self, family: FamilyId) -> Option<Vec<Roles>> {
        let needs =
            self.families.all[family as usize].restrictions.iter().filter(|r| !r.is_at_most);
        let mut useful: Vec<Role> =
            needs.flat_map(|r| [r.cardinality.role, r.cardinality.role.inverse()]).collect();
        useful.sort_unstable();
        useful.dedup();
        let subset = |mask: usize| {
            (0..useful.len()).filter(move |at| mask >> at & 1 == 1).map(|at| useful[at])
        };
        let masks = 1..1usize << (useful.len() <= MOST_ROLES).then_some(useful.len())?;
        let mut sets: Vec<Roles> = masks.map(|mask| self.families.closure(subset(mask))).collect();
        sets.retain(|roles| {
            let has_both = |r: Role, s: Role| roles.contains(&r) && roles.contains(&s);
            let mut disjoint = self.families.theory.disjoint_roles.iter();
            !disjoint.any(|&(r, s)| has_both(r, s) || has_both(r.inverse(), s.inverse()))
        });
        sets.sort_unstable();
        sets.dedup();
        Some(sets)
    }

    /// The system over all types, with each nominal once, and the variable of each type in `labels`.
    fn system(&self, labels: &[Label]) -> Option<(System, Vec<usize>)> {
        let (families, mut pool) = (self.families, TypePool::default());
        let all = labels.iter().chain(&self.nominals);
        let types: Vec<TypeId> =
            all.map(|atoms| pool.type_of(families, atoms.clone(), Vec::new())).collect();
        let mut loops = Vec::new();
        for &family in &self.scope {
            types.iter().for_each(|&ty| _ = pool.class(families, ty, family));
            let classes = pool.parts[&family].classes.clone();
            for roles in self.role_sets(family)? {
                for &near in &classes {
                    let Some(bounds) = Some(&pool.classes[near].bounds).filter(|b| !b.is_empty())
                    else {
                        continue;
                    };
                    let needs: Vec<_> =
                        bounds.iter().map(|b| b.restriction).filter(|r| !r.is_at_most).collect();
                    for &far in &classes {
                        let is_useful =
                            needs.iter().any(|need| need.sees(&roles, &pool.classes[far].atoms));
                        if is_useful && pool.allows(near, &roles, far) {
                            pool.edge(near, &roles, far);
                        }
                    }
                    let mut atoms = roles.iter().filter_map(|role| families.loop_atoms.get(role));
                    let may_loop = atoms.all(|atom| pool.classes[near].atoms.contains(atom));
                    if may_loop && roles == reversed(&roles) && pool.allows(near, &roles, near) {
                        loops.push((near, roles.clone()));
                    }
                }
            }
        }
        let Balance { mut system, types: variables, bounds, .. } = Balance::new(&pool, &self.scope);
        for (class, roles) in loops {
            let (variable, Some(first)) =
                (system.variable(0), bounds.iter().position(|b| b.0 == class))
            else {
                continue;
            };
            for (row, bound) in system.rows[first..].iter_mut().zip(&pool.classes[class].bounds) {
                let is_counted = bound.restriction.sees(&roles, &pool.classes[class].atoms);
                row.terms.extend(is_counted.then_some((variable, bound.restriction.sign())));
            }
        }
        for ty in &types[labels.len()..] {
            system.equal(vec![(variables[ty], 1)], 1);
        }
        Some((system, types[..labels.len()].iter().map(|ty| variables[ty]).collect()))
    }

    /// A clause and facts that rule out the model, if counting refutes it. The types that it
    /// lists go to `finds`.
    pub fn refute(
        self,
        tableau: &mut Tableau,
        finds: &mut Vec<Find>,
    ) -> Result<Option<Nogood>, Undecided> {
        let Some(mut labels) =
            (!self.scope.is_empty()).then(|| self.list(tableau)).transpose()?.flatten()
        else {
            return Ok(None);
        };
        finds.extend(labels.iter().map(|atoms| (atoms.clone(), self.scope.clone())));
        let (listed, mut signatures) = (labels.len(), FxHashSet::default());
        labels.extend(
            self.others.iter().filter(|atoms| signatures.insert(self.signature(atoms))).cloned(),
        );
        let Some((system, variables)) = self.system(&labels) else { return Ok(None) };
        for present in [None].into_iter().chain((listed..labels.len()).map(Some)) {
            let mut system = system.clone();
            present.inspect(|&at| system.lower[variables[at]] = 1);
            system.expose_equations(self.budget)?;
            match system.solve_integer(MOST_BRANCHES, self.budget) {
                Ok(None) => return Ok(Some(self.nogood(present.map(|at| &labels[at])))),
                Ok(Some(_)) | Err(Undecided::Incomplete(_)) => {}
                Err(reason) => return Err(reason),
            }
        }
        Ok(None)
    }

    /// No unnamed element is like `present`, or a nominal differs in its signature or its namesakes.
    fn nogood(&self, present: Option<&Label>) -> Nogood {
        let mut facts = Vec::new();
        for atoms in &self.nominals {
            let own = atoms.iter().copied().find(|&atom| self.families.is_nominal(atom));
            let own = own.expect("a nominal has its atom");
            let names = self.nominal_atoms().filter(|&other| other != own);
            let names =
                names.map(|a| if has(atoms, a.positive()) { a.positive() } else { a.negative() });
            facts.extend(self.signature(atoms).into_iter().chain(names).map(|lit| (own, !lit)));
        }
        let lits = match present {
            Some(atoms) => {
                let unlike = self.signature(atoms).into_iter().map(|lit| !lit);
                unlike.chain(self.nominal_atoms().map(Atom::positive)).collect()
            }
            None => self.nominal_atoms().take(1).map(Atom::negative).collect(),
        };
        (lits, facts)
    }
}
