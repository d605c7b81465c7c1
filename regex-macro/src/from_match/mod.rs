//! `#[derive(FromMatch)]`
//!
//! The impl shares a scope with the caller's types, so its own names carry a prefix.

mod attributes;
mod shape;

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::DeriveInput;
use syn::spanned::Spanned;

use crate::alternatives::{Alternatives, whole_text};
use crate::context::{Context, enclosed};
use crate::failure::Result;
use attributes::Attributes;
use shape::Binding;

/// Hands the item to the runtime's wrapper macro, which calls [`implement`].
pub fn forward(tokens: TokenStream) -> syn::Result<TokenStream> {
    let item: DeriveInput = syn::parse2(tokens.clone())?;
    let mut attributes = Attributes::default();
    // A fault in the attributes is reported by `implement`, beside a stand-in impl.
    attributes.read(&item.attrs).ok();
    let runtime = attributes
        .runtime
        .map_or_else(|| quote!(::regex_aot), ToTokens::into_token_stream);
    Ok(quote!(#runtime::__expand! { text from_match #tokens }))
}

/// The parts of the impl that depend on the patterns.
struct Searches {
    whole: TokenStream,
    anywhere: TokenStream,
    /// The body of `FromMatch::search`.
    search: TokenStream,
    /// Predicates for the `where` clause, each with its comma.
    bounds: TokenStream,
}

pub fn implement(context: &Context, tokens: TokenStream) -> Result<TokenStream> {
    let item: DeriveInput = syn::parse2(tokens)?;
    Ok(match searches(context, &item) {
        Ok(searches) => impls(context, &item, searches),
        Err(failure) => {
            // Without an impl, each use of the type would be a further error.
            let support = context.support();
            let stand_in = Searches {
                whole: quote!(#support::Alternatives::NONE),
                anywhere: quote!(#support::Alternatives::NONE),
                search: quote!(::core::option::Option::None),
                bounds: TokenStream::new(),
            };
            let (error, impls) = (failure.into_items(), impls(context, &item, stand_in));
            quote!(#error #impls)
        }
    })
}

fn searches(context: &Context, item: &DeriveInput) -> Result<Searches> {
    let shapes = shape::shapes(item)?;
    let members = shapes.iter().map(|shape| context.read(&shape.source));
    let members = members.collect::<Result<Vec<_>>>()?;
    let bindings = shapes
        .iter()
        .zip(&members)
        .map(|(shape, member)| shape.bindings(member));
    let bindings = bindings.collect::<Result<Vec<_>>>()?;

    let is_read = |index: usize| !bindings[index].is_empty();
    let Alternatives {
        items,
        warnings,
        group_count,
        ..
    } = Alternatives::compile_reading(context, &members, is_read)?;
    let members = Vec::from_iter(members.into_iter().map(whole_text));
    let whole = Alternatives::compile_reading(context, &members, is_read)?;

    let support = context.support();
    let arms = shapes
        .iter()
        .zip(&bindings)
        .enumerate()
        .map(|(index, (shape, bindings))| {
            let constructor = &shape.constructor;
            let fields = bindings.iter().map(|binding| field(&support, binding));
            let index = if index + 1 == shapes.len() {
                quote!(_)
            } else {
                quote!(#index)
            };
            quote!(#index => #constructor { #(#fields,)* })
        });
    let search = quote! {
        use #support::ViaFromStr as _;
        let __regex_aot_found = __regex_aot_alternatives
            .search::<#group_count>(__regex_aot_text, __regex_aot_start, __regex_aot_cursor)?;
        ::core::option::Option::Some(__regex_aot_found.convert(|__regex_aot_groups| {
            ::core::result::Result::Ok(match __regex_aot_groups.alternative() { #(#arms,)* })
        }))
    };
    let generic = bindings.iter().flatten().map(|binding| binding.value_type);
    let generic = generic.filter(|value_type| is_type_parameter(item, value_type));
    Ok(Searches {
        whole: enclosed(whole.items, quote!(ALTERNATIVES)),
        anywhere: enclosed(quote!(#items #warnings), quote!(ALTERNATIVES)),
        search,
        bounds: quote!(#(#generic: ::core::str::FromStr,)*),
    })
}

fn is_type_parameter(item: &DeriveInput, value_type: &syn::Type) -> bool {
    let mut parameters = item.generics.type_params();
    matches!(
        Vec::from_iter(value_type.to_token_stream()).as_slice(),
        [TokenTree::Ident(name)] if parameters.any(|parameter| parameter.ident == *name)
    )
}

fn field(support: &TokenStream, binding: &Binding) -> TokenStream {
    let Binding {
        member,
        label,
        group,
        value_type,
        is_option,
    } = binding;
    // A type without `FromStr` is then reported at the field.
    let function = quote_spanned!(value_type.span()=> convert);
    let method = if *is_option {
        quote!(optional_field)
    } else {
        quote!(field)
    };
    quote!(#member: __regex_aot_groups.#method(#group, #label, #support::Conversion::<#value_type>::#function)?)
}

/// The trait's impl, and inherent functions that work without the trait in scope.
fn impls(context: &Context, item: &DeriveInput, searches: Searches) -> TokenStream {
    let Searches {
        whole,
        anywhere,
        search,
        bounds,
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
    // Skips the opening `<`, which an item without parameters does not have.
    let mut other_parameters =
        TokenStream::from_iter(parameters.to_token_stream().into_iter().skip(1));
    if other_parameters.is_empty() {
        other_parameters = quote!(>);
    }
    let text_type = quote!(&#text ::core::primitive::str);
    let converted = quote!(::core::result::Result<Self, #runtime::FromMatchError>);
    quote! {
        #[automatically_derived]
        impl<#text_parameter, #other_parameters #runtime::FromMatch<#text> for #name #arguments #clause {
            const WHOLE: #support::Alternatives = #whole;
            const ANYWHERE: #support::Alternatives = #anywhere;

            #[inline]
            fn search(
                __regex_aot_alternatives: #support::Alternatives,
                __regex_aot_text: #text_type,
                __regex_aot_start: ::core::primitive::usize,
                __regex_aot_cursor: &mut #runtime::engine::Cursor,
            ) -> ::core::option::Option<(#runtime::engine::Span, #converted)> {
                #search
            }
        }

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
