//! The kernels for targets without vectors.

use core::ops::Range;

pub use super::portable::{prefilter, run, run as set_run, run_back, run_back as set_run_back};

use super::{VectorLevel, WINDOW, Window};
use crate::table::grams::GramFilter;

pub fn supported_level() -> VectorLevel {
    VectorLevel::Portable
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
