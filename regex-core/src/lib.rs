//! The compiler behind `regex-aot`. Not a public API: it changes in any release.
//!
//! A pattern passes through `syntax`, `analysis`, `automata`, `plan` and `emit`. Each stage
//! imports only from those before it.

pub mod syntax;
