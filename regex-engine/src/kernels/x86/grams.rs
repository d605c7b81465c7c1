//! The filter of literals with AVX-512, which looks up sixteen grams in one instruction.

#![allow(
    clippy::incompatible_msrv,
    reason = "older compilers leave this module out"
)]

use core::arch::x86_64::*;
use core::ops::Range;
use core::sync::atomic::{AtomicU8, Ordering};

use super::super::grams::{FIRST_CARRY, LAG, WINDOW, Window};
use super::super::{VectorLevel, vector_level};
use crate::literals::{GRAM_MULTIPLIER, GRAM_SHIFT, GramFilter};
use crate::table::corrupt;

/// See [`GramFilter::next_window`]. None on a processor where plain loads are faster.
#[inline(always)]
pub fn gram_window(
    filter: &GramFilter<'_>,
    haystack: &[u8],
    starts: Range<usize>,
    ruled_out: &mut [u8; WINDOW],
) -> Option<Window> {
    // SAFETY: the level in use is never above what the processor supports.
    (vector_level() == VectorLevel::Avx512 && gathers_quickly()).then(|| unsafe {
        match filter.short_grams {
            [] => by_gathers::<false>(filter, haystack, starts, ruled_out),
            _ => by_gathers::<true>(filter, haystack, starts, ruled_out),
        }
    })
}

/// Gathers are microcoded on AMD's processors, and on Intel's that are patched against gather data
/// sampling. The instruction `serialize` marks Intel's later ones.
#[inline(always)]
fn gathers_quickly() -> bool {
    const SERIALIZE_BIT: u32 = 14;
    const UNKNOWN: u8 = 2;
    static ANSWER: AtomicU8 = AtomicU8::new(UNKNOWN);
    #[cold]
    fn ask() -> bool {
        let answer = super::cpuid(7).edx >> SERIALIZE_BIT & 1;
        ANSWER.store(answer as u8, Ordering::Relaxed);
        answer == 1
    }
    match ANSWER.load(Ordering::Relaxed) {
        UNKNOWN => ask(),
        answer => answer == 1,
    }
}

/// # Safety
/// The processor supports [`VectorLevel::Avx512`].
#[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2")]
unsafe fn by_gathers<const SHORT: bool>(
    filter: &GramFilter<'_>,
    haystack: &[u8],
    starts: Range<usize>,
    ruled_out: &mut [u8; WINDOW],
) -> Window {
    let (Some(last), Some(short_last)) = (
        filter.grams.len().checked_sub(4),
        filter.short_grams.len().checked_sub(4 * usize::from(SHORT)),
    ) else {
        corrupt()
    };
    let splat = |value: u32| _mm512_set1_epi32(value as i32);
    let lanes_below = |count: usize| _bzhi_u64(u64::MAX, count.min(WINDOW) as u32);
    let look_up = |table: &[u8], last: usize, mask: u32, grams: __m512i| {
        let product =
            _mm512_mullo_epi32(_mm512_and_si512(grams, splat(mask)), splat(GRAM_MULTIPLIER));
        let index = _mm512_and_si512(_mm512_srli_epi32::<GRAM_SHIFT>(product), splat(last as u32));
        // SAFETY: the shift leaves an index positive, and it has no bit that `last` lacks. So it is
        // at most `last`, which leaves four bytes of the table.
        unsafe { _mm512_i32gather_epi32::<1>(index, table.as_ptr().cast()) }
    };
    // The entries of every fourth gram from `at` on.
    let entries = |at: usize| {
        let inside = lanes_below(haystack.len().saturating_sub(at));
        // SAFETY: a masked load touches only the selected lanes, which lie inside the haystack.
        let grams =
            unsafe { _mm512_maskz_loadu_epi8(inside, haystack.as_ptr().wrapping_add(at).cast()) };
        let own = look_up(filter.grams, last, filter.gram_mask, grams);
        match SHORT {
            true => _mm512_or_si512(
                own,
                look_up(filter.short_grams, short_last, filter.short_mask, grams),
            ),
            false => own,
        }
    };
    let any_of = |a, b, c| _mm512_or_si512(_mm512_or_si512(a, b), c);
    let (mut at, mut carries, limit) = (starts.start, splat(FIRST_CARRY), starts.end + LAG);
    while at < limit {
        let (a, b, c, d) = (
            entries(at),
            entries(at + 1),
            entries(at + 2),
            entries(at + 3),
        );
        let own = any_of(
            _mm512_slli_epi32::<8>(b),
            _mm512_slli_epi32::<16>(c),
            _mm512_slli_epi32::<24>(d),
        );
        let spilt = any_of(
            _mm512_srli_epi32::<24>(b),
            _mm512_srli_epi32::<16>(c),
            _mm512_srli_epi32::<8>(d),
        );
        let window = any_of(a, own, _mm512_alignr_epi32::<15>(spilt, carries));
        let candidates = _mm512_cmpneq_epi8_mask(window, splat(u32::MAX)) & lanes_below(limit - at);
        if candidates != 0 {
            // SAFETY: the array has the size of a vector.
            unsafe { _mm512_storeu_si512(ruled_out.as_mut_ptr().cast(), window) };
            return Window { at, candidates };
        }
        (at, carries) = (at + WINDOW, spilt);
    }
    Window { at, candidates: 0 }
}
