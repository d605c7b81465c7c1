//! Runs of a class, 16 bytes at a time. They are mostly short, so they are inlined and use the
//! baseline vector, which needs no dispatch.

use super::super::native::{Base, Marks};
use super::super::{ConstMembers, portable};
use super::{Baseline, Vector, load_short};

const MARK_BITS: usize = Base::MARK_BITS;
pub(super) const ALL_LANES: Marks = Marks::MAX >> (Marks::BITS as usize - 16 * MARK_BITS);

/// [`Baseline::listed`] by a comparison for each range.
#[inline(always)]
pub fn in_ranges<V: Baseline, M: ConstMembers>(bytes: V) -> V {
    // SAFETY: every processor of the target has a baseline vector.
    unsafe {
        let mut found = V::splat(0);
        macro_rules! add_ranges {
            ($($index:literal)*) => {$(
                if const { M::SET.range_count > $index } {
                    let (first, last) = const { M::SET.ranges[$index] };
                    let hits = if const { M::SET.ranges[$index].0 == M::SET.ranges[$index].1 } {
                        bytes.equals(first)
                    } else {
                        bytes.in_range(first, last)
                    };
                    found = found.or(hits);
                }
            )*};
        }
        add_ranges!(0 1 2 3 4 5 6 7);
        found
    }
}

/// Marks the lanes that hold a member.
#[inline(always)]
fn members<M: ConstMembers>(bytes: Base) -> Marks {
    bytes.listed::<M>().marks() ^ const { if M::SET.is_complement { ALL_LANES } else { 0 } }
}

/// Moves `marks` down by up to 16 lanes. A shift by the integer's whole width would wrap.
#[inline(always)]
fn past_lanes(marks: Marks, lanes: usize) -> Marks {
    if ALL_LANES == Marks::MAX && lanes >= 16 {
        return 0;
    }
    marks.wrapping_shr((lanes * MARK_BITS) as u32)
}

/// Marks the first 1 to 16 lanes.
#[inline(always)]
fn first_lanes(lanes: usize) -> Marks {
    if ALL_LANES == Marks::MAX {
        ALL_LANES >> ((16 - lanes) * MARK_BITS)
    } else {
        (1 << (lanes * MARK_BITS)) - 1
    }
}

/// The members among the 16 bytes from `start`, or among all of a shorter haystack, which `short`
/// loads.
///
/// # Safety
/// `start <= haystack.len().saturating_sub(16)`.
#[inline(always)]
unsafe fn members_from<M: ConstMembers>(
    haystack: &[u8],
    start: usize,
    short: impl Fn(&[u8]) -> Base,
) -> Marks {
    members::<M>(if haystack.len() >= 16 {
        // SAFETY: the caller leaves 16 bytes after `start`.
        unsafe { Base::load(haystack.as_ptr().add(start)) }
    } else {
        short(haystack)
    })
}

/// See [`portable::run`]. Most runs end in their first block, so only that part is inlined.
#[inline]
pub fn run<M: ConstMembers>(set: M, haystack: &[u8], at: usize, limit: usize) -> usize {
    let has_block = at < haystack.len().saturating_sub(15);
    if const { M::SET.range_count <= Base::MAX_RANGES } && has_block {
        // SAFETY: `at` leaves 16 bytes.
        let others = members::<M>(unsafe { Base::load(haystack.as_ptr().add(at)) }) ^ ALL_LANES;
        if others != 0 {
            return limit.min(at + others.trailing_zeros() as usize / MARK_BITS);
        }
    }
    whole_run(set, haystack, at, limit)
}

#[inline(never)]
fn whole_run<M: ConstMembers>(set: M, haystack: &[u8], mut at: usize, limit: usize) -> usize {
    if const { M::SET.range_count > Base::MAX_RANGES } {
        return portable::run(set, haystack, at, limit);
    }
    let limit = limit.min(haystack.len());
    if const { M::SET.range_count == 0 && M::SET.is_complement } {
        return limit.max(at);
    }
    let last_block = haystack.len().saturating_sub(16);
    while at < last_block {
        // SAFETY: `at` is before the last block.
        let others = members::<M>(unsafe { Base::load(haystack.as_ptr().add(at)) }) ^ ALL_LANES;
        if others != 0 {
            return limit.min(at + others.trailing_zeros() as usize / MARK_BITS);
        }
        at += 16;
        if at >= limit {
            return limit;
        }
    }
    // SAFETY: this is the last block.
    let found = unsafe { members_from::<M>(haystack, last_block, load_short) };
    let found = past_lanes(found, at - last_block);
    limit.min(at.wrapping_add(found.trailing_ones() as usize / MARK_BITS))
}

/// See [`portable::run_back`].
#[inline(never)]
pub fn run_back<M: ConstMembers>(set: M, haystack: &[u8], floor: usize, mut at: usize) -> usize {
    if const { M::SET.range_count > Base::MAX_RANGES } {
        return portable::run_back(set, haystack, floor, at);
    }
    if at > haystack.len() || at <= floor {
        return at;
    }
    loop {
        let start = at.saturating_sub(16);
        // SAFETY: `at` is within the haystack, so `start` is zero or 16 bytes before its end.
        let others = !unsafe { members_from::<M>(haystack, start, shared_load_short) }
            & first_lanes(at - start);
        if others != 0 {
            return floor.max(start + others.ilog2() as usize / MARK_BITS + 1);
        }
        if start <= floor {
            return floor;
        }
        at = start;
    }
}

/// A pattern has many classes to walk back over, and seldom does so in a short haystack.
#[inline(never)]
fn shared_load_short(haystack: &[u8]) -> Base {
    load_short(haystack)
}
