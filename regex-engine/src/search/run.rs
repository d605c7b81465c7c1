//! The search loop: attempts at each possible start, and a linear-time engine behind them.

use super::attempt::{Outcome, State};
use super::cursor::Cursor;
use super::fallback::{Progress, clear};
use super::hand_over::HandOver;
use super::span::Span;
use super::starts::Starts;
use crate::account::Account;
use crate::table::UNSET;

/// The parts of one search. Generated code builds it from constants, so they fold away.
pub struct Search<'a, S, A, R, X> {
    pub starts: S,
    /// Tries the pattern at one start.
    pub attempt: A,
    /// The first values of the attempt's registers.
    pub registers: R,
    /// Slots for a pattern that reads its own groups, in case the caller has too few.
    pub scratch: X,
    /// Absent if attempts are linear by construction, and never unsure.
    pub hand_over: Option<&'a HandOver<'a>>,
    /// An attempt can leave some slots as they are, or reads them.
    pub clears_slots: bool,
    /// The pattern has `\K`, which sets the start of group 0.
    pub resets_start: bool,
}

impl<S, A, R, X> Search<'_, S, A, R, X>
where
    S: Starts,
    A: Fn(&[u8], usize, &mut State<'_, R>) -> Outcome,
    X: AsMut<[usize]>,
{
    /// The first match at or after `from`. It fills `slots` from group 1 on, if there are enough.
    #[inline(always)]
    pub fn run(
        mut self,
        haystack: &[u8],
        mut from: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span> {
        let scratch = self.scratch.as_mut();
        let slots = if slots.len() < scratch.len() {
            scratch
        } else {
            slots
        };
        if let Some(hand_over) = self.hand_over {
            from = hand_over.first_start(haystack, from, cursor)?;
        }
        let account = match self.hand_over {
            Some(hand_over) => hand_over.open_account(from, slots, cursor),
            None => Account::UNLIMITED,
        };
        let mut state = State {
            slots,
            cursor,
            account,
            registers: self.registers,
            resume: 0,
        };
        let mut is_cleared = !self.clears_slots;
        loop {
            let at = match self.hand_over {
                Some(hand_over) if hand_over.reads_on(haystack, from, state.cursor) => from,
                _ => self.starts.next(haystack, from, &mut state.cursor.starts)?,
            };
            if !core::mem::replace(&mut is_cleared, true) {
                clear(state.slots);
            }
            let spent = state.account.spent();
            let outcome = match self.hand_over {
                Some(hand_over) if !hand_over.lets_attempt(at, &mut state) => Outcome::Unsure,
                _ => (self.attempt)(haystack, at, &mut state),
            };
            match outcome {
                Outcome::Match(end) => {
                    let is_reset = self.resets_start && state.slot(0) != UNSET;
                    return Span::found(if is_reset { state.slot(0) } else { at }, end);
                }
                Outcome::Fail if state.resume > at => from = state.resume,
                Outcome::Fail => from = self.starts.after_failure(haystack, at)?,
                Outcome::Unsure => debug_assert!(self.hand_over.is_some()),
            }
            self.starts.note_failure(at, &mut state.cursor.starts);
            let Some(hand_over) = self.hand_over else {
                continue;
            };
            // Work that fails counts twice: a fallback would not have done it, while for a match it
            // reads the text two or three times.
            let wasted = hand_over.policy.attempt_work + (state.account.spent() - spent) as usize;
            let State {
                cursor,
                slots,
                account,
                ..
            } = &mut state;
            let next = match outcome {
                Outcome::Fail if account.charge(wasted) => continue,
                Outcome::Fail => Some(from),
                _ => None,
            };
            match hand_over.run(haystack, at, next, cursor, slots, account) {
                Progress::Match(span) => return Some(span),
                Progress::NoMatch => return None,
                Progress::NoneBefore(start) => from = start,
            }
        }
    }
}
