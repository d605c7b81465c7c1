//! Input in pieces: readers, the scanner under them, and the searches of a set's members.

mod interpreted;
mod random;

use std::cell::RefCell;
use std::io::{self, ErrorKind, Read, Write};

use regex_aot::{Captures, NoExpand, Regex, ScanError, Scanner, bytes, regex, regex_set};

/// What `scanner` has handed out after `input`, with each match in brackets.
fn settled(mut scanner: Scanner, input: &str, chunk_len: usize) -> String {
    let mut output = String::new();
    for chunk in input.as_bytes().chunks(chunk_len) {
        for piece in scanner.push(chunk).map(Result::unwrap) {
            output += piece.text();
            piece
                .captures()
                .inspect(|own| own.expand("[$0]", &mut output));
        }
    }
    output
}

/// Gives one item a read.
struct Script<I>(I);

impl<'a, I: Iterator<Item = io::Result<&'a [u8]>>> Read for Script<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let chunk = self.0.next().transpose()?.unwrap_or_default();
        buffer[..chunk.len()].copy_from_slice(chunk);
        Ok(chunk.len())
    }
}

fn in_chunks(input: &[u8], len: usize) -> impl Read {
    Script(input.chunks(len).map(Ok))
}

fn cause(error: &io::Error) -> ScanError {
    assert_eq!(error.kind(), ErrorKind::InvalidData);
    *error.get_ref().unwrap().downcast_ref().unwrap()
}

#[test]
fn only_what_a_match_could_need_is_held_back() {
    let long = "x".repeat(300);
    let cases: &[(&Regex, &str, &str)] = &[
        (regex!("secret"), "Password: ", "Password: "),
        (regex!("secret"), "a secre", "a "),
        (regex!("secret"), "a secret", "a [secret]"),
        (
            regex!(
                #[code]
                "secret"
            ),
            "a secret",
            "a [secret]",
        ),
        (regex!(r"\bsecret\b"), "a secret", "a "),
        (regex!(r"\bsecret\b"), "nosec", "nosec"),
        (regex!(r"\w+"), "да €", "[да] €"),
        (regex!(r"<.{0,3}>"), "<abc", ""),
        (regex!(r"<.{0,3}>"), "<abcd", "<abcd"),
        (regex!(r"<a{0,3}"), "<aa<aaa", "[<aa][<aaa]"),
        (regex!(r"a|ab"), "a", "[a]"),
        (regex!(r"ab|a"), "a", ""),
        (regex!(r"(?s)/\*.*?\*/"), "/* a */ b\n", "[/* a */] b\n"),
        (
            regex!(r"(?s)/\*.*?\*/"),
            &format!("/*{long}*/{long}/*{long}"),
            &format!("[/*{long}*/]{long}"),
        ),
        (
            regex!(r#""[^"]*""#),
            &format!("{long}\"a\"{long}"),
            &format!("{long}[\"a\"]{long}"),
        ),
        (regex!(r"(?mR)a$"), "a\r", "[a]\r"),
        (regex!(r"^a+b"), "ba", "ba"),
        (regex!(r"a(?=bc)"), "ab ab", "ab "),
        (regex!(r"(?<=\w+=)\d"), "key=1 key=", "key=[1] key="),
        (regex!(r"pin=\K\d+"), "my pin=1 pin=2", "my pin=[1] "),
        (regex!(r"(\w)\1"), "aa bc", "[aa] b"),
    ];
    for &(regex, input, want) in cases {
        for chunk_len in [1, 7, 1000] {
            assert_eq!(
                settled(regex.scanner(), input, chunk_len),
                want,
                "{regex} in chunks of {chunk_len}"
            );
        }
    }
    let set = regex_set!([r"(?s)<.*?>", r"<\w+", r"\d{3}"]);
    assert_eq!(settled(set.scanner(), "<a> 123 12", 1), "[<a>] [123] ");
}

#[test]
fn a_byte_pattern_does_not_wait_for_the_rest_of_a_character() {
    let mut scanner = bytes::regex!("ab").scanner();
    assert_eq!(
        scanner.push(b"\xE2").next().unwrap().unwrap().text(),
        b"\xE2"
    );
}

#[test]
fn what_is_settled_is_flushed_before_the_next_read() {
    struct Shared<'a>(&'a RefCell<Vec<u8>>);
    impl Write for Shared<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.borrow_mut().write(bytes)
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let output = RefCell::new(Vec::new());
    let steps = [("", "pin=1"), ("", "2\nlogin: "), ("***\nlogin: ", "")];
    let reader = Script(steps.into_iter().map(|(written, next)| {
        assert_eq!(*output.borrow(), written.as_bytes());
        Ok(next.as_bytes())
    }));
    let writer = io::BufWriter::new(Shared(&output));
    assert_eq!(
        regex!(r"pin=\d+")
            .stream_replace_all(reader, writer, NoExpand("***"))
            .unwrap(),
        1
    );
}

#[test]
fn a_replacer_sees_offsets_in_the_whole_input() {
    let (re, input) = (regex!(r"(\d)\d*"), "abcdefgh 12 ".repeat(50));
    let place = |captures: &Captures| format!("{:?}", captures.get(1).unwrap().range());
    let mut output = Vec::new();
    assert_eq!(
        re.stream_replace_all(in_chunks(input.as_bytes(), 5), &mut output, place)
            .unwrap(),
        50
    );
    assert_eq!(output, re.replace_all(&input, place).as_bytes());
}

#[test]
fn an_error_leaves_nothing_unsettled_written() {
    let copy = |scanner: Scanner, reader: &mut dyn Read| {
        let mut output = Vec::new();
        let error = scanner
            .stream_replace_all(reader, &mut output, "*")
            .unwrap_err();
        (String::from_utf8(output).unwrap(), error)
    };
    let re = regex!(r"key=\w+");
    for len in [1, 100] {
        let (output, error) = copy(
            re.scanner().with_limit(8),
            &mut in_chunks(b"key=a, key=abcdefgh", len),
        );
        assert_eq!(
            (&*output, cause(&error)),
            (
                "*, ",
                ScanError::LimitExceeded {
                    limit: 8,
                    offset: 7
                }
            )
        );
        assert!(
            error
                .to_string()
                .contains("offset 7 on, which is more than the limit of 8 bytes")
        );
        for input in [&b"key=a, key=b\xFFc "[..], b"key=a, key=b\xC3"] {
            let (output, error) = copy(re.scanner(), &mut in_chunks(input, len));
            assert_eq!(
                (&*output, cause(&error)),
                ("*, ", ScanError::InvalidUtf8 { offset: 12 })
            );
        }
    }
    let script = [
        Ok(&b"a key=b"[..]),
        Err(ErrorKind::Interrupted.into()),
        Ok(b"c"),
        Err(ErrorKind::TimedOut.into()),
    ];
    let (output, error) = copy(re.scanner(), &mut Script(script.into_iter()));
    assert_eq!((&*output, error.kind()), ("a ", ErrorKind::TimedOut));
}

#[test]
fn an_iterator_gives_its_matches_before_its_error_and_then_ends() {
    let found = Vec::from_iter(
        regex!("a")
            .stream_find_iter(&b"a a\xFF a"[..])
            .map(|span| span.map_err(|error| cause(&error))),
    );
    assert_eq!(
        found,
        [
            Ok(0..1),
            Ok(2..3),
            Err(ScanError::InvalidUtf8 { offset: 3 })
        ]
    );
}

#[test]
fn a_scanner_repeats_its_error_and_takes_nothing_after_the_end() {
    let mut scanner = regex!("a").scanner();
    assert_eq!(scanner.finish().count(), 0);
    for _ in 0..2 {
        assert_eq!(
            Vec::from_iter(scanner.push("a").map(Result::err)),
            [Some(ScanError::Finished)]
        );
    }
}

#[test]
fn the_default_limit_is_16_mib() {
    let reader = b"ab <".chain(io::repeat(b'x'));
    let error = bytes::regex!("<[^>]*>")
        .stream_find_iter(reader)
        .next()
        .unwrap()
        .unwrap_err();
    assert_eq!(
        cause(&error),
        ScanError::LimitExceeded {
            limit: 16 << 20,
            offset: 3
        }
    );
}

#[test]
fn memory_does_not_grow_with_the_input() {
    let input = "a line with pin=1234 in it\n".repeat(100_000);
    let set = regex_set!([r"(?<=\w+=)\d+", r"(?s)<<.*?>>"]);
    let peak = allocation_counter::measure(|| {
        assert_eq!(
            set.stream_replace_all(input.as_bytes(), io::sink(), "*")
                .unwrap(),
            100_000
        );
    });
    assert!(peak.bytes_max < 400_000, "{peak:?}");
}

/// Were any of these quadratic, it would take hours.
#[test]
fn a_long_open_tail_is_not_searched_again_for_each_byte() {
    let middle = "ab ".repeat(70_000);
    let cases = [
        (regex!(r"(?s)<.*?>"), format!("<{middle}>"), 1),
        (regex!(r"<[^>]*!|c"), format!("<{middle}>c"), 1),
        (regex!(r"(?<=<.*)>"), format!("<{middle}>"), 1),
        (
            regex!(r#""[^"]*"(*SKIP)(*F)|c"#),
            middle.replace(' ', "\"") + "c",
            1,
        ),
    ];
    for (re, input, count) in cases {
        assert_eq!(
            re.stream_find_iter(in_chunks(input.as_bytes(), 1))
                .map(Result::unwrap)
                .count(),
            count,
            "{re}"
        );
    }
}

#[test]
fn more_matches_than_the_queue_holds_come_out_of_one_pass() {
    let input = format!("<{}", "a".repeat(150_000));
    let spans = bytes::regex!("<a*>|a")
        .stream_find_iter(input.as_bytes())
        .map(Result::unwrap);
    assert!(spans.eq((1..150_001).map(|start| start..start + 1)));
}

#[test]
fn an_empty_set_copies_its_input() {
    let (set, mut output) = (regex_aot::RegexSet::empty(), Vec::new());
    assert_eq!(
        set.stream_replace_all(&b"abc"[..], &mut output, "*")
            .unwrap(),
        0
    );
    assert_eq!((&output[..], set.find_all("abc").count()), (&b"abc"[..], 0));
}

#[test]
fn a_wide_alternation_is_found_across_chunks() {
    let re = regex_aot::__regex_tuned!(
        text,
        "filtered",
        r"\b(?:alpha|beta|key=(\w+)|(?s:<<.*?>>)|gamma)"
    );
    assert_eq!(
        settled(re.scanner(), "beta key=1 a<<\n>> gam", 2),
        "[beta] [key=1] a[<<\n>>] "
    );
}
