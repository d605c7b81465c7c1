//! Starts that are found from a later point of a match.

use super::starts::{Starts, StartsCursor};
use crate::account::count_work;
use crate::kernels::Members;
use crate::prefilter::prefix::Prefix;
use crate::text::class::Class;

/// So many starts cost about what a prefilter and a walk back do.
const FEW_STARTS: usize = 8;

/// The end of the text, as the landmark of a pattern that must end there.
pub struct TextEnd;

impl Starts for TextEnd {
    #[inline(always)]
    fn next(&self, haystack: &[u8], from: usize, _: &mut StartsCursor) -> Option<usize> {
        (from <= haystack.len()).then_some(haystack.len())
    }
}

/// The starts in a window before each *landmark*: a point that every match has.
///
/// This is sound for every pattern, because a landmark only bounds the start and attempts still go
/// in order. A match that starts at or after `from` has its landmark at or after the next one
/// found. So if it starts before that one, the text between is a prefix of its part before the
/// landmark, and [`Prefix::walk_back`] passes over every such prefix. In `ab@cd@x`, `[a-z@]+@x`
/// gets its start from the first `@`, though it ends at the second.
pub struct BeforeLandmark<L, P, C> {
    /// Finds the places where the point can be.
    pub landmark: L,
    /// The fewest bytes before the point.
    pub lead: usize,
    pub prefix: P,
    /// The bytes that no match starts with.
    pub others: C,
    /// The fewest bytes in a match.
    pub min_len: usize,
}

impl<L: Starts, P: Prefix, C: Class> Starts for BeforeLandmark<L, P, C> {
    /// Each landmark leads to a start, if need be one after its window, so the account is charged for it.
    #[inline(always)]
    fn next(&self, haystack: &[u8], mut from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        from = skip(self.others, haystack, from, cursor.window_end);
        if from >= cursor.window_end {
            if from + self.min_len + self.min_len.min(FEW_STARTS) <= haystack.len() {
                let found = self.landmark.next(haystack, from + self.lead, cursor)?;
                cursor.window_end = found - self.lead + 1;
                from = self
                    .prefix
                    .walk_back(haystack, from, found)
                    .min(cursor.window_end);
                count_work(found.saturating_sub(from));
            }
            from = skip(self.others, haystack, from, haystack.len());
        }
        (from + self.min_len <= haystack.len()).then_some(from)
    }

    #[inline(always)]
    fn after_failure(&self, at: usize, cursor: &mut StartsCursor) -> Option<usize> {
        self.landmark.after_failure(at, cursor)
    }
}

/// Passes over the members of `class` before `limit`. Mostly there is none.
#[inline(always)]
fn skip(class: impl Class, haystack: &[u8], at: usize, limit: usize) -> usize {
    #[inline(never)]
    fn run(class: impl Class, haystack: &[u8], at: usize, limit: usize) -> usize {
        let end = class.narrow().run_until(haystack, at, limit);
        count_work(end - at);
        end
    }
    match at < limit && class.is_at(haystack, at) {
        true => run(class, haystack, at, limit),
        false => at,
    }
}
