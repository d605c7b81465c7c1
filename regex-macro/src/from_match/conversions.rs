//! The traits of other crates that a type can ask for: `FromStr` and serde's `Deserialize`.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::DeriveInput;

use super::attributes::Attributes;
use super::shape::{parameters_after, place_of};
use crate::context::Context;
use crate::failure::report;

/// The impls that `item` asks for, each under the `where` clause of its `FromMatch`.
pub fn impls(context: &Context, item: &DeriveInput, clause: &TokenStream) -> TokenStream {
    let asked = Attributes::of(&item.attrs, place_of(item)).unwrap_or_default();
    let (runtime, support, name) = (&context.runtime, context.support(), &item.ident);
    let (parameters, arguments, _) = item.generics.split_for_impl();
    let fail = |span: Span, message: &str| report(syn::Error::new(span, message));
    let borrows = |span, key| {
        let message = format!(
            "`{key}` needs a type that borrows nothing\nhelp: make its fields owned, such as `String`, or call `{name}::parse`"
        );
        item.generics
            .lifetimes()
            .next()
            .map(|_| fail(span, &message))
    };

    let from_str = asked.from_str.map(|span| {
        borrows(span, "from_str").unwrap_or_else(|| quote! {
            #[automatically_derived]
            impl #parameters ::core::str::FromStr for #name #arguments #clause {
                type Err = #runtime::FromMatchError;

                #[inline]
                fn from_str(__regex_aot_text: &::core::primitive::str) -> ::core::result::Result<Self, #runtime::FromMatchError> {
                    <Self as #runtime::FromMatch<'_>>::parse(__regex_aot_text)
                }
            }
        })
    });
    let deserialize = asked.deserialize.map(|span| {
        if !context.has_serde {
            return fail(span, "`deserialize` needs the feature `serde` of regex-aot");
        }
        let parameters = parameters_after(quote!('__regex_aot_de), &item.generics);
borrows(span, "deserialize").unwrap_or_else(|| quote! {
            #[automatically_derived]
            impl #parameters #support::serde::Deserialize<'__regex_aot_de> for #name #arguments #clause {
                fn deserialize<__RegexAotInput: #support::serde::Deserializer<'__regex_aot_de>>(
                    __regex_aot_input: __RegexAotInput,
                ) -> ::core::result::Result<Self, __RegexAotInput::Error> {
                    #support::deserialize(__regex_aot_input)
                }
            }
        })
    });
    quote!(#from_str #deserialize)
}
