//! The engines that take over from attempts, and that need no account to stay linear.

use super::cursor::{Budget, Cursor, Goal};
use super::policy::WayBack;
use super::span::Span;
use super::starts::{AnyStarts, Starts, StartsCursor};
use crate::account::{Account, DFA_STEP};
use crate::automata::scan::{Backward, Forward, Stop, Until};
use crate::backtrack::{Backtracker, InlineFrames, Run, Tried};
use crate::table::UNSET;
use crate::text::back_chars;

#[derive(Clone, Copy)]
pub enum Fallback<'a> {
    /// Attempts are linear, and stop only to give the factors a turn.
    None,
    /// Only the caller's budget stops the attempts.
    GiveUp,
    /// A DFA for the end of a match, and a way from there to its start.
    Dfas {
        forward: &'a dyn Forward,
        back: WayBack<&'a dyn Backward>,
    },
    /// A reverse DFA, where every match ends with the text. It reads no more than a match could cover.
    FromEnd(&'a dyn Backward),
    Backtracker(&'a dyn Backtrack),
}

/// How far a search has come.
#[derive(Clone, Copy)]
pub enum Progress {
    Match(Span),
    NoMatch,
    /// No match starts before this position.
    NoneBefore(usize),
}

/// Unsets every group. A `memset` of nothing at a dangling address takes some processors hundreds of
/// cycles, which is why it tests first.
#[inline(always)]
pub(super) fn clear(slots: &mut [usize]) {
    if !slots.is_empty() {
        slots.fill(UNSET);
    }
}

impl Fallback<'_> {
    /// Looks for the first match from `at` on. From `idle_from` on, a DFA stops where none is under way.
    /// Only the backtracker finds groups.
    #[inline(always)]
    pub(super) fn search(
        &self,
        haystack: &[u8],
        at: usize,
        idle_from: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
        account: &mut Account,
    ) -> Progress {
        let until = cursor.goal.until();
        let span = match *self {
            Fallback::None => return Progress::NoneBefore(at + 1),
            Fallback::GiveUp => {
                cursor.budget = Budget::Exceeded;
                None
            }
            Fallback::Dfas { forward, back } => {
                let (stop, reached) = forward.find_end(haystack, at, idle_from, until);
                account.charge(DFA_STEP * (reached - at));
                let end;
                (end, cursor.pattern) = match stop {
                    Stop::Match { end, pattern } => (end, pattern),
                    Stop::NoMatch => return Progress::NoMatch,
                    Stop::Idle => return Progress::NoneBefore(reached),
                };
                let start = match back {
                    _ if cursor.goal != Goal::Preferred => None,
                    WayBack::None => None,
                    WayBack::Bytes(len) => end.checked_sub(len),
                    WayBack::Chars(count) => back_chars(haystack, end, count),
                    WayBack::Reverse(dfa) => dfa.find_start(haystack, at..end, until),
                };
                Some(Span::new(start.unwrap_or(at), end))
            }
            Fallback::FromEnd(dfa) => {
                let start = dfa.find_start(haystack, at..haystack.len(), until);
                start.map(|start| {
                    Span::new(
                        if until == Until::Earliest { at } else { start },
                        haystack.len(),
                    )
                })
            }
            Fallback::Backtracker(engine) => engine.search(haystack, at, cursor, slots, account),
        };
        cursor.work = account.spent() as u64;
        span.map_or(Progress::NoMatch, Progress::Match)
    }
}

/// A trait, so that a program without an irregular pattern holds no backtracker.
pub trait Backtrack: Sync {
    /// The first match from `at` on, with its groups.
    fn search(
        &self,
        haystack: &[u8],
        at: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
        account: &mut Account,
    ) -> Option<Span>;
}

/// The backtracker never hands back, since its memo lasts only as long as its run.
pub struct Backtracking<'a, C> {
    pub table: Backtracker<'a>,
    pub starts: AnyStarts<'a>,
    /// Gives [`UNSET`] for each cell.
    pub cells: C,
}

impl<Cells: AsMut<[usize]>, C: Fn() -> Cells + Sync> Backtrack for Backtracking<'_, C> {
    fn search(
        &self,
        haystack: &[u8],
        at: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
        account: &mut Account,
    ) -> Option<Span> {
        let mut cells = (self.cells)();
        let frames = &mut InlineFrames::new();
        let mut run = Run::new(
            &self.table,
            haystack,
            cells.as_mut(),
            frames,
            account,
            cursor.search_start,
        );
        backtrack(&mut run, self.starts, at, cursor, slots)
    }
}

fn backtrack(
    run: &mut Run<'_>,
    starts: &dyn Starts,
    mut from: usize,
    cursor: &mut Cursor,
    slots: &mut [usize],
) -> Option<Span> {
    let mut own_cursor = StartsCursor::NEW;
    run.allow_heap(from);
    loop {
        let at = starts.next(run.haystack, from, &mut own_cursor)?;
        match run.attempt(at) {
            Tried::Fail => from = starts.after_failure(at, &mut own_cursor)?.max(run.resume),
            Tried::Match { start, end } => {
                run.copy_groups(slots);
                cursor.pattern = run.pattern;
                return Some(Span::new(start, end));
            }
            Tried::Unsure => {
                cursor.budget = Budget::Exceeded;
                return None;
            }
        }
    }
}
