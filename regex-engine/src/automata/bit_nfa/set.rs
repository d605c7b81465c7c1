//! A set of positions, in a fixed number of words.

use crate::table::{corrupt, head, tail};

#[derive(Clone, Copy)]
pub(super) struct Set<const W: usize>(pub [u64; W]);

/// Builds a set word by word. Const evaluation has no closures.
macro_rules! set_of {
    (|$index:ident| $word:expr) => {{
        let (mut words, mut $index) = ([0; W], 0);
        while $index < W {
            words[$index] = $word;
            $index += 1;
        }
        Set(words)
    }};
}

impl<const W: usize> Set<W> {
    /// The set that starts `offset` words into `list`.
    #[inline(always)]
    pub const fn read(list: &[u8], offset: usize) -> Self {
        let bytes = head(tail(list, 8 * offset), 8 * W);
        set_of!(|index| word(bytes, index))
    }

    #[inline(always)]
    pub const fn and(self, other: Self) -> Self {
        set_of!(|index| self.0[index] & other.0[index])
    }

    #[inline(always)]
    pub const fn or(self, other: Self) -> Self {
        set_of!(|index| self.0[index] | other.0[index])
    }

    #[inline(always)]
    pub const fn without(self, other: Self) -> Self {
        set_of!(|index| self.0[index] & !other.0[index])
    }

    #[inline(always)]
    pub const fn differences(self, other: Self) -> Self {
        set_of!(|index| self.0[index] ^ other.0[index])
    }

    /// Six well-mixed bits.
    #[inline(always)]
    pub fn hash(self) -> usize {
        let folded = self
            .0
            .iter()
            .fold(0, |all: u64, word| all.rotate_left(7) ^ word);
        (folded.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 58) as usize
    }

    #[inline(always)]
    pub const fn shifted_up(self) -> Self {
        set_of!(|index| self.0[index] << 1
            | if index > 0 {
                self.0[index - 1] >> 63
            } else {
                0
            })
    }

    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        let (mut all, mut index) = (0, 0);
        while index < W {
            all |= self.0[index];
            index += 1;
        }
        all == 0
    }

    /// The lowest position of a set that has one.
    #[inline(always)]
    pub const fn first(self) -> usize {
        let (mut first, mut index) = (0, W);
        while index > 0 {
            index -= 1;
            if self.0[index] != 0 {
                first = 64 * index + self.0[index].trailing_zeros() as usize;
            }
        }
        first
    }
}

/// Entry `index` of a list of 64-bit words.
#[inline(always)]
pub(super) const fn word(list: &[u8], index: usize) -> u64 {
    match tail(list, 8 * index).first_chunk() {
        Some(bytes) => u64::from_le_bytes(*bytes),
        None => corrupt(),
    }
}
