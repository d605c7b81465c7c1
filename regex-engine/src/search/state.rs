//! What an attempt reads and writes besides the position.

use super::{Cursor, Fuel, Goal};
use crate::{GroupId, PatternId, UNSET};

/// How an attempt at one start ends. It returns in two registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The preferred match ends here.
    Match(usize),
    Fail,
    /// It ran out of fuel, or would have to go back to a choice that it has forgotten.
    Unsure,
}

/// The state of one search.
pub struct State<'s, R> {
    /// Empty when nobody needs the groups.
    pub(crate) slots: &'s mut [usize],
    pub(crate) cursor: &'s mut Cursor,
    pub(super) fuel: Fuel,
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
        self.cursor.pattern = pattern;
    }

    #[inline(always)]
    pub(crate) fn goal(&self) -> Goal {
        self.cursor.goal
    }

    /// Whether any match will do, so that optional parts at its end can be left out.
    #[inline(always)]
    pub fn wants_any(&self) -> bool {
        self.goal() == Goal::Any
    }

    /// Counts `work` done at `at`, and says whether the attempt may go on.
    #[inline(always)]
    pub fn burn(&mut self, work: usize, at: usize) -> bool {
        self.fuel.burn(work, at)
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
