//! Finds out whether patterns of a set match, and which.

use core::ops::Range;

use super::{Cursor, Fallback, Fuel, Goal, Progress, Starts, StartsCursor, Task};
use crate::PatternId;
use crate::dfa::Dfa;
use crate::filtered::{Filtered, Wanted};
use crate::span::Span;

/// `is_match` gives each part this much of the text, and then ever more, so that a match near the
/// start is found soon whichever part has it.
const FIRST_SHARE: usize = 4096;
const SHARE_GROWTH: usize = 16;
/// Beside a vector scan of so much text, a DFA over the first share costs little.
const LONG_TEXT: usize = 256 * FIRST_SHARE;
/// Stopping a DFA and starting it again costs about as much as this many steps.
const LEAST_LEG: usize = 16;
/// A DFA reads about this many bytes in the time that a search takes to start and to end.
const BYTES_PER_START: usize = 8;

/// A pattern's [`crate::program::Searcher::search`].
pub type OwnSearch<'a> =
    &'a (dyn Fn(&[u8], usize, &mut Cursor, &mut [usize]) -> Option<Span> + Sync);

/// A pattern that has a search of its own.
pub struct Member<'a> {
    pub id: PatternId,
    pub is_match: &'a (dyn Fn(&[u8], usize) -> bool + Sync),
}

/// An automaton that follows several patterns.
pub struct Shared<'a> {
    pub dfa: &'a Dfa<'a>,
    pub patterns: usize,
}

pub struct SetSearch<'a> {
    /// The patterns that have useful literals.
    pub filtered: Option<&'a Filtered<'a>>,
    /// Where a match of any pattern that is not filtered can start.
    pub starts: &'a (dyn Starts + Sync),
    pub together: &'a [Shared<'a>],
    pub apart: &'a [Member<'a>],
    /// Stands in for `apart` in a text that it reads sooner than their searches could all start.
    pub for_short_text: Option<&'a Dfa<'a>>,
}

impl SetSearch<'_> {
    /// Sets bit `i % 64` of word `i / 64` if pattern `i` matches.
    #[inline]
    pub fn matches(&self, haystack: &[u8], start: usize, words: &mut [u64]) {
        if let Some(filtered) = self.filtered {
            let wanted = &mut Wanted {
                known: words,
                count: filtered.member_count(),
            };
            filtered.note_matches(haystack, start, start..haystack.len(), wanted);
        }
        for &Shared { dfa, patterns } in self.together {
            self.run(
                dfa,
                haystack,
                start..haystack.len(),
                &mut Wanted {
                    known: words,
                    count: patterns,
                },
            );
        }
        if let Some(dfa) = self.dfa_for(haystack.len() - start) {
            let count = self.apart.len();
            return dfa.note_in_short(
                haystack,
                start,
                &mut Wanted {
                    known: words,
                    count,
                },
            );
        }
        for Member { id, is_match } in self.apart {
            words[id.0 as usize / 64] |= u64::from(is_match(haystack, start)) << (id.0 % 64);
        }
    }

    #[inline(always)]
    pub fn is_match(&self, haystack: &[u8], start: usize) -> bool {
        match (self.filtered, self.together, self.apart) {
            (Some(only), [], []) => only
                .note_matches(haystack, start, start..haystack.len(), &mut Wanted::any())
                .is_some(),
            _ => self.is_match_in_turns(haystack, start),
        }
    }

    #[inline]
    fn is_match_in_turns(&self, haystack: &[u8], start: usize) -> bool {
        let (mut at, mut share) = (start, FIRST_SHARE);
        loop {
            let (end, wanted) = (
                haystack.len().min(at.saturating_add(share)),
                &mut Wanted::any(),
            );
            let is_settled = self
                .filtered
                .is_some_and(|own| own.note_matches(haystack, start, at..end, wanted).is_some())
                || self
                    .together
                    .iter()
                    .any(|shared| self.run(shared.dfa, haystack, start..end, wanted))
                || (at == start && self.any_apart(haystack, start));
            if is_settled || end == haystack.len() {
                return is_settled;
            }
            (at, share) = (end, share.saturating_mul(SHARE_GROWTH));
        }
    }

    #[inline(always)]
    fn any_apart(&self, haystack: &[u8], start: usize) -> bool {
        let Some(dfa) = self.dfa_for(haystack.len() - start) else {
            // One search may read all the text before the next gets its turn.
            let first_look = self
                .for_short_text
                .filter(|_| haystack.len() - start >= LONG_TEXT);
            return first_look.is_some_and(|dfa| {
                self.run(
                    dfa,
                    haystack,
                    start..start + FIRST_SHARE,
                    &mut Wanted::any(),
                )
            }) || self
                .apart
                .iter()
                .any(|member| (member.is_match)(haystack, start));
        };
        let wanted = &mut Wanted::any();
        dfa.note_in_short(haystack, start, wanted);
        wanted.count == 0
    }

    #[inline(always)]
    fn dfa_for(&self, len: usize) -> Option<&Dfa<'_>> {
        self.for_short_text
            .filter(|_| len <= BYTES_PER_START * self.apart.len())
    }

    /// Notes the matches that `dfa` finds in `range`, and says whether they settle the answer.
    fn run(
        &self,
        dfa: &Dfa<'_>,
        haystack: &[u8],
        range: Range<usize>,
        wanted: &mut Wanted<'_>,
    ) -> bool {
        // It runs from each start that it has not passed, until it is idle. Where starts are dense it
        // goes ever further before it looks for that.
        let (mut cursor, mut from, mut leg) = (StartsCursor::NEW, range.start, LEAST_LEG);
        while let Some(at) = self.starts.next(&haystack[..range.end], from, &mut cursor) {
            leg = if at - from < LEAST_LEG {
                leg.saturating_mul(2)
            } else {
                LEAST_LEG
            };
            match dfa.all_matches(haystack, at..range.end, at.saturating_add(leg), wanted) {
                Some(idle) if idle <= range.end => from = idle,
                _ => break,
            }
        }
        wanted.count == 0
    }
}

/// The first match that `engine` finds from the first of `starts` on. After the last of them it stops
/// as soon as no match is under way.
pub(crate) fn search_with(
    engine: &dyn Fallback,
    haystack: &[u8],
    starts: Range<usize>,
    slots: &mut [usize],
) -> Option<Span> {
    let progress = engine.search(&mut Task {
        is_certain: false,
        search_start: starts.start,
        haystack,
        at: starts.start,
        idle_from: starts.end,
        goal: Goal::Preferred,
        slots,
        fuel: Fuel::UNLIMITED,
    });
    match progress {
        Progress::Match { start, end, .. } => Some(Span::new(start, end)),
        _ => None,
    }
}
