//! The table of a nondeterministic automaton, which every regular pattern can fall back on.

use super::super::meter::State;
use super::super::{Span, UNSET};
use super::{Alphabet, bounded, pike, read_u32};

/// An NFA over a pattern's alphabet.
pub struct Nfa {
    pub alphabet: &'static Alphabet,
    /// Two 32-bit numbers for each state: `next << 3 | operation`, and an argument. The states
    /// that read a symbol come first.
    pub states: &'static [u8],
    /// Sets of symbols, each `set_len` bytes of bits.
    pub sets: &'static [u8],
    pub set_len: usize,
    /// The assertions, as 64-bit sets of pairs of sides.
    pub looks: &'static [u8],
    pub start: usize,
    /// How many states read a symbol or accept.
    pub readers: usize,
    pub splits: usize,
    /// Every match starts at the start of the haystack.
    pub is_anchored: bool,
    /// It belongs to a set, and leaves the pattern that matched in slot 1.
    pub is_set: bool,
}

/// A state of an [`Nfa`].
#[derive(Clone, Copy)]
pub(super) enum Op {
    Read {
        next: usize,
    },
    Accept {
        pattern: usize,
    },
    /// `first` is preferred.
    Split {
        first: usize,
        second: usize,
    },
    Look {
        pairs: u64,
        next: usize,
    },
    Save {
        slot: usize,
        next: usize,
    },
}

impl Nfa {
    #[inline(always)]
    pub(super) const fn len(&self) -> usize {
        self.states.len() / 8
    }

    #[inline(always)]
    pub(super) const fn op(&self, state: usize) -> Op {
        let (head, argument) = (
            read_u32(self.states, 2 * state),
            read_u32(self.states, 2 * state + 1),
        );
        let next = head >> 3;
        match head & 7 {
            0 | 1 => Op::Read { next },
            2 => Op::Accept { pattern: argument },
            3 => Op::Split {
                first: next,
                second: argument,
            },
            4 => Op::Look {
                pairs: u64::from_le_bytes(self.looks.as_chunks().0[argument]),
                next,
            },
            _ => Op::Save {
                slot: argument,
                next,
            },
        }
    }

    /// Whether `state`, an [`Op::Read`], takes `symbol`. It names one symbol, or a set.
    #[inline(always)]
    pub(super) const fn reads(&self, state: usize, symbol: usize) -> bool {
        let argument = read_u32(self.states, 2 * state + 1);
        if read_u32(self.states, 2 * state) & 7 == 0 {
            argument == symbol
        } else {
            self.sets[argument * self.set_len + symbol / 8] >> (symbol % 8) & 1 != 0
        }
    }

    /// The bit of an [`Op::Look`] that decides it at `at`.
    #[inline(always)]
    pub(super) const fn pair(&self, haystack: &[u8], at: usize) -> u8 {
        if self.looks.is_empty() {
            return 0;
        }
        8 * self.alphabet.side_before(haystack, at) + self.alphabet.side_after(haystack, at)
    }

    /// [`Plan::fall_back`](crate::engine::Plan::fall_back).
    #[inline]
    pub fn search<R>(
        &self,
        haystack: &[u8],
        at: usize,
        hold: usize,
        state: &mut State<'_, R>,
    ) -> Span {
        let (span, pattern) = pike::search(self, haystack, at, hold, state.earliest);
        if self.is_set {
            state.set(1, pattern);
        }
        span
    }

    /// [`Plan::earliest_end`](crate::engine::Plan::earliest_end).
    pub fn earliest_end(&self, haystack: &[u8], span: Span) -> usize {
        pike::search(self, haystack, span.start, usize::MAX, true)
            .0
            .end
    }

    /// If `start..end` is a match, finds its groups where the caller wants them.
    #[inline]
    pub fn fill_groups<R>(
        &self,
        haystack: &[u8],
        start: usize,
        end: usize,
        state: &mut State<'_, R>,
    ) {
        if state.slots.len() > 2 && end <= haystack.len() {
            self.groups(haystack, Span { start, end }, state.slots);
        }
    }

    #[inline(never)]
    fn groups(&self, haystack: &[u8], span: Span, slots: &mut [usize]) {
        slots.fill(UNSET);
        if bounded::groups(self, haystack, span, slots).is_none() {
            pike::groups(self, haystack, span, slots);
        }
    }
}
