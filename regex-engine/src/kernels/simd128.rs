//! The kernels for WebAssembly with `simd128`.

use core::arch::wasm32::*;

use super::vector::grams::{Words, load_each};
use super::vector::narrow::{self, Narrow};
pub use super::vector::narrow::{gram_window, prefilter};
pub use super::vector::runs::{run, run_back};
pub use super::vector::set_runs::{set_run, set_run_back};
use super::vector::{Baseline, Mask, Vector};
use super::{ConstMembers, VectorLevel};
use crate::kernels::probe::Probe;

pub type Base = v128;
pub type Marks = u32;

pub fn supported_level() -> VectorLevel {
    VectorLevel::Simd128
}

impl Vector for v128 {
    const LANES: usize = 16;
    type Mask = Self;

    #[inline(always)]
    unsafe fn load(bytes: *const u8) -> Self {
        // SAFETY: the caller vouches for the bytes.
        unsafe { v128_load(bytes.cast()) }
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        u8x16_splat(byte)
    }

    /// A negated comparison, so that the compiler joins the probes by `and` and drops `zeros`.
    #[inline(always)]
    unsafe fn differs(self, other: Self) -> Self {
        u8x16_ne(self, other)
    }

    #[inline(always)]
    unsafe fn look_up(self, probe: Probe<'_>) -> Self {
        narrow::look_up(self, probe)
    }

    #[inline(always)]
    unsafe fn or(self, other: Self) -> Self {
        v128_or(self, other)
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        v128_and(self, other)
    }

    #[inline(always)]
    unsafe fn min(self, other: Self) -> Self {
        u8x16_min(self, other)
    }

    #[inline(always)]
    unsafe fn zeros(self) -> Self {
        u8x16_eq(self, u8x16_splat(0))
    }
}

impl Mask for v128 {
    #[inline(always)]
    fn without(self, other: Self) -> Self {
        v128_andnot(self, other)
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        u8x16_bitmask(self).into()
    }
}

impl Baseline for v128 {
    const MARK_BITS: usize = 1;
    const MAX_RANGES: usize = usize::MAX;

    #[inline(always)]
    fn from_words(low: u64, high: u64) -> Self {
        u64x2(low, high)
    }

    #[inline(always)]
    fn equals(self, byte: u8) -> Self {
        u8x16_eq(self, u8x16_splat(byte))
    }

    #[inline(always)]
    fn in_range(self, first: u8, last: u8) -> Self {
        // Moving `first` to the bottom of the signed range leaves a comparison that every host has.
        let moved = u8x16_add(self, u8x16_splat(128u8.wrapping_sub(first)));
        i8x16_lt(moved, u8x16_splat((last - first).wrapping_sub(127)))
    }

    #[inline(always)]
    fn marks(self) -> Marks {
        u8x16_bitmask(self).into()
    }

    #[inline(always)]
    fn listed<M: ConstMembers>(self) -> Self {
        narrow::listed::<Self, M>(self)
    }
}

impl Narrow for v128 {
    #[inline(always)]
    fn shuffle(self, indices: Self) -> Self {
        u8x16_swizzle(self, indices)
    }

    /// An x86 host has no shift of bytes, and its stand-in costs more than this.
    #[inline(always)]
    fn high_nibbles(self) -> Self {
        v128_and(u16x8_shr(self, 4), u8x16_splat(15))
    }

    #[inline(always)]
    fn wrapping_add(self, other: Self) -> Self {
        u8x16_add(self, other)
    }

    #[inline(always)]
    fn overlaps(self, other: Self) -> Self {
        u8x16_ne(v128_and(self, other), u8x16_splat(0))
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        !v128_any_true(self)
    }

    #[inline(always)]
    fn bits_of_four(masks: [Self; 4]) -> u64 {
        masks[0].bits() | masks[1].bits() << 16 | masks[2].bits() << 32 | masks[3].bits() << 48
    }
}

impl Words for v128 {
    #[inline(always)]
    unsafe fn splat_word(word: u32) -> Self {
        u32x4_splat(word)
    }

    #[inline(always)]
    unsafe fn times(self, other: Self) -> Self {
        u32x4_mul(self, other)
    }

    #[inline(always)]
    unsafe fn left(self, bits: u32) -> Self {
        u32x4_shl(self, bits)
    }

    #[inline(always)]
    unsafe fn right(self, bits: u32) -> Self {
        u32x4_shr(self, bits)
    }

    #[inline(always)]
    unsafe fn after(self, earlier: Self) -> Self {
        u32x4_shuffle::<3, 4, 5, 6>(earlier, self)
    }

    #[inline(always)]
    unsafe fn gather(self, table: *const u8) -> Self {
        // SAFETY: the caller vouches for the instruction set and the offsets.
        unsafe { load_each::<Self, 4>(self, table) }
    }

    #[inline(always)]
    unsafe fn store(self, bytes: *mut u8) {
        // SAFETY: the caller vouches for the instruction set and the bytes.
        unsafe { v128_store(bytes.cast(), self) }
    }

    #[inline(always)]
    unsafe fn load_to_end(haystack: &[u8], at: usize) -> Self {
        narrow::load_to_end(haystack, at)
    }
}
