//! What the searcher asks of a pattern.

use std::boxed::Box;
use std::ops::Range;
use std::vec::Vec;

use super::mentions::Mentions;

/// Decides which lines match. A line comes without its terminator, and holds an LF only under `-z`.
///
/// [`bytes::Regex`](crate::bytes::Regex) is a matcher, and so is a reference to, or a box of, any
/// matcher. Several threads may use one at a time.
///
/// ```
/// use regex_aot::grep::{Matcher, Searcher};
/// use std::ops::Range;
///
/// /// Matches whatever sticks out past a column.
/// struct Overhang(usize);
///
/// impl Matcher for Overhang {
///     fn find_in_line(&self, line: &[u8], start: usize) -> Option<Range<usize>> {
///         Some(start.max(self.0)..line.len()).filter(|rest| !rest.is_empty())
///     }
/// }
///
/// let text = &b"short\nfar too long\n"[..];
/// assert_eq!(Searcher::new().count(Overhang(8), text)?, 1);
/// # Ok::<(), std::io::Error>(())
/// ```
pub trait Matcher: Sync {
    /// The first match in `line` at or after `start`, which is at most `line.len()`.
    fn find_in_line(&self, line: &[u8], start: usize) -> Option<Range<usize>>;

    /// Whether `line` matches.
    fn matches_line(&self, line: &[u8]) -> bool {
        self.find_in_line(line, 0).is_some()
    }

    /// An offset in the first of `lines` that might match, or `None` if none can.
    ///
    /// `lines` holds one or more whole lines, each ending in LF or CRLF. The offset may point at
    /// a terminator. The searcher checks the line, so a false candidate costs only time, but it
    /// never looks at the lines before. The default skips nothing.
    fn candidate_line(&self, lines: &[u8]) -> Option<usize> {
        (!lines.is_empty()).then_some(0)
    }

    /// A combinator adds the plain matchers whose matches in `line` are its own, and returns true.
    #[doc(hidden)]
    fn add_parts<'m>(&'m self, _line: &[u8], _parts: &mut Parts<'m>) -> bool {
        false
    }

    /// What the driver's warnings should look out for.
    #[doc(hidden)]
    fn mentions(&self) -> Mentions {
        Mentions::UNKNOWN
    }
}

macro_rules! forward_matcher {
    ($pointer:ty) => {
        impl<M: Matcher + ?Sized> Matcher for $pointer {
            #[inline]
            fn find_in_line(&self, line: &[u8], start: usize) -> Option<Range<usize>> {
                (**self).find_in_line(line, start)
            }

            #[inline]
            fn matches_line(&self, line: &[u8]) -> bool {
                (**self).matches_line(line)
            }

            #[inline]
            fn candidate_line(&self, lines: &[u8]) -> Option<usize> {
                (**self).candidate_line(lines)
            }

            fn add_parts<'m>(&'m self, line: &[u8], parts: &mut Parts<'m>) -> bool {
                (**self).add_parts(line, parts)
            }

            fn mentions(&self) -> Mentions {
                (**self).mentions()
            }
        }
    };
}

forward_matcher!(&M);
forward_matcher!(Box<M>);

impl Matcher for crate::bytes::Regex {
    #[inline]
    fn find_in_line(&self, line: &[u8], start: usize) -> Option<Range<usize>> {
        self.find_at(line, start).map(|found| found.range())
    }

    #[inline]
    fn matches_line(&self, line: &[u8]) -> bool {
        self.is_match(line)
    }

    #[inline]
    fn candidate_line(&self, lines: &[u8]) -> Option<usize> {
        match self.program().line_candidate {
            Some(search) => search.line_candidate(lines, 0),
            None => Some(0),
        }
    }

    fn mentions(&self) -> Mentions {
        Mentions::in_pattern(self.as_str())
    }
}

/// The plain matchers that still have a match in one line, each with its next one.
///
/// Remembering those keeps a dense pattern from making a sparse one search the line many times.
#[derive(Default)]
pub struct Parts<'m>(Vec<(&'m dyn Matcher, Option<Range<usize>>)>);

impl<'m> Parts<'m> {
    pub(super) fn reset(&mut self, matcher: &'m impl Matcher, line: &[u8]) {
        self.0.clear();
        self.add(matcher, line);
    }

    pub(super) fn add(&mut self, matcher: &'m impl Matcher, line: &[u8]) {
        if !matcher.add_parts(line, self) {
            self.0.push((matcher, None));
        }
    }

    /// The leftmost match, and the longest of those. `start` never decreases within a line.
    pub(super) fn find(&mut self, line: &[u8], start: usize) -> Option<Range<usize>> {
        self.0.retain_mut(|(matcher, next)| {
            if next.as_ref().is_none_or(|next| next.start < start) {
                *next = matcher.find_in_line(line, start);
            }
            next.is_some()
        });
        let matches = self.0.iter().filter_map(|(_, next)| next.clone());
        matches.min_by_key(|found| (found.start, std::cmp::Reverse(found.end)))
    }

    /// Like `find`, but passes over empty matches.
    pub(super) fn find_non_empty(&mut self, line: &[u8], mut start: usize) -> Option<Range<usize>> {
        while start < line.len() {
            let found = self.find(line, start)?;
            // `\K` in a look-behind can move a match's start back into the match before it.
            let found = found.start.max(start)..found.end;
            if !found.is_empty() {
                return Some(found);
            }
            start = found.start + 1;
        }
        None
    }
}

/// A candidate, unless it is the empty line that a pattern sees after the last terminator.
pub(super) fn candidate_within(matcher: &impl Matcher, lines: &[u8]) -> Option<usize> {
    if lines.is_empty() {
        return None;
    }
    let offset = matcher.candidate_line(lines)?;
    (offset < lines.len()).then_some(offset)
}

/// The start of the line that holds `offset`.
#[inline]
pub(super) fn line_start(lines: &[u8], offset: usize) -> usize {
    memchr::memrchr(b'\n', &lines[..offset]).map_or(0, |feed| feed + 1)
}

/// The end, after the terminator, of the line that holds `offset`.
#[inline]
pub(super) fn line_end(lines: &[u8], offset: usize) -> usize {
    memchr::memchr(b'\n', &lines[offset..]).map_or(lines.len(), |feed| offset + feed + 1)
}
