//! What patterns add to a WebAssembly module, and to the flash and stack of a Cortex-M program.

use std::fs;

use anyhow::{Result, bail, ensure};

use super::cross::{CORTEX_M, WASM_SCALAR, WASM_SIMD, module};
use crate::costs::programs::{EVERYDAY_PATTERNS, EVERYDAY_TEXT};
use crate::report::markdown::table;

const PROFILES: [(&str, &str); 2] = [("stripped", "release"), ("small", "small")];

/// A program that adds up where the groups of each pattern's first match start and end.
struct Program {
    title: &'static str,
    patterns: &'static [&'static str],
}

/// What growth is measured from.
const NO_PATTERN: Program = Program {
    title: "No pattern",
    patterns: &[],
};
const PROGRAMS: [Program; 2] = [
    Program {
        title: "One ASCII pattern",
        patterns: &["([0-9]{4})-([0-9]{2})-([0-9]{2})"],
    },
    Program {
        title: "Five Unicode patterns",
        patterns: &EVERYDAY_PATTERNS,
    },
];

impl Program {
    fn name(&self, engine: &str) -> String {
        format!("{engine}_{}", self.patterns.len())
    }

    /// The function `search`, by the macro of the crate `engine`.
    fn source(&self, engine: &str) -> String {
        let term = |pattern| {
            format!(
                " + {engine}::regex!({pattern:?}).captures(text)?.iter().flatten()\
                 .map(|group| group.start() + group.end()).sum::<usize>()"
            )
        };
        let terms = String::from_iter(self.patterns.iter().map(term));
        format!("fn search(text: &str) -> Option<usize> {{ Some(text.len(){terms}) }}\n")
    }

    /// What `search` gives for the text, by regex.
    fn answer(&self) -> Result<usize> {
        let mut sum = EVERYDAY_TEXT.len();
        for pattern in self.patterns {
            let captures = regex::Regex::new(pattern)?.captures(EVERYDAY_TEXT);
            let groups = captures
                .iter()
                .flat_map(|captures| captures.iter().flatten());
            sum += groups
                .map(|group| group.start() + group.end())
                .sum::<usize>();
        }
        Ok(sum)
    }
}

fn kilobytes(bytes: usize) -> String {
    format!("{:.1} kB", bytes as f64 / 1e3)
}

pub fn wasm() -> Result<String> {
    const MAIN: &str = "fn main() { std::hint::black_box(search(std::hint::black_box(\"\"))); }\n";
    let mut lines = Vec::new();
    for (target, vectors) in [(WASM_SIMD, "simd128"), (WASM_SCALAR, "no simd128")] {
        for (profile, profile_title) in PROFILES {
            let size = |program: &Program, engine: &str| -> Result<String> {
                let module = target.build(
                    profile,
                    &program.name(engine),
                    &(program.source(engine) + MAIN),
                )?;
                Ok(kilobytes(fs::read(module)?.len()))
            };
            let empty = size(&NO_PATTERN, "regex_aot")?;
            for program in &PROGRAMS {
                let title = format!("{}, {profile_title}, {vectors}", program.title);
                lines.push(vec![
                    title,
                    empty.clone(),
                    size(program, "regex_aot")?,
                    size(program, "regex")?,
                ]);
            }
        }
    }
    Ok(table(
        &["Module", NO_PATTERN.title, "regex-aot", "regex"],
        lines,
    ))
}

pub fn cortex_m() -> Result<String> {
    let mut lines = Vec::new();
    for (profile, profile_title) in PROFILES {
        let empty = run_on_cortex_m(&NO_PATTERN, profile)?;
        for program in &PROGRAMS {
            let used = run_on_cortex_m(program, profile)?;
            lines.push(vec![
                format!("{}, {profile_title}", program.title),
                format!("{} B", used.flash - empty.flash),
                format!("{} B", used.stack),
            ]);
        }
    }
    Ok(table(&["Program", "Added flash", "Stack"], lines))
}

/// In bytes.
struct Memory {
    flash: usize,
    stack: usize,
}

fn run_on_cortex_m(program: &Program, profile: &str) -> Result<Memory> {
    let source = format!(
        "#![no_std]\n#![no_main]\n{}const TEXT: &str = {EVERYDAY_TEXT:?};\n{}",
        module("start", "targets/cortex_m.rs"),
        program.source("regex_aot"),
    );
    let output = CORTEX_M
        .cargo("run", profile, &program.name("regex_aot"), &source)?
        .output()?;
    // qemu passes what the program prints to standard error.
    let printed = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{}: {printed}", program.title);
    let words = printed.lines().last().unwrap_or("").split_whitespace();
    let numbers = words.map(|word| usize::from_str_radix(word, 16));
    let [flash, stack, answer] = numbers.collect::<Result<Vec<_>, _>>()?[..] else {
        bail!("{}: expected three numbers, not {printed:?}", program.title);
    };
    ensure!(
        answer == program.answer()?,
        "{}: the answer is wrong",
        program.title
    );
    Ok(Memory { flash, stack })
}
