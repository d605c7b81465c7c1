//! Sets of bytes.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ByteSet {
    /// Bit `b` stands for the ASCII byte `b`.
    pub low: u128,
    /// Bit `b` stands for the byte `0x80 + b`.
    pub high: u128,
}

impl ByteSet {
    pub const EMPTY: ByteSet = ByteSet { low: 0, high: 0 };
    pub const ALL: ByteSet = ByteSet::range(0, 0xFF);
    pub const ASCII: ByteSet = ByteSet::range(0, 0x7F);
    pub const HIGH: ByteSet = ByteSet::range(0x80, 0xFF);
    pub const CONTINUATION: ByteSet = ByteSet::range(0x80, 0xBF);
    pub const ASCII_WORD: ByteSet = ByteSet {
        low: ByteSet::range(b'0', b'9').low
            | ByteSet::range(b'A', b'Z').low
            | ByteSet::range(b'a', b'z').low
            | 1 << b'_',
        high: 0,
    };

    pub const fn single(byte: u8) -> ByteSet {
        ByteSet::range(byte, byte)
    }

    /// The bytes `first..=last`.
    pub const fn range(first: u8, last: u8) -> ByteSet {
        const fn below(bit: i32) -> u128 {
            match bit {
                ..=0 => 0,
                128.. => u128::MAX,
                _ => (1 << bit) - 1,
            }
        }
        let (start, end) = (first as i32, last as i32 + 1);
        ByteSet {
            low: below(end) & !below(start),
            high: below(end - 128) & !below(start - 128),
        }
    }

    pub fn contains(self, byte: u8) -> bool {
        let half = if byte < 0x80 { self.low } else { self.high };
        half >> (byte & 0x7F) & 1 != 0
    }

    pub fn is_empty(self) -> bool {
        self.low | self.high == 0
    }

    pub fn len(self) -> u32 {
        self.low.count_ones() + self.high.count_ones()
    }

    pub fn intersects(self, other: ByteSet) -> bool {
        self.low & other.low | self.high & other.high != 0
    }

    pub fn is_subset(self, other: ByteSet) -> bool {
        self.low & !other.low | self.high & !other.high == 0
    }

    /// The members, in ascending order.
    pub fn bytes(mut self) -> impl Iterator<Item = u8> {
        std::iter::from_fn(move || {
            let (half, base) = if self.low != 0 {
                (&mut self.low, 0)
            } else if self.high != 0 {
                (&mut self.high, 0x80)
            } else {
                return None;
            };
            let bit = half.trailing_zeros() as u8;
            *half &= *half - 1;
            Some(base + bit)
        })
    }

    /// The members as maximal inclusive ranges, in ascending order.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in self.bytes() {
            match ranges.last_mut() {
                Some((_, last)) if *last + 1 == byte => *last = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        ranges
    }
}

impl BitOr for ByteSet {
    type Output = ByteSet;
    fn bitor(self, other: ByteSet) -> ByteSet {
        ByteSet {
            low: self.low | other.low,
            high: self.high | other.high,
        }
    }
}

impl BitOrAssign for ByteSet {
    fn bitor_assign(&mut self, other: ByteSet) {
        *self = *self | other;
    }
}

impl BitAnd for ByteSet {
    type Output = ByteSet;
    fn bitand(self, other: ByteSet) -> ByteSet {
        ByteSet {
            low: self.low & other.low,
            high: self.high & other.high,
        }
    }
}

impl Not for ByteSet {
    type Output = ByteSet;
    fn not(self) -> ByteSet {
        ByteSet {
            low: !self.low,
            high: !self.high,
        }
    }
}
