//! Describes how a search finds the places to try.

use regex_aot_core::plan::prefilter::{Prefilter, Probe, Thorough};
use regex_aot_core::plan::{InnerLiteral, Search, Starts};
use regex_aot_core::syntax::ByteSet;

use super::label;

/// What the second prefilter does, and why.
pub fn describe_second(second: &InnerLiteral) -> (String, String) {
    (
        format!(
            "probes for another part of a match: {}",
            probes(&second.prefilter)
        ),
        "it skips ahead in texts where the first prefilter keeps finding false starts".into(),
    )
}

/// What the look for delimiters does, and why.
pub fn describe_delimiters(bytes: &[u8]) -> (String, String) {
    let labels = bytes
        .iter()
        .map(|&byte| label::bytes(ByteSet::single(byte)));
    (
        format!(
            "each of {}, somewhere in a long text",
            Vec::from_iter(labels).join(" ")
        ),
        "every match has them, and one byte is far quicker to look for than a start".into(),
    )
}

/// What the verifier of an inner literal does, and why.
pub fn describe_verifier() -> (String, String) {
    (
        "compares the rest of the literal at each candidate".into(),
        "a false candidate would start a long walk back".into(),
    )
}

/// What the filter from the end of the text does, and why.
pub fn describe_end_filter(states: usize) -> (String, String) {
    (
        format!("DFA of {states} states that reads back from the end of the text"),
        "it rules out most texts, and the whole DFA would pass its budget".into(),
    )
}

/// What it does, and why.
pub fn describe(search: &Search) -> (String, String) {
    let (what, why) = match &search.starts {
        Starts::Everywhere if search.engines.is_one_pass => {
            ("none", "the engine finds the starts itself")
        }
        Starts::Everywhere => (
            "none: every position is a start",
            "no test of a few bytes would rule out enough of them",
        ),
        Starts::TextStart(Some(required)) => {
            return (
                format!(
                    "one attempt, at the start of the text, if that has {}",
                    probes(required)
                ),
                "the pattern is anchored there, and slow to fail".into(),
            );
        }
        Starts::TextStart(None) => (
            "none: one attempt, at the start of the text",
            "the pattern is anchored there",
        ),
        Starts::SearchStart => (
            "none: one attempt, where the search begins",
            "the pattern is anchored there",
        ),
        Starts::Doubled { .. } => (
            "a comparison of each character with the next",
            "every match begins with a character and its copy",
        ),
        Starts::TextEnd(_) => (
            "none: it walks back from the end of the text",
            "the pattern is anchored there",
        ),
        Starts::Prefilter(prefilter) => {
            let which = if search.adds_text_start {
                "but one at the start of the text "
            } else {
                ""
            };
            return (
                format!("probes for the start of a match: {}", probes(prefilter)),
                format!("every match {which}passes it, and {}", pass_rate(prefilter)),
            );
        }
        Starts::InnerLiteral(InnerLiteral { prefilter, .. }) => {
            return (
                format!(
                    "probes for an inner literal, then a walk back: {}",
                    probes(prefilter)
                ),
                format!(
                    "it is cheaper than a prefilter for the start; every match passes it, and {}",
                    pass_rate(prefilter)
                ),
            );
        }
    };
    (what.into(), why.into())
}

/// What the thorough twin of a prefilter does, and why.
pub fn describe_thorough(thorough: &Thorough) -> (String, String) {
    (
        format!(
            "more probes for the same point: {}",
            probes(&thorough.prefilter)
        ),
        format!(
            "it takes over where false starts are under {} bytes apart{}",
            thorough.gap,
            match thorough.literal {
                Some(_) => ", and moves a probe to where they keep differing",
                None => "",
            }
        ),
    )
}

fn probes(prefilter: &Prefilter) -> String {
    let mut probes: Vec<&Probe> = prefilter.probes.iter().collect();
    probes.sort_by_key(|probe| probe.offset);
    let describe = |probe: &Probe| format!("{} at {:+}", label::bytes(probe.passes), probe.offset);
    probes
        .into_iter()
        .map(describe)
        .collect::<Vec<_>>()
        .join(", ")
}

fn pass_rate(prefilter: &Prefilter) -> String {
    let gap = 1.0 / f64::from(prefilter.pass_rate);
    let share = match gap {
        ..10.0 => format!("1 position in {gap:.1}"),
        ..1e6 => {
            let unit = 10f64.powf(gap.log10().floor());
            format!("1 position in {:.0}", (gap / unit).round() * unit)
        }
        _ => "less than 1 position in a million".into(),
    };
    format!("by estimate {share} in typical text does")
}
