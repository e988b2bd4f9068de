//! Shares the edge totals of a class out among its elements, in whole edges.
//!
//! Totals within the bounds do not ensure that: three bounds of 1 that overlap in pairs allow an
//! average of 1½ edges, but no element has more than one. If the sets of ends that the bounds count
//! fall into two nested families, their matrix is totally unimodular and any totals can be shared
//! out. Otherwise the shares are built one by one, and where that fails the theory gets a case split.

use crate::balance::Sizes;
use crate::families::Families;
use crate::pool::{ClassId, Degrees, End, TypePool, given_count};
use finowl_linear::{Rational, System};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::ontology::Role;
use finowl_model::theory::{Atom, Lit, has};

/// Elements of a class that have the same number of each end.
pub(crate) struct Share {
    pub population: Rational,
    pub degrees: Degrees,
}

/// Every element with the triggers has at most `count` such successors, or more than that.
pub(crate) struct Split {
    pub triggers: Vec<Atom>,
    pub role: Role,
    pub filler: Vec<Lit>,
    pub count: u32,
}

pub(crate) struct Totals<'a> {
    pool: &'a TypePool,
    class: ClassId,
    /// The ends that occur. The two ends of a symmetric edge are one.
    ends: Vec<End>,
    amounts: Vec<Rational>,
    population: Rational,
    /// For each bound, whether it counts each end.
    counted: Vec<Vec<bool>>,
}

impl<'a> Totals<'a> {
    pub fn new(pool: &'a TypePool, sizes: &Sizes, class: ClassId) -> Self {
        let (mut ends, mut amounts) = (Vec::new(), Vec::new());
        for &end in
            pool.classes[class].ends.iter().filter(|end| sizes.edges[end.edge].is_positive())
        {
            let edge = &pool.edges[end.edge];
            let is_symmetric = edge.classes[0] == edge.classes[1] && edge.roles[0] == edge.roles[1];
            if !is_symmetric || end.side == 0 {
                ends.push(end);
                amounts.push(&sizes.edges[end.edge] * &(1 + i64::from(is_symmetric)).into());
            }
        }
        let bounds = pool.classes[class].bounds.iter();
        let counted =
            bounds.map(|b| ends.iter().map(|&end| pool.counts(b, end)).collect()).collect();
        Self { pool, class, ends, amounts, population: sizes.of_class(pool, class), counted }
    }

    pub fn is_unimodular(&self) -> bool {
        is_unimodular(&self.counted)
    }

    /// By how much a bound is met, for so many elements with these amounts.
    fn slack(&self, bound: usize, population: &Rational, amounts: &[Rational]) -> Rational {
        let counted = amounts.iter().zip(&self.counted[bound]).filter(|pair| *pair.1);
        let bound = &self.pool.classes[self.class].bounds[bound];
        let sum = counted.fold(-&(population * &bound.count.into()), |sum, pair| &sum + pair.0);
        &sum * &bound.restriction.sign().into()
    }

    /// The shares, the wanted individuals first, or `None` if none were found.
    ///
    /// Each round takes as many elements as it can of one whole-numbered shape that is tight
    /// wherever the rest is. That makes one more bound tight or one more amount zero.
    pub fn share_out(&self, budget: &Budget) -> Result<Option<Vec<Share>>, Undecided> {
        let (mut population, mut amounts) = (self.population.clone(), self.amounts.clone());
        let (mut shares, mut wanted) = (Vec::new(), self.pool.classes[self.class].wanted.iter());
        while population.is_positive() {
            let individual = wanted.next().map(|degrees| {
                let degree = |end: &End| degrees.iter().find(|d| d.0 == *end).map_or(0, |d| d.1);
                self.ends.iter().map(degree).collect()
            });
            let is_wanted = individual.is_some();
            let shape =
                if is_wanted { individual } else { self.shape(&population, &amounts, budget)? };
            let Some(degrees) = shape else { return Ok(None) };
            let each: Vec<Rational> = degrees.iter().map(|&degree| degree.into()).collect();
            let slacks = (0..self.counted.len()).map(|b| {
                (self.slack(b, &population, &amounts), self.slack(b, &Rational::ONE, &each))
            });
            let at_mosts = slacks.chain(amounts.iter().cloned().zip(each.iter().cloned()));
            let at_mosts =
                at_mosts.filter(|(_, one)| one.is_positive()).map(|(all, one)| &all / &one);
            let most = at_mosts.fold(population.clone(), Rational::min);
            let taken = if is_wanted { &most / &64.into() } else { most };
            population = &population - &taken;
            amounts.iter_mut().zip(&each).for_each(|(all, one)| *all = &*all - &(one * &taken));
            shares.push(Share {
                population: taken,
                degrees: self.ends.iter().copied().zip(degrees).collect(),
            });
        }
        Ok(Some(shares))
    }

    fn shape(
        &self,
        population: &Rational,
        amounts: &[Rational],
        budget: &Budget,
    ) -> Result<Option<Vec<i64>>, Undecided> {
        let mut system = System { lower: vec![0; self.ends.len()], rows: Vec::new() };
        let bounds = &self.pool.classes[self.class].bounds;
        let most = bounds.iter().map(|bound| bound.count).max().unwrap_or(0).max(0);
        for (end, amount) in amounts.iter().enumerate() {
            let average =
                i64::try_from((amount / population).ceil().to_integer()).unwrap_or(i64::MAX);
            system.at_least(vec![(end, -1)], if amount.is_zero() { 0 } else { -most.max(average) });
        }
        for (at, bound) in bounds.iter().enumerate() {
            let sign = bound.restriction.sign();
            let terms =
                (0..self.ends.len()).filter(|&end| self.counted[at][end]).map(|end| (end, sign));
            let row = system.at_least(terms.collect(), sign * bound.count);
            system.rows[row].is_equation = self.slack(at, population, amounts).is_zero();
        }
        let whole = |value: &Rational| value.to_integer().try_into().expect("a bounded degree");
        Ok(system.solve_integer(usize::MAX, budget)?.map(|found| found.iter().map(whole).collect()))
    }

    /// A number of successors whose average in this class is not whole.
    pub fn split(&self, families: &Families) -> Option<Split> {
        let class = &self.pool.classes[self.class];
        let restrictions = || class.bounds.iter().map(|bound| bound.restriction.cardinality);
        let given = &self.pool.types[class.members[0]].given;
        let triggers = sorted(restrictions().map(|r| r.trigger));
        for (&end, role) in self
            .ends
            .iter()
            .flat_map(|end| self.pool.view(*end).0.iter().map(move |&role| (end, role)))
        {
            let far = self.pool.view(end).1;
            let filler =
                restrictions().map(|r| if has(far, r.filler) { r.filler } else { !r.filler });
            let filler: Vec<Lit> = filler.filter(|&lit| lit != Lit::TRUE).collect();
            let matches = |(roles, far): (&[Role], &[Atom])| {
                roles.contains(&role) && filler.iter().all(|&lit| has(far, lit))
            };
            let alike =
                self.ends.iter().zip(&self.amounts).filter(|pair| matches(self.pool.view(*pair.0)));
            let average = &alike.fold(Rational::ZERO, |sum, pair| &sum + pair.1) / &self.population;
            if !average.is_integer() && families.of(role).is_some() {
                let given = given_count(given, |roles, far| matches((roles, far))) as u32;
                let count = u32::try_from(average.floor().to_integer()).ok()? + given;
                return Some(Split { triggers, role, filler, count });
            }
        }
        None
    }
}

/// Whether the bounds can be given two colours so that no two of one colour cross. Each
/// comes as whether it counts each end.
pub(crate) fn is_unimodular(counted: &[Vec<bool>]) -> bool {
    let cross = |a: usize, b: usize| {
        let mut pairs = [(true, true), (true, false), (false, true)].into_iter();
        pairs.all(|(x, y)| counted[a].iter().zip(&counted[b]).any(|pair| pair == (&x, &y)))
    };
    let mut colours: Vec<Option<bool>> = vec![None; counted.len()];
    for first in 0..colours.len() {
        let mut stack = Vec::from_iter(colours[first].is_none().then_some((first, false)));
        while let Some((bound, colour)) = stack.pop() {
            match colours[bound].replace(colour) {
                Some(old) if old != colour => return false,
                Some(_) => {}
                None => stack
                    .extend((0..colours.len()).filter(|&b| cross(bound, b)).map(|b| (b, !colour))),
            }
        }
    }
    true
}
