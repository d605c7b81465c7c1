//! The one account of a search's work, which keeps an optimistic search linear.
//!
//! Whatever might be wasted is charged to it, and each byte that the search passes earns what the
//! fallback would have spent on that byte. A unit is about two cycles.

mod count;

pub use count::*;

/// How much work each byte of progress pays for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rate {
    PerByte(usize),
    /// Only the caller's budget limits the work.
    Unlimited,
}

/// The work of a DFA for each byte that it reads: a load of five cycles.
pub const DFA_STEP: usize = 2;

/// Text that was passed long ago pays for nothing: between attempts, the balance is at most what so
/// many bytes earn.
const MOST_SAVED: usize = 512;
/// One attempt is paid for by at most so many of the bytes before it. The fallback would start where
/// the attempt did, and so be spared those too.
const PAID_GAP: usize = 128;
/// False starts that take less than this share of what the text earns cost no more than a scan does.
const SMALL_SHARE: i64 = 16;

/// How the attempts since the last settlement have done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// No other way through the text would be cheaper.
    Cheap,
    /// They beat the fallback, but a scan might beat them.
    Solvent,
    InDebt,
}

#[derive(Clone, Copy)]
pub struct Account {
    /// What remains of `allowed`, so that a charge is one subtraction. Below zero it is a debt.
    balance: i64,
    allowed: i64,
    /// What had been spent at the last settlement.
    settled: i64,
    /// The furthest position that has been paid for.
    pub(crate) reached: usize,
    /// Where the current attempt began, if the text before it is to earn it little.
    pub(crate) attempt_start: usize,
    rate: Rate,
    /// The caller's limit on `allowed`.
    budget: i64,
}

impl Account {
    pub const UNLIMITED: Account = Account {
        balance: i64::MAX,
        allowed: i64::MAX,
        settled: 0,
        reached: 0,
        attempt_start: 0,
        rate: Rate::Unlimited,
        budget: i64::MAX,
    };

    #[inline(always)]
    pub fn within(budget: u64) -> Account {
        Account {
            budget: i64::try_from(budget).unwrap_or(i64::MAX),
            ..Account::UNLIMITED
        }
    }

    /// Forgives any debt, and allows what `head_start` bytes earn before any progress from `at`.
    #[inline(always)]
    pub fn restart(&mut self, at: usize, rate: Rate, head_start: usize) {
        (self.reached, self.rate, self.settled) = (at, rate, self.spent());
        self.set_balance(self.earnings(head_start));
    }

    /// Allows so much more work.
    #[inline(always)]
    pub fn allow(&mut self, work: usize) {
        self.set_balance(self.balance.saturating_add_unsigned(work as u64));
    }

    /// Counts `work`, and says whether the balance covers it.
    #[inline(always)]
    pub fn charge(&mut self, work: usize) -> bool {
        self.balance -= work as i64;
        self.balance >= 0
    }

    /// Counts `work` that an attempt has done at `at`, and says whether it may go on.
    #[inline(always)]
    pub fn burn(&mut self, work: usize, at: usize) -> bool {
        self.charge(work) || self.earn_in_attempt(at)
    }

    #[inline(always)]
    pub fn spent(&self) -> i64 {
        self.allowed - self.balance
    }

    /// Adds what the text up to `at` has earned, once a failed attempt has used up the balance.
    pub fn settle(&mut self, at: usize) -> Standing {
        let (earned, spent) = (self.reach(at), self.spent() - self.settled);
        self.settled = self.spent();
        self.set_balance(
            self.balance
                .saturating_add(earned)
                .min(self.earnings(MOST_SAVED)),
        );
        match self.balance {
            ..0 => Standing::InDebt,
            _ if spent < earned / SMALL_SHARE => Standing::Cheap,
            _ => Standing::Solvent,
        }
    }

    #[cold]
    #[inline(never)]
    fn earn_in_attempt(&mut self, at: usize) -> bool {
        self.reach(self.attempt_start.saturating_sub(PAID_GAP));
        let earned = self.reach(at);
        self.set_balance(self.balance.saturating_add(earned));
        self.balance >= 0
    }

    /// What the text up to `at` earns. Each byte does so once.
    fn reach(&mut self, at: usize) -> i64 {
        let progress = at.saturating_sub(self.reached);
        self.reached += progress;
        self.earnings(progress)
    }

    #[inline(always)]
    fn earnings(&self, bytes: usize) -> i64 {
        match self.rate {
            Rate::Unlimited => i64::MAX,
            Rate::PerByte(rate) => (rate as i64).saturating_mul(bytes as i64),
        }
    }

    #[inline(always)]
    fn set_balance(&mut self, balance: i64) {
        let spent = self.spent();
        self.allowed = spent.saturating_add(balance).min(self.budget);
        self.balance = self.allowed - spent;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn account(rate: usize) -> Account {
        let mut account = Account::UNLIMITED;
        account.restart(100, Rate::PerByte(rate), 5);
        account
    }

    #[test]
    fn only_new_ground_earns() {
        let mut account = account(2);
        assert!(account.burn(10, 100));
        assert!(account.burn(20, 110));
        assert!(!account.burn(1, 105));
    }

    #[test]
    fn the_standing_follows_the_work_since_the_last_settlement() {
        let mut account = account(1);
        let mut settle = |work, at| {
            account.charge(work);
            account.settle(at)
        };
        assert_eq!(settle(10, 1_000_000), Standing::Cheap);
        assert_eq!(settle(600, 1_000_600), Standing::Solvent);
        // The first million bytes have left only a small balance.
        assert_eq!(settle(600, 1_000_610), Standing::InDebt);
    }

    #[test]
    fn no_rate_goes_past_the_budget() {
        let mut account = Account::within(7);
        account.restart(0, Rate::Unlimited, 0);
        assert!(account.burn(7, 0));
        assert!(!account.burn(1, 1000));
    }
}
