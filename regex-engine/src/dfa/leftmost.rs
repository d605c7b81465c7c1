//! Finds the leftmost-first match with DFAs that need not keep the starts in order.
//!
//! A DFA for the end of that match has a state for each order in which its threads began. That is
//! what usually passes the budget: for `[^,]{0,40}\D{0,10}[^,]{0,40},"` the DFAs here have hundreds
//! of states, and that one has too many to count.
//!
//! The first match to end need not be the leftmost: in `abcd`, `abcd|bc` first ends after `bc`. So
//! the search goes back from that end to its least start, asks whether any match starts before it,
//! and repeats until none does. Paths that are in the same NFA state at the first end have the same
//! ends after it, and the way back finds the least start of them all. So each round rules out a
//! state, and the time is linear in the text.

use super::search::Stop;
use super::{Dfa, FilterDfa};
use crate::look::Context;
use crate::search::{Fallback, Goal, Progress, Task};

#[derive(Clone, Copy)]
pub struct LeftmostDfas<'a> {
    /// Finds exactly where a match first ends.
    pub filter: &'a Dfa<'a>,
    pub reverse: &'a Dfa<'a>,
    /// The same as the filter, except that the edge symbol ends the starting of new matches, and
    /// leaves those under way as they are.
    pub cut_off: &'a Dfa<'a>,
    /// Finds the preferred match at one start.
    pub anchored: &'a Dfa<'a>,
}

impl LeftmostDfas<'_> {
    /// The first end of a match that starts in `from..limit`, given that none ends before `limit`.
    fn end_of_earlier(&self, haystack: &[u8], from: usize, limit: usize) -> Option<usize> {
        let dfa = self.cut_off;
        let leg = dfa.run::<true>(haystack, dfa.start(haystack, from), from, limit, false);
        let state = dfa.step(leg.state, dfa.alphabet.of_context(Context::Edge));
        match dfa.forward_from::<true>(haystack, state, leg.at, usize::MAX, Goal::Any) {
            Stop::Match { end, .. } => Some(end),
            Stop::NoMatch { .. } | Stop::Idle(_) => None,
        }
    }
}

impl Fallback for LeftmostDfas<'_> {
    fn search(&self, task: &mut Task<'_>) -> Progress {
        let filter = FilterDfa {
            dfa: self.filter,
            is_exact: true,
        };
        let (from, mut end) = match filter.search(task) {
            Progress::Possible { start, end } => (start, end),
            settled => return settled,
        };
        let (haystack, goal) = (task.haystack, Goal::Preferred);
        let start = loop {
            let start = self.reverse.backward(haystack, from, end, goal);
            let start = start.unwrap_or(from);
            match (from < start).then(|| self.end_of_earlier(haystack, from, start)) {
                Some(Some(later)) => end = later,
                _ => break start,
            }
        };
        match self
            .anchored
            .forward::<true>(haystack, start, usize::MAX, goal)
        {
            Stop::Match { end, state } => Progress::Match {
                start,
                end,
                pattern: self.anchored.pattern(state),
            },
            Stop::NoMatch { .. } | Stop::Idle(_) => crate::table::corrupt(),
        }
    }
}
