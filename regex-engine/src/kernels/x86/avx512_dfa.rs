//! A DFA's kernels, which need the 64-byte look-ups of AVX-512.

#![allow(
    clippy::incompatible_msrv,
    reason = "older compilers leave this module out"
)]

use core::arch::x86_64::*;

use super::super::LetterBlock;
use super::super::dfa::{LEAP, Stepper};
use super::super::vector::Vector;
use super::super::vector::grams::Words;
use super::avx512::{LANES, load_padded};
use crate::table::short_symbols::ShortSymbols;
use crate::table::{corrupt, head};

/// # Safety
/// The processor supports [`super::VectorLevel::Avx512`].
#[inline(always)]
unsafe fn load(bytes: &[u8]) -> __m512i {
    // SAFETY: the caller vouches for the instruction set, and the slice has 64 bytes.
    unsafe { __m512i::load(head(bytes, 64).as_ptr()) }
}

/// The entries of `table` that the low seven bits of `indices` name.
///
/// # Safety
/// The processor supports [`super::VectorLevel::Avx512`].
#[inline(always)]
unsafe fn look_up(table: &[u8], indices: __m512i) -> __m512i {
    // SAFETY: the caller vouches for the instruction set.
    unsafe { _mm512_permutex2var_epi8(load(table), indices, load(&table[64..])) }
}

/// The same for all eight bits.
///
/// # Safety
/// The processor supports [`super::VectorLevel::Avx512`].
#[inline(always)]
unsafe fn look_up_any(table: &[u8; 256], indices: __m512i) -> __m512i {
    // SAFETY: the caller vouches for the instruction set.
    unsafe {
        let (low, high) = (look_up(table, indices), look_up(&table[128..], indices));
        _mm512_mask_blend_epi8(_mm512_movepi8_mask(indices), low, high)
    }
}

/// See [`LetterBlock::read`].
///
/// # Safety
/// The processor supports [`super::VectorLevel::Avx512`].
#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
pub unsafe fn read_letters(
    block: &mut LetterBlock,
    symbols: ShortSymbols<'_>,
    text: &[u8],
) -> bool {
    // SAFETY: this function has the instruction set. Each store is to an array of 64 bytes.
    unsafe {
        let bytes = load_padded(text, 0);
        let high = _mm512_movepi8_mask(bytes);
        let Some(&lead @ 0xC2..0xE0) = text
            .get(high.trailing_zeros() as usize)
            .filter(|_| high != 0)
        else {
            return false;
        };
        let leads = bytes
            .or(__m512i::splat(1))
            .differs(__m512i::splat(lead | 1))
            .zeros();
        let pairs = leads & _mm512_cmplt_epi8_mask(bytes, __m512i::splat(0xC0)) >> 1;
        block.len = text
            .len()
            .min((!high | pairs | pairs << 1).trailing_ones() as usize);
        let starts = _bzhi_u64(!high | pairs, block.len as u32);
        block.count = starts.count_ones() as usize;

        // The last bit of a first byte says which half of the page its second byte is in.
        let in_upper_half = (pairs & _mm512_test_epi8_mask(bytes, __m512i::splat(1))) << 1;
        let in_page = _mm512_mask_add_epi8(bytes, in_upper_half, bytes, __m512i::splat(64));
        let page = &symbols.first[usize::from(lead & 0x1E) << 6..];
        let keys =
            _mm512_mask_blend_epi8(high, look_up(symbols.first, bytes), look_up(page, in_page));
        let found = look_up_any(symbols.second, keys);
        _mm512_maskz_compress_epi8(!high | pairs << 1, found).store(block.symbols.as_mut_ptr());
        _mm512_maskz_compress_epi8(starts, load(&LANES)).store(block.offsets.as_mut_ptr());
    }
    block.count > 0
}

/// See [`Stepper::leap`].
///
/// # Safety
/// The processor supports [`super::VectorLevel::Avx512`], and the stepper has at most 32 states.
#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,bmi1,bmi2")]
#[inline(never)]
pub unsafe fn leap(stepper: &mut Stepper<'_>, symbols: &[u8]) -> usize {
    let Stepper {
        table,
        states,
        last_column,
        first,
        count,
        ..
    } = *stepper;
    let mut taken = 0;
    // SAFETY: this function has the instruction set. A masked load touches only the entries of the
    // states in the range, which by the stepper's invariants every column has.
    unsafe {
        // A state outside the range leads to itself, so it is still there when the leap ends.
        let (stay, in_range) = (
            _mm512_castsi512_si256(load(&LANES)),
            _bzhi_u32(u32::MAX, count as u32).wrapping_shl(first as u32),
        );
        let mut state = _mm256_set1_epi8(stepper.state as i8);
        for leap in symbols.chunks_exact(LEAP) {
            macro_rules! moves {
                ($index:literal) => {{
                    let column = usize::from(leap[$index]) * states;
                    if column > last_column {
                        corrupt()
                    }
                    _mm256_mask_loadu_epi8(stay, in_range, table.as_ptr().add(column).cast())
                }};
                (($earlier:tt $later:tt)) => {
                    _mm256_permutexvar_epi8(moves!($earlier), moves!($later))
                };
            }
            state = _mm256_permutexvar_epi8(state, moves!((((0 1) (2 3)) ((4 5) (6 7)))));
            let next = _mm_cvtsi128_si32(_mm256_castsi256_si128(state)) as u8 as usize;
            if next.wrapping_sub(first) >= count {
                break;
            }
            (stepper.state, taken) = (next, taken + LEAP);
        }
    }
    taken
}

/// See [`Stepper::leap_over_text`].
///
/// # Safety
/// As for [`leap`].
#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,bmi1,bmi2")]
pub unsafe fn leap_over_text(stepper: &mut Stepper<'_>, narrow: &[u8], text: &[u8]) -> usize {
    let (mut at, mut symbols) = (0, [0; 64]);
    loop {
        // SAFETY: the caller vouches for all that the callees ask, and the store is to 64 bytes.
        let taken = unsafe {
            let bytes = load_padded(text, at as isize);
            let (found, others) = match narrow.first_chunk() {
                Some(table) => (look_up_any(table, bytes), 0),
                None => (look_up(narrow, bytes), _mm512_movepi8_mask(bytes)),
            };
            found.store(symbols.as_mut_ptr());
            leap(
                stepper,
                &symbols[..(text.len() - at).min(others.trailing_zeros() as usize)],
            )
        };
        at += taken;
        if taken < symbols.len() {
            return at;
        }
    }
}
