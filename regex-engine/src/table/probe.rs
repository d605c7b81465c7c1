//! The layout of a prefilter: tests of single bytes at fixed offsets, which every match passes.

/// No probe lies this far from the position under test, before or after it.
pub const MAX_REACH: usize = 32;

/// Two tables that a byte's low and high nibble index. The byte's bits are those that both give.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Nibbles {
    pub low: [u8; 16],
    pub high: [u8; 16],
}

/// A test of one byte. Bytes outside the haystack read as zero.
#[derive(Clone, Debug)]
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub enum Test {
    /// Passes where `byte | fold == value`.
    Byte { fold: u8, value: u8 },
    /// Passes where the byte has any bit.
    Class(Nibbles),
    /// A table for each group of eight buckets. A position passes where, in some group, some one
    /// bit survives all the Teddy probes.
    Teddy(alloc::vec::Vec<Nibbles>),
}

/// How many probes of each kind a prefilter has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shape {
    pub bytes: usize,
    pub classes: usize,
    /// In each group. All groups use the offsets of the first.
    pub teddy: usize,
    pub groups: usize,
}

impl Shape {
    /// Its four counts as the bytes of a number, the first highest.
    pub const fn code(self) -> u32 {
        (self.bytes << 24 | self.classes << 16 | self.teddy << 8 | self.groups) as u32
    }

    pub const fn of_code(code: u32) -> Shape {
        let [bytes, classes, teddy, groups] = code.to_be_bytes();
        Shape {
            bytes: bytes as usize,
            classes: classes as usize,
            teddy: teddy as usize,
            groups: groups as usize,
        }
    }

    /// The number of offsets that a kernel loads.
    #[inline(always)]
    pub const fn loads(self) -> usize {
        self.bytes + self.classes + self.teddy
    }

    /// The number of records in the table.
    #[inline(always)]
    pub const fn records(self) -> usize {
        self.bytes + self.classes + self.teddy * self.groups
    }
}

/// The record of a probe: its offset from the earliest probe, and its tables.
#[repr(C)]
pub struct Record {
    pub offset: u8,
    pub low: [u8; 16],
    pub high: [u8; 16],
    pub cover: [u8; 8],
}

/// A probe as the compiler describes it.
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub struct ProbeSpec<'a> {
    /// From the position under test.
    pub offset: isize,
    pub test: &'a Test,
    /// The bytes that can pass, as inclusive ranges in ascending order.
    pub passes: alloc::vec::Vec<(u8, u8)>,
}

/// The table of a prefilter, and its shape. A candidate has `min_len` bytes after it.
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub fn write(probes: &[ProbeSpec<'_>], min_len: usize) -> (alloc::vec::Vec<u8>, Shape) {
    use alloc::vec::Vec;
    let behind = probes.iter().map(|probe| -probe.offset).fold(0, isize::max);
    let (mut shape, mut bytes, mut classes) = (Shape::default(), Vec::new(), Vec::new());
    let mut groups: Vec<Vec<u8>> = Vec::new();
    for probe in probes {
        debug_assert!(probe.offset.unsigned_abs() < MAX_REACH);
        let cover = cover(probe.passes.clone());
        let record = |low: &[u8; 16], high: &[u8; 16]| {
            [&[(probe.offset + behind) as u8][..], low, high, &cover].concat()
        };
        match probe.test {
            Test::Byte { fold, value } => {
                shape.bytes += 1;
                bytes.extend(record(&[*fold; 16], &[*value; 16]));
            }
            Test::Class(nibbles) => {
                shape.classes += 1;
                classes.extend(record(&nibbles.low, &nibbles.high));
            }
            Test::Teddy(tables) => {
                (shape.teddy, shape.groups) = (shape.teddy + 1, tables.len());
                groups.resize(tables.len(), Vec::new());
                for (group, nibbles) in groups.iter_mut().zip(tables) {
                    group.extend(record(&nibbles.low, &nibbles.high));
                }
            }
        }
    }
    let head = [&shape.code().to_be_bytes()[..], &[behind as u8]].concat();
    let writer = crate::table::Writer(head).number(min_len);
    (
        writer.rest(&[bytes, classes, groups.concat()].concat()),
        shape,
    )
}

/// What [`write`] wrote.
pub(crate) struct Layout<'a> {
    pub shape: Shape,
    /// How far the earliest probe lies before the position under test.
    pub behind: usize,
    pub min_len: usize,
    pub records: &'a [u8],
}

impl<'a> Layout<'a> {
    #[inline(always)]
    pub const fn new(table: &'a [u8]) -> Self {
        let [bytes, classes, teddy, groups, behind, rest @ ..] = table else {
            crate::table::corrupt()
        };
        let mut fields = crate::table::Fields(rest);
        Layout {
            shape: Shape {
                bytes: *bytes as usize,
                classes: *classes as usize,
                teddy: *teddy as usize,
                groups: *groups as usize,
            },
            behind: *behind as usize,
            min_len: fields.number(),
            records: fields.0,
        }
    }
}

/// Four ranges that hold all of `ranges`, made by closing their narrowest gaps.
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
fn cover(mut ranges: alloc::vec::Vec<(u8, u8)>) -> alloc::vec::Vec<u8> {
    while ranges.len() > 4 {
        let gap = |&index: &usize| ranges[index].0 - ranges[index - 1].1;
        let index = (1..ranges.len()).min_by_key(gap).unwrap_or(1);
        ranges[index - 1].1 = ranges.remove(index).1;
    }
    ranges.resize(4, ranges.first().copied().unwrap_or_default());
    ranges
        .into_iter()
        .flat_map(|(first, last)| [first, last])
        .collect()
}
