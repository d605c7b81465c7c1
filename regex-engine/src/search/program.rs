//! The boundary between a search and the public types.
//!
//! Every search takes the whole haystack and a start offset, so that assertions see the text
//! before the start. The caller keeps `start <= haystack.len()` and, for a pattern on `str`, on a
//! character boundary.

use super::cursor::{Budget, Cursor, Goal};
use crate::search::span::Span;

/// A budgeted search ran out of steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfSteps;

/// A pattern's search, and the operations that are made of it. One search for all of them keeps
/// builds short. The methods take `self`, which costs generated code no register.
pub trait Searcher: Copy {
    /// Calls [`super::run::Search::run`]. As a method of the pattern's own type, it is compiled
    /// in parallel with other patterns.
    fn search(
        self,
        haystack: &[u8],
        start: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span>;

    /// The earliest end of any match, given the span of some match under [`Goal::Any`].
    fn earliest_end(self, _haystack: &[u8], span: Span) -> Option<usize> {
        Some(span.end())
    }

    #[inline]
    fn any_match(self, haystack: &[u8], start: usize) -> Option<Span> {
        self.search(haystack, start, &mut Cursor::new(Goal::Any), &mut [])
    }

    #[inline]
    fn is_match(self, haystack: &[u8], start: usize) -> bool {
        self.any_match(haystack, start).is_some()
    }

    #[inline]
    fn find(self, haystack: &[u8], start: usize, cursor: &mut Cursor) -> Option<Span> {
        self.search(haystack, start, cursor, &mut [])
    }

    /// See [`Program::captures`].
    #[inline]
    fn captures(
        self,
        haystack: &[u8],
        start: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> bool {
        let found = self.search(haystack, start, cursor, slots);
        if let (Some(span), [start, end, ..]) = (found, slots) {
            (*start, *end) = (span.start(), span.end());
        }
        found.is_some()
    }

    fn shortest_match(self, haystack: &[u8], start: usize) -> Option<usize> {
        self.earliest_end(haystack, self.any_match(haystack, start)?)
    }

    /// See [`BudgetedSearch`].
    fn budgeted(
        self,
        haystack: &[u8],
        start: usize,
        slots: &mut [usize],
        steps: u64,
    ) -> Result<bool, OutOfSteps> {
        let mut cursor = Cursor::new(if slots.is_empty() {
            Goal::Any
        } else {
            Goal::Preferred
        });
        cursor.budget = Budget::Steps(steps);
        let is_found = self.captures(haystack, start, &mut cursor, slots);
        if cursor.budget == Budget::Exceeded {
            Err(OutOfSteps)
        } else {
            Ok(is_found)
        }
    }

    /// See [`SetProgram::find`].
    #[inline]
    fn find_in_set(
        self,
        haystack: &[u8],
        start: usize,
        cursor: &mut Cursor,
        pattern: &mut usize,
    ) -> Option<Span> {
        let found = self.find(haystack, start, cursor);
        *pattern = cursor.pattern.0 as usize;
        found
    }

    /// See [`LineCandidate`].
    fn line_candidate(self, haystack: &[u8], start: usize) -> Option<usize> {
        Some(self.any_match(haystack, start)?.end())
    }
}

/// A generated [`Searcher`]. It has no data, so its operations are plain functions.
pub trait Compiled: Searcher {
    const THIS: Self;
}

/// The operations of a [`Compiled`] search, in the form that a [`Program`] holds.
pub mod operations {
    use super::{Compiled, Cursor, OutOfSteps, Span};

    macro_rules! operations {
        ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
            #[inline]
            pub fn $name<S: Compiled>(haystack: &[u8], start: usize, $($argument: $type),*) -> $result {
                S::THIS.$name(haystack, start, $($argument),*)
            }
        )*};
    }

    operations! {
        search(cursor: &mut Cursor, slots: &mut [usize]) -> Option<Span>;
        is_match() -> bool;
        find(cursor: &mut Cursor) -> Option<Span>;
        captures(cursor: &mut Cursor, slots: &mut [usize]) -> bool;
        shortest_match() -> Option<usize>;
        budgeted(slots: &mut [usize], steps: u64) -> Result<bool, OutOfSteps>;
        find_in_set(cursor: &mut Cursor, pattern: &mut usize) -> Option<Span>;
        line_candidate() -> Option<usize>;
    }
}

pub type IsMatch = fn(&[u8], usize) -> bool;
pub type Find = fn(&[u8], usize, &mut Cursor) -> Option<Span>;
pub type FindGroups = fn(&[u8], usize, &mut Cursor, &mut [usize]) -> bool;
pub type FindInSet = fn(&[u8], usize, &mut Cursor, &mut usize) -> Option<Span>;
pub type FindOffset = fn(&[u8], usize) -> Option<usize>;

/// Like [`Program::captures`] within a number of steps. It fills as many slots as it is given.
pub type BudgetedSearch = fn(&[u8], usize, &mut [usize], u64) -> Result<bool, OutOfSteps>;

/// Finds an offset in, or at the terminator of, the first line that might match on its own.
///
/// The buffer holds whole lines that end in LF or CRLF, and the start offset begins a line.
pub type LineCandidate = FindOffset;

/// One compiled pattern.
#[derive(Clone, Copy)]
pub struct Program {
    pub pattern: &'static str,
    /// One entry for each group, group 0 included.
    pub names: &'static [Option<&'static str>],
    pub static_captures_len: Option<usize>,
    pub is_match: IsMatch,
    pub find: Find,
    /// Takes two slots for each group. A match writes all of them; a miss leaves them unspecified.
    pub captures: FindGroups,
    pub shortest_match: FindOffset,
    /// Absent for a pattern that takes no backtracking steps.
    pub budgeted: Option<BudgetedSearch>,
    /// Absent where every line has to be tried.
    pub line_candidate: Option<LineCandidate>,
}

/// Several patterns compiled together.
#[derive(Clone, Copy)]
pub struct SetProgram {
    pub patterns: &'static [&'static str],
    pub is_match: IsMatch,
    /// Sets bit `i % 64` of word `i / 64` if pattern `i` matches. The words start as zero.
    pub matches: fn(&[u8], usize, &mut [u64]),
    /// The leftmost-first match of any pattern. The last argument receives the pattern's index.
    pub find: FindInSet,
}
