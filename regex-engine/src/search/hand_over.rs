//! What happens when attempts are unsure, or cost more than the text's length allows.

use super::cursor::Budget;
use super::{Cursor, Fuel, Goal, InnerLiteral, Prefix};
use crate::kernels::Candidates;
use crate::policy::{BackOff, Policy};
use crate::span::Span;
use crate::{PatternId, UNSET};

/// A hand-over costs about as much as a DFA takes for this many bytes.
const LEAST_BACK_OFF: usize = 32;
/// Attempts that give out again within this many bytes have not paid for the two hand-overs.
const SOON: usize = 512;
/// A second prefilter that skips less than one block of vectors has gained nothing.
const USEFUL_SKIP: usize = 64;

/// A job for a [`Fallback`].
pub struct Task<'t> {
    pub(crate) haystack: &'t [u8],
    pub(crate) at: usize,
    /// From here on it may stop where no match is under way.
    pub(crate) idle_from: usize,
    pub(crate) goal: Goal,
    pub(crate) slots: &'t mut [usize],
    pub(crate) fuel: Fuel,
}

/// What a [`Fallback`] found.
#[derive(Clone, Copy)]
pub enum Progress {
    Match {
        start: usize,
        end: usize,
        pattern: PatternId,
    },
    NoMatch,
    /// No match starts before this position, where attempts can go on.
    Idle(usize),
    OutOfSteps,
}

/// An engine that searches without running out of fuel.
pub trait Fallback: Sync {
    /// The first match from the task's position on.
    fn search(&self, task: &mut Task<'_>) -> Progress;
}

/// [`crate::program::Searcher::earliest_end`] by an automaton.
pub fn earliest_end(automaton: &dyn Fallback, haystack: &[u8], span: Span) -> Option<usize> {
    let (at, goal, fuel) = (span.start(), Goal::Any, Fuel::UNLIMITED);
    match automaton.search(&mut Task {
        haystack,
        at,
        idle_from: usize::MAX,
        goal,
        slots: &mut [],
        fuel,
    }) {
        Progress::Match { end, .. } => Some(end),
        _ => None,
    }
}

/// The fallback of attempts that are linear, and hand over only to give a second prefilter its turn.
pub struct Resume;

impl Fallback for Resume {
    fn search(&self, task: &mut Task<'_>) -> Progress {
        Progress::Idle(task.at + 1)
    }
}

/// The fallback of attempts that only the caller's budget can stop.
pub struct GiveUp;

impl Fallback for GiveUp {
    fn search(&self, _: &mut Task<'_>) -> Progress {
        Progress::OutOfSteps
    }
}

/// The way from attempts to a fallback and back.
#[derive(Clone, Copy)]
pub struct HandOver<'a> {
    pub policy: Policy,
    /// A prefilter for another part of the pattern, which gets a turn before the fallback.
    pub second_prefilter: Option<InnerLiteral<'a, &'a (dyn Prefix + Sync)>>,
    pub fallback: &'a dyn Fallback,
}

impl HandOver<'_> {
    #[inline(always)]
    pub(super) fn first_fuel(&self, at: usize, slots: &[usize], cursor: &Cursor) -> Fuel {
        let mut fuel = Fuel::within(match cursor.budget {
            Budget::Steps(steps) => steps,
            Budget::Unlimited | Budget::Exceeded => u64::MAX,
        });
        self.restart(&mut fuel, at, slots);
        fuel
    }

    #[inline(always)]
    fn restart(&self, fuel: &mut Fuel, at: usize, slots: &[usize]) {
        let head_start = if slots.len() > 2 {
            self.policy.head_start_for_groups
        } else {
            self.policy.head_start
        };
        fuel.restart(at, self.policy.rate, head_start);
    }

    #[inline(always)]
    pub(super) fn is_backing_off(&self, at: usize, cursor: &Cursor) -> bool {
        self.policy.back_off == BackOff::Doubling && at < cursor.back_off.until
    }

    /// Searches on from `at` without attempts.
    #[cold]
    #[inline(never)]
    pub(super) fn run(
        &self,
        haystack: &[u8],
        at: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
        fuel: &mut Fuel,
    ) -> Progress {
        let back_off = &mut cursor.back_off;
        if at >= back_off.until {
            let doubles = self.policy.back_off == BackOff::Doubling && at - back_off.until < SOON;
            back_off.renew(at, doubles, LEAST_BACK_OFF);
        }
        // The fallback goes at least as far as attempts have, so that no text is paid for twice.
        back_off.until = back_off.until.max(fuel.reached);
        let idle_from = if self.policy.back_off == BackOff::Forever {
            usize::MAX
        } else {
            back_off.until
        };
        slots.fill(UNSET);

        let mut progress = match self.skip(haystack, at, cursor) {
            None => Progress::NoMatch,
            Some(start) if start >= idle_from => Progress::Idle(start),
            Some(_) => {
                let (goal, fuel) = (cursor.goal, *fuel);
                self.fallback.search(&mut Task {
                    haystack,
                    at,
                    idle_from,
                    goal,
                    slots,
                    fuel,
                })
            }
        };
        match progress {
            Progress::Match { start, .. } if self.policy.reattempts && slots.len() > 2 => {
                (progress, cursor.back_off.until) = (Progress::Idle(start), start);
            }
            Progress::Match { pattern, .. } => cursor.pattern = pattern,
            Progress::OutOfSteps => cursor.budget = Budget::Exceeded,
            Progress::NoMatch | Progress::Idle(_) => {}
        }
        if let Progress::Idle(at) = progress {
            self.restart(fuel, at, slots);
        }
        progress
    }

    /// The least start from `at` on that the second prefilter allows, if it allows any.
    fn skip(&self, haystack: &[u8], at: usize, cursor: &mut Cursor) -> Option<usize> {
        let rest = &mut cursor.second_prefilter;
        let Some(second) = self
            .second_prefilter
            .filter(|second| at + second.lead >= rest.until)
        else {
            return Some(at);
        };
        let found = second
            .prefilter
            .next(haystack, at + second.lead, &mut { Candidates::NONE })?;
        // One that finds its bytes everywhere is asked less and less often.
        let is_useless = found - at < USEFUL_SKIP;
        rest.renew(found, is_useless, if is_useless { USEFUL_SKIP } else { 1 });
        Some(second.prefix.walk_back(haystack, at, found))
    }
}
