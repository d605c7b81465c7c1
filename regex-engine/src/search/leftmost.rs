//! The leftmost start of a match, by automata that do not keep their starts in order.
//!
//! The first match to end need not be the leftmost: in `abcd`, `abcd|bc` first ends after `bc`. So
//! the search goes back from that end to its least start, asks whether any match starts before it,
//! and repeats until none does. Paths that are in the same NFA state at the first end have the same
//! ends after it, and the way back finds the least start of them all. So each round rules out a
//! state, and the time is linear in the text.

use core::ops::Range;

pub(crate) trait Leftmost {
    /// The least start in `range` of a match that ends where the range does.
    fn least_start(&self, haystack: &[u8], range: Range<usize>) -> Option<usize>;

    /// The first end of a match that has one of `starts`, given that none ends before they do.
    fn end_of_earlier(&self, haystack: &[u8], starts: Range<usize>) -> Option<usize>;

    /// From the leftmost start to its first end, given that no match starts before `first` and that
    /// one first ends where that does.
    fn leftmost(&self, haystack: &[u8], first: Range<usize>) -> Range<usize> {
        let (from, mut end) = (first.start, first.end);
        loop {
            let start = self.least_start(haystack, from..end).unwrap_or(from);
            match (from < start).then(|| self.end_of_earlier(haystack, from..start)) {
                Some(Some(later)) => end = later,
                _ => return start..end,
            }
        }
    }
}
