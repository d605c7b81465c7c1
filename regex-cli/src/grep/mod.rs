//! `regex-aot grep`: the library's grep driver on patterns that are given at run time.

mod engine;
mod interpreted;
mod longest;
mod matcher;
mod pattern;
mod posix;
mod request;
mod translation;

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
    examples: &[
        ("-rn 'TODO|FIXME' src", "search a tree, with line numbers"),
        (r"-o 'id=\K\d+' app.log", "print only a part of each line"),
        (
            "-vwFf stop-words.txt notes.txt",
            "drop the lines that hold a listed word",
        ),
        (
            "--encoding=cp1252 café old.csv",
            "decode a file that is not UTF-8",
        ),
    ],
};

const BASIC_HINT: &str =
    r"hint: here \| \+ \? \{ and \( are literal; for GNU grep's basic syntax, use -G";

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
    if let Some(warning) = request.warning() {
        command.warn(&warning);
    }
    command.mentions = Some(request.mentions());
    command.hint = request.seems_basic().then_some(BASIC_HINT);
    match Selection::new(&request, command.shows_matches()) {
        Ok(selection) => command.run(&selection),
        Err(message) => command.fail(&message),
    }
}
