//! Patterns that are made at run time, beside the regex crate and beside compiled ones.
//!
//! `cargo test -p regex-aot --features dynamic` runs these. No package of the workspace turns the
//! feature on, so that the other tests see the crate without it.

use std::panic::{RefUnwindSafe, UnwindSafe};

use regex_aot::{Captures, Error, Regex, bytes, escape, regex};

const TEXTS: [&str; 6] = [
    "",
    "a",
    "é1 ab=22,é",
    "aaa\nb=",
    "abcdefghijklmnopqrs",
    "  ",
];

/// All that the methods say about `$text`, in the same words for any of the four kinds of `Regex`.
macro_rules! answers {
    ($regex:expr, $text:expr, $template:expr) => {{
        let (regex, text) = (&$regex, $text);
        let mut locations = regex.capture_locations();
        let from_offsets = (0..=text.len())
            .filter(|&at| text.get(at..).is_some())
            .map(|at| {
                let read = regex.captures_read_at(&mut locations, text, at);
                let groups =
                    Vec::from_iter((0..locations.len()).map(|i| read.and(locations.get(i))));
                let ends = regex.shortest_match_at(text, at).is_some();
                let found = (regex.find_at(text, at), regex.captures_at(text, at));
                format!(
                    "{:?}",
                    (regex.is_match_at(text, at), ends, found, read, groups)
                )
            });
        let named = regex
            .captures(text)
            .map(|found| (found.len(), found.name("key")));
        [
            format!(
                "{regex} {regex:?} {:?}",
                Vec::from_iter(regex.capture_names())
            ),
            format!(
                "{:?}",
                (regex.captures_len(), regex.static_captures_len(), named)
            ),
            format!("{:?}", Vec::from_iter(from_offsets)),
            format!("{:?}", Vec::from_iter(regex.find_iter(text))),
            format!("{:?}", Vec::from_iter(regex.captures_iter(text))),
            format!(
                "{:?}",
                (regex.is_match(text), regex.find_iter(text).count())
            ),
            format!(
                "{:?}",
                Vec::from_iter(regex.split(text).chain(regex.splitn(text, 2)))
            ),
            format!("{:?}", regex.replace_all(text, $template)),
        ]
    }};
}

macro_rules! check {
    ($($pattern:literal)*) => {$(
        let (ours, theirs) = (Regex::new($pattern)?, regex::Regex::new($pattern)?);
        let (ours_on_bytes, theirs_on_bytes) = (bytes::Regex::new($pattern)?, regex::bytes::Regex::new($pattern)?);
        for text in TEXTS {
            let expected = answers!(theirs, text, "<$key|$1>");
            assert_eq!(answers!(ours, text, "<$key|$1>"), expected);
            assert_eq!(answers!(regex!($pattern), text, "<$key|$1>"), expected);
            let expected = answers!(theirs_on_bytes, text.as_bytes(), b"<$key>");
            assert_eq!(answers!(ours_on_bytes, text.as_bytes(), b"<$key>"), expected);
        }
    )*};
}

#[test]
fn every_method_answers_as_the_regex_crate_does() -> Result<(), Error> {
    check!(
        "" r"\d*" r"(?<key>\w+)=(\d+)?" r"(?m)^(a)|\b(?<key>b)"
        "(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(?<key>.)"
    );
    Ok(())
}

#[test]
fn one_list_holds_both_kinds() -> Result<(), Error> {
    let rules = [
        regex!(r"(?<n>\d+)").clone(),
        "(?<n>[a-z]+)".parse()?,
        Regex::try_from(format!("(?<n>{})", escape("+*")))?,
        (regex::RegexBuilder::new("(?<n>é)")
            .case_insensitive(true)
            .build()?)
        .into(),
    ];
    let mut locations = rules[0].capture_locations();
    for (rule, expected) in rules.iter().zip(["12", "ab", "+*", "É"]) {
        let text = "12 ab +* É";
        assert_eq!(&rule.captures(text).unwrap()["n"], expected);
        rule.captures_read(&mut locations, text);
        let (start, end) = locations.get(1).unwrap();
        assert_eq!(&text[start..end], expected);
    }
    Ok(())
}

#[test]
fn captures_outlive_their_pattern() {
    let found: Captures<'static> = Regex::new("(?<x>a)")
        .unwrap()
        .clone()
        .captures("a")
        .unwrap();
    assert_eq!(found.clone().name("x").unwrap().range(), 0..1);
}

#[test]
fn a_budget_is_never_exceeded() {
    let regex = Regex::new(r"(\w)(\d)?").unwrap();
    let budgeted = regex.with_budget(0);
    assert_eq!(budgeted.is_match("a"), Ok(true));
    assert!(
        budgeted
            .find_iter("a1 b")
            .eq(regex.find_iter("a1 b").map(Ok))
    );
    assert_eq!(&budgeted.captures(" a1").unwrap().unwrap()[2], "1");
}

#[test]
fn the_syntax_is_the_regex_crates() {
    assert!(matches!(Regex::new(r"(a)\1"), Err(Error::Syntax(_))));
    assert!(Regex::new("a++a").unwrap().is_match("aa"));
    assert!(Regex::new(r"(?-u)\xFF").is_err());
    assert!(bytes::Regex::new(r"(?-u)\xFF").unwrap().is_match(b"\xFF"));
}

#[test]
fn the_feature_takes_nothing_from_a_compiled_pattern() {
    const WORD: &Regex = regex!(r"(\w)+");
    const FACTS: (&str, usize) = (WORD.as_str(), WORD.captures_len());
    assert_eq!(FACTS, (r"(\w)+", 2));

    fn is_plain<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(_: T) {}
    is_plain((WORD.clone(), WORD.captures("a"), WORD.capture_locations()));
    is_plain((WORD.find_iter("a"), WORD.captures_iter("a")));
}

#[cfg(feature = "grep-matcher")]
#[test]
fn it_is_a_matcher_for_ripgrep() {
    let regex = bytes::Regex::new("(a)(?<b>b)").unwrap();
    assert_eq!(grep_matcher::Matcher::capture_index(&regex, "b"), Some(2));
}

/// A searcher that is told so goes line by line, even in a search for several lines.
#[cfg(feature = "grep-matcher")]
#[test]
fn it_does_not_claim_to_stay_within_a_line() {
    use grep_matcher::Matcher;

    let builder = regex::bytes::RegexBuilder::new;
    for built in [
        builder("a.b").dot_matches_new_line(true).build(),
        builder("a.b").line_terminator(0).build(),
        builder(r"a\12b").octal(true).build(),
    ] {
        let regex = bytes::Regex::from(built.unwrap());
        assert!(regex.is_match(b"a\nb"), "{regex}");
        assert!(regex.non_matching_bytes().is_none(), "{regex}");
    }
    assert!(bytes::regex!("a.b").non_matching_bytes().is_some());
}

#[test]
fn a_run_time_pattern_is_found_in_chunks_within_a_small_limit() {
    let built = regex::RegexBuilder::new(r"k. y+")
        .case_insensitive(true)
        .dot_matches_new_line(true)
        .ignore_whitespace(true)
        .build();
    let short = regex::RegexBuilder::new(r"k[^a]y")
        .case_insensitive(true)
        .build();
    let patterns = [r"\b\d+\b", r"(?m)é?$", r"(?s)K.{1,3}", r"^\w"]
        .map(|source| (Regex::new(source).unwrap(), 20));
    let input = "12 a3 é\n\u{212A}\nYy 456 Key\n".repeat(10);
    for (re, limit) in patterns
        .into_iter()
        .chain([(short.unwrap().into(), 20), (built.unwrap().into(), 1000)])
    {
        for len in [1, 3, 100] {
            let (mut scanner, mut found) = (re.scanner().with_limit(limit), Vec::new());
            let range = |piece: Result<regex_aot::Piece, _>| {
                Some(piece.unwrap().captures()?.get_match().range())
            };
            for chunk in input.as_bytes().chunks(len) {
                found.extend(scanner.push(chunk).filter_map(range));
            }
            found.extend(scanner.finish().filter_map(range));
            assert_eq!(
                found,
                Vec::from_iter(re.find_iter(&input).map(|own| own.range())),
                "{re}"
            );
        }
    }
}
