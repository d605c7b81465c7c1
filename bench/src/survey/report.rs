//! The survey's results as Markdown.

use super::case::{Case, RowId};
use super::{Outcome, SLOW, Selection, Speeds};
use crate::report::markdown::{figure, list, paragraphs, table, times};
use crate::timing;

/// A row under this ratio is a cliff.
const CLIFF: f64 = 0.3;

/// A longer pattern is cut short in a list.
const LONGEST_PATTERN: usize = 240;

pub struct Report {
    seed: u64,
    worst_shown: usize,
    /// In the order of the patterns' numbers.
    rows: Vec<(RowId, Outcome)>,
}

/// A row that failed counts as the slowest there can be.
fn ratio((_, outcome): &(RowId, Outcome)) -> f64 {
    outcome.as_ref().map_or(0.0, |speeds| speeds.ratio())
}

impl Report {
    pub(super) fn new(selection: &Selection, rows: Vec<RowId>, outcomes: Vec<Outcome>) -> Self {
        Report {
            seed: selection.seed,
            worst_shown: selection.worst,
            rows: rows.into_iter().zip(outcomes).collect(),
        }
    }

    /// The rows with a wrong count, or none.
    pub fn failures(&self) -> impl Iterator<Item = String> {
        let failed = self.rows.iter().filter(|(_, outcome)| outcome.is_err());
        failed.map(|(row, _)| format!("survey/{row}"))
    }

    pub fn text(&self) -> String {
        let failures = self.rows.iter().filter_map(|(row, outcome)| {
            let failure = outcome.as_ref().err()?;
            Some(format!("{}: {failure}", self.describe(*row)))
        });
        let mut worst: Vec<_> = self.rows.iter().collect();
        worst.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
        let worst = worst.into_iter().filter_map(|(row, outcome)| {
            let speeds @ Speeds { own, regex } = *outcome.as_ref().ok()?;
            let (ratio, own, regex) = (times(speeds.ratio()), figure(own), figure(regex));
            Some(format!(
                "{ratio} ({own} and {regex} MB/s), {}",
                self.describe(*row)
            ))
        });
        paragraphs([
            self.summary(),
            list(
                "The worst rows, with regex-aot's speed and regex's",
                worst.take(self.worst_shown),
            ),
            list("Failed, and counted as 0x", failures),
        ])
    }

    fn summary(&self) -> String {
        let line = |title: &str, ratios: Vec<f64>| {
            let under = |limit| ratios.iter().filter(|&&ratio| ratio < limit).count();
            let share = 100.0 - 100.0 * under(SLOW) as f64 / ratios.len() as f64;
            vec![
                title.to_owned(),
                times(timing::median(ratios.clone())),
                ratios.len().to_string(),
                // Rounded down, so that 98.96 does not pass for 99.
                format!("{:.1}%", (share * 10.0).floor() / 10.0),
                under(CLIFF).to_string(),
            ]
        };
        let patterns = self.rows.chunk_by(|a, b| a.0.number == b.0.number);
        let worst_rows = patterns.map(|rows| rows.iter().map(ratio).fold(f64::INFINITY, f64::min));
        let header = [
            &*format!("Seed {}, vs regex", self.seed),
            "Median",
            "Number",
            &format!("At least {SLOW}x"),
            &format!("Under {CLIFF}x"),
        ];
        let lines = vec![
            line("Rows", self.rows.iter().map(ratio).collect()),
            line("Patterns, by their worst row", worst_rows.collect()),
        ];
        table(&header, lines)
    }

    fn describe(&self, row: RowId) -> String {
        let case = Case::new(self.seed, row.number);
        let mut pattern: String = case.pattern.chars().take(LONGEST_PATTERN).collect();
        if pattern != case.pattern {
            pattern.push('…');
        }
        format!("{row}, {}, {}: `` {pattern} ``", case.model, case.domain)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_is_as_good_as_its_worst_row_and_a_failure_is_a_cliff() {
        let selection = Selection {
            patterns: 3,
            ..Selection::default()
        };
        let speeds = [4.0, 0.5, 2.0, 3.0, 0.8, 5.0, 6.0, 7.0];
        let mut outcomes = speeds.map(|own| Ok(Speeds { own, regex: 1.0 })).to_vec();
        outcomes.push(Err("crashes".to_owned()));
        let report = Report::new(&selection, selection.rows(), outcomes);
        let text = report
            .text()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        for expected in [
            "| Rows | 3.00x | 9 | 77.7% | 1 |",
            "worst row | 0.50x | 3 | 33.3% | 1 |",
            "regex's: - 0.50x (0.500 and 1.00 MB/s), 1/near",
        ] {
            assert!(text.contains(expected), "{expected} is not in {text}");
        }
        assert!(report.failures().eq(["survey/3/unrelated"]));
    }
}
