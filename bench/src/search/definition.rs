//! Workload definitions, in the TOML format of rebar.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use toml::{Table, Value};

use super::spec::{Model, PLAIN_MODELS, Patterns, Search};
use crate::data::{self, Missing};
use crate::paths;

/// The suites that are defined by TOML files.
pub const SUITES: [&str; 13] = [
    "crates",
    "curated",
    "everyday",
    "backtracking",
    "varied",
    "hard",
    "real",
    "calls",
    "rules",
    "cliffs",
    "sets",
    "lexer",
    "streams",
];

/// Begins each pattern of a workload without Unicode.
pub const NO_UNICODE: &str = "(?-u)";

pub struct Definition {
    pub suite: &'static str,
    pub name: String,
    pub search: Search,
    /// Whether the regex crate takes the pattern, and means the same by it.
    pub regular: bool,
    pub count: Option<u64>,
    haystack: Value,
}

/// A workload that cannot run here.
pub struct Skipped {
    pub name: String,
    pub missing: Missing,
}

#[derive(Default)]
pub struct Suite {
    pub workloads: Vec<Definition>,
    pub skipped: Vec<Skipped>,
}

impl Definition {
    pub fn id(&self) -> String {
        format!("{}/{}", self.suite, self.name)
    }

    pub fn haystack(&self) -> Result<Vec<u8>> {
        let spec = &self.haystack;
        let mut text = match (
            spec.as_str().or(string(spec, "contents")),
            string(spec, "path"),
        ) {
            (Some(text), _) => text.into(),
            (None, Some(path)) => data::read(&paths::DATA, "haystacks", path)?,
            (None, None) => bail!("{}: the haystack has no `path` or `contents`", self.id()),
        };
        if flag(spec, "utf8-lossy") {
            text = String::from_utf8_lossy(&text).as_bytes().to_vec();
        }
        let lines: Vec<_> = text
            .split_inclusive(|&byte| byte == b'\n')
            .take(number(spec, "line-end").unwrap_or(usize::MAX))
            .skip(number(spec, "line-start").unwrap_or(0))
            .collect();
        let mut haystack = lines.concat().repeat(number(spec, "repeat").unwrap_or(1));
        haystack.extend(string(spec, "append").unwrap_or("").bytes());
        ensure!(
            !self.search.unicode || str::from_utf8(&haystack).is_ok(),
            "{}: `unicode = true` needs a haystack in UTF-8",
            self.id()
        );
        Ok(haystack)
    }
}

/// Whether `id` contains one of the comma-separated texts in `filter`.
pub fn selects(filter: &str, id: &str) -> bool {
    filter.split(',').any(|text| id.contains(text))
}

/// The workloads of a suite that pass the filter.
pub fn load(suite: &'static str, filter: &str) -> Result<Suite> {
    let file = format!("{suite}.toml");
    let entries = match (
        data::locate(&paths::DATA, "definitions", &file),
        paths::rebar(),
    ) {
        (Ok(path), _) => entries(&path)?,
        (Err(_), Some(rebar)) => rebar_entries(&rebar.join("definitions").join(suite))?,
        (Err(missing), None) => {
            let name = "*".to_owned();
            return Ok(Suite {
                workloads: Vec::new(),
                skipped: vec![Skipped { name, missing }],
            });
        }
    };
    let mut loaded = Suite::default();
    for entry in &entries {
        let name = string(entry, "name").with_context(|| format!("{file}: no `name`"))?;
        if !selects(filter, &format!("{suite}/{name}")) {
            continue;
        }
        match parse(suite, name, entry).map_err(anyhow::Error::downcast) {
            Ok(workload) => loaded.workloads.push(workload),
            Err(Ok(missing)) => {
                let name = name.to_owned();
                loaded.skipped.push(Skipped { name, missing });
            }
            Err(Err(error)) => return Err(error.context(format!("{suite}/{name}"))),
        }
    }
    Ok(loaded)
}

fn entries(path: &Path) -> Result<Vec<Value>> {
    let file = fs::read_to_string(path)?.parse::<Table>();
    let mut file = file.with_context(|| format!("cannot parse {}", path.display()))?;
    match file.remove("bench") {
        Some(Value::Array(entries)) => Ok(entries),
        _ => bail!("{} has no [[bench]]", path.display()),
    }
}

/// The single-pattern searches of a folder of rebar's, which has a file such as `01-literal.toml`
/// for each group.
fn rebar_entries(folder: &Path) -> Result<Vec<Value>> {
    let mut searches = Vec::new();
    for path in data::files_under(folder)? {
        let file = path.file_name().and_then(|name| name.to_str());
        let group = file.and_then(|name| name.strip_suffix(".toml")?.split_once('-'));
        let Some((_, group)) = group.filter(|&(_, group)| group != "noseyparker") else {
            continue;
        };
        for mut entry in entries(&path)? {
            let is_set = entry
                .get("regex")
                .is_some_and(|spec| spec.is_array() || string(spec, "per-line") == Some("pattern"));
            if !is_set && string(&entry, "model") != Some("compile") {
                let name = string(&entry, "name").context("no `name`")?;
                entry["name"] = format!("{group}/{name}").into();
                searches.push(entry);
            }
        }
    }
    Ok(searches)
}

fn parse(suite: &'static str, name: &str, entry: &Value) -> Result<Definition> {
    let unicode = flag(entry, "unicode");
    let flags = [
        if unicode { "" } else { NO_UNICODE },
        if flag(entry, "case-insensitive") {
            "(?i)"
        } else {
            ""
        },
    ];
    let haystack = entry.get("haystack").context("no `haystack`")?.clone();
    if let Some(path) = string(&haystack, "path") {
        data::locate(&paths::DATA, "haystacks", path)?;
    }
    let spec = entry.get("regex").context("no `regex`")?;
    let regular = entry.get("regular").and_then(Value::as_bool);
    Ok(Definition {
        suite,
        name: name.to_owned(),
        search: Search {
            model: model(entry)?,
            patterns: patterns(spec, &flags.concat())?,
            unicode,
        },
        regular: regular.unwrap_or(suite != "backtracking"),
        count: number(entry, "count").map(|count| count as u64),
        haystack,
    })
}

fn model(entry: &Value) -> Result<Model> {
    Ok(match string(entry, "model").context("no `model`")? {
        "replace" => Model::Replace {
            with: string(entry, "with").context("no `with`")?.to_owned(),
        },
        "tokens" => Model::Tokens {
            language: string(entry, "language")
                .context("no `language`")?
                .to_owned(),
            skip: string(entry, "skip").map(str::to_owned),
        },
        "stream" => Model::Stream {
            chunk: number(entry, "chunk").context("no `chunk`")?,
        },
        name => {
            let known = PLAIN_MODELS.into_iter().find(|(known, _)| *known == name);
            known.with_context(|| format!("unknown model `{name}`"))?.1
        }
    })
}

fn patterns(spec: &Value, flags: &str) -> Result<Patterns> {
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
        &paths::DATA,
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

/// Reads a text file of the data.
pub fn read(data: &Path, folder: &str, name: &str) -> Result<String> {
    String::from_utf8(data::read(data, folder, name)?)
        .with_context(|| format!("cannot read {name}"))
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
