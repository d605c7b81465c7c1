//! `--include`, `--exclude` and `--exclude-dir`.

use std::ffi::OsStr;
use std::format;
use std::path::is_separator;
use std::string::String;
use std::vec::Vec;

use glob::Pattern;

/// A name here is an entry of a directory, or a path from the command line. A glob may match any
/// tail of a path that starts after a separator.
#[derive(Default)]
pub(super) struct Filters {
    /// Globs in the order given, each with whether it includes.
    files: Vec<(Pattern, bool)>,
    directories: Vec<Pattern>,
}

impl Filters {
    pub fn add_file_rule(&mut self, glob: &str, includes: bool) -> Result<(), String> {
        self.files.push((compile(glob)?, includes));
        Ok(())
    }

    pub fn exclude_directory(&mut self, glob: &str) -> Result<(), String> {
        self.directories
            .push(compile(glob.trim_end_matches(is_separator))?);
        Ok(())
    }

    /// The last glob that matches decides. If none does, the opposite of the first one holds.
    pub fn admits_file(&self, name: &OsStr) -> bool {
        match self.files.iter().rfind(|(glob, _)| matches(glob, name)) {
            Some(&(_, includes)) => includes,
            None => self.files.first().is_none_or(|(_, includes)| !includes),
        }
    }

    pub fn admits_directory(&self, name: &OsStr) -> bool {
        !self.directories.iter().any(|glob| matches(glob, name))
    }
}

fn matches(glob: &Pattern, name: &OsStr) -> bool {
    let name = name.to_string_lossy();
    let mut tails = name
        .match_indices(is_separator)
        .map(|(at, _)| &name[at + 1..]);
    glob.matches(&name) || tails.any(|tail| !tail.is_empty() && glob.matches(tail))
}

/// Respells a shell glob for the glob crate, which has no escapes and gives `**` a meaning.
fn compile(glob: &str) -> Result<Pattern, String> {
    let mut respelt = String::new();
    let mut characters = glob.chars();
    while let Some(character) = characters.next() {
        match character {
            '*' if respelt.ends_with('*') => {}
            '\\' => {
                let escaped = characters.next().unwrap_or('\\');
                respelt += &Pattern::escape(escaped.encode_utf8(&mut [0; 4]));
            }
            '[' => match bracket(characters.as_str()) {
                Some((set, rest)) => {
                    respelt += &set;
                    characters = rest.chars();
                }
                None => respelt += "[[]",
            },
            _ => respelt.push(character),
        }
    }
    Pattern::new(&respelt).map_err(|error| format!("{glob}: invalid glob: {}", error.msg))
}

const NAMED_SETS: [(&str, &str); 9] = [
    ("[:alnum:]", "0-9A-Za-z"),
    ("[:alpha:]", "A-Za-z"),
    ("[:blank:]", " \t"),
    ("[:digit:]", "0-9"),
    ("[:lower:]", "a-z"),
    ("[:punct:]", ":-@[-`{-~!-/"),
    ("[:space:]", " \t-\r"),
    ("[:upper:]", "A-Z"),
    ("[:xdigit:]", "0-9A-Fa-f"),
];

/// Respells the set whose `[` came before `text`, if it is closed. Also returns the text after it.
fn bracket(text: &str) -> Option<(String, &str)> {
    let (mut set, mut rest) = match text.strip_prefix(['!', '^']) {
        Some(rest) => (String::from("[!"), rest),
        None => (String::from("["), text),
    };
    let opening = set.len();
    loop {
        if let Some((name, members)) = NAMED_SETS.iter().find(|(name, _)| rest.starts_with(name)) {
            set += members;
            rest = &rest[name.len()..];
            continue;
        }
        let member = rest.chars().next()?;
        let closes = member == ']' && set.len() > opening;
        set.push(member);
        rest = &rest[member.len_utf8()..];
        if closes {
            return Some((set, rest));
        }
    }
}
