//! The suites that search in this process: single patterns, sets, the lexer and streams.

pub mod definition;
pub mod hyperscan;
mod lexer;
pub mod model;
pub mod peers;
pub mod spec;

use std::process::Stdio;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

use crate::options::Options;
use crate::product::Product;
use crate::report::markdown::figure;
use crate::report::{Comparison, Engine, Row};
use crate::timing::{Effort, Task};
use crate::{process, timing};
use definition::Definition;
use hyperscan::Hyperscan;
use model::{Input, Runner};
use peers::Cache;
use spec::{Model, Patterns};

/// How long an engine may take to compile a pattern and search once.
const TIME_LIMIT: Duration = Duration::from_secs(10);

/// regex-aot comes first, then the peer whose count is the reference.
fn engines(suite: &str) -> &'static [Engine] {
    match suite {
        "backtracking" => &[Engine::Aot, Engine::Pcre2, Engine::Fancy],
        "calls" | "sets" | "streams" => &[Engine::Aot, Engine::Regex],
        "rules" => &[Engine::Aot, Engine::Regex, Engine::Hyperscan],
        "lexer" => &[Engine::Aot, Engine::Logos],
        _ => &[Engine::Aot, Engine::Regex, Engine::Pcre2],
    }
}

fn takes(engine: Engine, workload: &Definition) -> bool {
    match engine {
        Engine::Regex => workload.regular,
        // It reports every end of a match, so it cannot count as `find_iter` does.
        Engine::Hyperscan => {
            matches!(workload.search.patterns, Patterns::Set(_)) && hyperscan::is_built()
        }
        // It runs only the models that reuse its match data.
        Engine::Pcre2 => workload.search.model != Model::LoopCaptures,
        _ => true,
    }
}

pub fn run(suite: &'static str, product: &Product, options: &Options) -> Result<Comparison> {
    let loaded = definition::load(suite, &options.filter)?;
    let mut rows = Vec::new();
    for workload in &loaded.workloads {
        rows.push(measure(workload, product, options)?);
    }
    let skipped = loaded.skipped.into_iter();
    rows.extend(skipped.map(|row| Row::skipped(row.name, row.missing)));
    Ok(Comparison {
        suite,
        engines: engines(suite),
        rows,
    })
}

/// The workloads that the command line selects, and whose data is here.
pub fn runnable(options: &Options) -> Result<Vec<Definition>> {
    let filter = options.row().unwrap_or(&options.filter);
    let mut workloads = Vec::new();
    for suite in definition::SUITES {
        if options.suites.contains(&suite) {
            workloads.extend(definition::load(suite, filter)?.workloads);
        }
    }
    Ok(workloads)
}

/// The workload with this id, or else the only one that the text selects.
pub fn find(text: &str, options: &Options) -> Result<Definition> {
    let mut found = runnable(options)?;
    let ids: Vec<_> = found.iter().map(Definition::id).collect();
    match ids.iter().position(|id| id == text) {
        Some(exact) => Ok(found.swap_remove(exact)),
        None if found.len() == 1 => Ok(found.swap_remove(0)),
        None => bail!("`{text}` must select one workload that has its data, but selects {ids:?}"),
    }
}

/// An engine with its pattern compiled, at work on one haystack.
pub enum Searcher<'h> {
    Linked(Runner, &'h Input<'h>),
    Hyperscan(Hyperscan),
}

impl<'h> Searcher<'h> {
    fn new(
        engine: Engine,
        workload: &Definition,
        input: &'h Input<'h>,
        product: &Product,
    ) -> Result<Self> {
        let cache = match workload.suite {
            "rules" => Cache::Large,
            _ => Cache::Default,
        };
        Ok(match engine {
            Engine::Aot => Self::Linked(product.runner(&workload.id())?, input),
            Engine::Hyperscan => Self::Hyperscan(Hyperscan::start(&workload.search, input)?),
            peer => Self::Linked(peers::runner_for(peer, &workload.search, cache)?, input),
        })
    }

    pub fn count(&mut self) -> u64 {
        match self {
            Self::Linked(run, input) => run(input) as u64,
            Self::Hyperscan(peer) => peer.count,
        }
    }

    /// Searches for a while and does nothing else, for a profiler. Gives a line about it.
    pub fn spin(&mut self, bytes: usize, least_time: Duration) -> String {
        let effort = Effort {
            least_time,
            ..Effort::QUICK
        };
        let seconds = timing::medians([&mut *self], effort)[0];
        let speed = figure(timing::megabytes_per_second(bytes, seconds));
        format!("counts {} at {speed} MB/s", self.count())
    }
}

impl Task for Searcher<'_> {
    fn sample(&mut self, repeats: u32) -> f64 {
        match self {
            Self::Linked(run, input) => (|| model::run_opaquely(run, input)).sample(repeats),
            Self::Hyperscan(peer) => peer.sample(repeats),
        }
    }
}

/// Prints one engine's count for one workload. This is the child's side of [`probe`].
pub fn print_count(workload: &Definition, product: &Product, options: &Options) -> Result<()> {
    let haystack = workload.haystack()?;
    let input = Input::new(&haystack);
    let mut searcher = Searcher::new(options.engine(), workload, &input, product)?;
    println!("{}", searcher.count());
    Ok(())
}

pub fn spin(workload: &Definition, product: &Product, options: &Options) -> Result<()> {
    let (haystack, engine) = (workload.haystack()?, options.engine());
    let input = Input::new(&haystack);
    let mut searcher = Searcher::new(engine, workload, &input, product)?;
    let result = searcher.spin(haystack.len(), options.spin_time);
    println!("{}: {engine} {result}", workload.id());
    Ok(())
}

/// Gets an engine's count from a child process, which may fail, crash or be stopped.
fn probe(engine: Engine, workload: &Definition, options: &Options) -> Result<u64> {
    let mut command = options.child()?;
    command.args(["--count", &workload.id(), "--engine", &engine.to_string()]);
    let output = process::output_within(command.stdout(Stdio::piped()), TIME_LIMIT)?;
    Ok(output.trim().parse()?)
}

fn measure(workload: &Definition, product: &Product, options: &Options) -> Result<Row> {
    // A row that is not compiled in is the command line's fault, and no failure of regex-aot.
    drop(product.runner(&workload.id())?);
    eprintln!("{}", workload.id());
    let engines = engines(workload.suite);
    let timed = |engine: &Engine| takes(*engine, workload) && options.times(*engine);

    // Without a given count, the first peer that answers is the reference, timed or not.
    let mut expected = workload.count;
    let mut probes = Vec::new();
    for &engine in engines.iter().filter(|&&engine| takes(engine, workload)) {
        let is_reference = engine.is_peer() && expected.is_none();
        // Hyperscan has a process of its own anyway, and is slow to compile.
        let probed = engine != Engine::Hyperscan && (timed(&engine) || is_reference);
        let count = probed.then(|| probe(engine, workload, options)).transpose();
        if let (true, Ok(count)) = (is_reference, &count) {
            expected = *count;
        }
        probes.extend(timed(&engine).then_some((engine, count)));
    }

    let haystack = workload.haystack()?;
    let input = &Input::new(&haystack);
    let tasks = probes.into_iter().map(|(engine, probe)| {
        probe?;
        let expected = expected.context("no peer confirms the count")?;
        let mut searcher = Searcher::new(engine, workload, input, product)?;
        let count = searcher.count();
        ensure!(count == expected, "counts {count}, not {expected}");
        Ok(searcher)
    });
    let mut seconds = timing::interleave(tasks.collect(), options.quick).into_iter();
    let column = |engine| timed(engine).then(|| seconds.next()).flatten();
    let seconds = engines.iter().map(column).collect();
    let mut row = Row::new(&workload.name, haystack.len(), seconds);
    row.regular = workload.regular;
    Ok(row)
}
