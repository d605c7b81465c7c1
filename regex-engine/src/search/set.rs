//! Finds out which patterns of a set match.

use super::{Starts, StartsCursor};
use crate::PatternId;
use crate::dfa::Dfa;

/// A pattern that has a search of its own.
pub struct Member<'a> {
    pub id: PatternId,
    pub is_match: &'a (dyn Fn(&[u8], usize) -> bool + Sync),
}

pub struct SetSearch<'a> {
    /// Where a match of any pattern can start.
    pub starts: &'a (dyn Starts + Sync),
    /// Automata that each follow several patterns.
    pub together: &'a [&'a Dfa<'a>],
    pub apart: &'a [Member<'a>],
}

impl SetSearch<'_> {
    /// Sets bit `i % 64` of word `i / 64` if pattern `i` matches.
    pub fn matches(&self, haystack: &[u8], start: usize, words: &mut [u64]) {
        // An automaton runs from each start that it has not passed, until it is idle.
        for dfa in self.together {
            let (mut cursor, mut from) = (StartsCursor::NEW, Some(start));
            while let Some(at) = from.and_then(|from| self.starts.next(haystack, from, &mut cursor))
            {
                from = dfa.all_matches(haystack, at, words);
            }
        }
        for Member { id, is_match } in self.apart {
            words[id.0 as usize / 64] |= u64::from(is_match(haystack, start)) << (id.0 % 64);
        }
    }
}
