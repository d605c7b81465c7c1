//! A search that is all data: one byte string, which engines that are compiled once read as they go.
//!
//! It has no attempts, so of the rule for handing over only the DFA's part is left. The lazy DFA takes
//! each start, and the NFA finds the groups.
//! The table is read at each search, and not while the program compiles, where rustc would take longer
//! over it than the macro does. Its fields stand in the order of their use, so a text without a start
//! needs only the first few.

#[cfg(feature = "search")]
mod read;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
mod write;

#[cfg(feature = "search")]
pub use read::TableSearch;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub use write::{Point, SearchTables, StartTables};

/// How the starts are found, as the table's first byte.
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
const EVERYWHERE: u8 = 0;
const TEXT_START: u8 = 1;
const AT_POINT: u8 = 2;
const BEFORE_POINT: u8 = 3;

/// What the reverse automaton is for, or what stands in for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BackKind {
    None,
    Bytes,
    Chars,
    Reverse,
    /// It searches alone, since matches end with the text.
    FromEnd,
}
