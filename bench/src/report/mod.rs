//! Measurements, and the ways they are shown.

pub mod chart;
pub mod machine;
pub mod manual;
pub mod markdown;

use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Result};

use crate::data::Missing;
use crate::timing;

#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(
    not(feature = "pieces"),
    allow(dead_code, reason = "only that suite has some")
)]
pub enum Engine {
    Aot,
    /// `regex-aot grep`, which takes its pattern at run time.
    AotCli,
    Regex,
    Pcre2,
    Fancy,
    Logos,
    Hyperscan,
    RegexCursor,
    /// Our own search of the whole haystack.
    InMemory,
    /// Our own `RegexSet::matches`.
    Matches,
    Ripgrep,
    GnuGrep,
}

impl Engine {
    pub fn is_peer(self) -> bool {
        !matches!(self, Engine::Aot | Engine::AotCli)
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Engine::Aot => "regex-aot",
            Engine::AotCli => "regex-aot grep",
            Engine::Regex => "regex",
            Engine::Pcre2 => "PCRE2",
            Engine::Fancy => "fancy-regex",
            Engine::Logos => "logos",
            Engine::Hyperscan => "Hyperscan",
            Engine::RegexCursor => "regex-cursor",
            Engine::InMemory => "ours in memory",
            Engine::Matches => "our `matches`",
            Engine::Ripgrep => "ripgrep",
            Engine::GnuGrep => "GNU grep",
        })
    }
}

/// Parses the name of an engine of the search suites.
impl FromStr for Engine {
    type Err = anyhow::Error;

    fn from_str(name: &str) -> Result<Self> {
        [
            Engine::Aot,
            Engine::Regex,
            Engine::Pcre2,
            Engine::Fancy,
            Engine::Logos,
            Engine::Hyperscan,
        ]
        .into_iter()
        .find(|engine| engine.to_string().eq_ignore_ascii_case(name))
        .with_context(|| format!("unknown engine `{name}`"))
    }
}

/// One engine's result on one workload.
enum Outcome {
    /// In MB/s.
    Speed(f64),
    Failed(anyhow::Error),
    /// The engine does not take this kind of workload, or was not asked for.
    NotRun,
}

/// One workload's results.
pub struct Row {
    pub name: String,
    /// Rows that the regex crate refuses are summarised apart.
    pub regular: bool,
    /// In the order of [`Comparison::engines`], or the reason why none of them ran.
    outcomes: Result<Vec<Outcome>, Missing>,
}

impl Row {
    /// `seconds` has an entry for each engine, which is `None` if the engine did not run.
    pub fn new(name: &str, bytes: usize, seconds: Vec<impl Into<Option<Result<f64>>>>) -> Self {
        let outcomes = seconds.into_iter().map(|seconds| match seconds.into() {
            Some(Ok(seconds)) => Outcome::Speed(timing::megabytes_per_second(bytes, seconds)),
            Some(Err(error)) => Outcome::Failed(error),
            None => Outcome::NotRun,
        });
        Row {
            name: name.to_owned(),
            regular: true,
            outcomes: Ok(outcomes.collect()),
        }
    }

    pub fn skipped(name: String, missing: Missing) -> Self {
        Row {
            name,
            regular: true,
            outcomes: Err(missing),
        }
    }
}

/// One suite's results.
pub struct Comparison {
    pub suite: &'static str,
    /// A table's ratios are those of the first.
    pub engines: &'static [Engine],
    pub rows: Vec<Row>,
}

/// The ratios of one of our engines to one peer, over rows of one kind.
struct Series<'c> {
    title: String,
    /// Never empty, and the worst comes first.
    ratios: Vec<(f64, &'c Row)>,
}

impl Series<'_> {
    fn median(&self) -> f64 {
        timing::median(self.ratios.iter().map(|&(ratio, _)| ratio).collect())
    }
}

impl Comparison {
    /// The workloads on which one of our own engines gave a wrong answer, or none.
    pub fn own_failures(&self) -> impl Iterator<Item = String> {
        self.failures()
            .filter(|(_, engine, _)| !engine.is_peer())
            .map(|(row, ..)| format!("{}/{}", self.suite, row.name))
    }

    fn failures(&self) -> impl Iterator<Item = (&Row, Engine, &anyhow::Error)> {
        self.rows.iter().flat_map(move |row| {
            self.engines
                .iter()
                .filter_map(move |&engine| match self.outcome(row, engine) {
                    Outcome::Failed(error) => Some((row, engine, error)),
                    _ => None,
                })
        })
    }

    /// The engines that ran on some row.
    fn columns(&self) -> impl Iterator<Item = Engine> {
        self.engines.iter().copied().filter(|&engine| {
            let ran = |row| !matches!(self.outcome(row, engine), Outcome::NotRun);
            self.rows.iter().any(ran)
        })
    }

    fn peers(&self) -> impl Iterator<Item = Engine> {
        self.columns().filter(|engine| engine.is_peer())
    }

    fn outcome<'r>(&self, row: &'r Row, engine: Engine) -> &'r Outcome {
        let column = self.engines.iter().position(|&other| other == engine);
        match (&row.outcomes, column) {
            (Ok(outcomes), Some(column)) => &outcomes[column],
            _ => &Outcome::NotRun,
        }
    }

    fn ratio(&self, row: &Row, engine: Engine, peer: Engine) -> Option<f64> {
        match (self.outcome(row, engine), self.outcome(row, peer)) {
            (Outcome::Speed(own), Outcome::Speed(peers)) => Some(own / peers),
            _ => None,
        }
    }

    /// The series of the regular rows, and then of the irregular ones.
    fn series(&self) -> Vec<Series<'_>> {
        let rows = || self.rows.iter();
        let mixed = rows().any(|row| row.regular) && rows().any(|row| !row.regular);
        let label = self.suite;
        let mut series = Vec::new();
        for (regular, kind) in [(true, ", regular"), (false, ", irregular")] {
            let kind = if mixed { kind } else { "" };
            for engine in self.columns().filter(|engine| !engine.is_peer()) {
                for peer in self.peers() {
                    let mut ratios: Vec<_> = rows()
                        .filter(|row| row.regular == regular)
                        .filter_map(|row| Some((self.ratio(row, engine, peer)?, row)))
                        .collect();
                    ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
                    let title = match engine {
                        Engine::Aot => format!("{label}{kind} vs {peer}"),
                        _ => format!("{label}{kind}: {engine} vs {peer}"),
                    };
                    series.push(Series { title, ratios });
                }
            }
        }
        series.retain(|series| !series.ratios.is_empty());
        series
    }
}
