//! Describes how a search finds the places to try.

use regex_aot_core::plan::prefilter::{Prefilter, Probe};
use regex_aot_core::plan::{InnerLiteral, Starts};

use super::label;

/// What the second scan does, and why.
pub fn describe_second(second: &InnerLiteral) -> (String, String) {
    (
        format!(
            "vector scan for another part of a match: {}",
            probes(&second.prefilter)
        ),
        "it skips ahead in texts where the first scan keeps finding false starts".into(),
    )
}

/// What it does, and why.
pub fn describe(starts: &Starts) -> (String, String) {
    let (what, why) = match starts {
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
        Starts::TextEnd(_) => (
            "none: it walks back from the end of the text",
            "the pattern is anchored there",
        ),
        Starts::Prefilter(scan) => {
            return (
                format!("vector scan for the start of a match: {}", probes(scan)),
                format!("every match passes it, and {}", pass_rate(scan)),
            );
        }
        Starts::InnerLiteral(InnerLiteral {
            prefilter: scan, ..
        }) => {
            return (
                format!(
                    "vector scan for a point inside a match, then a walk back: {}",
                    probes(scan)
                ),
                format!(
                    "it is cheaper than a scan for the start; every match passes it, and {}",
                    pass_rate(scan)
                ),
            );
        }
    };
    (what.into(), why.into())
}

fn probes(scan: &Prefilter) -> String {
    let mut probes: Vec<&Probe> = scan.probes.iter().collect();
    probes.sort_by_key(|probe| probe.offset);
    let describe = |probe: &Probe| format!("{} at {:+}", label::bytes(probe.passes), probe.offset);
    probes
        .into_iter()
        .map(describe)
        .collect::<Vec<_>>()
        .join(", ")
}

fn pass_rate(scan: &Prefilter) -> String {
    let gap = 1.0 / f64::from(scan.pass_rate);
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
