//! Texts of a few kilobytes, in which searches look for delimiters first and prefilters learn.

use regex_aot_test_support::generate::Rng;
use regex_aot_test_support::oracle::RegexCrate;
use regex_aot_test_support::{Expected, Kind};

use crate::check;
use crate::random::for_seeds;
use crate::windows::pick;

const LETTERS: &[&str] = &["a", "e", "k", "s", "z", "1", "7", " ", "я", "ж", "語"];

/// What can stand before or after the literal, and a text that matches it.
const MARGINS: &[(&str, &str)] = &[
    ("", ""),
    ("", ""),
    (r"\b", " "),
    (r"\w+@\w*", "a@"),
    (r"(?:=\d+;|;\s*)", "=1;"),
    (r"(?:#\w+)?,", ","),
    (r"\[[^\]]*\]", "[я]"),
    (r"[^%]+", "e"),
    (r"(?:%1|\w)", "k"),
];

fn haystack(rng: &mut Rng, literal: &[&str], margins: [&str; 2]) -> Vec<u8> {
    let (mut text, len) = (String::new(), rng.usize(900..3000));
    let (whole_one_in, margin_one_in) = (rng.usize(2..60), rng.usize(1..40).pow(2));
    let mut spoilt = 0;
    while text.len() < len {
        // Runs of near misses differ in the same place, as the lines of a log do.
        if rng.u8(..8) == 0 {
            spoilt = rng.usize(..literal.len());
        }
        let mut copy = literal.to_vec();
        if rng.usize(..whole_one_in) != 0 {
            copy[spoilt] = pick(rng, LETTERS);
        }
        let [before, after] = if rng.usize(..margin_one_in) == 0 {
            margins
        } else {
            [""; 2]
        };
        text.extend([before, &copy.concat(), after]);
        text.extend((0..rng.u8(..4)).map(|_| pick(rng, LETTERS)));
    }
    text.into_bytes()
}

#[test]
fn near_misses_and_rare_delimiters_agree_with_the_regex_crate() {
    for_seeds(4, |seed, report| {
        let rng = &mut Rng::with_seed(seed);
        let literal = Vec::from_iter((0..rng.u8(5..50)).map(|_| pick(rng, LETTERS)));
        let [before, after] = [(); 2].map(|()| MARGINS[rng.usize(..MARGINS.len())]);
        let flags = pick(rng, &["", "", "(?i)"]);
        let source = [flags, before.0, &literal.concat(), after.0].concat();
        let kind = if rng.bool() { Kind::Text } else { Kind::Bytes };
        let oracle = RegexCrate::new(&source, kind);
        let answers = [(); 3]
            .map(|()| Expected::from_start(&oracle, &haystack(rng, &literal, [before.1, after.1])));
        let other = pick(
            rng,
            &[
                "no-learning",
                "no-delimiters",
                "no-inner-literal",
                "starved no-dfa-pair",
            ],
        );
        for tuning in ["", other] {
            check(
                &source,
                kind,
                tuning,
                &format!("seed {seed}"),
                &answers,
                report,
            );
        }
    });
}

#[test]
fn a_match_that_only_the_nfa_can_end_may_be_of_any_length() {
    let (source, tuning) = ("a(?:b|bb)*?c(?:.*?d)?", "nfa");
    let oracle = RegexCrate::new(source, Kind::Text);
    let answer = |len: usize| {
        let text = format!("-a{}c{}d-", "b".repeat(len % 90), "e".repeat(len));
        Expected::from_start(&oracle, text.as_bytes())
    };
    let mut report = regex_aot_test_support::Report::default();
    let answers = [0, 100, 500, 520, 8000, 40_000].map(answer);
    check(source, Kind::Text, tuning, "fixed", &answers, &mut report);
    report.finish();
}
