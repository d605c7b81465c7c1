//! The outline of a pattern: NFAs that read at least as much as it does.
//!
//! A search of input in pieces asks them which attempts could still read past the end of what has
//! arrived. Everything before the first of those is settled. The outline of a regular pattern is that
//! pattern, so for the members of a set it also finds their own matches, and their groups.
//!
//! A set has a *part* for each member, and a wide alternation one for each branch. One automaton for
//! them all would meet a new state at nearly every byte.

#[cfg(all(feature = "search", feature = "alloc"))]
mod frontier;
#[cfg(all(feature = "search", feature = "alloc"))]
mod read;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
mod write;

#[cfg(all(feature = "search", feature = "alloc"))]
pub use frontier::Frontier;
#[cfg(all(feature = "search", feature = "alloc"))]
pub use read::{Part, Parts};
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub use write::{PartTables, write};

/// Where a program keeps its outline. Most of it is there for the search already.
#[derive(Clone, Copy, Debug)]
pub enum Outline<'a> {
    /// Nothing is known, so an attempt may read anything.
    Unknown,
    /// The NFA of the main search, which is in the form of tables.
    OfSearch,
    /// The tables of an alphabet and of a regular pattern's NFA.
    Nfa(&'a [u8], &'a [u8]),
    /// The table that `write` makes.
    Parts(&'a [u8]),
}

/// No match of a *short* part has more bytes.
pub const SHORT_MATCH: usize = 512;

/// A crude bound on what something reads: up to `max` bytes in a row, all from one set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    /// Byte `b` is bit `b % 128` of entry `b / 128`.
    pub bytes: [u128; 2],
    pub max: Option<usize>,
}

impl Extent {
    pub const NOTHING: Extent = Extent {
        bytes: [0; 2],
        max: Some(0),
    };
    pub const ANYTHING: Extent = Extent {
        bytes: [u128::MAX; 2],
        max: None,
    };

    /// Where the longest such stretch at the end of `text` starts.
    pub fn start_in(&self, text: &[u8]) -> usize {
        if *self == Extent::ANYTHING {
            return 0;
        }
        let has = |byte: &&u8| self.bytes[usize::from(**byte / 128)] >> (**byte % 128) & 1 != 0;
        let last = text.iter().rev().take(self.max.unwrap_or(usize::MAX));
        text.len() - last.take_while(has).count()
    }
}
