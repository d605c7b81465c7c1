//! Chooses, for each operation, where to look for matches and which engines confirm them.
//!
//! A search is a [`Starts`], an [`Attempt`] at each start, and a [`Fallback`] that takes over when
//! attempts cost more than the text's length allows.

pub mod coverage;
pub mod direct;
mod engines;
pub mod machine;
mod options;
mod pieces;
mod programs;
pub mod scan;
mod search;
mod set;
mod starts;

pub use options::{Engine, Options, Tuning};
pub use pieces::Piece;
pub use programs::{
    INLINE_GROUPS, Lines, Recognizer, RegexPlan, StreamPlan, check_captures, prepare,
};
pub use search::{Attempt, Fallback, Search, Tables};
pub use set::{SetMatcher, SetPlan, shadowed_patterns};
pub use starts::{Pivot, Starts};
