//! The way from a prefilter for a long literal to the kernel that learns from its false starts.

use crate::kernels::{Candidates, Prefilter, Reached, past_near_misses};
use crate::long_literal::LongLiteral;
use crate::table::tail;

/// The first place from `from` on that has the whole literal, or as much as fits. The prefilter has only probes for its bytes.
#[inline(never)]
pub(super) fn next_literal(
    prefilter: &Prefilter<'_>,
    literal: LongLiteral<'_>,
    haystack: &[u8],
    mut from: usize,
    found: &mut Candidates,
) -> Option<usize> {
    loop {
        let at = prefilter.next(haystack, from, found)?;
        if literal.first_difference(tail(haystack, at)).is_none() {
            return Some(at);
        }
        match past_near_misses(literal, prefilter.first_offsets(), haystack, at + 1) {
            Reached::Literal(at) => return Some(at),
            Reached::Untested(at) => from = at,
        }
    }
}
