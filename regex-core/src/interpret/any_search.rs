//! A search of either kind. Emitted code has a type for each search instead.

use regex_aot_engine::prelude::{Alternation, Cursor, Filtered, Searcher, Span};

use super::search::{Builder, Interpreted};
use crate::program;

#[derive(Clone, Copy)]
pub enum AnySearch<'a> {
    Single(&'a Interpreted<'a>),
    Alternation(Alternation<'a, &'a Interpreted<'a>>),
}

impl<'a> Builder<'a> {
    pub(super) fn alternation(
        self,
        own: &'a program::Alternation,
        searches: &'a [Interpreted<'a>],
    ) -> AnySearch<'a> {
        AnySearch::Alternation(Alternation {
            filtered: self.filtered(&own.filtered),
            others: own.others.map(|id| &searches[id.0]),
            has_all: own.has_all,
            factors: self.factors(&own.factors),
        })
    }

    pub(super) fn filtered(self, own: &'a program::Filtered) -> &'a Filtered<'a> {
        self.arena
            .alloc(Filtered::new(self.classes(&own.classes), &own.table))
    }
}

macro_rules! forward {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        fn $name(self, text: &[u8], at: usize, $($argument: $type),*) -> $result {
            match self {
                AnySearch::Single(search) => search.$name(text, at, $($argument),*),
                AnySearch::Alternation(search) => search.$name(text, at, $($argument),*),
            }
        }
    )*};
}

impl Searcher for AnySearch<'_> {
    forward! {
        search(cursor: &mut Cursor, slots: &mut [usize]) -> Option<Span>;
        is_match() -> bool;
        shortest_match() -> Option<usize>;
        line_candidate() -> Option<usize>;
    }
}
