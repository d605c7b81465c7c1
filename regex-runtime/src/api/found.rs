//! One match.

use core::fmt;
use core::ops::Range;

use super::{Haystack, MATCH_TEXT_FIELD, quoted};
use crate::engine::Span;

/// The place in a haystack that a pattern or one of its groups matched.
///
/// Offsets count bytes. In a `&str` they always lie between characters.
///
/// ```
/// let found = regex_aot::regex!(r"\d+").find("größe 42").unwrap();
/// assert_eq!((found.start(), found.end(), found.len()), (8, 10, 2));
/// assert_eq!(found.range(), 8..10);
/// assert!(!found.is_empty());
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Match<'h> {
    pub(crate) haystack: &'h Haystack,
    start: usize,
    end: usize,
    /// The offset of the haystack in an input that arrives in pieces.
    base: usize,
}

impl<'h> Match<'h> {
    #[doc(hidden)]
    #[inline]
    pub const fn new(haystack: &'h Haystack, start: usize, end: usize) -> Match<'h> {
        Match {
            haystack,
            start,
            end,
            base: 0,
        }
    }

    /// The same match in a haystack that starts at the offset `base` of its input.
    #[inline]
    pub(super) fn after(self, base: usize) -> Match<'h> {
        Match { base, ..self }
    }

    #[inline]
    pub(super) fn at(haystack: &'h Haystack, span: Span) -> Match<'h> {
        Match::new(haystack, span.start(), span.end())
    }

    /// The offset of the first byte.
    #[inline]
    pub fn start(&self) -> usize {
        self.base.wrapping_add(self.start)
    }

    /// The offset just after the last byte.
    #[inline]
    pub fn end(&self) -> usize {
        self.base.wrapping_add(self.end)
    }

    /// Whether the match holds no text.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// The length in bytes.
    #[inline]
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// Both offsets, ready to slice the haystack with.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start()..self.end()
    }

    #[inline]
    pub(crate) fn text(&self) -> &'h Haystack {
        &self.haystack[self.start..self.end]
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("start", &self.start())
            .field("end", &self.end())
            .field(MATCH_TEXT_FIELD, &quoted(self.text()))
            .finish()
    }
}

impl<'h> From<Match<'h>> for &'h Haystack {
    #[inline]
    fn from(found: Match<'h>) -> &'h Haystack {
        found.text()
    }
}

impl From<Match<'_>> for Range<usize> {
    #[inline]
    fn from(found: Match<'_>) -> Range<usize> {
        found.range()
    }
}
