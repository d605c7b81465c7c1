//! One of a regex's searches, whether it is compiled or runs on the regex crate.

use core::marker::PhantomData;

use super::{Haystack, Regex, raw};
use crate::engine::{Cursor, Entered, Entry, Span};

/// It holds nothing else of the program, so that the searches which go unused are not linked.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operation<'r> {
    compiled: Entry<'static>,
    #[cfg(feature = "dynamic")]
    dynamic: Option<&'r super::dynamic::Dynamic>,
    regex: PhantomData<&'r Regex>,
}

impl Regex {
    #[inline(always)]
    pub(super) fn operation(&self, compiled: Entry<'static>) -> Operation<'_> {
        Operation {
            compiled,
            #[cfg(feature = "dynamic")]
            dynamic: self.dynamic.as_deref(),
            regex: PhantomData,
        }
    }

    /// The main search, without the parts that no iterator uses.
    #[inline(always)]
    pub(super) fn iteration(&self) -> Operation<'_> {
        self.operation(Entry::of(self.program.main.searcher))
    }
}

impl Operation<'_> {
    #[inline(always)]
    pub fn enter(&self, haystack: &Haystack, at: usize) -> Option<Entered> {
        self.compiled.enter(raw(haystack), at)
    }

    #[inline(always)]
    pub fn is_match(&self, haystack: &Haystack, at: usize) -> bool {
        #[cfg(feature = "dynamic")]
        if let Some(dynamic) = self.dynamic {
            return dynamic.is_match(haystack, at);
        }
        self.compiled.is_match(raw(haystack), at)
    }

    #[inline(always)]
    pub fn shortest_match(&self, haystack: &Haystack, at: usize) -> Option<usize> {
        #[cfg(feature = "dynamic")]
        if let Some(dynamic) = self.dynamic {
            return dynamic.shortest_match(haystack, at);
        }
        self.compiled.shortest_match(raw(haystack), at)
    }

    #[inline(always)]
    pub fn find(&self, haystack: &Haystack, at: usize, cursor: &mut Cursor) -> Option<Span> {
        #[cfg(feature = "dynamic")]
        if let Some(dynamic) = self.dynamic {
            return dynamic.find(haystack, at);
        }
        self.compiled.find(raw(haystack), at, cursor)
    }

    #[inline(always)]
    pub fn captures(
        &self,
        haystack: &Haystack,
        at: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> bool {
        #[cfg(feature = "dynamic")]
        if let Some(dynamic) = self.dynamic {
            return dynamic.captures(haystack, at, slots);
        }
        self.compiled.captures(raw(haystack), at, cursor, slots)
    }
}
