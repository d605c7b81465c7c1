//! A search that is all data: one byte string, which engines that are compiled once read as they go.
//!
//! It is the search loop without attempts. The lazy DFA takes each start, and the NFA finds the groups.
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
pub use write::{Point, SearchTables};

/// How the starts are found, as the table's first field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StartKind {
    Everywhere,
    TextStart,
    /// The first point is the start of a match.
    AtPoint,
    /// The first point lies inside a match.
    BeforePoint,
}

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
