//! An NFA as a fallback, and as the finder of a known match's groups.

use core::ops::Range;

use super::{Nfa, bounded, pike};
use crate::UNSET;
use crate::search::{Fallback, Progress, State, Task};

impl Fallback for Nfa<'_> {
    fn search(&self, task: &mut Task<'_>) -> Progress {
        pike::search(self, task, usize::MAX)
    }
}

impl Nfa<'_> {
    /// Finds the groups of the match `start..end`, if the caller wants them.
    #[inline]
    pub fn find_groups<R>(
        &self,
        haystack: &[u8],
        start: usize,
        end: usize,
        state: &mut State<'_, R>,
    ) {
        if state.slots.len() > 2 {
            self.groups(haystack, start..end, state.slots);
        }
    }

    /// The preferred match that starts at `start`.
    pub(crate) fn match_at(&self, haystack: &[u8], start: usize) -> Progress {
        match bounded::end(self, haystack, start) {
            Some((end, pattern)) => Progress::Match {
                start,
                end,
                pattern,
            },
            None => pike::match_at(self, haystack, start),
        }
    }

    /// Sets the groups that take part in a short match, or gives up.
    pub(crate) fn add_groups(
        &self,
        haystack: &[u8],
        span: Range<usize>,
        slots: &mut [usize],
    ) -> Option<()> {
        bounded::groups(self, haystack, &span, slots)
    }

    #[inline(never)]
    fn groups(&self, haystack: &[u8], span: Range<usize>, slots: &mut [usize]) {
        slots.fill(UNSET);
        if bounded::groups(self, haystack, &span, slots).is_none() {
            pike::groups(self, haystack, &span, slots);
        }
    }
}

/// A fallback that finds only a match's span, and the NFA that then finds its groups.
#[derive(Clone, Copy)]
pub struct WithGroups<'a> {
    pub fallback: &'a dyn Fallback,
    pub nfa: &'a Nfa<'a>,
}

impl Fallback for WithGroups<'_> {
    fn search(&self, task: &mut Task<'_>) -> Progress {
        let progress = self.fallback.search(task);
        if let (Progress::Match { start, end, .. }, 3..) = (progress, task.slots.len()) {
            self.nfa.groups(task.haystack, start..end, task.slots);
        }
        progress
    }
}
