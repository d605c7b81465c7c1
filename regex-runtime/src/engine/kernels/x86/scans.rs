//! The scan kernel, written once for every vector width and mix of probes.

use core::arch::x86_64::{__m128i, __m256i, __m512i, _mm256_loadu2_m128i};

use super::super::{Block, Flexible, Mix, Probe, Scan, Shape, VectorLevel, portable, vector_level};
use super::vector::{Padded, Vector};

/// See [`Scan::kernel`].
#[inline]
pub fn scan<S: Shape>(scan: &Scan, haystack: &[u8], from: usize) -> Block {
    // SAFETY: the level in use is never above what the processor supports.
    unsafe { scan_at_level::<S>(vector_level(), scan, haystack, from) }
}

/// A [`Scan::kernel`] for scans that seldom run, which adds no code to a program.
pub fn compact_scan(scan: &Scan, haystack: &[u8], from: usize) -> Block {
    baseline(vector_level(), scan, haystack, from)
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

/// Tests the positions from `$origin` on, by `$load` of a vector at an index into the haystack.
/// It gives a mask of the lanes that pass.
///
/// It is a macro, because a closure in generic code would not have the instruction set.
macro_rules! test {
    ($vector:ty, $probes:expr, $mix:expr, $origin:expr, |$index:ident| $load:expr) => {{
        let (probes, [bytes, classes, buckets, groups]): (&[Probe], Mix) = ($probes, $mix);
        macro_rules! join {
            ($all:expr, $join:ident, $test:ident, $first:expr, $count:expr, $table_offset:expr) => {{
                let (mut all, mut number) = (<$vector>::splat($all), $first);
                while number < $first + $count {
                    let $index = isize::wrapping_add($origin, probes[number].offset.into());
                    all = all.$join($load.$test(&probes[number + $table_offset]));
                    number += 1;
                }
                all
            }};
        }
        let mut mask = join!(0, or, mismatch, 0, bytes, 0).zeros();
        if classes > 0 {
            mask &= !join!(0xFF, min, look_up, bytes, classes, 0).zeros();
        }
        let (mut any, mut group) = (<$vector>::splat(0), 0);
        while group < groups {
            any = any.or(join!(0xFF, and, look_up, bytes + classes, buckets, group * buckets));
            group += 1;
        }
        if groups > 0 { mask & !any.zeros() } else { mask }
    }};
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi1,bmi2")]
fn avx512<S: Shape>(scan: &Scan, haystack: &[u8], from: usize) -> Block {
    // SAFETY: this function has the vector's instruction set.
    unsafe {
        find::<__m512i>(scan, S::mix(scan), haystack, from, |probes, origin| {
            test!(__m512i, probes, S::mix(scan), origin, |at| {
                __m512i::load_padded(haystack, at)
            })
        })
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2")]
fn avx2<S: Shape>(scan: &Scan, haystack: &[u8], from: usize) -> Block {
    let edge = |probes: &[Probe], origin: isize| {
        // Mostly two overlapping halves inside the haystack cover the positions that are left.
        let furthest = furthest(probes, S::mix(scan));
        let last = haystack.len() as isize - 16 - furthest as isize;
        if origin < 0 || last < 0 || furthest >= scan.behind + scan.min_len {
            return avx2_edge(scan, haystack, origin);
        }
        let (low, high, text) = (origin.min(last), last.min(origin + 16), haystack.as_ptr());
        // SAFETY: this function has the vector's instruction set, and both halves start in
        // `0..=last`, which leaves 16 bytes at every offset.
        let mask = unsafe {
            test!(__m256i, probes, S::mix(scan), 0, |at| _mm256_loadu2_m128i(
                text.offset(high + at).cast(),
                text.offset(low + at).cast()
            ))
        };
        ((mask & 0xFFFF) | (mask >> 16) << (high - low)).wrapping_shr((origin - low) as u32)
    };
    // SAFETY: this function has the vector's instruction set.
    unsafe { find::<__m256i>(scan, S::mix(scan), haystack, from, edge) }
}

/// A padded load is long at this width, so all mixes share one copy.
#[target_feature(enable = "avx2,bmi1,bmi2")]
#[inline(never)]
fn avx2_edge(scan: &Scan, haystack: &[u8], origin: isize) -> u64 {
    // SAFETY: this function has the vector's instruction set.
    unsafe {
        test!(__m256i, scan.probes, scan.mix, origin, |at| {
            __m256i::load_padded(haystack, at)
        })
    }
}

/// Few processors need this, so all mixes share one copy.
#[inline(never)]
fn baseline(level: VectorLevel, scan: &Scan, haystack: &[u8], from: usize) -> Block {
    if level == VectorLevel::Portable {
        return portable::scan::<Flexible>(scan, haystack, from);
    }
    let edge = |_: &[Probe], origin: isize| {
        confirm(
            scan,
            haystack,
            origin.wrapping_add_unsigned(scan.behind) as usize,
            0xFFFF,
        )
    };
    // SAFETY: this module is compiled only for targets with SSE2.
    unsafe { find::<__m128i>(scan, scan.mix, haystack, from, edge) }
}

/// `edge` tests one vector of positions, given their first origin, where loads would leave the
/// haystack.
///
/// # Safety
/// The processor has the instruction set of `V`.
#[inline(always)]
unsafe fn find<V: Vector>(
    scan: &Scan,
    mix: Mix,
    haystack: &[u8],
    mut at: usize,
    edge: impl Fn(&[Probe], isize) -> u64,
) -> Block {
    let [bytes, classes, buckets, groups] = mix;
    let probes = &scan.probes[..bytes + classes + buckets * groups];
    let end = (haystack.len() + 1).saturating_sub(scan.min_len);
    // Two vectors a turn hide the latency of their mask.
    let block = 64.min(2 * V::LANES);
    while at < end {
        // A block that starts before this position holds only positions before `end`, and reads
        // nothing after the haystack. A short haystack is spared working it out.
        let mut inner_end = 0;
        if end - at >= block && at >= scan.behind {
            let furthest = furthest(probes, mix);
            let readable = haystack
                .len()
                .saturating_sub(furthest.saturating_sub(scan.behind));
            inner_end = end.min(readable).saturating_sub(block - 1);
        }
        let (mut mask, mut lanes) = (0, block);
        if at < inner_end {
            // From the second block on, the first probe's loads are aligned.
            let first = probes.first().map_or(0, |probe| probe.offset as usize);
            let mut stride =
                block - (haystack.as_ptr().addr() + at - scan.behind).wrapping_add(first) % block;
            loop {
                let mut lane = 0;
                while lane < block {
                    let origin = (at - scan.behind + lane) as isize;
                    // SAFETY: the caller vouches for the instruction set, and `behind <= at <
                    // inner_end` keeps every load inside the haystack.
                    mask |= unsafe {
                        test!(V, probes, mix, origin, |at| V::load(
                            haystack.as_ptr().offset(at)
                        ))
                    } << lane;
                    lane += V::LANES;
                }
                if mask != 0 || at + stride >= inner_end {
                    break;
                }
                at += stride;
                stride = block;
            }
            if !V::IS_EXACT && classes + groups > 0 {
                mask = confirm(scan, haystack, at, mask);
            }
        } else {
            mask = edge(probes, (at as isize).wrapping_sub_unsigned(scan.behind));
            mask &= u64::MAX >> 64usize.saturating_sub(end - at);
            lanes = V::LANES;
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

/// The largest offset that a load has.
#[inline(always)]
fn furthest(probes: &[Probe], [bytes, classes, buckets, groups]: Mix) -> usize {
    let mut furthest = 0;
    for probe in &probes[..bytes + classes + buckets.min(buckets * groups)] {
        furthest = furthest.max(probe.offset as usize);
    }
    furthest
}

/// Clears the bits of `mask` whose positions, counted from `base`, fail the exact test.
#[inline(never)]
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
