//! The state of an attempt, and the count of work that keeps an optimistic search linear.

use super::UNSET;

/// An attempt's result when no match starts at its position.
pub const FAIL: usize = usize::MAX;
/// An attempt's result when it has used its allowance, or met a choice that it cannot revisit.
pub const UNSURE: usize = usize::MAX - 1;

/// A rate at which work is allowed without any progress.
pub const UNLIMITED: usize = usize::MAX;

/// Allows a fixed amount of work, and `rate` more for each byte that the search has reached.
///
/// A unit of work is about two cycles.
#[derive(Clone, Copy)]
pub struct Meter {
    pub spent: u64,
    allowed: u64,
    /// The furthest position that has been paid out.
    pub reached: usize,
    pub rate: usize,
    /// The caller's limit on `allowed`.
    budget: u64,
}

impl Meter {
    #[inline(always)]
    pub fn new(start: usize, rate: usize, budget: u64, advance: usize) -> Meter {
        let mut meter = Meter {
            spent: 0,
            allowed: 0,
            reached: start,
            rate: 0,
            budget,
        };
        meter.set_rate(rate, advance);
        meter
    }

    /// Forgives any debt, and allows what `advance` bytes earn before any progress.
    #[inline(always)]
    pub fn set_rate(&mut self, rate: usize, advance: usize) {
        self.rate = rate;
        self.allowed = self.spent;
        self.grant(advance);
    }

    /// Counts `work` done at `at`, and says whether the search may go on.
    #[inline(always)]
    pub fn spend(&mut self, work: usize, at: usize) -> bool {
        self.spent += work as u64;
        self.spent <= self.allowed || self.refuel(at)
    }

    #[cold]
    #[inline(never)]
    fn refuel(&mut self, at: usize) -> bool {
        let progress = at.saturating_sub(self.reached);
        self.reached += progress;
        self.grant(progress);
        self.spent <= self.allowed
    }

    #[inline(always)]
    fn grant(&mut self, bytes: usize) {
        let earned = match self.rate {
            UNLIMITED => u64::MAX,
            rate => (rate as u64).saturating_mul(bytes as u64),
        };
        self.allowed = self.allowed.saturating_add(earned).min(self.budget);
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
