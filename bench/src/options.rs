//! The command line.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use lexopt::prelude::*;

use crate::report::Engine;
use crate::search::definition;

const USAGE: &str = "\
usage: bench/run [SUITE...] [OPTION...]

Suites:
  crates                                  the patterns of seven published crates
  curated everyday backtracking varied    single patterns
  hard real calls rules                   hard shapes, real programs' patterns, whole calls, rule sets
  cliffs                                  large patterns and sets in awkward shapes
  search                                  those ten (the default)
  sets lexer streams                      regex_set! and stream!
  pieces                                  readers, packets and ropes, and a set's find_all
  survey                                  seeded realistic patterns, to find the slow ones
  costs                                   binary size, start-up and build times
  grep                                    whole programs on a 200 MB file
  grep-tree                               whole programs on a tree of 160 MB
  word-lists                              `regex-aot grep -f` on long lists of words
  all                                     all but `pieces`, which runs alone

Options:
  --filter TEXT[,TEXT]   compile and run only the rows whose `suite/name` contains one of the texts
  --engines NAME[,NAME]  time only these: regex-aot, regex, pcre2, fancy-regex, logos, hyperscan
  --words N[,N]          the sizes of the word lists (10000,100000)
  --quick                fewer rounds
  --level LEVEL          cap the vector instructions: sse2, avx2 or avx512
  --build-only           build, print the program's path and stop
  --no-build             run what was last built for the same suites, or some rows of it
  --chart FILE           draw the search suites' ratios as SVG
  --publish              rewrite these suites' sections of docs/performance.md

The survey:
  --seed N               (1)
  --patterns N           how many (1000)
  --only N[,N]           compile and run only the patterns with these numbers
  --worst N              how many rows to list (5)

One row (such as `hard/window/words`, or the survey's `17/near`), with the first of --engines:
  --spin ROW             repeat it, for a profiler
  --seconds N            how long --spin runs (5)
  --count ROW            print its count
  --dump ROW             print its haystack

Environment:
  REGEX_AOT_BENCH_SOURCE  a folder with all the data and its `prepare` script (../shared/bench)
  REGEX_AOT_BENCH_REBAR   a checkout of rebar, for when there is no such folder";

/// The suites that the summary and the chart show.
pub const SEARCH_SUITES: &[&str] = definition::SUITES.split_at(10).0;

/// The suites that time other programs.
const PROGRAM_SUITES: [&str; 4] = ["costs", "grep", "grep-tree", "word-lists"];

pub enum Action {
    Compare,
    Spin(String),
    Count(String),
    Dump(String),
    /// Measure the survey's rows after this many, for the process that supervises it.
    SurveyWorker(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    ThenRun,
    Only,
    Skip,
}

/// Which patterns to survey.
pub struct Selection {
    pub seed: u64,
    pub patterns: usize,
    /// If not empty, the numbers of the only ones.
    pub only: Vec<usize>,
    /// How many of the worst rows to list.
    pub worst: usize,
}

impl Default for Selection {
    fn default() -> Self {
        Selection {
            seed: 1,
            patterns: 1000,
            only: Vec::new(),
            worst: 5,
        }
    }
}

pub struct Options {
    pub action: Action,
    pub build: Build,
    pub suites: Vec<&'static str>,
    pub filter: String,
    /// Empty for all of them.
    engines: Vec<Engine>,
    pub quick: bool,
    pub level: Option<String>,
    pub chart: Option<PathBuf>,
    pub publish: bool,
    pub spin_time: Duration,
    pub list_sizes: Vec<usize>,
    pub survey: Selection,
}

impl Options {
    pub fn from_arguments() -> Result<Self> {
        let mut options = Options {
            action: Action::Compare,
            build: Build::ThenRun,
            suites: Vec::new(),
            filter: String::new(),
            engines: Vec::new(),
            quick: false,
            level: None,
            chart: None,
            publish: false,
            spin_time: Duration::from_secs(5),
            list_sizes: vec![10_000, 100_000],
            survey: Selection::default(),
        };
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Value(name) => options.suites.extend(suites(&name.string()?)?),
                Long("filter") => options.filter = parser.value()?.string()?,
                Long("engine" | "engines") => options.engines = list(&parser.value()?.string()?)?,
                Long("quick") => options.quick = true,
                Long("level") => options.level = Some(parser.value()?.string()?),
                Long("build-only") => options.build = Build::Only,
                Long("no-build") => options.build = Build::Skip,
                Long("chart") => options.chart = Some(parser.value()?.into()),
                Long("publish") => options.publish = true,
                Long("spin") => options.action = Action::Spin(parser.value()?.string()?),
                Long("seconds") => {
                    options.spin_time = Duration::from_secs(parser.value()?.parse()?)
                }
                Long("count") => options.action = Action::Count(parser.value()?.string()?),
                Long("dump") => options.action = Action::Dump(parser.value()?.string()?),
                Long("words") => options.list_sizes = list(&parser.value()?.string()?)?,
                Long("seed") => options.survey.seed = parser.value()?.parse()?,
                Long("patterns") => options.survey.patterns = parser.value()?.parse()?,
                Long("only") => options.survey.only = list(&parser.value()?.string()?)?,
                Long("worst") => options.survey.worst = parser.value()?.parse()?,
                Long("worker-from") => {
                    options.action = Action::SurveyWorker(parser.value()?.parse()?)
                }
                Short('h') | Long("help") => {
                    println!("{USAGE}");
                    std::process::exit(0);
                }
                other => bail!("{}; see --help", other.unexpected()),
            }
        }
        if options.suites.is_empty() {
            let first = options.row().and_then(|row| row.split('/').next());
            let named = first.and_then(|name| suites(name).ok());
            options.suites = named.unwrap_or(SEARCH_SUITES.to_vec());
        }
        // One order, so that the same suites always name the same program.
        options.suites = all_suites()
            .filter(|suite| options.suites.contains(suite))
            .collect();
        options.survey.only.sort_unstable();
        options.survey.only.dedup();
        options.check()?;
        Ok(options)
    }

    /// The one row that the action is about.
    pub fn row(&self) -> Option<&str> {
        match &self.action {
            Action::Spin(row) | Action::Count(row) | Action::Dump(row) => Some(row),
            Action::Compare | Action::SurveyWorker(_) => None,
        }
    }

    /// Whether the action is on one row of the survey.
    pub fn is_survey_row(&self) -> bool {
        self.row().is_some() && self.suites == ["survey"]
    }

    pub fn times(&self, engine: Engine) -> bool {
        self.engines.is_empty() || self.engines.contains(&engine)
    }

    /// The engine of an action on one row.
    pub fn engine(&self) -> Engine {
        self.engines.first().copied().unwrap_or(Engine::Aot)
    }

    /// This program again, at the same vector level.
    pub fn child(&self) -> Result<Command> {
        let mut command = Command::new(std::env::current_exe()?);
        if let Some(level) = &self.level {
            command.args(["--level", level]);
        }
        Ok(command)
    }

    fn check(&self) -> Result<()> {
        ensure!(self.survey.patterns > 0, "--patterns must be at least 1");
        ensure!(!self.list_sizes.contains(&0), "--words must be at least 1");
        let narrowed = self.quick
            || !self.filter.is_empty()
            || !self.engines.is_empty()
            || self.level.is_some()
            || !self.survey.only.is_empty();
        ensure!(
            !(self.publish && narrowed),
            "--publish needs whole suites: no --quick, --filter, --engines, --level or --only"
        );
        ensure!(
            self.suites == ["pieces"] || !self.suites.contains(&"pieces"),
            "`pieces` runs alone, since its peer would change the regex crate's features"
        );
        let other_programs = self.suites.iter().find(|s| PROGRAM_SUITES.contains(s));
        match other_programs {
            Some(suite) if self.level.is_some() || !self.engines.is_empty() => {
                bail!("--level and --engines do not reach the separate programs of `{suite}`")
            }
            _ => Ok(()),
        }
    }
}

fn list<T: std::str::FromStr<Err: Into<anyhow::Error>>>(text: &str) -> Result<Vec<T>> {
    let items = text.split(',');
    items.map(|item| item.parse().map_err(Into::into)).collect()
}

fn all_suites() -> impl Iterator<Item = &'static str> {
    definition::SUITES
        .into_iter()
        .chain(["pieces", "survey"])
        .chain(PROGRAM_SUITES)
}

fn suites(name: &str) -> Result<Vec<&'static str>> {
    Ok(match name {
        "all" => all_suites().filter(|&suite| suite != "pieces").collect(),
        "search" => SEARCH_SUITES.to_vec(),
        _ => {
            let suite = all_suites().find(|&suite| suite == name);
            vec![suite.with_context(|| format!("unknown suite `{name}`; see --help"))?]
        }
    })
}
