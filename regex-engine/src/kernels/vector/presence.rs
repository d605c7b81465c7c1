//! Whether some bytes occur in a text at all.

use super::{Mask, Vector};

/// The bytes that one test of a mask covers.
const TURN: usize = 256;

/// See [`super::super::may_have_all`].
///
/// # Safety
/// The processor has the instruction set of `V`.
#[inline(always)]
pub unsafe fn has_all<V: Vector>(haystack: &[u8], bytes: &[u8]) -> bool {
    let Some(last) = haystack.len().checked_sub(TURN) else {
        return true;
    };
    for &byte in bytes {
        // Every turn but the first and the last is aligned.
        let (mut at, mut next) = (0, TURN - haystack.as_ptr().addr() % 64);
        loop {
            // SAFETY: the caller vouches for the instruction set, and `at` is at most `last`, so the
            // turn lies in the haystack.
            let is_found = unsafe {
                let (mut least, mut lane) = (V::splat(0xFF), 0);
                while lane < TURN {
                    let text = V::load(haystack.as_ptr().add(at + lane));
                    least = least.min(text.differs(V::splat(byte)));
                    lane += V::LANES;
                }
                least.zeros().bits() != 0
            };
            if is_found {
                break;
            } else if at == last {
                return false;
            }
            (at, next) = (next.min(last), next + TURN);
        }
    }
    true
}
