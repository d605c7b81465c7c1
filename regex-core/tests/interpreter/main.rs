//! The planner and the interpreter on the corpus and on random patterns, under every tuning.
//! `tests/README.md` lists the settings.

mod irregular;
mod long_texts;
mod random;
mod shapes;
mod subject;
mod wide;
mod windows;
mod work;

use std::io::{Write, stderr};

use regex_aot_test_support::generate::{ENGINES, SWITCHES};
use regex_aot_test_support::oracle::{Oracle, Pcre2, RegexCrate, has_empty_loop};
use regex_aot_test_support::{Expected, Kind, Report, Searcher, cases};

use subject::{options, with_subject};

/// An answer of `None` is one that the oracle gave up on.
fn check(
    source: &str,
    kind: Kind,
    tuning: &str,
    origin: &str,
    answers: &[Option<Expected>],
    report: &mut Report,
) {
    report.begin(format!(
        "pattern {source:?} ({kind:?}, tuning {tuning:?}, {origin})"
    ));
    with_subject(source, kind, &options(tuning), |subject| {
        for answer in answers {
            let Some(expected) = answer else {
                report.skip();
                continue;
            };
            let haystack = &expected.haystack;
            if subject.is_too_slow(haystack, expected.offsets(kind)) {
                report.skip();
                continue;
            }
            if let Some(found) = subject.budgeted(haystack, 0) {
                let first = Some(expected.matches.first().cloned());
                report.check(format_args!("with_budget"), haystack, &first, || found.ok());
            }
            expected.check(subject, "", report);
        }
    });
}

/// The backtracker leaves a loop that matches nothing as PCRE2 does, not as the regex crate does.
fn suits_regex_crate(tuning: &str, source: &str, kind: Kind) -> bool {
    !(tuning.contains("backtrack") && has_empty_loop(source, kind))
}

#[test]
fn the_corpus_has_its_recorded_answers() {
    if cases::shared_folder().is_none() {
        // The test runner would hide `eprintln!`.
        writeln!(
            stderr(),
            "skipped the cases of ../shared/conformance: the folder is absent"
        )
        .unwrap();
    }
    let mut report = Report::default();
    let words = ENGINES.iter().cycle().zip(SWITCHES.iter().cycle());
    for (case, (engine, switch)) in cases::load().iter().zip(words) {
        let answer = |example: &cases::Example| match &example.matches {
            Some(matches) => Some(Expected::given(&example.haystack, matches.clone())),
            None => Expected::from_start(&*case.oracle()?, &example.haystack),
        };
        let answers: Vec<_> = case.examples.iter().map(answer).collect();
        for tuning in ["", "tables", engine, switch] {
            if !case.regular || suits_regex_crate(tuning, &case.pattern, case.kind) {
                check(
                    &case.pattern,
                    case.kind,
                    tuning,
                    &case.examples[0].name,
                    &answers,
                    &mut report,
                );
            }
        }
    }
    report.finish();
}

/// Each loop goes back further than its trail remembers.
#[test]
fn long_loops_give_back_every_iteration() {
    let mut report = Report::default();
    let text = format!("abc{}", "ab".repeat(300));
    for source in [
        r"(?:([abc])([abc]))*(ab)?c",
        r"(?:[abc]{2}){1,400}c",
        r"(?:(a)|(ab)|(b)|c)*(c)a",
        r"(?:a|ab|b)+?$",
    ] {
        let irregular = format!("(?=a){source}");
        let oracles: [(&str, Box<dyn Oracle>); 2] = [
            (source, Box::new(RegexCrate::new(source, Kind::Text))),
            (&irregular, Box::new(Pcre2::new(&irregular).unwrap())),
        ];
        for (source, oracle) in oracles {
            let answers = [Expected::from_start(&*oracle, text.as_bytes())];
            check(source, Kind::Text, "direct", "long", &answers, &mut report);
        }
    }
    report.finish();
}

/// Each would overflow the stack if it recursed, or not end if it were worse than linear.
#[test]
fn hostile_texts_end() {
    let text = "a".repeat(50_000);
    for source in [
        r"(a*)*[^a]",
        r"(a|aa)+\d",
        r"(?:a|(?=a)a)+\d",
        r"(?=(a+)+\d)",
        r"(?=(a|b)*$)\d",
        r"(?>a*)\d",
    ] {
        for tuning in [
            "",
            "no-prefilter",
            "lazy no-prefilter",
            "tables",
            "tables no-prefilter",
            "backtrack no-prefilter",
        ] {
            let found = with_subject(source, Kind::Text, &options(tuning), |subject| {
                subject.find_at(text.as_bytes(), 0)
            });
            assert_eq!(found, None, "{source}");
        }
    }
}
