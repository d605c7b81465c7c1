//! Makes every decision about a pattern.
//!
//! A search is [`Starts`], an [`Attempt`] at each start, and a [`Fallback`] that takes over when
//! attempts cost more than the text has earned. The passes are, in order:
//!
//! 1. `prepare` rewrites the tree.
//! 2. `starts` chooses the prefilter and the other required factors.
//! 3. `direct` turns the tree into nested sequences, with most choices proved away.
//! 4. `engines` picks the attempt and the fallback, by the estimates of `cost`.
//! 5. `policy` says how they share the text.
//!
//! `search` joins those, and `regex`, `alternation`, `set`, `lexer` and `stream` plan what the macros ask for.

pub(crate) mod alternation;
mod any_match;
pub mod backtracker;
mod cost;
pub mod coverage;
mod dfas;
pub mod direct;
mod engines;
mod filtered;
pub mod lexer;
mod needs;
mod options;
pub(crate) mod outline;
mod policy;
pub mod prefilter;
mod prepare;
mod regex;
mod search;
pub(crate) mod set;
pub(crate) mod starts;
mod stream;
mod words;

pub use alternation::{AlternationPlan, Plan, word_list};
pub use dfas::{AnyDfa, Tables};
pub use engines::{Attempt, Fallback};
pub use filtered::{Keys, Route, Table};
pub use options::{Engine, Form, Optimisation, Options, Tuning};
pub use outline::Outline;
pub use prepare::prepare;
pub use regex::{Lines, RegexPlan, check_captures};
pub use regex_aot_engine::INLINE_GROUPS;
pub use search::Search;
pub use set::SetPlan;
pub use starts::{Factor, Starts};
pub use stream::StreamPlan;
pub use words::WordList;
