//! The Unicode tables that the runtime shares among all patterns.

use super::module::{bytes, numbers};
use super::tables::{SHORT_END, distinct_chunks};
use crate::syntax::MAX_CHAR;
use crate::syntax::kinds::STRETCHES;
use crate::syntax::unicode::fold_pairs;

/// The items that the runtime's `unicode` module reads.
pub fn unicode_tables() -> String {
    // Characters from the last stretch on are of kind zero.
    let mut kinds = vec![0; 0x80];
    for pair in STRETCHES.windows(2) {
        kinds.resize(pair[1].0 as usize, pair[0].1 as u8);
    }
    kinds.resize(MAX_CHAR as usize + 1, 0);
    let short = bytes(&kinds[..SHORT_END as usize]);
    kinds[..SHORT_END as usize].fill(0);
    let (pages, leaves) = distinct_chunks(&kinds, 128);
    let (blocks, pages) = distinct_chunks(&pages, 32);
    assert!(
        pages.iter().chain(&blocks).all(|&index| index < 256),
        "a byte must number the distinct parts"
    );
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
        ("SHORT_KINDS", SHORT_END as usize, short),
        ("KIND_BLOCKS", blocks.len(), numbers(&blocks, 1)),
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
