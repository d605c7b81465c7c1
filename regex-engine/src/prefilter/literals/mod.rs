//! Finds the occurrences of thousands of short literals in one pass.
//!
//! A filter rules out most positions, and a hash table confirms the rest. The filter is a shift-or
//! over hashed grams, as in Hyperscan's FDR. Each literal is in one of eight buckets. A gram's
//! entry has a byte for each of four offsets, in which a bucket's bit is clear if one of its
//! literals has that gram at that offset. So a literal can start only where the four grams that
//! follow all leave its bucket's bit clear.

#[cfg(feature = "search")]
mod scan;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
mod write;

#[cfg(feature = "search")]
pub(crate) use scan::Scan;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub(crate) use write::write;

use crate::table::Fields;
use crate::table::grams::GramFilter;

/// Hashes leave out the bit that tells the cases of an ASCII letter apart.
const CASELESS: u64 = 0xDFDF_DFDF_DFDF_DFDF;
const BUCKETS: usize = 8;
/// An entry is a literal's value, its mask, and a 32-bit tag.
const ENTRY_BYTES: usize = 20;

/// Up to eight bytes, the first of them lowest. Each may leave its bit 5 open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Literal {
    /// It has no bit outside `mask`.
    pub value: u64,
    /// The bits that count.
    pub mask: u64,
    pub len: usize,
}

impl Literal {
    pub const MAX_LEN: usize = 8;

    /// This and then `next`, cut to the greatest length.
    pub const fn then(self, next: Literal) -> Literal {
        if self.len == Literal::MAX_LEN {
            return self;
        }
        let len = self.len + next.len;
        Literal {
            value: self.value | next.value << (8 * self.len),
            mask: self.mask | next.mask << (8 * self.len),
            len: if len < Literal::MAX_LEN {
                len
            } else {
                Literal::MAX_LEN
            },
        }
    }
}

/// The bits of the first `len` bytes that a hash reads.
const fn key_mask(len: usize) -> u64 {
    CASELESS >> (64 - 8 * len)
}

#[inline(always)]
const fn slot_of(key: u64, shift: usize) -> usize {
    (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> shift) as usize
}

#[derive(Clone, Copy)]
pub struct Literals<'a> {
    pub(crate) filter: GramFilter<'a>,
    shortest: usize,
    /// The length of the literals in each bucket.
    lengths: &'a [u8; BUCKETS],
    slot_shift: usize,
    /// The first entry of each slot of the hash table, and the end of the last.
    slots: &'a [u8],
    entries: &'a [u8],
}

impl<'a> Literals<'a> {
    pub const fn new(table: &'a [u8]) -> Self {
        let mut fields = Fields(table);
        Literals {
            filter: GramFilter {
                gram_mask: fields.number() as u32,
                grams: fields.bytes(),
                short_mask: fields.number() as u32,
                short_grams: fields.bytes(),
            },
            shortest: fields.number(),
            lengths: fields.array(),
            slot_shift: fields.number(),
            slots: fields.bytes(),
            entries: fields.bytes(),
        }
    }
}
