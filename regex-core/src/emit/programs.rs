//! The constants that the macros wrap in public types.

use super::search::{any_dfa, class_table, factors, search, starts};
use super::tables::{bytes, tables};
use super::{list, option};
use crate::program::{
    Alternation, Filtered, First, LineSearch, Parts, Program, Recognizer, RegexProgram, SearchId,
    SetOperations, Shared, StreamOperations,
};
use crate::syntax::{Pattern, static_captures_len};

fn parts(parts: &Parts) -> String {
    let searches = parts.searches.iter().enumerate();
    tables(parts) + &String::from_iter(searches.map(|(id, own)| search(SearchId(id), own)))
}

/// The name of a search's type.
fn searcher(search: SearchId) -> String {
    format!("Search{}", search.0)
}

fn operation(name: &str, searcher: &str) -> String {
    format!("operations::{name}::<{searcher}>")
}

/// A reference to the table.
fn filtered(Filtered { table, classes }: &Filtered) -> String {
    format!(
        "&Filtered::new(&[{}], {})",
        list(classes, class_table),
        bytes(table)
    )
}

/// Items that define the searcher `name`.
fn alternation(name: &str, own: &Alternation) -> String {
    let Alternation {
        others, has_all, ..
    } = own;
    let constant = name.to_uppercase();
    let forward = |method: &str, result: &str| {
        format!(
            "fn {method}(self, text: &[u8], at: usize) -> {result} {{ {constant}.{method}(text, at) }}"
        )
    };
    format!(
        "const {constant}: Alternation<'_, {}> = Alternation {{ filtered: {}, others: {}, has_all: {has_all}, factors: {} }};\n\
         #[derive(Clone, Copy)] struct {name}; \
         impl Compiled for {name} {{ const THIS: Self = Self; }} \
         impl Searcher for {name} {{ \
         fn search(self, text: &[u8], at: usize, cursor: &mut Cursor, slots: &mut [usize]) -> Option<Span> {{ \
         {constant}.search(text, at, cursor, slots) }} {} {} {} }}\n",
        others.map_or("NoOthers".into(), searcher),
        filtered(&own.filtered),
        option(*others, searcher),
        factors(&own.factors),
        forward("is_match", "bool"),
        forward("shortest_match", "Option<usize>"),
        forward("line_candidate", "Option<usize>"),
    )
}

/// The searchers that serve the operations of a pattern.
struct Searchers {
    main: String,
    is_match: String,
    budgeted: Option<String>,
    line_candidate: Option<String>,
}

/// Items that define `PROGRAM: Program`.
pub fn regex(pattern: &Pattern, program: &RegexProgram) -> String {
    let (items, searchers) = match program {
        RegexProgram::Single(Program {
            parts: own,
            operations,
        }) => (
            parts(own),
            Searchers {
                main: searcher(operations.main),
                is_match: searcher(operations.is_match),
                budgeted: operations.budgeted.map(searcher),
                line_candidate: operations.line_candidate.map(searcher),
            },
        ),
        RegexProgram::Alternation(Program {
            parts: own,
            operations,
        }) => {
            let mut items = parts(own) + &alternation("Main", &operations.main);
            let line_candidate = match &operations.lines {
                LineSearch::Each => None,
                LineSearch::Shared => Some("Main".into()),
                LineSearch::Own(own) => {
                    items += &alternation("Lines", own);
                    Some("Lines".into())
                }
            };
            let budgeted = operations.is_budgeted.then(|| "Main".into());
            (
                items,
                Searchers {
                    main: "Main".into(),
                    is_match: "Main".into(),
                    budgeted,
                    line_candidate,
                },
            )
        }
    };
    let Searchers {
        main,
        is_match,
        budgeted,
        line_candidate,
    } = &searchers;
    items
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
            option(budgeted.as_ref(), |search| operation("budgeted", search)),
            option(line_candidate.as_ref(), |search| operation(
                "line_candidate",
                search
            )),
        )
}

/// Items that define `PROGRAM: SetProgram`.
pub fn set(patterns: &[Pattern], program: &Program<SetOperations>) -> String {
    let (own, mut items) = (&program.operations, parts(&program.parts));
    let first = match &own.first {
        First::Union(search) => searcher(*search),
        First::Alternation(first) => {
            items += &alternation("Main", first);
            "Main".into()
        }
    };
    let is_match = |search: &SearchId| format!("&{}", operation("is_match", &searcher(*search)));
    items
        + &format!(
            "const ALL: &SetSearch<'_> = &SetSearch {{ filtered: {}, starts: &{}, together: &[{}], apart: &[{}], for_short_text: {} }};\n\
         pub const PROGRAM: SetProgram = SetProgram {{ patterns: &[{}], is_match: |text, at| ALL.is_match(text, at), \
         matches: |text, at, words| ALL.matches(text, at, words), find: {} }};",
            option(own.filtered.as_ref(), filtered),
            own.starts.map_or("TextStart::ANY".into(), |search| starts(
                &program.parts.searches[search.0].starts
            )),
            list(&own.together, |Shared { dfa, patterns }| format!(
                "Shared {{ dfa: {}, patterns: {patterns} }}",
                any_dfa(*dfa)
            )),
            list(&own.apart, |(id, search)| format!(
                "Member {{ id: {id:?}, is_match: {} }}",
                is_match(search)
            )),
            option(own.for_short_text, any_dfa),
            list(patterns, |pattern| format!("{:?}", pattern.source)),
            operation("find_in_set", &first),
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
