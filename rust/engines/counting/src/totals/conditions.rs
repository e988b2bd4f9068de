//! The conditions on populations and edges that are not linear, and the cases that meet them.

use finowl_linear::{Rational, Split, Sum, evaluate, negated, small};
use finowl_model::budget::Undecided;

/// If `premise` is positive, `sum` is at least `least`.
pub(super) struct Condition {
    pub premise: Sum,
    pub sum: Sum,
    pub least: i64,
}

/// Two elements are joined once at most: `edges ≤ first · second`, or `first · (first − 1)`.
pub(super) struct Capacity {
    pub edges: Sum,
    pub first: Sum,
    pub second: Option<Sum>,
    /// The edges that one element of each end asks for.
    pub asked: [i64; 2],
}

pub(super) fn times(sum: &Sum, factor: i64) -> Sum {
    sum.iter().map(|term| (term.0, term.1 * factor)).collect()
}

/// The first sum less the second. They share no variable.
fn excess(mut sum: Sum, less: &Sum) -> Sum {
    sum.extend(negated(less));
    sum.retain(|term| term.1 != 0);
    sum.sort_unstable();
    sum
}

impl Condition {
    pub fn split(&self, values: &[Rational]) -> Option<Split> {
        let Self { premise, sum, least } = self;
        let is_broken =
            evaluate(premise, values).is_positive() && evaluate(sum, values) < (*least).into();
        is_broken.then(|| Split {
            subject: [&premise[..], &negated(sum)].concat(),
            cases: [vec![(premise.clone(), 1), (sum.clone(), *least)], vec![(negated(premise), 0)]],
        })
    }
}

impl Capacity {
    /// The smaller population is large enough for the average degree at the other end, or else it
    /// bounds that degree, which is linear (Pratt-Hartmann 2005 splits on small populations too).
    /// A model needs no edge that neither end asks for, so only finitely many degrees come up.
    pub fn split(&self, values: &[Rational]) -> Result<Option<Split>, Undecided> {
        let edges = evaluate(&self.edges, values);
        if edges.is_zero() {
            return Ok(None);
        }
        let (mut ends, own) = (
            [&self.first, self.second.as_ref().unwrap_or(&self.first)],
            i64::from(self.second.is_none()),
        );
        ends.sort_by_cached_key(|end| evaluate(end, values));
        let [few, many] = ends.map(|end| evaluate(end, values));
        if edges <= &(&few - &own.into()) * &many {
            return Ok(None);
        }
        let asked = match &self.second {
            Some(second) => {
                [times(&self.first, self.asked[0]), times(second, self.asked[1])].concat()
            }
            None => times(&self.first, self.asked[0] + self.asked[1]),
        };
        if !few.is_zero() && edges > evaluate(&asked, values) {
            let cases = [vec![(excess(asked, &self.edges), 0)], vec![(Vec::new(), 1)]];
            return Ok(Some(Split { subject: self.edges.clone(), cases }));
        }
        let degree = if few.is_zero() { 0 } else { small(&(&edges / &many).ceil())? - 1 };
        let most = if few.is_zero() { 0 } else { degree + own };
        let bound = excess(times(ends[1], degree), &self.edges);
        let cases =
            [vec![(ends[0].clone(), most + 1)], vec![(negated(ends[0]), -most), (bound, 0)]];
        Ok(Some(Split { subject: self.edges.clone(), cases }))
    }
}
