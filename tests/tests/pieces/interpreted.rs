//! The public types around interpreted patterns, so that thousands can be tried without rustc.

use std::cell::Cell;

use regex_aot::engine::{Program, SetMember, SetProgram};
use regex_aot_core::Options;
use regex_aot_core::interpret::{self, Arena};
use regex_aot_core::plan::{Outline, Plan, SetPlan};
use regex_aot_core::syntax::{Haystack, Pattern, parse, static_captures_len};

fn forever<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn options(tuning: &str) -> Options {
    Options {
        cache_lasts: true,
        outlines: true,
        tuning: tuning.parse().unwrap(),
        ..Options::default()
    }
}

fn names(pattern: &'static Pattern) -> &'static [Option<&'static str>] {
    Vec::from_iter(pattern.group_names.iter().map(Option::as_deref)).leak()
}

pub fn program(source: &str, haystack: Haystack, tuning: &str) -> Program {
    let (pattern, options) = (forever(parse(source, haystack).unwrap()), options(tuning));
    let plan = Plan::new(pattern, &options).unwrap();
    let regex = interpret::Regex::new(forever(plan.lower()), forever(Arena::new()));
    Program {
        pattern: &pattern.source,
        names: names(pattern),
        static_captures_len: static_captures_len(pattern),
        main: regex.main,
        is_match: regex.is_match,
        is_budgeted: regex.budgeted.is_some(),
        line_candidate: None,
        outline: interpret::outline(forever(Outline::new(pattern, &plan, &options).lower())),
    }
}

thread_local! {
    /// A set's program has plain functions, so they find their set here.
    static LAST_SET: Cell<Option<&'static interpret::Set<'static>>> = const { Cell::new(None) };
}

/// It is valid until this thread makes another.
pub fn set_program(sources: &[String], haystack: Haystack, tuning: &str) -> SetProgram {
    let patterns = forever(Vec::from_iter(
        sources
            .iter()
            .map(|source| parse(source, haystack).unwrap()),
    ));
    let program = forever(
        SetPlan::new(patterns, haystack, &options(tuning))
            .unwrap()
            .lower(),
    );
    let set = forever(interpret::Set::new(program, forever(Arena::new())));
    LAST_SET.set(Some(set));
    let members = patterns
        .iter()
        .zip(&set.own_searches)
        .map(|(pattern, &search)| SetMember {
            names: names(pattern),
            static_captures_len: static_captures_len(pattern),
            search,
        });
    SetProgram {
        patterns: Vec::from_iter(patterns.iter().map(|pattern| &*pattern.source)).leak(),
        is_match: |text, at| LAST_SET.get().unwrap().all.is_match(text, at),
        matches: |text, at, words| LAST_SET.get().unwrap().all.matches(text, at, words),
        first: set.first,
        outline: &program.operations.outline,
        members: Vec::from_iter(members).leak(),
    }
}
