//! Runs of a class, 16 bytes at a time. They are mostly short, so they are inlined and use SSE2,
//! which needs no dispatch.

use core::arch::x86_64::*;

use super::super::byte_set::MAX_RANGES;
use super::super::{ConstMembers, portable};
use super::vector::{in_range, load_short};

/// Bit `i` is set where lane `i` holds a member.
#[inline(always)]
fn members<M: ConstMembers>(bytes: __m128i) -> u32 {
    // SAFETY: this module is compiled only for targets with SSE2.
    unsafe {
        let mut found = _mm_setzero_si128();
        macro_rules! add_ranges {
            ($($index:literal)*) => {$(
                if const { M::SET.range_count > $index } {
                    let (first, last) = const { M::SET.ranges[$index] };
                    let hits = if const { M::SET.ranges[$index].0 == M::SET.ranges[$index].1 } {
                        _mm_cmpeq_epi8(bytes, _mm_set1_epi8(first as i8))
                    } else {
                        in_range(bytes, first, last)
                    };
                    found = _mm_or_si128(found, hits);
                }
            )*};
        }
        add_ranges!(0 1 2 3 4 5 6 7);
        _mm_movemask_epi8(found) as u32 ^ const { if M::SET.is_complement { 0xFFFF } else { 0 } }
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
    short: impl Fn(&[u8]) -> __m128i,
) -> u32 {
    members::<M>(if haystack.len() >= 16 {
        // SAFETY: the caller leaves 16 bytes after `start`.
        unsafe { _mm_loadu_si128(haystack.as_ptr().add(start).cast()) }
    } else {
        short(haystack)
    })
}

/// See [`portable::run`]. Most runs end in their first block, so only that part is inlined.
#[inline]
pub fn run<M: ConstMembers>(set: M, haystack: &[u8], at: usize, limit: usize) -> usize {
    if const { M::SET.range_count <= MAX_RANGES } && at < haystack.len().saturating_sub(15) {
        // SAFETY: `at` leaves 16 bytes.
        let others = unsafe { members_from::<M>(haystack, at, load_short) } ^ 0xFFFF;
        if others != 0 {
            return limit.min(at + others.trailing_zeros() as usize);
        }
    }
    whole_run(set, haystack, at, limit)
}

#[inline(never)]
fn whole_run<M: ConstMembers>(set: M, haystack: &[u8], mut at: usize, limit: usize) -> usize {
    if const { M::SET.range_count > MAX_RANGES } {
        return portable::run(set, haystack, at, limit);
    }
    let limit = limit.min(haystack.len());
    if const { M::SET.range_count == 0 && M::SET.is_complement } {
        return limit.max(at);
    }
    let last_block = haystack.len().saturating_sub(16);
    while at < last_block {
        // SAFETY: `at` is before the last block.
        let others = unsafe { members_from::<M>(haystack, at, load_short) } ^ 0xFFFF;
        if others != 0 {
            return limit.min(at + others.trailing_zeros() as usize);
        }
        at += 16;
        if at >= limit {
            return limit;
        }
    }
    // SAFETY: this is the last block.
    let found = unsafe { members_from::<M>(haystack, last_block, load_short) };
    let found = found.wrapping_shr((at - last_block) as u32);
    limit.min(at.wrapping_add(found.trailing_ones() as usize))
}

/// See [`portable::run_back`].
#[inline(never)]
pub fn run_back<M: ConstMembers>(set: M, haystack: &[u8], floor: usize, mut at: usize) -> usize {
    if const { M::SET.range_count > MAX_RANGES } {
        return portable::run_back(set, haystack, floor, at);
    }
    if at > haystack.len() || at <= floor {
        return at;
    }
    loop {
        let start = at.saturating_sub(16);
        // SAFETY: `at` is within the haystack, so `start` is zero or 16 bytes before its end.
        let others = !unsafe { members_from::<M>(haystack, start, shared_load_short) }
            & ((1 << (at - start)) - 1);
        if others != 0 {
            return floor.max(start + others.ilog2() as usize + 1);
        }
        if start <= floor {
            return floor;
        }
        at = start;
    }
}

/// A pattern has many classes to walk back over, and seldom does so in a short haystack.
#[inline(never)]
fn shared_load_short(haystack: &[u8]) -> __m128i {
    load_short(haystack)
}
