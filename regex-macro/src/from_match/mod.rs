//! `#[derive(FromMatch)]`
//!
//! The impl shares a scope with the caller's types, so its own names carry a prefix.

mod attributes;
mod conversions;
mod fields;
mod lexer;
mod shape;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::DeriveInput;

use crate::alternatives::{Alternatives, whole_text};
use crate::context::{Context, enclosed, notices};
use crate::failure::{Failure, Result};

use attributes::{Attributes, Place};
use lexer::Lexer;

/// Hands the item to the runtime's wrapper macro, which calls [`implement`].
pub fn forward(tokens: TokenStream) -> syn::Result<TokenStream> {
    let item: DeriveInput = syn::parse2(tokens.clone())?;
    let mut attributes = Attributes::default();
    // A fault in the attributes is reported by `implement`, beside a stand-in impl.
    attributes.read(&item.attrs, shape::place_of(&item)).ok();
    let runtime = attributes
        .runtime
        .map_or_else(|| quote!(::regex_aot), ToTokens::into_token_stream);
    Ok(quote!(#runtime::__expand! { text from_match #tokens }))
}

/// The parts of the impl that depend on the patterns.
struct Searches {
    whole: TokenStream,
    anywhere: TokenStream,
    /// The body of `FromMatch::from_search`.
    read: TokenStream,
    /// Predicates for the `where` clause, each with its comma.
    bounds: TokenStream,
    lexer: Option<Lexer>,
}

pub fn implement(mut context: Context, tokens: TokenStream) -> Result<TokenStream> {
    let item: DeriveInput = syn::parse2(tokens)?;
    if let Ok(Attributes {
        form: Some(form), ..
    }) = Attributes::of(&item.attrs, shape::place_of(&item))
    {
        context.settle(form);
    }
    context.need_form()?;
    let context = &context;
    Ok(match searches(context, &item) {
        Ok(searches) => impls(context, &item, searches),
        Err(question @ Failure::Unanswered(_)) => return Err(question),
        Err(failure) => {
            // Without an impl, each use of the type would be a further error.
            let support = context.support();
            let stand_in = Searches {
                whole: quote!(#support::Alternatives::NONE),
                anywhere: quote!(#support::Alternatives::NONE),
                read: quote!(::core::option::Option::None),
                bounds: TokenStream::new(),
                lexer: Some(Lexer {
                    items: TokenStream::new(),
                    rules: quote!(#support::NoRules),
                    skips: 0,
                }),
            };
            let (error, impls) = (
                failure.into_expansion(&context.call),
                impls(context, &item, stand_in),
            );
            quote!(#error #impls)
        }
    })
}

fn searches(context: &Context, item: &DeriveInput) -> Result<Searches> {
    let on_item = Attributes::of(&item.attrs, shape::place_of(item))?;
    let shapes = shape::shapes(item, on_item.pattern)?;
    let patterns = shapes.iter().map(|shape| &shape.pattern);
    let mut members = context.read_all(patterns.chain(&on_item.skips))?;
    let skips = members.split_off(shapes.len());
    let bindings = shapes
        .iter()
        .zip(&members)
        .map(|(shape, member)| shape.bindings(member));
    let bindings = bindings.collect::<Result<Vec<_>>>()?;

    let lexer = match shape::place_of(item) {
        Place::Enum => match lexer::compile(context, &skips, &members, &bindings) {
            // An enum that only parses must not fail for the sake of a lexer.
            Err(_) if skips.is_empty() => None,
            lexer => Some(lexer?),
        },
        _ => None,
    };

    let is_read = |index: usize| !bindings[index].is_empty();
    let Alternatives {
        items,
        matches_nothing,
        group_count,
    } = Alternatives::compile(context, &members, is_read)?;
    let notices = notices(&members, &matches_nothing);
    let members = Vec::from_iter(members.into_iter().map(whole_text));
    let whole = Alternatives::compile(context, &members, is_read)?;

    let (runtime, support) = (&context.runtime, context.support());
    let arms = shapes
        .iter()
        .zip(&bindings)
        .enumerate()
        .map(|(index, (shape, bindings))| {
            let constructor = &shape.constructor;
            let fields = bindings
                .iter()
                .map(|binding| fields::field(runtime, &item.generics, binding));
            let index = if index + 1 == shapes.len() {
                quote!(_)
            } else {
                quote!(#index)
            };
            quote!(#index => #constructor { #(#fields,)* })
        });
    let read = quote! {
        // These are named at the caller's tokens, where on edition 2015 `::core` is no path.
        use ::core::default::Default as __RegexAotDefault;
        use #runtime::FromMatch as __RegexAotFromMatch;
        use #support::{DropCause as _, KeepCause as _, ViaFromMatch as _, ViaFromStr as _};
        let __regex_aot_found =
            #support::Groups::<_, #group_count>::locate(__regex_aot_text, __regex_aot_locate)?;
        ::core::option::Option::Some(__regex_aot_found.convert(|__regex_aot_groups| {
            ::core::result::Result::Ok(match __regex_aot_groups.alternative() { #(#arms,)* })
        }))
    };
    let bounds = bindings.iter().flatten();
    Ok(Searches {
        whole: enclosed(whole.items, quote!(ALTERNATIVES)),
        anywhere: enclosed(quote!(#items #notices), quote!(ALTERNATIVES)),
        read,
        lexer,
        bounds: (bounds.map(|binding| fields::bounds(&item.generics, binding))).collect(),
    })
}

/// The trait's impl, and inherent functions that work without the trait in scope.
///
/// The trait's other functions have no inherent twins, which would clash with a type's own `find`
/// or `lex`. For those the trait is imported into the type's module.
fn impls(context: &Context, item: &DeriveInput, searches: Searches) -> TokenStream {
    let Searches {
        whole,
        anywhere,
        read,
        bounds,
        lexer,
    } = searches;
    let (runtime, support) = (&context.runtime, context.support());
    let (name, visibility) = (&item.ident, &item.vis);
    let (parameters, arguments, clause) = item.generics.split_for_impl();
    let predicates = clause.iter().flat_map(|clause| &clause.predicates);
    let clause = quote!(where #(#predicates,)* #bounds);

    // The text outlives whatever the type borrows.
    let text = quote!('__regex_aot_text);
    let borrows = Vec::from_iter(
        item.generics
            .lifetimes()
            .map(|parameter| &parameter.lifetime),
    );
    let text_parameter = if borrows.is_empty() {
        quote!(#text)
    } else {
        quote!(#text: #(#borrows)+*)
    };
    let with_text = shape::parameters_after(text_parameter.clone(), &item.generics);
    let text_type = quote!(&#text ::core::primitive::str);
    let converted = quote!(::core::result::Result<Self, #runtime::FromMatchError>);
    let lexer = lexer.map(
        |Lexer {
             items,
             rules,
             skips,
         }| {
            quote! {
                const _: () = {
                    #items
                    #[automatically_derived]
                    impl #parameters #support::Token for #name #arguments #clause {
                        type Rules = #rules;
                        const SKIPS: ::core::primitive::usize = #skips;
                    }
                };
            }
        },
    );
    let conversions = conversions::impls(context, item, &clause);
    quote! {
        #lexer
        #conversions

        #[automatically_derived]
        impl #with_text #runtime::FromMatch<#text> for #name #arguments #clause {
            const WHOLE: #support::Alternatives = #whole;
            const ANYWHERE: #support::Alternatives = #anywhere;

            #[inline]
            fn from_search(
                __regex_aot_text: #text_type,
                __regex_aot_locate: impl #support::Locate,
            ) -> ::core::option::Option<(#runtime::engine::Span, #converted)> {
                #read
            }
        }

        use #runtime::FromMatch as _;

        impl #parameters #name #arguments #clause {
            /// Reads a value from a text that matches as a whole.
            ///
            /// # Errors
            ///
            /// If the text does not match, or a field cannot be converted.
            #[inline]
            #visibility fn parse<#text_parameter>(__regex_aot_text: #text_type) -> #converted {
                <Self as #runtime::FromMatch<#text>>::parse(__regex_aot_text)
            }

            /// Reads a value from each match in a text.
            #[inline]
            #visibility fn find_iter<#text_parameter>(__regex_aot_text: #text_type) -> #runtime::FromMatchIter<#text, Self> {
                <Self as #runtime::FromMatch<#text>>::find_iter(__regex_aot_text)
            }
        }
    }
}
