//! Writes the table of an outline.

use alloc::vec::Vec;

use super::Extent;
use crate::table::Writer;

/// One part. A table that it does without is empty.
#[derive(Debug, Default)]
pub struct PartTables {
    pub alphabet: Vec<u8>,
    pub nfa: Vec<u8>,
    /// A search in the form of tables, for what comes before each loop that can read far.
    pub gate: Vec<u8>,
    pub is_short: bool,
    pub carries_over: bool,
}

/// The table that `Parts` reads. Look-behinds read no more than `behind`.
pub fn write(parts: &[PartTables], behind: Extent) -> Vec<u8> {
    let (mut offsets, mut pool) = (Vec::new(), Writer::default());
    for part in parts {
        offsets.push(pool.0.len() as u32);
        pool = pool.flag(part.is_short).flag(part.carries_over);
        pool = pool
            .bytes(&part.alphabet)
            .bytes(&part.nfa)
            .bytes(&part.gate);
    }
    let max = behind.max.filter(|&max| max <= u32::MAX as usize);
    Writer::default()
        .flag(parts.iter().any(|part| part.carries_over))
        .bytes(&behind.bytes.map(u128::to_le_bytes).concat())
        .flag(max.is_some())
        .number(max.unwrap_or(0))
        .numbers(&offsets, 4)
        .rest(&pool.0)
}
