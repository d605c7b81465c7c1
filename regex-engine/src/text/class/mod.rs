//! Character classes: as types for generated code, so that each test and run is specialised by its
//! constants, and as data for everything else.

#[cfg(feature = "search")]
mod constant;
mod ideographs;
mod letters;
#[cfg(feature = "search")]
mod quick;
#[cfg(feature = "search")]
mod read;

#[cfg(feature = "search")]
pub use constant::{AnyWide, Bytes, Chars, KindSet, WideMembers};
#[cfg(feature = "search")]
pub use quick::QuickClass;
#[cfg(feature = "search")]
pub use read::Class;

use crate::table::{Fields, entry, read_u16};
use crate::text::unicode::{self, ALL_KINDS, Kind, SHORT_END};
use ideographs::Ideographs;
use letters::{LETTER_RANGES, Letters};

/// The members of a class that take two or more bytes.
#[derive(Clone, Copy)]
pub enum Wide<'a> {
    None,
    /// Every character, in a haystack that is known to be valid. A run of them needs no decoding.
    Any,
    /// All the characters of a set of [`unicode::Kind`]s.
    Kinds(u8),
    Set(WideSet<'a>),
}

impl Wide<'_> {
    #[inline(always)]
    fn contains(self, character: u32) -> bool {
        match self {
            Wide::None => false,
            Wide::Any | Wide::Kinds(ALL_KINDS) => true,
            Wide::Kinds(kinds) => kinds >> unicode::kind(character) & 1 != 0,
            Wide::Set(set) => set.contains(character),
        }
    }

    /// A range of members that is likely to hold the letters around one that starts with `lead`.
    #[inline(always)]
    fn letters(self, lead: u8) -> Option<Letters> {
        match self {
            Wide::Kinds(kinds) if kinds >> Kind::Letter as u8 & 1 != 0 => {
                Some(Letters::of(&LETTER_RANGES.0, lead))
            }
            Wide::Set(set) => Some(Letters::of(set.main_ranges.first_chunk()?, lead)),
            _ => None,
        }
    }

    /// A range of members that is likely to hold most of an East Asian text.
    #[inline(always)]
    fn ideographs(self) -> Option<Ideographs> {
        match self {
            Wide::Kinds(kinds) if kinds >> Kind::Letter as u8 & 1 != 0 => {
                Some(Ideographs::OF_WORDS)
            }
            Wide::Set(set) => Some(set.ideographs),
            _ => None,
        }
    }
}

/// A bitmap of characters, in pages of 256.
#[derive(Clone, Copy)]
pub struct WideSet<'a> {
    /// The 16-bit index of each page's leaf. The last entry serves all later pages.
    pages: &'a [u8],
    /// The first are the pages of the two-byte characters, in order.
    leaves: &'a [u8],
    /// A `MainRanges`, or nothing if no range is as long as an alphabet.
    main_ranges: &'a [u8],
    ideographs: Ideographs,
}

const SHORT_PAGES: usize = SHORT_END as usize / 256;

impl<'a> WideSet<'a> {
    pub const fn new(table: &'a [u8]) -> Self {
        let mut fields = Fields(table);
        WideSet {
            pages: fields.bytes(),
            leaves: fields.bytes(),
            main_ranges: fields.bytes(),
            ideographs: Ideographs::new(fields.number() as u32, fields.number() as u32),
        }
    }

    /// The table for the characters in the inclusive, ascending `ranges`.
    #[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
    pub fn write(ranges: &[(u32, u32)]) -> alloc::vec::Vec<u8> {
        const PAGE_WORDS: usize = 8;
        /// No alphabet has fewer.
        const LEAST_LETTERS: u32 = 16;
        // One page beyond the last change stands for all that follow.
        let change = |&(first, last): &(u32, u32)| {
            if last == char::MAX as u32 {
                first
            } else {
                last
            }
        };
        let pages = ranges.iter().map(change).fold(SHORT_END, u32::max) as usize / 256 + 2;
        let mut words = alloc::vec![0u32; pages * PAGE_WORDS];
        for &(first, last) in ranges {
            let (first, last) = (first as usize, (last as usize).min(32 * words.len() - 1));
            let (from, to) = (u32::MAX << (first % 32), u32::MAX >> (31 - last % 32));
            if first / 32 == last / 32 {
                words[first / 32] |= from & to;
            } else {
                words[first / 32] |= from;
                words[first / 32 + 1..last / 32].fill(u32::MAX);
                words[last / 32] |= to;
            }
        }
        let (short, long) = words.split_at(SHORT_PAGES * PAGE_WORDS);
        let (long_pages, long_leaves) = crate::table::distinct_chunks(long, PAGE_WORDS);
        let long_pages = long_pages.iter().map(|leaf| SHORT_PAGES as u32 + leaf);
        let pages = alloc::vec::Vec::from_iter((0..SHORT_PAGES as u32).chain(long_pages));
        let writer = crate::table::Writer::default().numbers(&pages, 2);
        let mut main = None;
        for &(first, last) in ranges {
            let (first, last) = (first.max(0x80), last.min(SHORT_END - 1));
            if last >= first + LEAST_LETTERS {
                main.get_or_insert(letters::MainRanges::EMPTY)
                    .offer(first, last);
            }
        }
        let main = main.as_ref().map_or(&[][..], |main| &main.0);
        let (first, last) = Ideographs::longest(ranges);
        writer
            .numbers(&[short, &long_leaves].concat(), 4)
            .bytes(main)
            .number(first as usize)
            .number(last as usize)
            .0
    }

    #[inline(always)]
    fn contains(self, character: u32) -> bool {
        let character = character as usize;
        let leaf = match character >> 8 {
            page @ ..SHORT_PAGES => page,
            page => read_u16(self.pages, page.min(self.pages.len() / 2 - 1)),
        };
        entry(self.leaves, 32 * leaf + character % 256 / 8) >> (character % 8) & 1 != 0
    }
}

/// A class as data.
#[derive(Clone, Copy)]
pub struct ClassTable<'a> {
    /// A bit for each member that takes one byte.
    narrow: [u64; 4],
    /// Bit `b` is set if a longer member can start with the byte `0xC0 + b`.
    leads: u64,
    wide: Wide<'a>,
}

impl<'a> ClassTable<'a> {
    pub const fn of_bytes(low: u128, high: u128) -> Self {
        ClassTable::new(low, high, 0, Wide::None)
    }

    /// Bit `b` of `low` is the byte `b`, and of `high` the byte `0x80 + b`.
    pub const fn new(low: u128, high: u128, leads: u64, wide: Wide<'a>) -> Self {
        ClassTable {
            narrow: [
                low as u64,
                (low >> 64) as u64,
                high as u64,
                (high >> 64) as u64,
            ],
            leads,
            wide,
        }
    }
}
