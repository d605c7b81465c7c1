//! Searches with a deterministic automaton.

use super::super::meter::{FAIL, State, UNSURE};
use super::super::{Span, look};
use super::stride::Stride;
use super::{Alphabet, read_u32};

/// A DFA. The table has a column for each symbol, so that a state's number is an index into it.
///
/// A match shows one symbol late, when the assertions at its end have seen what follows. States
/// come in this order: the dead state, those that match and lead nowhere, the others that match,
/// the rest, and last those in which no match is under way.
pub struct Dfa {
    pub alphabet: &'static Alphabet,
    pub table: &'static [u8],
    /// With more than 256 states, the table has 16-bit entries.
    pub states: usize,
    /// The first state for each side that can come before the start.
    pub starts: [u16; look::SIDES],
    pub last_final: usize,
    pub last_match: usize,
    pub first_idle: usize,
    /// In a set, a 32-bit number for each state up to the last that matches: its pattern, or its
    /// row of `accepts`.
    pub labels: &'static [u8],
    /// Rows of 64-bit words with a bit for each pattern, where all matches are wanted.
    pub accepts: &'static [u8],
}

/// Where a forward search stopped.
struct Stop {
    /// The last match's end and state.
    end: usize,
    state: usize,
    /// [`Dfa::forward`] found no match under way here, or else the position that it reached.
    at: usize,
}

impl Dfa {
    #[inline(always)]
    pub(super) const fn step(&self, state: usize, symbol: usize) -> usize {
        if self.is_large() {
            self.step_in::<true>(state, symbol)
        } else {
            self.step_in::<false>(state, symbol)
        }
    }

    #[inline(always)]
    pub(super) const fn is_large(&self) -> bool {
        self.states > 256
    }

    /// The column is found first, so that each step waits for nothing but one load.
    #[inline(always)]
    pub(super) const fn step_in<const LARGE: bool>(&self, state: usize, symbol: usize) -> usize {
        let column = symbol * self.states;
        if LARGE {
            u16::from_le_bytes(self.table.as_chunks().0.split_at(column).1[state]) as usize
        } else {
            self.table.split_at(column).1[state] as usize
        }
    }

    #[inline(always)]
    pub(super) const fn start(&self, haystack: &[u8], at: usize) -> usize {
        self.starts[self.alphabet.side_before(haystack, at) as usize] as usize
    }

    #[inline(always)]
    pub(super) const fn is_match(&self, state: usize) -> bool {
        state != 0 && state <= self.last_match
    }

    /// No match spans invalid UTF-8, and the side after it depends on the bytes before.
    #[cold]
    pub(super) const fn step_invalid(&self, haystack: &[u8], state: usize, at: usize) -> usize {
        match self.step(state, self.alphabet.of_side(look::INVALID)) {
            idle if idle >= self.first_idle => self.start(haystack, at + 1),
            other => other,
        }
    }

    /// Finds the end of the first match, or of the preferred one. From `hold` on, it stops with an
    /// unsure end where no match is under way.
    #[inline(always)]
    fn forward<const LONG: bool>(
        &self,
        haystack: &[u8],
        mut at: usize,
        hold: usize,
        earliest: bool,
    ) -> Stop {
        let mut state = self.start(haystack, at);
        let mut stop = Stop {
            end: FAIL,
            state: 0,
            at,
        };
        let last_final = if earliest {
            self.last_match
        } else {
            self.last_final
        };
        loop {
            let limit = if at < hold {
                hold.min(haystack.len())
            } else {
                haystack.len()
            };
            let last;
            Stride { state, last, at } = self.run::<LONG>(haystack, state, at, limit, at >= hold);
            match last {
                Some(_) if state >= self.first_idle => {
                    return Stop {
                        end: UNSURE,
                        state,
                        at,
                    };
                }
                Some(last) if state != 0 => (stop.end, stop.state) = (last, state),
                None if at >= haystack.len() => {
                    state = self.step(state, self.alphabet.of_side(look::EDGE));
                    return if self.is_match(state) {
                        Stop { end: at, state, at }
                    } else {
                        Stop { at, ..stop }
                    };
                }
                _ => {}
            }
            if state <= last_final {
                return Stop { at, ..stop };
            }
        }
    }

    /// The least start, down to `floor`, of a match that ends at `at`, for a reversed pattern.
    fn backward(&self, haystack: &[u8], floor: usize, mut at: usize) -> usize {
        let mut state = self.starts[self.alphabet.side_after(haystack, at) as usize] as usize;
        let mut start = at;
        while at > floor {
            let read = self.alphabet.read_back(haystack, at);
            let Some((symbol, width)) = read.filter(|read| read.1 <= at - floor) else {
                break;
            };
            state = self.step(state, symbol);
            if self.is_match(state) {
                start = at;
            }
            if state <= self.last_final {
                return start;
            }
            at -= width;
        }
        let side = self
            .alphabet
            .of_side(self.alphabet.side_before(haystack, at));
        if self.is_match(self.step(state, side)) {
            at
        } else {
            start
        }
    }

    #[inline(always)]
    fn note_pattern<R>(&self, stop: &Stop, search: &mut State<'_, R>) {
        if !self.labels.is_empty() && stop.end < UNSURE {
            search.set(1, read_u32(self.labels, stop.state));
        }
    }

    /// [`Plan::attempt`](crate::engine::Plan::attempt), for an anchored automaton.
    #[inline(always)]
    pub fn attempt<R>(&self, haystack: &[u8], at: usize, search: &mut State<'_, R>) -> usize {
        let stop = self.forward::<false>(haystack, at, usize::MAX, search.earliest);
        self.note_pattern(&stop, search);
        if stop.end == FAIL && !search.spend(2 * (stop.at - at), stop.at) {
            UNSURE
        } else {
            stop.end
        }
    }

    /// [`Plan::fall_back`](crate::engine::Plan::fall_back). Without `reverse`, matches start at
    /// `at`. Where any match will do, the span is that of the one that ends first.
    #[inline]
    pub fn search<R>(
        &self,
        reverse: Option<&Dfa>,
        haystack: &[u8],
        at: usize,
        hold: usize,
        search: &mut State<'_, R>,
    ) -> Span {
        let (span, stop) = self.search_span(reverse, haystack, at, hold, search.earliest);
        self.note_pattern(&stop, search);
        span
    }

    #[inline(never)]
    fn search_span(
        &self,
        reverse: Option<&Dfa>,
        haystack: &[u8],
        at: usize,
        hold: usize,
        earliest: bool,
    ) -> (Span, Stop) {
        let stop = self.forward::<true>(haystack, at, hold, earliest);
        let start = match (stop.end, reverse) {
            (FAIL, _) => FAIL,
            (UNSURE, _) => stop.at,
            (end, Some(reverse)) => reverse.backward(haystack, at, end),
            (_, None) => at,
        };
        (
            Span {
                start,
                end: stop.end,
            },
            stop,
        )
    }

    /// [`Plan::earliest_end`](crate::engine::Plan::earliest_end).
    pub fn earliest_end(&self, haystack: &[u8], span: Span) -> usize {
        self.search_span(None, haystack, span.start, usize::MAX, true)
            .0
            .end
    }

    /// Sets the bit of every pattern that matches from `at` on, up to the position that it returns,
    /// where no match is under way. That is past the end if it reads all the text.
    #[inline(never)]
    pub(crate) fn all_matches(&self, haystack: &[u8], mut at: usize, words: &mut [u64]) -> usize {
        let mut state = self.start(haystack, at);
        let mut note = |state: usize| {
            let row = read_u32(self.labels, state) * words.len();
            for (word, bits) in words.iter_mut().zip(&self.accepts.as_chunks().0[row..]) {
                *word |= u64::from_le_bytes(*bits);
            }
        };
        // Stopping and starting again is not worth it for a few bytes.
        let hold = haystack.len().min(at + 16);
        while at < haystack.len() && state != 0 {
            let limit = if at < hold { hold } else { haystack.len() };
            let last;
            Stride { state, last, at } = self.run::<true>(haystack, state, at, limit, at >= hold);
            match last {
                Some(_) if state >= self.first_idle => return at,
                Some(last) if state != 0 => {
                    note(state);
                    if self.alphabet.decodes_sides && self.alphabet.read(haystack, last).is_none() {
                        state = self.start(haystack, at);
                    }
                }
                _ => {}
            }
        }
        state = self.step(state, self.alphabet.of_side(look::EDGE));
        if self.is_match(state) {
            note(state);
        }
        haystack.len() + 1
    }
}
