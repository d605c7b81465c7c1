//! Writes a plan as Rust source: the items of a module that imports the runtime's `engine::*`.
//!
//! A module of its own sees none of the caller's names. The source is one string, which rustc
//! lexes far faster than an unoptimised macro builds tokens. It has no `unsafe`, no macros and no
//! lint attributes, since callers may forbid or shadow each.

mod classes;
mod direct;
mod machine;
mod module;
mod programs;
mod scan;
mod search;
mod tables;
mod unicode;

pub use programs::{regex, set, stream};
pub use scan::EncodedScan;
pub use unicode::unicode_tables;
