//! How classes relate to the four kinds of character outside ASCII, which the engines have one
//! table of.

use std::sync::LazyLock;

pub use regex_aot_engine::text::unicode::{ALL_KINDS, Kind, WORD_KINDS};

use super::{Class, MAX_CHAR};

/// The first character and the kind of each stretch of one kind, from U+0080 on.
static STRETCHES: LazyLock<Vec<(u32, Kind)>> =
    LazyLock::new(|| regex_aot_engine::text::unicode::stretches().collect());

/// The characters outside ASCII that have one of `kinds`.
pub fn class_of_kinds(kinds: u8) -> Class {
    let ends = STRETCHES[1..]
        .iter()
        .map(|next| next.0 - 1)
        .chain([MAX_CHAR]);
    let own = STRETCHES
        .iter()
        .zip(ends)
        .filter(|(stretch, _)| kinds >> stretch.1 as u8 & 1 != 0);
    Class::chars(own.map(|(stretch, last)| (stretch.0, last)).collect())
}

/// Reads the kinds of ranges that come in ascending order.
pub struct KindReader {
    stretches: &'static [(u32, Kind)],
    index: usize,
}

impl Default for KindReader {
    fn default() -> KindReader {
        KindReader {
            stretches: &STRETCHES,
            index: 0,
        }
    }
}

impl KindReader {
    pub fn kind(&mut self, character: u32) -> Kind {
        let stretches = self.stretches;
        while self.index + 32 < stretches.len() && stretches[self.index + 32].0 <= character {
            self.index += 32;
        }
        while self.index + 1 < stretches.len() && stretches[self.index + 1].0 <= character {
            self.index += 1;
        }
        stretches[self.index].1
    }

    /// For each kind, the first character of it in `first..=last`, or zero.
    pub fn examples(&mut self, first: u32, last: u32) -> [u32; 4] {
        let mut examples = [0; 4];
        let mut seen = 1 << self.kind(first) as u8;
        examples[self.stretches[self.index].1 as usize] = first;
        let mut index = self.index + 1;
        while seen != ALL_KINDS && index < self.stretches.len() && self.stretches[index].0 <= last {
            let (start, kind) = self.stretches[index];
            if seen >> kind as u8 & 1 == 0 {
                examples[kind as usize] = start;
                seen |= 1 << kind as u8;
            }
            index += 1;
        }
        examples
    }

    fn kinds(&mut self, first: u32, last: u32) -> u8 {
        let [other, space, letter, digit] = self.examples(first, last);
        (other != 0) as u8
            | ((space != 0) as u8) << 1
            | ((letter != 0) as u8) << 2
            | ((digit != 0) as u8) << 3
    }
}

/// How the characters of a class outside ASCII relate to the kinds.
#[derive(Clone, Copy, Debug, Default)]
pub struct ClassKinds {
    /// The kinds that it has some characters of.
    pub some: u8,
    /// The kinds that it has every character of.
    pub all: u8,
}

impl ClassKinds {
    pub(super) fn of(ranges: &[(u32, u32)]) -> ClassKinds {
        let mut reader = KindReader::default();
        let (mut some, mut lacking, mut next) = (0, 0, 0x80);
        for &(first, last) in ranges {
            if last < 0x80 {
                continue;
            }
            if first > next {
                lacking |= reader.kinds(next, first - 1);
            }
            some |= reader.kinds(first.max(0x80), last);
            next = last + 1;
        }
        if next <= MAX_CHAR {
            lacking |= reader.kinds(next, MAX_CHAR);
        }
        ClassKinds {
            some,
            all: ALL_KINDS & !lacking,
        }
    }

    /// Whether the kind of a character decides if it is a member.
    pub fn are_whole(self) -> bool {
        self.some == self.all
    }
}
