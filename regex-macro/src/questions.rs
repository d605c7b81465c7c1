//! What only rustc knows: whether a `#[cfg]` holds, and the text of a fragment.
//!
//! A macro that needs to know expands to code that calls it again, with the answer after its input.
//! It asks the same questions in the same order each time, so the answers need no labels.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, LitBool, Path, bracketed};

use crate::failure::{Failure, Result};

/// The first token of a question to a fragment. Any other macro refuses it, and rustc then quotes
/// it in the error.
pub const ASKS_FOR_TEXT: &str = "only a macro from `pattern!` can be part of a pattern";

pub enum Question {
    /// Whether patterns become code or tables. The answer stands before the input.
    Form,
    /// Whether this predicate of `cfg` holds.
    Condition(TokenStream),
    /// The text of each of these.
    Fragments(Vec<Callee>),
}

/// The path of a macro.
pub struct Callee {
    path: TokenStream,
    span: Span,
}

/// A call of `expand!`.
#[derive(Clone)]
pub struct Call {
    /// `$crate`
    pub runtime: Ident,
    /// Its whole input, earlier answers included.
    pub tokens: TokenStream,
    /// It expands to items, and not to an expression.
    pub makes_items: bool,
}

impl Call {
    pub fn ask(&self, question: Question) -> TokenStream {
        let (runtime, tokens) = (&self.runtime, &self.tokens);
        let expand = quote!(#runtime::__private::expand);
        let either = |predicate: TokenStream, [yes, no]: [TokenStream; 2]| match self.makes_items {
            true => quote! {
                #[cfg(#predicate)] #expand! { #yes }
                #[cfg(not(#predicate))] #expand! { #no }
            },
            false => quote!(match () {
                #[cfg(#predicate)] () => #expand! { #yes },
                #[cfg(not(#predicate))] () => #expand! { #no },
            }),
        };
        match question {
            Question::Form => either(
                quote!(debug_assertions),
                [quote!(tables #tokens), quote!(code #tokens)],
            ),
            Question::Condition(predicate) => {
                either(predicate, [quote!(#tokens true), quote!(#tokens false)])
            }
            // Each fragment adds its text and calls the next, which takes one level of rustc's
            // recursion limit.
            Question::Fragments(paths) => {
                let (mut callee, mut input) = (expand, tokens.clone());
                for Callee { path, span } in paths.into_iter().rev() {
                    let mut opening = Literal::string(ASKS_FOR_TEXT);
                    opening.set_span(span);
                    input = quote_spanned!(span=> #opening { #callee } { #input });
                    callee = path;
                }
                quote!(#callee! { #input })
            }
        }
    }
}

#[derive(Default)]
pub struct Answers {
    conditions: Vec<bool>,
    fragments: Vec<TokenStream>,
}

impl Parse for Answers {
    fn parse(input: ParseStream) -> syn::Result<Answers> {
        let mut answers = Answers::default();
        while input.peek(LitBool) {
            answers.conditions.push(input.parse::<LitBool>()?.value);
        }
        while !input.is_empty() {
            let pieces;
            bracketed!(pieces in input);
            answers.fragments.push(pieces.parse()?);
        }
        Ok(answers)
    }
}

impl Answers {
    /// The items whose conditions all hold. A macro asks this once, and before any fragment.
    pub fn enabled<T>(&self, items: Vec<(Conditions, T)>) -> Result<Vec<T>> {
        let (mut asked, mut enabled) = (Vec::new(), Vec::new());
        for (conditions, item) in items {
            let mut all_hold = true;
            for predicate in conditions.0 {
                let spelling = predicate.to_string();
                let index = asked.iter().position(|known| *known == spelling);
                let index = index.unwrap_or_else(|| {
                    asked.push(spelling);
                    asked.len() - 1
                });
                let answer = self.conditions.get(index);
                all_hold &= answer.ok_or(Failure::Unanswered(Question::Condition(predicate)))?;
            }
            if all_hold {
                enabled.push(item);
            }
        }
        Ok(enabled)
    }

    /// The encoded text of each of `paths`. A macro asks this once.
    pub fn fragments(&self, paths: &[&Path]) -> Result<&[TokenStream]> {
        if self.fragments.len() < paths.len() {
            let paths = paths.iter().map(|path| Callee {
                path: quote!(#path),
                span: path.segments[0].ident.span(),
            });
            return Err(Failure::Unanswered(Question::Fragments(paths.collect())));
        }
        Ok(&self.fragments)
    }
}

/// The predicates of the `#[cfg]` attributes on something.
pub struct Conditions(Vec<TokenStream>);

impl Conditions {
    pub fn of(attributes: &[Attribute]) -> syn::Result<Conditions> {
        let predicate = |attribute: &Attribute| match attribute.path().is_ident("cfg") {
            true => Ok(attribute.meta.require_list()?.tokens.clone()),
            false => Err(syn::Error::new_spanned(
                attribute,
                "only `#[cfg(..)]` can stand here",
            )),
        };
        let predicates = attributes.iter().map(predicate);
        predicates.collect::<syn::Result<_>>().map(Conditions)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Parse for Conditions {
    fn parse(input: ParseStream) -> syn::Result<Conditions> {
        Conditions::of(&input.call(Attribute::parse_outer)?)
    }
}
