//! Replaces each fragment, file and environment variable of a pattern with its text.

use std::env;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{LitStr, Path};

use super::written::{Part, Written, literal};
use super::{Piece, Source, include};
use crate::context::Context;
use crate::failure::{Failure, Result};

/// Looks up all the patterns of one macro call together, so that rustc is asked only once.
pub fn look_up(patterns: &[&Written], context: &Context) -> Result<Vec<Source>> {
    let mut paths = Vec::new();
    for pattern in patterns {
        pattern.list_fragments(&mut paths);
    }
    let mut distinct: Vec<&Path> = Vec::new();
    for path in paths {
        if !distinct.iter().any(|known| is_same_fragment(known, path)) {
            distinct.push(path);
        }
    }
    let answers = context.answers.fragments(&distinct)?;
    let fragments = Vec::from_iter(distinct.iter().copied().zip(answers));
    let sources = patterns
        .iter()
        .map(|pattern| source(pattern, &fragments, context));
    sources.collect()
}

/// `$crate` looks the same whichever crate it stands for.
fn is_same_fragment(one: &Path, other: &Path) -> bool {
    let spelling = |path: &Path| path.to_token_stream().to_string();
    std::ptr::eq(one, other)
        || (spelling(one) == spelling(other) && one.segments[0].ident != "$crate")
}

fn source(
    written: &Written,
    fragments: &[(&Path, &TokenStream)],
    context: &Context,
) -> Result<Source> {
    let (mut pieces, mut dependencies) = (Vec::new(), TokenStream::new());
    for part in &written.parts {
        match part {
            Part::Literal(piece) => pieces.push(piece.clone()),
            Part::Fragment(path) => {
                let answer = fragments
                    .iter()
                    .find(|known| is_same_fragment(known.0, path));
                let answer = answer.expect("every fragment was asked for").1.clone();
                let used_at = path.segments[path.segments.len() - 1].ident.span();
                pieces.extend((|input: ParseStream| decode(input, used_at)).parse2(answer)?);
            }
            Part::File(path) => {
                let path = source(path, fragments, context)?;
                pieces.push(include::read(&path, context, &mut dependencies)?);
                dependencies.extend(path.dependencies);
            }
            Part::Variable(name) => {
                let name = source(name, fragments, context)?;
                pieces.push(variable(&name, &mut dependencies)?);
                dependencies.extend(name.dependencies);
            }
        }
    }
    if pieces.is_empty() {
        pieces.push(Piece::of_text(String::new(), written.span));
    }
    Ok(Source {
        pieces,
        dependencies,
    })
}

/// What the fragment `name` hands to a macro that asks for it: each piece after its origin.
pub fn encode(source: &Source, name: &str) -> TokenStream {
    let own = format!("the fragment `{name}`");
    let pieces = source.pieces.iter().map(|piece| {
        let (origin, token) = (piece.origin.as_ref().unwrap_or(&own), &piece.token);
        quote!(#origin #token)
    });
    pieces.collect()
}

fn decode(input: ParseStream, used_at: Span) -> syn::Result<Vec<Piece>> {
    let mut pieces = Vec::new();
    while !input.is_empty() {
        let origin = Some(input.parse::<LitStr>()?.value());
        pieces.push(Piece {
            origin,
            used_at,
            ..literal(input.parse()?, used_at)?
        });
    }
    Ok(pieces)
}

fn variable(name: &Source, dependencies: &mut TokenStream) -> Result<Piece> {
    let (span, name) = (name.span(), name.text()?);
    let text = env::var(&name)
        .map_err(|error| Failure::new(span, format!("cannot read `{name}`: {error}")))?;
    dependencies.extend(quote!(
        const _: &::core::primitive::str = ::core::env!(#name);
    ));
    Ok(Piece {
        origin: Some(format!("the environment variable `{name}`")),
        ..Piece::of_text(text, span)
    })
}
