//! A search of either kind. Emitted code has a type for each search instead.

use regex_aot_engine::prelude::{Alternation, Cursor, Filtered, OwnSearch, Searcher, Span};

use super::{Arena, Interpreted};
use crate::program;

#[derive(Clone, Copy)]
pub enum AnySearch<'a> {
    Single(&'a Interpreted<'a>),
    Alternation(Alternation<'a, &'a Interpreted<'a>>),
}

impl<'a> AnySearch<'a> {
    pub(super) fn alternation(
        program: &'a program::Alternation,
        searches: &'a [Interpreted<'a>],
        arena: &'a Arena,
    ) -> Self {
        AnySearch::Alternation(Alternation {
            filtered: filtered(&program.filtered, searches, arena),
            others: program.others.map(|id| &searches[id.0]),
        })
    }
}

pub(super) fn filtered<'a>(
    program: &'a program::Filtered,
    searches: &'a [Interpreted<'a>],
    arena: &'a Arena,
) -> &'a Filtered<'a> {
    let own_searches = program.own_searches.iter().map(|&id| -> OwnSearch<'a> {
        arena.alloc(
            move |text: &[u8], at, cursor: &mut Cursor, slots: &mut [usize]| {
                searches[id.0].search(text, at, cursor, slots)
            },
        )
    });
    arena.alloc(Filtered::new(
        &program.table,
        arena.alloc_slice_fill_iter(own_searches),
    ))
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
