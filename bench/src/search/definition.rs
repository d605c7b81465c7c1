//! Workload definitions, in the TOML format of rebar. The build script includes this file too.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use toml::{Table, Value};

/// The suites that have a file in `definitions/`.
pub const SUITES: [&str; 7] = [
    "curated",
    "everyday",
    "backtracking",
    "holdout",
    "sets",
    "lexer",
    "streams",
];

/// What a workload computes. `model::runner!` has the loop for each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Model {
    Count,
    CountSpans,
    CountCaptures,
    Grep,
    GrepCaptures,
    IsMatch,
    Which,
    GrepWhich,
    Tokens,
    Stream { chunk: usize },
}

/// Patterns with their flags written in, in the regex crate's syntax.
pub enum Patterns {
    One(String),
    Set(Vec<String>),
}

/// Begins each pattern of a workload without Unicode.
pub const NO_UNICODE: &str = "(?-u)";

pub struct Definition {
    pub suite: &'static str,
    pub name: String,
    pub model: Model,
    pub patterns: Patterns,
    /// Whether the haystack is searched as `&str`, and not as bytes.
    pub unicode: bool,
    pub count: Option<u64>,
    haystack: Value,
}

impl Definition {
    pub fn id(&self) -> String {
        format!("{}/{}", self.suite, self.name)
    }

    pub fn haystack(&self, data: &Path) -> Result<String> {
        let spec = &self.haystack;
        let text = match (
            spec.as_str().or(string(spec, "contents")),
            string(spec, "path"),
        ) {
            (Some(text), _) => text.to_owned(),
            (None, Some(path)) => read(data, "haystacks", path)?,
            (None, None) => bail!("{}: the haystack has no `path` or `contents`", self.id()),
        };
        let lines: String = text
            .split_inclusive('\n')
            .take(number(spec, "line-end").unwrap_or(usize::MAX))
            .skip(number(spec, "line-start").unwrap_or(0))
            .collect();
        let repeated = lines.repeat(number(spec, "repeat").unwrap_or(1));
        Ok(repeated + string(spec, "append").unwrap_or(""))
    }
}

/// Whether `id` contains one of the comma-separated texts in `filter`.
pub fn selects(filter: &str, id: &str) -> bool {
    filter.split(',').any(|text| id.contains(text))
}

pub fn load(suite: &'static str, data: &Path) -> Result<Vec<Definition>> {
    let file: Table = read(data, "definitions", &format!("{suite}.toml"))?.parse()?;
    let entries = file.get("bench").and_then(Value::as_array);
    entries
        .with_context(|| format!("{suite}.toml has no [[bench]]"))?
        .iter()
        .zip(1..)
        .map(|(entry, place)| {
            parse(suite, entry, data).with_context(|| format!("workload {place} of {suite}.toml"))
        })
        .collect()
}

fn parse(suite: &'static str, entry: &Value, data: &Path) -> Result<Definition> {
    let unicode = flag(entry, "unicode");
    let flags = [
        if unicode { "" } else { NO_UNICODE },
        if flag(entry, "case-insensitive") {
            "(?i)"
        } else {
            ""
        },
    ];
    let spec = entry.get("regex").context("no `regex`")?;
    Ok(Definition {
        suite,
        name: string(entry, "name").context("no `name`")?.to_owned(),
        model: model(entry)?,
        patterns: patterns(spec, &flags.concat(), data)?,
        unicode,
        count: number(entry, "count").map(|count| count as u64),
        haystack: entry.get("haystack").context("no `haystack`")?.clone(),
    })
}

fn model(entry: &Value) -> Result<Model> {
    Ok(match string(entry, "model").context("no `model`")? {
        "count" => Model::Count,
        "count-spans" => Model::CountSpans,
        "count-captures" => Model::CountCaptures,
        "grep" => Model::Grep,
        "grep-captures" => Model::GrepCaptures,
        "is-match" => Model::IsMatch,
        "which" => Model::Which,
        "grep-which" => Model::GrepWhich,
        "tokens" => Model::Tokens,
        "stream" => Model::Stream {
            chunk: number(entry, "chunk").context("no `chunk`")?,
        },
        other => bail!("unknown model `{other}`"),
    })
}

fn patterns(spec: &Value, flags: &str, data: &Path) -> Result<Patterns> {
    let flagged = |pattern: &str| format!("{flags}{pattern}");
    if let Some(pattern) = spec.as_str() {
        return Ok(Patterns::One(flagged(pattern)));
    }
    if let Some(members) = spec.as_array() {
        let members: Option<_> = members.iter().map(|m| m.as_str().map(flagged)).collect();
        return Ok(Patterns::Set(
            members.context("a set's member is not a string")?,
        ));
    }
    let text = read(
        data,
        "regexes",
        string(spec, "path").context("`regex` has no `path`")?,
    )?;
    let quote = if flag(spec, "literal") {
        regex_syntax::escape
    } else {
        str::to_owned
    };
    let lines = text.trim().lines().map(quote);
    Ok(match string(spec, "per-line") {
        None => Patterns::One(flagged(&quote(text.trim()))),
        Some("alternate") => Patterns::One(flagged(&lines.collect::<Vec<_>>().join("|"))),
        Some("pattern") => Patterns::Set(lines.map(|line| flagged(&line)).collect()),
        Some(other) => bail!("unknown `per-line` value `{other}`"),
    })
}

/// Reads one of the project's own files, or else one of the prepared data.
pub fn read(data: &Path, folder: &str, name: &str) -> Result<String> {
    let own = PathBuf::from_iter([env!("CARGO_MANIFEST_DIR"), folder, name]);
    let path = if own.exists() {
        own
    } else {
        data.join(folder).join(name)
    };
    fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))
}

fn string<'v>(table: &'v Value, key: &str) -> Option<&'v str> {
    table.get(key)?.as_str()
}

fn number(table: &Value, key: &str) -> Option<usize> {
    table.get(key)?.as_integer()?.try_into().ok()
}

fn flag(table: &Value, key: &str) -> bool {
    table.get(key).and_then(Value::as_bool).unwrap_or(false)
}
