//! Prints a program as Rust: the items of a module that imports the engines' prelude.
//!
//! It decides nothing. A module of its own sees none of the caller's names. The source is one
//! string, which rustc lexes far faster than an unoptimised macro builds tokens. It has no
//! `unsafe`, no macros and no lint attributes, since callers may forbid or shadow each.

mod code;
mod lexer;
mod programs;
mod search;
mod tables;

pub use lexer::lexer;
pub use programs::{regex, set, stream};

/// The items, joined by commas.
fn list<T>(items: impl IntoIterator<Item = T>, print: impl FnMut(T) -> String) -> String {
    Vec::from_iter(items.into_iter().map(print)).join(", ")
}

fn option<T>(value: Option<T>, print: impl FnOnce(T) -> String) -> String {
    value.map_or("None".into(), |value| format!("Some({})", print(value)))
}
