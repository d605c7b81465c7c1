//! Makes every decision, and lowers a pattern to a [`crate::program::Program`].
//!
//! A search is [`Starts`], an [`Attempt`] at each start, and a [`Fallback`] that takes over when
//! attempts cost more than the text's length allows. The passes are, in order:
//!
//! 1. `prepare` rewrites the tree.
//! 2. `starts` chooses the prefilters.
//! 3. `direct` turns the tree into nested sequences, with most choices proved away.
//! 4. `engines` picks the attempt and the fallback, by the estimates of `cost`.
//! 5. `lower` writes all that down as tables and steps.

mod alternation;
mod any_match;
pub mod backtracker;
mod cost;
pub mod coverage;
pub mod direct;
mod engines;
mod filter;
mod filtered;
pub mod lexer;
mod lower;
mod options;
pub mod prefilter;
mod prepare;
mod regex;
mod search;
mod set;
mod starts;
mod stream;
mod tables;

pub use alternation::{AlternationPlan, Plan, word_list};
pub use engines::{Attempt, Fallback};
pub use filter::{Filter, Form};
pub use filtered::{Keys, Route, Table, WordList};
pub use options::{Engine, Optimisation, Options, Tuning};
pub use prepare::prepare;
pub use regex::{Lines, RegexPlan, check_captures};
pub use regex_aot_engine::INLINE_GROUPS;
pub use search::Search;
pub use set::SetPlan;
pub use starts::{InnerLiteral, Starts};
pub use stream::StreamPlan;
pub use tables::Tables;
