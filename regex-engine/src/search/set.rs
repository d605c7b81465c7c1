//! Finds out whether patterns of a set match, and which.

use core::ops::Range;

use super::entry::Entry;
use super::filtered::Filtered;
use super::starts::{AnyStarts, StartsCursor};
use crate::automata::scan::{AllMatches, Wanted};
use crate::table::PatternId;

/// `is_match` gives each part this much of the text, and then ever more, so that a match near the
/// start is found soon whichever part has it.
const FIRST_SHARE: usize = 4096;
const SHARE_GROWTH: usize = 16;
/// Before that, the DFAs read this share of a long text, which costs about what a vector scan of it all does.
const GLANCE: usize = 256;
/// Stopping a DFA and starting it again costs about as much as this many steps.
const LEAST_LEG: usize = 16;
/// A DFA reads about this many bytes in the time that a search takes to start and to end.
const BYTES_PER_START: usize = 8;

/// A pattern that has a search of its own.
pub struct Member<'a> {
    pub id: PatternId,
    pub search: Entry<'a>,
}

/// An automaton that follows several patterns.
pub struct Shared<'a> {
    pub dfa: &'a dyn AllMatches,
    pub patterns: usize,
}

pub struct SetSearch<'a> {
    /// The patterns that have useful literals.
    pub filtered: Option<&'a Filtered<'a>>,
    /// Where a match of any pattern that is not filtered can start.
    pub starts: AnyStarts<'a>,
    pub together: &'a [Shared<'a>],
    pub apart: &'a [Member<'a>],
    /// Stands in for `apart` in a text that it reads sooner than their searches could all start.
    pub for_short_text: Option<&'a dyn AllMatches>,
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
            dfa.note_matches(
                haystack,
                start..haystack.len(),
                usize::MAX,
                &mut Wanted {
                    known: words,
                    count,
                },
            );
            return;
        }
        for Member { id, search } in self.apart {
            words[id.0 as usize / 64] |= u64::from(search.is_match(haystack, start)) << (id.0 % 64);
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
        let len = haystack.len() - start;
        let short = self.dfa_for(len).map(|dfa| (dfa, len));
        let matches_within = |(dfa, len): (&dyn AllMatches, usize)| {
            let wanted = &mut Wanted::any();
            dfa.note_matches(haystack, start..start + len, usize::MAX, wanted);
            wanted.count == 0
        };
        let mut dfas = self
            .together
            .iter()
            .map(|own| own.dfa)
            .chain(self.for_short_text);
        if len > FIRST_SHARE && dfas.any(|dfa| matches_within((dfa, FIRST_SHARE.min(len / GLANCE))))
        {
            return true;
        }
        let any_apart = || match short {
            Some(short) => matches_within(short),
            None => self
                .apart
                .iter()
                .any(|member| member.search.is_match(haystack, start)),
        };
        let (mut at, mut share) = (start, FIRST_SHARE);
        loop {
            let (end, wanted) = (
                haystack.len().min(at.saturating_add(share)),
                &mut Wanted::any(),
            );
            let is_settled = (self.together.iter())
                .any(|shared| self.run(shared.dfa, haystack, start..end, wanted))
                || self.filtered.is_some_and(|own| {
                    own.note_matches(haystack, start, at..end, wanted).is_some()
                })
                || (at == start && any_apart());
            if is_settled || end == haystack.len() {
                return is_settled;
            }
            (at, share) = (end, share.saturating_mul(SHARE_GROWTH));
        }
    }

    #[inline(always)]
    fn dfa_for(&self, len: usize) -> Option<&dyn AllMatches> {
        self.for_short_text
            .filter(|_| len <= BYTES_PER_START * self.apart.len())
    }

    /// Notes the matches that `dfa` finds in `range`, and says whether they settle the answer.
    fn run(
        &self,
        dfa: &dyn AllMatches,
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
            match dfa.note_matches(haystack, at..range.end, at.saturating_add(leg), wanted) {
                Some(idle) if idle <= range.end => from = idle,
                _ => break,
            }
        }
        wanted.count == 0
    }
}
