//! `-G`: POSIX's basic syntax, with GNU's extensions.

use std::ops::Range;

use regex_aot_core::syntax::Error;

use super::bracket::{self, Classes};
use super::interval;
use crate::grep::translation::Translation;

/// The characters that can mean more than themselves.
pub const SPECIAL: &str = r"\.*[^$";

pub fn translate(pattern: &str, ignore_case: bool) -> Result<Translation, Error> {
    Ok(Translator::run(pattern, ignore_case)?.output)
}

/// Whether `pattern` reads well in this syntax, and has an operator that is literal in the others.
pub fn has_backslashed_operator(pattern: &str) -> bool {
    Translator::run(pattern, false).is_ok_and(|translator| {
        translator.has_backslashed_operator && translator.output.warnings.is_empty()
    })
}

/// What came last, on which the meaning of `^` and of a repetition depends.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    BranchStart,
    Assertion,
    Atom,
}

/// A set of the groups `\1` to `\9`.
#[derive(Clone, Copy, Default)]
struct Groups(u16);

struct OpenGroup {
    number: u32,
    opener: Range<usize>,
    closed_before: Groups,
    closed_in_branches: Groups,
}

struct Translator<'a> {
    pattern: &'a str,
    classes: Classes,
    output: Translation,
    last: Last,
    groups: u32,
    open: Vec<OpenGroup>,
    /// The groups that a backreference here may name.
    closed: Groups,
    has_backslashed_operator: bool,
}

impl<'a> Translator<'a> {
    fn run(pattern: &'a str, ignore_case: bool) -> Result<Translator<'a>, Error> {
        let mut translator = Translator {
            pattern,
            classes: Classes {
                unicode: true,
                ignore_case,
            },
            output: Translation::default(),
            last: Last::BranchStart,
            groups: 0,
            open: Vec::new(),
            closed: Groups::default(),
            has_backslashed_operator: false,
        };
        while let Some(character) = translator.rest().chars().next() {
            translator.last = translator.token(character)?;
        }
        if let Some(group) = translator.open.pop() {
            let error = Error::new(group.opener, r"unmatched `\(`: expected `\)`");
            return Err(error.with_help("write `(` for a literal parenthesis"));
        }
        Ok(translator)
    }

    fn rest(&self) -> &'a str {
        &self.pattern[self.output.position()..]
    }

    /// Repetitions become counts in braces, which can follow each other: `*+` would be possessive.
    fn token(&mut self, character: char) -> Result<Last, Error> {
        let after = &self.rest()[character.len_utf8()..];
        let ends_branch = after.is_empty() || after.starts_with(r"\)") || after.starts_with(r"\|");
        match character {
            '\\' => return self.escape(after),
            '^' if self.last == Last::BranchStart => return Ok(self.assertion(1, "^")),
            '$' if ends_branch => return Ok(self.assertion(1, "$")),
            '*' if self.last == Last::Atom => self.output.replace(1, "{0,}"),
            '.' => self.output.copy("."),
            '[' => {
                let open = self.output.position();
                bracket::check_class_names(self.pattern, open)?;
                let bracket = bracket::read(self.pattern, open, self.classes)?;
                self.output.replace(bracket.length, &bracket.text);
            }
            _ => self.output.literal(character.len_utf8(), character),
        }
        Ok(Last::Atom)
    }

    fn escape(&mut self, after: &str) -> Result<Last, Error> {
        let Some(character) = after.chars().next() else {
            return Err(self
                .error(1, "the pattern ends in a backslash")
                .with_help(r"write `\\` for a literal one"));
        };
        let repeats = self.last == Last::Atom;
        self.has_backslashed_operator |=
            "(|".contains(character) || (repeats && "{+?".contains(character));
        match character {
            '(' => return Ok(self.open_group()),
            '|' => return Ok(self.next_branch()),
            '<' | '>' | 'b' | 'B' => return Ok(self.assertion(2, &self.rest()[..2])),
            '`' => return Ok(self.assertion(2, r"\A")),
            '\'' => return Ok(self.assertion(2, r"\z")),
            ')' => self.close_group()?,
            '{' if repeats => self.counts(&after[1..])?,
            '+' if repeats => self.output.replace(2, "{1,}"),
            '?' if repeats => self.output.replace(2, "{0,1}"),
            'w' | 'W' | 's' | 'S' => self.output.replace(2, &self.classes.escaped(character)),
            '1'..='9' => self.backreference(character as u8 - b'0')?,
            _ => {
                if character.is_ascii_alphanumeric() {
                    let warning = format!(r"under -G, `\{character}` is just `{character}`");
                    self.output.warnings.push(warning);
                }
                self.output.literal(1 + character.len_utf8(), character);
            }
        }
        Ok(Last::Atom)
    }

    fn assertion(&mut self, length: usize, text: &str) -> Last {
        self.output.replace(length, text);
        Last::Assertion
    }

    fn open_group(&mut self) -> Last {
        self.groups += 1;
        self.open.push(OpenGroup {
            number: self.groups,
            opener: self.output.span(2),
            closed_before: self.closed,
            closed_in_branches: Groups::default(),
        });
        self.output.replace(2, "(");
        Last::BranchStart
    }

    fn next_branch(&mut self) -> Last {
        self.closed = match self.open.last_mut() {
            Some(group) => {
                group.closed_in_branches.0 |= self.closed.0;
                group.closed_before
            }
            None => Groups::default(),
        };
        self.output.replace(2, "|");
        Last::BranchStart
    }

    fn close_group(&mut self) -> Result<(), Error> {
        let Some(group) = self.open.pop() else {
            return Err(self
                .error(2, r"unmatched `\)`: no group is open")
                .with_help("write `)` for a literal parenthesis"));
        };
        self.closed.0 |= group.closed_in_branches.0 | 1_u16.checked_shl(group.number).unwrap_or(0);
        self.output.replace(2, ")");
        Ok(())
    }

    fn backreference(&mut self, number: u8) -> Result<(), Error> {
        if self.closed.0 >> number & 1 == 0 {
            return Err(self
                .error(
                    2,
                    &format!("no group {number} comes before this backreference"),
                )
                .with_help(r"a group is `\(..\)`"));
        }
        self.output.replace(2, &format!(r"\g{{{number}}}"));
        Ok(())
    }

    /// The repetition whose `\{` came before `text`.
    fn counts(&mut self, text: &str) -> Result<(), Error> {
        const HELP: &str =
            r"a repetition is `\{n\}`, `\{n,\}`, `\{,m\}` or `\{n,m\}`; a literal brace is `{`";
        let Some((counts, _)) = text.split_once(r"\}") else {
            return Err(self.error(2, r"unmatched `\{`").with_help(HELP));
        };
        let length = counts.len() + r"\{\}".len();
        let bounds = counts
            .split_once(',')
            .map(|(min, max)| (min.parse::<u64>(), max.parse()));
        let is_reversed = matches!(bounds, Some((Ok(min), Ok(max))) if min > max);
        match interval(counts) {
            _ if is_reversed => Err(self.error(
                length,
                "this repetition's minimum is greater than its maximum",
            )),
            Some(interval) => {
                self.output.replace(length, &interval);
                Ok(())
            }
            None => Err(self.error(length, "invalid repetition").with_help(HELP)),
        }
    }

    fn error(&self, length: usize, message: &str) -> Error {
        Error::new(self.output.span(length), message)
    }
}
