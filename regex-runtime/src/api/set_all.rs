//! Every match of every pattern of a set.
//!
//! Searching the whole text once for each pattern would take hundreds of passes. So the set's own search finds
//! the next place where any pattern matches, and opens a *window* there. Only the patterns that match near it
//! then search, and only to its end. Where matches are dense the windows double.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::iter::FusedIterator;

use regex_aot_engine::search::outline::{Parts, SHORT_MATCH};

use super::{Haystack, Match, RegexSet, raw};
use crate::engine::Cursor;
use crate::support::{Boundaries, Walk};

/// A short pattern's match, and the character after it, end within so many bytes of its start.
const MARGIN: usize = SHORT_MATCH + 4;
/// A window that opens within so many bytes of the last is twice as long.
const SOON: usize = 256;

impl RegexSet {
    /// The matches of each pattern's own `find_iter`, by start and then by the pattern's index. Unlike those
    /// of [`find_iter`](Self::find_iter), they can overlap.
    ///
    /// ```
    /// let set = regex_aot::regex_set!([r"token=\w+", r"ghp_\w+", r"\d+"]);
    ///
    /// let found: Vec<_> = set.find_all("token=ghp_ab12").map(|(index, m)| (index, m.range())).collect();
    /// assert_eq!(found, [(0, 0..14), (1, 6..14), (2, 12..14)]);
    /// ```
    #[inline]
    pub fn find_all<'r, 'h>(&'r self, haystack: &'h Haystack) -> SetFindAll<'r, 'h> {
        SetFindAll {
            set: self,
            haystack,
            cursor: Cursor::fresh(),
            window_end: if self.is_empty() { usize::MAX } else { 0 },
            window_len: 0,
            members: Vec::new(),
            found: BinaryHeap::new(),
        }
    }
}

/// The iterator of [`RegexSet::find_all`].
///
/// ```
/// assert_eq!(regex_aot::regex_set!(["ab", "b"]).find_all("abb").count(), 3);
/// ```
#[derive(Clone, Debug)]
pub struct SetFindAll<'r, 'h> {
    set: &'r RegexSet,
    haystack: &'h Haystack,
    /// That of the set's own search.
    cursor: Cursor,
    /// No pattern's next match starts before this, unless it is in `found`.
    window_end: usize,
    window_len: usize,
    /// Empty until a pattern has to search.
    members: Vec<Member>,
    /// The next match of some patterns: its start, the pattern's index and its end.
    found: BinaryHeap<Reverse<(usize, usize, usize)>>,
}

#[derive(Clone, Debug)]
struct Member {
    walk: Walk,
    is_in_found: bool,
    /// Only for one with a search of its own.
    cursor: Option<alloc::boxed::Box<Cursor>>,
}

impl SetFindAll<'_, '_> {
    fn open_window(&mut self) {
        let (set, haystack, len) = (self.set, self.haystack, self.haystack.len());
        let (parts, mut start) = (
            Parts::new(set.program.outline),
            haystack.boundary_from(self.window_end),
        );
        self.window_end = usize::MAX;
        // With `\K` the set's search does not tell where its attempt started.
        if len - start > MARGIN && !parts.carries_over {
            let Some(span) = set
                .program
                .first
                .find(raw(haystack), start, &mut self.cursor)
            else {
                return;
            };
            self.window_len = match span.start() - start <= SOON + self.window_len {
                true => 2 * self.window_len + 1,
                false => 1,
            };
            start = span.start();
            self.window_end = span.end().max(start + self.window_len);
        }
        let end = haystack.boundary_from(len.min(self.window_end.saturating_add(MARGIN)));
        let near = set.matches_at(&haystack[..end], start);
        let is_whole = start == 0 && end == len;
        if is_whole {
            self.window_end = usize::MAX;
            if !near.matched_any() {
                return;
            }
        }
        let fresh = Member {
            walk: Walk::START,
            is_in_found: false,
            cursor: None,
        };
        self.members.resize(set.len(), fresh);
        for (index, own) in set.program.members.iter().enumerate() {
            let is_regular = own.search.is_none();
            let is_known = || is_whole || (is_regular && (end == len || parts.get(index).is_short));
            if self.members[index].is_in_found || (!near.matched(index) && is_known()) {
                continue;
            }
            if is_regular {
                self.members[index].walk.skip_to(start);
            }
            self.advance(index);
        }
    }

    /// Looks for the next match of one pattern, at least to the end of the window.
    fn advance(&mut self, index: usize) {
        let (program, haystack, member) =
            (&self.set.program, self.haystack, &mut self.members[index]);
        let found = member
            .walk
            .next_or_pause(haystack, |at| match program.members[index].search {
                Some(search) => {
                    let cursor = member.cursor.get_or_insert_with(|| Cursor::fresh().into());
                    search.find(raw(haystack), at, cursor).ok_or(usize::MAX)
                }
                None if at >= self.window_end => Err(at),
                None => {
                    Parts::new(program.outline)
                        .get(index)
                        .find(raw(haystack), at, self.window_end)
                }
            });
        member.is_in_found = found.is_some();
        self.found
            .extend(found.map(|span| Reverse((span.start(), index, span.end()))));
    }
}

impl<'h> Iterator for SetFindAll<'_, 'h> {
    type Item = (usize, Match<'h>);

    fn next(&mut self) -> Option<(usize, Match<'h>)> {
        loop {
            match self.found.peek() {
                Some(&Reverse((start, index, end))) if start < self.window_end => {
                    self.found.pop();
                    self.advance(index);
                    return Some((index, Match::new(self.haystack, start, end)));
                }
                _ if self.window_end > self.haystack.len() => return None,
                _ => self.open_window(),
            }
        }
    }
}

impl FusedIterator for SetFindAll<'_, '_> {}
