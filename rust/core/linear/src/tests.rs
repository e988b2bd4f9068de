use crate::{Outcome, Rational, Row, System};
use finowl_model::budget::Budget;

fn random_system(rng: &mut fastrand::Rng, width: usize, size: i64) -> System {
    let mut system = System { lower: (0..width).map(|_| rng.i64(0..2)).collect(), rows: vec![] };
    for _ in 0..rng.usize(1..6) {
        let terms = (0..3).map(|_| (rng.usize(..width), rng.i64(-size..=size))).collect();
        system.add(terms, rng.i64(-3..4), rng.u8(..4) == 0);
    }
    system
}

fn holds(row: &Row, values: &[Rational]) -> bool {
    let terms = row.terms.iter().map(|&(variable, factor)| &values[variable] * &factor.into());
    let sum = terms.fold(Rational::ZERO, |sum, term| &sum + &term);
    if row.is_equation { sum == row.bound.into() } else { sum >= row.bound.into() }
}

fn solves(system: &System, values: &[Rational]) -> bool {
    system.rows.iter().all(|row| holds(row, values))
        && system.lower.iter().zip(values).all(|(&lower, value)| *value >= lower.into())
}

#[test]
fn every_outcome_carries_its_proof() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..4000 {
        let system = random_system(&mut rng, 5, if round % 4 == 0 { 1 << 40 } else { 4 });
        match system.solve(&Budget::default()).unwrap() {
            Outcome::Feasible(values) => assert!(solves(&system, &values), "{system:?}"),
            Outcome::Infeasible(multipliers) => {
                let mut sum = vec![Rational::ZERO; 5];
                let mut gap = Rational::ZERO;
                for (row, factor) in &multipliers {
                    let row = &system.rows[*row];
                    assert!(row.is_equation || factor.is_positive());
                    gap = &gap + &(factor * &row.bound.into());
                    for &(variable, coefficient) in &row.terms {
                        let term = factor * &coefficient.into();
                        gap = &gap - &(&term * &system.lower[variable].into());
                        sum[variable] = &sum[variable] + &term;
                    }
                }
                assert!(gap.is_positive() && !sum.iter().any(Rational::is_positive), "{system:?}");
            }
        }
    }
}

#[test]
fn integer_solutions_agree_with_trying_all_points() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..1500 {
        let mut system = random_system(&mut rng, 3, 4);
        for variable in 0..3 {
            system.at_least(vec![(variable, -1)], -4);
        }
        let point = |code: i64| [code % 5, code / 5 % 5, code / 25].map(Rational::from);
        let expected = (0..125).any(|code| solves(&system, &point(code)));
        let found = system.solve_integer(usize::MAX, &Budget::default()).unwrap();
        assert_eq!(found.is_some(), expected, "{system:?}");
        assert!(found.is_none_or(|v| solves(&system, &v) && v.iter().all(Rational::is_integer)));
    }
}

#[test]
fn large_systems_with_a_planted_solution_are_solved() {
    let mut rng = fastrand::Rng::with_seed(3);
    let planted: Vec<i64> = (0..300).map(|_| rng.i64(1..4)).collect();
    let mut system = System { lower: vec![1; 300], rows: vec![] };
    for _ in 0..400 {
        let [a, b, c] = [(); 3].map(|()| rng.usize(..300));
        let terms = vec![(a, planted[b] + planted[c]), (b, -planted[a]), (c, -planted[a])];
        system.add(terms, 0, rng.u8(..3) == 0);
    }
    let Ok(Outcome::Feasible(values)) = system.solve(&Budget::default()) else { panic!("refuted") };
    assert!(solves(&system, &values));
}

#[test]
fn no_number_is_even_and_odd() {
    let mut system = System::default();
    let [size, pairs, others] = [0; 3].map(|lower| system.variable(lower));
    system.equal(vec![(size, 1), (pairs, -2)], 0);
    system.equal(vec![(size, 1), (others, -2)], 1);
    assert_eq!(system.solve_integer(10, &Budget::default()), Ok(None));
}

#[test]
fn supported_solutions_agree_with_trying_all_small_points() {
    let mut rng = fastrand::Rng::with_seed(3);
    let (mut solved, mut refuted) = (0, 0);
    for _ in 0..1500 {
        let system = System { lower: vec![0; 5], ..random_system(&mut rng, 5, 3) };
        let needs: Vec<[usize; 3]> = (0..3).map(|_| [(); 3].map(|()| rng.usize(..5))).collect();
        let support = |positive: &mut [bool]| {
            needs.iter().for_each(|&[v, a, b]| positive[v] &= positive[a] || positive[b]);
        };
        let is_good = |values: &[Rational]| {
            let is_met = |&[v, a, b]: &[usize; 3]| {
                values[v].is_zero() || values[a].is_positive() || values[b].is_positive()
            };
            solves(&system, values) && needs.iter().all(is_met)
        };
        if let Some(values) = system.solve_supported(&support, &Budget::default()).unwrap() {
            assert!(values.iter().all(Rational::is_integer) && is_good(&values), "{system:?}");
            solved += 1;
        } else {
            let point = |n: i64| [0, 2, 4, 6, 8].map(|shift| Rational::from(n >> shift & 3));
            assert!(!(0..1024).any(|n| is_good(&point(n))), "{system:?} {needs:?}");
            refuted += 1;
        }
    }
    assert!(solved > 300 && refuted > 300);
}

#[test]
fn solving_by_cases_agrees_with_trying_all_points() {
    let mut solved = 0;
    for seed in 0..1500 {
        let (mut rng, mut system) = (fastrand::Rng::with_seed(seed), System::default());
        for _ in 0..4 {
            let variable = system.variable(0);
            system.at_least(vec![(variable, -1)], -4);
        }
        for _ in 0..rng.usize(1..4) {
            let terms: Vec<_> = (0..4).map(|variable| (variable, rng.i64(-7..8))).collect();
            let least = rng.i64(-9..10);
            system.at_least(crate::negated(&terms), -least - rng.i64(0..2));
            system.at_least(terms, least);
        }
        // A side condition that is not linear: the first variable is 0, or the second at least 3.
        let holds = |point: &[i64]| {
            let value = |row: &crate::Row| row.terms.iter().map(|t| point[t.0] * t.1).sum::<i64>();
            system.rows.iter().all(|row| value(row) >= row.bound)
                && (point[0] == 0 || point[1] >= 3)
        };
        let split = |values: &[Rational]| {
            let cases = [vec![(vec![(0, -1)], 0)], vec![(vec![(1, 1)], 3)]];
            let is_broken = values[0].is_positive() && values[1] < 3.into();
            Ok(is_broken.then(|| crate::Split { subject: Vec::new(), cases }))
        };
        let found = system.solve_by_cases(split, &Default::default()).unwrap();
        let exists = (0..625).any(|n| holds(&[n % 5, n / 5 % 5, n / 25 % 5, n / 125]));
        assert_eq!(found.as_ref().map(|point| holds(point)), exists.then_some(true), "seed {seed}");
        solved += usize::from(exists);
    }
    assert!((200..1300).contains(&solved));
}

/// A triangle with no whole point inside, in `x − z` and `y − z`, so that it runs on without end.
#[test]
fn an_endless_prism_without_whole_points_is_refuted() {
    for (a, b) in [(11, 13), (101, 103), (1009, 1013)] {
        let mut system = System::default();
        let [x, y, z] = [0; 3].map(|lower| system.variable(lower));
        let mut side =
            |p: i64, q: i64, least| system.at_least(vec![(x, p), (y, q), (z, -p - q)], least);
        side(a, -b, 1);
        side(1 - a, b, 1);
        side(-1, 0, 1 - b);
        let is_inside = |x: i64, y: i64| a * x - b * y >= 1 && (1 - a) * x + b * y >= 1;
        let exists = (0..b).any(|x| (0..b).any(|y| is_inside(x, y)));
        let budget = Budget::default().with_allowance(20_000_000);
        assert_eq!(system.solve_by_cases(|_| Ok(None), &budget).unwrap().is_some(), exists);
    }
}
