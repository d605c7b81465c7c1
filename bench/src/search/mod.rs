//! The suites that search in this process: single patterns, sets, the lexer and streams.

pub mod definition;
mod lexer;
mod model;
mod peers;

use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};

use crate::options::Options;
use crate::report::{Comparison, Engine, Row};
use crate::{paths, process, timing};
use definition::Definition;
use model::{Input, Runner};

/// A workload's id, and the function that gives regex-aot's runner for it.
type Compiled = (&'static str, fn() -> Runner);

include!(concat!(env!("OUT_DIR"), "/workloads.rs"));

/// How long an engine may take to compile a pattern and search once.
const TIME_LIMIT: Duration = Duration::from_secs(5);

fn engines(suite: &str) -> &'static [Engine] {
    match suite {
        "backtracking" => &[Engine::Aot, Engine::Pcre2, Engine::Fancy],
        "sets" | "streams" => &[Engine::Aot, Engine::Regex],
        "lexer" => &[Engine::Aot, Engine::Logos],
        _ => &[Engine::Aot, Engine::Regex, Engine::Pcre2],
    }
}

pub fn run(suite: &'static str, options: &Options) -> Result<Comparison> {
    let engines = engines(suite);
    let rows = workloads(suite, &options.filter)?
        .iter()
        .map(|workload| measure(workload, engines, options))
        .collect::<Result<_>>()?;
    Ok(Comparison {
        suite,
        engines,
        rows,
    })
}

/// Prints one engine's count for one workload. This is the child's side of [`probe`].
pub fn print_count(id: &str, engine: Engine) -> Result<()> {
    let workload = find(id)?;
    let haystack = workload.haystack(paths::data()?)?;
    println!("{}", runner(engine, &workload)?(&Input::new(&haystack)));
    Ok(())
}

/// Runs one engine on one workload and nothing else, for a profiler.
pub fn spin(filter: &str, engine: Engine, duration: Duration) -> Result<()> {
    let workload = find(filter)?;
    let haystack = workload.haystack(paths::data()?)?;
    let input = Input::new(&haystack);
    let mut run = runner(engine, &workload)?;
    let mut task = || _ = black_box(run(black_box(&input)));
    let repeats = timing::calibrate(&mut task);
    let (start, mut samples) = (Instant::now(), Vec::new());
    while samples.is_empty() || start.elapsed() < duration {
        samples.push(timing::sample(&mut task, repeats));
    }
    let speed = timing::megabytes_per_second(haystack.len(), timing::median(samples));
    println!(
        "{}: {engine} counts {} at {speed:.0} MB/s",
        workload.id(),
        run(&input)
    );
    Ok(())
}

fn compiled(id: &str) -> Option<fn() -> Runner> {
    WORKLOADS
        .iter()
        .find(|(name, _)| *name == id)
        .map(|&(_, runner)| runner)
}

/// The workloads of a suite that were compiled in and pass the filter.
fn workloads(suite: &'static str, filter: &str) -> Result<Vec<Definition>> {
    let mut workloads = definition::load(suite, paths::data()?)?;
    workloads.retain(|w| definition::selects(filter, &w.id()) && compiled(&w.id()).is_some());
    Ok(workloads)
}

/// The workload with this id, or else the only one that the text selects.
fn find(text: &str) -> Result<Definition> {
    let mut found = Vec::new();
    for suite in definition::SUITES {
        found.extend(workloads(suite, text)?);
    }
    let ids: Vec<_> = found.iter().map(Definition::id).collect();
    match ids.iter().position(|id| id == text) {
        Some(exact) => Ok(found.swap_remove(exact)),
        None if found.len() == 1 => Ok(found.swap_remove(0)),
        None => bail!("`{text}` must select one compiled workload, but selects {ids:?}"),
    }
}

fn runner(engine: Engine, workload: &Definition) -> Result<Runner> {
    match engine {
        Engine::Aot => Ok(compiled(&workload.id()).context("the workload is not compiled in")?()),
        peer => peers::runner_for(peer, workload),
    }
}

/// Gets an engine's count from a child process, which may fail, crash or be stopped.
fn probe(engine: Engine, workload: &Definition, options: &Options) -> Result<u64> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["--count", &workload.id(), "--engine", &engine.to_string()]);
    if let Some(level) = &options.level {
        command.args(["--level", level]);
    }
    let output = process::output_within(command.stdout(Stdio::piped()), TIME_LIMIT)?;
    Ok(output.trim().parse()?)
}

fn measure(workload: &Definition, engines: &[Engine], options: &Options) -> Result<Row> {
    eprintln!("{}", workload.id());
    let counts: Vec<_> = engines
        .iter()
        .map(|&engine| probe(engine, workload, options))
        .collect();
    // Without a given count, the first peer that answers is the reference.
    let expected = workload
        .count
        .or(counts[1..].iter().flatten().next().copied());

    let haystack = workload.haystack(paths::data()?)?;
    let input = &Input::new(&haystack);
    let tasks = engines.iter().zip(counts).map(|(&engine, count)| {
        let (count, expected) = (count?, expected.context("no peer confirms the count")?);
        if count != expected {
            bail!("counts {count}, not {expected}");
        }
        let mut run = runner(engine, workload)?;
        Ok(move || {
            assert_eq!(
                run(black_box(input)) as u64,
                expected,
                "{engine} changed its count"
            )
        })
    });
    let seconds = timing::interleave(tasks.collect(), options.quick);
    Ok(Row::new(&workload.name, haystack.len(), seconds))
}

#[cfg(test)]
mod tests {
    use super::*;
    use definition::Patterns;
    use std::path::Path;

    #[test]
    fn the_lexers_patterns_and_logos_find_the_same_tokens() {
        let lexer = definition::load("lexer", Path::new("no data"))
            .unwrap()
            .remove(0);
        let Patterns::Set(patterns) = lexer.patterns else {
            panic!("the lexer is not a set")
        };
        let any = regex::Regex::new(&format!("({})", patterns.join(")|("))).unwrap();
        let source = "def iffy(x): # é\n\treturn x ** 0x1F >= 1.5 if 'a\\'' else \"open $\n";
        let weights = any.captures_iter(source).map(|token| {
            let kind = token
                .iter()
                .skip(1)
                .position(|group| group.is_some())
                .unwrap();
            model::token_weight(kind, token[0].len())
        });
        assert_eq!(lexer::weigh_tokens(&Input::new(source)), weights.sum());
    }
}
