//! Turns text in an alphabet such as Cyrillic or Greek into symbols, 64 bytes at a time.
//!
//! Such a script keeps its letters in one page of 128 characters, which AVX-512 can look up at once.
//! No other instruction set has so wide a look-up, or can close the gaps that first bytes leave.

use crate::table::short_symbols::ShortSymbols;

/// Whole characters in a row, all of them ASCII or in the page of the first that is not.
pub struct LetterBlock {
    pub symbols: [u8; 64],
    /// Where each starts.
    pub offsets: [u8; 64],
    pub count: usize,
    /// The bytes of them all.
    pub len: usize,
}

impl LetterBlock {
    pub const EMPTY: LetterBlock = LetterBlock {
        symbols: [0; 64],
        offsets: [0; 64],
        count: 0,
        len: 0,
    };

    /// Reads from the start of `text`, and says whether there was any character. It reads none if the
    /// first 64 bytes are ASCII, or without [`super::has_wide_look_ups`].
    #[inline(always)]
    #[allow(unused_variables, reason = "most targets have no kernel")]
    pub fn read(&mut self, symbols: ShortSymbols<'_>, text: &[u8]) -> bool {
        #[cfg(all(
            target_arch = "x86_64",
            not(regex_aot_portable),
            not(regex_aot_no_avx512)
        ))]
        if super::has_wide_look_ups() {
            // SAFETY: the level in use is never above what the processor supports.
            return unsafe { super::native::avx512_dfa::read_letters(self, symbols, text) };
        }
        false
    }
}
