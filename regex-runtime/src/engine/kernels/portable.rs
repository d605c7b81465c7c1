//! The kernels without vector instructions.

use super::{Members, Scan};
use crate::engine::Cursor;

#[cfg(not(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(regex_aot_portable)
)))]
pub fn supported_level() -> super::VectorLevel {
    super::VectorLevel::Portable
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
pub fn scan<const BYTES: usize, const CLASSES: usize, const BUCKETS: usize>(
    scan: &Scan,
    haystack: &[u8],
    from: usize,
) -> Cursor {
    let end = (haystack.len() + 1).saturating_sub(scan.min_len);
    match (from..end).find(|&at| scan.passes::<BYTES, CLASSES, BUCKETS>(haystack, at)) {
        Some(at) => Cursor {
            end: at + 1,
            mask: 1 << 63,
        },
        None => Cursor { end, mask: 0 },
    }
}
