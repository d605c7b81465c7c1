//! The one rule by which a search goes from attempts to its fallback, and back.
//!
//! 1. When failed attempts have used up the balance, the account is settled. If they have cost more
//!    than a scan would, the required factors get a turn. A long text begins with one.
//! 2. If the account is in debt, or an attempt is unsure, attempts back off, and the fallback takes each
//!    start in that stretch.
//! 3. A DFA reads from its start until no match is under way, and at least as far as attempts have.
//!    Where starts are dense they back off too, and it reads on.
//!
//! Attempts spend no more than the text has earned, and each return to them costs a constant. So a
//! search costs at most a constant times what its fallback alone would.

use super::cursor::{BackOff, Budget, Cursor, Goal};
use super::factors::{Factor, USEFUL_SKIP, first_look, least_start};
use super::fallback::{Fallback, Progress, clear};
use super::policy::{Lead, Policy};
use super::starts::AnyStarts;
use crate::account::{Account, DFA_STEP, Rate, Standing};
use crate::automata::nfa::Groups;

/// A hand-over costs about as much as a DFA takes for this many bytes.
const HAND_OVER_LEN: usize = 32;
/// Attempts that give out again within this many bytes have not paid for their turn.
const SOON: usize = 512;

/// Scanning so many bytes takes far longer than asking each factor does.
pub(super) const LONG_TEXT: usize = 4096;

/// Why attempts hand over.
#[derive(Clone, Copy)]
pub(super) enum Reason {
    /// The search begins here, and it may not be their turn.
    Begins(usize),
    /// The attempt at this start is unsure, or was not made.
    Unsure(usize),
    /// One has failed, used up the balance, and left the `next` start.
    Failed { at: usize, next: usize },
}

#[derive(Clone, Copy)]
pub struct HandOver<'a> {
    pub policy: Policy,
    pub starts: AnyStarts<'a>,
    pub factors: &'a [Factor<'a>],
    pub fallback: Fallback<'a>,
    /// Finds the groups of a DFA's match, where no attempt does.
    pub groups: Option<&'a dyn Groups>,
}

impl HandOver<'_> {
    #[inline(always)]
    pub(super) fn open_account(&self, at: usize, slots: &[usize], cursor: &Cursor) -> Account {
        let mut account = Account::within(match cursor.budget {
            Budget::Steps(steps) => steps,
            Budget::Unlimited | Budget::Exceeded => u64::MAX,
        });
        self.restart(&mut account, at, slots);
        account
    }

    /// Whether a search from `from` can go straight to its first attempt.
    #[inline(always)]
    pub(super) fn begins_with_attempts(
        &self,
        haystack: &[u8],
        from: usize,
        cursor: &Cursor,
    ) -> bool {
        self.is_attempts_turn(from, cursor) && !self.asks_factors_first(haystack, from)
    }

    /// Prepares the `account` for an attempt at `at`, and says what has been spent before it.
    #[inline(always)]
    pub(super) fn note_attempt(&self, at: usize, account: &mut Account) -> i64 {
        if self.can_hand_back() {
            account.attempt_start = at;
        }
        account.spent()
    }

    /// Searches until it has the answer, or the next start that is to get an attempt.
    #[inline(never)]
    pub(super) fn run(
        &self,
        haystack: &[u8],
        mut reason: Reason,
        cursor: &mut Cursor,
        slots: &mut [usize],
        account: &mut Account,
    ) -> Progress {
        loop {
            let progress = match reason {
                Reason::Begins(from) if self.asks_factors_first(haystack, from) => {
                    let Some(start) = first_look(self.factors, haystack, &mut cursor.factors)
                    else {
                        return Progress::NoMatch;
                    };
                    self.forgive(account, start, slots);
                    Progress::NoneBefore(start)
                }
                Reason::Begins(from) => Progress::NoneBefore(from),
                Reason::Unsure(at) | Reason::Failed { at, .. } => {
                    let next = if let Reason::Failed { next, .. } = reason {
                        Some(next)
                    } else {
                        None
                    };
                    let progress = self.take_turn(haystack, at, next, cursor, slots, account);
                    // The next attempt is for the groups of a DFA's match.
                    if cursor.proved.is_some() {
                        return progress;
                    }
                    progress
                }
            };
            let Progress::NoneBefore(from) = progress else {
                return progress;
            };
            let start = match self.reads_on(haystack, from, cursor) {
                true => Some(from),
                false => self.starts.next(haystack, from, &mut cursor.starts),
            };
            match start {
                None => return Progress::NoMatch,
                Some(at) if self.is_attempts_turn(at, cursor) => return Progress::NoneBefore(at),
                Some(at) => {
                    self.starts.after_failure(at, &mut cursor.starts);
                    reason = Reason::Unsure(at);
                }
            }
        }
    }

    /// The rule, for the start `at`. If an attempt has failed there, it has left the `next` start.
    #[inline(never)]
    fn take_turn(
        &self,
        haystack: &[u8],
        at: usize,
        next: Option<usize>,
        cursor: &mut Cursor,
        slots: &mut [usize],
        account: &mut Account,
    ) -> Progress {
        if let (Some(span), Some(nfa)) = (cursor.proved.take(), self.groups) {
            if span.start() == at {
                nfa.find_groups(haystack, at..span.end(), slots);
                return Progress::Match(span);
            }
        }
        let standing = next.map_or(Standing::InDebt, |_| account.settle(at));
        let from = next.unwrap_or(at);
        if standing == Standing::Cheap {
            return Progress::NoneBefore(from);
        }
        let Some(start) = least_start(self.factors, haystack, from, &mut cursor.factors) else {
            return Progress::NoMatch;
        };
        let has_skipped = start >= account.reached.max(at + USEFUL_SKIP);
        if has_skipped {
            // An unsure attempt has stopped without undoing its groups.
            clear(slots);
            self.forgive(account, start, slots);
        }
        if has_skipped || standing == Standing::Solvent {
            return Progress::NoneBefore(start);
        }

        let mut idle_from = usize::MAX;
        if self.attempts_lead(cursor.goal) && self.can_hand_back() {
            if at >= cursor.attempts.until {
                cursor.attempts.renew(at, SOON, HAND_OVER_LEN);
            }
            idle_from = cursor.attempts.until;
        }
        let Policy {
            attempt_work,
            least_leg,
            ..
        } = self.policy;
        idle_from = idle_from
            .min(leg_end(&mut cursor.scan, at, attempt_work, least_leg))
            .max(account.reached);
        clear(slots);
        match self
            .fallback
            .search(haystack, at, idle_from, cursor, slots, account)
        {
            Progress::NoneBefore(idle) => {
                cursor.scan.until = idle;
                self.forgive(account, idle, slots);
                Progress::NoneBefore(idle.max(start))
            }
            Progress::Match(span) => {
                if !self.policy.has_dense_starts {
                    cursor.scan.until = span.end();
                }
                // The first attempt would have found this one, so attempts are due another turn.
                if span.start() == at && cursor.goal != Goal::End {
                    cursor.attempts.until -= cursor.attempts.until.saturating_sub(span.end()) / 2;
                }
                match (slots.len() > 2, self.policy.group_rate, self.groups) {
                    (true, Some(rate), _) => {
                        cursor.proved = Some(span);
                        account.restart(
                            span.end(),
                            Rate::PerByte(rate),
                            span.end() - span.start() + HAND_OVER_LEN,
                        );
                        return Progress::NoneBefore(span.start());
                    }
                    (true, None, Some(nfa)) => {
                        nfa.find_groups(haystack, span.start()..span.end(), slots)
                    }
                    _ => {}
                }
                Progress::Match(span)
            }
            Progress::NoMatch => Progress::NoMatch,
        }
    }

    #[inline(always)]
    fn asks_factors_first(&self, haystack: &[u8], from: usize) -> bool {
        haystack.len() >= LONG_TEXT && from == 0 && !self.factors.is_empty()
    }

    /// Whether a DFA takes `from` without asking the starts: they have backed off, or would at once.
    #[inline(always)]
    fn reads_on(&self, haystack: &[u8], from: usize, cursor: &Cursor) -> bool {
        self.policy.has_dense_starts
            && (from < cursor.scan.until || haystack.len() <= self.policy.least_leg)
            && !self.is_attempts_turn(from, cursor)
            && from < haystack.len()
    }

    #[inline(always)]
    fn is_attempts_turn(&self, at: usize, cursor: &Cursor) -> bool {
        self.attempts_lead(cursor.goal) && at >= cursor.attempts.until
    }

    #[inline(always)]
    fn can_hand_back(&self) -> bool {
        matches!(self.fallback, Fallback::Dfas { .. })
    }

    #[inline(always)]
    fn attempts_lead(&self, goal: Goal) -> bool {
        match self.policy.lead {
            Lead::Attempts => true,
            Lead::AttemptsForSpans => goal != Goal::Any,
            Lead::Fallback => false,
        }
    }

    #[inline(never)]
    fn forgive(&self, account: &mut Account, at: usize, slots: &[usize]) {
        self.restart(account, at, slots);
    }

    #[inline(always)]
    fn restart(&self, account: &mut Account, at: usize, slots: &[usize]) {
        let Policy {
            rate,
            head_start,
            head_start_for_groups,
            ..
        } = self.policy;
        account.restart(
            at,
            rate,
            if slots.len() > 2 {
                head_start_for_groups
            } else {
                head_start
            },
        );
    }
}

/// How far a DFA reads from `at` before the starts get another turn, where a false one costs `start_work`.
#[inline(always)]
pub(super) fn leg_end(scan: &mut BackOff, at: usize, start_work: usize, least_leg: usize) -> usize {
    if at >= scan.until {
        scan.renew(at, HAND_OVER_LEN.max(start_work / DFA_STEP), least_leg);
    }
    scan.until
}
