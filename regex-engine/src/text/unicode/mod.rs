//! The Unicode facts that all patterns share, from the Unicode Character Database.
//!
//! The compiler takes `\w`, `\d`, `\s` and case folding from here too, so it cannot disagree with the
//! engines about the version of Unicode. `tests.rs` writes the tables.

#[cfg(test)]
mod tests;

pub use crate::table::short_symbols::SHORT_END;
use crate::table::{entry, read_u16, read_u32};

/// The major version of Unicode that the tables are from.
pub const VERSION: u32 = 16;

/// What `\w`, `\d` and `\s` can tell about a character outside ASCII.
///
/// Those classes and their negations are unions of kinds, so they need no tables of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Other,
    Space,
    /// `\w` without `\d`.
    Letter,
    Digit,
}

impl Kind {
    pub const ALL: [Kind; 4] = [Kind::Other, Kind::Space, Kind::Letter, Kind::Digit];
}

/// Sets of kinds have the bit `kind as u8` for each member.
pub const ALL_KINDS: u8 = 0b1111;
pub const WORD_KINDS: u8 = 1 << Kind::Letter as u8 | 1 << Kind::Digit as u8;

/// For each character below [`SHORT_END`]: itself if it is ASCII, or else 128 and its kind.
pub(crate) static SHORT_KEYS: [u8; SHORT_END as usize] = *include_bytes!("short_keys.bin");
/// The number of each page of 256 characters, up to the last ideograph. A page holds the numbers of 16
/// leaves, which have two bits for each character. The short characters' places are free, so the first
/// stands for all later pages, and the second for the one of those that is not blank.
static KIND_BLOCKS: &[u8] = include_bytes!("kind_blocks.bin");
static KIND_PAGES: &[u8] = include_bytes!("kind_pages.bin");
static KIND_LEAVES: &[u8] = include_bytes!("kind_leaves.bin");
/// The variation selectors are word characters, far after all others.
const SELECTORS_PAGE: usize = 0xE01;
/// For each stretch of one kind, `first << 2 | kind` in 32 bits.
static STRETCHES: &[u8] = include_bytes!("stretches.bin");
/// What each character below [`SHORT_END`] folds to, in 16 bits.
static SHORT_FOLDS: &[u8] = include_bytes!("short_folds.bin");
/// The other characters that fold, each followed by what it folds to, in 24 bits.
static LONG_FOLDS: &[u8] = include_bytes!("long_folds.bin");

/// The [`Kind`] of a character outside ASCII, as a number.
#[inline(always)]
pub const fn kind(character: u32) -> u8 {
    if character < SHORT_END {
        return SHORT_KEYS[character as usize] % 8;
    }
    // The ideographs that make up most of a Chinese or Japanese text.
    if matches!(character, 0x4E00..=0x9FFF) {
        return Kind::Letter as u8;
    }
    long_kind(character as usize)
}

#[inline(never)]
const fn long_kind(character: usize) -> u8 {
    let page = match character >> 8 {
        place if place < KIND_BLOCKS.len() => KIND_BLOCKS[place],
        place => KIND_BLOCKS[(place == SELECTORS_PAGE) as usize],
    };
    let leaf = entry(KIND_PAGES, page as usize * 16 + character / 16 % 16) as usize;
    entry(KIND_LEAVES, leaf * 4 + character % 16 / 4) >> (character % 4 * 2) & 3
}

/// The first character and the kind of each stretch of one kind, from U+0080 on.
pub fn stretches() -> impl Iterator<Item = (u32, Kind)> {
    let entries = (0..STRETCHES.len() / 4).map(|index| read_u32(STRETCHES, index));
    entries.map(|entry| (entry as u32 >> 2, Kind::ALL[entry & 3]))
}

/// The least character that equals `character` under simple case folding.
#[inline]
pub fn fold(character: u32) -> u32 {
    if character < SHORT_END {
        return read_u16(SHORT_FOLDS, character as usize) as u32;
    }
    let (mut low, mut high) = (0, LONG_FOLDS.len() / 6);
    while low < high {
        let middle = (low + high) / 2;
        match long_fold(2 * middle).cmp(&character) {
            core::cmp::Ordering::Less => low = middle + 1,
            core::cmp::Ordering::Equal => return long_fold(2 * middle + 1),
            core::cmp::Ordering::Greater => high = middle,
        }
    }
    character
}

/// Each character that [`fold`] changes, with what it gives.
pub fn folds() -> impl Iterator<Item = (u32, u32)> {
    let short = (0..SHORT_END).map(|character| (character, fold(character)));
    let long = (0..LONG_FOLDS.len() / 6).map(|at| (long_fold(2 * at), long_fold(2 * at + 1)));
    short.filter(|pair| pair.0 != pair.1).chain(long)
}

#[inline]
fn long_fold(index: usize) -> u32 {
    let bytes = &LONG_FOLDS[3 * index..];
    u32::from_le_bytes([bytes[0], bytes[1], bytes[2], 0])
}
