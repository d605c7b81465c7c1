//! A prefilter for a long literal that learns from its false starts.
//!
//! A log has `request=4711` on one line and `request=4712` on all the others, and no choice of probes is
//! right for every such text. So a probe moves to the byte in which false starts keep differing. That is
//! sound because every match has each byte of the literal, and so passes a probe for any of them.

use crate::kernels::{Candidates, Prefilter};
use crate::probe::Probe;
use crate::table::corrupt;
use crate::verifier::Verifier;

/// The most byte probes that a prefilter has.
const MAX_PROBES: usize = 6;

/// The first place from `from` on that has the whole literal. The prefilter has from three to six probes,
/// all for bytes.
#[inline(never)]
pub(super) fn next_literal(
    prefilter: &Prefilter<'_>,
    literal: Verifier<'_>,
    haystack: &[u8],
    from: usize,
    found: &mut Candidates,
) -> Option<usize> {
    let at = prefilter.next(haystack, from, found)?;
    let Some(mut offset) = literal.first_difference(haystack, at) else {
        return Some(at);
    };
    let mut space = [0; MAX_PROBES * Probe::LEN];
    let Some(records) = space.get_mut(..prefilter.records().len()) else {
        corrupt()
    };
    records.copy_from_slice(prefilter.records());
    loop {
        let own = prefilter.with_records(records);
        // One difference is chance, as in DNA, and another probe would do no better.
        loop {
            // The kernel goes on after its block, so it need not wait for the place of this candidate.
            found.pass();
            let at = own.next(haystack, from, found)?;
            match literal.first_difference(haystack, at) {
                None => {
                    // The search can count on more than these probes test, such as a character's boundary.
                    *found = Candidates::NONE;
                    return Some(at);
                }
                Some(new) if new == offset => break,
                Some(new) => offset = new,
            }
        }
        // A kernel asks the first two before the rest. The last has been of use least recently.
        let Some(later) = records.get_mut(Probe::LEN..) else {
            corrupt()
        };
        later.copy_within(..later.len() - Probe::LEN, Probe::LEN);
        let (fold, value) = literal.test_at(offset);
        later[..Probe::LEN].copy_from_slice(&Probe::of_byte(
            prefilter.behind() + offset,
            fold,
            value,
        ));
    }
}
