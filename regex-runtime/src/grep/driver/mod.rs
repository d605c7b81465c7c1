//! The command line: arguments, files and output.

mod arguments;
mod colors;
mod console;
mod flags;
mod globs;
mod inputs;
mod lists;
#[cfg(any(not(unix), test))]
mod lossy;
mod options;
mod printer;
mod sequencer;
mod session;
mod walk;
mod worker;

use std::io;
use std::string::{String, ToString};

pub use arguments::{Command, Program};
pub use console::print;
pub use flags::{Flag, Takes};

/// The exit status after an error.
const TROUBLE: u8 = 2;

/// The system's words for `error`, without its number.
fn describe(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error ").unwrap_or(text.len()));
    text
}
