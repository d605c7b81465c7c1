//! Linear time, as an assertion on the count of work: a text four times as long may not take much more
//! work for each byte.

use regex_aot_core::interpret::{Arena, Cursor, Set};
use regex_aot_core::plan::SetPlan;
use regex_aot_engine::account::WORK;
use regex_aot_test_support::generate::{self, Generated, Rng};
use regex_aot_test_support::{Kind, Report, Searcher, all_matches};

use crate::random::for_seeds;
use crate::subject::{Subject, haystack_of, options, pattern, span, with_subject};
use crate::wide::{TUNINGS, Writer};
use crate::windows::pick;

/// Longer than any head start, within which even a linear search can read the rest of the text.
const LEN: usize = 12_000;
/// A DFA has no head start.
const LEN_FOR_DFA: usize = 2_000;
/// The tuning of a plain DFA, whose work the regex crate would do too.
const PLAIN_DFA: &str = "lazy no-prefilter";

/// A call of the public API, and whether it runs one search for each match.
type Call<'c, S> = (&'c str, bool, &'c dyn Fn(&S, &[u8]));

/// The work for each byte of `unit` repeated to `len` bytes, and to four times as many, if the second is
/// too much. Quadratic work would be four times the first.
fn excess(unit: &[u8], len: usize, call: impl Fn(&[u8])) -> Option<[u64; 2]> {
    let [short, long] = [len, 4 * len].map(|len| {
        let (text, before) = (unit.repeat(len.div_ceil(unit.len())), WORK.get());
        call(&text);
        (WORK.get() - before) / text.len() as u64
    });
    (long > 2 * short + 16).then_some([short, long])
}

/// An iteration need not be linear if it is not so on a `plain` DFA: then a preferred way reads far and fails.
fn check<S>(
    calls: &[Call<'_, S>],
    subject: &S,
    plain: impl Fn(&[u8]),
    units: &[Vec<u8>],
    report: &mut Report,
) {
    for unit in units.iter().filter(|unit| !unit.is_empty()) {
        let may_iterate = excess(unit, LEN_FOR_DFA, &plain).is_none();
        for (name, _, call) in calls.iter().filter(|call| may_iterate || !call.1) {
            report.check(
                format_args!("the work of {name}, on copies"),
                unit,
                &None,
                || excess(unit, LEN, |text| call(subject, text)),
            );
        }
    }
}

/// `plain` is a regular pattern that reads as far as `source` has to.
fn check_pattern(
    source: &str,
    plain: &str,
    kind: Kind,
    tuning: &str,
    units: &[Vec<u8>],
    report: &mut Report,
) {
    report.begin(format!("pattern {source:?} ({kind:?}, tuning {tuning:?})"));
    with_subject(plain, kind, &options(PLAIN_DFA), |plain| {
        with_subject(source, kind, &options(tuning), |subject| {
            let calls: [Call<'_, Subject<'_>>; 7] = [
                ("is_match", false, &|own, text| _ = own.is_match_at(text, 0)),
                ("find", false, &|own, text| _ = own.find_at(text, 0)),
                ("captures", false, &|own, text| _ = own.captures_at(text, 0)),
                ("shortest_match", false, &|own, text| {
                    _ = own.shortest_match(text)
                }),
                ("find_iter", true, &|own, text| _ = own.find_iter(text)),
                ("count", true, &|own, text| _ = own.count(text)),
                ("captures_iter", true, &|own, text| {
                    _ = own.captures_iter(text)
                }),
            ];
            check(
                &calls,
                subject,
                |text| _ = plain.find_iter(text),
                units,
                report,
            );
        });
    });
}

fn check_set(sources: &[String], kind: Kind, tuning: &str, units: &[Vec<u8>], report: &mut Report) {
    report.begin(format!("set {sources:?} ({kind:?}, tuning {tuning:?})"));
    let parsed = Vec::from_iter(sources.iter().map(|source| pattern(source, kind)));
    let programs = [tuning, PLAIN_DFA].map(|own| {
        SetPlan::new(&parsed, haystack_of(kind), &options(own))
            .unwrap()
            .lower()
    });
    let arena = Arena::new();
    let [set, plain] = programs.each_ref().map(|program| Set::new(program, &arena));
    let find_iter = |set: &Set<'_>, text: &[u8]| {
        let mut cursor = Cursor::NEW;
        all_matches(
            kind,
            text,
            |at| set.first.find(text, at, &mut cursor).map(span),
            |&span| span,
        );
    };
    let calls: [Call<'_, Set<'_>>; 4] = [
        ("is_match", false, &|set, text| {
            _ = set.all.is_match(text, 0)
        }),
        ("matches", false, &|set, text| {
            set.all
                .matches(text, 0, &mut vec![0; sources.len().div_ceil(64)])
        }),
        ("find", false, &|set, text| {
            _ = set.first.find(text, 0, &mut Cursor::fresh())
        }),
        ("find_iter", true, &find_iter),
    ];
    check(&calls, &set, |text| find_iter(&plain, text), units, report);
}

/// A few short haystacks, some without their last character, which makes a near miss of a match.
fn units(generated: &Generated, rng: &mut Rng) -> Vec<Vec<u8>> {
    let unit = |_| {
        let mut unit = generated.haystacks[rng.usize(..generated.haystacks.len())].clone();
        let len = unit.len().min(60).saturating_sub(rng.usize(..2));
        unit.truncate(generated.kind.boundary_from(&unit, len));
        unit
    };
    (0..2).map(unit).collect()
}

#[test]
fn single_patterns_take_linear_work() {
    for_seeds(1, |seed, report| {
        let (generated, rng) = (generate::regular(seed), &mut Rng::with_seed(seed));
        let (source, tuning) = (
            &generated.pattern,
            pick(
                rng,
                &["", "", "tables", "direct no-whole-dfas", "no-prefilter"],
            ),
        );
        check_pattern(
            source,
            source,
            generated.kind,
            tuning,
            &units(&generated, rng),
            report,
        );
    });
}

#[test]
fn wide_alternations_and_sets_take_linear_work() {
    for_seeds(1, |seed, report| {
        let (mut writer, rng) = (Writer::new(seed), &mut Rng::with_seed(seed));
        let rules = writer.regular_rules();
        let (generated, tuning) = (writer.alternation(&rules), pick(rng, &TUNINGS[..5]));
        let (source, kind, units) = (&generated.pattern, generated.kind, units(&generated, rng));
        match seed % 2 {
            0 => check_pattern(source, source, kind, tuning, &units, report),
            _ => check_set(&rules, kind, tuning, &units, report),
        }
    });
}

#[test]
fn members_that_read_far_take_linear_work() {
    let letter = |number: usize| char::from(b'b' + (number % 20) as u8);
    let word = |number: usize| format!("bcc{}{}", letter(number / 20 + 8), letter(number + 2));
    let rules = |count, shape: &str, last: &[&str]| {
        let rules = (0..count).map(|number| shape.replace('W', &word(number)));
        Vec::from_iter(rules.chain(last.iter().map(|&rule| rule.into())))
    };
    let mut report = Report::default();
    for (rules, unit) in [
        (
            rules(64, r"[a-z]+W\d", &[]),
            String::from_iter((0..16).map(word)),
        ),
        (
            rules(16, "W[0-9]", &["hello.*a.{15};", r"\w+"]),
            word(0) + "1",
        ),
        (rules(16, "W[0-9]", &[r"\w+;", r"\w\w"]), word(0) + "1"),
        (
            rules(16, r"W(?!\d)", &["foobar(?:a|aa)+(?=!)"]),
            format!("foobar{} {} ", "a".repeat(40), word(0)),
        ),
    ] {
        let (source, units) = (rules.join("|"), [unit.into_bytes()]);
        let plain = source.replace(r"(?!\d)", "").replace("(?=!)", "!");
        for tuning in ["", "filtered", "tables"] {
            // The plain DFA is linear here, so every call is checked.
            assert!(
                with_subject(&plain, Kind::Text, &options(PLAIN_DFA), |own| excess(
                    &units[0],
                    LEN_FOR_DFA,
                    |text| _ = own.find_iter(text)
                ))
                .is_none()
            );
            check_pattern(&source, &plain, Kind::Text, tuning, &units, &mut report);
            if source == plain {
                check_set(&rules, Kind::Text, tuning, &units, &mut report);
            }
        }
    }
    report.finish();
}

#[test]
fn a_preferred_way_that_reads_far_and_fails_is_seen_to_be_quadratic() {
    with_subject(".*[^A-Z]|[A-Z]", Kind::Text, &options(""), |subject| {
        assert!(excess(b"A", LEN_FOR_DFA, |text| _ = subject.find_iter(text)).is_some());
    });
}

#[test]
fn a_pattern_that_ends_with_the_text_reads_only_its_end() {
    let text = "word (12) ".repeat(10_000);
    with_subject(r"\s*\(\d{4}\)\s*$", Kind::Text, &options(""), |subject| {
        let before = WORK.get();
        assert_eq!(subject.find_at(text.as_bytes(), 0), None);
        assert!(!subject.is_match_at(text.as_bytes(), 0));
        assert!(WORK.get() - before < 100);
    });
}
