//! The corpus: our own cases, and those in `../shared/conformance` where that folder exists.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::oracle::{Oracle, Pcre2, RegexCrate};
use crate::{Groups, Kind};

/// A pattern and everything that the corpus says about it.
pub struct Case {
    pub pattern: String,
    pub kind: Kind,
    /// False if the pattern needs syntax that the regex crate lacks.
    pub regular: bool,
    pub examples: Vec<Example>,
}

pub struct Example {
    pub name: String,
    pub haystack: Vec<u8>,
    /// Our own cases leave the answer to the oracle.
    pub matches: Option<Vec<Groups>>,
}

impl Case {
    /// `None` for an irregular pattern that PCRE2 cannot take.
    pub fn oracle(&self) -> Option<Box<dyn Oracle>> {
        Some(if self.regular {
            Box::new(RegexCrate::new(&self.pattern, self.kind))
        } else {
            Box::new(Pcre2::new(&self.pattern).filter(|_| self.kind == Kind::Text)?)
        })
    }
}

const SUPPORT_FOLDER: &str = env!("CARGO_MANIFEST_DIR");

/// The outside cases, if they are there.
pub fn shared_folder() -> Option<PathBuf> {
    Some(Path::new(SUPPORT_FOLDER).join("../../../shared/conformance")).filter(|path| path.is_dir())
}

/// Our own cases.
pub fn own_file() -> PathBuf {
    Path::new(SUPPORT_FOLDER).join("../cases.jsonl")
}

/// Every case, in an order that depends only on the files' contents.
pub fn load() -> Vec<Case> {
    let shared = shared_folder().into_iter();
    let mut files: Vec<PathBuf> = shared
        .flat_map(|folder| fs::read_dir(folder).expect("the conformance folder is readable"))
        .map(|entry| entry.expect("the conformance folder is readable").path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "jsonl"))
        .chain([own_file()])
        .collect();
    files.sort();

    let mut cases = BTreeMap::new();
    for file in files {
        let lines = fs::read_to_string(&file).expect("a file of cases is readable");
        for line in lines.lines() {
            let case = serde_json::from_str(line).ok().as_ref().and_then(read_case);
            let mut case = case.unwrap_or_else(|| panic!("bad case in {}: {line}", file.display()));
            let examples = std::mem::take(&mut case.examples);
            let key = (case.pattern.clone(), case.kind);
            cases.entry(key).or_insert(case).examples.extend(examples);
        }
    }
    cases.into_values().collect()
}

fn read_case(line: &Value) -> Option<Case> {
    let (kind, haystack) = match line["hex"].as_str() {
        Some(hex) => (Kind::Bytes, from_hex(hex)?),
        None => (Kind::Text, line["haystack"].as_str()?.into()),
    };
    Some(Case {
        pattern: line["pattern"].as_str()?.to_owned(),
        kind,
        regular: line["regular"].as_bool()?,
        examples: vec![Example {
            name: line["name"].as_str()?.to_owned(),
            haystack,
            matches: serde_json::from_value(line["matches"].clone()).ok()?,
        }],
    })
}

fn from_hex(hex: &str) -> Option<Vec<u8>> {
    let byte = |at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok();
    (0..hex.len()).step_by(2).map(byte).collect()
}
