//! The loops that are timed. Every engine runs the same source, expanded for its own types.

use std::hint::black_box;

/// A haystack as one type, with its lines split before the clock starts.
pub struct View<'h, T: ?Sized> {
    pub whole: &'h T,
    pub lines: Vec<&'h T>,
}

/// A haystack, for engines that take `&str` and for those that take bytes.
pub struct Input<'h> {
    /// Empty if the haystack is not UTF-8.
    pub text: View<'h, str>,
    pub bytes: View<'h, [u8]>,
    pub way: Way<'h>,
}

/// How a row of `pieces` searches its haystack.
#[derive(Clone, Copy)]
pub enum Way<'h> {
    InMemory,
    Reader,
    Chunks(&'h [&'h [u8]]),
    /// These two are for sets.
    FindAll,
    Matches,
}

impl<'h> Input<'h> {
    pub(crate) fn new(whole: &'h [u8]) -> Self {
        let text = str::from_utf8(whole).unwrap_or_default();
        let lines = whole.split_inclusive(|&byte| byte == b'\n').map(|line| {
            let bare = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n"));
            bare.unwrap_or(line)
        });
        Input {
            way: Way::InMemory,
            text: View {
                whole: text,
                lines: text.lines().collect(),
            },
            bytes: View {
                whole,
                lines: lines.collect(),
            },
        }
    }
}

/// One engine, ready to run one workload and give its count.
pub type Runner = Box<dyn FnMut(&Input) -> usize>;

/// Runs a workload so that the optimiser can drop none of the work.
pub(crate) fn run_opaquely(run: &mut Runner, input: &Input) {
    black_box(run(black_box(input)));
}

/// A token's share of a lexer's count, which so depends on each token's kind and length.
#[inline]
pub fn token_weight(kind: usize, length: usize) -> usize {
    (kind + 1) * (length + 1)
}

/// Where the character after the one at `at` starts, unless `at` is the end.
#[inline]
pub fn next_character(text: &[u8], at: usize) -> Option<usize> {
    let rest = text.get(at + 1..)?;
    Some(at + 1 + rest.iter().take_while(|&&byte| byte & 0xC0 == 0x80).count())
}

/// Builds the [`Runner`] of a model for anything with the regex crate's method names, on the
/// `text` or the `bytes` of an [`Input`].
///
/// It is a macro because the engines share no trait, and so that a compiled pattern is a constant
/// at the call, as in a user's program.
#[macro_export]
macro_rules! runner {
    (@whole $view:ident, |$text:ident| $count:expr) => {
        Box::new(move |input: &$crate::Input| {
            let $text = input.$view.whole;
            $count
        })
    };
    (@lines $view:ident, |$line:ident| $count:expr) => {
        Box::new(move |input: &$crate::Input| {
            input.$view.lines.iter().map(|&$line| -> usize { $count }).sum()
        })
    };
    (@groups $re:ident, $groups:ident, $text:ident) => {{
        let (mut count, mut at, mut last_end) = (0, 0, None);
        while let Some(found) = $re.captures_read_at(&mut $groups, $text, at) {
            // As in `captures_iter`, an empty match does not count where the last match ended.
            if Some(found.end()) != last_end {
                count += (0..$groups.len()).filter(|&group| $groups.get(group).is_some()).count();
            }
            (at, last_end) = (found.end(), Some(found.end()));
            if found.start() == at {
                let Some(next) = $crate::next_character($text.as_ref(), at) else { break };
                at = next;
            }
        }
        count
    }};
    (@lengths $captures:ident) => {
        $captures.iter().flatten().map(|group| group.len()).sum::<usize>()
    };
    (@pieces $re:ident, $view:ident, |$found:pat_param| $own:expr, |$text:ident| $find_all:expr, $matches:expr) => {
        Box::new(move |input: &$crate::Input| {
            let ($text, len) = (input.$view.whole, |span: std::ops::Range<u64>| (span.end - span.start) as usize);
            match input.way {
                $crate::Way::InMemory => $re.find_iter($text).map(|$found| $own.len()).sum(),
                $crate::Way::Reader => {
                    let spans = $re.scanner().stream_find_iter(input.bytes.whole);
                    spans.map(|found| len(found.unwrap().1)).sum()
                }
                $crate::Way::Chunks(chunks) => {
                    let (mut scanner, mut total) = ($re.scanner(), 0);
                    for chunk in chunks.iter().map(Some).chain([None]) {
                        let pieces = match chunk {
                            Some(chunk) => scanner.push(chunk),
                            None => scanner.finish(),
                        };
                        for piece in pieces {
                            total += piece.unwrap().span().map_or(0, len);
                        }
                    }
                    total
                }
                $crate::Way::FindAll => $find_all,
                $crate::Way::Matches => $matches,
            }
        })
    };
    (Pieces, $re:ident, $view:ident) => {
        $crate::runner!(@pieces $re, $view, |found| found, |text| 0, 0)
    };
    (SetPieces, $re:ident, $view:ident) => {
        $crate::runner!(@pieces $re, $view, |(_, found)| found, |text| $re.find_all(text).count(), $re.matches(text).iter().count())
    };
    (Count, $re:ident, $view:ident) => {
        $crate::runner!(@whole $view, |text| $re.find_iter(text).count())
    };
    (CountSpans, $re:ident, $view:ident) => {
        $crate::runner!(@whole $view, |text| $re.find_iter(text).map(|found| found.len()).sum())
    };
    (CountCaptures, $re:ident, $view:ident) => {{
        let mut groups = $re.capture_locations();
        $crate::runner!(@whole $view, |text| $crate::runner!(@groups $re, groups, text))
    }};
    (Grep, $re:ident, $view:ident) => {
        $crate::runner!(@lines $view, |line| $re.is_match(line).into())
    };
    (GrepCaptures, $re:ident, $view:ident) => {{
        let mut groups = $re.capture_locations();
        $crate::runner!(@lines $view, |line| $crate::runner!(@groups $re, groups, line))
    }};
    (IsMatch, $re:ident, $view:ident) => {
        $crate::runner!(@whole $view, |text| $re.is_match(text).into())
    };
    (Loop, $re:ident, $view:ident) => {
        $crate::runner!(@whole $view, |text| {
            let mut bytes = 0;
            for found in $re.find_iter(text) {
                bytes += found.len();
            }
            bytes
        })
    };
    (LoopCaptures, $re:ident, $view:ident) => {
        $crate::runner!(@whole $view, |text| {
            let mut bytes = 0;
            for captures in $re.captures_iter(text) {
                bytes += $crate::runner!(@lengths captures);
            }
            bytes
        })
    };
    (Captures, $re:ident, $view:ident) => {
        $crate::runner!(@lines $view, |line| {
            $re.captures(line).map_or(0, |captures| $crate::runner!(@lengths captures))
        })
    };
    (Split, $re:ident, $view:ident) => {
        $crate::runner!(@lines $view, |line| $re.split(line).map(|piece| piece.len() + 1).sum())
    };
    (Replace, $re:ident, $view:ident, $with:expr) => {
        // The result must be written, and not only measured.
        $crate::runner!(@lines $view, |line| {
            std::hint::black_box(&*$re.replace_all(line, $with)).len()
        })
    };
    (Which, $set:ident, $view:ident) => {
        $crate::runner!(@whole $view, |text| $set.matches(text).iter().count())
    };
    (GrepWhich, $set:ident, $view:ident) => {
        $crate::runner!(@lines $view, |line| $set.matches(line).iter().count())
    };
    (Tokens, $token:ident, $view:ident) => {
        $crate::runner!(@whole $view, |text| {
            let tokens = $token::lex(text).spanned();
            tokens.map(|(token, span)| token.map_or(0, |token| $crate::token_weight(token as usize, span.len()))).sum()
        })
    };
    (Stream, $fresh:expr, $chunk:literal) => {
        $crate::runner!(@whole bytes, |bytes| {
            let mut stream = $fresh;
            // A reader does not know its chunks' sizes at compile time.
            for chunk in bytes.chunks(std::hint::black_box($chunk)) {
                let _ = stream.push(chunk);
            }
            stream.finish().is_some().into()
        })
    };
}
