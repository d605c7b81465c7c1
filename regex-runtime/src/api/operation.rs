//! One operation of a [`Regex`], which is all that a method or an iterator hands on. The optimiser
//! can then drop the generated code of the operations that a program does not use.

use core::marker::PhantomData;

use super::{Haystack, Regex, raw};
use crate::engine::{Cursor, Find, FindGroups, FindOffset, IsMatch, Program, Span};

#[derive(Clone, Copy, Debug)]
pub(super) struct Operation<'r, F> {
    compiled: F,
    #[cfg(feature = "dynamic")]
    dynamic: Option<&'r super::dynamic::Dynamic>,
    regex: PhantomData<&'r Regex>,
}

pub(super) type Test<'r> = Operation<'r, IsMatch>;
pub(super) type EndSearch<'r> = Operation<'r, FindOffset>;
pub(super) type SpanSearch<'r> = Operation<'r, Find>;
pub(super) type GroupSearch<'r> = Operation<'r, FindGroups>;

impl Regex {
    #[inline(always)]
    pub(super) fn operation<F>(&self, choose: impl FnOnce(&Program) -> F) -> Operation<'_, F> {
        Operation {
            compiled: choose(&self.program),
            #[cfg(feature = "dynamic")]
            dynamic: self.dynamic.as_deref(),
            regex: PhantomData,
        }
    }
}

impl Test<'_> {
    #[inline(always)]
    pub fn run(self, haystack: &Haystack, at: usize) -> bool {
        #[cfg(feature = "dynamic")]
        if let Some(dynamic) = self.dynamic {
            return dynamic.is_match(haystack, at);
        }
        (self.compiled)(raw(haystack), at)
    }
}

impl EndSearch<'_> {
    #[inline(always)]
    pub fn run(self, haystack: &Haystack, at: usize) -> Option<usize> {
        #[cfg(feature = "dynamic")]
        if let Some(dynamic) = self.dynamic {
            return dynamic.shortest_match(haystack, at);
        }
        (self.compiled)(raw(haystack), at)
    }
}

impl SpanSearch<'_> {
    #[inline(always)]
    pub fn run(self, haystack: &Haystack, at: usize, cursor: &mut Cursor) -> Option<Span> {
        #[cfg(feature = "dynamic")]
        if let Some(dynamic) = self.dynamic {
            return dynamic.find(haystack, at);
        }
        (self.compiled)(raw(haystack), at, cursor)
    }
}

impl GroupSearch<'_> {
    #[inline(always)]
    pub fn run(
        self,
        haystack: &Haystack,
        at: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> bool {
        #[cfg(feature = "dynamic")]
        if let Some(dynamic) = self.dynamic {
            return dynamic.captures(haystack, at, slots);
        }
        (self.compiled)(raw(haystack), at, cursor, slots)
    }
}
