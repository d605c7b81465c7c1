//! A filter for a pattern whose branches would multiply each other's states in one DFA.
//!
//! A text matches `x(?:a.{0,50}b|c.{0,50}d)` if it matches `xa.{0,50}b` or `xc.{0,50}d`, so a DFA for
//! each gives the same first end with 100 states in place of 2,500. No step waits for that of another
//! DFA, so they overlap in the processor.

use super::{DEAD, Dfa, SplitStarts};
use crate::look::Context;
use crate::search::{Fallback, Progress, Task};
use crate::table::{corrupt, tail};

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
        let mut least = ALL_DEAD;
        let width = 1 + usize::from(LARGE);
        let column = tail(self.dfa.table, width * symbol * self.dfa.states);
        for state in states {
            *state = match column.chunks_exact(width).nth(*state) {
                Some(&[low, high]) => u16::from_le_bytes([low, high]).into(),
                Some(&[only]) => only.into(),
                _ => corrupt(),
            };
            least = least.min(state.wrapping_sub(1));
        }
        least
    }

    #[inline(always)]
    fn run<const LARGE: bool>(&self, task: &Task<'_>) -> Progress {
        let (dfa, haystack) = (self.dfa, task.haystack);
        let (mut idle, mut at, mut states) = (task.at, task.at, self.start(haystack, task.at));
        let step_at = |states: &mut States, context| {
            self.step::<LARGE>(states, dfa.alphabet.of_context(context))
        };
        while at < haystack.len() {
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
