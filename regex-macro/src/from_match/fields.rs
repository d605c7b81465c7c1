//! The expression that fills a field, and what it asks of the type's parameters.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Generics;
use syn::spanned::Spanned;

use super::shape::{Binding, IfAbsent};

/// `member: value`, from `__regex_aot_groups`. The runtime's `Conversion` says how the types choose
/// among these calls.
pub fn field(runtime: &Ident, generics: &Generics, binding: &Binding) -> TokenStream {
    let Binding {
        member,
        label,
        group,
        value_type,
        if_absent,
        with,
    } = binding;
    let (support, group) = (
        quote!(#runtime::__private),
        group.number(quote!(__regex_aot_groups)),
    );
    let converted = match with {
        Some(function) => {
            let result = quote!(::core::result::Result<#value_type, _>);
            let text = quote!(__regex_aot_group.as_str());
            let call = quote_spanned!(function.span()=> #function(#text));
            quote!({ let __regex_aot_result: #result = #call; __regex_aot_result })
        }
        None => {
            // A type that cannot be converted is then reported at the field.
            let nested = quote_spanned!(value_type.span()=> __RegexAotFromMatch::from_group);
            quote!(#support::Conversion::<#value_type>::NEW.convert(__regex_aot_group, #nested))
        }
    };
    let cause = match may_borrow_error(generics, binding) {
        true => quote!(|_| #support::Cause::NONE),
        false => quote!(|__regex_aot_error| #support::Failed(__regex_aot_error).into_cause()),
    };
    let convert = quote!(|__regex_aot_group| (#converted).map_err(#cause));
    let optional = quote!(__regex_aot_groups.optional_field(#group, #label, #convert)?);
    match if_absent {
        IfAbsent::Impossible => {
            quote!(#member: __regex_aot_groups.field(#group, #label, #convert)?)
        }
        IfAbsent::None => quote!(#member: #optional),
        IfAbsent::Default => {
            let default = quote_spanned!(value_type.span()=> __RegexAotDefault::default());
            quote!(#member: match #optional {
                ::core::option::Option::Some(__regex_aot_value) => __regex_aot_value,
                ::core::option::Option::None => #default,
            })
        }
    }
}

/// Predicates, each with its comma, for a field whose type is a parameter.
pub fn bounds(generics: &Generics, binding: &Binding) -> TokenStream {
    let tokens = Vec::from_iter(binding.value_type.to_token_stream());
    let [TokenTree::Ident(name)] = &tokens[..] else {
        return TokenStream::new();
    };
    let mut predicates = TokenStream::new();
    if generics.type_params().any(|known| known.ident == *name) {
        if binding.with.is_none() && !bounds_mention(generics, name, "FromMatch") {
            predicates.extend(quote!(#name: ::core::str::FromStr,));
        }
        if binding.if_absent == IfAbsent::Default {
            predicates.extend(quote!(#name: ::core::default::Default,));
        }
    }
    predicates
}

/// Whether the error may be one that is not `'static`. Trait selection ignores lifetimes, so it
/// would choose to keep such an error, and the borrow checker would then refuse.
fn may_borrow_error(generics: &Generics, binding: &Binding) -> bool {
    let value_type = binding.value_type.to_token_stream();
    generics.type_params().any(|parameter| {
        let name = &parameter.ident;
        mentions(value_type.clone(), &name.to_string())
            && !["static", "FromMatch"]
                .iter()
                .any(|word| bounds_mention(generics, name, word))
    })
}

/// Whether the declaration of `parameter`, or a predicate that names it, holds `word`.
fn bounds_mention(generics: &Generics, parameter: &Ident, word: &str) -> bool {
    let declarations = generics.type_params().map(ToTokens::to_token_stream);
    let predicates = generics.where_clause.iter().flat_map(|all| &all.predicates);
    let mut bounds = declarations.chain(predicates.map(ToTokens::to_token_stream));
    bounds.any(|bound| mentions(bound.clone(), &parameter.to_string()) && mentions(bound, word))
}

fn mentions(tokens: TokenStream, word: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(name) => name == word,
        TokenTree::Group(group) => mentions(group.stream(), word),
        _ => false,
    })
}
