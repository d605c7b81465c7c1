//! Chooses, for each operation, where to look for matches and which engines confirm them.
//!
//! A search is a [`Starts`], an [`Attempt`] at each start, and a [`Fallback`] that takes over when
//! attempts cost more than the text's length allows.

pub mod direct;
pub mod machine;
mod options;
mod programs;
pub mod scan;
mod search;
mod starts;

pub use options::{Engine, Options, Tuning};
pub use programs::{
    INLINE_GROUPS, Lines, Recognizer, RegexPlan, SetMatcher, SetPlan, StreamPlan, prepare,
    shadowed_patterns,
};
pub use search::{Attempt, Fallback, Search, Tables};
pub use starts::{Piece, Starts};
