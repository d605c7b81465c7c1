//! The constants that the macros wrap in public types.

use super::module::Module;
use super::search::search;
use super::tables::Reports;
use super::{scan, tables};
use crate::plan::{Lines, Recognizer, RegexPlan, SetPlan, StreamPlan};
use crate::syntax::{Pattern, PatternId, static_captures_len};

/// The default number of words in a stream's state.
const STREAM_WORDS: usize = 8;

/// Items that define `PROGRAM: Program`.
pub fn regex(pattern: &Pattern, plan: &RegexPlan) -> String {
    let mut module = Module::new(pattern.haystack);
    let main = search(&mut module, &plan.main, true);
    let any = plan
        .is_match
        .as_ref()
        .map_or(main.clone(), |own| search(&mut module, own, false));
    let lines = match &plan.lines {
        Lines::Each => "None".into(),
        Lines::Shared => format!("Some({any}::line_candidate)"),
        Lines::Own(own) => format!("Some({}::line_candidate)", search(&mut module, own, false)),
    };
    let counts_steps = plan.main.tables.is_none() && plan.main.rate != 0;
    let budgeted = if counts_steps {
        format!("Some({main}::budgeted)")
    } else {
        "None".into()
    };
    module.item(&format!(
        "pub const PROGRAM: Program = Program {{ pattern: {:?}, names: &{:?}, static_captures_len: {:?}, is_match: {any}::is_match, \
         find: {main}::find, captures: {main}::captures, shortest_match: {main}::shortest_match, budgeted: {budgeted}, \
         line_candidate: {lines} }};",
        pattern.source,
        pattern.group_names,
        static_captures_len(pattern),
    ));
    module.source
}

/// Items that define `PROGRAM: SetProgram`.
pub fn set(patterns: &[Pattern], plan: &SetPlan) -> String {
    let mut module = Module::new(plan.first.haystack);
    let first = search(&mut module, &plan.first, false);
    let mut body = String::new();
    let automata = plan.matcher.together.iter().map(|(alphabet, dfa)| {
        let name = tables::alphabet(&mut module, alphabet);
        tables::dfa(
            &mut module,
            dfa,
            &name,
            alphabet.symbol_count(),
            Reports::AllOf(patterns.len()),
        )
    });
    let automata: Vec<_> = automata.collect();
    if !automata.is_empty() {
        body += &format!(
            "{first}::all_matches([{}], text, start, words);",
            automata.join(", ")
        );
    }
    for (PatternId(index), member) in &plan.matcher.apart {
        let member = search(&mut module, member, false);
        body += &format!(
            "words[{}] |= ({member}::is_match(text, start) as u64) << {};",
            index / 64,
            index % 64
        );
    }
    let sources: Vec<_> = patterns.iter().map(|pattern| &pattern.source).collect();
    module.item(&format!(
        "fn matches(text: &[u8], start: usize, words: &mut [u64]) {{ {body} }}"
    ));
    module.item(&format!(
        "pub const PROGRAM: SetProgram = SetProgram {{ patterns: &{sources:?}, is_match: {first}::is_match, matches, find: {first}::find_in_set }};"
    ));
    module.source
}

/// Items that define `STREAM: Stream<N>`.
pub fn stream(pattern: &Pattern, plan: &StreamPlan) -> String {
    let mut module = Module::new(pattern.haystack);
    let (alphabet, symbols) = (
        tables::alphabet(&mut module, &plan.tables.alphabet),
        plan.tables.alphabet.symbol_count(),
    );
    let (recognizer, words) = match &plan.recognizer {
        Recognizer::Dfa(dfa, starts) => {
            let dfa = tables::dfa(&mut module, dfa, &alphabet, symbols, Reports::Nothing);
            let scan = starts.as_ref().map_or("None".into(), |starts| {
                format!("Some({})", scan::scan(&mut module, starts, true))
            });
            (format!("Dfa({dfa}, {scan})"), STREAM_WORDS)
        }
        Recognizer::Nfa => {
            let nfa = tables::nfa(
                &mut module,
                &plan.tables.nfa,
                &alphabet,
                symbols,
                plan.is_anchored,
                false,
            );
            (
                format!("Nfa({nfa})"),
                STREAM_WORDS.max(plan.tables.nfa.states.len().div_ceil(64)),
            )
        }
    };
    module.item(&format!(
        "pub const STREAM: Stream<{words}> = Stream::new(Recognizer::{recognizer});"
    ));
    module.source
}
