//! `regex-aot explain`: what the macro does with a pattern.

mod graph;
mod label;
mod members;
mod sizes;
mod starts;
mod summary;
mod tree;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use lexopt::{Arg, ValueExt};
use regex_aot_core::plan::{Plan, RegexPlan, SetPlan};
use regex_aot_core::syntax::{Error, Haystack, PatternId, parse};
use regex_aot_core::{Options, compile_regex, compile_set};

use crate::{answer, refuse};

const HELP: &str = "\
Usage: regex-aot explain [FLAGS] [--] PATTERN
       regex-aot explain [FLAGS] (-e PATTERN | -f FILE)...

Say how regex! would search for PATTERN, or regex_set! for several, and what that costs.

Flags:
  -e PATTERN add PATTERN to the set
  -f FILE    add each line of FILE to the set
  --bytes    explain bytes::regex! instead
  --grep     explain bytes::regex! with the feature `grep`, which adds a search for lines
  --tree     print the parse tree
  --nfa      print the NFA for Graphviz
  --dfa      print the DFA for Graphviz
  --code     print the generated Rust, for reading only
  --help     print this text
";

const SEVERAL_OPERANDS: &str = "more than one pattern given; for a set, put -e before each";

#[derive(Clone, Copy, PartialEq, Eq)]
enum View {
    Summary,
    Tree,
    Nfa,
    Dfa,
    Code,
}

struct Request {
    /// Several are a set.
    sources: Vec<String>,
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
            Err(message) => refuse(&format!("regex-aot explain: {message}\n")),
        },
    }
}

impl Request {
    /// `None` asks for help.
    fn parse(arguments: impl Iterator<Item = OsString>) -> Result<Option<Request>, lexopt::Error> {
        let mut parser = lexopt::Parser::from_args(arguments);
        let (mut source, mut haystack, mut lines) = (None, Haystack::Text, false);
        let (mut views, mut members) = (Vec::new(), Vec::new());
        while let Some(argument) = parser.next()? {
            match argument {
                Arg::Long("bytes") => haystack = Haystack::Bytes,
                Arg::Long("grep") => (haystack, lines) = (Haystack::Bytes, true),
                Arg::Long("tree") => views.push(View::Tree),
                Arg::Long("nfa") => views.push(View::Nfa),
                Arg::Long("dfa") => views.push(View::Dfa),
                Arg::Long("code") => views.push(View::Code),
                Arg::Short('e') => members.push(parser.value()?.string()?),
                Arg::Short('f') => {
                    let path = PathBuf::from(parser.value()?);
                    let list = std::fs::read_to_string(&path)
                        .map_err(|error| format!("{}: {error}", path.display()))?;
                    members.extend(list.lines().map(String::from));
                }
                Arg::Long("help") | Arg::Short('h') => return Ok(None),
                Arg::Value(value) if source.is_none() => source = Some(value.string()?),
                Arg::Value(_) => return Err(SEVERAL_OPERANDS.into()),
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
        let sources = match (source, members.len()) {
            (None, 0) => return Err("no pattern given".into()),
            (Some(source), 0) => vec![source],
            (Some(_), _) => return Err(SEVERAL_OPERANDS.into()),
            (None, _) => members,
        };
        if sources.len() > 1 && (lines || matches!(views[..], [View::Tree | View::Nfa | View::Dfa]))
        {
            return Err("--grep, --tree, --nfa and --dfa take one pattern".into());
        }
        Ok(Some(Request {
            sources,
            haystack,
            lines,
            view: views.pop().unwrap_or(View::Summary),
        }))
    }

    fn explain(&self) -> Result<String, String> {
        match &self.sources[..] {
            [source] => self
                .explain_one(source)
                .map_err(|error| error.render(source)),
            sources => self.explain_set().map_err(|(PatternId(index), error)| {
                format!(
                    "pattern {index}: {}",
                    error.render(&sources[index as usize])
                )
            }),
        }
    }

    fn explain_one(&self, source: &str) -> Result<String, Error> {
        let pattern = parse(source, self.haystack)?;
        let options = Options {
            lines: self.lines,
            ..Options::default()
        };
        let whole = || RegexPlan::new(&pattern, &options);
        Ok(match self.view {
            View::Summary => match Plan::new(&pattern, &options)? {
                Plan::Single(plan) => summary::summary(&pattern, &plan, self.lines),
                Plan::Alternation(plan) => members::alternation(&pattern, &plan),
            },
            View::Tree => tree::tree(&pattern),
            View::Nfa => graph::nfa(&pattern, &whole()?.main)?,
            View::Dfa => graph::dfa(&pattern, &whole()?.main)?,
            View::Code => formatted(&compile_regex(&pattern, &options)?.code),
        })
    }

    fn explain_set(&self) -> Result<String, (PatternId, Error)> {
        let numbered = (0..).map(PatternId).zip(&self.sources);
        let patterns =
            numbered.map(|(id, source)| parse(source, self.haystack).map_err(|error| (id, error)));
        let (patterns, options) = (patterns.collect::<Result<Vec<_>, _>>()?, Options::default());
        Ok(match self.view {
            View::Code => formatted(&compile_set(&patterns, self.haystack, &options)?.code),
            _ => members::set(
                &patterns,
                &SetPlan::new(&patterns, self.haystack, &options)?,
            ),
        })
    }
}

fn formatted(code: &str) -> String {
    let note = "// For reading only: it calls regex_aot::engine, which is not a public API.";
    let file = syn::parse_file(code).expect("the compiler writes valid Rust");
    format!("{note}\n{}", prettyplease::unparse(&file))
}

/// "1 state", "2 states".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
