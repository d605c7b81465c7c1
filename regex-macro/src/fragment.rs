//! `pattern!`
//!
//! A fragment is a `macro_rules!` macro. Called with nothing, it is its text. Asked by one of our
//! macros, it passes its pieces on, each still placed where it is written.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Ident, Token, Visibility};

use crate::answers::Conditions;
use crate::context::Context;
use crate::failure::Result;
use crate::lint::may_be_forbidden;
use crate::questions::ASKS_FOR_TEXT;
use crate::source::{Written, encode, look_up};

const USAGE: &str = r#"expected one fragment, as in `pattern!(pub NAME = r"...");`"#;

struct Definition {
    attributes: Vec<Attribute>,
    visibility: Visibility,
    name: Ident,
    pattern: Written,
}

impl Parse for Definition {
    fn parse(input: ParseStream) -> syn::Result<Definition> {
        let usage = |error: syn::Error| syn::Error::new(error.span(), USAGE);
        let (attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse()?);
        let name = input.parse().map_err(usage)?;
        input.parse::<Token![=]>().map_err(usage)?;
        let pattern = input.parse()?;
        input.parse::<Option<Token![,]>>()?;
        input.parse::<Option<Token![;]>>()?;
        if !input.is_empty() {
            return Err(input.error(USAGE));
        }
        Ok(Definition {
            attributes,
            visibility,
            name,
            pattern,
        })
    }
}

/// The text is not parsed as a pattern, since a fragment may be any part of one.
pub fn define(context: &Context, input: TokenStream) -> Result<TokenStream> {
    let Definition {
        attributes,
        visibility,
        name,
        pattern,
    } = syn::parse2(input)?;
    let (conditions, attributes): (Vec<_>, Vec<_>) = attributes
        .into_iter()
        .partition(|attribute| attribute.path().is_ident("cfg"));
    let enabled = (context.answers).enabled(vec![(Conditions::of(&conditions)?, &pattern)])?;
    let Some(source) = look_up(&enabled, context)?.pop() else {
        return Ok(TokenStream::new());
    };
    let (text, dependencies) = (source.text()?, &source.dependencies);
    let pieces = encode(&source, &name.unraw().to_string());
    let hidden = unique_name(&name);
    let (export, inline) = match visibility {
        Visibility::Public(_) => {
            // Only a fragment inside a function needs this.
            let allow = (!may_be_forbidden("non_local_definitions", name.span()))
                .then(|| quote!(#[allow(non_local_definitions)]));
            (
                quote!(#[doc(hidden)] #[macro_export] #allow),
                quote!(#[doc(inline)]),
            )
        }
        _ => Default::default(),
    };
    // The `use` gives the macro a path and a visibility, like any other item.
    Ok(quote! {
        #dependencies
        #export
        macro_rules! #hidden {
            () => { #text };
            (#ASKS_FOR_TEXT { $($callee:tt)* } { $($input:tt)* } $($answers:tt)*) => {
                $($callee)*! { $($input)* $($answers)* [#pieces] }
            };
        }
        #(#attributes)*
        #inline
        #visibility use #hidden as #name;
    })
}

/// Exported macros all land in the crate's root, and two modules may use the same name. The debug
/// form of the call's span tells apart even two expansions of the same tokens.
fn unique_name(name: &Ident) -> Ident {
    let mut hasher = DefaultHasher::new();
    format!("{:?} {:?}", Span::call_site(), name.span()).hash(&mut hasher);
    let (name, hash) = (name.unraw(), hasher.finish());
    format_ident!("__pattern_{name}_{hash:x}", span = Span::call_site())
}
