//! `regex-aot explain`: what the macro does with a pattern.

mod graph;
mod label;
mod sizes;
mod starts;
mod summary;
mod tree;

use std::ffi::OsString;
use std::process::ExitCode;

use lexopt::{Arg, ValueExt};
use regex_aot_core::plan::RegexPlan;
use regex_aot_core::syntax::{Error, Haystack, parse};
use regex_aot_core::{Options, compile_regex};

use crate::{answer, refuse};

const HELP: &str = "\
Usage: regex-aot explain [FLAGS] [--] PATTERN

Say how regex! would search for PATTERN, and what that costs.

Flags:
  --bytes    explain bytes::regex! instead
  --grep     explain bytes::regex! with the feature `grep`, which adds a search for lines
  --tree     print the parse tree
  --nfa      print the NFA for Graphviz
  --dfa      print the DFA for Graphviz
  --code     print the generated Rust, for reading only
  --help     print this text
";

#[derive(Clone, Copy, PartialEq, Eq)]
enum View {
    Summary,
    Tree,
    Nfa,
    Dfa,
    Code,
}

struct Request {
    source: String,
    haystack: Haystack,
    lines: bool,
    view: View,
}

pub fn main(arguments: impl Iterator<Item = OsString>) -> ExitCode {
    match Request::parse(arguments) {
        Ok(None) => answer(HELP),
        Err(mistake) => refuse(&format!("regex-aot explain: {mistake}\n{HELP}")),
        Ok(Some(request)) => match request.explain() {
            Ok(text) => answer(&text),
            Err(error) => refuse(&format!(
                "regex-aot explain: {}\n",
                error.render(&request.source)
            )),
        },
    }
}

impl Request {
    /// `None` asks for help.
    fn parse(arguments: impl Iterator<Item = OsString>) -> Result<Option<Request>, lexopt::Error> {
        let mut parser = lexopt::Parser::from_args(arguments);
        let (mut source, mut haystack, mut lines) = (None, Haystack::Text, false);
        let mut views = Vec::new();
        while let Some(argument) = parser.next()? {
            match argument {
                Arg::Long("bytes") => haystack = Haystack::Bytes,
                Arg::Long("grep") => (haystack, lines) = (Haystack::Bytes, true),
                Arg::Long("tree") => views.push(View::Tree),
                Arg::Long("nfa") => views.push(View::Nfa),
                Arg::Long("dfa") => views.push(View::Dfa),
                Arg::Long("code") => views.push(View::Code),
                Arg::Long("help") | Arg::Short('h') => return Ok(None),
                Arg::Value(value) if source.is_none() => source = Some(value.string()?),
                Arg::Value(_) => return Err("more than one pattern given".into()),
                flag => {
                    let help = "put `--` before a pattern that starts with `-`";
                    return Err(format!("{}; {help}", flag.unexpected()).into());
                }
            }
        }
        views.dedup();
        if views.len() > 1 {
            return Err("give only one of --tree, --nfa, --dfa and --code".into());
        }
        Ok(Some(Request {
            source: source.ok_or("no pattern given")?,
            haystack,
            lines,
            view: views.pop().unwrap_or(View::Summary),
        }))
    }

    fn explain(&self) -> Result<String, Error> {
        let pattern = parse(&self.source, self.haystack)?;
        let options = Options {
            lines: self.lines,
            ..Options::default()
        };
        let plan = || RegexPlan::new(&pattern, &options);
        let code = || -> Result<_, Error> {
            let code = compile_regex(&pattern, &options)?.code;
            Ok(syn::parse_file(&code).expect("the compiler writes valid Rust"))
        };
        Ok(match self.view {
            View::Summary => summary::summary(&pattern, &plan()?, self.lines),
            View::Tree => tree::tree(&pattern),
            View::Nfa => graph::nfa(&pattern, &plan()?.main)?,
            View::Dfa => graph::dfa(&pattern, &plan()?.main)?,
            View::Code => {
                let note =
                    "// For reading only: it calls regex_aot::engine, which is not a public API.";
                format!("{note}\n{}", prettyplease::unparse(&code()?))
            }
        })
    }
}

/// "1 state", "2 states".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
