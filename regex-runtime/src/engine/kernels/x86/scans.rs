//! The scan kernel, written once for every vector width and mix of probes.

use core::arch::x86_64::{__m128i, __m256i, __m512i};

use super::super::{Block, Flexible, Mix, Probe, Scan, Shape, VectorLevel, portable, vector_level};
use super::vector::Vector;

/// See [`Scan::kernel`].
#[inline]
pub fn scan<S: Shape>(scan: &Scan, haystack: &[u8], from: usize) -> Block {
    // SAFETY: the level in use is never above what the processor supports.
    unsafe { scan_at_level::<S>(vector_level(), scan, haystack, from) }
}

/// # Safety
/// The processor supports `level`.
#[inline(always)]
pub unsafe fn scan_at_level<S: Shape>(
    level: VectorLevel,
    scan: &Scan,
    haystack: &[u8],
    from: usize,
) -> Block {
    // SAFETY: the caller vouches for the level.
    unsafe {
        match level {
            VectorLevel::Avx512 => avx512::<S>(scan, haystack, from),
            VectorLevel::Avx2 => avx2::<S>(scan, haystack, from),
            _ => baseline(level, scan, haystack, from),
        }
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi1,bmi2")]
fn avx512<S: Shape>(scan: &Scan, haystack: &[u8], from: usize) -> Block {
    // SAFETY: this function has the vector's instruction set.
    unsafe { find::<__m512i>(scan, S::mix(scan), haystack, from) }
}

#[target_feature(enable = "avx2,bmi1,bmi2")]
fn avx2<S: Shape>(scan: &Scan, haystack: &[u8], from: usize) -> Block {
    // SAFETY: this function has the vector's instruction set.
    unsafe { find::<__m256i>(scan, S::mix(scan), haystack, from) }
}

/// Few processors need this, so all mixes share one copy.
#[inline(never)]
fn baseline(level: VectorLevel, scan: &Scan, haystack: &[u8], from: usize) -> Block {
    if level == VectorLevel::Portable {
        return portable::scan::<Flexible>(scan, haystack, from);
    }
    // SAFETY: this module is compiled only for targets with SSE2.
    unsafe { find::<__m128i>(scan, scan.mix, haystack, from) }
}

/// # Safety
/// The processor has the instruction set of `V`.
#[inline(always)]
unsafe fn find<V: Vector>(scan: &Scan, mix: Mix, haystack: &[u8], mut at: usize) -> Block {
    let [bytes, classes, buckets, groups] = mix;
    let probes = &scan.probes[..bytes + classes + buckets * groups];
    let end = (haystack.len() + 1).saturating_sub(scan.min_len);
    while at < end {
        let (mut mask, mut lanes) = (0, 64);
        // A block that starts before this position holds only positions before `end`, and reads
        // nothing after the haystack. A short haystack is spared working it out.
        let mut inner_end = 0;
        if end - at >= 64 && at >= scan.behind {
            let mut furthest = 0;
            for probe in &probes[..bytes + classes + buckets.min(buckets * groups)] {
                furthest = furthest.max(probe.offset as usize);
            }
            let readable = haystack
                .len()
                .saturating_sub(furthest.saturating_sub(scan.behind));
            inner_end = end.min(readable).saturating_sub(63);
        }
        if at < inner_end {
            // From the second block on, the first probe's loads are aligned.
            let first = probes.first().map_or(0, |probe| probe.offset as usize);
            let mut stride =
                64 - (haystack.as_ptr().addr() + at - scan.behind).wrapping_add(first) % 64;
            loop {
                let mut lane = 0;
                while lane < 64 {
                    let origin = (at - scan.behind + lane) as isize;
                    // SAFETY: `behind <= at < inner_end` keeps every load inside the haystack.
                    mask |= unsafe { test::<V, true>(probes, mix, haystack, origin) } << lane;
                    lane += V::LANES;
                }
                if mask != 0 || at + stride >= inner_end {
                    break;
                }
                at += stride;
                stride = 64;
            }
        } else {
            let origin = (at as isize).wrapping_sub_unsigned(scan.behind);
            // SAFETY: padded loads accept any origin.
            mask = unsafe { test::<V, false>(probes, mix, haystack, origin) };
            mask &= u64::MAX >> 64usize.saturating_sub(end - at);
            lanes = V::LANES;
        }
        if !V::IS_EXACT && classes + groups > 0 {
            mask = confirm(scan, haystack, at, mask);
        }
        at += lanes;
        if mask != 0 {
            return Block {
                end: at,
                mask: mask << (64 - lanes),
            };
        }
    }
    Block { end, mask: 0 }
}

/// The lanes that pass the probes, for the positions whose first origin is `origin`.
///
/// # Safety
/// The processor has the instruction set of `V`. If `INSIDE`, a whole vector lies in the haystack
/// at each probe's offset from `origin`, counting the first group only.
#[inline(always)]
unsafe fn test<V: Vector, const INSIDE: bool>(
    probes: &[Probe],
    [bytes, classes, buckets, groups]: Mix,
    haystack: &[u8],
    origin: isize,
) -> u64 {
    // A macro, because a closure would not inherit the instruction set.
    macro_rules! join {
        ($all:expr, $join:ident, $test:ident, $first:expr, $count:expr, $table_offset:expr) => {{
            let (mut all, mut index) = ($all, $first);
            while index < $first + $count {
                let at = origin.wrapping_add(probes[index].offset as isize);
                let text = if INSIDE {
                    V::load(haystack.as_ptr().offset(at))
                } else {
                    V::load_padded(haystack, at)
                };
                all = all.$join(text.$test(&probes[index + $table_offset]));
                index += 1;
            }
            all
        }};
    }
    // SAFETY: the caller vouches for the instruction set and for the unpadded loads.
    unsafe {
        let mut mask = join!(V::splat(0), or, mismatch, 0, bytes, 0).zeros();
        if classes > 0 {
            mask &= !join!(V::splat(0xFF), min, look_up, bytes, classes, 0).zeros();
        }
        let (mut any, mut group) = (V::splat(0), 0);
        while group < groups {
            any = any.or(join!(
                V::splat(0xFF),
                and,
                look_up,
                bytes + classes,
                buckets,
                group * buckets
            ));
            group += 1;
        }
        if groups > 0 {
            mask & !any.zeros()
        } else {
            mask
        }
    }
}

/// Clears the bits of `mask` whose positions, counted from `base`, fail the exact test.
fn confirm(scan: &Scan, haystack: &[u8], base: usize, mut mask: u64) -> u64 {
    let mut untested = mask;
    while untested != 0 {
        let lane = untested.trailing_zeros();
        untested &= untested - 1;
        if !scan.passes(scan.mix, haystack, base + lane as usize) {
            mask ^= 1 << lane;
        }
    }
    mask
}
