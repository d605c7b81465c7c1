//! The macros that are one value or one call.

use proc_macro2::TokenStream;
use quote::quote;
use regex_aot_core::syntax::{self, Haystack};
use regex_aot_core::{check_captures, compile_regex, compile_stream};
use syn::parse::{ParseStream, Parser};
use syn::{Token, bracketed};

use crate::answers::Conditions;
use crate::context::{Code, Context, Parsed, enclosed, notices};
use crate::failure::{Failure, Result};
use crate::lint::may_be_forbidden;
use crate::source::{Written, look_up};

pub fn regex(context: Context, input: TokenStream) -> Result<TokenStream> {
    context.need_form()?;
    regex_of(context, &only_pattern.parse2(input)?, true)
}

/// `"tuning", "pattern"`. The tuning has the form. It never warns, because tests feed it generated patterns.
pub fn regex_tuned(mut context: Context, input: TokenStream) -> Result<TokenStream> {
    let (tuning, rest) = pattern_and_text.parse2(input)?;
    let words = look_up(&[&tuning], &context)?[0].text()?.parse();
    context.options.tuning = words.map_err(|error| Failure::new(tuning.span, error))?;
    regex_of(context, &only_pattern.parse2(rest)?, false)
}

fn regex_of(mut context: Context, source: &Written, warn: bool) -> Result<TokenStream> {
    context.options.lines = context.has_grep && context.haystack == Haystack::Bytes;
    context.options.outlines = context.options.alloc;
    regex_value(&context, context.read(source)?, warn)
}

/// An expression of the type `&'static Regex`.
pub fn regex_value(context: &Context, parsed: Parsed, warn: bool) -> Result<TokenStream> {
    let compile = |pattern: &_, options: &_| {
        check_captures(pattern, options).and_then(|()| compile_regex(pattern, options))
    };
    let mut code = context.compile(compile, &parsed)?;
    if !warn {
        code.matches_nothing.clear();
    }
    let (api, program) = (context.api(), program(code, &[parsed]));
    let items = quote! {
        #program
        pub const REGEX: &#api::Regex = &#api::Regex::from_program(program::PROGRAM);
    };
    Ok(enclosed(items, quote!(REGEX)))
}

pub fn regex_set(mut context: Context, input: TokenStream) -> Result<TokenStream> {
    context.options.outlines = context.options.alloc;
    context.need_form()?;
    let written = context.answers.enabled(pattern_list.parse2(input)?)?;
    let members = context.read_all(&written)?;
    let api = context.api();
    if members.is_empty() {
        return Ok(quote!(const { &#api::RegexSet::empty() }));
    }
    let program = program(context.compile_set(&members)?, &members);
    let items = quote! {
        #program
        pub const SET: &#api::RegexSet = &#api::RegexSet::from_program(program::PROGRAM);
    };
    Ok(enclosed(items, quote!(SET)))
}

pub fn stream(context: &Context, input: TokenStream) -> Result<TokenStream> {
    let source = only_pattern.parse2(input)?;
    let parsed = context.read(&source)?;
    let program = program(context.compile(compile_stream, &parsed)?, &[parsed]);
    Ok(enclosed(program, quote!(program::STREAM)))
}

pub fn is_match(context: &Context, input: TokenStream) -> Result<TokenStream> {
    let (source, text) = pattern_and_text.parse2(input)?;
    let parsed = context.read(&source)?;
    if let Some((span, construct)) = &parsed.pattern.irregular {
        let message = format!(
            "`is_match!` takes only regular patterns: {construct} needs the backtracker, which \
             cannot run in a const context"
        );
        let error = syntax::Error::new(span.clone(), message)
            .with_help("call `regex!(..).is_match(text)` at run time");
        return Err(parsed.failure(&error));
    }
    let program = program(context.compile(compile_stream, &parsed)?, &[parsed]);
    let items = quote! {
        #program
        pub const fn is_match(text: &str) -> bool {
            program::STREAM.matches_whole_input(text.as_bytes())
        }
    };
    let function = enclosed(items, quote!(is_match));
    if is_short_literal(&text) || may_be_forbidden("long_running_const_eval", source.span) {
        return Ok(quote!((#function)(#text)));
    }
    // rustc takes a long text for an endless loop. An arm can carry the attribute, and binds no name.
    Ok(quote!(match () {
        #[allow(long_running_const_eval)]
        () => (#function)(#text),
    }))
}

fn is_short_literal(expression: &TokenStream) -> bool {
    /// An NFA with a hundred live states reads this within rustc's limit.
    const SHORT: usize = 64;
    syn::parse2::<syn::LitStr>(expression.clone()).is_ok_and(|text| text.value().len() <= SHORT)
}

/// The module `program`, and the notices of its `members`.
fn program(code: Code, members: &[Parsed]) -> TokenStream {
    let (module, notices) = (code.module, notices(members, &code.matches_nothing));
    quote!(pub mod program #module #notices)
}

fn only_pattern(input: ParseStream) -> syn::Result<Written> {
    let source = input.parse()?;
    input.parse::<Option<Token![,]>>()?;
    if !input.is_empty() {
        return Err(input
            .error("expected one pattern and nothing after it; flags go inside it, as in `(?i)`"));
    }
    Ok(source)
}

pub fn pattern_and_text(input: ParseStream) -> syn::Result<(Written, TokenStream)> {
    let source: Written = input.parse()?;
    if input.parse::<Token![,]>().is_err() || input.is_empty() {
        return Err(syn::Error::new(
            source.span,
            "expected a comma and the text after the pattern",
        ));
    }
    Ok((source, input.parse()?))
}

fn pattern_list(input: ParseStream) -> syn::Result<Vec<(Conditions, Written)>> {
    input.parse::<Option<Token![&]>>()?;
    if !input.peek(syn::token::Bracket) {
        return Err(
            input.error(r#"expected patterns in brackets, as in `regex_set!([r"\d+", "x"])`"#)
        );
    }
    let list;
    bracketed!(list in input);
    let sources =
        list.parse_terminated(|member| Ok((member.parse()?, member.parse()?)), Token![,])?;
    input.parse::<Option<Token![,]>>()?;
    Ok(sources.into_iter().collect())
}
