//! A compact map from the characters outside ASCII to small numbers.

use crate::syntax::kinds::{Kind, KindReader, class_of_kinds};
use crate::syntax::{Class, MAX_CHAR};

/// Ranges of characters, each with a value for every [`Kind`].
#[derive(Clone, Debug)]
pub struct WideMap {
    /// The first character of each range, from U+0080 on.
    pub starts: Vec<u32>,
    pub values: Vec<[u32; 4]>,
}

impl WideMap {
    /// `segments` holds the first characters of stretches in which the kind alone decides the
    /// value. `value` gets a stretch's index, a kind that occurs in it, and such a character.
    pub(super) fn new(segments: &[u32], mut value: impl FnMut(usize, Kind, u32) -> u32) -> WideMap {
        const FREE: u32 = u32::MAX;
        let mut map = WideMap {
            starts: vec![0x80],
            values: Vec::new(),
        };
        let (mut row, mut reader) = ([FREE; 4], KindReader::default());
        for (index, &first) in segments.iter().enumerate() {
            let last = segments.get(index + 1).map_or(MAX_CHAR, |next| next - 1);
            let examples = reader.examples(first, last);
            let (mut own, mut fits, mut kind) = ([FREE; 4], true, 0);
            let mut joint = row;
            while kind < 4 {
                if examples[kind] != 0 {
                    own[kind] = value(index, Kind::ALL[kind], examples[kind]);
                    fits &= row[kind] == FREE || row[kind] == own[kind];
                    joint[kind] = own[kind];
                }
                kind += 1;
            }
            if !fits {
                map.values.push(row);
                map.starts.push(first);
            }
            row = if fits { joint } else { own };
        }
        map.values.push(row);
        for value in map.values.as_flattened_mut() {
            *value = if *value == FREE { 0 } else { *value };
        }
        map
    }

    pub fn get(&self, character: u32) -> u32 {
        self.values[self.range_of(character)][KindReader::default().kind(character) as usize]
    }

    /// The index of the range that holds `character`.
    fn range_of(&self, character: u32) -> usize {
        self.starts
            .partition_point(|&start| start <= character)
            .saturating_sub(1)
    }

    /// The characters whose value passes `test`.
    pub fn class_where(&self, test: impl Fn(u32) -> bool) -> Class {
        Kind::ALL.into_iter().fold(Class::none(), |all, kind| {
            let ends = self
                .starts
                .iter()
                .skip(1)
                .map(|next| next - 1)
                .chain([MAX_CHAR]);
            let ranges = self.starts.iter().copied().zip(ends).zip(&self.values);
            let ranges: Vec<_> = ranges
                .filter(|(_, row)| test(row[kind as usize]))
                .map(|(range, _)| range)
                .collect();
            if ranges.is_empty() {
                all
            } else {
                all.union(&Class::chars(ranges).intersection(&class_of_kinds(1 << kind as u8)))
            }
        })
    }
}

/// The first characters of the stretches outside ASCII in which no class starts or ends.
pub(super) fn segments(classes: &[&Class]) -> Vec<u32> {
    let mut starts = vec![0x80];
    for &(first, last) in classes.iter().flat_map(|class| class.ranges()) {
        if first > 0x80 {
            starts.push(first);
        }
        if (0x80..MAX_CHAR).contains(&last) {
            starts.push(last + 1);
        }
    }
    starts.sort();
    starts.dedup();
    starts
}
