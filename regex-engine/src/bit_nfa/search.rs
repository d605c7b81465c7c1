//! A bit-parallel NFA as a fallback.

use core::ops::Range;

use super::{BitNfa, MAX_WORDS, START};
use crate::PatternId;
use crate::nfa::{Nfa, Stop};
use crate::search::{Fallback, Goal, Leftmost, Progress, Task};

impl Leftmost for BitNfa<'_> {
    fn least_start(&self, haystack: &[u8], range: Range<usize>) -> Option<usize> {
        (!self.is_anchored).then(|| self.run_back(haystack, range))?
    }

    fn end_of_earlier(&self, haystack: &[u8], starts: Range<usize>) -> Option<usize> {
        let live = &mut [0; MAX_WORDS];
        BitNfa::start(live);
        let rest = starts.end..haystack.len();
        self.run(live, haystack, starts, usize::MAX, true);
        live[0] &= !(1 << START);
        match self.run(live, haystack, rest, 0, false) {
            Stop::Match { end, .. } => Some(end),
            Stop::Limit { end, .. } => self.ends_with(live, haystack).then_some(end),
            Stop::Idle(_) => None,
        }
    }
}

/// The bits find the leftmost start. If an attempt gives out even there, the NFA follows the
/// preferred path from it.
#[derive(Clone, Copy)]
pub struct BitParallel<'a> {
    pub bits: &'a BitNfa<'a>,
    pub nfa: &'a Nfa<'a>,
}

impl Fallback for BitParallel<'_> {
    fn search(&self, task: &mut Task<'_>) -> Progress {
        let (bits, haystack) = (self.bits, task.haystack);
        if task.is_certain {
            return self.nfa.match_at(haystack, task.at);
        }
        let (live, rest) = (&mut [0; MAX_WORDS], task.at..haystack.len());
        BitNfa::start(live);
        let (from, end) = match bits.run(live, haystack, rest, task.idle_from, true) {
            Stop::Match { idle, end } => (idle, end),
            Stop::Limit { idle, end } if bits.ends_with(live, haystack) => (idle, end),
            Stop::Idle(at) if !bits.is_anchored => return Progress::Idle(at),
            Stop::Idle(_) | Stop::Limit { .. } => return Progress::NoMatch,
        };
        if task.goal == Goal::Any {
            return Progress::Match {
                start: from,
                end,
                pattern: PatternId(0),
            };
        }
        let Range { start, end } = bits.leftmost(haystack, from..end);
        Progress::Certain { start, end }
    }
}
