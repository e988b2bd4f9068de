//! Integer solutions under side conditions that are not linear, by branching with backjumping.
//!
//! The caller looks at each rational solution, and names a case split that the solution falls
//! between. Every bound remembers the split that set it, so a contradiction shows which splits it
//! rests on, and the others are not tried again (Prosser, *Hybrid Algorithms for the Constraint
//! Satisfaction Problem*, 1993).
//!
//! Branching alone would walk through a large number one by one where only a remainder is wrong.
//! Cutting planes and a test for divisibility see the remainder at once.

use crate::columns::Columns;
use crate::simplex::{Bounds, Simplex};
use crate::sparse::{self, Sparse};
use crate::{Rational, Row, System, lattice, spend};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::linear::{CUTS_AT_ONCE, CUTS_ON_A_BRANCH};
use std::collections::{BTreeMap, BTreeSet};

/// `Σ coefficient · variable`. No variable occurs twice.
pub type Sum = Vec<(usize, i64)>;

/// Two cases, of which every wanted solution meets one and the present solution neither. Each is a
/// list of sums with their least values.
pub struct Split {
    /// What is split. The same subject again on one branch is a sign that the branch has no end.
    pub subject: Sum,
    pub cases: [Vec<(Sum, i64)>; 2],
}

pub fn negated(sum: &[(usize, i64)]) -> Sum {
    sum.iter().map(|&(variable, factor)| (variable, -factor)).collect()
}

pub fn evaluate(sum: &[(usize, i64)], values: &[Rational]) -> Rational {
    let terms = sum.iter().filter(|term| !values[term.0].is_zero());
    terms.fold(Rational::ZERO, |total, term| &total + &(&values[term.0] * &term.1.into()))
}

/// A whole number, if it is small enough to count with.
pub fn small(value: &Rational) -> Result<i64, Undecided> {
    let number = i64::try_from(value.to_integer()).ok().filter(|n| n.unsigned_abs() < 1 << 62);
    number.ok_or_else(|| Undecided::Incomplete("a population is too large to count".into()))
}

impl Split {
    /// Rounds the sum up or down, unless it is whole.
    pub fn rounding(sum: &Sum, values: &[Rational]) -> Result<Option<Self>, Undecided> {
        let value = evaluate(sum, values);
        if value.is_integer() {
            return Ok(None);
        }
        let floor = small(&value.floor())?;
        let cases = [vec![(sum.clone(), floor + 1)], vec![(negated(sum), -floor)]];
        Ok(Some(Self { subject: sum.clone(), cases }))
    }
}

enum Outcome {
    Solution(Vec<Rational>),
    /// The depths of the splits that the contradiction rests on.
    Conflict(BTreeSet<usize>),
    /// The equations have no whole solution, for reasons that are not traced.
    Indivisible,
    /// Some branch was left unfinished.
    Unfinished,
}

#[derive(Clone)]
struct Node {
    simplex: Simplex,
    /// The depths that a variable's lower (false) or upper (true) bound rests on.
    depths: BTreeMap<(usize, bool), Vec<usize>>,
    /// The left sides of the cutting planes. All other variables take whole values.
    planes: Vec<usize>,
}

impl Node {
    /// Returns the depths of a bound that the new one crosses.
    fn require(&mut self, (sum, least): &(Sum, i64), depth: usize) -> Result<(), Vec<usize>> {
        let (variable, is_upper, bound) = match sum[..] {
            [(variable, 1)] => (variable, false, Rational::from(*least)),
            [(variable, -1)] => (variable, true, Rational::from(-least)),
            _ => {
                let row = self.simplex.add_row(&sparse::from_terms(sum), (*least).into());
                self.depths.insert((row, false), vec![depth]);
                return Ok(());
            }
        };
        let Bounds { lower, upper } = self.simplex.bounds(variable).clone();
        let bounds = match is_upper {
            true if upper.as_ref().is_none_or(|upper| bound < *upper) => {
                Bounds { lower, upper: Some(bound) }
            }
            false if bound > lower => Bounds { lower: bound, upper },
            _ => return Ok(()),
        };
        if bounds.upper.as_ref().is_some_and(|upper| *upper < bounds.lower) {
            return Err(self.depths.get(&(variable, !is_upper)).cloned().unwrap_or_default());
        }
        self.simplex.set_bounds(variable, bounds);
        self.depths.insert((variable, is_upper), vec![depth]);
        Ok(())
    }

    /// Adds Gomory's mixed-integer cut for a variable whose value is a fraction: the variables that
    /// define it lie on their bounds, and must move off them far enough to make it whole.
    fn add_plane(&mut self, variable: usize) {
        let (row, values) = self.simplex.definition(variable).expect("bounds are whole numbers");
        let rest = |value: &Rational| &Rational::ONE - value;
        let gap = &values[variable].ceil() - &values[variable];
        let (mut terms, mut bound, mut depths) = (Sparse::new(), Rational::ONE, Vec::new());
        for (own, factor) in row {
            let (at, value) = (*own as usize, &values[*own as usize]);
            let is_upper = *value != self.simplex.bounds(at).lower;
            debug_assert!(!is_upper || self.simplex.bounds(at).upper.as_ref() == Some(value));
            let factor = if is_upper { -factor } else { factor.clone() };
            let weight = if self.planes.contains(&at) {
                (&factor / &gap).max(&-&factor / &rest(&gap))
            } else {
                let fraction = &factor - &factor.floor();
                (&fraction / &gap).min(&rest(&fraction) / &rest(&gap))
            };
            if !weight.is_zero() {
                let weight = if is_upper { -&weight } else { weight };
                bound = &bound + &(&weight * value);
                terms.push((*own, weight));
                depths.extend(self.depths.get(&(at, is_upper)).into_iter().flatten());
            }
        }
        depths.sort_unstable();
        depths.dedup();
        let plane = self.simplex.add_row(&terms, bound);
        self.planes.push(plane);
        self.depths.insert((plane, false), depths);
    }
}

type Splitter<'a> = dyn FnMut(&[Rational]) -> Result<Option<Split>, Undecided> + 'a;

struct Brancher<'a> {
    /// With the rows of the present branch.
    system: System,
    subjects: Vec<Sum>,
    most_repeats: usize,
    split: &'a mut Splitter<'a>,
    budget: &'a Budget,
}

impl Brancher<'_> {
    fn is_indivisible(&self) -> Result<bool, Undecided> {
        let mut system = self.system.clone();
        system.expose_equations(self.budget)?;
        Ok(!lattice::has_integer_point(&system, self.budget)?)
    }

    fn explore(&mut self, mut node: Node) -> Result<Outcome, Undecided> {
        let most_planes = CUTS_ON_A_BRANCH.min(node.planes.len() + CUTS_AT_ONCE);
        let Split { subject, cases } = loop {
            if let Some(row) = node.simplex.check(self.budget)? {
                let depths = node.simplex.blocking(row).filter_map(|bound| node.depths.get(&bound));
                return Ok(Outcome::Conflict(depths.flatten().copied().collect()));
            }
            let values = node.simplex.solution();
            let Some(split) = (self.split)(values)? else {
                return Ok(Outcome::Solution(values.to_vec()));
            };
            let fraction = split.subject.iter().find(|term| !values[term.0].is_integer());
            match fraction {
                Some(&(variable, _)) if node.planes.len() < most_planes => node.add_plane(variable),
                _ => break split,
            }
        };
        let repeats = self.subjects.iter().filter(|&earlier| *earlier == subject).count();
        let mut is_tested = repeats.is_power_of_two();
        if is_tested && self.is_indivisible()? {
            return Ok(Outcome::Indivisible);
        } else if repeats > self.most_repeats {
            return Ok(Outcome::Unfinished);
        }
        let (depth, rows) = (self.subjects.len(), self.system.rows.len());
        let (mut causes, mut is_unfinished) = (BTreeSet::new(), false);
        for case in cases {
            spend(node.simplex.size() / 4, self.budget)?;
            let mut child = node.clone();
            let required = case.iter().try_for_each(|row| child.require(row, depth));
            let added =
                case.into_iter().map(|(terms, bound)| Row { terms, bound, is_equation: false });
            self.system.rows.extend(added);
            self.subjects.push(subject.clone());
            let outcome = match required {
                Ok(()) => self.explore(child)?,
                Err(crossed) => Outcome::Conflict(crossed.into_iter().chain([depth]).collect()),
            };
            self.subjects.pop();
            self.system.rows.truncate(rows);
            match outcome {
                Outcome::Conflict(more) if more.contains(&depth) => causes.extend(more),
                Outcome::Indivisible => {
                    if !std::mem::replace(&mut is_tested, true) && self.is_indivisible()? {
                        return Ok(outcome);
                    }
                    causes.extend(0..depth);
                }
                Outcome::Unfinished => is_unfinished = true,
                Outcome::Solution(_) | Outcome::Conflict(_) => return Ok(outcome),
            }
        }
        causes.remove(&depth);
        Ok(if is_unfinished { Outcome::Unfinished } else { Outcome::Conflict(causes) })
    }
}

impl System {
    /// A solution in integers for which `split` finds nothing to split, or `None` if there is none.
    ///
    /// A branch is left where one subject has been split too often, and the search starts again with
    /// twice as many allowed. Where variables are unbounded that need not end, so a slow and sure search
    /// gets a share of the steps. It ends if `split` has only finitely many splits for whole numbers.
    /// The variables must start at zero.
    pub fn solve_by_cases(
        &self,
        mut split: impl FnMut(&[Rational]) -> Result<Option<Split>, Undecided>,
        budget: &Budget,
    ) -> Result<Option<Vec<i64>>, Undecided> {
        let mut split_or_round = |values: &[Rational]| match split(values)? {
            None => match values.iter().position(|value| !value.is_integer()) {
                Some(variable) => Split::rounding(&vec![(variable, 1)], values),
                None => Ok(None),
            },
            found => Ok(found),
        };
        let before = budget.steps();
        let mut root =
            Node { simplex: Simplex::new(self), depths: BTreeMap::new(), planes: Vec::new() };
        root.simplex.check(budget)?;
        let (system, split) = (self.clone(), &mut split_or_round);
        let mut brancher =
            Brancher { system, subjects: Vec::new(), most_repeats: 3, split, budget };
        loop {
            match brancher.explore(root.clone())? {
                Outcome::Solution(values) => {
                    return values.iter().map(small).collect::<Result<_, _>>().map(Some);
                }
                Outcome::Conflict(_) | Outcome::Indivisible => return Ok(None),
                Outcome::Unfinished => brancher.most_repeats *= 2,
            }
            let share = budget.with_allowance((budget.steps() - before) / 4);
            match self.solve_point_by_point(brancher.split, &share) {
                Err(Undecided::OutOfSteps) => {}
                outcome => return outcome,
            }
        }
    }

    /// Shows `split` only solutions in whole numbers, which are found by a method that always ends.
    fn solve_point_by_point(
        &self,
        split: &mut Splitter<'_>,
        budget: &Budget,
    ) -> Result<Option<Vec<i64>>, Undecided> {
        let mut todo = vec![Columns::new(self)];
        while let Some(columns) = todo.pop() {
            let Some(point) = columns.point(&vec![true; columns.width()], budget)? else {
                continue;
            };
            let point = &point[..self.lower.len()];
            let Some(Split { cases, .. }) = split(point)? else {
                return point.iter().map(small).collect::<Result<_, _>>().map(Some);
            };
            for case in cases.into_iter().rev() {
                let mut columns = columns.clone();
                for (terms, bound) in case {
                    columns.add(&Row { terms, bound, is_equation: false });
                }
                todo.push(columns);
            }
        }
        Ok(None)
    }
}
