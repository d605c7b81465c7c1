//! Runs of a set that is known only at run time, as the interpreter's are.

use super::super::native::Base;
use super::super::{ByteSet, portable};
use super::runs::ALL_LANES;
use super::{Baseline, Vector};

/// For a set with more ranges, loading their bounds takes longer than most runs do.
const MAX_RANGES: usize = 4;

/// The offsets of the first and the last byte of `block` that are no members.
#[inline(always)]
fn others(set: &ByteSet, block: &[u8; 16]) -> Option<(usize, usize)> {
    // SAFETY: every processor of the target has a baseline vector, and the block has 16 bytes.
    let listed = unsafe {
        let bytes = Base::load(block.as_ptr());
        let ranges = set.ranges.iter().take(set.range_count);
        ranges.fold(Base::splat(0), |all, &(first, last)| {
            all.or(bytes.in_range(first, last))
        })
    };
    let marks = listed.marks() ^ if set.is_complement { 0 } else { ALL_LANES };
    let lane = |bit: u32| bit as usize / Base::MARK_BITS;
    Some((lane(marks.trailing_zeros()), lane(marks.checked_ilog2()?)))
}

/// See [`portable::run`].
#[inline]
pub fn set_run(set: &ByteSet, haystack: &[u8], mut at: usize, limit: usize) -> usize {
    while set.range_count <= MAX_RANGES && at < limit {
        let Some(block) = haystack.get(at..).and_then(<[u8]>::first_chunk) else {
            break;
        };
        if let Some((first, _)) = others(set, block) {
            return limit.min(at + first);
        }
        at = limit.min(at + 16);
    }
    portable::run(set, haystack, at, limit)
}

/// See [`portable::run_back`].
#[inline]
pub fn set_run_back(set: &ByteSet, haystack: &[u8], floor: usize, mut at: usize) -> usize {
    while set.range_count <= MAX_RANGES && at > floor {
        let Some(block) = haystack.get(..at).and_then(<[u8]>::last_chunk) else {
            break;
        };
        if let Some((_, last)) = others(set, block) {
            return floor.max(at - 15 + last);
        }
        at = floor.max(at - 16);
    }
    portable::run_back(set, haystack, floor, at)
}
