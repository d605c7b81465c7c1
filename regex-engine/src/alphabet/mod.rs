//! From bytes and characters to the symbols that a pattern can tell apart.

#[cfg(feature = "write")]
mod write;

#[cfg(feature = "write")]
pub use write::{WideRanges, write};

use crate::look::{self, Context};
use crate::table::{Fields, read_u32};
use crate::{unicode, utf8};

/// A set of characters or bytes that every part of a pattern treats alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

/// The number of a [`Symbol`] in a haystack, and how many bytes it takes there.
#[derive(Clone, Copy)]
pub(crate) struct Read {
    pub symbol: usize,
    pub width: usize,
}

/// A map from the characters outside ASCII to small numbers.
///
/// It is a list of ranges, each with a value for every `unicode::kind`, so `\w`, `\d` and `\s`
/// add no ranges.
#[derive(Clone, Copy)]
struct WideMap<'a> {
    /// The value of each character below U+0800. Empty if there are few ranges.
    short: &'a [u8],
    /// The first range holds all the characters below U+0800, and values take one byte.
    is_short_uniform: bool,
    /// For each page of 256 characters, and one more, the range that holds its first character.
    /// It covers only the pages for which it pays.
    pages: &'a [u8],
    /// The first character of each range.
    starts: &'a [u8],
    /// Four values for each range, of one byte each if they fit and of four if not.
    values: &'a [u8],
}

impl WideMap<'_> {
    #[inline(always)]
    const fn get(&self, character: u32) -> usize {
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
#[derive(Clone, Copy)]
pub struct Alphabet<'a> {
    /// The symbol of each byte that is one by itself: 128 entries if the rest are decoded.
    pub(crate) narrow: &'a [u8],
    wide: Option<WideMap<'a>>,
    /// For each side of an assertion, a symbol that lies on it, as a 32-bit number. Those for the
    /// end of the haystack and for invalid UTF-8 are in no class.
    contexts: &'a [u8; 4 * Context::ALL.len()],
    /// Some assertion depends on characters outside ASCII.
    pub(crate) decodes_contexts: bool,
}

impl<'a> Alphabet<'a> {
    pub const fn new(table: &'a [u8]) -> Self {
        let mut fields = Fields(table);
        Alphabet {
            narrow: fields.bytes(),
            contexts: fields.array(),
            decodes_contexts: fields.flag(),
            wide: match fields.flag() {
                false => None,
                true => Some(WideMap {
                    short: fields.bytes(),
                    is_short_uniform: fields.flag(),
                    pages: fields.bytes(),
                    starts: fields.bytes(),
                    values: fields.bytes(),
                }),
            },
        }
    }

    /// Whether a symbol, or its context, can depend on several bytes.
    pub(crate) const fn decodes(&self) -> bool {
        self.wide.is_some() || self.decodes_contexts
    }

    /// The symbol that starts at `at`, before the end. None for invalid UTF-8.
    #[inline(always)]
    pub(crate) const fn read(&self, haystack: &[u8], at: usize) -> Option<Read> {
        let byte = haystack[at] as usize;
        if byte < self.narrow.len() {
            Some(Read {
                symbol: self.narrow[byte] as usize,
                width: 1,
            })
        } else {
            self.of_wide(utf8::decode_wide(haystack, at))
        }
    }

    /// [`Alphabet::read`] for a character of one or two bytes, without a branch between the two.
    /// It declines anything else, the last byte, and alphabets that would have to search.
    #[inline(always)]
    pub(crate) fn read_short(&self, haystack: &[u8], at: usize) -> Option<Read> {
        let (map, &[lead, second]) = (self.wide.as_ref()?, haystack.get(at..)?.first_chunk()?);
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
        let wide_bits = u8::from(is_wide).wrapping_neg();
        Some(Read {
            symbol: (wide & wide_bits | narrow & !wide_bits).into(),
            width: 1 + usize::from(is_wide),
        })
    }

    /// [`Alphabet::read`] where invalid UTF-8 is a symbol one byte long.
    #[inline(always)]
    pub(crate) const fn read_any(&self, haystack: &[u8], at: usize) -> Read {
        match self.read(haystack, at) {
            Some(read) => read,
            None => Read {
                symbol: self.of_context(Context::Invalid),
                width: 1,
            },
        }
    }

    /// The symbol that ends at `at`, after the start.
    #[inline(always)]
    pub(crate) const fn read_back(&self, haystack: &[u8], at: usize) -> Option<Read> {
        let byte = haystack[at - 1] as usize;
        if byte < self.narrow.len() {
            Some(Read {
                symbol: self.narrow[byte] as usize,
                width: 1,
            })
        } else {
            self.of_wide(utf8::decode_wide_before(haystack, at))
        }
    }

    #[inline(always)]
    const fn of_wide(&self, decoded: Option<(u32, usize)>) -> Option<Read> {
        match (&self.wide, decoded) {
            (Some(map), Some((character, width))) => Some(Read {
                symbol: map.get(character),
                width,
            }),
            _ => None,
        }
    }

    #[inline(always)]
    pub(crate) const fn of_context(&self, context: Context) -> usize {
        read_u32(self.contexts, context as usize)
    }

    #[inline(always)]
    pub(crate) const fn context_before(&self, haystack: &[u8], at: usize) -> Context {
        look::context_before(haystack, at, self.decodes_contexts)
    }

    #[inline(always)]
    pub(crate) const fn context_after(&self, haystack: &[u8], at: usize) -> Context {
        look::context_after(haystack, at, self.decodes_contexts)
    }
}
