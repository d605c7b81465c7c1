//! `--include`, `--exclude` and `--exclude-dir`.

use std::ffi::OsStr;
use std::format;
use std::ops::RangeInclusive;
use std::path::is_separator;
use std::string::String;
use std::vec::Vec;

/// A name here is an entry of a directory, or a path from the command line. A glob may match any
/// tail of a path that starts after a separator.
#[derive(Default)]
pub(super) struct Filters {
    /// Globs in the order given, each with whether it includes.
    files: Vec<(Glob, bool)>,
    directories: Vec<Glob>,
}

impl Filters {
    pub fn add_file_rule(&mut self, glob: &str, includes: bool) -> Result<(), String> {
        self.files.push((Glob::new(glob)?, includes));
        Ok(())
    }

    pub fn exclude_directory(&mut self, glob: &str) -> Result<(), String> {
        self.directories
            .push(Glob::new(glob.trim_end_matches(is_separator))?);
        Ok(())
    }

    /// The last glob that matches decides. If none does, the opposite of the first one holds.
    pub fn admits_file(&self, name: &OsStr) -> bool {
        match self.files.iter().rfind(|(glob, _)| glob.matches_tail(name)) {
            Some(&(_, includes)) => includes,
            None => self.files.first().is_none_or(|(_, includes)| !includes),
        }
    }

    pub fn admits_directory(&self, name: &OsStr) -> bool {
        !self.directories.iter().any(|glob| glob.matches_tail(name))
    }
}

/// A glob as `fnmatch` reads it. The glob crates have no POSIX classes.
struct Glob(Vec<Token>);

enum Token {
    Star,
    Literal(char),
    Set { negated: bool, members: Vec<Member> },
}

enum Member {
    Range(RangeInclusive<char>),
    Class(fn(char) -> bool),
}

impl Glob {
    fn new(glob: &str) -> Result<Glob, String> {
        let mut tokens = Vec::new();
        let mut rest = glob;
        while let Some((literal, after)) = character(rest) {
            let token;
            (token, rest) = match rest.as_bytes()[0] {
                b'*' => (Token::Star, after),
                b'?' => (
                    Token::Set {
                        negated: true,
                        members: Vec::new(),
                    },
                    after,
                ),
                b'[' => set(after)
                    .map_err(|name| format!("{glob}: invalid glob: no class is named '{name}'"))?
                    .unwrap_or((Token::Literal('['), after)),
                _ => (Token::Literal(literal), after),
            };
            tokens.push(token);
        }
        Ok(Glob(tokens))
    }

    fn matches_tail(&self, name: &OsStr) -> bool {
        let name = name.to_string_lossy();
        let mut tails = name
            .match_indices(is_separator)
            .map(|(at, _)| &name[at + 1..]);
        self.matches(&name) || tails.any(|tail| !tail.is_empty() && self.matches(tail))
    }

    /// Only the latest star is ever retried, because it can take whatever an earlier one could.
    fn matches(&self, name: &str) -> bool {
        let (mut tokens, mut name) = (self.0.iter(), name.chars());
        let mut retry = None;
        loop {
            let fits = match tokens.next() {
                Some(Token::Star) => {
                    retry = Some((tokens.clone(), name.clone()));
                    true
                }
                Some(Token::Literal(literal)) => name.next() == Some(*literal),
                Some(Token::Set { negated, members }) => name.next().is_some_and(|next| {
                    members.iter().any(|member| member.contains(next)) != *negated
                }),
                None if name.as_str().is_empty() => return true,
                None => false,
            };
            if !fits {
                let Some((after_star, untaken)) = &mut retry else {
                    return false;
                };
                if untaken.next().is_none() {
                    return false;
                }
                (tokens, name) = (after_star.clone(), untaken.clone());
            }
        }
    }
}

impl Member {
    fn contains(&self, character: char) -> bool {
        match self {
            Member::Range(range) => range.contains(&character),
            Member::Class(contains) => contains(character),
        }
    }
}

/// The first character of `text`, which a backslash may escape, and the text after it.
fn character(text: &str) -> Option<(char, &str)> {
    let unescaped = text.strip_prefix('\\').filter(|rest| !rest.is_empty());
    let mut characters = unescaped.unwrap_or(text).chars();
    Some((characters.next()?, characters.as_str()))
}

/// The set whose `[` came before `text`, if it is closed, and the text after it. The error is the
/// name of an unknown class.
fn set(text: &str) -> Result<Option<(Token, &str)>, &str> {
    let negated = text.starts_with(['!', '^']);
    let mut rest = &text[usize::from(negated)..];
    let mut members = Vec::new();
    while let Some((first, after)) = character(rest) {
        if rest.starts_with(']') && !members.is_empty() {
            return Ok(Some((Token::Set { negated, members }, after)));
        }
        let class = rest
            .strip_prefix("[:")
            .and_then(|name| name.split_once(":]"));
        let range_end = after.strip_prefix('-').filter(|end| !end.starts_with(']'));
        let member;
        (member, rest) = match (class, range_end.and_then(character)) {
            (Some((name, after)), _) => (Member::Class(posix_class(name).ok_or(name)?), after),
            (None, Some((last, after))) => (Member::Range(first..=last), after),
            (None, None) => (Member::Range(first..=first), after),
        };
        members.push(member);
    }
    Ok(None)
}

fn posix_class(name: &str) -> Option<fn(char) -> bool> {
    fn is_graphic(c: char) -> bool {
        !c.is_control() && !c.is_whitespace()
    }
    Some(match name {
        "alnum" => char::is_alphanumeric,
        "alpha" => char::is_alphabetic,
        "blank" => |c| c == '\t' || (c.is_whitespace() && !c.is_control()),
        "cntrl" => char::is_control,
        "digit" => |c| c.is_ascii_digit(),
        "graph" => is_graphic,
        "lower" => char::is_lowercase,
        "print" => |c| !c.is_control(),
        "punct" => |c| is_graphic(c) && !c.is_alphanumeric(),
        "space" => char::is_whitespace,
        "upper" => char::is_uppercase,
        "xdigit" => |c| c.is_ascii_hexdigit(),
        _ => return None,
    })
}
