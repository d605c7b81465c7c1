//! Benchmarks of regex-aot beside its peers. docs/performance.md describes the method.
//!
//! A run has two stages. [`launch`] prepares the data, then generates and builds a program in which
//! each row that was asked for is a real macro call. That program's `main` calls [`measure`].

mod costs;
mod data;
mod grep;
mod grep_tree;
mod launcher;
mod options;
mod paths;
mod pieces;
mod process;
mod product;
mod report;
mod scratch;
mod search;
mod suites;
mod survey;
mod targets;
mod timing;
mod word_lists;
mod words;

use std::process::ExitCode;

pub use product::{CompiledRow, Product};
pub use search::model::{Input, Runner, Way, next_character, token_weight};

/// Builds the program that the command line asks for, and runs it.
pub fn launch() -> ExitCode {
    launcher::run().unwrap_or_else(fail)
}

/// Does what the command line asks for, with the rows that were compiled into this program.
pub fn measure(product: &Product) -> ExitCode {
    suites::run(product).map_or_else(fail, |()| ExitCode::SUCCESS)
}

/// Measures on the other target that the command line names.
pub fn measure_targets() -> ExitCode {
    targets::run().map_or_else(fail, |()| ExitCode::SUCCESS)
}

fn fail(error: anyhow::Error) -> ExitCode {
    eprintln!("error: {error:#}");
    ExitCode::FAILURE
}
