//! The procedural macros behind `regex-aot`. Not a public API: use that crate's macros.
//!
//! Each of those is a `macro_rules!` wrapper that calls [`expand!`] with the runtime's path and
//! features. A procedural macro can learn neither by itself.

mod alternatives;
mod arms;
mod context;
mod expression;
mod failure;
mod from_match;
mod source;

use proc_macro::TokenStream;
use syn::Ident;
use syn::parse::{ParseStream, Parser};

use context::Context;
use failure::{Failure, Result};

/// Takes `$crate [features] haystack macro_name`, then that macro's own input.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    let header = |input: ParseStream| Ok((input.parse()?, input.parse()?, input.parse()?));
    let expansion = match header.parse(input) {
        Ok((context, name, input)) => dispatch(context, name, input),
        Err(error) => Err(error.into()),
    };
    expansion.unwrap_or_else(Failure::into_expression).into()
}

fn dispatch(
    context: Context,
    name: Ident,
    input: proc_macro2::TokenStream,
) -> Result<proc_macro2::TokenStream> {
    match name.to_string().as_str() {
        "regex" => expression::regex(context, input),
        "regex_tuned" => expression::regex_tuned(context, input),
        "regex_set" => expression::regex_set(&context, input),
        "stream" => expression::stream(&context, input),
        "is_match" => expression::is_match(&context, input),
        "captures" => expression::captures(&context, input),
        "regex_match" => arms::regex_match(&context, input),
        "from_match" => from_match::implement(&context, input),
        _ => Err(Failure::new(name.span(), "unknown macro")),
    }
}

/// Implements `FromMatch` for a struct or an enum with `#[regex("pattern")]` attributes.
///
/// The trait of the same name has the rules and an example.
#[proc_macro_derive(FromMatch, attributes(regex))]
pub fn derive_from_match(item: TokenStream) -> TokenStream {
    from_match::forward(item.into())
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

/// The Unicode tables that the runtime's kernels share.
#[doc(hidden)]
#[proc_macro]
pub fn unicode_tables(_: TokenStream) -> TokenStream {
    context::tokens(&regex_aot_core::unicode_tables()).into()
}
