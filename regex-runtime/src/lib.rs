//! Regular expressions compiled to Rust while your program compiles.
//!
//! `regex!` takes the syntax of the regex crate and gives a [`Regex`] with that crate's methods and
//! answers. A bad pattern is a compile error, and nothing is left to do at start-up.
//!
//! ```
//! use regex_aot::{Regex, regex};
//!
//! static DATE: &Regex = regex!(r"(?<y>\d{4})-(?<m>\d{2})-(?<d>\d{2})");
//!
//! assert_eq!(DATE.replace_all("on 2026-12-20", "$d/$m/$y"), "on 20/12/2026");
//! ```
//!
//! The [`bytes`] module has the same API for `&[u8]`. **The [`manual`] covers everything else.**
//!
//! # Features
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `std` (default) | `alloc`, and what needs the standard library |
//! | `alloc` | Replacing, `escape`, input in pieces, and the patterns that need the heap |
//! | `compact` | Nothing, but makes every pattern [tables](regex!#forms): a smaller program and a faster build, with slower searches |
//! | `dynamic` | `Regex::new` and `Error`, for patterns that arrive at run time. They use the regex crate. |
//! | `serde` | `#[regex(deserialize)]`, for a type that derives [`FromMatch`](trait@FromMatch) |
//! | `grep` | A complete grep for one compiled pattern |
//! | `grep-matcher` | `grep_matcher::Matcher` for [`bytes::Regex`], for ripgrep's libraries |
//!
//! With none of them the crate is `no_std` and needs no allocator. Searching and captures still
//! work. A pattern that could need the heap, such as one with more than 15 groups, is then a
//! compile error.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod bytes;
#[cfg(feature = "alloc")]
mod escape;
#[cfg(feature = "grep")]
pub mod grep;
mod included;
mod macros;
// The package `regex-aot-manual` runs its examples.
#[cfg(all(doc, not(doctest)))]
pub mod manual;
#[cfg(feature = "grep-matcher")]
mod ripgrep;
mod stream;
mod support;
mod text;
mod typed;

#[cfg(feature = "alloc")]
pub use escape::escape;
#[cfg(feature = "dynamic")]
pub use regex::Error;
pub use regex_aot_macro::FromMatch;
pub use stream::{Stream, StreamStatus};
pub use support::BudgetExceeded;
#[cfg(feature = "alloc")]
pub use support::ScanError;
pub use text::*;
pub use typed::{FromMatch, FromMatchError, FromMatchIter, Lexer, SpannedLexer};

/// What generated code calls. It changes with the compiler, whose version this crate pins.
#[doc(hidden)]
pub mod engine {
    pub use regex_aot_engine::prelude::*;

    pub use crate::Stream;
}

/// What the macros expand to, besides `engine`.
#[doc(hidden)]
pub mod __private {
    pub use crate::included::{Included, is_same_path};
    pub use crate::typed::{
        Alternatives, Cause, Conversion, DropCause, Failed, GroupSearch, Groups, KeepCause, Locate,
        NoRules, Token, ViaFromMatch, ViaFromStr,
    };
    pub use regex_aot_macro::expand;
    #[cfg(feature = "serde")]
    pub use {crate::typed::deserialize, serde};
}
