//! Reading characters, and passing over those that mean nothing.

use std::ops::Range;

use super::{Error, Parser, Result};

impl<'p> Parser<'p> {
    pub(super) fn rest(&self) -> &'p str {
        &self.source[self.at..]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn next(&mut self) -> Option<char> {
        let character = self.peek()?;
        self.at += character.len_utf8();
        Some(character)
    }

    pub(super) fn next_span(&self) -> Range<usize> {
        self.at..self.at + self.peek().map_or(0, char::len_utf8)
    }

    /// The next byte, unless `\Q` has made it a literal.
    pub(super) fn operator(&self) -> Option<u8> {
        let bytes = self.source.as_bytes();
        if self.at < bytes.len() && !self.quoting {
            Some(bytes[self.at])
        } else {
            None
        }
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        if found {
            self.at += prefix.len();
        }
        found
    }

    pub(super) fn eat_operator(&mut self, operator: &str) -> bool {
        !self.quoting && self.eat(operator)
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'p str {
        let rest = self.rest();
        let len = rest
            .find(|character| !wanted(character))
            .unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    /// Like [`Parser::take_while`], but `(?x)` allows space before, between and after.
    pub(super) fn take_spaced(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let mut taken = String::new();
        self.skip_space();
        while self.peek().is_some_and(&wanted) {
            taken.extend(self.next());
            self.skip_space();
        }
        taken
    }

    /// Under `(?x)`, passes over white space and `#` comments.
    pub(super) fn skip_space(&mut self) {
        while self.flags.extended && !self.quoting {
            self.take_while(char::is_whitespace);
            if !self.eat("#") {
                break;
            }
            self.take_while(|character| character != '\n');
        }
    }

    /// Passes over one `\Q` or `\E`.
    fn skip_quote_mark(&mut self) -> bool {
        match self.source.as_bytes()[self.at..] {
            [b'\\', b'E', ..] => self.quoting = false,
            [b'\\', b'Q', ..] if !self.quoting => self.quoting = true,
            _ => return false,
        }
        self.at += 2;
        true
    }

    /// Passes over what means nothing inside brackets.
    pub(super) fn skip_ignored_in_bracket(&mut self) {
        self.skip_space();
        while self.skip_quote_mark() {
            self.skip_space();
        }
    }

    /// Passes over one `(?#..)`.
    fn skip_comment(&mut self) -> Result<bool> {
        let start = self.at;
        if self.operator() != Some(b'(') || !self.eat("(?#") {
            return Ok(false);
        }
        self.take_while(|character| character != ')');
        if !self.eat(")") {
            return Err(
                Error::new(start..start + 3, "unclosed comment").with_help("end it with `)`")
            );
        }
        Ok(true)
    }

    /// Passes over what means nothing outside brackets.
    pub(super) fn skip_ignored(&mut self) -> Result<()> {
        self.skip_ignored_in_bracket();
        while self.skip_comment()? {
            self.skip_ignored_in_bracket();
        }
        Ok(())
    }
}
