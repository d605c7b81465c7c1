//! The way into one search, and the operations that are made of it.
//!
//! Every search takes the whole haystack and a start offset, so that assertions see the text
//! before the start. The caller keeps `start <= haystack.len()` and, for a pattern on `str`, on a
//! character boundary.

use core::fmt;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::cursor::{Budget, Cursor, Goal};
use super::hand_over::LONG_TEXT;
use super::span::Span;
use super::starts::{AnyStarts, StartsCursor};
use crate::automata::scan::{Forward, Stop, Until};

/// A budgeted search ran out of steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfSteps;

/// A kind of search. Only this crate's types implement it, so a pattern adds no methods to a build.
pub trait Searcher: Sync {
    /// The first match at or after `start`. It fills `slots` from group 1 on, if there are enough.
    fn search(
        &self,
        haystack: &[u8],
        start: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span>;

    /// The `cursor` is new, and has [`Goal::Any`].
    #[inline(always)]
    fn is_match(&self, haystack: &[u8], start: usize, cursor: &mut Cursor) -> bool {
        self.search(haystack, start, cursor, &mut []).is_some()
    }

    /// A span as [`Goal::Any`] describes it.
    fn any_match(&self, haystack: &[u8], start: usize) -> Option<Span> {
        self.search(haystack, start, &mut Cursor::new(Goal::Any), &mut [])
    }

    /// The tables of its alphabet and of its NFA, if it is in the form of tables.
    fn nfa_tables(&self) -> Option<(&[u8], &[u8])> {
        None
    }

    /// An offset in, or at the terminator of, the first line that might match on its own.
    ///
    /// The buffer holds whole lines that end in LF or CRLF, and `start` begins a line.
    fn line_candidate(&self, lines: &[u8], start: usize) -> Option<usize> {
        Some(self.any_match(lines, start)?.end())
    }
}

/// A search whose loop is generated code.
pub struct OwnLoop(pub fn(&[u8], usize, &mut Cursor, &mut [usize]) -> Option<Span>);

impl Searcher for OwnLoop {
    #[inline(always)]
    fn search(
        &self,
        haystack: &[u8],
        start: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span> {
        self.0(haystack, start, cursor, slots)
    }
}

/// One search, as the public types call it. Where it is a constant, what goes unused is not linked.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub searcher: &'a dyn Searcher,
    /// The search's own starts. Most lines have none, and are then spared all its setting up.
    pub gate: Option<AnyStarts<'a>>,
    /// Finds the earliest end of a match, where that can differ from the end of any match.
    pub earliest_end: Option<&'a dyn Forward>,
}

/// Where a search goes on behind the gate.
#[derive(Clone, Copy)]
pub struct Entered {
    pub at: usize,
    starts: StartsCursor,
}

impl Entered {
    #[inline(always)]
    pub fn cursor(self, goal: Goal) -> Cursor {
        let mut cursor = Cursor::new(goal);
        cursor.starts = self.starts;
        cursor
    }
}

impl<'a> Entry<'a> {
    /// It finds nothing.
    pub const NONE: Self = Entry::of(&OwnLoop(|_, _, _, _| None));

    #[inline(always)]
    pub const fn of(searcher: &'a dyn Searcher) -> Self {
        Entry {
            searcher,
            gate: None,
            earliest_end: None,
        }
    }

    /// The first start, unless there is none. A long text is left to the search, whose factors look first.
    #[inline(always)]
    pub fn enter(&self, haystack: &[u8], mut at: usize) -> Option<Entered> {
        let mut starts = StartsCursor::NEW;
        match self.gate {
            Some(gate) if haystack.len() < LONG_TEXT => {
                at = gate.next(haystack, at, &mut starts)?
            }
            _ => {}
        }
        Some(Entered { at, starts })
    }

    #[inline(always)]
    pub fn is_match(&self, haystack: &[u8], start: usize) -> bool {
        match self.enter(haystack, start) {
            Some(entered) => {
                self.searcher
                    .is_match(haystack, entered.at, &mut entered.cursor(Goal::Any))
            }
            None => false,
        }
    }

    #[inline(always)]
    pub fn find(&self, haystack: &[u8], start: usize, cursor: &mut Cursor) -> Option<Span> {
        self.searcher.search(haystack, start, cursor, &mut [])
    }

    /// Takes two slots for each group. A match writes all of them; a miss leaves them unspecified.
    #[inline(always)]
    pub fn captures(
        &self,
        haystack: &[u8],
        start: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> bool {
        let found = self.searcher.search(haystack, start, cursor, slots);
        if let (Some(span), [start, end, ..]) = (found, slots) {
            (*start, *end) = (span.start(), span.end());
        }
        found.is_some()
    }

    /// The same for a search that no other follows.
    #[inline(always)]
    pub fn first_captures(&self, haystack: &[u8], start: usize, slots: &mut [usize]) -> bool {
        match self.enter(haystack, start) {
            Some(entered) => self.captures(
                haystack,
                entered.at,
                &mut entered.cursor(Goal::Preferred),
                slots,
            ),
            None => false,
        }
    }

    /// The leftmost-first match of any pattern of a set, and that pattern's index.
    #[inline(always)]
    pub fn find_in_set(
        &self,
        haystack: &[u8],
        start: usize,
        cursor: &mut Cursor,
        pattern: &mut usize,
    ) -> Option<Span> {
        let found = self.find(haystack, start, cursor);
        *pattern = cursor.pattern.0 as usize;
        found
    }

    #[inline]
    pub fn shortest_match(&self, haystack: &[u8], start: usize) -> Option<usize> {
        let span = self.searcher.any_match(haystack, start)?;
        let Some(dfa) = self.earliest_end else {
            return Some(span.end());
        };
        match dfa
            .find_end(haystack, span.start(), usize::MAX, Until::Earliest)
            .0
        {
            Stop::Match { end, .. } => Some(end),
            Stop::NoMatch | Stop::Idle => None,
        }
    }

    /// Like [`Entry::captures`] within a number of steps. It fills as many slots as it is given.
    #[inline]
    pub fn budgeted(
        &self,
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

    /// See [`Searcher::line_candidate`].
    #[inline]
    pub fn line_candidate(&self, lines: &[u8], start: usize) -> Option<usize> {
        self.searcher.line_candidate(lines, start)
    }
}

// A search keeps nothing that a panic could leave half changed.
impl UnwindSafe for Entry<'_> {}
impl RefUnwindSafe for Entry<'_> {}

impl fmt::Debug for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Entry")
    }
}
