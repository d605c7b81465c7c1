//! The inner loops of a DFA.

use super::Dfa;
use crate::alphabet::Read;

/// Where [`Dfa::run`] stopped.
pub(crate) struct Leg {
    pub state: usize,
    /// Where the symbol that led there starts, unless the run reached its limit.
    pub last: Option<usize>,
    pub at: usize,
}

/// The states in which a run goes on.
#[derive(Clone, Copy)]
struct Ordinary {
    first: usize,
    count: usize,
}

impl Ordinary {
    #[inline(always)]
    fn has(self, state: usize) -> bool {
        state.wrapping_sub(self.first) < self.count
    }
}

impl Dfa<'_> {
    /// Steps from `state` at `at` until `limit`, or until a step leads to a state that is dead,
    /// matches or, with `stops_idle`, is idle.
    ///
    /// A `LONG` run calls loops that have all the registers to themselves.
    #[inline(always)]
    pub(crate) fn run<const LONG: bool>(
        &self,
        haystack: &[u8],
        mut state: usize,
        mut at: usize,
        limit: usize,
        stops_idle: bool,
    ) -> Leg {
        let first = self.last_match + 1;
        let ordinary = Ordinary {
            first,
            count: if stops_idle {
                self.first_idle
            } else {
                self.states
            } - first,
        };
        let text = &haystack[..limit];
        loop {
            let from = at;
            (state, at) = match (LONG, self.is_large()) {
                (true, true) => self.long_narrow::<true>(text, state, at, ordinary),
                (true, false) => self.long_narrow::<false>(text, state, at, ordinary),
                (false, true) => self.narrow::<true>(text, state, at, ordinary),
                (false, false) => self.narrow::<false>(text, state, at, ordinary),
            };
            if at != from && !ordinary.has(state) {
                return Leg {
                    state,
                    last: Some(at - 1),
                    at,
                };
            }
            if LONG && at < limit && text[at] < 0xE0 {
                (state, at) = self.short(text, state, at, ordinary);
            }
            if at >= limit {
                return Leg {
                    state,
                    last: None,
                    at,
                };
            }
            let last = Some(at);
            (state, at) = match self.alphabet.read(haystack, at) {
                Some(read) => (self.step(state, read.symbol), at + read.width),
                None => (self.step_invalid(haystack, state, at), at + 1),
            };
            if !ordinary.has(state) {
                return Leg { state, last, at };
            }
        }
    }

    /// Takes symbols of one byte, up to the first that leads out of the ordinary states.
    #[inline(always)]
    fn narrow<const LARGE: bool>(
        &self,
        text: &[u8],
        mut state: usize,
        mut at: usize,
        ordinary: Ordinary,
    ) -> (usize, usize) {
        let narrow = self.alphabet.narrow;
        while let Some(&symbol) = text.get(at).and_then(|&byte| narrow.get(byte as usize)) {
            (state, at) = (self.step_in::<LARGE>(state, symbol as usize), at + 1);
            if !ordinary.has(state) {
                break;
            }
        }
        (state, at)
    }

    #[inline(never)]
    fn long_narrow<const LARGE: bool>(
        &self,
        text: &[u8],
        state: usize,
        at: usize,
        ordinary: Ordinary,
    ) -> (usize, usize) {
        self.narrow::<LARGE>(text, state, at, ordinary)
    }

    /// Takes symbols of one or two bytes, which alphabetic scripts mix too often for a branch
    /// between them. It stops before leaving the ordinary states, and where the text turns to ASCII.
    #[inline(never)]
    fn short(
        &self,
        text: &[u8],
        mut state: usize,
        mut at: usize,
        ordinary: Ordinary,
    ) -> (usize, usize) {
        /// So much ASCII in a row is more than the punctuation between two words.
        const ASCII_STRETCH: usize = 8;
        let mut since_wide = 0;
        while since_wide < ASCII_STRETCH {
            let Some(Read { symbol, width }) = self.alphabet.read_short(text, at) else {
                break;
            };
            let next = self.step(state, symbol);
            if !ordinary.has(next) {
                break;
            }
            (state, at, since_wide) = (next, at + width, (since_wide + 1) * (2 - width));
        }
        (state, at)
    }
}
