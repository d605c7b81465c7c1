//! Automata as tables. Each table is a byte string of little-endian numbers, which rustc handles
//! far faster than number tokens and which reads the same on every target.

mod alphabet;
mod bounded;
mod dfa;
mod nfa;
mod pike;
mod recognizer;
mod stride;

pub use alphabet::{Alphabet, WideMap};
pub use dfa::Dfa;
pub use nfa::Nfa;
pub(crate) use recognizer::Progress;
pub use recognizer::{Recognizer, StreamStatus};

/// Entry `index` of a table of 32-bit numbers.
#[inline(always)]
const fn read_u32(table: &[u8], index: usize) -> usize {
    // Spelt out because each call counts against the limit of const evaluation.
    let (at, len) = (4 * index, table.len());
    if at < len && at + 3 < len {
        table[at] as usize
            | (table[at + 1] as usize) << 8
            | (table[at + 2] as usize) << 16
            | (table[at + 3] as usize) << 24
    } else {
        corrupt()
    }
}

/// One panic for all tables, since each place that can panic costs a program its own record.
#[cold]
const fn corrupt() -> ! {
    panic!("a generated table is corrupt")
}
