//! `regex-aot explain`: what a pattern matches, and what the macro does with it.

mod costs;
mod details;
mod graph;
mod growth;
mod label;
mod meaning;
mod members;
mod page;
mod sizes;
mod slips;

mod starts;
mod tokens;
mod tree;
mod words;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use lexopt::{Arg, ValueExt};
use regex_aot_core::plan::{Plan, RegexPlan, SetPlan};
use regex_aot_core::syntax::{Error, Haystack, Pattern, PatternId, parse};
use regex_aot_core::{Form, Options, compile_regex, compile_set};

use crate::{answer, refuse};
use page::Page;

const HELP: &str = "\
Usage: regex-aot explain [FLAGS] [--] PATTERN
       regex-aot explain [FLAGS] (-e PATTERN | -f FILE)...

Say what PATTERN matches, what may be a slip in it, and what a search with regex! costs.
For several patterns, say how regex_set! would search for them.

Flags:
  -e PATTERN add PATTERN to the set
  -f FILE    add each line of FILE to the set
  --verbose  add the plan: prefilters, engines, states and tables
  --bytes    explain bytes::regex! instead
  --grep     explain bytes::regex! with the feature `grep`, which adds a search for lines
  --tree     print the parse tree
  --nfa      print the NFA for Graphviz
  --dfa      print the DFA for Graphviz
  --code     print the generated Rust, for reading only
  --help     print this text

Examples:
  regex-aot explain '(?<key>[a-z]+)=([0-9]+)?'
  regex-aot explain --dfa '[0-9]+(px|%)' | dot -Tsvg > dfa.svg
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
    is_verbose: bool,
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
        let mut is_verbose = false;
        while let Some(argument) = parser.next()? {
            match argument {
                Arg::Long("verbose") | Arg::Short('v') => is_verbose = true,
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
            is_verbose,
            view: views.pop().unwrap_or(View::Summary),
        }))
    }

    fn explain(&self) -> Result<String, String> {
        match &self.sources[..] {
            [source] => self.explain_one(source).map_err(|error| {
                let hint = slips::glob(source).map(|hint| format!("\nnote: {hint}"));
                error.render(source) + &hint.unwrap_or_default()
            }),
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
            cache_lasts: true,
            lines: self.lines,
            ..Options::default()
        };
        let whole = || RegexPlan::new(&pattern, &options);
        Ok(match self.view {
            View::Summary => {
                let plan = Plan::new(&pattern, &options)?;
                let as_tables = Plan::new(
                    &pattern,
                    &Options {
                        tuning: options.tuning.in_form(Form::Tables),
                        ..options
                    },
                );
                self.summary(&pattern, &plan, as_tables.as_ref().unwrap_or(&plan))
            }
            View::Tree => tree::tree(&pattern),
            View::Nfa => graph::nfa(&pattern, &whole()?.main)?,
            View::Dfa => graph::dfa(&pattern, &whole()?.main)?,
            View::Code => formatted(&compile_regex(&pattern, &options)?.code),
        })
    }

    fn summary(&self, pattern: &Pattern, plan: &Plan, as_tables: &Plan) -> String {
        let mut page = Page::default();
        page.verbatim("pattern", &pattern.source);
        page.block("matches", &meaning::pieces(pattern));
        page.block("groups", &meaning::groups(pattern));
        let mut warnings = slips::find(pattern);
        if plan.matches_nothing() {
            warnings.push("It matches nothing: no text can satisfy all of its pieces.".into());
        }
        if !warnings.is_empty() {
            page.0 += "\n";
        }
        for warning in &warnings {
            page.row("warning", warning);
        }
        page.0 += "\n";
        costs::describe(&mut page, pattern, plan, as_tables);
        if self.is_verbose {
            page.0 += "\n";
            page.0 += &match plan {
                Plan::Single(plan) => details::details(pattern, plan, self.lines),
                Plan::Alternation(plan) => members::alternation(pattern, plan),
            };
        }
        page.0
    }

    fn explain_set(&self) -> Result<String, (PatternId, Error)> {
        let numbered = (0..).map(PatternId).zip(&self.sources);
        let patterns =
            numbered.map(|(id, source)| parse(source, self.haystack).map_err(|error| (id, error)));
        let (patterns, options) = (
            patterns.collect::<Result<Vec<_>, _>>()?,
            Options {
                cache_lasts: true,
                ..Options::default()
            },
        );
        Ok(match self.view {
            View::Code => formatted(&compile_set(&patterns, self.haystack, &options)?.code),
            _ => {
                let plan = SetPlan::new(&patterns, self.haystack, &options)?;
                let mut page = Page::default();
                for (index, pattern) in patterns.iter().enumerate() {
                    for slip in slips::find(pattern) {
                        page.row("warning", &format!("pattern {index}: {slip}"));
                    }
                }
                page.0 + &members::set(&patterns, &plan)
            }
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
