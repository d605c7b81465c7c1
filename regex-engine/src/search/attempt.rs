//! What an attempt reads and writes besides the position, and the automata that it calls.

use super::cursor::{Cursor, Goal};
use crate::account::{Account, DFA_STEP};
use crate::automata::dfa::{AroundId, Dfa};
use crate::automata::nfa::{Groups, Nfa};
use crate::automata::scan::{Stop, Until};
use crate::table::{GroupId, PatternId, UNSET};

/// How an attempt at one start ends. It returns in two registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The preferred match ends here.
    Match(usize),
    Fail,
    /// It ran into debt, or would have to go back to a choice that it has forgotten.
    Unsure,
}

/// The state of one search.
pub struct State<'s, R> {
    /// Empty when nobody needs the groups.
    pub(crate) slots: &'s mut [usize],
    pub(crate) cursor: &'s mut Cursor,
    pub(super) account: Account,
    /// Values that an attempt's functions share.
    pub registers: R,
    /// After a failed attempt, no match starts before this position.
    pub resume: usize,
}

impl<R> State<'_, R> {
    #[inline(always)]
    pub fn slot(&self, slot: usize) -> usize {
        if slot < self.slots.len() {
            self.slots[slot]
        } else {
            UNSET
        }
    }

    #[inline(always)]
    pub fn set_slot(&mut self, slot: usize, value: usize) {
        if slot < self.slots.len() {
            self.slots[slot] = value;
        }
    }

    #[inline(always)]
    pub fn set_group(&mut self, group: GroupId, start: usize, end: usize) {
        if group.end_slot() < self.slots.len() {
            self.slots[group.start_slot()] = start;
            self.slots[group.end_slot()] = end;
        }
    }

    #[inline(always)]
    pub fn search_start(&self) -> usize {
        self.cursor.search_start
    }

    #[inline(always)]
    pub fn wants_groups(&self) -> bool {
        self.slots.len() > 2
    }

    /// Notes which pattern of a set has matched.
    #[inline(always)]
    pub fn accept(&mut self, pattern: PatternId) {
        (self.cursor.pattern, self.cursor.work) = (pattern, self.account.spent() as u64);
    }

    /// Whether any match will do, so that optional parts at its end can be left out.
    #[inline(always)]
    pub fn wants_any(&self) -> bool {
        self.cursor.goal == Goal::Any
    }

    /// Counts `work` done at `at`, and says whether the attempt may go on.
    #[inline(always)]
    pub fn burn(&mut self, work: usize, at: usize) -> bool {
        self.account.burn(work, at)
    }

    /// The same with one more for each `bytes_per_work` from `start` to `at`.
    #[inline(always)]
    pub fn burn_since(
        &mut self,
        start: usize,
        at: usize,
        bytes_per_work: usize,
        work: usize,
    ) -> bool {
        self.burn((at - start) / bytes_per_work + work, at)
    }
}

impl Dfa<'_> {
    /// The match that starts at `at`, for an anchored automaton. A failure is charged if it `is_metered`.
    #[inline(always)]
    pub fn attempt<R>(
        &self,
        is_metered: bool,
        haystack: &[u8],
        at: usize,
        state: &mut State<'_, R>,
    ) -> Outcome {
        match self.forward::<false>(haystack, at, usize::MAX, state.cursor.goal.until()) {
            (Stop::Match { end, pattern }, reached) => {
                if !self.labels.is_empty() {
                    state.account.charge(DFA_STEP * (reached - at));
                    state.accept(pattern);
                }
                Outcome::Match(end)
            }
            (_, reached) if is_metered && !state.burn(DFA_STEP * (reached - at), reached) => {
                Outcome::Unsure
            }
            _ => Outcome::Fail,
        }
    }

    /// Whether the body of a look-around matches at `at`.
    #[inline(always)]
    pub fn around<const BEHIND: bool, R>(
        &self,
        around: AroundId,
        haystack: &[u8],
        at: usize,
        state: &mut State<'_, R>,
    ) -> Outcome {
        match self.look_around::<BEHIND>(around, haystack, at, &mut state.cursor.witnesses) {
            (_, bytes @ 1..) if !state.burn(bytes.saturating_mul(DFA_STEP), at) => Outcome::Unsure,
            (true, _) => Outcome::Match(at),
            (false, _) => Outcome::Fail,
        }
    }
}

impl Nfa<'_> {
    /// Finds the groups of the match `start..end`, if the caller wants them.
    #[inline(always)]
    pub fn set_groups<R>(
        &self,
        haystack: &[u8],
        start: usize,
        end: usize,
        state: &mut State<'_, R>,
    ) {
        if state.wants_groups() {
            self.find_groups(haystack, start..end, state.slots);
        }
    }
}

/// A regular branch of a pattern, as tables that an attempt calls.
#[derive(Clone, Copy)]
pub struct Branch<'a> {
    pub dfa: &'a Dfa<'a>,
    /// Present if the branch has groups.
    pub nfa: Option<&'a Nfa<'a>>,
}

impl Branch<'_> {
    /// Its preferred match at `at`. It sets the groups that take part, and leaves the others.
    #[inline(always)]
    pub fn attempt<R>(self, haystack: &[u8], at: usize, state: &mut State<'_, R>) -> Outcome {
        self.run(haystack, at, state.slots, &mut state.account)
    }

    #[inline(never)]
    fn run(
        self,
        haystack: &[u8],
        at: usize,
        slots: &mut [usize],
        account: &mut Account,
    ) -> Outcome {
        match self
            .dfa
            .forward::<false>(haystack, at, usize::MAX, Until::Preferred)
        {
            (Stop::Match { end, .. }, _) => match self.nfa.filter(|_| slots.len() > 2) {
                Some(nfa) if nfa.add_groups(haystack, &(at..end), slots).is_none() => {
                    Outcome::Unsure
                }
                _ => Outcome::Match(end),
            },
            (_, reached) if !account.burn(DFA_STEP * (reached - at), reached) => Outcome::Unsure,
            _ => Outcome::Fail,
        }
    }
}
