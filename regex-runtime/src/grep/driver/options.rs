//! What the driver's flags mean.

use std::ffi::OsStr;
use std::io::{self, IsTerminal};
use std::num::IntErrorKind;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{env, fmt, format};

use super::colors::Palette;
use super::globs::Filters;
use super::lists;
use crate::grep::search::{Settings, Terminator};
use crate::grep::{Binary, Encoding};

pub(super) enum Mistake {
    Usage(String),
    /// In a file that a flag names.
    Input(String),
}

impl<E: fmt::Display> From<E> for Mistake {
    fn from(error: E) -> Mistake {
        Mistake::Usage(error.to_string())
    }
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

/// What is done with a directory among the operands.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Directories {
    #[default]
    Read,
    Recurse,
    Skip,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Devices {
    Read,
    Skip,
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
    pub palette: Palette,
    pub line_buffered: bool,
    /// The whole line between groups of context.
    pub group_separator: Vec<u8>,
    pub label: Option<Vec<u8>>,
    pub directories: Directories,
    pub follows_links: bool,
    /// Absent where it depends on how a device was reached.
    pub devices: Option<Devices>,
    pub filters: Filters,
}

/// Flags whose effect depends on others, whatever their order.
#[derive(Default)]
pub(super) struct Pending {
    before: Option<usize>,
    after: Option<usize>,
    context: Option<usize>,
    count: bool,
    list: Option<Report>,
    quiet: bool,
    null_data: bool,
    group_separator: Option<Vec<u8>>,
    no_group_separator: bool,
    pub help: bool,
    pub version: bool,
}

impl Options {
    /// Returns whether the flag is one of the driver's.
    pub fn apply(
        &mut self,
        flag: &str,
        raw: &OsStr,
        pending: &mut Pending,
    ) -> Result<bool, Mistake> {
        let value = &*raw.to_string_lossy();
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
            "label" => self.label = Some(raw.as_encoded_bytes().to_vec()),
            "group-separator" => {
                pending.group_separator = Some(raw.as_encoded_bytes().to_vec());
                pending.no_group_separator = false;
            }
            "no-group-separator" => pending.no_group_separator = true,
            "recursive" => self.directories = Directories::Recurse,
            "dereference-recursive" => {
                (self.directories, self.follows_links) = (Directories::Recurse, true);
            }
            "directories" => self.directories = directory_action(value)?,
            "devices" => self.devices = Some(device_action(value)?),
            "include" => self.filters.add_file_rule(value, true)?,
            "exclude" => self.filters.add_file_rule(value, false)?,
            "exclude-from" => self.exclude_from(raw).map_err(Mistake::Input)?,
            "exclude-dir" => self.filters.exclude_directory(value)?,
            "text" => self.search.binary = Binary::Text,
            "binary-files=without-match" => self.search.binary = Binary::Skip,
            "binary-files" => self.search.binary = binary_policy(value)?,
            "binary" => self.search.terminator = Terminator::Lf,
            "null-data" => pending.null_data = true,
            "encoding" => self.search.encoding = Some(value.parse::<Encoding>()?),
            "version" => pending.version = true,
            "help" => pending.help = true,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// As in GNU grep, blanks at the end of a line are dropped, and empty lines with them.
    /// A CR alone ends a glob too.
    fn exclude_from(&mut self, path: &OsStr) -> Result<(), String> {
        let mut globs = Vec::new();
        lists::read(path, &Settings::default(), |line| {
            let line = String::from_utf8_lossy(line);
            globs.extend(
                line.split('\r')
                    .map(|glob| glob.trim_ascii_end().to_string()),
            );
        })?;
        let mut globs = globs.iter().filter(|glob| !glob.is_empty());
        globs.try_for_each(|glob| self.filters.add_file_rule(glob, false))
    }

    pub fn settle(&mut self, pending: &Pending) {
        self.line_buffered |= io::stdout().is_terminal();
        if self.color {
            let colors = env::var_os("GREP_COLORS").unwrap_or_default();
            self.palette = Palette::new(&colors.to_string_lossy(), self.search.invert);
        }
        if !pending.no_group_separator {
            let text = pending.group_separator.as_deref().unwrap_or(b"--");
            self.palette
                .separator
                .paint(text, &mut self.group_separator);
            self.group_separator.push(b'\n');
        }
        if pending.null_data {
            self.search.terminator = Terminator::Nul;
        }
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
        "always" | "yes" | "force" => {
            anstyle_query::windows::enable_ansi_colors();
            Ok(true)
        }
        "never" | "no" | "none" => Ok(false),
        "auto" | "tty" | "if-tty" => Ok(io::stdout().is_terminal()
            && match env::var_os("TERM") {
                Some(term) => term != "dumb",
                // A Windows console sets no `TERM`, and shows colours once it is asked to.
                None => anstyle_query::windows::enable_ansi_colors().unwrap_or(false),
            }),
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

/// As in GNU grep, a unique prefix will do.
fn directory_action(name: &str) -> Result<Directories, String> {
    match ["read", "recurse", "skip"].map(|action| action.starts_with(name)) {
        [true, false, false] => Ok(Directories::Read),
        [false, true, false] => Ok(Directories::Recurse),
        [false, false, true] => Ok(Directories::Skip),
        _ => Err(format!("{name}: --directories takes read, recurse or skip")),
    }
}

fn device_action(name: &str) -> Result<Devices, String> {
    match name {
        "read" => Ok(Devices::Read),
        "skip" => Ok(Devices::Skip),
        _ => Err(format!("{name}: --devices takes read or skip")),
    }
}
