//! Runs the suites that were asked for, and prints or publishes their results.

use std::fs;
use std::time::Duration;

use anyhow::{Result, ensure};

use crate::options::{Action, Options, SEARCH_SUITES};
use crate::product::Product;
use crate::report::{Comparison, chart, machine, manual, markdown};
use crate::{costs, grep, grep_tree, search, survey, word_lists};

pub fn run(product: &Product) -> Result<()> {
    let options = &Options::from_arguments()?;
    if let Some(level) = &options.level {
        ensure!(
            (product.limit_level)(level),
            "this machine or build has no level `{level}`; see --help"
        );
    }
    match &options.action {
        Action::Compare => compare(product, options),
        Action::SurveyWorker(done) => survey::work(*done, product, options),
        Action::Spin(row) if options.is_survey_row() => {
            survey::spin(row, options.spin_time, product, options)
        }
        Action::Count(row) if options.is_survey_row() => {
            survey::spin(row, Duration::ZERO, product, options)
        }
        Action::Spin(row) => search::spin(&search::find(row, options)?, product, options),
        Action::Count(row) => search::print_count(&search::find(row, options)?, product, options),
        Action::Dump(_) => unreachable!("the launcher dumps a haystack itself"),
    }
}

/// What the suites have given so far.
#[derive(Default)]
struct Results {
    sections: Vec<manual::Section>,
    comparisons: Vec<Comparison>,
    /// The rows on which regex-aot gave a wrong answer, or none.
    failures: Vec<String>,
}

impl Results {
    fn add_text(&mut self, suite: &str, text: String) {
        println!("## {suite}\n\n{text}");
        self.sections.push(manual::Section::new(suite, text));
    }

    fn add_comparison(&mut self, comparison: Comparison) {
        if comparison.rows.is_empty() {
            return;
        }
        println!("## {}\n\n{}", comparison.suite, markdown::full(&comparison));
        self.failures.extend(comparison.own_failures());
        self.comparisons.push(comparison);
    }
}

fn compare(product: &Product, options: &Options) -> Result<()> {
    let machine = machine::describe(&(product.level)())?;
    println!("{machine}");
    let mut results = Results::default();
    for &suite in &options.suites {
        match suite {
            "costs" => {
                if let Some(text) = costs::run(&options.filter)? {
                    results.add_text(suite, text);
                }
            }
            "survey" => {
                let report = survey::run(product, options)?;
                results.failures.extend(report.failures());
                results.add_text(suite, report.text());
            }
            "word-lists" => {
                let report = word_lists::run(options)?;
                results.add_comparison(report.speeds);
                if !report.memory.is_empty() {
                    println!("{}", report.memory);
                }
            }
            #[cfg(feature = "pieces")]
            "pieces" => crate::pieces::run(product, options)?
                .into_iter()
                .for_each(|own| results.add_comparison(own)),
            "grep" => results.add_comparison(grep::run(options)?),
            "grep-tree" => results.add_comparison(grep_tree::run(options)?),
            _ => results.add_comparison(search::run(suite, product, options)?),
        }
    }
    let Results {
        mut sections,
        mut comparisons,
        failures,
    } = results;
    ensure!(
        !sections.is_empty() || !comparisons.is_empty(),
        "no row passes --filter"
    );
    let summary = markdown::summary(&comparisons);
    if comparisons.len() > 1 && !summary.is_empty() {
        println!("## summary\n\n{summary}");
    }
    ensure!(
        failures.is_empty(),
        "regex-aot failed on {}",
        failures.join(", ")
    );

    if options.publish {
        sections.push(manual::Section::new("machine", machine));
        manual::publish(sections, &comparisons)?;
    }
    if let Some(path) = &options.chart {
        comparisons.retain(|comparison| SEARCH_SUITES.contains(&comparison.suite));
        fs::write(path, chart::draw(&comparisons))?;
    }
    Ok(())
}
