//! The innermost loop of a DFA, with one test of its bounds for each byte in place of three.

use core::ops::Range;

use crate::table::corrupt;

/// A DFA's table for the symbols that take one byte.
#[derive(Clone, Copy)]
pub struct ByteSteps<'a> {
    /// The symbol of each such byte.
    pub symbols: &'a [u8],
    /// A column for each symbol, with a little-endian entry for each state.
    pub table: &'a [u8],
    pub states: usize,
}

impl ByteSteps<'_> {
    /// Steps from `state` at `at`, up to a byte that is no symbol or past one that leads out of the
    /// `ordinary` states. An entry has `WIDTH` bytes. It returns the state and the position.
    #[inline(always)]
    pub fn run<const WIDTH: usize>(
        self,
        text: &[u8],
        mut state: usize,
        mut at: usize,
        ordinary: Range<usize>,
    ) -> (usize, usize) {
        const { assert!(WIDTH == 1 || WIDTH == 2) };
        let ByteSteps {
            symbols,
            table,
            states,
        } = self;
        let count = ordinary.end.min(states).saturating_sub(ordinary.start);
        let (Some(last_column), true) = ((table.len() / WIDTH).checked_sub(states), state < states)
        else {
            corrupt()
        };
        while let Some(&symbol) = text
            .get(at)
            .and_then(|&byte| symbols.get(usize::from(byte)))
        {
            let column = usize::from(symbol).wrapping_mul(states);
            if column > last_column {
                corrupt()
            }
            // The column is found first, so that each step waits for nothing but one load.
            // SAFETY: `column + states` entries lie in the table, and `state < states`: that was
            // tested for the first state, and the loop ends at any that is not ordinary.
            state = unsafe {
                let entry = table.as_ptr().add(WIDTH * column).add(WIDTH * state);
                match WIDTH {
                    1 => usize::from(*entry),
                    _ => usize::from(u16::from_le_bytes(entry.cast::<[u8; 2]>().read())),
                }
            };
            at += 1;
            if state.wrapping_sub(ordinary.start) >= count {
                break;
            }
        }
        (state, at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Symbol 0 counts up to state 3, and symbol 1 leads to a state that the table lacks.
    const COUNTER: ByteSteps<'_> = ByteSteps {
        symbols: &[0, 1, 2],
        table: &[0, 2, 3, 3, 9, 9, 9, 9],
        states: 4,
    };

    #[test]
    fn a_run_ends_outside_the_ordinary_states_and_at_other_bytes() {
        assert_eq!(COUNTER.run::<1>(&[0; 9], 1, 0, 1..3), (3, 2));
        assert_eq!(COUNTER.run::<1>(&[0, 7, 0], 1, 0, 1..4), (2, 1));
        assert_eq!(COUNTER.run::<1>(&[1, 1], 1, 0, 0..usize::MAX), (9, 1));
    }

    #[test]
    #[should_panic(expected = "corrupt")]
    fn a_symbol_without_a_column_is_refused() {
        COUNTER.run::<1>(&[2], 1, 0, 1..4);
    }
}
