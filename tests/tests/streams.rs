//! Streams and `is_match!` on the regular cases of the corpus.

mod harness;

use std::io::Write;

use harness::{corpus, example_haystacks, table};
use regex_aot::{Stream, StreamStatus, stream};
use regex_aot_test_support::generate::{Rng, chunks};
use regex_aot_test_support::oracle::EarliestEnd;
use regex_aot_test_support::{Report, text};

/// The status after each chunk, and the result of `finish`.
type Transcript = (Vec<StreamStatus>, Option<u64>);
type Feed = fn(&[&[u8]]) -> Transcript;
type IsMatch = fn(&str) -> bool;

table!(STREAMS: [(u64, Feed)] = "streams");
table!(IS_MATCH: [(u64, IsMatch)] = "is-match");

fn feed<const N: usize>(mut stream: Stream<N>, chunks: &[&[u8]]) -> Transcript {
    let statuses = chunks.iter().map(|chunk| stream.push(chunk)).collect();
    (statuses, stream.finish())
}

/// Calls `check` with each row, each haystack of its case, and where the earliest match ends.
fn for_each_haystack<T>(rows: &[(u64, T)], check: impl Fn(&T, &[u8], Option<u64>, &mut Report)) {
    let mut report = Report::default();
    for (key, row) in rows {
        let case = &corpus()[*key as usize];
        report.begin(format!("pattern {:?} ({:?})", case.pattern, case.kind));
        let earliest = EarliestEnd::new(&case.pattern, case.kind);
        for haystack in example_haystacks(case, *key) {
            let end = earliest.of(&haystack).map(|end| end as u64);
            check(row, &haystack, end, &mut report);
        }
    }
    report.finish();
}

#[test]
fn streams_find_the_earliest_end_however_the_input_is_cut() {
    for_each_haystack(STREAMS, |feed, haystack, end, report| {
        let rng = &mut Rng::with_seed(haystack.len() as u64);
        let verdict = end.map_or(StreamStatus::Failed, |_| StreamStatus::Matched);
        for longest in [1, 3, 100] {
            let chunks = chunks(haystack, longest, rng);
            let sizes: Vec<usize> = chunks.iter().map(|chunk| chunk.len()).collect();
            let operation = format_args!("(finish, first wrong status) with chunks of {sizes:?}");
            report.check(operation, haystack, &(end, None), || {
                let (statuses, end) = feed(&chunks);
                let undecided = |status: &StreamStatus| *status == StreamStatus::Undecided;
                let mut decided = statuses.into_iter().skip_while(undecided);
                (end, decided.find(|status| *status != verdict))
            });
        }
    });
}

#[test]
fn the_is_match_macro_agrees_with_the_regex_crate() {
    for_each_haystack(IS_MATCH, |is_match, haystack, end, report| {
        report.check(format_args!("is_match!"), haystack, &end.is_some(), || {
            is_match(text(haystack))
        });
    });
}

#[test]
fn a_stream_decides_before_the_input_ends() {
    let mut request = stream!(r"^GET \w+\b");
    assert_eq!(request.push(b"GET ind"), StreamStatus::Undecided);
    assert_eq!(request.clone().finish(), Some(7));
    assert_eq!(request.push(b"ex HTTP"), StreamStatus::Matched);
    assert_eq!(request.clone().finish(), Some(9));

    request.reset();
    assert_eq!(request.push(b"PUT "), StreamStatus::Failed);
    assert_eq!(request.finish(), None);
}

#[test]
fn a_stream_is_a_writer() {
    let mut word = const { stream!("é+$") };
    word.write_all(b"caf\xC3").unwrap();
    word.write_all(b"\xA9").unwrap();
    assert_eq!(word.finish(), Some(5));
}

#[test]
fn a_stream_takes_boolean_operators() {
    let both = stream!(r"(?b)^((.*hello.*)&(.*world.*))$");
    assert_eq!(feed(both.clone(), &[b"world, hel", b"lo!"]).1, Some(13));
    assert_eq!(feed(both, &[b"hello, wor", b"d"]).1, None);
}
