//! The pass over the text.

use core::ops::Range;

use super::{ENTRY_BYTES, Literals, key_mask, slot_of};
use crate::account::count_work;
use crate::kernels::{LAG, WINDOW, Window};
use crate::table::word::word_at;
use crate::table::{corrupt, record};

/// A scan that has come to its first candidates.
pub(crate) struct Scan<'s> {
    window: Window,
    ruled_out: &'s mut [u8; WINDOW],
    end: usize,
}

impl Literals<'_> {
    /// The scan of `starts`, unless the filter rules them all out, as it does in most short texts.
    #[inline(always)]
    pub(crate) fn begin<'s>(
        &self,
        haystack: &[u8],
        starts: Range<usize>,
        ruled_out: &'s mut [u8; WINDOW],
    ) -> Option<Scan<'s>> {
        let end = starts
            .end
            .min((haystack.len() + 1).saturating_sub(self.shortest));
        let window = (starts.start < end).then(|| {
            self.filter
                .next_window(haystack, starts.start..end, ruled_out)
        })?;
        count_work(window.at.saturating_sub(starts.start));
        (window.candidates != 0).then_some(Scan {
            window,
            ruled_out,
            end,
        })
    }

    /// Calls `visit` with the position and the tag of each literal that starts in `starts`, in
    /// order of position, and perhaps more than once. It returns an end that may cut the range short.
    #[inline(always)]
    pub(crate) fn scan(
        &self,
        haystack: &[u8],
        starts: Range<usize>,
        visit: impl FnMut(usize, usize) -> usize,
    ) {
        if let Some(scan) = self.begin(haystack, starts, &mut [0; WINDOW]) {
            self.finish(haystack, scan, visit);
        }
    }

    /// The rest of [`Literals::scan`].
    #[inline(always)]
    pub(crate) fn finish(
        &self,
        haystack: &[u8],
        Scan {
            mut window,
            ruled_out,
            mut end,
        }: Scan<'_>,
        mut visit: impl FnMut(usize, usize) -> usize,
    ) {
        loop {
            while window.candidates != 0 {
                let index = window.candidates.trailing_zeros() as usize;
                window.candidates &= window.candidates - 1;
                let at = window.at + index - LAG;
                if at >= end {
                    return;
                }
                count_work(1);
                let (word, mut buckets) = (word_at(haystack, at), !ruled_out[index]);
                while buckets != 0 {
                    let mut slot = self.slot(word, buckets.trailing_zeros() as usize);
                    buckets &= buckets - 1;
                    while let Some((entry, rest)) = slot.split_first_chunk::<ENTRY_BYTES>() {
                        slot = rest;
                        if word & word_at(entry, 8) == word_at(entry, 0) {
                            let [tag] = record(entry, 4);
                            end = end.min(visit(at, tag));
                            if at >= end {
                                return;
                            }
                        }
                    }
                }
            }
            let from = window.at + WINDOW - LAG;
            if from >= end {
                return;
            }
            window = self.filter.next_window(haystack, from..end, ruled_out);
            count_work(window.at.saturating_sub(from) + WINDOW);
        }
    }

    /// The entries among which are the literals of `bucket` that `word` starts with.
    #[inline(always)]
    fn slot(&self, word: u64, bucket: usize) -> &[u8] {
        let key = word & key_mask(self.lengths[bucket].into());
        let slot = slot_of(key, self.slot_shift);
        let [first, end] = record(&self.slots[4 * slot..], 0);
        match self.entries.get(first * ENTRY_BYTES..end * ENTRY_BYTES) {
            Some(entries) => entries,
            None => corrupt(),
        }
    }
}
