//! `regex_match!`
//!
//! It becomes a `match` on `(arm, [groups always present], [groups that can be absent])`. That
//! type can be taken apart without a name of ours in the caller's scope.

use proc_macro2::{Delimiter, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::quote;
use regex_aot_core::syntax::{self, PatternId};
use syn::Token;
use syn::parse::{ParseStream, Parser};

use crate::alternatives::{Alternatives, named_groups, whole_text};
use crate::context::{Context, Parsed, enclosed};
use crate::failure::{Failure, Result};
use crate::source::Source;

const USAGE: &str = r#"expected `regex_match!(text, { "pattern" => value, _ => other })`"#;

struct Input {
    text: TokenStream,
    arms: Vec<(Source, TokenStream)>,
    otherwise: TokenStream,
}

/// The named groups of an arm, with their numbers.
#[derive(Default)]
struct Variables {
    present: Vec<(usize, Ident)>,
    optional: Vec<(usize, Ident)>,
}

pub fn regex_match(context: &Context, input: TokenStream) -> Result<TokenStream> {
    let Input {
        text,
        arms,
        otherwise,
    } = Input::parse(input)?;
    let members = arms.iter().map(|arm| context.read(&arm.0).map(whole_text));
    let members = members.collect::<Result<Vec<_>>>()?;
    let variables = members
        .iter()
        .map(Variables::of)
        .collect::<Result<Vec<_>>>()?;
    let is_read = |arm: usize| named_groups(&members[arm]).next().is_some();
    let alternatives = Alternatives::compile_reading(context, &members, is_read)?;
    check_reachable(&members, &alternatives.matches_nothing)?;

    let choose = chooser(alternatives, &variables);
    let arms = arms
        .iter()
        .zip(&variables)
        .enumerate()
        .map(|(index, ((_, body), variables))| {
            let [present, optional] = [&variables.present, &variables.optional]
                .map(|groups| Vec::from_iter(groups.iter().map(|group| &group.1)));
            // `@` keeps a constant of the same name from becoming a comparison. The guard uses each
            // variable, since a group may be named only for a backreference or for the reader.
            quote! {
                (#index, [#(#present @ (_),)* ..], [#(#optional @ (_),)* ..])
                    if { #(let _ = #present;)* #(let _ = #optional;)* true } => #body,
            }
        });
    Ok(quote!(match (#choose)(#text) { #(#arms)* _ => #otherwise }))
}

/// The function from the text to the value that is matched on.
fn chooser(alternatives: Alternatives, arms: &[Variables]) -> TokenStream {
    let Alternatives {
        items,
        warnings,
        group_count,
        ..
    } = alternatives;
    let present_len = arms.iter().map(|arm| arm.present.len()).max().unwrap_or(0);
    let optional_len = arms.iter().map(|arm| arm.optional.len()).max().unwrap_or(0);
    let fills = arms.iter().enumerate().map(|(index, arm)| {
        let present = arm.present.iter().enumerate();
        let present = present.map(|(at, (group, _))| quote!(present[#at] = groups.text(#group);));
        let optional = arm.optional.iter().enumerate();
        let optional =
            optional.map(|(at, (group, _))| quote!(optional[#at] = groups.optional_text(#group);));
        quote!(#index => { #(#present)* #(#optional)* })
    });
    let items = quote! {
        #items
        #warnings
        use ::core::option::Option::{self, None, Some};
        #[inline]
        pub fn choose(text: &str) -> (usize, [&str; #present_len], [Option<&str>; #optional_len]) {
            let (mut present, mut optional) = ([""; #present_len], [None; #optional_len]);
            let Some(groups) = ALTERNATIVES.first::<#group_count>(text) else {
                return (usize::MAX, present, optional);
            };
            match groups.alternative() { #(#fills)* _ => {} }
            (groups.alternative(), present, optional)
        }
    };
    enclosed(items, quote!(choose))
}

/// An arm that matches nothing has its warning, and is not the fault of the arms before it.
fn check_reachable(members: &[Parsed], matches_nothing: &[PatternId]) -> Result<()> {
    let patterns = Vec::from_iter(members.iter().map(|member| member.pattern.clone()));
    let shadowed = regex_aot_core::shadowed_patterns(&patterns);
    let Some(arm) = shadowed.iter().find(|arm| !matches_nothing.contains(arm)) else {
        return Ok(());
    };
    let Parsed { source, pattern } = &members[arm.0 as usize];
    let message = "unreachable arm: earlier arms match every text that this one does";
    let error = syntax::Error::new(0..pattern.source.len(), message)
        .with_help("move it before the more general arms, or remove it");
    Err(source.failure(&pattern.source, &error))
}

impl Variables {
    fn of(member: &Parsed) -> Result<Variables> {
        let present = syntax::always_present(&member.pattern);
        let mut variables = Variables::default();
        for (group, name) in named_groups(member) {
            // The literal's span makes the variable visible to the code written beside it.
            let span = member.source.span_of_group(name);
            if !can_be_variable(name) {
                let message =
                    format!("the group name `{name}` cannot be a variable\nhelp: rename the group");
                return Err(Failure::new(span, message));
            }
            let list = if present[group] {
                &mut variables.present
            } else {
                &mut variables.optional
            };
            list.push((group, Ident::new_raw(name, span)));
        }
        Ok(variables)
    }
}

fn can_be_variable(name: &str) -> bool {
    name.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first))
        && name.chars().all(unicode_ident::is_xid_continue)
        && !matches!(name, "_" | "self" | "Self" | "super" | "crate")
}

impl Input {
    fn parse(input: TokenStream) -> Result<Input> {
        let mut tokens = Vec::from_iter(input);
        tokens.pop_if(|last| is_punct(last, ','));
        let (block, text) = match tokens.as_slice() {
            [text @ .., comma, TokenTree::Group(block)]
                if !text.is_empty()
                    && is_punct(comma, ',')
                    && block.delimiter() == Delimiter::Brace =>
            {
                (block, text.iter().cloned().collect())
            }
            _ => return Err(Failure::new(Span::call_site(), USAGE)),
        };
        let mut arms = Vec::new();
        let mut written = split_arms(&Vec::from_iter(block.stream()))?.into_iter();
        while let Some((head, body)) = written.next() {
            if let Some(source) = arm_head.parse2(head)? {
                arms.push((source, body));
            } else if let Some((later, _)) = written.next() {
                let message = "unreachable arm: the `_` arm before it takes every text";
                return Err(syn::Error::new_spanned(later, message).into());
            } else if arms.is_empty() {
                return Err(Failure::new(
                    block.span(),
                    "expected an arm with a pattern before `_`",
                ));
            } else {
                return Ok(Input {
                    text,
                    arms,
                    otherwise: body,
                });
            }
        }
        let message =
            "missing `_` arm\nhelp: end with `_ => ..` for the texts that no pattern matches";
        Err(Failure::new(block.span(), message))
    }
}

/// A pattern, or nothing for `_`.
fn arm_head(input: ParseStream) -> syn::Result<Option<Source>> {
    let source = match input.parse::<Option<Token![_]>>()? {
        Some(_) => None,
        None => Some(input.parse()?),
    };
    if input.peek(Token![if]) {
        return Err(
            input.error("an arm cannot have a guard\nhelp: test the condition inside the arm")
        );
    }
    if !input.is_empty() {
        return Err(input
            .error("expected `=>`\nhelp: an arm has one pattern; write alternatives inside it"));
    }
    Ok(source)
}

/// What is left and right of each `=>`.
///
/// An expression has no `=>` outside delimiters, and a pattern has no comma or block, so the arms
/// can be told apart without the cost of building syn's parser for expressions.
fn split_arms(tokens: &[TokenTree]) -> Result<Vec<(TokenStream, TokenStream)>> {
    let is_arrow = |pair: &[TokenTree]| {
        matches!(&pair[0], TokenTree::Punct(first) if first.as_char() == '=' && first.spacing() == Spacing::Joint)
            && is_punct(&pair[1], '>')
    };
    let ends_arm = |token: &TokenTree| {
        is_punct(token, ',')
            || matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
    };
    let mut arms = Vec::new();
    let mut rest = tokens;
    while let [first, ..] = rest {
        let arrow = rest.windows(2).position(is_arrow).filter(|&at| at > 0);
        let arrow =
            arrow.ok_or_else(|| Failure::new(first.span(), "expected `pattern => value`"))?;
        let (head, tail) = (&rest[..arrow], &rest[arrow + 2..]);
        let end = match tail.windows(2).position(is_arrow) {
            None => tail.len(),
            Some(next) => match tail[..next].iter().rposition(ends_arm) {
                Some(last) => last + 1,
                None => {
                    return Err(Failure::new(
                        first.span(),
                        "expected a comma after this arm",
                    ));
                }
            },
        };
        let mut body = tail[..end].to_vec();
        body.pop_if(|last| is_punct(last, ','));
        if body.is_empty() {
            return Err(Failure::new(first.span(), "expected a value after `=>`"));
        }
        arms.push((head.iter().cloned().collect(), body.into_iter().collect()));
        rest = &tail[end..];
    }
    Ok(arms)
}

fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}
