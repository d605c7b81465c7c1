//! `-E`: POSIX's extended syntax, with this crate's extensions.
//!
//! The two nearly agree. What POSIX or GNU grep allows and this crate refuses is respelt, and named
//! classes, `\w` and `\s` are those of a UTF-8 locale. The rest is copied, so `\d`, `(?i)` and `[\w-]` keep their meaning.

use regex_aot_core::syntax::{Error, Haystack, Node, parse};

use super::bracket::{self, Bracket, Classes};
use super::interval;
use crate::grep::translation::Translation;

pub fn translate(pattern: &str, ignore_case: bool) -> Result<Translation, Error> {
    let mut translator = Translator {
        pattern,
        output: Translation::default(),
        flags: Flags {
            classes: Classes {
                unicode: true,
                ignore_case,
            },
            verbose: false,
        },
        outer_flags: Vec::new(),
        at_branch_start: true,
    };
    while let Some(character) = translator.rest().chars().next() {
        translator.token(character)?;
    }
    Ok(translator.output)
}

/// The flags that change how a pattern is respelt.
#[derive(Clone, Copy)]
struct Flags {
    classes: Classes,
    /// `(?x)`
    verbose: bool,
}

struct Translator<'a> {
    pattern: &'a str,
    output: Translation,
    flags: Flags,
    /// The flags outside each open group.
    outer_flags: Vec<Flags>,
    at_branch_start: bool,
}

impl<'a> Translator<'a> {
    fn rest(&self) -> &'a str {
        &self.pattern[self.output.position()..]
    }

    fn token(&mut self, character: char) -> Result<(), Error> {
        let rest = self.rest();
        let at_start = std::mem::replace(&mut self.at_branch_start, character == '|');
        match character {
            '\\' => match rest[1..].chars().next() {
                Some(wide) if !wide.is_ascii() => self.output.literal(1 + wide.len_utf8(), wide),
                Some('`') => self.output.replace(2, r"\A"),
                Some('\'') => self.output.replace(2, r"\z"),
                Some(letter @ ('w' | 'W' | 's' | 'S')) => {
                    self.output.replace(2, &self.flags.classes.escaped(letter))
                }
                _ => self.output.copy(escape(rest)),
            },
            '[' => self.bracket()?,
            '(' => self.open_group(),
            ')' => match self.outer_flags.pop() {
                Some(flags) => {
                    self.flags = flags;
                    self.output.copy(")");
                }
                None => self.output.literal(1, ')'),
            },
            '*' | '+' | '?' if at_start => self.drop_repetition(1, &rest[..1]),
            '{' => self.brace(at_start),
            '#' if self.flags.verbose => self.output.copy(rest),
            _ => self.output.copy(&rest[..character.len_utf8()]),
        }
        Ok(())
    }

    /// GNU grep lets a repetition with nothing before it repeat the empty string.
    fn drop_repetition(&mut self, length: usize, shown: &str) {
        self.output
            .warnings
            .push(format!("{shown} at start of expression"));
        self.output.replace(length, "");
        self.at_branch_start = true;
    }

    /// A brace is literal unless only digits and commas come before the one that closes it.
    fn brace(&mut self, at_start: bool) {
        let inside = &self.rest()[1..];
        let after = inside.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',');
        let counts = after
            .starts_with('}')
            .then(|| &inside[..inside.len() - after.len()]);
        let length = counts.map_or(1, |counts| counts.len() + "{}".len());
        match (counts, counts.and_then(interval)) {
            (_, Some(_)) if at_start => self.drop_repetition(length, "{...}"),
            (_, Some(interval)) => self.output.replace(length, &interval),
            // The parser reads counts with spaces, and refuses malformed ones.
            _ if self.flags.verbose => self.output.copy("{"),
            (Some(_), None) if !at_start => self.output.copy("{"),
            _ => self.output.literal(1, '{'),
        }
    }

    fn open_group(&mut self) {
        let rest = self.rest();
        if rest.starts_with("(?#") {
            return self.output.copy(through(rest, ")"));
        }
        self.outer_flags.push(self.flags);
        let head = match rest.as_bytes() {
            [_, b'?', b'<', b'=' | b'!', ..] => &rest[..4],
            // A name may hold brackets.
            [_, b'?', b'<', ..] | [_, b'?', b'P', b'<', ..] => through(rest, ">"),
            [_, b'?', b'\'', ..] => &rest[..3 + through(&rest[3..], "'").len()],
            [_, b'?', ..] => {
                self.set_flags(&rest[2..]);
                "(?"
            }
            _ => {
                self.at_branch_start = true;
                "("
            }
        };
        self.output.copy(head);
    }

    /// Follows the flags, if any, at the start of `text`, which comes after a `(?`.
    fn set_flags(&mut self, text: &str) {
        let after = text.trim_start_matches(|letter| "imsRUxub-".contains(letter));
        let mut is_set = true;
        for letter in text[..text.len() - after.len()].chars() {
            match letter {
                '-' => is_set = false,
                'i' => self.flags.classes.ignore_case = is_set,
                'u' => self.flags.classes.unicode = is_set,
                'x' => self.flags.verbose = is_set,
                _ => {}
            }
        }
        // These flags outlast their own parenthesis.
        if let Some(outer) = self
            .outer_flags
            .last_mut()
            .filter(|_| after.starts_with(')'))
        {
            *outer = self.flags;
        }
    }

    /// Brackets are POSIX's, unless they use this crate's escapes, nesting or set operations, and
    /// make sense that way.
    fn bracket(&mut self) -> Result<(), Error> {
        let (open, rest) = (self.output.position(), self.rest());
        bracket::check_class_names(self.pattern, open)?;
        let posix = bracket::read(self.pattern, open, self.flags.classes);
        let is_plain =
            |posix: &Bracket| !self.flags.verbose && !has_extension(&rest[..posix.length]);
        let own = match &posix {
            Ok(posix) if is_plain(posix) => None,
            _ => own_bracket(rest, self.flags.classes).filter(|own| self.makes_sense(&own.text)),
        };
        match own.map_or(posix, Ok)? {
            Bracket { text, length } if text == rest[..length] => self.output.copy(&text),
            Bracket { text, length } => self.output.replace(length, &text),
        }
        Ok(())
    }

    fn makes_sense(&self, bracket: &str) -> bool {
        let bytes = if self.flags.classes.unicode {
            ""
        } else {
            "(?-u)"
        };
        match parse(&format!("{bytes}{bracket}"), Haystack::Bytes) {
            Ok(pattern) => !matches!(pattern.root, Node::Class(class) if class.is_empty()),
            // A mistake in a property or a code should be reported, not read as letters.
            Err(_) => {
                self.flags.verbose
                    || [r"\p{", r"\P{", r"\x{"]
                        .iter()
                        .any(|escape| bracket.contains(escape))
            }
        }
    }
}

/// `text` up to and with the first `end`, or else all of it.
fn through<'a>(text: &'a str, end: &str) -> &'a str {
    text.find(end).map_or(text, |at| &text[..at + end.len()])
}

/// The escape that `text` starts with, with any braces or quoted text that belong to it.
fn escape(text: &str) -> &str {
    match text.as_bytes() {
        [_, b'Q', ..] => through(text, r"\E"),
        [_, b'p' | b'P' | b'x' | b'u' | b'U' | b'g' | b'k', b'{', ..] => through(text, "}"),
        [_, b'k', b'<', ..] => through(text, ">"),
        _ if text.starts_with(r"\b{start") || text.starts_with(r"\b{end") => through(text, "}"),
        _ => &text[..1 + text[1..].chars().next().map_or(0, char::len_utf8)],
    }
}

/// Whether this crate would see an escape, a nested class or a set operation in `bracket`.
fn has_extension(bracket: &str) -> bool {
    let members = &bracket[1..bracket.len() - 1];
    let members = members.strip_prefix('^').unwrap_or(members);
    let nests = |(at, _)| !members[at + 1..].starts_with([':', '.', '=']);
    let has_operands = |(at, _)| at > 0 && at + 2 < members.len();
    members.contains('\\')
        || members.match_indices('[').any(nests)
        || ["&&", "--", "~~"]
            .iter()
            .any(|operator| members.match_indices(operator).any(has_operands))
}

/// The class that `text` starts with, if it is closed as this crate reads it.
fn own_bracket(text: &str, classes: Classes) -> Option<Bracket> {
    let (mut translated, mut rest) = (String::new(), text);
    let mut depth = 0_usize;
    loop {
        let name = bracket::class_name(rest).filter(|_| depth > 0);
        let class = name.and_then(|name| classes.named(name));
        let token = match rest.chars().next()? {
            '[' if class.is_some() => through(rest, ":]"),
            '[' => {
                depth += 1;
                ["[^]", "[^", "[]", "["]
                    .into_iter()
                    .find(|open| rest.starts_with(open))?
            }
            ']' => {
                depth -= 1;
                "]"
            }
            '\\' => escape(rest),
            other => &rest[..other.len_utf8()],
        };
        translated += class.as_deref().unwrap_or(token);
        rest = &rest[token.len()..];
        if depth == 0 {
            return Some(Bracket {
                text: translated,
                length: text.len() - rest.len(),
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use regex_aot_test_support::generate;

    use super::*;

    #[test]
    fn this_crates_syntax_keeps_its_meaning() {
        let chosen = [
            r"\d+\p{Greek}{2}\x{E9}\b{start}[\w-][a-z&&[^aeiou]][a-z--m]",
            r"(?<a[0]>x)\k<a[0]>(?(1)y|z)(?<=a)(?#[{)a++b*?\Q[{)\E",
            r"(?x) a {1, 2} [ a - c ] # [ {",
            r"(?-u)[[:alpha:]\xFF](?u:[\]é])[a-z0-9-_][[:digit:]]",
        ];
        let generated = (0..500).map(|seed| generate::regular(seed).pattern);
        let is_posix = |pattern: &str| {
            ["[:", r"\w", r"\W", r"\s", r"\S"]
                .iter()
                .any(|own| pattern.contains(own))
        };
        let patterns = generated.filter(|pattern| !is_posix(pattern));
        for pattern in patterns.chain(chosen.map(String::from)) {
            let tree = |text| parse(text, Haystack::Bytes).unwrap().root;
            let translation = translate(&pattern, false).unwrap();
            assert!(tree(&translation.text) == tree(&pattern), "{pattern}");
        }
    }
}
