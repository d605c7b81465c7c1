//! The state of an attempt, and the count of work that keeps an optimistic search linear.

use super::UNSET;

/// An attempt's result when no match starts at its position.
pub const FAIL: usize = usize::MAX;
/// An attempt's result when it has used its allowance, or met a choice that it cannot revisit.
pub const UNSURE: usize = usize::MAX - 1;

/// A rate at which work is allowed without any progress.
pub const UNLIMITED: usize = usize::MAX;

/// Allows a fixed amount of work, and `rate` more for each byte that the search has reached.
#[derive(Clone, Copy)]
pub struct Meter {
    fuel: isize,
    /// The furthest position that has been paid out.
    pub reached: usize,
    pub rate: usize,
    /// The part of the caller's budget that has not become fuel.
    budget: u64,
}

impl Meter {
    #[inline(always)]
    pub fn new(start: usize, rate: usize, budget: u64) -> Meter {
        let mut meter = Meter {
            fuel: 0,
            reached: start,
            rate,
            budget,
        };
        meter.grant(Meter::advance(rate));
        meter
    }

    /// The work allowed before any progress: what 256 bytes earn.
    #[inline(always)]
    pub fn advance(rate: usize) -> usize {
        rate.saturating_mul(256)
    }

    /// Counts `work` done at `at`, and says whether the search may go on.
    #[inline(always)]
    pub fn spend(&mut self, work: usize, at: usize) -> bool {
        self.fuel -= work as isize;
        self.fuel >= 0 || self.refuel(at)
    }

    #[cold]
    #[inline(never)]
    fn refuel(&mut self, at: usize) -> bool {
        let progress = at.saturating_sub(self.reached);
        self.reached += progress;
        self.grant(match self.rate {
            UNLIMITED => usize::MAX,
            rate => rate.saturating_mul(progress),
        });
        self.fuel >= 0
    }

    #[inline(always)]
    pub fn grant(&mut self, work: usize) {
        let work = self.budget.min(work.min(isize::MAX as usize / 2) as u64);
        self.budget -= work;
        self.fuel = self.fuel.saturating_add(work as isize);
    }

    /// Takes back the allowance, and grants no more.
    pub fn starve(&mut self) {
        self.budget = self.budget.saturating_add_signed(self.fuel as i64);
        (self.fuel, self.rate) = (0, 0);
    }

    /// Forgives the debt of a search that has no budget, when it starts afresh at `at`.
    #[inline(always)]
    pub fn restart(&mut self, at: usize) {
        *self = Meter::new(at, self.rate, u64::MAX);
    }
}

/// What generated code reads and writes besides the position.
pub struct State<'s, R> {
    /// Empty when nobody needs the groups.
    pub(super) slots: &'s mut [usize],
    pub(super) meter: Meter,
    /// The starts of the groups that are open.
    pub opened: R,
    /// After a failed attempt, no match starts before this position.
    pub resume: usize,
    /// Any match will do, so optional parts at its end can be left out.
    pub earliest: bool,
}

impl<R> State<'_, R> {
    #[inline(always)]
    pub fn get(&self, slot: usize) -> usize {
        if slot < self.slots.len() {
            self.slots[slot]
        } else {
            UNSET
        }
    }

    #[inline(always)]
    pub fn set(&mut self, slot: usize, value: usize) {
        if slot < self.slots.len() {
            self.slots[slot] = value;
        }
    }

    #[inline(always)]
    pub fn set_group(&mut self, group: usize, start: usize, end: usize) {
        if 2 * group + 1 < self.slots.len() {
            self.slots[2 * group] = start;
            self.slots[2 * group + 1] = end;
        }
    }

    #[inline(always)]
    pub fn spend(&mut self, work: usize, at: usize) -> bool {
        self.meter.spend(work, at)
    }
}
