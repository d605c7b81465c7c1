//! The filter of [`crate::prefilter::literals`]: a shift-or over hashed grams.

use core::ops::Range;

use super::native::gram_window;
use crate::table::corrupt;
use crate::table::grams::{GramFilter, OFFSETS, gram_hash};
use crate::table::word::word_at;
use crate::table::word::{nonzero_tops, top_bits};

/// The positions that a kernel decides before it looks at the outcome.
pub const WINDOW: usize = 64;
/// A position is decided when the gram this far after it has been read.
pub const LAG: usize = OFFSETS - 1;
/// Rules out the positions before the first gram.
pub(super) const FIRST_CARRY: u32 = (1 << (8 * LAG)) - 1;

/// The outcome for a window whose grams start at `at`. Index `i` stands for the position
/// `at + i - LAG`.
pub struct Window {
    pub at: usize,
    /// A bit for each index that has a candidate.
    pub candidates: u64,
}

impl GramFilter<'_> {
    /// The first window with candidates among `starts`, or one without if there are none. It leaves
    /// in `ruled_out` the buckets that have no literal at each index.
    #[inline(always)]
    pub fn next_window(
        &self,
        haystack: &[u8],
        starts: Range<usize>,
        ruled_out: &mut [u8; WINDOW],
    ) -> Window {
        match self.short_grams {
            [] => gram_window::<false>(self, haystack, starts, ruled_out),
            _ => gram_window::<true>(self, haystack, starts, ruled_out),
        }
    }

    /// The portable twin. `SHORT` says whether there are short grams.
    #[inline(never)]
    #[cfg_attr(
        not(target_arch = "x86_64"),
        allow(dead_code, reason = "only tests ask for the twin of a fixed vector")
    )]
    pub(super) fn by_words<const SHORT: bool>(
        &self,
        haystack: &[u8],
        starts: Range<usize>,
        ruled_out: &mut [u8; WINDOW],
    ) -> Window {
        // In this form the compiler sees that every index is in bounds.
        let (Some(last), Some(short_last)) = (
            self.grams.len().checked_sub(4),
            self.short_grams.len().checked_sub(4 * usize::from(SHORT)),
        ) else {
            corrupt()
        };
        let read = |table: &[u8], index: usize| {
            u32::from_le_bytes(*table[index..].first_chunk().unwrap_or(&[0; 4]))
        };
        let entry = |gram: u32| {
            let mut entry = read(self.grams, gram_hash(gram & self.gram_mask) & last);
            if SHORT {
                entry |= read(
                    self.short_grams,
                    gram_hash(gram & self.short_mask) & short_last,
                );
            }
            u64::from(entry)
        };
        let four = |word: u64| {
            entry(word as u32)
                | entry((word >> 8) as u32) << 8
                | entry((word >> 16) as u32) << 16
                | entry((word >> 24) as u32) << 24
        };
        let (mut at, mut carry, limit) = (starts.start, u64::from(FIRST_CARRY), starts.end + LAG);
        while at < limit {
            let mut candidates = 0;
            let turns = (limit - at).div_ceil(8);
            for (turn, out) in ruled_out.chunks_exact_mut(8).take(turns).enumerate() {
                let (low, high) = (
                    four(word_at(haystack, at + 8 * turn)),
                    four(word_at(haystack, at + 8 * turn + 4)),
                );
                let word = core::mem::replace(&mut carry, high >> 32) | low | high << 32;
                out.copy_from_slice(&word.to_le_bytes());
                candidates |= top_bits(nonzero_tops(!word)) << (8 * turn);
            }
            candidates &= u64::MAX >> (WINDOW - (limit - at).min(WINDOW));
            if candidates != 0 {
                return Window { at, candidates };
            }
            at += WINDOW;
        }
        Window { at, candidates: 0 }
    }
}
