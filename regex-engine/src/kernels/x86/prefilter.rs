//! Chooses the prefilter's vector, and tests the haystack's edges with each.

use core::arch::x86_64::{__m128i, __m256i, _mm256_loadu2_m128i};

use super::super::level::known_level;
use super::super::prefilter::KernelShape;
use super::super::vector::Vector;
use super::super::vector::load_short;
use super::super::vector::prefilter::{Edges, confirm, find, scout, test_lanes};
use super::super::{AnyShape, Candidates, Prefilter, VectorLevel, vector_level};
use super::vector::load_padded;

/// See [`super::super::prefilter::Kernel`].
#[inline]
pub fn prefilter<S: KernelShape>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    from: usize,
) -> Candidates {
    // Each arm is a jump, so that this saves no register.
    // SAFETY: the level in use is never above what the processor supports.
    unsafe {
        match known_level() {
            Some(level @ (VectorLevel::Avx512 | VectorLevel::Avx2)) => {
                prefilter_at_level::<S>(level, filter, haystack, from)
            }
            _ => without_wide_vectors(filter, haystack, from),
        }
    }
}

#[cold]
#[inline(never)]
fn without_wide_vectors(filter: &Prefilter<'_>, haystack: &[u8], from: usize) -> Candidates {
    match vector_level() {
        // The processor has only now been asked.
        VectorLevel::Avx512 | VectorLevel::Avx2 => (filter.kernel)(filter, haystack, from),
        level => baseline(level, filter, haystack, from),
    }
}

pub fn compact_prefilter(filter: &Prefilter<'_>, haystack: &[u8], from: usize) -> Candidates {
    let level = vector_level();
    // SSE2 has no table look-up, so it tests most positions of a class one by one.
    if filter.shape.loads() == filter.shape.bytes
        || !matches!(level, VectorLevel::Avx512 | VectorLevel::Avx2)
    {
        return baseline(level, filter, haystack, from);
    }
    let end = (haystack.len() + 1).saturating_sub(filter.min_len);
    let mut at = from;
    while at < end {
        let origin = (at as isize).wrapping_sub_unsigned(filter.behind);
        // SAFETY: the processor supports the level.
        let mask = unsafe { avx2_edge(filter, haystack, origin) }
            & u64::MAX >> 64usize.saturating_sub(end - at);
        at += __m256i::LANES;
        if mask != 0 {
            return Candidates {
                end: at,
                mask: mask << (64 - __m256i::LANES),
            };
        }
    }
    Candidates { end, mask: 0 }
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
            #[cfg(not(regex_aot_no_avx512))]
            VectorLevel::Avx512 => super::avx512::prefilter::<S>(filter, haystack, from),
            VectorLevel::Avx2 => avx2::<S>(filter, haystack, from),
            _ => baseline(level, filter, haystack, from),
        }
    }
}

/// # Safety
/// The processor supports [`VectorLevel::Avx2`].
#[target_feature(enable = "avx2,bmi1,bmi2")]
unsafe fn avx2<S: KernelShape>(filter: &Prefilter<'_>, haystack: &[u8], from: usize) -> Candidates {
    // SAFETY: this function has the vector's instruction set.
    unsafe { find::<__m256i, S, true>(filter, haystack, from) }
}

impl Edges for __m256i {
    #[target_feature(enable = "avx2,bmi1,bmi2")]
    #[inline(never)]
    unsafe fn scout(filter: &Prefilter<'_>, haystack: &[u8], at: usize) -> usize {
        // SAFETY: this function has the vector's instruction set.
        unsafe { scout::<Self>(filter, haystack, at) }
    }

    #[inline(always)]
    unsafe fn edge<S: KernelShape>(
        filter: &Prefilter<'_>,
        probes: &[u8],
        haystack: &[u8],
        origin: isize,
    ) -> u64 {
        // Mostly two overlapping halves inside the haystack cover the positions that are left.
        let furthest = filter.furthest;
        let last = haystack.len() as isize - 16 - furthest as isize;
        if origin < 0 || last < 0 || furthest >= filter.behind + filter.min_len {
            // SAFETY: the caller vouches for the instruction set.
            return unsafe { avx2_edge(filter, haystack, origin) };
        }
        let (low, high, text) = (origin.min(last), last.min(origin + 16), haystack.as_ptr());
        // SAFETY: the caller vouches for the instruction set, and both halves start in `0..=last`,
        // which leaves 16 bytes at every offset.
        let mask = unsafe {
            test_lanes!(__m256i, true, probes, filter.shape_in::<S>(), 0, |at| {
                _mm256_loadu2_m128i(text.offset(high + at).cast(), text.offset(low + at).cast())
            })
        };
        ((mask & 0xFFFF) | (mask >> 16) << (high - low)).wrapping_shr((origin - low) as u32)
    }
}

/// A padded load is long at this width, so all shapes share one copy.
///
/// # Safety
/// The processor supports [`VectorLevel::Avx2`].
#[target_feature(enable = "avx2,bmi1,bmi2")]
#[inline(never)]
unsafe fn avx2_edge(filter: &Prefilter<'_>, haystack: &[u8], origin: isize) -> u64 {
    // A short haystack is padded once, and not by every load.
    // SAFETY: this function has the vector's instruction set, and any bits are bytes.
    unsafe {
        let padded: [u8; 16];
        let haystack = if haystack.len() < 16 {
            padded = core::mem::transmute::<__m128i, [u8; 16]>(load_short(haystack));
            &padded
        } else {
            haystack
        };
        test_lanes!(__m256i, true, filter.records, filter.shape, origin, |at| {
            load_padded(haystack, at)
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
        return one_by_one(filter, haystack, from);
    }
    // SAFETY: this module is compiled only for targets with SSE2.
    unsafe { find::<__m128i, AnyShape, true>(filter, haystack, from) }
}

/// Only tests ask x86-64 for no vectors, so programs are spared the portable kernel's code.
fn one_by_one(filter: &Prefilter<'_>, haystack: &[u8], from: usize) -> Candidates {
    let end = (haystack.len() + 1).saturating_sub(filter.min_len);
    match (from..end).find(|&at| filter.passes(filter.shape, haystack, at)) {
        Some(at) => Candidates {
            end: at + 1,
            mask: 1 << 63,
        },
        None => Candidates { end, mask: 0 },
    }
}

impl Edges for __m128i {
    const IS_COMPACT: bool = true;

    #[inline(always)]
    unsafe fn edge<S: KernelShape>(
        filter: &Prefilter<'_>,
        _: &[u8],
        haystack: &[u8],
        origin: isize,
    ) -> u64 {
        let at = origin.wrapping_add_unsigned(filter.behind) as usize;
        confirm(filter, haystack, at, 0xFFFF)
    }
}
