//! The vectors of SSE2 and AVX2.

use core::arch::x86_64::*;

use super::super::byte_set::MAX_RANGES;
use super::super::vector::{Baseline, Vector, load_short};
use crate::kernels::probe::Probe;

/// Implements the methods that are one intrinsic, or the same few, at every width.
macro_rules! common_methods {
    ($splat:ident $xor:ident $or:ident $and:ident $min:ident) => {
        type Mask = u64;

        #[inline(always)]
        unsafe fn load(bytes: *const u8) -> Self {
            // The intrinsic is the same instruction, but in a debug build it first makes several calls.
            // SAFETY: the caller vouches for the bytes, and any bytes are a vector.
            unsafe {
                core::mem::transmute::<[u8; Self::LANES], Self>(
                    *(bytes as *const [u8; Self::LANES]),
                )
            }
        }

        #[inline(always)]
        unsafe fn splat(byte: u8) -> Self {
            // SAFETY: the caller vouches for the instruction set.
            unsafe { $splat(byte as i8) }
        }

        #[inline(always)]
        unsafe fn differs(self, other: Self) -> Self {
            // SAFETY: the caller vouches for the instruction set.
            unsafe { $xor(self, other) }
        }

        #[inline(always)]
        unsafe fn or(self, other: Self) -> Self {
            // SAFETY: the caller vouches for the instruction set.
            unsafe { $or(self, other) }
        }

        #[inline(always)]
        unsafe fn and(self, other: Self) -> Self {
            // SAFETY: the caller vouches for the instruction set.
            unsafe { $and(self, other) }
        }

        #[inline(always)]
        unsafe fn min(self, other: Self) -> Self {
            // SAFETY: the caller vouches for the instruction set.
            unsafe { $min(self, other) }
        }
    };
}

macro_rules! nibble_look_up {
    ($broadcast:ident $splat:ident $shift:ident $shuffle:ident) => {
        #[inline(always)]
        unsafe fn look_up(self, probe: Probe<'_>) -> Self {
            // SAFETY: the caller vouches for the instruction set, and each table has 16 bytes.
            unsafe {
                let low = $broadcast(__m128i::load(probe.low().as_ptr()));
                let high = $broadcast(__m128i::load(probe.high().as_ptr()));
                let nibble = $splat(15);
                $shuffle(low, self.and(nibble)).and($shuffle(high, $shift::<4>(self).and(nibble)))
            }
        }
    };
}

impl Vector for __m128i {
    const LANES: usize = 16;
    const IS_EXACT: bool = false;

    common_methods!( _mm_set1_epi8 _mm_xor_si128 _mm_or_si128 _mm_and_si128 _mm_min_epu8);

    #[inline(always)]
    unsafe fn look_up(self, probe: Probe<'_>) -> Self {
        // SAFETY: this module is compiled only for targets with SSE2.
        unsafe {
            let mut found = _mm_setzero_si128();
            for range in probe.cover().chunks_exact(2) {
                let (first, last) = (range[0], range[1]);
                let moved = _mm_sub_epi8(self, _mm_set1_epi8(first as i8));
                let capped = moved.min(_mm_set1_epi8(last.wrapping_sub(first) as i8));
                found = found.or(_mm_cmpeq_epi8(moved, capped));
            }
            found
        }
    }

    #[inline(always)]
    unsafe fn zeros(self) -> u64 {
        // SAFETY: this module is compiled only for targets with SSE2.
        unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(self, _mm_setzero_si128())) as u32 as u64 }
    }
}

impl Vector for __m256i {
    const LANES: usize = 32;

    common_methods!( _mm256_set1_epi8 _mm256_xor_si256 _mm256_or_si256 _mm256_and_si256 _mm256_min_epu8);
    nibble_look_up!(_mm256_broadcastsi128_si256 _mm256_set1_epi8 _mm256_srli_epi16 _mm256_shuffle_epi8);

    #[inline(always)]
    unsafe fn zeros(self) -> u64 {
        // SAFETY: the caller vouches for the instruction set.
        unsafe {
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(self, _mm256_setzero_si256())) as u32 as u64
        }
    }
}

impl Baseline for __m128i {
    const MARK_BITS: usize = 1;
    const MAX_RANGES: usize = MAX_RANGES;

    #[inline(always)]
    fn from_words(low: u64, high: u64) -> Self {
        // SAFETY: this module is compiled only for targets with SSE2.
        unsafe { _mm_set_epi64x(high as i64, low as i64) }
    }

    #[inline(always)]
    fn equals(self, byte: u8) -> Self {
        // SAFETY: this module is compiled only for targets with SSE2.
        unsafe { _mm_cmpeq_epi8(self, _mm_set1_epi8(byte as i8)) }
    }

    #[inline(always)]
    fn in_range(self, first: u8, last: u8) -> Self {
        // SAFETY: this module is compiled only for targets with SSE2.
        unsafe {
            // Moving `last` to the top of the signed range leaves one comparison.
            let moved = _mm_add_epi8(self, _mm_set1_epi8(127u8.wrapping_sub(last) as i8));
            _mm_cmpgt_epi8(moved, _mm_set1_epi8(126u8.wrapping_sub(last - first) as i8))
        }
    }

    #[inline(always)]
    fn marks(self) -> u32 {
        // SAFETY: this module is compiled only for targets with SSE2.
        unsafe { _mm_movemask_epi8(self) as u32 }
    }
}

/// The shuffle that moves a half's bytes down by `shift` lanes and fills the rest with zeros.
#[inline(always)]
fn slide(shift: isize) -> __m128i {
    /// A source with its top bit set selects zero.
    static SOURCES: [u8; 256 + 16] = {
        let (mut sources, mut lane) = ([0x80; 256 + 16], 0);
        while lane < 16 {
            sources[128 + lane] = lane as u8;
            lane += 1;
        }
        sources
    };
    // SAFETY: this module is compiled only for targets with SSE2, and the load starts in `0..256`.
    unsafe { __m128i::load(SOURCES.as_ptr().add(usize::from((shift + 128) as u8))) }
}

/// Each half of `bytes`, moved down by `shift` lanes and filled with zeros.
///
/// # Safety
/// The processor has AVX2.
#[inline(always)]
pub unsafe fn shifted(bytes: __m256i, shift: isize) -> __m256i {
    // SAFETY: the caller vouches for the instruction set.
    unsafe { _mm256_shuffle_epi8(bytes, _mm256_broadcastsi128_si256(slide(shift))) }
}

/// The 16 bytes from `index`, which is within 100 of the haystack, with zeros for those outside it. It
/// loads the nearest 16 bytes inside the haystack, and shifts them into place.
///
/// # Safety
/// The processor has AVX2, and the haystack has at least 16 bytes.
#[inline(always)]
pub unsafe fn load_half(haystack: &[u8], index: isize) -> __m128i {
    let start = index.max(0).min(haystack.len() as isize - 16);
    // SAFETY: the caller vouches for the instruction set, and `start` is in `0..=len - 16`.
    unsafe {
        let bytes = __m128i::load(haystack.as_ptr().offset(start));
        _mm_shuffle_epi8(bytes, slide(index - start))
    }
}

/// [`load_half`] for a whole vector, and a haystack of any length.
///
/// # Safety
/// The processor has AVX2.
#[inline(always)]
pub unsafe fn load_padded(haystack: &[u8], index: isize) -> __m256i {
    // SAFETY: the caller vouches for the instruction set, and `load_half` gets 16 bytes.
    unsafe {
        if haystack.len() >= 16 {
            return _mm256_set_m128i(load_half(haystack, index + 16), load_half(haystack, index));
        }
        let bytes = _mm256_broadcastsi128_si256(load_short(haystack));
        _mm256_shuffle_epi8(bytes, _mm256_set_m128i(slide(index + 16), slide(index)))
    }
}
