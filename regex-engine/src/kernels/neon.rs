//! The kernels for aarch64. NEON has no instruction that takes a bit from each lane.

use core::arch::aarch64::*;

use super::vector::grams::{Words, load_each};
use super::vector::narrow::{self, Narrow};
pub use super::vector::narrow::{gram_window, prefilter};
pub use super::vector::runs::{run, run_back};
pub use super::vector::set_runs::{set_run, set_run_back};
use super::vector::{Baseline, Mask, Vector};
use super::{ConstMembers, VectorLevel};
use crate::kernels::probe::Probe;

pub type Base = uint8x16_t;
pub type Marks = u64;

pub fn supported_level() -> VectorLevel {
    VectorLevel::Neon
}

impl Vector for uint8x16_t {
    const LANES: usize = 16;
    type Mask = Self;

    #[inline(always)]
    unsafe fn load(bytes: *const u8) -> Self {
        // SAFETY: the caller vouches for the bytes.
        unsafe { vld1q_u8(bytes) }
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vdupq_n_u8(byte) }
    }

    /// A negated comparison, so that the compiler joins the probes by `and` and drops `zeros`.
    #[inline(always)]
    unsafe fn differs(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vmvnq_u8(vceqq_u8(self, other)) }
    }

    #[inline(always)]
    unsafe fn look_up(self, probe: Probe<'_>) -> Self {
        narrow::look_up(self, probe)
    }

    #[inline(always)]
    unsafe fn or(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vorrq_u8(self, other) }
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vandq_u8(self, other) }
    }

    #[inline(always)]
    unsafe fn min(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vminq_u8(self, other) }
    }

    #[inline(always)]
    unsafe fn zeros(self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vceqzq_u8(self) }
    }
}

impl Mask for uint8x16_t {
    #[inline(always)]
    fn without(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vbicq_u8(self, other) }
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe {
            let weights = weigh(self);
            let pairs = vpaddq_u8(weights, weights);
            let fours = vpaddq_u8(pairs, pairs);
            vgetq_lane_u16::<0>(vreinterpretq_u16_u8(vpaddq_u8(fours, fours))).into()
        }
    }
}

impl Baseline for uint8x16_t {
    const MARK_BITS: usize = 4;
    const MAX_RANGES: usize = usize::MAX;

    #[inline(always)]
    fn from_words(low: u64, high: u64) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vcombine_u8(vcreate_u8(low), vcreate_u8(high)) }
    }

    #[inline(always)]
    fn equals(self, byte: u8) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vceqq_u8(self, vdupq_n_u8(byte)) }
    }

    #[inline(always)]
    fn in_range(self, first: u8, last: u8) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vcleq_u8(vsubq_u8(self, vdupq_n_u8(first)), vdupq_n_u8(last - first)) }
    }

    /// One narrowing shift keeps half of each lane.
    #[inline(always)]
    fn marks(self) -> Marks {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe {
            vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(
                self,
            ))))
        }
    }

    #[inline(always)]
    fn listed<M: ConstMembers>(self) -> Self {
        narrow::listed::<Self, M>(self)
    }
}

impl Narrow for uint8x16_t {
    #[inline(always)]
    fn shuffle(self, indices: Self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vqtbl1q_u8(self, indices) }
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vshrq_n_u8::<4>(self) }
    }

    #[inline(always)]
    fn wrapping_add(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vaddq_u8(self, other) }
    }

    #[inline(always)]
    fn overlaps(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vtstq_u8(self, other) }
    }

    /// A pairwise maximum has less latency than one across the vector.
    #[inline(always)]
    fn is_zero(self) -> bool {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(self, self))) == 0 }
    }

    #[inline(always)]
    fn bits_of_four(masks: [Self; 4]) -> u64 {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe {
            let low = vpaddq_u8(weigh(masks[0]), weigh(masks[1]));
            let high = vpaddq_u8(weigh(masks[2]), weigh(masks[3]));
            let fours = vpaddq_u8(low, high);
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
        }
    }
}

impl Words for uint8x16_t {
    #[inline(always)]
    unsafe fn splat_word(word: u32) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vreinterpretq_u8_u32(vdupq_n_u32(word)) }
    }

    #[inline(always)]
    unsafe fn times(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe {
            vreinterpretq_u8_u32(vmulq_u32(
                vreinterpretq_u32_u8(self),
                vreinterpretq_u32_u8(other),
            ))
        }
    }

    #[inline(always)]
    unsafe fn left(self, bits: u32) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe {
            vreinterpretq_u8_u32(vshlq_u32(
                vreinterpretq_u32_u8(self),
                vdupq_n_s32(bits as i32),
            ))
        }
    }

    #[inline(always)]
    unsafe fn right(self, bits: u32) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe {
            vreinterpretq_u8_u32(vshlq_u32(
                vreinterpretq_u32_u8(self),
                vdupq_n_s32(-(bits as i32)),
            ))
        }
    }

    #[inline(always)]
    unsafe fn after(self, earlier: Self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { vextq_u8::<12>(earlier, self) }
    }

    #[inline(always)]
    unsafe fn gather(self, table: *const u8) -> Self {
        // SAFETY: the caller vouches for the instruction set and the offsets.
        unsafe { load_each::<Self, 4>(self, table) }
    }

    #[inline(always)]
    unsafe fn store(self, bytes: *mut u8) {
        // SAFETY: the caller vouches for the instruction set and the bytes.
        unsafe { vst1q_u8(bytes, self) }
    }

    #[inline(always)]
    unsafe fn load_to_end(haystack: &[u8], at: usize) -> Self {
        narrow::load_to_end(haystack, at)
    }
}

/// Leaves each lane of a mask its own bit among eight, so that pairwise sums pack the lanes.
#[inline(always)]
fn weigh(mask: uint8x16_t) -> uint8x16_t {
    const WEIGHTS: u64 = 0x8040_2010_0804_0201;
    // SAFETY: this module is compiled only for targets with NEON.
    unsafe { vandq_u8(mask, Base::from_words(WEIGHTS, WEIGHTS)) }
}
