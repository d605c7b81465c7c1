//! The engines behind `regex-aot`. Not a public API: it changes in any release.
//!
//! Generated code and the compiler's interpreter both search with what is here. Each table's
//! layout, writer and reader share a module, so no other crate knows a layout. Each module imports
//! only from those after it: `search`, `backtrack`, `automata`, `prefilter`, `text`, `kernels`,
//! `account`, `table`. `kernels` holds all the `unsafe` code.

#![no_std]
#![cfg_attr(
    not(feature = "search"),
    allow(dead_code, reason = "only the engines read the tables' fields")
)]

#[cfg(any(
    feature = "alloc",
    regex_aot_write,
    all(feature = "write", panic = "unwind")
))]
extern crate alloc;
#[cfg(any(test, feature = "count-work"))]
extern crate std;

pub mod account;
pub mod automata;
pub mod backtrack;
#[cfg(feature = "search")]
#[allow(unsafe_code)]
mod kernels;
pub mod prefilter;
pub mod search;
pub mod table;
pub mod text;

pub use table::{GroupId, INLINE_GROUPS, PatternId, STREAM_WORDS, TRAIL_WORDS, UNSET};

/// Expands to the first block's items where the lazy DFA's cache lasts from one search to the next, and
/// elsewhere to the second's.
#[cfg(regex_aot_shared_cache)]
#[macro_export]
macro_rules! if_cache_lasts {
    ({ $($then:tt)* } else $otherwise:tt) => { $($then)* };
}

#[cfg(not(regex_aot_shared_cache))]
#[macro_export]
macro_rules! if_cache_lasts {
    ($then:tt else { $($otherwise:tt)* }) => { $($otherwise)* };
}

/// All that generated code names. It imports these by glob, so that it needs no prelude.
#[cfg(feature = "search")]
pub mod prelude {
    pub use core::clone::Clone;
    pub use core::marker::{Copy, PhantomData};
    pub use core::option::Option::{self, None, Some};

    pub use crate::account::Rate;
    pub use crate::automata::alphabet::Alphabet;
    pub use crate::automata::bit_nfa::BitNfa;
    pub use crate::automata::dfa::{AroundId, Dfa};
    pub use crate::automata::lazy::{LazyDfa, limit_cache};
    pub use crate::automata::nfa::Nfa;
    pub use crate::automata::scan::{AllMatches, Backward, Forward};
    pub use crate::automata::standby::Standby;
    pub use crate::backtrack::Backtracker;
    pub use crate::kernels::{
        FixedShape, Members, Prefilter, Trail, VectorLevel, limit_vector_level, vector_level,
    };
    pub use crate::prefilter::ending::Ending;
    pub use crate::prefilter::prefix::{Prefix, Stretch};
    pub use crate::prefilter::stretches::Stretches;
    pub use crate::prefilter::trie::preferred_word;
    pub use crate::search::attempt::{Branch, Outcome, State};
    pub use crate::search::cursor::{Cursor, Goal};
    pub use crate::search::doubled::Doubled;
    pub use crate::search::entry::*;
    pub use crate::search::factors::Factor;
    pub use crate::search::fallback::{Backtracking, Fallback};
    pub use crate::search::filtered::{Alternation, Filtered};
    pub use crate::search::hand_over::HandOver;
    pub use crate::search::landmark::{BeforeLandmark, TextEnd};
    pub use crate::search::lexer::keywords::Keywords;
    pub use crate::search::lexer::{dead_ends::DeadEnds, lexicon::*};
    pub use crate::search::outline::Outline;
    pub use crate::search::policy::{Lead, Policy, WayBack};
    pub use crate::search::program::*;
    pub use crate::search::run::{Search, SharedLoop, enough_slots};
    pub use crate::search::set::{Member, SetSearch, Shared};
    pub use crate::search::span::Span;
    pub use crate::search::starts::*;
    pub use crate::search::stream::{Recognizer, StreamSearch, Verdict};
    pub use crate::search::tables::TableSearch;
    pub use crate::search::units::*;
    pub use crate::table::utf8::{count_chars, splits_character};
    pub use crate::table::{GroupId, PatternId, UNSET};
    pub use crate::text::class::*;
    pub use crate::text::look::{Assertion, Look, look};
    pub use crate::text::{Fold, back_chars, backref, copies, folded, literal};
}
