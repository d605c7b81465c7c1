//! Filtered members and a search for all the others, as one search in leftmost-first order.

use super::first::Found;
use super::{Filtered, Wanted};
use crate::PatternId;
use crate::program::Searcher;
use crate::search::{Cursor, Goal};
use crate::span::Span;

/// A match in so many bytes is found before the others are asked, which may read all the text.
const FIRST_LOOK: usize = 4096;
/// The bytes of the first window in which both parts look for a line.
const FIRST_WINDOW: usize = 256;

/// The next match of the other members. An iterator keeps it while filtered ones come first.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Ahead {
    Unknown,
    Match(Span, PatternId),
    NoMatch,
}

#[derive(Clone, Copy)]
pub struct Alternation<'a, S> {
    pub filtered: &'a Filtered<'a>,
    /// It reports patterns, in the same numbering.
    pub others: Option<S>,
}

/// The type of the other members' search where there are none.
#[derive(Clone, Copy)]
pub enum NoOthers {}

impl Searcher for NoOthers {
    fn search(self, _: &[u8], _: usize, _: &mut Cursor, _: &mut [usize]) -> Option<Span> {
        match self {}
    }
}

impl<S: Searcher> Alternation<'_, S> {
    fn first_hit(
        self,
        haystack: &[u8],
        from: usize,
        hits: core::ops::Range<usize>,
    ) -> Option<usize> {
        self.filtered
            .note_matches(haystack, from, hits, &mut Wanted::any())
    }
}

impl<S: Searcher> Searcher for Alternation<'_, S> {
    #[inline]
    fn search(
        self,
        haystack: &[u8],
        from: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span> {
        let (mut rival, mut has_groups) = (None, false);
        if let Some(others) = self.others {
            has_groups = match cursor.ahead {
                Ahead::Unknown => true,
                Ahead::Match(span, _) => span.start() < from,
                Ahead::NoMatch => false,
            };
            if has_groups {
                // The starts decide which of the two matches wins.
                if cursor.goal == Goal::End {
                    cursor.goal = Goal::Preferred;
                }
                let found = others.search(haystack, from, cursor, slots);
                cursor.ahead =
                    found.map_or(Ahead::NoMatch, |span| Ahead::Match(span, cursor.pattern));
            }
            if let Ahead::Match(span, pattern) = cursor.ahead {
                rival = Some(Found {
                    span,
                    pattern,
                    member: None,
                });
            }
        }
        let Found {
            span,
            pattern,
            member,
        } = self.filtered.first(haystack, from, rival)?;
        match (member, self.others) {
            _ if slots.len() <= 2 => {}
            (Some(member), _) => self
                .filtered
                .find_groups(haystack, member, span.start(), slots),
            (None, Some(others)) if !has_groups => {
                others.search(haystack, span.start(), &mut Cursor::fresh(), slots);
            }
            (None, _) => {}
        }
        cursor.pattern = pattern;
        Some(span)
    }

    #[inline]
    fn is_match(self, haystack: &[u8], from: usize) -> bool {
        let Some(others) = self.others else {
            return self
                .first_hit(haystack, from, from..haystack.len())
                .is_some();
        };
        let later = haystack.len().min(from + FIRST_LOOK);
        self.first_hit(haystack, from, from..later).is_some()
            || others.is_match(haystack, from)
            || self
                .first_hit(haystack, from, later..haystack.len())
                .is_some()
    }

    fn shortest_match(self, haystack: &[u8], from: usize) -> Option<usize> {
        let bound = self
            .others
            .and_then(|others| others.shortest_match(haystack, from));
        self.filtered.earliest_end(haystack, from, bound)
    }

    /// Windows of whole lines double in size, so that neither part reads far past the other's find.
    fn line_candidate(self, haystack: &[u8], mut from: usize) -> Option<usize> {
        let Some(others) = self.others else {
            return self.first_hit(haystack, from, from..haystack.len());
        };
        let lines_to = |at: usize| {
            let rest = haystack.iter().skip(at).position(|&byte| byte == b'\n');
            &haystack[..rest.map_or(haystack.len(), |len| at + len + 1)]
        };
        let mut size = FIRST_WINDOW;
        while from < haystack.len() {
            let window = lines_to(from + size);
            let hit = self.first_hit(window, from, from..window.len());
            let window = hit.map_or(window, lines_to);
            // The end of a window is the start of a line that it does not hold.
            let other = others
                .line_candidate(window, from)
                .filter(|&at| at < window.len());
            if let Some(at) = hit.into_iter().chain(other).min() {
                return Some(at);
            }
            (from, size) = (window.len(), 2 * size);
        }
        None
    }
}
