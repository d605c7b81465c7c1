//! Writes a backtracker's table.

use alloc::vec::Vec;

use super::{CODE, NEXT, Op, Record, StepId};
use crate::table::Writer;

/// The table that [`super::Backtracker::new`] reads. Each step is an operation and the next step.
pub fn write(steps: &[(Op, StepId)], start: StepId, slots: usize, rate: usize) -> Vec<u8> {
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
    writer.numbers(&records, 4).0
}
