//! The engines behind `regex-aot`. Not a public API: it changes in any release.
//!
//! Generated code and the compiler's interpreter both search with what is here. Each table's
//! layout, writer and reader share a module, so no other crate knows a layout. `kernels` holds all
//! the `unsafe` code.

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
#[cfg(test)]
extern crate std;

pub mod alphabet;
pub mod backtracker;
pub mod bit_nfa;
pub mod class;
pub mod dfa;
pub mod ending;
pub mod filtered;
#[cfg(feature = "search")]
#[allow(unsafe_code)]
mod kernels;
pub mod keywords;
#[cfg(feature = "search")]
mod lexer;
mod literals;
pub mod long_literal;
pub mod look;
pub mod nfa;
pub mod policy;
pub mod probe;
#[cfg(feature = "search")]
mod program;
#[cfg(feature = "search")]
pub mod search;
#[cfg(feature = "search")]
mod span;
#[cfg(feature = "search")]
pub mod stream;
pub mod stretches;
mod table;
pub mod text;
mod trie;
pub mod unicode;
pub mod units;
pub mod utf8;
pub mod verifier;
mod word;

/// The value of a slot whose group took no part in the match.
pub const UNSET: usize = usize::MAX;

/// The groups that the runtime's `Captures` holds without the heap, group 0 included.
pub const INLINE_GROUPS: usize = 16;

/// The number of a capturing group. Group 0 is the whole match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GroupId(pub u32);

impl GroupId {
    /// The slot that holds where the group starts.
    pub const fn start_slot(self) -> usize {
        2 * self.0 as usize
    }

    /// The slot that holds where the group ends.
    pub const fn end_slot(self) -> usize {
        self.start_slot() + 1
    }
}

/// The index of a pattern in a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PatternId(pub u32);

/// The words of state that a stream has unless its NFA needs more. It is the default parameter of
/// the runtime's public type, so it cannot change.
pub const STREAM_WORDS: usize = 8;

/// The words of an attempt's trail. A kilobyte of stack holds the last 128 iterations of a simple
/// loop, which is more than a line of text has.
pub const TRAIL_WORDS: usize = 128;

/// All that generated code names. It imports these by glob, so that it needs no prelude.
#[cfg(feature = "search")]
pub mod prelude {
    pub use core::clone::Clone;
    pub use core::marker::Copy;
    pub use core::option::Option::{self, None, Some};

    pub use crate::alphabet::Alphabet;
    pub use crate::backtracker::{Backtracker, Backtracking};
    pub use crate::bit_nfa::{BitNfa, BitParallel};
    pub use crate::class::*;
    pub use crate::dfa::{
        AroundId, DeadEnds, Dfa, DfaPair, FilterDfa, FromEnd, LeftmostDfas, Margin, SplitFilter,
        WayBack,
    };
    pub use crate::ending::Ending;
    pub use crate::filtered::{Alternation, Filtered, NoOthers};
    pub use crate::kernels::{
        AnyShape, FixedShape, Members, Prefilter, Trail, VectorLevel, limit_vector_level,
        vector_level,
    };
    pub use crate::keywords::Keywords;
    pub use crate::lexer::*;
    pub use crate::long_literal::LongLiteral;
    pub use crate::look::{Assertion, Look, look};
    pub use crate::nfa::{LazyDfa, Nfa, WithGroups};
    pub use crate::policy::{BackOff, Policy, Rate};
    pub use crate::program::*;
    pub use crate::search::*;
    pub use crate::span::Span;
    pub use crate::stream::{Recognizer, StreamSearch, Verdict};
    pub use crate::stretches::Stretches;
    pub use crate::text::{Fold, back_chars, backref, copies, folded, literal};
    pub use crate::units::*;
    pub use crate::utf8::{count_chars, splits_character};
    pub use crate::verifier::Verifier;
    pub use crate::{GroupId, PatternId, UNSET};
}
