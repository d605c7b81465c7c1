//! Iterators over the matches of one pattern.

use core::fmt;
use core::iter::FusedIterator;

use super::operation::Operation;
use super::{Captures, Haystack, Match, Regex};
use crate::engine::Cursor;
use crate::support::Walk;

/// The iterator of [`Regex::find_iter`].
#[derive(Clone, Debug)]
pub struct Matches<'r, 'h> {
    search: Operation<'r>,
    haystack: &'h Haystack,
    walk: Walk,
    cursor: Cursor,
}

impl<'r, 'h> Matches<'r, 'h> {
    #[inline]
    pub(super) fn new(regex: &'r Regex, haystack: &'h Haystack) -> Self {
        Matches {
            search: regex.iteration(),
            haystack,
            walk: Walk::START,
            cursor: Cursor::fresh(),
        }
    }
}

impl<'h> Iterator for Matches<'_, 'h> {
    type Item = Match<'h>;

    #[inline]
    fn next(&mut self) -> Option<Match<'h>> {
        let haystack = self.haystack;
        let search = |at| self.search.find(haystack, at, &mut self.cursor);
        Some(Match::at(haystack, self.walk.next(haystack, search)?))
    }

    // Lending out the cursor pins all of `self` in memory. As separate variables the rest stays in
    // registers, which serves `sum` and `for_each`.
    #[inline]
    fn fold<B, F: FnMut(B, Match<'h>) -> B>(mut self, mut total: B, mut combine: F) -> B {
        let (search, haystack, mut walk) = (self.search, self.haystack, self.walk);
        let mut search = |at| search.find(haystack, at, &mut self.cursor);
        while let Some(span) = walk.next(haystack, &mut search) {
            total = combine(total, Match::at(haystack, span));
        }
        total
    }

    // A walk goes by the ends of matches alone.
    #[inline]
    fn count(mut self) -> usize {
        self.cursor.want_only_ends();
        let (search, haystack, mut walk) = (self.search, self.haystack, self.walk);
        let mut search = |at| search.find(haystack, at, &mut self.cursor);
        core::iter::from_fn(|| walk.next(haystack, &mut search)).count()
    }
}

impl FusedIterator for Matches<'_, '_> {}

/// The iterator of [`Regex::captures_iter`].
#[derive(Clone)]
pub struct CaptureMatches<'r, 'h> {
    search: Operation<'r>,
    current: Captures<'h>,
    walk: Walk,
    cursor: Cursor,
}

impl<'r, 'h> CaptureMatches<'r, 'h> {
    #[inline]
    pub(super) fn new(regex: &'r Regex, haystack: &'h Haystack) -> Self {
        CaptureMatches {
            search: regex.iteration(),
            current: Captures::blank(regex, haystack),
            walk: Walk::START,
            cursor: Cursor::fresh(),
        }
    }

    /// The next match, without the copy that `next` makes.
    #[inline]
    pub(super) fn advance(&mut self) -> Option<&Captures<'h>> {
        let (haystack, offsets) = (self.current.haystack, &mut self.current.offsets);
        self.walk.next(haystack, |at| {
            self.search
                .captures(haystack, at, &mut self.cursor, offsets.slots())
                .then(|| offsets.whole())
        })?;
        Some(&self.current)
    }
}

impl<'h> Iterator for CaptureMatches<'_, 'h> {
    type Item = Captures<'h>;

    #[inline]
    fn next(&mut self) -> Option<Captures<'h>> {
        self.advance().cloned()
    }

    #[inline]
    fn count(mut self) -> usize {
        core::iter::from_fn(|| self.advance().map(drop)).count()
    }
}

impl FusedIterator for CaptureMatches<'_, '_> {}

// Not derived: after a miss, `current` holds offsets that mean nothing.
impl fmt::Debug for CaptureMatches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CaptureMatches")
            .field("haystack", &self.current.haystack)
            .field("walk", &self.walk)
            .finish_non_exhaustive()
    }
}

/// The iterator of [`Regex::split`].
#[derive(Clone, Debug)]
pub struct Split<'r, 'h> {
    separators: Matches<'r, 'h>,
    /// Where the next piece starts. `None` after the last piece.
    piece_start: Option<usize>,
}

impl<'r, 'h> Split<'r, 'h> {
    #[inline]
    pub(super) fn new(regex: &'r Regex, haystack: &'h Haystack) -> Self {
        Split {
            separators: Matches::new(regex, haystack),
            piece_start: Some(0),
        }
    }

    #[inline]
    fn take_rest(&mut self) -> Option<&'h Haystack> {
        Some(&self.separators.haystack[self.piece_start.take()?..])
    }
}

impl<'h> Iterator for Split<'_, 'h> {
    type Item = &'h Haystack;

    #[inline]
    fn next(&mut self) -> Option<&'h Haystack> {
        let Some(separator) = self.separators.next() else {
            return self.take_rest();
        };
        let start = self.piece_start.replace(separator.end())?;
        Some(&self.separators.haystack[start..separator.start()])
    }
}

impl FusedIterator for Split<'_, '_> {}

/// The iterator of [`Regex::splitn`].
#[derive(Clone, Debug)]
pub struct SplitN<'r, 'h> {
    pieces: Split<'r, 'h>,
    remaining: usize,
}

impl<'r, 'h> SplitN<'r, 'h> {
    #[inline]
    pub(super) fn new(pieces: Split<'r, 'h>, remaining: usize) -> Self {
        SplitN { pieces, remaining }
    }
}

impl<'h> Iterator for SplitN<'_, 'h> {
    type Item = &'h Haystack;

    #[inline]
    fn next(&mut self) -> Option<&'h Haystack> {
        self.remaining = self.remaining.checked_sub(1)?;
        match self.remaining {
            0 => self.pieces.take_rest(),
            _ => self.pieces.next(),
        }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.remaining))
    }
}

impl FusedIterator for SplitN<'_, '_> {}
