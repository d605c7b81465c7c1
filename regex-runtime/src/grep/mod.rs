//! A complete grep around a compiled pattern. It needs the feature `grep`.
//!
//! ```no_run
//! fn main() -> std::process::ExitCode {
//!     regex_aot::grep::main(regex_aot::bytes::regex!(r"\b(\w+) \1\b"))
//! }
//! ```
//!
//! [`main`] takes any [`Matcher`], so [`any_of`], [`all_of`] and [`not`] can combine patterns.
//! Beneath it lies [`Searcher`], which reads from any reader and hands lines to a [`Sink`].

mod combinators;
mod driver;
mod matcher;
mod mentions;
mod search;

use std::path::Path;
use std::process::ExitCode;

pub use combinators::{AllOf, AnyOf, Not, all_of, any_of, not};
pub use matcher::Matcher;
pub use search::{Binary, Encoding, Line, Searcher, Sink, Summary, UnknownEncoding};

/// What `regex-aot grep` builds on. Not a public API: its user pins this crate's exact version.
#[doc(hidden)]
pub mod extension {
    pub use super::driver::{Command, Flag, Program, Takes, print};
    pub use super::matcher::Parts;
    pub use super::mentions::Mentions;
}

/// Runs grep with the process's arguments, which name flags and files but no pattern.
///
/// The status is 0 if a line was selected, 1 if none was, and 2 after an error.
///
/// ```no_run
/// fn main() -> std::process::ExitCode {
///     regex_aot::grep::main(regex_aot::bytes::regex!(r"TODO|FIXME"))
/// }
/// ```
pub fn main(matcher: impl Matcher) -> ExitCode {
    let mut arguments = std::env::args_os();
    let path = arguments.next().unwrap_or_default();
    let name = Path::new(&path).file_name().unwrap_or("grep".as_ref());
    let program = driver::Program {
        name: &name.to_string_lossy(),
        operands: "[PATH...]",
        summary: "Search each PATH for the pattern that is compiled into this program.",
        flags: &[],
        examples: &[
            ("-rn src", "search a tree, with line numbers"),
            ("-rl --include='*.md'", "list the Markdown files that match"),
            (
                "-C2 --encoding=cp1252 old.log",
                "decode a file, and add context",
            ),
        ],
    };
    match driver::Command::parse(program, arguments) {
        Ok(command) => command.run(&matcher),
        Err(status) => status,
    }
}
