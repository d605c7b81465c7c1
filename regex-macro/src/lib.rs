//! The procedural macros behind `regex-aot`. Not a public API: use that crate's macros.
//!
//! Each of those is a `macro_rules!` wrapper that calls [`expand!`] with the runtime's path and
//! features. A procedural macro can learn neither by itself.

mod alternatives;
mod answers;
mod arms;
mod captures;
mod context;
mod expression;
mod failure;
mod form;
mod fragment;
mod from_match;
mod groups;
mod lint;
mod manual;
mod questions;
mod replace;
mod source;

use proc_macro::TokenStream;
use syn::Ident;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};

use arms::Extent;
use context::Context;
use failure::{Failure, Result};
use form::Choice;
use questions::Call;

/// Takes a form if it has asked for one, `{ $crate [features] haystack macro_name input }`, and then the
/// answers to its other questions.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    let expansion = expand_call.parse(input);
    expansion.unwrap_or_else(failure::report).into()
}

fn expand_call(tokens: ParseStream) -> syn::Result<proc_macro2::TokenStream> {
    let whole = tokens.cursor().token_stream();
    let answered = tokens.parse::<Option<Ident>>()?;
    let request;
    syn::braced!(request in tokens);
    let (runtime, features) = (request.call(Ident::parse_any)?, request.parse()?);
    let (haystack, name): (Ident, Ident) = (request.parse()?, request.parse()?);
    let call = Call {
        runtime,
        tokens: whole,
        makes_items: name == "pattern" || name == "from_match",
    };
    let mut context = Context::new(
        &call,
        &features,
        &haystack,
        request.parse()?,
        tokens.parse()?,
    )?;
    if let Some(form) = answered.and_then(|word| form::named(&word.to_string())) {
        (context.options.tuning.form, context.choice) = (form, Choice::Answered);
    }
    if let Some(form) = (!call.makes_items)
        .then(|| form::take_attribute(&mut context.input))
        .flatten()
    {
        context.settle(form);
    }
    let expansion = dispatch(context, &name);
    Ok(expansion.unwrap_or_else(|failure| failure.into_expansion(&call)))
}

fn dispatch(context: Context, name: &Ident) -> Result<proc_macro2::TokenStream> {
    let input = context.input.clone();
    match name.to_string().as_str() {
        "regex" => expression::regex(context, input),
        "regex_tuned" => expression::regex_tuned(context, input),
        "regex_set" => expression::regex_set(context, input),
        "stream" => expression::stream(&context, input),
        "is_match" => expression::is_match(&context, input),
        "captures" => captures::first(&context, input),
        "captures_iter" => captures::each(&context, input),
        "regex_match" => arms::expand(&context, input, Extent::WholeText),
        "regex_search" => arms::expand(&context, input, Extent::Anywhere),
        "replace" | "replace_all" => replace::expand(&context, input, name),
        "pattern" => fragment::define(&context, input),
        "from_match" => from_match::implement(context, input),
        _ => Err(Failure::new(name.span(), "unknown macro")),
    }
}

/// Implements `FromMatch` for a struct or an enum with `#[regex("pattern")]` attributes.
///
/// The trait of the same name has the rules and an example.
#[proc_macro_derive(FromMatch, attributes(regex))]
pub fn derive_from_match(item: TokenStream) -> TokenStream {
    from_match::forward(item.into())
        .unwrap_or_else(failure::report)
        .into()
}

/// The text of a page of the manual, by its name, with links that work in rustdoc.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(name: TokenStream) -> TokenStream {
    manual::page(name.into())
        .unwrap_or_else(failure::report)
        .into()
}
