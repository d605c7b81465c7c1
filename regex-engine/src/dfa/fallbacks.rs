//! The ways in which DFAs serve as a fallback.

use super::search::Stop;
use super::{Dfa, Margin, WayBack};
use crate::class::Bytes;
use crate::search::{Fallback, Goal, Prefix, Progress, Stretch, Task};
use crate::table::head;
use crate::{PatternId, text};

/// A DFA for the end of a match, and a way from there to its start.
#[derive(Clone, Copy)]
pub struct DfaPair<'a> {
    pub forward: &'a Dfa<'a>,
    pub back: WayBack<&'a Dfa<'a>>,
}

impl Fallback for DfaPair<'_> {
    fn search(&self, task: &mut Task<'_>) -> Progress {
        let Task {
            haystack,
            at,
            idle_from,
            goal,
            ..
        } = *task;
        match self.forward.forward::<true>(haystack, at, idle_from, goal) {
            Stop::Match { end, state } => {
                let start = match self.back {
                    _ if goal != Goal::Preferred => None,
                    WayBack::None => None,
                    WayBack::Bytes(len) => end.checked_sub(len),
                    WayBack::Chars(count) => text::back_chars(haystack, end, count),
                    WayBack::Reverse(dfa) => dfa.backward(haystack, at, end, goal),
                };
                let start = start.unwrap_or(at);
                Progress::Match {
                    start,
                    end,
                    pattern: self.forward.pattern(state),
                }
            }
            Stop::NoMatch { .. } => Progress::NoMatch,
            Stop::Idle(at) => Progress::Idle(at),
        }
    }
}

/// A DFA of the reversed pattern, where every match ends with the text. It reads no more than a
/// match could cover.
#[derive(Clone, Copy)]
pub struct FromEnd<'a>(pub &'a Dfa<'a>);

impl Fallback for FromEnd<'_> {
    fn search(&self, task: &mut Task<'_>) -> Progress {
        let (end, pattern) = (task.haystack.len(), PatternId(0));
        match self.0.backward(task.haystack, task.at, end, task.goal) {
            Some(_) if task.goal == Goal::Any => Progress::Match {
                start: task.at,
                end,
                pattern,
            },
            Some(start) => Progress::Match {
                start,
                end,
                pattern,
            },
            None => Progress::NoMatch,
        }
    }
}

/// A DFA that finds where a match first ends, for a pattern whose [`DfaPair`] would be too large.
/// It passes over the text that has no match, and leaves the rest to attempts.
#[derive(Clone, Copy)]
pub struct FilterDfa<'a> {
    pub dfa: &'a Dfa<'a>,
    /// False if it accepts more than the pattern does.
    pub is_exact: bool,
    pub margin: Margin,
}

impl Margin {
    #[inline(always)]
    fn start_before(self, haystack: &[u8], floor: usize, at: usize) -> usize {
        let (max, width) = (Some(self.chars), self.width);
        let bytes = Bytes::<{ u128::MAX }, { u128::MAX }>;
        match self.chars {
            0 => at,
            _ => Stretch { bytes, max, width }.walk_back(haystack, floor, at),
        }
    }
}

/// A filter notes where it is idle at least about this often, so that attempts start near the match.
const FILTER_LEG: usize = 96;

impl Fallback for FilterDfa<'_> {
    fn search(&self, task: &mut Task<'_>) -> Progress {
        let (haystack, dfa, margin) = (task.haystack, self.dfa, self.margin);
        let enough = task.idle_from.saturating_add(margin.chars * margin.width);
        let mut idle = task.at;
        let text = head(haystack, enough.min(haystack.len()));
        loop {
            let (state, at) = dfa.note_idle(text, dfa.start(haystack, idle), &mut idle);
            let idle_from = enough.min(at + FILTER_LEG);
            match dfa.forward_from::<true>(haystack, state, at, idle_from, Goal::Any) {
                Stop::Idle(at) if at < enough => idle = at,
                Stop::Idle(at) => {
                    return Progress::Idle(margin.start_before(haystack, task.at, at));
                }
                Stop::NoMatch { .. } => return Progress::NoMatch,
                Stop::Match { end, .. } => {
                    let start = margin.start_before(haystack, task.at, idle);
                    return task.found_by_filter(start..end, self.is_exact);
                }
            }
        }
    }
}
