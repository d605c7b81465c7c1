//! The way back from a point inside a match to where it can start.

use crate::text::class::{Bytes, Class};

/// A bound on what a match has before some point in it.
pub trait Prefix {
    /// The least position, down to `floor`, where a match with that point at `at` can start.
    fn walk_back(&self, haystack: &[u8], floor: usize, at: usize) -> usize;
}

/// Up to `max` characters of up to `width` bytes each, whose bytes are all in `bytes`.
#[derive(Clone, Copy)]
pub struct Stretch<C> {
    pub bytes: C,
    pub max: Option<usize>,
    pub width: usize,
}

impl<C: Class> Prefix for Stretch<C> {
    #[inline(always)]
    fn walk_back(&self, haystack: &[u8], floor: usize, at: usize) -> usize {
        let Some(max) = self.max else {
            return self.bytes.run_back(haystack, floor, at);
        };
        let start = self
            .bytes
            .run_back(haystack, floor.max(at.saturating_sub(max)), at);
        if self.width == 1 || is_ascii(haystack, start, at) {
            return start;
        }
        let limit = at.saturating_sub(max.saturating_mul(self.width));
        self.bytes.run_back(haystack, floor.max(limit), start)
    }
}

#[inline(never)]
fn is_ascii(haystack: &[u8], start: usize, end: usize) -> bool {
    Bytes::<{ u128::MAX }, 0>
        .counted_run(haystack, start, end - start)
        .end
        == end
}

impl Prefix for () {
    #[inline(always)]
    fn walk_back(&self, _: &[u8], _: usize, at: usize) -> usize {
        at
    }
}

/// The first is the nearer to the point.
impl<A: Prefix, B: Prefix> Prefix for (A, B) {
    #[inline(always)]
    fn walk_back(&self, haystack: &[u8], floor: usize, at: usize) -> usize {
        self.1
            .walk_back(haystack, floor, self.0.walk_back(haystack, floor, at))
    }
}

impl<P: Prefix + ?Sized> Prefix for &P {
    #[inline(always)]
    fn walk_back(&self, haystack: &[u8], floor: usize, at: usize) -> usize {
        (**self).walk_back(haystack, floor, at)
    }
}
