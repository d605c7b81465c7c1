//! Sets of bytes that are known while the program compiles.

/// The most ranges that a vector test compares with; a more ragged set uses its table.
pub const MAX_RANGES: usize = 8;

/// A set of bytes, in the forms that scalar and vector tests need.
#[derive(Clone, Copy)]
pub struct ByteSet {
    table: [bool; 256],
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

/// A [`ByteSet`] as a type.
pub trait Members {
    const SET: ByteSet;
    const TABLE: &'static [bool; 256] = &Self::SET.table;

    #[inline(always)]
    fn contains(byte: u8) -> bool {
        if const { Self::SET.range_count == 1 } {
            let (first, last) = const { Self::SET.ranges[0] };
            (byte.wrapping_sub(first) <= last - first) != const { Self::SET.is_complement }
        } else {
            Self::TABLE[byte as usize]
        }
    }
}
