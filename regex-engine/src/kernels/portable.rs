//! The kernels without vector instructions.

#![cfg_attr(
    all(
        target_arch = "x86_64",
        target_feature = "sse2",
        not(regex_aot_portable)
    ),
    allow(dead_code, reason = "only other targets enter here")
)]

use super::prefilter::KernelShape;
use super::{AnyShape, Candidates, Members, Prefilter, VectorLevel};
use crate::probe::Probe;

pub fn supported_level() -> VectorLevel {
    VectorLevel::Portable
}

/// See [`Members::run_until`].
#[inline]
pub fn run(members: impl Members, haystack: &[u8], mut at: usize, limit: usize) -> usize {
    let limit = limit.min(haystack.len());
    while at < limit && members.contains(haystack[at]) {
        at += 1;
    }
    at
}

/// See [`Members::run_back_to`].
#[inline]
pub fn run_back(members: impl Members, haystack: &[u8], floor: usize, mut at: usize) -> usize {
    while at > floor && at <= haystack.len() && members.contains(haystack[at - 1]) {
        at -= 1;
    }
    at
}

pub fn compact_prefilter(filter: &Prefilter<'_>, haystack: &[u8], from: usize) -> Candidates {
    prefilter::<AnyShape>(filter, haystack, from)
}

/// See [`super::prefilter::Kernel`].
pub fn prefilter<S: KernelShape>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    mut at: usize,
) -> Candidates {
    const LANES: usize = 32;
    let shape = filter.shape_in::<S>();
    let end = (haystack.len() + 1).saturating_sub(filter.min_len);
    // Whole stretches that fail the byte probes are ruled out by loops that compilers vectorise.
    let may_pass = |at: usize| {
        let mut mismatches = [0u8; LANES];
        for probe in (0..shape.bytes).map(|index| Probe::at(filter.records, index)) {
            let index = (at + probe.offset()).wrapping_sub(filter.behind);
            let Some(bytes) = haystack.get(index..).and_then(<[u8]>::first_chunk::<LANES>) else {
                return true;
            };
            for lane in 0..LANES {
                mismatches[lane] |= (bytes[lane] | probe.low()[0]) ^ probe.high()[0];
            }
        }
        mismatches
            .iter()
            .fold(false, |any, &mismatch| any | (mismatch == 0))
    };
    while at < end {
        let mut stretch = at..end.min(at + LANES);
        if may_pass(at) {
            if let Some(at) = stretch.find(|&at| filter.passes(shape, haystack, at)) {
                return Candidates {
                    end: at + 1,
                    mask: 1 << 63,
                };
            }
        }
        at = stretch.end;
    }
    Candidates { end, mask: 0 }
}
