//! Calling the compiler, and wrapping what it emits.
//!
//! Generated items live in a module, where the caller's names cannot reach them, inside a block
//! that holds none of the caller's tokens. These items need no `allow`, which a caller's `forbid`
//! would refuse: rustc and clippy do not lint the tokens of another crate's macro.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use regex_aot_core::syntax::{Haystack, Pattern, PatternId};
use regex_aot_core::{Compiled, Options};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Ident, bracketed};

use crate::failure::Result;
use crate::source::Source;

/// What the wrapper macro knows and passes on.
pub struct Context {
    /// `$crate`
    pub runtime: Ident,
    pub haystack: Haystack,
    pub options: Options,
    /// Whether the runtime can search for lines.
    pub has_grep: bool,
}

impl Parse for Context {
    fn parse(input: ParseStream) -> syn::Result<Context> {
        let runtime = input.call(Ident::parse_any)?;
        let list;
        bracketed!(list in input);
        let features = list.parse_terminated(Ident::parse, syn::Token![,])?;
        let has = |feature| features.iter().any(|name| name == feature);
        let haystack = match input.parse::<Ident>()? {
            name if name == "text" => Haystack::Text,
            name if name == "bytes" => Haystack::Bytes,
            name => return Err(syn::Error::new(name.span(), "expected `text` or `bytes`")),
        };
        let options = Options {
            alloc: has("alloc"),
            ..Options::default()
        };
        Ok(Context {
            runtime,
            haystack,
            options,
            has_grep: has("grep"),
        })
    }
}

/// A pattern, and where it was written.
#[derive(Clone)]
pub struct Parsed<'s> {
    pub source: &'s Source,
    pub pattern: Pattern,
}

/// The compiler's output.
pub struct Code {
    /// A braced module body.
    pub module: TokenStream,
    pub matches_nothing: Vec<PatternId>,
}

type CompileOne =
    fn(&Pattern, &Options) -> std::result::Result<Compiled, regex_aot_core::syntax::Error>;

impl Context {
    pub fn read<'s>(&self, source: &'s Source) -> Result<Parsed<'s>> {
        let pattern = source.pattern(self.haystack)?;
        Ok(Parsed { source, pattern })
    }

    /// The module with the public types for this kind of haystack.
    pub fn api(&self) -> TokenStream {
        let runtime = &self.runtime;
        match self.haystack {
            Haystack::Text => quote!(#runtime),
            Haystack::Bytes => quote!(#runtime::bytes),
        }
    }

    /// The module with what the typed macros expand to.
    pub fn support(&self) -> TokenStream {
        let runtime = &self.runtime;
        quote!(#runtime::__private)
    }

    pub fn compile(&self, compile: CompileOne, parsed: &Parsed) -> Result<Code> {
        let compiled = compile(&parsed.pattern, &self.options);
        let failure = |error| parsed.source.failure(&parsed.pattern.source, &error);
        Ok(self.code(compiled.map_err(failure)?))
    }

    pub fn compile_set(&self, members: &[Parsed]) -> Result<Code> {
        let patterns: Vec<Pattern> = members
            .iter()
            .map(|member| member.pattern.clone())
            .collect();
        let compiled = regex_aot_core::compile_set(&patterns, self.haystack, &self.options);
        Ok(self.code(compiled.map_err(|(PatternId(index), error)| {
            let member = &members[index as usize];
            member.source.failure(&member.pattern.source, &error)
        })?))
    }

    fn code(&self, compiled: Compiled) -> Code {
        let (runtime, items) = (&self.runtime, tokens(&compiled.code));
        Code {
            module: quote!({ use #runtime::engine::*; #items }),
            matches_nothing: compiled.matches_nothing,
        }
    }
}

/// Items that warn at each of `members` that `matches_nothing` lists.
///
/// A stable macro cannot warn, but it can use a deprecated item at a span of its choice.
pub fn warnings(members: &[Parsed], matches_nothing: &[PatternId]) -> TokenStream {
    if matches_nothing.is_empty() {
        return TokenStream::new();
    }
    let uses = matches_nothing.iter().map(|id| {
        let span: Span = members[id.0 as usize].source.span();
        quote_spanned!(span=> MATCHES_NOTHING)
    });
    quote! {
        #[deprecated = "this pattern can never match any text"]
        const MATCHES_NOTHING: () = ();
        #(const _: () = #uses;)*
    }
}

/// An expression for the item at `path` among `items`.
pub fn enclosed(items: TokenStream, path: TokenStream) -> TokenStream {
    quote!({ mod generated { #items } generated::#path })
}

/// Lexes generated code with rustc's lexer alone. proc-macro2 would first run its own, unoptimised.
pub fn tokens(code: &str) -> TokenStream {
    let tokens: proc_macro::TokenStream = code.parse().expect("the compiler emits valid tokens");
    tokens.into()
}
