//! The `regex-aot` program.

mod explain;
mod grep;

use std::io::{self, Write};
use std::process::ExitCode;

const HELP: &str = "\
Usage: regex-aot COMMAND [ARGUMENTS]

Commands:
  grep       search files for a pattern
  explain    say what the macro does with a pattern

Run 'regex-aot COMMAND --help' for a command's flags.
";

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    let command = arguments.next().unwrap_or_default();
    match &*command.to_string_lossy() {
        "grep" => grep::main(arguments),
        "explain" => explain::main(arguments),
        "help" | "--help" | "-h" => answer(HELP),
        "--version" | "-V" => answer(concat!("regex-aot ", env!("CARGO_PKG_VERSION"), "\n")),
        "" => refuse(&format!("regex-aot: no command given\n{HELP}")),
        unknown => refuse(&format!("regex-aot: unknown command '{unknown}'\n{HELP}")),
    }
}

fn answer(text: &str) -> ExitCode {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            refuse(&format!("regex-aot: cannot write the output: {error}\n"))
        }
        _ => ExitCode::SUCCESS,
    }
}

fn refuse(message: &str) -> ExitCode {
    let _ = io::stderr().write_all(message.as_bytes());
    ExitCode::from(2)
}
