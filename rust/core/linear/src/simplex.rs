//! The simplex method for bounded variables, without an objective (Dutertre and de Moura,
//! *A Fast Linear-Arithmetic Solver for DPLL(T)*, 2006).
//!
//! Each row of the system gets a variable for its left side. The table expresses the basic variables
//! in the others, which always lie within their bounds. A pivot puts one basic variable back on a
//! bound that it broke. Pivots are picked to keep the table sparse; if that goes on for too long,
//! Bland's rule takes over, which cannot cycle.

use crate::sparse::{self, Sparse};
use crate::{Rational, System, spend};
use finowl_model::budget::{Budget, Undecided};
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

#[derive(Clone)]
pub(crate) struct Bounds {
    pub lower: Rational,
    pub upper: Option<Rational>,
}

#[derive(Clone)]
pub(crate) struct Simplex {
    /// The system's own variables are the first so many.
    width: usize,
    bounds: Vec<Bounds>,
    values: Vec<Rational>,
    table: Vec<Sparse>,
    basic: Vec<u32>,
    row_of: Vec<Option<u32>>,
    /// The rows that hold each variable, and some that no longer do.
    columns: Vec<Vec<u32>>,
    column_size: Vec<u32>,
    /// Rows whose basic variable is out of bounds, each after its length.
    broken: BTreeSet<(usize, u32)>,
    /// The length under which each row stands in `broken`.
    listed: Vec<Option<usize>>,
    /// The entries touched since steps were last spent.
    touched: usize,
}

impl Simplex {
    pub fn new(system: &System) -> Self {
        let (width, height) = (system.lower.len(), system.rows.len());
        let own = system.lower.iter().map(|&lower| Bounds { lower: lower.into(), upper: None });
        let sides = system.rows.iter().map(|row| Bounds {
            lower: row.bound.into(),
            upper: row.is_equation.then(|| row.bound.into()),
        });
        let mut simplex = Self {
            width,
            bounds: own.chain(sides).collect(),
            values: system.lower.iter().map(|&lower| lower.into()).collect(),
            table: system.rows.iter().map(|row| sparse::from_terms(&row.terms)).collect(),
            basic: (width as u32..(width + height) as u32).collect(),
            row_of: (0..width).map(|_| None).chain((0..height as u32).map(Some)).collect(),
            columns: vec![Vec::new(); width + height],
            column_size: vec![0; width + height],
            broken: BTreeSet::new(),
            listed: vec![None; height],
            touched: width + system.rows.iter().map(|row| 4 + 2 * row.terms.len()).sum::<usize>(),
        };
        for row in 0..height {
            let mut value = Rational::ZERO;
            for (variable, factor) in &simplex.table[row] {
                value = &value + &(factor * &simplex.values[*variable as usize]);
                simplex.columns[*variable as usize].push(row as u32);
                simplex.column_size[*variable as usize] += 1;
            }
            simplex.values.push(value);
            simplex.review(row as u32);
        }
        simplex
    }

    /// Pivots each equation out of the table for good. The rows stay much shorter, but no longer
    /// show which rows of the system they are sums of, and no bound may be changed afterwards.
    pub fn eliminate_equations(&mut self, budget: &Budget) -> Result<(), Undecided> {
        let is_equation =
            |row: &u32| self.bounds[self.basic[*row as usize] as usize].upper.is_some();
        let rows = (0..self.table.len() as u32).filter(is_equation);
        let mut queue: BinaryHeap<_> =
            rows.map(|row| Reverse((self.table[row as usize].len(), row))).collect();
        while let Some(Reverse((length, row))) = queue.pop() {
            let entries = &self.table[row as usize];
            if entries.len() > length {
                queue.push(Reverse((entries.len(), row)));
            } else if let Some((entering, factor)) =
                entries.iter().min_by_key(|entry| self.column_size[entry.0 as usize])
            {
                spend(std::mem::take(&mut self.touched), budget)?;
                let leaving = self.basic[row as usize] as usize;
                let (entering, change) =
                    (*entering, &(&self.bounds[leaving].lower - &self.values[leaving]) / factor);
                self.shift(entering, &change);
                self.pivot(row, entering, false);
            }
        }
        Ok(())
    }

    /// Adds `Σ coefficient · variable ≥ bound`, and returns the variable of its left side.
    pub fn add_row(&mut self, terms: &Sparse, bound: Rational) -> usize {
        let (variable, row) = (self.values.len(), self.table.len() as u32);
        let (mut entries, mut value) = (Sparse::new(), Rational::ZERO);
        for (own, factor) in terms {
            let unit = vec![(*own, Rational::ONE)];
            value = &value + &(factor * &self.values[*own as usize]);
            let spelled = self.row_of[*own as usize].map_or(&unit, |row| &self.table[row as usize]);
            self.touched += entries.len() + spelled.len();
            sparse::add_multiple(&mut entries, factor, spelled, |_, _| {});
        }
        for &(own, _) in &entries {
            self.columns[own as usize].push(row);
            self.column_size[own as usize] += 1;
        }
        self.bounds.push(Bounds { lower: bound, upper: None });
        self.values.push(value);
        self.table.push(entries);
        self.basic.push(variable as u32);
        self.row_of.push(Some(row));
        self.columns.push(Vec::new());
        self.column_size.push(0);
        self.listed.push(None);
        self.review(row);
        variable
    }

    /// A basic variable in terms of the others, and their values.
    pub fn definition(&self, variable: usize) -> Option<(&Sparse, &[Rational])> {
        Some((&self.table[self.row_of[variable]? as usize], &self.values))
    }

    /// The number of entries that a copy has to copy.
    pub fn size(&self) -> usize {
        4 * self.values.len() + self.table.iter().map(Vec::len).sum::<usize>()
    }

    /// The bounds that a row without a solution runs into, each with whether it is an upper one.
    pub fn blocking(&self, row: u32) -> impl Iterator<Item = (usize, bool)> {
        let basic = self.basic[row as usize] as usize;
        let too_low = self.values[basic] < self.bounds[basic].lower;
        let others = self.table[row as usize].iter();
        let others =
            others.map(move |(own, factor)| (*own as usize, factor.is_positive() == too_low));
        others.chain([(basic, !too_low)])
    }

    pub fn solution(&self) -> &[Rational] {
        &self.values[..self.width]
    }

    pub fn bounds(&self, variable: usize) -> &Bounds {
        &self.bounds[variable]
    }

    pub fn set_bounds(&mut self, variable: usize, bounds: Bounds) {
        self.bounds[variable] = bounds;
        if let Some(row) = self.row_of[variable] {
            self.review(row);
        } else if let Some(bound) = self.broken_bound(variable) {
            let change = bound - &self.values[variable];
            self.shift(variable as u32, &change);
        }
    }

    /// Moves to a solution, or returns a row of the table that shows there is none.
    pub fn check(&mut self, budget: &Budget) -> Result<Option<u32>, Undecided> {
        self.check_raising(0, budget)
    }

    /// As [`Self::check`], but each variable may be raised so many times without a pivot, so the
    /// solution need not be a vertex. Every pivot ties two variables together, and in a large sparse
    /// system those ties would fill the table.
    pub fn check_raising(&mut self, times: u8, budget: &Budget) -> Result<Option<u32>, Undecided> {
        let mut raised = vec![0; if times > 0 { self.values.len() } else { 0 }];
        for pivots in 0.. {
            let bland = pivots > 20 * self.values.len() + 100;
            let rank = |variable: u32, size: usize| (if bland { 0 } else { size }, variable);
            let mut rows = self.broken.iter().map(|entry| entry.1);
            let row =
                if bland { rows.min_by_key(|&row| self.basic[row as usize]) } else { rows.next() };
            spend(std::mem::take(&mut self.touched), budget)?;
            let Some(row) = row else { break };
            let leaving = self.basic[row as usize] as usize;
            let gap = self.broken_bound(leaving).expect("a broken row") - &self.values[leaving];
            let helpful = self.table[row as usize]
                .iter()
                .filter(|(v, factor)| self.can_move(*v, factor.is_positive() == gap.is_positive()));
            let Some((entering, factor)) =
                helpful.min_by_key(|(v, _)| rank(*v, self.column_size[*v as usize] as usize))
            else {
                return Ok(Some(row));
            };
            let (entering, change) = (*entering, &gap / factor);
            self.shift(entering, &change);
            let is_free = change.is_positive() && self.bounds[entering as usize].upper.is_none();
            match raised.get_mut(entering as usize) {
                Some(count) if is_free && *count < times => *count += 1,
                _ => self.pivot(row, entering, true),
            }
        }
        Ok(None)
    }

    /// The row of the table is a sum of rows of the system; these are their factors.
    pub fn multipliers(&self, row: u32) -> Vec<(usize, Rational)> {
        let leaving = self.basic[row as usize];
        let too_low = self.values[leaving as usize] < self.bounds[leaving as usize].lower;
        let others = self.table[row as usize].iter().map(|(variable, factor)| (*variable, -factor));
        others
            .chain([(leaving, Rational::ONE)])
            .filter(|(variable, _)| *variable as usize >= self.width)
            .map(|(v, factor)| (v as usize - self.width, if too_low { factor } else { -&factor }))
            .collect()
    }

    fn can_move(&self, variable: u32, up: bool) -> bool {
        let (value, bounds) = (&self.values[variable as usize], &self.bounds[variable as usize]);
        if up {
            bounds.upper.as_ref().is_none_or(|upper| value < upper)
        } else {
            *value > bounds.lower
        }
    }

    fn broken_bound(&self, variable: usize) -> Option<&Rational> {
        let (value, Bounds { lower, upper }) = (&self.values[variable], &self.bounds[variable]);
        if value < lower { Some(lower) } else { upper.as_ref().filter(|upper| value > upper) }
    }

    fn review(&mut self, row: u32) {
        let is_broken = self.broken_bound(self.basic[row as usize] as usize).is_some();
        let now = is_broken.then(|| self.table[row as usize].len());
        let before = std::mem::replace(&mut self.listed[row as usize], now);
        if before != now {
            before.inspect(|&length| _ = self.broken.remove(&(length, row)));
            self.broken.extend(now.map(|length| (length, row)));
        }
    }

    /// Changes a variable that is not basic, and leaves its column exact.
    fn shift(&mut self, variable: u32, change: &Rational) {
        let mut rows = std::mem::take(&mut self.columns[variable as usize]);
        rows.sort_unstable();
        rows.dedup();
        self.touched += 2 * rows.len();
        rows.retain(|&row| {
            let entries = &self.table[row as usize];
            let Some(at) = sparse::position(entries, variable) else { return false };
            let value = &mut self.values[self.basic[row as usize] as usize];
            *value = &*value + &(&entries[at].1 * change);
            self.review(row);
            true
        });
        self.columns[variable as usize] = rows;
        self.values[variable as usize] = &self.values[variable as usize] + change;
    }

    fn pivot(&mut self, row: u32, entering: u32, keeps_leaving: bool) {
        let leaving = self.basic[row as usize];
        let mut solved = std::mem::take(&mut self.table[row as usize]);
        let (_, factor) = solved.remove(sparse::position(&solved, entering).expect("a pivot"));
        let scale = &-&Rational::ONE / &factor;
        self.touched += solved.len();
        solved.iter_mut().for_each(|entry| entry.1 = &entry.1 * &scale);
        if keeps_leaving {
            solved.insert(solved.partition_point(|entry| entry.0 < leaving), (leaving, -&scale));
        }
        self.columns[leaving as usize] = vec![row];
        self.column_size[leaving as usize] = 1;
        for other in std::mem::take(&mut self.columns[entering as usize]) {
            let entries = &mut self.table[other as usize];
            let Some(at) = sparse::position(entries, entering) else { continue };
            let (_, factor) = entries.remove(at);
            self.touched += entries.len() + solved.len();
            sparse::add_multiple(entries, &factor, &solved, |variable, entered| {
                if entered {
                    self.columns[variable as usize].push(other);
                    self.column_size[variable as usize] += 1;
                } else {
                    self.column_size[variable as usize] -= 1;
                }
            });
            self.review(other);
        }
        self.table[row as usize] = solved;
        self.basic[row as usize] = entering;
        (self.row_of[entering as usize], self.row_of[leaving as usize]) = (Some(row), None);
        self.review(row);
    }
}
