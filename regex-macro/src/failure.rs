//! Why a macro could not expand.

use std::fmt::Display;

use proc_macro2::{Literal, Span, TokenStream};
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
            Failure::Error(error) => error.into_compile_error(),
            Failure::Reported(_) if call.makes_items => TokenStream::new(),
            Failure::Reported(literal) => literal.into_token_stream(),
            Failure::Unanswered(question) => call.ask(question),
        }
    }
}

impl From<syn::Error> for Failure {
    fn from(error: syn::Error) -> Failure {
        Failure::Error(error)
    }
}
