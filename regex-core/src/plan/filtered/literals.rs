//! The literals that the matches of some parts start with.

use regex_aot_engine::prefilter::literals::Literal;

use super::part::{Loop, Part};
use crate::plan::words::spellings;

/// The most literals that one point may be spelt out to.
const MAX_LITERALS: usize = 48;
/// Shorter literals need a second filter, and only they are worth a class with more spellings than this.
pub const SHORT: usize = 3;
const MAX_SPELLINGS: usize = 10;
/// Literals of this length are rare enough not to be worth multiplying.
const LONG_ENOUGH: usize = 5;
/// A loop with up to so many optional turns is spelt out for each count.
const MAX_OPTIONAL_TURNS: u32 = 3;

/// The parts from some point to the end of a member, or back to its start: first those of the
/// innermost sequence.
#[derive(Clone, Copy)]
pub struct Chain<'a> {
    pub parts: &'a [Part],
    pub outer: Option<&'a Chain<'a>>,
}

impl<'a> Chain<'a> {
    pub fn sequences(self) -> impl Iterator<Item = &'a [Part]> {
        std::iter::successors(Some(self), |chain| chain.outer.copied()).map(|chain| chain.parts)
    }
}

/// Literals of which every match of `chain` starts with one. One may be empty.
pub fn starts(chain: Chain<'_>) -> Vec<Literal> {
    let mut closed = Vec::new();
    let open = chain
        .sequences()
        .fold(vec![Literal::default()], |open, parts| {
            extend(open, parts, &mut closed)
        });
    closed.extend(open);
    closed.sort_unstable_by_key(|literal| literal.len);
    let mut kept: Vec<Literal> = Vec::new();
    for literal in closed {
        let covers = |shorter: &Literal| {
            shorter.mask & !literal.mask == 0 && literal.value & shorter.mask == shorter.value
        };
        if !kept.iter().any(covers) {
            kept.push(literal);
        }
    }
    kept
}

/// Goes on from the `open` literals through `parts`. Those that cannot go on move to `closed`.
fn extend(mut open: Vec<Literal>, parts: &[Part], closed: &mut Vec<Literal>) -> Vec<Literal> {
    for part in parts {
        open.retain(|&literal| {
            closed.extend((literal.len == Literal::MAX_LEN).then_some(literal));
            literal.len < Literal::MAX_LEN
        });
        if open.is_empty() {
            break;
        }
        let shortest = open.iter().map(|literal| literal.len).min().unwrap_or(0);
        let is_short = (1..SHORT).contains(&shortest);
        let most = if is_short {
            2 * MAX_LITERALS
        } else {
            MAX_LITERALS
        };
        let allows = |ways: usize| {
            ways == 1
                || (closed.len() + open.len() * ways <= most
                    && (ways == 2 || shortest < LONG_ENOUGH))
        };
        let mut longer = Vec::new();
        match part {
            Part::Mark => continue,
            Part::Class(class) => match spellings(class)
                .filter(|ways| allows(ways.len()) && (ways.len() <= MAX_SPELLINGS || is_short))
            {
                Some(ways) => {
                    for way in ways {
                        longer.extend(open.iter().map(|literal| literal.then(way)));
                    }
                }
                None => closed.append(&mut open),
            },
            Part::Choice(ways) if allows(ways.len()) => {
                ways.iter()
                    .for_each(|way| longer.extend(extend(open.clone(), way, closed)));
            }
            Part::Choice(_) | Part::Words(_) => closed.append(&mut open),
            Part::Loop(own) => longer = extend_by_loop(open, own, closed),
        }
        open = longer;
    }
    open
}

fn extend_by_loop(mut open: Vec<Literal>, own: &Loop, closed: &mut Vec<Literal>) -> Vec<Literal> {
    for _ in 0..own.min.min(Literal::MAX_LEN as u32) {
        open = extend(open, &own.body, closed);
    }
    if own.max == Some(own.min) && own.min <= Literal::MAX_LEN as u32 {
        return open;
    }
    if own.min > Literal::MAX_LEN as u32 || closed.len() + 2 * open.len() > MAX_LITERALS {
        closed.append(&mut open);
        return open;
    }
    let turns = own
        .max
        .map(|max| max - own.min)
        .filter(|&turns| turns <= MAX_OPTIONAL_TURNS);
    let mut turned = open.clone();
    for _ in 0..turns.unwrap_or(1) {
        turned = extend(turned, &own.body, closed);
        if turns.is_some() {
            &mut open
        } else {
            &mut *closed
        }
        .extend(&turned);
    }
    open
}
