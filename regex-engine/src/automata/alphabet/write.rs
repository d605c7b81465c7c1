//! Writes an alphabet's table.

use alloc::vec::Vec;
use core::ops::Range;

use super::{BLOCKS_START, Symbol};
use crate::table::Writer;
use crate::text::look::Context;
use crate::text::unicode::{self, SHORT_END};

/// The end of Latin Extended-A, where case folding puts the long s.
const LATIN_END: u32 = 0x180;
/// Up to this many ranges, four steps of a binary search cost no more than a table of pages.
const FEW_RANGES: usize = 16;

/// Punctuation, kana, ideographs and Hangul. The last two are all letters.
const EAST_ASIAN: Range<u32> = 0x3002..0xD780;
const FULL_WIDTH: Range<u32> = 0xFF01..0xFF21;
const IDEOGRAPHS: Range<u32> = 0x4E00..0xA000;
const HANGUL: Range<u32> = 0xAC00..0xD780;
/// Their places fit a byte, and they take at most 16 kB.
const MAX_LEAVES: usize = 255;

/// Ranges of characters from U+0080 on, each with a symbol for every [`unicode::Kind`].
#[derive(Clone, Copy)]
pub struct WideRanges<'a> {
    pub starts: &'a [u32],
    pub symbols: &'a [[u32; 4]],
    /// Tables of up to some kilobytes spare most characters a binary search.
    pub is_indexed: bool,
}

/// The table that [`super::Alphabet::new`] reads.
pub fn write(
    narrow: &[Symbol],
    wide: Option<WideRanges<'_>>,
    of_context: impl Fn(Context) -> Symbol,
    decodes_contexts: bool,
) -> Vec<u8> {
    let writer = Writer::default()
        .numbers(&Vec::from_iter(narrow.iter().map(|symbol| symbol.0)), 1)
        .numbers(&Context::ALL.map(|context| of_context(context).0), 4)
        .flag(decodes_contexts)
        .flag(wide.is_some());
    let Some(WideRanges {
        starts,
        symbols,
        is_indexed,
    }) = wide
    else {
        return writer.0;
    };
    let range_of = |character| {
        starts
            .partition_point(|&start| start <= character)
            .saturating_sub(1)
    };
    let fits_bytes = symbols.as_flattened().iter().all(|&symbol| symbol < 256);
    // Case folding alone sets two Latin letters apart, which is not worth a table.
    let last_short = range_of(SHORT_END - 1);
    let may_index = fits_bytes && is_indexed;
    let has_short = may_index && (last_short > 4 || starts[last_short] > LATIN_END);
    let short = match has_short {
        true => short_symbols(narrow, starts, symbols),
        false => Vec::new(),
    };
    // With an entry for every byte, no key needs a test of its bounds.
    let by_key = narrow
        .iter()
        .take(0x80)
        .map(|symbol| symbol.0)
        .chain(symbols[0])
        .chain([0; 124]);
    let by_key = Vec::from_iter(by_key.filter(|_| may_index && last_short == 0));
    let pages = 0..if is_indexed && starts.len() > FEW_RANGES {
        257
    } else {
        0
    };
    let pages = Vec::from_iter(pages.map(|page| range_of(page << 8) as u32));
    let is_east_asian = starts
        .iter()
        .any(|start| EAST_ASIAN.contains(start) || FULL_WIDTH.contains(start));
    let (mut blocks, mut leaves) = (Vec::new(), Vec::new());
    for first in (BLOCKS_START..0x1_0000)
        .step_by(64)
        .filter(|_| is_east_asian && may_index)
    {
        let symbol = |character| symbols[range_of(character)][unicode::kind(character) as usize];
        let whole = || core::array::from_fn(|offset| symbol(first + offset as u32));
        let is_letters = IDEOGRAPHS.contains(&first) || HANGUL.contains(&first);
        let leaf = match first {
            _ if is_letters && range_of(first) == range_of(first + 63) => Some([symbol(first); 64]),
            0x2000 | 0x3000..0x3100 | 0xFF00 => Some(whole()),
            _ if is_letters => Some(whole()),
            _ => None,
        };
        let known = leaves.iter().position(|known| Some(known) == leaf.as_ref());
        blocks.push(match (known, leaf) {
            (Some(place), _) => place as u32,
            (None, Some(leaf)) if leaves.len() < MAX_LEAVES => {
                leaves.push(leaf);
                leaves.len() as u32 - 1
            }
            _ => u8::MAX.into(),
        });
    }
    writer
        .numbers(&short, 1)
        .numbers(&by_key, 1)
        .numbers(&pages, 4)
        .numbers(&blocks, 1)
        .numbers(leaves.as_flattened(), 1)
        .numbers(starts, 4)
        .numbers(symbols.as_flattened(), if fits_bytes { 1 } else { 4 })
        .0
}

/// The symbol of each character below [`SHORT_END`]. A macro runs unoptimised, so its loop calls nothing.
fn short_symbols(narrow: &[Symbol], starts: &[u32], symbols: &[[u32; 4]]) -> Vec<u32> {
    let mut short = alloc::vec![0; SHORT_END as usize];
    let (out, mut character, mut range): (&mut [u32], _, _) = (&mut short, 0, 0);
    while character < out.len() {
        if range + 1 < starts.len() && starts[range + 1] == character as u32 {
            range += 1;
        }
        out[character] = match character < 0x80 && character < narrow.len() {
            true => narrow[character].0,
            false => symbols[range][unicode::kind(character as u32) as usize],
        };
        character += 1;
    }
    short
}
