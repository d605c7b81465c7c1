//! Everything that starts with a backslash.

use super::{Error, Parser, Piece, Result, grapheme};
use crate::syntax::{Around, ByteSet, Class, Direction, Look, Node};

/// What may stand inside brackets as well as outside.
pub(super) enum Member {
    Char(char),
    /// `\x80` to `\xFF` under `(?-u)`.
    Byte(u8),
    /// Already closed under case folding, if that is on.
    Class(Class),
}

impl Parser<'_> {
    /// The escape at the next backslash, outside brackets.
    pub(super) fn escape(&mut self) -> Result<Piece> {
        let start = self.at;
        self.at += 1;
        if matches!(self.peek(), Some('1'..='9')) {
            return self.numbered_backref(start);
        }
        let node = match self.next() {
            Some('g') => return self.g_backref(start),
            Some('k') => return self.k_backref(start),
            Some('A') => Node::Look(Look::TEXT_START),
            Some('z') => Node::Look(Look::TEXT_END),
            Some('b') => self.word_boundary(start)?,
            Some('B') => self.word_look(Look::NOT_WORD_BOUNDARY, Look::ASCII_NOT_WORD_BOUNDARY),
            Some('<') => self.word_look(Look::WORD_START, Look::ASCII_WORD_START),
            Some('>') => self.word_look(Look::WORD_END, Look::ASCII_WORD_END),
            Some('K') => self.reset_start(start)?,
            Some('G') => {
                self.note_irregular(start, r"`\G`");
                Node::SearchStart
            }
            Some('N') if !self.rest().starts_with("{U+") => Node::Class(self.within_line(start)?),
            Some('X') => self.grapheme_cluster(start)?,
            Some('R') => self.line_break(start),
            Some('Z') => self.end_before_final_newline(start),
            _ => {
                self.at = start;
                Node::Class(match self.escaped_member()? {
                    Member::Char(character) => self.literal(character),
                    Member::Byte(byte) => Class::bytes(ByteSet::single(byte)),
                    Member::Class(class) => class,
                })
            }
        };
        Ok(Piece::leaf(node))
    }

    /// The character or class at the next backslash.
    pub(super) fn escaped_member(&mut self) -> Result<Member> {
        let start = self.at;
        self.at += 1;
        let Some(letter) = self.next() else {
            return Err(self
                .error(start, "the pattern ends in an incomplete escape")
                .with_help(r"write `\\` for a literal backslash"));
        };
        Ok(Member::Char(match letter {
            'x' => return self.hex(start, 2),
            'u' => return self.hex(start, 4),
            'U' => return self.hex(start, 8),
            'p' | 'P' => return self.property(start, letter == 'P').map(Member::Class),
            'd' | 's' | 'w' | 'D' | 'S' | 'W' => {
                return self.perl_class(start, letter).map(Member::Class);
            }
            'h' | 'H' | 'V' => return self.space_class(start, letter).map(Member::Class),
            'N' if self.rest().starts_with("{U+") => return self.hex(start, 4),
            'c' => self.control(start)?,
            'e' => '\x1B',
            'a' => '\x07',
            'f' => '\x0C',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\x0B',
            _ if regex_syntax::is_escapeable_character(letter) => letter,
            _ => return Err(self.bad_escape(start, letter)),
        }))
    }

    fn bad_escape(&self, start: usize, letter: char) -> Error {
        let unsupported = |construct: &str, help: &str| {
            let message = format!(r"`\{letter}` ({construct}) is not supported");
            self.error(start, message).with_help(help)
        };
        match letter {
            '0' | 'o' => unsupported(
                "an octal escape",
                r"write the code in hexadecimal, as in `\x00`",
            ),
            'C' => unsupported("one code unit", "on bytes, write `(?s-u:.)`"),
            '1'..='9'
            | 'g'
            | 'k'
            | 'A'
            | 'z'
            | 'Z'
            | 'b'
            | 'B'
            | '<'
            | '>'
            | 'G'
            | 'K'
            | 'N'
            | 'R'
            | 'X' => self
                .error(
                    start,
                    format!(r"`\{letter}` cannot be inside a character class"),
                )
                .with_help(match letter {
                    'b' => r"move it outside the brackets, or write `\x08` for a backspace",
                    _ => "move it outside the brackets, or remove the backslash",
                }),
            _ => self
                .error(
                    start,
                    format!(r"unknown escape `\{}`", letter.escape_debug()),
                )
                .with_help(r"remove the backslash, or write `\\` for a literal one"),
        }
    }

    /// The rest of `\cA`.
    fn control(&mut self, start: usize) -> Result<char> {
        match self.next() {
            Some(letter @ ' '..='~') => Ok((letter.to_ascii_uppercase() as u8 ^ 0x40).into()),
            _ => Err(self
                .error(start, r"`\c` needs a printable ASCII character after it")
                .with_help(r"write `\cA` for U+0001, or the code in hexadecimal")),
        }
    }

    /// The rest of `\x`, `\u`, `\U` or `\N{U+..}`: `width` digits, or any number in braces.
    fn hex(&mut self, start: usize, width: usize) -> Result<Member> {
        self.skip_space();
        let braced = (self.source[..self.at].ends_with('N') && self.eat("{U+")) || self.eat("{");
        let mut digits = String::new();
        while braced || digits.len() < width {
            self.skip_space();
            if braced && !digits.is_empty() && self.eat("}") {
                break;
            }
            let Some(digit) = self.peek().filter(char::is_ascii_hexdigit) else {
                let escape = &self.source[start..start + 2];
                let help = format!(
                    "`{escape}` takes {width} digits, or any number in braces: `{escape}{{A0}}`"
                );
                let span = start..self.next_span().end;
                return Err(Error::new(span, "expected a hexadecimal digit").with_help(help));
            };
            digits.push(digit);
            self.at += 1;
        }
        let Some(character) = u32::from_str_radix(&digits, 16)
            .ok()
            .and_then(char::from_u32)
        else {
            return Err(self
                .error(start, "this code is not a Unicode scalar value")
                .with_help("characters go up to 10FFFF, without the surrogates D800 to DFFF"));
        };
        if width == 2 && !braced && !self.flags.unicode && !character.is_ascii() {
            self.require_bytes(start)?;
            return Ok(Member::Byte(character as u8));
        }
        Ok(Member::Char(character))
    }

    fn word_look(&self, unicode: Look, ascii: Look) -> Node {
        Node::Look(if self.flags.unicode { unicode } else { ascii })
    }

    /// The rest of `\b` or `\b{kind}`. Braces that hold no name are a repetition.
    fn word_boundary(&mut self, start: usize) -> Result<Node> {
        let after = self.at;
        let mut kind = String::new();
        if self.eat("{") {
            kind = self.take_spaced(|letter| letter.is_ascii_alphabetic() || letter == '-');
        }
        if kind.is_empty() {
            self.at = after;
            return Ok(self.word_look(Look::WORD_BOUNDARY, Look::ASCII_WORD_BOUNDARY));
        }
        let (unicode, ascii) = match (kind.as_str(), self.eat("}")) {
            ("start", true) => (Look::WORD_START, Look::ASCII_WORD_START),
            ("end", true) => (Look::WORD_END, Look::ASCII_WORD_END),
            ("start-half", true) => (Look::WORD_START_HALF, Look::ASCII_WORD_START_HALF),
            ("end-half", true) => (Look::WORD_END_HALF, Look::ASCII_WORD_END_HALF),
            _ => {
                return Err(self.error(start, "unknown kind of word boundary").with_help(
                    r"the kinds are `\b{start}`, `\b{end}`, `\b{start-half}` and `\b{end-half}`",
                ));
            }
        };
        Ok(self.word_look(unicode, ascii))
    }

    fn reset_start(&mut self, start: usize) -> Result<Node> {
        if self.in_look_around {
            return Err(self
                .error(
                    start,
                    r"`\K` cannot be inside a look-around: the match could start after its end",
                )
                .with_help("move it outside the look-around"));
        }
        self.note_irregular(start, r"`\K`");
        Ok(Node::ResetStart)
    }

    /// `\R`, which never gives back the LF of a CRLF.
    fn line_break(&mut self, start: usize) -> Node {
        self.note_irregular(start, r"`\R`");
        crlf_or(Class::chars(self.vertical_space()))
    }

    /// `\X`, which never gives back a part of its cluster.
    fn grapheme_cluster(&mut self, start: usize) -> Result<Node> {
        self.note_irregular(start, r"`\X`");
        if self.flags.unicode {
            return Ok(grapheme::cluster());
        }
        let any_byte = Class::any(self.flags.unit());
        self.fit_for_haystack(start, any_byte).map(crlf_or)
    }

    /// `\Z`
    fn end_before_final_newline(&mut self, start: usize) -> Node {
        self.note_irregular(start, r"`\Z`");
        let newline = Node::repeat(Node::Class(Class::single('\n')), 0, Some(1), true);
        Node::Around(Box::new(Around {
            direction: Direction::Forward,
            negated: false,
            branches: vec![Node::concat([newline, Node::Look(Look::TEXT_END)])],
        }))
    }
}

fn crlf_or(single: Class) -> Node {
    let crlf = Node::concat(['\r', '\n'].map(|half| Node::Class(Class::single(half))));
    Node::Atomic(Box::new(Node::alternate([crlf, Node::Class(single)])))
}
