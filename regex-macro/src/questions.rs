//! What only rustc knows: whether a `#[cfg]` holds, and the text of a fragment.
//!
//! A macro that needs to know expands to code that calls it again, with the answer after its input.
//! It asks the same questions in the same order each time, so the answers need no labels.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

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
    pub path: TokenStream,
    pub span: Span,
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
