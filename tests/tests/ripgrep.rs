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
