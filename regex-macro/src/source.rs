//! A pattern as it is written in Rust: a string literal, or a `concat!` of literals.

use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use regex_aot_core::syntax::{self, Haystack, Pattern};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Lit, Macro, Token};

use crate::failure::{Failure, Result};

const NOT_A_LITERAL: &str = "the pattern must be a string literal or a `concat!` of literals, \
    because it is compiled with the program\n\
    help: for a pattern that is known only at run time, use the regex crate";

const MISSING_RAW_PREFIX: &str = "\nhelp: Rust reads the backslashes of this literal first; to \
    keep them as written, add the `r` prefix of a raw string";

pub struct Source {
    /// Never empty.
    pieces: Vec<Piece>,
}

struct Piece {
    token: Literal,
    /// Absent if rustc has refused the literal.
    text: Option<String>,
}

impl Piece {
    fn new(text: String, span: Span) -> Piece {
        let mut token = Literal::string("");
        token.set_span(span);
        Piece {
            token,
            text: Some(text),
        }
    }
}

impl Parse for Source {
    fn parse(input: ParseStream) -> syn::Result<Source> {
        let span = input.span();
        match input.fork().parse() {
            Ok(Lit::Str(_) | Lit::Verbatim(_)) | Err(_) => {
                input.call(pieces).map(|pieces| Source { pieces })
            }
            Ok(Lit::ByteStr(_)) => Err(syn::Error::new(
                span,
                "the pattern must be a string, also when it searches bytes\n\
                 help: remove the `b`, and write `(?-u)\\xFF` in a raw string for a byte",
            )),
            Ok(_) => Err(syn::Error::new(
                span,
                "the pattern must be a string literal",
            )),
        }
    }
}

/// One argument of `concat!`.
fn pieces(input: ParseStream) -> syn::Result<Vec<Piece>> {
    let span = input
        .cursor()
        .literal()
        .map_or(input.span(), |(token, _)| token.span());
    let refusal = || syn::Error::new(span, NOT_A_LITERAL);
    if !input.peek(Lit) {
        let call: Macro = input.parse().map_err(|_| refusal())?;
        return match call.path.segments.last() {
            Some(name) if name.ident == "concat" => concatenated(call.tokens, span),
            Some(name) if name.ident == "stringify" => match syn::parse2(call.tokens) {
                Ok(token @ (TokenTree::Ident(_) | TokenTree::Literal(_) | TokenTree::Group(_))) => {
                    Ok(vec![Piece::new(token.to_string(), span)])
                }
                _ => Err(refusal()),
            },
            _ => Err(refusal()),
        };
    }
    let (token, text) = match input.parse()? {
        Lit::Str(string) if string.suffix().is_empty() => (string.token(), Some(string.value())),
        Lit::Char(character) => (character.token(), Some(character.value().into())),
        Lit::Int(number) => (number.token(), Some(number.base10_digits().into())),
        Lit::Float(number) => (number.token(), Some(number.base10_digits().into())),
        Lit::Bool(truth) => return Ok(vec![Piece::new(truth.value.to_string(), span)]),
        Lit::Verbatim(token) => (token, None),
        _ => return Err(refusal()),
    };
    Ok(vec![Piece { token, text }])
}

fn concatenated(arguments: TokenStream, span: Span) -> syn::Result<Vec<Piece>> {
    let list =
        |input: ParseStream| Punctuated::<_, Token![,]>::parse_terminated_with(input, pieces);
    let mut all: Vec<Piece> = list.parse2(arguments)?.into_iter().flatten().collect();
    if all.is_empty() {
        all.push(Piece::new(String::new(), span));
    }
    Ok(all)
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
            Failure::new(self.span_at(error.span.start), message)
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
        quoted.is_some_and(|raw| raw.contains('\\') && syntax::parse(raw, haystack).is_ok())
    }

    /// `error`, placed at the literal that holds the fault.
    pub fn failure(&self, text: &str, error: &syntax::Error) -> Failure {
        Failure::new(self.span_at(error.span.start), error.render(text))
    }

    pub fn span(&self) -> Span {
        self.pieces[0].token.span()
    }

    /// The literal that names the group `name`.
    pub fn span_of_group(&self, name: &str) -> Span {
        let written = format!("<{name}>");
        let names_it = |piece: &&Piece| {
            piece
                .text
                .as_ref()
                .is_some_and(|text| text.contains(&written))
        };
        self.pieces
            .iter()
            .find(names_it)
            .map_or(self.span(), |piece| piece.token.span())
    }

    fn span_at(&self, offset: usize) -> Span {
        let mut end = 0;
        let holder = self.pieces.iter().find(|piece| {
            end += piece.text.as_ref().map_or(0, String::len);
            offset < end
        });
        holder
            .or(self.pieces.last())
            .map_or(self.span(), |piece| piece.token.span())
    }
}
