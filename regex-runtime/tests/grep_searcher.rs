//! The searcher and the combinators against a line-by-line reading of their definitions.

use std::io::{self, Read};
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use regex_aot::grep::{Binary, Line, Matcher, Searcher, Summary, all_of, any_of, not};

/// A literal that counts the bytes it looks at.
struct Word(&'static str, AtomicUsize);

fn word(text: &'static str) -> Word {
    Word(text, AtomicUsize::new(0))
}

impl Word {
    fn position(&self, text: &[u8]) -> Option<usize> {
        let found = memchr::memmem::find(text, self.0.as_bytes());
        self.1.fetch_add(found.unwrap_or(text.len()), Relaxed);
        found
    }
}

impl Matcher for Word {
    fn find_in_line(&self, line: &[u8], start: usize) -> Option<Range<usize>> {
        assert!(!line.contains(&b'\n'));
        let start = start + self.position(&line[start..])?;
        Some(start..start + self.0.len())
    }

    fn candidate_line(&self, lines: &[u8]) -> Option<usize> {
        assert!(lines.ends_with(b"\n"));
        self.position(lines)
    }
}

/// Delivers at most so many bytes a read.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn text(&mut self) -> String {
        let pieces = ["a", "b", "c", "\n", "\r\n", "\n", "\r.", "....", "....\n"];
        let plain = self.below(3) * 20;
        let length = self.below(400);
        let piece = |_| pieces[self.below(pieces.len() + plain).min(pieces.len() - 1)];
        (0..length).map(piece).collect()
    }
}

#[derive(Debug, PartialEq)]
struct Seen {
    text: String,
    number: Option<u64>,
    offset: u64,
    selected: bool,
    starts_group: bool,
}

fn search(mut searcher: Searcher, matcher: impl Matcher, input: impl Read) -> (Vec<Seen>, Summary) {
    let mut seen = Vec::new();
    let summary = searcher.search(matcher, input, &mut |line: Line<'_>| {
        seen.push(Seen {
            text: String::from_utf8_lossy(line.text).into_owned(),
            number: line.number,
            offset: line.offset,
            selected: line.selected,
            starts_group: line.starts_group,
        });
        ControlFlow::Continue(())
    });
    (seen, summary.unwrap())
}

fn texts(searcher: Searcher, matcher: impl Matcher, input: impl Read) -> Vec<String> {
    let (seen, _) = search(searcher, matcher, input);
    seen.into_iter().map(|line| line.text).collect()
}

#[test]
fn every_setting_agrees_with_its_definition_under_any_chunking() {
    let mut random = Random(1);
    for _ in 0..3000 {
        let text = random.text();
        let (before, after) = (random.below(3).pow(3), random.below(3).pow(2));
        let limit = [0, 1, 3, usize::MAX, usize::MAX][random.below(5)];
        let (invert, keep_cr) = (random.below(2) == 0, random.below(2) == 0);

        let lines: Vec<_> = text.split_terminator('\n').collect();
        let wanted = (0..lines.len()).filter(|&index| lines[index].contains('a') != invert);
        let selected: Vec<_> = wanted.take(limit).collect();
        let is_shown = |index: usize| {
            let mut near = selected.iter();
            near.any(|&chosen| index + before >= chosen && index <= chosen + after)
        };
        let expected = (0..lines.len())
            .filter(|&index| is_shown(index))
            .map(|index| Seen {
                text: match lines[index].strip_suffix('\r') {
                    Some(stripped) if !keep_cr => stripped.to_owned(),
                    _ => lines[index].to_owned(),
                },
                number: Some(index as u64 + 1),
                offset: (lines[index].as_ptr().addr() - text.as_ptr().addr()) as u64,
                selected: selected.contains(&index),
                starts_group: index == 0 || !is_shown(index - 1),
            });

        let mut searcher = Searcher::new().line_numbers(true).context(before, after);
        searcher = searcher
            .max_count(limit as u64)
            .invert(invert)
            .keep_cr(keep_cr);
        let input = || Trickle(text.as_bytes(), [1, 7, 100, 9999][text.len() % 4]);
        let count = searcher.count(word("a"), input()).unwrap();
        let (seen, summary) = search(searcher, word("a"), input());
        assert_eq!(seen, expected.collect::<Vec<_>>(), "{text:?}");
        assert_eq!([count, summary.selected], [selected.len() as u64; 2]);
    }
}

#[test]
fn combinators_select_what_their_formula_does() {
    let (a, b, c) = (word("a"), word("b"), word("c"));
    let (either, not_c) = (any_of([&a, &b]), not(&c));
    let nested = all_of::<&dyn Matcher>([&not_c as _, &either as _]);
    type Formula = fn(bool, bool, bool) -> bool;
    let cases: [(&dyn Matcher, Formula); 6] = [
        (&either, |a, b, _| a || b),
        (&all_of([&a, &b, &c]), |a, b, c| a && b && c),
        (&nested, |a, b, c| (a || b) && !c),
        (
            &any_of::<&dyn Matcher>([&a as _, &not_c as _]),
            |a, _, c| a || !c,
        ),
        (&any_of::<Word>([]), |_, _, _| false),
        (&all_of::<Word>([]), |_, _, _| true),
    ];
    let mut random = Random(2);
    for _ in 0..300 {
        let text = random.text();
        for (matcher, formula) in cases {
            let holds =
                |line: &&str| formula(line.contains('a'), line.contains('b'), line.contains('c'));
            let expected: Vec<_> = text.lines().filter(holds).collect();
            assert_eq!(texts(Searcher::new(), matcher, text.as_bytes()), expected);
        }
    }
}

#[test]
fn combined_matches_are_leftmost_then_longest() {
    let words = any_of([word("bc"), word("a"), word("ab")]);
    assert_eq!(words.find_in_line(b".abc", 0), Some(1..3));
    assert_eq!(words.find_in_line(b".abc", 2), Some(2..4));
    assert_eq!(
        all_of([word("b"), word("a")]).find_in_line(b"ab", 0),
        Some(0..1)
    );
    assert_eq!(all_of([word("b"), word("a")]).find_in_line(b"a", 0), None);
}

#[test]
fn a_common_word_does_not_make_an_absent_one_rescan_the_buffer() {
    let text = format!("{}\ncommon\n", ".".repeat(100)).repeat(5000);
    let absent = word("absent");
    let count = Searcher::new().count(any_of([&absent, &word("common")]), text.as_bytes());
    assert_eq!(count.unwrap(), 5000);
    assert!(absent.1.into_inner() < 5 * text.len());
}

#[test]
fn a_long_line_in_small_reads_is_searched_once() {
    let text = ".".repeat(3_000_000) + "end";
    let end = word("end");
    assert_eq!(
        texts(Searcher::new(), &end, Trickle(text.as_bytes(), 4096)),
        [text.as_str()]
    );
    assert!(end.1.into_inner() <= 2 * text.len());
}

#[test]
fn marked_and_named_encodings_give_the_clean_lines() {
    let clean = "zoë 1\r\nnobody\n𝄞 zoë";
    let marked = format!("\u{FEFF}{clean}");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let named = |label: &str| Searcher::new().encoding(label.parse().unwrap());
    let cases: [(Searcher, Vec<u8>); 6] = [
        (Searcher::new(), marked.clone().into_bytes()),
        (Searcher::new(), utf16(&marked, u16::to_le_bytes)),
        (Searcher::new(), utf16(&marked, u16::to_be_bytes)),
        (named("latin-1"), marked.clone().into_bytes()),
        (named("koi8_r"), utf16(&marked, u16::to_le_bytes)),
        (named("UTF16BE"), utf16(clean, u16::to_be_bytes)),
    ];
    for (searcher, bytes) in cases {
        for chunk in [1, 2, 3, 100] {
            let found = texts(searcher.clone(), word("zoë"), Trickle(&bytes, chunk));
            assert_eq!(found, ["zoë 1", "𝄞 zoë"]);
        }
    }
    assert_eq!(
        texts(named("cp1251"), word("да"), &b"\xE4\xE0\n"[..]),
        ["да"]
    );
    for only_a_mark in [&b"\xEF\xBB\xBF"[..], b"\xFF\xFE"] {
        assert_eq!(texts(Searcher::new(), word(""), only_a_mark), [""; 0]);
    }
}

#[test]
fn unmarked_utf16_is_an_error_and_binary_data_is_not() {
    let count = |bytes: &[u8]| Searcher::new().count(word("a"), bytes);
    for text in [
        "ab\n",
        "plain text\r\n",
        "привет, мир\n",
        "你好世界\n再见朋友\n",
    ] {
        let little: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        assert!(
            count(&little)
                .unwrap_err()
                .to_string()
                .ends_with("utf-16le"),
            "{text}"
        );
        assert!(
            count(&big).unwrap_err().to_string().ends_with("utf-16be"),
            "{text}"
        );
    }
    assert!(
        count(b"\xFF\xFE\0\0a\0\0\0")
            .unwrap_err()
            .to_string()
            .contains("UTF-32")
    );
    for data in [
        &b"a\0b\n"[..],
        b"\x7FELF\x02\x01\0\0\0a",
        b"name\n\0other \0more\n\0",
    ] {
        assert_eq!(count(data).unwrap(), 1);
    }
}

#[test]
fn a_late_nul_makes_the_input_binary_from_its_line() {
    let text = format!("a 1\n{}a 2\na\0a\na 3\n", "filler\n".repeat(50_000));
    for chunk in [5, 4096, usize::MAX] {
        let input = || Trickle(text.as_bytes(), chunk);
        for (policy, lines, binary_match, count) in [
            (Binary::Report, &["a 1", "a 2"][..], true, 5),
            (Binary::Skip, &["a 1", "a 2"], false, 2),
            (Binary::Text, &["a 1", "a 2", "a\0a", "a 3"], false, 4),
        ] {
            let mut searcher = Searcher::new().binary(policy);
            assert_eq!(searcher.count(word("a"), input()).unwrap(), count);
            let (seen, summary) = search(searcher, word("a"), input());
            assert_eq!(
                seen.iter().map(|line| &line.text).collect::<Vec<_>>(),
                lines
            );
            assert_eq!(summary.binary_match, binary_match);
        }
    }
}
