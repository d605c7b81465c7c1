//! Turns each workload's definition into an invocation of the real macro.

#[path = "src/search/definition.rs"]
#[allow(dead_code, reason = "haystacks and counts are read only at run time")]
mod definition;

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use anyhow::Result;
use definition::{Definition, Model, Patterns};

fn main() -> Result<()> {
    println!("cargo::rerun-if-env-changed=REGEX_AOT_BENCH_DATA");
    println!("cargo::rerun-if-env-changed=REGEX_AOT_BENCH_ONLY");
    println!("cargo::rerun-if-changed=definitions");
    println!("cargo::rerun-if-changed=regexes");

    let mut definitions = Vec::new();
    if let Some(data) = env::var_os("REGEX_AOT_BENCH_DATA").map(PathBuf::from) {
        println!("cargo::rerun-if-changed={}", data.display());
        for suite in definition::SUITES {
            definitions.extend(definition::load(suite, &data)?);
        }
    }
    let only = env::var("REGEX_AOT_BENCH_ONLY").unwrap_or_default();
    definitions.retain(|definition| definition::selects(&only, &definition.id()));

    let (mut modules, mut entries) = (String::new(), String::new());
    for definition in &definitions {
        let id = definition.id();
        // A module each: rustc can optimise them in parallel, and a profile names the workload.
        let module = id.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let body = runner(definition);
        writeln!(
            modules,
            "mod {module} {{ pub fn runner() -> crate::search::model::Runner {{ {body} }} }}"
        )?;
        writeln!(entries, "({id:?}, {module}::runner),")?;
    }
    let code = format!("{modules}const WORKLOADS: &[Compiled] = &[\n{entries}];\n");
    fs::write(
        PathBuf::from(env::var("OUT_DIR")?).join("workloads.rs"),
        code,
    )?;
    Ok(())
}

fn runner(definition: &Definition) -> String {
    let api = if definition.unicode {
        "regex_aot"
    } else {
        "regex_aot::bytes"
    };
    let driver = "crate::search::model::runner!";
    let (kind, value) = match (&definition.patterns, definition.model) {
        (Patterns::One(pattern), Model::Stream { chunk }) => {
            return format!("{driver}(Stream, {api}::stream!({pattern:?}), {chunk})");
        }
        (Patterns::One(pattern), _) => ("Regex", format!("regex!({pattern:?})")),
        (Patterns::Set(patterns), _) => ("RegexSet", format!("regex_set!({patterns:?})")),
    };
    let model = definition.model;
    format!("const RE: &{api}::{kind} = {api}::{value}; {driver}({model:?}, RE)")
}
