//! Where each search starts.

use crate::engine::Span;

/// The offsets in a haystack at which a match may begin.
pub trait Boundaries: AsRef<[u8]> {
    /// The first such offset at or after `at`. An offset past the end is returned as it is.
    fn boundary_from(&self, at: usize) -> usize;
}

impl Boundaries for [u8] {
    #[inline]
    fn boundary_from(&self, at: usize) -> usize {
        at
    }
}

impl Boundaries for str {
    #[inline]
    fn boundary_from(&self, mut at: usize) -> usize {
        while at < self.len() && !self.is_char_boundary(at) {
            at += 1;
        }
        at
    }
}

/// Turns a caller's start offset into one that generated code accepts.
///
/// One past the end finds nothing, so that a loop may step over an empty match at the end.
#[inline]
#[track_caller]
pub(crate) fn first_position<H: Boundaries + ?Sized>(haystack: &H, start: usize) -> Option<usize> {
    let len = haystack.as_ref().len();
    if start == 0 {
        Some(0)
    } else if start <= len {
        Some(haystack.boundary_from(start))
    } else if start == len + 1 {
        None
    } else {
        start_out_of_range(start, len)
    }
}

#[cold]
#[track_caller]
fn start_out_of_range(start: usize, len: usize) -> ! {
    panic!("invalid span {start}..{len} for haystack of length {len}")
}

/// The position of an iterator over matches that do not overlap.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Walk {
    /// Past the end of the haystack once the walk is over.
    at: usize,
    /// A match ended at `at`, so an empty one there does not count.
    after_match: bool,
}

impl Walk {
    pub(crate) const START: Walk = Walk {
        at: 0,
        after_match: false,
    };

    /// After a search that has made progress, and found `span`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn after(span: Span) -> Walk {
        Walk {
            at: span.end(),
            after_match: true,
        }
    }

    /// The position of the next search.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn at(self) -> usize {
        self.at
    }

    /// Goes on from `at`, if that is later. No match may start before it.
    #[cfg(feature = "alloc")]
    pub(crate) fn skip_to(&mut self, at: usize) {
        if at > self.at {
            *self = Walk {
                at,
                after_match: false,
            };
        }
    }

    /// Follows a haystack that has lost its first `len` bytes.
    #[cfg(feature = "alloc")]
    pub(crate) fn shift(&mut self, len: usize) {
        self.at -= len;
    }

    /// [`Walk::next`] with a `search` that can pause the walk: its error is where to go on.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn next_or_pause<H: Boundaries + ?Sized>(
        &mut self,
        haystack: &H,
        mut search: impl FnMut(usize) -> Result<Span, usize>,
    ) -> Option<Span> {
        let (before, mut pause) = (*self, None);
        let found = self.next(haystack, |at| {
            search(at).map_err(|at| pause = Some(at)).ok()
        });
        if let Some(at) = pause {
            *self = before;
            self.skip_to(at);
        }
        found
    }

    /// Finds the next match with `search`, which takes a start offset. A miss ends the walk.
    #[inline(always)]
    pub(crate) fn next<H: Boundaries + ?Sized>(
        &mut self,
        haystack: &H,
        mut search: impl FnMut(usize) -> Option<Span>,
    ) -> Option<Span> {
        while self.at <= haystack.as_ref().len() {
            let at = self.at;
            let Some(span) = search(at) else {
                self.at = usize::MAX;
                break;
            };
            // The test is progress, not emptiness: `a\K` consumes text and reports an empty match.
            if span.end() > at {
                self.at = span.end();
                self.after_match = true;
                return Some(span);
            }
            self.at = haystack.boundary_from(at + 1);
            if !core::mem::take(&mut self.after_match) {
                return Some(span);
            }
        }
        None
    }
}
