//! The SAT solver, with constants, gates and a limit on its work.

use batsat::{Callbacks, Solver, SolverInterface, SolverOpts, lbool};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::finder::FIRST_SLICE;
use std::cell::Cell;

pub(crate) use batsat::Lit;

/// Why the search at one size ends without a model.
pub(crate) enum Stop {
    /// The clauses are unsatisfiable.
    Refuted,
    Exhausted,
    Undecided(Undecided),
}

impl From<Undecided> for Stop {
    fn from(why: Undecided) -> Self {
        Self::Undecided(why)
    }
}

struct Meter {
    budget: Budget,
    left: Cell<u64>,
    /// The solver pauses when `left` falls to this.
    floor: u64,
}

impl Meter {
    fn spend(&self, steps: u64) {
        self.left.set(self.left.get().saturating_sub(steps));
        // The next poll reports a budget that has run out.
        _ = self.budget.spend(steps);
    }
}

impl Callbacks for Meter {
    fn on_new_clause(&mut self, clause: &[Lit], kind: batsat::ClauseKind) {
        if matches!(kind, batsat::ClauseKind::Learnt) {
            self.spend(20 + clause.len() as u64);
        }
    }

    fn stop(&self) -> bool {
        self.left.get() <= self.floor || self.budget.spend(0).is_err()
    }
}

pub(crate) struct Sat {
    solver: Solver<Meter>,
    pub(crate) truth: Lit,
    /// The last satisfying assignment.
    model: Vec<lbool>,
    clause: Vec<Lit>,
}

impl Sat {
    pub(crate) fn new(effort: u64, budget: &Budget) -> Self {
        let meter = Meter { budget: budget.clone(), left: Cell::new(effort), floor: 0 };
        let mut solver = Solver::new(SolverOpts::default(), meter);
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self { solver, truth, model: Vec::new(), clause: Vec::new() }
    }

    pub(crate) fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    /// A new literal, which the solver first tries as false.
    pub(crate) fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub(crate) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.clause.clear();
        self.clause.extend(clause);
        self.solver.cb().spend(1);
        self.solver.add_clause_reuse(&mut self.clause);
    }

    /// Whether the literal is false in every assignment, as far as is known without search.
    pub(crate) fn is_false(&self, lit: Lit) -> bool {
        self.solver.value_lvl_0(lit) == lbool::FALSE
    }

    /// A literal that is true exactly if all of these are.
    pub(crate) fn and(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let lits: Vec<_> = lits.into_iter().filter(|&lit| !self.is_false(!lit)).collect();
        match lits[..] {
            _ if lits.iter().any(|&lit| self.is_false(lit)) => !self.truth,
            [] => self.truth,
            [lit] => lit,
            _ => {
                // Tried first with the value that it has when every variable is false.
                let gate =
                    if lits.iter().any(|lit| lit.sign()) { self.fresh() } else { !self.fresh() };
                lits.iter().for_each(|&lit| self.add([!gate, lit]));
                self.add(lits.iter().map(|&lit| !lit).chain([gate]));
                gate
            }
        }
    }

    pub(crate) fn or(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(lits.into_iter().map(|lit| !lit))
    }

    /// Literals of which exactly one is true.
    pub(crate) fn choice(&mut self, options: usize) -> Vec<Lit> {
        let mut passed = self.truth;
        let pick = |option| {
            let next = if option + 1 == options { !self.truth } else { self.fresh() };
            self.add([!next, passed]);
            let picked = self.and([passed, !next]);
            passed = next;
            picked
        };
        (0..options).map(pick).collect()
    }

    /// Makes `guard` imply that `count` of the literals are true.
    pub(crate) fn at_least(&mut self, guard: Lit, count: usize, lits: &[Lit]) -> Result<(), Stop> {
        if count == 1 {
            self.add(lits.iter().copied().chain([!guard]));
            return Ok(());
        }
        // `row[n]` implies that `n` of the literals so far are true.
        let mut row = vec![self.truth];
        for (index, &lit) in lits.iter().enumerate() {
            self.spend(0)?;
            row.extend((row.len() <= count).then_some(!self.truth));
            let lowest = count.saturating_sub(lits.len() - index - 1).max(1);
            for n in (lowest..row.len()).rev() {
                let next = self.fresh();
                self.add([!next, row[n], lit]);
                self.add([!next, row[n - 1]]);
                row[n] = next;
            }
        }
        self.add(row.get(count).copied().into_iter().chain([!guard]));
        Ok(())
    }

    pub(crate) fn spend(&self, steps: u64) -> Result<(), Stop> {
        let meter = self.solver.cb();
        meter.spend(steps);
        meter.budget.spend(0)?;
        if meter.left.get() == 0 { Err(Stop::Exhausted) } else { Ok(()) }
    }

    pub(crate) fn refill(&mut self, effort: u64) {
        self.solver.cb().left.set(effort);
    }

    /// Looks for an assignment, for at most `steps`. None if that is not enough to tell.
    pub(crate) fn solve(&mut self, assumptions: &[Lit], steps: u64) -> Result<Option<bool>, Stop> {
        self.solver.cb_mut().floor = self.solver.cb().left.get().saturating_sub(steps);
        let before = self.solver.num_propagations();
        let result = self.solver.solve_limited(assumptions);
        if result == lbool::TRUE {
            self.model = self.solver.get_model().to_vec();
            self.solver.cb().spend(self.model.len() as u64 / 64);
        }
        self.solver.cb().spend((self.solver.num_propagations() - before) / 8);
        if result == lbool::UNDEF {
            self.spend(0)?;
            return Ok(None);
        }
        Ok(Some(result == lbool::TRUE))
    }

    /// Solves in slices, because propagations are charged only between them.
    pub(crate) fn decide(&mut self) -> Result<bool, Stop> {
        let mut steps = FIRST_SLICE;
        loop {
            if let Some(is_satisfiable) = self.solve(&[], steps)? {
                return Ok(is_satisfiable);
            }
            steps += steps / 2;
        }
    }

    /// A variable that is newer than the last assignment is false.
    pub(crate) fn holds(&self, lit: Lit) -> bool {
        (self.model.get(lit.var().idx() as usize) == Some(&lbool::TRUE)) == lit.sign()
    }
}
