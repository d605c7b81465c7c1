//! One search that says which of several patterns matched, and where its groups are.

use core::iter::{self, FusedIterator};

use super::{Groups, Searchable};
use crate::engine::{Cursor, Entry, Program, SetProgram};
use crate::support::Walk;

/// The part of a [`Program`] that finds groups. The rest of its code can then be dropped.
#[derive(Clone, Copy)]
pub struct GroupSearch {
    search: Entry<'static>,
    group_count: usize,
}

impl GroupSearch {
    pub const fn of(program: Program) -> GroupSearch {
        GroupSearch {
            search: Entry::of(program.main.searcher),
            group_count: program.names.len(),
        }
    }

    #[inline]
    fn run(
        self,
        text: &[u8],
        start: usize,
        cursor: &mut Cursor,
        offsets: &mut [[usize; 2]],
    ) -> bool {
        let slots = offsets[..self.group_count].as_flattened_mut();
        self.search.captures(text, start, cursor, slots)
    }
}

/// The patterns of one macro call, in order of preference.
#[derive(Clone, Copy)]
pub enum Alternatives {
    /// One pattern, of which nothing is read, not even where it matches.
    Test(Entry<'static>),
    One(GroupSearch),
    Several {
        first: Entry<'static>,
        /// Absent for a pattern whose groups nothing reads.
        groups: &'static [Option<GroupSearch>],
    },
}

impl Alternatives {
    /// Stands in for patterns that did not compile.
    pub const NONE: Alternatives = Alternatives::Several {
        first: Entry::NONE,
        groups: &[],
    };

    pub const fn test(program: Program) -> Alternatives {
        Alternatives::Test(Entry {
            earliest_end: None,
            ..program.is_match
        })
    }

    pub const fn one(program: Program) -> Alternatives {
        Alternatives::One(GroupSearch::of(program))
    }

    pub const fn several(set: SetProgram, groups: &'static [Option<GroupSearch>]) -> Alternatives {
        Alternatives::Several {
            first: Entry::of(set.first.searcher),
            groups,
        }
    }

    /// The first match. No pattern may have more than `N` groups.
    #[inline]
    pub fn first<H: Searchable + ?Sized, const N: usize>(
        self,
        text: &H,
    ) -> Option<Groups<'_, H, N>> {
        Groups::locate(text, |offsets: &mut [[usize; 2]]| {
            self.search(text.as_ref(), 0, &mut Cursor::fresh(), offsets)
        })
    }

    /// The matches that [`Regex::find_iter`](crate::Regex::find_iter) would give.
    #[inline]
    pub fn each<H: Searchable + ?Sized, const N: usize>(
        self,
        text: &H,
    ) -> impl FusedIterator<Item = Groups<'_, H, N>> + Clone {
        let (mut walk, mut cursor) = (Walk::START, Cursor::fresh());
        let next = move || {
            let mut found = None;
            walk.next(text, |start| {
                found = Groups::locate(text, |offsets: &mut [[usize; 2]]| {
                    self.search(text.as_ref(), start, &mut cursor, offsets)
                });
                found.as_ref().map(Groups::span)
            })?;
            found
        };
        iter::from_fn(next).fuse()
    }

    /// Writes the groups of the first match of one alternative.
    #[inline]
    pub(super) fn groups_of(self, alternative: usize, text: &[u8], offsets: &mut [[usize; 2]]) {
        let search = match self {
            Alternatives::Test(_) => None,
            Alternatives::One(search) => Some(search),
            Alternatives::Several { groups, .. } => groups[alternative],
        };
        if let Some(search) = search {
            search.run(text, 0, &mut Cursor::fresh(), offsets);
        }
    }

    /// Finds the leftmost-first match from `start`, in the manner of a [`Locate`](super::Locate).
    #[inline]
    pub(super) fn search(
        self,
        text: &[u8],
        start: usize,
        cursor: &mut Cursor,
        offsets: &mut [[usize; 2]],
    ) -> Option<usize> {
        let mut alternative = 0;
        let matched = match self {
            Alternatives::Test(search) => search.is_match(text, start),
            Alternatives::One(search) => search.run(text, start, cursor, offsets),
            Alternatives::Several { first, groups } => {
                let span = first.find_in_set(text, start, cursor, &mut alternative)?;
                offsets[0] = [span.start(), span.end()];
                // From `start` again, because after `\K` the span starts later than the match.
                groups[alternative]
                    .is_none_or(|search| search.run(text, start, &mut Cursor::fresh(), offsets))
            }
        };
        matched.then_some(alternative)
    }
}
