//! Writes the corpus with its answers for `.ci/consumers/conformance.rs`, which runs on targets that
//! the oracles are not built for.
//!
//! `answers.txt` has a line `KIND TUNING PATTERN` for each case, and after it a line
//! `= HAYSTACK MATCHES` for each haystack. Patterns and haystacks are hexadecimal. `compiled.rs` has
//! macro calls for every nth case.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use regex_aot_test_support::generate::{ENGINES, Rng, padded};
use regex_aot_test_support::oracle::has_empty_loop;
use regex_aot_test_support::{Kind, cases};

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, folder, stride] = &Vec::from_iter(env::args())[..] else {
        return Err("usage: write_answers FOLDER STRIDE".into());
    };
    let stride: usize = stride.parse()?;
    if cases::shared_folder().is_none() {
        eprintln!("skipped the cases of ../shared/conformance: the folder is absent");
    }
    let (mut answers, mut compiled) = (String::new(), String::new());
    for (number, (case, &engine)) in cases::load().iter().zip(ENGINES.iter().cycle()).enumerate() {
        let (kind, pattern) = (case.kind, &case.pattern);
        // The backtracker leaves a loop that matches nothing as PCRE2 does.
        let differs = case.regular && engine == "backtrack" && has_empty_loop(pattern, kind);
        let tuning = if differs { "lazy" } else { engine };
        writeln!(answers, "{kind:?} {tuning} {}", hex(pattern.as_bytes()))?;
        if number % stride == 0 {
            let module = if kind == Kind::Text { "" } else { "::bytes" };
            writeln!(
                compiled,
                "({number}, Compiled::{kind:?}(regex_aot{module}::regex!({pattern:?}))),"
            )?;
        }

        let (oracle, rng) = (case.oracle(), &mut Rng::with_seed(number as u64));
        let ask = |haystack: &[u8]| oracle.as_ref()?.matches(haystack).ok();
        for example in &case.examples {
            // Most examples are shorter than a vector, and only a long one reaches a kernel's loop.
            let long = (0..3).fold(example.haystack.clone(), |text, _| padded(&text, " ", rng));
            let recorded = example.matches.clone().or_else(|| ask(&example.haystack));
            for (haystack, matches) in [(&example.haystack, recorded), (&long, ask(&long))] {
                if let Some(matches) = matches {
                    writeln!(answers, "= {} {matches:?}", hex(haystack))?;
                }
            }
        }
    }
    fs::write(Path::new(folder).join("answers.txt"), answers)?;
    fs::write(
        Path::new(folder).join("compiled.rs"),
        format!("&[\n{compiled}]\n"),
    )?;
    Ok(())
}
