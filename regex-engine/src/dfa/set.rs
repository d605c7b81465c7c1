//! Follows several patterns with one automaton, to learn which of them match.

use core::ops::Range;

use super::{DEAD, Dfa, Leg};
use crate::filtered::Wanted;
use crate::look::Context;
use crate::table::read_u32;

impl Dfa<'_> {
    /// Notes every pattern that matches from `at` on. It has no branch that the text decides, but for
    /// a match.
    #[inline]
    pub(crate) fn note_in_short(&self, haystack: &[u8], mut at: usize, wanted: &mut Wanted<'_>) {
        let mut state = self.start(haystack, at);
        while let Some(&byte) = haystack.get(at) {
            let Some(&symbol) = self
                .alphabet
                .narrow
                .get(usize::from(byte))
                .filter(|_| byte < 0x80)
            else {
                return self.note_from(haystack, state, at, wanted);
            };
            (state, at) = (self.step(state, symbol.into()), at + 1);
            if self.is_match(state) {
                self.note(state, wanted);
            }
        }
        self.note_at_end(state, wanted);
    }

    #[cold]
    fn note_from(&self, haystack: &[u8], state: usize, at: usize, wanted: &mut Wanted<'_>) {
        self.follow(haystack, state, at..haystack.len(), usize::MAX, wanted);
    }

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

    /// Notes every pattern that matches from the start of `range` on, up to the position that it
    /// returns, the first from `idle_from` on where no match is under way. It returns none at the end of
    /// the range, and once the answer is settled.
    #[inline(always)]
    pub(crate) fn all_matches(
        &self,
        haystack: &[u8],
        range: Range<usize>,
        idle_from: usize,
        wanted: &mut Wanted<'_>,
    ) -> Option<usize> {
        self.follow(
            haystack,
            self.start(haystack, range.start),
            range,
            idle_from,
            wanted,
        )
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

    /// [`Dfa::all_matches`] from `state`.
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
            let last;
            Leg { state, last, at } = self.run::<true>(haystack, state, at, limit, at >= idle_from);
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
