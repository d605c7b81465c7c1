//! Starts that are found from a later point of a match.

use super::{AtPrefilter, Goal, Prefix, SecondPrefilter, Starts, StartsCursor};
use crate::class::Class;
use crate::dfa::Dfa;
use crate::kernels::Members;
use crate::verifier::Verifier;

/// Within this many bytes of the end of the text, attempts are quicker than a DFA that starts there.
pub(super) const NEAR_END: usize = 64;

/// In a longer window, vectors find the next start sooner than a loop over its bytes does.
const LONG_WINDOW: usize = 32;

/// So many starts cost about what a prefilter and a walk back do.
const FEW_STARTS: usize = 8;

/// Landmarks closer than this cost several times what a second prefilter takes for the text between them.
const CROWDED: usize = 128;

/// A point that every match has, at least [`Landmark::lead`] bytes from its start.
pub trait Landmark {
    fn lead(&self) -> usize;
    /// The first place at or after `from` where the point can be.
    fn find(&self, haystack: &[u8], from: usize, cursor: &mut StartsCursor) -> Option<usize>;
    fn prefix(&self) -> &impl Prefix;

    /// See [`Starts::note_failure`].
    #[inline(always)]
    fn note_failure(&self, _at: usize, _cursor: &mut StartsCursor) {}

    /// What else can rule out starts, where landmarks are crowded or the walk back is long. No attempt
    /// need fail there, so no hand-over would give it a turn.
    #[inline(always)]
    fn second_prefilter(&self) -> Option<&SecondPrefilter<'_>> {
        None
    }
}

/// A point inside a match that a prefilter finds.
#[derive(Clone, Copy)]
pub struct InnerLiteral<'a, P> {
    pub prefilter: AtPrefilter<'a>,
    pub verifier: Option<Verifier<'a>>,
    pub lead: usize,
    pub prefix: P,
    pub second_prefilter: Option<&'a SecondPrefilter<'a>>,
}

impl<P: Prefix> Landmark for InnerLiteral<'_, P> {
    #[inline(always)]
    fn lead(&self) -> usize {
        self.lead
    }

    #[inline(always)]
    fn find(&self, haystack: &[u8], mut from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        // A search that resumes at the end of a window has found no match in it.
        if from == cursor.window_end + self.lead && cursor.window_end > 0 {
            self.prefilter.note_failure(from, cursor);
        }
        // A failure here rules out no start, so the second prefilter would always give the same answer.
        let (start, mut has_asked) = (from - self.lead, false);
        loop {
            let found = self.prefilter.next(haystack, from, cursor)?;
            if self.verifier.is_none_or(|own| own.passes(haystack, found)) {
                return Some(found);
            }
            self.prefilter.note_failure(found, cursor);
            let is_crowded = found - from < CROWDED;
            from = found + 1;
            if let Some(second) = self.second_prefilter {
                if is_crowded && !core::mem::replace(&mut has_asked, true) {
                    from = from.max(second.skip(haystack, start, cursor)? + self.lead);
                }
            }
        }
    }

    #[inline(always)]
    fn note_failure(&self, at: usize, cursor: &mut StartsCursor) {
        self.prefilter.note_failure(at, cursor);
    }

    #[inline(always)]
    fn second_prefilter(&self) -> Option<&SecondPrefilter<'_>> {
        self.second_prefilter
    }

    #[inline(always)]
    fn prefix(&self) -> &impl Prefix {
        &self.prefix
    }
}

/// The end of a match that must end with the text.
pub struct TextEnd<'a, P> {
    /// Read back from the end, it accepts every text that has a match, and perhaps others.
    pub filter: Option<&'a Dfa<'a>>,
    pub lead: usize,
    pub prefix: P,
}

impl<P: Prefix> Landmark for TextEnd<'_, P> {
    #[inline(always)]
    fn lead(&self) -> usize {
        self.lead
    }

    #[inline(always)]
    fn find(&self, haystack: &[u8], from: usize, _: &mut StartsCursor) -> Option<usize> {
        let end = (from <= haystack.len()).then_some(haystack.len())?;
        if let Some(filter) = self.filter {
            filter.backward(haystack, from - self.lead, end, Goal::Any)?;
        }
        Some(end)
    }

    #[inline(always)]
    fn prefix(&self) -> &impl Prefix {
        &self.prefix
    }
}

/// The starts in a window before each landmark.
///
/// This is sound for every pattern, because a landmark only bounds the start and attempts still go
/// in order. A match that starts at or after `from` has its landmark at or after the next one
/// found. So if it starts before that one, the text between is a prefix of its part before the
/// landmark, and [`Prefix::walk_back`] passes over every such prefix. In `ab@cd@x`, `[a-z@]+@x`
/// gets its start from the first `@`, though it ends at the second.
pub struct BeforeLandmark<L, C> {
    pub landmark: L,
    /// The bytes that no match starts with.
    pub others: C,
    /// The fewest bytes in a match.
    pub min_len: usize,
}

impl<L: Landmark, C: Class> Starts for BeforeLandmark<L, C> {
    #[inline(always)]
    fn next(&self, haystack: &[u8], mut from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        let mut crowded_until = 0;
        loop {
            if from + LONG_WINDOW < cursor.window_end && self.others.is_at(haystack, from) {
                from = skip_run(self.others, haystack, from, cursor.window_end);
            }
            while from < cursor.window_end {
                if !self.others.is_at(haystack, from) {
                    return Some(from);
                }
                from += 1;
            }
            if from + self.min_len + self.min_len.min(FEW_STARTS) > haystack.len() {
                if from + self.min_len > haystack.len() {
                    return None;
                }
                cursor.window_end = haystack.len() - self.min_len + 1;
                continue;
            }
            if let Some(second) = self.landmark.second_prefilter() {
                if from < crowded_until {
                    from = second.skip(haystack, from, cursor)?;
                }
                crowded_until = from + CROWDED;
            }
            let lead = self.landmark.lead();
            let found = self.landmark.find(haystack, from + lead, cursor)?;
            cursor.window_end = found - lead + 1;
            // Such a walk back can take all the text that the prefilter has just skipped.
            let is_far =
                |second: &&SecondPrefilter<'_>| second.follows_failures && found - from > CROWDED;
            if let Some(second) = self.landmark.second_prefilter().filter(is_far) {
                from = second.skip(haystack, from, cursor)?;
                if from >= cursor.window_end {
                    continue;
                }
            }
            from = self
                .landmark
                .prefix()
                .walk_back(haystack, from, found)
                .min(cursor.window_end);
        }
    }

    #[inline(always)]
    fn note_failure(&self, at: usize, cursor: &mut StartsCursor) {
        self.landmark.note_failure(at, cursor);
    }
}

#[cold]
fn skip_run(class: impl Class, haystack: &[u8], at: usize, limit: usize) -> usize {
    class.narrow().run_until(haystack, at, limit)
}

/// The starts of a pattern that ends with the text. If they can lie far from the end, it gives the
/// first position at once, without walking there, and the search hands over to [`crate::dfa::FromEnd`].
pub struct NearEnd<'a, P, C>(pub BeforeLandmark<TextEnd<'a, P>, C>);

impl<P: Prefix, C: Class> Starts for NearEnd<'_, P, C> {
    #[inline(always)]
    fn next(&self, haystack: &[u8], mut from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        let (near, TextEnd { lead, prefix, .. }) =
            (haystack.len().saturating_sub(NEAR_END), &self.0.landmark);
        if from < near {
            match prefix.walk_back(haystack, near, haystack.len()) {
                start if start == near => return Some(from),
                start => {
                    (from, cursor.window_end) = (start, (haystack.len() + 1).saturating_sub(*lead))
                }
            }
        }
        self.0.next(haystack, from, cursor)
    }
}
