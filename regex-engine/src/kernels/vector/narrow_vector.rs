//! What the kernels ask of NEON and of WebAssembly, beyond a baseline vector.

use super::{Baseline, Mask};

/// A baseline vector with a table look-up, which is its own mask.
pub trait Narrow: Baseline<Mask = Self> + Mask {
    /// The lanes of `self` that `indices` name, and zero for an index over 15.
    fn shuffle(self, indices: Self) -> Self;
    fn high_nibbles(self) -> Self;
    fn wrapping_add(self, other: Self) -> Self;
    /// Compares: whether the two have a bit in common.
    fn overlaps(self, other: Self) -> Self;
    fn is_zero(self) -> bool;
    /// [`Mask::bits`] of four masks, the first lowest.
    fn bits_of_four(masks: [Self; 4]) -> u64;

    #[inline(always)]
    fn from_bytes(bytes: &[u8]) -> Self {
        // SAFETY: every processor of the target has a baseline vector, and the slice has 16 bytes.
        unsafe { Self::load(bytes[..16].as_ptr()) }
    }
}
