//! Measurements as Markdown tables.

use std::collections::BTreeMap;

use super::{Comparison, Outcome, Row, Series};

/// A table whose first column is text and whose others are figures, or nothing without rows.
pub fn table(header: &[impl AsRef<str>], rows: Vec<Vec<String>>) -> String {
    if rows.is_empty() {
        return String::new();
    }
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

pub fn times(ratio: f64) -> String {
    if ratio < 1.0 {
        let decimals = (1.0 - ratio.log10().floor()).min(9.0) as usize;
        format!("{ratio:.decimals$}x")
    } else {
        figure(ratio) + "x"
    }
}

/// The medians, every workload's figures, and what did not run.
pub fn full(comparison: &Comparison) -> String {
    let measured = comparison.rows.iter().filter(|row| row.outcomes.is_ok());
    paragraphs([
        medians(comparison.series()),
        workloads(comparison, measured.collect()),
        failures(comparison),
        skipped(comparison),
    ])
}

/// Each suite's medians and worst rows.
pub fn summary<'c>(comparisons: impl IntoIterator<Item = &'c Comparison>) -> String {
    medians(comparisons.into_iter().flat_map(|suite| suite.series()))
}

/// Joins the parts that have any text.
pub fn paragraphs(parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    parts.join("\n")
}

/// A titled list, or nothing if it has no items.
pub fn list(title: &str, items: impl Iterator<Item = String>) -> String {
    let items: String = items.map(|item| format!("- {item}\n")).collect();
    if items.is_empty() {
        return items;
    }
    format!("{title}:\n\n{items}")
}

fn medians<'c>(series: impl IntoIterator<Item = Series<'c>>) -> String {
    let rows = series.into_iter().map(|series| {
        let (worst, row) = series.ratios[0];
        vec![
            series.title.clone(),
            times(series.median()),
            series.ratios.len().to_string(),
            times(worst),
            row.name.clone(),
        ]
    });
    let header = ["Ratio", "Median", "Rows", "Worst", "Worst row"];
    table(&header, rows.collect())
}

fn workloads(comparison: &Comparison, rows: Vec<&Row>) -> String {
    let mut header = vec!["Workload".to_owned()];
    header.extend(comparison.columns().map(|engine| format!("{engine} MB/s")));
    header.extend(comparison.peers().map(|peer| format!("vs {peer}")));
    let rows = rows.into_iter().map(|row| {
        let speed = |engine| match comparison.outcome(row, engine) {
            Outcome::Speed(speed) => figure(*speed),
            Outcome::Failed(_) => "failed".to_owned(),
            Outcome::NotRun => String::new(),
        };
        let ratio = |peer| {
            comparison
                .ratio(row, comparison.engines[0], peer)
                .map(times)
        };
        let mut cells = vec![row.name.clone()];
        cells.extend(comparison.columns().map(speed));
        cells.extend(comparison.peers().map(ratio).map(Option::unwrap_or_default));
        cells
    });
    table(&header, rows.collect())
}

fn failures(comparison: &Comparison) -> String {
    let items = comparison.failures().map(|(row, engine, error)| {
        let reason = format!("{error:#}");
        let reason: Vec<_> = reason.lines().take(2).collect();
        format!("`{}`, {engine}: {}", row.name, reason.join(" "))
    });
    list("Failed, and left out of that engine's ratios", items)
}

fn skipped(comparison: &Comparison) -> String {
    let mut by_file = BTreeMap::<_, Vec<_>>::new();
    for row in &comparison.rows {
        if let Err(missing) = &row.outcomes {
            let names = by_file.entry(&missing.0).or_default();
            names.push(format!("`{}`", row.name));
        }
    }
    let items = by_file.iter();
    let items = items.map(|(file, names)| format!("{} (no `{file}`)", names.join(", ")));
    list("Skipped for want of outside data", items)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Missing;
    use crate::report::Engine;

    #[test]
    fn medians_keep_irregular_rows_apart_and_leave_out_what_did_not_run() {
        let mut irregular = Row::new("behind", 1, vec![Some(Ok(1.0)), None, Some(Ok(3.0))]);
        irregular.regular = false;
        let no_stack = Err(anyhow::anyhow!("no stack"));
        let comparison = Comparison {
            suite: "hard",
            engines: &[Engine::Aot, Engine::Regex, Engine::Pcre2],
            rows: vec![
                Row::new("huge", 1, vec![Ok(1.0), Ok(1000.0), no_stack]),
                Row::new("won", 1, vec![Ok(1.0), Ok(2.0), Ok(4.0)]),
                Row::new("lost", 1, vec![Ok(4.0), Ok(2.0), Ok(8.0)]),
                irregular,
                Row::skipped("absent".to_owned(), Missing("en.txt".to_owned())),
            ],
        };
        let text = full(&comparison);
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        for expected in [
            "| hard, regular vs regex | 2.00x | 3 | 0.50x | lost |",
            "| hard, regular vs PCRE2 | 3.00x | 2 | 2.00x | lost |",
            "| hard, irregular vs PCRE2 | 3.00x | 1 | 3.00x | behind |",
            "- `huge`, PCRE2: no stack",
            "- `absent` (no `en.txt`)",
        ] {
            assert!(text.contains(expected), "{expected} is not in {text}");
        }
        assert_eq!(comparison.own_failures().count(), 0);
    }
}
