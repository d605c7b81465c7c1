//! The `regex-aot` program.

mod explain;
mod grep;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use regex_aot::grep::extension::print;

const HELP: &str = "\
Usage: regex-aot COMMAND [ARGUMENTS]

Commands:
  grep       search files for a pattern
  explain    say what the macro does with a pattern

Examples:
  regex-aot grep -rn 'TODO|FIXME' src
  regex-aot explain '[0-9]+(px|%)'

Run 'regex-aot help COMMAND' for a command's flags.
";

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    let command = arguments.next().unwrap_or_default();
    run(&command.to_string_lossy(), arguments.collect())
}

fn run(command: &str, arguments: Vec<OsString>) -> ExitCode {
    match command {
        "grep" => grep::main(arguments.into_iter()),
        "explain" => explain::main(arguments.into_iter()),
        "help" | "--help" | "-h" => match arguments.first().and_then(|topic| topic.to_str()) {
            Some(topic @ ("grep" | "explain")) => run(topic, vec!["--help".into()]),
            _ => answer(HELP),
        },
        "--version" | "-V" => answer(concat!("regex-aot ", env!("CARGO_PKG_VERSION"), "\n")),
        "" => refuse(&format!("regex-aot: no command given\n{HELP}")),
        unknown => refuse(&format!("regex-aot: unknown command '{unknown}'\n{HELP}")),
    }
}

fn answer(text: &str) -> ExitCode {
    print("regex-aot", text)
}

fn refuse(message: &str) -> ExitCode {
    let _ = io::stderr().write_all(message.as_bytes());
    ExitCode::from(2)
}
