//! Describes how a search finds the places to try.

use regex_aot_core::plan::prefilter::{Prefilter, Probe, Thorough};
use regex_aot_core::plan::{Factor, Search, Starts};

use super::label;

/// What a required factor does, and why.
pub fn describe_factor(factor: &Factor) -> (String, String) {
    (
        format!(
            "probes for another part of every match: {}",
            probes(&factor.prefilter)
        ),
        "it skips ahead in texts where the prefilter keeps finding false starts".into(),
    )
}

/// What it does, and why.
pub fn describe(search: &Search) -> (String, String) {
    let (what, why) = match &search.starts {
        Starts::Everywhere if search.engines.is_led_by_fallback => {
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
            return (
                format!("probes for the start of a match: {}", probes(prefilter)),
                format!("every match passes it, and {}", pass_rate(prefilter)),
            );
        }
        Starts::InnerLiteral(Factor { prefilter, .. }) => {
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
            "it takes over where false starts are under {} bytes apart",
            thorough.gap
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
