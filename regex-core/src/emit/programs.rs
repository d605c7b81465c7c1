//! The constants that the macros wrap in public types.

use super::search::{search, starts};
use super::tables::tables;
use super::{list, option};
use crate::program::{
    Parts, Program, Recognizer, RegexOperations, SearchId, SetOperations, StreamOperations,
};
use crate::syntax::{Pattern, static_captures_len};

fn parts(parts: &Parts) -> String {
    let searches = parts.searches.iter().enumerate();
    tables(parts) + &String::from_iter(searches.map(|(id, own)| search(SearchId(id), own)))
}

fn operation(name: &str, search: SearchId) -> String {
    format!("operations::{name}::<Search{}>", search.0)
}

/// Items that define `PROGRAM: Program`.
pub fn regex(pattern: &Pattern, program: &Program<RegexOperations>) -> String {
    let RegexOperations {
        main,
        is_match,
        budgeted,
        line_candidate,
    } = program.operations;
    parts(&program.parts)
        + &format!(
            "pub const PROGRAM: Program = Program {{ pattern: {:?}, names: &{:?}, static_captures_len: {:?}, is_match: {}, \
         find: {}, captures: {}, shortest_match: {}, budgeted: {}, line_candidate: {} }};",
            pattern.source,
            pattern.group_names,
            static_captures_len(pattern),
            operation("is_match", is_match),
            operation("find", main),
            operation("captures", main),
            operation("shortest_match", main),
            option(budgeted, |search| operation("budgeted", search)),
            option(line_candidate, |search| operation("line_candidate", search)),
        )
}

/// Items that define `PROGRAM: SetProgram`.
pub fn set(patterns: &[Pattern], program: &Program<SetOperations>) -> String {
    let SetOperations {
        first,
        together,
        apart,
    } = &program.operations;
    let member = |(id, search): &(_, SearchId)| {
        format!(
            "Member {{ id: {id:?}, is_match: &{} }}",
            operation("is_match", *search)
        )
    };
    parts(&program.parts)
        + &format!(
            "const ALL: &SetSearch<'_> = &SetSearch {{ starts: &{}, together: &[{}], apart: &[{}] }};\n\
         pub const PROGRAM: SetProgram = SetProgram {{ patterns: &[{}], is_match: {}, \
         matches: |text, at, words| ALL.matches(text, at, words), find: {} }};",
            starts(&program.parts.searches[first.0].starts),
            list(together, |dfa| format!("DFA{}", dfa.0)),
            list(apart, member),
            list(patterns, |pattern| format!("{:?}", pattern.source)),
            operation("is_match", *first),
            operation("find_in_set", *first),
        )
}

/// Items that define `STREAM: Stream<N>`.
pub fn stream(program: &Program<StreamOperations>) -> String {
    let StreamOperations { recognizer, words } = &program.operations;
    let recognizer = match recognizer {
        Recognizer::Dfa(dfa, prefilter) => format!(
            "Dfa(DFA{}, {})",
            dfa.0,
            option(*prefilter, |id| format!("PREFILTER{}", id.0))
        ),
        Recognizer::Nfa(nfa) => format!("Nfa(NFA{})", nfa.0),
    };
    parts(&program.parts)
        + &format!("pub const STREAM: Stream<{words}> = Stream::new(Recognizer::{recognizer});")
}
