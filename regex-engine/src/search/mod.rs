//! The search loop: attempts at each possible start, and a linear-time engine behind them.

mod branch;
mod cursor;
mod doubled;
mod fuel;
mod hand_over;
mod landmark;
mod learning;
mod leftmost;
mod prefix;
mod second_prefilter;
mod set;
mod starts;
mod state;

pub use branch::Branch;
pub(crate) use cursor::Budget;
pub use cursor::{Cursor, Goal};
pub use doubled::Doubled;
pub(crate) use fuel::Fuel;
pub use hand_over::{Fallback, GiveUp, HandOver, Progress, Resume, Task, earliest_end};
pub use landmark::{BeforeLandmark, InnerLiteral, Landmark, NearEnd, TextEnd};
pub(crate) use leftmost::Leftmost;
pub use prefix::{CharStretch, Prefix, Rounds, Stretch};
pub use second_prefilter::SecondPrefilter;
pub(crate) use set::search_with;
pub use set::{Member, OwnSearch, SetSearch, Shared};
pub use starts::{
    AtPrefilter, EndingIn, Everywhere, OnBoundaries, PastOthers, RunStarts, SearchStart,
    SkippingOthers, Starts, StartsCursor, TextStart, Thorough, WithTextStart,
};
pub use state::{Outcome, State};

use crate::UNSET;
use crate::kernels::may_have_all;
use crate::policy::BackOff;
use crate::span::Span;

/// In a shorter text, one more call of a kernel would show.
const LONG_TEXT: usize = 1024;

/// Unsets every group. A `memset` of nothing at a dangling address takes some processors hundreds of
/// cycles, which is why it tests first.
#[inline(always)]
fn clear(slots: &mut [usize]) {
    if !slots.is_empty() {
        slots.fill(UNSET);
    }
}

/// The parts of one search. Generated code builds it from constants, so they fold away.
pub struct Search<'a, S, A, R, X> {
    pub starts: S,
    /// Every match has each of these bytes, which a text in another format can lack altogether. Looking
    /// for one is several times as fast as any prefilter, and stops within the first match.
    pub delimiters: &'a [u8],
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
        if from == 0 && haystack.len() >= LONG_TEXT {
            let lacks_a_delimiter =
                !self.delimiters.is_empty() && !may_have_all(haystack, self.delimiters);
            if lacks_a_delimiter || self.hand_over.is_some_and(|own| own.lacks_a_part(haystack)) {
                return None;
            }
        }
        let fuel = match self.hand_over {
            Some(hand_over) => hand_over.first_fuel(from, slots, cursor),
            None => Fuel::UNLIMITED,
        };
        // A program that only asks for groups has no code for this.
        let skips_attempts = self.hand_over.is_some_and(|own| own.policy.answers_any)
            && slots.is_empty()
            && cursor.goal == Goal::Any;
        let mut state = State {
            slots,
            cursor,
            fuel,
            registers: self.registers,
            resume: 0,
        };
        let mut is_cleared = !self.clears_slots;
        loop {
            let at = self.starts.next(haystack, from, &mut state.cursor.starts)?;
            if !core::mem::replace(&mut is_cleared, true) {
                clear(state.slots);
            }
            let spent = state.fuel.spent();
            if (self.hand_over).is_some_and(|own| own.policy.back_off == BackOff::Doubling) {
                state.fuel.attempt_start = at;
            }
            let outcome = match self.hand_over {
                Some(hand_over)
                    if skips_attempts || hand_over.is_backing_off(haystack, at, state.cursor) =>
                {
                    Outcome::Unsure
                }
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
            let wasted = hand_over.policy.attempt_work + (state.fuel.spent() - spent) as usize;
            if outcome == Outcome::Fail
                && (hand_over.second_prefilter).is_some_and(|own| own.follows_failures)
            {
                from = hand_over.skip(haystack, from, state.cursor)?;
            }
            if outcome == Outcome::Fail && state.fuel.spend(wasted) {
                continue;
            }
            if outcome == Outcome::Fail && state.fuel.refuel(at) {
                if hand_over.second_prefilter.is_some() {
                    from = hand_over.look_ahead(haystack, from, state.cursor, &mut state.fuel)?;
                }
            } else {
                let mut progress = None;
                if skips_attempts {
                    progress = hand_over.any_in_short_text(haystack, at, state.cursor);
                }
                match progress.unwrap_or_else(|| {
                    hand_over.run(haystack, at, state.cursor, state.slots, &mut state.fuel)
                }) {
                    Progress::Match { start, end, .. } => return Span::found(start, end),
                    Progress::NoMatch | Progress::OutOfSteps => return None,
                    Progress::Idle(start)
                    | Progress::Possible { start, .. }
                    | Progress::Certain { start, .. } => from = start,
                }
            }
        }
    }
}
