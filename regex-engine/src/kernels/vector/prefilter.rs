//! The prefilter's kernel, written once for every vector and shape.

use super::super::prefilter::KernelShape;
use super::super::{Candidates, Prefilter};
use super::{Mask, Vector};
use crate::kernels::probe::Probe;
use crate::table::head;
use crate::table::probe::Shape;

/// Tests the positions from `$origin` on, by `$load` of a vector at an index into the haystack.
/// It gives a bit for each lane that passes.
///
/// It is a macro, because a closure in generic code would not have the instruction set.
macro_rules! test_lanes {
    ($vector:ty, $folds:expr, $probes:expr, $shape:expr, $origin:expr, |$index:ident| $load:expr) => {{
        use $crate::kernels::probe::Probe;
        use $crate::kernels::vector::{Mask, prefilter::mismatch};
        use $crate::table::probe::Shape;
        let (
            probes,
            Shape {
                bytes,
                classes,
                teddy,
                groups,
            },
        ): (&[u8], Shape) = ($probes, $shape);
        macro_rules! join {
            ($all:expr, $join:ident, $test:expr, $first:expr, $count:expr, $table_offset:expr) => {{
                let (mut all, mut number) = (<$vector>::splat($all), $first);
                while number < $first + $count {
                    let $index =
                        isize::wrapping_add($origin, Probe::at(probes, number).offset() as isize);
                    all = all.$join($test($load, Probe::at(probes, number + $table_offset)));
                    number += 1;
                }
                all
            }};
        }
        let mut mask = join!(0, or, mismatch::<$vector, $folds>, 0, bytes, 0).zeros();
        if classes > 0 {
            mask = mask.without(join!(0xFF, min, <$vector>::look_up, bytes, classes, 0).zeros());
        }
        let (mut any, mut group) = (<$vector>::splat(0), 0);
        while group < groups {
            any = any.or(join!(
                0xFF,
                and,
                <$vector>::look_up,
                bytes + classes,
                teddy,
                group * teddy
            ));
            group += 1;
        }
        if groups > 0 {
            mask.without(any.zeros())
        } else {
            mask
        }
        .bits()
    }};
}
pub(crate) use test_lanes;

/// Zero in the lanes that pass a byte probe.
///
/// # Safety
/// The processor has the instruction set of `V`.
#[inline(always)]
pub unsafe fn mismatch<V: Vector, const FOLDS: bool>(bytes: V, probe: Probe<'_>) -> V {
    // SAFETY: the caller vouches for the instruction set.
    unsafe {
        let folded = if FOLDS {
            bytes.or(V::splat(probe.low()[0]))
        } else {
            bytes
        };
        folded.differs(V::splat(probe.high()[0]))
    }
}

/// A vector that can test the positions whose loads would leave the haystack.
pub trait Edges: Vector {
    /// Every program has this kernel and few run it, so it is there to be small.
    const IS_COMPACT: bool = false;

    /// Tests one vector of positions. The earliest probe of the first reads at `origin`. The bits
    /// of positions that lack `min_len` bytes have no meaning.
    ///
    /// # Safety
    /// The processor has the instruction set, and the first position is in the haystack or at its end.
    unsafe fn edge<S: KernelShape>(
        filter: &Prefilter<'_>,
        probes: &[u8],
        haystack: &[u8],
        origin: isize,
    ) -> u64;

    /// Calls [`scout`], which all shapes share.
    ///
    /// # Safety
    /// The processor has the instruction set.
    #[inline(never)]
    unsafe fn scout(filter: &Prefilter<'_>, haystack: &[u8], at: usize) -> usize {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { scout::<Self>(filter, haystack, at) }
    }
}

/// The first two probes of a literal are its rarest and pass in few blocks, so the others are asked only
/// there. Where the two pass in most blocks, that is as easy to predict.
const FIRST_TWO: Shape = Shape {
    bytes: 2,
    classes: 0,
    teddy: 0,
    groups: 0,
};

/// A scout costs about as much as all probes do over a quarter of this.
pub const FIRST_LEG: usize = 2048;

/// Moves `at`, which is at least `filter.behind`, over the text in which some one
/// probe passes nowhere. Every candidate passes each, and one alone is several times as fast as all.
///
/// # Safety
/// The processor has the instruction set of `V`.
#[inline(always)]
pub unsafe fn scout<V: Vector>(filter: &Prefilter<'_>, haystack: &[u8], mut at: usize) -> usize {
    const TURN: usize = 256;
    let Shape {
        bytes,
        classes,
        teddy,
        groups,
    } = filter.shape;
    for index in 0..bytes + classes + teddy.min(1) {
        // A Teddy probe passes where it does in any group.
        let tables = if index < bytes + classes { 1 } else { groups };
        let probe = Probe::at(filter.records, index);
        let mut rest = haystack
            .get(at - filter.behind + probe.offset()..)
            .unwrap_or_default();
        while let Some(turn) = rest.first_chunk::<TURN>() {
            // SAFETY: the caller vouches for the instruction set, and every load lies in the turn.
            let passes = unsafe {
                let (mut least, mut any, mut lane) = (V::splat(0xFF), V::splat(0), 0);
                if index < bytes {
                    let (fold, value) = (V::splat(probe.low()[0]), V::splat(probe.high()[0]));
                    while lane < TURN {
                        let bytes = V::load(turn.as_ptr().add(lane));
                        least = least.min(
                            if probe.low()[0] == 0 {
                                bytes
                            } else {
                                bytes.or(fold)
                            }
                            .differs(value),
                        );
                        lane += V::LANES;
                    }
                    least.zeros().bits() != 0
                } else {
                    for table in 0..tables {
                        let (probe, mut lane) =
                            (Probe::at(filter.records, index + table * teddy), 0);
                        while lane < TURN {
                            any = any.or(V::load(turn.as_ptr().add(lane)).look_up(probe));
                            lane += V::LANES;
                        }
                    }
                    any.zeros().bits() != u64::MAX >> (64 - V::LANES)
                }
            };
            if passes {
                break;
            }
            // From the second turn on, the loads are aligned.
            let stride = TURN - rest.as_ptr().addr() % 64;
            (rest, at) = (&rest[stride..], at + stride);
        }
    }
    at
}

/// Whether a [`scout`] is faster than the probes of `shape`.
#[inline(always)]
pub fn has_scout(shape: Shape) -> bool {
    shape.bytes > 0 || shape.loads() > 1
}

/// How far to go before the next [`scout`]. One that has `gained` little is sent out less and less often.
#[inline(always)]
pub fn next_leg(leg: usize, gained: usize) -> usize {
    if gained < FIRST_LEG {
        leg.saturating_mul(4)
    } else {
        FIRST_LEG / 4
    }
}

/// The start and the mask of the first `block` of positions from `at` that passes, or else of the last
/// that starts before `until`. A block is whole vectors.
///
/// # Safety
/// The processor has the instruction set of `V`, `at` is at least `filter.behind`, and no block that
/// starts at `at` or before `until` reads past the haystack.
#[inline(always)]
pub unsafe fn first_block<V: Vector, S: KernelShape, const FOLDS: bool>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    mut at: usize,
    until: usize,
    block: usize,
) -> (usize, u64) {
    let shape = filter.shape_in::<S>();
    let probes = head(filter.records, shape.records() * Probe::LEN);
    // From the second block on, the first probe's loads are aligned.
    let first = probes.first().map_or(0, |_| Probe::at(probes, 0).offset());
    let mut stride =
        block - (haystack.as_ptr().addr() + at - filter.behind).wrapping_add(first) % block;
    loop {
        macro_rules! test_block {
            ($shape:expr) => {{
                let (mut mask, mut lane) = (0, 0);
                while lane < block {
                    let origin = (at - filter.behind + lane) as isize;
                    // SAFETY: the caller vouches for the instruction set and the loads.
                    mask |= unsafe {
                        test_lanes!(V, FOLDS, probes, $shape, origin, |at| V::load(
                            haystack.as_ptr().offset(at)
                        ))
                    } << lane;
                    lane += V::LANES;
                }
                mask
            }};
        }
        let is_staged = (S::SHAPE.is_some() || cfg!(regex_aot_unoptimised)) && shape.bytes > 2;
        if !is_staged || test_block!(FIRST_TWO) != 0 {
            let mask = test_block!(shape);
            if mask != 0 {
                return (at, mask);
            }
        }
        if at + stride >= until {
            return (at, 0);
        }
        at += stride;
        stride = block;
    }
}

/// See [`super::super::prefilter::Kernel`]. Without `FOLDS`, no byte probe may have a `fold`.
///
/// # Safety
/// The processor has the instruction set of `V`.
#[inline(always)]
pub unsafe fn find<V: Edges, S: KernelShape, const FOLDS: bool>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    mut at: usize,
) -> Candidates {
    let shape = filter.shape_in::<S>();
    let probes = head(filter.records, shape.records() * Probe::LEN);
    let end = (haystack.len() + 1).saturating_sub(filter.min_len);
    debug_assert_eq!(shape, filter.shape);
    // Two vectors a turn hide the latency of their mask.
    let block = if V::IS_COMPACT {
        V::LANES
    } else {
        64.min(2 * V::LANES)
    };
    let mut leg = FIRST_LEG;
    while at < end {
        // A block that starts before this position holds only positions before `end`, and reads
        // nothing after the haystack. A short haystack is spared working it out.
        let mut inner_end = 0;
        if end - at >= block && at >= filter.behind {
            let furthest = filter.furthest;
            let readable = haystack
                .len()
                .saturating_sub(furthest.saturating_sub(filter.behind));
            inner_end = end.min(readable).saturating_sub(block - 1);
        }
        let mut lanes = block;
        let mut mask;
        if at < inner_end {
            let has_scout = !V::IS_COMPACT && has_scout(shape) && inner_end - at > leg;
            let leg_end = if has_scout { at + leg } else { inner_end };
            // SAFETY: the caller vouches for the instruction set, and `behind <= at < leg_end`, before
            // which every block reads inside the haystack.
            (at, mask) =
                unsafe { first_block::<V, S, FOLDS>(filter, haystack, at, leg_end, block) };
            if !V::IS_EXACT && shape.classes + shape.groups > 0 {
                mask = confirm(filter, haystack, at, mask);
            }
            if has_scout && mask == 0 {
                // SAFETY: the caller vouches for the instruction set.
                let next = unsafe { V::scout(filter, haystack, at + block) };
                leg = next_leg(leg, next - at);
                at = next;
                continue;
            }
        } else {
            let origin = (at as isize).wrapping_sub_unsigned(filter.behind);
            // SAFETY: the caller vouches for the instruction set, and `at` is before `end`.
            mask = unsafe { V::edge::<S>(filter, probes, haystack, origin) };
            mask &= u64::MAX >> 64usize.saturating_sub(end - at);
            lanes = V::LANES;
        }
        at += lanes;
        if mask != 0 {
            return Candidates {
                end: at,
                mask: mask << (64 - lanes),
            };
        }
    }
    Candidates { end, mask: 0 }
}

/// Clears the bits of `mask` whose positions, counted from `base`, fail the exact test.
#[inline(never)]
pub fn confirm(filter: &Prefilter<'_>, haystack: &[u8], base: usize, mut mask: u64) -> u64 {
    let mut untested = mask;
    while untested != 0 {
        let lane = untested.trailing_zeros();
        untested &= untested - 1;
        if !filter.passes(filter.shape, haystack, base + lane as usize) {
            mask ^= 1 << lane;
        }
    }
    mask
}
