//! The pass over the text.

use core::ops::Range;

use super::{ENTRY_BYTES, Literals, OFFSETS, gram_hash, key_mask, slot_of};
use crate::table::{corrupt, read_u32};

/// The positions that one turn of the filter decides: a byte of a word for each.
const BLOCK: usize = 8;
/// A position is decided when the gram this far after it has been read.
const LAG: usize = OFFSETS - 1;

/// The eight bytes at `at`, with zeros for those past the end.
#[inline(always)]
pub(crate) fn word_at(haystack: &[u8], at: usize) -> u64 {
    if let Some(bytes) = haystack.get(at..).and_then(<[u8]>::first_chunk) {
        return u64::from_le_bytes(*bytes);
    }
    match haystack.last_chunk() {
        Some(last) => {
            let excess = (at + 8 - haystack.len()).min(8) as u32;
            (u64::from_le_bytes(*last) >> 8) >> (8 * excess - 8)
        }
        None => tiny_word_at(haystack, at),
    }
}

#[inline(never)]
fn tiny_word_at(haystack: &[u8], at: usize) -> u64 {
    let bytes = haystack.iter().skip(at);
    bytes.rfold(0, |word, &byte| word << 8 | u64::from(byte))
}

/// How far the filter has read.
struct Progress {
    /// Where the next block's grams start.
    at: usize,
    /// The buckets that earlier grams rule out at the positions that are not yet decided.
    carry: u64,
}

impl Literals<'_> {
    /// Calls `visit` with the position and the tag of each literal that starts in `starts`, in
    /// order of position, and perhaps more than once. It returns the new end of that range.
    #[inline(always)]
    pub(crate) fn scan(
        &self,
        haystack: &[u8],
        starts: Range<usize>,
        mut visit: impl FnMut(usize, usize) -> usize,
    ) {
        let room = (haystack.len() + 1).saturating_sub(self.shortest);
        let mut end = starts.end.min(room);
        let mut progress = Progress {
            at: starts.start,
            carry: (1 << (8 * LAG)) - 1,
        };
        loop {
            let mut candidates = match self.short_grams {
                [] => self.next_block::<false>(haystack, &mut progress, end + LAG),
                _ => self.next_block::<true>(haystack, &mut progress, end + LAG),
            };
            if candidates == 0 {
                return;
            }
            while candidates != 0 {
                let bit = candidates.trailing_zeros() as usize;
                candidates &= candidates - 1;
                let at = progress.at + bit / 8 - BLOCK - LAG;
                if at >= end {
                    return;
                }
                let word = word_at(haystack, at);
                for entry in self.slot(word, bit % 8).chunks_exact(ENTRY_BYTES) {
                    if word & word_at(entry, 8) == word_at(entry, 0) {
                        end = visit(at, read_u32(entry, 4)).min(room);
                        if at >= end {
                            return;
                        }
                    }
                }
            }
        }
    }

    /// The entries among which are the literals of `bucket` that `word` starts with.
    #[inline(always)]
    fn slot(&self, word: u64, bucket: usize) -> &[u8] {
        let key = word & key_mask(self.lengths[bucket].into());
        let slot = slot_of(key, self.slot_shift);
        let (first, end) = (read_u32(self.slots, slot), read_u32(self.slots, slot + 1));
        match self.entries.get(first * ENTRY_BYTES..end * ENTRY_BYTES) {
            Some(entries) => entries,
            None => corrupt(),
        }
    }

    /// Reads blocks that start before `limit`, until one has candidates. Returns a byte of buckets
    /// for each of its positions, or zero at the limit.
    #[inline(never)]
    fn next_block<const SHORT: bool>(
        &self,
        haystack: &[u8],
        progress: &mut Progress,
        limit: usize,
    ) -> u64 {
        // In this form the compiler sees that every index is in bounds.
        let (Some(index_mask), Some(short_index_mask)) = (
            self.grams.len().checked_sub(4),
            self.short_grams.len().checked_sub(usize::from(SHORT)),
        ) else {
            corrupt()
        };
        let entry = |gram: u32| {
            let index = gram_hash(gram & self.gram_mask) & index_mask;
            let bytes = self.grams[index..].first_chunk().unwrap_or(&[0; 4]);
            let mut entry = u32::from_le_bytes(*bytes);
            if SHORT {
                let index = gram_hash(gram & self.short_mask) & short_index_mask;
                entry |= u32::from(self.short_grams[index]) << (8 * LAG);
            }
            u64::from(entry)
        };
        let Progress { mut at, mut carry } = *progress;
        let mut block = |grams: [u32; BLOCK]| {
            let four = |at: usize| {
                entry(grams[at])
                    | entry(grams[at + 1]) << 8
                    | entry(grams[at + 2]) << 16
                    | entry(grams[at + 3]) << 24
            };
            let (low, high) = (four(0), four(4));
            !(core::mem::replace(&mut carry, high >> 32) | low | high << 32)
        };
        let mut candidates = 0;
        while candidates == 0 && at < limit {
            let Some(bytes) = haystack.get(at..).and_then(<[u8]>::first_chunk::<11>) else {
                break;
            };
            let gram = |at: usize| [bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]];
            candidates = block(core::array::from_fn(|at| u32::from_le_bytes(gram(at))));
            at += BLOCK;
        }
        while candidates == 0 && at < limit {
            let words = [word_at(haystack, at), word_at(haystack, at + 4)];
            candidates = block(core::array::from_fn(|at| {
                (words[at / 4] >> (at % 4 * 8)) as u32
            }));
            at += BLOCK;
        }
        *progress = Progress { at, carry };
        candidates
    }
}
