//! Sets of characters or bytes. A literal is a class of one.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

use super::ByteSet;
use super::encodings::{Encoding, encodings};
use super::kinds::ClassKinds;

/// The largest Unicode scalar value.
pub const MAX_CHAR: u32 = 0x10_FFFF;

/// What one member of a class is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    /// A character, encoded as UTF-8. A class within ASCII always has this unit.
    Char,
    /// A raw byte.
    Byte,
}

/// A set of characters or of bytes. It is cheap to clone, hash and compare, because Unicode
/// classes have hundreds of ranges and the compiler runs unoptimised.
#[derive(Clone, Debug)]
pub struct Class(Arc<Members>);

#[derive(Debug)]
struct Members {
    unit: Unit,
    /// Inclusive, sorted, neither overlapping nor adjacent. Surrogates count as a gap that a
    /// range may span but never start or end in.
    ranges: Vec<(u32, u32)>,
    first_bytes: ByteSet,
    digest: u64,
    kinds: OnceLock<ClassKinds>,
    encodings: OnceLock<Vec<Encoding>>,
}

impl Class {
    /// The characters in the inclusive `ranges`, which may overlap and come in any order.
    pub fn chars(ranges: Vec<(u32, u32)>) -> Class {
        Class::new(Unit::Char, ranges)
    }

    /// The raw bytes in `set`.
    pub fn bytes(set: ByteSet) -> Class {
        let ranges = set.ranges().into_iter();
        let ranges = ranges.map(|(first, last)| (first.into(), last.into()));
        Class::new(Unit::Byte, ranges.collect())
    }

    pub fn single(character: char) -> Class {
        Class::chars(vec![(character.into(), character.into())])
    }

    pub fn any(unit: Unit) -> Class {
        match unit {
            Unit::Char => Class::chars(vec![(0, MAX_CHAR)]),
            Unit::Byte => Class::bytes(ByteSet::ALL),
        }
    }

    /// The class of no members, which never matches.
    pub fn none() -> Class {
        Class::chars(Vec::new())
    }

    pub fn new(unit: Unit, ranges: Vec<(u32, u32)>) -> Class {
        let ranges = canonical(ranges);
        let is_ascii = ranges.last().is_none_or(|range| range.1 < 0x80);
        let unit = if is_ascii { Unit::Char } else { unit };
        let mut first_bytes = ByteSet::EMPTY;
        let mut digest = unit as u64;
        let mut covered = None;
        for &(first, last) in &ranges {
            digest = (digest.rotate_left(23) ^ ((first as u64) << 32 | last as u64))
                .wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let (first, last) = match unit {
                Unit::Char => (lead_byte(first), lead_byte(last)),
                Unit::Byte => (first as u8, last as u8),
            };
            if covered != Some(last) {
                first_bytes |= ByteSet::range(first, last);
                covered = Some(last);
            }
        }
        if unit == Unit::Char {
            first_bytes = first_bytes & !ByteSet::range(0x80, 0xC1);
        }
        Class(Arc::new(Members {
            unit,
            ranges,
            first_bytes,
            digest,
            kinds: OnceLock::new(),
            encodings: OnceLock::new(),
        }))
    }

    pub fn unit(&self) -> Unit {
        self.0.unit
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0.ranges
    }

    /// The bytes that a member's encoding can start with.
    pub fn first_bytes(&self) -> ByteSet {
        self.0.first_bytes
    }

    pub fn is_empty(&self) -> bool {
        self.0.ranges.is_empty()
    }

    /// Whether some member takes more than one byte.
    pub fn is_wide(&self) -> bool {
        self.0.unit == Unit::Char && self.0.first_bytes.high != 0
    }

    /// The kinds of the members that take more than one byte.
    pub fn kinds(&self) -> ClassKinds {
        if self.is_wide() {
            *self.0.kinds.get_or_init(|| ClassKinds::of(self.ranges()))
        } else {
            ClassKinds::default()
        }
    }

    /// For a wide class, the bytes of its members of each length.
    pub fn encodings(&self) -> &[Encoding] {
        self.0.encodings.get_or_init(|| encodings(self))
    }

    /// The members that take one byte.
    pub fn narrow(&self) -> ByteSet {
        match self.0.unit {
            Unit::Char => self.0.first_bytes & ByteSet::ASCII,
            Unit::Byte => self.0.first_bytes,
        }
    }

    /// The shortest and the longest encoding of a member, in bytes.
    pub fn widths(&self) -> (usize, usize) {
        let width = |member: u32| char::from_u32(member).map_or(3, char::len_utf8);
        match self.ranges() {
            ranges if self.is_wide() => (width(ranges[0].0), width(ranges[ranges.len() - 1].1)),
            _ => (1, 1),
        }
    }

    /// The encodings of a class of characters, as sequences of byte ranges in ascending order.
    pub fn utf8_sequences(&self) -> impl Iterator<Item = Utf8Sequence> {
        let ranges = self.ranges().iter();
        let ranges =
            ranges.filter_map(|range| char::from_u32(range.0).zip(char::from_u32(range.1)));
        ranges.flat_map(|(first, last)| Utf8Sequences::new(first, last))
    }

    /// The only member, if there is exactly one.
    pub fn only_member(&self) -> Option<u32> {
        match self.ranges() {
            [(first, last)] if first == last => Some(*first),
            _ => None,
        }
    }

    pub fn contains(&self, member: u32) -> bool {
        let ranges = self.ranges();
        let index = ranges.partition_point(|range| range.1 < member);
        ranges.get(index).is_some_and(|range| range.0 <= member)
    }

    /// Whether `other` matches whatever it does. A class of bytes and one of characters share only ASCII.
    pub fn is_within(&self, other: &Class) -> bool {
        let is_comparable = self.unit() == other.unit() || self.first_bytes().high == 0;
        is_comparable && self.difference(other).is_empty()
    }

    /// The members of either class. The two must agree on their unit, unless one is ASCII.
    pub fn union(&self, other: &Class) -> Class {
        Class::new(
            self.joint_unit(other),
            [self.ranges(), other.ranges()].concat(),
        )
    }

    /// The members of both classes, under the condition of [`Class::union`].
    pub fn intersection(&self, other: &Class) -> Class {
        let (left, right) = (self.ranges(), other.ranges());
        let (mut l, mut r) = (0, 0);
        let mut shared = Vec::new();
        while l < left.len() && r < right.len() {
            let (a, b) = (left[l], right[r]);
            if a.0 <= b.1 && b.0 <= a.1 {
                shared.push((a.0.max(b.0), a.1.min(b.1)));
            }
            if a.1 < b.1 { l += 1 } else { r += 1 }
        }
        Class::new(self.joint_unit(other), shared)
    }

    /// Every character, or every byte, that is not a member.
    pub fn complement(&self, unit: Unit) -> Class {
        let max = if unit == Unit::Char { MAX_CHAR } else { 0xFF };
        let mut gaps = Vec::with_capacity(self.ranges().len() + 1);
        let mut next = 0;
        for &(first, last) in self.ranges() {
            if first > next {
                gaps.push((next, first - 1));
            }
            next = last + 1;
        }
        if next <= max {
            gaps.push((next, max));
        }
        Class::new(unit, gaps)
    }

    /// The members that `other` lacks, under the condition of [`Class::union`].
    pub fn difference(&self, other: &Class) -> Class {
        self.intersection(&other.complement(self.joint_unit(other)))
    }

    fn joint_unit(&self, other: &Class) -> Unit {
        if self.unit() == Unit::Byte {
            Unit::Byte
        } else {
            other.unit()
        }
    }
}

impl PartialEq for Class {
    fn eq(&self, other: &Class) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || self.0.digest == other.0.digest
                && self.0.unit == other.0.unit
                && self.0.ranges == other.0.ranges
    }
}

impl Eq for Class {}

impl Hash for Class {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.digest);
    }
}

fn lead_byte(character: u32) -> u8 {
    match character {
        0..0x80 => character as u8,
        0x80..0x800 => 0xC0 | (character >> 6) as u8,
        0x800..0x1_0000 => 0xE0 | (character >> 12) as u8,
        _ => 0xF0 | (character >> 18) as u8,
    }
}

fn canonical(mut ranges: Vec<(u32, u32)>) -> Vec<(u32, u32)> {
    if !ranges.is_sorted() {
        // A merge sort, because the input is usually a few sorted lists joined.
        ranges.sort();
    }
    let mut merged: Vec<(u32, u32)> = Vec::with_capacity(ranges.len());
    for (mut first, mut last) in ranges {
        if first >> 11 == 0xD800 >> 11 {
            first = 0xE000;
        }
        if last >> 11 == 0xD800 >> 11 {
            last = 0xD7FF;
        }
        if first > last {
            continue;
        }
        match merged.last_mut() {
            Some(open) if first <= open.1 + 1 || (open.1 == 0xD7FF && first == 0xE000) => {
                open.1 = open.1.max(last);
            }
            _ => merged.push((first, last)),
        }
    }
    merged
}
