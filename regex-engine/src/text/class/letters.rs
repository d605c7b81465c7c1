//! Takes the letters of an alphabet eight at a time.
//!
//! A script such as Cyrillic or Greek keeps its common letters together, two bytes each. So for each
//! first byte a class names one range of members, and a run is tested against that range alone for
//! as long as it stays inside. That is sound because it takes only members.

use crate::text::unicode::{self, Kind, SHORT_END};

/// For each first byte, the first and the last character of a range, in 16 bits each.
#[derive(Clone, Copy)]
pub(super) struct MainRanges(pub [u8; MainRanges::LEN]);

/// Those of the letters that `\w` has.
pub(super) static LETTER_RANGES: MainRanges = {
    let (mut ranges, mut first, mut character) = (MainRanges::EMPTY, 0x80, 0x80);
    while character <= SHORT_END {
        if character == SHORT_END || unicode::kind(character) != Kind::Letter as u8 {
            ranges.offer(first, character - 1);
            first = character + 1;
        }
        character += 1;
    }
    ranges
};

impl MainRanges {
    pub const LEN: usize = 4 * (SHORT_END as usize / 64);
    pub const EMPTY: MainRanges = MainRanges([0; MainRanges::LEN]);

    /// Makes `first..=last` the range of each first byte in it that has a shorter one.
    pub const fn offer(&mut self, first: u32, last: u32) {
        let mut lead = first as usize / 64;
        while first <= last && lead <= last as usize / 64 {
            let known = Letters::of(&self.0, lead as u8);
            if last - first >= known.last - known.first {
                (self.0[4 * lead], self.0[4 * lead + 1]) = (first as u8, (first >> 8) as u8);
                (self.0[4 * lead + 2], self.0[4 * lead + 3]) = (last as u8, (last >> 8) as u8);
            }
            lead += 1;
        }
    }
}

/// A range of characters that take two bytes. The range of just zero stands for none.
#[derive(Clone, Copy)]
pub struct Letters {
    first: u32,
    last: u32,
}

impl Letters {
    /// The range that the bytes of a [`MainRanges`] have for `lead`.
    #[inline(always)]
    pub(super) const fn of(ranges: &[u8; MainRanges::LEN], lead: u8) -> Letters {
        let at = 4 * (lead as usize % 32);
        Letters {
            first: u16::from_le_bytes([ranges[at], ranges[at + 1]]) as u32,
            last: u16::from_le_bytes([ranges[at + 2], ranges[at + 3]]) as u32,
        }
    }

    /// Itself, if it is a range and `leads` has bit `b` for each first byte `0xC0 + b` in it.
    #[inline(always)]
    pub(super) fn within(self, leads: u64) -> Option<Letters> {
        let own = (2u64 << (self.last / 64 % 32)).wrapping_sub(1 << (self.first / 64 % 32));
        (self.last != 0 && own & !leads == 0).then_some(self)
    }

    /// How many of them come in a row at `at`, up to `max`. It leaves the last 15 bytes alone.
    #[inline(never)]
    pub(super) fn count(self, haystack: &[u8], at: usize, max: usize) -> usize {
        /// One in each of four 16-bit lanes.
        const LANES: u64 = u64::MAX / 0xFFFF;
        const TOPS: u64 = LANES << 15;
        let (from, beyond) = (
            TOPS - LANES * u64::from(self.first),
            TOPS - LANES * u64::from(self.last + 1),
        );
        // Some bit is set in each lane that holds anything else.
        let others = |word: u64| {
            let characters = (word & (LANES * 0x1F)) << 6 | word >> 8 & (LANES * 0x3F);
            let outside = (!(characters + from) | (characters + beyond)) & TOPS;
            outside | (word & (LANES * 0xC0E0)) ^ (LANES * 0x80C0)
        };
        let (mut rest, mut count) = (haystack.get(at..).unwrap_or_default(), 0);
        while let Some((bytes, later)) = rest.split_first_chunk() {
            let bytes = u128::from_le_bytes(*bytes);
            let found =
                u128::from(others(bytes as u64)) | u128::from(others((bytes >> 64) as u64)) << 64;
            (rest, count) = (later, count + found.trailing_zeros() as usize / 16);
            if found != 0 || count >= max {
                break;
            }
        }
        count.min(max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_well_formed_members_of_the_range_are_counted() {
        let cyrillic = Letters::of(&LETTER_RANGES.0, 0xD1);
        let count = |text: &[u8], max| cyrillic.count(&[text, &[b' '; 16]].concat(), 0, max);
        assert_eq!(count("Достопримечательность!".as_bytes(), 99), 21);
        assert_eq!(count("Достопримечательность!".as_bytes(), 10), 10);
        assert_eq!(count("да\u{482}да".as_bytes(), 99), 2);
        assert_eq!(count(b"\xD0\xB0\xD0\x30\xD0\xB0", 99), 1);
        assert_eq!(count(b"\xD0\xB0\xF0\xB0\xD0\xB0", 99), 1);
        assert!(cyrillic.within(u64::MAX).is_some() && cyrillic.within(!(1 << 0x10)).is_none());
    }
}
