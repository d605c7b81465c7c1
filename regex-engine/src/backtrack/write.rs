//! Writes a backtracker's table.

use alloc::vec::Vec;

use super::{CODE, NEXT, Op, Record, StepId};
use crate::table::Writer;

/// The table that [`super::Backtracker::new`] reads. Each step is an operation and the next step.
pub fn write(
    steps: &[(Op, StepId)],
    tries: &[u8],
    start: StepId,
    slots: usize,
    rate: usize,
) -> Vec<u8> {
    const NUMBERS: usize = size_of::<Record>() / 4;
    let mut records = alloc::vec![0; NUMBERS * steps.len()];
    for (record, (op, next)) in records.chunks_mut(NUMBERS).zip(steps) {
        let numbers = op.numbers();
        record[NEXT] = next.0;
        record[CODE..][..numbers.len()].copy_from_slice(&numbers);
    }
    let writer = Writer::default()
        .number(start.0 as usize)
        .number(slots)
        .number(rate);
    writer.numbers(&records, 4).bytes(tries).0
}

/// Adds a trie of distinct folded `words`, in ascending order and each with its rank. Returns its offset.
pub fn add_trie(tries: &mut Vec<u8>, words: &[(Vec<u8>, u32)]) -> u32 {
    let offset = tries.len() as u32;
    tries.extend(crate::prefilter::trie::write(words));
    offset
}
