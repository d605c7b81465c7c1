//! The oracles and generators are only worth something if they are right themselves.

use regex_aot_test_support::generate::{self, BooleanPattern};
use regex_aot_test_support::oracle::{Oracle, Pcre2, RegexCrate, has_empty_loop};
use regex_aot_test_support::{Kind, Report, cases};

#[test]
fn oracles_give_the_recorded_answers() {
    if cases::shared_folder().is_none() {
        return println!("skipped: ../shared/conformance is absent");
    }
    let mut report = Report::default();
    for case in cases::load() {
        report.begin(case.pattern.clone());
        let oracle = case.oracle();
        for example in &case.examples {
            let got = oracle
                .as_ref()
                .and_then(|oracle| oracle.matches(&example.haystack).ok());
            match (&example.matches, got) {
                (Some(want), Some(got)) => {
                    report.check(
                        format_args!("{}", example.name),
                        &example.haystack,
                        want,
                        || got,
                    );
                }
                (Some(_), None) => report.skip(),
                (None, got) => assert!(got.is_some(), "no oracle answers {:?}", example.name),
            }
        }
    }
    report.finish();
}

#[test]
fn the_dialects_agree_without_empty_loops() {
    let mut report = Report::default();
    for generated in (0..150).map(generate::regular) {
        let pattern = &generated.pattern;
        if generated.kind == Kind::Bytes || has_empty_loop(pattern, Kind::Text) {
            continue;
        }
        report.begin(pattern.clone());
        let (regex, pcre) = (
            RegexCrate::new(pattern, Kind::Text),
            Pcre2::from_regular(pattern),
        );
        for haystack in &generated.haystacks {
            match pcre.as_ref().map(|pcre| pcre.matches(haystack)) {
                Some(got @ Ok(_)) => {
                    report.check(
                        format_args!("PCRE2"),
                        haystack,
                        &regex.matches(haystack),
                        || got,
                    );
                }
                _ => report.skip(),
            }
        }
    }
    report.finish();
}

#[test]
fn generated_haystacks_both_match_and_miss() {
    let (mut matched, mut total) = (0, 0);
    for generated in (0..100).map(generate::irregular) {
        let oracle = Pcre2::new(&generated.pattern).unwrap();
        for haystack in &generated.haystacks {
            total += 1;
            matched += usize::from(matches!(oracle.captures_at(haystack, 0), Ok(Some(_))));
        }
    }
    assert!(
        (total / 4..total * 3 / 4).contains(&matched),
        "{matched} of {total}"
    );
}

#[test]
fn brute_force_reads_the_operators_as_defined() {
    let matches = |source: &str, haystack: &str| {
        let mut patterns = (0..20_000).map(BooleanPattern::new);
        let pattern = patterns.find(|pattern| pattern.source() == source).unwrap();
        let matches = pattern.matches(haystack.as_bytes()).unwrap();
        matches
            .into_iter()
            .map(|groups| groups[0].unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(matches("(?b)!a", "a"), [(0, 0), (1, 1)]);
    assert_eq!(matches("(?b)!a", "a\nb"), [(0, 3)]);
    assert_eq!(matches("(?b)[ab]&[^a]", "abab"), [(1, 2), (3, 4)]);
}
