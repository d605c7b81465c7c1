//! From bytes and characters to the symbols that a pattern can tell apart.

#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
mod write;

#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub use write::{WideRanges, write};

use crate::table::short_symbols::ShortSymbols;
use crate::table::utf8;
use crate::table::{Fields, entry, read_u32};
use crate::text::look::{self, Context};
use crate::text::unicode::{self, SHORT_KEYS};

/// General punctuation, and then the East Asian scripts.
const BLOCKS_START: u32 = 0x2000;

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
    /// The value for each entry of [`SHORT_KEYS`], if `short` is empty and the keys decide it.
    short_by_key: &'a [u8],
    /// For each page of 256 characters, and one more, the range that holds its first character.
    /// It covers only the pages for which it pays.
    pages: &'a [u8],
    /// For each block of 64 characters from [`BLOCKS_START`] up to U+FFFF, its place in `leaves`, which
    /// have a value for each. A place beyond them stands for none. Both are empty unless the pattern
    /// tells East Asian characters apart.
    blocks: &'a [u8],
    leaves: &'a [u8],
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
            let block = (character.wrapping_sub(BLOCKS_START) / 64) as usize;
            let leaf = if block < self.blocks.len() {
                self.blocks[block]
            } else {
                u8::MAX
            };
            match 64 * leaf as usize + character as usize % 64 {
                index if index < self.leaves.len() => self.leaves[index] as usize,
                _ => self.search(character),
            }
        }
    }

    #[inline(never)]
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
            entry(self.values, index) as usize
        } else {
            read_u32(self.values, index)
        }
    }
}

static IDENTITY: [u8; 256] = {
    let (mut bytes, mut index) = ([0; 256], 0);
    while index < bytes.len() {
        bytes[index] = index as u8;
        index += 1;
    }
    bytes
};

/// The symbols of the common East Asian characters, straight from their three bytes.
#[derive(Clone, Copy)]
pub(crate) struct BlockSymbols<'a> {
    blocks: &'a [u8],
    leaves: &'a [u8],
}

impl BlockSymbols<'_> {
    /// No block with a leaf holds a surrogate or an overlong form, so those need no test.
    #[inline(always)]
    pub fn get(self, &[lead, second, third]: &[u8; 3]) -> Option<usize> {
        let (second, third) = (usize::from(second ^ 0x80), usize::from(third ^ 0x80));
        if second | third >= 0x40 {
            return None;
        }
        let block =
            (usize::from(lead ^ 0xE0) << 6 | second).wrapping_sub(BLOCKS_START as usize / 64);
        let leaf = usize::from(*self.blocks.get(block)?);
        self.leaves.get(leaf << 6 | third).copied().map(usize::from)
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
                    short_by_key: fields.bytes(),
                    pages: fields.bytes(),
                    blocks: fields.bytes(),
                    leaves: fields.bytes(),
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

    /// Whether a symbol tells the context of its character. One raw byte cannot.
    pub(crate) const fn fixes_contexts(&self) -> bool {
        self.wide.is_some() || !self.decodes_contexts
    }

    /// The symbol that starts at `at`, before the end. None for invalid UTF-8.
    #[inline(always)]
    pub(crate) const fn read(&self, haystack: &[u8], at: usize) -> Option<Read> {
        let byte = entry(haystack, at) as usize;
        if byte < self.narrow.len() {
            Some(Read {
                symbol: self.narrow[byte] as usize,
                width: 1,
            })
        } else {
            self.of_wide(utf8::decode_wide(haystack, at))
        }
    }

    #[inline(always)]
    pub(crate) fn short_symbols(&self) -> Option<ShortSymbols<'a>> {
        let map = self.wide.as_ref()?;
        Some(match map.short.first_chunk() {
            Some(first) => ShortSymbols {
                first,
                second: &IDENTITY,
            },
            None => ShortSymbols {
                first: &SHORT_KEYS,
                second: map.short_by_key.first_chunk()?,
            },
        })
    }

    #[inline(always)]
    pub(crate) fn block_symbols(&self) -> BlockSymbols<'a> {
        let (blocks, leaves) = self
            .wide
            .as_ref()
            .map_or_else(Default::default, |map| (map.blocks, map.leaves));
        BlockSymbols { blocks, leaves }
    }

    /// [`Alphabet::read`] where invalid UTF-8 is a symbol one byte long.
    #[inline(always)]
    pub(crate) const fn read_any(&self, haystack: &[u8], at: usize) -> Read {
        self.or_invalid(self.read(haystack, at))
    }

    #[inline(always)]
    pub(crate) const fn or_invalid(&self, read: Option<Read>) -> Read {
        match read {
            Some(read) => read,
            None => Read {
                symbol: self.of_context(Context::Invalid),
                width: 1,
            },
        }
    }

    /// The same with a call for a character outside ASCII, which keeps the slow engines small.
    #[inline(always)]
    pub(crate) const fn read_compactly(&self, haystack: &[u8], at: usize) -> Read {
        match entry(haystack, at) as usize {
            byte if byte < self.narrow.len() => Read {
                symbol: self.narrow[byte] as usize,
                width: 1,
            },
            _ => self.or_invalid(self.read_by_call(haystack, at)),
        }
    }

    /// The one copy of [`Alphabet::read`] that all but the inner loops share.
    #[inline(never)]
    pub(crate) const fn read_by_call(&self, haystack: &[u8], at: usize) -> Option<Read> {
        self.read(haystack, at)
    }

    /// The symbol that ends at `at`, after the start.
    #[inline(always)]
    pub(crate) const fn read_back(&self, haystack: &[u8], at: usize) -> Option<Read> {
        let byte = entry(haystack, at - 1) as usize;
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
    pub(crate) const fn of_wide(&self, decoded: Option<(u32, usize)>) -> Option<Read> {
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
