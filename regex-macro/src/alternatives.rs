//! One search for the typed macros: which of several patterns matches, and where its groups are.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use regex_aot_core::compile_regex;
use regex_aot_core::syntax::{Look, Node, PatternId};

use crate::context::{Context, Parsed};
use crate::failure::Result;

pub struct Alternatives {
    /// They define `pub const ALTERNATIVES`.
    pub items: TokenStream,
    pub matches_nothing: Vec<PatternId>,
    /// The most groups that a member has, group 0 included.
    pub group_count: usize,
}

impl Alternatives {
    /// Stands for `member` alone, and tells only whether it matches.
    pub fn compile_test(context: &Context, member: &Parsed) -> Result<Alternatives> {
        let (support, code) = (context.support(), context.compile(compile_regex, member)?);
        let module = code.module;
        Ok(Alternatives {
            items: quote! {
                mod only #module
                pub const ALTERNATIVES: #support::Alternatives = #support::Alternatives::test(only::PROGRAM);
            },
            matches_nothing: code.matches_nothing,
            group_count: 1,
        })
    }

    /// Finds the groups of only those `members` whose index satisfies `is_read`. There is at least
    /// one member.
    pub fn compile(
        context: &Context,
        members: &[Parsed],
        is_read: impl Fn(usize) -> bool,
    ) -> Result<Alternatives> {
        let support = context.support();
        let (modules, value, matches_nothing) = if let [only] = members {
            let code = context.compile(compile_regex, only)?;
            let module = code.module;
            let value = quote!(#support::Alternatives::one(only::PROGRAM));
            (quote!(mod only #module), value, code.matches_nothing)
        } else {
            let code = context.compile_set(members)?;
            let module = code.module;
            let mut modules = quote!(mod all #module);
            let mut searches = Vec::new();
            for (index, member) in members.iter().enumerate() {
                if !is_read(index) {
                    searches.push(quote!(::core::option::Option::None));
                    continue;
                }
                let name = format_ident!("member_{index}");
                let module = context.compile(compile_regex, member)?.module;
                modules.extend(quote!(mod #name #module));
                searches.push(
                    quote!(::core::option::Option::Some(#support::GroupSearch::of(#name::PROGRAM))),
                );
            }
            let value = quote!(#support::Alternatives::several(all::PROGRAM, &[#(#searches),*]));
            (modules, value, code.matches_nothing)
        };
        let group_counts = members
            .iter()
            .map(|member| member.pattern.group_names.len());
        Ok(Alternatives {
            items: quote!(#modules pub const ALTERNATIVES: #support::Alternatives = #value;),
            matches_nothing,
            group_count: group_counts.max().unwrap_or(1),
        })
    }
}

/// `member`, made to match only a whole text.
pub fn whole_text(mut member: Parsed) -> Parsed {
    let (start, end) = (Node::Look(Look::TEXT_START), Node::Look(Look::TEXT_END));
    member.pattern.root = Node::concat([start, member.pattern.root, end]);
    member
}
