//! Reads an outline, and searches with one of its parts.

use super::Extent;
use crate::automata::alphabet::Alphabet;
use crate::automata::lazy::LazyDfa;
use crate::automata::nfa::{Groups, Nfa};
use crate::automata::scan::{Backward, Stop, Until};
use crate::search::span::Span;
use crate::table::{Fields, corrupt, read_u32, tail};

/// The table of an outline with parts.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    /// Some part does.
    pub carries_over: bool,
    /// What a look-behind can read.
    pub(super) behind: Extent,
    offsets: &'a [u8],
    pool: &'a [u8],
}

impl<'a> Parts<'a> {
    pub fn new(table: &'a [u8]) -> Self {
        let mut fields = Fields(table);
        let carries_over = fields.flag();
        let bytes: &[u8; 32] = fields.array();
        let half =
            |half: Option<&[u8; 16]>| u128::from_le_bytes(*half.unwrap_or_else(|| corrupt()));
        Parts {
            carries_over,
            behind: Extent {
                bytes: [bytes.first_chunk(), bytes.last_chunk()].map(half),
                max: fields.flag().then_some(fields.number()),
            },
            offsets: fields.bytes(),
            pool: fields.0,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.offsets.len() / 4
    }

    #[inline]
    pub fn get(&self, index: usize) -> Part<'a> {
        let mut fields = Fields(tail(self.pool, read_u32(self.offsets, index)));
        Part {
            is_short: fields.flag(),
            carries_over: fields.flag(),
            alphabet: fields.bytes(),
            nfa: fields.bytes(),
            gate: fields.bytes(),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Part<'a> {
    /// See [`super::SHORT_MATCH`].
    pub is_short: bool,
    /// It has `\K` or `(*SKIP)`, so an attempt decides things about positions after its start.
    pub(super) carries_over: bool,
    pub(super) alphabet: &'a [u8],
    /// Empty if it would be too large.
    pub(super) nfa: &'a [u8],
    pub(super) gate: &'a [u8],
}

impl Part<'_> {
    /// The first match from `from` on, for a regular part. Once it is past `enough`, it may give up with a
    /// position before which none starts.
    pub fn find(&self, haystack: &[u8], from: usize, enough: usize) -> Result<Span, usize> {
        let alphabet = Alphabet::new(self.alphabet);
        let nfa = Nfa::new(&alphabet, self.nfa);
        let (starts, idle_from) = (from..usize::MAX, enough.max(from + 1));
        match LazyDfa::new(&nfa, None).find_among(haystack, starts, idle_from, Until::Preferred) {
            (Stop::NoMatch, _) => Err(usize::MAX),
            (Stop::Idle, read) => Err(read.start),
            (Stop::Match { end, .. }, read) => {
                let start = nfa.find_start(haystack, read.start..end, Until::Preferred);
                Ok(Span::new(start.unwrap_or(read.start), end))
            }
        }
    }

    /// Fills `slots` for a match of a regular part.
    pub fn find_groups(&self, haystack: &[u8], span: Span, slots: &mut [usize]) {
        if slots.len() > 2 {
            let range = span.start()..span.end();
            Nfa::new(&Alphabet::new(self.alphabet), self.nfa).find_groups(haystack, range, slots);
        }
        slots[..2].copy_from_slice(&[span.start(), span.end()]);
    }
}
