//! The way back from a required factor, as one table. It seldom runs, and a table costs rustc
//! far less than a type for each class does.

/// The two halves of a set of bytes, and the most of them.
const RECORD_LEN: usize = 16 + 16 + 4;

/// A record for each stretch, from the nearest to the furthest.
#[derive(Clone, Copy)]
pub struct Stretches<'a>(pub &'a [u8]);

impl Stretches<'_> {
    /// The record of up to `max` members. Bit `b` of `low` makes the byte `b` one, and of `high` the byte
    /// `0x80 + b`.
    #[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
    pub fn write(low: u128, high: u128, max: Option<usize>) -> [u8; RECORD_LEN] {
        let max = max.and_then(|max| u32::try_from(max).ok());
        let mut record = [0; RECORD_LEN];
        record[..16].copy_from_slice(&low.to_le_bytes());
        record[16..32].copy_from_slice(&high.to_le_bytes());
        record[32..36].copy_from_slice(&max.unwrap_or(u32::MAX).to_le_bytes());
        record
    }
}

#[cfg(feature = "search")]
impl super::prefix::Prefix for Stretches<'_> {
    fn walk_back(&self, haystack: &[u8], floor: usize, mut at: usize) -> usize {
        use crate::text::class::{Class, ClassTable};
        let half = |bytes: &[u8]| {
            bytes
                .first_chunk()
                .map_or(0, |own| u128::from_le_bytes(*own))
        };
        let mut rest = self.0;
        while let Some((record, later)) = rest.split_first_chunk::<RECORD_LEN>() {
            let [.., first, second, third, fourth] = *record;
            let max = match u32::from_le_bytes([first, second, third, fourth]) {
                u32::MAX => usize::MAX,
                max => max as usize,
            };
            let (low, high) = (half(record), half(&record[16..]));
            if at <= floor || (low & high == u128::MAX && max == usize::MAX) {
                return floor;
            }
            let limit = floor.max(at.saturating_sub(max));
            (at, rest) = (
                ClassTable::of_bytes(low, high).run_back(haystack, limit, at),
                later,
            );
        }
        at
    }
}

#[cfg(all(test, feature = "write", feature = "search"))]
mod tests {
    use super::*;
    use crate::prefilter::prefix::Prefix;

    #[test]
    fn each_stretch_ends_at_its_count_or_at_another_byte() {
        let (letters, digits) = (0x3FF_FFFF << b'a', 0x3FF << b'0');
        let table = [
            Stretches::write(letters, 0, Some(3)),
            Stretches::write(digits, 0, None),
        ];
        let start = |text: &str, floor| {
            Stretches(table.as_flattened()).walk_back(text.as_bytes(), floor, text.len())
        };
        assert_eq!(start("-12abc", 0), 1);
        assert_eq!(start("-12éa", 0), 5);
        assert_eq!(start("-12abcd", 0), 4);
        assert_eq!(start("-12abc", 2), 2);
    }
}
