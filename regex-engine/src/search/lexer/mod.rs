//! The longest match at each position, for a lexer.

#[cfg(feature = "search")]
mod by_nfa;
#[cfg(feature = "search")]
pub mod dead_ends;
pub mod keywords;
#[cfg(feature = "search")]
pub mod lexicon;
