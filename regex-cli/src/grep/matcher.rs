//! The matcher for a request, on the compiler's interpreter.

use std::cmp::Reverse;
use std::ops::Range;

use regex_aot::grep::extension::Parts;
use regex_aot::grep::{AnyOf, Matcher, any_of};

use super::engine::Engine;
use super::pattern::{Parsed, fixed_length, join};
use super::request::{Extent, Request, Written};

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
        let mut wanted = parse_all(&request.wanted, request)?;
        let unwanted = parse_all(&request.unwanted, request)?;

        // Among patterns of fixed lengths, longest first, the first match is the longest.
        let length = |parsed: &Parsed<'_>| fixed_length(&parsed.pattern.root);
        wanted.sort_by_cached_key(|parsed| Reverse(length(parsed)));
        let is_fixed = |parsed: &Parsed<'_>| length(parsed).is_some();
        let is_regular = |parsed: &Parsed<'_>| parsed.pattern.irregular.is_none();
        let joins_well = wanted.len() == 1 || wanted.iter().all(is_fixed);
        let finders = (finds_matches && !joins_well).then(|| {
            engines(&wanted, request.extent, |parsed| {
                is_fixed(parsed) && is_regular(parsed)
            })
        });
        Ok(Selection {
            wanted: engines(&wanted, request.extent, is_regular)?,
            unwanted: engines(&unwanted, request.extent, is_regular)?,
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

fn parse_all<'a>(patterns: &'a [Written], request: &Request) -> Result<Vec<Parsed<'a>>, String> {
    patterns
        .iter()
        .map(|written| Parsed::new(written, request))
        .collect()
}

/// One engine for all the patterns that are `joinable`, and one for each of the others.
fn engines(
    patterns: &[Parsed<'_>],
    extent: Extent,
    joinable: impl Fn(&Parsed<'_>) -> bool,
) -> Result<AnyOf<Engine>, String> {
    let (together, apart): (Vec<_>, Vec<_>) = patterns.iter().partition(|parsed| joinable(parsed));
    let mut engines = Vec::new();
    for members in [&together[..]].into_iter().chain(apart.chunks(1)) {
        add_engines(members, extent, &mut engines)?;
    }
    Ok(any_of(engines))
}

/// Halves a group that the compiler refuses, until it fits or one pattern is to blame.
fn add_engines(
    members: &[&Parsed<'_>],
    extent: Extent,
    engines: &mut Vec<Engine>,
) -> Result<(), String> {
    if members.is_empty() {
        return Ok(());
    }
    match (Engine::new(&join(members, extent)), members) {
        (Ok(engine), _) => engines.push(engine),
        (Err(error), [culprit]) => return Err(culprit.render(error)),
        (Err(_), _) => {
            let (first, second) = members.split_at(members.len() / 2);
            add_engines(first, extent, engines)?;
            add_engines(second, extent, engines)?;
        }
    }
    Ok(())
}
