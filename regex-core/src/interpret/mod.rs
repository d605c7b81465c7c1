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
use regex_aot_engine::prelude::{self as engine, Member, SetSearch, StreamSearch};
pub use regex_aot_engine::prelude::{Cursor, OutOfSteps, Searcher, Span, UNSET};
pub use search::Interpreted;

use crate::program::{Program, Recognizer, RegexOperations, SetOperations, StreamOperations};
use tables::Tables;

/// The searches of a pattern, by the operations that they serve.
#[derive(Clone, Copy)]
pub struct Regex<'a> {
    pub main: &'a Interpreted<'a>,
    pub is_match: &'a Interpreted<'a>,
    pub budgeted: Option<&'a Interpreted<'a>>,
    pub line_candidate: Option<&'a Interpreted<'a>>,
}

impl<'a> Regex<'a> {
    pub fn new(program: &'a Program<RegexOperations>, arena: &'a Arena) -> Self {
        let searches = Tables::new(&program.parts, arena).searches(&program.parts, arena);
        let RegexOperations {
            main,
            is_match,
            budgeted,
            line_candidate,
        } = program.operations;
        Regex {
            main: &searches[main.0],
            is_match: &searches[is_match.0],
            budgeted: budgeted.map(|id| &searches[id.0]),
            line_candidate: line_candidate.map(|id| &searches[id.0]),
        }
    }
}

pub struct Set<'a> {
    pub first: &'a Interpreted<'a>,
    pub all: SetSearch<'a>,
}

impl<'a> Set<'a> {
    pub fn new(program: &'a Program<SetOperations>, arena: &'a Arena) -> Self {
        let tables = Tables::new(&program.parts, arena);
        let searches = tables.searches(&program.parts, arena);
        let SetOperations {
            first,
            together,
            apart,
        } = &program.operations;
        let apart = apart.iter().map(|&(id, search)| Member {
            id,
            is_match: arena.alloc(move |text: &[u8], at| searches[search.0].is_match(text, at)),
        });
        Set {
            first: &searches[first.0],
            all: SetSearch {
                starts: searches[first.0].starts,
                together: arena.alloc_slice_fill_iter(together.iter().map(|id| &tables.dfas[id.0])),
                apart: arena.alloc_slice_fill_iter(apart),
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
        Recognizer::Nfa(nfa) => engine::Recognizer::Nfa(&tables.nfas[nfa.0]),
    };
    (program.operations.words <= N).then(|| StreamSearch::new(recognizer))
}
