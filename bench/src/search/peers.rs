//! The engines that regex-aot is measured beside, each set up as favourably as its crate allows.

use std::ops::Range;

use anyhow::{Result, bail};

use super::definition::NO_UNICODE;
use super::lexer;
use super::model::Runner;
use super::spec::{Model, Patterns, Search};
use crate::report::Engine;
use crate::runner;

const JIT_STACK_BYTES: usize = 64 << 20;

/// The regex crate's limit on a compiled pattern, raised so that it refuses none for its size.
const REGEX_SIZE_LIMIT: usize = 1 << 30;

/// The room that the regex crate has for the states of its lazy DFA.
#[derive(Clone, Copy)]
pub enum Cache {
    Default,
    /// What a program with hundreds of rules would give it.
    Large,
}

macro_rules! regex_crate {
    ($builder:ty, $patterns:expr, $cache:expr) => {{
        let mut builder = <$builder>::new($patterns);
        if let Cache::Large = $cache {
            builder.dfa_size_limit(128 << 20);
        }
        builder.size_limit(REGEX_SIZE_LIMIT).build()?
    }};
}

macro_rules! search_runner {
    ($model:expr, $re:expr, $view:ident) => {{
        let re = $re;
        match $model {
            Model::Count => runner!(Count, re, $view),
            Model::CountSpans => runner!(CountSpans, re, $view),
            Model::CountCaptures => runner!(CountCaptures, re, $view),
            Model::Grep => runner!(Grep, re, $view),
            Model::GrepCaptures => runner!(GrepCaptures, re, $view),
            // No peer has streams, so it gets the whole input at once.
            Model::IsMatch | Model::Stream { .. } => runner!(IsMatch, re, $view),
            other => bail!("this engine lacks the model {other:?} for one pattern"),
        }
    }};
}

/// Adds the models that need the regex crate's whole interface.
macro_rules! call_runner {
    ($model:expr, $re:expr, $view:ident, $borrow:ident) => {{
        let re = $re;
        match $model {
            Model::Loop => runner!(Loop, re, $view),
            Model::LoopCaptures => runner!(LoopCaptures, re, $view),
            Model::Captures => runner!(Captures, re, $view),
            Model::Split => runner!(Split, re, $view),
            Model::Replace { with } => {
                let with = with.clone();
                runner!(Replace, re, $view, with.$borrow())
            }
            other => search_runner!(other, re, $view),
        }
    }};
}

macro_rules! set_runner {
    ($model:expr, $set:expr, $view:ident) => {{
        let set = $set;
        match $model {
            Model::Grep => runner!(Grep, set, $view),
            Model::IsMatch => runner!(IsMatch, set, $view),
            Model::Which => runner!(Which, set, $view),
            Model::GrepWhich => runner!(GrepWhich, set, $view),
            other => bail!("regex's sets lack the model {other:?}"),
        }
    }};
}

pub fn bytes_regex(pattern: &str) -> Result<regex::bytes::Regex> {
    Ok(regex_crate!(
        regex::bytes::RegexBuilder,
        pattern,
        Cache::Default
    ))
}

pub fn runner_for(engine: Engine, search: &Search, cache: Cache) -> Result<Runner> {
    use Patterns::{One, Set};
    let model = &search.model;
    Ok(match (engine, &search.patterns, search.unicode) {
        (Engine::Regex, One(p), true) => {
            let re = regex_crate!(regex::RegexBuilder, p, cache);
            call_runner!(model, re, text, as_str)
        }
        (Engine::Regex, One(p), false) => {
            let re = regex_crate!(regex::bytes::RegexBuilder, p, cache);
            call_runner!(model, re, bytes, as_bytes)
        }
        (Engine::Regex, Set(p), true) => {
            set_runner!(model, regex_crate!(regex::RegexSetBuilder, p, cache), text)
        }
        (Engine::Regex, Set(p), false) => {
            let set = regex_crate!(regex::bytes::RegexSetBuilder, p, cache);
            set_runner!(model, set, bytes)
        }
        (Engine::Pcre2, One(p), unicode) => search_runner!(model, Pcre2::new(p, unicode)?, bytes),
        (Engine::Fancy, One(p), true) => search_runner!(model, Fancy::new(p)?, text),
        (Engine::Logos, Set(_), true) => lexer::twin(model)?,
        _ => bail!("{engine} cannot take this kind of workload"),
    })
}

/// Ends the process on an engine's error, which keeps `Result` out of the timed loops. Each
/// engine first runs in a child process, whose parent reports this message.
fn or_exit<T>(result: Result<T, impl std::fmt::Display>) -> T {
    result.unwrap_or_else(|error| {
        eprintln!("{error}");
        std::process::exit(1)
    })
}

struct Pcre2(pcre2::bytes::Regex);

impl Pcre2 {
    fn new(pattern: &str, unicode: bool) -> Result<Self> {
        // `ucp` also sets PCRE2_MATCH_INVALID_UTF, under which no search validates the haystack.
        let regex = pcre2::bytes::RegexBuilder::new()
            .ucp(unicode)
            .jit(true)
            .max_jit_stack_size(Some(JIT_STACK_BYTES))
            .build(pattern.strip_prefix(NO_UNICODE).unwrap_or(pattern))?;
        Ok(Pcre2(regex))
    }

    fn is_match(&self, text: &[u8]) -> bool {
        or_exit(self.0.is_match(text))
    }

    fn find_iter(&self, text: &[u8]) -> impl Iterator<Item = Range<usize>> {
        self.0
            .find_iter(text)
            .map(or_exit)
            .map(|found| found.start()..found.end())
    }

    fn capture_locations(&self) -> pcre2::bytes::CaptureLocations {
        self.0.capture_locations()
    }

    fn captures_read_at<'h>(
        &self,
        groups: &mut pcre2::bytes::CaptureLocations,
        text: &'h [u8],
        at: usize,
    ) -> Option<pcre2::bytes::Match<'h>> {
        or_exit(self.0.captures_read_at(groups, text, at))
    }
}

struct Fancy(fancy_regex::Regex);

/// fancy-regex has no reusable capture locations of its own.
struct FancyGroups(Vec<Option<usize>>);

impl FancyGroups {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn get(&self, group: usize) -> Option<usize> {
        self.0[group]
    }
}

impl Fancy {
    fn new(pattern: &str) -> Result<Self> {
        Ok(Fancy(
            fancy_regex::RegexBuilder::new(pattern)
                .backtrack_limit(usize::MAX)
                .build()?,
        ))
    }

    fn is_match(&self, text: &str) -> bool {
        or_exit(self.0.is_match(text))
    }

    fn find_iter(&self, text: &str) -> impl Iterator<Item = Range<usize>> {
        self.0.find_iter(text).map(|found| or_exit(found).range())
    }

    fn capture_locations(&self) -> FancyGroups {
        FancyGroups(Vec::new())
    }

    fn captures_read_at<'h>(
        &self,
        groups: &mut FancyGroups,
        text: &'h str,
        at: usize,
    ) -> Option<fancy_regex::Match<'h>> {
        let captures = or_exit(self.0.captures_from_pos(text, at))?;
        groups.0.clear();
        groups.0.extend(
            captures
                .iter()
                .map(|group| group.map(|found| found.start())),
        );
        captures.get(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::model::Input;

    fn count(engine: Engine, model: &Model, unicode: bool) -> usize {
        let search = Search {
            model: model.clone(),
            patterns: Patterns::One(r"(\w+)=(\d+)?".to_owned()),
            unicode,
        };
        let input = Input::new("a=1 bé=\n-\nc=22\n".as_bytes());
        runner_for(engine, &search, Cache::Default).unwrap()(&input)
    }

    #[test]
    fn each_model_counts_what_it_says() {
        for (model, expected) in [
            (Model::Count, 3),
            (Model::CountSpans, 11),
            (Model::CountCaptures, 8),
            (Model::Grep, 2),
            (Model::GrepCaptures, 8),
            (Model::IsMatch, 1),
        ] {
            for engine in [Engine::Regex, Engine::Pcre2, Engine::Fancy] {
                assert_eq!(count(engine, &model, true), expected, "{engine}, {model:?}");
            }
        }
    }

    #[test]
    fn empty_matches_count_as_they_do_in_captures_iter() {
        let (pattern, text) = ("(a)?", "éaab");
        let search = Search {
            model: Model::CountCaptures,
            patterns: Patterns::One(pattern.to_owned()),
            unicode: true,
        };
        let regex = regex::Regex::new(pattern).unwrap();
        let groups = regex
            .captures_iter(text)
            .map(|c| c.iter().flatten().count());
        let expected: usize = groups.sum();
        for engine in [Engine::Regex, Engine::Pcre2, Engine::Fancy] {
            let mut run = runner_for(engine, &search, Cache::Default).unwrap();
            assert_eq!(run(&Input::new(text.as_bytes())), expected, "{engine}");
        }
    }

    #[test]
    fn each_call_counts_the_bytes_that_it_gives() {
        let with = "<$2>".to_owned();
        for (model, expected) in [
            (Model::Loop, 11),
            (Model::LoopCaptures, 19),
            (Model::Captures, 12),
            (Model::Split, 8),
            (Model::Replace { with }, 11),
        ] {
            for unicode in [true, false] {
                assert_eq!(count(Engine::Regex, &model, unicode), expected, "{model:?}");
            }
        }
    }
}
