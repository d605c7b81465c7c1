//! The search loop: attempts at each possible start, and a linear-time engine behind them.

use super::attempt::{Outcome, State};
use super::cursor::Cursor;
use super::entry::Searcher;
use super::fallback::{Progress, clear};
use super::hand_over::{HandOver, Reason};
use super::policy::SHARED_REGISTERS;
use super::span::Span;
use super::starts::Starts;
use crate::account::Account;
use crate::table::UNSET;

/// The parts of one search. Where generated code builds it from constants, they fold away.
pub struct Search<S, A, R> {
    pub starts: S,
    /// Tries the pattern at one start.
    pub attempt: A,
    /// The first values of the attempt's registers.
    pub registers: R,
    /// An attempt can leave some slots as they are, or reads them.
    pub clears_slots: bool,
    /// The pattern has `\K`, which sets the start of group 0.
    pub resets_start: bool,
}

impl<S: Starts, A: Fn(&[u8], usize, &mut State<'_, R>) -> Outcome, R> Search<S, A, R> {
    /// [`Searcher::search`] by attempts that are linear by construction, and never unsure.
    #[inline(always)]
    pub fn run_alone(
        self,
        haystack: &[u8],
        from: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span> {
        let mut at = self.starts.next(haystack, from, &mut cursor.starts)?;
        if self.clears_slots {
            clear(slots);
        }
        let mut state = State {
            slots,
            cursor,
            account: Account::UNLIMITED,
            registers: self.registers,
            resume: 0,
        };
        loop {
            match (self.attempt)(haystack, at, &mut state) {
                Outcome::Match(end) => return state.span(self.resets_start, at, end),
                outcome => debug_assert!(outcome == Outcome::Fail),
            }
            let starts = &mut state.cursor.starts;
            let from = self.starts.after_failure(at, starts)?.max(state.resume);
            at = self.starts.next(haystack, from, starts)?;
        }
    }

    /// [`Searcher::search`] by attempts that keep an account.
    #[inline(always)]
    pub fn run(
        self,
        hand_over: &HandOver<'_>,
        haystack: &[u8],
        from: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span> {
        let account = hand_over.open_account(from, slots, cursor);
        let mut state = State {
            slots,
            cursor,
            account,
            registers: self.registers,
            resume: 0,
        };
        let mut reason = Reason::Begins(from);
        let mut next = hand_over
            .begins_with_attempts(haystack, from, state.cursor)
            .then_some(from);
        let mut is_cleared = !self.clears_slots;
        loop {
            let at = match next {
                Some(from) => self.starts.next(haystack, from, &mut state.cursor.starts)?,
                None => match hand_over.run(
                    haystack,
                    reason,
                    state.cursor,
                    state.slots,
                    &mut state.account,
                ) {
                    Progress::Match(span) => return Some(span),
                    Progress::NoMatch => return None,
                    Progress::NoneBefore(start) => start,
                },
            };
            if !core::mem::replace(&mut is_cleared, true) {
                clear(state.slots);
            }
            let spent = hand_over.note_attempt(at, &mut state.account);
            let outcome = (self.attempt)(haystack, at, &mut state);
            if let Outcome::Match(end) = outcome {
                return state.span(self.resets_start, at, end);
            }
            let after = self.starts.after_failure(at, &mut state.cursor.starts);
            (reason, next) = (Reason::Unsure(at), None);
            if outcome == Outcome::Fail {
                let from = after?.max(state.resume);
                // Work that fails counts twice: a fallback would not have done it, while for a match it
                // reads the text two or three times.
                let work = hand_over.policy.attempt_work + (state.account.spent() - spent) as usize;
                (reason, next) = (
                    Reason::Failed { at, next: from },
                    state.account.charge(work).then_some(from),
                );
            }
        }
    }
}

impl<R> State<'_, R> {
    #[inline(always)]
    fn span(&self, resets_start: bool, at: usize, end: usize) -> Option<Span> {
        let is_reset = resets_start && self.slot(0) != UNSET;
        Span::found(if is_reset { self.slot(0) } else { at }, end)
    }
}

/// The `slots` of the caller, unless they are fewer than the `scratch` of a pattern that reads its own groups.
#[inline(always)]
pub fn enough_slots<'s>(slots: &'s mut [usize], scratch: &'s mut [usize]) -> &'s mut [usize] {
    if slots.len() < scratch.len() {
        scratch
    } else {
        slots
    }
}

/// A search on the copy of the loop that all patterns with such starts share.
pub struct SharedLoop<'a, S> {
    pub starts: S,
    pub attempt: fn(&[u8], usize, &mut State<'_, [usize; SHARED_REGISTERS]>) -> Outcome,
    pub clears_slots: bool,
    pub hand_over: HandOver<'a>,
}

impl<S: Starts + Sync> Searcher for SharedLoop<'_, S> {
    #[inline(never)]
    fn search(
        &self,
        haystack: &[u8],
        start: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span> {
        let SharedLoop {
            ref starts,
            attempt,
            clears_slots,
            ..
        } = *self;
        let registers = [0; SHARED_REGISTERS];
        Search {
            starts,
            attempt,
            registers,
            clears_slots,
            resets_start: false,
        }
        .run(&self.hand_over, haystack, start, cursor, slots)
    }
}
