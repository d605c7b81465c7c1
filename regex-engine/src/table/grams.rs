//! The layout of the filter that rules out most positions for thousands of literals.

/// The offsets in a literal at which the filter tests a gram.
pub(crate) const OFFSETS: usize = 4;

pub(crate) const GRAM_MULTIPLIER: u32 = 0x9E37_79B1;

pub(crate) const GRAM_SHIFT: u32 = 14;

/// Eighteen bits, of which a filter takes as many as it needs.
#[inline(always)]
pub(crate) const fn gram_hash(gram: u32) -> usize {
    (gram.wrapping_mul(GRAM_MULTIPLIER) >> GRAM_SHIFT) as usize
}

#[derive(Clone, Copy)]
pub struct GramFilter<'a> {
    pub(crate) gram_mask: u32,
    /// A power of two of 32-bit entries. The byte for offset 0 is the highest.
    pub(crate) grams: &'a [u8],
    /// The same for the literals that are shorter than a gram, on their first bytes. It is empty if
    /// there are none.
    pub(crate) short_mask: u32,
    pub(crate) short_grams: &'a [u8],
}
