//! What a caller asks of a search, and what one search of an iterator leaves for the next.

use super::StartsCursor;
use crate::PatternId;
use crate::dfa::Witnesses;
use crate::filtered::Ahead;

/// Which match a search is after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The leftmost-first match.
    Preferred,
    /// The end of that match. The span starts no later than it does.
    End,
    /// Any match. The span ends where some match that ends no later than that one does, and starts
    /// no later than that match.
    Any,
}

/// The caller's limit on backtracking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Budget {
    Unlimited,
    Steps(u64),
    Exceeded,
}

/// A stretch of text in which something that has not been paying off is left alone.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rest {
    pub until: usize,
    pub len: usize,
}

impl Rest {
    pub const NONE: Rest = Rest { until: 0, len: 0 };

    /// Starts a rest at `at`: twice as long as the last if `doubles`, and at least `least`.
    pub fn renew(&mut self, at: usize, doubles: bool, least: usize) {
        self.len = if doubles {
            self.len.saturating_mul(2).max(least)
        } else {
            least
        };
        self.until = at.saturating_add(self.len);
    }
}

/// It is valid for one pattern, one haystack and start offsets that never decrease.
#[derive(Clone, Debug)]
pub struct Cursor {
    pub(crate) starts: StartsCursor,
    /// Attempts cost too much here, so the fallback does the searching.
    pub(super) back_off: Rest,
    /// While backing off: where the fallback last stopped, and how far it went without a look at the starts.
    pub(super) leg: Rest,
    /// The fallback has allowed a match before this position, so attempts there get ample fuel.
    pub(super) likely_until: usize,
    /// The start of a match that the fallback has proved.
    pub(super) certain_start: Option<usize>,
    /// The least that the last resort reads. It doubles each time that finds no match.
    pub(super) last_resort_leg: usize,
    pub(crate) budget: Budget,
    pub(crate) goal: Goal,
    /// In a set, the pattern of the last match.
    pub(crate) pattern: PatternId,
    pub(crate) ahead: Ahead,
    /// Where the current search began, if the pattern has `\G`.
    pub search_start: usize,
    pub(crate) witnesses: Witnesses,
}

impl Cursor {
    /// For where time does not count: copying a constant writes the space for witnesses too.
    pub const NEW: Cursor = Cursor::fresh();

    #[inline(always)]
    pub const fn fresh() -> Cursor {
        Cursor::new(Goal::Preferred)
    }

    /// Lets the later searches give spans that start too early, which saves a DFA its way back.
    #[inline(always)]
    pub fn want_only_ends(&mut self) {
        self.goal = Goal::End;
    }

    #[inline(always)]
    pub(crate) const fn new(goal: Goal) -> Cursor {
        Cursor {
            starts: StartsCursor::NEW,
            back_off: Rest::NONE,
            leg: Rest::NONE,
            likely_until: 0,
            certain_start: None,
            last_resort_leg: 0,
            budget: Budget::Unlimited,
            goal,
            pattern: PatternId(0),
            ahead: Ahead::Unknown,
            search_start: 0,
            witnesses: Witnesses::new(),
        }
    }
}
