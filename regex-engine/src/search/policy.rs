//! The figures by which one search shares its text between attempts and their fallback.

use crate::account::Rate;

/// What takes each start first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lead {
    Attempts,
    /// Attempts, unless any match will do.
    AttemptsForSpans,
    /// Attempts, if there are any, only find the groups of the fallback's matches.
    Fallback,
}

#[derive(Clone, Copy, Debug)]
pub struct Policy {
    pub lead: Lead,
    /// About what the fallback spends on a byte.
    pub rate: Rate,
    /// The work that a failed attempt counts as, besides what it burns itself: the scan that stopped
    /// for it, the walk back, and steps that are too few to count.
    pub attempt_work: usize,
    /// The bytes whose work is allowed before any progress, without groups and with them.
    pub head_start: usize,
    pub head_start_for_groups: usize,
    /// The least that a DFA reads before the starts get another turn.
    pub least_leg: usize,
    /// The starts come from a prefilter that stops every few words, and the fallback is a DFA.
    pub has_dense_starts: bool,
    /// If an attempt is to find the groups of a DFA's match, the work that each of its bytes allows:
    /// about what the NFA would spend.
    pub group_rate: Option<usize>,
}

/// How to find the start of a match from its end.
#[derive(Clone, Copy, Debug)]
pub enum WayBack<D> {
    /// It starts where the search does, or nobody asks.
    None,
    /// Every match has this length.
    Bytes(usize),
    Chars(usize),
    /// An automaton that finds it.
    Reverse(D),
}

impl<D> WayBack<D> {
    pub fn map<T>(&self, convert: impl FnOnce(&D) -> T) -> WayBack<T> {
        match *self {
            WayBack::None => WayBack::None,
            WayBack::Bytes(len) => WayBack::Bytes(len),
            WayBack::Chars(count) => WayBack::Chars(count),
            WayBack::Reverse(ref dfa) => WayBack::Reverse(convert(dfa)),
        }
    }
}

/// The most required factors of a search, besides the one that finds its starts.
pub const MAX_FACTORS: usize = 3;

/// The registers of an attempt on the loop that patterns share.
pub const SHARED_REGISTERS: usize = 4;
