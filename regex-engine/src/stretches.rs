//! The way back from a second prefilter's point, as one table. It seldom runs, and a table costs rustc
//! far less than a type for each class does.

/// The set's two halves, the most characters, and the most bytes in each of those.
const RECORD_LEN: usize = 16 + 16 + 4 + 1;

/// A record for each stretch, from the nearest to the furthest.
#[derive(Clone, Copy)]
pub struct Stretches<'a>(pub &'a [u8]);

impl Stretches<'_> {
    /// The record of up to `max` characters of up to `width` bytes each. Bit `b` of `low` allows the byte
    /// `b`, and of `high` the byte `0x80 + b`.
    #[cfg(feature = "write")]
    pub fn write(low: u128, high: u128, max: Option<usize>, width: usize) -> [u8; RECORD_LEN] {
        let max = max.and_then(|max| u32::try_from(max).ok());
        let mut record = [width as u8; RECORD_LEN];
        record[..16].copy_from_slice(&low.to_le_bytes());
        record[16..32].copy_from_slice(&high.to_le_bytes());
        record[32..36].copy_from_slice(&max.unwrap_or(u32::MAX).to_le_bytes());
        record
    }
}

#[cfg(feature = "search")]
impl crate::search::Prefix for Stretches<'_> {
    fn walk_back(&self, haystack: &[u8], floor: usize, mut at: usize) -> usize {
        let mut rest = self.0;
        while let Some((record, later)) = rest.split_first_chunk::<RECORD_LEN>() {
            let [.., first, second, third, fourth, width] = *record;
            let mut left = match u32::from_le_bytes([first, second, third, fourth]) {
                u32::MAX => usize::MAX,
                max => (max as usize).saturating_mul(width.into()),
            };
            while at > floor && left > 0 {
                let byte = crate::table::entry(haystack, at - 1);
                if record[usize::from(byte / 8)] >> (byte % 8) & 1 == 0 {
                    break;
                }
                // A byte of ASCII is a whole character.
                left = left.saturating_sub(if byte < 0x80 { width.into() } else { 1 });
                at -= 1;
            }
            rest = later;
        }
        at
    }
}

#[cfg(all(test, feature = "write", feature = "search"))]
mod tests {
    use super::*;
    use crate::search::Prefix;

    #[test]
    fn each_stretch_ends_at_its_count_or_at_another_byte() {
        let (letters, digits) = (0x3FF_FFFF << b'a', 0x3FF << b'0');
        let table = [
            Stretches::write(letters, u128::MAX, Some(3), 2),
            Stretches::write(digits, 0, None, 1),
        ];
        let start = |text: &str, floor| {
            Stretches(table.as_flattened()).walk_back(text.as_bytes(), floor, text.len())
        };
        assert_eq!(start("-12abc", 0), 1);
        assert_eq!(start("-12aéé", 0), 1);
        assert_eq!(start("-12abcd", 0), 4);
        assert_eq!(start("-12abc", 2), 2);
    }
}
