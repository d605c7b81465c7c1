//! The kinds of pattern that the regex crate can search faster.

use regex_aot_core::analysis::length;
use regex_aot_core::plan::direct::{Direct, Part};
use regex_aot_core::plan::{Attempt, Fallback, Filter, Search};

/// The mildest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SlowCase {
    /// A literal has far more bytes than the probes of a prefilter can test.
    LongLiteral,
    /// The prefilter looks for one of several parts that a match needs.
    OtherPart,
    BacktracksFirst,
    /// No DFA can follow its word boundaries, whatever its size.
    WordBoundary,
    LargeDfa,
}

impl SlowCase {
    pub fn of(search: &Search) -> Option<SlowCase> {
        let has_far_parts = search.second_prefilter.is_some() && length(&search.root).max.is_none();
        let thorough = (search.starts.prefilter()).and_then(|own| own.thorough.as_ref());
        // Then most near misses pass the probes.
        let has_long_literal = thorough.is_some_and(|own| {
            (own.literal.as_ref()).is_some_and(|bytes| bytes.len() > 2 * own.prefilter.probes.len())
        });
        SlowCase::of_engines(search)
            .or(has_far_parts.then_some(SlowCase::OtherPart))
            .or(has_long_literal.then_some(SlowCase::LongLiteral))
    }

    fn of_engines(search: &Search) -> Option<SlowCase> {
        let engines = &search.engines;
        match (&engines.attempt, &engines.fallback) {
            (
                _,
                Fallback::Nfa
                | Fallback::Filter(Filter {
                    is_exact: false, ..
                }),
            ) => Some(match engines.tables.as_ref()?.alphabet.suits_dfa() {
                true => SlowCase::LargeDfa,
                false => SlowCase::WordBoundary,
            }),
            // Its retries are linear, but dearer than the steps of a DFA.
            (Attempt::Direct(direct), Fallback::None) => {
                (engines.lacks_dfa && retries(direct)).then_some(SlowCase::BacktracksFirst)
            }
            (Attempt::Direct(direct), fallback) => (fallback.is_dfa()
                && !engines.is_one_pass
                && !matches!(fallback, Fallback::FromEnd(_))
                && direct.failure_work.is_none()
                && retries(direct))
            .then_some(SlowCase::BacktracksFirst),
            _ => None,
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            SlowCase::LongLiteral => {
                "A text that is full of near misses of its literal, each differing in another \
                 place, can be searched several times slower than by the regex crate."
            }
            SlowCase::OtherPart => {
                "A text that is full of the part which it skips ahead to, but lacks another part, \
                 can be searched several times slower than by the regex crate."
            }
            SlowCase::BacktracksFirst => {
                "On short texts that nearly match, it can be two to four times slower than the \
                 regex crate, because it first tries other lengths for a repetition. It helps if \
                 a repetition cannot match what follows it, as in `[^,]*,` for `.*,`."
            }
            SlowCase::WordBoundary => {
                "Text that nearly matches can be searched many times slower than by the regex \
                 crate, because no lookup table (DFA) over raw bytes can follow a Unicode word \
                 boundary. Use `(?-u:\\b)` if ASCII words will do."
            }
            SlowCase::LargeDfa => {
                "Text that nearly matches can be searched many times slower than by the regex \
                 crate, because a lookup table (DFA) for this pattern would be too large. Use \
                 smaller counts, or fewer `.*`."
            }
        }
    }
}

/// Whether some run or loop gives back or extends when what follows it fails.
fn retries(direct: &Direct) -> bool {
    fn any_in(sequence: &[Part]) -> bool {
        sequence.iter().any(|part| match part {
            Part::Run(_) => part.is_open(),
            Part::Loop(repeat) => part.is_open() || any_in(&repeat.body),
            Part::Choice(choice) => choice.branches.iter().any(|branch| any_in(&branch.parts)),
            Part::Scope(body) | Part::Peek { body, .. } => any_in(body),
            _ => false,
        })
    }
    any_in(&direct.main) || direct.functions.iter().any(|function| any_in(function))
}
