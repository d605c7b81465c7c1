//! Texts of a few kilobytes, in which searches turn to their thorough prefilters and their other factors.

use regex_aot_core::plan::RegexPlan;
use regex_aot_test_support::generate::Rng;
use regex_aot_test_support::oracle::RegexCrate;
use regex_aot_test_support::{Expected, Kind};

use crate::check;
use crate::random::for_seeds;
use crate::subject::{self, options};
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
                "no-thorough",
                "no-factors",
                "no-inner-literal",
                "starved no-whole-dfas",
            ],
        );
        for tuning in ["", "tables", other] {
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
    let (source, tuning) = ("a(?:b|bb)*?c(?:.*?d)?", "lazy");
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

#[test]
fn crowded_landmarks_with_a_rare_other_part_agree_with_the_regex_crate() {
    const HEADS: &[(&str, &str)] = &[
        (r"(?:/[\w.]+)+\s+", "/я.a/b  "),
        (r"\d+(?:\.\d+){2}: a \S*\s", "1.22.3: a я\n"),
        (r"[a-z]{2,5}@\S+ ?", "ab@"),
        (r"\w*=[^ ]{0,200}", "k=10:2"),
        (r"<[^>]*>[^\n]*?", "<a b> 1"),
    ];
    const TAILS: &[(&str, &str)] = &[
        (r"[0-9]{1,2}:[0-9][0-9]", "10:20"),
        (
            r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\dZ",
            "2020-01-02 10:20:30Z",
        ),
        (r"(?:10|7):20(?::30)?\b", "7:20"),
    ];
    let mut is_reached = false;
    for_seeds(8, |seed, report| {
        let rng = &mut Rng::with_seed(seed);
        let [head, tail] = [HEADS, TAILS].map(|parts| parts[rng.usize(..parts.len())]);
        let source = [pick(rng, &["", "(?-u)"]), head.0, tail.0].concat();
        let oracle = RegexCrate::new(&source, Kind::Bytes);
        let answers = [(); 3].map(|()| {
            let rare_one_in = rng.usize(1..12).pow(2);
            let pieces = (0..rng.usize(20..200)).map(|_| match rng.usize(..2 * rare_one_in) {
                0 => head.1.to_owned(),
                1 => [head.1, tail.1].concat(),
                _ => {
                    let (mut copy, spoilt) = (tail.1.to_owned(), rng.usize(..tail.1.len()));
                    copy.replace_range(spoilt..=spoilt, pick(rng, LETTERS));
                    copy + pick(rng, &["", " ", "\n"])
                }
            });
            Expected::from_start(&oracle, String::from_iter(pieces).as_bytes())
        });
        is_reached = is_reached || {
            let plan = RegexPlan::new(&subject::pattern(&source, Kind::Bytes), &options(""));
            !plan.unwrap().main.factors.is_empty()
        };
        let (label, other) = (format!("seed {seed}"), pick(rng, &["starved", "lazy"]));
        for tuning in ["", "tables", other] {
            check(&source, Kind::Bytes, tuning, &label, &answers, report);
        }
    });
    assert!(is_reached, "no pattern got the plan under test");
}
