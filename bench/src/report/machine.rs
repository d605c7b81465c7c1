//! The hardware and the versions behind a run's figures.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result};

use crate::search::hyperscan;
use crate::{paths, process};

pub fn describe(vector_level: &str) -> Result<String> {
    let cpuinfo = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = cpuinfo
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let (pcre2_major, pcre2_minor) = pcre2::version();
    Ok(format!(
        "- Hardware: {}, {} cores, {} {}, vector level {vector_level}\n\
         - Compiler: {}\n\
         - Peers: regex {}, PCRE2 {pcre2_major}.{pcre2_minor} with its JIT, fancy-regex {}, \
         logos {}, regex-cursor {}, {}, {}, {}\n",
        model.map_or("unknown processor", |(_, name)| name),
        std::thread::available_parallelism()?,
        std::env::consts::ARCH,
        std::env::consts::OS,
        program_version("rustc"),
        crate_version("regex")?,
        crate_version("fancy-regex")?,
        crate_version("logos")?,
        crate_version("regex-cursor")?,
        hyperscan::version().map_or("no Hyperscan".to_owned(), |v| format!("Hyperscan {v}")),
        program_version("rg"),
        program_version("grep"),
    ))
}

fn program_version(program: &str) -> String {
    let output = process::output(Command::new(program).arg("--version")).unwrap_or_default();
    output
        .lines()
        .next()
        .map_or(format!("no {program}"), str::to_owned)
}

fn crate_version(name: &str) -> Result<String> {
    let lock = fs::read_to_string(paths::workspace().join("Cargo.lock"))?;
    let entry = lock.split_once(&format!("name = \"{name}\"\nversion = \""));
    let version = entry.and_then(|(_, rest)| rest.split_once('"'));
    Ok(version
        .with_context(|| format!("{name} is not in Cargo.lock"))?
        .0
        .to_owned())
}
