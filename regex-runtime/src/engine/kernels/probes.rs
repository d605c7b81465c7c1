//! A scan: tests of single bytes at fixed offsets, which every match passes.

use crate::engine::Cursor;

/// A test of the byte at one offset. Bytes outside the haystack read as zero.
#[derive(Clone, Copy)]
pub struct Probe {
    /// From the scan's origin, which is [`Scan::behind`] bytes before the position under test.
    pub offset: u8,
    /// A byte probe passes where `byte | low[0] == high[0]`. The other kinds look up the two
    /// nibbles of the byte and take `low[..] & high[..]`. A class probe passes where that is not
    /// zero. Bucket probes pass together, where some bit is set in all of theirs.
    pub low: [u8; 16],
    pub high: [u8; 16],
    /// Four pairs of a first and a last byte that cover every byte that can pass, for
    /// instruction sets without a table look-up.
    pub cover: [u8; 8],
}

impl Probe {
    pub const fn new(bytes: &[u8; 41]) -> Probe {
        const fn part<const N: usize>(bytes: &[u8], at: usize) -> [u8; N] {
            *bytes.split_at(at).1.first_chunk().unwrap()
        }
        Probe {
            offset: bytes[0],
            low: part(bytes, 1),
            high: part(bytes, 17),
            cover: part(bytes, 33),
        }
    }
}

/// Finds the positions that pass all the probes and have `min_len` bytes after them.
pub struct Scan {
    /// [`scan`](super::scan) for the numbers of byte, class and bucket probes, in that order. It
    /// returns the first block of positions that holds a candidate, or an empty mask at the end.
    pub kernel: fn(&Scan, &[u8], usize) -> Cursor,
    pub probes: &'static [Probe],
    pub behind: usize,
    pub min_len: usize,
}

impl Scan {
    /// The first candidate at or after `from`.
    #[inline(always)]
    pub(crate) fn next(&self, haystack: &[u8], from: usize, cursor: &mut Cursor) -> Option<usize> {
        if from < cursor.end {
            cursor.mask &= u64::MAX << (from + 64).saturating_sub(cursor.end);
        } else {
            cursor.mask = 0;
        }
        if cursor.mask == 0 {
            let from = from.max(cursor.end);
            if from + self.min_len > haystack.len() {
                return None;
            }
            *cursor = (self.kernel)(self, haystack, from);
            if cursor.mask == 0 {
                return None;
            }
        }
        Some(cursor.end + cursor.mask.trailing_zeros() as usize - 64)
    }

    /// Whether the probes pass at `at`: the definition that every kernel follows.
    #[inline(always)]
    pub(super) fn passes<const BYTES: usize, const CLASSES: usize, const BUCKETS: usize>(
        &self,
        haystack: &[u8],
        at: usize,
    ) -> bool {
        let read = |probe: &Probe| {
            let index = (at + probe.offset as usize).wrapping_sub(self.behind);
            haystack.get(index).copied().unwrap_or(0)
        };
        let look_up = |probe: &Probe| {
            let byte = read(probe) as usize;
            probe.low[byte & 15] & probe.high[byte >> 4]
        };
        let (bytes, rest) = self.probes.split_at(BYTES);
        let (classes, buckets) = rest.split_at(CLASSES);
        bytes
            .iter()
            .all(|probe| read(probe) | probe.low[0] == probe.high[0])
            && classes.iter().all(|probe| look_up(probe) != 0)
            && buckets[..BUCKETS]
                .iter()
                .fold(0xFF, |live, probe| live & look_up(probe))
                != 0
    }
}
