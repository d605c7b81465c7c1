//! `bytes::Regex` as a matcher for ripgrep's libraries.

use grep_matcher::{Captures, Matcher};
use grep_searcher::{Searcher, SearcherBuilder, sinks};
use regex_aot::bytes::{Regex, regex};

fn matching_lines(mut searcher: Searcher, re: &Regex, input: &[u8]) -> Vec<u64> {
    let mut numbers = Vec::new();
    let sink = sinks::Bytes(|number, _: &[u8]| {
        numbers.push(number);
        Ok(true)
    });
    searcher.search_reader(re, input, sink).unwrap();
    numbers
}

#[test]
fn a_searcher_reports_the_matching_lines() {
    let input = b"it is is\nfine\n\xFF so so\nfine";
    let lines = |re| matching_lines(Searcher::new(), re, input);
    assert_eq!(lines(regex!(r"\b(\w+) \1\b")), [1, 3]);
    assert_eq!(lines(regex!("^fine$")), [2, 4]);
    assert_eq!(lines(regex!(r"is\sfine")), [0_u64; 0]);
}

#[test]
fn a_searcher_inverts_and_spans_lines() {
    let inverted = SearcherBuilder::new().invert_match(true).build();
    assert_eq!(matching_lines(inverted, regex!(r"\d"), b"1\na\n2\n"), [2]);
    let multi_line = SearcherBuilder::new().multi_line(true).build();
    assert_eq!(
        matching_lines(multi_line, regex!(r"a\n2"), b"1\na\n2\n"),
        [2]
    );
}

#[test]
fn groups_can_be_interpolated_by_name_and_number() {
    let re = regex!(r"(?<key>\w+)=(\d+)(!)?");
    assert_eq!(re.capture_count(), 4);
    let (haystack, mut output) = (b"a=1, bb=22", Vec::new());
    let mut locations = re.new_captures().unwrap();
    re.replace_with_captures(haystack, &mut locations, &mut output, |groups, output| {
        groups.interpolate(
            |name| re.capture_index(name),
            haystack,
            b"$2:$key$3",
            output,
        );
        true
    })
    .unwrap();
    assert_eq!(output, b"1:a, 22:bb");
}

/// A pattern that tells the searcher nothing about lines, and so gets its slow path.
struct Uninformative<'a>(&'a Regex);

impl Matcher for Uninformative<'_> {
    type Captures = grep_matcher::NoCaptures;
    type Error = grep_matcher::NoError;

    fn find_at(
        &self,
        haystack: &[u8],
        at: usize,
    ) -> Result<Option<grep_matcher::Match>, Self::Error> {
        Matcher::find_at(self.0, haystack, at)
    }

    fn new_captures(&self) -> Result<Self::Captures, Self::Error> {
        Ok(grep_matcher::NoCaptures::new())
    }
}

fn within_a_line() -> [&'static Regex; 8] {
    [
        regex!("ab"),
        regex!(""),
        regex!(r"(?i)\bA\w*.\b"),
        regex!(r"(?m)^$"),
        regex!(r"(?m)^a|b$"),
        regex!(r"(\S) \1"),
        regex!(r"(?<![a-b])a(?!.)"),
        regex!(r"(?-u:a.)[\t ]"),
    ]
}

fn beyond_a_line() -> [&'static Regex; 10] {
    [
        regex!("^a"),
        regex!(r"b\z"),
        regex!(r"a\sb"),
        regex!("a[^a]"),
        regex!("(?s)a."),
        regex!("a\nb"),
        regex!(r"a[\t-z]"),
        regex!("a[[:space:]]"),
        regex!("(?m)a(?-m:$)"),
        regex!("(?b)a(!b)b"),
    ]
}

#[test]
fn only_a_pattern_that_stays_within_a_line_offers_the_fast_path() {
    let is_fast = |re: &Regex| {
        re.non_matching_bytes()
            .is_some_and(|set| set.contains(b'\n'))
    };
    assert_eq!(within_a_line().map(is_fast), [true; 8]);
    assert_eq!(beyond_a_line().map(is_fast), [false; 10]);
    let candidate = regex!("ab").find_candidate_line(b"a\nb\nxab\n").unwrap();
    assert!(matches!(
        candidate,
        Some(grep_matcher::LineMatchKind::Candidate(4..8))
    ));
}

#[test]
fn the_fast_path_finds_the_lines_of_the_slow_one() {
    use grep_matcher::LineTerminator;

    fn found(builder: &SearcherBuilder, matcher: impl Matcher, input: &str) -> Vec<u8> {
        let mut lines = Vec::new();
        let sink = sinks::Bytes(|_, text: &[u8]| {
            lines.extend(text);
            Ok(true)
        });
        builder
            .build()
            .search_slice(matcher, input.as_bytes(), sink)
            .unwrap();
        lines
    }

    let mut random = fastrand::Rng::with_seed(1);
    let terminators = [
        LineTerminator::byte(b'\n'),
        LineTerminator::crlf(),
        LineTerminator::byte(0),
    ];
    for _ in 0..500 {
        let pieces = ["a", "a", "b", " ", "\n", "\r\n", "\r", "\0", "é"];
        let mut input: String = (0..random.usize(..24))
            .map(|_| random.choice(pieces).unwrap())
            .collect();
        let mut builder = SearcherBuilder::new();
        let mode = random.usize(..4);
        if mode == 1 {
            // The slow path of a CRLF searcher leaves a bare LF in its line.
            input = input.replace('\n', "\r\n");
        }
        match mode {
            3 => builder.multi_line(true),
            index => builder
                .line_terminator(terminators[index])
                .invert_match(random.bool()),
        };
        for re in within_a_line().into_iter().chain(beyond_a_line()) {
            let slow = found(&builder, Uninformative(re), &input);
            assert_eq!(
                found(&builder, re, &input),
                slow,
                "{re} {input:?} {builder:?}"
            );
        }
    }
}
