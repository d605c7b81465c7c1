//! Runs a program without rustc, for patterns that are known only at run time and for tests.
//!
//! It decides nothing. It builds the same values of the engine crate that emitted code names, and
//! runs an attempt's steps in place of compiling them. So what a test proves here, for far more
//! patterns than rustc could compile, holds of emitted code too.

mod code;
mod search;
mod tables;

/// Holds what emitted code would have in constants.
pub use bumpalo::Bump as Arena;
use regex_aot_engine::STREAM_WORDS;
use regex_aot_engine::prelude::{
    self as engine, Member, SetSearch, Shared, StreamSearch, TextStart,
};
pub use regex_aot_engine::prelude::{Cursor, Entry, Goal, OutOfSteps, Span, UNSET};

use crate::program::{
    First, LineSearch, Outline, Program, Recognizer, RegexProgram, SearchId, SetOperations,
    StreamOperations,
};
use search::{Builder, any_dfa};
use tables::Tables;

/// The searches of a pattern, by the operations that they serve.
#[derive(Clone, Copy)]
pub struct Regex<'a> {
    pub main: Entry<'a>,
    pub is_match: Entry<'a>,
    pub budgeted: Option<Entry<'a>>,
    pub line_candidate: Option<Entry<'a>>,
}

impl<'a> Regex<'a> {
    pub fn new(program: &'a RegexProgram, arena: &'a Arena) -> Self {
        match program {
            RegexProgram::Single(Program { parts, operations }) => {
                let searches = Builder::new(parts, arena).searches(parts);
                let search = |id: SearchId| searches[id.0].entry;
                Regex {
                    main: search(operations.main),
                    is_match: search(operations.is_match),
                    budgeted: operations.is_budgeted.then_some(search(operations.main)),
                    line_candidate: operations.line_candidate.map(search),
                }
            }
            RegexProgram::Alternation(Program { parts, operations }) => {
                let builder = Builder::new(parts, arena);
                let searches = builder.searches(parts);
                let main = builder.alternation(&operations.main, searches);
                Regex {
                    main,
                    is_match: main,
                    budgeted: operations.is_budgeted.then_some(main),
                    line_candidate: match &operations.lines {
                        LineSearch::Each => None,
                        LineSearch::Shared => Some(main),
                        LineSearch::Own(own) => Some(builder.alternation(own, searches)),
                    },
                }
            }
        }
    }
}

pub fn outline(outline: &Outline) -> engine::Outline<'_> {
    match outline {
        Outline::Unknown => engine::Outline::Unknown,
        Outline::OfSearch => engine::Outline::OfSearch,
        Outline::Nfa(alphabet, nfa) => engine::Outline::Nfa(alphabet, nfa),
        Outline::Parts(table) => engine::Outline::Parts(table),
    }
}

pub struct Set<'a> {
    pub first: Entry<'a>,
    pub all: SetSearch<'a>,
    pub own_searches: Vec<Option<Entry<'a>>>,
}

impl<'a> Set<'a> {
    pub fn new(program: &'a Program<SetOperations>, arena: &'a Arena) -> Self {
        let (builder, own) = (Builder::new(&program.parts, arena), &program.operations);
        let searches = builder.searches(&program.parts);
        let together = own.together.iter().map(|shared| Shared {
            dfa: any_dfa!(builder, shared.dfa),
            patterns: shared.patterns,
        });
        let apart = own.apart.iter().map(|(id, search)| Member {
            id: *id,
            search: searches[search.0].entry,
        });
        Set {
            first: match &own.first {
                First::Union(search) => searches[search.0].entry,
                First::Alternation(first) => builder.alternation(first, searches),
            },
            own_searches: (own.own_searches.iter())
                .map(|own| own.map(|id| searches[id.0].entry))
                .collect(),
            all: SetSearch {
                filtered: own.filtered.as_ref().map(|own| builder.filtered(own)),

                starts: own
                    .starts
                    .map_or(&TextStart::ANY, |search| searches[search.0].starts),
                together: arena.alloc_slice_fill_iter(together),
                apart: arena.alloc_slice_fill_iter(apart),
                for_short_text: own.for_short_text.map(|dfa| any_dfa!(builder, dfa)),
            },
        }
    }
}

/// A fresh stream, unless its state needs more than `N` words.
pub fn stream<'a, const N: usize>(
    program: &'a Program<StreamOperations>,
    arena: &'a Arena,
) -> Option<StreamSearch<'a, N>> {
    const { assert!(N >= STREAM_WORDS) };
    let tables = Tables::new(&program.parts, arena);
    let recognizer = match program.operations.recognizer {
        Recognizer::Dfa(dfa, prefilter) => engine::Recognizer::Dfa(
            &tables.dfas[dfa.0],
            prefilter.map(|id| &tables.prefilters[id.0]),
        ),
        Recognizer::Bits(bits) => engine::Recognizer::Bits(&tables.bit_nfas[bits.0]),
        Recognizer::Nfa(nfa) => engine::Recognizer::Nfa(&tables.nfas[nfa.0]),
    };
    (program.operations.words <= N).then(|| StreamSearch::new(recognizer))
}
