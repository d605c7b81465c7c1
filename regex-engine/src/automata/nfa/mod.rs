//! The table of a nondeterministic automaton, which every regular pattern can fall back on.

#[cfg(feature = "search")]
mod bounded;

#[cfg(feature = "search")]
mod known_match;
#[cfg(feature = "search")]
mod pike;
#[cfg(feature = "search")]
mod sets;
#[cfg(all(feature = "search", feature = "alloc"))]
mod unfinished;
#[cfg(all(feature = "search", feature = "alloc"))]
mod windows;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
mod write;

#[cfg(feature = "search")]
pub use known_match::Groups;
#[cfg(all(feature = "search", feature = "alloc"))]
pub(crate) use unfinished::{Fate, Reach, Unfinished};
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub use write::{CopyRank, NfaGraph, NfaState, NfaStateId, SetId};

use crate::automata::alphabet::Alphabet;
use crate::table::PatternId;
use crate::table::{Fields, entry, read_u32};
use crate::text::look::{Context, Look};

/// The operations, as the low bits of a state's first number.
const READ_SYMBOL: usize = 0;
const READ_SET: usize = 1;
const ACCEPT: usize = 2;
const SPLIT: usize = 3;
const LOOK: usize = 4;
const SAVE: usize = 5;
const OPERATION_BITS: usize = 3;

/// An outline's NFA saves to this slot around each loop that can read far. No group has it.
pub const FAR_SLOT: u32 = 1;

/// Adds to a set that has a bit for each state.
pub(crate) const fn insert(states: &mut [u64], state: usize) {
    states[state / 64] |= 1 << (state % 64);
}

/// How many states of each kind an NFA has.
#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    states: usize,
    /// Those that read a symbol or accept. They come first.
    pub readers: usize,
    pub splits: usize,
}

impl Counts {
    /// The words that no text can make the simulation overflow, with `width` slots in a thread:
    /// two lists of threads, the slots of the path being followed, the visited bits, and the work
    /// stack.
    fn space_for(self, width: usize) -> usize {
        2 * self.readers * (1 + width) + width + self.visited_words() + self.stack_words()
    }

    /// Enough for a target with 32-bit words too, so that the compiler can work it out.
    pub fn visited_words(self) -> usize {
        self.states.div_ceil(32)
    }

    /// An entry for each split, and two for each save.
    fn stack_words(self) -> usize {
        self.splits + 2 * (self.states - self.readers - self.splits)
    }
}

/// An NFA over a pattern's alphabet.
#[derive(Clone, Copy)]
pub struct Nfa<'a> {
    pub(crate) alphabet: &'a Alphabet<'a>,
    /// A hash of the table, by which the lazy DFA's cache tells its states from those of other NFAs.
    pub(crate) fingerprint: [u32; 2],
    /// For each symbol, the [`Context`] that the assertions see in it.
    pub(crate) contexts: &'a [u8],
    pub(crate) counts: Counts,
    pub(crate) start: usize,
    /// Every match starts at the start of the haystack.
    pub(crate) is_anchored: bool,
    /// Two 32-bit numbers for each state: the next state with the operation, and an argument.
    states: &'a [u8],
    /// Sets of symbols, each `set_len` bytes of bits.
    sets: &'a [u8],
    set_len: usize,
    /// The assertions, each as two 32-bit numbers.
    looks: &'a [u8],
}

/// A state of an [`Nfa`].
#[derive(Clone, Copy)]
pub(crate) enum Op {
    Read {
        next: usize,
    },
    Accept(PatternId),
    /// `first` is preferred.
    Split {
        first: usize,
        second: usize,
    },
    Look {
        look: Look,
        next: usize,
    },
    Save {
        slot: usize,
        next: usize,
    },
}

/// The contexts on both sides of a position.
#[derive(Clone, Copy)]
pub(crate) struct Between {
    pub before: Context,
    pub after: Context,
}

impl Between {
    #[inline(never)]
    pub const fn at(alphabet: &Alphabet<'_>, haystack: &[u8], at: usize) -> Between {
        Between {
            before: alphabet.context_before(haystack, at),
            after: alphabet.context_after(haystack, at),
        }
    }

    #[inline(always)]
    pub const fn satisfies(self, look: Look) -> bool {
        look.holds(self.before, self.after)
    }
}

impl<'a> Nfa<'a> {
    pub const fn new(alphabet: &'a Alphabet<'a>, table: &'a [u8]) -> Self {
        let mut fields = Fields(table);
        Nfa {
            alphabet,
            fingerprint: [fields.number() as u32, fields.number() as u32],
            contexts: fields.bytes(),
            counts: Counts {
                states: fields.number(),
                readers: fields.number(),
                splits: fields.number(),
            },
            start: fields.number(),
            is_anchored: fields.flag(),
            set_len: fields.number(),
            states: fields.bytes(),
            sets: fields.bytes(),
            looks: fields.bytes(),
        }
    }

    #[inline(always)]
    pub(crate) const fn op(&self, state: usize) -> Op {
        let (head, argument) = (
            read_u32(self.states, 2 * state),
            read_u32(self.states, 2 * state + 1),
        );
        let next = head >> OPERATION_BITS;
        match head % (1 << OPERATION_BITS) {
            READ_SYMBOL | READ_SET => Op::Read { next },
            ACCEPT => Op::Accept(PatternId(argument as u32)),
            SPLIT => Op::Split {
                first: next,
                second: argument,
            },
            LOOK => {
                let low = read_u32(self.looks, 2 * argument) as u64;
                let high = read_u32(self.looks, 2 * argument + 1) as u64;
                Op::Look {
                    look: Look(high << 32 | low),
                    next,
                }
            }
            SAVE => Op::Save {
                slot: argument,
                next,
            },
            _ => crate::table::corrupt(),
        }
    }

    /// Whether `state`, an [`Op::Read`], takes `symbol`. It names one symbol, or a set.
    #[inline(always)]
    pub(crate) const fn reads(&self, state: usize, symbol: usize) -> bool {
        let argument = read_u32(self.states, 2 * state + 1);
        if read_u32(self.states, 2 * state) % (1 << OPERATION_BITS) == READ_SYMBOL {
            argument == symbol
        } else {
            entry(self.sets, argument * self.set_len + symbol / 8) >> (symbol % 8) & 1 != 0
        }
    }

    pub(crate) const fn context_of(&self, symbol: usize) -> Context {
        entry(&Context::ALL, entry(self.contexts, symbol) as usize)
    }

    #[inline(always)]
    pub(crate) const fn has_looks(&self) -> bool {
        !self.looks.is_empty()
    }

    /// The contexts at `at`, as far as an [`Op::Look`] can ask for them.
    #[inline(always)]
    pub(crate) const fn between(&self, haystack: &[u8], at: usize) -> Between {
        if !self.has_looks() {
            return Between {
                before: Context::Edge,
                after: Context::Edge,
            };
        }
        Between::at(self.alphabet, haystack, at)
    }
}
