//! The rules behind `lex`.

use proc_macro2::TokenStream;
use quote::quote;
use regex_aot_core::plan::lexer::Rule;

use super::shape::Binding;
use crate::context::{Context, Parsed, notices};
use crate::failure::Result;

/// What an enum has for `lex`.
pub struct Lexer {
    pub items: TokenStream,
    /// The path of a type that implements `Lexicon`.
    pub rules: TokenStream,
    pub skips: usize,
}

/// A skip is written before the variants, and so wins a tie.
pub fn compile(
    context: &Context,
    skips: &[Parsed],
    variants: &[Parsed],
    bindings: &[Vec<Binding>],
) -> Result<Lexer> {
    let members = Vec::from_iter(skips.iter().chain(variants));
    let fields = skips
        .iter()
        .map(|_| &[][..])
        .chain(bindings.iter().map(Vec::as_slice));
    let rules = members.iter().zip(fields).map(|(member, fields)| Rule {
        pattern: &member.pattern,
        read: fields
            .iter()
            .flat_map(|field| field.group.groups.clone())
            .collect(),
    });
    let compiled = regex_aot_core::compile_lexer(&Vec::from_iter(rules), &context.options);
    let compiled = compiled.map_err(|(rule, error)| members[rule.0 as usize].failure(&error))?;
    let (module, notices) = (context.code(compiled).module, notices(skips, &[]));
    Ok(Lexer {
        items: quote!(mod __regex_aot_lexer #module #notices),
        rules: quote!(__regex_aot_lexer::Rules),
        skips: skips.len(),
    })
}
