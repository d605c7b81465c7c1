//! The groups of a match, on the stack.

use core::ops::{Index, Range};

use super::{Cause, FromMatchError};
use crate::Match;
use crate::engine::{Span, UNSET};
use crate::support::{Boundaries, latest};

/// `str` or `[u8]`
pub trait Searchable: Boundaries + Index<Range<usize>, Output = Self> {}

impl Searchable for str {}
impl Searchable for [u8] {}

/// A search that writes the start and end of each group, and returns which alternative matched.
pub trait Locate: FnOnce(&mut [[usize; 2]]) -> Option<usize> {}

impl<F: FnOnce(&mut [[usize; 2]]) -> Option<usize>> Locate for F {}

/// Makes offsets in a slice that starts at `start` count from the start of the whole text.
#[inline]
pub(super) fn shift(offsets: &mut [[usize; 2]], start: usize) {
    for group in offsets.iter_mut().filter(|group| group[1] != UNSET) {
        *group = group.map(|offset| offset + start);
    }
}

/// A match of one of several alternatives, none of which has more than `N` groups.
pub struct Groups<'h, H: ?Sized, const N: usize> {
    text: &'h H,
    alternative: usize,
    offsets: [[usize; 2]; N],
}

impl<'h, H: Searchable + ?Sized, const N: usize> Groups<'h, H, N> {
    #[inline(always)]
    pub fn locate(text: &'h H, locate: impl Locate) -> Option<Self> {
        let mut offsets = [[UNSET; 2]; N];
        let alternative = locate(&mut offsets)?;
        Some(Groups {
            text,
            alternative,
            offsets,
        })
    }

    #[inline]
    pub fn alternative(&self) -> usize {
        self.alternative
    }

    /// Of some groups that share a name, the one that took part, if any did.
    #[inline]
    pub fn latest(&self, namesakes: &[usize]) -> usize {
        latest(namesakes.iter().copied(), &self.offsets).unwrap_or(namesakes[0])
    }

    /// The text of a group that is in every match.
    #[inline]
    pub fn text(&self, group: usize) -> &'h H {
        let [start, end] = self.offsets[group];
        &self.text[start..end]
    }

    #[inline]
    pub fn optional_text(&self, group: usize) -> Option<&'h H> {
        self.is_set(group).then(|| self.text(group))
    }

    #[inline]
    pub(super) fn span(&self) -> Span {
        let [start, end] = self.offsets[0];
        Span::new(start, end)
    }

    #[inline]
    fn is_set(&self, group: usize) -> bool {
        self.offsets[group][1] != UNSET
    }
}

impl<'h, const N: usize> Groups<'h, str, N> {
    /// The value of the field `name`, from a group that is in every match.
    #[inline]
    pub fn field<T>(
        &self,
        group: usize,
        name: &'static str,
        convert: impl FnOnce(Match<'h>) -> Result<T, Cause>,
    ) -> Result<T, FromMatchError> {
        let [start, end] = self.offsets[group];
        convert(Match::new(self.text, start, end))
            .map_err(|cause| FromMatchError::conversion(name, self.text, start..end, cause))
    }

    #[inline]
    pub fn optional_field<T>(
        &self,
        group: usize,
        name: &'static str,
        convert: impl FnOnce(Match<'h>) -> Result<T, Cause>,
    ) -> Result<Option<T>, FromMatchError> {
        self.is_set(group)
            .then(|| self.field(group, name, convert))
            .transpose()
    }

    /// The span of the whole match, and what `build` makes of the groups.
    #[inline(always)]
    pub fn convert<T>(
        &self,
        build: impl FnOnce(&Self) -> Result<T, FromMatchError>,
    ) -> (Span, Result<T, FromMatchError>) {
        (self.span(), build(self))
    }
}
