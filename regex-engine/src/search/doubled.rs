//! The starts of a pattern that begins with a character and a copy of it, as `(\w)\1` does.

use super::starts::{Starts, StartsCursor};
use crate::table::word::word_at;
use crate::table::word::{TOPS, nonzero_tops};

/// It is sound because a copy repeats each byte one character later. It compares a character's
/// first byte, or its second if it has more, since a script's letters share their first.
pub struct Doubled {
    /// The character can take several bytes.
    pub is_wide: bool,
}

/// The top bit of each byte in which the words agree.
#[inline(always)]
fn agreements(one: u64, other: u64) -> u64 {
    nonzero_tops(one ^ other) ^ TOPS
}

impl Starts for Doubled {
    #[inline(always)]
    fn next(&self, haystack: &[u8], mut from: usize, _: &mut StartsCursor) -> Option<usize> {
        while from + 1 < haystack.len() {
            let word = |offset| word_at(haystack, from + offset);
            let (first, second) = (word(0), word(1));
            let mut marks = agreements(first, second);
            if self.is_wide && first & TOPS != 0 {
                let copies =
                    (2..=4).fold(0, |any, width| any | agreements(second, word(1 + width)));
                marks = marks & !first | copies & first & first << 1;
            }
            if marks != 0 {
                return Some(from + marks.trailing_zeros() as usize / 8)
                    .filter(|&at| at < haystack.len());
            }
            from += 8;
        }
        None
    }
}
