//! The Unicode tables that the runtime shares among all patterns.

use super::module::{bytes, numbers};
use super::tables::{SHORT_END, distinct_chunks};
use crate::syntax::kinds::STRETCHES;
use crate::syntax::unicode::fold_pairs;

/// The items that the runtime's `unicode` module reads.
pub fn unicode_tables() -> String {
    // Characters from the last stretch on are of kind zero.
    let mut kinds = vec![0; 0x80];
    for pair in STRETCHES.windows(2) {
        kinds.resize(pair[1].0 as usize, pair[0].1 as u8);
    }
    kinds.resize(kinds.len().next_multiple_of(256) + 256, 0);
    let (pages, leaves) = distinct_chunks(&kinds, 256);
    let blank = pages[pages.len() - 1];
    assert!(
        leaves.len() <= 256 * 256,
        "a byte numbers the distinct pages"
    );
    let planes = pages
        .iter()
        .copied()
        .chain(std::iter::repeat(blank))
        .take(32 * 256);
    let (planes, pages) = distinct_chunks(&planes.collect::<Vec<_>>(), 256);
    let pack = |four: &[u8]| four[0] | four[1] << 2 | four[2] << 4 | four[3] << 6;
    let leaves: Vec<u8> = leaves.chunks(4).map(pack).collect();

    let (mut short_folds, mut long_folds) = ((0..SHORT_END).collect::<Vec<_>>(), Vec::new());
    for (character, least) in fold_pairs() {
        match short_folds.get_mut(character as usize) {
            Some(entry) => *entry = least,
            None => long_folds.extend([character, least]),
        }
    }
    let tables = [
        (
            "SHORT_KINDS",
            SHORT_END as usize,
            bytes(&kinds[..SHORT_END as usize]),
        ),
        ("KIND_PLANES", planes.len(), numbers(&planes, 1)),
        ("KIND_PAGES", pages.len(), numbers(&pages, 1)),
        ("KIND_LEAVES", leaves.len(), bytes(&leaves)),
        (
            "SHORT_FOLDS",
            2 * short_folds.len(),
            numbers(&short_folds, 2),
        ),
        ("LONG_FOLDS", 3 * long_folds.len(), numbers(&long_folds, 3)),
    ];
    tables
        .map(|(name, len, table)| format!("static {name}: [u8; {len}] = *{table};\n"))
        .concat()
}
