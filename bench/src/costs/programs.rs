//! The programs whose costs are measured. Each searches a file and prints what it finds.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use super::{ordinary, rules};
use crate::scratch::ScratchCrate;
use crate::search::spec::{Patterns, Search};
use crate::{paths, process, words};

pub struct Program {
    pub name: &'static str,
    pub source: String,
    /// The source for the regex crate, where that differs.
    pub peer_source: Option<String>,
    /// Text in which each pattern has a match.
    input: String,
}

pub struct Run {
    /// From the start of the first search to the end of the last.
    pub microseconds: f64,
    pub answers: String,
}

impl Program {
    /// Uses the patterns by `is_match`, `find` and `captures` as `answer` says, given each index.
    fn new(
        name: &'static str,
        patterns: &[impl AsRef<str>],
        input: String,
        answer: fn(usize) -> &'static str,
    ) -> Self {
        let mut functions = String::new();
        let mut calls = Vec::new();
        for (index, pattern) in patterns.iter().enumerate() {
            functions += &format!(
                "fn search_{index}(text: &str) -> Option<usize> {{\n    \
                 let re = engine::regex!({:?});\n    {}\n}}\n",
                pattern.as_ref(),
                answer(index),
            );
            calls.push(format!("search_{index}"));
        }
        Program {
            name,
            source: functions + &main(&calls.join(", ")),
            peer_source: None,
            input,
        }
    }

    /// Runs the release binary.
    pub fn run(&self, built: &ScratchCrate) -> Result<Run> {
        let input = paths::scratch().join("costs-input.txt");
        fs::write(&input, &self.input)?;
        let output = process::output(Command::new(built.binary(self.name)).arg(input))?;
        let (nanoseconds, answers) = output.split_once('\n').context("no answers")?;
        ensure!(
            !answers.contains("None"),
            "a pattern of `{}` found no match",
            self.name
        );
        Ok(Run {
            microseconds: nanoseconds.parse::<f64>()? / 1e3,
            answers: answers.to_owned(),
        })
    }
}

const CAPTURES: &str =
    "Some(re.captures(text)?.iter().flatten().map(|group| group.start() + group.end()).sum())";
const FIND: &str = "re.find(text).map(|found| found.start() + found.end())";
const IS_MATCH: &str = "re.is_match(text).then_some(0)";
const ALL_THREE: &str = "re.is_match(text).then_some(())?;\n    \
    Some(re.find(text)?.end() + re.captures(text)?.iter().flatten().count())";

fn main(searches: &str) -> String {
    format!(
        "fn main() {{
    let text = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let searches: &[fn(&str) -> Option<usize>] = &[{searches}];
    let mut answers = Vec::with_capacity(searches.len());
    // The clock's first reading is slower than the rest.
    let _ = std::time::Instant::now();
    let start = std::time::Instant::now();
    answers.extend(searches.iter().map(|search| search(&text)));
    println!(\"{{}}\\n{{answers:?}}\", start.elapsed().as_nanos());
}}\n"
    )
}

/// The same program without a regex: what binary growth is measured from.
pub fn no_patterns() -> String {
    main("|text| Some(text.len())")
}

pub const EVERYDAY_PATTERNS: [&str; 5] = [
    r"(?<year>\d{4})-(?<month>\d{2})-(?<day>\d{2})",
    r"\b([\w.+-]+)@([\w-]+(?:\.[\w-]+)+)\b",
    r"(\w+)=([^&\s]+)",
    r"\b(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})\b",
    r"\b(\w{3,16})\s+(\w+ing)\b",
];
pub const EVERYDAY_TEXT: &str = "2026-03-14 zoë@mail.example was asking 192.0.2.7 for page=3";

pub fn five_everyday() -> Program {
    Program::new("five", &EVERYDAY_PATTERNS, EVERYDAY_TEXT.to_owned(), |_| {
        CAPTURES
    })
}

pub fn ordinary(count: usize) -> Program {
    let (patterns, samples): (Vec<_>, Vec<_>) = ordinary::patterns(count).into_iter().unzip();
    let answer = |index| [CAPTURES, FIND, CAPTURES, IS_MATCH][index % 4];
    Program::new("ordinary", &patterns, samples.join("\n"), answer)
}

/// Seeded rules as one set, used by `is_match` and `matches`.
pub fn rule_set(count: usize) -> Program {
    let (patterns, samples): (Vec<_>, Vec<_>) = rules::rules(count).into_iter().unzip();
    let source = |set: String| {
        main(&format!(
            "|text| {{ let set = {set}; set.is_match(text).then(|| set.matches(text).iter().sum()) }}"
        ))
    };
    Program {
        name: "rule-set",
        source: source(format!("engine::regex_set!({patterns:?})")),
        peer_source: Some(source(format!(
            "engine::RegexSetBuilder::new({patterns:?}).size_limit(1 << 30).build().unwrap()"
        ))),
        input: samples
            .into_iter()
            .step_by(50)
            .collect::<Vec<_>>()
            .join("\n"),
    }
}

/// The members of [`rule_set`], each used by `is_match`.
pub fn separate_rules(count: usize) -> Program {
    let (patterns, samples): (Vec<_>, Vec<_>) = rules::rules(count).into_iter().unzip();
    Program::new("rules", &patterns, samples.join("\n"), |_| IS_MATCH)
}

/// One alternation of seeded words.
pub fn word_list(count: usize) -> Program {
    let list = words::list(count);
    let input = format!("the last is {}", list[count - 1]);
    Program::new("words", &[list.join("|")], input, |_| FIND)
}

/// A program that is only built, and uses a workload's pattern by `is_match`, `find` and `captures`.
pub fn source_for(search: &Search) -> Result<String> {
    let Patterns::One(pattern) = &search.patterns else {
        bail!("the workload is a set");
    };
    let (api, text) = if search.unicode {
        ("engine", "text")
    } else {
        ("engine::bytes", "text.as_bytes()")
    };
    Ok(main(&format!(
        "|text| {{ let (re, text) = ({api}::regex!({pattern:?}), {text}); {ALL_THREE} }}"
    )))
}

/// Patterns whose automata are large, each with its title.
pub fn hard() -> [(String, Program); 4] {
    let input = format!("{} needle 7x", "01".repeat(100));
    let program =
        |name, pattern: &str| Program::new(name, &[pattern], input.clone(), |_| ALL_THREE);
    let titled = |name, pattern: &str| (format!("`{pattern}`"), program(name, pattern));
    [
        titled("hard-repeat", r"\w{150}"),
        titled("hard-exponential", "[01]*1[01]{22}"),
        titled("hard-window", "(?s).{0,200}needle.{0,200}"),
        (
            "thirty optional digits".to_owned(),
            program("hard-optional", &r"\d?".repeat(30)),
        ),
    ]
}
