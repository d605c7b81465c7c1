//! The positions at which a search attempts a match.

use crate::class::{Bytes, Class};
use crate::kernels::{Candidates, Prefilter};
use crate::utf8;

/// What [`Starts`] know about the text ahead.
#[derive(Clone, Copy, Debug)]
pub struct StartsCursor {
    /// Kept so that dense matches share the prefilter's work.
    candidates: Candidates,
    /// Starts before this position have been bounded by a landmark.
    window_end: usize,
}

impl StartsCursor {
    pub const NEW: StartsCursor = StartsCursor {
        candidates: Candidates::NONE,
        window_end: 0,
    };
}

/// A way to find the positions where a match may start.
pub trait Starts {
    /// The first possible start at or after `from`, which never decreases.
    fn next(&self, haystack: &[u8], from: usize, cursor: &mut StartsCursor) -> Option<usize>;

    /// Where to look next, if anywhere, when no match starts at `at`.
    #[inline(always)]
    fn after_failure(&self, _haystack: &[u8], at: usize) -> Option<usize> {
        Some(at + 1)
    }
}

impl<S: Starts + ?Sized> Starts for &S {
    #[inline(always)]
    fn next(&self, haystack: &[u8], from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        (**self).next(haystack, from, cursor)
    }

    #[inline(always)]
    fn after_failure(&self, haystack: &[u8], at: usize) -> Option<usize> {
        (**self).after_failure(haystack, at)
    }
}

/// Every position that has `min_len` bytes after it.
pub struct Everywhere {
    pub min_len: usize,
}

impl Starts for Everywhere {
    #[inline(always)]
    fn next(&self, haystack: &[u8], from: usize, _: &mut StartsCursor) -> Option<usize> {
        (from + self.min_len <= haystack.len()).then_some(from)
    }
}

pub struct TextStart;

impl Starts for TextStart {
    #[inline(always)]
    fn next(&self, _: &[u8], from: usize, _: &mut StartsCursor) -> Option<usize> {
        (from == 0).then_some(0)
    }

    #[inline(always)]
    fn after_failure(&self, _: &[u8], _: usize) -> Option<usize> {
        None
    }
}

/// The candidates of a prefilter for the start of a match.
pub struct AtPrefilter<'a>(pub &'a Prefilter<'a>);

impl Starts for AtPrefilter<'_> {
    #[inline(always)]
    fn next(&self, haystack: &[u8], from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        if from + self.0.min_len() > haystack.len() {
            return None;
        }
        self.0.next(haystack, from, &mut cursor.candidates)
    }
}

/// Leaves out the starts inside a character, for a pattern on text that could match there.
pub struct OnBoundaries<S>(pub S);

impl<S: Starts> Starts for OnBoundaries<S> {
    #[inline(always)]
    fn next(&self, haystack: &[u8], mut from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        loop {
            let at = self.0.next(haystack, from, cursor)?;
            if !utf8::splits_character(haystack, at) {
                return Some(at);
            }
            from = at + 1;
        }
    }
}

/// After a failure, passes over the characters outside the class that every match starts with.
///
/// A prefilter sees only bytes, so for `\p{Lu}` it stops at every Cyrillic letter.
pub struct SkippingOthers<S, C>(pub S, pub C);

impl<S: Starts, C: Class> Starts for SkippingOthers<S, C> {
    #[inline(always)]
    fn next(&self, haystack: &[u8], from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        self.0.next(haystack, from, cursor)
    }

    #[inline(always)]
    fn after_failure(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(self.1.skip_others(haystack, at).max(at + 1))
    }
}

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

/// A point that every match has, at least [`Landmark::lead`] bytes from its start.
pub trait Landmark {
    fn lead(&self) -> usize;
    /// The first place at or after `from` where the point can be.
    fn find(&self, haystack: &[u8], from: usize, candidates: &mut Candidates) -> Option<usize>;
    fn prefix(&self) -> &impl Prefix;
}

/// A point inside a match that a prefilter finds.
#[derive(Clone, Copy)]
pub struct InnerLiteral<'a, P> {
    pub prefilter: &'a Prefilter<'a>,
    pub lead: usize,
    pub prefix: P,
}

impl<P: Prefix> Landmark for InnerLiteral<'_, P> {
    #[inline(always)]
    fn lead(&self) -> usize {
        self.lead
    }

    #[inline(always)]
    fn find(&self, haystack: &[u8], from: usize, candidates: &mut Candidates) -> Option<usize> {
        self.prefilter.next(haystack, from, candidates)
    }

    #[inline(always)]
    fn prefix(&self) -> &impl Prefix {
        &self.prefix
    }
}

/// The end of a match that must end with the text.
pub struct TextEnd<P> {
    pub lead: usize,
    pub prefix: P,
}

impl<P: Prefix> Landmark for TextEnd<P> {
    #[inline(always)]
    fn lead(&self) -> usize {
        self.lead
    }

    #[inline(always)]
    fn find(&self, haystack: &[u8], from: usize, _: &mut Candidates) -> Option<usize> {
        (from <= haystack.len()).then_some(haystack.len())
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
    /// The bytes that a match can start with.
    pub first: C,
    /// The fewest bytes in a match.
    pub min_len: usize,
}

impl<L: Landmark, C: Class> Starts for BeforeLandmark<L, C> {
    #[inline(always)]
    fn next(&self, haystack: &[u8], mut from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        loop {
            while from < cursor.window_end {
                if from == haystack.len() || self.first.is_at(haystack, from) {
                    return Some(from);
                }
                from += 1;
            }
            // In a short text, trying its few starts costs less than a prefilter and a walk back.
            if from + 2 * self.min_len > haystack.len() {
                if from + self.min_len > haystack.len() {
                    return None;
                }
                cursor.window_end = haystack.len() - self.min_len + 1;
                continue;
            }
            let lead = self.landmark.lead();
            let found = self
                .landmark
                .find(haystack, from + lead, &mut cursor.candidates)?;
            cursor.window_end = found - lead + 1;
            from = self
                .landmark
                .prefix()
                .walk_back(haystack, from, found)
                .min(cursor.window_end);
        }
    }
}
