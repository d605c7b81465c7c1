//! Sets of bytes that are known while the program compiles.

use super::{native, portable};

/// The most ranges that a vector test compares with. A more ragged set needs a table.
pub const MAX_RANGES: usize = 8;

/// Whether each byte is a member.
pub type Table = [[bool; 4]; 64];

/// A set of bytes, in the forms that scalar and vector tests need.
#[derive(Clone, Copy)]
pub struct ByteSet {
    table: Table,
    /// The ranges of the set or of its complement, whichever has fewer.
    pub(super) ranges: [(u8, u8); MAX_RANGES],
    /// Can exceed [`MAX_RANGES`].
    pub(super) range_count: usize,
    pub(super) is_complement: bool,
}

impl ByteSet {
    /// Bit `b` of `low` is the byte `b`, and of `high` the byte `0x80 + b`.
    ///
    /// rustc interprets this for each class of each pattern, so it has no loop over all the bytes.
    pub const fn new(low: u128, high: u128) -> ByteSet {
        // A set that holds both ends has one range more than its complement.
        let is_complement = low & 1 != 0 && high >> 127 != 0;
        let mut set = ByteSet {
            table: [[false; 4]; 64],
            ranges: [(0, 0); MAX_RANGES],
            range_count: 0,
            is_complement,
        };
        let mut quad = 0;
        while quad < 32 {
            set.table[quad] = QUADS[(low >> (4 * quad)) as usize % 16];
            set.table[32 + quad] = QUADS[(high >> (4 * quad)) as usize % 16];
            quad += 1;
        }
        let (low, high) = if is_complement {
            (!low, !high)
        } else {
            (low, high)
        };
        // A bit for each byte that is listed while the one before it is not, or the reverse.
        let mut changes = [low ^ low << 1, high ^ (high << 1 | low >> 127)];
        let mut count = 0;
        while changes[0] | changes[1] != 0 {
            let half = (changes[0] == 0) as usize;
            let byte = (128 * half as u32 + changes[half].trailing_zeros()) as u8;
            changes[half] &= changes[half] - 1;
            match count / 2 {
                MAX_RANGES.. => {}
                index if count % 2 == 0 => set.ranges[index] = (byte, u8::MAX),
                index => set.ranges[index].1 = byte - 1,
            }
            count += 1;
        }
        set.range_count = usize::div_ceil(count, 2);
        set
    }

    #[allow(
        dead_code,
        reason = "only some targets build tables of their own from it"
    )]
    pub(super) const fn has(&self, byte: u8) -> bool {
        self.table[byte as usize / 4][byte as usize % 4]
    }
}

/// The bits of each number of four.
const QUADS: [[bool; 4]; 16] = {
    let (mut quads, mut index) = ([[false; 4]; 16], 0);
    while index < 64 {
        quads[index / 4][index % 4] = (index / 4) >> (index % 4) & 1 != 0;
        index += 1;
    }
    quads
};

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

impl Members for &Table {
    #[inline(always)]
    fn contains(self, byte: u8) -> bool {
        self.as_flattened()[usize::from(byte)]
    }
}

impl Members for &ByteSet {
    #[inline(always)]
    fn contains(self, byte: u8) -> bool {
        Members::contains(&self.table, byte)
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
    const TABLE: &'static Table = &Self::SET.table;
}

impl<M: ConstMembers> Members for M {
    #[inline(always)]
    fn contains(self, byte: u8) -> bool {
        if const { M::SET.range_count == 1 } {
            let (first, last) = const { M::SET.ranges[0] };
            (byte.wrapping_sub(first) <= last - first) != const { M::SET.is_complement }
        } else {
            Members::contains(M::TABLE, byte)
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
