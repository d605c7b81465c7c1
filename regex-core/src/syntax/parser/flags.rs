//! The flags of `(?flags)` and `(?flags:..)`.

use super::{Error, Parser, Result};
use crate::syntax::Unit;

#[derive(Clone, Copy)]
pub(super) struct Flags {
    pub ignore_case: bool,
    pub multi_line: bool,
    pub dot_all: bool,
    pub extended: bool,
    pub unicode: bool,
    pub swap_greed: bool,
    pub crlf: bool,
    pub boolean: bool,
}

impl Flags {
    pub const INITIAL: Flags = Flags {
        ignore_case: false,
        multi_line: false,
        dot_all: false,
        extended: false,
        unicode: true,
        swap_greed: false,
        crlf: false,
        boolean: false,
    };

    /// What a negated class ranges over.
    pub fn unit(self) -> Unit {
        if self.unicode { Unit::Char } else { Unit::Byte }
    }

    fn named(&mut self, letter: char) -> Option<&mut bool> {
        Some(match letter {
            'i' => &mut self.ignore_case,
            'm' => &mut self.multi_line,
            's' => &mut self.dot_all,
            'x' => &mut self.extended,
            'u' => &mut self.unicode,
            'U' => &mut self.swap_greed,
            'R' => &mut self.crlf,
            'b' => &mut self.boolean,
            _ => return None,
        })
    }
}

impl Parser<'_> {
    /// Applies the flags up to the next `:` or `)`, or the end.
    pub(super) fn set_flags(&mut self) -> Result<()> {
        let first = self.at;
        let mut enable = true;
        while let Some(letter) = self.peek().filter(|letter| !matches!(letter, ':' | ')')) {
            let span = self.next_span();
            if self.source[first..self.at].contains(letter) {
                return Err(
                    Error::new(span, format!("`{letter}` appears twice in these flags"))
                        .with_help("remove one of the two"),
                );
            }
            match self.flags.named(letter) {
                Some(flag) => *flag = enable,
                None if letter == '-' => enable = false,
                None => {
                    return Err(Error::new(
                        span,
                        format!("unknown flag `{}`", letter.escape_debug()),
                    )
                    .with_help("the flags are `i`, `m`, `s`, `x`, `u`, `U`, `R` and `b`"));
                }
            }
            self.at = span.end;
        }
        if self.source[first..self.at].ends_with('-') {
            return Err(self
                .error(self.at - 1, "no flag follows `-`")
                .with_help("name the flags to turn off, as in `(?-i)`, or remove the `-`"));
        }
        Ok(())
    }
}
