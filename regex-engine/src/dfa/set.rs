//! Follows several patterns with one automaton, to learn which of them match.

use core::ops::Range;

use super::{DEAD, Dfa, Leg};
use crate::filtered::Wanted;
use crate::look::Context;
use crate::table::read_u32;

/// Stopping and starting again costs about as much as this many steps.
const LEAST_LEG: usize = 16;

impl Dfa<'_> {
    /// Notes every pattern that matches from the start of `range` on, up to the position that it
    /// returns, where no match is under way. It returns none at the end of the range, and once the
    /// answer is settled.
    #[inline(never)]
    pub(crate) fn all_matches(
        &self,
        haystack: &[u8],
        Range { start: mut at, end }: Range<usize>,
        wanted: &mut Wanted<'_>,
    ) -> Option<usize> {
        let mut state = self.start(haystack, at);
        let row_len = 8 * wanted.known.len();
        let row = |state: usize| &self.accepts[read_u32(self.labels, state) * row_len..];
        let idle_from = end.min(at + LEAST_LEG);
        while at < end && state != DEAD {
            let limit = if at < idle_from { idle_from } else { end };
            let last;
            Leg { state, last, at } = self.run::<true>(haystack, state, at, limit, at >= idle_from);
            match last {
                Some(_) if state >= self.first_idle => return Some(at),
                Some(last) if state != DEAD => {
                    wanted.note_all(row(state));
                    if wanted.count == 0 {
                        return None;
                    }
                    if self.alphabet.decodes_contexts
                        && self.alphabet.read(haystack, last).is_none()
                    {
                        state = self.start(haystack, at);
                    }
                }
                _ => {}
            }
        }
        state = self.step(state, self.alphabet.of_context(Context::Edge));
        if at == haystack.len() && self.is_match(state) {
            wanted.note_all(row(state));
        }
        None
    }
}
