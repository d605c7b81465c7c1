//! `replace!` and `replace_all!`, which check their template against the pattern's groups.

use std::ops::Range;

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::quote;
use regex_aot_core::syntax::{Error, Haystack, Pattern, closest};
use syn::LitByteStr;
use syn::parse::Parser;

use crate::context::{Context, Parsed};
use crate::expression::{pattern_and_text, regex_value};
use crate::failure::{Failure, Result};
use crate::source::{Written, look_up};

enum Template {
    Text(Written),
    Bytes(LitByteStr),
}

/// `method` is that of `Regex`.
pub fn expand(context: &Context, input: TokenStream, method: &Ident) -> Result<TokenStream> {
    if !context.options.alloc {
        let message = format!("`{method}!` needs the `alloc` feature of regex-aot");
        return Err(Failure::new(Span::call_site(), message));
    }
    let (written, text, template) = arguments(input, context.haystack)?;
    let mut all = vec![&written];
    all.extend(if let Template::Text(own) = &template {
        Some(own)
    } else {
        None
    });
    let mut sources = look_up(&all, context)?;
    let source = sources.remove(0);
    let parsed = Parsed {
        pattern: source.pattern(context.haystack)?,
        source,
    };

    let (template, dependencies) = match template {
        Template::Bytes(literal) => {
            let shown = String::from_utf8_lossy(&literal.value()).into_owned();
            check(&shown, &parsed.pattern)
                .map_err(|error| Failure::new(literal.span(), error.render(&shown)))?;
            (literal.value(), None)
        }
        Template::Text(_) => {
            let text = sources[0].text()?;
            check(&text, &parsed.pattern).map_err(|error| sources[0].failure(&text, &error))?;
            (text.into_bytes(), Some(&sources[0].dependencies))
        }
    };
    let template = match context.haystack {
        Haystack::Text => Literal::string(&String::from_utf8_lossy(&template)),
        Haystack::Bytes => Literal::byte_string(&template),
    };
    context.with_function(
        || regex_value(context, parsed, true).map(|regex| quote!({ #dependencies #regex })),
        |regex| quote!((#regex).#method(#text, #template)),
    )
}

/// The text is all that stands between the pattern and the last comma, since its generics may have commas too.
fn arguments(
    input: TokenStream,
    haystack: Haystack,
) -> syn::Result<(Written, TokenStream, Template)> {
    let (pattern, rest) = pattern_and_text.parse2(input)?;
    let mut text = Vec::from_iter(rest);
    let is_comma =
        |token: &TokenTree| matches!(token, TokenTree::Punct(own) if own.as_char() == ',');
    text.truncate(text.len() - usize::from(text.last().is_some_and(is_comma)));
    let Some(comma) = text.iter().rposition(is_comma) else {
        return Err(syn::Error::new(
            pattern.span,
            "expected a pattern, the text and a template, with commas between them",
        ));
    };
    let template = TokenStream::from_iter(text.drain(comma..).skip(1));
    let template = match syn::parse2(template.clone()) {
        Ok(literal) if haystack == Haystack::Bytes => Template::Bytes(literal),
        _ => Template::Text(syn::parse2(template).map_err(|error| {
            let message = "the template must be a string literal\nhelp: for a closure or a variable, call `regex!(..).replace_all(text, ..)`";
            syn::Error::new(error.span(), message)
        })?),
    };
    Ok((pattern, text.into_iter().collect(), template))
}

/// Reads each `$` as `Captures::expand` does, and refuses a group that the pattern lacks.
fn check(template: &str, pattern: &Pattern) -> std::result::Result<(), Error> {
    let mut at = 0;
    while let Some(dollar) = template[at..].find('$').map(|offset| at + offset) {
        let rest = &template[dollar + 1..];
        let bare = rest.find(|own: char| !own.is_ascii_alphanumeric() && own != '_');
        let (name, len) = match rest
            .strip_prefix('{')
            .and_then(|inside| inside.split_once('}'))
        {
            Some((name, _)) => (name, name.len() + 2),
            None => (
                &rest[..bare.unwrap_or(rest.len())],
                bare.unwrap_or(rest.len()),
            ),
        };
        at = dollar + 1 + len + usize::from(rest.starts_with('$'));
        if len > 0 && !has_group(pattern, name) {
            return Err(unknown_group(pattern, name, dollar..at));
        }
    }
    Ok(())
}

fn has_group(pattern: &Pattern, name: &str) -> bool {
    let names = &pattern.group_names;
    name.parse().is_ok_and(|number: usize| number < names.len())
        || names.iter().flatten().any(|own| own == name)
}

fn unknown_group(pattern: &Pattern, name: &str, span: Range<usize>) -> Error {
    let (names, count) = (
        pattern.group_names.iter().flatten(),
        pattern.group_names.len() - 1,
    );
    let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
    let is_braced = span.len() > 1 + name.len();
    let mut splits = (1..name.len())
        .rev()
        .filter_map(|at| name.split_at_checked(at));
    let split = splits.find(|(start, _)| !is_braced && has_group(pattern, start));
    let help = match (closest(name, names.map(String::as_str)), split) {
        (Some(similar), None) => format!("did you mean `${{{similar}}}`?"),
        (Some(similar), Some((start, _))) if similar != start => {
            format!("did you mean `${{{similar}}}`?")
        }
        (_, Some((start, rest))) => {
            format!("for the group `{start}` and then `{rest}`, write `${{{start}}}{rest}`")
        }
        _ if is_number => format!(
            "the pattern has {count} capturing group{}; a dollar sign is `$$`",
            if count == 1 { "" } else { "s" }
        ),
        _ => format!("name a group with `(?<{name}>..)`, or write `$$` for a dollar sign"),
    };
    Error::new(span, format!("the pattern has no group `{name}`")).with_help(help)
}
