//! Random irregular patterns, boolean patterns and sets, each against its oracle.

mod harness;

use harness::{AnySet, Entry, at_each_vector_level, table};
use regex_aot_test_support::generate::{self, BooleanPattern};
use regex_aot_test_support::oracle::{Oracle, Pcre2, RegexCrate};
use regex_aot_test_support::{Expected, Kind, Report, Span, all_matches, text, whole};

table!(IRREGULAR: [Entry] = "random-irregular");
table!(BOOLEAN: [Entry] = "random-boolean");
table!(SETS: [(u64, AnySet)] = "random-sets");

#[test]
fn irregular_patterns_agree_with_pcre2() {
    let mut report = Report::default();
    for entry in IRREGULAR {
        report.begin(entry.describe());
        let generated = generate::irregular(entry.key);
        let oracle = Pcre2::new(&generated.pattern).unwrap();
        for haystack in &generated.haystacks {
            entry.check(Expected::from_every_offset(&oracle, haystack), &mut report);
        }
    }
    report.finish();
}

#[test]
fn boolean_patterns_agree_with_their_definition() {
    let mut report = Report::default();
    let strings = generate::short_strings();
    for entry in BOOLEAN {
        report.begin(entry.describe());
        let definition = BooleanPattern::new(entry.key);
        for string in &strings {
            entry.check(
                Expected::from_start(&definition, string.as_bytes()),
                &mut report,
            );
        }
    }
    report.finish();
}

/// The indices that the regex crate's set gives for a haystack and a start offset.
type SetOracle = Box<dyn Fn(&[u8], usize) -> Vec<usize>>;

fn set_oracle(patterns: &[String], kind: Kind) -> SetOracle {
    match kind {
        Kind::Text => {
            let set = regex::RegexSet::new(patterns).unwrap();
            Box::new(move |haystack, at| set.matches_at(text(haystack), at).iter().collect())
        }
        Kind::Bytes => {
            let set = regex::bytes::RegexSet::new(patterns).unwrap();
            Box::new(move |haystack, at| set.matches_at(haystack, at).iter().collect())
        }
    }
}

/// The match that starts first, of the first member that has one there.
fn leftmost_first(members: &[RegexCrate], haystack: &[u8], at: usize) -> Option<(usize, Span)> {
    let found = members.iter().enumerate().filter_map(|(index, member)| {
        Some((index, whole(&member.captures_at(haystack, at).unwrap()?)))
    });
    found.min_by_key(|&(index, (start, _))| (start, index))
}

#[test]
fn sets_agree_with_the_regex_crate() {
    let mut report = Report::default();
    for (seed, set) in SETS {
        let generate::GeneratedSet {
            patterns,
            kind,
            haystacks,
        } = generate::set(*seed);
        report.begin(format!("set {patterns:?} ({kind:?}, key {seed})"));
        let oracle = set_oracle(&patterns, kind);
        let members: Vec<_> = patterns
            .iter()
            .map(|one| RegexCrate::new(one, kind))
            .collect();
        for haystack in &haystacks {
            let middle = kind.boundary_from(haystack, haystack.len() / 2);
            let indices = [0, middle].map(|at| (at, oracle(haystack, at)));
            let search = |at| leftmost_first(&members, haystack, at);
            let tokens = all_matches(kind, haystack, search, |token| token.1);
            at_each_vector_level(|level| {
                for (at, indices) in &indices {
                    let operation = format_args!("(is_match_at, matches_at)({at}) {level}");
                    let want = (!indices.is_empty(), indices.clone());
                    report.check(operation, haystack, &want, || set.matches_at(haystack, *at));
                }
                let operation = format_args!("find_iter {level}");
                report.check(operation, haystack, &tokens, || set.find_iter(haystack));
            });
        }
    }
    report.finish();
}
