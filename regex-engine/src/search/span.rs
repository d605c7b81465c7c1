//! Where a match is.

use core::fmt;
use core::num::NonZeroUsize;

/// The offsets of a match. An `Option` of it returns in two registers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Span {
    start: usize,
    after_end: NonZeroUsize,
}

impl Span {
    /// `start..end`, unless the end is [`crate::table::UNSET`].
    #[inline(always)]
    pub const fn found(start: usize, end: usize) -> Option<Span> {
        match NonZeroUsize::new(end.wrapping_add(1)) {
            Some(after_end) => Some(Span { start, after_end }),
            None => None,
        }
    }

    #[inline(always)]
    pub const fn new(start: usize, end: usize) -> Span {
        Span {
            start,
            after_end: NonZeroUsize::MIN.saturating_add(end),
        }
    }

    #[inline(always)]
    pub const fn start(self) -> usize {
        self.start
    }

    #[inline(always)]
    pub const fn end(self) -> usize {
        self.after_end.get() - 1
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.start()..self.end()).fmt(formatter)
    }
}
