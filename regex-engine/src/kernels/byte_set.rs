//! Sets of bytes that are known while the program compiles.

use super::{native, portable};

/// The most ranges that a vector test compares with. A more ragged set needs a table.
pub const MAX_RANGES: usize = 8;

/// A set of bytes, in the forms that scalar and vector tests need.
#[derive(Clone, Copy)]
pub struct ByteSet {
    pub(super) table: [bool; 256],
    /// The ranges of the set or of its complement, whichever has fewer.
    pub(super) ranges: [(u8, u8); MAX_RANGES],
    /// Can exceed [`MAX_RANGES`].
    pub(super) range_count: usize,
    pub(super) is_complement: bool,
}

impl ByteSet {
    /// Bit `b` of `low` is the byte `b`, and of `high` the byte `0x80 + b`.
    pub const fn new(low: u128, high: u128) -> ByteSet {
        // A set that holds both ends has one range more than its complement.
        let is_complement = low & 1 != 0 && high >> 127 != 0;
        let mut set = ByteSet {
            table: [false; 256],
            ranges: [(0, 0); MAX_RANGES],
            range_count: 0,
            is_complement,
        };
        let (mut byte, mut in_range) = (0, false);
        while byte < 256 {
            let member = (if byte < 128 {
                low >> byte
            } else {
                high >> (byte - 128)
            }) & 1
                != 0;
            set.table[byte] = member;
            if member != is_complement {
                set.range_count += !in_range as usize;
                if set.range_count <= MAX_RANGES {
                    let range = &mut set.ranges[set.range_count - 1];
                    *range = (if in_range { range.0 } else { byte as u8 }, byte as u8);
                }
            }
            in_range = member != is_complement;
            byte += 1;
        }
        set
    }
}

/// A set of bytes.
pub trait Members: Copy {
    fn contains(self, byte: u8) -> bool;

    /// The first position in `at..limit` that holds no member, or else `limit` or the haystack's end.
    #[inline(always)]
    fn run_until(self, haystack: &[u8], at: usize, limit: usize) -> usize {
        portable::run(self, haystack, at, limit)
    }

    /// The least position, down to `floor`, from which only members lead to `at`.
    #[inline(always)]
    fn run_back_to(self, haystack: &[u8], floor: usize, at: usize) -> usize {
        portable::run_back(self, haystack, floor, at)
    }
}

impl Members for &ByteSet {
    #[inline(always)]
    fn contains(self, byte: u8) -> bool {
        self.table[usize::from(byte)]
    }

    #[inline(always)]
    fn run_until(self, haystack: &[u8], at: usize, limit: usize) -> usize {
        native::set_run(self, haystack, at, limit)
    }

    #[inline(always)]
    fn run_back_to(self, haystack: &[u8], floor: usize, at: usize) -> usize {
        native::set_run_back(self, haystack, floor, at)
    }
}

/// A [`ByteSet`] as a type. Its runs use vectors.
pub trait ConstMembers: Copy {
    const SET: ByteSet;
    const TABLE: &'static [bool; 256] = &Self::SET.table;
}

impl<M: ConstMembers> Members for M {
    #[inline(always)]
    fn contains(self, byte: u8) -> bool {
        if const { M::SET.range_count == 1 } {
            let (first, last) = const { M::SET.ranges[0] };
            (byte.wrapping_sub(first) <= last - first) != const { M::SET.is_complement }
        } else {
            M::TABLE[byte as usize]
        }
    }

    #[inline(always)]
    fn run_until(self, haystack: &[u8], at: usize, limit: usize) -> usize {
        native::run(self, haystack, at, limit)
    }

    #[inline(always)]
    fn run_back_to(self, haystack: &[u8], floor: usize, at: usize) -> usize {
        if const { M::SET.range_count == 0 && M::SET.is_complement } {
            return floor.min(at);
        }
        native::run_back(self, haystack, floor, at)
    }
}
