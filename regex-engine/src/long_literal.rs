//! A literal with more bytes than a prefilter probes, to be compared with each candidate.

use crate::table::{corrupt, entry};

/// A word of folds and a word of values.
const RECORD: usize = 16;

/// A record for every eight bytes, of which there is at least one. A byte passes where
/// `byte | fold == value`.
#[derive(Clone, Copy)]
pub struct LongLiteral<'a>(&'a [u8]);

impl<'a> LongLiteral<'a> {
    /// The table, given the fold and the value of each byte.
    #[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
    pub fn write(tests: impl Iterator<Item = (u8, u8)>) -> alloc::vec::Vec<u8> {
        /// So each comparison takes constant time. It covers a hash of 256 bits in hexadecimal.
        const MAX_LEN: usize = 64;
        let mut table = alloc::vec::Vec::new();
        for (offset, (fold, value)) in tests.take(MAX_LEN).enumerate() {
            let place = Self::place(offset);
            table.resize(RECORD * (offset / 8 + 1), u8::MAX);
            (table[place], table[place + 8]) = (fold, value);
        }
        table
    }

    /// # Panics
    /// If the table has no record.
    #[inline(always)]
    pub const fn new(table: &'a [u8]) -> Self {
        if table.len() < RECORD {
            corrupt()
        }
        LongLiteral(table)
    }

    #[inline(always)]
    const fn place(offset: usize) -> usize {
        offset / 8 * RECORD + offset % 8
    }

    /// Its length in whole words. Any byte passes the padding.
    #[inline(always)]
    #[allow(dead_code, reason = "a target without vectors has no kernel")]
    pub(crate) fn padded_len(self) -> usize {
        self.0.len() / RECORD * 8
    }

    /// The fold and the value of a byte.
    #[inline(always)]
    #[allow(dead_code, reason = "a target without vectors has no kernel")]
    pub(crate) fn test_at(self, offset: usize) -> (u8, u8) {
        let place = Self::place(offset);
        (entry(self.0, place), entry(self.0, place + 8))
    }

    /// Where the whole words of `text` first differ from it. It calls nothing, so that a kernel keeps its
    /// vectors in registers.
    #[inline(always)]
    pub(crate) fn first_difference(self, mut text: &[u8]) -> Option<usize> {
        let (mut records, mut offset) = (self.0, 0);
        loop {
            let (folds, rest) = records.split_first_chunk()?;
            let (values, rest) = rest.split_first_chunk()?;
            let (word, later) = text.split_first_chunk()?;
            let bits = (u64::from_le_bytes(*word) | u64::from_le_bytes(*folds))
                ^ u64::from_le_bytes(*values);
            if bits != 0 {
                return Some(offset + bits.trailing_zeros() as usize / 8);
            }
            (records, text, offset) = (rest, later, offset + 8);
        }
    }
}

#[cfg(all(test, feature = "write"))]
mod tests {
    use super::*;

    #[test]
    fn a_difference_shows_in_any_whole_word() {
        let table = LongLiteral::write(
            b"session=0123456789abcdef0123"
                .iter()
                .map(|&byte| (0, byte)),
        );
        let difference = |text: &[u8]| LongLiteral::new(&table).first_difference(text);
        assert_eq!(difference(b"session=0123456789abcdef0123; path"), None);
        assert_eq!(difference(b"session=0123456789abcdef0124; path"), Some(27));
        assert_eq!(difference(b"session=0123456789abcdef0124"), None);
    }
}
