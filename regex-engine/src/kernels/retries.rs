//! A prefilter inside an attempt, for the positions at which a run tries the rest of its pattern.
//!
//! Each call reads a bounded window beyond the positions that it passes over, so the run's charge covers it.

use super::{Candidates, Prefilter};

/// The positions of one call of the kernel, which takes its way for a short text.
const WINDOW: usize = 128;
const LEAST_WINDOW: usize = 16;

impl Prefilter<'_> {
    /// A position from `at` on with no candidate between. It is the next one, if that is near.
    #[inline(never)]
    pub fn toward_next(&self, haystack: &[u8], at: usize) -> usize {
        let end = haystack.len().min(at + WINDOW);
        self.next(self.up_to(haystack, end), at, &mut { Candidates::NONE })
            .map_or(end, |found| found.min(end))
    }

    /// A position from `end` down to `floor` with no candidate between. It is the one after the last, unless
    /// too few positions are left for that to pay.
    #[inline(never)]
    pub fn after_last(&self, haystack: &[u8], floor: usize, mut end: usize) -> usize {
        while floor + LEAST_WINDOW <= end {
            let (text, start) = (
                self.up_to(haystack, end),
                floor.max(end.saturating_sub(WINDOW)),
            );
            let (mut from, mut after) = (start, start);
            while from < end && from + self.min_len <= text.len() {
                let found = (self.kernel)(self, text, from);
                let beyond = found.end.saturating_sub(end) as u32;
                let mask = found.mask & u64::MAX.checked_shr(beyond).unwrap_or(0);
                if mask == 0 {
                    break;
                }
                (from, after) = (found.end, found.end - mask.leading_zeros() as usize);
            }
            if after > start {
                return after;
            }
            end = start;
        }
        end
    }
}
