//! The prefilter with AVX2. It has no masked loads, so a short haystack takes ways of its own.

use core::arch::x86_64::*;

use super::super::prefilter::KernelShape;
use super::super::vector::prefilter::{
    FIRST_LEG, first_block, has_scout, next_leg, scout, test_lanes,
};
use super::super::vector::{Vector, load_short};
use super::super::{Candidates, Prefilter};
use super::vector::{load_half, shifted};
use crate::kernels::probe::Probe;
use crate::table::head;
use crate::table::probe::MAX_REACH;

/// Setting up the main loop and leaving it take about as long as so many positions do.
const SHORT_TEXT: usize = 256;

/// A block of 64 positions that starts this far before the last one reads inside the haystack.
const MARGIN: usize = 64 + 2 * MAX_REACH;

/// The bytes in a half of a vector, beyond which a shuffle cannot move them.
const HALF: usize = 16;

/// Tests a range of positions.
type RangeKernel = unsafe fn(&Prefilter<'_>, &[u8], usize, usize) -> Candidates;

/// # Safety
/// The processor supports [`super::VectorLevel::Avx2`].
#[inline(always)]
pub unsafe fn prefilter<S: KernelShape>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    from: usize,
) -> Candidates {
    let end = (haystack.len() + 1).saturating_sub(filter.min_len);
    let is_inside = filter.behind == 0 && filter.furthest < filter.min_len;
    let padded: RangeKernel = match filter.furthest {
        ..=HALF => by_shuffles::<S>,
        _ => of_any_shape,
    };
    // SAFETY: the caller vouches for the level, and the tests here are the kernels' other conditions.
    unsafe {
        if end.saturating_sub(from) > SHORT_TEXT {
            long::<S>(filter, haystack, from, end)
        } else if is_inside && haystack.len() >= HALF + filter.furthest {
            by_halves::<S>(filter, haystack, from, end)
        } else if haystack.len() >= HALF {
            padded(filter, haystack, from, end)
        } else {
            tiny(filter, haystack, from, end, padded)
        }
    }
}

/// Tests whole blocks from `at` to `until`, or up to a block further.
///
/// # Safety
/// The processor supports [`super::VectorLevel::Avx2`], `at` is at least `filter.behind`, and both it and
/// `until` are [`MARGIN`] before the last position.
#[target_feature(enable = "avx2,bmi1,bmi2")]
#[inline(never)]
unsafe fn by_blocks<S: KernelShape>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    at: usize,
    until: usize,
) -> Candidates {
    // SAFETY: this function has the instruction set, and no block reads as far as the margin.
    let (start, mask) = unsafe { first_block::<__m256i, S, true>(filter, haystack, at, until, 64) };
    Candidates {
        end: start + 64,
        mask,
    }
}

/// The main loop's first leg, in which dense candidates are found with the least setting up.
///
/// # Safety
/// The processor supports [`super::VectorLevel::Avx2`], and over [`SHORT_TEXT`] positions are left.
#[inline(never)]
unsafe fn long<S: KernelShape>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    mut at: usize,
    end: usize,
) -> Candidates {
    // SAFETY: the caller vouches for the level, and the margin is shorter than what is left.
    unsafe {
        if at >= filter.behind {
            let found = by_blocks::<S>(filter, haystack, at, (at + FIRST_LEG).min(end - MARGIN));
            if found.mask != 0 {
                return found;
            }
            at = found.end;
        }
        by_legs(filter, haystack, at, FIRST_LEG, by_blocks::<S>)
    }
}

/// Lets a scout and the `kernel` take turns, and leaves the end of the haystack to the filter's own.
///
/// # Safety
/// The processor supports [`super::VectorLevel::Avx2`], and the haystack has at least 16 bytes.
#[inline(never)]
unsafe fn by_legs(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    mut at: usize,
    mut leg: usize,
    kernel: RangeKernel,
) -> Candidates {
    let end = (haystack.len() + 1).saturating_sub(filter.min_len);
    while at + SHORT_TEXT < end {
        // SAFETY: the caller vouches for the level, and the kernel gets a range after the first probe's
        // reach and before the margin.
        let found = unsafe {
            if at < filter.behind {
                of_any_shape(filter, haystack, at, at + __m256i::LANES)
            } else {
                let next = if has_scout(filter.shape) {
                    scouted(filter, haystack, at)
                } else {
                    at
                };
                (leg, at) = (next_leg(leg, next - at), next);
                if at + SHORT_TEXT >= end {
                    break;
                }
                // A kernel reports whole vectors.
                let len = leg.min(end - MARGIN - at) / __m256i::LANES * __m256i::LANES;
                kernel(filter, haystack, at, at + len)
            }
        };
        if found.mask != 0 {
            return found;
        }
        at = found.end;
    }
    (filter.kernel)(filter, haystack, at)
}

/// Pads the haystack with the zeros that the probes would read after it.
///
/// # Safety
/// The processor supports [`super::VectorLevel::Avx2`].
#[inline(never)]
unsafe fn tiny(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    from: usize,
    end: usize,
    kernel: RangeKernel,
) -> Candidates {
    // SAFETY: any bits are bytes, and the caller vouches for the rest.
    unsafe {
        let padded = core::mem::transmute::<__m128i, [u8; HALF]>(load_short(haystack));
        kernel(filter, &padded, from, end)
    }
}

/// The first vector of positions in `$at..$end` for which the `$test` gives a bit, and the one after it.
macro_rules! first_vectors {
    ($at:ident..$end:ident, $test:expr) => {{
        let mut mask = 0u64;
        while $at < $end && mask as u32 == 0 {
            let own = $test as u32;
            let own = match $end - $at {
                left @ ..32 => own & ((1 << left) - 1),
                _ => own,
            };
            mask = mask >> 32 | u64::from(own) << 32;
            $at += __m256i::LANES;
        }
        Candidates { end: $at, mask }
    }};
}

/// Where every probe lies within a match, two overlapping halves of the haystack cover any positions.
///
/// # Safety
/// The processor supports [`super::VectorLevel::Avx2`], and the haystack has 16 bytes after the
/// furthest probe of its first position.
#[target_feature(enable = "avx2,bmi1,bmi2")]
#[inline(never)]
unsafe fn by_halves<S: KernelShape>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    mut at: usize,
    end: usize,
) -> Candidates {
    let shape = filter.shape_in::<S>();
    let probes = head(filter.records, shape.records() * Probe::LEN);
    let last = haystack.len() - HALF - filter.furthest;
    first_vectors!(at..end, {
        let (low, high) = (at.min(last), last.min(at + HALF));
        // SAFETY: this function has the instruction set, and both halves start in `0..=last`, which
        // leaves 16 bytes at every offset.
        let mask = unsafe {
            let (low, high) = (haystack.as_ptr().add(low), haystack.as_ptr().add(high));
            test_lanes!(__m256i, true, probes, shape, 0, |offset| {
                _mm256_set_m128i(
                    __m128i::load(high.offset(offset)),
                    __m128i::load(low.offset(offset)),
                )
            })
        };
        ((mask & 0xFFFF) | (mask >> HALF) << (high - low)).wrapping_shr((at - low) as u32)
    })
}

/// Where the probes are at most a half apart, three padded halves hold all that they read.
///
/// # Safety
/// The processor supports [`super::VectorLevel::Avx2`], and the haystack has at least 16 bytes.
#[target_feature(enable = "avx2,bmi1,bmi2")]
#[inline(never)]
unsafe fn by_shuffles<S: KernelShape>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    mut at: usize,
    end: usize,
) -> Candidates {
    const HALF: isize = self::HALF as isize;
    let shape = filter.shape_in::<S>();
    let probes = head(filter.records, shape.records() * Probe::LEN);
    // SAFETY: this function has the instruction set, and the haystack has 16 bytes.
    unsafe {
        let mut first = load_half(haystack, at as isize - filter.behind as isize);
        first_vectors!(at..end, {
            let origin = at as isize - filter.behind as isize;
            let second = load_half(haystack, origin + HALF);
            let near = _mm256_set_m128i(second, first);
            first = load_half(haystack, origin + 2 * HALF);
            let far = _mm256_set_m128i(first, second);
            test_lanes!(__m256i, true, probes, shape, 0, |offset| {
                shifted(near, offset).or(shifted(far, offset - HALF))
            })
        })
    }
}

/// A padded load for each probe is long, so all shapes share one copy.
///
/// # Safety
/// The processor supports [`super::VectorLevel::Avx2`], and the haystack has at least 16 bytes.
#[target_feature(enable = "avx2,bmi1,bmi2")]
#[inline(never)]
unsafe fn of_any_shape(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    mut at: usize,
    end: usize,
) -> Candidates {
    first_vectors!(at..end, {
        let origin = at as isize - filter.behind as isize;
        // SAFETY: this function has the instruction set, and the haystack has 16 bytes.
        unsafe {
            test_lanes!(__m256i, true, filter.records, filter.shape, origin, |at| {
                _mm256_set_m128i(
                    load_half(haystack, at + HALF as isize),
                    load_half(haystack, at),
                )
            })
        }
    })
}

/// # Safety
/// The processor supports [`super::VectorLevel::Avx2`].
#[target_feature(enable = "avx2,bmi1,bmi2")]
#[inline(never)]
unsafe fn scouted(filter: &Prefilter<'_>, haystack: &[u8], at: usize) -> usize {
    // SAFETY: this function has the vector's instruction set.
    unsafe { scout::<__m256i>(filter, haystack, at) }
}
