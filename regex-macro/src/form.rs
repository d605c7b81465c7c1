//! Which form a macro call's patterns take: code or tables.
//!
//! Unless the call or a feature settles it, that depends on the caller's `debug_assertions`, which only
//! rustc knows. So the macro expands to two calls of itself, of which `#[cfg]` leaves one.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use regex_aot_core::Form;

/// Where the form of a call comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// An attribute, the feature `compact` or the target has settled it.
    Settled,
    /// rustc has to be asked.
    Open,
    /// This call is the answer to that.
    Answered,
}

pub fn named(word: &str) -> Option<Form> {
    Form::WORDS
        .iter()
        .find(|known| known.0 == word)
        .map(|known| known.1)
}

/// Takes `#[code]` or `#[tables]` off the start of `input`.
pub fn take_attribute(input: &mut TokenStream) -> Option<Form> {
    let mut tokens = input.clone().into_iter();
    let form = match tokens.next()? {
        TokenTree::Punct(hash) if hash.as_char() == '#' => match tokens.next()? {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
                named(&group.stream().to_string())?
            }
            _ => return None,
        },
        _ => return None,
    };
    *input = tokens.collect();
    Some(form)
}
