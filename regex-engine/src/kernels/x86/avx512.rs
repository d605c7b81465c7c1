//! The vector of AVX-512, which Rust has had since 1.89.

#![allow(
    clippy::incompatible_msrv,
    reason = "older compilers leave this module out"
)]

use core::arch::x86_64::*;
use core::ops::Range;

use super::super::grams::{WINDOW, Window};
use super::super::prefilter::KernelShape;
use super::super::vector::Vector;
use super::super::vector::grams::{Words, find_window};
use super::super::vector::prefilter::{Edges, find, scout, test_lanes};
use super::super::{Candidates, Prefilter};
use crate::kernels::probe::Probe;
use crate::table::grams::GramFilter;
use crate::table::head;

/// Each lane's own number.
pub(super) static LANES: [u8; 64] = {
    let (mut lanes, mut lane) = ([0; 64], 0);
    while lane < 64 {
        lanes[lane] = lane as u8;
        lane += 1;
    }
    lanes
};

/// So many positions are tested soonest with no setting up at all. It fits the byte that `bzhi` reads.
const SHORT_TEXT: usize = 128;

/// The main loop's aligned loads and staged probes take about so many positions to pay for its setting
/// up. Dense candidates are mostly among them too.
const FIRST_POSITIONS: usize = 512;

/// # Safety
/// The processor supports [`super::VectorLevel::Avx512`].
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi1,bmi2")]
#[inline(never)]
pub unsafe fn prefilter<S: KernelShape>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    mut at: usize,
) -> Candidates {
    let end = (haystack.len() + 1).saturating_sub(filter.min_len);
    if end.saturating_sub(at) > SHORT_TEXT {
        // SAFETY: this function has the vector's instruction set.
        return unsafe { long_prefilter::<S>(filter, haystack, at) };
    }
    while at < end {
        let origin = at as isize - filter.behind as isize;
        // SAFETY: this function has the vector's instruction set, and `at` is before `end`.
        let mask = unsafe {
            _bzhi_u64(
                masked_block::<S>(filter, haystack, origin),
                (end - at) as u32,
            )
        };
        at += 64;
        if mask != 0 {
            return Candidates { end: at, mask };
        }
    }
    Candidates { end, mask: 0 }
}

/// # Safety
/// The processor supports [`super::VectorLevel::Avx512`], and over [`SHORT_TEXT`] positions are left.
#[inline(never)]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi1,bmi2")]
unsafe fn long_prefilter<S: KernelShape>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    mut at: usize,
) -> Candidates {
    let end = (haystack.len() + 1).saturating_sub(filter.min_len);
    let is_long = end - at > 2 * FIRST_POSITIONS;
    let until = if is_long {
        at + FIRST_POSITIONS
    } else {
        end - SHORT_TEXT
    };
    let shape = filter.shape_in::<S>();
    let probes = head(filter.records, shape.records() * Probe::LEN);
    while at < until {
        let origin = at as isize - filter.behind as isize;
        // SAFETY: this function has the vector's instruction set. No load reaches as far as `SHORT_TEXT`
        // from `at`, by the prefilter's invariants.
        let mask = unsafe {
            match origin {
                ..0 => masked_block::<S>(filter, haystack, origin),
                _ => test_lanes!(__m512i, true, probes, shape, origin, |at| __m512i::load(
                    haystack.as_ptr().offset(at)
                )),
            }
        };
        at += 64;
        if mask != 0 {
            return Candidates { end: at, mask };
        }
    }
    // SAFETY: this function has the vector's instruction set.
    unsafe {
        match is_long {
            true => main_loop::<S>(filter, haystack, at),
            false => prefilter::<S>(filter, haystack, at),
        }
    }
}

/// # Safety
/// The processor supports [`super::VectorLevel::Avx512`].
#[inline(never)]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi1,bmi2")]
unsafe fn main_loop<S: KernelShape>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    from: usize,
) -> Candidates {
    // SAFETY: this function has the vector's instruction set.
    unsafe { find::<__m512i, S, true>(filter, haystack, from) }
}

/// Tests 64 positions, with a mask that keeps each load inside the haystack. The earliest probe of the
/// first reads at `origin`.
///
/// # Safety
/// The processor supports [`super::VectorLevel::Avx512`], and `origin` is that of a position in the
/// haystack or at its end.
#[inline(always)]
unsafe fn masked_block<S: KernelShape>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    origin: isize,
) -> u64 {
    let shape = filter.shape_in::<S>();
    let probes = head(filter.records, shape.records() * Probe::LEN);
    let first = origin.max(0);
    // SAFETY: the caller vouches for the instruction set. A lane's distance from `first` lies in
    // `-MAX_REACH..128`, by the prefilter's invariants. So as a byte it is below `inside` only if the
    // lane is in the haystack, and a masked load touches no other.
    unsafe {
        let inside = __m512i::splat((haystack.len() - first as usize).min(128) as u8);
        let distances = _mm512_add_epi8(
            __m512i::load(LANES.as_ptr()),
            __m512i::splat((origin - first) as u8),
        );
        let text = haystack.as_ptr().wrapping_offset(origin);
        test_lanes!(__m512i, true, probes, shape, 0, |offset| {
            let distances = _mm512_add_epi8(distances, __m512i::splat(offset as u8));
            let lanes = _mm512_cmplt_epu8_mask(distances, inside);
            _mm512_maskz_loadu_epi8(lanes, text.wrapping_offset(offset).cast())
        })
    }
}

/// # Safety
/// The processor supports [`super::VectorLevel::Avx512`].
#[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2")]
pub unsafe fn gram_window<const SHORT: bool>(
    filter: &GramFilter<'_>,
    haystack: &[u8],
    starts: Range<usize>,
    ruled_out: &mut [u8; WINDOW],
) -> Window {
    // SAFETY: this function has the vector's instruction set.
    unsafe { find_window::<__m512i, SHORT>(filter, haystack, starts, ruled_out) }
}

impl Vector for __m512i {
    const LANES: usize = 64;

    common_methods!(_mm512_set1_epi8 _mm512_xor_si512 _mm512_or_si512 _mm512_and_si512 _mm512_min_epu8);
    nibble_look_up!(_mm512_broadcast_i32x4 _mm512_set1_epi8 _mm512_srli_epi16 _mm512_shuffle_epi8);

    #[inline(always)]
    unsafe fn zeros(self) -> u64 {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { _mm512_testn_epi8_mask(self, self) }
    }
}

impl Words for __m512i {
    #[inline(always)]
    unsafe fn splat_word(word: u32) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { _mm512_set1_epi32(word as i32) }
    }

    #[inline(always)]
    unsafe fn times(self, other: Self) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { _mm512_mullo_epi32(self, other) }
    }

    #[inline(always)]
    unsafe fn left(self, bits: u32) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { _mm512_sll_epi32(self, _mm_cvtsi32_si128(bits as i32)) }
    }

    #[inline(always)]
    unsafe fn right(self, bits: u32) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { _mm512_srl_epi32(self, _mm_cvtsi32_si128(bits as i32)) }
    }

    #[inline(always)]
    unsafe fn after(self, earlier: Self) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { _mm512_alignr_epi32::<15>(self, earlier) }
    }

    #[inline(always)]
    unsafe fn gather(self, table: *const u8) -> Self {
        // SAFETY: the caller vouches for the instruction set and the offsets.
        unsafe { _mm512_i32gather_epi32::<1>(self, table.cast()) }
    }

    #[inline(always)]
    unsafe fn store(self, bytes: *mut u8) {
        // SAFETY: the caller vouches for the instruction set and the bytes.
        unsafe { _mm512_storeu_si512(bytes.cast(), self) }
    }

    #[inline(always)]
    unsafe fn load_to_end(haystack: &[u8], at: usize) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { load_padded(haystack, at as isize) }
    }
}

impl Edges for __m512i {
    #[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2")]
    #[inline(never)]
    unsafe fn scout(filter: &Prefilter<'_>, haystack: &[u8], at: usize) -> usize {
        // SAFETY: this function has the vector's instruction set.
        unsafe { scout::<Self>(filter, haystack, at) }
    }

    #[inline(always)]
    unsafe fn edge<S: KernelShape>(
        filter: &Prefilter<'_>,
        _: &[u8],
        haystack: &[u8],
        origin: isize,
    ) -> u64 {
        let at = origin.wrapping_add_unsigned(filter.behind) as usize;
        // So few positions are left that it takes its way for a short text, and does not come back here.
        let text = filter.up_to(haystack, at + 64);
        // SAFETY: the caller vouches for the instruction set.
        let found = unsafe { prefilter::<S>(filter, text, at) };
        if found.end == at + 64 { found.mask } else { 0 }
    }
}

/// The bytes from `index`, with zeros for those outside the haystack.
///
/// # Safety
/// The processor supports [`super::VectorLevel::Avx512`].
#[inline(always)]
pub(super) unsafe fn load_padded(haystack: &[u8], index: isize) -> __m512i {
    // SAFETY: the caller vouches for the instruction set. A masked load touches only the
    // selected lanes, which lie inside the haystack.
    unsafe {
        let before_end = (haystack.len() as isize - index).clamp(0, 64) as u32;
        let before_start = (-index).clamp(0, 64) as u32;
        let inside = _bzhi_u64(u64::MAX, before_end) & !_bzhi_u64(u64::MAX, before_start);
        _mm512_maskz_loadu_epi8(inside, haystack.as_ptr().wrapping_offset(index).cast())
    }
}
