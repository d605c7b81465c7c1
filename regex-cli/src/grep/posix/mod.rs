//! The syntaxes of `-G` and `-E`, respelt in this crate's.

pub mod basic;
mod bracket;
pub mod extended;

/// The counts of a repetition, `2`, `2,`, `2,5`, `,5` or `,`, in braces and with a minimum.
fn interval(counts: &str) -> Option<String> {
    let (min, max) = counts.split_once(',').unwrap_or((counts, ""));
    let is_valid = !counts.is_empty() && min.chars().chain(max.chars()).all(|c| c.is_ascii_digit());
    let zero = if min.is_empty() { "0" } else { "" };
    is_valid.then(|| format!("{{{zero}{counts}}}"))
}
