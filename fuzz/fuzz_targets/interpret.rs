//! Whatever the regex crate accepts, we accept, and we find the same matches and groups.

#![no_main]

mod input;

use std::ops::Range;

use regex_aot_core::interpret::{Arena, Cursor, Regex, Span};
use regex_aot_core::plan::{Engine, Plan};
use regex_aot_core::syntax::{Haystack, parse};
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::syntax;

use input::Input;

/// Large automata only slow the search for faults.
const SIZE_LIMIT: usize = 200_000;

type Groups = Vec<Option<Range<usize>>>;

/// The regex crate's plainest engine, which defines its answers.
fn oracle(pattern: &str, is_text: bool) -> Option<PikeVM> {
    let automaton = thompson::Config::new().utf8(is_text);
    let mut builder = PikeVM::builder();
    builder.syntax(syntax::Config::new().utf8(is_text));
    builder.thompson(automaton.nfa_size_limit(Some(SIZE_LIMIT)));
    builder.build(pattern).ok()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(mut input) = Input::new(data) else {
        return;
    };
    input.options.alloc = true;
    let is_text = input.haystack == Haystack::Text;
    let Some(oracle) = oracle(input.pattern, is_text) else {
        return;
    };
    let pattern = parse(input.pattern, input.haystack).unwrap();
    // The regex crate reads a possessive quantifier as two repetitions.
    if pattern.irregular.is_some() {
        return;
    }
    let (program, arena) = (
        Plan::new(&pattern, &input.options).unwrap().lower(),
        Arena::new(),
    );
    let regex = Regex::new(&program, &arena);
    let range = |span: Span| span.start()..span.end();
    let text = String::from_utf8_lossy(input.rest);
    let haystack = if is_text { text.as_bytes() } else { input.rest };

    let (mut cache, mut found) = (oracle.create_cache(), oracle.create_captures());
    let can_start = |&at: &usize| !is_text || text.is_char_boundary(at);
    for at in [0, 1, haystack.len() / 2].into_iter().filter(can_start) {
        let at = at.min(haystack.len());
        let search = regex_automata::Input::new(haystack).range(at..);
        oracle.search(&mut cache, &search, &mut found);
        let case = (
            input.pattern,
            &input.options,
            haystack.escape_ascii().to_string(),
            at,
        );
        assert_eq!(
            regex.is_match.is_match(haystack, at),
            found.is_match(),
            "{case:?}"
        );
        // The backtracker has PCRE2's rule for loops that match nothing.
        if input.options.tuning.engine == Some(Engine::Backtrack) {
            continue;
        }
        let groups = found.iter().map(|group| group.map(|span| span.range()));
        let groups: Option<Groups> = found.is_match().then(|| groups.collect());
        let span = found.get_match().map(|whole| whole.range());
        assert_eq!(
            regex
                .main
                .find(haystack, at, &mut { Cursor::NEW })
                .map(range),
            span,
            "{case:?}"
        );
        let mut slots = vec![0; 2 * pattern.group_names.len()];
        let is_found = regex
            .main
            .captures(haystack, at, &mut { Cursor::NEW }, &mut slots);
        let own = slots
            .chunks(2)
            .map(|group| Span::found(group[0], group[1]).map(range));
        assert_eq!(is_found.then(|| own.collect()), groups, "{case:?}");
    }
});
