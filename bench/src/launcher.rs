//! Generates, builds and starts the program that holds the rows which were asked for.

use std::fmt::Write as _;
use std::fs;
use std::io::Write as _;
use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

use crate::options::{Action, Build, Options};
use crate::search::spec::{Model, Patterns, Search};
use crate::search::{self, hyperscan};
use crate::{data, paths, pieces, scratch, survey};

pub fn run() -> Result<ExitCode> {
    let options = Options::from_arguments()?;
    if options.build != Build::Skip {
        data::prepare()?;
    }
    if let Action::Dump(row) = &options.action {
        let haystack = if options.is_survey_row() {
            survey::text(row, &options)?
        } else {
            search::find(row, &options)?.haystack()?
        };
        std::io::stdout().write_all(&haystack)?;
        return Ok(ExitCode::SUCCESS);
    }
    let name = format!("bench-{}", options.suites.join("-"));
    let program = paths::workspace().join("target/release").join(&name);
    if options.build != Build::Skip {
        build(&name, &source(&options)?, options.suites == ["pieces"])?;
        if options
            .suites
            .iter()
            .any(|suite| ["rules", "pieces"].contains(suite))
        {
            hyperscan::build()?;
        }
        if options.suites.contains(&"word-lists") {
            scratch::cli(options.build)?;
        }
    }
    if options.build == Build::Only {
        println!("{}", program.display());
        return Ok(ExitCode::SUCCESS);
    }
    ensure!(
        program.exists(),
        "these suites have not been built together; run without --no-build"
    );
    let arguments = std::env::args_os().skip(1);
    let status = Command::new(&program).args(arguments).status()?;
    let code = status.code().with_context(|| format!("{name}: {status}"))?;
    Ok(ExitCode::from(code as u8))
}

fn source(options: &Options) -> Result<String> {
    let workloads = search::runnable(options)?.into_iter();
    let mut rows: Vec<_> = workloads.map(|row| (row.id(), row.search)).collect();
    if options.suites.contains(&"survey") && (options.row().is_none() || options.is_survey_row()) {
        rows.extend(survey::searches(options)?);
    }
    if options.suites.contains(&"pieces") {
        rows.extend(pieces::searches(options)?);
    }
    let (mut modules, mut entries) = (String::new(), String::new());
    for (id, search) in &rows {
        // A module each: rustc can optimise them in parallel, and a profile names the row.
        let module = id
            .to_lowercase()
            .replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let body = runner(search);
        writeln!(
            modules,
            "mod {module} {{ pub fn runner() -> regex_aot_bench::Runner {{ {body} }} }}"
        )?;
        writeln!(entries, "    {id:?} => {module}::runner,")?;
    }
    Ok(format!(
        "#![allow(non_snake_case)]\n{modules}regex_aot_bench::main! {{\n{entries}}}\n"
    ))
}

pub fn runner(search: &Search) -> String {
    let (api, view) = if search.unicode {
        ("regex_aot", "text")
    } else {
        ("regex_aot::bytes", "bytes")
    };
    let driver = "regex_aot_bench::runner!";
    let (kind, value) = match (&search.patterns, &search.model) {
        (Patterns::One(pattern), Model::Stream { chunk }) => {
            return format!("{driver}(Stream, {api}::stream!({pattern:?}), {chunk})");
        }
        (Patterns::Set(patterns), Model::Tokens { skip, .. }) => {
            let skip =
                String::from_iter(skip.iter().map(|skip| format!("#[regex(skip = {skip:?})]")));
            let variant = |(index, pattern)| format!("#[regex({pattern:?})] Kind{index},");
            let variants = String::from_iter(patterns.iter().enumerate().map(variant));
            return format!(
                "#[derive(regex_aot::FromMatch)] {skip} enum Token {{ {variants} }} \
                 {driver}(Tokens, Token, text)"
            );
        }
        (Patterns::One(pattern), _) => ("Regex", format!("regex!({pattern:?})")),
        (Patterns::Set(patterns), _) => ("RegexSet", format!("regex_set!({patterns:?})")),
    };
    let arguments = match &search.model {
        Model::Replace { with } if search.unicode => format!("Replace, RE, text, {with:?}"),
        Model::Replace { with } => format!("Replace, RE, bytes, {with:?}.as_bytes()"),
        Model::Pieces if kind == "RegexSet" => format!("SetPieces, RE, {view}"),
        model => format!("{model:?}, RE, {view}"),
    };
    format!("const RE: &{api}::{kind} = {api}::{value}; {driver}({arguments})")
}

/// Builds in the workspace's target folder, which has the peers already.
fn build(name: &str, source: &str, has_pieces: bool) -> Result<()> {
    let workspace = paths::workspace();
    let folder = paths::scratch().join("programs");
    fs::create_dir_all(folder.join("src/bin"))?;
    let manifest = format!(
        "[package]\nname = 'programs'\nedition = '2024'\n\n[dependencies]\n\
         regex-aot = {{ {} }}\nregex-aot-bench = {{ path = {:?}, features = {:?} }}\n\n[workspace]\n",
        scratch::regex_aot_dependency(),
        paths::bench(),
        Vec::from_iter(has_pieces.then_some("pieces")),
    );
    update(&folder.join("Cargo.toml"), &manifest)?;
    update(&folder.join(format!("src/bin/{name}.rs")), source)?;
    fs::copy(workspace.join("Cargo.lock"), folder.join("Cargo.lock"))?;
    let status = Command::new("cargo")
        .current_dir(&folder)
        .args(["build", "--release", "--bin", name, "--target-dir"])
        .arg(workspace.join("target"))
        .status()?;
    ensure!(status.success(), "cannot build {}", folder.display());
    Ok(())
}

/// Leaves a file alone if it has the text already, since cargo rebuilds by modification time.
pub fn update(path: &Path, text: &str) -> Result<()> {
    if !fs::read_to_string(path).is_ok_and(|old| old == text) {
        fs::write(path, text)?;
    }
    Ok(())
}
