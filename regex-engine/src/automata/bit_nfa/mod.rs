//! A bit-parallel NFA: Glushkov's automaton, with a bit for each place at which a pattern reads.
//!
//! It cannot tell which path is preferred, but it follows them all in a few instructions, however
//! many states their DFA would have. Positions are numbered so that most lead only to the next or to
//! themselves, which one shift and one mask take for all. The others *jump*, and those that jump alike
//! do it together: in `a.{0,100}z`, all hundred dots reach `z` by one jump.

#[cfg(feature = "search")]
mod set;
#[cfg(feature = "search")]
mod steps;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
mod write;

#[cfg(feature = "search")]
pub(crate) use steps::{Sides, Stop};
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub use write::write;

use crate::automata::alphabet::Alphabet;
use crate::table::Fields;

/// The two positions that read nothing. A path is at the second before its first symbol.
const ACCEPT: usize = 0;
const START: usize = 1;

/// The words of a set of positions, at most. A stream keeps one such set.
pub(crate) const MAX_WORDS: usize = crate::table::STREAM_WORDS;

#[derive(Clone, Copy)]
pub struct BitNfa<'a> {
    pub(crate) alphabet: &'a Alphabet<'a>,
    /// The 64-bit words of each set here: a power of two, up to [`MAX_WORDS`].
    words: usize,
    /// Every match starts at the start of the haystack.
    is_anchored: bool,
    pub(crate) has_looks: bool,
    /// Four sets: the positions that lead to the next, those that lead to themselves, those that jump
    /// whatever the context, and those whose jump has an assertion.
    kinds: &'a [u8],
    /// For each symbol, the set of the positions that read it, and [`ACCEPT`].
    readers: &'a [u8],
    /// For each position that jumps, the offset of its jump in words, as a 16-bit number.
    jump_offsets: &'a [u8],
    /// Each jump is the set that takes it, a word that counts its landings, and those. A landing is a
    /// word for the assertion that must hold, and a set.
    jumps: &'a [u8],
}

impl<'a> BitNfa<'a> {
    pub const fn new(alphabet: &'a Alphabet<'a>, table: &'a [u8]) -> Self {
        let mut fields = Fields(table);
        BitNfa {
            alphabet,
            words: fields.number(),
            is_anchored: fields.flag(),
            has_looks: fields.flag(),
            kinds: fields.bytes(),
            readers: fields.bytes(),
            jump_offsets: fields.bytes(),
            jumps: fields.bytes(),
        }
    }
}
