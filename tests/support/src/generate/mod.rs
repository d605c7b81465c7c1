//! Random patterns and haystacks. The same seed always gives the same result.

mod boolean;
mod constructs;
mod haystack;
mod pattern;
mod tokens;
mod vocabulary;

pub use boolean::{BooleanPattern, short_strings};
pub use constructs::with_constructs;
pub use fastrand::Rng;
pub use haystack::{chunks, padded};
pub use tokens::token_set;

use crate::Kind;
use crate::oracle::{Pcre2, parse};
use pattern::{Dialect, Fragment, PatternBuilder};

/// The words of a tuning that force an engine.
pub const ENGINES: [&str; 6] = [
    "direct",
    "attempt-dfa",
    "dfa",
    "lazy",
    "backtrack",
    "filtered",
];

/// The words of a tuning that turn an optimisation off.
pub const SWITCHES: &[&str] = &[
    "no-rewrite",
    "no-own-is-match",
    "no-prefilter",
    "no-inner-literal",
    "no-factors",
    "no-teddy",
    "no-end-anchor",
    "no-pruning",
    "no-run-skip",
    "no-weak-looks",
    "no-literals",
    "no-unroll",
    "no-fixed-groups",
    "no-early-stop",
    "no-reattempt",
    "no-filter",
    "no-trie",
    "no-thorough",
    "no-from-end",
    "no-run-memo",
    "no-large-dfas",
    "no-whole-dfas",
    "no-small-branches",
    "no-short-text",
    "no-around-dfa",
    "no-ending",
    "no-doubled",
    "no-stride",
    "no-retry-prefilter",
    "starved",
];

/// A pattern, and haystacks that match it or nearly do.
pub struct Generated {
    pub pattern: String,
    pub kind: Kind,
    pub haystacks: Vec<Vec<u8>>,
}

/// Patterns for one set.
pub struct GeneratedSet {
    pub patterns: Vec<String>,
    pub kind: Kind,
    pub haystacks: Vec<Vec<u8>>,
}

/// A pattern that the regex crate accepts.
pub fn regular(seed: u64) -> Generated {
    let rng = &mut Rng::with_seed(seed);
    let kind = random_kind(rng);
    with_haystacks(regular_fragment(rng, kind), rng, Dialect::Regular(kind))
}

/// A text pattern that needs the backtracker, and that PCRE2 reads as we do.
pub fn irregular(seed: u64) -> Generated {
    let rng = &mut Rng::with_seed(seed);
    loop {
        let fragment = PatternBuilder::new(rng, Dialect::Irregular).build();
        if fragment.irregular && Pcre2::new(&fragment.text).is_some() {
            return with_haystacks(fragment, rng, Dialect::Irregular);
        }
    }
}

/// Up to nine patterns that the regex crate accepts.
pub fn set(seed: u64) -> GeneratedSet {
    let rng = &mut Rng::with_seed(seed);
    let kind = random_kind(rng);
    let count = rng.usize(1..=9);
    let members = Vec::from_iter((0..count).map(|_| regular_fragment(rng, kind)));
    let samples = Vec::from_iter(members.iter().flat_map(|member| member.samples.clone()));
    let pieces = Vec::from_iter(members.iter().flat_map(|member| member.pieces.clone()));
    GeneratedSet {
        patterns: members.into_iter().map(|member| member.text).collect(),
        kind,
        haystacks: haystack::around(&samples, &pieces, rng, Dialect::Regular(kind)),
    }
}

/// Some switches, with an engine or without. Some that force no attempt or automaton are for tables.
pub fn tuning(seed: u64) -> String {
    let rng = &mut Rng::with_seed(!seed);
    let engine = ENGINES.get(rng.usize(..2 * ENGINES.len()));
    // Most faults need several optimisations at once, so some tunings turn off few or none.
    let sixteenths = pick(rng, &[0, 1, 2, 6]);
    let switches = SWITCHES.iter().filter(|_| rng.u8(..16) < sixteenths);
    let mut words: Vec<&str> = engine.into_iter().chain(switches).copied().collect();
    if engine.is_none_or(|&own| own == "filtered") && rng.u8(..3) == 0 {
        words.push("tables");
    }
    words.join(" ")
}

fn random_kind(rng: &mut Rng) -> Kind {
    pick(rng, &[Kind::Text, Kind::Text, Kind::Bytes])
}

fn regular_fragment(rng: &mut Rng, kind: Kind) -> Fragment {
    loop {
        let fragment = PatternBuilder::new(rng, Dialect::Regular(kind)).build();
        if parse(&fragment.text, kind).is_some() {
            return fragment;
        }
    }
}

fn with_haystacks(fragment: Fragment, rng: &mut Rng, dialect: Dialect) -> Generated {
    Generated {
        haystacks: haystack::around(&fragment.samples, &fragment.pieces, rng, dialect),
        pattern: fragment.text,
        kind: dialect.kind(),
    }
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}
