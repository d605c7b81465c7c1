//! The step of a DFA's inner loops, with one test of its bounds in place of three.

use core::ops::Range;

use crate::table::corrupt;

/// A DFA's state, for as long as it stays in a range.
///
/// The load relies on these invariants: `state < states`, `first + count <= states` unless `count`
/// is zero, and the table has `last_column + states` entries.
pub struct Stepper<'a> {
    table: &'a [u8],
    /// An entry has two bytes, and not one.
    is_large: bool,
    states: usize,
    last_column: usize,
    first: usize,
    count: usize,
    state: usize,
}

impl<'a> Stepper<'a> {
    /// `table` has a column for each symbol, with a little-endian entry for each of the `states`.
    #[inline(always)]
    pub fn new(
        table: &'a [u8],
        states: usize,
        is_large: bool,
        state: usize,
        range: Range<usize>,
    ) -> Self {
        let entries = table.len() >> u8::from(is_large);
        if state >= states || entries < states {
            corrupt()
        }
        Stepper {
            table,
            is_large,
            states,
            last_column: entries - states,
            first: range.start,
            count: range.end.min(states).saturating_sub(range.start),
            state,
        }
    }

    #[inline(always)]
    pub fn state(&self) -> usize {
        self.state
    }

    /// Takes `symbol`, unless that leads out of the range. The error is the state that it leads to.
    #[inline(always)]
    pub fn step(&mut self, symbol: usize) -> Result<(), usize> {
        let column = symbol.wrapping_mul(self.states);
        if column > self.last_column {
            corrupt()
        }
        // The column is found first, so that each step waits for nothing but one load.
        // SAFETY: by the invariants, the table has the entry `column + state`.
        let next = unsafe {
            let table = self.table.as_ptr();
            match self.is_large {
                false => usize::from(*table.add(column).add(self.state)),
                true => usize::from(u16::from_le_bytes(
                    *table.cast::<[u8; 2]>().add(column).add(self.state),
                )),
            }
        };
        if next.wrapping_sub(self.first) >= self.count {
            return Err(next);
        }
        self.state = next;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Symbol 0 counts up to state 3, and symbol 1 leads to a state that the table lacks.
    const COUNTER: &[u8] = &[0, 2, 3, 3, 9, 9, 9, 9];

    #[test]
    fn a_step_never_leaves_the_range_or_the_table() {
        let mut stepper = Stepper::new(COUNTER, 4, false, 1, 1..3);
        assert_eq!([stepper.step(0), stepper.step(0)], [Ok(()), Err(3)]);
        assert_eq!(stepper.state(), 2);
        assert_eq!(
            Stepper::new(COUNTER, 4, false, 1, 0..usize::MAX).step(1),
            Err(9)
        );
        assert_eq!(Stepper::new(COUNTER, 4, true, 3, 0..4).step(0), Err(0x909));
    }

    #[test]
    #[cfg(panic = "unwind")]
    #[should_panic(expected = "corrupt")]
    fn a_symbol_without_a_column_is_refused() {
        _ = Stepper::new(COUNTER, 4, true, 1, 1..4).step(1);
    }
}
