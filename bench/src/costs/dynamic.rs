//! What the feature `dynamic` costs a compiled pattern.
//!
//! The calls are the shortest there are, through a `&Regex` that the optimiser cannot see into, so
//! the feature's one branch weighs as much as it ever does.

use std::process::Command;

use anyhow::Result;

use crate::process;
use crate::report::markdown::{figure, table};
use crate::scratch::{self, ScratchCrate};

/// The fastest run counts. A shared machine's speed swings by half from one run to the next, which
/// would hide a change of a few percent in any median.
const RUNS: usize = 101;

/// The name of each call, and what it makes of a `line`.
const CALLS: [(&str, &str); 5] = [
    ("is_match", "usize::from(re.is_match(line))"),
    ("find", "re.find(line).map_or(0, |found| found.end())"),
    (
        "captures",
        r#"re.captures(line).map_or(0, |found| found["value"].len())"#,
    ),
    ("find_iter", "re.find_iter(line).count()"),
    (
        "captures_iter",
        "re.captures_iter(line).map(|found| found[1].len()).sum::<usize>()",
    ),
];

/// A program that prints the nanoseconds of each call.
fn source() -> String {
    let calls = CALLS.map(|(_, call)| format!("time(&lines, |re, line| {call});"));
    format!(
        r#"use std::hint::black_box;
        use regex_aot::{{Regex, regex}};

        #[inline(never)]
        fn time(lines: &[String], call: impl Fn(&Regex, &str) -> usize) {{
            let re = regex!(r"([a-z]+)=(?<value>[0-9]+)");
            let round = |_| {{
                let start = std::time::Instant::now();
                black_box(lines.iter().map(|line| call(black_box(re), line)).sum::<usize>());
                start.elapsed()
            }};
            println!("{{}}", (0..100).map(round).min().unwrap().as_secs_f64() * 1e9 / lines.len() as f64);
        }}

        fn main() {{
            black_box(&dynamic_pattern());
            let line = |n| if n % 4 == 0 {{ format!("line {{n}}") }} else {{ format!("id={{n}} size=12") }};
            let lines = Vec::from_iter((0..2000).map(line));
            {}
        }}"#,
        calls.concat()
    )
}

pub fn run() -> Result<String> {
    let build = |name, features, pattern| {
        let dependency = scratch::regex_aot_dependency();
        let dependency = format!("regex-aot = {{ {dependency}, features = [{features}] }}");
        let source = format!(
            "{} fn dynamic_pattern() -> impl Sized {{ {pattern} }}",
            source()
        );
        ScratchCrate::new(name, &dependency)?.build("calls", &source)
    };
    let programs = [
        build("without-dynamic", "", "")?,
        build("with-dynamic", "'dynamic'", r#"Regex::new("a")"#)?,
    ];
    let mut samples = CALLS.map(|_| [Vec::new(), Vec::new()]);
    for _ in 0..RUNS {
        for (index, program) in programs.iter().enumerate() {
            let output = process::output(&mut Command::new(program))?;
            for (call, line) in samples.iter_mut().zip(output.lines()) {
                call[index].push(line.parse()?);
            }
        }
    }
    let rows = CALLS.iter().zip(samples).map(|((name, _), samples)| {
        let [without, with] = samples.map(|runs| runs.into_iter().fold(f64::MAX, f64::min));
        let change = format!("{:+.1}%", 100.0 * (with / without - 1.0));
        vec![format!("`{name}`"), figure(without), figure(with), change]
    });
    let header = [
        "Compiled pattern",
        "ns without `dynamic`",
        "ns with it",
        "Change",
    ];
    Ok(table(&header, rows.collect()))
}
