//! The pass over the text.

use core::ops::Range;

use super::{ENTRY_BYTES, Literals, key_mask, slot_of};
use crate::kernels::{LAG, WINDOW};
use crate::table::{corrupt, read_u32};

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
        let (mut from, mut end) = (starts.start, starts.end.min(room));
        let mut ruled_out = [0; WINDOW];
        while from < end {
            let mut window = self.filter.next_window(haystack, from..end, &mut ruled_out);
            while window.candidates != 0 {
                let index = window.candidates.trailing_zeros() as usize;
                window.candidates &= window.candidates - 1;
                let at = window.at + index - LAG;
                let (word, mut buckets) = (word_at(haystack, at), !ruled_out[index]);
                while buckets != 0 && at < end {
                    let slot = self.slot(word, buckets.trailing_zeros() as usize);
                    buckets &= buckets - 1;
                    for entry in slot.chunks_exact(ENTRY_BYTES) {
                        if word & word_at(entry, 8) == word_at(entry, 0) && at < end {
                            end = visit(at, read_u32(entry, 4)).min(room);
                        }
                    }
                }
            }
            from = window.at + WINDOW - LAG;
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
}
