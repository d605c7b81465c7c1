//! Why a macro could not expand.

use std::fmt::Display;

use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::ToTokens;

use crate::questions::{Call, Question};

pub type Result<T> = std::result::Result<T, Failure>;

pub enum Failure {
    Error(syn::Error),
    /// A string with an escape that Rust lacks, such as `"\d"`. rustc has already said so, and
    /// suggested a raw string.
    Reported(Literal),
    /// It can once rustc has answered.
    Unanswered(Question),
}

impl Failure {
    pub fn new(span: Span, message: impl Display) -> Failure {
        Failure::Error(syn::Error::new(span, message))
    }

    /// What `call` expands to instead. As an expression, rustc takes an error to be of any type, so
    /// that no second error follows.
    pub fn into_expansion(self, call: &Call) -> TokenStream {
        match self {
            Failure::Error(error) => report(error),
            Failure::Reported(_) if call.makes_items => TokenStream::new(),
            Failure::Reported(literal) => literal.into_token_stream(),
            Failure::Unanswered(question) => call.ask(question),
        }
    }
}

/// Tokens that make rustc report `error`.
///
/// syn writes `::core::compile_error!` at the caller's tokens, which on edition 2015 is no path. The
/// bare name is built in, and so needs no prelude.
pub fn report(error: syn::Error) -> TokenStream {
    let is_name =
        |token: &TokenTree| matches!(token, TokenTree::Ident(name) if name == "compile_error");
    let calls = error.into_iter().map(syn::Error::into_compile_error);
    let calls = calls.flat_map(|call| call.into_iter().skip_while(|token| !is_name(token)));
    calls.collect()
}

impl From<syn::Error> for Failure {
    fn from(error: syn::Error) -> Failure {
        Failure::Error(error)
    }
}
