//! The count of work that keeps an optimistic search linear.

use crate::policy::Rate;

/// Allows a fixed amount of work, and more for each byte that the search has reached.
#[derive(Clone, Copy)]
pub struct Fuel {
    /// What remains of `allowed`, so that a burn is one subtraction. Below zero it is a debt.
    left: i64,
    allowed: i64,
    /// The furthest position that has been paid for.
    pub(super) reached: usize,
    /// Where the current attempt began, if the text before it is to earn it little.
    pub(super) attempt_start: usize,
    rate: Rate,
    /// The caller's limit on `allowed`.
    budget: i64,
}

impl Fuel {
    pub(super) const UNLIMITED: Fuel = Fuel {
        left: i64::MAX,
        allowed: i64::MAX,
        reached: 0,
        attempt_start: 0,
        rate: Rate::Unlimited,
        budget: i64::MAX,
    };

    #[inline(always)]
    pub(super) fn within(budget: u64) -> Fuel {
        Fuel {
            budget: i64::try_from(budget).unwrap_or(i64::MAX),
            ..Fuel::UNLIMITED
        }
    }

    /// Forgives any debt, and allows what `head_start` bytes earn before any progress from `at`.
    #[inline(always)]
    pub(crate) fn restart(&mut self, at: usize, rate: Rate, head_start: usize) {
        (self.reached, self.rate) = (at, rate);
        (self.allowed, self.left) = (self.spent(), 0);
        self.grant(head_start);
    }

    /// Allows so much more work, unless the rate allows none at all.
    pub(super) fn allow(&mut self, work: usize) {
        if self.rate != Rate::PerByte(0) {
            self.earn(work as u64);
        }
    }

    /// Counts `work` done at `at`, and says whether the search may go on.
    #[inline(always)]
    pub(crate) fn burn(&mut self, work: usize, at: usize) -> bool {
        self.spend(work) || self.refuel_attempt(at)
    }

    /// The fallback would start where the attempt did, so it too is spared what a prefilter has skipped.
    /// An attempt that all that text paid for could take many times as long as the fallback.
    #[cold]
    #[inline(never)]
    fn refuel_attempt(&mut self, at: usize) -> bool {
        /// About what a hand-over and the way back to attempts take.
        const PAID_GAP: usize = 128;
        self.reached = self
            .reached
            .max(self.attempt_start.saturating_sub(PAID_GAP));
        self.refuel(at)
    }

    /// Counts `work`, and says whether what has been earned so far covers it.
    #[inline(always)]
    pub(super) fn spend(&mut self, work: usize) -> bool {
        self.left -= work as i64;
        self.left >= 0
    }

    #[inline(always)]
    pub(super) fn spent(&self) -> i64 {
        self.allowed - self.left
    }

    /// Whether the work so far is so small a share of what is allowed that no prefilter could do better.
    pub(super) fn is_hardly_used(&self) -> bool {
        const SHARE: i64 = 16;
        self.spent() < self.allowed / SHARE
    }

    /// Whether even a slow prefilter would do better, by more work than a few false starts in a row take.
    pub(super) fn is_much_used(&self) -> bool {
        const SHARE: i64 = 5;
        const LEAST_WORK: i64 = 500;
        self.spent() > LEAST_WORK.max(self.allowed / SHARE)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn refuel(&mut self, at: usize) -> bool {
        let progress = at.saturating_sub(self.reached);
        self.reached += progress;
        self.grant(progress);
        self.left >= 0
    }

    #[inline(always)]
    fn grant(&mut self, bytes: usize) {
        let earned = match self.rate {
            Rate::Unlimited => u64::MAX,
            Rate::PerByte(rate) => (rate as u64).saturating_mul(bytes as u64),
        };
        self.earn(earned);
    }

    #[inline(always)]
    fn earn(&mut self, work: u64) {
        let allowed = self.allowed.saturating_add_unsigned(work).min(self.budget);
        (self.allowed, self.left) = (allowed, allowed - self.spent());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_new_ground_earns_fuel() {
        let mut fuel = Fuel::within(u64::MAX);
        fuel.restart(100, Rate::PerByte(2), 5);
        assert!(fuel.burn(10, 100));
        assert!(fuel.burn(20, 110));
        assert!(!fuel.burn(1, 105));
    }

    #[test]
    fn no_rate_goes_past_the_budget() {
        let mut fuel = Fuel::within(7);
        fuel.restart(0, Rate::Unlimited, 0);
        assert!(fuel.burn(7, 0));
        assert!(!fuel.burn(1, 1000));
    }
}
