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
  curated everyday backtracking holdout   single patterns
  hard real calls rules                   hard shapes, real programs' patterns, whole calls, rule sets
  search                                  those eight (the default)
  sets lexer streams                      regex_set! and stream!
  costs                                   binary size, start-up and build times
  grep                                    whole programs on a 200 MB file
  all

Options:
  --filter TEXT[,TEXT]   compile and run only the rows whose `suite/name` contains one of the texts
  --engines NAME[,NAME]  time only these: regex-aot, regex, pcre2, fancy-regex, logos, hyperscan
  --quick                fewer rounds
  --level LEVEL          cap the vector instructions: portable, sse2, avx2 or avx512
  --build-only           build, print the program's path and stop
  --no-build             run what was last built for the same suites, or some rows of it
  --chart FILE           draw the search suites' ratios as SVG
  --publish              rewrite these suites' sections of docs/performance.md

One row, with the first of --engines:
  --spin ROW             repeat it, for a profiler
  --seconds N            how long --spin runs (5)
  --count ROW            print its count
  --dump ROW             print its haystack

Environment:
  REGEX_AOT_BENCH_SOURCE  a folder with all the data and its `prepare` script (../shared/bench)
  REGEX_AOT_BENCH_REBAR   a checkout of rebar, for when there is no such folder";

/// The suites that the summary and the chart show.
pub const SEARCH_SUITES: &[&str] = definition::SUITES.split_at(8).0;

/// The suites that time other programs.
const PROGRAM_SUITES: [&str; 2] = ["costs", "grep"];

pub enum Action {
    Compare,
    Spin(String),
    Count(String),
    Dump(String),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    ThenRun,
    Only,
    Skip,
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
        options.check()?;
        Ok(options)
    }

    /// The one row that the action is about.
    pub fn row(&self) -> Option<&str> {
        match &self.action {
            Action::Spin(row) | Action::Count(row) | Action::Dump(row) => Some(row),
            Action::Compare => None,
        }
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
        let narrowed = self.quick || !self.filter.is_empty() || !self.engines.is_empty();
        ensure!(
            !(self.publish && narrowed),
            "--publish needs whole suites: no --quick, --filter or --engines"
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
    definition::SUITES.into_iter().chain(PROGRAM_SUITES)
}

fn suites(name: &str) -> Result<Vec<&'static str>> {
    Ok(match name {
        "all" => all_suites().collect(),
        "search" => SEARCH_SUITES.to_vec(),
        _ => {
            let suite = all_suites().find(|&suite| suite == name);
            vec![suite.with_context(|| format!("unknown suite `{name}`; see --help"))?]
        }
    })
}
