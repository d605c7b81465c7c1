//! A filter for a pattern whose branches would multiply each other's states in one DFA.
//!
//! A text matches `x(?:a.{0,50}b|c.{0,50}d)` if it matches `xa.{0,50}b` or `xc.{0,50}d`, so a DFA for
//! each gives the same first end with 100 states in place of 2,500. No step waits for that of another
//! DFA, so they overlap in the processor.

use super::{DEAD, Dfa, SplitStarts};
use crate::look::Context;
use crate::search::{Fallback, Progress, Task};
use crate::table::{entry, head, read_u16, tail};

/// Like a [`super::FilterDfa`], with several DFAs in one table.
#[derive(Clone, Copy)]
pub struct SplitFilter<'a> {
    pub dfa: &'a Dfa<'a>,
    pub starts: SplitStarts,
    pub is_exact: bool,
}

const ALL_DEAD: usize = DEAD.wrapping_sub(1);

type States = [usize; super::MAX_SPLIT];

impl SplitFilter<'_> {
    fn start(&self, haystack: &[u8], at: usize) -> States {
        let context = self.dfa.alphabet.context_before(haystack, at);
        self.starts.map(|own| usize::from(own[context as usize]))
    }

    /// Takes `symbol` in each DFA, and gives the least state that is not dead, less one. By the order of
    /// states, that tells whether any matches and whether all are idle.
    #[inline(always)]
    fn step<const LARGE: bool>(&self, states: &mut States, symbol: usize) -> usize {
        let len = self.dfa.states << usize::from(LARGE);
        let column = head(tail(self.dfa.table, symbol * len), len);
        let next = |state| match LARGE {
            true => read_u16(column, state),
            false => usize::from(entry(column, state)),
        };
        let [first, second, third, fourth] = *states;
        *states = [next(first), next(second), next(third), next(fourth)];
        let [first, second, third, fourth] = states.map(|state| state.wrapping_sub(1));
        first.min(second).min(third.min(fourth))
    }

    /// Takes the symbols of one byte from `at` on, and moves `idle` along. It stops before a step that
    /// matches, or that leaves all the DFAs idle or dead once `at` has come to `idle_from`. On its own, the
    /// loop has the registers for all the states.
    #[inline(never)]
    fn narrow<const LARGE: bool>(
        &self,
        (haystack, idle_from): (&[u8], usize),
        kept: &mut States,
        mut at: usize,
        mut idle: usize,
    ) -> (usize, usize) {
        let (dfa, mut states) = (self.dfa, *kept);
        while let Some(symbol) = dfa.narrow_symbol(haystack, at) {
            let mut next = states;
            let least = self.step::<LARGE>(&mut next, symbol);
            let is_idle = least >= dfa.first_idle - 1;
            if least < dfa.last_match || least == ALL_DEAD || (at + 1 >= idle_from && is_idle) {
                break;
            }
            (states, at) = (next, at + 1);
            idle = if is_idle { at } else { idle };
        }
        *kept = states;
        (at, idle)
    }

    #[inline(always)]
    fn run<const LARGE: bool>(&self, task: &Task<'_>) -> Progress {
        let (dfa, haystack) = (self.dfa, task.haystack);
        let (mut idle, mut at, mut states) = (task.at, task.at, self.start(haystack, task.at));
        let step_at = |states: &mut States, context| {
            self.step::<LARGE>(states, dfa.alphabet.of_context(context))
        };
        loop {
            if dfa.narrow_symbol(haystack, at).is_some() {
                (at, idle) =
                    self.narrow::<LARGE>((haystack, task.idle_from), &mut states, at, idle);
            }
            if at >= haystack.len() {
                break;
            }
            let read = dfa.alphabet.read(haystack, at);
            let least = match read {
                Some(read) => self.step::<LARGE>(&mut states, read.symbol),
                None => step_at(&mut states, Context::Invalid),
            };
            if least < dfa.last_match {
                return task.found_by_filter(idle..at, self.is_exact);
            }
            at += read.map_or(1, |read| read.width);
            idle = if least >= dfa.first_idle - 1 {
                at
            } else {
                idle
            };
            if least == ALL_DEAD {
                return Progress::NoMatch;
            }
            if idle >= task.idle_from && idle == at {
                return Progress::Idle(at);
            }
            // No match spans invalid UTF-8, and the context after it depends on the bytes before.
            if read.is_none() {
                states = self.start(haystack, at);
            }
        }
        match step_at(&mut states, Context::Edge) < dfa.last_match {
            true => task.found_by_filter(idle..at, self.is_exact),
            false => Progress::NoMatch,
        }
    }
}

impl Fallback for SplitFilter<'_> {
    fn search(&self, task: &mut Task<'_>) -> Progress {
        match self.dfa.is_large() {
            true => self.run::<true>(task),
            false => self.run::<false>(task),
        }
    }
}
