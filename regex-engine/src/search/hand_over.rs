//! What happens when attempts are unsure, or cost more than the text's length allows.

use core::ops::Range;

use super::cursor::Budget;
use super::landmark::NEAR_END;
use super::second_prefilter::USEFUL_SKIP;
use super::{Cursor, Fuel, Goal, SecondPrefilter, clear};
use crate::PatternId;
use crate::dfa::Dfa;
use crate::kernels::Candidates;
use crate::policy::{BackOff, Policy, Rate};
use crate::span::Span;

/// A hand-over costs about as much as a DFA takes for this many bytes.
const LEAST_BACK_OFF: usize = 32;
/// A DFA that goes less far than this has hardly left its first states.
const LEAST_LEG: usize = 16;
/// Attempts that give out again within this many bytes have not paid for the two hand-overs.
const SOON: usize = 512;
/// A second prefilter that skips this much is quicker than even sparse false starts.
const FAR_SKIP: usize = 256;

/// The bytes after a likely match's earliest end that it is allowed to read at the likely rate.
const LIKELY_TAIL: usize = 32;

/// A job for a [`Fallback`].
pub struct Task<'t> {
    pub(crate) haystack: &'t [u8],
    pub(crate) at: usize,
    pub(crate) search_start: usize,
    /// From here on it may stop where no match is under way.
    pub(crate) idle_from: usize,
    pub(crate) goal: Goal,
    /// A [`Progress::Certain`] match starts at `at`.
    pub(crate) is_certain: bool,
    pub(crate) slots: &'t mut [usize],
    pub(crate) fuel: Fuel,
}

impl Task<'_> {
    /// The outcome of a filter that first accepts at the end of `stretch`, where no match starts before it.
    pub(crate) fn found_by_filter(&self, stretch: Range<usize>, is_exact: bool) -> Progress {
        let (start, end, pattern) = (stretch.start, stretch.end, PatternId(0));
        match is_exact && self.goal == Goal::Any {
            true => Progress::Match {
                start,
                end,
                pattern,
            },
            false => Progress::Possible { start, end },
        }
    }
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
    /// No match starts before `start` or ends before `end`, and one may lie between.
    Possible {
        start: usize,
        end: usize,
    },
    /// The leftmost match starts at `start`, and no match from there ends before `end`.
    Certain {
        start: usize,
        end: usize,
    },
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
        search_start: at,
        idle_from: usize::MAX,
        goal,
        is_certain: false,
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
    pub second_prefilter: Option<SecondPrefilter<'a>>,
    pub fallback: &'a dyn Fallback,
    /// A slow engine for a match that the fallback can only point to, should attempts give out there
    /// even with ample fuel.
    pub last_resort: Option<&'a dyn Fallback>,
    /// The fallback's DFA, if that answers in place of attempts where any match will do.
    pub for_any: Option<&'a Dfa<'a>>,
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

    /// Whether a search from the start of a long text need not begin, since every match has the second
    /// prefilter's part. That reads no further than the end of the first match.
    #[inline(always)]
    pub(super) fn lacks_a_part(&self, haystack: &[u8]) -> bool {
        self.second_prefilter.is_some_and(|second| {
            second.goes_first
                && (second
                    .prefilter
                    .next(haystack, 0, &mut { Candidates::NONE }))
                .is_none()
        })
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

    /// The same in the midst of a search, where a call costs less than a copy of the code.
    #[inline(never)]
    fn resume(&self, fuel: &mut Fuel, at: usize, slots: &[usize]) {
        self.restart(fuel, at, slots);
    }

    #[inline(always)]
    pub(super) fn is_backing_off(&self, haystack: &[u8], at: usize, cursor: &Cursor) -> bool {
        match self.policy.back_off {
            BackOff::Least => false,
            BackOff::Doubling => at < cursor.back_off.until,
            BackOff::Forever => at >= cursor.likely_until,
            BackOff::UntilNearEnd => at + NEAR_END < haystack.len() && at >= cursor.likely_until,
        }
    }

    /// What [`HandOver::run`] would find where any match will do, if there is a shorter way.
    #[inline(always)]
    pub(super) fn any_in_short_text(
        &self,
        haystack: &[u8],
        at: usize,
        cursor: &mut Cursor,
    ) -> Option<Progress> {
        /// A line or two, which is too little for a back-off to learn from.
        const SHORT_TEXT: usize = 256;
        let dfa = self.for_any.filter(|_| haystack.len() <= SHORT_TEXT)?;
        let idle_from = at + 2 * LEAST_LEG;
        // The DFA reads on from here sooner than a table walks back from the second prefilter's part.
        let part = &mut cursor.starts.second_prefilter.until;
        if let Some(second) =
            (self.second_prefilter).filter(|own| own.is_quick && at + own.lead >= *part)
        {
            let Some(found) =
                (second.prefilter).next(haystack, at + second.lead, &mut { Candidates::NONE })
            else {
                return Some(Progress::NoMatch);
            };
            *part = found + 1;
            if second.prefix.0.is_empty() && found >= idle_from {
                return Some(Progress::Idle(found));
            }
        }
        Some(dfa.until_idle(haystack, at, idle_from))
    }

    /// Searches on from `at` without attempts.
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
        let idle_from = match self.policy.back_off {
            BackOff::Forever if self.second_prefilter.is_none() => usize::MAX,
            BackOff::Forever => cursor.starts.second_prefilter.until.max(at + SOON),
            // Sparse starts are still found by the prefilter. Dense ones are looked for ever less often.
            BackOff::Doubling => {
                let least_gap = LEAST_BACK_OFF.max(self.policy.attempt_work / 2);
                let is_dense = at.saturating_sub(cursor.leg.until) < least_gap;
                cursor.leg.renew(at, is_dense, LEAST_LEG);
                back_off.until.min(cursor.leg.until).max(fuel.reached)
            }
            BackOff::Least | BackOff::UntilNearEnd => back_off.until,
        };
        clear(slots);
        let last_resort = self.last_resort.filter(|_| at < cursor.likely_until);
        let idle_from = last_resort.map_or(idle_from, |_| {
            cursor
                .likely_until
                .max(fuel.reached)
                .max(at + cursor.last_resort_leg)
        });

        let mut progress = match self.skip(haystack, at, cursor) {
            None => Progress::NoMatch,
            Some(start) if start >= idle_from.min(at + USEFUL_SKIP) && start >= fuel.reached => {
                Progress::Idle(start)
            }
            Some(_) => {
                let (goal, fuel) = (cursor.goal, *fuel);
                last_resort.unwrap_or(self.fallback).search(&mut Task {
                    haystack,
                    at,
                    search_start: cursor.search_start,
                    idle_from,
                    goal,
                    is_certain: cursor.certain_start == Some(at),
                    slots,
                    fuel,
                })
            }
        };
        if last_resort.is_some() {
            cursor.last_resort_leg = match progress {
                Progress::Idle(idle) => haystack.len().min(2 * (idle - at)),
                _ => 0,
            };
        }
        let lacks_end = matches!(progress, Progress::Certain { .. });
        if let (Progress::Match { start, end, .. }, 3.., None) =
            (progress, slots.len(), last_resort)
        {
            if self.policy.reattempts {
                progress = Progress::Certain { start, end };
            }
        }
        match progress {
            Progress::Match {
                start,
                end,
                pattern,
            } => {
                (cursor.pattern, cursor.leg.until) = (pattern, end);
                // The first attempt would have found this one, so attempts are due another turn.
                if start == at && cursor.goal != Goal::End {
                    cursor.back_off.until -= cursor.back_off.until.saturating_sub(end) / 2;
                }
            }
            Progress::OutOfSteps => cursor.budget = Budget::Exceeded,
            Progress::NoMatch => {}
            Progress::Idle(at) => {
                cursor.leg.until = at;
                if self.policy.back_off != BackOff::Doubling {
                    cursor.back_off.until = cursor.back_off.until.min(at);
                }
                self.resume(fuel, at, slots);
            }
            Progress::Possible { start, end } | Progress::Certain { start, end } => {
                (cursor.back_off.until, cursor.likely_until) = (start, end.max(start + 1));
                // Text that attempts have read earns them nothing a second time.
                self.resume(fuel, start.max(fuel.reached), slots);
                let mut rate = self.policy.likely_rate;
                if let Progress::Certain { .. } = progress {
                    (cursor.certain_start, rate) = (Some(start), self.policy.certain_rate);
                }
                // Wherever the attempt reads, the NFA would follow it in looking for the end. So a run to the
                // end of the text pays for giving all that back.
                if lacks_end && self.policy.rate != Rate::PerByte(0) {
                    fuel.restart(end, Rate::PerByte(rate), 0);
                }
                fuel.allow(rate.saturating_mul(end - start + LIKELY_TAIL));
            }
        }
        progress
    }

    /// Gives the second prefilter a turn although attempts have fuel, and returns where they go on.
    ///
    /// Each refuelling lasts longer than the one before, so this costs little where it skips nothing.
    #[inline(never)]
    pub(super) fn look_ahead(
        &self,
        haystack: &[u8],
        from: usize,
        cursor: &mut Cursor,
        fuel: &mut Fuel,
    ) -> Option<usize> {
        let is_quick = self.second_prefilter.is_some_and(|own| own.is_quick);
        let is_due = if is_quick {
            !fuel.is_hardly_used()
        } else {
            fuel.is_much_used()
        };
        if haystack.len() < from + FAR_SKIP || !is_due {
            return Some(from);
        }
        let start = self.skip(haystack, from, cursor)?;
        if start - from >= FAR_SKIP && start >= fuel.reached {
            self.resume(fuel, start, &[]);
        }
        Some(start)
    }

    /// The least start from `at` on that the second prefilter allows, if it allows any.
    #[inline(always)]
    pub(super) fn skip(&self, haystack: &[u8], at: usize, cursor: &mut Cursor) -> Option<usize> {
        match &self.second_prefilter {
            Some(second) => second.skip(haystack, at, &mut cursor.starts),
            None => Some(at),
        }
    }
}
