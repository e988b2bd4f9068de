//! Rational numbers, the values of `owl:rational` and of the types derived from `xsd:decimal`.

use finowl_model::limits::datatypes::MAX_DIGITS;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Number(Form);

/// An integer that fits is always `Small`, so equal numbers have equal forms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Form {
    Small(i64),
    Big(Box<BigRational>),
}

impl From<i64> for Number {
    fn from(integer: i64) -> Self {
        Self(Form::Small(integer))
    }
}

impl From<BigRational> for Number {
    fn from(ratio: BigRational) -> Self {
        let small = ratio.is_integer().then(|| ratio.numer().to_i64()).flatten();
        Self(small.map_or_else(|| Form::Big(Box::new(ratio)), Form::Small))
    }
}

impl From<BigInt> for Number {
    fn from(integer: BigInt) -> Self {
        BigRational::from(integer).into()
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Form::Small(a), Form::Small(b)) => a.cmp(b),
            _ => match (self.small_fraction(), other.small_fraction()) {
                (Some([a, b]), Some([c, d])) => (a * d).cmp(&(c * b)),
                _ => self.ratio().cmp(&other.ratio()),
            },
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(crate) fn power_of_ten(exponent: usize) -> BigInt {
    num_traits::pow(BigInt::from(10), exponent)
}

impl Number {
    pub fn ratio(&self) -> BigRational {
        match &self.0 {
            Form::Small(integer) => BigInt::from(*integer).into(),
            Form::Big(ratio) => (**ratio).clone(),
        }
    }

    /// The numerator and the denominator, if they fit in 64 bits.
    fn small_fraction(&self) -> Option<[i128; 2]> {
        let parts = match &self.0 {
            Form::Small(integer) => [*integer, 1],
            Form::Big(ratio) => [ratio.numer().to_i64()?, ratio.denom().to_i64()?],
        };
        Some(parts.map(i128::from))
    }

    /// The length of its numerator and denominator together.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Form::Small(integer) => u64::from(65 - integer.unsigned_abs().leading_zeros()),
            Form::Big(ratio) => ratio.numer().bits() + ratio.denom().bits(),
        }
    }

    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Form::Small(_) => true,
            Form::Big(ratio) => ratio.is_integer(),
        }
    }

    /// The digits after the point, if there are finitely many.
    pub(crate) fn fraction_digits(&self) -> Option<usize> {
        let Form::Big(ratio) = &self.0 else { return Some(0) };
        let twos = ratio.denom().trailing_zeros().unwrap_or(0) as usize;
        let (mut rest, mut fives) = (ratio.denom() >> twos, 0);
        while (&rest % 5u32).is_zero() {
            rest /= 5u32;
            fives += 1;
        }
        rest.is_one().then_some(twos.max(fives))
    }

    pub(crate) fn parse_integer(text: &str) -> Option<Self> {
        if !is_digits(text.strip_prefix(['+', '-']).unwrap_or(text)) || text.len() > MAX_DIGITS {
            return None;
        }
        text.parse::<i64>()
            .map(Self::from)
            .ok()
            .or_else(|| Some(text.parse::<BigInt>().ok()?.into()))
    }

    pub(crate) fn parse_decimal(text: &str) -> Option<Self> {
        let Some((whole, fraction)) = text.split_once('.') else {
            return Self::parse_integer(text);
        };
        if !fraction.is_empty() && !is_digits(fraction) {
            return None;
        }
        let scaled = Self::parse_integer(&format!("{whole}{fraction}"))?;
        Some(BigRational::new(scaled.ratio().to_integer(), power_of_ten(fraction.len())).into())
    }

    pub(crate) fn parse_rational(text: &str) -> Option<Self> {
        let (above, below) = text.split_once('/').filter(|(_, below)| is_digits(below))?;
        let below = Self::parse_integer(below)?.ratio();
        (!below.is_zero()).then_some(())?;
        Some((Self::parse_integer(above)?.ratio() / below).into())
    }

    /// The canonical numeral: an integer, a decimal or a fraction.
    pub(crate) fn lexical(&self) -> String {
        let ratio = self.ratio();
        match self.fraction_digits() {
            None | Some(0) => ratio.to_string(),
            Some(places) => {
                let digits = (ratio.abs() * power_of_ten(places)).to_integer().to_string();
                let digits = format!("{digits:0>width$}", width = places + 1);
                let (whole, fraction) = digits.split_at(digits.len() - places);
                format!("{}{whole}.{fraction}", if ratio.is_negative() { "-" } else { "" })
            }
        }
    }
}
