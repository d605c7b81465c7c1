//! Chooses the prefilter's vector.

use core::arch::x86_64::__m128i;

use super::super::level::known_level;
use super::super::prefilter::KernelShape;
use super::super::vector::prefilter::{Edges, confirm, find};

use super::super::prefilter::AnyShape;
use super::super::{Candidates, Prefilter, VectorLevel, vector_level};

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
            VectorLevel::Avx2 => super::avx2::prefilter::<S>(filter, haystack, from),
            _ => baseline(level, filter, haystack, from),
        }
    }
}

/// Few processors need this, so all shapes share one copy.
#[cold]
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
