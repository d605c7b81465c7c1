//! Tests of the eight bytes of a word at once.

/// The top bit of each byte.
pub const TOPS: u64 = u64::MAX / 0xFF * 0x80;

/// The top bit of each byte of `word` that is not zero.
#[inline(always)]
pub fn nonzero_tops(word: u64) -> u64 {
    (((word & !TOPS) + !TOPS) | word) & TOPS
}

/// Gathers `tops`, which has only top bits, into a bit for each byte.
#[inline(always)]
pub fn top_bits(tops: u64) -> u64 {
    tops.wrapping_mul(0x0002_0408_1020_4081) >> 56
}
