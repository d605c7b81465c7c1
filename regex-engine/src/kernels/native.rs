//! The kernels for targets without vectors.

use super::VectorLevel;
pub use super::portable::{prefilter, run, run_back};
use super::{AnyShape, Candidates, Prefilter};

pub fn supported_level() -> VectorLevel {
    VectorLevel::Portable
}

pub fn compact_prefilter(filter: &Prefilter<'_>, haystack: &[u8], from: usize) -> Candidates {
    prefilter::<AnyShape>(filter, haystack, from)
}
