//! A prefilter whose table has been checked, so that the kernels can rely on it.

use super::native;
use crate::account::count_work;
use crate::kernels::probe::Probe;
use crate::table::probe::{Layout, MAX_REACH, Record, Shape};

/// The most probes in a group, or of one kind. No sum or product of such counts overflows.
const MAX_COUNT: usize = 64;

/// Candidates among up to 64 neighbouring positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidates {
    /// The prefilter has examined every position before this one.
    pub(super) end: usize,
    /// Bit `i` marks a candidate at `end - 64 + i`.
    pub(super) mask: u64,
}

impl Candidates {
    pub const NONE: Candidates = Candidates { end: 0, mask: 0 };

    /// Forgets the candidates after the one that was last given out, if there are any.
    #[inline(always)]
    pub(crate) fn forget_later(&mut self) {
        if self.mask & self.mask.wrapping_sub(1) != 0 {
            *self = Candidates::NONE;
        }
    }

    /// Drops the candidate that was last given out.
    #[inline(always)]
    fn pass(&mut self) {
        self.mask &= self.mask.wrapping_sub(1);
    }
}

/// Returns the first block from an offset on that holds a candidate, or an empty one at the end.
pub(super) type Kernel = fn(&Prefilter<'_>, &[u8], usize) -> Candidates;

/// Finds the positions that pass some probes and have enough bytes after them.
///
/// The kernels' loads rely on these invariants, which the constructors check: `records` holds
/// exactly the records of `shape`, `furthest` is the largest offset among those that are loaded,
/// `behind` is under `MAX_REACH` and `furthest` under twice that, and `kernel` is made for `shape`.
#[derive(Clone, Copy)]
pub struct Prefilter<'a> {
    pub(super) kernel: Kernel,
    pub(super) shape: Shape,
    pub(super) records: &'a [u8],
    pub(super) behind: usize,
    pub(super) furthest: usize,
    pub(super) min_len: usize,
}

/// What a kernel knows of its shape while it is compiled.
pub trait KernelShape {
    const SHAPE: Option<Shape>;
}

/// Specialises a kernel for the shape that has this [`Shape::code`]. It is one number because rustc checks
/// each constant argument as a body of its own.
pub struct FixedShape<const CODE: u32>;

impl<const CODE: u32> KernelShape for FixedShape<CODE> {
    const SHAPE: Option<Shape> = Some(Shape::of_code(CODE));
}

/// Makes one kernel serve every shape, more slowly.
pub struct AnyShape;

impl KernelShape for AnyShape {
    const SHAPE: Option<Shape> = None;
}

/// Declares a function that gives the kernel of some shapes. Each takes LLVM a tenth of a second, so they
/// are compiled once, with this crate. The linker drops those that nothing can choose.
macro_rules! kernels {
    ($(#[$doc:meta])* $name:ident: $($code:literal)*) => {
        $(#[$doc])*
        #[inline(always)]
        const fn $name(shape: Shape) -> Option<Kernel> {
            match shape.code() {
                // Unoptimised, a kernel gains nothing from knowing its shape.
                #[cfg(regex_aot_unoptimised)]
                $($code)|* => Some(any_kernel),
                $(#[cfg(not(regex_aot_unoptimised))] $code => {
                    #[inline(never)]
                    fn kernel(filter: &Prefilter<'_>, haystack: &[u8], from: usize) -> Candidates {
                        native::prefilter::<FixedShape<$code>>(filter, haystack, from)
                    }
                    Some(kernel)
                })*
                _ => None,
            }
        }
    };
}

kernels! {
    /// The shapes that are cheap enough for a kernel of their own to show.
    cheap_kernel:
    0x01_00_00_00 0x02_00_00_00 0x03_00_00_00 0x04_00_00_00 0x05_00_00_00 0x06_00_00_00
    0x01_01_00_00 0x02_01_00_00 0x01_02_00_00 0x00_01_00_00 0x00_02_00_00 0x00_03_00_00
    0x00_00_02_01 0x00_00_03_01 0x00_00_04_01
}

kernels! {
    /// The other shapes that many programs have.
    common_kernel:
    0x00_05_00_00 0x00_08_00_00 0x00_00_06_01 0x00_01_03_01
}

fn any_kernel(filter: &Prefilter<'_>, haystack: &[u8], from: usize) -> Candidates {
    native::prefilter::<AnyShape>(filter, haystack, from)
}

/// The largest offset that is loaded. It panics unless the records fit the shape and are within reach.
#[inline(always)]
const fn checked_furthest(shape: Shape, records: &[u8]) -> usize {
    let (mut furthest, mut place, end) = (0, 0, shape.loads() * Probe::LEN);
    while place < end {
        let offset = records[place + core::mem::offset_of!(Record, offset)];
        if offset > furthest {
            furthest = offset;
        }
        place += Probe::LEN;
    }
    assert!(records.len() == shape.records() * Probe::LEN && (furthest as usize) < 2 * MAX_REACH);
    furthest as usize
}

impl<'a> Prefilter<'a> {
    /// A prefilter with a kernel for its shape.
    ///
    /// # Panics
    /// If the table is not one that [`crate::table::probe::write`] could have written, or has another
    /// shape than `S`.
    pub const fn new<S: KernelShape>(table: &'a [u8]) -> Self {
        let layout = Layout::new(table);
        let kernel = match (
            S::SHAPE,
            cheap_kernel(layout.shape),
            common_kernel(layout.shape),
        ) {
            (Some(own), ..) if own.code() != layout.shape.code() => {
                panic!("a prefilter has another shape than its kernel")
            }
            (Some(_), Some(kernel), _) | (Some(_), _, Some(kernel)) => kernel,
            _ => native::prefilter::<S>,
        };
        Prefilter::checked(layout, kernel)
    }

    /// `kernel` is made for the layout's shape.
    #[inline(always)]
    const fn checked(
        Layout {
            shape,
            behind,
            min_len,
            records,
        }: Layout<'a>,
        kernel: Kernel,
    ) -> Self {
        let Shape {
            bytes,
            classes,
            teddy,
            groups,
        } = shape;
        assert!(
            (bytes | classes | teddy | groups) < MAX_COUNT
                && (teddy == 0) == (groups == 0)
                && behind < MAX_REACH
        );
        Prefilter {
            kernel,
            shape,
            records,
            behind,
            furthest: checked_furthest(shape, records),
            min_len,
        }
    }

    /// A prefilter on a kernel that is compiled with this crate. Only the cheap shapes have one of their own.
    ///
    /// # Panics
    /// As [`Prefilter::new`] does.
    #[inline(always)]
    pub fn on_shared_kernel(table: &'a [u8]) -> Self {
        let layout = Layout::new(table);
        let kernel = match cheap_kernel(layout.shape) {
            Some(kernel) => kernel,
            None => any_kernel,
        };
        Prefilter::checked(layout, kernel)
    }

    /// The first candidate at or after `from`. `found` keeps the others that turn up, for later
    /// calls on the same haystack with no smaller `from`.
    #[inline]
    pub fn next(&self, haystack: &[u8], from: usize, found: &mut Candidates) -> Option<usize> {
        // Mostly just the last candidate is behind. A branch for that, unlike a shift by `from`, lets
        // the processor start on the next match before it knows where the last one ends.
        let end = found.end;
        let lowest = |mask: u64| end + mask.trailing_zeros() as usize;
        if lowest(found.mask) < from + 64 {
            found.pass();
            if lowest(found.mask) < from + 64 {
                found.mask &= u64::MAX
                    .checked_shl((from + 64 - found.end).min(64) as u32)
                    .unwrap_or(0);
            }
        }
        if found.mask == 0 {
            let from = from.max(found.end);
            if from + self.min_len > haystack.len() {
                return None;
            }
            *found = (self.kernel)(self, haystack, from);
            count_work(found.end.saturating_sub(from));
            if found.mask == 0 {
                return None;
            }
        }
        Some(found.end + found.mask.trailing_zeros() as usize - 64)
    }

    /// The start of `haystack` in which each position before `end` passes as it does in the whole. It has
    /// at most `2 * MAX_REACH` other positions.
    #[inline(always)]
    pub(super) fn up_to<'h>(&self, haystack: &'h [u8], end: usize) -> &'h [u8] {
        let reach = self.furthest.max(self.min_len.saturating_sub(1));
        haystack
            .get(..end.saturating_add(reach))
            .unwrap_or(haystack)
    }

    /// Whether some probe passes just one byte, or both its cases. A text without that is scanned fastest.
    #[inline]
    pub const fn has_a_byte(&self) -> bool {
        self.shape.bytes > 0
    }

    /// Whether all its probes are such.
    #[inline]
    pub const fn has_only_bytes(&self) -> bool {
        self.shape.bytes == self.shape.loads()
    }

    /// How many bytes before a candidate its probes read.
    pub const fn behind(&self) -> usize {
        self.behind
    }

    /// How many bytes a candidate has after it, at least.
    pub const fn min_len(&self) -> usize {
        self.min_len
    }

    /// The shape, as a constant where `S` fixes it.
    #[inline(always)]
    pub(super) fn shape_in<S: KernelShape>(&self) -> Shape {
        match S::SHAPE {
            Some(shape) => shape,
            None => self.shape,
        }
    }

    /// Whether the probes pass at `at`: the definition that every kernel follows.
    #[cfg_attr(all(target_arch = "x86_64", not(regex_aot_portable)), inline(never))]
    #[cfg_attr(
        not(all(target_arch = "x86_64", not(regex_aot_portable))),
        inline(always)
    )]
    pub(super) fn passes(&self, shape: Shape, haystack: &[u8], at: usize) -> bool {
        let probe = |index| Probe::at(self.records, index);
        let read = |probe: Probe<'_>| {
            let index = (at + probe.offset()).wrapping_sub(self.behind);
            haystack.get(index).copied().unwrap_or(0)
        };
        let look_up = |offset_of: usize, index: usize| probe(index).bits(read(probe(offset_of)));
        let teddy = shape.bytes + shape.classes..shape.loads();
        let agrees = |group: usize| {
            let bits = teddy
                .clone()
                .map(|index| look_up(index, index + group * shape.teddy));
            bits.fold(0xFF, |live, bits| live & bits) != 0
        };
        (0..shape.bytes)
            .map(probe)
            .all(|probe| read(probe) | probe.low()[0] == probe.high()[0])
            && (shape.bytes..teddy.start).all(|index| look_up(index, index) != 0)
            && (shape.groups == 0 || (0..shape.groups).any(agrees))
    }
}
