//! The corpus on another target: every case through the interpreter, which runs the same engines and
//! kernels as emitted code, and a sample through the macro. `check-cross` has `write_answers` of
//! tests/support write the two files that it includes.

use regex_aot_core::Options;
use regex_aot_core::interpret::{Arena, Cursor, Regex, Span};
use regex_aot_core::plan::Plan;
use regex_aot_core::syntax::{Haystack, parse};

const ANSWERS: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/answers.txt"));
const COMPILED: &[(usize, Compiled)] =
    include!(concat!(env!("CARGO_MANIFEST_DIR"), "/compiled.rs"));

#[allow(dead_code, reason = "a sample may have only one kind")]
enum Compiled {
    Text(&'static regex_aot::Regex),
    Bytes(&'static regex_aot::bytes::Regex),
}

type Matches = Vec<Vec<Option<(usize, usize)>>>;

struct Case {
    kind: Haystack,
    tuning: &'static str,
    pattern: String,
    examples: Vec<Example>,
}

struct Example {
    haystack: Vec<u8>,
    /// [`Matches`], as `Debug` shows them.
    matches: &'static str,
}

fn from_hex(hex: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
    (0..hex.len()).step_by(2).map(byte).collect()
}

fn cases() -> Vec<Case> {
    let mut cases: Vec<Case> = Vec::new();
    for line in ANSWERS.lines() {
        match Vec::from_iter(line.splitn(3, ' '))[..] {
            ["=", haystack, matches] => cases.last_mut().unwrap().examples.push(Example {
                haystack: from_hex(haystack),
                matches,
            }),
            [kind, tuning, pattern] => cases.push(Case {
                kind: if kind == "Text" {
                    Haystack::Text
                } else {
                    Haystack::Bytes
                },
                tuning,
                pattern: String::from_utf8(from_hex(pattern)).unwrap(),
                examples: Vec::new(),
            }),
            _ => panic!("not a line of answers: {line}"),
        }
    }
    cases
}

/// What one way of running a pattern makes of a haystack.
struct Outcome {
    matches: Matches,
    is_match: bool,
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
}

impl Tally {
    fn check(&mut self, case: &Case, way: &str, search: impl Fn(&[u8]) -> Outcome) {
        for Example { haystack, matches } in &case.examples {
            let found = search(haystack);
            let shown = format!("{:?}", found.matches);
            if shown == *matches && found.is_match != found.matches.is_empty() {
                self.passed += 1;
                continue;
            }
            self.failed += 1;
            let (pattern, haystack) = (&case.pattern, haystack.escape_ascii());
            println!(
                "{pattern:?} ({way}) on \"{haystack}\": {shown} and is_match {}, not {matches}",
                found.is_match
            );
        }
    }
}

/// Steps over empty matches as the regex crate does.
fn interpret(regex: &Regex<'_>, kind: Haystack, groups: usize, haystack: &[u8]) -> Outcome {
    let (mut matches, mut slots) = (Matches::new(), vec![0; 2 * groups]);
    let (mut at, mut last_end, mut cursor) = (0, None, Cursor::NEW);
    while at <= haystack.len() && regex.main.captures(haystack, at, &mut cursor, &mut slots) {
        if slots[0] == slots[1] && last_end == Some(slots[1]) {
            let is_inside = |byte: &&u8| kind == Haystack::Text && **byte & 0xC0 == 0x80;
            at += 1 + haystack.iter().skip(at + 1).take_while(is_inside).count();
        } else {
            (at, last_end) = (slots[1], Some(slots[1]));
            let group = |pair: &[usize]| Span::found(pair[0], pair[1]).map(|_| (pair[0], pair[1]));
            matches.push(slots.chunks(2).map(group).collect());
        }
    }
    Outcome {
        matches,
        is_match: regex.is_match.is_match(haystack, 0),
    }
}

macro_rules! outcome {
    ($regex:expr, $haystack:expr) => {
        Outcome {
            matches: Vec::from_iter($regex.captures_iter($haystack).map(|captures| {
                Vec::from_iter(
                    captures
                        .iter()
                        .map(|group| group.map(|group| (group.start(), group.end()))),
                )
            })),
            is_match: $regex.is_match($haystack),
        }
    };
}

fn main() {
    let (cases, mut tally) = (cases(), Tally::default());
    for case in &cases {
        let pattern = parse(&case.pattern, case.kind).unwrap();
        for tuning in ["", case.tuning] {
            let options = Options {
                tuning: tuning.parse().unwrap(),
                ..Options::default()
            };
            let (program, arena) = (Plan::new(&pattern, &options).unwrap().lower(), Arena::new());
            let regex = Regex::new(&program, &arena);
            tally.check(case, &format!("tuning {tuning:?}"), |haystack| {
                interpret(&regex, case.kind, pattern.group_names.len(), haystack)
            });
        }
    }
    for (number, compiled) in COMPILED {
        tally.check(&cases[*number], "compiled", |haystack| match compiled {
            Compiled::Text(regex) => outcome!(regex, str::from_utf8(haystack).unwrap()),
            Compiled::Bytes(regex) => outcome!(regex, haystack),
        });
    }
    println!(
        "conformance: {} passed, {} failed",
        tally.passed, tally.failed
    );
    assert!(tally.passed > 0 && tally.failed == 0);
}
