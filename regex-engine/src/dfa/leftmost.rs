//! Finds the leftmost-first match with DFAs that need not keep the starts in order.
//!
//! A DFA for the end of that match has a state for each order in which its threads began. That is
//! what usually passes the budget: for `[^,]{0,40}\D{0,10}[^,]{0,40},"` the DFAs here have hundreds
//! of states, and that one has too many to count.

use core::ops::Range;

use super::search::Stop;
use super::{Dfa, FilterDfa, Margin};
use crate::look::Context;
use crate::search::{Fallback, Goal, Leftmost, Progress, Task};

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

impl Leftmost for LeftmostDfas<'_> {
    fn least_start(&self, haystack: &[u8], range: Range<usize>) -> Option<usize> {
        (self.reverse).backward(haystack, range.start, range.end, Goal::Preferred)
    }

    fn end_of_earlier(&self, haystack: &[u8], starts: Range<usize>) -> Option<usize> {
        let (from, limit) = (starts.start, starts.end);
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
            margin: Margin::NONE,
        };
        let first = match filter.search(task) {
            Progress::Possible { start, end } => start..end,
            settled => return settled,
        };
        let (haystack, goal) = (task.haystack, Goal::Preferred);
        let start = self.leftmost(haystack, first).start;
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
