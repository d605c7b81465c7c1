//! The prefilter's kernel, written once for every vector width and shape.

use core::arch::x86_64::{__m128i, __m256i, __m512i, _mm256_loadu2_m128i};

use super::super::prefilter::KernelShape;
use super::super::{AnyShape, Candidates, Prefilter, VectorLevel, portable, vector_level};
use super::vector::{Padded, Vector};
use crate::probe::{Probe, Shape};

/// See [`super::super::prefilter::Kernel`].
#[inline]
pub fn prefilter<S: KernelShape>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    from: usize,
) -> Candidates {
    // SAFETY: the level in use is never above what the processor supports.
    unsafe { prefilter_at_level::<S>(vector_level(), filter, haystack, from) }
}

pub fn compact_prefilter(filter: &Prefilter<'_>, haystack: &[u8], from: usize) -> Candidates {
    baseline(vector_level(), filter, haystack, from)
}

/// # Safety
/// The processor supports `level`.
#[inline(always)]
pub unsafe fn prefilter_at_level<S: KernelShape>(
    level: VectorLevel,
    filter: &Prefilter<'_>,
    haystack: &[u8],
    from: usize,
) -> Candidates {
    // SAFETY: the caller vouches for the level.
    unsafe {
        match level {
            VectorLevel::Avx512 => avx512::<S>(filter, haystack, from),
            VectorLevel::Avx2 => avx2::<S>(filter, haystack, from),
            _ => baseline(level, filter, haystack, from),
        }
    }
}

/// Tests the positions from `$origin` on, by `$load` of a vector at an index into the haystack.
/// It gives a mask of the lanes that pass.
///
/// It is a macro, because a closure in generic code would not have the instruction set.
macro_rules! test {
    ($vector:ty, $probes:expr, $shape:expr, $origin:expr, |$index:ident| $load:expr) => {{
        let (probes, Shape { bytes, classes, teddy, groups }): (&[u8], Shape) = ($probes, $shape);
        macro_rules! join {
            ($all:expr, $join:ident, $test:ident, $first:expr, $count:expr, $table_offset:expr) => {{
                let (mut all, mut number) = (<$vector>::splat($all), $first);
                while number < $first + $count {
                    let $index = isize::wrapping_add($origin, Probe::at(probes, number).offset() as isize);
                    all = all.$join($load.$test(Probe::at(probes, number + $table_offset)));
                    number += 1;
                }
                all
            }};
        }
        let mut mask = join!(0, or, mismatch, 0, bytes, 0).zeros();
        if classes > 0 {
            mask &= !join!(0xFF, min, look_up, bytes, classes, 0).zeros();
        }
        let (mut any, mut group) = (<$vector>::splat(0), 0);
        while group < groups {
            any = any.or(join!(0xFF, and, look_up, bytes + classes, teddy, group * teddy));
            group += 1;
        }
        if groups > 0 { mask & !any.zeros() } else { mask }
    }};
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi1,bmi2")]
fn avx512<S: KernelShape>(filter: &Prefilter<'_>, haystack: &[u8], from: usize) -> Candidates {
    // SAFETY: this function has the vector's instruction set.
    unsafe {
        find::<__m512i>(
            filter,
            filter.shape_in::<S>(),
            haystack,
            from,
            |probes, origin| {
                test!(__m512i, probes, filter.shape_in::<S>(), origin, |at| {
                    __m512i::load_padded(haystack, at)
                })
            },
        )
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2")]
fn avx2<S: KernelShape>(filter: &Prefilter<'_>, haystack: &[u8], from: usize) -> Candidates {
    let edge = |probes: &[u8], origin: isize| {
        // Mostly two overlapping halves inside the haystack cover the positions that are left.
        let furthest = filter.furthest;
        let last = haystack.len() as isize - 16 - furthest as isize;
        if origin < 0 || last < 0 || furthest >= filter.behind + filter.min_len {
            return avx2_edge(filter, haystack, origin);
        }
        let (low, high, text) = (origin.min(last), last.min(origin + 16), haystack.as_ptr());
        // SAFETY: this function has the vector's instruction set, and both halves start in
        // `0..=last`, which leaves 16 bytes at every offset.
        let mask = unsafe {
            test!(__m256i, probes, filter.shape_in::<S>(), 0, |at| {
                _mm256_loadu2_m128i(text.offset(high + at).cast(), text.offset(low + at).cast())
            })
        };
        ((mask & 0xFFFF) | (mask >> 16) << (high - low)).wrapping_shr((origin - low) as u32)
    };
    // SAFETY: this function has the vector's instruction set.
    unsafe { find::<__m256i>(filter, filter.shape_in::<S>(), haystack, from, edge) }
}

/// A padded load is long at this width, so all shapes share one copy.
#[target_feature(enable = "avx2,bmi1,bmi2")]
#[inline(never)]
fn avx2_edge(filter: &Prefilter<'_>, haystack: &[u8], origin: isize) -> u64 {
    // SAFETY: this function has the vector's instruction set.
    unsafe {
        test!(__m256i, filter.records, filter.shape, origin, |at| {
            __m256i::load_padded(haystack, at)
        })
    }
}

/// Few processors need this, so all shapes share one copy.
#[inline(never)]
fn baseline(
    level: VectorLevel,
    filter: &Prefilter<'_>,
    haystack: &[u8],
    from: usize,
) -> Candidates {
    if level == VectorLevel::Portable {
        return portable::prefilter::<AnyShape>(filter, haystack, from);
    }
    let edge = |_: &[u8], origin: isize| {
        confirm(
            filter,
            haystack,
            origin.wrapping_add_unsigned(filter.behind) as usize,
            0xFFFF,
        )
    };
    // SAFETY: this module is compiled only for targets with SSE2.
    unsafe { find::<__m128i>(filter, filter.shape, haystack, from, edge) }
}

/// `edge` tests one vector of positions, given their first origin, where loads would leave the
/// haystack.
///
/// # Safety
/// The processor has the instruction set of `V`.
#[inline(always)]
unsafe fn find<V: Vector>(
    filter: &Prefilter<'_>,
    shape: Shape,
    haystack: &[u8],
    mut at: usize,
    edge: impl Fn(&[u8], isize) -> u64,
) -> Candidates {
    let probes = &filter.records[..shape.records() * Probe::LEN];
    let end = (haystack.len() + 1).saturating_sub(filter.min_len);
    debug_assert_eq!(shape, filter.shape);
    // Two vectors a turn hide the latency of their mask.
    let block = 64.min(2 * V::LANES);
    while at < end {
        // A block that starts before this position holds only positions before `end`, and reads
        // nothing after the haystack. A short haystack is spared working it out.
        let mut inner_end = 0;
        if end - at >= block && at >= filter.behind {
            let furthest = filter.furthest;
            let readable = haystack
                .len()
                .saturating_sub(furthest.saturating_sub(filter.behind));
            inner_end = end.min(readable).saturating_sub(block - 1);
        }
        let (mut mask, mut lanes) = (0, block);
        if at < inner_end {
            // From the second block on, the first probe's loads are aligned.
            let first = probes.first().map_or(0, |_| Probe::at(probes, 0).offset());
            let mut stride =
                block - (haystack.as_ptr().addr() + at - filter.behind).wrapping_add(first) % block;
            loop {
                let mut lane = 0;
                while lane < block {
                    let origin = (at - filter.behind + lane) as isize;
                    // SAFETY: the caller vouches for the instruction set, and `behind <= at <
                    // inner_end` keeps every load inside the haystack.
                    mask |= unsafe {
                        test!(V, probes, shape, origin, |at| V::load(
                            haystack.as_ptr().offset(at)
                        ))
                    } << lane;
                    lane += V::LANES;
                }
                if mask != 0 || at + stride >= inner_end {
                    break;
                }
                at += stride;
                stride = block;
            }
            if !V::IS_EXACT && shape.classes + shape.groups > 0 {
                mask = confirm(filter, haystack, at, mask);
            }
        } else {
            mask = edge(probes, (at as isize).wrapping_sub_unsigned(filter.behind));
            mask &= u64::MAX >> 64usize.saturating_sub(end - at);
            lanes = V::LANES;
        }
        at += lanes;
        if mask != 0 {
            return Candidates {
                end: at,
                mask: mask << (64 - lanes),
            };
        }
    }
    Candidates { end, mask: 0 }
}

/// Clears the bits of `mask` whose positions, counted from `base`, fail the exact test.
#[inline(never)]
fn confirm(filter: &Prefilter<'_>, haystack: &[u8], base: usize, mut mask: u64) -> u64 {
    let mut untested = mask;
    while untested != 0 {
        let lane = untested.trailing_zeros();
        untested &= untested - 1;
        if !filter.passes(filter.shape, haystack, base + lane as usize) {
            mask ^= 1 << lane;
        }
    }
    mask
}
