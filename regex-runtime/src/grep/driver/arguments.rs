//! Reading the command line as GNU grep does.

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::process::ExitCode;
use std::string::String;
use std::vec::Vec;
use std::{env, fmt, format};

use lexopt::Arg;

use super::flags::{FLAGS, Flag, Takes, find_long};
use super::options::{Mistake, Options, Pending, Report};
use super::{TROUBLE, lists, print};
use crate::grep::mentions::Mentions;
use crate::grep::search::Terminator;

/// What sets one grep apart from another.
#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    pub name: &'a str,
    /// The end of the usage line.
    pub operands: &'a str,
    pub summary: &'a str,
    /// Flags beyond the driver's.
    pub flags: &'a [Flag],
    /// Arguments for `--help` to show, each with what they do.
    pub examples: &'a [(&'a str, &'a str)],
}

/// A parsed command line.
pub struct Command<'a> {
    pub(super) program: Program<'a>,
    pub(super) options: Options,
    /// Each use of one of the program's own flags, by its first long name, with its value if any.
    pub extra_flags: Vec<(&'static str, OsString)>,
    /// The paths to search, once the program has taken the operands that are its own.
    pub operands: Vec<OsString>,
    /// What the patterns mention, if the matcher does not know.
    pub mentions: Option<Mentions>,
    /// What to say if no line matches.
    pub hint: Option<&'a str>,
}

impl<'a> Command<'a> {
    /// Parses the arguments after the program's name. After `--help`, `--version` or a
    /// mistake, which it prints, it gives the status to exit with.
    pub fn parse(
        program: Program<'a>,
        arguments: impl IntoIterator<Item = OsString>,
    ) -> Result<Command<'a>, ExitCode> {
        let mut command = Command {
            program,
            options: Options::default(),
            extra_flags: Vec::new(),
            operands: Vec::new(),
            mentions: None,
            hint: None,
        };
        let mut pending = Pending::default();
        match command.read(lexopt::Parser::from_args(arguments), &mut pending) {
            Ok(()) => {}
            Err(Mistake::Usage(message)) => return Err(command.usage_error(&message)),
            Err(Mistake::Input(message)) => return Err(command.fail(&message)),
        }
        if pending.version {
            let version = format!(
                "{} (regex-aot) {}\n",
                program.name,
                env!("CARGO_PKG_VERSION")
            );
            return Err(print(program.name, &version));
        }
        if pending.help {
            return Err(print(program.name, &command.help()));
        }
        command.options.settle(&pending);
        Ok(command)
    }

    /// Prints `mistake` with the usage line, and gives the status to exit with.
    pub fn usage_error(&self, mistake: &dyn fmt::Display) -> ExitCode {
        let (name, usage) = (self.program.name, self.usage());
        self.fail(&format_args!(
            "{mistake}\n{usage}\nRun '{name} --help' for the flags."
        ))
    }

    /// Prints `message`, and gives the status to exit with.
    pub fn fail(&self, message: &dyn fmt::Display) -> ExitCode {
        self.tell(message);
        ExitCode::from(TROUBLE)
    }

    /// Prints `message`, unless `-s` was given.
    pub fn warn(&self, message: &dyn fmt::Display) {
        if !self.options.no_messages {
            self.tell(message);
        }
    }

    fn tell(&self, message: &dyn fmt::Display) {
        let _ = writeln!(io::stderr(), "{}: {message}", self.program.name);
    }

    /// Gives `each` the lines of the file at `path`, to which `--encoding` and `-U` apply.
    pub fn read_list(&self, path: &OsStr, each: impl FnMut(&[u8])) -> Result<(), String> {
        if let Some(warning) = lists::read(path, &self.options.search, each)? {
            self.warn(&warning);
        }
        Ok(())
    }

    /// Whether a line can hold an LF.
    pub fn has_null_data(&self) -> bool {
        self.options.search.terminator == Terminator::Nul
    }

    /// Notes that the matcher accepts every line, or none. If no line can then be selected,
    /// GNU grep reads no file, as with `-m 0`.
    pub fn assume_every_line(&mut self, matches: bool) {
        if matches == self.options.search.invert {
            self.options.search.max_count = Some(0);
        }
    }

    /// Whether the output depends on where in a line the matches are.
    pub fn shows_matches(&self) -> bool {
        self.options.report == Report::Lines && (self.options.only_matching || self.options.color)
    }

    fn usage(&self) -> String {
        let Program { name, operands, .. } = self.program;
        format!("Usage: {name} [FLAGS] {operands}")
    }

    fn help(&self) -> String {
        let flags = self.program.flags.iter().chain(FLAGS);
        let example = |(arguments, effect): &(&str, &str)| {
            format!("  {} {arguments}\n      {effect}\n", self.program.name)
        };
        format!(
            "{}\n{}\n\nExamples:\n{}\nFlags:\n{}\n\
             The PATH '-' is standard input. With no PATH, that is searched, or '.' under -r.\n\
             The exit status is 0 if a line was selected, 1 if none was, and 2 after an error.\n",
            self.usage(),
            self.program.summary,
            self.program
                .examples
                .iter()
                .map(example)
                .collect::<String>(),
            flags.map(Flag::help_line).collect::<String>(),
        )
    }

    fn read(&mut self, mut parser: lexopt::Parser, pending: &mut Pending) -> Result<(), Mistake> {
        parser.set_short_equals(false);
        let flags: Vec<&Flag> = self.program.flags.iter().chain(FLAGS).collect();
        // The digits of a `-NUM`, which come one flag at a time.
        let mut digits = String::new();
        while let Some(argument) = parser.next()? {
            let flag = match argument {
                Arg::Value(operand) => {
                    self.operands.push(operand);
                    continue;
                }
                Arg::Short(digit @ '0'..='9') => {
                    digits.push(digit);
                    self.options.apply("context", digits.as_ref(), pending)?;
                    if parser.try_raw_args().is_some() {
                        digits.clear();
                    }
                    continue;
                }
                Arg::Short(short) => *flags
                    .iter()
                    .find(|flag| flag.short == Some(short))
                    .ok_or_else(|| format!("invalid option -- '{short}'"))?,
                Arg::Long(long) => find_long(&flags, long)?,
            };
            digits.clear();
            let value = match flag.takes {
                Takes::Nothing => OsString::new(),
                Takes::Value(_) => parser.value()?,
                Takes::OptionalValue(_) => parser.optional_value().unwrap_or("auto".into()),
            };
            let name = flag.long[0];
            if !self.options.apply(name, &value, pending)? {
                self.extra_flags.push((name, value));
            }
        }
        Ok(())
    }
}
