//! Why a macro could not expand.

use std::fmt::Display;

use proc_macro2::{Literal, Span, TokenStream};
use quote::ToTokens;

pub type Result<T> = std::result::Result<T, Failure>;

pub enum Failure {
    Error(syn::Error),
    /// A string with an escape that Rust lacks, such as `"\d"`. rustc has already said so, and
    /// suggested a raw string.
    Reported(Literal),
}

impl Failure {
    pub fn new(span: Span, message: impl Display) -> Failure {
        Failure::Error(syn::Error::new(span, message))
    }

    /// An expression that rustc takes to be of any type, so that no second error follows.
    pub fn into_expression(self) -> TokenStream {
        match self {
            Failure::Error(error) => error.into_compile_error(),
            Failure::Reported(literal) => literal.into_token_stream(),
        }
    }

    pub fn into_items(self) -> TokenStream {
        match self {
            Failure::Error(error) => error.into_compile_error(),
            Failure::Reported(_) => TokenStream::new(),
        }
    }
}

impl From<syn::Error> for Failure {
    fn from(error: syn::Error) -> Failure {
        Failure::Error(error)
    }
}
