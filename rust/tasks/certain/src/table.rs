//! Rows of numbers under named columns, and the relational algebra on them.

use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use hashbrown::HashTable;
use rustc_hash::FxHasher;
use std::hash::Hasher;

/// A column is named by the number of its variable. A table without columns can still have rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    columns: Vec<u32>,
    cells: Vec<u32>,
    len: usize,
}

fn hash(row: &[u32], positions: &[usize]) -> u64 {
    let mut hasher = FxHasher::default();
    positions.iter().for_each(|&position| hasher.write_u32(row[position]));
    hasher.finish()
}

fn agree(a: &[u32], at: &[usize], b: &[u32], bt: &[usize]) -> bool {
    at.iter().zip(bt).all(|(&i, &j)| a[i] == b[j])
}

/// Finds the rows of a table that have given values in some of its columns.
pub struct Index {
    positions: Vec<usize>,
    /// The last row with each key. `earlier` chains the others.
    last: HashTable<u32>,
    earlier: Vec<u32>,
}

impl Index {
    pub fn new(table: &Table, columns: &[u32]) -> Self {
        let positions = table.positions(columns);
        let (mut last, mut earlier) = (HashTable::new(), Vec::with_capacity(table.len));
        for (number, row) in table.rows().enumerate() {
            let same = |&other: &u32| agree(row, &positions, table.row(other as usize), &positions);
            let rehash = |&other: &u32| hash(table.row(other as usize), &positions);
            let entry = last.entry(hash(row, &positions), same, rehash);
            earlier.push(std::mem::replace(entry.or_insert(u32::MAX).get_mut(), number as u32));
        }
        Self { positions, last, earlier }
    }

    /// The numbers of the rows whose key is at these positions of `row`.
    pub fn find(
        &self,
        table: &Table,
        row: &[u32],
        at: &[usize],
    ) -> impl Iterator<Item = usize> + use<'_> {
        let same = |&other: &u32| agree(row, at, table.row(other as usize), &self.positions);
        let last = self.last.find(hash(row, at), same).copied();
        let earlier = |&row: &u32| Some(self.earlier[row as usize]).filter(|&row| row != u32::MAX);
        std::iter::successors(last, earlier).map(|row| row as usize)
    }
}

impl Table {
    pub fn new(columns: Vec<u32>) -> Self {
        Self { columns, cells: Vec::new(), len: 0 }
    }

    /// One row and no columns: what joins leave unchanged.
    pub fn unit() -> Self {
        Self { len: 1, ..Self::default() }
    }

    pub fn of<R: AsRef<[u32]>>(columns: Vec<u32>, rows: impl IntoIterator<Item = R>) -> Self {
        let mut table = Self::new(columns);
        rows.into_iter().for_each(|row| table.push(row.as_ref().iter().copied()));
        table
    }

    pub fn column(column: u32, cells: &[u32]) -> Self {
        Self::of(vec![column], cells.chunks(1))
    }

    pub fn columns(&self) -> &[u32] {
        &self.columns
    }

    pub fn position(&self, column: u32) -> Option<usize> {
        self.columns.iter().position(|&known| known == column)
    }

    fn positions(&self, columns: &[u32]) -> Vec<usize> {
        columns.iter().map(|&column| self.position(column).expect("a column")).collect()
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn row(&self, number: usize) -> &[u32] {
        &self.cells[number * self.columns.len()..][..self.columns.len()]
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        (0..self.len).map(|number| self.row(number))
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = u32>) {
        self.cells.extend(row);
        self.len += 1;
        debug_assert_eq!(self.cells.len(), self.len * self.columns.len());
    }

    /// The sorted, distinct values of a column.
    pub fn values(&self, column: u32) -> Vec<u32> {
        let position = self.position(column).expect("a column");
        sorted(self.rows().map(|row| row[position]))
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&[u32]) -> bool) {
        let (width, mut kept) = (self.columns.len(), 0);
        for number in 0..self.len {
            if keep(self.row(number)) {
                self.cells.copy_within(number * width..(number + 1) * width, kept * width);
                kept += 1;
            }
        }
        self.len = kept;
        self.cells.truncate(kept * width);
    }

    /// Keeps the first of the rows that agree on these columns.
    pub fn distinct_on(&mut self, columns: &[u32]) {
        let index = Index::new(self, columns);
        let mut first = index.earlier.iter().map(|&earlier| earlier == u32::MAX);
        self.retain(|_| first.next() == Some(true));
    }

    /// These columns, without repeated rows.
    #[must_use]
    pub fn project(&self, columns: &[u32]) -> Self {
        let mut table = Self::new(columns.to_vec());
        table.append(self);
        table.distinct_on(columns);
        table
    }

    /// Adds the rows of a table that has at least these columns.
    pub fn append(&mut self, other: &Self) {
        let positions = other.positions(&self.columns);
        other.rows().for_each(|row| self.push(positions.iter().map(|&position| row[position])));
    }

    /// Keeps the rows that agree with some row of the other table on all its columns or, unless
    /// `wanted`, with none.
    pub fn retain_in(&mut self, other: &Self, wanted: bool) {
        let (index, at) = (Index::new(other, &other.columns), self.positions(&other.columns));
        self.retain(|row| index.find(other, row, &at).next().is_some() == wanted);
    }

    /// Renames the columns, and changes each cell given its position in the row.
    #[must_use]
    pub fn recoded(mut self, columns: Vec<u32>, change: impl Fn(usize, u32) -> u32) -> Self {
        assert_eq!(columns.len(), self.columns.len());
        for (number, cell) in self.cells.iter_mut().enumerate() {
            *cell = change(number % columns.len(), *cell);
        }
        Self { columns, ..self }
    }

    pub fn join(&self, other: &Self, budget: &Budget) -> Result<Self, Undecided> {
        let (shared, new): (Vec<u32>, Vec<u32>) =
            other.columns.iter().partition(|column| self.columns.contains(column));
        let (index, at) = (Index::new(other, &shared), self.positions(&shared));
        let added = other.positions(&new);
        let mut joined = Self::new([&self.columns[..], &new].concat());
        for row in self.rows() {
            for partner in index.find(other, row, &at) {
                if joined.len.is_multiple_of(4096) {
                    budget.check()?;
                }
                joined
                    .push(row.iter().copied().chain(added.iter().map(|&i| other.row(partner)[i])));
            }
        }
        Ok(joined)
    }

    /// Joins the smallest first, and among the rest those that share a column with the result.
    pub fn join_all(mut tables: Vec<Self>, budget: &Budget) -> Result<Self, Undecided> {
        let mut joined: Option<Self> = None;
        loop {
            let known = joined.as_ref().map_or(&[][..], Self::columns);
            let cost = |table: &Self| {
                let new = table.columns.iter().filter(|column| !known.contains(column)).count();
                (new > 0, new == table.columns.len(), table.len)
            };
            let Some(next) = (0..tables.len()).min_by_key(|&i| cost(&tables[i])) else {
                return Ok(joined.unwrap_or_else(Self::unit));
            };
            let next = tables.swap_remove(next);
            joined = Some(match joined {
                Some(joined) => joined.join(&next, budget)?,
                None => next,
            });
        }
    }
}
