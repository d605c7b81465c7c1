//! A program for another target in which regex-aot and regex run the same workloads.

use std::fmt::Write as _;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::Options;
use super::cross::{Target, module};
use crate::options::Build;
use crate::report::markdown::{table, times};
use crate::search::definition::{self, Definition};
use crate::search::spec::{Model, Patterns};
use crate::{data, launcher, timing};

/// The suites that every target runs whole.
pub const WHOLE_SUITES: [&str; 2] = ["curated", "everyday"];

/// The other suites whose peer is regex.
pub const SAMPLED_SUITES: [&str; 7] = [
    "varied", "hard", "real", "calls", "rules", "sets", "streams",
];

/// Their haystacks are cut to this length, since an emulator is slow.
const SAMPLED_BYTES: usize = 100_000;

/// The rows that pass the filter. Without one, the whole suites and up to `sample` evenly spaced
/// rows of each other.
pub fn select(options: &Options, sample: usize) -> Result<Vec<Definition>> {
    data::prepare()?;
    let mut rows = Vec::new();
    for suite in WHOLE_SUITES.into_iter().chain(SAMPLED_SUITES) {
        let is_whole = options.filter.is_some() || WHOLE_SUITES.contains(&suite);
        if !is_whole && sample == 0 {
            continue;
        }
        let mut loaded = definition::load(suite, options.filter.as_deref().unwrap_or(""))?;
        for skipped in loaded.skipped {
            eprintln!("skipped {suite}/{}: {}", skipped.name, skipped.missing);
        }
        loaded.workloads.retain(|row| row.regular);
        let stride = if is_whole {
            1
        } else {
            loaded.workloads.len().div_ceil(sample)
        };
        rows.extend(loaded.workloads.into_iter().step_by(stride.max(1)));
    }
    ensure!(!rows.is_empty(), "no row passes --filter");
    Ok(rows)
}

pub fn build(target: &Target, rows: &[Definition], build: Build) -> Result<PathBuf> {
    let mut source = String::from("#![allow(dead_code)]\nextern crate self as regex_aot_bench;\n");
    source += &(module("model", "src/search/model.rs") + &module("entries", "targets/searches.rs"));
    source += "use entries::main;\nuse model::*;\n";
    let mut runners = String::new();
    for (number, row) in rows.iter().enumerate() {
        let (own, peer) = (launcher::runner(&row.search), peer_runner(row));
        // A module each lets rustc optimise them in parallel.
        writeln!(
            source,
            "mod own_{number} {{ pub fn runner() -> crate::Runner {{ {own} }} }}"
        )?;
        writeln!(source, "fn peer_{number}() -> Runner {{ {peer} }}")?;
        write!(runners, "[own_{number}::runner, peer_{number}], ")?;
    }
    writeln!(source, "const ROWS: &[[fn() -> Runner; 2]] = &[{runners}];")?;
    if build == Build::Skip {
        let built = target.built("searches", &source);
        return built.context("these rows have not been built together; run without --no-build");
    }
    target.build("release", "searches", &source)
}

/// regex, set up as `search::peers` sets it up.
fn peer_runner(row: &Definition) -> String {
    let search = &row.search;
    let cache = if row.suite == "rules" {
        ".dfa_size_limit(128 << 20)"
    } else {
        ""
    };
    let (api, view) = if search.unicode {
        ("regex", "text")
    } else {
        ("regex::bytes", "bytes")
    };
    let builder = match &search.patterns {
        Patterns::One(pattern) => format!("RegexBuilder::new({pattern:?})"),
        Patterns::Set(patterns) => format!("RegexSetBuilder::new({patterns:?})"),
    };
    let arguments = match &search.model {
        Model::Replace { with } if search.unicode => format!("Replace, re, text, {with:?}"),
        Model::Replace { with } => format!("Replace, re, bytes, {with:?}.as_bytes()"),
        Model::Stream { .. } => format!("IsMatch, re, {view}"),
        model => format!("{model:?}, re, {view}"),
    };
    format!(
        "let re = {api}::{builder}{cache}.size_limit(1 << 30).build().unwrap(); runner!({arguments})"
    )
}

/// Writes a row's haystack beside `program`, and gives its path and length.
pub fn lay_haystack(program: &Path, row: &Definition) -> Result<(PathBuf, usize)> {
    eprintln!("{}", row.id());
    let (path, mut haystack) = (program.with_file_name("haystack"), row.haystack()?);
    if !WHOLE_SUITES.contains(&row.suite) {
        let starts_character = |byte: &u8| byte & 0xC0 != 0x80;
        let excess = haystack
            .iter()
            .skip(SAMPLED_BYTES)
            .position(starts_character);
        haystack.truncate(excess.map_or(usize::MAX, |excess| SAMPLED_BYTES + excess));
    }
    fs::write(&path, &haystack)?;
    Ok((path, haystack.len()))
}

/// Both engines must give the same count, which for a whole haystack is the recorded one.
pub fn check_counts(row: &Definition, own: u64, peer: u64) -> Result<()> {
    let wanted = row
        .count
        .filter(|_| WHOLE_SUITES.contains(&row.suite))
        .unwrap_or(peer);
    ensure!(
        own == wanted && peer == wanted,
        "{}: regex-aot counts {own} and regex {peer}, not {wanted}",
        row.id()
    );
    Ok(())
}

/// Each suite's median ratio and worst row, and those of all. `worst` picks the worse of two.
pub fn summary(rows: &[Definition], ratios: &[f64], worst: fn(f64, f64) -> f64) -> String {
    let suites = WHOLE_SUITES
        .into_iter()
        .chain(SAMPLED_SUITES)
        .chain(["all"]);
    let line = |suite: &str| {
        let chosen = rows.iter().zip(ratios.iter().copied());
        let chosen = Vec::from_iter(chosen.filter(|(row, _)| suite == "all" || row.suite == suite));
        let ratios = Vec::from_iter(chosen.iter().map(|&(_, ratio)| ratio));
        let worst = ratios.iter().copied().reduce(worst)?;
        let (row, _) = chosen.iter().find(|&&(_, ratio)| ratio == worst)?;
        Some(vec![
            suite.to_owned(),
            ratios.len().to_string(),
            times(timing::median(ratios)),
            times(worst),
            row.name.clone(),
        ])
    };
    table(
        &["Suite", "Rows", "Median", "Worst", "Worst row"],
        suites.filter_map(line).collect(),
    )
}
