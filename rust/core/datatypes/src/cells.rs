//! Cuts each value space into cells on which given tests are constant, and counts their values.

use crate::number::power_of_ten;
use crate::partition::INFINITE;
use crate::set::Test;
use crate::strings;
use crate::time::{Calendar, DAY, Duration, MAX_OFFSET, MINUTE, Moment, SECOND};
use crate::value::{Space, Value};
use finowl_model::budget::Undecided;
use finowl_model::limits::datatypes::{MAX_MONTHS, MAX_OCTETS};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Lists the values of a cell, each once, the plainest first.
pub(crate) type Source = Arc<dyn Fn() -> Box<dyn Iterator<Item = Value>> + Send + Sync>;
/// Takes a cell: a value of its space that every bound treats as it does the cell, the result
/// of each test there, its size (not 0), and its values.
pub(crate) type Sink<'a> =
    dyn FnMut(&Value, &dyn Fn(&Test) -> Option<bool>, u64, Source) -> Result<(), Undecided> + 'a;

fn numbered(size: u64, nth: impl Fn(u64) -> Value + Send + Sync + 'static) -> Source {
    let nth = Arc::new(nth);
    Arc::new(move || {
        let nth = Arc::clone(&nth);
        Box::new((0..size).map(move |n| nth(n)))
    })
}

/// A cell whose first value speaks for all.
fn cell(
    sink: &mut Sink<'_>,
    size: u64,
    nth: impl Fn(u64) -> Value + Send + Sync + 'static,
) -> Result<(), Undecided> {
    let sample = nth(0);
    let holds = |test: &Test| match test {
        Test::Pattern(_) | Test::Digits { .. } if size > 1 && sample.text().is_none() => None,
        _ => test.holds(&sample),
    };
    sink(&sample, &holds, size, numbered(size, nth))
}

/// Spaces that no test names lie in the same sets, so one infinite cell stands for them all.
pub(crate) fn cut(tests: &[&Test], sink: &mut Sink<'_>) -> Result<(), Undecided> {
    let (mut spaces, mut unknown) = (BTreeSet::new(), BTreeSet::new());
    for test in tests {
        match test {
            Test::Space(space) => _ = spaces.insert(*space),
            Test::Bound { limit, .. } => _ = spaces.insert(limit.space()),
            Test::Opaque(iri) => _ = unknown.insert(iri.clone()),
            _ => {}
        }
    }
    if !spaces.contains(&Space::String) {
        cell(sink, INFINITE, |n| Value::String(format!("value {}", n + 1).into()))?;
    }
    spaces.insert(Space::Real);
    strings::cut(tests, &spaces, sink)?;
    for &space in &spaces {
        let in_space =
            |test: &&&Test| matches!(test, Test::Bound { limit, .. } if limit.space() == space);
        let bounds: Vec<&Test> = tests.iter().filter(in_space).copied().collect();
        match space {
            Space::Real => reals(&bounds, sink)?,
            Space::Float => floats(&bounds, sink, f32::INFINITY.to_bits().into(), |sign, bits| {
                Value::float(f32::from_bits(u32::from(sign) << 31 | bits as u32))
            })?,
            Space::Double => floats(&bounds, sink, f64::INFINITY.to_bits(), |sign, bits| {
                Value::double(f64::from_bits(u64::from(sign) << 63 | bits))
            })?,
            Space::Boolean => cell(sink, 2, |n| Value::Boolean(n == 0))?,
            Space::Hex => octets(tests, sink, Value::Hex)?,
            Space::Base64 => octets(tests, sink, Value::Base64)?,
            Space::Xml => cell(sink, INFINITE, |n| Value::Xml(format!("<v>{n}</v>").into()))?,
            Space::Moment(calendar) => moments(calendar, &bounds, sink)?,
            Space::Duration => durations(&bounds, sink)?,
            Space::String | Space::Tagged | Space::Uri | Space::Opaque => {}
        }
    }
    // The data domain may hold values of no datatype that the ontology names.
    for iri in unknown.into_iter().chain(["urn:finowl:otherDatatype".to_owned()]) {
        cell(sink, INFINITE, move |n| {
            Value::Opaque(Box::new((format!("value {n}"), iri.clone())))
        })?;
    }
    Ok(())
}

fn reals(bounds: &[&Test], sink: &mut Sink<'_>) -> Result<(), Undecided> {
    let limits = bounds.iter().filter_map(|test| match test {
        Test::Bound { limit: Value::Number(number), .. } => Some(number.ratio()),
        _ => None,
    });
    let points: BTreeSet<_> = limits.chain([BigRational::zero()]).collect();
    let points: Vec<_> = points.into_iter().collect();
    let mut gaps: Vec<_> = (0..=points.len()).collect();
    let zero = points.partition_point(Signed::is_negative);
    gaps.sort_by_key(|&gap| (gap <= zero, gap.abs_diff(zero)));
    let mut fractions = Vec::new();
    for gap in gaps {
        let (low, high) = (gap.checked_sub(1).map(|at| &points[at]), points.get(gap));
        if let Some(point) = low.cloned() {
            cell(sink, 1, move |_| Value::Number(point.clone().into()))?;
        }
        let first: Option<BigInt> = low.map(|low| low.floor().to_integer() + 1);
        let last: Option<BigInt> = high.map(|high| high.ceil().to_integer() - 1);
        let size = first.as_ref().zip(last.as_ref()).map(|(first, last)| last - first + 1u32);
        let size = size.and_then(|size| size.to_u64()).unwrap_or(INFINITE);
        let (start, step) = if gap <= zero { (last, -1i32) } else { (first, 1) };
        let start = start.expect("zero is a point");
        if size > 0 {
            cell(sink, size, move |n| Value::Number((&start + BigInt::from(n) * step).into()))?;
        }
        let low = low.cloned().unwrap_or_else(|| &points[0] - BigRational::one());
        fractions.push((high.cloned().unwrap_or_else(|| &low + BigRational::one()), low));
    }
    for (high, low) in fractions {
        // Two steps of `unit` from `low` stay below `high`, and `base + unit` passes no integer.
        let mut unit = BigRational::one();
        while &low + &unit + &unit > high {
            unit /= BigInt::from(10);
        }
        let base = (&low / &unit).ceil() * &unit;
        for kind in 0..3 {
            let (base, unit) = (base.clone(), unit.clone());
            cell(sink, INFINITE, move |n| {
                let places = n.to_string().len() + 1;
                let part = BigRational::new(BigInt::from(n) * 10 + 5, power_of_ten(places));
                let nudge = BigRational::new(1.into(), power_of_ten(places) * 3);
                match kind {
                    0 => Value::Number((&base + &unit * part).into()),
                    1 => Value::Number((&base + &unit * (part + nudge)).into()),
                    _ => Value::Irrational((&base + &unit * part).into()),
                }
            })?;
        }
    }
    Ok(())
}

/// Values numbered in rising order, so that each bound changes its result at most once.
struct Line<F> {
    first: i128,
    last: i128,
    /// Whether the numbers are ticks, which stand for infinitely many values.
    dense: bool,
    /// Whether the values go on for ever beyond `first` and `last`.
    endless: bool,
    /// Whether a value stands for its instant in every time zone but the universal one.
    in_all_zones: bool,
    nth: F,
}

impl<F: Fn(i128) -> Value + Clone + Send + Sync + 'static> Line<F> {
    fn cut(&self, bounds: &[&Test], sink: &mut Sink<'_>) -> Result<(), Undecided> {
        let mut starts = BTreeSet::from([self.first, self.last + 1]);
        for bound in bounds {
            let holds = |index| bound.holds(&(self.nth)(index));
            let (mut low, mut high, at_first) = (self.first, self.last, holds(self.first));
            if holds(high) != at_first {
                while low + 1 < high {
                    let middle = low + (high - low) / 2;
                    *if holds(middle) == at_first { &mut low } else { &mut high } = middle;
                }
                starts.insert(high);
            }
        }
        for (&first, &end) in starts.iter().zip(starts.iter().skip(1)) {
            let ticks = (end - first).to_u64().unwrap_or(INFINITE);
            let outer = self.endless && (first == self.first || end > self.last);
            // Start near 0, and on whole seconds where there is room.
            let room = if self.dense { (end - first) / 1000 } else { 1 };
            let step = 10i128.pow(room.clamp(1, SECOND).ilog10());
            let (lowest, highest) = (-(-first).div_euclid(step), (end - 1).div_euclid(step));
            let (middle, nth) = (0.clamp(lowest, highest), self.nth.clone());
            let (sample, in_all_zones) = (nth(middle * step), self.in_all_zones);
            let size = match &sample {
                _ if outer || (self.dense && ticks > 1) => INFINITE,
                Value::Moment(moment) if in_all_zones => moment.in_other_zones().count() as u64,
                _ => ticks,
            };
            let holds = |test: &Test| match test {
                Test::Pattern(_) => None,
                _ => test.holds(&sample),
            };
            let source: Source = Arc::new(move || {
                let nth = nth.clone();
                let indices = (middle..=highest).chain((lowest..middle).rev());
                let values = indices.map(move |index| nth(index * step));
                if !in_all_zones {
                    return Box::new(values);
                }
                let moments = values.filter_map(|value| match value {
                    Value::Moment(moment) => Some(moment.in_other_zones()),
                    _ => None,
                });
                Box::new(moments.flatten().map(|moment| Value::Moment(Box::new(moment))))
            });
            sink(&sample, &holds, size, source)?;
        }
        Ok(())
    }
}

/// `infinity` is the bits of that number, and the next bits are a NaN.
fn floats(
    bounds: &[&Test],
    sink: &mut Sink<'_>,
    infinity: u64,
    make: fn(bool, u64) -> Value,
) -> Result<(), Undecided> {
    let nth = move |index: i128| make(index < 0, if index < 0 { !index } else { index } as u64);
    let last = i128::from(infinity);
    Line { first: !last, last, dense: false, endless: false, in_all_zones: false, nth }
        .cut(bounds, sink)?;
    cell(sink, 1, move |_| make(false, infinity + 1))
}

/// A bound looks only at the instant of a value and at whether it has a zone, so the 1,681 zones need
/// no line each.
fn moments(calendar: Calendar, bounds: &[&Test], sink: &mut Sink<'_>) -> Result<(), Undecided> {
    let ((first, last, endless), dense) = (calendar.span(), calendar.is_dense());
    let at = move |index, offset| {
        Value::Moment(Box::new(Moment { calendar, local: calendar.local_time(index), offset }))
    };
    for offset in [None, Some(0)] {
        let nth = move |index| at(index, offset);
        Line { first, last, dense, endless, in_all_zones: false, nth }.cut(bounds, sink)?;
    }
    if bounds.is_empty() && (endless || dense) {
        return Ok(());
    }
    let zones = i128::from(MAX_OFFSET);
    if dense {
        let (first, last) = (first - zones * MINUTE, last + zones * MINUTE);
        let nth = move |index| at(index, Some(0));
        return Line { first, last, dense, endless, in_all_zones: true, nth }.cut(bounds, sink);
    }
    // The zones on one side of Greenwich span less than a day, so day by day they are in order.
    let (first, last) = (first * zones, (last + 1) * zones - 1);
    for earliest in [MAX_OFFSET, -1] {
        let nth = move |index: i128| {
            at(index.div_euclid(zones), Some(earliest - index.rem_euclid(zones) as i16))
        };
        Line { first, last, dense, endless, in_all_zones: false, nth }.cut(bounds, sink)?;
    }
    Ok(())
}

/// One line for each number of months, up to a number that is longer than every bound.
fn durations(bounds: &[&Test], sink: &mut Sink<'_>) -> Result<(), Undecided> {
    let lengths = bounds.iter().filter_map(|test| match test {
        Test::Bound { limit: Value::Duration(limit), .. } => {
            Some(limit.months.abs() + limit.ticks.abs() / (28 * DAY))
        }
        _ => None,
    });
    let longest = lengths.max().unwrap_or(0) + 2;
    if longest > MAX_MONTHS {
        return Err(Undecided::Incomplete("a bound on a duration exceeds 2000 years".to_owned()));
    }
    let duration = |months, ticks| Value::Duration(Box::new(Duration { months, ticks }));
    for sign in [1, -1] {
        for months in (0..=longest).map(|months| sign * months) {
            let (first, last) =
                if sign > 0 { (1, Duration::MAX_TICKS) } else { (-Duration::MAX_TICKS, -1) };
            let nth = move |ticks| duration(months, ticks);
            Line { first, last, dense: true, endless: false, in_all_zones: false, nth }
                .cut(bounds, sink)?;
            if months != 0 || sign > 0 {
                let size = if months == sign * longest { INFINITE } else { 1 };
                cell(sink, size, move |n| duration(months + sign * i128::from(n), 0))?;
            }
        }
    }
    Ok(())
}

/// The lengths at which some test changes its result, after 0, each with the next one.
pub(crate) fn length_spans(tests: &[&Test]) -> Vec<(u64, Option<u64>)> {
    let lengths = tests.iter().filter_map(|test| match test {
        Test::MinLength(length) => Some(*length),
        _ => None,
    });
    let starts: BTreeSet<u64> = lengths.chain([0]).collect();
    let ends = starts.iter().skip(1).copied().map(Some).chain([None]);
    starts.iter().copied().zip(ends).collect()
}

fn octets(
    tests: &[&Test],
    sink: &mut Sink<'_>,
    make: fn(Box<[u8]>) -> Value,
) -> Result<(), Undecided> {
    let count = |length: u64| if length < 8 { 1 << (8 * length) } else { INFINITE };
    for (first, end) in length_spans(tests) {
        let end = end.unwrap_or(u64::MAX);
        let size = (first..end).take(9).map(count).fold(0, u64::saturating_add).max(1);
        let sample = make(Box::default());
        let holds = |test: &Test| match test {
            Test::MinLength(least) => Some(first >= *least),
            Test::Pattern(_) => None,
            _ => test.holds(&sample),
        };
        let of_length = move |length: u64| {
            (0..count(length)).map(move |n| {
                make(
                    n.to_le_bytes()
                        .into_iter()
                        .chain(std::iter::repeat(0))
                        .take(length as usize)
                        .collect(),
                )
            })
        };
        sink(
            &sample,
            &holds,
            size,
            Arc::new(move || Box::new((first..end.min(MAX_OCTETS)).flat_map(of_length))),
        )?;
    }
    Ok(())
}
