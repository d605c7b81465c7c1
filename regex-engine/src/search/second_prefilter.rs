//! A prefilter for another part of the pattern, for texts in which the first one rules out little.

use super::{Prefix, StartsCursor};
use crate::kernels::{Candidates, Prefilter};
use crate::stretches::Stretches;

/// A skip of less than one block of vectors has gained nothing.
pub(super) const USEFUL_SKIP: usize = 64;

/// The shared kernel tests the positions near the end one by one, in the time that a DFA takes for this
/// many bytes.
const LEAST_FOR_SHARED: usize = 256;

/// Like a [`super::InnerLiteral`], but all data, since it seldom runs.
#[derive(Clone, Copy)]
pub struct SecondPrefilter<'a> {
    pub prefilter: &'a Prefilter<'a>,
    /// It has a kernel of its own. The shared one is several times slower, and gets fewer turns.
    pub is_quick: bool,
    /// It is several times as fast as the first, so a long text is worth a look for its part at all.
    pub goes_first: bool,
    /// It is for the start, and the first one's walk back goes far. A turn after each failure spares that.
    pub follows_failures: bool,
    pub lead: usize,
    pub prefix: Stretches<'a>,
}

impl SecondPrefilter<'_> {
    /// The least start from `at` on that it allows, if it allows any.
    ///
    /// It rests until its last find has been passed, so it reads no text twice.
    #[inline(never)]
    pub(super) fn skip(
        &self,
        haystack: &[u8],
        at: usize,
        cursor: &mut StartsCursor,
    ) -> Option<usize> {
        let rest = &mut cursor.second_prefilter;
        if at + self.lead < rest.until || (!self.is_quick && at + LEAST_FOR_SHARED > haystack.len())
        {
            return Some(at.max(cursor.least_start));
        }
        let found = (self.prefilter).next(haystack, at + self.lead, &mut { Candidates::NONE })?;
        // One that finds its bytes everywhere is asked less and less often.
        let is_useless = found - at < USEFUL_SKIP;
        rest.renew(found, is_useless, if is_useless { USEFUL_SKIP } else { 1 });
        cursor.least_start = self.prefix.walk_back(haystack, at, found);
        Some(cursor.least_start)
    }
}
