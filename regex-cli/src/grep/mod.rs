//! `regex-aot grep`: the library's grep driver on patterns that are given at run time.

mod engine;
mod matcher;
mod pattern;
mod request;

use std::ffi::OsString;
use std::process::ExitCode;

use regex_aot::grep::extension::{Command, Program};

use matcher::Selection;
use request::{Mistake, Request};

const PROGRAM: Program<'static> = Program {
    name: "regex-aot grep",
    operands: "PATTERN [PATH...]",
    summary: "Search each PATH for PATTERN, which has the syntax of regex_aot::bytes::regex!.",
    flags: request::FLAGS,
};

pub fn main(arguments: impl Iterator<Item = OsString>) -> ExitCode {
    let mut command = match Command::parse(PROGRAM, arguments) {
        Ok(command) => command,
        Err(status) => return status,
    };
    let request = match Request::take_from(&mut command) {
        Ok(request) => request,
        Err(Mistake::Usage(message)) => return command.usage_error(&message),
        Err(Mistake::Input(message)) => return command.fail(&message),
    };
    if let Some(matches) = request.verdict_on_every_line() {
        command.assume_every_line(matches);
    }
    match Selection::new(&request, command.shows_matches()) {
        Ok(selection) => command.run(&selection),
        Err(message) => command.fail(&message),
    }
}
