//! The filter of literals with AVX2, and with AVX-512 where that gathers quickly.

use core::arch::x86_64::*;
use core::ops::Range;

use super::super::grams::{WINDOW, Window};
use super::super::vector::grams::{Words, find_window, load_each};
use super::super::{VectorLevel, vector_level};
use super::vector::load_padded;
use crate::table::grams::GramFilter;

/// See [`GramFilter::next_window`].
#[inline(always)]
pub fn gram_window<const SHORT: bool>(
    filter: &GramFilter<'_>,
    haystack: &[u8],
    starts: Range<usize>,
    ruled_out: &mut [u8; WINDOW],
) -> Window {
    // SAFETY: the level in use is never above what the processor supports.
    unsafe {
        match vector_level() {
            #[cfg(not(regex_aot_no_avx512))]
            VectorLevel::Avx512 if gathers_quickly() => {
                super::avx512::gram_window::<SHORT>(filter, haystack, starts, ruled_out)
            }
            VectorLevel::Avx2 | VectorLevel::Avx512 => {
                avx2::<SHORT>(filter, haystack, starts, ruled_out)
            }
            _ => filter.by_words::<SHORT>(haystack, starts, ruled_out),
        }
    }
}

/// Gathers are microcoded on AMD's processors, and on Intel's that are patched against gather data
/// sampling. The instruction `serialize` marks Intel's later ones.
#[cfg(not(regex_aot_no_avx512))]
#[inline(always)]
fn gathers_quickly() -> bool {
    use core::sync::atomic::{AtomicU8, Ordering};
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
/// The processor supports [`VectorLevel::Avx2`].
#[target_feature(enable = "avx2,bmi1,bmi2")]
pub unsafe fn avx2<const SHORT: bool>(
    filter: &GramFilter<'_>,
    haystack: &[u8],
    starts: Range<usize>,
    ruled_out: &mut [u8; WINDOW],
) -> Window {
    // SAFETY: this function has the vector's instruction set.
    unsafe { find_window::<__m256i, SHORT>(filter, haystack, starts, ruled_out) }
}

impl Words for __m256i {
    #[inline(always)]
    unsafe fn splat_word(word: u32) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { _mm256_set1_epi32(word as i32) }
    }

    #[inline(always)]
    unsafe fn times(self, other: Self) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { _mm256_mullo_epi32(self, other) }
    }

    #[inline(always)]
    unsafe fn left(self, bits: u32) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { _mm256_sll_epi32(self, _mm_cvtsi32_si128(bits as i32)) }
    }

    #[inline(always)]
    unsafe fn right(self, bits: u32) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { _mm256_srl_epi32(self, _mm_cvtsi32_si128(bits as i32)) }
    }

    #[inline(always)]
    unsafe fn after(self, earlier: Self) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { _mm256_alignr_epi8::<12>(self, _mm256_permute2x128_si256::<0x21>(earlier, self)) }
    }

    #[inline(always)]
    unsafe fn gather(self, table: *const u8) -> Self {
        // SAFETY: the caller vouches for the instruction set and the offsets.
        unsafe { load_each::<Self, 8>(self, table) }
    }

    #[inline(always)]
    unsafe fn store(self, bytes: *mut u8) {
        // SAFETY: the caller vouches for the instruction set and the bytes.
        unsafe { _mm256_storeu_si256(bytes.cast(), self) }
    }

    #[inline(always)]
    unsafe fn load_to_end(haystack: &[u8], at: usize) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { load_padded(haystack, at as isize) }
    }
}
