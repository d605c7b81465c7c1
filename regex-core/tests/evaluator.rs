//! The planner and the evaluator on the corpus and on random patterns, under every tuning.
//!
//! `REGEX_AOT_TEST_SEEDS=FIRST..END` tries other seeds.

use std::io::{Write, stderr};
use std::ops::Range;

use regex_aot_core::Options;
use regex_aot_core::eval::Evaluator;
use regex_aot_core::syntax::{Haystack, parse};
use regex_aot_test_support::generate::{self, BooleanPattern, ENGINES, Generated};
use regex_aot_test_support::oracle::{Oracle, Pcre2, RegexCrate, has_empty_loop};
use regex_aot_test_support::{Expected, Groups, Kind, Report, Searcher, Span, cases};

/// A haystack of up to this many bytes is cheap, even for an exponential search.
const SHORT: usize = 12;

struct Subject(Evaluator, Kind);

impl Searcher for Subject {
    fn kind(&self) -> Kind {
        self.1
    }

    fn captures_at(&self, haystack: &[u8], at: usize) -> Option<Groups> {
        let groups = self.0.captures(haystack, at)?.into_iter();
        Some(groups.map(|group| group.map(span)).collect())
    }

    fn find_at(&self, haystack: &[u8], at: usize) -> Option<Span> {
        self.0.find(haystack, at).map(span)
    }

    fn is_match_at(&self, haystack: &[u8], at: usize) -> bool {
        self.0.is_match(haystack, at)
    }
}

fn span(range: Range<usize>) -> Span {
    (range.start, range.end)
}

fn evaluator(source: &str, kind: Kind, tuning: &str, lines: bool) -> Evaluator {
    let haystack = match kind {
        Kind::Text => Haystack::Text,
        Kind::Bytes => Haystack::Bytes,
    };
    let options = Options {
        lines,
        tuning: tuning.parse().unwrap(),
        ..Options::default()
    };
    let built = parse(source, haystack).and_then(|pattern| Evaluator::new(&pattern, &options));
    built.unwrap_or_else(|error| panic!("{}", error.render(source)))
}

/// An answer of `None` is one that the oracle gave up on.
fn check(
    source: &str,
    kind: Kind,
    tuning: &str,
    answers: &[Option<Expected>],
    report: &mut Report,
) {
    report.begin(format!("pattern {source:?} ({kind:?}, tuning {tuning:?})"));
    let subject = Subject(evaluator(source, kind, tuning, false), kind);
    for answer in answers {
        match answer {
            Some(expected) => expected.check(&subject, "", report),
            None => report.skip(),
        }
    }
}

fn check_generated(generated: &Generated, oracle: &dyn Oracle, tuning: &str, report: &mut Report) {
    let answer = |haystack: &Vec<u8>| match haystack.len() {
        ..=SHORT => Expected::from_every_offset(oracle, haystack),
        _ => Expected::from_start(oracle, haystack),
    };
    let answers: Vec<_> = generated.haystacks.iter().map(answer).collect();
    check(&generated.pattern, generated.kind, tuning, &answers, report);
}

/// The backtracker leaves a loop that matches nothing as PCRE2 does, not as the regex crate does.
fn suits_regex_crate(tuning: &str, source: &str, kind: Kind) -> bool {
    !(tuning.contains("backtrack") && has_empty_loop(source, kind))
}

fn for_seeds(count: u64, mut check: impl FnMut(u64, &mut Report)) {
    // The tests of the macros take the seeds from zero on.
    const FIRST: u64 = 1_000_000;
    let seeds = std::env::var("REGEX_AOT_TEST_SEEDS").map_or(FIRST..FIRST + count, |seeds| {
        let (first, end) = seeds.split_once("..").expect("seeds are FIRST..END");
        first.parse().unwrap()..end.parse().unwrap()
    });
    let mut report = Report::default();
    seeds.for_each(|seed| check(seed, &mut report));
    report.finish();
}

#[test]
fn regular_patterns_agree_with_the_regex_crate() {
    for_seeds(2000, |seed, report| {
        let (generated, mut tuning) = (generate::regular(seed), generate::tuning(seed));
        if !suits_regex_crate(&tuning, &generated.pattern, generated.kind) {
            tuning = tuning.replace("backtrack", "");
        }
        let oracle = RegexCrate::new(&generated.pattern, generated.kind);
        check_generated(&generated, &oracle, &tuning, report);
    });
}

#[test]
fn irregular_patterns_agree_with_pcre2() {
    for_seeds(2000, |seed, report| {
        let generated = generate::irregular(seed);
        let oracle = Pcre2::new(&generated.pattern).unwrap();
        check_generated(&generated, &oracle, &generate::tuning(seed), report);
    });
}

#[test]
fn boolean_patterns_agree_with_their_definition() {
    let strings = generate::short_strings();
    for_seeds(200, |seed, report| {
        let definition = BooleanPattern::new(seed);
        let answer = |string: &String| Expected::from_start(&definition, string.as_bytes());
        let answers: Vec<_> = strings.iter().map(answer).collect();
        let tuning = generate::tuning(seed).replace("backtrack", "");
        check(&definition.source(), Kind::Text, &tuning, &answers, report);
    });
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
    for (case, engine) in cases::load().iter().zip(ENGINES.iter().cycle()) {
        let answer = |example: &cases::Example| match &example.matches {
            Some(matches) => Some(Expected::given(&example.haystack, matches.clone())),
            None => Expected::from_start(&*case.oracle()?, &example.haystack),
        };
        let answers: Vec<_> = case.examples.iter().map(answer).collect();
        for tuning in ["", engine] {
            if !case.regular || suits_regex_crate(tuning, &case.pattern, case.kind) {
                check(&case.pattern, case.kind, tuning, &answers, &mut report);
            }
        }
    }
    report.finish();
}

#[test]
fn no_matching_line_is_skipped() {
    let mut skipped = 0;
    for_seeds(2000, |seed, report| {
        let generated = [generate::regular, generate::irregular][seed as usize % 2](seed);
        let (source, tuning) = (&generated.pattern, generate::tuning(seed));
        report.begin(format!("pattern {source:?} (tuning {tuning:?})"));
        let evaluator = evaluator(source, Kind::Bytes, &tuning, true);
        let text = generated.haystacks.join(&b'\n');
        let lines: Vec<&[u8]> = text
            .split(|&byte| byte == b'\n')
            .filter(|line| line.len() <= SHORT || seed % 2 == 0)
            .collect();
        for (line, neighbour) in lines.iter().zip(lines.iter().rev()) {
            for (kept, terminator) in [("", "\n"), ("", "\r\n"), ("\r", "\n")] {
                let own = [line, kept.as_bytes()].concat();
                let is_match = evaluator.is_match(&own, 0);
                let before = [neighbour, terminator.as_bytes()].concat();
                let buffer = [&before, &own, terminator.as_bytes(), &before].concat();
                let end = buffer.len() - before.len();
                let candidate = || evaluator.line_candidate(&buffer, before.len());
                let is_offered = || candidate().is_some_and(|at| at < end);
                if is_match {
                    let operation = format_args!("line_candidate({}) < {end}", before.len());
                    report.check(operation, &buffer, &true, is_offered);
                } else {
                    skipped += usize::from(!is_offered());
                }
            }
        }
    });
    assert!(skipped > 0, "no line was ever skipped");
}

/// Each would overflow the stack if it recursed, or not end if it were worse than linear.
#[test]
fn hostile_texts_end() {
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let text = "a".repeat(50_000);
    for source in [
        r"(a*)*[^a]",
        r"(a|aa)+\d",
        r"(?:a|(?=a)a)+\d",
        r"(?=(a+)+\d)",
        r"(?=(a|b)*$)\d",
        r"(?>a*)\d",
    ] {
        for tuning in ["", "no-scan", "nfa no-scan", "backtrack no-scan"] {
            let evaluator = shared(evaluator(source, Kind::Text, tuning, false));
            assert_eq!(evaluator.find(text.as_bytes(), 0), None, "{source}");
        }
    }
}
