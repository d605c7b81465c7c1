//! What a caller asks of a search, and what one search of an iterator leaves for the next.

use super::policy::MAX_FACTORS;
use super::span::Span;
use super::starts::StartsCursor;
use crate::automata::dfa::Witnesses;
use crate::automata::scan::Until;
use crate::table::PatternId;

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

impl Goal {
    #[inline(always)]
    pub(super) fn until(self) -> Until {
        match self {
            Goal::Any => Until::Earliest,
            Goal::Preferred | Goal::End => Until::Preferred,
        }
    }
}

/// The next match of the members of an alternation that are not filtered. An iterator keeps it while
/// filtered ones come first.
#[derive(Clone, Copy, Debug)]
pub(super) enum Ahead {
    Unknown,
    Match(Span, PatternId),
    NoMatch,
}

/// The caller's limit on backtracking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Budget {
    Unlimited,
    Steps(u64),
    Exceeded,
}

/// A stretch of text in which something that has not been paying off is left alone. Attempts, the
/// starts and each factor all back off by this one rule.
#[derive(Clone, Copy, Debug)]
pub(super) struct BackOff {
    pub until: usize,
    len: usize,
}

impl BackOff {
    pub const NONE: BackOff = BackOff { until: 0, len: 0 };

    /// Backs off from `at`. The stretch is twice as long as the last, if that ended less than `soon`
    /// bytes ago, and otherwise the `least`. So what never pays is tried a logarithmic number of times.
    #[inline(always)]
    pub fn renew(&mut self, at: usize, soon: usize, least: usize) {
        let is_soon = at.saturating_sub(self.until) < soon;
        self.len = least.max(if is_soon {
            self.len.saturating_mul(2)
        } else {
            0
        });
        self.until = at.saturating_add(self.len);
    }
}

/// It is valid for one pattern, one haystack and start offsets that never decrease.
#[derive(Clone, Debug)]
pub struct Cursor {
    pub(crate) starts: StartsCursor,
    /// Attempts cost too much here, so the fallback takes each start.
    pub(super) attempts: BackOff,
    /// Starts are dense here, so a DFA reads on without them.
    pub(super) scan: BackOff,
    pub(super) factors: [BackOff; MAX_FACTORS],
    /// A match that a DFA has found, and whose groups are left to an attempt.
    pub(super) proved: Option<Span>,
    pub(crate) budget: Budget,
    pub(crate) goal: Goal,
    /// In a set, the pattern of the last match.
    pub(crate) pattern: PatternId,
    /// In a set, the work of the search for that match.
    pub(super) work: u64,
    pub(super) ahead: Ahead,
    /// In an alternation, the work of the searches whose match was not the one taken.
    pub(super) wasted: u64,
    /// Where the current search began, if the pattern has `\G`.
    pub(crate) search_start: usize,
    /// The next search goes on with one that began at `search_start`.
    is_resumed: bool,
    pub(crate) witnesses: Witnesses,
}

impl Cursor {
    /// For where time does not count: copying a constant writes the space for witnesses too.
    pub const NEW: Cursor = Cursor::fresh();

    #[inline(always)]
    pub const fn fresh() -> Cursor {
        Cursor::new(Goal::Preferred)
    }

    /// For a search that goes on with an earlier one. `\G` holds where that began, if the text still has the place.
    #[inline]
    pub fn resumed(began: Option<usize>) -> Cursor {
        Cursor {
            search_start: began.unwrap_or(usize::MAX),
            is_resumed: true,
            ..Cursor::fresh()
        }
    }

    /// Notes where a search of a pattern with `\G` begins.
    #[inline(always)]
    pub fn begin_at(&mut self, at: usize) {
        if !core::mem::take(&mut self.is_resumed) {
            self.search_start = at;
        }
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
            attempts: BackOff::NONE,
            scan: BackOff::NONE,
            factors: [BackOff::NONE; MAX_FACTORS],
            proved: None,
            work: 0,
            wasted: 0,
            budget: Budget::Unlimited,
            goal,
            pattern: PatternId(0),
            ahead: Ahead::Unknown,
            search_start: 0,
            is_resumed: false,
            witnesses: Witnesses::new(),
        }
    }
}
