//! Random sets of tokens, compiled by the derive and compared with the definition.

#![allow(
    deprecated,
    clippy::type_complexity,
    reason = "a random pattern may match nothing, and have many groups"
)]

use std::ops::Range;

use regex_aot::{FromMatch, Match};

use crate::definition::{Rule, check};

static CHECKS: &[fn()] = include!(concat!(env!("OUT_DIR"), "/random-lexers.rs"));

fn spans(groups: &[Option<Match>]) -> Vec<Option<Range<usize>>> {
    let span = |group: &Option<Match>| group.map(|group| group.range());
    groups.iter().map(span).collect()
}

#[test]
fn random_token_sets_follow_the_definition() {
    CHECKS.iter().for_each(|check| check());
}
