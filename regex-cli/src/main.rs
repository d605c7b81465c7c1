//! The `regex-aot` program.

mod grep;

use std::io::{self, Write};
use std::process::ExitCode;

const HELP: &str = "\
Usage: regex-aot COMMAND [ARGUMENTS]

Commands:
  grep    search files for a pattern

Run 'regex-aot COMMAND --help' for a command's flags.
";

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    let command = arguments.next().unwrap_or_default();
    match &*command.to_string_lossy() {
        "grep" => grep::main(arguments),
        "help" | "--help" | "-h" => answer(HELP),
        "--version" | "-V" => answer(concat!("regex-aot ", env!("CARGO_PKG_VERSION"), "\n")),
        "" => refuse("no command given"),
        unknown => refuse(&format!("unknown command '{unknown}'")),
    }
}

fn answer(text: &str) -> ExitCode {
    // Nobody is left to tell if the reader has gone.
    let _ = io::stdout().write_all(text.as_bytes());
    ExitCode::SUCCESS
}

fn refuse(mistake: &str) -> ExitCode {
    let _ = write!(io::stderr(), "regex-aot: {mistake}\n{HELP}");
    ExitCode::from(2)
}
