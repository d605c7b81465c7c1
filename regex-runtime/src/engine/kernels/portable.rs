//! The kernels without vector instructions.

use super::{Block, Members, Scan, Shape};

#[cfg(not(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(regex_aot_portable)
)))]
pub fn supported_level() -> super::VectorLevel {
    super::VectorLevel::Portable
}

/// A [`Scan::kernel`] for scans that seldom run.
#[cfg(not(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(regex_aot_portable)
)))]
pub fn compact_scan(plan: &Scan, haystack: &[u8], from: usize) -> Block {
    scan::<super::Flexible>(plan, haystack, from)
}

/// The first position in `at..limit` that holds no member, or else `limit` or the haystack's end.
#[inline]
pub fn run<M: Members>(haystack: &[u8], mut at: usize, limit: usize) -> usize {
    let limit = limit.min(haystack.len());
    while at < limit && M::contains(haystack[at]) {
        at += 1;
    }
    at
}

/// The least position, down to `floor`, from which only members lead to `at`.
#[inline]
pub fn run_back<M: Members>(haystack: &[u8], floor: usize, mut at: usize) -> usize {
    while at > floor && at <= haystack.len() && M::contains(haystack[at - 1]) {
        at -= 1;
    }
    at
}

/// See [`Scan::kernel`].
pub fn scan<S: Shape>(scan: &Scan, haystack: &[u8], mut at: usize) -> Block {
    const LANES: usize = 32;
    let mix = S::mix(scan);
    let end = (haystack.len() + 1).saturating_sub(scan.min_len);
    // Whole stretches that fail the byte probes are ruled out by loops that compilers vectorise.
    let may_pass = |at: usize| {
        let mut mismatches = [0u8; LANES];
        for probe in &scan.probes[..mix[0]] {
            let index = (at + probe.offset as usize).wrapping_sub(scan.behind);
            let Some(bytes) = haystack.get(index..).and_then(<[u8]>::first_chunk::<LANES>) else {
                return true;
            };
            for lane in 0..LANES {
                mismatches[lane] |= (bytes[lane] | probe.low[0]) ^ probe.high[0];
            }
        }
        mismatches
            .iter()
            .fold(false, |any, &mismatch| any | (mismatch == 0))
    };
    while at < end {
        let mut stretch = at..end.min(at + LANES);
        if may_pass(at)
            && let Some(at) = stretch.find(|&at| scan.passes(mix, haystack, at))
        {
            return Block {
                end: at + 1,
                mask: 1 << 63,
            };
        }
        at = stretch.end;
    }
    Block { end, mask: 0 }
}
