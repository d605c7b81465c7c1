//! Calling the compiler, and wrapping what it emits.
//!
//! Generated items live in a module, where the caller's names cannot reach them, inside a block
//! that holds none of the caller's tokens. These items need no `allow`, which a caller's `forbid`
//! would refuse: rustc and clippy do not lint the tokens of another crate's macro.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use regex_aot_core::syntax::{self, Haystack, Pattern, PatternId};
use regex_aot_core::{Compiled, Form, Options};

use syn::parse::{Parse, ParseStream};
use syn::{Ident, bracketed};

use crate::answers::Answers;
use crate::failure::{Failure, Result};
use crate::form::Choice;
use crate::questions::{Call, Question};
use crate::source::{Source, Written, look_up};

/// What the wrapper macro knows and passes on.
pub struct Context {
    /// `$crate`
    pub runtime: Ident,
    pub haystack: Haystack,
    pub options: Options,
    /// How it has come by the form in `options`.
    pub choice: Choice,
    pub call: Call,
    /// Whether the runtime can search for lines.
    pub has_grep: bool,
    pub has_serde: bool,
    /// What the caller wrote in the macro call.
    pub input: TokenStream,
    pub answers: Answers,
}

/// What the runtime says of its own build.
pub struct Features(Vec<String>);

impl Parse for Features {
    fn parse(input: ParseStream) -> syn::Result<Features> {
        let list;
        bracketed!(list in input);
        let names = list.parse::<TokenStream>()?.into_iter();
        Ok(Features(names.map(|name| name.to_string()).collect()))
    }
}

impl Context {
    pub fn new(
        call: &Call,
        features: &Features,
        haystack: &Ident,
        input: TokenStream,
        answers: Answers,
    ) -> syn::Result<Context> {
        let has = |feature| features.0.iter().any(|name| name == feature);
        let haystack = match &haystack.to_string()[..] {
            "text" => Haystack::Text,
            "bytes" => Haystack::Bytes,
            _ => {
                return Err(syn::Error::new(
                    haystack.span(),
                    "expected `text` or `bytes`",
                ));
            }
        };
        let options = Options {
            alloc: has("alloc"),
            cache_lasts: has("cache_lasts"),
            ..Options::default()
        };
        let mut context = Context {
            runtime: call.runtime.clone(),
            haystack,
            options,
            choice: Choice::Open,
            call: call.clone(),
            has_grep: has("grep"),
            has_serde: has("serde"),
            input,
            answers,
        };
        if has("compact") {
            context.settle(Form::Tables);
        } else if !has("cache_lasts") {
            // There, tables would start afresh at each search, and take more of a small stack.
            context.settle(Form::Code);
        }
        Ok(context)
    }

    pub fn settle(&mut self, form: Form) {
        (self.options.tuning.form, self.choice) = (form, Choice::Settled);
    }

    /// Has the whole call made again, if its form is open.
    pub fn need_form(&self) -> Result<()> {
        match self.choice {
            Choice::Open => Err(Failure::Unanswered(Question::Form)),
            Choice::Settled | Choice::Answered => Ok(()),
        }
    }

    /// Expands to what `apply` makes of the function that `compile` gives. Only that function is asked for
    /// again if the form is open, since under a `#[cfg]` the caller's temporaries would end too soon.
    pub fn with_function(
        &self,
        compile: impl FnOnce() -> Result<TokenStream>,
        apply: impl FnOnce(TokenStream) -> TokenStream,
    ) -> Result<TokenStream> {
        match self.choice {
            Choice::Settled => compile().map(apply),
            Choice::Open => Ok(apply(self.call.ask(Question::Form))),
            Choice::Answered => compile(),
        }
    }
}

/// A pattern, and where it was written.
#[derive(Clone)]
pub struct Parsed {
    pub source: Source,
    pub pattern: Pattern,
}

impl Parsed {
    /// `error`, placed at the literal that holds the fault.
    pub fn failure(&self, error: &syntax::Error) -> Failure {
        self.source.failure(&self.pattern.source, error)
    }

    /// The literal or fragment in this macro call that gives a group the name `name`.
    pub fn span_of_group(&self, name: &str) -> Span {
        let mut spans = self.pattern.name_spans.iter();
        let span = spans.find(|span| self.pattern.source[span.start..span.end] == *name);
        self.source.span_at(span.map_or(0, |span| span.start))
    }
}

/// The compiler's output.
pub struct Code {
    /// A braced module body.
    pub module: TokenStream,
    pub matches_nothing: Vec<PatternId>,
}

type CompileOne = fn(&Pattern, &Options) -> std::result::Result<Compiled, syntax::Error>;

impl Context {
    /// Parses the only pattern of a macro call.
    pub fn read(&self, written: &Written) -> Result<Parsed> {
        Ok(self.read_all([written])?.remove(0))
    }

    /// Parses all the patterns of a macro call, which must come at once.
    pub fn read_all<'w>(&self, all: impl IntoIterator<Item = &'w Written>) -> Result<Vec<Parsed>> {
        let parse = |source: Source| {
            let pattern = source.pattern(self.haystack)?;
            Ok(Parsed { source, pattern })
        };
        let sources = look_up(&Vec::from_iter(all), self)?;
        sources.into_iter().map(parse).collect()
    }

    /// The type that is searched.
    pub fn haystack_type(&self) -> TokenStream {
        match self.haystack {
            Haystack::Text => quote!(str),
            Haystack::Bytes => quote!([u8]),
        }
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
        Ok(self.code(compiled.map_err(|error| parsed.failure(&error))?))
    }

    pub fn compile_set(&self, members: &[Parsed]) -> Result<Code> {
        let patterns: Vec<Pattern> = members
            .iter()
            .map(|member| member.pattern.clone())
            .collect();
        let compiled = regex_aot_core::compile_set(&patterns, self.haystack, &self.options);
        let failure = |(PatternId(index), error)| members[index as usize].failure(&error);
        Ok(self.code(compiled.map_err(failure)?))
    }

    pub fn code(&self, compiled: Compiled) -> Code {
        let (runtime, items) = (&self.runtime, tokens(&compiled.code));
        Code {
            module: quote!({ use #runtime::engine::*; #items }),
            matches_nothing: compiled.matches_nothing,
        }
    }
}

/// Items that tell rustc of the files that `members` were read from, and that warn at each one
/// that `matches_nothing` lists.
///
/// A stable macro cannot warn, but it can use a deprecated item at a span of its choice.
pub fn notices(members: &[Parsed], matches_nothing: &[PatternId]) -> TokenStream {
    let dependencies = members.iter().map(|member| &member.source.dependencies);
    let dependencies = quote!(#(#dependencies)*);
    if matches_nothing.is_empty() {
        return dependencies;
    }
    let uses = matches_nothing.iter().map(|id| {
        let span: Span = members[id.0 as usize].source.span();
        quote_spanned!(span=> MATCHES_NOTHING)
    });
    quote! {
        #dependencies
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
