//! The vector kernels, and what they ask of an instruction set.

pub mod grams;
#[cfg(not(target_arch = "x86_64"))]
pub mod narrow;
#[cfg(not(target_arch = "x86_64"))]
mod narrow_vector;

pub mod prefilter;

#[cfg(not(target_arch = "x86_64"))]
mod quad;
pub mod runs;
pub mod set_runs;

use super::ConstMembers;
use super::native::Marks;
use crate::kernels::probe::Probe;

/// A vector of bytes.
///
/// Every method is unsafe to call unless the processor has the type's instruction set.
pub trait Vector: Copy {
    const LANES: usize;
    /// Whether [`Vector::look_up`] is exact. If not, it passes more bytes than the probe does.
    const IS_EXACT: bool = true;
    type Mask: Mask;

    /// # Safety
    /// `LANES` bytes are readable at `bytes`.
    unsafe fn load(bytes: *const u8) -> Self;
    unsafe fn splat(byte: u8) -> Self;
    /// Zero in the lanes where the two are equal.
    unsafe fn differs(self, other: Self) -> Self;
    /// The bits that a class or Teddy probe gives each lane.
    unsafe fn look_up(self, probe: Probe<'_>) -> Self;
    unsafe fn or(self, other: Self) -> Self;
    unsafe fn and(self, other: Self) -> Self;
    unsafe fn min(self, other: Self) -> Self;
    /// The lanes that are zero.
    unsafe fn zeros(self) -> Self::Mask;
}

/// A set of lanes. On x86-64 it is bits from the start. Elsewhere bits cost several instructions,
/// so it stays a vector until the end.
pub trait Mask: Copy {
    fn without(self, other: Self) -> Self;
    /// Bit `i` stands for lane `i`.
    fn bits(self) -> u64;
}

impl Mask for u64 {
    #[inline(always)]
    fn without(self, other: u64) -> u64 {
        self & !other
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        self
    }
}

/// The vector of 16 bytes that every processor of the target has, so that it needs no dispatch and
/// all its methods but `load` are safe to call. A comparison gives lanes of all ones or all zeros.
pub trait Baseline: Vector {
    /// How many bits [`Baseline::marks`] gives each lane.
    const MARK_BITS: usize;
    /// The most ranges in a set that [`Baseline::listed`] can compare with.
    const MAX_RANGES: usize;

    /// The little-endian bytes of `low`, then of `high`.
    fn from_words(low: u64, high: u64) -> Self;
    fn equals(self, byte: u8) -> Self;
    /// Compares with `first..=last`, which is not every byte.
    fn in_range(self, first: u8, last: u8) -> Self;
    /// A comparison as an integer, in the form that is cheapest to get.
    fn marks(self) -> Marks;

    /// Compares with the bytes that [`ByteSet::ranges`] lists, or would list if it had room.
    ///
    /// [`ByteSet::ranges`]: super::ByteSet::ranges
    #[inline(always)]
    fn listed<M: ConstMembers>(self) -> Self {
        runs::in_ranges::<Self, M>(self)
    }
}

/// A haystack of under 16 bytes, padded with zeros, from overlapping loads that stay inside it.
#[inline]
pub fn load_short<V: Baseline>(bytes: &[u8]) -> V {
    let (low, high) = match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(first), Some(last)) => {
            let overlap = 8 * 15u32.wrapping_sub(bytes.len() as u32);
            (
                u64::from_le_bytes(*first),
                (u64::from_le_bytes(*last) >> 8).wrapping_shr(overlap),
            )
        }
        _ => (load_tiny(bytes), 0),
    };
    V::from_words(low, high)
}

/// The same for under 8 bytes.
#[inline(never)]
fn load_tiny(bytes: &[u8]) -> u64 {
    match (bytes.first_chunk(), bytes.last_chunk(), bytes.len()) {
        (Some(first), Some(last), len) => {
            u64::from(u32::from_le_bytes(*first))
                | u64::from(u32::from_le_bytes(*last)) << (8 * (len - 4))
        }
        (_, _, 0) => 0,
        (_, _, len) => [0, len / 2, len - 1].into_iter().fold(0, |word, index| {
            word | u64::from(bytes[index]) << (8 * index)
        }),
    }
}
