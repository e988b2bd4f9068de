//! The checker catches a wrong model, and this catches a wrong refutation: a theory is drawn from
//! what holds in a small random model, so whatever that model has must be found possible.

use fastrand::Rng;
use finowl_counting::{Engine, rules::Solver, totals::Questions};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Individual, Role, Semantics};
use finowl_model::theory::{Atom, Cardinality, Fact, Lit, Meaning, Theory, Universal};
use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

struct Planted {
    theory: Theory,
    size: usize,
    members: HashSet<(usize, Atom)>,
    edges: HashSet<(usize, Role, usize)>,
    denotes: Vec<usize>,
    roles: Range<u32>,
}

impl Planted {
    fn new(rng: &mut Rng) -> Self {
        let (size, roles) = (rng.usize(1..6), 4..4 + 2 * rng.u32(1..4));
        let denotes = (0..rng.usize(1..5)).map(|_| rng.usize(..size)).collect();
        let (theory, members, edges) = Default::default();
        let mut planted = Self { theory, size, members, edges, denotes, roles };
        planted.draw_roles(rng);
        planted.draw_atoms(rng);
        for _ in 0..rng.usize(10..120) {
            planted.try_axiom(rng);
        }
        planted
    }

    fn draw_roles(&mut self, rng: &mut Rng) {
        let wider = &mut self.theory.super_roles;
        *wider = (0..self.roles.end).map(|role| vec![Role(role)]).collect();
        for _ in 0..rng.usize(..3) {
            let [sub, sup] = [(); 2].map(|()| Role(rng.u32(self.roles.clone())));
            for (sub, sup) in [(sub, sup), (sub.inverse(), sup.inverse())] {
                let above = wider[sup.0 as usize].clone();
                for list in wider.iter_mut().filter(|list| list.contains(&sub)) {
                    list.extend(&above);
                    list.sort();
                    list.dedup();
                }
            }
        }
        for role in self.roles.clone().step_by(2) {
            self.theory.vocabulary.object_properties.fresh();
            // Permutations are what makes counting tight.
            let mut targets: Vec<usize> = (0..self.size).collect();
            rng.shuffle(&mut targets);
            let mut pairs: Vec<_> =
                targets.into_iter().enumerate().filter(|_| rng.u8(..5) > 0).collect();
            pairs.extend(
                (0..rng.usize(..3)).map(|_| (rng.usize(..self.size), rng.usize(..self.size))),
            );
            for ((a, b), &role) in
                pairs.into_iter().flat_map(|p| wider[role as usize].iter().map(move |r| (p, r)))
            {
                self.edges.extend([(a, role, b), (b, role.inverse(), a)]);
            }
        }
    }

    fn draw_atoms(&mut self, rng: &mut Rng) {
        self.theory.atoms = vec![Meaning::Fresh; 2];
        let mut add = |meaning, has: &mut dyn FnMut(usize) -> bool| {
            let atom = self.theory.add_atom(meaning);
            self.members.extend((0..self.size).filter(|&at| has(at)).map(|at| (at, atom)));
        };
        (0..rng.usize(2..7)).for_each(|_| add(Meaning::Fresh, &mut |_| rng.bool()));
        let nominals = rng.usize(..=self.denotes.len());
        for (individual, &element) in (0..).zip(&self.denotes[..nominals]) {
            add(Meaning::Nominal(Individual(individual)), &mut |at| at == element);
        }
        for role in self.roles.clone().step_by(2).map(Role).filter(|_| rng.u8(..5) == 0) {
            add(Meaning::SelfLoop(role), &mut |at| self.edges.contains(&(at, role, at)));
        }
        self.denotes.iter().for_each(|_| _ = self.theory.vocabulary.individuals.fresh());
    }

    fn has(&self, element: usize, lit: Lit) -> bool {
        (lit.atom() == Atom::THING || self.members.contains(&(element, lit.atom())))
            == lit.is_positive()
    }

    fn lit(&self, rng: &mut Rng) -> Lit {
        Lit(2 * rng.u32(2..self.theory.atoms.len() as u32) + u32::from(rng.u8(..3) == 0))
    }

    /// A random fact, or its negation: whichever holds.
    fn fact(&self, rng: &mut Rng) -> Fact {
        let [a, b] = [(); 2].map(|()| Individual(rng.u32(..self.denotes.len() as u32)));
        let [x, y] = [a, b].map(|individual| self.denotes[individual.0 as usize]);
        let (lit, role) = (self.lit(rng), Role(rng.u32(self.roles.clone())));
        match rng.u8(..4) {
            0 if x == y => Fact::Same(a, b),
            0 => Fact::Different(a, b),
            1 if self.edges.contains(&(x, role, y)) => Fact::Edge(a, role, b),
            1 => Fact::NoEdge(a, role, b),
            _ => Fact::Member(a, if self.has(x, lit) { lit } else { !lit }),
        }
    }

    fn try_axiom(&mut self, rng: &mut Rng) {
        let [role, other] = [(); 2].map(|()| Role(rng.u32(self.roles.clone())));
        let trigger = if rng.u8(..4) == 0 { Atom::THING } else { self.lit(rng).atom() };
        let filler = if rng.u8(..3) == 0 { Lit::TRUE } else { self.lit(rng) };
        let count = |at| {
            (0..self.size)
                .filter(|&far| self.edges.contains(&(at, role, far)) && self.has(far, filler))
                .count() as u32
        };
        let counts: Vec<u32> =
            (0..self.size).filter(|&at| self.has(at, trigger.positive())).map(count).collect();
        let restriction = |count| Cardinality { trigger, count, role, filler };
        match rng.u8(..10) {
            0..3 => {
                let mut clause: Vec<Lit> = (0..rng.usize(2..4)).map(|_| self.lit(rng)).collect();
                clause.sort();
                clause.dedup_by_key(|lit| lit.atom());
                if (0..self.size).all(|at| clause.iter().any(|&lit| self.has(at, lit))) {
                    self.theory.clauses.push(clause.into());
                }
            }
            3..6 => {
                let least = counts.iter().min().copied().unwrap_or(2);
                self.theory.at_least.extend((least > 0).then(|| restriction(least)));
            }
            6 | 7 => match counts.iter().max().copied().unwrap_or(0) {
                0 => self.theory.universals.push(Universal { trigger, role, filler: !filler }),
                most => self.theory.at_most.push(restriction(most)),
            },
            8 if !self
                .edges
                .iter()
                .any(|&(a, r, b)| r == role && self.edges.contains(&(a, other, b))) =>
            {
                self.theory.disjoint_roles.push((role, other));
            }
            _ => match self.fact(rng) {
                Fact::Member(a, lit) => self.theory.members.push((a, lit)),
                Fact::Edge(a, role, b) => self.theory.edges.push((a, role, b)),
                Fact::Same(a, b) => self.theory.same.push((a, b)),
                Fact::Different(a, b) => self.theory.different.push(vec![a, b]),
                Fact::NoEdge(..) => {}
            },
        }
    }

    /// Each question goes to the tableau and to counting with totals in turn, as in the reasoner.
    fn is_found(&self, semantics: Semantics, rng: &mut Rng) -> Result<bool, Undecided> {
        let theory = Arc::new(self.theory.clone());
        let mut tableau = Engine::new(theory.clone(), semantics);
        let mut totals = Questions::new(theory, semantics);
        let mut ask = |question: &dyn Fn(&mut dyn Solver, &Budget) -> Result<bool, Undecided>| {
            let mut engines: Vec<&mut dyn Solver> = vec![&mut tableau, &mut totals];
            for allowance in (15..=MOST_DOUBLINGS).map(|doublings| 1 << doublings) {
                for engine in std::mem::take(&mut engines) {
                    match question(engine, &Budget::default().with_allowance(allowance)) {
                        Err(Undecided::OutOfSteps) => engines.push(engine),
                        Err(reason) if !reason.to_string().contains("internal") => {}
                        outcome => return outcome,
                    }
                }
            }
            Err(Undecided::OutOfSteps)
        };
        let mut is_found = ask(&|engine, budget| Ok(engine.solve(&[], budget)?.is_some()))?;
        for element in 0..self.size {
            let lits = (0..rng.usize(1..5)).map(|_| self.lit(rng));
            let lits: Vec<Lit> =
                lits.map(|lit| if self.has(element, lit) { lit } else { !lit }).collect();
            is_found &= ask(&|engine, budget| {
                let found = engine.element(&lits, budget)?;
                Ok(found.is_some_and(|e| e.certain.iter().all(|a| self.has(element, a.positive()))))
            })?;
            let goal = [vec![self.fact(rng)], vec![self.fact(rng)]];
            is_found &= ask(&|engine, budget| Ok(engine.solve(&goal, budget)?.is_some()))?;
        }
        Ok(is_found)
    }
}

/// An engine's last allowance is some seconds' worth of steps.
const MOST_DOUBLINGS: u32 = 22;

fn plant(seeds: Range<u64>) {
    let mut faults = Vec::new();
    for (seed, semantics) in
        seeds.flat_map(|seed| [(seed, Semantics::Finite), (seed, Semantics::Unrestricted)])
    {
        let outcome = std::panic::catch_unwind(|| {
            let mut rng = Rng::with_seed(seed);
            Planted::new(&mut rng).is_found(semantics, &mut rng)
        });
        if !matches!(outcome, Ok(Ok(true))) {
            faults.push(format!("seed {seed}, {semantics:?}: {outcome:?}"));
            println!("{}", faults[faults.len() - 1]);
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_planted_model_is_always_found() {
    plant(0..300);
}

#[test]
#[ignore = "a soak"]
fn a_planted_model_is_always_found_at_length() {
    plant(300..10_000);
}
