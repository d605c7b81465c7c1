//! The kernels' entries for NEON and WebAssembly, whose one vector has 16 bytes and a table look-up.

use core::ops::Range;

use super::super::grams::{WINDOW, Window};
use super::super::native::Base;
use super::super::prefilter::KernelShape;
use super::super::{ByteSet, Candidates, ConstMembers, Prefilter};

use super::grams::find_window;
pub use super::narrow_vector::Narrow;
use super::prefilter::{Edges, find, test_lanes};
use super::quad::Quad;
use super::{Vector, load_short, runs};
use crate::kernels::probe::Probe;
use crate::table::grams::GramFilter;

/// [`Vector::look_up`].
#[inline(always)]
pub fn look_up<V: Narrow>(bytes: V, probe: Probe<'_>) -> V {
    // SAFETY: every processor of the target has a baseline vector.
    unsafe {
        let low = V::from_bytes(probe.low()).shuffle(bytes.and(V::splat(15)));
        low.and(V::from_bytes(probe.high()).shuffle(bytes.high_nibbles()))
    }
}

/// [`super::Baseline::listed`] for any set. Past two ranges, a look-up takes fewer instructions than the
/// comparisons do: a byte's low nibble picks a column of the set, and its high nibble a bit of that.
#[inline(always)]
pub fn listed<V: Narrow, M: ConstMembers>(bytes: V) -> V {
    const ROW_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
    if const { M::SET.range_count <= 2 } {
        return runs::in_ranges::<V, M>(bytes);
    }
    // SAFETY: every processor of the target has a baseline vector.
    unsafe {
        // The top bit is kept, so that a byte of the other half looks up zero.
        let indices = bytes.and(V::splat(0x8F));
        let mut column =
            V::from_bytes(const { &columns(&M::SET, 0).to_le_bytes() }).shuffle(indices);
        if const { columns(&M::SET, 0x80) != 0 } {
            let upper = V::from_bytes(const { &columns(&M::SET, 0x80).to_le_bytes() });
            column = column.or(upper.shuffle(indices.wrapping_add(V::splat(0x80))));
        }
        column.overlaps(V::from_bytes(&ROW_BITS).shuffle(bytes.high_nibbles()))
    }
}

/// Bit `row` of byte `column` says whether `first + 16 * row + column` is listed.
const fn columns(set: &ByteSet, first: usize) -> u128 {
    let (mut columns, mut byte) = (0, 0);
    while byte < 128 {
        let is_listed = set.has((first + byte) as u8) != set.is_complement;
        columns |= (is_listed as u128) << (byte % 16 * 8 + byte / 16);
        byte += 1;
    }
    columns
}

/// See [`super::super::prefilter::Kernel`].
pub fn prefilter<S: KernelShape>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    from: usize,
) -> Candidates {
    let end = (haystack.len() + 1).saturating_sub(filter.min_len);
    if from >= end {
        return Candidates { end, mask: 0 };
    }
    if end - from > 64 {
        return blocks::<S>(filter, haystack, from);
    }
    let mask = edge::<S>(filter, haystack, from, end - from);
    Candidates {
        end,
        mask: mask << (64 - (end - from)),
    }
}

/// Apart, so that a short haystack does not pay for the registers of the loop.
#[inline(never)]
fn blocks<S: KernelShape>(filter: &Prefilter<'_>, haystack: &[u8], from: usize) -> Candidates {
    // Folding is a third of the work for a plain literal, so that gets a loop without it.
    let is_literal = S::SHAPE.is_some_and(|shape| {
        shape.bytes == shape.loads()
            && (0..shape.bytes).all(|index| Probe::at(filter.records, index).low()[0] == 0)
    });
    // SAFETY: every processor of the target has a baseline vector.
    unsafe {
        if is_literal {
            find::<Quad<Base>, S, false>(filter, haystack, from)
        } else {
            find::<Quad<Base>, S, true>(filter, haystack, from)
        }
    }
}

impl Edges for Quad<Base> {
    #[inline(always)]
    unsafe fn edge<S: KernelShape>(
        filter: &Prefilter<'_>,
        _: &[u8],
        haystack: &[u8],
        origin: isize,
    ) -> u64 {
        let at = origin.wrapping_add_unsigned(filter.behind) as usize;
        let end = (haystack.len() + 1).saturating_sub(filter.min_len);
        edge::<S>(filter, haystack, at, 64.min(end - at))
    }
}

/// Tests `count <= 64` positions from `at`, all of which have `min_len` bytes, 16 at a time.
#[inline(never)]
fn edge<S: KernelShape>(filter: &Prefilter<'_>, haystack: &[u8], at: usize, count: usize) -> u64 {
    let shape = filter.shape_in::<S>();
    let probes = &filter.records[..shape.records() * Probe::LEN];
    let last = haystack.len() as isize - 16 - filter.furthest as isize;
    let stays_inside = filter.furthest < filter.behind + filter.min_len;
    let (mut mask, mut lane) = (0, 0);
    while lane < count {
        let origin = ((at + lane) as isize).wrapping_sub_unsigned(filter.behind);
        let start = origin.min(last);
        // If no probe reads past a match, the last vector inside the haystack covers all the rest.
        let bits = if start >= 0 && (start == origin || stays_inside) {
            // SAFETY: every processor of the target has a baseline vector, and a start in
            // `0..=last` leaves 16 bytes at every offset.
            let bits = unsafe {
                test_lanes!(Base, true, probes, shape, start, |at| Base::load(
                    haystack.as_ptr().offset(at)
                ))
            };
            bits >> (origin - start)
        } else {
            let padded = Padded::new(haystack);
            // SAFETY: every processor of the target has a baseline vector.
            unsafe { test_lanes!(Base, true, probes, shape, origin, |at| padded.load(at)) }
        };
        mask |= bits << lane;
        lane += 16;
    }
    mask
}

/// See [`GramFilter::next_window`].
#[inline(never)]
pub fn gram_window<const SHORT: bool>(
    filter: &GramFilter<'_>,
    haystack: &[u8],
    starts: Range<usize>,
    ruled_out: &mut [u8; WINDOW],
) -> Window {
    // SAFETY: every processor of the target has a baseline vector.
    unsafe { find_window::<Base, SHORT>(filter, haystack, starts, ruled_out) }
}

/// See [`super::grams::Words::load_to_end`].
#[inline(always)]
pub fn load_to_end(haystack: &[u8], at: usize) -> Base {
    Padded::new(haystack).load(at as isize)
}

/// A haystack with zeros on both sides.
#[derive(Clone, Copy)]
enum Padded<'h> {
    Short(Base),
    /// At least 16 bytes.
    Long(&'h [u8]),
}

impl<'h> Padded<'h> {
    #[inline(always)]
    fn new(haystack: &'h [u8]) -> Self {
        match haystack.len() {
            ..16 => Padded::Short(load_short(haystack)),
            _ => Padded::Long(haystack),
        }
    }

    /// Loads the nearest 16 bytes inside the haystack, and shifts them into place.
    #[inline(always)]
    fn load(self, index: isize) -> Base {
        const LANES: [u8; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
        let (bytes, start) = match self {
            Padded::Short(bytes) => (bytes, 0),
            Padded::Long(haystack) => {
                let start = index.max(0).min(haystack.len() as isize - 16);
                // SAFETY: the target has the vector, and `start` is in `0..=len - 16`.
                (
                    unsafe { Base::load(haystack.as_ptr().offset(start)) },
                    start,
                )
            }
        };
        // No probe lies far enough behind for a negative shift to wrap round to a lane.
        // SAFETY: every processor of the target has a baseline vector.
        let shift = unsafe { Base::splat((index - start).min(16) as u8) };
        bytes.shuffle(Base::from_bytes(&LANES).wrapping_add(shift))
    }
}
