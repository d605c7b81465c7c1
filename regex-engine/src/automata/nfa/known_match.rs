//! What an NFA adds to a match that a DFA has found: its groups, or its start.

use core::ops::Range;

use super::{Nfa, pike};
use crate::automata::scan::{Backward, Until};
use crate::table::UNSET;

/// A trait, so that a program whose patterns have no groups holds no code to find them.
pub trait Groups: Sync {
    /// Fills `slots` for the preferred match `span`.
    fn find_groups(&self, haystack: &[u8], span: Range<usize>, slots: &mut [usize]);
}

impl Groups for Nfa<'_> {
    fn find_groups(&self, haystack: &[u8], span: Range<usize>, slots: &mut [usize]) {
        slots.fill(UNSET);
        if self.add_groups(haystack, &span, slots).is_none() {
            pike::groups(self, haystack, &span, slots);
        }
    }
}

/// It stands in for a reverse automaton, and is far slower. The end must be that of the
/// leftmost-first match from the start of the range on.
impl Backward for Nfa<'_> {
    fn find_start(&self, haystack: &[u8], range: Range<usize>, _: Until) -> Option<usize> {
        pike::start(self, haystack, range)
    }
}
