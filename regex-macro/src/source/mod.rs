//! The text of a pattern, and where in the program each piece of it comes from.

mod editor;
mod file;
mod include;
mod lookup;
mod written;

use proc_macro2::{Literal, Span, TokenStream};
use regex_aot_core::syntax::{self, Haystack, Pattern};

use crate::failure::{Failure, Result};
pub use file::SourceFile;
pub use lookup::{encode, look_up};
pub use written::{Written, constant_name};

const MISSING_RAW_PREFIX: &str = "\nhelp: Rust reads the backslashes of this literal first; to \
    keep them as written, add the `r` prefix of a raw string";

#[derive(Clone)]
pub struct Source {
    /// Never empty.
    pieces: Vec<Piece>,
    /// Items that make cargo build again when a file or a variable that was read changes.
    pub dependencies: TokenStream,
}

#[derive(Clone)]
struct Piece {
    /// A string literal, placed where the text is written.
    token: Literal,
    /// Absent if rustc has refused the literal.
    text: Option<String>,
    /// The place in this macro call that stands for the text.
    used_at: Span,
    /// Names the fragment or the file. rustc cannot point into another crate, or a file of text.
    origin: Option<String>,
}

impl Piece {
    fn of_token(token: Literal, text: Option<String>) -> Piece {
        Piece {
            used_at: token.span(),
            token,
            text,
            origin: None,
        }
    }

    fn of_text(text: String, span: Span) -> Piece {
        let mut token = Literal::string(&text);
        token.set_span(span);
        Piece::of_token(token, Some(text))
    }

    fn failure(&self, mut message: String) -> Failure {
        if let Some(origin) = &self.origin {
            message += &format!("\nnote: this part of the pattern comes from {origin}");
        }
        Failure::new(self.token.span(), message)
    }
}

impl Source {
    pub fn text(&self) -> Result<String> {
        let texts = self.pieces.iter().map(|piece| {
            let text = piece.text.as_deref();
            text.ok_or_else(|| Failure::Reported(piece.token.clone()))
        });
        texts.collect()
    }

    pub fn pattern(&self, haystack: Haystack) -> Result<Pattern> {
        let text = self.text()?;
        syntax::parse(&text, haystack).map_err(|error| {
            let mut message = error.render(&text);
            if self.parses_if_raw(haystack) {
                message += MISSING_RAW_PREFIX;
            }
            self.piece_at(error.span.start).failure(message)
        })
    }

    fn parses_if_raw(&self, haystack: Haystack) -> bool {
        let [only] = self.pieces.as_slice() else {
            return false;
        };
        let written = only.token.to_string();
        let quoted = written
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        // The token of a file's text is made up.
        let quoted = quoted.filter(|_| only.origin.is_none());
        quoted.is_some_and(|raw| raw.contains('\\') && syntax::parse(raw, haystack).is_ok())
    }

    /// `error`, placed at the literal that holds the fault.
    pub fn failure(&self, text: &str, error: &syntax::Error) -> Failure {
        self.piece_at(error.span.start).failure(error.render(text))
    }

    /// `error`, placed in this macro call, for a fault that lies in how the pattern is used.
    pub fn failure_here(&self, text: &str, error: &syntax::Error) -> Failure {
        Failure::new(self.span(), error.render(text))
    }

    /// Where the pattern starts in this macro call.
    pub fn span(&self) -> Span {
        self.pieces[0].used_at
    }

    /// The literal or fragment in this macro call that holds the text at `offset`.
    pub fn span_at(&self, offset: usize) -> Span {
        self.piece_at(offset).used_at
    }

    fn piece_at(&self, offset: usize) -> &Piece {
        let mut end = 0;
        let holder = self.pieces.iter().find(|piece| {
            end += piece.text.as_ref().map_or(0, String::len);
            offset < end
        });
        holder.unwrap_or(&self.pieces[self.pieces.len() - 1])
    }
}
