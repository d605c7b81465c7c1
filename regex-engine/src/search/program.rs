//! What a macro call hands to the public types.

use super::entry::Entry;
use super::outline::Outline;

/// One compiled pattern.
#[derive(Clone, Copy)]
pub struct Program {
    pub pattern: &'static str,
    /// One entry for each group, group 0 included.
    pub names: &'static [Option<&'static str>],
    pub static_captures_len: Option<usize>,
    /// Serves `find`, `captures` and `shortest_match`.
    pub main: Entry<'static>,
    pub is_match: Entry<'static>,
    /// The main search can take backtracking steps.
    pub is_budgeted: bool,
    /// Absent where every line has to be tried.
    pub line_candidate: Option<Entry<'static>>,
    pub outline: Outline<'static>,
}

/// Several patterns compiled together.
#[derive(Clone, Copy)]
pub struct SetProgram {
    pub patterns: &'static [&'static str],
    pub is_match: fn(&[u8], usize) -> bool,
    /// Sets bit `i % 64` of word `i / 64` if pattern `i` matches. The words start as zero.
    pub matches: fn(&[u8], usize, &mut [u64]),
    /// The search for the leftmost-first match of any pattern.
    pub first: Entry<'static>,
    /// The table of an outline with a part for each pattern. Without a heap, it and `members` are empty.
    pub outline: &'static [u8],
    pub members: &'static [SetMember],
}

/// One pattern of a set, on its own.
#[derive(Clone, Copy)]
pub struct SetMember {
    pub names: &'static [Option<&'static str>],
    pub static_captures_len: Option<usize>,
    /// Absent if its part of the outline is the pattern itself.
    pub search: Option<Entry<'static>>,
}
