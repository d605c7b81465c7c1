//! The engines that regex-aot is measured beside, each set up as favourably as its crate allows.

use std::ops::Range;

use anyhow::{Result, bail};

use super::definition::{Definition, Model, NO_UNICODE, Patterns};
use super::lexer;
use super::model::{Runner, runner};
use crate::report::Engine;

const JIT_STACK_BYTES: usize = 64 << 20;

macro_rules! pattern_runner {
    ($model:expr, $re:expr) => {{
        let re = $re;
        match $model {
            Model::Count => runner!(Count, re),
            Model::CountSpans => runner!(CountSpans, re),
            Model::CountCaptures => runner!(CountCaptures, re),
            Model::Grep => runner!(Grep, re),
            Model::GrepCaptures => runner!(GrepCaptures, re),
            // No peer has streams, so it gets the whole input at once.
            Model::IsMatch | Model::Stream { .. } => runner!(IsMatch, re),
            other => bail!("the model {other:?} needs a set"),
        }
    }};
}

macro_rules! set_runner {
    ($model:expr, $set:expr) => {{
        let set = $set;
        match $model {
            Model::Grep => runner!(Grep, set),
            Model::IsMatch => runner!(IsMatch, set),
            Model::Which => runner!(Which, set),
            Model::GrepWhich => runner!(GrepWhich, set),
            other => bail!("regex's sets lack the model {other:?}"),
        }
    }};
}

pub fn runner_for(engine: Engine, definition: &Definition) -> Result<Runner> {
    build(
        engine,
        &definition.patterns,
        definition.unicode,
        definition.model,
    )
}

fn build(engine: Engine, patterns: &Patterns, unicode: bool, model: Model) -> Result<Runner> {
    use Patterns::{One, Set};
    Ok(match (engine, patterns, unicode) {
        (Engine::Regex, One(p), true) => pattern_runner!(model, regex::Regex::new(p)?),
        (Engine::Regex, One(p), false) => pattern_runner!(model, regex::bytes::Regex::new(p)?),
        (Engine::Regex, Set(p), true) => set_runner!(model, regex::RegexSet::new(p)?),
        (Engine::Regex, Set(p), false) => set_runner!(model, regex::bytes::RegexSet::new(p)?),
        (Engine::Pcre2, One(p), _) => pattern_runner!(model, Pcre2::new(p, unicode)?),
        (Engine::Fancy, One(p), true) => pattern_runner!(model, Fancy::new(p)?),
        (Engine::Logos, Set(_), true) => Box::new(lexer::weigh_tokens),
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

    #[test]
    fn each_model_counts_what_it_says() {
        let input = Input::new("a=1 bé=\n-\nc=22\n");
        let pattern = Patterns::One(r"(\w+)=(\d+)?".to_owned());
        for (model, expected) in [
            (Model::Count, 3),
            (Model::CountSpans, 11),
            (Model::CountCaptures, 8),
            (Model::Grep, 2),
            (Model::GrepCaptures, 8),
            (Model::IsMatch, 1),
        ] {
            for engine in [Engine::Regex, Engine::Pcre2, Engine::Fancy] {
                let mut run = build(engine, &pattern, true, model).unwrap();
                assert_eq!(run(&input), expected, "{engine}, {model:?}");
            }
        }
    }
}
