//! The macro runs on the host, so its output must not depend on the host's pointer width.
//! `.ci/check-cross` runs that output on other targets.

use regex_aot_core::syntax::{Haystack, parse};
use regex_aot_core::{Options, compile_regex};
use regex_aot_test_support::generate::ENGINES;

/// Lengths and counts are written in decimal. Masks, whose types have a fixed width, are not.
fn decimal_numbers(code: &str) -> impl Iterator<Item = u128> {
    // A quote inside a byte string is written as `\x22`.
    let outside_strings = code.split('"').step_by(2);
    outside_strings
        .flat_map(|code| code.split(|c: char| !c.is_ascii_alphanumeric()))
        .filter_map(|word| word.trim_end_matches("usize").parse().ok())
}

// rustc truncates a literal that is too large without a word when another crate's macro wrote it.
#[test]
fn emitted_lengths_and_counts_fit_32_bits() {
    let patterns = [
        r"a*b+?",
        r"[a-z]{2,}@\w+",
        r"(a|ab)*c",
        r"[01]*1[01]{22}",
        r"\s.*end$",
        r"(?<=a+)b{3,}?(?!c*d)",
        r"(\w+)(?:\1){2,}",
        r"(?:(?:\1x){40}){40}(y)",
        r"(?:.{100}){0,100}z",
    ];
    let mut largest = 0;
    for source in patterns {
        let pattern = parse(source, Haystack::Text).unwrap();
        for tuning in ENGINES.iter().chain(&["", "starved"]) {
            let options = Options {
                tuning: tuning.parse().unwrap(),
                lines: true,
                ..Options::default()
            };
            let code = compile_regex(&pattern, &options).unwrap().code;
            for number in decimal_numbers(&code) {
                assert!(
                    u32::try_from(number).is_ok(),
                    "{source:?} tuned as {tuning:?} emits {number}"
                );
                largest = largest.max(number);
            }
        }
    }
    assert!(largest >= 100, "the counts of the patterns were not seen");
}
