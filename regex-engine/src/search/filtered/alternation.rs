//! Filtered members and a search for all the others, as one search in leftmost-first order.

use super::first::Found;
use super::members::Filtered;
use crate::automata::scan::Wanted;
use crate::search::cursor::{Ahead, Cursor, Goal};
use crate::search::entry::{Entry, Searcher};
use crate::search::factors::{Factor, least_start};
use crate::search::span::Span;
use crate::table::utf8::last_lead;

/// A match in so many bytes is found before the others are asked, which may read all the text.
const FIRST_LOOK: usize = 256;
/// The work that the others may spend on matches that then lose: so much, and so much for each byte
/// that has been passed. No ordinary text comes near it.
const FIRST_WASTE: u64 = 1 << 16;
const WASTE_RATE: u64 = 64;
/// The bytes of the first window in which both parts look for a line.
const FIRST_WINDOW: usize = 256;

#[derive(Clone, Copy)]
pub struct Alternation<'a> {
    pub filtered: &'a Filtered<'a>,
    /// It reports patterns, in the same numbering.
    pub others: Option<Entry<'a>>,
    /// The table has the other members too, so it can stand in for their search.
    pub has_all: bool,
    /// The parts that every match of every member has.
    pub factors: &'a [Factor<'a>],
}

impl Alternation<'_> {
    /// The least start that the factors allow, moved back to the start of its character.
    fn least_start(&self, haystack: &[u8], from: usize, cursor: &mut Cursor) -> Option<usize> {
        let start = least_start(self.factors, haystack, from, &mut cursor.factors)?;
        Some(if start > from {
            from.max(last_lead(haystack, haystack.len().min(start + 1)))
        } else {
            from
        })
    }

    fn first_hit(
        &self,
        haystack: &[u8],
        from: usize,
        hits: core::ops::Range<usize>,
    ) -> Option<usize> {
        self.filtered
            .note_matches(haystack, from, hits, &mut Wanted::any())
    }
}

impl Searcher for Alternation<'_> {
    /// The others' search cannot know which of its matches a filtered one will beat. In `ab1|\w+` it would
    /// read all of `ab1ab1..` for each `ab1`. So while it has wasted more than the text has earned, the
    /// table takes its members too, one by one and in order.
    fn search(
        &self,
        haystack: &[u8],
        from: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span> {
        let from = self.least_start(haystack, from, cursor)?;
        let (mut rival, mut is_fresh) = (None, false);
        let has_lost = matches!(cursor.ahead, Ahead::Match(span, _) if span.start() < from);
        if has_lost {
            (cursor.wasted, cursor.ahead) =
                (cursor.wasted.saturating_add(cursor.work), Ahead::Unknown);
        }
        let is_in_debt = self.has_all && cursor.wasted > FIRST_WASTE + WASTE_RATE * from as u64;
        if let Some(others) = self.others.filter(|_| !is_in_debt) {
            is_fresh = matches!(cursor.ahead, Ahead::Unknown);
            if is_fresh {
                // The starts decide which of the two matches wins.
                if cursor.goal == Goal::End {
                    cursor.goal = Goal::Preferred;
                }
                cursor.work = 0;
                let found = others.searcher.search(haystack, from, cursor, slots);
                cursor.work += found.map_or(0, |span| span.end() - span.start()) as u64;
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
        } = self.filtered.first(
            haystack,
            from,
            rival,
            is_in_debt,
            (!self.factors.is_empty()).then_some(|at| self.least_start(haystack, at, cursor)),
        )?;
        if member.is_none() {
            cursor.work = 0;
        }
        match (member, self.others) {
            _ if slots.len() <= 2 => {}
            (Some(member), _) => self
                .filtered
                .find_groups(haystack, member, span.start(), slots),
            (None, Some(others)) if !is_fresh => {
                others
                    .searcher
                    .search(haystack, span.start(), &mut Cursor::fresh(), slots);
            }
            (None, _) => {}
        }
        cursor.pattern = pattern;
        Some(span)
    }

    fn is_match(&self, haystack: &[u8], from: usize, _: &mut Cursor) -> bool {
        if !self.factors.is_empty() {
            return self
                .search(haystack, from, &mut Cursor::fresh(), &mut [])
                .is_some();
        }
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

    fn any_match(&self, haystack: &[u8], from: usize) -> Option<Span> {
        let bound = self
            .others
            .and_then(|others| others.shortest_match(haystack, from));
        Some(Span::new(
            from,
            self.filtered.earliest_end(haystack, from, bound)?,
        ))
    }

    /// Windows of whole lines double in size, so that neither part reads far past the other's find.
    fn line_candidate(&self, haystack: &[u8], mut from: usize) -> Option<usize> {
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
