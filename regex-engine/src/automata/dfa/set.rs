//! Follows several patterns with one automaton, to learn which of them match.

use core::ops::Range;

use super::{DEAD, Dfa, Leg};
use crate::account::count_work;
use crate::automata::scan::{AllMatches, Wanted};
use crate::table::read_u32;
use crate::text::look::Context;

/// So few bytes are read sooner than a run is set up, and stopped at each match.
const SHORT_TEXT: usize = 80;

impl AllMatches for Dfa<'_> {
    fn note_matches(
        &self,
        haystack: &[u8],
        range: Range<usize>,
        idle_from: usize,
        wanted: &mut Wanted<'_>,
    ) -> Option<usize> {
        let (mut state, mut at) = (self.start(haystack, range.start), range.start);
        let text = haystack
            .get(..range.end)
            .filter(|_| range.len() <= SHORT_TEXT);
        while let Some(&byte @ ..0x80) = text.and_then(|text| text.get(at)) {
            (state, at) = (
                self.step(state, self.alphabet.narrow[usize::from(byte)].into()),
                at + 1,
            );
            if state <= self.last_match {
                self.note(Some(state).filter(|&state| state != DEAD)?, wanted);
                if wanted.count == 0 {
                    return None;
                }
            }
        }
        self.follow(haystack, state, at..range.end, idle_from, wanted)
    }
}

impl Dfa<'_> {
    #[inline(always)]
    fn note(&self, state: usize, wanted: &mut Wanted<'_>) {
        wanted.note_all(&self.accepts[read_u32(self.labels, state) * 8 * wanted.known.len()..]);
    }

    #[inline(always)]
    fn note_at_end(&self, state: usize, wanted: &mut Wanted<'_>) {
        let state = self.step(state, self.alphabet.of_context(Context::Edge));
        if self.is_match(state) {
            self.note(state, wanted);
        }
    }

    /// Notes `state`, which matches, and the states after it while each letter leads to another
    /// that does. It returns the last of them and its position.
    #[inline(always)]
    fn note_while_matching(
        &self,
        text: &[u8],
        state: usize,
        mut at: usize,
        wanted: &mut Wanted<'_>,
    ) -> (usize, usize) {
        let mut stepper = self.stepper(state, DEAD + 1..self.last_match + 1);
        loop {
            self.note(stepper.state(), wanted);
            // Only after ASCII is the state sure to know the context.
            let goes_on = match text.get(at - 1..=at) {
                Some(&[..0x80, byte @ ..0x80]) => {
                    wanted.count > 0
                        && stepper
                            .step(self.alphabet.narrow[usize::from(byte)].into())
                            .is_ok()
                }
                _ => false,
            };
            if !goes_on {
                return (stepper.state(), at);
            }
            at += 1;
        }
    }

    /// [`AllMatches::note_matches`] from `state`.
    #[inline(never)]
    fn follow(
        &self,
        haystack: &[u8],
        mut state: usize,
        Range { start: mut at, end }: Range<usize>,
        idle_from: usize,
        wanted: &mut Wanted<'_>,
    ) -> Option<usize> {
        let idle_from = idle_from.min(end);
        while at < end && state != DEAD {
            let limit = if at < idle_from { idle_from } else { end };
            let (last, from);
            from = at;
            Leg { state, last, at } = self.run::<true>(haystack, state, at, limit, at >= idle_from);
            count_work(at - from);
            match last {
                Some(_) if state >= self.first_idle => return Some(at),
                Some(last) if state != DEAD => {
                    let after = at;
                    (state, at) = self.note_while_matching(&haystack[..end], state, at, wanted);
                    if wanted.count == 0 {
                        return None;
                    }
                    if self.alphabet.decodes_contexts
                        && at == after
                        && self.alphabet.read(haystack, last).is_none()
                    {
                        state = self.start(haystack, at);
                    }
                }
                _ => {}
            }
        }
        if at == haystack.len() {
            self.note_at_end(state, wanted);
        }
        None
    }
}
