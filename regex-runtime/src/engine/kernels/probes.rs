//! A scan: tests of single bytes at fixed offsets, which every match passes.

/// A test of the byte at one offset. Bytes outside the haystack read as zero.
#[derive(Clone, Copy)]
pub struct Probe {
    /// A byte probe passes where `byte | low[0] == high[0]`. The other kinds look up the two
    /// nibbles of the byte and take `low[..] & high[..]`. A class probe passes where that is not
    /// zero. A group of bucket probes passes where some bit is set in all of theirs.
    pub low: [u8; 16],
    pub high: [u8; 16],
    /// Four pairs of a first and a last byte that cover every byte that can pass, for
    /// instruction sets without a table look-up.
    pub cover: [u8; 8],
    /// From the scan's origin, which is [`Scan::behind`] bytes before the position under test.
    pub offset: u8,
}

impl Probe {
    pub const fn new(bytes: &[u8; 41]) -> Probe {
        const fn part<const N: usize>(bytes: &[u8], at: usize) -> [u8; N] {
            *bytes.split_at(at).1.first_chunk().unwrap()
        }
        Probe {
            offset: bytes[0],
            low: part(bytes, 1),
            high: part(bytes, 17),
            cover: part(bytes, 33),
        }
    }
}

/// The numbers of byte probes and of class probes, which must all pass; then the number of bucket
/// probes in a group, and the number of groups, of which one must pass. Groups use the offsets of
/// the first.
pub type Mix = [usize; 4];

/// Where a kernel learns its [`Mix`].
pub trait Shape {
    fn mix(scan: &Scan) -> Mix;
}

/// Specialises a kernel for one mix.
pub struct Fixed<
    const BYTES: usize,
    const CLASSES: usize,
    const BUCKETS: usize,
    const GROUPS: usize,
>;

impl<const BYTES: usize, const CLASSES: usize, const BUCKETS: usize, const GROUPS: usize> Shape
    for Fixed<BYTES, CLASSES, BUCKETS, GROUPS>
{
    #[inline(always)]
    fn mix(_: &Scan) -> Mix {
        [BYTES, CLASSES, BUCKETS, GROUPS]
    }
}

/// Makes one kernel serve every mix, more slowly.
pub struct Flexible;

impl Shape for Flexible {
    #[inline(always)]
    fn mix(scan: &Scan) -> Mix {
        scan.mix
    }
}

/// Candidates among up to 64 neighbouring positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    /// The scan has examined every position before this one.
    pub end: usize,
    /// Bit `i` marks a candidate at `end - 64 + i`.
    pub mask: u64,
}

impl Block {
    pub const NONE: Block = Block { end: 0, mask: 0 };
}

/// Finds the positions that pass the probes and have `min_len` bytes after them.
pub struct Scan {
    /// An instance of [`scan`](super::scan). It returns the first block that holds a candidate, or
    /// an empty one at the end.
    pub kernel: fn(&Scan, &[u8], usize) -> Block,
    pub mix: Mix,
    pub probes: &'static [Probe],
    pub behind: usize,
    pub min_len: usize,
}

impl Scan {
    /// The first candidate at or after `from`. `block` keeps the others that turn up, for later
    /// calls on the same haystack with no smaller `from`.
    #[inline]
    pub fn next(&self, haystack: &[u8], from: usize, block: &mut Block) -> Option<usize> {
        if from < block.end {
            block.mask &= u64::MAX << (from + 64).saturating_sub(block.end);
        } else {
            block.mask = 0;
        }
        if block.mask == 0 {
            *block = (self.kernel)(self, haystack, from.max(block.end));
            if block.mask == 0 {
                return None;
            }
        }
        Some(block.end + block.mask.trailing_zeros() as usize - 64)
    }

    /// Whether the probes pass at `at`: the definition that every kernel follows.
    #[cfg_attr(all(target_arch = "x86_64", not(regex_aot_portable)), inline(never))]
    #[cfg_attr(not(all(target_arch = "x86_64", not(regex_aot_portable))), inline)]
    pub(super) fn passes(
        &self,
        [bytes, classes, buckets, groups]: Mix,
        haystack: &[u8],
        at: usize,
    ) -> bool {
        let read = |probe: &Probe| {
            let index = (at + probe.offset as usize).wrapping_sub(self.behind);
            haystack.get(index).copied().unwrap_or(0)
        };
        let look_up = |probe: &Probe| {
            let byte = read(probe) as usize;
            probe.low[byte & 15] & probe.high[byte >> 4]
        };
        let (bytes, rest) = self.probes.split_at(bytes);
        let (classes, rest) = rest.split_at(classes);
        let agrees =
            |group: &[Probe]| group.iter().fold(0xFF, |live, probe| live & look_up(probe)) != 0;
        bytes
            .iter()
            .all(|probe| read(probe) | probe.low[0] == probe.high[0])
            && classes.iter().all(|probe| look_up(probe) != 0)
            && (groups == 0 || rest[..buckets * groups].chunks_exact(buckets).any(agrees))
    }
}
