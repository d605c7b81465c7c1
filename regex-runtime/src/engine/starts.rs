//! The positions at which a search attempts a match.

use super::{Block, Class, Plan, Scan, utf8};

/// How a search finds the positions where a match may start.
#[derive(Clone, Copy)]
pub enum Starts {
    Everywhere,
    TextStart,
    /// The scan finds starts.
    Scan(&'static Scan),
    /// The scan finds a point inside a match, at least this many bytes from its start.
    Pivot(&'static Scan, usize),
    /// A match ends with the text.
    TextEnd,
}

/// The possible starts of one search, in ascending order.
pub(super) struct Candidates {
    /// Starts before this position have been bounded by a pivot.
    window_end: usize,
}

impl Candidates {
    #[inline(always)]
    pub fn new() -> Self {
        Candidates { window_end: 0 }
    }

    /// The first possible start at or after `from`, which never decreases.
    #[inline(always)]
    pub fn next<P: Plan>(
        &mut self,
        haystack: &[u8],
        mut from: usize,
        block: &mut Block,
    ) -> Option<usize> {
        if const { matches!(P::STARTS, Starts::TextStart) } {
            return (from == 0).then_some(0);
        }
        if const { matches!(P::STARTS, Starts::Pivot(..) | Starts::TextEnd) } {
            return self.next_in_window::<P>(haystack, from, block);
        }
        loop {
            if from + P::MIN_LEN > haystack.len() {
                return None;
            }
            let at = match P::STARTS {
                Starts::Scan(scan) => scan.next(haystack, from, block)?,
                _ => from,
            };
            if !(P::MAY_SPLIT && utf8::splits_character(haystack, at)) {
                return Some(at);
            }
            from = at + 1;
        }
    }

    /// A match that starts at or after `from` has its pivot at or after the next one found. So if
    /// it starts before that one, the text between is a prefix of the part before the pivot, and
    /// [`Plan::walk_back`] passes over every such prefix.
    #[inline(always)]
    fn next_in_window<P: Plan>(
        &mut self,
        haystack: &[u8],
        mut from: usize,
        block: &mut Block,
    ) -> Option<usize> {
        loop {
            while from < self.window_end {
                if from == haystack.len() || P::First::at(haystack, from) {
                    return Some(from);
                }
                from += 1;
            }
            // In a short text, trying its few starts costs less than a scan and a walk back.
            if from + 2 * P::MIN_LEN > haystack.len() {
                if from + P::MIN_LEN > haystack.len() {
                    return None;
                }
                self.window_end = haystack.len() - P::MIN_LEN + 1;
                continue;
            }
            let (pivot, lead) = match P::STARTS {
                Starts::Pivot(scan, lead) => (scan.next(haystack, from + lead, block)?, lead),
                _ => (haystack.len(), P::MIN_LEN),
            };
            self.window_end = pivot - lead + 1;
            from = P::walk_back(haystack, from, pivot).min(self.window_end);
        }
    }
}
