//! A pattern as it is written in Rust, before its fragments and files are looked up.

use proc_macro2::{Span, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Ident, Lit, LitStr, Macro, Path, Token};

use super::Piece;

const ACCEPTED: &str = "the pattern must be a string literal, a fragment from `pattern!`, an \
    `include_str!` or a `concat!` of those, because it is compiled with the program";

const ATTRIBUTES: &str = "a pattern takes no attribute here\n\
    help: one `#[code]` or `#[tables]` can stand first in a macro call, and `#[regex(code)]` or `#[regex(tables)]` on a type";
const AT_RUN_TIME: &str = "help: for a pattern that is known only at run time, enable the \
    `dynamic` feature and call `Regex::new`";

pub struct Written {
    pub span: Span,
    pub(super) parts: Vec<Part>,
}

pub(super) enum Part {
    Literal(Piece),
    /// `NAME!()`
    Fragment(Path),
    /// `include_str!(path)`
    File(Written),
    /// `env!(name)`
    Variable(Written),
}

impl Parse for Written {
    fn parse(input: ParseStream) -> syn::Result<Written> {
        if input.peek(Token![#]) {
            return Err(input.error(ATTRIBUTES));
        }
        match input.fork().parse() {
            Ok(Lit::Str(_) | Lit::Verbatim(_)) | Err(_) => operand(input),
            Ok(Lit::ByteStr(_)) => Err(input.error(
                "the pattern must be a string, also when it searches bytes\n\
                 help: remove the `b`, and write `(?-u)\\xFF` in a raw string for a byte",
            )),
            Ok(_) => Err(input.error("the pattern must be a string literal")),
        }
    }
}

impl Written {
    /// Adds the path of each fragment that this names.
    pub(super) fn list_fragments<'w>(&'w self, paths: &mut Vec<&'w Path>) {
        for part in &self.parts {
            match part {
                Part::Literal(_) => {}
                Part::Fragment(path) => paths.push(path),
                Part::File(inner) | Part::Variable(inner) => inner.list_fragments(paths),
            }
        }
    }
}

/// What `concat!` takes as one argument.
fn operand(input: ParseStream) -> syn::Result<Written> {
    let span = input
        .cursor()
        .literal()
        .map_or(input.span(), |(token, _)| token.span());
    let parts = if input.peek(Lit) {
        vec![Part::Literal(literal(input.parse()?, span)?)]
    } else {
        let start = input.fork();
        match input.parse() {
            Ok(call) => called(call, span)?,
            Err(_) => return Err(not_a_literal(&start, span)),
        }
    };
    Ok(Written { span, parts })
}

pub(super) fn literal(literal: Lit, span: Span) -> syn::Result<Piece> {
    let text = match literal {
        Lit::Str(string) if !string.suffix().is_empty() => return Err(suffixed(&string)),
        Lit::Str(string) => return Ok(Piece::of_token(string.token(), Some(string.value()))),
        Lit::Verbatim(token) => return Ok(Piece::of_token(token, None)),
        Lit::Char(character) => character.value().into(),
        Lit::Int(number) => number.base10_digits().into(),
        Lit::Float(number) => number.base10_digits().into(),
        Lit::Bool(truth) => truth.value.to_string(),
        _ => return Err(syn::Error::new(span, ACCEPTED)),
    };
    Ok(Piece::of_text(text, span))
}

fn called(call: Macro, span: Span) -> syn::Result<Vec<Part>> {
    if call.tokens.is_empty() && !is_named(&call, "concat") {
        return Ok(vec![Part::Fragment(call.path)]);
    }
    let operands = || {
        let list =
            |input: ParseStream| Punctuated::<_, Token![,]>::parse_terminated_with(input, operand);
        list.parse2(call.tokens.clone()).map(Vec::from_iter)
    };
    if is_named(&call, "concat") {
        let operands = operands()?.into_iter();
        return Ok(operands.flat_map(|operand| operand.parts).collect());
    }
    if is_named(&call, "include_str") {
        return match <[Written; 1]>::try_from(operands()?) {
            Ok([path]) => Ok(vec![Part::File(path)]),
            Err(_) => Err(syn::Error::new(span, "`include_str!` takes one path")),
        };
    }
    if is_named(&call, "env") {
        // A second argument is only the message for a variable that is not set.
        let name = operands()?.into_iter().take(1);
        return Ok(name.map(Part::Variable).collect());
    }
    match syn::parse2(call.tokens.clone()) {
        Ok(token @ (TokenTree::Ident(_) | TokenTree::Literal(_) | TokenTree::Group(_)))
            if is_named(&call, "stringify") =>
        {
            // A group of this name then binds the variable that the token itself would.
            let piece = Piece::of_text(token.to_string(), token.span());
            Ok(vec![Part::Literal(piece)])
        }
        _ => Err(syn::Error::new(span, format!("{ACCEPTED}\n{AT_RUN_TIME}"))),
    }
}

fn is_named(call: &Macro, name: &str) -> bool {
    let last = call.path.segments.last();
    last.is_some_and(|last| last.ident == name)
}

/// The name that `input` holds, if it is written as the names of constants are.
pub fn constant_name(input: ParseStream) -> Option<Ident> {
    let path = input.fork().call(Path::parse_mod_style).ok()?;
    let name = path.segments.into_iter().next_back()?.ident;
    (!name.to_string().contains(char::is_lowercase)).then_some(name)
}

fn not_a_literal(input: ParseStream, span: Span) -> syn::Error {
    let message = match constant_name(input) {
        Some(name) => format!(
            "a macro cannot read the value of the constant `{name}`\n\
             help: define it with `pattern!({name} = r\"...\");` and write `{name}!()`"
        ),
        None => format!("{ACCEPTED}\n{AT_RUN_TIME}"),
    };
    syn::Error::new(span, message)
}

/// lazy-regex takes flags as a suffix, and `B` for a search of bytes.
fn suffixed(string: &LitStr) -> syn::Error {
    let suffix = string.suffix();
    let flags = suffix.replace('B', "");
    let mut message = format!("a pattern takes no suffix, and this one has `{suffix}`");
    if !flags.chars().all(|flag| "imsxuUR".contains(flag)) {
        message += "\nhelp: remove it; flags go inside the pattern, as in `(?i)`";
    } else if !flags.is_empty() {
        message += &format!("\nhelp: start the pattern with `(?{flags})` instead");
    }
    if suffix.contains('B') {
        message += "\nhelp: to search bytes, use the macro of the same name in `regex_aot::bytes`";
    }
    syn::Error::new(string.span(), message)
}
