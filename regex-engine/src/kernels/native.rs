//! The kernels for targets without vectors.

use core::ops::Range;

pub use super::portable::{
    has_all, prefilter, run, run as set_run, run_back, run_back as set_run_back,
};
use super::{AnyShape, Candidates, LiteralProbes, Prefilter, Reached};
use super::{VectorLevel, WINDOW, Window};
use crate::literals::GramFilter;
use crate::long_literal::LongLiteral;

pub fn supported_level() -> VectorLevel {
    VectorLevel::Portable
}

pub fn compact_prefilter(filter: &Prefilter<'_>, haystack: &[u8], from: usize) -> Candidates {
    prefilter::<AnyShape>(filter, haystack, from)
}

/// Without vectors, a false start costs no more than any other position.
pub fn past_near_misses(_: LongLiteral<'_>, _: LiteralProbes, _: &[u8], at: usize) -> Reached {
    Reached::Untested(at)
}

/// See [`GramFilter::next_window`].
#[inline(always)]
pub fn gram_window<const SHORT: bool>(
    filter: &GramFilter<'_>,
    haystack: &[u8],
    starts: Range<usize>,
    ruled_out: &mut [u8; WINDOW],
) -> Window {
    filter.by_words::<SHORT>(haystack, starts, ruled_out)
}
