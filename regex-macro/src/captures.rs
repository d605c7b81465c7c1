//! `captures!` and `captures_iter!`

use proc_macro2::TokenStream;
use quote::quote;
use regex_aot_core::syntax;
use syn::parse::Parser;

use crate::alternatives::Alternatives;
use crate::context::{Context, Parsed, enclosed, notices};
use crate::expression::pattern_and_text;
use crate::failure::Result;

pub fn first(context: &Context, input: TokenStream) -> Result<TokenStream> {
    let haystack = context.haystack_type();
    expand(
        context,
        input,
        quote! {
            pub fn captures(text: &#haystack) -> ::core::option::Option<Tuple<'_>> {
                ALTERNATIVES.first(text).map(tuple)
            }
        },
    )
}

pub fn each(context: &Context, input: TokenStream) -> Result<TokenStream> {
    let haystack = context.haystack_type();
    expand(
        context,
        input,
        quote! {
            pub fn captures(
                text: &#haystack,
            ) -> impl ::core::iter::FusedIterator<Item = Tuple<'_>> + ::core::clone::Clone {
                ::core::iter::Iterator::map(ALTERNATIVES.each(text), tuple)
            }
        },
    )
}

/// Calls `function`, which is named `captures` and can use `ALTERNATIVES`, `Tuple` and `tuple`.
fn expand(context: &Context, input: TokenStream, function: TokenStream) -> Result<TokenStream> {
    let (written, text) = pattern_and_text.parse2(input)?;
    let parsed = context.read(&written)?;
    context.with_function(
        || compile(context, parsed, function),
        |function| quote!((#function)(#text)),
    )
}

fn compile(context: &Context, parsed: Parsed, function: TokenStream) -> Result<TokenStream> {
    let parsed = [parsed];
    let Alternatives {
        items,
        matches_nothing,
        group_count,
    } = Alternatives::compile(context, &parsed, |_| true)?;
    let (support, haystack) = (context.support(), context.haystack_type());
    let notices = notices(&parsed, &matches_nothing);
    let present = syntax::always_present(&parsed[0].pattern);
    let (types, values): (Vec<_>, Vec<_>) = (present.iter().enumerate())
        .map(|(group, always)| match always {
            true => (quote!(&'h #haystack), quote!(groups.text(#group))),
            false => (
                quote!(::core::option::Option<&'h #haystack>),
                quote!(groups.optional_text(#group)),
            ),
        })
        .unzip();
    let items = quote! {
        #items
        #notices
        type Tuple<'h> = (#(#types,)*);
        #[inline]
        fn tuple(groups: #support::Groups<'_, #haystack, #group_count>) -> Tuple<'_> {
            (#(#values,)*)
        }
        #[inline]
        #function
    };
    Ok(enclosed(items, quote!(captures)))
}
