//! One search that says which of several patterns matched, and where its groups are.

use super::FromMatchError;
use crate::Match;
use crate::engine::{Cursor, Program, SetProgram, Span, UNSET};

/// The part of a [`Program`] that finds groups. The rest of its code can then be dropped.
#[derive(Clone, Copy)]
pub struct GroupSearch {
    captures: fn(&[u8], usize, &mut Cursor, &mut [usize]) -> bool,
    group_count: usize,
}

impl GroupSearch {
    pub const fn of(program: Program) -> GroupSearch {
        GroupSearch {
            captures: program.captures,
            group_count: program.names.len(),
        }
    }

    #[inline]
    fn run(
        self,
        text: &str,
        start: usize,
        cursor: &mut Cursor,
        offsets: &mut [[usize; 2]],
    ) -> bool {
        let slots = offsets[..self.group_count].as_flattened_mut();
        (self.captures)(text.as_bytes(), start, cursor, slots)
    }
}

/// The patterns of one macro call, in order of preference.
#[derive(Clone, Copy)]
pub enum Alternatives {
    One(GroupSearch),
    Several {
        find: fn(&[u8], usize, &mut Cursor, &mut usize) -> Span,
        /// Absent for a pattern whose groups nothing reads.
        groups: &'static [Option<GroupSearch>],
    },
}

impl Alternatives {
    /// Stands in for patterns that did not compile.
    pub const NONE: Alternatives = Alternatives::Several {
        find: |_, _, _, _| Span::NONE,
        groups: &[],
    };

    pub const fn one(program: Program) -> Alternatives {
        Alternatives::One(GroupSearch::of(program))
    }

    pub const fn several(set: SetProgram, groups: &'static [Option<GroupSearch>]) -> Alternatives {
        Alternatives::Several {
            find: set.find,
            groups,
        }
    }

    #[inline]
    pub fn first<const N: usize>(self, text: &str) -> Option<Groups<'_, N>> {
        self.search(text, 0, &mut { Cursor::NEW })
    }

    /// The leftmost-first match from `start`. No pattern may have more than `N` groups.
    #[inline]
    pub fn search<'h, const N: usize>(
        self,
        text: &'h str,
        start: usize,
        cursor: &mut Cursor,
    ) -> Option<Groups<'h, N>> {
        let mut offsets = [[UNSET; 2]; N];
        let mut alternative = 0;
        let matched = match self {
            Alternatives::One(search) => search.run(text, start, cursor, &mut offsets),
            Alternatives::Several { find, groups } => {
                let span = find(text.as_bytes(), start, cursor, &mut alternative).found()?;
                offsets[0] = [span.start, span.end];
                // From `start` again, because after `\K` the span starts later than the match.
                groups[alternative].is_none_or(|search| {
                    search.run(text, start, &mut { Cursor::NEW }, &mut offsets)
                })
            }
        };
        matched.then_some(Groups {
            text,
            alternative,
            offsets,
        })
    }
}

/// A match of one of the [`Alternatives`].
pub struct Groups<'h, const N: usize> {
    text: &'h str,
    alternative: usize,
    offsets: [[usize; 2]; N],
}

impl<'h, const N: usize> Groups<'h, N> {
    #[inline]
    pub fn alternative(&self) -> usize {
        self.alternative
    }

    /// The text of a group that is in every match.
    #[inline]
    pub fn text(&self, group: usize) -> &'h str {
        self.present(group).as_str()
    }

    #[inline]
    pub fn optional_text(&self, group: usize) -> Option<&'h str> {
        self.is_set(group).then(|| self.text(group))
    }

    /// The value of the field `name`, from a group that is in every match.
    #[inline]
    pub fn field<T>(
        &self,
        group: usize,
        name: &'static str,
        convert: impl FnOnce(Match<'h>) -> Option<T>,
    ) -> Result<T, FromMatchError> {
        convert(self.present(group))
            .ok_or_else(|| FromMatchError::conversion(name, self.text(group)))
    }

    #[inline]
    pub fn optional_field<T>(
        &self,
        group: usize,
        name: &'static str,
        convert: impl FnOnce(Match<'h>) -> Option<T>,
    ) -> Result<Option<T>, FromMatchError> {
        self.is_set(group)
            .then(|| self.field(group, name, convert))
            .transpose()
    }

    /// The span of the whole match, and what `build` makes of the groups.
    #[inline]
    pub fn convert<T>(
        &self,
        build: impl FnOnce(&Self) -> Result<T, FromMatchError>,
    ) -> (Span, Result<T, FromMatchError>) {
        let [start, end] = self.offsets[0];
        (Span { start, end }, build(self))
    }

    #[inline]
    fn is_set(&self, group: usize) -> bool {
        self.offsets[group][1] != UNSET
    }

    #[inline]
    fn present(&self, group: usize) -> Match<'h> {
        let [start, end] = self.offsets[group];
        Match::new(self.text, start, end)
    }
}
