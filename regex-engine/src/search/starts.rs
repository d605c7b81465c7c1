//! The positions at which a search attempts a match.

use crate::kernels::{Candidates, Prefilter};
use crate::prefilter::ending::Ending;
use crate::table::utf8;

/// So many false starts in a row can be chance.
const FORGIVEN_STARTS: usize = 6;

/// What [`Starts`] know about the text ahead.
#[derive(Clone, Copy, Debug)]
pub struct StartsCursor {
    /// Kept so that dense matches share the prefilter's work.
    pub(super) candidates: Candidates,
    /// Starts before this position have been bounded by a landmark.
    pub(super) window_end: usize,
    /// The position by which the text will have paid for the false starts so far.
    paid_at: usize,
}

impl StartsCursor {
    pub const NEW: StartsCursor = StartsCursor {
        candidates: Candidates::NONE,
        window_end: 0,
        paid_at: 0,
    };
}

/// A way to find the positions where a match may start.
pub trait Starts {
    /// The first possible start at or after `from`, which never decreases.
    fn next(&self, haystack: &[u8], from: usize, cursor: &mut StartsCursor) -> Option<usize>;

    /// Learns that no attempt has matched at `at`, and says where to look next, if anywhere.
    #[inline(always)]
    fn after_failure(&self, at: usize, _cursor: &mut StartsCursor) -> Option<usize> {
        Some(at + 1)
    }
}

pub type AnyStarts<'a> = &'a (dyn Starts + Sync);

impl<S: Starts + ?Sized> Starts for &S {
    #[inline(always)]
    fn next(&self, haystack: &[u8], from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        (**self).next(haystack, from, cursor)
    }

    #[inline(always)]
    fn after_failure(&self, at: usize, cursor: &mut StartsCursor) -> Option<usize> {
        (**self).after_failure(at, cursor)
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

/// The start of a text that has at least `min_len` bytes.
pub struct TextStart<'a> {
    pub min_len: usize,
    /// The most that it may have, for a pattern that ends with the text too.
    pub max_len: Option<usize>,
    /// Finds a part that every match has. A short text without one needs no attempt.
    pub required: Option<&'a Prefilter<'a>>,
}

impl TextStart<'_> {
    pub const ANY: Self = TextStart {
        min_len: 0,
        max_len: None,
        required: None,
    };
}

impl Starts for TextStart<'_> {
    #[inline(always)]
    fn next(&self, haystack: &[u8], from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        /// A prefilter reads this much in the time of one slow attempt. In a longer text it could
        /// read far more than the attempt has to.
        const SHORT_TEXT: usize = 2048;
        if from != 0
            || haystack.len() < self.min_len
            || self.max_len.is_some_and(|max| haystack.len() > max)
        {
            return None;
        }
        if let Some(required) = self.required.filter(|_| haystack.len() <= SHORT_TEXT) {
            required.next(haystack, 0, &mut cursor.candidates)?;
        }
        Some(0)
    }

    #[inline(always)]
    fn after_failure(&self, _: usize, _: &mut StartsCursor) -> Option<usize> {
        None
    }
}

/// Only where the search begins, for a pattern that `\G` anchors.
pub struct SearchStart;

impl Starts for SearchStart {
    #[inline(always)]
    fn next(&self, _: &[u8], from: usize, _: &mut StartsCursor) -> Option<usize> {
        Some(from)
    }

    #[inline(always)]
    fn after_failure(&self, _: usize, _: &mut StartsCursor) -> Option<usize> {
        None
    }
}

/// The candidates of a prefilter for the start of a match.
#[derive(Clone, Copy)]
pub struct AtPrefilter<'a> {
    /// Its few probes are for bytes that are rare in most texts.
    pub quick: &'a Prefilter<'a>,
    /// It takes over while false starts are dense. Each of the two passes every match, so they can
    /// take turns anywhere.
    pub thorough: Option<Thorough<'a>>,
}

/// A prefilter with more probes.
#[derive(Clone, Copy)]
pub struct Thorough<'a> {
    pub prefilter: &'a Prefilter<'a>,
    /// Over this many bytes, they cost as much more as one false start does.
    pub gap: usize,
}

impl Starts for AtPrefilter<'_> {
    #[inline(always)]
    fn next(&self, haystack: &[u8], from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        // Near the end of the text, one false start costs more than all the further probes can.
        let is_due = |own: Thorough<'_>| {
            cursor.paid_at > haystack.len().min(from + FORGIVEN_STARTS * own.gap)
        };
        let prefilter = match self.thorough {
            Some(own) if is_due(own) => own.prefilter,
            _ => self.quick,
        };
        prefilter.next(haystack, from, &mut cursor.candidates)
    }

    #[inline(always)]
    fn after_failure(&self, at: usize, cursor: &mut StartsCursor) -> Option<usize> {
        if let Some(Thorough { gap, .. }) = self.thorough {
            // In a short text the thorough prefilter takes over now, and has fewer.
            if cursor.paid_at == 0 {
                cursor.candidates.forget_later();
            }
            cursor.paid_at = cursor.paid_at.max(at).saturating_add(gap);
        }
        Some(at + 1)
    }
}

/// No start at all in a text whose last bytes no match has, for a pattern that ends with the text.
pub struct EndingIn<'a, S>(pub S, pub Ending<'a>);

impl<S: Starts> Starts for EndingIn<'_, S> {
    #[inline(always)]
    fn next(&self, haystack: &[u8], from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        if !self.1.allows(haystack) {
            return None;
        }
        self.0.next(haystack, from, cursor)
    }

    #[inline(always)]
    fn after_failure(&self, at: usize, cursor: &mut StartsCursor) -> Option<usize> {
        self.0.after_failure(at, cursor)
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

    #[inline(always)]
    fn after_failure(&self, at: usize, cursor: &mut StartsCursor) -> Option<usize> {
        self.0.after_failure(at, cursor)
    }
}
