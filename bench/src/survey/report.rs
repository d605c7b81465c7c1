//! The survey's results as Markdown.

use super::case::{Case, RowId};
use super::{Outcome, Selection, Speeds};
use crate::report::markdown::{figure, list, paragraphs, table, times};
use crate::timing;

/// A row under this ratio is a cliff.
const CLIFF: f64 = 0.3;

/// The floor: at least this ratio, or else over so many MB/s.
const FLOOR: f64 = 0.7;
const FAST: f64 = 1000.0;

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

fn holds_floor(row: &(RowId, Outcome)) -> bool {
    ratio(row) >= FLOOR || row.1.as_ref().is_ok_and(|speeds| speeds.own > FAST)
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
        worst.sort_by(|a, b| {
            holds_floor(a)
                .cmp(&holds_floor(b))
                .then(ratio(a).total_cmp(&ratio(b)))
        });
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
                "The worst rows, those under the floor first, with regex-aot's speed and regex's",
                worst.take(self.worst_shown),
            ),
            list("Failed, and counted as 0x", failures),
        ])
    }

    fn summary(&self) -> String {
        let line = |title: &str, size: usize| {
            let groups = self.rows.chunks(size);
            let worst = |rows: &[_]| rows.iter().map(ratio).fold(f64::INFINITY, f64::min);
            let ratios = Vec::from_iter(groups.clone().map(worst));
            let held = groups.filter(|rows| rows.iter().all(holds_floor)).count();
            let under = |limit| ratios.iter().filter(|&&ratio| ratio < limit).count();
            let share = 100.0 * held as f64 / ratios.len() as f64;
            vec![
                title.to_owned(),
                times(timing::median(ratios.clone())),
                ratios.len().to_string(),
                // Rounded down, so that 98.96 does not pass for 99.
                format!("{:.1}%", (share * 10.0).floor() / 10.0),
                under(CLIFF).to_string(),
            ]
        };
        let texts = self
            .rows
            .chunk_by(|a, b| a.0.number == b.0.number)
            .next()
            .map_or(1, <[_]>::len);
        let header = [
            &*format!("Seed {}, vs regex", self.seed),
            "Median",
            "Number",
            "Holds the floor",
            &format!("Under {CLIFF}x"),
        ];
        let lines = vec![line("Rows", 1), line("Patterns, by their worst row", texts)];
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

    #[test]
    fn a_row_holds_the_floor_by_its_ratio_or_by_its_speed() {
        let row = Selection::default().rows()[0];
        let holds = |own, regex| holds_floor(&(row, Ok(Speeds { own, regex })));
        assert!(holds(75.0, 100.0) && holds(1100.0, 9000.0));
        assert!(!holds(65.0, 100.0) && !holds(900.0, 9000.0));
    }
}
