//! Measurements as Markdown tables.

use super::{Baseline, Comparison, Engine};

/// The geometric mean that a suite aims for against a peer, and the ratio no workload may be under.
fn target(suite: &str, peer: Engine) -> Option<(f64, Option<f64>)> {
    match (suite, peer) {
        ("curated", Engine::Regex) => Some((3.0, Some(0.8))),
        ("everyday", Engine::Regex) => Some((4.0, Some(1.0))),
        ("backtracking", Engine::Pcre2) => Some((2.0, Some(0.8))),
        ("holdout", Engine::Regex) => Some((2.0, Some(0.7))),
        ("sets", Engine::Regex) | ("grep", Engine::Ripgrep | Engine::GnuGrep) => Some((1.5, None)),
        _ => None,
    }
}

/// A table whose first column is text and whose others are figures.
pub fn table(header: &[impl AsRef<str>], rows: Vec<Vec<String>>) -> String {
    let header: Vec<_> = header
        .iter()
        .map(|title| title.as_ref().to_owned())
        .collect();
    let width = |column: usize| {
        let cells = rows
            .iter()
            .chain([&header])
            .map(|row| row[column].chars().count());
        cells.fold(4, usize::max)
    };
    let widths: Vec<_> = (0..header.len()).map(width).collect();
    let mut rule: Vec<_> = widths
        .iter()
        .map(|width| "-".repeat(width - 1) + ":")
        .collect();
    rule[0] = "-".repeat(widths[0]);

    let mut text = String::new();
    for row in [header, rule].into_iter().chain(rows) {
        text += &format!("| {:1$} |", row[0], widths[0]);
        for (cell, width) in row.iter().zip(&widths).skip(1) {
            text += &format!(" {cell:>width$} |");
        }
        text.push('\n');
    }
    text
}

/// At least three significant digits.
pub fn figure(value: f64) -> String {
    let decimals = (2.0 - value.abs().log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{value:.decimals$}")
}

pub fn verdict(met: bool) -> &'static str {
    if met { "met" } else { "**missed**" }
}

pub(super) fn times(ratio: f64) -> String {
    if ratio < 1.0 {
        format!("{ratio:.2}x")
    } else {
        figure(ratio) + "x"
    }
}

/// Every workload's figures, the means, the cases that we lose, and the engines that failed.
pub fn full(comparison: &Comparison) -> String {
    let mut parts = vec![
        workloads(comparison),
        summary(std::slice::from_ref(comparison)),
    ];
    parts.push(losses(comparison));
    let failures = comparison.failures().map(|(row, engine, error)| {
        let reason = format!("{error:#}");
        let reason: Vec<_> = reason.lines().take(2).collect();
        format!("- `{}`, {engine}: {}\n", row.name, reason.join(" "))
    });
    let failures: String = failures.collect();
    if !failures.is_empty() {
        parts.push(format!(
            "Failed, and left out of that engine's ratios:\n\n{failures}"
        ));
    }
    parts.join("\n")
}

fn workloads(comparison: &Comparison) -> String {
    let baselines = comparison.baselines();
    let mut header = vec!["Workload".to_owned()];
    header.extend(
        comparison
            .engines
            .iter()
            .map(|engine| format!("{engine} MB/s")),
    );
    header.extend(baselines.iter().map(|baseline| format!("vs {baseline}")));
    let rows = comparison.rows.iter().map(|row| {
        let speeds = comparison
            .engines
            .iter()
            .map(|&engine| comparison.speed(row, engine));
        let ratios = baselines
            .iter()
            .map(|&baseline| comparison.ratio(row, Engine::Aot, baseline));
        let mut cells = vec![row.name.clone()];
        cells.extend(speeds.map(|speed| speed.map_or("failed".to_owned(), figure)));
        cells.extend(ratios.map(|ratio| ratio.map_or(String::new(), times)));
        cells
    });
    table(&header, rows.collect())
}

/// Geometric means and minimums, beside their targets.
pub fn summary(comparisons: &[Comparison]) -> String {
    let mut rows = Vec::new();
    for comparison in comparisons {
        for &engine in comparison.engines.iter().filter(|engine| !engine.is_peer()) {
            let baselines = comparison.baselines().into_iter();
            rows.extend(baselines.filter_map(|baseline| summary_row(comparison, engine, baseline)));
        }
    }
    table(
        &[
            "Ratio",
            "Workloads",
            "Geometric mean",
            "Target",
            "Minimum",
            "Target",
        ],
        rows,
    )
}

fn summary_row(comparison: &Comparison, engine: Engine, baseline: Baseline) -> Option<Vec<String>> {
    let ratios = comparison
        .rows
        .iter()
        .filter_map(|row| comparison.ratio(row, engine, baseline));
    let ratios: Vec<_> = ratios.collect();
    let least = ratios.iter().copied().reduce(f64::min)?;
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let (mean_goal, least_goal) = match (engine, baseline) {
        (Engine::Aot, Baseline::Peer(peer)) => target(comparison.suite, peer).unzip(),
        _ => (None, None),
    };
    let judge = |value: f64, goal: Option<f64>| {
        goal.map_or(String::new(), |goal| {
            format!("{goal}x {}", verdict(value >= goal))
        })
    };
    Some(vec![
        format!("{}: {engine} vs {baseline}", comparison.suite),
        ratios.len().to_string(),
        times(mean),
        judge(mean, mean_goal),
        times(least),
        judge(least, least_goal.flatten()),
    ])
}

fn losses(comparison: &Comparison) -> String {
    let lost = comparison.rows.iter().filter_map(|row| {
        let ratio = comparison.ratio(row, Engine::Aot, Baseline::FastestPeer)?;
        (ratio < 1.0).then_some((ratio, &row.name, comparison.fastest_peer(row)?))
    });
    let mut lost: Vec<_> = lost.collect();
    if lost.is_empty() {
        return "No peer is faster on any workload.\n".to_owned();
    }
    lost.sort_by(|a, b| a.0.total_cmp(&b.0));
    let items = lost
        .iter()
        .map(|(ratio, name, peer)| format!("- `{name}`: {ratio:.2}x {peer}\n"));
    format!(
        "Cases that regex-aot loses:\n\n{}",
        items.collect::<String>()
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Row;

    #[test]
    fn ratios_are_judged_and_a_failed_peer_is_left_out() {
        let comparison = Comparison {
            suite: "curated",
            engines: &[Engine::Aot, Engine::Regex, Engine::Pcre2],
            rows: vec![
                Row::new(
                    "won",
                    1,
                    vec![Ok(1.0), Ok(32.0), Err(anyhow::anyhow!("no stack"))],
                ),
                Row::new("lost", 1, vec![Ok(4.0), Ok(2.0), Ok(1.0)]),
            ],
        };
        let row = summary_row(&comparison, Engine::Aot, Baseline::Peer(Engine::Regex)).unwrap();
        assert_eq!(
            row[1..],
            ["2", "4.00x", "3x met", "0.50x", "0.8x **missed**"]
        );
        let text = full(&comparison);
        assert!(text.contains("- `lost`: 0.25x PCRE2\n"), "{text}");
        assert!(text.contains("- `won`, PCRE2: no stack\n"), "{text}");
        assert_eq!(comparison.own_failures().count(), 0);
    }
}
