//! Matchers made of other matchers.

use std::ops::Range;
use std::vec::Vec;

use super::matcher::{Matcher, Parts, candidate_within, line_end, line_start};
use super::mentions::Mentions;

/// Matches the lines that at least one of `matchers` does.
///
/// Within a line the leftmost match wins, and then the longest.
///
/// ```
/// use regex_aot::{bytes::regex, grep::{Matcher, any_of}};
///
/// let either = any_of([regex!("warn"), regex!(r"warning \d+")]);
/// assert_eq!(either.find_in_line(b"a warning 12", 0), Some(2..12));
/// ```
pub fn any_of<M: Matcher>(matchers: impl IntoIterator<Item = M>) -> AnyOf<M> {
    AnyOf(matchers.into_iter().collect())
}

/// Matches the lines that every one of `matchers` does.
///
/// Its matches within such a line are those of [`any_of`]. Matchers of different types combine as
/// `&dyn Matcher`.
///
/// ```
/// use regex_aot::{bytes::regex, grep::{Matcher, all_of, not}};
///
/// let untested = not(regex!("test"));
/// let both = all_of::<&dyn Matcher>([regex!("unwrap") as _, &untested as _]);
/// assert!(both.matches_line(b"port.unwrap()"));
/// assert!(!both.matches_line(b"test_port.unwrap()"));
/// ```
pub fn all_of<M: Matcher>(matchers: impl IntoIterator<Item = M>) -> AllOf<M> {
    AllOf(matchers.into_iter().collect())
}

/// Matches the lines that `matcher` does not. It has no matches within them.
///
/// ```
/// use regex_aot::{bytes::regex, grep::{Matcher, not}};
///
/// assert!(not(regex!("^#")).matches_line(b"port = 80"));
/// ```
pub fn not<M: Matcher>(matcher: M) -> Not<M> {
    Not(matcher)
}

/// The matcher that [`any_of`] returns.
#[derive(Clone, Debug)]
pub struct AnyOf<M>(Vec<M>);

/// The matcher that [`all_of`] returns.
#[derive(Clone, Debug)]
pub struct AllOf<M>(Vec<M>);

/// The matcher that [`not`] returns.
#[derive(Clone, Debug)]
pub struct Not<M>(M);

const FIRST_WINDOW: usize = 256;

impl<M: Matcher> AnyOf<M> {
    fn earliest_candidate(&self, mut lines: &[u8]) -> Option<usize> {
        let mut earliest = None;
        for matcher in &self.0 {
            if let Some(offset) = candidate_within(matcher, lines) {
                earliest = Some(offset);
                lines = &lines[..line_start(lines, offset)];
            }
        }
        earliest
    }
}

impl<M: Matcher> Matcher for AnyOf<M> {
    fn find_in_line(&self, line: &[u8], start: usize) -> Option<Range<usize>> {
        find_among_parts(self, line, start)
    }

    fn matches_line(&self, line: &[u8]) -> bool {
        self.0.iter().any(|matcher| matcher.matches_line(line))
    }

    /// Asks about windows that double in size. A matcher whose next candidate is far away then
    /// wastes work in proportion to the distance skipped, not to the buffer.
    fn candidate_line(&self, lines: &[u8]) -> Option<usize> {
        if let [only] = &self.0[..] {
            return only.candidate_line(lines);
        }
        let (mut start, mut size) = (0, FIRST_WINDOW);
        while start < lines.len() {
            let rest = &lines[start..];
            let length = match line_start(rest, size.min(rest.len())) {
                0 => line_end(rest, 0),
                whole_lines => whole_lines,
            };
            if let Some(offset) = self.earliest_candidate(&rest[..length]) {
                return Some(start + offset);
            }
            start += length;
            size = size.saturating_mul(2);
        }
        None
    }

    fn add_parts<'m>(&'m self, line: &[u8], parts: &mut Parts<'m>) -> bool {
        self.0.iter().for_each(|matcher| parts.add(matcher, line));
        true
    }

    fn mentions(&self) -> Mentions {
        mentions_of(&self.0)
    }
}

impl<M: Matcher> Matcher for AllOf<M> {
    fn find_in_line(&self, line: &[u8], start: usize) -> Option<Range<usize>> {
        find_among_parts(self, line, start)
    }

    fn matches_line(&self, line: &[u8]) -> bool {
        self.0.iter().all(|matcher| matcher.matches_line(line))
    }

    /// Each matcher skips on from where the one before it stopped.
    fn candidate_line(&self, lines: &[u8]) -> Option<usize> {
        self.0.iter().try_fold(0, |start, matcher| {
            let rest = &lines[start..];
            Some(start + line_start(rest, candidate_within(matcher, rest)?))
        })
    }

    fn add_parts<'m>(&'m self, line: &[u8], parts: &mut Parts<'m>) -> bool {
        if self.matches_line(line) {
            self.0.iter().for_each(|matcher| parts.add(matcher, line));
        }
        true
    }

    fn mentions(&self) -> Mentions {
        mentions_of(&self.0)
    }
}

impl<M: Matcher> Matcher for Not<M> {
    fn find_in_line(&self, _line: &[u8], _start: usize) -> Option<Range<usize>> {
        None
    }

    fn matches_line(&self, line: &[u8]) -> bool {
        !self.0.matches_line(line)
    }

    fn mentions(&self) -> Mentions {
        self.0.mentions()
    }
}

fn mentions_of(matchers: &[impl Matcher]) -> Mentions {
    let each = matchers.iter().map(Matcher::mentions);
    each.fold(Mentions::default(), Mentions::or)
}

fn find_among_parts(matcher: &impl Matcher, line: &[u8], start: usize) -> Option<Range<usize>> {
    let mut parts = Parts::default();
    parts.add(matcher, line);
    parts.find(line, start)
}
