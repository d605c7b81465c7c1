//! What rustc has answered to a macro's questions.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, LitBool, Path, bracketed};

use crate::failure::{Failure, Result};
use crate::questions::{Callee, Question};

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
