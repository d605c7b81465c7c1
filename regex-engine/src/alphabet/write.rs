//! Writes an alphabet's table.

use alloc::vec::Vec;

use super::Symbol;
use crate::look::Context;
use crate::table::Writer;
use crate::unicode::{self, SHORT_END};

/// The end of Latin Extended-A, where case folding puts the long s.
const LATIN_END: u32 = 0x180;
/// Up to this many ranges, four steps of a binary search cost no more than a table of pages.
const FEW_RANGES: usize = 16;

/// Ranges of characters from U+0080 on, each with a symbol for every [`unicode::Kind`].
#[derive(Clone, Copy)]
pub struct WideRanges<'a> {
    pub starts: &'a [u32],
    pub symbols: &'a [[u32; 4]],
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
    let Some(WideRanges { starts, symbols }) = wide else {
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
    let has_short = fits_bytes && (last_short > 4 || starts[last_short] > LATIN_END);
    let (mut short, mut range) = (Vec::new(), 0);
    for character in 0..if has_short { SHORT_END } else { 0 } {
        range += usize::from(starts.get(range + 1) == Some(&character));
        short.push(match narrow.get(character as usize) {
            Some(symbol) if character < 0x80 => symbol.0,
            _ => symbols[range][unicode::kind(character) as usize],
        });
    }
    let by_key = narrow
        .iter()
        .take(0x80)
        .map(|symbol| symbol.0)
        .chain(symbols[0]);
    let by_key = Vec::from_iter(by_key.filter(|_| fits_bytes && last_short == 0));
    let pages = 0..if starts.len() > FEW_RANGES { 257 } else { 0 };
    let pages = Vec::from_iter(pages.map(|page| range_of(page << 8) as u32));
    writer
        .numbers(&short, 1)
        .numbers(&by_key, 1)
        .numbers(&pages, 4)
        .numbers(starts, 4)
        .numbers(symbols.as_flattened(), if fits_bytes { 1 } else { 4 })
        .0
}
