//! Reads a probe's record in place. A debug build runs this for each vector, so it calls nothing.

use crate::table::probe::Record;

#[derive(Clone, Copy)]
pub struct Probe<'a>(&'a Record);

impl<'a> Probe<'a> {
    pub const LEN: usize = size_of::<Record>();

    /// Record `index` of `records`.
    #[inline(always)]
    pub const fn at(records: &'a [u8], index: usize) -> Self {
        if index >= records.len() / Probe::LEN {
            crate::table::corrupt()
        }
        let start = (records as *const [u8] as *const Record).wrapping_add(index);
        // SAFETY: the record lies in `records`, and is made of bytes, which need no alignment.
        Probe(unsafe { &*start })
    }

    #[inline(always)]
    pub const fn offset(self) -> usize {
        self.0.offset as usize
    }

    /// For a byte probe, every entry is its `fold`.
    #[inline(always)]
    pub fn low(self) -> &'a [u8] {
        &self.0.low
    }

    /// For a byte probe, every entry is its `value`.
    #[inline(always)]
    pub fn high(self) -> &'a [u8] {
        &self.0.high
    }

    /// Four pairs of a first and a last byte that cover every byte that can pass, for instruction
    /// sets without a table look-up.
    #[inline(always)]
    #[allow(dead_code, reason = "most have one")]
    pub fn cover(self) -> &'a [u8] {
        &self.0.cover
    }

    /// The bits that a class or Teddy probe gives a byte.
    #[inline(always)]
    pub fn bits(self, byte: u8) -> u8 {
        self.0.low[byte as usize & 15] & self.0.high[byte as usize >> 4]
    }
}
