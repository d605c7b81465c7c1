//! Deterministic automata as tables.

#[cfg(feature = "search")]
mod around;

#[cfg(feature = "search")]
mod search;
#[cfg(feature = "search")]
mod set;

#[cfg(feature = "search")]
mod steps;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
mod write;

#[cfg(feature = "search")]
pub(crate) use around::Witnesses;

#[cfg(feature = "search")]
pub(crate) use steps::Leg;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub use write::{DfaGraph, DfaState, DfaStateId, Rank, Reports};

use crate::automata::alphabet::Alphabet;
use crate::table::{Fields, entry, read_u16, tail};
use crate::text::look::Context;

/// The state from which nothing matches.
pub(crate) const DEAD: usize = 0;
/// With more states than this, the table has 16-bit entries.
const MAX_SMALL_STATES: usize = 256;

/// Tells the look-arounds of one search apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AroundId(pub u8);

/// A DFA. The table has a column for each symbol, so that a state's number is an index into it.
///
/// A match shows one symbol late, when the assertions at its end have seen what follows. States
/// come in this order: the dead state, those that match and lead nowhere, the others that match,
/// the rest, and last the idle ones, in which no match is under way.
#[derive(Clone, Copy)]
pub struct Dfa<'a> {
    pub(crate) alphabet: &'a Alphabet<'a>,
    pub(crate) table: &'a [u8],
    pub(crate) states: usize,
    /// The first state for each context that can come before the start.
    starts: [u16; Context::ALL.len()],
    pub(crate) last_final: usize,
    pub(crate) last_match: usize,
    pub(crate) first_idle: usize,
    /// In a set, a 32-bit number for each state up to the last that matches: its pattern, or its
    /// row of `accepts`.
    pub(crate) labels: &'a [u8],
    /// Rows of 64-bit words with a bit for each pattern, where all matches are wanted.
    accepts: &'a [u8],
}

impl<'a> Dfa<'a> {
    pub const fn new(alphabet: &'a Alphabet<'a>, table: &'a [u8]) -> Self {
        let mut fields = Fields(table);
        let (mut starts, mut index) = ([0; Context::ALL.len()], 0);
        while index < starts.len() {
            starts[index] = fields.number() as u16;
            index += 1;
        }
        Dfa {
            alphabet,
            starts,
            states: fields.number(),
            last_final: fields.number(),
            last_match: fields.number(),
            first_idle: fields.number(),
            labels: fields.bytes(),
            accepts: fields.bytes(),
            table: fields.0,
        }
    }

    #[inline(always)]
    pub(crate) const fn step(&self, state: usize, symbol: usize) -> usize {
        if self.is_large() {
            self.step_in::<true>(state, symbol)
        } else {
            self.step_in::<false>(state, symbol)
        }
    }

    #[inline(always)]
    pub(crate) const fn is_large(&self) -> bool {
        self.states > MAX_SMALL_STATES
    }

    /// The column is found first, so that each step waits for nothing but one load.
    #[inline(always)]
    const fn step_in<const LARGE: bool>(&self, state: usize, symbol: usize) -> usize {
        let column = symbol * self.states;
        if LARGE {
            read_u16(tail(self.table, 2 * column), state)
        } else {
            entry(tail(self.table, column), state) as usize
        }
    }

    #[inline(always)]
    pub(crate) const fn start_after(&self, context: Context) -> usize {
        self.starts[context as usize] as usize
    }

    #[inline(always)]
    pub(crate) const fn start(&self, haystack: &[u8], at: usize) -> usize {
        self.start_after(self.alphabet.context_before(haystack, at))
    }

    #[inline(always)]
    pub(crate) const fn is_match(&self, state: usize) -> bool {
        state != DEAD && state <= self.last_match
    }

    /// No match spans invalid UTF-8, and the context after it depends on the bytes before.
    #[cold]
    pub(crate) const fn step_invalid(&self, haystack: &[u8], state: usize, at: usize) -> usize {
        match self.step(state, self.alphabet.of_context(Context::Invalid)) {
            idle if idle >= self.first_idle => self.start(haystack, at + 1),
            other => other,
        }
    }
}
