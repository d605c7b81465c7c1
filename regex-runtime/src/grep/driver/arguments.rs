//! Reading the command line as GNU grep does.

use std::boxed::Box;
use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::num::IntErrorKind;
use std::process::ExitCode;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{env, fmt, format};

use lexopt::Arg;

use super::TROUBLE;
use super::flags::{FLAGS, Flag, Takes, find_long};
use super::globs::Filters;
use crate::grep::Binary;
use crate::grep::search::Settings;

type Mistake = Box<dyn std::error::Error>;

/// What sets one grep apart from another.
#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    pub name: &'a str,
    /// The end of the usage line.
    pub operands: &'a str,
    pub summary: &'a str,
    /// Flags beyond the driver's.
    pub flags: &'a [Flag],
}

/// A parsed command line.
pub struct Command<'a> {
    pub(super) program: Program<'a>,
    pub(super) options: Options,
    /// Each use of one of the program's own flags, by its first long name, with its value if any.
    pub extra_flags: Vec<(&'static str, OsString)>,
    /// The paths to search, once the program has taken the operands that are its own.
    pub operands: Vec<OsString>,
}

/// What is printed for a file.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Report {
    #[default]
    Lines,
    Count,
    NameIfSelected,
    NameUnlessSelected,
    Nothing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Links {
    Skip,
    Follow,
}

#[derive(Default)]
pub(super) struct Options {
    pub search: Settings,
    pub report: Report,
    pub only_matching: bool,
    pub no_messages: bool,
    pub byte_offsets: bool,
    /// Absent where it depends on the number of files.
    pub file_names: Option<bool>,
    pub null_after_name: bool,
    pub color: bool,
    pub line_buffered: bool,
    pub recursion: Option<Links>,
    pub filters: Filters,
}

/// Flags whose effect depends on others, whatever their order.
#[derive(Default)]
struct Pending {
    before: Option<usize>,
    after: Option<usize>,
    context: Option<usize>,
    count: bool,
    list: Option<Report>,
    quiet: bool,
    help: bool,
}

impl<'a> Command<'a> {
    /// Parses the arguments after the program's name. After `--help` or a mistake, which it
    /// prints, it gives the status to exit with.
    pub fn parse(
        program: Program<'a>,
        arguments: impl IntoIterator<Item = OsString>,
    ) -> Result<Command<'a>, ExitCode> {
        let mut command = Command {
            program,
            options: Options::default(),
            extra_flags: Vec::new(),
            operands: Vec::new(),
        };
        let mut pending = Pending::default();
        if let Err(mistake) = command.read(lexopt::Parser::from_args(arguments), &mut pending) {
            return Err(command.usage_error(&mistake));
        }
        if pending.help {
            // Nobody is left to tell if the reader has gone.
            let _ = io::stdout().write_all(command.help().as_bytes());
            return Err(ExitCode::SUCCESS);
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
        let _ = writeln!(io::stderr(), "{}: {message}", self.program.name);
        ExitCode::from(TROUBLE)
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
        format!(
            "{}\n{}\n\n{}\n\
             The PATH '-' is standard input. With no PATH, that is searched, or '.' under -r.\n\
             The exit status is 0 if a line was selected, 1 if none was, and 2 after an error.\n",
            self.usage(),
            self.program.summary,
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
                    pending.context = Some(context_length(&digits)?);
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
            if !self
                .options
                .apply(name, &value.to_string_lossy(), pending)?
            {
                self.extra_flags.push((name, value));
            }
        }
        Ok(())
    }
}

impl Options {
    /// Returns whether the flag is one of the driver's.
    fn apply(&mut self, flag: &str, value: &str, pending: &mut Pending) -> Result<bool, Mistake> {
        match flag {
            "invert-match" => self.search.invert = true,
            "max-count" => self.search.max_count = max_count(value)?,
            "count" => pending.count = true,
            "files-with-matches" => pending.list = Some(Report::NameIfSelected),
            "files-without-match" => pending.list = Some(Report::NameUnlessSelected),
            "only-matching" => self.only_matching = true,
            "quiet" => pending.quiet = true,
            "no-messages" => self.no_messages = true,
            "line-number" => self.search.line_numbers = true,
            "byte-offset" => self.byte_offsets = true,
            "with-filename" => self.file_names = Some(true),
            "no-filename" => self.file_names = Some(false),
            "null" => self.null_after_name = true,
            "after-context" => pending.after = Some(context_length(value)?),
            "before-context" => pending.before = Some(context_length(value)?),
            "context" => pending.context = Some(context_length(value)?),
            "color" => self.color = wants_color(value)?,
            "line-buffered" => self.line_buffered = true,
            "recursive" => self.recursion = self.recursion.or(Some(Links::Skip)),
            "dereference-recursive" => self.recursion = Some(Links::Follow),
            "include" => self.filters.add_file_rule(value, true)?,
            "exclude" => self.filters.add_file_rule(value, false)?,
            "exclude-dir" => self.filters.exclude_directory(value)?,
            "text" => self.search.binary = Binary::Text,
            "binary-files=without-match" => self.search.binary = Binary::Skip,
            "binary-files" => self.search.binary = binary_policy(value)?,
            "binary" => self.search.keep_cr = true,
            "encoding" => self.search.encoding = Some(value.parse()?),
            "help" => pending.help = true,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn settle(&mut self, pending: &Pending) {
        self.report = match pending.list {
            _ if pending.quiet => Report::Nothing,
            Some(list) => list,
            None if pending.count => Report::Count,
            None => Report::Lines,
        };
        let search = &mut self.search;
        search.count_only = self.report != Report::Lines;
        if self.report == Report::Lines {
            let (before, after) = (
                pending.before.or(pending.context),
                pending.after.or(pending.context),
            );
            search.marks_groups = before.or(after).is_some();
            (search.before, search.after) = (before.unwrap_or(0), after.unwrap_or(0));
        } else if self.report != Report::Count {
            search.max_count = Some(search.max_count.map_or(1, |limit| limit.min(1)));
        }
    }
}

/// A number, where one that is too large stands for the largest.
fn saturating_number(text: &str) -> Option<i64> {
    match text.trim_start().parse::<i64>() {
        Ok(number) => Some(number),
        Err(error) => match error.kind() {
            IntErrorKind::PosOverflow => Some(i64::MAX),
            IntErrorKind::NegOverflow => Some(i64::MIN),
            _ => None,
        },
    }
}

fn context_length(text: &str) -> Result<usize, String> {
    let length = saturating_number(text).filter(|&length| length >= 0);
    let length = length.ok_or_else(|| format!("{text}: invalid context length argument"))?;
    Ok(usize::try_from(length).unwrap_or(usize::MAX))
}

/// A negative count sets no limit.
fn max_count(text: &str) -> Result<Option<u64>, String> {
    let count = saturating_number(text).ok_or_else(|| format!("{text}: invalid max count"))?;
    Ok(u64::try_from(count).ok())
}

fn wants_color(when: &str) -> Result<bool, String> {
    match when.to_ascii_lowercase().as_str() {
        "always" | "yes" | "force" => Ok(true),
        "never" | "no" | "none" => Ok(false),
        "auto" | "tty" | "if-tty" => Ok(
            io::stdout().is_terminal() && env::var_os("TERM").is_some_and(|term| term != "dumb")
        ),
        _ => Err(format!("{when}: --color takes always, never or auto")),
    }
}

fn binary_policy(name: &str) -> Result<Binary, String> {
    match name {
        "binary" => Ok(Binary::Report),
        "text" => Ok(Binary::Text),
        "without-match" => Ok(Binary::Skip),
        _ => Err(name.to_string() + ": --binary-files takes binary, text or without-match"),
    }
}
