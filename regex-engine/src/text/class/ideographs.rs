//! Takes the characters of an East Asian script without decoding them.
//!
//! Such a script keeps its common characters together, three bytes each, and UTF-8 sorts as characters
//! do. So a class names one range of members, and their bytes are compared with that range's ends.

/// The characters that take three bytes, up to the surrogates.
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
const THREE_BYTES: (u32, u32) = (0x800, 0xD7FF);

/// A range of characters that take three bytes, as their encodings read in big-endian order.
#[derive(Clone, Copy)]
pub struct Ideographs {
    first: u32,
    len: u32,
}

impl Ideographs {
    /// The unified ideographs, which `\w` has.
    pub(super) const OF_WORDS: Ideographs = Ideographs::new(0x4E00, 0x9FFF);

    pub(super) const fn new(first: u32, last: u32) -> Ideographs {
        const fn encode(character: u32) -> u32 {
            0xE0_8080 | character >> 12 << 16 | (character >> 6 & 0x3F) << 8 | character & 0x3F
        }
        Ideographs {
            first: encode(first),
            len: (encode(last) + 1).saturating_sub(encode(first)),
        }
    }

    /// The longest stretch of such characters in one of the inclusive `ranges`, or an empty range.
    #[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
    pub(super) fn longest(ranges: &[(u32, u32)]) -> (u32, u32) {
        let (least, most) = THREE_BYTES;
        (ranges.iter())
            .map(|&(first, last)| (first.max(least), last.min(most)))
            .filter(|(first, last)| first <= last)
            .max_by_key(|(first, last)| last - first)
            .unwrap_or((most, least))
    }

    /// Itself, if it has members and `leads` has bit `b` for each first byte `0xC0 + b` in it.
    #[inline(always)]
    pub(super) fn within(self, leads: u64) -> Option<Ideographs> {
        let [low, high] = [self.first, self.first + self.len - 1].map(|own| own >> 16 & 0x3F);
        let own = (2u64 << high).wrapping_sub(1 << low);
        (self.len != 0 && own & !leads == 0).then_some(self)
    }

    #[inline(always)]
    fn has(self, &[lead, second, third]: &[u8; 3]) -> bool {
        let bytes = u32::from_be_bytes([0, lead, second, third]);
        bytes.wrapping_sub(self.first) < self.len && bytes & 0xC0C0 == 0x8080
    }

    /// How many of them come in a row at `at`, up to `max`.
    #[inline(always)]
    pub(super) fn count(self, haystack: &[u8], at: usize, max: usize) -> usize {
        let (mut rest, mut count) = (haystack.get(at..).unwrap_or_default(), 0);
        while let Some((bytes, later)) = rest.split_first_chunk() {
            if count == max || !self.has(bytes) {
                break;
            }
            (rest, count) = (later, count + 1);
        }
        count
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_well_formed_members_of_the_range_are_counted() {
        let count = |text: &[u8], max| Ideographs::OF_WORDS.count(text, 0, max);
        assert_eq!(count("一二三\u{9FFF}。".as_bytes(), 99), 4);
        assert_eq!(count("一二三四".as_bytes(), 2), 2);
        assert_eq!(count("一\u{4DFF}".as_bytes(), 99), 1);
        assert_eq!(count("一\u{A000}".as_bytes(), 99), 1);
        assert_eq!(count(b"\xE5\x80\x80\xE5\x30\x80", 99), 1);
        assert_eq!(count(b"\xE5\x80\x80\xE5\x80\xC0", 99), 1);
        assert_eq!(count(b"\xE5\x80\x80\xE5\x80", 99), 1);
    }

    #[test]
    fn a_class_that_leaves_out_a_first_byte_has_no_range() {
        let within = |leads| Ideographs::OF_WORDS.within(leads).is_some();
        assert!(within(0x3F << 0x24) && !within(!(1 << 0x24)) && !within(!(1 << 0x29)));
    }

    #[test]
    fn the_longest_range_stops_before_the_surrogates() {
        let ranges = [(0, 0x2FFF), (0x3003, 0xFF0B)];
        assert_eq!(Ideographs::longest(&ranges), (0x3003, 0xD7FF));
        let (first, last) = Ideographs::longest(&[(0x400, 0x4FF)]);
        assert!(Ideographs::new(first, last).within(u64::MAX).is_none());
    }
}
