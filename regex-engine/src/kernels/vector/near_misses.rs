//! A search for one long literal that learns from its false starts.
//!
//! A log has `request=4711` on one line and `request=4712` on all the others, and no choice of probes is
//! right for every such text. So a probe moves to the byte in which false starts keep differing. That is
//! sound because every match has each byte of the literal, and so passes a probe for any of them.

use super::super::{LiteralProbes, Reached};
use super::{Mask, Vector};
use crate::long_literal::LongLiteral;
use crate::table::tail;

/// See [`super::super::past_near_misses`].
///
/// # Safety
/// The processor has the instruction set of `V`.
#[inline(always)]
pub unsafe fn pass<V: Vector>(
    literal: LongLiteral<'_>,
    mut offsets: LiteralProbes,
    haystack: &[u8],
    mut at: usize,
) -> Reached {
    let len = literal.padded_len();
    let (end, mut last_difference) = (haystack.len().saturating_sub(len + V::LANES), 0);
    'learnt: loop {
        // SAFETY: the caller vouches for the instruction set.
        let mut probes = [unsafe { (0, V::splat(0), V::splat(0)) }; size_of::<LiteralProbes>()];
        for (probe, offset) in probes.iter_mut().zip(offsets) {
            let offset = usize::from(offset).min(len - 1);
            let (fold, value) = literal.test_at(offset);
            // SAFETY: the same.
            *probe = unsafe { (offset, V::splat(fold), V::splat(value)) };
        }
        while at < end {
            macro_rules! passing {
                ($probes:expr) => {
                    // SAFETY: the caller vouches for the instruction set. `at` is before `end` and each
                    // offset is under `len`, so the loads lie in the haystack.
                    unsafe {
                        let mut differences = V::splat(0);
                        for &(offset, fold, value) in $probes {
                            let text = V::load(haystack.as_ptr().add(at + offset));
                            differences = differences.or(text.or(fold).differs(value));
                        }
                        differences.zeros().bits()
                    }
                };
            }
            let mut mask = passing!(&probes[..2]);
            if mask != 0 {
                mask &= passing!(&probes[2..]);
            }
            while mask != 0 {
                let start = at + mask.trailing_zeros() as usize;
                let Some(difference) = literal.first_difference(tail(haystack, start)) else {
                    return Reached::Literal(start);
                };
                // One difference is chance, as in DNA, and another probe would do no better.
                if core::mem::replace(&mut last_difference, difference) == difference {
                    // The last probe has been of use least recently.
                    let [first, second, third, fourth, fifth, _] = offsets;
                    offsets = [first, difference as u8, second, third, fourth, fifth];
                    at = start + 1;
                    continue 'learnt;
                }
                mask &= mask - 1;
            }
            at += V::LANES;
        }
        return Reached::Untested(at);
    }
}
