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

const OWN_CASES: &str = include_str!("../cases.jsonl");

/// The outside cases, if they are there.
pub fn shared_folder() -> Option<PathBuf> {
    let mut folders = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    let checkout = folders.find(|folder| folder.join("regex-runtime").is_dir())?;
    Some(checkout.join("../shared/conformance")).filter(|path| path.is_dir())
}

/// Every case, in an order that depends only on the files.
pub fn load() -> Vec<Case> {
    let shared = shared_folder().into_iter();
    let mut paths: Vec<PathBuf> = shared
        .flat_map(|folder| fs::read_dir(folder).expect("the conformance folder is readable"))
        .map(|entry| entry.expect("the conformance folder is readable").path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "jsonl"))
        .collect();
    paths.sort();
    let read = |path| fs::read_to_string(path).expect("a file of cases is readable");
    let files: Vec<String> = paths.iter().map(read).collect();

    let mut cases = BTreeMap::new();
    for line in files
        .iter()
        .flat_map(|file| file.lines())
        .chain(OWN_CASES.lines())
    {
        let case = serde_json::from_str(line).ok().as_ref().and_then(read_case);
        let mut case = case.unwrap_or_else(|| panic!("not a valid case: {line}"));
        let examples = std::mem::take(&mut case.examples);
        let key = (case.pattern.clone(), case.kind);
        cases.entry(key).or_insert(case).examples.extend(examples);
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
