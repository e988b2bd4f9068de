//! What the readers refuse. Each limit is far above real use, and keeps later stages within their
//! stacks and number types.

/// Levels of expressions inside expressions.
pub const NESTING: usize = 1000;

/// The largest number in a cardinality restriction.
pub const CARDINALITY: u32 = 1_000_000_000;

pub(crate) fn too_deep() -> String {
    format!("expressions are nested more than {NESTING} deep, which is the limit")
}

pub(crate) fn cardinality(text: &str) -> Result<u32, String> {
    let digits = text.trim().trim_start_matches('+');
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!("expected a cardinality, found {}", crate::error::quote(text)));
    }
    let number = digits.parse().ok().filter(|&number| number <= CARDINALITY);
    number.ok_or_else(|| format!("the cardinality is above the limit of {CARDINALITY}"))
}
