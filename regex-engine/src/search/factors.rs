//! Required factors: the parts that every match has, besides the one that finds the starts.
//!
//! No guess about which part is rare holds for every text. So once false starts cost more than a scan
//! would, the search asks the other factors. Each says how soon a match can start: `\w+@\w+\.com` has
//! none before the word that precedes the next `@`, however many `.com` come first.

use super::cursor::BackOff;
use crate::kernels::{Candidates, Prefilter};
use crate::prefilter::prefix::Prefix;
use crate::prefilter::stretches::Stretches;

/// A skip of less than one block of vectors has gained nothing.
pub(super) const USEFUL_SKIP: usize = 64;

/// A point that every match has, at least `lead` bytes from its start.
#[derive(Clone, Copy)]
pub struct Factor<'a> {
    pub prefilter: &'a Prefilter<'a>,
    pub lead: usize,
    /// A bound on what precedes the point.
    pub prefix: Stretches<'a>,
}

/// The least start from `from` on that the `factors` allow, if they allow any.
///
/// A factor is not asked again until its hit has been passed, so it reads no text twice. One whose hits
/// are close together backs off beyond them.
#[inline(always)]
pub(super) fn least_start(
    factors: &[Factor<'_>],
    haystack: &[u8],
    mut from: usize,
    back_offs: &mut [BackOff],
) -> Option<usize> {
    for (factor, back_off) in factors.iter().zip(back_offs) {
        if from + factor.lead >= back_off.until {
            from = factor.least_start(haystack, from, back_off)?;
        }
    }
    Some(from)
}

/// [`least_start`] at the start of a long text, by the factors that are quickest to scan for. One that
/// is absent ends the search at that speed, and one that is common costs next to nothing.
#[cold]
pub(super) fn first_look(
    factors: &[Factor<'_>],
    haystack: &[u8],
    back_offs: &mut [BackOff],
) -> Option<usize> {
    let mut quick = factors
        .iter()
        .zip(back_offs)
        .filter(|(factor, _)| factor.prefilter.has_a_byte());
    quick.try_fold(0, |from, (factor, back_off)| {
        factor.least_start(haystack, from, back_off)
    })
}

impl Factor<'_> {
    #[inline(never)]
    pub(super) fn least_start(
        &self,
        haystack: &[u8],
        from: usize,
        back_off: &mut BackOff,
    ) -> Option<usize> {
        let hit = self
            .prefilter
            .next(haystack, from + self.lead, &mut { Candidates::NONE })?;
        match hit - from < USEFUL_SKIP {
            true => back_off.renew(hit, usize::MAX, USEFUL_SKIP),
            false => back_off.renew(hit, 0, 1),
        }
        let start = self.prefix.walk_back(haystack, from, hit);
        crate::account::count_work(hit - start);
        Some(start)
    }
}
