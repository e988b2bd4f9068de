//! Multiplicities, in the spellings that tools and people use.

use crate::printable;
use std::fmt;

/// The largest number that a cardinality restriction takes.
const LARGEST: u32 = 1_000_000_000;

const NUMERALS: [&str; 13] = [
    "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
    "eleven", "twelve",
];

/// What may stand before a number, and whether that is then the lower and the upper bound.
const QUANTIFIERS: [(&str, bool, bool); 11] = [
    ("exactly ", true, true),
    ("only ", true, true),
    ("at least ", true, false),
    ("min ", true, false),
    (">=", true, false),
    ("≥", true, false),
    ("at most ", false, true),
    ("up to ", false, true),
    ("max ", false, true),
    ("<=", false, true),
    ("≤", false, true),
];

/// The default is `0..*`, not written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Multiplicity {
    pub(crate) lower: u32,
    pub(crate) upper: Option<u32>,
    pub(crate) is_lower_written: bool,
    pub(crate) is_upper_written: bool,
}

/// A number, or `Some(None)` for a word that means any number.
pub(crate) fn bound(text: &str) -> Option<Option<u32>> {
    match text.trim().to_lowercase().as_str() {
        "*" | "∗" | "＊" | "-1" | "n" | "m" | "many" | "more" | "∞" => Some(None),
        "several" | "any" | "unbounded" | "unlimited" => Some(None),
        digits if digits.bytes().all(|byte| byte.is_ascii_digit()) => {
            digits.parse().ok().filter(|&number| number <= LARGEST).map(Some)
        }
        word => (0..).zip(NUMERALS).find(|numeral| numeral.1 == word).map(|found| Some(found.0)),
    }
}

impl Multiplicity {
    pub(crate) fn written(lower: u32, upper: Option<u32>) -> Self {
        Self { lower, upper, is_lower_written: true, is_upper_written: true }
    }

    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let bare = |open, close| text.strip_prefix(open)?.strip_suffix(close);
        let text = bare('[', ']').or_else(|| bare('(', ')')).unwrap_or(text);
        if let Some(upper) = bound(text) {
            return Some(Self::written(upper.unwrap_or(0), upper));
        }
        if let Some(Some(lower)) = text.strip_suffix('+').and_then(bound) {
            return Some(Self::written(lower, None));
        }
        for (words, is_lower, is_upper) in QUANTIFIERS {
            if let Some(Some(number)) = text.to_lowercase().strip_prefix(words).and_then(bound) {
                let lower = if is_lower { number } else { 0 };
                return Some(Self::written(lower, is_upper.then_some(number)));
            }
        }
        let separators = ["...", "..", "…", "-", "–", ":", ",", " to ", " or "];
        separators.into_iter().find_map(|separator| {
            let (first, last) = text.split_once(separator)?;
            if separator == ".." && first == last && first.contains(':') {
                // An exporter has taken `0:*` for one number, and given it as both bounds.
                return Self::parse(first);
            }
            let (lower, upper) = (bound(first)?.unwrap_or(0), bound(last)?);
            // A list is an interval only if it has no gap.
            let has_gap = upper.is_some_and(|upper| upper != lower + 1);
            (!has_gap || !matches!(separator, "," | " or ")).then_some(Self::written(lower, upper))
        })
    }

    pub(crate) fn complaint(text: &str) -> String {
        format!("the multiplicity `{}` is no interval of numbers up to {LARGEST}", printable(text))
    }

    pub(crate) fn bounds_nothing(self) -> bool {
        self.lower == 0 && self.upper.is_none()
    }
}

impl fmt::Display for Multiplicity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.upper {
            Some(upper) if upper == self.lower => write!(f, "{upper}"),
            Some(upper) => write!(f, "{}..{upper}", self.lower),
            None => write!(f, "{}..*", self.lower),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Multiplicity;

    #[test]
    fn spellings() {
        let read = |text| Multiplicity::parse(text).map(|read| read.to_string());
        for text in ["*", "n", "many", "0..-1", "0:*..0:*", "n..m", "zero or more"] {
            assert_eq!(read(text).unwrap(), "0..*", "{text}");
        }
        for text in ["2..8", "2-8", "2 .. 8", "2...8", "[2..8]", "2 to 8", "2–8"] {
            assert_eq!(read(text).unwrap(), "2..8", "{text}");
        }
        assert_eq!(read("0,1").unwrap(), "0..1");
        for text in ["1+", "At least one", ">=1", "one or more"] {
            assert_eq!(read(text).unwrap(), "1..*", "{text}");
        }
        assert_eq!(read("exactly two").unwrap(), "2");
        assert_eq!(read("up to 3").unwrap(), "0..3");
        for text in ["", "2,4", "2 or 4", "1,000", "1.5", "1..2..3", "5000000000", "owner", "..3"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
