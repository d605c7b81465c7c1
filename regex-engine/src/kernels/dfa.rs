//! The step of a DFA's inner loops, with one test of its bounds in place of three.

use core::ops::Range;

use crate::table::corrupt;
use crate::table::word::TOPS;

/// The symbols of one leap.
#[allow(dead_code, reason = "most targets have no kernel")]
pub const LEAP: usize = 8;

/// A DFA's state, for as long as it stays in a range.
///
/// The load relies on these invariants: `state < states`, `first + count <= states` unless `count`
/// is zero, and the table has `last_column + states` entries.
pub struct Stepper<'a> {
    pub(super) table: &'a [u8],
    /// An entry has two bytes, and not one.
    is_large: bool,
    pub(super) states: usize,
    pub(super) last_column: usize,
    pub(super) first: usize,
    pub(super) count: usize,
    pub(super) state: usize,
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

    /// Steps over the first bytes of `text`, for as long as it stays in the range and `narrow` has the
    /// symbols of a whole word, and says how many that is. A word's steps share those two tests of the text.
    #[inline(always)]
    pub fn step_over_words(&mut self, narrow: &[u8], text: &[u8]) -> usize {
        let lacked = match narrow.len() {
            256.. => 0,
            128.. => TOPS,
            _ => return 0,
        };
        let mut rest = text;
        while let Some((word, later)) = rest.split_first_chunk::<8>() {
            if u64::from_le_bytes(*word) & lacked != 0 {
                break;
            }
            for (index, &byte) in word.iter().enumerate() {
                // SAFETY: `narrow` has every byte, or every one that has no bit of `lacked`.
                let symbol = unsafe { *narrow.get_unchecked(usize::from(byte)) };
                if self.step(symbol.into()).is_err() {
                    return text.len() - rest.len() + index;
                }
            }
            rest = later;
        }
        text.len() - rest.len()
    }

    /// Whether it can take [`LEAP`] symbols at once.
    ///
    /// A step has to wait for the one before it. But a column of up to 32 states fits a vector, and one
    /// look-up joins two columns into that of both symbols, whatever the state is. So only the last
    /// look-up of each leap has to wait. With 64 states the wider vectors are hardly faster than steps.
    #[inline(always)]
    pub fn can_leap(&self) -> bool {
        !self.is_large && self.states <= 32 && super::has_wide_look_ups()
    }

    /// Takes as many whole leaps of `symbols` as stay in the range, and says how many symbols that is.
    #[inline(always)]
    #[allow(unused_variables, reason = "most targets have no kernel")]
    pub fn leap(&mut self, symbols: &[u8]) -> usize {
        #[cfg(all(
            target_arch = "x86_64",
            not(regex_aot_portable),
            not(regex_aot_no_avx512)
        ))]
        if self.can_leap() {
            // SAFETY: that has checked the processor and the states.
            return unsafe { super::native::avx512_dfa::leap(self, symbols) };
        }
        0
    }

    /// The same for the bytes of `text`, while `narrow` has their symbols. It has 128 or 256.
    #[inline(always)]
    #[allow(unused_variables, reason = "most targets have no kernel")]
    pub fn leap_over_text(&mut self, narrow: &[u8], text: &[u8]) -> usize {
        #[cfg(all(
            target_arch = "x86_64",
            not(regex_aot_portable),
            not(regex_aot_no_avx512)
        ))]
        if self.can_leap() {
            // SAFETY: that has checked the processor and the states.
            return unsafe { super::native::avx512_dfa::leap_over_text(self, narrow, text) };
        }
        0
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
    fn leaps_and_words_end_where_steps_do() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let (states, first) = (rng.usize(4..=34), rng.usize(..2));
            let range = first..states - rng.usize(..2);
            let entry = |rng: &mut fastrand::Rng| match rng.u8(..100) {
                0 => rng.usize(..states) as u8,
                _ => rng.usize(range.clone()) as u8,
            };
            let table = std::vec::Vec::from_iter((0..5 * states).map(|_| entry(rng)));
            let narrow = &[0; 256].map(|_| rng.u8(..5))[..128 << rng.u8(..2)];
            let text = std::vec::Vec::from_iter((0..rng.usize(..200)).map(|_| rng.u8(..129)));
            let new = || Stepper::new(&table, states, false, 2, range.clone());
            let (mut leaper, mut stepper, mut expected) = (new(), new(), (0, 2));
            for (count, &byte) in (1..).zip(&text) {
                let symbol = narrow.get(usize::from(byte));
                if symbol.is_none_or(|&symbol| stepper.step(symbol.into()).is_err()) {
                    break;
                }
                if count % LEAP == 0 && stepper.can_leap() {
                    expected = (count, stepper.state());
                }
            }
            assert_eq!(
                (leaper.leap_over_text(narrow, &text), leaper.state()),
                expected
            );
            let (mut by_words, mut by_bytes) = (new(), new());
            let has_symbols =
                |word: &&[u8]| word.iter().all(|&byte| usize::from(byte) < narrow.len());
            let bytes = text.chunks_exact(8).take_while(has_symbols).flatten();
            let steps =
                bytes.map_while(|&byte| by_bytes.step(narrow[usize::from(byte)].into()).ok());
            assert_eq!(by_words.step_over_words(narrow, &text), steps.count());
            assert_eq!(by_words.state(), by_bytes.state());
        }
    }

    #[test]
    #[cfg(panic = "unwind")]
    #[should_panic(expected = "corrupt")]
    fn a_symbol_without_a_column_is_refused() {
        _ = Stepper::new(COUNTER, 4, true, 1, 1..4).step(1);
    }
}
