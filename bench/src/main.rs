//! Benchmarks of regex-aot beside its peers. docs/performance.md describes the method.

mod costs;
mod grep;
mod options;
mod paths;
mod process;
mod report;
mod scratch;
mod search;
mod timing;

use std::fs;

use anyhow::{Result, bail, ensure};
use regex_aot::engine::{VectorLevel, limit_vector_level, vector_level};

use options::{Action, Options, SEARCH_SUITES};
use report::{Comparison, chart, machine, manual, markdown};

fn main() -> std::process::ExitCode {
    match run() {
        Ok(()) => std::process::ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            std::process::ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let options = Options::from_arguments()?;
    if let Some(level) = &options.level {
        limit_level(level)?;
    }
    match &options.action {
        Action::Compare => compare(&options),
        Action::Spin(workload) => search::spin(workload, options.engine, options.spin_time),
        Action::Count(workload) => search::print_count(workload, options.engine),
    }
}

fn limit_level(name: &str) -> Result<()> {
    let level = match name {
        "portable" => VectorLevel::Portable,
        "sse2" => VectorLevel::Sse2,
        "avx2" => VectorLevel::Avx2,
        "avx512" => VectorLevel::Avx512,
        _ => bail!("unknown level `{name}`; see --help"),
    };
    limit_vector_level(level);
    ensure!(
        vector_level() == level,
        "this machine or build has no {name}"
    );
    Ok(())
}

fn compare(options: &Options) -> Result<()> {
    let machine = machine::describe()?;
    println!("{machine}");
    // Each is a section's name in the manual, and its text.
    let mut sections = Vec::new();
    let mut comparisons = Vec::new();
    for &suite in &options.suites {
        let text = if suite == "costs" {
            costs::run(&options.filter)?
        } else {
            let comparison = if suite == "grep" {
                grep::run(options)?
            } else {
                search::run(suite, options)?
            };
            let text = (!comparison.rows.is_empty()).then(|| markdown::full(&comparison));
            comparisons.push(comparison);
            text
        };
        if let Some(text) = text {
            println!("## {suite}\n\n{text}");
            sections.push((suite.to_owned(), text));
        }
    }
    ensure!(
        !sections.is_empty(),
        "no workload passes --filter and REGEX_AOT_BENCH_ONLY"
    );
    comparisons.retain(|comparison| !comparison.rows.is_empty());
    if comparisons.len() > 1 {
        println!("## summary\n\n{}", markdown::summary(&comparisons));
    }
    let failures: Vec<_> = comparisons
        .iter()
        .flat_map(Comparison::own_failures)
        .collect();
    ensure!(
        failures.is_empty(),
        "regex-aot failed on {}",
        failures.join(", ")
    );

    comparisons.retain(|comparison| SEARCH_SUITES.contains(&comparison.suite));
    if let Some(path) = &options.chart {
        fs::write(path, chart::draw(&comparisons))?;
    }
    if options.publish {
        sections.push(("machine".to_owned(), machine));
        manual::publish(sections, &comparisons, options.level.as_deref())?;
    }
    Ok(())
}
