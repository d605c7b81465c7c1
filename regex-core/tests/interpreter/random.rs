//! Seeded patterns, sets and streams, each under a seeded tuning.

use regex_aot_core::Options;
use regex_aot_core::interpret::{self, Arena, Cursor, Set};
use regex_aot_core::plan::{SetPlan, StreamPlan};
use regex_aot_engine::prelude::limit_cache;
use regex_aot_test_support::generate::{self, BooleanPattern, Generated, GeneratedSet, Rng};
use regex_aot_test_support::oracle::{EarliestEnd, Oracle, Pcre2, RegexCrate};
use regex_aot_test_support::{Expected, Kind, Report, Searcher, all_matches, whole};

use crate::subject::{haystack_of, options, pattern, span, with_subject};
use crate::{check, suits_regex_crate};

/// A haystack of up to this many bytes is cheap, even for an exponential search.
const SHORT: usize = 12;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| {
        value.parse().expect("a setting is a number")
    })
}

/// With fewer patterns, a test may not meet the plan that it is about.
const LEAST_SAMPLE: u64 = 50;

/// Runs a test's share of the patterns, in percent.
pub fn for_seeds(percent: u64, mut check: impl FnMut(u64, &mut Report)) {
    // The tests of the macros take the seeds from zero on.
    let first = setting("REGEX_AOT_TEST_SEED", 1_000_000);
    let count = (setting("REGEX_AOT_TEST_INTERPRETED", 2_000) * percent).div_ceil(100);
    let count = count.max(LEAST_SAMPLE);
    limit_cache(setting("REGEX_AOT_TEST_CACHE_WORDS", 0) as u32);
    let mut report = Report::default();
    (first..first + count).for_each(|seed| check(seed, &mut report));
    report.finish();
}

pub fn check_generated(
    seed: u64,
    generated: &Generated,
    oracle: &dyn Oracle,
    tuning: &str,
    report: &mut Report,
) {
    let answer = |haystack: &Vec<u8>| match haystack.len() {
        ..=SHORT => Expected::from_every_offset(oracle, haystack),
        _ => Expected::from_start(oracle, haystack),
    };
    let answers: Vec<_> = generated.haystacks.iter().map(answer).collect();
    check(
        &generated.pattern,
        generated.kind,
        tuning,
        &format!("seed {seed}"),
        &answers,
        report,
    );
}

#[test]
fn regular_patterns_agree_with_the_regex_crate() {
    for_seeds(60, |seed, report| {
        let (generated, mut tuning) = (generate::regular(seed), generate::tuning(seed));
        if !suits_regex_crate(&tuning, &generated.pattern, generated.kind) {
            tuning = tuning.replace("backtrack", "");
        }
        // Most patterns are too small to pass a DFA's budget, and the few that do take most of the time.
        if seed % 4 != 0 {
            tuning += " no-large-dfas";
        }
        let oracle = RegexCrate::new(&generated.pattern, generated.kind);
        check_generated(seed, &generated, &oracle, &tuning, report);
    });
}

#[test]
fn irregular_patterns_agree_with_pcre2() {
    for_seeds(30, |seed, report| {
        let generated = generate::irregular(seed);
        let oracle = Pcre2::new(&generated.pattern).unwrap();
        check_generated(seed, &generated, &oracle, &generate::tuning(seed), report);
    });
}

#[test]
fn irregular_constructs_agree_with_pcre2() {
    for_seeds(30, |seed, report| {
        let generated = generate::with_constructs(seed);
        let oracle = Pcre2::new(&generated.pattern).unwrap();
        check_generated(seed, &generated, &oracle, &generate::tuning(seed), report);
    });
}

#[test]
fn boolean_patterns_agree_with_their_definition() {
    let strings = generate::short_strings();
    for_seeds(1, |seed, report| {
        let definition = BooleanPattern::new(seed);
        let answer = |string: &String| Expected::from_start(&definition, string.as_bytes());
        let answers: Vec<_> = strings.iter().map(answer).collect();
        let tuning = generate::tuning(seed).replace("backtrack", "");
        check(
            &definition.source(),
            Kind::Text,
            &tuning,
            &format!("seed {seed}"),
            &answers,
            report,
        );
    });
}

#[test]
fn sets_agree_with_the_regex_crate() {
    for_seeds(2, |seed, report| {
        let tuning = generate::tuning(seed).replace("backtrack", "");
        let set = generate::set(seed);
        let oracle =
            |source: &str| -> Box<dyn Oracle> { Box::new(RegexCrate::new(source, set.kind)) };
        check_set(seed, &set, oracle, &tuning, report);
    });
}

pub fn check_set(
    seed: u64,
    set: &GeneratedSet,
    oracle: impl Fn(&str) -> Box<dyn Oracle>,
    tuning: &str,
    report: &mut Report,
) {
    let (patterns, kind, haystacks) = (&set.patterns, set.kind, &set.haystacks);
    report.begin(format!(
        "set {patterns:?} ({kind:?}, tuning {tuning:?}, seed {seed})"
    ));
    let parsed = Vec::from_iter(patterns.iter().map(|source| pattern(source, kind)));
    let program = SetPlan::new(&parsed, haystack_of(kind), &options(tuning))
        .unwrap()
        .lower();
    let arena = Arena::new();
    let set = Set::new(&program, &arena);
    let oracles = Vec::from_iter(patterns.iter().map(|source| oracle(source)));
    for haystack in haystacks {
        let each = |at| {
            let found = oracles
                .iter()
                .map(move |oracle| oracle.captures_at(haystack, at).unwrap());
            found
                .enumerate()
                .filter_map(|(index, found)| Some((index, whole(&found?))))
        };
        for at in [0, kind.boundary_from(haystack, haystack.len() / 2)] {
            let indices = Vec::from_iter(each(at).map(|found| found.0));
            report.check(
                format_args!("(is_match, matches) from {at}"),
                haystack,
                &(!indices.is_empty(), indices),
                || {
                    let mut words = vec![0; patterns.len().div_ceil(64)];
                    set.all.matches(haystack, at, &mut words);
                    let indices = (0..patterns.len())
                        .filter(|index| words[index / 64] >> (index % 64) & 1 != 0);
                    (set.all.is_match(haystack, at), indices.collect())
                },
            );
        }
        let first = |at| each(at).min_by_key(|&(index, (start, _))| (start, index));
        report.check(
            format_args!("find_iter"),
            haystack,
            &all_matches(kind, haystack, first, |found| found.1),
            || {
                let (mut cursor, mut index) = (Cursor::NEW, 0);
                let find = |at| {
                    set.first
                        .find_in_set(haystack, at, &mut cursor, &mut index)
                        .map(|found| (index, span(found)))
                };
                all_matches(kind, haystack, find, |found| found.1)
            },
        );
    }
}

#[test]
fn streams_end_where_the_earliest_match_does() {
    for_seeds(4, |seed, report| {
        check_stream(
            seed,
            &generate::regular(seed),
            &generate::tuning(seed),
            [3, 200],
            report,
        )
    });
}

/// Each haystack is cut into chunks of up to one of the `sizes`.
pub fn check_stream(
    seed: u64,
    generated: &Generated,
    tuning: &str,
    sizes: [usize; 2],
    report: &mut Report,
) {
    let (source, kind) = (&generated.pattern, generated.kind);
    report.begin(format!(
        "stream {source:?} ({kind:?}, tuning {tuning:?}, seed {seed})"
    ));
    let program = StreamPlan::new(&pattern(source, kind), &options(tuning))
        .unwrap()
        .lower();
    let (arena, oracle, rng) = (
        Arena::new(),
        EarliestEnd::new(source, kind),
        &mut Rng::with_seed(seed),
    );
    let Some(fresh) = interpret::stream::<32>(&program, &arena) else {
        return report.skip();
    };
    for haystack in &generated.haystacks {
        let end = oracle.of(haystack).map(|end| end as u64);
        let chunks = generate::chunks(haystack, sizes[rng.usize(..2)], rng);
        report.check(
            format_args!("chunks {chunks:?}"),
            haystack,
            &(end, end.is_some()),
            || {
                let mut stream = fresh.clone();
                chunks.iter().for_each(|chunk| _ = stream.push(chunk));
                (stream.finish(), fresh.matches_whole_input(haystack))
            },
        );
    }
}

#[test]
fn no_matching_line_is_skipped() {
    let mut skipped = 0;
    for_seeds(3, |seed, report| {
        let generated = [generate::regular, generate::irregular][seed as usize % 2](seed);
        let (source, tuning) = (&generated.pattern, generate::tuning(seed));
        report.begin(format!(
            "pattern {source:?} (tuning {tuning:?}, seed {seed})"
        ));
        let text = generated.haystacks.join(&b'\n');
        let lines = text.split(|&byte| byte == b'\n');
        let lines = Vec::from_iter(lines.filter(|line| line.len() <= SHORT || seed % 2 == 0));
        // The program's grep plans for the interpreter, and a compiled one does not.
        let options = Options {
            lines: true,
            interpreted: seed % 4 < 2,
            ..options(&tuning)
        };
        with_subject(source, Kind::Bytes, &options, |subject| {
            let Some(search) = subject.regex.line_candidate else {
                return;
            };
            for (line, neighbour) in lines.iter().zip(lines.iter().rev()) {
                for (kept, terminator) in [("", "\n"), ("", "\r\n"), ("\r", "\n")] {
                    let own = [line, kept.as_bytes()].concat();
                    let before = [neighbour, terminator.as_bytes()].concat();
                    let buffer = [&before, &own, terminator.as_bytes(), &before].concat();
                    let end = buffer.len() - before.len();
                    let is_offered = || {
                        search
                            .line_candidate(&buffer, before.len())
                            .is_some_and(|at| at < end)
                    };
                    let is_too_slow = |text: &[u8], at| subject.is_too_slow(text, [at]);
                    if is_too_slow(&own, 0) || is_too_slow(&buffer, before.len()) {
                        report.skip();
                    } else if subject.is_match_at(&own, 0) {
                        let operation = format_args!("line_candidate({}) < {end}", before.len());
                        report.check(operation, &buffer, &true, is_offered);
                    } else {
                        skipped += usize::from(!is_offered());
                    }
                }
            }
        });
    });
    assert!(skipped > 0, "no line was ever skipped");
}
