//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use lexopt::prelude::*;

use crate::report::Engine;
use crate::search::definition;

const USAGE: &str = "\
usage: bench/run [SUITE...] [OPTION...]

Suites:
  curated everyday backtracking holdout   single patterns; `search` (the default) is all four
  sets lexer streams                      regex_set! and stream!
  costs                                   binary size, start-up and build times
  grep                                    whole programs on a 200 MB file
  all

Options:
  --filter TEXT[,TEXT]  only the rows whose `suite/name` contains one of the texts
  --quick               fewer rounds
  --level LEVEL         cap the vector instructions: portable, sse2, avx2 or avx512
  --chart FILE          draw the search suites' ratios as SVG
  --publish             rewrite these suites' sections of docs/performance.md
  --spin WORKLOAD       only repeat one workload, for a profiler
  --seconds N           how long --spin runs (5)
  --count WORKLOAD      only print one workload's count
  --engine NAME         the engine of --spin and --count (regex-aot)

Environment:
  REGEX_AOT_BENCH_ONLY    like --filter, but compiles only those workloads
  REGEX_AOT_BENCH_SOURCE  the folder of the benchmark data (../shared/bench)";

/// The suites of single patterns, which the chart shows.
pub const SEARCH_SUITES: &[&str] = definition::SUITES.split_at(4).0;

pub enum Action {
    Compare,
    Spin(String),
    Count(String),
}

pub struct Options {
    pub action: Action,
    pub suites: Vec<&'static str>,
    pub filter: String,
    pub quick: bool,
    pub level: Option<String>,
    pub chart: Option<PathBuf>,
    pub publish: bool,
    pub spin_time: Duration,
    pub engine: Engine,
}

impl Options {
    pub fn from_arguments() -> Result<Self> {
        let mut options = Options {
            action: Action::Compare,
            suites: Vec::new(),
            filter: String::new(),
            quick: false,
            level: None,
            chart: None,
            publish: false,
            spin_time: Duration::from_secs(5),
            engine: Engine::Aot,
        };
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Value(name) => options.suites.extend(suites(&name.string()?)?),
                Long("filter") => options.filter = parser.value()?.string()?,
                Long("quick") => options.quick = true,
                Long("level") => options.level = Some(parser.value()?.string()?),
                Long("chart") => options.chart = Some(parser.value()?.into()),
                Long("publish") => options.publish = true,
                Long("spin") => options.action = Action::Spin(parser.value()?.string()?),
                Long("seconds") => {
                    options.spin_time = Duration::from_secs(parser.value()?.parse()?)
                }
                Long("count") => options.action = Action::Count(parser.value()?.string()?),
                Long("engine") => options.engine = parser.value()?.string()?.parse()?,
                Short('h') | Long("help") => {
                    println!("{USAGE}");
                    std::process::exit(0);
                }
                other => bail!("{}; see --help", other.unexpected()),
            }
        }
        if options.suites.is_empty() {
            options.suites.extend(SEARCH_SUITES);
        }
        options.check()?;
        Ok(options)
    }

    fn check(&self) -> Result<()> {
        let narrowed = option_env!("REGEX_AOT_BENCH_ONLY").is_some_and(|only| !only.is_empty());
        ensure!(
            !self.publish || !(self.quick || narrowed || !self.filter.is_empty()),
            "--publish needs whole suites: no --quick, --filter or REGEX_AOT_BENCH_ONLY"
        );
        ensure!(
            self.level.is_none() || self.suites.iter().all(|s| definition::SUITES.contains(s)),
            "--level does not reach the separate programs of `costs` and `grep`"
        );
        Ok(())
    }
}

fn suites(name: &str) -> Result<Vec<&'static str>> {
    let mut all = definition::SUITES.into_iter().chain(["costs", "grep"]);
    Ok(match name {
        "all" => all.collect(),
        "search" => SEARCH_SUITES.to_vec(),
        _ => {
            let suite = all.find(|&suite| suite == name);
            vec![suite.with_context(|| format!("unknown suite `{name}`; see --help"))?]
        }
    })
}
