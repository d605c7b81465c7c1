//! Patterns of the shapes that one optimisation is for, which other random patterns seldom have.

use regex_aot_core::plan::direct::Part;
use regex_aot_core::plan::{AnyDfa, Attempt, Fallback, RegexPlan, Search, Starts};
use regex_aot_core::syntax::Node;
use regex_aot_test_support::generate::{Generated, Rng};
use regex_aot_test_support::oracle::RegexCrate;
use regex_aot_test_support::{Expected, Kind, Report, Searcher};

use crate::check;
use crate::random::{check_generated, for_seeds};
use crate::subject::{self, options};
use crate::windows::{BETWEEN, BODIES, haystack, pattern, pick};

/// Checks seeded patterns under seeded `tunings`, on short texts and a long one. Some pattern's search
/// must be `planned` as the test intends.
fn check_shape(
    tunings: &[&str],
    write: impl Fn(&mut Rng) -> String,
    planned: impl Fn(&Search) -> bool,
) {
    let mut is_reached = false;
    for_seeds(1, |seed, report| {
        let rng = &mut Rng::with_seed(seed);
        let kind = [Kind::Text, Kind::Bytes][rng.usize(..2)];
        let mut text = |pieces| (0..pieces).flat_map(|_| haystack(rng, kind)).collect();
        let generated = Generated {
            haystacks: [1, 1, 1, 1, 3, 30].map(&mut text).into(),
            pattern: write(rng),
            kind,
        };
        let tuning = pick(rng, tunings);
        is_reached = is_reached || {
            let parsed = subject::pattern(&generated.pattern, kind);
            planned(&RegexPlan::new(&parsed, &options(tuning)).unwrap().main)
        };
        let oracle = RegexCrate::new(&generated.pattern, kind);
        check_generated(seed, &generated, &oracle, tuning, report);
    });
    assert!(is_reached, "no pattern got the plan under test");
}

fn is_lazy(search: &Search) -> bool {
    matches!(
        search.engines.fallback,
        Fallback::Dfas {
            forward: AnyDfa::Lazy(_),
            ..
        }
    )
}

/// Parts that few texts match, so that a DFA has something to pass over.
fn rare_rest(rng: &mut Rng) -> String {
    [
        pick(rng, &["xa", "ab", "語x", "я ", r"\bb"]),
        pick(rng, BETWEEN),
    ]
    .concat()
}

#[test]
fn windows_in_several_branches_agree_with_the_regex_crate() {
    let write = |rng: &mut Rng| {
        let branch = |_| rare_rest(rng) + &pattern(rng).replace('^', "") + &rare_rest(rng);
        let branches = Vec::from_iter((0..4).map(branch)).join("|");
        let [before, after] =
            [&["", "", "^.*?", "x?"], &["", "", ".*$", r"\b"]].map(|own| pick(rng, own));
        format!("{before}(?:{branches}){after}")
    };
    let tunings = ["no-large-dfas", "starved no-large-dfas no-prefilter"];
    check_shape(&tunings, write, is_lazy);
}

#[test]
fn leading_windows_agree_with_the_regex_crate() {
    let write = |rng: &mut Rng| {
        let window = [
            pick(rng, &BODIES[..9]),
            pick(rng, &["{0,9}", "{1,12}?", "{3,40}"]),
        ]
        .concat();
        format!(
            "({window}){}{}",
            rare_rest(rng),
            pick(rng, &["", ".{0,9}", r"\w+x"])
        )
    };
    let tunings = ["no-whole-dfas", "starved no-whole-dfas no-prefilter"];
    check_shape(&tunings, write, is_lazy);
}

#[test]
fn a_branch_for_the_start_of_the_text_agrees_with_the_regex_crate() {
    let write = |rng: &mut Rng| {
        let first = pick(rng, &[r"(?:^|\s)", r"(^a*|x|я)", r"(?:\s+|\A\b)", "(?:^|)"]);
        [
            first,
            &pattern(rng).replace('^', ""),
            pick(rng, &["", r"(?:\s|$)"]),
        ]
        .concat()
    };
    let tunings = ["", "starved", "attempt-dfa", "dfa", "lazy"];
    check_shape(&tunings, write, |search| {
        !matches!(search.starts, Starts::TextStart(_))
    });
}

#[test]
fn one_pass_that_skips_to_a_rare_part_agrees_with_the_regex_crate() {
    let write = |rng: &mut Rng| {
        let words = pick(rng, &[r"(?:\w+ ){12}", r"(?:\w+\W+){6}", r"(?:\S+\s){8,}"]);
        [words, r"\w+", pick(rng, &["Ё", "ω"]), pick(rng, BETWEEN)].concat()
    };
    let skips =
        |search: &Search| search.engines.is_led_by_fallback && search.starts.prefilter().is_some();
    check_shape(&["", "no-thorough"], write, skips);
}

#[test]
fn loops_of_one_length_give_back_as_the_regex_crate_does() {
    let write = |rng: &mut Rng| {
        let body = pick(
            rng,
            &[
                "[ab][abx]",
                "я[яЁω]",
                r"(?:a |xb|\bbx)",
                "(?-u:[a-z ]{3})",
                // These take a whole run of their class in one iteration, so that has no one length.
                r"[a-z]| \b",
                r"[ab]|x\B",
            ],
        );
        let count = pick(rng, &["*", "+", "{2,}", "{1,5}"]);
        format!(
            "((?:{body}){count})({}{})",
            if rng.bool() { pick(rng, BODIES) } else { "x" },
            pick(rng, BETWEEN)
        )
    };
    let has_stride = |search: &Search| format!("{:?}", search.engines.attempt).contains("Stride");
    check_shape(&["direct", "direct no-pruning"], write, has_stride);
}

#[test]
fn an_iteration_that_takes_a_whole_run_counts_for_all_its_members() {
    // The text before it pays for the attempts, so that no DFA answers in their place.
    let text = "-".repeat(1000) + "aaaAaaaaa";
    subject::with_subject(r"(?:[A-Za-z]| \z)+A", Kind::Text, &options(""), |subject| {
        assert_eq!(subject.find_at(text.as_bytes(), 0), Some((1000, 1004)));
    });
}

#[test]
fn a_long_text_without_a_second_factor_agrees_with_the_regex_crate() {
    let write = |rng: &mut Rng| {
        // The first is in no text, and the others in some.
        let part = pick(rng, &[",", "\n", "b"]);
        [
            part,
            pick(rng, BODIES),
            "*",
            "(?:xaba|bxbx|a xb|ab語)",
            pick(rng, BETWEEN),
        ]
        .concat()
    };
    check_shape(&["", "starved"], write, |search| !search.factors.is_empty());
}

#[test]
fn a_walk_back_from_a_second_factor_agrees_with_the_regex_crate() {
    let write = |rng: &mut Rng| {
        let mut run = || {
            let class = pick(
                rng,
                &[r"\w", r"\W", r"\p{Cyrillic}", "[^я]", "(?s:.)", "(?:я|ab)"],
            );
            [class, pick(rng, &["+", "*", "{1,4}", "{2}"])].concat()
        };
        let (before, between) = (run() + &run(), run());
        format!("{before}{}{between}xaba", pick(rng, &["，", "ω", "\n"]))
    };
    let walks = |search: &Search| search.factors.iter().any(|own| own.prefix.len() > 1);
    check_shape(&["", "starved"], write, walks);
}

#[test]
fn runs_of_ideographs_end_where_the_regex_crate_ends_them() {
    let edges = "\u{7FF}\u{800}\u{3002}\u{4DFF}\u{4E00}\u{9FA5}\u{9FA6}\u{9FFF}\u{A48D}\u{D7A3}\u{D7FF}\u{E000}";
    let text = String::from_iter(edges.chars().map(|edge| format!("語한{edge}語{edge}a")));
    let broken = [
        text.as_bytes(),
        b"\xE5\x80\x80\xE5\x80a\xED\xA0\x80\xE5\x80",
    ]
    .concat();
    let mut report = Report::default();
    for class in [
        r"\w",
        r"\S",
        r"\p{L}",
        r"\p{Hangul}",
        "[\u{4E00}-\u{9FA5}]",
        "[^。a]",
    ] {
        for count in ["+", "{2,3}", "*?語", "{1,9}?\u{9FFF}"] {
            let source = format!("{class}{count}");
            for (kind, haystack) in [(Kind::Text, text.as_bytes()), (Kind::Bytes, &broken)] {
                let answers = [Expected::from_start(
                    &RegexCrate::new(&source, kind),
                    haystack,
                )];
                check(&source, kind, "direct", "edges", &answers, &mut report);
            }
        }
    }
    report.finish();
}

#[test]
fn runs_that_retry_at_a_prefilter_agree_with_the_regex_crate() {
    let write = |rng: &mut Rng| {
        let run_and_rest = |rng: &mut Rng| {
            let body = pick(
                rng,
                &[
                    ".",
                    "(?s:.)",
                    "[^x]",
                    r"[\w ]",
                    r"[\p{Cyrillic} a]",
                    "[abx ]",
                ],
            );
            let count = pick(rng, &["*", "+", "{3,}", "{0,48}", "{2,60}", "{0,200}"]);
            let rest = pick(rng, &["", "", "(?:aя|ba|я語)", r"[ab]{2}", "(a|ab)", r"\S"]);
            format!(
                "({body}{count}{}){rest}{}",
                pick(rng, &["", "?"]),
                rare_rest(rng)
            )
        };
        let runs = String::from_iter((0..rng.u8(1..4)).map(|_| run_and_rest(rng)));
        let before = pick(rng, &["", "^", "a", "(?:x|.*)"]);
        format!("{before}{runs}{}", pick(rng, BETWEEN))
    };
    let tunings = ["", "direct", "direct no-prefilter", "direct no-run-memo"];
    let has_prefilter = |part: &Part| matches!(part, Part::Run(run) if run.prefilter.is_some());
    check_shape(
        &tunings,
        write,
        |search| matches!(&search.engines.attempt, Attempt::Direct(own) if own.main.iter().any(has_prefilter)),
    );
}

#[test]
fn groups_after_a_greedy_run_agree_with_the_regex_crate() {
    let write = |rng: &mut Rng| {
        let part = |rng: &mut Rng| {
            let class = pick(rng, &[".", ".", r"\w", r"\S", "[ab]", "a", "я"]);
            let body = match rng.u8(..6) {
                0 => format!("(?:{}({class}*))", pick(rng, &[" ", "a", r"x"])),
                1 => format!("({class}+|b)"),
                _ => class.to_owned(),
            };
            let count = pick(
                rng,
                &["*", "+", "+", "*?", "{2,}?", "{1,3}", "?", "{2}", ""],
            );
            let (open, close) = [("(", ")"), ("", ""), ("(?:", "|x)")][rng.usize(..3)];
            format!("{open}{body}{count}{close}")
        };
        let parts = String::from_iter((0..rng.u8(2..5)).map(|_| part(rng)));
        format!("{}{parts}{}", pick(rng, BETWEEN), pick(rng, BETWEEN))
    };
    let lacks_a_group = |search: &Search| {
        let mut kept = 1;
        (search.root).walk(&mut |node| kept += usize::from(matches!(node, Node::Group(..))));
        kept < search.needs.groups
    };
    check_shape(&["", "direct", "starved", "lazy"], write, lacks_a_group);
}

#[test]
fn iterations_that_a_run_could_take_agree_with_the_regex_crate() {
    let write = |rng: &mut Rng| {
        let repetition = |rng: &mut Rng| {
            let run = [
                pick(rng, &BODIES[..9]),
                pick(rng, &["*", "+", "{2,}", "+?", "{1,5}"]),
            ]
            .concat();
            let end = pick(rng, &["a", "ab", " ", "я", "[ab]", r"\b"]);
            let (class, count) = (
                pick(rng, &BODIES[..9]),
                pick(rng, &["*", "+", "*?", "+?", "{2,}"]),
            );
            match rng.u8(..6) {
                0 | 1 => format!("(?:{run}{end}){count}"),
                2 => format!("(?:{end}|{class}){count}"),
                3 => format!("{class}{count}{}?{class}*", pick(rng, &["x", " ", "я"])),
                _ => run,
            }
        };
        let repetitions = String::from_iter((0..rng.u8(1..4)).map(|_| repetition(rng)));
        format!(
            "{}({repetitions}){}",
            pick(rng, BETWEEN),
            pick(rng, BETWEEN)
        )
    };
    let tunings = ["", "starved", "starved no-whole-dfas"];
    check_shape(&tunings, write, is_lazy);
}

#[test]
fn lists_of_words_in_direct_code_agree_with_the_regex_crate() {
    let write = |rng: &mut Rng| {
        let letters = [&["a", "b"][..], &["a", "x", "я", "語"]][rng.usize(..2)];
        let word = |_| String::from_iter((0..rng.u8(1..5)).map(|_| pick(rng, letters)));
        let words = Vec::from_iter((0..12).map(word)).join("|");
        let (flags, count) = (
            pick(rng, &["", "(?i)"]),
            pick(rng, &["", "", "+", "*?", "{2}"]),
        );
        format!(
            "{flags}{}({words}){count}({})",
            pick(rng, &["", r"\w*", r"\b"]),
            pick(rng, BETWEEN)
        )
    };
    let has_words = |search: &Search| format!("{:?}", search.engines.attempt).contains("Words");
    check_shape(
        &[
            "direct no-small-branches",
            "direct no-small-branches no-rewrite",
        ],
        write,
        has_words,
    );
}
