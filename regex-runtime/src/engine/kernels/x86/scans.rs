//! The scan kernel, written once for every vector width and mix of probes.

use core::arch::x86_64::{__m128i, __m256i, __m512i};

use super::super::{Probe, Scan, VectorLevel, portable, vector_level};
use super::vector::Vector;
use crate::engine::Cursor;

/// See [`Scan::kernel`].
#[inline]
pub fn scan<const BYTES: usize, const CLASSES: usize, const BUCKETS: usize>(
    scan: &Scan,
    haystack: &[u8],
    from: usize,
) -> Cursor {
    // SAFETY: the level in use is never above what the processor supports.
    unsafe { scan_at_level::<BYTES, CLASSES, BUCKETS>(vector_level(), scan, haystack, from) }
}

/// # Safety
/// The processor supports `level`.
#[inline(always)]
pub unsafe fn scan_at_level<const BYTES: usize, const CLASSES: usize, const BUCKETS: usize>(
    level: VectorLevel,
    scan: &Scan,
    haystack: &[u8],
    from: usize,
) -> Cursor {
    // SAFETY: the caller vouches for the level.
    unsafe {
        match level {
            VectorLevel::Avx512 => Kernel::<BYTES, CLASSES, BUCKETS>::avx512(scan, haystack, from),
            VectorLevel::Avx2 => Kernel::<BYTES, CLASSES, BUCKETS>::avx2(scan, haystack, from),
            _ => Kernel::<BYTES, CLASSES, BUCKETS>::baseline(level, scan, haystack, from),
        }
    }
}

struct Kernel<const BYTES: usize, const CLASSES: usize, const BUCKETS: usize>;

impl<const BYTES: usize, const CLASSES: usize, const BUCKETS: usize>
    Kernel<BYTES, CLASSES, BUCKETS>
{
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi1,bmi2")]
    fn avx512(scan: &Scan, haystack: &[u8], from: usize) -> Cursor {
        // SAFETY: this function has the vector's instruction set.
        unsafe { Self::find::<__m512i>(scan, haystack, from) }
    }

    #[target_feature(enable = "avx2,bmi1,bmi2")]
    fn avx2(scan: &Scan, haystack: &[u8], from: usize) -> Cursor {
        // SAFETY: this function has the vector's instruction set.
        unsafe { Self::find::<__m256i>(scan, haystack, from) }
    }

    #[inline(never)]
    fn baseline(level: VectorLevel, scan: &Scan, haystack: &[u8], from: usize) -> Cursor {
        if level == VectorLevel::Portable {
            return portable::scan::<BYTES, CLASSES, BUCKETS>(scan, haystack, from);
        }
        // SAFETY: this module is compiled only for targets with SSE2.
        unsafe { Self::find::<__m128i>(scan, haystack, from) }
    }

    /// # Safety
    /// The processor has the instruction set of `V`.
    #[inline(always)]
    unsafe fn find<V: Vector>(scan: &Scan, haystack: &[u8], mut at: usize) -> Cursor {
        let probes = &scan.probes[..BYTES + CLASSES + BUCKETS];
        let end = (haystack.len() + 1).saturating_sub(scan.min_len);
        let mut furthest = 0;
        for probe in probes {
            furthest = furthest.max(probe.offset as usize);
        }
        // Two vectors a turn hide the latency of the mask, where they fit in one.
        let block = 64.min(2 * V::LANES);
        // A block that starts before this position holds only positions before `end`, and reads
        // nothing after the haystack.
        let inner_end = end
            .min(
                haystack
                    .len()
                    .saturating_sub(furthest.saturating_sub(scan.behind)),
            )
            .saturating_sub(block - 1);
        while at < end {
            let (mut mask, mut lanes) = (0, block);
            if at >= scan.behind && at < inner_end {
                while mask == 0 && at < inner_end {
                    let origin = (at - scan.behind) as isize;
                    // SAFETY: `behind <= at < inner_end` keeps every load inside the haystack.
                    unsafe {
                        mask = Self::test::<V, true>(probes, haystack, origin);
                        if V::LANES < block {
                            let origin = origin + V::LANES as isize;
                            mask |= Self::test::<V, true>(probes, haystack, origin) << V::LANES;
                        }
                    }
                    at += block;
                }
            } else {
                let origin = (at as isize).wrapping_sub_unsigned(scan.behind);
                // SAFETY: padded loads accept any origin.
                mask = unsafe { Self::test::<V, false>(probes, haystack, origin) };
                mask &= u64::MAX >> 64usize.saturating_sub(end - at);
                lanes = V::LANES;
                at += lanes;
            }
            if !V::IS_EXACT && CLASSES + BUCKETS > 0 {
                mask = Self::confirm(scan, haystack, at - lanes, mask);
            }
            if mask != 0 {
                return Cursor {
                    end: at,
                    mask: mask << (64 - lanes),
                };
            }
        }
        Cursor { end, mask: 0 }
    }

    /// The lanes that pass every probe, for the positions whose first origin is `origin`.
    ///
    /// # Safety
    /// The processor has the instruction set of `V`. If `INSIDE`, a whole vector lies in the
    /// haystack at each probe's offset from `origin`.
    #[inline(always)]
    unsafe fn test<V: Vector, const INSIDE: bool>(
        probes: &[Probe],
        haystack: &[u8],
        origin: isize,
    ) -> u64 {
        // Spelt out because a closure would not inherit the instruction set, and a loop over
        // constants costs each user's build more than it saves here.
        macro_rules! fold {
            ($first:expr, $count:expr, $test:ident, $join:ident) => {{
                let mut all = fold!(@ $first, $test);
                fold!(@@ all, $first, $count, $test, $join, 1 2 3 4 5 6 7);
                all
            }};
            (@@ $all:ident, $first:expr, $count:expr, $test:ident, $join:ident, $($n:literal)*) => {
                $(if const { $n < $count } {
                    $all = $all.$join(fold!(@ $first + $n, $test));
                })*
            };
            (@ $index:expr, $test:ident) => {{
                let probe = &probes[$index];
                let index = origin.wrapping_add(probe.offset as isize);
                let bytes = if INSIDE {
                    V::load(haystack.as_ptr().offset(index))
                } else {
                    V::load_padded(haystack, index)
                };
                bytes.$test(probe)
            }};
        }
        let mut mask = u64::MAX >> (64 - V::LANES);
        // SAFETY: the caller vouches for the instruction set and for the unpadded loads.
        unsafe {
            if const { BYTES > 0 } {
                mask &= fold!(0, BYTES, mismatch, or).zeros();
            }
            if const { CLASSES > 0 } {
                mask &= !fold!(BYTES, CLASSES, look_up, min).zeros();
            }
            if const { BUCKETS > 0 } {
                mask &= !fold!(BYTES + CLASSES, BUCKETS, look_up, and).zeros();
            }
        }
        mask
    }

    /// Clears the bits of `mask` whose positions, counted from `base`, fail the exact test.
    fn confirm(scan: &Scan, haystack: &[u8], base: usize, mut mask: u64) -> u64 {
        let mut untested = mask;
        while untested != 0 {
            let lane = untested.trailing_zeros();
            untested &= untested - 1;
            if !scan.passes::<BYTES, CLASSES, BUCKETS>(haystack, base + lane as usize) {
                mask ^= 1 << lane;
            }
        }
        mask
    }
}
