//! From bytes and characters to the symbols that a pattern can tell apart.

use core::hint::select_unpredictable;

use super::super::{look, unicode, utf8};
use super::read_u32;

/// A map from the characters outside ASCII to small numbers.
///
/// It is a list of ranges, each with a value for every `unicode::kind`, so `\w`, `\d` and `\s`
/// add no ranges.
pub struct WideMap {
    /// The value of each character below U+0800. Empty if there are few ranges.
    pub short: &'static [u8],
    /// The first range holds all the characters below U+0800, and values take one byte.
    pub is_short_uniform: bool,
    /// For each page of 256 characters, and one more, the range that holds its first character.
    /// It covers only the pages for which it pays.
    pub pages: &'static [u8],
    /// The first character of each range.
    pub starts: &'static [u8],
    /// Four values for each range, of one byte each if they fit and of four if not.
    pub values: &'static [u8],
}

impl WideMap {
    #[inline(always)]
    pub const fn get(&self, character: u32) -> usize {
        if (character as usize) < self.short.len() {
            self.short[character as usize] as usize
        } else if self.values.len() == 4 {
            self.values[unicode::kind(character) as usize % 4] as usize
        } else {
            self.search(character)
        }
    }

    const fn search(&self, character: u32) -> usize {
        let page = character as usize >> 8;
        let (mut low, mut high) = if page + 1 < self.pages.len() / 4 {
            (read_u32(self.pages, page), read_u32(self.pages, page + 1))
        } else {
            (0, self.starts.len() / 4 - 1)
        };
        while low < high {
            let middle = high - (high - low) / 2;
            if read_u32(self.starts, middle) <= character as usize {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        let index = 4 * low + unicode::kind(character) as usize;
        if self.values.len() == self.starts.len() {
            self.values[index] as usize
        } else {
            read_u32(self.values, index)
        }
    }
}

/// The symbols of one pattern.
pub struct Alphabet {
    /// The symbol of each byte that is one by itself: 128 entries if the rest are decoded.
    pub narrow: &'static [u8],
    pub wide: Option<&'static WideMap>,
    /// For each side of an assertion, a symbol that lies on it, as a 32-bit number. Those for the
    /// end of the haystack and for invalid UTF-8 are in no class.
    pub sides: &'static [u8; 4 * look::SIDES],
    /// Some assertion depends on characters outside ASCII.
    pub decodes_sides: bool,
}

impl Alphabet {
    /// The symbol that starts at `at`, before the end, and its length. None for invalid UTF-8.
    #[inline(always)]
    pub(super) const fn read(&self, haystack: &[u8], at: usize) -> Option<(usize, usize)> {
        let byte = haystack[at] as usize;
        if byte < self.narrow.len() {
            Some((self.narrow[byte] as usize, 1))
        } else {
            self.of_wide(utf8::decode_wide(haystack, at))
        }
    }

    /// [`Alphabet::read`] for a character of one or two bytes, without a branch between the two.
    /// It declines anything else, the last byte, and alphabets that would have to search.
    #[inline(always)]
    pub(super) fn read_short(&self, haystack: &[u8], at: usize) -> Option<(usize, usize)> {
        let (map, &[lead, second]) = (self.wide?, haystack.get(at..)?.first_chunk()?);
        let is_wide = lead >= 0x80;
        if is_wide & !(matches!(lead, 0xC2..0xE0) & utf8::is_continuation(second)) {
            return None;
        }
        let character = u32::from(lead & 0x1F) << 6 | u32::from(second & 0x3F);
        let wide = match (map.short.get(character as usize), map.values) {
            (Some(&symbol), _) => symbol,
            (None, values) if map.is_short_uniform => {
                *values.get(unicode::kind(character) as usize)?
            }
            _ => return None,
        };
        let narrow = *self.narrow.get(usize::from(lead & 0x7F))?;
        Some((
            select_unpredictable(is_wide, wide, narrow).into(),
            1 + usize::from(is_wide),
        ))
    }

    /// [`Alphabet::read`] where invalid UTF-8 is a symbol one byte long.
    #[inline(always)]
    pub(super) const fn read_any(&self, haystack: &[u8], at: usize) -> (usize, usize) {
        match self.read(haystack, at) {
            Some(read) => read,
            None => (self.of_side(look::INVALID), 1),
        }
    }

    /// The symbol that ends at `at`, after the start, and its length.
    #[inline(always)]
    pub(super) const fn read_back(&self, haystack: &[u8], at: usize) -> Option<(usize, usize)> {
        let byte = haystack[at - 1] as usize;
        if byte < self.narrow.len() {
            Some((self.narrow[byte] as usize, 1))
        } else {
            self.of_wide(utf8::decode_wide_before(haystack, at))
        }
    }

    #[inline(always)]
    const fn of_wide(&self, decoded: Option<(u32, usize)>) -> Option<(usize, usize)> {
        match (self.wide, decoded) {
            (Some(map), Some((character, width))) => Some((map.get(character), width)),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) const fn of_side(&self, side: u8) -> usize {
        read_u32(self.sides, side as usize)
    }

    #[inline(always)]
    pub(super) const fn side_before(&self, haystack: &[u8], at: usize) -> u8 {
        look::side_before(haystack, at, self.decodes_sides)
    }

    #[inline(always)]
    pub(super) const fn side_after(&self, haystack: &[u8], at: usize) -> u8 {
        look::side_after(haystack, at, self.decodes_sides)
    }
}
