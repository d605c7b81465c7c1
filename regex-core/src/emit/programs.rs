//! The constants that the macros wrap in public types.

use super::search::{any_dfa, class_table, factors, search, starts_of};
use super::tables::{bytes, tables};
use super::{list, option};
use crate::program::{
    Alternation, Filtered, First, LineSearch, Outline, Parts, Program, Recognizer, RegexProgram,
    SearchId, SetOperations, Shared, StreamOperations,
};
use crate::syntax::{Pattern, static_captures_len};

fn parts(parts: &Parts) -> String {
    let searches = parts.searches.iter().enumerate();
    tables(parts) + &String::from_iter(searches.map(|(id, own)| search(SearchId(id), own)))
}

/// The name of a search's constant.
fn entry(search: SearchId) -> String {
    format!("SEARCH{}", search.0)
}

/// A reference to the table.
fn filtered(Filtered { table, classes }: &Filtered) -> String {
    format!(
        "&Filtered::new(&[{}], {})",
        list(classes, class_table),
        bytes(table)
    )
}

/// An expression for its `Entry`.
fn alternation(own: &Alternation) -> String {
    format!(
        "Entry::of(&Alternation {{ filtered: {}, others: {}, has_all: {}, factors: {} }})",
        filtered(&own.filtered),
        option(own.others, entry),
        own.has_all,
        factors(&own.factors),
    )
}

/// Items that define `PROGRAM: Program`.
pub fn regex(pattern: &Pattern, program: &RegexProgram, outline: &Outline) -> String {
    let outline = match outline {
        Outline::Unknown => "Unknown".into(),
        Outline::OfSearch => "OfSearch".into(),
        Outline::Nfa(alphabet, nfa) => format!("Nfa({}, {})", bytes(alphabet), bytes(nfa)),
        Outline::Parts(table) => format!("Parts({})", bytes(table)),
    };
    let (items, [main, is_match], is_budgeted, line_candidate) = match program {
        RegexProgram::Single(Program {
            parts: own,
            operations,
        }) => (
            parts(own),
            [operations.main, operations.is_match].map(entry),
            operations.is_budgeted,
            operations.line_candidate.map(entry),
        ),
        RegexProgram::Alternation(Program {
            parts: own,
            operations,
        }) => (
            parts(own)
                + &format!(
                    "const MAIN: Entry<'_> = {};\n",
                    alternation(&operations.main)
                ),
            ["MAIN".into(), "MAIN".into()],
            operations.is_budgeted,
            match &operations.lines {
                LineSearch::Each => None,
                LineSearch::Shared => Some("MAIN".into()),
                LineSearch::Own(own) => Some(alternation(own)),
            },
        ),
    };
    items
        + &format!(
            "pub const PROGRAM: Program = Program {{ pattern: {:?}, names: &{:?}, static_captures_len: {:?}, main: {main}, \
         is_match: {is_match}, is_budgeted: {is_budgeted}, line_candidate: {}, outline: Outline::{outline} }};",
            pattern.source,
            pattern.group_names,
            static_captures_len(pattern),
            option(line_candidate, |search| search),
        )
}

/// Items that define `PROGRAM: SetProgram`.
pub fn set(patterns: &[Pattern], program: &Program<SetOperations>) -> String {
    let (own, items) = (&program.operations, parts(&program.parts));
    let first = match &own.first {
        First::Union(search) => entry(*search),
        First::Alternation(first) => alternation(first),
    };
    items
        + &format!(
            "const ALL: &SetSearch<'_> = &SetSearch {{ filtered: {}, starts: &{}, together: &[{}], apart: &[{}], for_short_text: {} }};\n\
         pub const PROGRAM: SetProgram = SetProgram {{ patterns: &[{}], is_match: |text, at| ALL.is_match(text, at), \
         matches: |text, at, words| ALL.matches(text, at, words), first: {first}, outline: {}, members: &[{}] }};",
            option(own.filtered.as_ref(), filtered),
            own.starts
                .map_or("TextStart::ANY".into(), |search| starts_of(
                    &program.parts.searches[search.0]
                )),
            list(&own.together, |Shared { dfa, patterns }| format!(
                "Shared {{ dfa: {}, patterns: {patterns} }}",
                any_dfa(*dfa)
            )),
            list(&own.apart, |(id, search)| format!(
                "Member {{ id: {id:?}, search: {} }}",
                entry(*search)
            )),
            option(own.for_short_text, any_dfa),
            list(patterns, |pattern| format!("{:?}", pattern.source)),
            bytes(&own.outline),
            list(
                patterns.iter().zip(&own.own_searches),
                |(pattern, search)| format!(
                    "SetMember {{ names: &{:?}, static_captures_len: {:?}, search: {} }}",
                    pattern.group_names,
                    static_captures_len(pattern),
                    option(*search, entry)
                )
            ),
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
        Recognizer::Bits(bits) => format!("Bits(BITS{})", bits.0),
        Recognizer::Nfa(nfa) => format!("Nfa(NFA{})", nfa.0),
    };
    parts(&program.parts)
        + &format!("pub const STREAM: Stream<{words}> = Stream::new(Recognizer::{recognizer});")
}
