//! The matcher for a request, on the compiler's interpreter.

use std::cmp::Reverse;
use std::ops::Range;

use regex_aot::grep::extension::Parts;
use regex_aot::grep::{AnyOf, Matcher, any_of};
use regex_aot_core::plan::WordList;
use regex_aot_core::syntax::Fold;

use super::engine::Engine;
use super::pattern::{Parsed, bounds, fixed_length, is_self_contained, join};
use super::request::{Extent, Request, Syntax, Written};

/// So many plain words go straight into a trie. For fewer, the compiler may have a faster way.
const MIN_WORDS: usize = 64;
/// So many irregular patterns are joined, so that one pass finds their literals.
const MIN_IRREGULAR: usize = 16;

/// What counts as a pattern's match.
#[derive(Clone, Copy)]
struct Rule {
    extent: Extent,
    takes_longest: bool,
}

/// Matches the lines that match a wanted pattern and no unwanted one.
pub struct Selection {
    wanted: AnyOf<Engine>,
    unwanted: AnyOf<Engine>,
    /// The wanted patterns again, where joining them would lose the longest match.
    finders: Option<AnyOf<Engine>>,
}

impl Selection {
    /// Matches within a line are right only with `finds_matches`.
    pub fn new(request: &Request, finds_matches: bool) -> Result<Selection, String> {
        let (words, mut wanted) = divide(&request.wanted, request)?;
        let (unwanted_words, unwanted) = divide(&request.unwanted, request)?;

        // Among patterns of fixed lengths, longest first, the first match is the longest.
        let length = |parsed: &Parsed<'_>| fixed_length(&parsed.pattern.root);
        wanted.sort_by_cached_key(|parsed| Reverse(length(parsed)));
        let is_fixed = |parsed: &Parsed<'_>| length(parsed).is_some();
        let joins_well = wanted.len() == 1 || wanted.iter().all(is_fixed);
        let is_posix = finds_matches && matches!(request.syntax, Syntax::Basic | Syntax::Extended);
        let rule = |takes_longest| Rule {
            extent: request.extent,
            takes_longest,
        };
        let finders = (finds_matches && !joins_well)
            .then(|| engines(words, &wanted, rule(is_posix), is_fixed));
        let joinable = |parsed: &Parsed<'_>| is_self_contained(&parsed.pattern.root);
        Ok(Selection {
            wanted: engines(words, &wanted, rule(is_posix && joins_well), joinable)?,
            unwanted: engines(unwanted_words, &unwanted, rule(false), joinable)?,
            finders: finders.transpose()?,
        })
    }

    fn finders(&self) -> &AnyOf<Engine> {
        self.finders.as_ref().unwrap_or(&self.wanted)
    }
}

impl Matcher for Selection {
    fn find_in_line(&self, line: &[u8], start: usize) -> Option<Range<usize>> {
        self.finders().find_in_line(line, start)
    }

    fn matches_line(&self, line: &[u8]) -> bool {
        self.wanted.matches_line(line) && !self.unwanted.matches_line(line)
    }

    fn candidate_line(&self, lines: &[u8]) -> Option<usize> {
        self.wanted.candidate_line(lines)
    }

    fn add_parts<'m>(&'m self, line: &[u8], parts: &mut Parts<'m>) -> bool {
        self.finders().add_parts(line, parts)
    }
}

/// An engine for the plain words among `patterns` if they are many, and the other patterns parsed.
fn divide<'a>(
    patterns: &'a [Written],
    request: &Request,
) -> Result<(Option<Engine>, Vec<Parsed<'a>>), String> {
    let fold = if request.ignore_case {
        Fold::Unicode
    } else {
        Fold::Exact
    };
    let is_word = |written: &&Written| {
        let has_cases = |text| fold == Fold::Exact || std::str::from_utf8(text).is_ok();
        request
            .as_literal(written)
            .is_some_and(|text| !text.is_empty() && has_cases(text))
    };
    let (mut words, mut others): (Vec<_>, Vec<_>) = patterns.iter().partition(is_word);
    if words.len() < MIN_WORDS {
        (words, others) = (Vec::new(), patterns.iter().collect());
    }
    let engine = (!words.is_empty()).then(|| {
        let list = WordList::longest_first(words.iter().map(|word| &word.text[..]), fold);
        Engine::of_words(list, bounds(request.extent))
    });
    let parsed = others
        .into_iter()
        .map(|written| Parsed::new(written, request));
    Ok((engine, parsed.collect::<Result<_, _>>()?))
}

/// `words`, an engine for each dialect of the patterns that are `joinable`, and one for each of the
/// others.
fn engines(
    words: Option<Engine>,
    patterns: &[Parsed<'_>],
    rule: Rule,
    joinable: impl Fn(&Parsed<'_>) -> bool,
) -> Result<AnyOf<Engine>, String> {
    let (together, mut apart): (Vec<_>, Vec<_>) =
        patterns.iter().partition(|parsed| joinable(parsed));
    let (regular, mut irregular): (Vec<_>, Vec<_>) = together
        .into_iter()
        .partition(|parsed| parsed.pattern.irregular.is_none());
    if irregular.len() < MIN_IRREGULAR {
        apart.append(&mut irregular);
    }
    let mut engines = Vec::from_iter(words);
    for members in [&regular[..], &irregular]
        .into_iter()
        .chain(apart.chunks(1))
    {
        add_engines(members, rule, &mut engines)?;
    }
    Ok(any_of(engines))
}

/// Halves a group that the compiler refuses, until it fits or one pattern is to blame.
fn add_engines(
    members: &[&Parsed<'_>],
    rule: Rule,
    engines: &mut Vec<Engine>,
) -> Result<(), String> {
    if members.is_empty() {
        return Ok(());
    }
    match (
        Engine::new(
            &join(members, rule.extent),
            rule.takes_longest && members.len() == 1,
        ),
        members,
    ) {
        (Ok(engine), _) => engines.push(engine),
        (Err(error), [culprit]) => return Err(culprit.render(error)),
        (Err(_), _) => {
            let (first, second) = members.split_at(members.len() / 2);
            add_engines(first, rule, engines)?;
            add_engines(second, rule, engines)?;
        }
    }
    Ok(())
}
