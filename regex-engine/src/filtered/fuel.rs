//! The count of work that keeps attempts linear.

use super::Filtered;

/// The work of a choice. A unit is one byte of a run.
pub(super) const CHOICE_WORK: usize = 8;
/// Allowed even at a rate of zero, which lets tests stop attempts half way.
const FIRST_CHOICES: usize = 3 * CHOICE_WORK;
/// The bytes whose work is allowed before any progress.
const HEAD_START: usize = 256;
/// The bytes whose work a member may always do at a hit, so that it does not pay for another's waste.
const LEAST_SHARE: usize = 16;

/// The work that attempts may still do. It keeps a search linear.
pub(super) struct Fuel {
    left: usize,
    rate: usize,
    /// The furthest position that has been paid for.
    reached: usize,
    /// The text that an attempt reads counts as progress, like the text up to a hit.
    is_patient: bool,
}

impl Fuel {
    pub const fn new(table: &Filtered<'_>, at: usize, is_patient: bool) -> Fuel {
        Fuel {
            left: HEAD_START * table.rate + FIRST_CHOICES,
            rate: table.rate,
            reached: at,
            is_patient,
        }
    }

    pub const UNLIMITED: Fuel = Fuel {
        left: usize::MAX,
        rate: 0,
        reached: 0,
        is_patient: false,
    };

    pub fn is_spent(&self) -> bool {
        self.left == 0
    }

    #[inline(always)]
    fn earn(&mut self, at: usize) {
        let progress = at.saturating_sub(self.reached);
        self.reached += progress;
        self.left = self.left.saturating_add(progress.saturating_mul(self.rate));
    }

    #[inline(always)]
    pub fn reach_hit(&mut self, hit: usize) {
        self.earn(hit);
        self.left = self.left.max(LEAST_SHARE * self.rate);
    }

    #[inline(always)]
    pub fn spend(&mut self, work: usize) {
        self.left = self.left.saturating_sub(work);
    }

    /// Counts `work` that led to `at`, and says whether the attempt may go on.
    #[inline(always)]
    pub fn burn(&mut self, work: usize, at: usize) -> bool {
        if work >= self.left && self.is_patient {
            self.earn(at);
        }
        self.spend(work);
        self.left > 0
    }
}
